"""Gathers the sentences of one message. A group that cannot be finished is delivered as it stands."""

from abc import ABC, abstractmethod
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import ClassVar, Generic, TypeVar

from bridged.formats.nmea.sentence import MAX_PARTS, BadSentenceError, Sentence, number
from bridged.formats.reader import Source
from bridged.model.event import Finding, Refusal
from bridged.model.message import MAX_TEXT_CHARS

MAX_OPEN_GROUPS = 32
GROUP_TIMEOUT_S = 10.0
_MAX_GROUP_BYTES = 3 * MAX_TEXT_CHARS  # Every character escaped.

Header = TypeVar("Header")


@dataclass
class Group(Generic[Header]):
    key: Hashable
    heard_s: float = 0.0
    echo: bool = True
    """Every sentence of it is one that we have just sent."""
    header: Header | None = None
    total: int | None = None
    parts: dict[int, str] = field(default_factory=dict)

    @property
    def whole(self) -> bool:
        return len(self.parts) == self.total

    def takes(self, total: int, part: int, text: str) -> bool:
        """False if the part must belong to another message that has the same key."""
        return self.total in (None, total) and self.parts.get(part, text) == text

    def add(self, total: int, part: int, text: str) -> None:
        self.total, self.parts[part] = total, text

    def texts(self, gap: str) -> list[str]:
        """The parts in order, with `gap` for each that is missing before the last one heard."""
        return [self.parts.get(part, gap) for part in range(1, max(self.parts, default=0) + 1)]


class Gatherer(ABC, Generic[Header]):
    """A family whose messages take several sentences, perhaps interleaved with those of others."""

    formatters: ClassVar[frozenset[str]]

    def __init__(self, source: Source) -> None:
        self._source = source
        self._timeout_s = source.message_timeout_s or GROUP_TIMEOUT_S
        self._open: dict[Hashable, Group[Header]] = {}

    @abstractmethod
    def read(self, sentence: Sentence, now_s: float) -> list[Finding]: ...

    @abstractmethod
    def _findings(self, group: Group[Header]) -> list[Finding]: ...

    def next_due_s(self) -> float | None:
        return min((group.heard_s + self._timeout_s for group in self._open.values()), default=None)

    def tick(self, now_s: float) -> list[Finding]:
        found = []
        for group in list(self._open.values()):
            if now_s >= group.heard_s + self._timeout_s or len(self._open) > MAX_OPEN_GROUPS:
                found += self._close(group)
        return found

    def _group(self, key: Hashable, sentence: Sentence, now_s: float) -> Group[Header]:
        group = self._open[key] = self._open.pop(key, Group(key))
        group.heard_s = now_s
        group.echo &= sentence.echo
        return group

    def _settle(self, group: Group[Header], now_s: float) -> list[Finding]:
        overfull = sum(map(len, group.parts.values())) > _MAX_GROUP_BYTES
        return (self._close(group) if overfull or self._ready(group) else []) + self.tick(now_s)

    def _ready(self, group: Group[Header]) -> bool:
        return group.whole

    def _close(self, group: Group[Header]) -> list[Finding]:
        del self._open[group.key]
        return [Refusal("own_echo")] if group.echo else self._findings(group)


def part_numbers(total_field: str, part_field: str) -> tuple[int, int]:
    total = number(total_field)
    part = 1 if total == 1 and not part_field else number(part_field)
    if total is None or part is None or not 1 <= part <= total <= MAX_PARTS:
        raise BadSentenceError("bad_part_number")
    return total, part
