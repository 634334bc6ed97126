"""The flag and the lines about a joint's angle, which `count` and `assess` share."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from ml.api.files import InputError
from ml.api.joints import JOINT_MOTIONS, Joint, Reference
from reprise.cli.reporting import Report


def add_flag(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--angle",
        action="append",
        default=[],
        metavar="DEG[@S]",
        help="a goniometer's reading while the joint was still, at the start or at S seconds",
    )


def references(options: Namespace) -> tuple[Reference, ...]:
    if options.angle and len(options.paths) > 1:
        raise InputError("An angle that was read holds for one recording. Give only that one.")
    return tuple(map(_reference, options.angle))


def _reference(text: str) -> Reference:
    try:
        deg, *at_s = map(float, text.split("@", 1))
    except ValueError:
        raise InputError(f"Write --angle as 15, or as 15@2.5 with its time, not {text}.") from None
    return Reference(deg, *at_s)


def lines(report: Report) -> Iterator[str]:
    if report.get("joint"):
        joint = Joint.from_stored(report["joint"])
        name = " ".join(filter(None, (joint.side, JOINT_MOTIONS[joint.motion].title)))
        how = "estimated" if joint.is_estimate else "measured"
        what = "the real angle" if joint.is_absolute else "the arc moved only"
        yield f"{name.capitalize()}, {how} from {' and '.join(joint.places)}: {what}."


def arc_of(repetition: Report) -> str:
    """One repetition's part of its line."""
    if repetition["least_deg"] is not None:
        return f"  joint {repetition['least_deg']:.0f}° to {repetition['most_deg']:.0f}°"
    return "" if repetition["arc_deg"] is None else f"  joint's arc {repetition['arc_deg']:.0f}°"
