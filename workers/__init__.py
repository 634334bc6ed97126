"""The queue: the Celery app, its tasks, the schedule and the supervisor."""
