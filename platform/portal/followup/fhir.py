"""A patient's plan and figures as a FHIR R4 bundle."""

from itertools import groupby
from typing import Any
from uuid import UUID, uuid5

from django.utils import timezone

from portal.care.models import Patient, Plan, PlanItem
from portal.followup.exports import Figure, figures_of
from portal.followup.trends import SOURCES

Json = dict[str, Any]
LOINC, UCUM = "http://loinc.org", "http://unitsofmeasure.org"
OWN = "urn:uuid:6f0d3f0e-5f0b-4c0e-9d53-7c1b6a2e8a41"  # the system of Reprise's own codes
LOINC_CODES = {"pain": "72514-3", "duration": "55411-3", "activity": "73985-4"}
TEST_DATA = {"system": "http://terminology.hl7.org/CodeSystem/v3-ActReason", "code": "HTEST"}
WEEKDAYS = dict(zip("1234567", ("mon", "tue", "wed", "thu", "fri", "sat", "sun"), strict=True))


def bundle_of(patient: Patient) -> Json:
    person = {
        "resourceType": "Patient",
        "id": str(patient.id),
        "identifier": [{"system": f"urn:uuid:{patient.clinic_id}", "value": patient.code}],
        "name": [{"text": patient.name}],
        **({"birthDate": patient.born_on.isoformat()} if patient.born_on else {}),
        **_marks(patient.is_made_up),
    }
    plans = list(patient.plans.order_by("version").prefetch_related("items__exercise"))
    in_force = next((plan for plan in reversed(plans) if plan.starts_on <= patient.today), None)
    resources = [person, *(_care_plan(plan, in_force) for plan in plans)]
    for _, together in groupby(figures_of(patient), lambda figure: figure.id):
        figures = list(together)
        is_set = figures[0].what == "repetitions" and not figures[0].is_measure
        resources += [_set(patient, figures)] if is_set else [_single(patient, f) for f in figures]
    return {
        "resourceType": "Bundle",
        "type": "collection",
        "timestamp": timezone.now().isoformat(),
        "entry": [{"fullUrl": f"urn:uuid:{one['id']}", "resource": one} for one in resources],
    }


def _care_plan(plan: Plan, in_force: Plan | None) -> Json:
    is_past = in_force is not None and plan.version < in_force.version
    activities = [{"detail": _activity(item)} for item in plan.items.all()]
    return {
        "resourceType": "CarePlan",
        "id": str(plan.id),
        "status": "completed" if is_past else "active" if plan == in_force else "draft",
        "intent": "plan",
        "title": f"Exercise plan, version {plan.version}",
        "subject": {"reference": f"urn:uuid:{plan.patient_id}"},
        "period": {"start": plan.starts_on.isoformat()},
        **({"activity": activities} if activities else {}),
    }


def _activity(item: PlanItem) -> Json:
    parts = {"Sets": item.sets, "Repetitions": item.repetitions, "Hold, s": item.hold_s}
    amounts = parts | {"Load": item.load, "Side": item.side}
    return {
        "status": "unknown",
        "code": {"text": item.exercise.name},
        "scheduledTiming": {"repeat": {"dayOfWeek": [WEEKDAYS[day] for day in item.weekdays]}},
        "description": ". ".join(f"{name}: {value}" for name, value in amounts.items() if value),
    }


def _set(patient: Patient, figures: list[Figure]) -> Json:
    first = figures[0]
    return _observation(patient, first, first.id) | {
        "code": _code("activity"),
        "valueCodeableConcept": {"text": first.exercise or "Exercise"},
        "component": [{"code": _code(figure.what), **_value(figure)} for figure in figures],
    }


def _single(patient: Patient, figure: Figure) -> Json:
    code = {"text": figure.what} if figure.is_measure else _code(figure.what)
    about = {"note": [{"text": figure.exercise}]} if figure.exercise else {}
    observation = _observation(patient, figure, uuid5(figure.id, figure.what))
    return observation | {"code": code, **_value(figure), **about}


def _observation(patient: Patient, figure: Figure, id_: UUID) -> Json:
    subject = {"reference": f"urn:uuid:{patient.id}"}
    return {
        "resourceType": "Observation",
        "id": str(id_),
        "status": "preliminary" if figure.source == "doubtful" else "final",
        "subject": subject,
        "effectiveDateTime": figure.at.isoformat(),
        "method": {
            "coding": [{"system": OWN, "code": figure.source}],
            "text": SOURCES[figure.source],
        },
        **({"performer": [subject]} if figure.source == "reported" else {}),
        **({"bodySite": {"text": figure.side}} if figure.side else {}),
        **_marks(figure.is_simulated),
    }


def _code(what: str) -> Json:
    system, code = (
        (LOINC, LOINC_CODES[what]) if what in LOINC_CODES else (OWN, what.replace(" ", "-"))
    )
    return {"coding": [{"system": system, "code": code}], "text": what.capitalize()}


def _value(figure: Figure) -> Json:
    if figure.value is None:
        return {"dataAbsentReason": {"text": "Not counted"}}
    if isinstance(figure.value, str):
        return {"valueString": figure.value}
    if isinstance(figure.value, int):
        return {"valueInteger": figure.value}
    coded = {} if figure.is_measure else {"system": UCUM, "code": figure.unit}
    unit = {"unit": figure.unit} if figure.unit else {}
    return {"valueQuantity": {"value": figure.value, **unit, **coded}}


def _marks(is_simulated: bool) -> Json:
    return {"meta": {"security": [TEST_DATA]}} if is_simulated else {}
