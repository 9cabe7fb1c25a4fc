"""When a hazard is active.

    phrase = { dates | window }            with no other words between
    dates  = [FROM] moment [ TO ( moment | FURTHER NOTICE ) ] | UNTIL moment
    window = clock TO clock

A month holds for the days before it. A window holds for the dates after it if the phrase opens with a window,
and else for those before it. A lone moment is an observation, and no period.
"""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import groupby

from bridged.model.warning import Period
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.series import full_year
from bridged.reading.warning.times import MONTH, MONTHS, WEEKDAY, ZONE, Calendar, Written, minutes_of

MOST_PERIODS = 60
_LONGEST_PHRASE = 400
_STARTED_SINCE = timedelta(days=200)

_ANCHOR = pattern(
    r"[0-9](?<!\d.)\d{0,5}+(?:[-:./,H]\d|Z|(?:ST|ND|RD|TH)?[\s,]*+(?:-|(?:TO|THRU|AND|UTC|UNTIL|OF|AU|ПО)\b"
    rf"|{'|'.join(dict.fromkeys(name[:3] for name in MONTHS))}))"
)
"""A number that may open a phrase."""
_LEAD = re.compile(r"\b(?:UNTILL?|TILL|UP TO|THRU|FROM|FM|BETWEEN|DU)\.?\s+(?:THE |[A-Z]+DAY )?\Z")
_WORD = pattern(
    r"[\s,:()]*+(?:"
    r"(?P<group>\d{6})(?!\d)"
    r"|(?P<iso>20\d\d[-/]\d\d[-/]\d\d)|(?P<date>\d\d[./]\d\d[./](?:20\d\d|\d\d)(?!\d))"
    rf"|(?P<clock>\d{{4}}|\d\d[:H]\d\d|\d\d\.\d\d(?= (?:{ZONE}|TO\b|-)))(?!\d)"
    r"|(?P<day>\d\d?)(?:ST|ND|RD|TH)?(?![\d*/]|[.,]\d|\.\s?[A-Z]{4}| (?:NM|MILE|MET|KM|CABLE|KNOT|DEG|DAYS|HOURS))"
    rf"|(?P<month>{MONTH})|(?P<zone>{ZONE}|LOCAL(?: TIME)?)"
    r"|(?P<open>(?:TO )?(?:UNTILL?|TILL) (?:FURTHER|NEXT) NOTICE|UFN\b)"
    r"|(?P<until>(?:UNTILL?|TILL|UP TO)\b\.?)|(?P<to>(?<!\n)-|(?:TO|THRU|THROUGH|AU?|BIS|ПО|ДО)\b\.?)"
    r"|(?P<since>(?:FROM|FM|DU|DE|С)\b)|(?P<between>BETWEEN\b)|(?P<also>AND\b|ET\b)"
    rf"|-|(?:DAYS?|DAILY|COMMENCING|ALTERNATE|ON|AT|OF|THE|HRS|{WEEKDAY}|LUNDI|MARDI|MERCREDI|JEUDI|VENDREDI|SAMEDI|DIMANCHE)\b"
    r")"
)


@dataclass(slots=True)
class _Moment:
    day: int | None = None
    month: int | None = None
    year: int | None = None
    minutes: int | None = None


@dataclass(slots=True)
class _Range:
    first: _Moment | None
    last: _Moment | None = None
    is_open: bool = False

    @property
    def is_window(self) -> bool:
        return bool(self.first and self.last and not self.first.day and not self.last.day)


@dataclass
class _Phrase:
    """Gathers the ranges of one phrase, word by word."""

    this_year: int
    ranges: list[_Range] = field(default_factory=list)
    moments: list[_Moment] = field(default_factory=list)
    zones: set[str] = field(default_factory=set)
    before: str | None = None
    """The kind of the word before, or of the link that the next moment will make."""
    in_between: bool = False
    month_ahead: int | None = None
    damaged: bool = False

    def take(self, kind: str, word: str, month_follows: bool) -> None:
        if kind == "zone":
            self.zones.add(word)
            return
        if kind == "also" and self.in_between and self.ranges and not self.ranges[-1].last:
            kind = "to"
        self.in_between = kind == "between" or (self.in_between and kind != "to")
        if kind == "month":
            self._month(MONTHS[word])
        elif kind in ("day", "clock") and self._is_year(word) and not month_follows:
            self._year(full_year(word))
            kind = "year"
        elif kind == "open" and self.ranges:
            self.ranges[-1].is_open = True
        elif kind in ("group", "iso", "date", "clock", "day"):
            self._add(self._moment(kind, re.findall(r"\d+", word)))
        self.before = kind

    def _moment(self, kind: str, numbers: list[str]) -> _Moment:
        if kind in ("iso", "date"):
            day, month, year = reversed(numbers) if kind == "iso" else numbers
            return _Moment(int(day), int(month), full_year(year))
        figures = "".join(numbers)
        minutes = minutes_of(figures[-4:-2], figures[-2:]) if kind != "day" else None
        self.damaged |= kind != "day" and minutes is None
        return _Moment(None if kind == "clock" else int(figures[:2]), self.month_ahead, None, minutes)

    def _add(self, moment: _Moment) -> None:
        last = self.ranges[-1] if self.ranges else None
        if self.before in ("to", "until") and last and (not last.last or _are_days(last.last, moment)):
            last.last = moment
        elif self.before in ("to", "until"):
            self.damaged |= self.before == "to"
            self.ranges.append(_Range(None, moment))
        else:
            self.ranges.append(_Range(moment, is_open=self.before == "since" and moment.day is not None))
        self.moments.append(moment)

    def _month(self, month: int) -> None:
        waiting = [moment for moment in self.moments if moment.day and not moment.month]
        self.month_ahead = None if waiting else month
        for moment in waiting:
            moment.month = month

    def _is_year(self, word: str) -> bool:
        year = full_year(word)
        follows_date = (self.before == "month" and not self.month_ahead) or (
            self.before == "day" and len(word) == 4 and self.month_ahead
        )
        return bool(follows_date and year and -1 <= year - self.this_year <= 3)

    def _year(self, year: int | None) -> None:
        later_month = 12
        for moment in reversed(self.moments):
            if moment.month and not moment.year and year:
                year -= moment.month > later_month
                moment.year, later_month = year, moment.month


def _are_days(*moments: _Moment) -> bool:
    """As in 17-18-19 DEC."""
    return all(moment.day and moment.minutes is None for moment in moments)


def read_periods(text: str, calendar: Calendar) -> list[Period]:
    """From a text whose positions, numbers and other times are struck out."""
    periods: dict[Period, None] = {}
    at = 0
    while len(periods) < MOST_PERIODS and (anchor := _ANCHOR.search(text, at)):
        lead = _LEAD.search(text, max(at, anchor.start() - 16), anchor.start())
        at = lead.start() if lead else anchor.start()
        phrase, limit = _Phrase(calendar.today.year), at + _LONGEST_PHRASE
        while at < limit and (word := _WORD.match(text, at)):
            at = word.end()
            if kind := word.lastgroup:
                phrase.take(kind, word[kind], text[at + 1 : at + 4] in MONTHS)
        if any(moment.month for moment in phrase.moments):
            if phrase.damaged or "*" in text[max(0, anchor.start() - 8) : at + 4]:
                return []  # The others alone would tell that the hazard is idle when it is not.
            periods.update(dict.fromkeys(_periods(phrase, calendar)))
        at = max(at, anchor.end())
    return list(periods) if len(periods) < MOST_PERIODS else []


def _periods(phrase: _Phrase, calendar: Calendar) -> list[Period]:
    is_local = any(zone[0] in "LМ" for zone in phrase.zones)
    blocks = [list(block) for _, block in groupby(phrase.ranges, key=lambda each: each.is_window)]
    opens_with_window = bool(blocks) and blocks[0][0].is_window
    periods = []
    for index, block in enumerate(blocks):
        if block[0].is_window:
            continue
        beside = index + (-1 if opens_with_window else 1)
        windows = blocks[beside] if beside < len(blocks) else []
        for dates in _joined(block):
            for window in windows or [None]:
                if period := _period(dates, window, calendar, is_local):
                    periods.append(period)
    return periods


def _joined(block: list[_Range]) -> list[_Range]:
    """With a clock that stands beside a date made one with it: FROM 0900 UTC 27 MAY TO 28 MAY 0500 UTC."""
    joined: list[_Range] = []
    for each in block:
        before = joined[-1] if joined else None
        moment = before and (before.last or before.first)
        first = each.first
        is_other_half = (
            moment
            and first
            and (moment.day is None) != (first.day is None)
            and None in (moment.minutes, first.minutes)
        )
        if not (before and moment and first and is_other_half) or (before.last and each.last):
            joined.append(each)
            continue
        dated, timed = (moment, first) if moment.day else (first, moment)
        moment.day, moment.month, moment.year, moment.minutes = (
            dated.day,
            dated.month,
            dated.year,
            timed.minutes,
        )
        before.last, before.is_open = before.last or each.last, before.is_open or each.is_open
    return joined


def _period(dates: _Range, window: _Range | None, calendar: Calendar, is_local: bool) -> Period | None:
    first, last = dates.first, dates.last
    if not (last or dates.is_open or window):
        return None
    last = last or (None if dates.is_open and not window else first)
    if not all(moment.day and moment.month for moment in (first, last) if moment):
        return None
    start = first and calendar.ahead(_written(first), _STARTED_SINCE)
    end = last and (Calendar(start) if start else calendar).ahead(_written(last))
    if start and end and first and last and start > end and first.month == last.month:
        # 302100 TO 010900 UTC MAY starts in April.
        start = _written(first).on(*((end.year, end.month - 1) if end.month > 1 else (end.year - 1, 12)))
    if bool(first) != bool(start) or bool(last) != bool(end) or (start and end and start > end):
        return None
    opens, closes = (
        (window.first.minutes, window.last.minutes)
        if window and window.first and window.last
        else (None, None)
    )
    if is_local:
        # The zone is not known, so the period is widened to hold in any.
        return Period(
            start=start and start - timedelta(hours=14), end=end and _end_of(end, last) + timedelta(hours=12)
        )
    if (
        opens is None
        or closes is None
        or any(moment.minutes is not None for moment in (first, last) if moment)
    ):
        return Period(start=start, end=end and _end_of(end, last))
    is_daily = start != end
    return Period(
        start=start and start + timedelta(minutes=opens),
        end=None
        if dates.is_open and not dates.last and is_daily
        else end and end + timedelta(minutes=closes, days=closes <= opens),
        daily_from=_clock(opens) if is_daily else None,
        daily_to=_clock(closes) if is_daily else None,
    )


def _written(moment: _Moment) -> Written:
    return Written(moment.day or 0, moment.month, moment.year, moment.minutes)


def _end_of(end: datetime, moment: _Moment | None) -> datetime:
    return end + timedelta(days=1, seconds=-1) if moment and moment.minutes is None else end


def _clock(minutes: int) -> str:
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"
