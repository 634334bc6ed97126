"""How a patient or a carer gets in: a code, used once, for a key that stays on their phone."""

import secrets
from datetime import timedelta
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.accounts import attempts, audit, keys
from portal.accounts.actors import Actor, CarerMark, Refused, Role
from portal.accounts.attempts import Limit, TooMany, keyed_hash
from portal.care.models import Carer, Patient, Phone, SignInCode

ALPHABET = "ACDEFHJKMNPRTUVWXY34679"  # none that looks like another on paper
LENGTH = 9  # 40 bits
CODE_LIFE = timedelta(days=7)
MOST_ATTEMPTS = 10
SECOND_TRY = timedelta(hours=1)  # for which a used code still works in the browser that used it


@transaction.atomic
def issue_code(
    actor: Actor, patient: Patient, carer: Carer | None = None
) -> tuple[str, SignInCode]:
    """The code as it is printed, and its row. Earlier codes stop working; phones stay signed in.

    Here and below, `carer` chooses that carer's codes and phones in place of the patient's own.
    """
    if carer and carer.revoked_at:
        raise Refused("This carer has been revoked.")
    patient.codes.filter(carer=carer).delete()
    code = "".join(secrets.choice(ALPHABET) for _n in range(LENGTH))
    expires_at = timezone.now() + CODE_LIFE
    row = patient.codes.create(carer=carer, digest=keyed_hash(code), expires_at=expires_at)
    audit.record(actor, "code.create", patient.id, (carer or row).id)
    return "-".join(code[at : at + 3] for at in range(0, LENGTH, 3)), row


def unused_code(patient: Patient, carer: Carer | None = None) -> SignInCode | None:
    return patient.codes.filter(carer=carer, expires_at__gt=timezone.now()).first()


def signed_in(patient: Patient, carer: Carer | None = None) -> list[Phone]:
    return list(patient.phones.filter(carer=carer, revoked_at=None).order_by("created_at"))


def newest_credentials(patient: Patient, carer: Carer | None = None) -> list[UUID]:
    """The ids of their unused code and their newest phone. They change when either is added."""
    phone = patient.phones.filter(carer=carer).order_by("created_at").last()
    return [one.id for one in (unused_code(patient, carer), phone) if one]


@transaction.atomic
def revoke_all(actor: Actor, patient: Patient, carer: Carer | None = None) -> None:
    patient.codes.filter(carer=carer).delete()
    for phone in signed_in(patient, carer):
        keys.revoke(actor, phone)
    audit.record(actor, "phone.revoke", patient.id, carer.id if carer else None)


def sign_in(typed: str, address: str, browser: str) -> tuple[Phone, str]:
    """A new phone, and its key's secret. Case, spaces and dashes in the code do not matter.

    `browser` is a random secret that only the asking browser has. The key is made from it and the
    code, so a double tap, or a second try after a lost answer, gets the same key again.
    """
    refusal = TooMany(_("Too many wrong codes. Wait 15 minutes and try again."), "code")
    counted = attempts.begin([Limit(f"codes {address}", MOST_ATTEMPTS)], refusal)
    plain = "".join(letter for letter in typed.upper() if letter.isalnum())
    token, now = keyed_hash(f"key {plain} {browser}"), timezone.now()
    code = SignInCode.objects.filter(digest=keyed_hash(plain), expires_at__gt=now).first()
    with transaction.atomic():
        if code and code.delete()[0]:  # of two who send it at once, one deletes it
            new = Phone(patient=code.patient, carer=code.carer)
            audit.record(actor_of(new), "phone.create", new.patient_id, new.id)
            keys.issue(actor_of(new), new, "phone", token)
        phone = phone_with(secret := f"phone_{token}")
        if phone is None or actor_of(phone).is_revoked or phone.created_at < now - SECOND_TRY:
            raise Refused(
                _("That code is wrong, used or too old. Check it, or ask for a new one."),
                "code",
            )
        attempts.forgive(counted)
        return phone, secret


def phone_with(secret: str) -> Phone | None:
    """The phone of a carer who was lately revoked is found too, and its actor says so."""
    rows = Phone.objects.select_related("patient__clinic", "carer")
    phone = keys.find(rows, secret) if secret else None
    if phone and (carer := phone.carer) and carer.revoked_at and not carer.may_send_late:
        return None
    return None if phone and phone.carer and phone.carer.is_suspended else phone


def actor_of(phone: Phone) -> Actor:
    carer = phone.carer
    return Actor(
        phone.patient.clinic_id,
        Role.PATIENT,
        key_id=phone.id,
        patient_id=phone.patient_id,
        carer=CarerMark(carer.id, carer.name) if carer else None,
        is_revoked=bool(carer and carer.revoked_at),
    )
