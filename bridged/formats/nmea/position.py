"""RMC, GGA, GLL, GNS and ZDA.

pynmea2 names the fields. Their values are checked here, because it reads a missing or cut coordinate
as zero and accepts any number of minutes.
"""

import re
from collections.abc import Callable
from datetime import datetime
from typing import Any

import pynmea2

from bridged.formats.nmea.sentence import BadSentenceError, Sentence, stated_time
from bridged.model.fix import FixReport

# A sentence with no checksum and fewer fields than any receiver sends was cut.
_FEWEST_FIELDS = {"RMC": 11, "GGA": 13, "GLL": 6, "GNS": 12, "ZDA": 6}
FORMATTERS = frozenset(_FEWEST_FIELDS)

_MEASURED_MODES = frozenset("ADPRF")
_UNUSABLE_MODES = {"E": "dead_reckoning", "S": "simulated_fix"}
_GGA_MODES = {1: "A", 2: "D", 3: "P", 4: "R", 5: "F", 6: "E", 7: "M", 8: "S", 9: "D"}


def _status_mode(status: str, mode: str) -> str:
    # The status should be V in any mode but A and D, so only the mode can tell why.
    return mode if mode in ("E", "S") else (mode or "A") if status == "A" else "N"


def _best_mode(modes: str) -> str:
    return next((mode for mode in "ADPRFMES" if mode in modes), "N")


_MODES: dict[str, Callable[[Any], str]] = {
    # The navigational status is not read: receivers send V there with a good fix.
    "RMC": lambda rmc: _status_mode(rmc.status, rmc.mode_indicator),
    "GLL": lambda gll: _status_mode(gll.status, gll.faa_mode),
    "GGA": lambda gga: _GGA_MODES.get(gga.gps_qual, "N"),
    "GNS": lambda gns: _best_mode(gns.mode_indicator),
}


def _parse(sentence: Sentence) -> Any:
    fields = sentence.body.split(",")
    if not sentence.checked and len(fields) < _FEWEST_FIELDS[sentence.formatter]:
        raise BadSentenceError("cut_sentence")
    return getattr(pynmea2, sentence.formatter)(sentence.sender[:2], sentence.formatter, fields)


def _good_position(parsed: Any) -> tuple[float, float, str]:
    mode = _MODES[parsed.sentence_type](parsed)
    if mode not in _MEASURED_MODES and mode != "M":
        raise BadSentenceError(_UNUSABLE_MODES.get(mode, "void_fix"))
    lat = coordinate(parsed.lat, parsed.lat_dir, "NS")
    lon = coordinate(parsed.lon, parsed.lon_dir, "EW")
    if lat is None or lon is None:
        raise BadSentenceError("bad_position")
    if lat == lon == 0:
        raise BadSentenceError("placeholder_position")
    return lat, lon, mode


def read_fix(sentence: Sentence, source: str) -> FixReport:
    parsed = _parse(sentence)
    lat, lon, mode = _good_position(parsed)
    return FixReport(
        lat=lat,
        lon=lon,
        source=source,
        manual=mode == "M",
        sog_kn=_within(getattr(parsed, "spd_over_grnd", None), 999),
        cog_deg=_within(getattr(parsed, "true_course", None), 360),
    )


def read_time(sentence: Sentence) -> datetime | None:
    """The date and time of a ZDA, or of an RMC that holds a good fix. The GPS week may still be wrong."""
    try:
        if sentence.formatter == "ZDA":
            clock, day, month, year = [*_parse(sentence).data, "", "", ""][:4]
        elif sentence.formatter == "RMC":
            _good_position(_parse(sentence))
            clock, *_, date = sentence.fields(9)
            day, month, year = date[:2], date[2:4], date[4:]
        else:
            return None
    except BadSentenceError:
        return None
    if not re.fullmatch(r"[0-9]{6}(\.[0-9]*)?", clock) or not re.fullmatch("(20)?[0-7][0-9]", year):
        return None  # No receiver that is right says 19xx.
    return stated_time(year, month, day, clock[:2], clock[2:4], clock[4:6])


def coordinate(field: str, hemisphere: str, hemispheres: str) -> float | None:
    """Signed degrees from `ddmm.m` or `dddmm.m`. None unless it is of full width and in range."""
    width, limit = (2, 90) if hemispheres == "NS" else (3, 180)
    match = re.fullmatch(rf"([0-9]{{{width}}})([0-5][0-9](?:\.[0-9]*)?)", field)
    if not match or hemisphere not in tuple(hemispheres):
        return None
    degrees = int(match[1]) + float(match[2]) / 60
    if degrees > limit:
        return None
    return degrees if hemisphere == hemispheres[0] else -degrees


def coordinate_fields(lat: float, lon: float, decimals: int = 2) -> list[str]:
    fields = []
    for angle, width, hemispheres in (lat, 2, "NS"), (lon, 3, "EW"):
        degrees, minutes = divmod(round(abs(angle) * 60, decimals), 60)
        fields += [f"{degrees:0{width}.0f}{minutes:0{decimals + 3}.{decimals}f}", hemispheres[angle < 0]]
    return fields


def _within(value: object, limit: float) -> float | None:
    return value if isinstance(value, float) and 0 <= value <= limit else None
