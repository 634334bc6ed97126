"""Make the README's capture of a guided session: `.venv/bin/python -m docs.capture`.

A made-up patient follows the session in Chromium with simulated motion, on a portal of its own on
loopback. It needs what docs/screenshots.py needs, and writes docs/images/session.webp.
"""

import io
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from PIL import Image, ImageDraw, ImageFont, ImageOps

from docs.screenshots import IMAGES, OUTLINE
from tests import browsing, guided, phones, servers

CODES, REPETITIONS = ("heel-slide", "elbow-curl"), 4
SCREEN, BAND_PX, WIDTH_PX = {"width": 375, "height": 720}, 30, 300
# How far the clock moves for each frame of a stage, in seconds, and for how long that is shown.
PACE = {"ready": (3, 1100), "countdown": (1, 450), "set": (0.6, 250), "rest": (2, 600)}
FIRST_FRAME_MS = 2000
SHOWN = (
    "[document.querySelector('#session').dataset.stage, document.querySelector('.now').innerText]"
)
# Chromium without a screen refuses both, and the session would say so.
LIKE_A_PHONE = """
navigator.wakeLock.request = async () => ({ release() {} });
speechSynthesis.speak = (utterance) => utterance.onstart();
"""


def marked(phone: Any) -> Image.Image:
    screen = Image.open(io.BytesIO(phone.screenshot())).convert("RGB")
    frame = ImageOps.expand(screen, (0, BAND_PX, 0, 0), "#17202b")
    middle, font = (frame.width / 2, BAND_PX / 2), ImageFont.load_default(17)
    ImageDraw.Draw(frame).text(middle, "Simulated, and sped up", "white", font, "mm")
    return ImageOps.expand(ImageOps.contain(frame, (WIDTH_PX, frame.height)), 1, OUTLINE)


def frames_of(phone: Any) -> Iterator[tuple[Image.Image, int]]:
    """From the overview until the second exercise begins."""
    phone.get_by_role("link", name="Start today's session").click()
    phone.get_by_role("button", name="Start").wait_for()
    phone.emulate_media(reduced_motion="no-preference")
    phone.clock.pause_at(phone.evaluate("Date.now()") / 1000 + 10)
    yield marked(phone), FIRST_FRAME_MS
    phone.get_by_role("button", name="Start").click()
    last, has_rested = None, False
    while (now := phone.evaluate(SHOWN))[0] != "countdown" or not has_rested:
        step_s, shown_ms = PACE[now[0]]
        is_instruction = now[0] == "ready" and "phone" not in now[1]
        if (now != last or now[0] == "set") and not (
            is_instruction and last and last[0] == "ready"
        ):
            yield marked(phone), shown_ms
        last, has_rested = now, has_rested or now[0] == "rest"
        phone.clock.fast_forward(round(1000 * step_s))


def capture(browser: Any, portal: servers.Demo) -> None:
    others = [{"exercise": code} for code in CODES[1:]]
    _, code = phones.admit(portal, "Made-up Ada", CODES[0], "left", others, repetitions=REPETITIONS)
    with browsing.visit_by_phone(browser, portal, time.time()) as phone:
        phone.set_viewport_size(SCREEN)
        phone.add_init_script(LIKE_A_PHONE)
        guided.follow(phone, CODES, REPETITIONS)
        phones.sign_in(phone, code)
        (first, *frames), times_ms = zip(*frames_of(phone), strict=True)
    path = IMAGES / "session.webp"
    first.save(path, save_all=True, append_images=frames, duration=list(times_ms), quality=85)


if __name__ == "__main__":
    with (
        TemporaryDirectory() as folder,
        servers.new_clinic(Path(folder), "UTC") as clinic,
        browsing.chromium() as chromium,
    ):
        capture(chromium, clinic)
