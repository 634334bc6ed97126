"""How the time of "go", where it is known, bears on an attempt."""

from ml.core.flags import Flag

EARLY_S = 1.0  # people set off a little before "go"
LATE_S = 3.0  # far longer than anybody takes to react


def late_start(start_s: float, go_s: float | None) -> list[Flag]:
    """A time runs from the first movement, so it would flatter somebody who could not get going."""
    if go_s is not None and start_s - go_s > LATE_S:
        return [Flag("test_slow_to_start", {"seconds": start_s - go_s})]
    return []
