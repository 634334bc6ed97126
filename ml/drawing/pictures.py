"""An exercise's pictures, each drawn once and then remembered."""

import hashlib
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path

import msgspec

from ml.drawing.animation import animation
from ml.drawing.stills import stills, thumbnail
from ml.drawing.svg import Drawing
from ml.movements.description import Description, Side


@dataclass(frozen=True)
class Pictures:
    """`digest` changes whenever the pictures may, so a browser can keep one under it for good."""

    digest: str
    side: Side | None
    exercise: Description = field(compare=False)

    @classmethod
    def of(cls, exercise: Description, side: Side | None = None) -> "Pictures":
        digest = hashlib.sha256(_drawing_code() + msgspec.json.encode(exercise))
        return cls(digest.hexdigest()[:20], side, exercise)

    def animation(self, hold_s: float = 0, tempo_s: float | None = None) -> Drawing:
        return _animation(self, hold_s, tempo_s)

    def stills(self) -> list[Drawing]:
        return _stills(self)

    def thumbnail(self) -> Drawing:
        return _thumbnail(self)


@cache
def _drawing_code() -> bytes:
    drawing = Path(__file__).parent
    sources = sorted([*drawing.rglob("*.py"), *drawing.with_name("movements").glob("*.*")])
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).digest()


@lru_cache(maxsize=128)
def _animation(of: Pictures, hold_s: float, tempo_s: float | None) -> Drawing:
    return animation(of.exercise, of.side, hold_s, tempo_s)


@lru_cache(maxsize=256)
def _stills(of: Pictures) -> list[Drawing]:
    return stills(of.exercise, of.side)


@lru_cache(maxsize=512)
def _thumbnail(of: Pictures) -> Drawing:
    return thumbnail(of.exercise, of.side)
