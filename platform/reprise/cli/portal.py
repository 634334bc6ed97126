"""Commands that run a portal. Django's models are imported only once its data folder is known."""

import getpass
import os
import secrets
import sys
from argparse import Namespace
from pathlib import Path

from reprise.cli.arguments import Commands, command, whole_number
from reprise.home import SECRET_FILE, CannotRun, alone_in, data_folder, settle_in

QUEUES = ["analysis", "training", "live"]
NO_CLINIC = "There is no clinic in {} yet. Run `reprise init` first, with the same --data."


def add_commands(commands: Commands) -> None:
    runs = {"demo": demo, "init": init, "serve": serve, "worker": worker}
    parsers = {name: command(commands, name, run) for name, run in runs.items()}
    for name, parser in parsers.items():
        folder = Path("reprise-demo") if name == "demo" else data_folder()
        parser.add_argument(
            "--data", type=Path, default=folder, metavar="DIR", help=f"default: {folder}"
        )
    for name in ("demo", "serve"):
        parsers[name].add_argument(
            "--port", type=whole_number(0, 65535), default=8000, help="default: 8000; 0 picks one"
        )
    parsers["serve"].add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    parsers["init"].add_argument("--clinic", default="My clinic", metavar="NAME")
    parsers["init"].add_argument("--admin", default="admin", metavar="USERNAME")
    parsers["init"].add_argument("--time-zone", default="UTC", help="such as Europe/Rome")
    parsers["worker"].add_argument(
        "--queue", action="append", choices=QUEUES, help="may be repeated; default: all"
    )


def demo(options: Namespace) -> None:
    """Run a portal with made-up patients and simulated recordings."""
    settle_in(options.data)
    from reprise.demo.running import run_demo

    with alone_in(options.data):
        run_demo(options.data, options.port)


def init(options: Namespace) -> None:
    """Create an empty clinic and its first admin."""
    settle_in(options.data)
    from django.core.exceptions import ValidationError
    from django.db import transaction

    from portal.accounts.actors import Refused
    from portal.accounts.models import Clinic
    from portal.accounts.staff import create_user
    from portal.care.clinics import open_clinic
    from reprise import serving

    serving.migrate()
    if Clinic.objects.exists():
        raise CannotRun("There is a clinic here already. Its admin can add another in the portal.")
    chosen = os.environ.get("REPRISE_ADMIN_PASSWORD") or _asked_password()
    password = chosen or secrets.token_urlsafe(15)
    try:
        with transaction.atomic():
            clinic = Clinic(name=options.clinic, time_zone=options.time_zone)
            open_clinic(clinic, create_user(options.admin, password))
    except Refused as error:
        raise CannotRun(f"The admin's {error.field} will not do. {error}") from error
    except ValidationError as error:
        field, messages = next(iter(error.message_dict.items()))
        raise CannotRun(f"The clinic's {field} will not do. {messages[0]}") from error
    print(f"Created {clinic}. Start it with `reprise serve`.\n  Username: {options.admin}")
    if not chosen:
        print(f"  Password: {password}")


def serve(options: Namespace) -> None:
    """Run the portal, its workers and the scheduler."""
    _open(options.data)
    from portal.accounts.models import Clinic
    from reprise import serving

    with alone_in(options.data), serving.listen(options.host, options.port) as listener:
        serving.migrate()
        if not Clinic.objects.exists():
            raise CannotRun(NO_CLINIC.format(options.data))
        serving.serve(listener, lambda url: print(f"Reprise is at {url}", flush=True))


def worker(options: Namespace) -> None:
    """Run one more worker for a portal."""
    _open(options.data)
    from reprise import serving
    from workers import processes

    serving.reach_database()
    serving.reach_broker()
    queues = options.queue or QUEUES
    processes.work(queues, lambda: print(f"Working on {', '.join(queues)}.", file=sys.__stderr__))


def _open(folder: Path) -> None:
    """A mistyped folder must not be made: a worker there would find no recordings."""
    if not (folder / SECRET_FILE).exists():
        raise CannotRun(NO_CLINIC.format(folder))
    if os.geteuid() == 0:
        print("Warning: Reprise runs as root. Give it a user of its own.", file=sys.stderr)
    settle_in(folder)


def _asked_password() -> str:
    if not sys.stdin.isatty():
        return ""
    password = getpass.getpass("The admin's password (empty for a random one): ")
    if password and password != getpass.getpass("The same again: "):
        raise CannotRun("The two passwords differ.")
    return password
