"""The messages heard lately, among which a new copy finds its own (rules N5, E11, E12)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property

from bridged.model.message import Egc, Message, Reception
from bridged.reading.cancellation import Standing, read_standing
from bridged.watch.sameness import same_text, squeezed

MEMORY_SPAN = timedelta(hours=72)
MAX_REMEMBERED = 5000
_MOST_ERRORS_UNNUMBERED = 0.1
_MAX_COMPARED = 50  # Of the messages that share one preamble or one sequence number.


@dataclass(frozen=True)
class Entry:
    message: Message
    heard_at: datetime = field(compare=False)

    @cached_property
    def squeezed(self) -> str:
        return squeezed(self.message.text)

    @cached_property
    def standing(self) -> Standing:
        return read_standing(self.message.text)


class Memory:
    """Entries stand in the order that they were last heard."""

    def __init__(self) -> None:
        self._entries: dict[str, Entry] = {}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def keep(self, message: Message, heard_at: datetime) -> None:
        held = self._entries.get(message.id)
        if held and held.heard_at != heard_at:
            del self._entries[message.id]
        self._entries[message.id] = Entry(message, heard_at)
        if len(self._entries) > MAX_REMEMBERED:
            # The oldest goes first, but a flood must not push out a distress that is yet to be delivered.
            oldest = next(
                (entry for entry in self if not _pressing_and_held(entry.message)), next(iter(self))
            )
            del self._entries[oldest.message.id]

    def forget_old(self, now: datetime) -> None:
        while self._entries and now - (oldest := next(iter(self))).heard_at >= MEMORY_SPAN:
            del self._entries[oldest.message.id]

    def shift(self, by: timedelta) -> None:
        self._entries = {entry.message.id: Entry(entry.message, entry.heard_at + by) for entry in self}

    def find(self, copy: Reception) -> Message | None:
        text, compared = squeezed(copy.text), 0
        for entry in reversed(self._entries.values()):
            held = entry.message
            if _same_identity(held, copy):
                compared += 1
                # A printout may lose its end and not know it.
                either_cut = not (held.complete and copy.complete) or held.egc is not None
                same = same_text(
                    entry.squeezed, text, either_cut=either_cut, forgiving=True, shifted=not held.egc
                )
            elif _may_be_sent_anew(held, copy):
                same = same_text(entry.squeezed, text, either_cut=False, forgiving=False)
            else:
                continue
            if same or compared >= _MAX_COMPARED:
                return held if same else None
        return None


def _pressing_and_held(message: Message) -> bool:
    return message.priority.is_pressing and not message.verdict.accepted


def _same_identity(held: Message, copy: Reception) -> bool:
    """Station and frequency do not count: a relay keeps its preamble (N7)."""
    if held.navtex and copy.navtex:
        return copy.navtex.code is not None and held.navtex.code == copy.navtex.code
    if not (held.egc and copy.egc) or copy.egc.sequence is None or not _same_addressees(held.egc, copy.egc):
        return False
    les, sequence = copy.egc.les, copy.egc.sequence
    return any(
        heard.sequence == sequence and (heard.les == les or None in (heard.les, les))
        for heard in held.receptions
    )


def _may_be_sent_anew(held: Message, copy: Reception) -> bool:
    """With no identity in common, only the text can tell."""
    if max(held.error_rate, copy.error_rate) > _MOST_ERRORS_UNNUMBERED and held.text != copy.text:
        return False
    if held.egc and copy.egc:
        # Two calls from one sender may well begin alike, so a part of one proves nothing.
        comparable = (held.complete and copy.complete) or held.egc == copy.egc
        return comparable and _same_addressees(held.egc, copy.egc)
    if held.navtex and copy.navtex:
        return held.navtex.code is copy.navtex.code is None and held.navtex.hf_msi == copy.navtex.hf_msi
    return held.service == copy.service


def _same_addressees(held: Egc, copy: Egc) -> bool:
    return held.address == copy.address or "unknown" in (held.address.type, copy.address.type)
