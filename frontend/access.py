"""Who is asking for a page. Every page that shows anything is wrapped by one of these."""

from collections.abc import Callable
from functools import wraps
from typing import Any, Concatenate, TypeVar
from uuid import UUID

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.views.decorators.cache import never_cache

from portal.accounts.actors import Actor
from portal.accounts.models import Clinic, Membership

Row = TypeVar("Row", bound=Model)
Page = Callable[Concatenate[HttpRequest, Actor, ...], HttpResponseBase]
View = Callable[Concatenate[HttpRequest, ...], HttpResponseBase]
CHOSEN_CLINIC = "clinic"


def staff_page(page: Page) -> View:
    """Hands the page its actor, and shows times on the clinic's clock."""

    @never_cache
    @wraps(page)
    def view(request: HttpRequest, /, **arguments: Any) -> HttpResponseBase:
        if not request.user.is_authenticated:
            if "HX-Request" in request.headers:
                return HttpResponse(status=401, headers={"HX-Refresh": "true"})
            return redirect_to_login(request.get_full_path() if request.method == "GET" else "/")
        working = Membership.objects.working().filter(user=request.user)
        members = list(working.select_related("clinic", "user").order_by("created_at"))
        if not members:
            raise PermissionDenied("Your account is not active in any clinic. Ask its admin.")
        chosen = request.session.get(CHOSEN_CLINIC)
        member = next((m for m in members if str(m.clinic_id) == chosen), members[0])
        request.member, request.memberships = member, members  # type: ignore[attr-defined]
        with timezone.override(member.clinic.time_zone):
            return page(request, member.as_actor(), **arguments)

    return view


def admin_page(page: Page) -> View:
    @wraps(page)
    def checked(request: HttpRequest, actor: Actor, /, **arguments: Any) -> HttpResponseBase:
        actor.require_admin()
        return page(request, actor, **arguments)

    return staff_page(checked)


def clinic_of(request: HttpRequest) -> Clinic:
    """Within a staff page."""
    return request.member.clinic  # type: ignore[attr-defined,no-any-return]


def visible(rows: QuerySet[Row], actor: Actor, id_: UUID) -> Row:
    """The row, or a 404 whether it is missing or someone else's."""
    return get_object_or_404(rows.visible_to(actor), id=id_)  # type: ignore[attr-defined,no-any-return]
