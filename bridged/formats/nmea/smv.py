"""SMV: the vessel that a distress relay names."""

import re

from bridged.formats.characters import one_line
from bridged.formats.nmea.groups import part_numbers
from bridged.formats.nmea.position import coordinate, coordinate_fields
from bridged.formats.nmea.sentence import (
    MAX_SENTENCE_BYTES,
    BadSentenceError,
    Sentence,
    compose,
    escaped_pieces,
    number,
    stated_time,
    unescape,
)
from bridged.model.area import Position
from bridged.model.message import Casualty

_NAME_BYTES = 30


def read_smv(sentence: Sentence) -> tuple[int | None, str, bool, Casualty]:
    """The unique number, the vessel's id under it, whether this is its last sentence, and what it says."""
    fields = sentence.body.split(",")
    status = next((field for field in reversed(fields) if field), "")  # Examples drop a comma before it.
    if len(fields) < 7 or status not in ("C", "D"):
        raise BadSentenceError("cut_sentence")
    total, part = part_numbers(*fields[:2])
    vessel, unique, mmsi, name, lat_field, north_south, lon_field, east_west, *time = sentence.fields(15)[2:]
    lat, lon = coordinate(lat_field, north_south, "NS"), coordinate(lon_field, east_west, "EW")
    casualty = Casualty(
        mmsi=mmsi if re.fullmatch("[0-9]{9}", mmsi) else None,
        name=one_line(unescape(name))[:_NAME_BYTES] or None,
        position=None if lat is None or lon is None else Position(lat=lat, lon=lon),
        position_at=stated_time(*time),
        cancelled=status == "C",
    )
    return number(unique), vessel, part == total, casualty


def write_smv(talker: str, casualty: Casualty, unique: int, vessel: int) -> list[str]:
    position, at = casualty.position, casualty.position_at
    name = escaped_pieces(casualty.name or "", _NAME_BYTES, _NAME_BYTES)[0]
    place = coordinate_fields(position.lat, position.lon) if position else [""] * 4
    place += f"{at.year:04},{at:%m,%d,%H,%M}".split(",") if at else [""] * 5

    def sentence(total: int, part: int, name: str, place: list[str]) -> str:
        status = "C" if casualty.cancelled else "D"
        return compose(f"{talker}SMV", total, part, vessel % 10, unique, casualty.mmsi, name, *place, status)

    if len(single := sentence(1, 1, name, place)) <= MAX_SENTENCE_BYTES:
        return [single]
    return [sentence(2, 1, "", place), sentence(2, 2, name, [""] * len(place))]
