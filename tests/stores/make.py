"""`python -m tests.stores.make NAME` writes what this release stores, for later ones to open.

Run it for each release that changes a table or a format, and never change an earlier store.
Its patients are made up, and its signals and models come from simulation.
"""

import gzip
import json
import os
import sys
from pathlib import Path

import django
import pytest


def fill():
    from portal.armuse import labels
    from portal.armuse.models import Stretch
    from portal.care.models import Exercise, Patient
    from portal.executions.uploads import Upload
    from portal.learning.models import ModelVersion, Schedule
    from portal.learning.reviews import queue
    from portal.learning.training import runs
    from portal.learning.versions import choices
    from portal.live import streams
    from tests import clinics, samples

    clinic = clinics.with_everyone()
    actor = clinic.admin.as_actor()
    Patient.objects.update(consents_to_training=True, is_made_up=True)
    clinics.prescribed(clinic)
    clinics.said(clinic, fall=True, pain=3, note="È tutto a posto")
    queue.save(actor, clinics.counted(clinic, samples.curls(4)), revision=0, count=5)
    clinics.counted(clinic, samples.contractions(2))
    day = clinics.worn(clinic, samples.in_turn(5), 110)
    labels.save(actor, Stretch(day=day, start_s=0, end_s=110), samples.in_turn(5))
    clinics.imported(clinic, samples.labelled_set("abc", 2, in_pairs=True), work=False)
    clinics.imported(clinic, samples.classed_set("def", 2, exercise="mixed"), work=False)
    Schedule.objects.create(clinic_id=actor.clinic_id, frequency="weekly")
    runs.start(actor.clinic_id)
    clinics.work_off()
    choices.pin(
        actor,
        Exercise.objects.get(clinic=clinic.admin.clinic, code="curl"),
        ModelVersion.objects.get(),
    )
    clinics.work_off()
    stream, _ = streams.open_stream(
        actor, Upload(files=[], patient=clinic.patient.id, exercise="curl")
    )
    streams.add_chunk(actor, stream.id, 0, samples.chunks(samples.curls())[0])
    clinics.stored(clinic, samples.curls(8), exercise="curl", client_id="waiting")
    return {"device_key": clinic.device_key}


def write(folder):
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection

    from portal.custody.backup.backups import back_up
    from tests.brief import shorten_training

    call_command("migrate", verbosity=0)
    with pytest.MonkeyPatch.context() as patch:
        shorten_training(patch)
        about = fill()
    folder.mkdir()
    back_up(folder / "backup.zip", settings.SECRET_KEY)  # it holds the data folder's files too
    connection.close()
    database = Path(settings.DATABASES["default"]["NAME"]).read_bytes()
    (folder / "reprise.sqlite3.gz").write_bytes(gzip.compress(database, mtime=0))
    (folder / "about.json").write_text(json.dumps(about) + "\n")


if __name__ == "__main__":
    os.environ["DJANGO_SETTINGS_MODULE"] = "tests.settings"
    django.setup()
    write(Path(__file__).with_name(sys.argv[1]))
