"""The vessel that a distress relay names (rule E20). Whatever is damaged or ambiguous is left out."""

import re

from bridged.model.area import Position
from bridged.model.message import Casualty

_MMSI = re.compile(r"\bMMSI(?: ?(?:NO|NR|NUMBER))?[\s:.#=-]*([0-9]{9})(?![0-9*])")
_KINDS = r"[MFS]/[VTY]|MV|FV|MT|VESSEL|SHIP|YACHT|TANKER|TRAWLER|BOAT"
_NAME_ENDS = r"MMSI|CALL|C/S|IMO|FLAG|IN|AT|IS|HAS|WITH|ON|POSITION|PSN|POS|SINKING|REPORTS?|REPORTED|AGROUND"
_NAMES = (
    re.compile(rf"""\b(?:{_KINDS})\s+['"]([A-Z0-9][A-Z0-9 .-]{{0,29}})['"]"""),
    re.compile(
        rf"(?:\b[MFS]/[VTY]|\b[MF]V|\b(?:VESSEL|SHIP)(?:'S)?(?: NAME)? ?:|^ *NAME ?:) +"
        rf"(?!(?:{_NAME_ENDS})\b)([A-Z0-9][A-Z0-9 -]{{0,29}}?) *(?=[,.(/]|$|(?<= )(?:{_NAME_ENDS})\b)",
        re.MULTILINE,
    ),
)
_MINUTES = r"[- ]?([0-5][0-9](?:[.,][0-9]+)?)'? ?"
# What stands just before must not be a part of the number, or a bad character that may have been one.
_POSITION = re.compile(
    rf"(?<![0-9*])(?<![0-9*][-.,])([0-9]{{2}}|[0-9](?=[- ])){_MINUTES}([NS])[\s,/-]*(?:LONG?\.?:? *)?"
    rf"([0-9]{{3}}|[0-9]{{1,2}}(?=[- ])){_MINUTES}([EW])\b"
)
_DAMAGED_POSITION = re.compile(r"[0-9][0-9 .,-]*\*[0-9*. ,-]*[NSEW]\b|\*[0-9][0-9*. ,-]*[NSEW]\b")
_IN_SECONDS = re.compile(r"(?<![0-9])[0-9]{1,2} [0-9]{2} [0-9]{2}(?:\.[0-9]+)? ?[NS]\b")


def read_casualty(text: str) -> Casualty | None:
    """None unless the text names one vessel, by name or MMSI, and gives one position."""
    text = text.upper()
    mmsis = set(_MMSI.findall(text))
    names = {name.strip() for pattern in _NAMES for name in pattern.findall(text)}
    positions = {_position(match) for match in _POSITION.finditer(text)}
    if len(positions) != 1 or len(mmsis) > 1 or len(names) > 1 or not (mmsis or names):
        return None
    if (position := positions.pop()) is None or _DAMAGED_POSITION.search(text) or _IN_SECONDS.search(text):
        return None
    return Casualty(mmsi=min(mmsis, default=None), name=min(names, default=None), position=position)


def _position(match: re.Match[str]) -> Position | None:
    lat, lon = (
        (int(degrees) + float(minutes.replace(",", ".")) / 60) * (-1 if hemisphere in "SW" else 1)
        for degrees, minutes, hemisphere in (match.groups()[:3], match.groups()[3:])
    )
    return Position(lat=lat, lon=lon) if abs(lat) <= 90 and abs(lon) <= 180 else None
