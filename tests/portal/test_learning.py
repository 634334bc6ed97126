"""Training runs, what they decide, and what an admin can do about it. Training is cut short."""

import shutil
from dataclasses import replace
from datetime import time
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone
from django_celery_beat.models import PeriodicTask

from ml.io.writing import write_csv
from ml.movements.library import find
from ml.simulation.exercises import simulate_exercise, usual_bout
from portal.care.models import Exercise, Patient
from portal.executions.models import Annotation, Execution
from portal.jobs import services as jobs
from portal.jobs.models import Job
from portal.learning.models import ModelVersion, Run, Schedule, Task, Trial
from portal.learning.reviews import labels, queue
from portal.learning.training import job, runs, schedules
from portal.learning.versions import choices
from tests import samples
from tests.clinics import counted, imported, signed_in, work_off
from workers.tasks import run_job

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("brief_training")]


def retrained(clinic):
    run = runs.start(clinic.admin.clinic_id, clinic.admin.as_actor())
    work_off()
    return Run.objects.get(id=run.id)


def decided(run):
    return [(verdict.decision, verdict.reason) for verdict in run.verdicts.filter(task=Task.COUNT)]


def eight_curls(clinic, seed=0):
    return counted(clinic, samples.curls(8, seed), exercise="curl")


def change(clinic, do, **fields):
    url = f"/models/{Exercise.objects.get(code='curl').id}/"
    response = signed_in(clinic.admin).post(url, {"do": do, **fields}, follow=True)
    work_off()
    return response.text


def teach_pairs(clinic, judged_sets=6):
    """Three people to learn from, and one who has not agreed to that and so only judges."""
    imported(clinic, samples.labelled_set("abc", 2, in_pairs=True))
    judge = samples.labelled_set("j", judged_sets, in_pairs=True, seed=20)
    imported(clinic, judge, consenting=False)


def test_a_better_model_takes_over_until_it_is_damaged_rolled_back_or_pinned(clinic):
    teach_pairs(clinic)
    before, reviewed = eight_curls(clinic), eight_curls(clinic, 1)
    queue.save(clinic.therapist.as_actor(), reviewed, revision=0, count=5)
    run = retrained(clinic)
    ((decision, reason),) = decided(run)
    assert decision == "promoted" and "within one on 6 and the standard model on 0" in reason
    assert sorted(patient.code for patient in run.version.patients.all()) == list("abc")
    assert {trial.execution.patient.code for trial in run.version.trials.all()} == {"j"}
    after = eight_curls(clinic, 2)
    assert (after.count, after.analysis.method, after.analysis.model_id) == (
        4,
        "compact",
        run.version.id,
    )

    page = signed_in(clinic.therapist).get("/accuracy/")
    lines = [(str(x.version), x.tpr.value, x.tpr.n, x.fdr.n) for x, *_ in page.context["rows"]]
    assert [line[::2] for line in lines] == [("None", 24), ("Model 1", 24)]
    assert (lines[0][3], lines[1][1], lines[1][3]) == (48, 1, 24)
    behind = signed_in(clinic.therapist).get(page.context["rows"][1][1])
    assert "6 more belong to people outside your caseload" in behind.text

    annotations = list(Annotation.objects.order_by("id").values())
    change(clinic, "recount")
    assert [Execution.objects.get(id=one.id).count for one in (before, reviewed)] == [4, 5]
    assert (after.analyses.count(), list(Annotation.objects.order_by("id").values())) == (
        1,
        annotations,
    )

    again = retrained(clinic)
    assert (again.state, again.notes[0]) == (
        "skipped",
        "There is nothing new to learn from since Model 1.",
    )

    seen = choices.current(after.exercise).id
    assert "rolled back" in change(clinic, "roll-back", seen=seen)
    assert "no earlier model" in change(clinic, "roll-back", seen=seen)
    assert retrained(clinic).verdicts.count() == 0
    plain = eight_curls(clinic, 3)  # the reviewed set, as their example, still shows it the pairs
    assert (plain.analysis.method, plain.count) == ("untrained", 4)

    change(clinic, "pin", version=run.version.id)
    imported(clinic, samples.labelled_set("a", 1, in_pairs=True, seed=40))
    second = retrained(clinic)
    assert "and Model 1 on 6" in decided(second)[0][1]
    change(clinic, "pin", version=second.version.id)
    card = Path(default_storage.path(second.version.path)) / "model.json"
    whole = card.read_text()
    card.write_text(whole.replace('"format": 2', '"format": 3'))
    fallen = eight_curls(clinic, 4)
    assert (fallen.count, fallen.analysis.model_id) == (4, run.version.id)
    assert "Model 2 could not be used" in fallen.warnings[0]
    assert "from a newer Reprise" in signed_in(clinic.admin).get("/models/").text
    shutil.rmtree(default_storage.path(run.version.path))
    assert eight_curls(clinic, 5).analysis.method == "untrained"
    card.write_text(whole)
    assert eight_curls(clinic, 6).analysis.model_id == second.version.id
    assert ModelVersion.objects.get(id=second.version.id).faults == {}


def test_too_little_evidence_says_what_is_missing_and_later_audits_settle_it_but_for_a_pin(clinic):
    teach_pairs(clinic, judged_sets=4)
    ((decision, reason),) = decided(retrained(clinic))
    assert decision == "unproven" and "patients whom neither model saw, and it is 2 short" in reason
    imported(clinic, samples.labelled_set("j", 2, in_pairs=True, seed=30))
    change(clinic, "pin", version="")
    run = retrained(clinic)
    assert (run.state, decided(run)[0][0], eight_curls(clinic).count) == ("skipped", "pinned", 8)
    change(clinic, "unpin")
    assert (decided(retrained(clinic))[0][0], eight_curls(clinic, 1).count) == ("promoted", 4)


def test_only_blind_reviews_score(clinic):
    execution = counted(clinic)
    queue.save(clinic.therapist.as_actor(), execution, revision=0, count=7)
    assert "nothing to learn from yet" in retrained(clinic).notes[0]
    assert not Trial.objects.exists()
    queue.save(clinic.admin.as_actor(), execution, revision=1, count=3, is_audit=True)
    queue.save(clinic.admin.as_actor(), execution, revision=2, count=7)
    work_off()
    trial = Trial.objects.get()
    assert (trial.annotation.count, trial.within_one, trial.true_marks) == (3, False, 0)


def test_a_trial_counts_by_the_movement_and_the_side_as_the_clinic_does(clinic):
    """The thigh swings twice in a step-up, so a counter that is not told would find 8."""
    bout = replace(usual_bout(find("L.BA.009"), "left"), repetitions=4)
    recording = simulate_exercise(find("L.BA.009"), bout, side="left").recording
    execution = counted(clinic, write_csv(recording), exercise="L.BA.009", side="left")
    queue.save(clinic.admin.as_actor(), execution, revision=0, count=4, is_audit=True)
    work_off()
    assert (execution.count, Trial.objects.get().count) == (4, 4)


def test_who_is_kept_back(clinic):
    def taught():
        division = labels.divide(clinic.admin.clinic_id)
        return division, {
            (a.execution.exercise.code, a.execution.patient.code) for a in division.training_set
        }

    imported(clinic, samples.labelled_set("abcdef", 1), work=False)
    imported(clinic, samples.labelled_set("z", 9, exercise="rare", seed=10), work=False)
    for fold, code in enumerate("zfedcba"):
        Patient.objects.filter(code=code).update(fold=fold)
    division, pairs = taught()
    assert {person for code, person in pairs if code == "curl"} == set("abcd")
    rare = Execution.objects.filter(exercise__code="rare")
    assert division.by_recording == ["rare"]
    assert {a.execution for a in division.training_set} & set(rare) == {
        e for e in rare if e.id.int % 3
    }

    Annotation.objects.update(purpose="doubt")  # people are kept back before their first audit
    assert {person for code, person in taught()[1] if code == "curl"} == set("abcd")

    seen = ModelVersion.objects.create(clinic=clinic.admin.clinic, number=1, exercises={})
    seen.patients.set(Patient.objects.filter(code="f"))
    Execution.objects.filter(patient__code="a").update(is_simulated=True)
    division, pairs = taught()
    assert {person for code, person in pairs if code == "curl"} == set("bcf")
    assert "Reviewed sets left out because they are simulated: 1." in division.notes


def test_a_run_is_cancelled_midway_and_one_runs_at_a_time(clinic, monkeypatch):
    imported(clinic, samples.labelled_set("abc", 1), work=False)
    run = runs.start(clinic.admin.clinic_id)
    assert runs.start(clinic.admin.clinic_id) == run
    report = job._ProgressWriter.training

    def cancelling(reporter, notes, progress):
        if progress.stages:
            signed_in(clinic.admin).post(f"/training/{run.id}/cancel/")
        report(reporter, notes, progress)

    monkeypatch.setattr(job, "SECONDS_A_REPORT", 0)
    monkeypatch.setattr(job._ProgressWriter, "training", cancelling)
    run_job(str(run.job_id))
    assert (Run.objects.get().state, ModelVersion.objects.count()) == ("cancelled", 0)
    assert runs.start(clinic.admin.clinic_id) != run


def test_a_worker_that_dies_after_storing_its_model_does_not_train_twice(clinic, monkeypatch):
    imported(clinic, samples.labelled_set("a", 6), work=False)
    Annotation.objects.update(purpose="chosen")
    run = runs.start(clinic.admin.clinic_id)
    jobs.claim(run.job_id)
    job.carry_out(run.id)
    Job.objects.filter(id=run.job_id).update(due_at=timezone.now())
    jobs.sweep()
    monkeypatch.setattr(job, "train_model", None)
    run_job(str(run.job_id))
    assert (Run.objects.get().state, ModelVersion.objects.count()) == ("trained", 1)


def test_a_method_that_cannot_learn_fails_with_its_cause(clinic):
    imported(clinic, samples.labelled_set("abc", 1, marked=False), work=False)
    schedules.save(
        clinic.admin.as_actor(), Schedule(clinic=clinic.admin.clinic, method="thesis-groups")
    )
    run, client = runs.start(clinic.admin.clinic_id), signed_in(clinic.admin)
    run_job(str(run.job_id))
    for path in (f"/training/{run.id}/", "/training/", "/jobs/"):
        assert "there are only counts" in client.get(path).text
    client.post(f"/jobs/{run.job_id}/retry/")
    assert Run.objects.get().state == "queued"


def test_the_schedule_follows_the_clinics_clock(clinic, clock):
    def next_run(zone):
        crontab = PeriodicTask.objects.get(task=schedules.TASK).schedule
        crontab.nowfun = lambda: clock.moment.astimezone(ZoneInfo(zone))
        at = clock.moment + crontab.remaining_estimate(crontab.now())
        return f"{at.astimezone(ZoneInfo(zone)):%a %H:%M}"

    client = signed_in(clinic.admin)
    form = {"frequency": "weekly", "weekday": 7, "at": time(12, 5), "method": "auto", "minutes": 20}
    client.post("/training/", form)
    assert next_run("Europe/Rome") == "Sun 12:05"
    client.post("/clinic/", {"name": "Moved", "time_zone": "Asia/Tokyo"})
    assert next_run("Asia/Tokyo") == "Sun 12:05"
    client.post("/training/", form | {"frequency": "never"})
    assert not PeriodicTask.objects.filter(task=schedules.TASK).exists()
