"""What a patient is told of each test, in their language. Only these tests can be done at home."""

from typing import NamedTuple

from django.template.defaultfilters import floatformat
from django.utils.functional import Promise
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from portal.assessments.models import DURATION, Assessment
from portal.care.models import PrescribedTest
from portal.care.models.motions import MOTIONS


class Instructions(NamedTuple):
    equipment: Promise
    steps: tuple[Promise, ...]
    like: str = ""  # the library's exercise whose animation shows the movement
    phone: str = ""  # where the phone goes, if that depends on the joint
    bones: tuple[Promise, ...] = ()  # where the phone is laid in turn, in place of being worn


NAMES = {
    "tug": _("Timed up and go"),
    "chair-30s": _("30-second chair stand"),
    "chair-5x": _("Five times sit-to-stand"),
    "walk": _("Timed walk"),
    "range": _("How far the joint moves"),
    "goniometer": _("The angle of the joint"),
}

CHAIR = _("a firm chair with no arms or wheels, with its back against a wall")
SIT_IN_THE_MIDDLE = _(
    "Sit in the middle of the chair, with your feet flat and your arms crossed on your chest."
)
NO_HANDS = _("If you cannot stand up without your hands, stop the test and tell your therapist.")
STAY_SEATED = _("Then sit still until the phone says that the test is over.")
TIMED = {
    "tug": Instructions(
        _("a firm chair with arms, and a mark on the floor 3 metres in front of it"),
        (
            _("Sit back in the chair. Have your walking aid at hand, if you use one."),
            _("When the phone says “Go”, stand up and walk to the mark at your usual pace."),
            _("Turn round, walk back to the chair and sit down."),
            STAY_SEATED,
        ),
    ),
    "chair-30s": Instructions(
        CHAIR,
        (
            SIT_IN_THE_MIDDLE,
            _("When the phone says “Go”, stand up fully and sit down again."),
            _("Repeat it as often as you safely can, until the phone says “Stop”. You may rest."),
            NO_HANDS,
        ),
        like="sit-to-stand",
    ),
    "chair-5x": Instructions(
        CHAIR,
        (
            SIT_IN_THE_MIDDLE,
            _(
                "When the phone says “Go”, stand up fully and sit down again five times, "
                "as fast as you safely can."
            ),
            STAY_SEATED,
            NO_HANDS,
        ),
        like="sit-to-stand",
    ),
    "walk": Instructions(
        _("a straight, level path of that length, measured and marked at both ends"),
        (
            _("Stand still at the first mark, with your walking aid if you use one."),
            _("When the phone says “Go”, walk to the other mark at your usual pace."),
            _("Stop there, and stand still until the phone says that the test is over."),
        ),
        like="walking",
    ),
}

A_BED, A_CHAIR = _("a bed"), _("a firm chair")
THREE_TIMES = _("Do that three times, slowly, and only as far as is comfortable.")
THEN_STILL = _("Go back to how you began, and keep still until the phone says that it is over.")
ON_YOUR_BACK = _("Lie on your back, with your legs straight and your arms at your sides.")
SIT_TALL = _("Sit tall, with that arm hanging at your side.")


def _arc(equipment: Promise, start: Promise, move: Promise, phone: str, like: str) -> Instructions:
    return Instructions(equipment, (start, move, THREE_TIMES, THEN_STILL), like, phone)


KNEE_ARC = _arc(
    A_CHAIR,
    _("Sit well back on the chair. Keep your thigh still on the seat."),
    _("When the phone says “Go”, straighten the knee, and then bend it back under the chair."),
    "ankle",
    "knee-extension-seated",
)
ELBOW_ARC = _arc(
    A_CHAIR,
    SIT_TALL,
    _("When the phone says “Go”, bend the elbow and straighten it. Keep the upper arm still."),
    "wrist",
    "",
)
ARCS = {
    "knee_flexion": KNEE_ARC,
    "knee_extension": KNEE_ARC,
    "hip_flexion": _arc(
        A_BED,
        ON_YOUR_BACK,
        _("When the phone says “Go”, bring that knee toward your chest, and lay the leg down."),
        "thigh",
        "",
    ),
    "shoulder_flexion": _arc(
        A_CHAIR,
        SIT_TALL,
        _("When the phone says “Go”, raise the arm forward and lower it. Do not lean back."),
        "upper_arm",
        "shoulder-flexion",
    ),
    "shoulder_abduction": _arc(
        A_CHAIR,
        SIT_TALL,
        _("When the phone says “Go”, raise the arm out to the side and lower it. Do not lean."),
        "upper_arm",
        "shoulder-abduction",
    ),
    "elbow_flexion": ELBOW_ARC,
    "elbow_extension": ELBOW_ARC,
}

KEEP_IT_THERE = _("Keep the joint just there, while the phone is laid on two places in turn.")
HOW_IT_LIES = _(
    "Lay the phone flat, with its screen facing away from you and its top toward your hand or "
    "foot. Move it in one smooth go, and ask someone to help if you cannot reach."
)
LEG = _("Lay the phone on the front of your thigh"), _("Move the phone to your shin bone")
ARM = (
    _("Hold the phone on the back of your upper arm"),
    _("Move the phone to the back of your forearm"),
)
ON_THE_BED = _("Lay the phone on the bed beside you, with its top toward your feet")


def _angle(equipment: Promise, start: Promise, move: Promise, *bones: Promise) -> Instructions:
    return Instructions(equipment, (start, move, KEEP_IT_THERE, HOW_IT_LIES), bones=bones)


SIT_ON_THE_BED = _("Sit on the bed with your legs out in front, and the kneecap pointing up.")
ANGLES = {
    "knee_flexion": _angle(
        A_BED,
        SIT_ON_THE_BED,
        _("Slide the heel toward you, to bend the knee as far as is comfortable."),
        *LEG,
    ),
    "knee_extension": _angle(
        _("a bed and a rolled towel"),
        SIT_ON_THE_BED,
        _("Rest the heel on the towel, and let the knee straighten as far as it goes."),
        *LEG,
    ),
    "hip_flexion": _angle(
        A_BED,
        ON_YOUR_BACK,
        _("Bring that knee toward your chest, as far as is comfortable. Keep your back flat."),
        ON_THE_BED,
        _("Move the phone to the front of your thigh, with its top toward the knee"),
    ),
    "shoulder_flexion": _angle(
        A_BED,
        ON_YOUR_BACK,
        _("Raise that arm up and over, as far as is comfortable. Keep your back flat."),
        ON_THE_BED,
        _("Move the phone to the front of your upper arm, with its top toward the elbow"),
    ),
    "shoulder_abduction": _angle(
        A_CHAIR,
        SIT_TALL,
        _("Raise the arm out to the side, as far as is comfortable. Do not lean."),
        _("Hold the phone on the side of your ribs, with its top pointing down"),
        _("Move the phone to the outside of your upper arm, with its top toward the elbow"),
    ),
    "elbow_flexion": _angle(
        A_CHAIR, SIT_TALL, _("Bend the elbow in front of you, as far as is comfortable."), *ARM
    ),
    "elbow_extension": _angle(
        A_CHAIR, SIT_TALL, _("Straighten the elbow as far as is comfortable, palm forward."), *ARM
    ),
}

INSTRUCTIONS = {
    **{(test, ""): one for test, one in TIMED.items()},
    **{("range", joint): one for joint, one in ARCS.items()},
    **{("goniometer", joint): one for joint, one in ANGLES.items()},
}


def instructions_for(one: PrescribedTest | Assessment) -> Instructions | None:
    return INSTRUCTIONS.get((one.test, one.joint))


def movement_of(test: str, joint: str) -> str:
    """The library's exercise that the phone shows for a joint's range, and so measures it by."""
    words = INSTRUCTIONS.get((test, joint))
    return words.like if words and joint else ""


def name_of(one: PrescribedTest | Assessment) -> str:
    return str(NAMES.get(one.test, one.kind.title))


def particulars_of(one: PrescribedTest | Assessment) -> str:
    """Its joint and side, or its distance, if it has any."""
    if one.joint:
        side = gettext("left side") if one.side == "left" else gettext("right side")
        return f"{MOTIONS[one.joint].plain_name} · {side}"
    return gettext("%(n)s metres") % {"n": floatformat(one.distance_m)} if one.distance_m else ""


def interval_of(one: PrescribedTest) -> str:
    named = {None: gettext("Once"), 1: gettext("Every day"), 7: gettext("Every week")}
    if (days := one.every_days) is None or days in named:
        return named[days]
    if days % 7:
        return gettext("Every %(n)s days") % {"n": days}
    return gettext("Every %(n)s weeks") % {"n": days // 7}


def result_of(one: Assessment) -> str:
    """Its value, with no verdict. One that is doubted, or only an estimate, begins with "About"."""
    if one.is_pending:
        return gettext("Measuring…")
    if one.value is None:
        if seconds := one.details.get(DURATION):  # staff timed a walk, and counted no steps
            return gettext("%(n)s seconds") % {"n": floatformat(seconds, 1)}
        if one.is_by_staff or "unfinished" in one.flag_codes:
            return gettext("You did not finish this test")
        is_timed = one.unit == "s"
        return (
            gettext("We could not time this") if is_timed else gettext("We could not measure this")
        )
    amount = _amount(one, one.value)
    is_rough = one.needs_review or one.is_estimate
    return gettext("About %(amount)s") % {"amount": amount} if is_rough else amount


def _amount(one: Assessment, value: float) -> str:
    whole, shown = round(value), {"n": floatformat(abs(value), one.kind.decimals)}
    if one.unit == "s":
        return gettext("%(n)s seconds") % shown
    if one.unit == "stands":
        return ngettext("%(n)s stand", "%(n)s stands", whole) % shown
    if one.unit == "steps":
        steps = ngettext("%(n)s step", "%(n)s steps", whole) % shown
        if (seconds := one.details.get(DURATION)) is None:
            return steps
        return gettext("%(steps)s in %(n)s seconds") % {
            "steps": steps,
            "n": floatformat(seconds, 1),
        }
    if not one.joint:
        return f"{shown['n']} {one.unit}"
    if not one.is_absolute:
        return gettext("%(n)s° of movement") % shown
    if whole < 0:
        return gettext("%(n)s° past straight") % shown
    is_straightened = MOTIONS[one.joint].counts_down
    return (gettext("%(n)s° short of straight") if is_straightened else "%(n)s°") % shown
