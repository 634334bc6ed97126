import pytest

from portal.accounts import staff
from portal.accounts.actors import Refused
from portal.accounts.models import Membership
from portal.care.models import Patient
from tests.clinics import PASSWORD, new_patient

pytestmark = pytest.mark.django_db


def change(actor, member, **changes):
    now = {"name": member.user.name, "email": "", "role": member.role, "is_active": True}
    staff.change_member(actor.as_actor(), member, **(now | changes))


def test_a_patients_code_is_unique_in_its_clinic_alone(clinic):
    with pytest.raises(Refused, match="Another patient"):
        new_patient(clinic.admin, "p-1")
    assert new_patient(clinic.outsider, "P-1").clinic == clinic.outsider.clinic


def test_a_therapist_sees_whom_they_add_and_outsiders_never_join_a_team(clinic):
    patient = new_patient(clinic.colleague, "P-2", [clinic.outsider])
    assert list(patient.care_team.all()) == [clinic.colleague]
    assert list(Patient.objects.visible_to(clinic.colleague.as_actor())) == [patient]


@pytest.mark.parametrize("changes", [{"role": "therapist"}, {"is_active": False}])
def test_a_clinic_keeps_an_admin(clinic, changes):
    with pytest.raises(Refused, match="needs an admin"):
        change(clinic.admin, clinic.admin, **changes)
    assert Membership.objects.working().filter(id=clinic.admin.id, role="admin").exists()


def test_an_admin_cannot_take_over_an_account_that_opens_another_clinic(clinic):
    shared = clinic.admin.clinic.memberships.create(user=clinic.outsider.user, role="therapist")
    with pytest.raises(Refused, match="also works in a clinic"):
        change(clinic.admin, shared, password="another long phrase")
    shared.user.refresh_from_db()
    assert shared.user.check_password(PASSWORD)


@pytest.mark.parametrize(
    ("username", "password", "field"),
    [("ADMIN", PASSWORD, "username"), ("a b", PASSWORD, "username"), ("new", "short", "password")],
)
def test_a_new_account_is_checked(clinic, username, password, field):
    with pytest.raises(Refused) as refusal:
        staff.create_user(username, password)
    assert refusal.value.field == field
