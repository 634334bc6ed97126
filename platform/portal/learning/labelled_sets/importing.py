"""Bring a labelled dataset into a clinic. Its people become archived patients of their own."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any, cast
from uuid import UUID, uuid4

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction

from ml.api.files import Case, InputError, cases_in, file_of, read_files
from portal.accounts import audit
from portal.accounts.actors import Actor, Refused
from portal.care import deviations
from portal.care.exercises.editing import save_exercise
from portal.care.models import Exercise, Patient
from portal.care.models.patients import of_patients_visible_to
from portal.care.records import save_patient
from portal.executions import marks, results, tombstones
from portal.executions.models import Annotation, Execution, Recording
from portal.executions.uploads import Upload, receive
from portal.jobs import services as jobs
from portal.jobs.models import Queue
from portal.learning import kinds
from portal.learning.models import Transfer, Withdrawal
from portal.learning.reviews.queue import ask_for_scores
from portal.learning.training import runs

MOST_PROBLEMS = 200
MOST_COUNT = 100_000
CODE_LENGTH = 40
ERASED = (
    "Recordings left out because their person was erased from this clinic: {}. "
    "If this is someone else with the same code, give the set a prefix."
)
SEEN_PURPOSES = (Annotation.Purpose.DOUBT, Annotation.Purpose.CHOSEN)


def start(actor: Actor, file: "File[Any]", *, code_prefix: str, consenting: bool) -> Transfer:
    """Check the set's tables now, and leave its recordings to a worker."""
    actor.require_admin()
    assert actor.membership_id
    try:
        with cases_in(cast(IO[bytes], file)) as cases:
            for subject in {case.subject for case in cases if not _is_own(actor, case)}:
                _known_patient(actor, code_prefix + subject)
    except InputError as error:
        raise Refused(str(error), "file") from error
    transfer_id = uuid4()
    path = default_storage.save(f"imports/{actor.clinic_id}/{transfer_id}.zip", file)
    with transaction.atomic():
        audit.record(actor, "set.import", object_id=transfer_id)
        return Transfer.objects.create(
            id=transfer_id,
            clinic_id=actor.clinic_id,
            job=jobs.enqueue(actor.clinic_id, kinds.IMPORT, transfer_id, Queue.TRAINING),
            member_id=actor.membership_id,
            name=(file.name or "set.zip")[-255:],
            path=path,
            prefix=code_prefix,
            consenting=consenting,
            total=len(cases),
        )


def carry_out(transfer_id: UUID) -> None:
    """Each recording is stored on its own, and one that is here already is left alone."""
    transfer = Transfer.objects.select_related("member__clinic").get(id=transfer_id)
    if not transfer.path:
        return
    transfer.done, transfer.known, problems = 0, 0, list[tuple[str, str]]()
    with default_storage.open(transfer.path) as file, cases_in(file) as cases:
        people = _people(transfer, cases)
        for case in cases:
            if tombstones.any_erased(transfer.clinic_id, people[case.subject]):
                continue
            try:
                transfer.known += not _import_one(transfer, case, people[case.subject])
                transfer.done += 1
            except (InputError, Refused) as error:
                problems.append((case.subject, _text(f"{case.name[:100]}: {error}")))
            transfer.save(update_fields=["done", "known"])
    with transaction.atomic():
        runs.lock(transfer.clinic_id)  # so that no erasure comes between this look and the saving
        erased = {x for x in people if tombstones.any_erased(transfer.clinic_id, people[x])}
        told = [problem for subject, problem in problems if subject not in erased][:MOST_PROBLEMS]
        if erased:
            told.append(ERASED.format(sum(case.subject in erased for case in cases)))
        Transfer.objects.filter(id=transfer.id).update(path="", problems=told)
        ask_for_scores(transfer.clinic_id)
    default_storage.delete(transfer.path)


def _people(transfer: Transfer, cases: Sequence[Case]) -> dict[str, set[str]]:
    """For each subject, every fingerprint by which the clinic might know them."""
    people = defaultdict(set)
    for case in cases:
        people[case.subject].add(tombstones.subject_fingerprint(transfer.prefix + case.subject))
        with suppress(ValueError):  # as this clinic's own export names a recording
            people[case.subject].add(str(UUID(case.name)))
        with suppress(InputError), file_of(case) as raw:  # a fault is reported in its turn
            people[case.subject].add(_fingerprint(File(raw, case.path.name)))
    return people


def _fingerprint(file: "File[Any]") -> str:
    """The `fingerprint` that a recording of this one file has."""
    return Upload(files=[file]).fingerprint


def _import_one(transfer: Transfer, case: Case, fingerprints: set[str]) -> bool:
    """Import one recording, and return whether it was new. `fingerprints` are its person's."""
    if _is_own(transfer.member.as_actor(), case):
        return False
    annotation = _annotation(case)
    with file_of(case) as raw:
        return _stored(transfer, case, File(raw, _text(case.path.name)), annotation, fingerprints)


def _stored(
    transfer: Transfer,
    case: Case,
    file: "File[Any]",
    annotation: Annotation | None,
    fingerprints: set[str],
) -> bool:
    actor, fingerprint = transfer.member.as_actor(), _fingerprint(file)
    file.seek(0)
    if case.spans:
        marks.checked(case.spans, read_files([cast(IO[bytes], file)], [case.path.name]).duration_s)
    with transaction.atomic():
        patient = _patient(transfer, case, fingerprints)
        # Before the file is stored, or it would stay behind where no erasure could find it.
        twins = Recording.objects.filter(of_patients_visible_to(actor), fingerprint=fingerprint)
        if twins.exists() and not twins.filter(patient=patient).exists():
            raise InputError("The same recording is here under another person.")
        upload = Upload(
            files=[file],
            patient=patient.id,
            exercise=_exercise(actor, case.exercise).code,
            session="Imported",
            is_simulated=case.columns.get("simulated", "").lower() in ("yes", "true", "1"),
        )
        execution, is_new = receive(actor, upload, Queue.TRAINING)
        earlier = list(execution.annotations.values_list("count", "repetitions"))
        if annotation is None or (annotation.count, annotation.repetitions) in earlier:
            return is_new
        deviations.adopt(
            execution.named_exercise, map(_text, [*case.span_labels, annotation.label])
        )
        annotation.execution, annotation.revision = execution, len(earlier) + 1
        results.annotate(actor, annotation)
    return True


def _is_own(actor: Actor, case: Case) -> bool:
    """This clinic's own export names each recording by its id."""
    with suppress(ValueError):
        return Execution.objects.visible_to(actor).filter(id=UUID(case.name)).exists()
    return False


def _annotation(case: Case) -> Annotation | None:
    count = len(case.spans) if case.count is None and case.spans else case.count
    if count is None:
        return None
    if count > MOST_COUNT:
        raise InputError(f"The count is above the limit of {MOST_COUNT:,}.")
    if case.spans and count != len(case.spans):
        raise InputError(f"index.csv counts {count}, and reps.csv marks {len(case.spans)}.")
    purpose, labels = case.columns.get("purpose"), [_text(one)[:100] for one in case.span_labels]
    return Annotation(
        # A review that started from a counter's marks is biased, and must not become test data.
        purpose=purpose if purpose in SEEN_PURPOSES else Annotation.Purpose.IMPORTED,
        count=count,
        held_s=case.held_s,
        repetitions=marks.stored(case.spans, labels) if case.spans else None,
        source=_text(case.columns.get("labels", ""))[:40],
        label=_text(case.columns.get("label", ""))[:100],
    )


def _known_patient(actor: Actor, code: str) -> Patient | None:
    if len(code) > CODE_LENGTH or not code.isprintable():
        raise InputError(
            f"The subject {code[:60]!r} must be at most {CODE_LENGTH} plain characters."
        )
    known = Patient.objects.visible_to(actor).filter(code__iexact=code).first()
    if known and not known.is_imported:
        raise InputError(
            f"A patient of this clinic has the code {code}, and may be someone else. "
            "Give the set a prefix."
        )
    return known


def _patient(transfer: Transfer, case: Case, fingerprints: set[str]) -> Patient:
    """Find or add the person. An import never gives consent for someone who has withdrawn it."""
    actor, code = transfer.member.as_actor(), transfer.prefix + case.subject
    if known := _known_patient(actor, code):
        patient = Patient.objects.select_for_update(no_key=True).get(id=known.id)
        if (
            transfer.consenting
            and not (patient.consents_to_training or patient.is_erased)
            and not Withdrawal.objects.filter(patient=patient).exists()
            and not hasattr(patient, "suspended_consent")  # a restore cannot tell if they have
        ):
            patient.consents_to_training = True
            save_patient(actor, patient, patient.care_team.all())
        return patient
    if tombstones.any_erased(transfer.clinic_id, fingerprints):  # while this file was being read
        raise InputError("Its person was erased.")
    has_withdrawn = _has_withdrawn(transfer.clinic_id, fingerprints)
    patient = Patient(
        code=code,
        name=f"Imported {code}",
        time_zone=transfer.member.clinic.time_zone,
        cohort=Patient.Cohort.HEALTHY if case.cohort == "healthy" else Patient.Cohort.PATIENT,
        consents_to_training=transfer.consenting and not has_withdrawn,
        is_imported=True,
        is_archived=True,
    )
    save_patient(actor, patient, [])
    if has_withdrawn:
        Withdrawal.objects.create(patient=patient)
    return patient


def _has_withdrawn(clinic_id: UUID, fingerprints: set[str]) -> bool:
    """Whether one of these recordings is here already, as that of someone who withdrew."""
    withdrawn = Withdrawal.objects.filter(
        patient__clinic_id=clinic_id, patient__consents_to_training=False
    )
    theirs = Execution.objects.filter(patient__in=withdrawn.values("patient"))
    return any(
        str(id_) in fingerprints or fingerprint in fingerprints
        for id_, fingerprint in theirs.values_list("id", "recording__fingerprint")
    )


def _exercise(actor: Actor, name: str) -> Exercise:
    code = re.sub(r"[^\w.\-]+", "_", name).lstrip(".-")
    if not 0 < len(code) <= CODE_LENGTH:
        raise InputError(f"An exercise's code must have 1 to {CODE_LENGTH} letters or digits.")
    known = Exercise.objects.visible_to(actor).filter(code__iexact=code).first()
    new = Exercise(
        code=code,
        name=code.replace("_", " ").capitalize(),
        body_area=Exercise.BodyArea.FULL,
        pattern=Exercise.Pattern.SYMMETRIC,
    )
    return known or save_exercise(actor, new)


def _text(text: str) -> str:
    return text.replace("\0", "")  # Postgres refuses NUL
