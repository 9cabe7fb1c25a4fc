"""Which of the names in a text is its own (W1)."""

# ruff: noqa: RUF001
import re

from bridged.reading.warning.issuers import NAVAREAS, WATERS
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.series import NUMBER, Family, Name, full_year, issuer_above
from bridged.reading.warning.text import BAD

_HEAD = 330
"""A warning's own number comes within so many characters."""

_REFERRING = pattern(
    r"(?:\b(?:CAN CEL[A-Z]*|ANNUL[A-Z]*|ОТМ|SEE|REF|REFERS?|REPLACES|SUPERSEDES|ISSUED|AMENDS?"
    r"|TO|OF|IN|BY|AND|WITH|FROM|PER|THE)\b[\s:.]*+|[(,] )$"
)
_SPOKEN_OF = pattern(
    r"[^\S\n]*+(?:[A-Z]{3} \d\d )?(?:(?:DTG )?[-\d]{6,10} (?:UTC [A-Z]{3} )?)?"
    r"(?:(?:IS |HAS BEEN )?(?:HEREBY )?CANCELL?ED|AUFGEHOBEN|REFERS|ONWARDS?)"
)
_YEAR_FIRST = pattern(r"NO\.(\d\d)-(\d{4})\b")
_WITHOUT_SERIES = pattern(rf"(?m)^ (?:NR[-/]|NUMBER:|(?=\d+/\d\d $)){NUMBER}")
_COMMON_WORDS = re.compile(r"\b(?:NAV\S*|COASTAL|WARN\w*|WR?NG|N/W|NTM)")
_NAVAREA_ALONE = pattern(r"(?m)^ NAVAREA ([IVX]+)\b")


def is_heading(text: str, name: Name) -> bool:
    """Whether the name may open a warning, being neither cancelled nor referred to."""
    return not (
        _REFERRING.search(text, max(0, name.start - 20), name.start) or _SPOKEN_OF.match(text, name.end)
    )


def own_name(text: str, names: list[Name], body_start: int) -> Name | None:
    """`body_start` is where the first position stands: no heading comes after that."""
    end = min(body_start, _HEAD)
    if cancel := re.search(r"CAN ?CEL(?!L?ING)", text[:end]):
        end = cancel.start()
    heads = [name for name in names if name.start < end and _may_be_own(text, name)]
    name = heads[0] if heads else None
    if (unnamed := _unnamed(text, end)) and (not name or name.start > unnamed.end + 80):
        name = unnamed
    if not name:
        return None
    # Web pages give the name twice, and one may have the year or be whole where the other is not.
    for other in heads[1:2]:
        if other.number == name.number and other.year and not name.year:
            name = name._replace(year=other.year)
    return name._replace(series=_with_issuer(text, name))


def _may_be_own(text: str, name: Name) -> bool:
    if not is_heading(text, name):
        return False
    line = text[text.rfind("\n", 0, name.start) + 1 : name.start]
    if name.family is Family.BARE:
        return not line.strip() and (
            name.year is not None
            or "NR" in text[name.start : name.end]
            or "NW" in text[name.start : name.end]
        )
    if name.family is Family.WEATHER:
        return bool(re.search(r"\bN[RO]\b|NUMBER", text[name.start : name.end]))
    # A damaged word before it, or in its place at the top, may have been CANCEL or its own number.
    return BAD not in line[-10:] and not re.match(r"\s*\d\d?\.", line)


def _unnamed(text: str, end: int) -> Name | None:
    if found := _YEAR_FIRST.search(text, 0, end):
        return Name(Family.BARE, None, int(found[2]), full_year(found[1]), *found.span())
    found = _WITHOUT_SERIES.search(text, 0, end)
    if not found or not found["year"]:
        return None
    number, year = found["number"], full_year(found["year"])
    return Name(
        Family.BARE, None, int(number) if number.isdigit() else None, year, *found.span(), BAD in found[0]
    )


def _with_issuer(text: str, name: Name) -> str | None:
    if name.series == "NAVAREA":
        found = _NAVAREA_ALONE.search(text, 0, _HEAD)
        return f"NAVAREA {found[1]}" if found and found[1] in NAVAREAS else name.series
    if name.family in (Family.NAVAREA, Family.NAMED) or name.series in WATERS:
        return name.series
    if name.family is Family.WEATHER:
        issuer = issuer_above(text, name.end)
        return f"{_COMMON_WORDS.sub('', issuer).strip()} {name.series}" if issuer else name.series
    return issuer_above(text, name.start) or name.series
