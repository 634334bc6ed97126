"""A clinic's copy of the library: upgrades, words, approval, search and REST."""

from importlib import import_module

import msgspec
import pytest
from django.apps import apps
from django.db import connection
from django.test.utils import CaptureQueriesContext

from ml.movements import library as files
from portal.accounts.models import Clinic
from portal.care.exercises import approvals, library, links
from portal.care.exercises.editing import save_exercise
from portal.care.exercises.fields import fields_of
from portal.care.exercises.search import Query, search_exercises
from portal.care.exercises.words import steps_for
from portal.care.migrations._first_library import LIBRARY
from portal.care.models import Exercise, by_library_code
from tests.clinics import new_clinic, with_own_key


@pytest.fixture
def admin(db):
    return new_clinic("First clinic", "admin")


def coded(code):
    return Exercise.objects.get(code=code)


def edited(admin, code, **fields):
    exercise = coded(code)
    for name, value in fields.items():
        setattr(exercise, name, value)
    return save_exercise(admin.as_actor(), exercise)


def upgraded_from_the_first_release(edits, own=()):
    """A clinic with the rows that 0.1.0 gave it, and `edits` by code."""
    clinic = Clinic.objects.create(name="Old clinic")
    for preset in LIBRARY:
        given = preset._asdict() | {"body_area": preset.body_area, "pattern": preset.pattern}
        given["sensor_places"] = list(preset.sensor_places)
        clinic.exercises.create(**given | edits.get(preset.code, {}))
    for fields in own:
        clinic.exercises.create(body_area="lower", pattern="BS", **fields)
    migration = import_module("portal.care.migrations.0012_library")
    migration.link_exercises(apps, connection.schema_editor())
    library.update_every_clinic()
    return clinic


def release_with(monkeypatch, code, **text):
    """Pretend that a later release has changed the English of one exercise's file."""
    old, read = files.find(code), files._read
    english = msgspec.structs.replace(old.text["en"], **text)
    new = msgspec.structs.replace(old, text=old.text | {"en": english})
    monkeypatch.setattr(files, "_read", lambda path: new if path.stem == code else read(path))
    library.update_every_clinic()


def test_an_upgrade_gives_an_unedited_clinic_what_a_new_one_has(db):
    rows = {one.code: one for one in upgraded_from_the_first_release({}).exercises.all()}
    assert rows.keys() == {one.code for one in files.library()}
    for description in files.library():
        exercise, given = rows[description.code], fields_of(description)
        assert {name: getattr(exercise, name) for name in given} == given
        assert exercise.description == description
        exercise.clean_fields(exclude=["clinic"])
    assert rows["L.BS.001"].words("it").steps == files.find("L.BS.001").words("it").steps
    with CaptureQueriesContext(connection) as second_time:
        library.update_every_clinic()
    assert not [query for query in second_time if query["sql"].startswith(("INSERT", "UPDATE"))]


def test_an_upgrade_keeps_each_edit_and_doubts_a_movement_that_may_no_longer_fit(db):
    edits = {
        "L.BS.001": {"name": "Squat (gently)", "precautions": "Not below the chair."},
        "L.BA.007": {"instructions": "Raise one knee high. Then raise the other. Go slowly."},
        "U.BS.003": {"sensor_places": ["left_ankle"], "equipment": "", "is_archived": True},
        "L.BS.002": {"name": "Toe taps", "instructions": "Tap your toes."},
        "U.BS.005": {"kind": "hold"},
        "U.BS.007": {"pattern": "ML"},
        "U.BS.008": {"kind": "unsensed"},
    }
    clinic = upgraded_from_the_first_release(edits)
    for code, fields in edits.items():
        assert clinic.exercises.values(*fields).get(code=code) == fields
    without = {one.code for one in clinic.exercises.all() if not one.description}
    assert without == {"L.BS.002", "U.BS.005", "U.BS.007"}
    squat = coded("L.BS.001").words("it")
    assert (squat.name, squat.precautions) == ("Squat (gently)", ("Not below the chair.",))
    assert squat.steps == files.find("L.BS.001").words("it").steps
    assert coded("L.BA.007").words("en", "left").steps[0] == "Raise one knee high. Go slowly."
    assert coded("U.BS.003").phone_place("left") == "left_ankle"
    taps = coded("L.BS.002")
    assert (taps.words("it").steps, taps.words().precautions) == (("Tap your toes.",), ())
    assert not (taps.words().mistakes or taps.usual_dose or taps.needs_approval("en"))


def test_a_clinics_own_exercise_keeps_a_code_that_the_library_gains(admin):
    Exercise.objects.all().delete()
    about = {"clinic": admin.clinic, "body_area": "lower", "pattern": "BS", "name": "Ours"}
    Exercise.objects.create(code="Sit-To-Stand", instructions="Get up.", **about)
    Exercise.objects.create(code="bridge", **about)
    library.update_every_clinic()
    own, spare = coded("Sit-To-Stand"), coded("sit-to-stand-library")
    assert (own.description, own.words("it").name, own.precautions) == (None, "Ours", "")
    assert by_library_code(Exercise.objects.all())["sit-to-stand"] == spare

    links.confirm(admin.as_actor(), own)
    links.remove(admin.as_actor(), coded("bridge"))
    library.update_every_clinic()
    own, standing_for = coded("Sit-To-Stand"), by_library_code(Exercise.objects.all())
    assert (own.description.code, own.name, own.words().steps) == (
        "sit-to-stand",
        "Ours",
        ("Get up.",),
    )
    assert own.precautions and coded("sit-to-stand-library").is_archived
    assert (standing_for["sit-to-stand"], standing_for["bridge"].code) == (own, "bridge-library")
    assert not coded("bridge").source  # nobody is asked again


def test_a_later_release_changes_only_unedited_texts_and_those_need_approval_again(
    admin, monkeypatch
):
    approvals.approve(admin.as_actor(), coded("heel-slide"), "en")
    assert [coded("heel-slide").needs_approval(one) for one in ("en", "it")] == [False, True]
    edited(admin, "heel-slide", precautions="Ours.")
    release_with(monkeypatch, "heel-slide", precautions=("New.",))
    slide = coded("heel-slide")
    assert (slide.words().precautions, slide.approval("en").approved_by) == (("Ours.",), admin.user)
    links.restore(admin.as_actor(), slide)
    assert (slide.words().precautions, slide.needs_approval("en")) == (("New.",), True)
    approvals.approve(admin.as_actor(), slide, "en")
    release_with(monkeypatch, "heel-slide", steps=("Bend your [left|right] knee.",))
    slide = coded("heel-slide")
    assert slide.words("en", "left").steps == ("Bend your left knee.",)
    assert slide.needs_approval("en")


def test_an_edit_that_may_make_it_another_exercise_withholds_its_movement(admin):
    for code, fields, keeps in (
        ("heel-slide", {"name": "Heel slide, week 1"}, True),
        ("quad-set", {"name": "Contrazione del quadricipite", "kind": "unsensed"}, True),
        ("bridge", {"instructions": "Lift your hips."}, True),
        ("L.BS.001", {"name": "Squat jump", "instructions": "Jump."}, False),
        ("L.BS.002", {"name": "Toe taps"}, False),
        ("elbow-curl", {"kind": "hold"}, False),
        ("shoulder-abduction", {"pattern": "BS"}, False),
    ):
        assert bool(edited(admin, code, **fields).description) == keeps, code
    links.remove(admin.as_actor(), coded("L.BS.002"))
    assert coded("L.BS.002").words().steps == ()
    assert coded("L.BS.002-library").description.code == "L.BS.002"


ONLY_LEFT = "Work only your left side, even where these steps speak of both."


@pytest.mark.parametrize(
    ("typed", "side", "steps"),
    [
        ("Lift one foot. Then change legs.", None, ["Lift one foot. Then change legs."]),
        ("Lift one foot. Then change legs.", "left", ["Lift one foot.", ONLY_LEFT]),
        ("Lift, lower, then change sides. Rest.", "left", ["Lift, lower. Rest.", ONLY_LEFT]),
        ("Sollevi il piede.\nPoi cambi gamba.", "left", ["Sollevi il piede.", ONLY_LEFT]),
        ("Do not change legs.", "left", ["Do not change legs.", ONLY_LEFT]),
        ("Then swap the band for a towel.", "left", ["Then swap the band for a towel.", ONLY_LEFT]),
        ("Lift the [left|right] foot.\nThen swap.", "left", ["Lift the left foot."]),
        (
            "Lift the [left|right].",
            None,
            ["Lift the right.", "Then do the same on the other side."],
        ),
        ("", "left", []),
    ],
)
def test_a_clinics_own_steps_follow_the_side(typed, side, steps):
    assert list(steps_for(typed, "en", side)) == steps


def test_search_knows_synonyms_italian_plurals_and_slips(admin):
    def found(text="", **filters):
        return [one.code for one in search_exercises(admin.as_actor(), Query(text, **filters))]

    for text, code in {
        "SLR": "straight-leg-raise",
        "long arc quad": "knee-extension-seated",
        "heel slides": "heel-slide",
        "sit to stand": "sit-to-stand",
        "sittostand": "sit-to-stand",
        "scivolamento tallone": "heel-slide",
        "pendelum": "pendulum",
        "squats": "L.BS.001",
        "u.bs.003": "U.BS.003",
    }.items():
        assert found(text)[0] == code, text
    assert found("xylophone") == []
    unfelt = found(region="knee", phone="no", position="sitting", equipment="furniture")
    assert "quad-set" in unfelt and "knee-extension-seated" not in unfelt
    assert "U.BS.003" in set(found(equipment="stick")) - set(found(equipment="furniture"))
    assert "walking" in found(kind="timed") and "walking" not in found(region="neck")
    coded("walking").favourite_of.add(admin)
    assert found()[:1] == found(favourites=True) == ["walking"]
    edited(admin, "walking", is_archived=True)
    assert found(archived=True) == ["walking"] and "walking" not in found()


def test_rest_gives_an_exercises_words_for_a_language_and_side(
    admin, django_assert_max_num_queries
):
    client = with_own_key(admin)
    with django_assert_max_num_queries(12):
        listed = client.get("/api/v1/exercises/?limit=500").json()["results"]
    assert len(listed) == len(files.library())
    assert not [one for one in listed if "|" in one["instructions"] + one["precautions"]]
    slide = client.get("/api/v1/exercises/?q=heel+slide&language=it&side=left").json()["results"]
    (slide,) = (one for one in slide if one["code"] == "heel-slide")
    assert "sinistro" in slide["steps"][0] and "altra gamba" not in slide["instructions"]
    expected = {"joint": "knee", "plane": "sagittal", "phone_place": "left_thigh", "pattern": "MO"}
    expected |= {"has_movement": True, "needs_approval": True, "library_code": "heel-slide"}
    assert slide.items() >= expected.items()
    assert (slide["usual_dose"]["repetitions"], bool(slide["harder"])) == (10, True)
    own = Exercise.objects.create(clinic=admin.clinic, code="ours", body_area="upper", pattern="BS")
    shown = client.get(f"/api/v1/exercises/{own.id}/").json()
    assert (shown["has_movement"], shown["usual_dose"], shown["joint"]) == (False, None, None)
    assert client.get("/api/v1/exercises/?language=fr").status_code == 400
