"""A patient's carers: add one, give them a sign-in code, and revoke them."""

from uuid import UUID

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from frontend.shared import stale
from frontend.shared.access import staff_page, visible
from frontend.shared.forms import posted, refusals_on
from frontend.shared.submissions import shown_once
from frontend.staff.plans.handout import way_in
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import carers, phones
from portal.care.models import Carer, Patient


class CarerChoice(forms.ModelChoiceField):  # type: ignore[type-arg]
    def label_from_instance(self, obj: Carer) -> str:
        return f"{obj.name}, carer of {obj.patient}"


class CarerForm(forms.Form):
    name = forms.CharField(
        label="Name of a new carer",
        max_length=150,
        required=False,
        help_text="It is shown with all that they enter.",
    )
    same_as = CarerChoice(
        Carer.objects.none(),
        label="Or someone who is a carer already",
        required=False,
        empty_label="Nobody",
        help_text="You can then revoke them for all their patients at once.",
    )
    relationship = forms.CharField(
        max_length=50, required=False, help_text="To this patient, such as “daughter”."
    )
    is_agreed = forms.BooleanField(
        label="The patient, or whoever may decide for them, agrees",
        help_text="A carer sees the patient's plan, results and messages, earlier ones included.",
    )

    def __init__(self, actor: Actor, patient: Patient, data: QueryDict | None) -> None:
        super().__init__(data)
        theirs = patient.carers.in_force().values("person")
        others = Carer.objects.visible_to(actor).in_force().exclude(person__in=theirs)
        self.others = others.select_related("patient").order_by("name", "patient__name")
        self.fields["same_as"].queryset = self.others  # type: ignore[attr-defined]
        if not (self.others or (data and data.get("same_as"))):
            del self.fields["same_as"]
            self.fields["name"].required = True

    def clean(self) -> None:
        name, same_as = self.cleaned_data.get("name"), self.cleaned_data.get("same_as")
        if not (name or same_as or self.errors.keys() & {"name", "same_as"}):
            self.add_error("name", "Give the carer's name.")
        if name and same_as and name.casefold() != same_as.name.casefold():
            self.add_error("name", f"You also chose {same_as}. Give a name or choose, not both.")


@staff_page
def add(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    patient = visible(Patient.objects.all(), actor, id)
    form = CarerForm(actor, patient, posted(request))
    if form.is_valid():
        with refusals_on(form):
            del form.cleaned_data["is_agreed"]
            carer = carers.add(actor, patient, **form.cleaned_data)
            messages.success(request, f"Added {carer}. Now make their sign-in code.")
            return redirect("carer", carer.id)
    audit.record(actor, "patient.read", patient.id)
    audit.record_list(actor, "patient.list", [one.patient_id for one in form.others])
    return render(request, "carers/add.html", {"patient": patient, "form": form})


@staff_page
def show(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    carer = visible(Carer.objects.select_related("patient"), actor, id)
    patient, rows = carer.patient, carers.rows_of_person(actor, carer)
    others = list(rows.exclude(patient=patient).select_related("patient").order_by("patient__name"))
    audit.record(actor, "patient.read", patient.id)
    audit.record_list(actor, "patient.list", [one.patient_id for one in others])
    context = {
        "patient": patient,
        "carer": carer,
        "others": others,
        "phones": phones.signed_in(patient, carer),
        "code": phones.unused_code(patient, carer),
        "newest_way_in": phones.newest_credentials(patient, carer),
    }
    return render(request, "carers/carer.html", context)


@require_POST
@staff_page
def make_code(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    """Only the code's hash is kept, so this is its one showing."""
    carer = visible(Carer.objects.select_related("patient"), actor, id)
    patient, unused = carer.patient, phones.unused_code(carer.patient, carer)
    if stale.refuses(request, unused and unused.id):
        return redirect("carer", id)
    if carer.revoked_at:
        messages.error(request, f"{carer} has been revoked, so no code was made.")
        return redirect("carer", id)
    code, row = phones.issue_code(actor, patient, carer)
    context = {"patient": patient, "carer": carer, "code": code, "code_row": row}
    page = render(request, "carers/code.html", context | way_in(request, carer.language, code))
    return shown_once(page, reverse("carer", args=[id]), [patient.id])


@require_POST
@staff_page
def sign_out(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    carer = visible(Carer.objects.select_related("patient"), actor, id)
    if not stale.refuses(request, phones.newest_credentials(carer.patient, carer)):
        phones.revoke_all(actor, carer.patient, carer)
        messages.success(request, f"The phones of {carer} are signed out for this patient.")
    return redirect("carer", id)


@require_POST
@staff_page
def revoke(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    carer = visible(Carer.objects.all(), actor, id)
    if "everyone" not in request.POST:
        carers.revoke(actor, carer)
        messages.success(request, f"{carer} can no longer act for this patient.")
    elif carers.revoke_person(actor, carer):
        messages.success(request, f"{carer} can no longer act for any patient of this clinic.")
    else:
        left = "They still act for a patient whom you cannot see. An admin can revoke that."
        messages.warning(request, f"{carer} can no longer act for your patients. {left}")
    return redirect("carer", id)
