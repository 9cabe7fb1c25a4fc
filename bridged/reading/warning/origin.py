"""When a warning was issued, which dates every other time in it."""

import re
from datetime import UTC, datetime
from typing import NamedTuple

from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.series import Name, full_year
from bridged.reading.warning.times import MONTH, MONTHS, Calendar, Written, first_time, time_at

_TOP = 160
_LEADS_A_TIME = pattern(r"(?:\bDTG|\bDATE|ISSUED(?: AT| ON)?)[\s:]*+(?=\d)")
_OPENS_A_LINE = pattern(r"(?:^|\n)[^\S\n]*+(?:FM [A-Z\s]{3,30}?)?(?=\d)")
_BESIDE_THE_NAME = pattern(r"[-\s:(]*+(?=\d)")
_ENDS_A_LINE = re.compile(r"[ .)=]*+(?:\n|$|[A-Z]* ?[A-Z]+ (?:COASTAL|NAV))")
_DATED = pattern(
    rf"\d\d (?:(?:UTC|Z) )?({MONTH})(?:[^\S\n]*+(20\d\d|\d\d)(?![-\d:*]|\.\d| (?:UTC|TO|THRU)))?"
)


class Origin(NamedTuple):
    issued_at: datetime | None
    calendar: Calendar
    year: int | None
    """As written in the time of origin."""
    span: tuple[int, int] = (0, 0)


def read_origin(text: str, name: Name | None, received_at: datetime) -> Origin:
    written = _time_of_origin(text, name)
    year = (written.year if written else None) or (name.year if name else None)
    if written and written.month and year:
        # A warning of last year is still broadcast in this, under a new time.
        near = received_at.year == year + 1 and not written.year and written.month <= received_at.month < 4
        issued_at = written.on(year + near, written.month)
    else:
        calendar = _calendar(text, year, received_at)
        issued_at = calendar.behind(written) if written and (written.month or calendar.exact) else None
    if not (written and issued_at):
        return Origin(None, _calendar(text, year, received_at), None)
    return Origin(
        issued_at, Calendar(issued_at, dated_by_text=bool(year)), written.year, (written.start, written.end)
    )


def _time_of_origin(text: str, name: Name | None) -> Written | None:
    end = min(name.end + 3, 2 * _TOP) if name else _TOP // 2
    starts = [found.end() for found in _OPENS_A_LINE.finditer(text, 0, end)]
    if name and (beside := _BESIDE_THE_NAME.match(text, name.end)):
        starts.append(beside.end())
    for start in starts:
        written = time_at(text, start)
        if written and (_ENDS_A_LINE.match(text, written.end) or (name and written.end <= name.start)):
            return written
    lead = _LEADS_A_TIME.search(text) if "DTG" in text or "ISSUED" in text or "DATE" in text else None
    if lead and "CANCEL" not in text[max(0, lead.start() - 60) : lead.start()]:
        return first_time(text, lead.end(), lead.end() + 1)
    return None


def _calendar(text: str, year: int | None, received_at: datetime) -> Calendar:
    """With no time of origin, the first date in the text is the nearest thing to one."""
    dates = [(MONTHS[found[1]], full_year(found[2])) for found in _DATED.finditer(text, 0, 4000)]
    if not year and dates:
        month, later = dates[0][0], next((date for date in dates if date[1]), None)
        year = later[1] - (later[0] < month) if later and later[1] else None
    if not year or year == received_at.year:
        if not year or not dates or abs(dates[0][0] - received_at.month) < 2:
            return Calendar(received_at, dated_by_text=False)
    if dates and dates[0][1] in (None, year):
        return Calendar(datetime(year, dates[0][0], 1, tzinfo=UTC), exact=False)
    return Calendar(datetime(year, 1, 1, tzinfo=UTC), exact=False)
