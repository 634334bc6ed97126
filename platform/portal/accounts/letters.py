"""E-mails with a link to choose a password: an invitation, or a reset. Each works once."""

import logging

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from portal.accounts import attempts, signing_in
from portal.accounts.attempts import Limit, TooMany
from portal.accounts.models import Membership, User

log = logging.getLogger(__name__)

FOR_A_MAILBOX, FROM_AN_ADDRESS = 3, 10


def can_send() -> bool:
    return bool(settings.EMAIL_HOST)


def invite(member: Membership, site: str) -> bool:
    """Whether the mail server took it. `site` is the address in use."""
    opening = f"{member.clinic} has made you an account in Reprise. Choose your password here:"
    return _send(member.user, "Your account in Reprise", opening, site)


def offer_reset(email: str, address: str, site: str) -> None:
    """The asker is never told whether anyone has that address."""
    limits = [
        Limit(f"reset {email.casefold()}", FOR_A_MAILBOX),
        Limit(f"resets {address}", FROM_AN_ADDRESS),
    ]
    attempts.begin(limits, TooMany("Too many links were asked for. Wait 15 minutes."))
    working = Membership.objects.working().values("user")
    for user in User.objects.filter(email__iexact=email, id__in=working):
        opening = "Someone asked for a new password for you. If it was you, choose it here:"
        _send(user, "A new password for Reprise", opening, site)
        signing_in.note(user, "password.ask")


def _send(user: User, subject: str, opening: str, site: str) -> bool:
    words = [urlsafe_base64_encode(str(user.id).encode()), default_token_generator.make_token(user)]
    link = f"{settings.PUBLIC_URL or site.rstrip('/')}{reverse('choose-password', args=words)}"
    closing = f"Your username is {user.username}. The link works once, within three days."
    try:
        EmailMessage(subject, f"{opening}\n\n{link}\n\n{closing}", to=[user.email]).send()
    except (OSError, ValueError) as error:  # the error's text may hold the address
        log.warning("A password link was not sent: %s.", type(error).__name__)
        return False
    return True
