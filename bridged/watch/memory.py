"""The messages heard lately, among which a new copy finds its own (rules N5, E11, E12)."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from itertools import islice

from bridged.model.message import BAD_CHARACTER, Egc, Message, Reception
from bridged.watch.sameness import same_text, squeezed

MEMORY_SPAN = timedelta(hours=72)
MAX_REMEMBERED = 5000
_MOST_ERRORS_UNNUMBERED = 0.1
_MAX_COMPARED = 100  # Under one key, so that a flood of look-alikes costs no more than this.


@dataclass
class Entry:
    message: Message
    heard_at: datetime

    @cached_property
    def squeezed(self) -> str:
        return squeezed(self.message.text)

    @cached_property
    def keys(self) -> list[Hashable]:
        keys = _keys(self.message, self.squeezed, {heard.sequence for heard in self.message.receptions})
        by_length = [(damaged, len(self.squeezed)) for damaged in {False, BAD_CHARACTER in self.squeezed}]
        return [*keys, *by_length] if self.message.egc else keys


def _keys(copy: Reception, text: str, sequences: Iterable[int | None]) -> list[Hashable]:
    """Two copies of one message share at least one of these."""
    if copy.egc is None:
        return [(copy.service, copy.navtex and copy.navtex.code)]
    numbered = [("sequence", sequence) for sequence in sequences if sequence is not None]
    return [*numbered, text]


class Memory:
    """Entries stand in the order that they were last heard."""

    def __init__(self) -> None:
        self._entries: dict[str, Entry] = {}
        self._index: dict[Hashable, dict[str, Entry]] = {}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    def keep(self, message: Message, heard_at: datetime) -> None:
        if held := self._entries.get(message.id):
            self._unindex(held)
            if held.heard_at != heard_at:
                del self._entries[message.id]
        entry = self._entries[message.id] = Entry(message, heard_at)
        for key in entry.keys:
            self._index.setdefault(key, {})[message.id] = entry
        if len(self._entries) > MAX_REMEMBERED:
            # The oldest goes first, but a flood must not push out a distress that is yet to be delivered.
            spared = (entry for entry in self if not _pressing_and_held(entry.message))
            self._forget(next(spared, next(iter(self))))

    def forget_old(self, now: datetime) -> None:
        while self._entries and now - (oldest := next(iter(self))).heard_at >= MEMORY_SPAN:
            self._forget(oldest)

    def shift(self, by: timedelta) -> None:
        for entry in self:
            entry.heard_at += by

    def find(self, copy: Reception) -> Message | None:
        text = squeezed(copy.text)
        keys = _keys(copy, text, [copy.egc.sequence] if copy.egc else [])
        # Under another number, a whole text can only be a copy of a damaged one of its length.
        for key in [*keys, (BAD_CHARACTER not in text, len(text))] if copy.egc else keys:
            for entry in islice(reversed(self._index.get(key, {}).values()), _MAX_COMPARED):
                if _is_copy_of(entry, copy, text):
                    return entry.message
        return None

    def _forget(self, entry: Entry) -> None:
        self._unindex(entry)
        del self._entries[entry.message.id]

    def _unindex(self, entry: Entry) -> None:
        for key in entry.keys:
            del self._index[key][entry.message.id]
            if not self._index[key]:
                del self._index[key]


def _pressing_and_held(message: Message) -> bool:
    return message.priority.is_pressing and not message.verdict.accepted


def _is_copy_of(entry: Entry, copy: Reception, text: str) -> bool:
    held = entry.message
    if _same_identity(held, copy):
        # A printout may lose its end and not know it.
        either_cut = not (held.complete and copy.complete) or held.egc is not None
        return same_text(entry.squeezed, text, either_cut=either_cut, forgiving=True, shifted=not held.egc)
    return _may_be_sent_anew(held, copy) and same_text(
        entry.squeezed, text, either_cut=False, forgiving=False
    )


def _same_identity(held: Message, copy: Reception) -> bool:
    """Station and frequency do not count: a relay keeps its preamble (N7)."""
    if held.navtex and copy.navtex:
        return copy.navtex.code is not None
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
        # What was not for us before may be now, if its new address is not known.
        may_be_for_us = copy.egc.address.type == "unknown" and not held.verdict.accepted
        return comparable and _same_addressees(held.egc, copy.egc) and not may_be_for_us
    return not (held.navtex and copy.navtex) or held.navtex.hf_msi == copy.navtex.hf_msi


def _same_addressees(held: Egc, copy: Egc) -> bool:
    return held.address == copy.address or "unknown" in (held.address.type, copy.address.type)
