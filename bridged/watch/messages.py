"""What becomes of each reception: a new message, a repeat or a better copy; delivered or held back."""

import hashlib
from datetime import datetime, timedelta

from bridged.geo import stations
from bridged.model.change import Announced, CasualtyNamed, Change, Filed, Heard, Improved, Snapshot
from bridged.model.event import CasualtyReport
from bridged.model.filters import MaskUse, Selection
from bridged.model.fix import Fix
from bridged.model.message import Hearing, Message, Priority, Reception
from bridged.model.verdict import Reason, Verdict
from bridged.reading.casualty import read_casualty
from bridged.reading.priority import with_true_priority
from bridged.watch.area_filter import AreaFilter
from bridged.watch.copies import goes_on, may_add_to, merged, quality, well_received
from bridged.watch.memory import Entry, Memory
from bridged.watch.navtex_filter import NavtexFilter, always_presented, rejection

_HELD_FOR_PLACE = (Reason.OUTSIDE_AREA, Reason.COASTAL_AREA_REJECTED, Reason.STATION_OUT_OF_RANGE)


class Messages:
    def __init__(self, areas: AreaFilter, navtex: NavtexFilter, snapshot: Snapshot, now: datetime) -> None:
        self._areas = areas
        self._navtex = navtex
        self._last_number = snapshot.last_number
        self._memory = Memory()
        for filed in snapshot.messages:
            self._memory.keep(filed.message, min(filed.heard_at, now))

    def hear(self, reception: Reception, fix: Fix | None, now: datetime) -> list[Change]:
        self._memory.forget_old(now)
        copy = _annotated(reception, fix, now)
        hearing = Hearing(
            source=copy.source,
            received_at=now,
            complete=copy.complete,
            error_rate=copy.error_rate,
            les=copy.egc and copy.egc.les,
            sequence=copy.egc and copy.egc.sequence,
        )
        if not always_presented(copy.navtex) and (held := self._memory.find(copy)):
            return self._hear_again(held, copy, hearing, fix, now)
        self._last_number += 1
        seed = f"{self._last_number} {now.timestamp()} {copy.text}"
        message = Message(
            id=hashlib.sha256(seed.encode()).hexdigest()[:16],
            number=self._last_number,
            received_at=now,
            verdict=self._judge(copy, fix, now),
            times_heard=1,
            receptions=(hearing,),
            **dict(copy),
        )
        announced = [self._announced(message)] if message.verdict.accepted else []
        return [Heard(message), self._file(message, now), *announced]

    def _hear_again(
        self, held: Message, copy: Reception, hearing: Hearing, fix: Fix | None, now: datetime
    ) -> list[Change]:
        better, worse = quality(copy) > quality(held), quality(copy) < quality(held)
        message = merged(held, copy, hearing)
        news: list[Change] = []
        if not held.verdict.accepted:
            verdict = self._judge(copy if copy.navtex and not worse else message, fix, now)
            message = message.model_copy(update={"verdict": verdict})
            news = [self._announced(message)] if verdict.accepted else []
        elif message.priority != held.priority or (
            better and (goes_on(held, copy) or not well_received(held))
        ):
            verdict, news = Verdict.of(Reason.BETTER_COPY), [self._presented_again(held, message)]
        elif may_add_to(held, copy):
            shown = message.model_copy(update=copy.model_dump(include={"text", "complete", "error_rate"}))
            verdict, news = Verdict.of(Reason.ANOTHER_COPY), [self._presented_again(held, shown)]
        else:
            verdict = Verdict.of(Reason.WORSE_COPY if worse and not well_received(held) else Reason.REPEAT)
            news = [Improved(message)] if better else _casualty_news(held, message)
        heard = message.model_copy(update={**dict(copy), "received_at": now, "verdict": verdict})
        return [Heard(heard), self._file(message, now), *news]

    def name_casualty(self, report: CasualtyReport, now: datetime) -> list[Change]:
        held = self._memory.find(report.relay)
        if held is None or held.egc is None:
            return []
        message = held.model_copy(update={"egc": held.egc.with_casualties((report.casualty,))})
        return [self._file(message, now), *_casualty_news(held, message)]

    def reconsider(self, fix: Fix | None, now: datetime) -> list[Change]:
        """Deliver what was held back for a place that the ship or her route has now reached."""
        self._memory.forget_old(now)
        due: list[tuple[Entry, Verdict]] = []
        for entry in self._memory:
            if entry.message.verdict.reason in _HELD_FOR_PLACE:
                verdict = self._judge(entry.message, fix, now)
                if verdict.accepted and not self._is_cancelled(entry, now):
                    due.append((entry, verdict))
        changes: list[Change] = []
        for entry, verdict in sorted(due, key=lambda pair: pair[0].message.priority.rank):
            if verdict.reason == Reason.INSIDE_AREA:
                verdict = Verdict.of(Reason.ENTERED_AREA)
            message = entry.message.model_copy(update={"verdict": verdict})
            changes += [self._file(message, entry.heard_at), self._announced(message)]
        return changes

    def stored(self, selection: Selection, now: datetime) -> list[Message]:
        """The NAVTEX messages in memory that an ECDIS may ask for, oldest first."""
        self._memory.forget_old(now)
        return [
            message
            for message in (entry.message for entry in self._memory)
            if message.verdict.accepted
            and (navtex := message.navtex)
            and navtex.code
            and navtex.frequency_khz in (None, selection.frequency_khz)
            and not rejection(selection, navtex.code)
        ]

    def shift(self, by: timedelta) -> None:
        self._memory.shift(by)

    def _judge(self, copy: Reception, fix: Fix | None, now: datetime) -> Verdict:
        if copy.egc:
            return Verdict.of(self._areas.judge(copy.egc.address, copy.priority, fix, now))
        if copy.navtex:
            fresh = fix if fix and not fix.is_stale(now) else None
            return Verdict.of(self._navtex.judge(copy.navtex, copy.error_rate, fresh))
        return Verdict.of(Reason.UNFRAMED_TEXT)

    def _is_cancelled(self, entry: Entry, now: datetime) -> bool:
        if (egc := entry.message.egc) and egc.casualties:
            return all(casualty.cancelled for casualty in egc.casualties)
        standing = entry.standing
        if standing.expires and standing.expires <= now:
            return True
        return standing.number is not None and any(
            standing.number in other.standing.cancels for other in self._memory if other is not entry
        )

    def _file(self, message: Message, heard_at: datetime) -> Filed:
        self._memory.keep(message, heard_at)
        return Filed(message, heard_at)

    def _masks_pass(self, message: Message) -> tuple[bool, bool]:
        passes = self._navtex.passes
        return passes(MaskUse.DISPLAY, message.navtex), passes(MaskUse.PRINTER, message.navtex)

    def _announced(self, message: Message) -> Announced:
        return Announced(message, *self._masks_pass(message))

    def _presented_again(self, held: Message, message: Message) -> Improved:
        return Improved(message, *self._masks_pass(message), more_pressing=message.priority != held.priority)


def _annotated(reception: Reception, fix: Fix | None, now: datetime) -> Reception:
    """With its true priority, and the station or the casualty that it does not state in a field."""
    copy = with_true_priority(reception)
    if (navtex := copy.navtex) and navtex.code and fix and not fix.is_stale(now):
        for station in stations.candidates(navtex.code[0], navtex.frequency_khz, fix.lat, fix.lon)[:1]:
            return copy.model_copy(update={"navtex": navtex.model_copy(update={"station": station.name})})
    is_relay = copy.egc and copy.priority == Priority.DISTRESS and not copy.egc.casualties
    if copy.egc and is_relay and (casualty := read_casualty(copy.text)):
        return copy.model_copy(update={"egc": copy.egc.with_casualties((casualty,))})
    return copy


def _casualty_news(held: Message, message: Message) -> list[Change]:
    changed = held.egc and message.egc and held.egc.casualties != message.egc.casualties
    return [CasualtyNamed(message)] if changed and message.verdict.accepted else []
