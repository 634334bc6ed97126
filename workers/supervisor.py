"""Keep child processes running, and take them along when stopping."""

import logging
import os
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass

log = logging.getLogger(__name__)

READY = b"ready\n"
LONGEST_WAIT_S = 30  # between restarts of a child that keeps dying
GRACE_S = 8


class FailedToStart(Exception):
    pass


@dataclass
class Child:
    """A Python module to run. It must call `tie_to_parent` and then what that returns."""

    name: str
    arguments: Sequence[str]
    sockets: Sequence[int] = ()
    process: "subprocess.Popen[bytes] | None" = None
    deaths: int = 0
    changed_at: float = 0.0

    def start(self) -> None:
        # -P keeps a workers.py or ml/ in the current folder from hiding ours. A session of its
        # own keeps Ctrl-C from reaching the child before we have stopped restarting it.
        self.process = subprocess.Popen(
            [sys.executable, "-P", "-m", *self.arguments],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            pass_fds=self.sockets,
            start_new_session=True,
        )
        self.changed_at = time.monotonic()

    def revive(self) -> None:
        age_s = time.monotonic() - self.changed_at
        if self.process is None:
            if age_s >= min(2**self.deaths / 4, LONGEST_WAIT_S):
                self.start()
        elif self.process.poll() is not None:
            log.warning("The %s stopped (%s); restarting.", self.name, self.process.returncode)
            self.process.communicate()
            self.deaths = 1 if age_s > 2 * LONGEST_WAIT_S else min(self.deaths + 1, 10)
            self.process, self.changed_at = None, time.monotonic()


def supervise(children: Sequence[Child], on_ready: Callable[[], None]) -> None:
    """Run until a signal to stop. `on_ready` is called once all children have said they are."""
    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, lambda *_: stopping.set())
    try:
        for child in children:
            child.start()
        if all(_became_ready(child, stopping) for child in children):
            on_ready()
        while not stopping.wait(0.2):
            for child in children:
                child.revive()
    finally:
        _stop([child.process for child in children if child.process])


def _became_ready(child: Child, stopping: threading.Event) -> bool:
    assert child.process and child.process.stdout
    while not stopping.is_set():
        if select.select([child.process.stdout], [], [], 0.2)[0]:
            if child.process.stdout.readline() != READY:
                raise FailedToStart(f"The {child.name} did not start. Its error is above.")
            return True
    return False


def _stop(processes: "Sequence[subprocess.Popen[bytes]]") -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_S
    for process in processes:
        with suppress(subprocess.TimeoutExpired):
            process.wait(max(deadline - time.monotonic(), 0))
        process.kill()  # a job that is cut off is swept up at the next start
        process.communicate()


def tie_to_parent() -> Callable[[], None]:
    """In a child: exit if the supervisor is killed. Returns the call that reports being ready."""
    lifeline, report = os.dup(0), os.dup(1)
    os.dup2(2, 1)

    def watch() -> None:
        os.read(lifeline, 1)
        os._exit(1)

    def ready() -> None:
        os.write(report, READY)

    threading.Thread(target=watch, daemon=True).start()
    return ready
