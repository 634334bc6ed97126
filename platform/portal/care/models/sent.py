"""What a set and a report have in common."""

from datetime import datetime, timedelta, timezone, tzinfo

from django.db import models
from django.db.models import Q

from portal.accounts.models import Row
from portal.care.flags import About, Flag, sentences, still_open
from portal.care.models.carers import MaybeByCarer
from portal.care.models.patients import Patient

IN_RECORD = Q(voided_at=None, is_owner_doubted=False)


class WithClientId(Row):
    """Its sender may give it an id, by which it is recognised when it is sent again."""

    client_id = models.CharField(max_length=100, blank=True)

    class Meta:
        abstract = True

    @property
    def unique_client_id(self) -> str:
        return f"{self.client_id[:60]}#{self.id.hex}"


class Sent(MaybeByCarer):
    """An activity or a report: it was sent about a patient, and staff can correct it."""

    utc_offset_min = models.SmallIntegerField()  # of the patient's clock at the time
    local_date = models.DateField()
    flags = models.JSONField(default=list)
    is_owner_doubted = models.BooleanField(default=False)  # it has an open flag about its patient
    voided_at = models.DateTimeField(null=True)
    void_reason = models.TextField(blank=True)
    # The patient it first came for, once staff have moved it, so that it is known if sent again.
    sent_for = models.UUIDField(null=True)

    class Meta:
        abstract = True

    @property
    def is_in_record(self) -> bool:
        return not (self.voided_at or self.is_owner_doubted)

    @property
    def state(self) -> tuple[object, ...]:
        """What a button that corrects it relies on its page to have shown."""
        return self.id, self.serializable_value("patient"), self.voided_at, self.local_date

    @property
    def open_flags(self) -> list[Flag]:
        return still_open(self.flags)

    @property
    def flag_codes(self) -> list[str]:
        return [one["code"] for one in self.open_flags]

    @property
    def owner_doubts(self) -> list[str]:
        return sentences(still_open(self.flags, [About.PATIENT]))

    @property
    def time_doubts(self) -> list[str]:
        return sentences(still_open(self.flags, [About.TIME]))

    def set_flags(self, new: list[Flag]) -> None:
        self.flags = new
        self.is_owner_doubted = bool(still_open(new, [About.PATIENT]))

    def zone_at(self, moment: datetime, patient: Patient) -> tzinfo:
        """The patient's time zone, or the stored offset if their zone has been changed since."""
        offset = timedelta(minutes=self.utc_offset_min)
        is_same = moment.astimezone(patient.zone).utcoffset() == offset
        return patient.zone if is_same else timezone(offset)

    def set_clock(self, moment: datetime, zone: tzinfo) -> None:
        """Store its local day and offset, which do not follow later changes of time zone."""
        local = moment.astimezone(zone)
        self.local_date = local.date()
        self.utc_offset_min = (local.utcoffset() or timedelta(0)) // timedelta(minutes=1)


def on_clock(moment: datetime, utc_offset_min: int) -> datetime:
    return moment.astimezone(timezone(timedelta(minutes=utc_offset_min)))
