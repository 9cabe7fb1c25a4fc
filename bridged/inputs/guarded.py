"""A reader that a fault of ours cannot stop."""

from collections.abc import Callable
from contextlib import suppress

import structlog

from bridged.formats.characters import message_text
from bridged.formats.reader import Reader
from bridged.model.event import Finding, Refusal
from bridged.model.message import MAX_TEXT_CHARS, Priority, Reception, Service
from bridged.radio.audio import AudioReader

_NOTE = "A fault in bridged kept this from being read. It is given as it came."

log = structlog.get_logger()


class Guarded:
    """After an exception or a panic, what the reader held is delivered, and a new one takes its place."""

    def __init__(self, name: str, make: Callable[[], Reader]) -> None:
        self.reader = make()
        self._name = name
        self._make = make
        self._has_failed = False

    def feed(self, data: bytes, now_s: float) -> list[Finding]:
        return self._try(lambda: self.reader.feed(data, now_s), data, now_s)

    def tick(self, now_s: float) -> list[Finding]:
        return self._try(lambda: self.reader.tick(now_s), b"", now_s)

    def finish(self, now_s: float) -> list[Finding]:
        return self._try(lambda: self.reader.finish(now_s), b"", now_s)

    def _try(self, work: Callable[[], list[Finding]], data: bytes, now_s: float) -> list[Finding]:
        try:
            return work()
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException:  # A Rust panic is no `Exception`.
            if not self._has_failed:
                log.exception("reader failed", link=self._name)
            self._has_failed = True
        broken, self.reader = self.reader, self._make()
        found: list[Finding] = [Refusal("reader_failed")]
        with suppress(Exception):
            found += broken.salvage() if isinstance(broken, AudioReader) else broken.finish(now_s)
        if not isinstance(broken, AudioReader) and (text := message_text(data.decode("latin-1"))):
            raw = {"text": text[:MAX_TEXT_CHARS], "complete": False, "error_rate": 0, "notes": (_NOTE,)}
            found.append(
                Reception.model_validate(
                    raw | {"source": self._name, "service": Service.TEXT, "priority": Priority.SAFETY}
                )
            )
        return found
