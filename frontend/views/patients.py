"""The caseload, and one patient."""

from datetime import date, timedelta
from uuid import UUID

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from frontend import activity, figures
from frontend.access import staff_page, visible
from frontend.forms import PatientForm, posted, refusals_on
from frontend.lists import page_of, search_text
from portal.accounts import audit
from portal.accounts.actors import Actor
from portal.care import plans
from portal.care.models import Exercise, Patient
from portal.care.records import save_patient
from portal.executions import selectors

STRIP_DAYS = 14
PERIODS = {"30": "30 days", "90": "90 days", "365": "A year", "36500": "All"}


@staff_page
def caseload(request: HttpRequest, actor: Actor) -> HttpResponse:
    search, archived = search_text(request), "archived" in request.GET
    page = page_of(request, selectors.caseload(actor, search, archived))
    patients = list(page)
    sets = selectors.sets_by_day(patients, timezone.localdate() - timedelta(days=STRIP_DAYS + 1))
    asked = plans.sets_asked(patients, days=7)
    rows = []
    for person in patients:
        days = activity.last_days(sets[person.id], person.today, STRIP_DAYS)
        rows.append(
            {
                "patient": person,
                "days": days,
                "active_days": sum(day.sets > 0 for day in days),
                "done": sum(day.sets for day in days[-7:]),
                "asked": asked[person.id],
            }
        )
    audit.record_list(actor, "patient.list", [person.id for person in patients])
    context = {"page": page, "rows": rows, "search": search, "archived": archived}
    return render(request, "patients/caseload.html", context | {"sums": selectors.sums(actor)})


@staff_page
def patient(request: HttpRequest, actor: Actor, id: UUID) -> HttpResponse:
    person = visible(Patient.objects.all(), actor, id)
    period = request.GET.get("days", "") if request.GET.get("days") in PERIODS else "90"
    charts = []
    for exercise, totals in selectors.progress(person, int(period)).items():
        unit = "Seconds held" if exercise.kind == Exercise.Kind.HOLD else "Repetitions"
        charts.append(
            {
                "exercise": exercise,
                "totals": totals[::-1],
                "unit": unit,
                "figure": figures.progress(totals, unit),
                "id": f"progress-{exercise.id}",
                "is_simulated": any(total.is_simulated for total in totals),
            }
        )
    month = _month(request, person.today)
    earlier = activity.month_before(month)
    sets = selectors.sets_by_day([person], earlier)[person.id]
    audit.record(actor, "patient.read", person.id)
    context = {
        "patient": person,
        "care_team": person.care_team.select_related("user"),
        "attention": page_of(request, selectors.needing_attention(person), 5, "attention"),
        "plan": plans.items_in_force(person, person.today),
        "periods": PERIODS,
        "period": period,
        "charts": charts,
        "months": [activity.month_of(sets, earlier), activity.month_of(sets, month)],
        "later": month + timedelta(days=31) if month < person.today.replace(day=1) else None,
        "page": page_of(request, selectors.sessions_of(person), 10),
    }
    return render(request, "patients/patient.html", context)


def _month(request: HttpRequest, today: date) -> date:
    try:
        asked = date.fromisoformat(request.GET.get("month", ""))
    except ValueError:
        asked = today
    return min(max(asked, date(2001, 1, 1)), today).replace(day=1)


@staff_page
def edit(request: HttpRequest, actor: Actor, id: UUID | None = None) -> HttpResponse:
    person = visible(Patient.objects.all(), actor, id) if id else None
    fresh = {"time_zone": timezone.get_current_timezone_name(), "care_team": [actor.membership_id]}
    title = f"Edit {person.name}" if person else "Add a patient"
    form = PatientForm(actor, posted(request), instance=person, initial=None if id else fresh)
    if form.is_valid():
        with refusals_on(form):
            saved = save_patient(actor, form.instance, form.cleaned_data["care_team"])
            messages.success(request, f"Saved {saved.name}.")
            still_mine = Patient.objects.visible_to(actor).filter(id=saved.id).exists()
            return redirect("patient", saved.id) if still_mine else redirect("caseload")
    if person:
        audit.record(actor, "patient.read", person.id)
    context = {"form": form, "title": title, "back": "caseload", "patient": person}
    return render(request, "form.html", context)
