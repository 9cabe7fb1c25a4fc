"""One ledger of warnings, whichever way each was heard."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from heapq import heappop, heappush

from bridged.model.change import Change, NoticeChanged, Remembered, Snapshot
from bridged.model.command import Strike
from bridged.model.ledger import Missing, Notice
from bridged.model.message import Message
from bridged.watch.warnings.index import Index
from bridged.watch.warnings.missing import missing, never_received
from bridged.watch.warnings.notices import digest, is_copy, notices_in, quality
from bridged.watch.warnings.standing import Bulletin, end_of, standing

MAX_NOTICES = 20_000
_KEPT_AFTER_END = timedelta(days=180)  # So that a late copy does not bring a cancelled warning back.
_WEATHER_KEPT_AFTER_END = timedelta(days=3)
_PRUNE_EVERY = timedelta(hours=6)
_MESSAGES_KEPT = 20
_MAX_COMPARED = 50
_OF_ONE_COPY = ("text", "reading", "error_rate", "complete", "message_id")
_IN_FORCE = {"state": "in_force", "ended_at": None, "ended_by": None}
_PREFIX = "warning/"


class Ledger:
    def __init__(self, snapshot: Snapshot, now: datetime) -> None:
        self._changed: set[str] = set()
        self._index = Index()
        self._expiries: list[tuple[datetime, str]] = []
        self._prune_at = now
        for json in snapshot.under(_PREFIX).values():
            self._index.put(Notice.model_validate_json(json))
        self.set_clock(now)

    def __iter__(self) -> Iterator[Notice]:
        return iter(list(self._index.by_id.values()))

    @property
    def is_full(self) -> bool:
        return len(self._index.by_id) >= MAX_NOTICES

    def get(self, notice_id: str) -> Notice | None:
        return self._index.by_id.get(notice_id)

    def holds(self, text: str) -> bool:
        return any(not notice.held_back for notice in self._index.under("text", digest(text)))

    def is_over(self, message_id: str) -> bool:
        notices = self._index.under("message", message_id)
        return bool(notices) and all(notice.state not in ("in_force", "spent") for notice in notices)

    def missing(self, now: datetime) -> list[Missing]:
        return missing(self._index, now)

    def missing_by(self, message_id: str) -> list[Missing]:
        """What the bulletins in one message list."""
        notices = self._index.under("message", message_id)
        bulletins = (Bulletin(notice, listing) for notice in notices for listing in notice.reading.in_force)
        return [lacking for bulletin in bulletins for lacking in never_received(self._index, bulletin)]

    def take(self, message: Message, now: datetime) -> list[Change]:
        outdated = {notice.id: notice for notice in self._index.under("message", message.id)}
        changes = self._prune(now, MAX_NOTICES // 20) if self.is_full else []
        for heard in notices_in(message):
            held = self._copy_of(heard)
            notice = _merged(held, heard) if held else self._with_own_id(heard)
            outdated.pop(notice.id, None)
            if notice != held and (held or not self.is_full):
                changes += self._put(self._settled(notice, now))
                changes += self._settle(self._index.borne_on_by(notice, held), now)
                if (ends := end_of(notice.reading)) and not (held and end_of(held.reading) == ends):
                    heappush(self._expiries, (max(now, ends), notice.id))
        # A better copy may read otherwise than the one before it did.
        for notice in outdated.values():
            if notice.message_ids == (message.id,):
                changes += self._forget(notice) + self._settle(self._index.borne_on_by(notice), now)
        return changes

    def take_changed(self) -> set[str]:
        """The ids of those that have changed since it was last asked."""
        changed, self._changed = self._changed, set()
        return changed

    def set_alerted(self, notice: Notice, alerted: bool) -> list[Change]:
        self._index.put(notice := notice.model_copy(update={"alerted": alerted}))
        return [Remembered(_PREFIX + notice.id, notice)]

    def strike(self, strike: Strike, now: datetime) -> list[Change]:
        notice = self.get(strike.notice_id)
        if notice is None or notice.state != ("in_force" if strike.struck else "struck"):
            return []
        if strike.struck:
            return self._put(
                notice.model_copy(update={"state": "struck", "ended_by": strike.by, "ended_at": now})
            )
        return self._put(self._settled(notice.model_copy(update=_IN_FORCE), now))

    def deadlines(self) -> list[datetime]:
        return [at for at, _ in self._expiries[:1]]

    def tick(self, now: datetime) -> list[Change]:
        due = set()
        while self._expiries and self._expiries[0][0] <= now:
            due.add(heappop(self._expiries)[1])
        return self._settle(due, now) + (self._prune(now) if now >= self._prune_at else [])

    def set_clock(self, now: datetime) -> None:
        """A clock that was wrong may have ended what is still in force. The next tick puts that right."""
        self._prune_at = now + _PRUNE_EVERY
        self._expiries = []
        for notice in self:
            if (expires := end_of(notice.reading)) and (expires > now or notice.state == "in_force"):
                heappush(self._expiries, (expires, notice.id))
                heappush(self._expiries, (now if notice.state == "expired" else expires, notice.id))

    def _copy_of(self, heard: Notice) -> Notice | None:
        same_words = self._index.under("text", digest(heard.text))
        namesakes = self._index.under("number", heard.reading.series, heard.reading.number)[-_MAX_COMPARED:]
        alike = (known for known in namesakes if is_copy(known, heard))
        return same_words[0] if same_words else next(alike, None)

    def _with_own_id(self, heard: Notice) -> Notice:
        taken = heard.id in self._index.by_id
        return heard.model_copy(update={"id": f"{heard.id}-{digest(heard.text)[:6]}"}) if taken else heard

    def _settle(self, ids: Iterable[str], now: datetime) -> list[Change]:
        held = filter(None, map(self.get, sorted(ids)))
        settled = [new for old in held if (new := self._settled(old, now)) is not old]
        return [change for notice in settled for change in self._put(notice)]

    def _settled(self, notice: Notice, now: datetime) -> Notice:
        reading, index = notice.reading, self._index
        numbered = reading.number is not None
        found = standing(
            notice,
            index.under("cancels", reading.series, reading.number)
            + index.under("cancels code", notice.scope, notice.code),
            index.bulletins(reading.series) if numbered else [],
            index.under("product", reading.weather.product if reading.weather else None),
            now,
        )
        if notice.state == "struck" or (found.state, found.flags) == (notice.state, notice.flags):
            return notice
        ended_at = None if found.state == "in_force" else now
        return notice.model_copy(update={**vars(found), "ended_at": ended_at})

    def _prune(self, now: datetime, at_least: int = 0) -> list[Change]:
        """Never what is shown, nor what keeps another from being in force."""
        self._prune_at = now + _PRUNE_EVERY
        needed = {notice.ended_by for notice in self}
        spare = sorted((n for n in self if not n.is_shown and n.id not in needed), key=_kept_until)
        gone = [notice for at, notice in enumerate(spare) if at < at_least or _kept_until(notice) <= now]
        return [change for notice in gone for change in self._forget(notice)]

    def _put(self, notice: Notice) -> list[Change]:
        self._index.put(notice)
        self._changed.add(notice.id)
        return [Remembered(_PREFIX + notice.id, notice), NoticeChanged(notice)]

    def _forget(self, notice: Notice) -> list[Change]:
        self._index.remove(notice.id)
        self._changed.add(notice.id)
        return [Remembered(_PREFIX + notice.id, None), NoticeChanged(notice, forgotten=True)]


def _merged(held: Notice, heard: Notice) -> Notice:
    update: dict[str, object] = {
        "held_back": held.held_back and heard.held_back,
        "message_ids": tuple(dict.fromkeys([*held.message_ids, heard.message_id]))[-_MESSAGES_KEPT:],
    }
    if quality(heard) > quality(held) or heard.message_id == held.message_id:
        update |= {name: getattr(heard, name) for name in _OF_ONE_COPY}
    undated = heard.reading.number is None and heard.reading.issued_at is None
    if undated and heard.message_id not in held.message_ids:  # The same words may be a new gale.
        update |= {"received_at": heard.received_at, **_IN_FORCE}
        update |= {"code": heard.code} if heard.scope == held.scope else {}
    return held.model_copy(update=update)


def _kept_until(notice: Notice) -> datetime:
    span = _WEATHER_KEPT_AFTER_END if notice.reading.weather else _KEPT_AFTER_END
    return (notice.ended_at or notice.received_at) + span
