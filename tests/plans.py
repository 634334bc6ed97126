"""Fill in and read the editor of a plan or a phase, as its script would."""

from django.urls import reverse

from tests.clinics import EXERCISE, signed_in
from tests.html_forms import Page

ITEM = {"exercise": EXERCISE, "sets": 3, "repetitions": 12, "weekdays": ["5", "1"]}


def plan_url(patient):
    return reverse("plan", args=[patient.id])


def as_rows(*items):
    rows = {f"form-{n}-{k}": v for n, item in enumerate(items) for k, v in item.items()}
    return rows | {"form-TOTAL_FORMS": len(items), "form-INITIAL_FORMS": 0}


def save_plan(clinic, *items, **fields):
    data = {"seen": 0, "starts_on": clinic.patient.today, **fields}
    return signed_in(clinic.therapist).post(plan_url(clinic.patient), data | as_rows(*items))


def rows_of(response, name):
    """One field of each row that has it."""
    fields = next(form.fields for form in Page(response).forms if "form-TOTAL_FORMS" in form.fields)
    return [values[0] for field, values in fields.items() if field.endswith(f"-{name}")]
