"""The name of a warning, wherever it stands: a series, a number and perhaps a year (W2)."""

# ruff: noqa: RUF001
import re
from enum import Enum, auto
from typing import NamedTuple

from bridged.reading.warning.issuers import ISSUERS, NAVAREAS
from bridged.reading.warning.phrases import Phrases, Token, pattern
from bridged.reading.warning.text import BAD


class Family(Enum):
    NAVAREA = auto()
    NAMED = auto()
    """The words are the series, all over the world."""
    WEATHER = auto()
    COMMON = auto()
    """Many issuers use the words."""
    BARE = auto()
    """Words that name a warning only after CANCEL, or at the very top."""


_WARNING = r"(?:[WV]AR?N[A-Z]{0,4}|WR?N?GS?|WN)"
_NUMERAL = r"[IVX]{1,5}(?![A-Z])"

FAMILIES = Phrases(
    {
        Family.NAVAREA: (
            rf"NAVA[A-Z]{{1,3}}AS? -? {_NUMERAL}(?: (?:WARNINGS?|MESSAGES?|MSGS?))?",
            rf"NAV\s{_NUMERAL}",
            r"НАВАРЕА \d\d0\b",
        ),
        Family.NAMED: (
            r"HYDRO(?:LANT|PAC|ARC)(?: WARNINGS?)?",
            rf"SUB -? AREA {_NUMERAL}",
            r"WZ(?: MESSAGES)?",
            r"RNW",
            r"AUSCOAST(?: WARNINGS?)?",
            r"AVURNAV (?:LOCAL )?(?!N[RO]\b)[A-Z]{4,12}",
            r"AVINAV [A-Z]{4,12}",
            r"ПРИП [А-Я]{4,14}",
            r"OOSTENDE? RADIO -? (?:A )?(?:NX|MSI|WX|PILOT MSG)",
            r"LOCAL\s(?:[NSEIO]|HG|SW)(?= \d)",
            r"SPECIAL WARNING",
            r"CCGD[A-Z\d]{1,10} BNM",
        ),
        Family.WEATHER: (
            rf"(?:NEAR )?(?:GALE|STORM|WIND|WEATHER) {_WARNING}",
            r"(?:WEATHER|METEOROLOGICAL) FORECAST",
        ),
        Family.COMMON: (
            rf"C?OASTAL (?:NAV[A-Z]*\.? )?{_WARNING}",
            rf"(?:RADIO -? )?NA[VW](?:IG[A-Z]{{3,8}}|[A-Z])?\.? {_WARNING}",
            r"NAUT\.? WARN",
            r"NAV [A-Z]RNG",
            r"NAVIGATIONSADVARSEL",
            r"NAVTE(?:X|KS) -? N /? [WR]",
            r"N[/.]W",
            r"N\.?T\.?M",
            r"AVURNAV",
        ),
        Family.BARE: (r"NAVAREA", r"NAVTEX", r"NAV", r"NW", r"NX", r"MSI", _WARNING, r"MESSAGES?", r"MSGS?"),
    }
)

_ISSUERS = Phrases({issuer.series: (issuer.signs,) for issuer in ISSUERS})
_COMMON_NAMES = (
    (re.compile("OASTAL"), "COASTAL WARNING"),
    (re.compile("AVURNAV"), "AVURNAV"),
    (re.compile(r"N\W*T\W*M"), "NTM"),
    (re.compile(r"NAVTE|^N[/.]W"), "N/W"),
    (re.compile(""), "NAV WARN"),
)
_WEATHER_NAMES = ("NEAR GALE WARNING", "GALE WARNING", "STORM WARNING", "WEATHER FORECAST", "WEATHER WARNING")
_GENERIC = {name for _, name in _COMMON_NAMES} | {"NAVAREA", *_WEATHER_NAMES}
_RUSSIAN_NAVAREAS = {"130": "XIII", "200": "XX", "210": "XXI"}
_SURPLUS = re.compile(r" (?:WARNINGS?|MESSAGES?)$|(?<=RADIO)(?: -)?(?: A)?(?= )")
_OOSTENDE = re.compile(r"OOSTENDE? ?RADIO\W*(?:A )?")

NR = r"(?:(?:N[RO°]|NUMBER|НР|N|R)(?![A-Z])[-\s.:/]*+)?"
NUMBER = (
    r"(?P<number>[\d*]{1,5})(?![\d*])(?:\([TP]\))?"
    r"(?:(?: -?/ |-(?=\d\d\b(?![-.]\d)|20\d\d)| OF )"
    r"(?:\d\d\.\d\d\.)?(?P<year>(?:20|19)\d\d(?!\d)|[\d*]+))?"
)
"""Of a warning. In `NW 3/10.01.17` the year comes within a date."""
_AFTER_SERIES = pattern(
    rf"(?P<issuer>(?:[^\S\n]++(?!N[RO]\b|NUMBER|IN\b|OF\b|AT\b|ON\b|FOR\b|TO\b)[A-Z*]{{3,14}}){{0,3}}?)"
    rf"[-\s.:]*+{NR}{NUMBER}"
)
_WORDS_BEFORE = re.compile(r"(?:[A-Z*]{2,14} {1,2}){0,3}[A-Z*]{0,14}\Z")
_NOT_AN_ISSUER = re.compile(
    r"^.*\b(?:CAN ?CEL\w*|SECURITE|UTC|MY|OUR|THE|THIS|SEE|OF|TO|AND|IN|BY|ALL|FOLLOWING|JAN|FEB|MAR|APR|MAY|JU[NL]|AUG|SEP"
    r"|OCT|NOV|DEC)\b"
)


class Name(NamedTuple):
    family: Family
    series: str | None
    """None if the words are damaged, or say no more than `warning`."""
    number: int | None
    year: int | None
    start: int
    end: int
    damaged: bool = False


def is_distinct(series: str) -> bool:
    """Whether a number in this series names one warning in all the world."""
    return series not in _GENERIC


def full_year(figures: str | None) -> int | None:
    if not figures or not figures.isdigit() or len(figures) not in (2, 4):
        return None
    year = int(figures)
    if len(figures) == 2:
        return year + (1900 if year >= 80 else 2000)
    return year if 1980 <= year < 2080 else None


def find_names(text: str) -> list[Name]:
    return [name for token in FAMILIES.tokens(text) if (name := name_at(text, token))]


def name_at(text: str, token: Token[Family]) -> Name | None:
    found = _AFTER_SERIES.match(text, token.end)
    if not found or (found["issuer"] and token.meaning is not Family.COMMON):
        return None
    if text.startswith(("-", ".", ","), found.end()) and text[found.end() + 1 : found.end() + 2].isdigit():
        if not found["year"]:
            return None  # A position, a date or a decimal.
    series, start = series_at(text, token, found["issuer"])
    number, year = found["number"], full_year(found["year"])
    damaged = BAD in text[max(0, start - 1) : found.end() + 1] or bool(found["year"] and not year)
    if text[token.end : token.end + 1] == BAD and token.meaning is not Family.COMMON:
        series = None
    return Name(
        token.meaning, series, int(number) if number.isdigit() else None, year, start, found.end(), damaged
    )


def series_at(text: str, token: Token[Family], words_after: str = "") -> tuple[str | None, int]:
    """The series that the token and the words beside it name, and where those start."""
    words = " ".join(token.words.split())
    if token.meaning is Family.NAVAREA:
        numeral = _RUSSIAN_NAVAREAS.get(words[-3:]) or re.sub(r"^NAV(?:A[A-Z]{1,3}AS?)?|[WM].*|\W", "", words)
        return f"NAVAREA {numeral}" if numeral in NAVAREAS else None, token.start
    if token.meaning is Family.NAMED:
        words = _OOSTENDE.sub("OOSTENDERADIO ", re.sub(r"^SUB\W*AREA ?", "SUBAREA ", words))
        return words if words.startswith("SPECIAL") else _SURPLUS.sub("", words), token.start
    before = _WORDS_BEFORE.search(text, max(0, token.start - 48), token.start)
    words_before = _NOT_AN_ISSUER.sub("", before[0]).lstrip() if before else ""
    start = token.start - len(words_before)
    if token.meaning is Family.WEATHER:
        kind = next((name for name in _WEATHER_NAMES[:3] if words.startswith(name[:4])), None)
        return kind or _WEATHER_NAMES[3 if "FORECAST" in words else 4], start
    if issuer := _ISSUERS.first(text, start, token.end + len(words_after)):
        return issuer.meaning, start
    if token.meaning is Family.BARE:
        return "NAVAREA" if words == "NAVAREA" else None, token.start
    common = next(name for spelling, name in _COMMON_NAMES if spelling.search(words))
    if BAD in words_before + words_after:
        return common, start
    return " ".join(f"{words_before} {common} {words_after}".split()), start


def issuer_above(text: str, end: int) -> str | None:
    """The series of the station that the lines above a number name."""
    issuer = _ISSUERS.first(text, max(0, end - 240), end)
    return issuer.meaning if issuer else None
