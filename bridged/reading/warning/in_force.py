"""The bulletin that lists the warnings in force (W6).

    bulletin = [series] WARNINGS IN FORCE [AT time] { year SERIES: | number["/" year] | OF year | aside }

A list is whole only if nothing in it is damaged and it ends as a list should, because the ledger takes
absence from a whole list for a cancellation.
"""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass, field
from enum import Enum, auto

from bridged.model.warning import InForceList, Reference
from bridged.reading.warning.issuers import WATERS
from bridged.reading.warning.phrases import Phrases, pattern
from bridged.reading.warning.series import (
    FAMILIES,
    Family,
    Name,
    full_year,
    is_distinct,
    issuer_above,
    series_at,
)
from bridged.reading.warning.text import BAD
from bridged.reading.warning.times import Calendar, Written, time_at


class _Item(Enum):
    YEAR_BEFORE = auto()
    YEAR_AFTER = auto()
    NUMBER = auto()
    NONE = auto()
    THIS = auto()
    ASIDE = auto()


_IN_FORCE = pattern(
    r"FORCE(?<=IN.FORCE)\b|FORCE(?<=INFORCE)\b|EN VIGUEUR|EM VIGOR|ДЕЙСТВУЮЩИЕ [А-Я]+ [А-Я]+ НА"
)
_OF_WARNINGS = pattern(
    r"(?:WARN[A-Z]*|WNGS?|MESSAGES|MSGS|NAVAREA [IVX]+|AVURNAVS?) (?:STILL |REMAINING )?IN[-\s]?$"
)
_BEFORE_THE_TIME = pattern(
    r"(?: \([A-Z\s]+\))*+ (?:VIA [A-Z](?: AND [A-Z])?\b)?[\s:]*+(?P<dated>AS OF|AS AT|AS|AT|ON)? (?:THE )?"
)
_ITEMS = Phrases(
    {
        _Item.ASIDE: (
            r"\([^()]{0,24}\)",
            r"ALL THE IN -? FORCE WARNINGS ARE LISTED HERE(?:IN)?",
            r"ONLY THOSE [A-Z\d\s]{0,70}? ARE LISTED HERE(?:IN)?",
            r"AREA [A-Z]\b",
            r"AND(?! THIS)|NR|NO\.|ГОДА",
        ),
        _Item.YEAR_BEFORE: (
            r"(?:YEAR )?(?:19|20)\d\d\.? (?:SERIES:?|:|ГОД)",
            r"(?:YEAR|SERIES) (?:19|20)\d\d:?",
        ),
        _Item.YEAR_AFTER: (r"OF (?:19|20)\d\d\b",),
        _Item.NUMBER: (r"\d{1,4}(?!\d)(?: / (?:\d{4}|\d\d)(?!\d)(?:-\d\b)?)?",),
        _Item.NONE: (r"NIL|NONE",),
        _Item.THIS: (r"AND THIS (?:MSG|MESSAGE|ONE)",),
    }
)
_YEAR_OF_NUMBERS = re.compile(r"[A-Z]\.? *\n *\d{4}\.? ?(?::|SERIES)")
"""A year that opens a line belongs to the numbers after it, not to the time above."""
_PUNCTUATION = re.compile(r"[-\s.,;:=]*+")
_PARAGRAPH = re.compile(r"(?<=\s)\d\d?\.-? ?(?=[A-Z])")
_PROPER_END = pattern(r"$|//|\d\d?\.-? [A-Z]|[A-Z][.)]|NOTES?\b|ONLY\b|CANCEL|THE COMPLETE|ГС|YEAR")
_RECENT_ONLY = pattern(
    r"(?:LAST|PAST|LESS THAN) (?P<count>SIX|\d\d?) (?P<unit>WEEKS|DAYS)(?: OLD)? (?:ARE )?(?:LISTED|:)"
)
_ONE_OF_SEVERAL = pattern(r"\bPART (?:\d|ONE|TWO|THREE) (?:OF|/) (?:\d|TWO|THREE|FOUR)|CONTINUED")


@dataclass
class _Entries:
    numbers: list[tuple[int, int | None]] = field(default_factory=list)
    says_none: bool = False
    whole: bool = True
    end: int = 0


def read_in_force(
    text: str, own: Name | None, calendar: Calendar, complete: bool
) -> tuple[list[InForceList], list[tuple[int, int]]]:
    """The lists, and the spans that they take up."""
    lists: list[InForceList] = []
    spans: list[tuple[int, int]] = []
    as_of = None
    for found in _IN_FORCE.finditer(text):
        start = max(0, found.start() - 60)
        if spans and found.start() < spans[-1][1]:
            continue
        if found[0] == "FORCE" and not _OF_WARNINGS.search(text, start, found.start()):
            continue
        written, at, is_legible = _time_after(text, found.end())
        as_of = calendar.behind(written) if written else as_of
        entries = _entries(text, at, own)
        if not complete and not text[entries.end :].strip():
            entries.whole = False
            del entries.numbers[-1:]
        if entries.numbers or entries.says_none:
            recent = _RECENT_ONLY.search(text, start, found.end() + 200)
            series = _series(text, start, found.end(), own)
            references = (
                Reference(series=series, number=n, year=year) for n, year in dict.fromkeys(entries.numbers)
            )
            lists.append(
                InForceList(
                    series=series,
                    warnings=tuple(references),
                    as_of=as_of,
                    last_days=_days(recent) if recent else None,
                    whole=is_legible
                    and entries.whole
                    and not _has_lost_commas(entries, series, own)
                    and _is_all_of_it(text, start, found.end(), at),
                )
            )
            spans.append((found.start(), entries.end))
    return lists, spans


def _time_after(text: str, at: int) -> tuple[Written | None, int, bool]:
    """The time at which the list was true, where the list starts, and whether all between is legible."""
    lead = _BEFORE_THE_TIME.match(text, at)
    at = lead.end() if lead else at
    written = time_at(text, at)
    if not written:
        is_lost = bool(lead and lead["dated"])
        return None, max(at, text.find("\n", at, at + 30)) if is_lost else at, not is_lost
    if _YEAR_OF_NUMBERS.search(text, written.end - 8, written.end + 8):
        return written._replace(year=None), written.end - 4, True
    return written, written.end, True


def _days(recent: re.Match[str]) -> int:
    return (6 if recent["count"] == "SIX" else int(recent["count"])) * (7 if recent["unit"] == "WEEKS" else 1)


def _is_all_of_it(text: str, start: int, end: int, list_start: int) -> bool:
    """A list of what one transmitter carries, or one part of several, leaves out others that are in force."""
    heading = text[start:list_start]
    return (
        BAD not in heading
        and "VIA" not in text[end:list_start]
        and "STATION" not in heading
        and not _ONE_OF_SEVERAL.search(text, max(0, start - 100), list_start + 100)
    )


def _series(text: str, start: int, end: int, own: Name | None) -> str | None:
    line_start = max(start, text.rfind("\n", 0, end) + 1)
    for token in reversed(FAMILIES.tokens(text, line_start, end)):
        series, _ = series_at(text, token)
        if (
            series
            and is_distinct(series)
            and (token.meaning is not Family.COMMON or not own or series in WATERS)
        ):
            return series
    return own.series if own else issuer_above(text, end)


def _entries(text: str, at: int, own: Name | None) -> _Entries:
    entries = _Entries()
    year, undated_from = None, 0
    written: list[str] = []
    while True:
        at = _skip(text, at)
        item = None if _PARAGRAPH.match(text, at) else _ITEMS.at(text, at)
        if not item:
            break
        if item.meaning is _Item.NUMBER:
            if text.startswith((BAD, "/"), item.end) and not text.startswith("//", item.end):
                break
            number, _, own_year = item.words.partition("/")
            written.append(number.strip())
            entries.numbers.append((int(number), full_year(own_year.partition("-")[0].strip()) or year))
        elif item.meaning is _Item.YEAR_BEFORE:
            year = int(re.sub(r"\D", "", item.words))
        elif item.meaning is _Item.YEAR_AFTER:
            after = int(item.words[-4:])
            entries.numbers[undated_from:] = [(n, after) for n, _ in entries.numbers[undated_from:]]
            undated_from = len(entries.numbers)
        elif item.meaning is _Item.THIS and own and own.number is not None:
            entries.numbers.append((own.number, own.year))
        entries.says_none |= item.meaning is _Item.NONE
        at = entries.end = item.end
    entries.whole = bool(_PROPER_END.match(text, at)) and not _has_lost_digits(written)
    return entries


def _skip(text: str, at: int) -> int:
    found = _PUNCTUATION.match(text, at)
    return found.end() if found else at


def _has_lost_digits(numbers: list[str]) -> bool:
    """Where numbers are padded with zeros, a short one has lost a digit or been broken by a line."""
    return any(len(number) < 3 for number in numbers) and any(
        len(number) > 2 and number[0] == "0" for number in numbers
    )


def _has_lost_commas(entries: _Entries, series: str | None, own: Name | None) -> bool:
    """No warning of this year can have a much higher number than the bulletin."""
    if not own or own.series != series or own.number is None or not own.year:
        return False
    return any(year == own.year and number > own.number + 20 for number, year in entries.numbers)
