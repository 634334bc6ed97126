"""Send stored files without holding them in memory."""

import re
from collections.abc import AsyncIterator
from typing import Any

from asgiref.sync import sync_to_async
from django.core.files.storage import default_storage
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase

from portal.care.models import Exercise

MOST_IN_A_PART = 4 * 1024 * 1024


class Streamed(FileResponse):
    """Under ASGI Django would read a plain file response into memory before sending any."""

    block_size = 256 * 1024

    async def __aiter__(self) -> AsyncIterator[bytes]:
        blocks: Any = iter(self)
        while block := await sync_to_async(lambda: next(blocks, b""))():
            yield block


def media_response(request: HttpRequest, exercise: Exercise) -> HttpResponseBase:
    """In parts if asked, without which Safari plays no video."""
    if not exercise.media_path:
        raise Http404
    file, headers = default_storage.open(exercise.media_path), {"Accept-Ranges": "bytes"}
    asked = re.fullmatch(r"bytes=([0-9]{1,12})-([0-9]{0,12})", request.headers.get("Range", ""))
    if not asked:
        return Streamed(file, content_type=exercise.media_type, headers=headers)
    with file:
        first = int(asked[1])
        last = min(int(asked[2] or file.size), file.size - 1, first + MOST_IN_A_PART - 1)
        if first > last:
            return HttpResponse(status=416, headers={"Content-Range": f"bytes */{file.size}"})
        file.seek(first)
        headers["Content-Range"] = f"bytes {first}-{last}/{file.size}"
        return HttpResponse(file.read(last - first + 1), exercise.media_type, 206, headers=headers)
