"""The database as the daemon uses it: on a thread of its own, and never a reason to stop the watch."""

import asyncio
import sqlite3
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import structlog

from bridged.model.change import Filed
from bridged.model.message import Message
from bridged.model.search import Search
from bridged.store.database import Database, Entry

MAX_UNWRITTEN = 20_000
_RETRY_AFTER_S = 2

Result = TypeVar("Result")
log = structlog.get_logger()


class Store:
    """What the disk refuses waits in memory and is written, in order, once it can be."""

    def __init__(self, database: Database) -> None:
        self.error: str | None = None
        self._database = database
        self._thread = ThreadPoolExecutor(1, "store")
        self._unwritten: deque[Entry] = deque()
        self._retry_at_s = 0.0

    async def commit(self, entries: Iterable[object]) -> None:
        """Returns once they are on disk, or the disk has refused them. What is no `Entry` is passed over."""
        storable = [entry for entry in entries if isinstance(entry, Entry)]
        if storable or self.error:
            await asyncio.shield(self.read(lambda _: self._write(storable)))

    async def messages(self, search: Search) -> list[Message]:
        """The newest first."""

        def query(database: Database) -> list[Message]:
            found = {message.number: message for message in database.messages(search)}
            for message in self._unwritten_messages():
                if search.finds(message):
                    found[message.number] = message
            return [found[number] for number in sorted(found, reverse=True)[: search.limit]]

        return await self.read(query)

    async def find(self, reference: str) -> Message | None:
        def query(database: Database) -> Message | None:
            named = [held for held in self._unwritten_messages() if reference in (held.id, str(held.number))]
            return named[-1] if named else database.find(reference)

        return await self.read(query)

    def _unwritten_messages(self) -> list[Message]:
        """A full disk must not keep an officer from reading a distress."""
        return [entry.message for entry in self._unwritten if isinstance(entry, Filed)]

    async def read(self, query: Callable[[Database], Result]) -> Result:
        return await asyncio.get_running_loop().run_in_executor(self._thread, query, self._database)

    async def close(self) -> None:
        self._retry_at_s = 0
        await self.commit([])
        await self.read(lambda database: database.close())
        self._thread.shutdown()

    def _write(self, entries: list[Entry]) -> None:
        self._unwritten += entries
        if time.monotonic() >= self._retry_at_s:
            try:
                self._database.write(self._unwritten)
            except sqlite3.Error as error:
                if self.error is None:
                    log.error("store cannot be written", error=str(error))
                self.error, self._retry_at_s = str(error), time.monotonic() + _RETRY_AFTER_S
            else:
                if self.error:
                    log.info("store written again", entries=len(self._unwritten))
                self.error = None
                self._unwritten.clear()
        while len(self._unwritten) > MAX_UNWRITTEN:
            self._unwritten.popleft()
