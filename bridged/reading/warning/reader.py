"""Reads a warning, part by part. What one part has read is struck out before the looser ones look."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import TypeVar

from bridged.model.warning import Reading, Weather
from bridged.reading.warning.cancellations import Cancellations, read_cancellations
from bridged.reading.warning.hazards import read_hazard
from bridged.reading.warning.heading import read_charts, read_places_named
from bridged.reading.warning.identity import own_name
from bridged.reading.warning.in_force import read_in_force
from bridged.reading.warning.issuers import WATERS
from bridged.reading.warning.origin import read_origin
from bridged.reading.warning.periods import read_periods
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.places import Place, find_places
from bridged.reading.warning.series import Family, Name, find_names
from bridged.reading.warning.shapes import MOST_SHAPES, read_shapes
from bridged.reading.warning.splitting import warning_spans
from bridged.reading.warning.systems import find_systems, reach_nm
from bridged.reading.warning.text import blanked, fold, quoted, unframed
from bridged.reading.warning.weather import find_title, read_weather

Item = TypeVar("Item")

_WORD = re.compile(r"[^\W\d]{3,}")
_PUT_RIGHT = pattern(
    r"RESTORED|(?:OPERATIONS?|WORKS?|EXERCISES?) (?:IS |ARE )?COMPLETED?|BACK (?:ON|IN)|NORMAL"
)
_STILL_A_WARNING = pattern(r"\b(?:BUT|STILL|HOWEVER|CAUTION|REMAINS?|NOT|UNTIL|WILL)\b")
_MOST_IDLE_WORDS, _MOST_WORDS_OF_REASON = 1, 12
_VALIDITY = pattern(r"VALID (?:FROM|FM|UNTIL|UP TO)?")


def read_warning(
    text: str, received_at: datetime, *, subject: str | None = None, complete: bool = True
) -> Reading:
    """`received_at` supplies only a year or month that the text nowhere gives."""
    folded = fold(text)
    bare = unframed(folded)
    names = find_names(bare)
    spans = warning_spans(folded, names)
    received_at = received_at.astimezone(UTC)
    if len(spans) == 1:
        return _Warning(bare, 0, complete).read(names, received_at, subject)
    return _as_one(
        [
            _Warning(bare[start:end], start, complete or end < len(text)).read(
                find_names(bare[start:end]), received_at, subject
            )
            for start, end in spans
        ]
    )


@dataclass
class _Warning:
    text: str
    offset: int
    """Of the text within all that was given."""
    complete: bool

    def read(self, names: list[Name], received_at: datetime, subject: str | None) -> Reading:
        text = self.text
        places = find_places(text)
        body_start = places[0].start if places else len(text)
        own = own_name(text, names, body_start)
        origin = read_origin(text, own, received_at)
        cancelled = read_cancellations(text, names, own, origin.calendar, self.complete)
        lists, list_spans = read_in_force(text, own, origin.calendar, self.complete)
        doubts = cancelled.doubts
        if own and (own.number is None or own.damaged):
            doubts.append(f"its number is damaged: {quoted(text[own.start : own.end])}")
        series = own.series if own else None

        is_navigational = bool(
            own and own.family is not Family.WEATHER and series and not series.endswith("WX")
        )
        title = None if is_navigational or lists else find_title(text, subject)
        weather, centres = None, {}
        if title:
            places = [place for place in places if place.corners or "*" in text[place.start : place.end]]
            systems = find_systems(text, places, title)[:MOST_SHAPES]
            weather = read_weather(text, title, systems)
            centres = {system.span[0]: reach_nm(system) for system in systems}
        shapes = read_shapes(text, places, centres, WATERS.get(series or ""), self.complete, doubts)

        read = [
            origin.span,
            *cancelled.spans,
            *list_spans,
            *((each.start, each.end) for each in (*places, *names)),
        ]
        rest = blanked(text, read)
        head_end = max(own.end if own else 0, origin.span[1] if origin.span[1] < 120 else 0)
        hazard, subject_start = (None, 0) if weather or lists else read_hazard(rest, head_end)
        general_area, locality = read_places_named(rest, head_end, min(subject_start, body_start))
        if weather:
            rest = _validity(rest)

        self_cancelling = cancelled.at_once and not cancelled.expiries
        if self_cancelling and shapes and not (cancelled.sure or cancelled.unsure or "SELF" in text):
            self_cancelling = False
            doubts.append("it gives no time for its own cancellation, so it is left in force")
        reading = Reading(
            series=series,
            number=own.number if own else None,
            year=_year(own, origin.year),
            general_area=general_area,
            locality=locality,
            charts=() if weather else read_charts(rest, body_start),
            hazard=hazard,
            issued_at=origin.issued_at,
            periods=() if lists else tuple(read_periods(rest, origin.calendar)),
            shapes=tuple(shapes),
            cancels=_once(cancelled.sure),
            may_cancel=_once(cancelled.unsure),
            cancels_codes=_once(cancelled.codes),
            expires=max(cancelled.expiries, default=None),
            self_cancelling=self_cancelling,
            only_cancels=not lists and self.complete and _only_cancels(rest[head_end:], places, cancelled),
            in_force=tuple(lists),
            weather=weather,
            doubts=_once(doubts)[:_MOST_DOUBTS],
        )
        return _moved(reading, self.offset) if self.offset else reading


_MOST_DOUBTS = 20


def _once(items: list[Item]) -> tuple[Item, ...]:
    return tuple(dict.fromkeys(items))


def _year(own: Name | None, year_of_origin: int | None) -> int | None:
    if own and (own.year or own.damaged):
        return own.year
    return year_of_origin


def _validity(text: str) -> str:
    """Weather text is full of times. Only its period of validity is wanted."""
    found = _VALIDITY.search(text, 0, 600)
    return text[found.start() : found.end() + 70] if found else ""


def _only_cancels(rest: str, places: list[Place], cancelled: Cancellations) -> bool:
    if places or not (cancelled.sure or cancelled.unsure or cancelled.codes):
        return False
    words = len(_WORD.findall(rest))
    is_put_right = (cancelled.at_once or _PUT_RIGHT.search(rest)) and not _STILL_A_WARNING.search(rest)
    return words <= (_MOST_WORDS_OF_REASON if is_put_right else _MOST_IDLE_WORDS)


def _moved(reading: Reading, offset: int) -> Reading:
    def moved(items: tuple[Item, ...]) -> tuple[Item, ...]:
        return tuple(
            item.model_copy(update={"span": (item.span[0] + offset, item.span[1] + offset)}) for item in items
        )

    weather: Weather | None = reading.weather
    if weather:
        weather = weather.model_copy(
            update={"parts": moved(weather.parts), "systems": moved(weather.systems)}
        )
    return reading.model_copy(update={"shapes": moved(reading.shapes), "weather": weather})


def _as_one(readings: list[Reading]) -> Reading:
    """Several warnings under the name of the first. They last as long as any of them does."""
    lasting = [reading for reading in readings if not reading.self_cancelling and not reading.only_cancels]
    expiries = [reading.expires for reading in lasting if reading.expires]
    gathered = {
        field: _once([item for reading in readings for item in getattr(reading, field)])
        for field in ("shapes", "cancels", "may_cancel", "cancels_codes", "in_force", "periods", "doubts")
    }
    doubts = [f"the text holds {len(readings)} warnings, and bears the number of the first"]
    if len(gathered["shapes"]) > MOST_SHAPES:
        doubts.append(f"only its first {MOST_SHAPES} shapes are drawn")
    return readings[0].model_copy(
        update={
            **gathered,
            "shapes": gathered["shapes"][:MOST_SHAPES],
            "periods": gathered["periods"] if all(reading.periods for reading in lasting) else (),
            "expires": max(expiries) if expiries and len(expiries) == len(lasting) else None,
            "self_cancelling": all(reading.self_cancelling for reading in readings),
            "only_cancels": all(reading.only_cancels for reading in readings),
            "doubts": (*doubts, *gathered["doubts"])[:_MOST_DOUBTS],
        }
    )
