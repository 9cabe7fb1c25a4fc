"""Gathers the words of one phrase of times into ranges, word by word.

    phrase = { dates | window }            with no other words between
    dates  = [FROM] moment [ TO ( moment | FURTHER NOTICE ) ] | UNTIL moment
    window = clock TO clock

A month holds for the days before it, or if there are none, for those after it.
"""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass

from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.series import full_year
from bridged.reading.warning.times import MONTH, MONTHS, WEEKDAY, ZONE, minutes_of

_LONGEST = 400
_WORD = pattern(
    r"[\s,:()]*+(?:"
    r"(?=\d)(?:(?P<group>\d{6})(?!\d)"
    r"|(?P<iso>20\d\d[-/]\d\d[-/]\d\d)|(?P<date>\d\d[./]\d\d[./](?:20\d\d|\d\d)(?!\d))"
    rf"|(?P<clock>\d{{4}}|\d\d[:H]\d\d|\d\d\.\d\d(?= (?:{ZONE}|TO\b|-)))(?!\d)"
    r"|(?P<day>\d\d?)(?:ST|ND|RD|TH)?"
    r"(?![\d*/]|[.,]\d|\.\s?[A-Z]{4}| (?:NM|MILE|MET|KM|CABLE|KNOT|DEG|DAYS|HOURS))"
    r")(?: (?:Z(?![A-Z])|UTC))?"
    r"|(?P<open>(?:TO )?(?:UNTILL?|TILL) (?:FURTHER|NEXT) NOTICE|UFN\b)"
    r"|(?P<to>(?<!\n)-|(?:TO|THRU|THROUGH|AU?|BIS|ПО|ДО)\b\.?)|(?P<until>(?:UNTILL?|TILL|UP TO)\b\.?)"
    rf"|(?P<since>(?:FROM|FM|DU|DE|С)\b)|(?P<between>BETWEEN\b)|(?P<also>AND\b|ET\b)|(?P<month>{MONTH})"
    r"|(?P<local>LT\b|LOCAL(?: TIME)?|МСК)"
    rf"|-|(?:DAYS?|DAILY|COMMENCING|ALTERNATE|ON|AT|OF|THE|HRS|UTC|GMT|{WEEKDAY}|[A-Z]{{3,6}}DI|DIMANCHE)\b"
    r")"
)
_FIGURES = re.compile(r"\d+")


@dataclass(slots=True)
class Moment:
    day: int | None = None
    month: int | None = None
    year: int | None = None
    minutes: int | None = None


@dataclass(slots=True)
class Range:
    first: Moment | None
    last: Moment | None = None
    is_open: bool = False


class Schedule:
    def __init__(self, text: str, at: int, this_year: int) -> None:
        self.ranges: list[Range] = []
        self.is_dated = self.is_local = self.is_damaged = False
        self._this_year = this_year
        self._moments: list[Moment] = []
        self._before: str | None = None
        self._in_between = False
        self._month_ahead: int | None = None
        limit = at + _LONGEST
        while at < limit and (word := _WORD.match(text, at)):
            at = word.end()
            if kind := word.lastgroup:
                self._take(kind, word[kind], text[at + 1 : at + 4])
        self.end = at

    def _take(self, kind: str, word: str, following: str) -> None:
        match kind:
            case "day" | "clock" if self._is_year(word) and following not in MONTHS:
                self._year(full_year(word) or 0)
                kind = "year"
            case "day":
                self._add(Moment(int(word), self._month_ahead))
            case "group" | "clock":
                minutes = minutes_of(word[-5:-3] if len(word) == 5 else word[-4:-2], word[-2:])
                self.is_damaged |= minutes is None
                self._add(
                    Moment(int(word[:2]) if kind == "group" else None, self._month_ahead, None, minutes)
                )
            case "iso" | "date":
                day, month, year = _FIGURES.findall(word)[:: -1 if kind == "iso" else 1]
                self.is_dated = True
                self._add(Moment(int(day), int(month), full_year(year)))
            case "month":
                self._month(MONTHS[word])
            case "between" | "to":
                self._in_between = kind == "between"
            case "also" if self._in_between and self.ranges and not self.ranges[-1].last:
                kind, self._in_between = "to", False
            case "open" if self.ranges:
                self.ranges[-1].is_open = True
            case "local":
                self.is_local = True
                return
        self._before = kind

    def _add(self, moment: Moment) -> None:
        before, latest = self._before, self.ranges[-1] if self.ranges else None
        self._moments.append(moment)
        if before not in ("to", "until"):
            if latest and moment.day:
                latest.is_open &= before == "open"  # FROM 1, 4 AND 5 MAY is a list.
            self.ranges.append(Range(moment, is_open=before == "since" and moment.day is not None))
        elif latest and (not latest.last or latest.last.minutes is moment.minutes is None):  # 17-18-19 DEC
            latest.last = moment
        else:
            self.is_damaged |= before == "to"
            self.ranges.append(Range(None, moment))

    def _month(self, month: int) -> None:
        self.is_dated, self._month_ahead = True, month
        for moment in self._moments:
            if moment.day and not moment.month:
                moment.month, self._month_ahead = month, None

    def _is_year(self, word: str) -> bool:
        if self._month_ahead:
            follows_date = self._before == "day" and len(word) == 4
        else:
            follows_date = self._before == "month"
        return follows_date and -1 <= (full_year(word) or 0) - self._this_year <= 3

    def _year(self, year: int) -> None:
        later_month = 12
        for moment in reversed(self._moments):
            if moment.month and not moment.year:
                year -= moment.month > later_month
                moment.year, later_month = year, moment.month
