"""Put a joint's angles into a therapist's words. An arc is never worded as an angle."""

from collections.abc import Iterable

from ml.api.joints import JOINT_MOTIONS, Joint
from portal.care.models.motions import MOTIONS
from portal.executions.models import Execution, GoniometerReading


def degrees(deg: float) -> str:
    return f"{round(deg)}°".replace("-", "\N{MINUS SIGN}")


def name_of_angle(motion: str, side: str | None = None) -> str:
    """Such as "Left knee flexion"."""
    return f"{side or ''} {MOTIONS[motion].name}".strip().capitalize()


def name_of_arc(motion: str, side: str | None = None) -> str:
    """Such as "Left knee". A shoulder has two arcs, so it needs its motion too."""
    joint = JOINT_MOTIONS[motion].joint
    has_others = sum(one.joint == joint for one in JOINT_MOTIONS.values()) > 1
    return f"{side or ''} {MOTIONS[motion].name if has_others else joint}".strip().capitalize()


def summary(execution: Execution) -> str | None:
    """Such as "Left knee flexion 12° to 95°", or "Left knee: arc moved 83° (estimate)"."""
    joint = execution.measured_joint
    if joint is None or execution.arc_deg is None:
        return None
    if execution.least_deg is not None and execution.most_deg is not None:
        ends = f"{degrees(execution.least_deg)} to {degrees(execution.most_deg)}"
        return marked(f"{name_of_angle(joint.motion, joint.side)} {ends}", joint)
    name = name_of_arc(joint.motion, joint.side)
    return marked(f"{name}: arc moved {degrees(execution.arc_deg)}", joint)


def marked(words: str, joint: Joint) -> str:
    return f"{words} (estimate)" if joint.is_estimate else words


def of_readings(readings: Iterable[GoniometerReading], start_s: float) -> str | None:
    """For the history."""
    return " and ".join(of_reading(one, start_s) for one in readings) or None


def of_reading(reading: GoniometerReading, start_s: float) -> str:
    """Such as "Left knee flexion 15° in the starting pose". `start_s` is its set's start."""
    name = name_of_angle(reading.motion, reading.side) if reading.motion else ""
    deg = f"{reading.deg:g}°".replace("-", "\N{MINUS SIGN}")
    when = (
        "in the starting pose" if reading.is_starting_pose else f"at {reading.at_s - start_s:g} s"
    )
    if reading.at_s < start_s:
        when = "earlier in this recording"
    stayed = ", with the sensors then left in place" if reading.sensors_stayed_on else ""
    return f"{name} {deg} {when}{stayed}".strip()
