"""Finds the positions in a text, the boxes between parallels and meridians, and what is left of damaged ones.

Each hemisphere letter marks a coordinate. A longitude has a known start, just after its latitude, so it is
read first, and its form tells where the latitude starts.
"""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass
from typing import NamedTuple

from bridged.reading.warning.angles import LATITUDE, LONGITUDE, Angle, Axis, Form
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.text import BAD

LonLat = tuple[float, float]


@dataclass(slots=True)
class Place:
    start: int
    end: int
    corners: tuple[LonLat, ...] = ()
    """One for a position, four or more for a box, and none if it cannot be read."""
    doubt: str | None = None
    as_fraction: LonLat | None = None
    """Where it is if what look like seconds are a fraction of a minute."""


class _Mark(NamedTuple):
    """A hemisphere letter and the figures before it."""

    start: int
    end: int
    figures: str
    axis: Axis
    sign: int


_HEMISPHERES = {
    **dict.fromkeys("NС", (LATITUDE, 1)),
    **dict.fromkeys("SЮ", (LATITUDE, -1)),
    **dict.fromkeys("EВ", (LONGITUDE, 1)),
    **dict.fromkeys("WVЗ", (LONGITUDE, -1)),
}
_HEMISPHERE = re.compile(
    r"[NSEWVСЮВЗ](?<![A-ZА-Я].)(?:(?:ORTH|OUTH|AST|EST)?(?![A-ZА-Я])(?!(?<!\d.)\*)|(?<=\d\d[EW])|(?<=\.\d[EW]))"
)
_FIGURES = "0123456789*-.,'°? \n"
_TRAILING = "-.'°? \n"
_LONGEST_FIGURES = 36
_LETTER_FOR_ZERO = re.compile(r"O(?:(?<=\dO)|(?<=\d[.-]O)|(?<![A-Z]O)(?=\d\d))(?=[NSEW]?(?![A-Z]))")
_AS_IN_THE_MANUAL = re.compile(
    r"([0-9][0-9])(?<![\d*]..)(?<![\d*]-..)(?:-|(?<![\d*] ..) (?=\d\d[.,]))([0-5]\d(?:[.,]\d{1,6})?) ?([NSС])[-\s/]{1,8}"
    r"([01]\d\d)[- ]([0-5]\d(?:[.,]\d{1,6})?)(?:| (?=.\s))([EWВ])"
)
_HEMISPHERE_FIRST = re.compile(
    r"([NS])(?<![A-Z*].) ?(\d\d[-° ]\d\d(?:[.,]\d+)?)'?([\s,/]{1,3})([EW]) ?(\d{2,3}[-° ]\d\d(?:[.,]\d+)?)"
    r"(?![-.,]?[\d*]| ?[NSEW](?! ?\d)\b)"
)
_BROKEN_BY_LINE = re.compile(r"(?<![\d.,-])\d{2,3}-\d\d[.,]\d+$")
_WITHIN_POSITION = pattern(r"[-\s,./;:?']*+(?:(?:X|AND|LON[A-Z]*)[\s.:]*+)?")
_WITHIN_BOX = pattern(
    r"[-\s,./]*+(?:(?:AND|TO|BETWEEN|FROM|LONG[A-Z]*|MERIDIANS?|(?:[NSEW]|NORTH|SOUTH|EAST|WEST) OF|E|ET|A|Y|UND)[\s.:]*+){0,3}"
)
_LIKE_A_COORDINATE = re.compile(
    r"(?:[\d*]{2,3}[-°] ?[\d*][-\d*.,]+|\d{2,3} [\d*]{2}[.,* ][\d*]+|[\d*]*\d\d\*[\d*]\d[.,\d*]*|\d\d \d{4})$"
)
_BEFORE_A_LIMIT = pattern(r"(?:\bOF|PARALL?EL|MERIDIAN) (?:LAT[A-Z]*|LON[A-Z]*)?[\s.]*+$")


def find_places(text: str) -> list[Place]:
    mended = _HEMISPHERE_FIRST.sub(_hemisphere_last, _LETTER_FOR_ZERO.sub("0", text))
    places: list[Place] = []
    at = 0
    for found in _AS_IN_THE_MANUAL.finditer(mended):
        # Most positions are plain, and need none of the care below. One next to a stray coordinate may be in a box.
        lat = int(found[1]) + float(found[2].replace(",", ".")) / 60
        lon = int(found[4]) + float(found[5].replace(",", ".")) / 60
        marks = _marks(mended, at, found.start()) if found.start() - at > 2 else []
        if lat <= 90 and lon <= 180 and not (marks and _may_open_box(mended, marks[-1], found.start())):
            position = (-lon if found[6] == "W" else lon, -lat if found[3] == "S" else lat)
            places += _read_marks(mended, marks) if marks else ()
            places.append(Place(*found.span(), (position,)))
            at = found.end()
    places += _read_marks(mended, _marks(mended, at, len(mended)))
    if any(place.as_fraction and not place.corners for place in places):
        # Seconds of 60 or more show that this issuer writes 69-08.637N as 69-08-637N.
        for place in places:
            if place.as_fraction:
                place.corners, place.doubt = (
                    (place.as_fraction,),
                    "seconds of 60 or more are read as a fraction of a minute",
                )
    if mended != text:
        for place in places:
            if "O" in text[place.start : place.end] and "O" not in mended[place.start : place.end]:
                place.doubt = "a position has the letter O for a zero"
    return places


def _hemisphere_last(found: re.Match[str]) -> str:
    return found.expand(r"\2\1\3\5\4").ljust(len(found[0]))


def _may_open_box(text: str, mark: _Mark, next_start: int) -> bool:
    return mark.axis is LATITUDE and bool(_WITHIN_BOX.fullmatch(text, mark.end, next_start))


def _marks(text: str, at: int, end: int) -> list[_Mark]:
    marks = []
    for found in _HEMISPHERE.finditer(text, at, end):
        before = text[max(at, found.start() - _LONGEST_FIGURES) : found.start()]
        run = before[len(before.rstrip(_FIGURES)) :].lstrip("-.,'°? \n")
        # A letter after a full stop or a comma, and a space, starts the next item.
        if (figures := run.rstrip(_TRAILING)) and not run.rstrip(" ").endswith((".\n", ",")):
            marks.append(_Mark(found.start() - len(run), found.end(), figures, *_HEMISPHERES[found[0][0]]))
            at = found.end()
    return marks


def _read_marks(text: str, marks: list[_Mark]) -> list[Place]:
    places: list[Place] = []
    index = 0
    while index < len(marks):
        if box := _box(text, marks[index : index + 4]):
            places.append(box)
            index += 4
        elif position := _position(text, marks[index : index + 2]):
            places.append(position)
            index += 2
        else:
            if remains := _remains(text, marks[index]):
                if places and not places[-1].corners and remains.start - places[-1].end < 4:
                    remains.start = places.pop().start
                places.append(remains)
            index += 1
    return places


def _position(text: str, marks: list[_Mark]) -> Place | None:
    if len(marks) < 2 or marks[0].axis is not LATITUDE or marks[1].axis is not LONGITUDE:
        return None
    north, east = marks
    if not _WITHIN_POSITION.fullmatch(text, north.end, east.start) or not (lon := _whole(east)):
        return None
    if not (lat := _latitude(text, north, lon.form)):
        return None
    place = Place(north.start + lat.start, east.end)
    written = north.figures[lat.start :]
    if Form.DEGREES in (lat.form, lon.form) and len(written) < 2:
        return None  # Winds: FORCE 5 S 4 W.
    if {lat.form, lon.form} == {Form.SECONDS, Form.DEGREES}:
        return place
    if lat.as_fraction is not None and lon.as_fraction is not None:
        place.as_fraction = (lon.as_fraction * east.sign, lat.as_fraction * north.sign)
    if lat.degrees is not None and lon.degrees is not None:
        place.corners = ((lon.degrees * east.sign, lat.degrees * north.sign),)
        place.doubt = lat.doubt or lon.doubt or _ambiguity(text, written, east, lat.form, lon.form)
    return place


def _ambiguity(text: str, latitude: str, east: _Mark, lat_form: Form, lon_form: Form) -> str | None:
    if text[east.end - 1] == "V":
        return "a position has V for west"
    if lat_form is not lon_form and Form.COMPACT not in (lat_form, lon_form):
        return "a latitude and its longitude are written differently"
    if lat_form is Form.DEGREES and all(re.search(r"[.,][0-5]\d", each) for each in (latitude, east.figures)):
        return "a position in decimal degrees may be meant as degrees and minutes"
    return None


def _whole(mark: _Mark) -> Angle | None:
    """The angle, if it takes up all the figures."""
    angle = _rejoined(mark) or mark.axis.longest(mark.figures)
    return angle if angle and angle.start == 0 else None


def _rejoined(mark: _Mark) -> Angle | None:
    """Some stations break a line at a fixed column, even inside a number."""
    if "\n" not in mark.figures or (_BROKEN_BY_LINE.search(mark.figures) and mark.axis is LATITUDE):
        return None
    joined = re.sub(r" ?\n", "", mark.figures)
    angle = mark.axis.read(joined, Form.MINUTES) if _BROKEN_BY_LINE.search(joined) else None
    return angle if angle and "\n" not in mark.figures[: angle.start] else None


def _latitude(text: str, mark: _Mark, like: Form) -> Angle | None:
    if angle := _rejoined(mark):
        return angle
    longest = LATITUDE.longest(mark.figures)
    angle = LATITUDE.read(mark.figures, like)
    if angle and longest and longest.start < angle.start and _is_one_number(mark, longest, angle):
        angle = None
    if not (angle := angle or longest):
        return None
    start = mark.start + angle.start
    stands_apart = start == 0 or text[start - 1] in " \n(:"
    if not stands_apart and not mark.figures[angle.start : angle.start + 2].isdigit():
        return angle if text[start - 1] in ".)" and not text[start - 2].isdigit() else None
    if angle.form is not like:
        fraction_of_degree = Form.DEGREES in (angle.form, like) and re.search(
            "[.,]", mark.figures[angle.start :]
        )
        if not stands_apart or BAD in mark.figures or fraction_of_degree:
            return None
    return angle


def _is_one_number(mark: _Mark, longest: Angle, shorter: Angle) -> bool:
    """Whether the figures before the shorter reading belong to the latitude, though the longitude has fewer."""
    more, rest = mark.figures[longest.start : shorter.start], mark.figures[shorter.start :]
    if re.fullmatch(r"\d\d[-°]", more):
        return True
    return bool(
        shorter.form is Form.MINUTES and re.fullmatch(r"\d\d \d\d \d\d", more + rest) and not longest.start
    )


def _box(text: str, marks: list[_Mark]) -> Place | None:
    if len(marks) < 4 or not (marks[0].axis is marks[1].axis is not marks[2].axis is marks[3].axis):
        return None
    if not all(_WITHIN_BOX.fullmatch(text, marks[n].end, marks[n + 1].start) for n in range(3)):
        return None
    second, *others = map(_whole, marks[1:])
    first = second and marks[0].axis.read(marks[0].figures, second.form)
    if not first and BAD not in marks[0].figures:
        first = marks[0].axis.longest(marks[0].figures)
    angles = [angle for angle in (first, second, *others) if angle]
    limits = [a.degrees * mark.sign for a, mark in zip(angles, marks, strict=False) if a.degrees is not None]
    place = Place(marks[0].start + (first.start if first else 0), marks[3].end)
    if len(limits) == 4:
        lats, lons = (limits[:2], limits[2:]) if marks[0].axis is LATITUDE else (limits[2:], limits[:2])
        place.corners = _corners(max(lats), min(lats), min(lons), max(lons))
        place.doubt = next(filter(None, (angle.doubt for angle in angles)), None)
    return place


def _corners(north: float, south: float, west: float, east: float) -> tuple[LonLat, ...]:
    if east - west > 180:
        west, east = east, west
    return (west, north), (east, north), (east, south), (west, south)


def _remains(text: str, mark: _Mark) -> Place | None:
    """Half a position, unless it is a limit: SOUTH OF 51-30N."""
    found = _LIKE_A_COORDINATE.search(mark.figures)
    if not found or text[mark.end - 1] == "V":
        return None
    start = mark.start + found.start()
    return None if _BEFORE_A_LIMIT.search(text, max(0, start - 24), start) else Place(start, mark.end)
