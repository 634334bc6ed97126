"""Commands that look after a portal's data: `backup`, `restore`, `check` and `reset-login`."""

import json
import os
import secrets
import sys
from argparse import Namespace
from pathlib import Path
from typing import Any

from reprise.cli.arguments import Commands, portal_command
from reprise.home import SECRET_FILE, CannotRun, open_home, settle_in, take_over, write_private

MOST_LISTED = 20


def add_commands(commands: Commands) -> None:
    parser = portal_command(commands, "backup", backup)
    parser.add_argument("file", type=Path, metavar="FILE", help="a new zip, or a folder for one")
    parser = portal_command(commands, "restore", restore)
    parser.add_argument("file", type=Path, metavar="FILE", help="from `reprise backup`")
    parser.add_argument("--replace", action="store_true", help="even where there is a clinic")
    parser = portal_command(commands, "check", check)
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    portal_command(commands, "reset-login", reset_login).add_argument(
        "username", metavar="USERNAME"
    )


def backup(options: Namespace) -> int:
    """Write every row and file to one zip. The portal may be running."""
    _open_current(options.data)
    from django.conf import settings
    from django.utils import timezone

    from portal.custody.backups import back_up
    from reprise import serving

    target = options.file
    if target.is_dir():
        target /= f"reprise-{timezone.now():%Y%m%d-%H%M%S}.zip"
    if target.exists():
        raise CannotRun(f"{target} exists. Give another name, or a folder.")
    with serving.stopping(f"No backup was written to {target}"):
        manifest = back_up(target, settings.SECRET_KEY)
    print(
        f"Wrote {_size(manifest)} to {target}. It holds health data: keep it as safe as the portal."
    )
    return _tell_faults(manifest)


def restore(options: Namespace) -> int:
    """Put a backup into a new portal, or in the place of a stopped one."""
    if not options.file.is_file():
        raise CannotRun(f"There is no file {options.file}.")
    settle_in(options.data)
    from portal.custody import restoring
    from reprise import serving

    serving.reach_database()
    serving.reach_files()
    take_over(options.data)
    serving.be_alone_in_database()
    with serving.stopping("The restore stopped"):
        manifest, secret, erased, withdrawn = restoring.restore(options.file, options.replace)
    if not os.environ.get("REPRISE_SECRET_KEY"):
        write_private(options.data / SECRET_FILE, secret)
    made = manifest["made_at"][:16].replace("T", " ")
    print(f"Restored {_size(manifest)}, equal to the backup of {made} UTC.")
    if erased:
        print(f"Erased again, as they had been since: {erased} of its patients.")
    if withdrawn:
        print(f"Consent to training withdrawn again, as it had been since: {withdrawn}.")
    print("Keys, phones and staff that were shut out since then work again: shut them out anew.")
    return _tell_faults(manifest)


def check(options: Namespace) -> int:
    """Compare the files, checksums, models and rows. It changes nothing."""
    _open_current(options.data)
    from portal.custody import checking
    from reprise import serving

    with serving.stopping("The check stopped"):
        found = checking.check()
    if options.json:
        print(json.dumps({"ok": not found.faults, **found._asdict()}))
    else:
        print(
            *found.faults, f"Files checked: {found.files}. Faults: {len(found.faults)}.", sep="\n"
        )
        if found.strays:
            print(f"Files that no row names, which --json lists: {len(found.strays)}.")
    return bool(found.faults)


def reset_login(options: Namespace) -> None:
    """Give a member of staff a new password, and turn off their second step."""
    _open_current(options.data)
    from portal.accounts import signing_in
    from portal.accounts.models import User

    if not (user := User.objects.filter(username__iexact=options.username).first()):
        raise CannotRun("Nobody has that username.")
    user.set_password(password := secrets.token_urlsafe(15))
    user.save()
    signing_in.remove_second_step(user)
    signing_in.note(user, "password.reset")
    print(f"  Username: {user.username}\n  Password: {password}")


def _open_current(folder: Path) -> None:
    open_home(folder)
    from reprise import serving

    serving.reach_data()


def _size(manifest: dict[str, Any]) -> str:
    rows = sum(table["rows"] for table in manifest["tables"].values())
    return f"{rows:,} rows and {manifest['files']:,} files"


def _tell_faults(manifest: dict[str, Any]) -> bool:
    faults = {how: manifest[how] for how in ("missing", "damaged") if manifest.get(how)}
    for how, paths in faults.items():
        some = "\n  ".join(paths[:MOST_LISTED])
        told = f"Files that were {how} when the backup was made: {len(paths)}.\n  {some}"
        print(told, file=sys.stderr)
    return bool(faults)
