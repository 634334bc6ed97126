"""Commands that read recordings: `inspect` and `count`."""

import json
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from ml import counting
from ml.errors import InputError
from ml.models.card import TRAINED_METHODS, UNTRAINED
from ml.models.folder import Model, model_in
from ml.quality.grading import graded
from ml.readers.reading import read_as
from ml.reports import count_report, recording_report
from ml.results import Count
from ml.signals.faults import check_countable
from ml.signals.recording import UNITS, Recording
from portal.care.library import kind_of
from reprise.cli import layouts
from reprise.cli.arguments import Commands, command

Report = dict[str, Any]


def add_commands(commands: Commands) -> None:
    inspecting, counter = command(commands, "inspect", inspect), command(commands, "count", count)
    for parser in (inspecting, counter):
        parser.add_argument("paths", nargs="+", metavar="PATH", help="a file, zip or folder")
        parser.add_argument("--json", action="store_true", help="print one JSON object a line")
        layouts.add_flags(parser)
    counter.add_argument("--exercise", metavar="CODE", help="a code in the model or the library")
    counter.add_argument("--kind", choices=counting.KINDS, help="default: repetitions")
    counter.add_argument("--method", choices=counting.METHODS, help="default: the model's")
    counter.add_argument("--model", type=Path, metavar="DIR", help="a folder from `reprise train`")
    counter.add_argument("--live", action="store_true", help="replay it as a stream is counted")
    counter.add_argument(
        "--plot", type=Path, metavar="FILE", help="draw signals and marks: .png, .svg or .pdf"
    )


def inspect(options: Namespace) -> int:
    """Show what a recording holds."""
    return _each(options, lambda _, path: recording_report(_read(path, options)), _recording_lines)


def count(options: Namespace) -> int:
    """Find the repetitions in a recording."""
    try:
        model = _model(options)
    except InputError as error:
        return _each(options, partial(_refusal, str(error)), _count_lines)
    entry = model.entry_for(options.exercise) if model else None
    kind = options.kind or (entry.kind if entry else kind_of(options.exercise or ""))
    unknown = options.exercise and not kind
    notes = ["The exercise is not in the library, so it is counted as plain repetitions."]
    if options.plot:
        from ml import plotting

        plotting.check_target(options.plot)

    def report(number: int, path: str) -> Report:
        recording = _read(path, options)
        result, more = _counted(recording, kind or "repetitions", model, options)
        if target := options.plot:
            numbered = target.with_stem(f"{target.stem}-{number}")
            plotting.draw(recording, result, numbered if len(options.paths) > 1 else target)
        warnings = [*result.warnings, *(notes if unknown else [])]
        return count_report(result) | {"warnings": warnings} | more

    return _each(options, report, _count_lines)


def _counted(
    recording: Recording, kind: str, model: Model | None, options: Namespace
) -> tuple[Count, Report]:
    if options.live:
        check_countable(recording)  # before the wait for torch
        from ml.live.replay import replayed

        result, final = replayed(recording, kind, model, options.exercise)
        return result, {"final_count": final}
    result = counting.analyse(recording, kind, model, options.exercise).result
    return graded(recording, result, model, options.exercise), {}


def _read(path: str, options: Namespace) -> Recording:
    return read_as(Path(path), layouts.layout_in(options))


def _model(options: Namespace) -> Model | None:
    method = options.method
    if options.model is None and method in TRAINED_METHODS:
        raise InputError(f"{method} needs --model, a folder that `reprise train` wrote.")
    if options.model is None or method == UNTRAINED:
        return None
    model = model_in(options.model)
    held = {model.card.method, *(entry.method for entry in model.card.exercises.values())}
    held |= {entry.method for entry in model.card.live.values() if options.live}
    if method not in (None, "auto", *held):
        raise InputError(f"The model was trained by {model.card.method}, not by {method}.")
    return model


def _refusal(cause: str, _number: int, _path: str) -> Report:
    return {"error": cause}


def _each(
    options: Namespace,
    report: Callable[[int, str], Report],
    lines: Callable[[Report], Iterator[str]],
) -> int:
    status = 0
    for number, path in enumerate(options.paths, 1):
        try:
            answer = report(number, path)
        except InputError as error:
            answer = {"error": str(error)}
        except Exception as error:  # the other paths must still run
            answer = {"error": f"Reprise met a fault of its own: {error!r}."}
        status |= "error" in answer
        name = path if path.isprintable() else ascii(path)
        if options.json:
            print(json.dumps({"path": path, **answer}), flush=True)
        elif "error" in answer:
            print(f"{name}: {answer['error']}", file=sys.stderr)
        else:
            print(f"{name}: " + "\n  ".join(lines(answer)), flush=True)
    return status


def _recording_lines(report: Report) -> Iterator[str]:
    yield f"{report['format']} format, {report['duration_s']:.1f} s"
    for sensor in report["sensors"]:
        yield (
            f"{sensor['place']} {sensor['kind']}: {sensor['rate_hz']:g} Hz, typically "
            f"{sensor['median_norm']:.3g}, at most {sensor['max_abs']:.4g} {UNITS[sensor['kind']]}"
        )
    yield from (f"Warning: {warning}" for warning in report["warnings"])


def _count_lines(report: Report) -> Iterator[str]:
    noun = "repetition" if report["held_s"] is None else "hold"
    held = "" if report["held_s"] is None else f", {report['held_s']:.1f} s in all"
    plural = "" if report["count"] == 1 else "s"
    yield f"{report['count']} {noun}{plural}{held} (confidence {report['confidence']:.2f})"
    yield from (f"Needs review: {reason}" for reason in report["review_reasons"])
    yield from (f"Warning: {w}" for w in report["warnings"] if w not in report["review_reasons"])
    for number, found in enumerate(report["repetitions"], 1):
        size = "" if found["range_deg"] is None else f"  {found['range_deg']:4.0f}°"
        told = f"  told at {found['reported_at_s']:.2f} s" if "reported_at_s" in found else ""
        label = found["label"] if found["label_sure"] else f"not sure, perhaps {found['label']}"
        grade = f"  {label}" if found["label"] else ""
        yield f"{number:3}  {found['start_s']:7.2f} to {found['end_s']:7.2f} s{size}{told}{grade}"
