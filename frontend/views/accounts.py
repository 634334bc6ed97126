"""A member's own account, and staff keys."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth import update_session_auth_hash
from django.contrib.auth.forms import PasswordChangeForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from frontend.access import staff_page, visible
from frontend.forms import NameForm, posted
from portal.accounts import audit, keys
from portal.accounts.actors import Actor
from portal.accounts.models import StaffKey, User


@staff_page
def account(request: HttpRequest, actor: Actor) -> HttpResponse:
    assert isinstance(request.user, User)
    form = PasswordChangeForm(request.user, posted(request))
    form.fields["new_password1"].help_text = "At least 10 characters, and not a common one."
    form.fields["new_password2"].help_text = ""
    form.fields["old_password"].widget.attrs.pop("autofocus")
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        audit.record(actor, "password.update", object_id=actor.user_id)
        messages.success(request, "Your password is changed.")
        return redirect("account")
    return render(request, "accounts/account.html", {"form": form})


@staff_page
def staff_keys(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, secret = NameForm(posted(request)), None
    if form.is_valid():
        secret, form = keys.issue_staff_key(actor, form.cleaned_data["name"]), NameForm()
    rows = StaffKey.objects.visible_to(actor).select_related("membership__user")
    context = {"form": form, "secret": secret, "keys": rows.order_by("-created_at")}
    return render(request, "accounts/keys.html", context)


@require_POST
@staff_page
def revoke_key(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    key = visible(StaffKey.objects.all(), actor, id)
    keys.revoke(actor, key)
    messages.success(request, f"The key “{key.name}” no longer works.")
    return redirect("keys")
