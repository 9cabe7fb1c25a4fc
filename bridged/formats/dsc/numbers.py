"""What the digits of a field stand for. One that is unknown, damaged or impossible is None."""

import re
from string import ascii_uppercase
from string import digits as decimal_digits

from bridged.model.area import Position
from bridged.model.dsc import CallArea, Frequency

UNKNOWN_POSITION, UNKNOWN_TIME = "9" * 10, "8888"
NAME_LETTERS = f"{decimal_digits}*{ascii_uppercase}.,-/ "

_POSITION = re.compile(r"([0-3])([0-9]{2})([0-5][0-9])([0-9]{3})([0-5][0-9])")
_AREA = re.compile(r"([0-3])([0-9]{2})([0-9]{3})([0-9]{2})([0-9]{2})")
_ELEMENT = re.compile(r"4.{7}|.{6}")


def identity(digits: str) -> str | None:
    """The tenth digit tells apart radios on one ship, and is no part of the MMSI."""
    known = re.fullmatch("[0-9]{9}.?", digits) and digits[:9] not in ("0" * 9, "9" * 9)
    return digits[:9] if known else None


def _signed(quadrant: int, lat: float, lon: float) -> tuple[float, float] | None:
    on_earth = lat <= 90 and lon <= 180
    return (-lat if quadrant & 2 else lat, -lon if quadrant & 1 else lon) if on_earth else None


def position(digits: str, refinement: str = "") -> Position | None:
    if not (match := _POSITION.fullmatch(digits)):
        return None
    quadrant, lat, lat_minutes, lon, lon_minutes = map(int, match.groups())
    if not any((lat, lat_minutes, lon, lon_minutes)):
        return None  # What a coast station's form holds when nothing was typed into it.
    lat_fine, lon_fine = divmod(int(refinement), 10_000) if re.fullmatch("[0-9]{8}", refinement) else (0, 0)
    place = _signed(
        quadrant, lat + (lat_minutes + lat_fine / 1e4) / 60, lon + (lon_minutes + lon_fine / 1e4) / 60
    )
    return place and Position(lat=round(place[0], 7), lon=round(place[1], 7))


def position_digits(place: Position) -> tuple[str, str]:
    """The field, and the expansion that refines it."""
    (lat, lat_fine), (lon, lon_fine) = (
        divmod(round(abs(a) * 600_000), 10_000) for a in (place.lat, place.lon)
    )
    whole = f"{_quadrant(place)}{lat // 60:02}{lat % 60:02}{lon // 60:03}{lon % 60:02}"
    return whole, f"{lat_fine:04}{lon_fine:04}"


def _quadrant(place: Position | CallArea) -> int:
    return 2 * (place.lat < 0) + (place.lon < 0)


def area(digits: str) -> CallArea | None:
    if not (match := _AREA.fullmatch(digits)):
        return None
    quadrant, lat, lon, south, east = map(int, match.groups())
    corner = _signed(quadrant, lat, lon)
    return (
        CallArea(lat=corner[0], lon=corner[1], south_deg=south, east_deg=east)
        if corner and south and east
        else None
    )


def area_digits(box: CallArea) -> str:
    return f"{_quadrant(box)}{abs(box.lat):02.0f}{abs(box.lon):03.0f}{box.south_deg:02}{box.east_deg:02}"


def time(digits: str) -> str | None:
    return f"{digits[:2]}:{digits[2:]}" if re.fullmatch("([01][0-9]|2[0-3])[0-5][0-9]", digits) else None


def frequencies(digits: str) -> tuple[Frequency | None, Frequency | None]:
    if re.fullmatch("[0-9]{1,4}", digits):  # A bare channel, in one maker's sentences.
        return Frequency(channel=int(digits)), None
    first, second, *_ = [*map(_frequency, _ELEMENT.findall(digits)), None, None]
    return first, second


def _frequency(element: str) -> Frequency | None:
    if not element.isdigit() or not int(element[1:]) + (element[0] in "12"):
        return None
    match element[0]:
        case "0" | "1" | "2":
            return Frequency(khz=int(element) / 10)
        case "3":
            return Frequency(channel=int(element[1:]), mf_hf=True)
        case "4":
            return Frequency(khz=int(element[1:]) / 100)
        case "9":
            return Frequency(channel=int(element[2:]))
    return None


def frequency_digits(frequency: Frequency) -> str:
    if frequency.khz is None:
        return f"3{frequency.channel:05}" if frequency.mf_hf else f"90{frequency.channel:04}"
    tens_of_hz = round(frequency.khz * 100)
    return f"4{tens_of_hz:07}" if tens_of_hz % 10 or tens_of_hz >= 3_000_000 else f"{tens_of_hz // 10:06}"


def name(data: str) -> str | None:
    """M.821 sends a pair of digits for each letter. Some radios hand over the letters."""
    if re.fullmatch("([0-3][0-9]|4[01])+", data):
        data = "".join(NAME_LETTERS[int(data[at : at + 2])] for at in range(0, len(data), 2))
    letters = "".join(letter for letter in data.upper().replace("'", ",") if letter in NAME_LETTERS)
    return letters[:20].strip() if letters.strip("*- ") else None


def count(data: str) -> int | None:
    return int(data) if re.fullmatch("[0-9]{4}", data) else None
