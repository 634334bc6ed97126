"""Tell the workers that a job is waiting."""

from uuid import UUID

from workers.app import RUN_JOB, app


def ring(job_id: UUID, queue: str) -> None:
    # One try on a connection of its own: the pool's would keep retrying while an upload waits.
    with app.connection_for_write(transport_options={"max_retries": 0}) as connection:
        app.send_task(RUN_JOB, [str(job_id)], queue=queue, connection=connection)
