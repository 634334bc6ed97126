"""Python runs this as each process of a test's portal starts. It changes only the workers."""

import os
import sys

# Bulk work gives way to all else, and would wait for the other tests to end.
os.nice = lambda increment: 0

if sys.orig_argv[-2:] == ["worker", "training"]:
    from pathlib import Path

    from pytest import MonkeyPatch

    sys.path.append(str(Path(__file__).parents[2]))
    from tests import brief

    brief.shorten_training(MonkeyPatch())
    brief.hold_training(MonkeyPatch(), Path(os.environ["REPRISE_DATA"]))
