"""Reads one warning, part by part."""

from datetime import UTC, datetime

from bridged.model.warning import Reading
from bridged.reading.warning.cancellations import read_cancellations
from bridged.reading.warning.identity import own_name
from bridged.reading.warning.in_force import read_in_force
from bridged.reading.warning.issuers import WATERS
from bridged.reading.warning.origin import read_origin
from bridged.reading.warning.places import find_places
from bridged.reading.warning.series import find_names
from bridged.reading.warning.shapes import read_shapes
from bridged.reading.warning.text import fold, unframed


def read_warning(
    text: str, received_at: datetime, *, subject: str | None = None, complete: bool = True
) -> Reading:
    text = unframed(fold(text))
    places, names = find_places(text), list(find_names(text))
    own = own_name(text, names, places[0].start if places else len(text))
    origin = read_origin(text, own, received_at.astimezone(UTC))
    cancelled = read_cancellations(text, names, own, origin.calendar, complete)
    lists, _ = read_in_force(text, own, origin.calendar, complete)
    doubts = cancelled.doubts
    series = own.series if own else None
    shapes = read_shapes(text, places, WATERS.get(series or ""), complete, doubts)
    return Reading(
        series=series,
        number=own.number if own else None,
        year=own.year or origin.year if own else None,
        issued_at=origin.issued_at,
        shapes=tuple(shapes),
        cancels=tuple(cancelled.sure),
        may_cancel=tuple(cancelled.unsure),
        expires=max(cancelled.expiries, default=None),
        self_cancelling=cancelled.at_once and not cancelled.expiries,
        in_force=tuple(lists),
        doubts=tuple(doubts),
    )
