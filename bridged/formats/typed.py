"""Positions and times as people type and read them."""

import re
from datetime import UTC, datetime

from bridged.model.area import Position

_NUMBER = r"\d+(?:\.\d+)?"
_DECIMAL = re.compile(rf"([-+]?{_NUMBER})\s*[,\s]\s*([-+]?{_NUMBER})")
_ANGLE = r"(\d{1,3}(?:[.,]\d+)?)(?:[-\s]+(\d\d?(?:[.,]\d+)?)(?:[-\s]+(\d\d?(?:[.,]\d+)?))?)?\s*"
_MARINER = re.compile(rf"{_ANGLE}([NS])[\s,/]*{_ANGLE}([EW])")
_UNIT_MARKS = re.compile("[°º'\"\u2019\u201d\u2032\u2033]")


def parse_position(typed: str) -> Position:
    text = _UNIT_MARKS.sub(" ", typed).replace("\u2212", "-").strip().upper()
    if match := _DECIMAL.fullmatch(text):
        lat, lon = float(match[1]), float(match[2])
    elif match := _MARINER.fullmatch(text):
        lat, lon = _degrees(*match.groups()[:4]), _degrees(*match.groups()[4:])
    else:
        raise ValueError(f"{typed!r} is not a position: write 50.45,-3.52 or 50 27.0N 003 31.2W")
    if abs(lat) > 90 or abs(lon) > 180:
        raise ValueError(f"{typed!r} is off the Earth: latitude comes first, to 90, then longitude, to 180")
    return Position(lat=lat, lon=lon)


def _degrees(*parts: str | None) -> float:
    *numbers, hemisphere = [part for part in parts if part]
    values = [float(number.replace(",", ".")) for number in numbers]
    if any(value >= 60 for value in values[1:]) or not all(value.is_integer() for value in values[:-1]):
        raise ValueError(f"{' '.join(numbers)}{hemisphere} is not an angle: minutes and seconds are under 60")
    size = sum(value / 60.0**place for place, value in enumerate(values))
    return -size if hemisphere in "SW" else size


def format_position(lat: float, lon: float) -> str:
    return f"{_format_angle(lat, 2, 'NS')} {_format_angle(lon, 3, 'EW')}"


def _format_angle(angle: float, width: int, hemispheres: str) -> str:
    degrees, hundredths = divmod(round(abs(angle) * 6000), 6000)
    return f"{degrees:0{width}}-{hundredths / 100:05.2f}{hemispheres[angle < 0]}"


def parse_time(typed: str) -> datetime:
    """A time with no zone is UTC, as on any bridge."""
    try:
        time = datetime.fromisoformat(typed.strip().upper())
        return time.replace(tzinfo=UTC) if time.tzinfo is None else time.astimezone(UTC)
    except (ValueError, OverflowError):
        raise ValueError(f"{typed!r} is not a time: write it like 2026-03-01T12:00:00Z") from None
