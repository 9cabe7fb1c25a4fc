"""When a hazard is active.

A daily window holds for the dates after it if the phrase opens with a window, and else for those before it.
A lone moment is an observation, and no period.
"""

import re
from datetime import datetime, timedelta
from itertools import groupby

from bridged.model.warning import Period
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.schedule import Moment, Range, Schedule
from bridged.reading.warning.text import BAD
from bridged.reading.warning.times import MONTHS, Calendar, Written

MOST_PERIODS = 60
_STARTED_SINCE = timedelta(days=200)
_REST_OF_THE_DAY = timedelta(days=1, seconds=-1)
_FURTHEST_EAST, _FURTHEST_WEST = timedelta(hours=14), timedelta(hours=12)
_MINUTES_A_DAY = 24 * 60

_OPENING_NUMBER = pattern(
    r"[0-9](?<![\dA-Z].)\d{0,5}+(?:[-:./,H]\d\d(?!\.\d\D)|Z|(?:ST|ND|RD|TH)?+[\s,]*+(?:-|(?:TO|THRU|AND|UTC|UNTIL|OF|AU|ПО)\b"
    rf"|{'|'.join(dict.fromkeys(name[:3] for name in MONTHS))}))"
)
_LEAD = re.compile(r"(?:UNTILL?|TILL|UP TO|THRU|FROM|FM|BETWEEN|DU)\.?\s+(?:THE |[A-Z]+DAY )?\Z")


def read_periods(text: str, calendar: Calendar) -> list[Period]:
    """From a text whose positions, numbers and other times are struck out.

    It is all of them or none, since some alone would tell that the hazard is idle when it is not.
    """
    periods: list[Period] = []
    at = 0
    while number := _OPENING_NUMBER.search(text, at):
        start = number.start()
        lead = _LEAD.search(text, max(at, start - 16), start)
        schedule = Schedule(text, lead.start() if lead else start, calendar.today.year)
        at = max(schedule.end, number.end())
        if schedule.is_dated:
            if schedule.is_damaged or BAD in text[max(0, start - 8) : at + 4] or len(periods) > MOST_PERIODS:
                return []
            periods += _periods(schedule, calendar)
    return list(dict.fromkeys(periods)) if len(periods) <= MOST_PERIODS else []


def _is_window(each: Range) -> bool:
    return each.first is not None and each.last is not None and not each.first.day and not each.last.day


def _periods(schedule: Schedule, calendar: Calendar) -> list[Period]:
    blocks = [list(block) for _, block in groupby(schedule.ranges, _is_window)]
    opens_with_window = bool(blocks) and _is_window(blocks[0][0])
    periods = []
    for index in range(opens_with_window, len(blocks), 2):
        beside = index + (-1 if opens_with_window else 1)
        windows: list[Range] = blocks[beside] if beside < len(blocks) else []
        for dates in _joined(blocks[index]):
            if not (dates.last or dates.is_open or windows) or not (times := _times(dates, calendar)):
                continue
            has_clocks = any(moment and moment.minutes is not None for moment in (dates.first, dates.last))
            if windows and not has_clocks and not schedule.is_local:
                periods += [_daily(*times, window, dates) for window in windows]
            else:
                periods.append(_unbroken(*times, dates, schedule.is_local))
    return periods


def _joined(block: list[Range]) -> list[Range]:
    """With a clock that stands beside a date made one with it: FROM 0900 UTC 27 MAY TO 28 MAY 0500 UTC."""
    joined = block[:1]
    for each in block[1:]:
        before = joined[-1]
        moment, first = before.last or before.first, each.first
        if not (moment and first) or (before.last and each.last) or bool(moment.day) == bool(first.day):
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


def _times(dates: Range, calendar: Calendar) -> tuple[datetime | None, datetime | None] | None:
    """Of its first and last moment. None if one of them cannot be."""
    first, last = dates.first, dates.last
    shares_month = first and last and (first.month, first.year) == (last.month, last.year)
    if shares_month and first and last and last.month and (first.day or 0) > (last.day or 0):
        first = Moment(first.day, (last.month - 2) % 12 + 1, None, first.minutes)  # 302100 TO 010900 UTC MAY
    start = end = None
    if first and not (start := _time(first, calendar, _STARTED_SINCE)):
        return None
    if last and not (end := _time(last, Calendar(start) if start else calendar, None)):
        return None
    return None if start and end and start > end else (start, end)


def _time(moment: Moment, calendar: Calendar, since: timedelta | None) -> datetime | None:
    if not (moment.day and moment.month):
        return None
    return calendar.ahead(Written(moment.day, moment.month, moment.year, moment.minutes), since)


def _unbroken(start: datetime | None, end: datetime | None, dates: Range, is_local: bool) -> Period:
    last = dates.last or (None if dates.is_open else dates.first)
    end = end or (start if last else None)
    if end and last and last.minutes is None:
        end += _REST_OF_THE_DAY
    if is_local:  # The zone is not known, so the period is widened to hold in any.
        return Period(start=start and start - _FURTHEST_EAST, end=end and end + _FURTHEST_WEST)
    return Period(start=start, end=end)


def _daily(start: datetime | None, end: datetime | None, window: Range, dates: Range) -> Period:
    opens, closes = ((moment and moment.minutes) or 0 for moment in (window.first, window.last))
    last_day = end or (None if dates.is_open else start)
    is_one_day = start == last_day
    # A window that spans midnight is taken to open on the last day too.
    length = timedelta(minutes=closes + _MINUTES_A_DAY * (closes <= opens))
    return Period(
        start=start and start + timedelta(minutes=opens),
        end=last_day and last_day + length,
        daily_from=None if is_one_day else _clock(opens),
        daily_to=None if is_one_day else _clock(closes),
    )


def _clock(minutes: int) -> str:
    return f"{minutes // 60 % 24:02}:{minutes % 60:02}"
