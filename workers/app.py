"""The Celery app. The database owns each job's state, so the broker needs no guarantees."""

import os
from typing import Any

from celery import Celery, signals
from django.conf import settings

RUN_JOB, SWEEP, PERIODIC_CHECKS = "reprise.run_job", "reprise.sweep", "reprise.rounds"
UPKEEP = "upkeep"  # every worker listens here, so one that is idle does the sweeping
SWEEP_EVERY_S, CHECKS_EVERY_S = 5, 300
BROKER_TIMEOUT_S = 1  # an upload waits this long for a broker that does not answer


def _broker() -> dict[str, Any]:
    if settings.REDIS_URL:
        return {
            "broker_url": settings.REDIS_URL,
            "broker_transport_options": {
                "socket_connect_timeout": BROKER_TIMEOUT_S,
                "socket_timeout": 2 * BROKER_TIMEOUT_S,
            },
        }
    folder = str(settings.BROKER_DIR)
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "workers.filesystem:Transport",
        "broker_transport_options": {
            "data_folder_in": folder,
            "data_folder_out": folder,
            "polling_interval": 0.05,
        },
    }


@signals.setup_logging.connect  # type: ignore[untyped-decorator]
def _keep_djangos_logging(**_: Any) -> None:
    """Celery's own would print the words of exceptions."""


# Django's checks would load every page's code into each worker. The tests run them.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
app = Celery("reprise")
app.add_defaults(
    lambda: {
        **_broker(),
        "broker_connection_retry_on_startup": True,
        "broker_connection_max_retries": None,
        "task_ignore_result": True,
        "task_publish_retry": False,
        "worker_pool": "solo",  # forking after torch has started its threads can hang
        "worker_prefetch_multiplier": 1,
        "worker_enable_remote_control": False,
        "beat_scheduler": "django_celery_beat.schedulers:DatabaseScheduler",
        "result_expires": None,
        "beat_schedule": {
            "sweep": {
                "task": SWEEP,
                "schedule": SWEEP_EVERY_S,
                "options": {"queue": UPKEEP, "expire_seconds": 4 * SWEEP_EVERY_S},
            },
            "rounds": {
                "task": PERIODIC_CHECKS,
                "schedule": CHECKS_EVERY_S,
                # Here neither counts nor training delay an alert.
                "options": {"queue": "live", "expire_seconds": CHECKS_EVERY_S},
            },
        },
    }
)
