"""The job that measures a set's joint again, and then checks its range not to pass."""

from collections.abc import Callable
from uuid import UUID

from portal.care.models import Patient
from portal.executions.angles import measuring
from portal.executions.models import Execution
from portal.followup import ranges


def measure_again(execution_id: UUID) -> Callable[[], None] | None:
    """Do the slow part, and return the step that stores the result."""
    waiting = Execution.objects.filter(id=execution_id, is_being_measured=True)
    if (execution := waiting.filter(patient__is_erased=False).first()) is None:
        return None
    angles = measuring.measure(execution)

    def store() -> None:
        list(Patient.objects.select_for_update(no_key=True).filter(id=execution.patient_id))
        if waiting.exists():
            ranges.alert_on_limits(measuring.store(angles).patient, execution_id)

    return store
