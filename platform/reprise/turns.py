"""Work on only so many requests at once. Each takes a thread, and the rest wait cheaply."""

import asyncio

from reprise.body_limits import App, Message, Receive, Scope, Send

AT_ONCE = 12  # fewer than the database's pool has


def in_turn(app: App) -> App:
    """A turn lasts from the body's end to the answer's start, so a slow client holds none."""
    turns = asyncio.Semaphore(AT_ONCE)

    async def guard(scope: Scope, receive: Receive, send: Send) -> None:
        has_turn = False

        def give_up() -> None:
            nonlocal has_turn
            if has_turn:
                has_turn = False
                turns.release()

        async def receiving() -> Message:
            nonlocal has_turn
            message = await receive()
            is_whole = message["type"] == "http.request" and not message.get("more_body")
            if is_whole and not scope["path"].startswith("/health"):
                has_turn = await turns.acquire()
            return message

        async def sending(message: Message) -> None:
            give_up()
            await send(message)

        try:
            await app(scope, receiving, sending)
        finally:
            give_up()

    return guard
