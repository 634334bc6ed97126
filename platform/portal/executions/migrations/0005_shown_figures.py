from statistics import median
from typing import Any

from django.db import migrations

EDGES = ("start_s", "phase_s", "end_s")


def copy_the_medians(apps: Any, _: Any) -> None:
    """Of the repetitions that are shown: a person's marks, else the analysis's if the counts agree."""
    executions = apps.get_model("executions", "Execution").objects
    for one in (
        executions.exclude(analysis=None).select_related("analysis", "annotation").iterator(200)
    ):
        shown = one.analysis.repetitions if one.analysis.count == one.count else []
        if one.annotation and one.annotation.repetitions is not None:
            found = {tuple(r[e] for e in EDGES): r for r in one.analysis.repetitions}
            shown = [found.get(tuple(r[e] for e in EDGES), r) for r in one.annotation.repetitions]
        ranges = [r["range_deg"] for r in shown if r.get("range_deg") is not None]
        seconds = [round(r["end_s"] - r["start_s"], 3) for r in shown]
        executions.filter(id=one.id).update(
            range_deg=median(ranges) if ranges else None,
            repetition_s=median(seconds) if seconds else None,
            range_place=(one.analysis.curves.get("place") or "")[:100],
        )


class Migration(migrations.Migration):
    dependencies = [("executions", "0004_follow_the_week")]
    operations = [migrations.RunPython(copy_the_medians, migrations.RunPython.noop)]
