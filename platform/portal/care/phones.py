"""How a patient gets in: a short code, used once, for a key that stays on their phone."""

import secrets
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from portal.accounts import attempts, audit, keys
from portal.accounts.actors import Actor, Refused, Role
from portal.accounts.attempts import Limit, TooMany, keyed_hash
from portal.care.models import Patient, Phone, SignInCode

ALPHABET = "ACDEFHJKMNPRTUVWXY34679"  # none that looks like another on paper
LENGTH = 9  # 40 bits
CODE_LIFE = timedelta(days=7)
MOST_ATTEMPTS = 10


@transaction.atomic
def issue_code(actor: Actor, patient: Patient) -> tuple[str, SignInCode]:
    """The code as it is printed, and its row. Earlier codes stop working; phones stay signed in."""
    patient.codes.all().delete()
    code = "".join(secrets.choice(ALPHABET) for _n in range(LENGTH))
    row = patient.codes.create(digest=keyed_hash(code), expires_at=timezone.now() + CODE_LIFE)
    audit.record(actor, "code.create", patient.id, row.id)
    return "-".join(code[at : at + 3] for at in range(0, LENGTH, 3)), row


@transaction.atomic
def revoke_all(actor: Actor, patient: Patient) -> None:
    patient.codes.all().delete()
    patient.phones.filter(revoked_at=None).update(revoked_at=timezone.now())
    audit.record(actor, "phone.revoke", patient.id)


def sign_in(typed: str, address: str) -> str:
    """The secret of a new phone's key. Case, spaces and dashes in the code do not matter."""
    refusal = TooMany(_("Too many wrong codes. Wait 15 minutes and try again."), "code")
    counted = attempts.begin([Limit(f"codes {address}", MOST_ATTEMPTS)], refusal)
    plain = "".join(letter for letter in typed.upper() if letter.isalnum())
    code = SignInCode.objects.filter(
        digest=keyed_hash(plain), expires_at__gt=timezone.now()
    ).first()
    with transaction.atomic():
        if not (code and code.delete()[0]):  # of two who send it at once, one deletes it
            raise Refused(
                _("That code is wrong, used or too old. Check it, or ask for a new one."),
                "code",
            )
        attempts.forgive(counted)
        phone = Phone(patient=code.patient)
        audit.record(actor_of(phone), "phone.create", phone.patient_id, phone.id)
        return keys.issue(actor_of(phone), phone, "phone")


def phone_with(secret: str) -> Phone | None:
    return keys.find(Phone.objects.select_related("patient__clinic"), secret) if secret else None


def actor_of(phone: Phone) -> Actor:
    return Actor(
        phone.patient.clinic_id, Role.PATIENT, key_id=phone.id, patient_id=phone.patient_id
    )
