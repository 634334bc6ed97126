"""Commands that run a portal. Django's models are imported only once its data folder is known."""

import getpass
import os
import secrets
import sys
from argparse import Namespace
from pathlib import Path

from reprise.cli import recovery
from reprise.cli.arguments import Commands, portal_command, whole_number
from reprise.startup import NO_CLINIC, CannotRun, only_portal_in, open_data_folder, set_up_django

QUEUES = ["analysis", "long", "training", "live"]


def add_commands(commands: Commands) -> None:
    runs = (init, serve, migrate, web, worker, beat)
    parsers = {"demo": portal_command(commands, "demo", demo, Path("reprise-demo"))}
    parsers |= {run.__name__: portal_command(commands, run.__name__, run) for run in runs}
    for name in ("demo", "serve", "web"):
        parsers[name].add_argument(
            "--port", type=whole_number(0, 65535), default=8000, help="default: 8000; 0 picks one"
        )
    for name in ("serve", "web"):
        parsers[name].add_argument("--host", default="127.0.0.1", help="default: 127.0.0.1")
    parsers["demo"].add_argument(
        "--weeks", type=whole_number(1, 52), help="of sets at most; fewer are counted sooner"
    )
    parsers["init"].add_argument("--clinic", default="My clinic", metavar="NAME")
    parsers["init"].add_argument("--admin", default="admin", metavar="USERNAME")
    parsers["init"].add_argument("--time-zone", default="UTC", help="such as Europe/Rome")
    parsers["worker"].add_argument(
        "--queue", action="append", choices=QUEUES, help="may be repeated; default: all"
    )


def demo(options: Namespace) -> None:
    """Run a portal with made-up patients and simulated recordings."""
    set_up_django(options.data)
    from reprise.demo.running import run_demo

    with only_portal_in(options.data):
        run_demo(options.data, options.port, options.weeks)


def init(options: Namespace) -> None:
    """Create an empty clinic and its first admin."""
    set_up_django(options.data)
    from django.core.exceptions import ValidationError
    from django.db import transaction

    from portal.accounts.actors import Refused
    from portal.accounts.models import Clinic
    from portal.accounts.staff import create_user
    from portal.care.clinics import open_clinic
    from portal.custody.backup import encryption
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
    if encryption.lacks_key():
        recovery.give_out()


def serve(options: Namespace) -> None:
    """Run the portal, its workers and the scheduler."""
    open_data_folder(options.data)
    from portal.accounts.models import Clinic
    from reprise import serving

    with only_portal_in(options.data), serving.listen(options.host, options.port) as listener:
        serving.migrate()
        if not Clinic.objects.exists():
            raise CannotRun(NO_CLINIC.format(options.data))
        serving.serve(listener, lambda url: print(f"Reprise is at {url}", flush=True))


def migrate(options: Namespace) -> None:
    """Bring the database up to this release. `init` and `serve` do so themselves."""
    set_up_django(options.data)
    from reprise import serving

    serving.migrate()


def web(options: Namespace) -> None:
    """Run one web process alone."""
    open_data_folder(options.data)
    from reprise import serving

    serving.reach_data()
    with serving.listen(options.host, options.port) as listener:
        serving.serve_web_alone(listener)


def worker(options: Namespace) -> None:
    """Run one more worker for a portal."""
    open_data_folder(options.data)
    from reprise import serving
    from workers.worker import work

    serving.reach_data()
    serving.reach_broker()
    queues = options.queue or QUEUES
    work(queues, lambda: print(f"Working on {', '.join(queues)}.", file=sys.__stderr__))


def beat(options: Namespace) -> None:
    """Run the scheduler alone. A database needs exactly one."""
    open_data_folder(options.data)
    from reprise import serving
    from workers.scheduler import schedule

    serving.reach_data()
    schedule()


def _asked_password() -> str:
    if not sys.stdin.isatty():
        return ""
    password = getpass.getpass("The admin's password (empty for a random one): ")
    if password and password != getpass.getpass("The same again: "):
        raise CannotRun("The two passwords differ.")
    return password
