"""Python runs this as each process of a test's portal starts. It changes the training worker."""

import os
import sys

if sys.orig_argv[-2:] == ["worker", "training"]:
    from pathlib import Path

    from pytest import MonkeyPatch

    sys.path.append(str(Path(__file__).parents[2]))
    from tests import brief

    brief.shorten_training(MonkeyPatch())
    brief.hold_training(MonkeyPatch(), Path(os.environ["REPRISE_DATA"]))
