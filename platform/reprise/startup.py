"""The data folder, and starting Django on it."""

import fcntl
import os
import re
import secrets
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO
from urllib.parse import SplitResult, urlsplit

SECRET_FILE = "secret-key"
NO_CLINIC = "There is no clinic in {} yet. Run `reprise init` first, with the same --data."
_held: list[IO[str]] = []  # until the process ends


class CannotRun(Exception):
    """The portal cannot start as asked. The message says why and what to do."""


def data_folder(default: str = "reprise-data") -> Path:
    return Path(os.environ.get("REPRISE_DATA") or default).resolve()


def open_data_folder(folder: Path) -> None:
    """Start Django on an existing data folder. A mistyped one is refused, and not created."""
    is_elsewhere = all(map(os.environ.get, ("DATABASE_URL", "REPRISE_SECRET_KEY", "S3_URL")))
    if not (is_elsewhere or (folder / "files").is_dir()):
        raise CannotRun(NO_CLINIC.format(folder))
    if os.geteuid() == 0:
        print("Warning: Reprise runs as root. Give it a user of its own.", file=sys.stderr)
    set_up_django(folder)
    _hold(folder, fcntl.LOCK_SH, f"A backup is being restored in {folder}. Wait until it is done.")


def lock_for_restore(folder: Path) -> None:
    """Lock the folder for a restore, since another process would write to the replaced file."""
    _hold(folder, fcntl.LOCK_EX, f"Reprise is running on {folder}. Stop all of it first.")


def _hold(folder: Path, how: int, refusal: str) -> None:
    try:
        _held.append((folder / "in-use").open("a+"))
        fcntl.flock(_held[-1], how | fcntl.LOCK_NB)
    except BlockingIOError as error:
        raise CannotRun(refusal) from error
    except OSError as error:
        raise CannotRun(f"{folder} cannot be used for data: {error.strerror}.") from error


def set_up_django(folder: Path) -> None:
    """Make the folder if it is new, and set Django up on it here and in any child process."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        for name in ("files", "queue"):
            (folder / name).mkdir(mode=0o700, exist_ok=True)
        if not (os.environ.get("REPRISE_SECRET_KEY") or (folder / SECRET_FILE).exists()):
            write_private(folder / SECRET_FILE, secrets.token_urlsafe(50))
    except OSError as error:
        raise CannotRun(f"{folder} cannot be used for data: {error.strerror}.") from error
    os.environ["REPRISE_DATA"] = str(folder.resolve())
    os.environ["DJANGO_SETTINGS_MODULE"] = "reprise.settings"
    import django

    django.setup()


@contextmanager
def variable(name: str, example: str) -> Iterator[str]:
    """Yield an environment variable. A `ValueError` then names it, and never quotes its value."""
    try:
        yield os.environ.get(name, "")
    except ValueError:
        raise CannotRun(f"{name} must look like {example}.") from None


def address_in(text: str, *schemes: str) -> SplitResult:
    address = urlsplit(text)
    if text and not (address.scheme in schemes and address.hostname and address.port != 0):
        raise ValueError
    return address


def write_private(path: Path, text: str) -> None:
    """Write a file that only its owner can read, and that nobody sees half written."""
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    with os.fdopen(os.open(partial, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600), "w") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
    partial.replace(path)


@contextmanager
def only_portal_in(folder: Path) -> Iterator[None]:
    """Refuse to run beside another portal on the same folder: there must be one scheduler."""
    with (folder / "lock").open("w") as file:
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError as error:
            raise CannotRun(f"Reprise is already running on {folder}.") from error
        yield


def origins_in(text: str) -> list[str]:
    """Those in a list such as `https://one.example, https://*.two.example`. `off` is none."""
    origins = [] if text == "off" else text.lower().replace(",", " ").split()
    if not all(re.fullmatch(r"https?://(\*\.)?[a-z0-9.-]+(:[0-9]+)?", one) for one in origins):
        raise ValueError(text)
    return origins
