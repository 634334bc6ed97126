"""A process that the supervisor started: `web FD`, `worker QUEUE` or `scheduler`."""

import socket
import sys
from collections.abc import Callable

import django

from workers.memory import settle
from workers.supervisor import tie_to_parent


def serve(descriptor: int, ready: Callable[[], None]) -> None:
    import uvicorn
    from django.urls import reverse

    from reprise.asgi import application

    config = uvicorn.Config(
        application,
        lifespan="off",
        ws="none",
        log_config=None,
        access_log=False,  # a search's query names a patient
        server_header=False,
        timeout_graceful_shutdown=5,
    )
    reverse("login")  # loads every view now, and not during the first request
    settle()
    ready()  # the socket is already listening, so a request only waits a moment
    uvicorn.Server(config).run([socket.socket(fileno=descriptor)])


def main(role: str, *arguments: str) -> None:
    ready = tie_to_parent()
    django.setup()
    if role == "web":
        return serve(int(arguments[0]), ready)
    from workers import processes

    return processes.work(arguments, ready) if role == "worker" else processes.schedule(ready)


if __name__ == "__main__":
    main(*sys.argv[1:])
