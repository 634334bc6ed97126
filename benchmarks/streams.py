"""Many streams at once on both set-ups, beside one alone: 18 simulated channels at 50 Hz."""

import argparse
import http.client
import json
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from benchmarks.common import minutes_of_exercise, print_table
from tests import samples, servers

RATE_HZ, CHUNK_S = 50, 0.5


class Sent(NamedTuple):
    answer_s: list[float]
    late_s: list[float]  # by how much each chunk left after its time
    behind_s: list[float]  # how much of what was stored the live count had yet to read
    told_s: list[float]  # from each repetition's end until the sender heard of it
    same_count: bool


def send(demo: servers.Demo, patients: list[str], chunks: list[str], start: float, n: int) -> Sent:
    connection = http.client.HTTPConnection(demo.url.removeprefix("http://"), timeout=60)
    headers = {"Authorization": f"Bearer {demo.entry['staff_key']}"}

    def post(route: str, body: str) -> dict[str, Any]:
        json_type = {"Content-Type": "application/json"}
        connection.request("POST", f"/api/v1/streams/{route}", body, headers | json_type)
        answer = connection.getresponse()
        assert answer.status < 300, answer.read()
        return json.loads(answer.read())

    began = start + n * 0.137  # so that they do not all move as one
    time.sleep(max(began - time.monotonic() - 0.5, 0))
    about = {"patient": patients[n % len(patients)], "exercise": demo.entry["exercise"]}
    id_, sent = post("", json.dumps(about | {"simulated": True}))["id"], Sent([], [], [], [], False)
    for number, chunk in enumerate(chunks):
        due = began + (number + 1) * CHUNK_S
        time.sleep(max(due - time.monotonic(), 0))
        left = time.monotonic()
        body = f'{{"number": {number}, "samples": {chunk}}}'
        stream = post(f"{id_}/chunks/?after={len(sent.told_s)}", body)
        now = time.monotonic()
        sent.answer_s.append(now - left)
        sent.late_s.append(left - due)
        sent.behind_s.append(number * CHUNK_S - stream["counted_s"])
        sent.told_s.extend(now - began - one["end_s"] for one in stream["repetitions"])
    final = demo.finished(post(f"{id_}/close/", "{}")["execution"], every_s=2)["count"]
    return sent._replace(same_count=abs(demo.api(f"streams/{id_}/").json()["count"] - final) <= 1)


def row(demo: servers.Demo, streams: int, chunks: list[str]) -> list[object]:
    patients = [one["id"] for one in demo.api("patients/").json()["results"]]
    with ThreadPoolExecutor(streams) as pool:
        sending = partial(send, demo, patients, chunks, time.monotonic() + 1)
        done = list(pool.map(sending, range(streams)))
    answer, late, behind, told = (np.concatenate(own) for own in list(zip(*done, strict=True))[:4])
    return [
        streams,
        f"{1000 * np.median(answer):.0f}, {1000 * np.percentile(answer, 99):.0f}",
        f"{late.max():.1f}",
        f"{np.median(behind):.1f}, {behind.max():.1f}",
        f"{np.median(told):.2f}, {np.percentile(told, 90):.2f}",
        sum(one.same_count for one in done),
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--streams", type=int, default=50)
    many, rows = parser.parse_args().streams, []
    minute = list(map(json.dumps, samples.chunks(minutes_of_exercise(1), round(RATE_HZ * CHUNK_S))))
    for number, name in enumerate(("Embedded", "Postgres and Redis")):
        with ExitStack() as stack:
            parts = {"DATABASE_URL": servers.postgres, "REDIS_URL": servers.redis} if number else {}
            set_up = {variable: stack.enter_context(start()) for variable, start in parts.items()}
            folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
            running = stack.enter_context(servers.demo(folder, **set_up))
            with running.paused("training"):  # the demo's own history and training run
                rows += [[name, *row(running, streams, minute)] for streams in (1, many)]
    header = ["Set-up", "Streams", "Answer, ms (median, 99th)", "Latest chunk, s"]
    header += ["Unread, s (median, most)", "Heard after, s (median, 90th)", "Within one of final"]
    print_table("Streams of a minute, in chunks of 0.5 s", header, rows)
