"""The tags that show an exercise, and the address of its thumbnail."""

import re
from html import unescape
from types import SimpleNamespace
from urllib.parse import unquote

import pytest
from django.template import Context, Template
from django.utils import translation

from frontend.shared.assets import OWN
from frontend.shared.body import WHERE_THE_PHONE_GOES
from ml.api.exercises import library
from portal.care.models import Exercise
from tests.clinics import signed_in

STAFF, PATIENT = SimpleNamespace(), SimpleNamespace(patient="anyone")


def heel_slide(**fields):
    return Exercise(
        **{"name": "Heel slide", "library_code": "heel-slide", "pattern": "MO"} | fields
    )


def rendered(tag, request=PATIENT, **context):
    return Template(tag).render(Context({"request": request, **context}))


def drawings_in(page):
    return [unquote(svg) for svg in re.findall(r'src="data:image/svg\+xml,([^"]*)"', page)]


@pytest.mark.parametrize(
    ("asked", "seconds"),
    [("", "7"), ("hold_s=None", "5"), ("hold_s=3 tempo_s=8", "11")],  # usually 5 s, and a hold of 2
)
def test_the_animation_takes_as_long_as_was_prescribed(asked, seconds):
    page = rendered(f"{{% animation exercise {asked} %}}", exercise=heel_slide())
    assert set(re.findall(r"dur='([\d.]+)s'", drawings_in(page)[0])) == {seconds}


def test_a_patient_needs_no_connection_to_see_the_drawings():
    tags = "{% animation exercise %}{% thumbnail exercise %}{% phone_picture 'left_thigh' %}"
    page = rendered(tags, exercise=heel_slide())
    assert len(drawings_in(page)) == page.count("<img") == 5  # with the start and the end


def test_a_clinics_own_picture_comes_first_and_its_video_gives_way_on_paper():
    photo, video = heel_slide(media_type="image/jpeg"), heel_slide(media_type="video/mp4")
    page = rendered("{% animation exercise %}", exercise=photo)
    assert page.index(f"/me/pictures/{photo.id}/") < page.index("data:image")
    for tag in ("{% stills exercise %}", "{% thumbnail exercise %}"):
        page = rendered(tag, STAFF, exercise=photo)
        assert f"/exercises/{photo.id}/picture/" in page and not drawings_in(page)
    assert len(drawings_in(rendered("{% stills exercise %}", exercise=video))) == 2


def test_an_exercise_with_no_sure_movement_is_not_drawn():
    tags = "{% animation exercise %}{% stills exercise %}{% thumbnail exercise %}"
    assert "<img" not in rendered(tags, exercise=heel_slide(is_link_doubted=True))


def test_typed_text_stays_text():
    typed = '"><script>alert(1)</script>'
    exercise = heel_slide(name=typed, media_type="image/jpeg")
    page = rendered("{% animation exercise %}{% body places %}", exercise=exercise, places=[typed])
    assert "<script" not in page and unescape(page).count(typed) == 5
    assert not any("script" in drawing for drawing in drawings_in(page))


def test_every_place_for_a_phone_has_its_sentence():
    places = {one.phone_place(side) for one in library() for side in ("left", "right")}
    assert places - {None} <= set(WHERE_THE_PHONE_GOES)
    with translation.override("it"):
        page = rendered("{% phone_picture 'right_ankle' heading=True %}")
    assert "nella calza destra" in page and "lato esterno" in page
    assert re.findall(r">(\w)</text>", drawings_in(page)[0]) == ["S", "D"]


def test_a_browser_keeps_a_thumbnail_only_under_the_digest_of_its_movement(clinic):
    exercise = Exercise.objects.get(clinic_id=clinic.therapist.clinic_id, code="heel-slide")
    client = signed_in(clinic.therapist)
    page = rendered("{% thumbnail exercise side='left' %}", STAFF, exercise=exercise)
    url = unescape(re.search(r'src="([^"]*)"', page)[1])
    left, right = client.get(url), client.get(url.replace("left", "right"))
    assert left["Content-Type"] == "image/svg+xml" and left.content != right.content
    assert left["Cache-Control"] == "private, max-age=31536000, immutable"
    Exercise.objects.filter(id=exercise.id).update(library_code="U.BS.003")
    assert "no-store" in client.get(url)["Cache-Control"]
    client.logout()
    assert "no-store" in client.get(url)["Cache-Control"]


def test_the_stills_stand_in_when_paused_with_reduced_motion_and_on_paper(browser):
    with browser.new_context() as context:
        page = context.new_page()
        page.set_content(rendered("{% animation exercise %}", exercise=heel_slide()))
        page.add_style_tag(path=OWN / "css/pictures.css")
        moving, still = page.get_by_alt_text("Animation of"), page.get_by_text("End position")

        def shown():
            return moving.is_visible(), still.is_visible()

        assert shown() == (True, False)
        page.get_by_role("checkbox", name="Pause the animation").check()
        assert shown() == (False, True)
        page.get_by_role("checkbox").uncheck()
        page.emulate_media(reduced_motion="reduce")
        assert shown() == (False, True)
        page.get_by_role("checkbox", name="Play the animation").check()
        assert shown() == (True, False)
        page.emulate_media(media="print")
        assert shown() == (False, True)
