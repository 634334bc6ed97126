#!/usr/bin/env python
"""Django's management commands, for contributors. Clinics use `reprise`."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent / "platform"))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "reprise.settings")
    from django.core.management import execute_from_command_line

    execute_from_command_line()
