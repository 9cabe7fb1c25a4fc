"""When each NAVTEX station is due, and which slots passed with nothing heard.

A station's letter gives its ten minutes in every four hours: A from 00:00 UTC, B from 00:10, and so on.
"""

from collections.abc import Collection, Iterable
from datetime import datetime, timedelta

from bridged.geo.geodesy import distance_nm
from bridged.geo.stations import Station
from bridged.model.fix import Fix
from bridged.model.message import Message
from bridged.model.status import StationSlots

_SLOT, _CYCLE = timedelta(minutes=10), timedelta(hours=4)
_OVERRUN = timedelta(minutes=5)
_SLOTS_A_DAY = 6


def slots(
    stations: Iterable[Station],
    fix: Fix,
    tuned_khz: Collection[float],
    messages: Iterable[Message],
    since: datetime,
    now: datetime,
) -> list[StationSlots]:
    """The nearest first. `since` is when listening began."""
    heard: dict[tuple[str, float | None], list[datetime]] = {}
    for message in messages:
        if (navtex := message.navtex) and navtex.code:
            times = heard.setdefault((navtex.code[0], navtex.frequency_khz), [])
            times += [hearing.received_at for hearing in message.receptions]
    found = []
    for station in stations:
        times = heard.get((station.letter, station.frequency_khz), []) + heard.get((station.letter, None), [])
        first = now.replace(hour=0, minute=0, second=0, microsecond=0) + _SLOT * (
            ord(station.letter) - ord("A")
        )
        latest = now - (now - first) % _CYCLE
        tuned = station.frequency_khz in tuned_khz
        passed = (latest - _CYCLE * back for back in range(_SLOTS_A_DAY * tuned))
        found.append(
            StationSlots(
                letter=station.letter,
                name=station.name,
                frequency_khz=station.frequency_khz,
                range_nm=round(distance_nm(fix.lat, fix.lon, station.lat, station.lon)),
                tuned=tuned,
                on_air=now < latest + _SLOT,
                next_slot_at=latest + _CYCLE,
                last_heard_at=max(times, default=None),
                unheard_slots=[
                    start for start in passed if start >= since and _was_unheard(start, times, now)
                ],
            )
        )
    return sorted(found, key=lambda one: one.range_nm)


def _was_unheard(start: datetime, times: list[datetime], now: datetime) -> bool:
    end = start + _SLOT + _OVERRUN
    return end <= now and not any(start - _OVERRUN <= time <= end for time in times)
