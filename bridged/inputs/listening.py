"""Feeds a connection to its reader, and counts what comes of it."""

import asyncio
import time
from collections import Counter
from collections.abc import Awaitable, Callable, Sequence
from datetime import UTC, datetime

import structlog

from bridged.formats.reader import Reader
from bridged.links.connection import Connection
from bridged.model.change import Change
from bridged.model.event import Event, Finding, GnssTime, Refusal
from bridged.model.fix import FixReport
from bridged.model.message import Reception
from bridged.radio.audio import AudioReader

Take = Callable[[Sequence[Event]], Awaitable[list[Change]]]

_TICK_S = 0.5
_LOG_EVERY_S = 60
_SAMPLE_CHARS = 100
_EVERYDAY = frozenset({"own_echo", "for_another", "private_traffic"})

log = structlog.get_logger()


class Listener:
    """One for each link, however many connections it has."""

    def __init__(self, name: str, take: Take) -> None:
        self.counters: Counter[str] = Counter()
        self.refused: Counter[str] = Counter()
        self.last_data_at: datetime | None = None
        self.last_message_at: datetime | None = None
        self.gnss_ahead_s: int | None = None
        self._name = name
        self._take = take
        self._logged_s: dict[str, float] = {}

    async def listen(
        self, connection: Connection, reader: Reader, tap: Callable[[bytes], None] | None = None
    ) -> None:
        """However the connection ends, what the reader still holds is delivered."""
        reading = asyncio.create_task(connection.read())
        feeding: asyncio.Task[None] | None = None
        try:
            while True:
                if not (await asyncio.wait([reading], timeout=_TICK_S))[0]:
                    await self._pass_on(reader.tick(time.monotonic()))
                    continue
                if not (data := reading.result()):
                    return
                if tap:
                    tap(data)
                # Shielded, so that a stop does not lose a block that is half way through.
                feeding = asyncio.create_task(self._feed(connection, reader, data))
                await asyncio.shield(feeding)
                reading = asyncio.create_task(connection.read())
        finally:
            reading.cancel()
            await asyncio.gather(reading, *([feeding] if feeding else []), return_exceptions=True)
            await self._pass_on(reader.finish(time.monotonic()))

    async def _feed(self, connection: Connection, reader: Reader, data: bytes) -> None:
        self.counters["bytes"] += len(data)
        self.last_data_at = datetime.now(UTC)
        if connection.dropped:
            self.refused["overrun"] += connection.dropped
            connection.dropped = 0
        now_s = time.monotonic()
        if isinstance(reader, AudioReader):
            await self._pass_on(await asyncio.to_thread(reader.feed, data, now_s))
        else:
            await self._pass_on(reader.feed(data, now_s) + reader.tick(now_s))

    async def _pass_on(self, findings: list[Finding]) -> None:
        events: list[Event] = []
        for finding in findings:
            if isinstance(finding, Refusal):
                self._refuse(finding)
            elif isinstance(finding, GnssTime):
                self.gnss_ahead_s = round(finding.time.timestamp() - time.time())
            else:
                events.append(finding)
                if isinstance(finding, Reception):
                    self.last_message_at = datetime.now(UTC)
                    self.counters["egc_messages"] += finding.egc is not None
                    self.counters["navtex_messages"] += finding.navtex is not None
                self.counters[_COUNTED.get(type(finding), "commands")] += 1
        if events:
            await self._take(events)

    def _refuse(self, refusal: Refusal) -> None:
        reason, now_s = refusal.reason, time.monotonic()
        self.refused[reason] += 1
        if reason not in _EVERYDAY and now_s - self._logged_s.get(reason, -_LOG_EVERY_S) >= _LOG_EVERY_S:
            self._logged_s[reason] = now_s
            sample = ascii(refusal.sample[:_SAMPLE_CHARS])[1:-1]
            log.warning(
                "bad input", link=self._name, reason=reason, so_far=self.refused[reason], sample=sample
            )


_COUNTED: dict[type, str] = {Reception: "messages", FixReport: "fixes"}
