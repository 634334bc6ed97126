"""The plan editor, the paper plan, and an exercise's picture or video."""

import io
import re
import struct
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.urls import reverse
from PIL import Image

from portal.accounts.models import Clinic
from portal.care.models import Exercise, Patient
from tests.clinics import EXERCISE, new_patient, on_phone, picture_file, prescribed, signed_in
from tests.plans import ITEM, save_plan

pytestmark = pytest.mark.django_db


def box(kind, size):
    return struct.pack(">I4s", size + 8, kind) + b"isom".ljust(size, b"\0")


VIDEO = box(b"ftyp", 12) + box(b"moov", 100) + box(b"mdat", 900)


def test_a_change_makes_a_version_and_leaves_the_last_whole(clinic):
    save_plan(clinic, ITEM | {"load": "2 kg", "side": "left"})
    hold = ITEM | {"exercise": "L.BA.017", "hold_s": 20}
    save_plan(clinic, ITEM | {"DELETE": "on"}, hold, seen=1)
    first, second = (plan.items.get() for plan in clinic.patient.plans.order_by("version"))
    assert (first.sets, first.repetitions, first.load, first.side) == (3, 12, "2 kg", "left")
    assert (second.exercise.code, second.hold_s, second.weekdays) == ("L.BA.017", 20, "15")


@pytest.mark.parametrize(
    ("items", "days_ago", "words"),
    [
        ([ITEM | {"sets": 0}], 0, "greater than or equal to 1"),
        ([ITEM | {"weekdays": []}], 0, "at least one day"),
        ([ITEM | {"exercise": "L.BA.017"}], 0, "This exercise needs it"),
        ([ITEM | {"exercise": "NONE"}], 0, "not offered"),
        ([ITEM, ITEM], 0, "twice"),
        ([ITEM], 1, "A past day keeps"),
    ],
)
def test_a_bad_plan_is_refused_and_what_was_typed_stays(clinic, items, days_ago, words):
    starts_on = clinic.patient.today - timedelta(days_ago)
    page = save_plan(clinic, *(i | {"load": "red band"} for i in items), starts_on=starts_on).text
    assert words in page
    assert 'value="red band"' in page
    assert not clinic.patient.plans.exists()


def test_a_stale_edit_is_refused_once(clinic):
    prescribed(clinic)
    page = save_plan(clinic, ITEM).text
    assert "Someone else changed this plan" in page
    assert 'name="seen" value="1"' in page


def test_a_template_fills_the_form_for_the_whole_clinic_and_no_other(clinic):
    save_plan(clinic, ITEM | {"load": "blue band"}, template="Shoulder & arm")
    url = reverse("plan", args=[clinic.patient.id])
    prescribed(clinic, code="L.BS.001")
    admin = signed_in(clinic.admin)
    assert 'value="blue band"' not in admin.get(url).text
    assert 'value="blue band"' in admin.get(url, {"template": "Shoulder & arm"}).text
    theirs = reverse("plan", args=[new_patient(clinic.outsider, "X-1").id])
    assert "Shoulder &" not in signed_in(clinic.outsider).get(theirs).text


def test_the_paper_plan_is_in_their_language_and_its_code_signs_them_in(clinic):
    Patient.objects.update(language="it")
    prescribed(clinic, weekdays="13")
    page = signed_in(clinic.therapist).post(reverse("print-plan", args=[clinic.patient.id])).text
    assert "Sollevamento del bastone, da seduti" in page
    assert "2 serie · 10 volte" in page
    code = re.search(r'id="code">(.+?)<', page)[1]
    assert "Oggi" in Client().post("/me/sign-in/", {"code": code}, follow=True).text


def test_the_paper_plan_says_what_to_do_in_an_emergency(clinic):
    Patient.objects.update(language="it")
    Clinic.objects.update(emergency_advice="Phone the desk.")
    page = signed_in(clinic.therapist).get(reverse("print-plan", args=[clinic.patient.id])).text
    general, own = re.findall(r'advice" lang="\w+">(.*?)</p>', page)
    assert "emergenza" in general
    assert own == "Phone the desk."


def attach(clinic, file):
    exercise = Exercise.objects.get(clinic=clinic.admin.clinic, code=EXERCISE)
    fields = {name: getattr(exercise, name) for name in ("name", "kind", "body_area", "pattern")}
    url = reverse("edit-exercise", args=[exercise.id])
    return signed_in(clinic.therapist).post(url, fields | {"picture": file})


def test_a_picture_reaches_the_patient_without_what_the_camera_wrote_in_it(clinic):
    exif = Image.Exif()
    exif[0x010F] = "A secret place"
    attach(clinic, picture_file("knee.html", format="JPEG", exif=exif))
    served = on_phone(clinic).get(reverse("me:picture", args=[prescribed(clinic).exercise_id]))
    content = served.getvalue()
    assert (served["Content-Type"], Image.open(io.BytesIO(content)).size) == (
        "image/jpeg",
        (40, 30),
    )
    assert b"secret" not in content


def test_a_video_is_served_in_parts(clinic):
    attach(clinic, SimpleUploadedFile("a.mov", VIDEO))
    url, phone = reverse("me:picture", args=[prescribed(clinic).exercise_id]), on_phone(clinic)
    part = phone.get(url, headers={"Range": "bytes=4-7"})
    assert (part.status_code, part["Content-Type"], part.getvalue()) == (206, "video/mp4", b"ftyp")
    assert phone.get(url, headers={"Range": "bytes=9999-"}).status_code == 416


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"<svg onload='alert(1)'/>", "not a JPEG"),
        (picture_file().read()[:60], "not a JPEG"),
        (VIDEO[:500], "cut short"),
        (b"", "empty"),
    ],
    ids=["svg", "cut picture", "cut video", "empty"],
)
def test_what_is_no_picture_or_video_is_refused(clinic, content, words):
    assert words in attach(clinic, SimpleUploadedFile("a.png", content)).text
    assert not Exercise.objects.exclude(media_path="").exists()
