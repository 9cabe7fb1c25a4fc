"""What a warning cancels, and when it cancels itself (W5).

    cancellation = VERB ( THIS [time] | time | [series] number { "," number } [ AND THIS [time] ] )
                 | series number IS CANCELLED

A wrong cancellation hides a danger, so whatever is damaged, partial or deferred only may cancel.
"""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from enum import Enum, auto

from bridged.model.warning import Reference
from bridged.reading.warning.issuers import WATERS
from bridged.reading.warning.phrases import Phrases, pattern
from bridged.reading.warning.series import NR, NUMBER, Family, Name, full_year, is_distinct
from bridged.reading.warning.text import BAD, quoted
from bridged.reading.warning.times import MONTH, Calendar, Written, time_at


class _Verb(Enum):
    CANCEL = auto()
    SELF = auto()
    PASSIVE = auto()


_VERBS = Phrases(
    {
        _Verb.SELF: (r"SELF -? CANCELL?ING",),
        _Verb.PASSIVE: (r"CANCELL?ED", r"AUFGEHOBEN", r"ANNULEE?"),
        _Verb.CANCEL: (
            r"CANCELS? AND REPLACES?(?: THE)?",
            r"(?:AUTO -? )?CAN CEL(?:S|AR|A|(?=THIS)THIS)?",
            r"ANNULER",
            r"ОТМ(?:ЕНИТЬ)?",
        ),
    }
)
_STEM = re.compile("CEL|AUFGEH|ANNUL|ОТМ")
_MESSAGE = r"(?:(?:NAV[A-Z]*\.? )?(?:MESS?A? G?E?S?|M S?GS?|WA?RN[A-Z]*|WNG)|BROADCAST|NOTICE|BULLETIN|AVISO|AVIS|НР)"
_THIS = pattern(
    rf"[\s:]*+(?:(?:THI?S|THE|ESTE|CET?|ЭТОТ|(?<=THIS)) {_MESSAGE}|THI?S [A-Z]{{3}}\b|{_MESSAGE}(?=[\s:]*+(?:ON )?\d{{6}}))"
    r"(?![A-Z])"
)
_AND_THIS = pattern(rf"[\s,.]*+(?:AND|ET|E|И) (?:(?:THI?S|ESTE|CET?|ЭТОТ) {_MESSAGE})(?![A-Z])")
_BEFORE_A_TIME = pattern(r"[\s:,-]*+(?:(?:ON|AT|THE|LE|EM|AFTER|BY|DTG)\b[\s:]*+){0,2}")
_AT_A_TIME = pattern(r" (?:ON|AT|FROM|AFTER|WITH EFFECT) (?:THE )?\d|[\s,]*+(?:WHEN|ON COMPLETION|UPON|IF)\b")
_FULL_STOP = re.compile(r"[^\S\n]*+(?:[.,=+](?!\d)|//|$|\n(?!\s*+(?:[\d*]{2}|(?:ON|AT|WHEN|AFTER)\b)))")
_PART_OF = pattern(r" (?:PARA[A-Z]*|ITEM|SECTION|PART|POINT|ПУНКТ)\.? \w{1,2}\b[\s.)]*+(?:OF )?")
_CODE = pattern(r" \(?([A-Z]{2}) (\d\d)\b(?![/*])\)?[\s(]*+")
_BARE_NUMBER = pattern(rf"[\s:]*+{NR}{NUMBER}")
_NEXT_NUMBER = pattern(
    rf"(?:-\d\b)?(?: \([^()]{{0,14}}\)){{0,4}}(?P<joiner>[\s,]*+(?:(?:AND|E|ET|И)\b )?)(?:HG )?{NR}{NUMBER}"
)
_ASIDES = re.compile(r"(?:-\d\b)?(?:[\s.]*+\([^()]{0,14}\)){0,4}")
_AND = re.compile(r"[\s,]*+(?:AND\b)?")
_ENDS_A_NUMBER = pattern(r"[^\S\n]*+(?:[,=(]|\.(?!\d)|\n|$|AND\b|\d{6} UTC|DTG)")
_NOT_A_NUMBER = pattern(rf"[-.,:]\d| {MONTH}|[.)]-?[^\S\n]*+[A-ZА-Я]")
_BEFORE_PASSIVE = pattern(
    r"[^\S\n]*+(?:[A-Z]{3} \d\d )?(?:(?:DTG )?[-\d]{6,10} (?:UTC [A-Z]{3} (?:\d\d )?)?)? "
    r"(?:IS |HAS BEEN |EST |IST |WIRD )?(?:HEREBY |NOW )?"
)
_THIS_BEFORE_PASSIVE = pattern(rf"(?:THIS {_MESSAGE} (?:IS|WILL BE)|NACHRICHT WIRD) $")
_NOT_AN_ORDER = pattern(r"\b(?:NOT|NEVER|WILL|TO) $")
_MOST_BEFORE_ISSUE = timedelta(days=45)
_FURTHEST_WEST = timedelta(hours=12)


@dataclass
class Cancellations:
    sure: list[Reference] = field(default_factory=list)
    unsure: list[Reference] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)
    expiries: list[datetime] = field(default_factory=list)
    at_once: bool = False
    spans: list[tuple[int, int]] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def read_cancellations(
    text: str, names: list[Name], own: Name | None, calendar: Calendar, complete: bool
) -> Cancellations:
    reader = _Reader(text, names, own, calendar, complete)
    at = 0
    for stem in _STEM.finditer(text):
        if stem.start() >= at and (verb := _VERBS.first(text, max(at, stem.start() - 12), stem.end() + 24)):
            at = reader.read(verb.meaning, verb.start, verb.end) if verb.start <= stem.start() else at
    return reader.found


class _Reader:
    def __init__(
        self, text: str, names: list[Name], own: Name | None, calendar: Calendar, complete: bool
    ) -> None:
        self._text, self._own, self._calendar = text, own, calendar
        self._starting = {name.start: name for name in names}
        self._ending = {name.end: name for name in names}
        self._cut_at = len(text) + 9 if complete else len(text.rstrip())
        self.found = Cancellations()

    def read(self, verb: _Verb, start: int, at: int) -> int:
        """Reads one cancellation, and returns where it ends."""
        end: int | None = at
        if verb is _Verb.SELF:
            self.found.at_once = True
        elif verb is _Verb.PASSIVE:
            start, end = self._passive(start, at)
        elif (
            _NOT_AN_ORDER.search(self._text, max(0, start - 8), start)
            and "THIS" not in self._text[at : at + 6]
        ):
            return at
        elif this := _THIS.match(self._text, at):
            end = self._itself(this.end())
        else:
            end = self._expiry(at) or self._others(at)
        if end is None:
            line = self._text[start : at + 40].partition("\n")[0]
            self.found.doubts.append(f"a cancellation cannot be read: {quoted(line)}")
        self.found.spans.append((start, end or at))
        return end or at

    def _itself(self, at: int) -> int | None:
        if end := self._expiry(at):
            return end
        if at + 1 >= self._cut_at or not _FULL_STOP.match(self._text, at):
            return None
        self.found.at_once = True
        return at

    def _expiry(self, at: int) -> int | None:
        lead = _BEFORE_A_TIME.match(self._text, at)
        written = time_at(self._text, lead.end() if lead else at)
        if not written or not self._is_whole(written) or not (time := self._calendar.ahead(written)):
            return None
        if written.minutes is None:
            time += timedelta(days=1, seconds=-1)
        elif written.zone == "LT":
            time += _FURTHEST_WEST
            self.found.doubts.append("its expiry is in local time, so the latest that it can be is taken")
        if time < self._calendar.today - _MOST_BEFORE_ISSUE and self._calendar.dated_by_text:
            self.found.doubts.append("it would expire before it was issued, so its expiry is ignored")
        else:
            self.found.expiries.append(time)
        return written.end

    def _is_whole(self, written: Written) -> bool:
        """Whether a later month or year may have been lost from its end."""
        rest = self._text[written.end : written.end + 6].partition("\n")[0]
        if BAD in rest[: 1 if written.year else None] or (
            written.end + 4 >= self._cut_at and not written.year
        ):
            return False
        if written.year:
            return written.end < self._cut_at or written.year != 2020
        if not written.month:
            return self._calendar.exact and bool(_FULL_STOP.match(self._text, written.end))
        return not re.match(r" ?\d(?!\d{3})(?![.)])", rest)

    def _others(self, at: int) -> int | None:
        text = self._text
        part = _PART_OF.match(text, at)
        at = part.end() if part else at
        code = _CODE.match(text, at)
        name = self._name_near(at) or (self._name_near(code.end()) if code else None) or self._number_at(at)
        if not name:
            if code and not part and BAD not in text[at : code.end() + 1]:
                self.found.codes.append(code[1] + code[2])
                return code.end()
            return None
        listed = self._list_from(name)
        end = listed[-1].end
        is_sure = not part and not _AT_A_TIME.match(text, end) and BAD not in text[at : name.start]
        tail = _ASIDES.match(text, end)
        end = tail.end() if tail else end
        if this := _AND_THIS.match(text, end):
            expiry_end = self._expiry(this.end())
            is_sure &= not expiry_end
            self.found.at_once |= not expiry_end and not re.match(
                r"\s*(?:ON |AT )?[\d*]{2}", text[this.end() : this.end() + 12]
            )
            end = expiry_end or this.end()
        for each in listed:
            self._add(each, is_sure)
        return end

    def _name_near(self, at: int) -> Name | None:
        at += len(self._text[at : at + 12]) - len(self._text[at : at + 12].lstrip(" \n:"))
        return self._starting.get(at) or (
            self._starting.get(at + 4) if self._text.startswith("THE ", at) else None
        )

    def _number_at(self, at: int) -> Name | None:
        found = _BARE_NUMBER.match(self._text, at)
        if not found or (not found["year"] and not _ENDS_A_NUMBER.match(self._text, found.end())):
            return None
        if not found["year"] and "\n" in found[0]:
            return None  # The number of the next paragraph.
        return self._numbered(Name(Family.BARE, None, None, None, at, at), found)

    def _numbered(self, like: Name, found: re.Match[str]) -> Name:
        number, year = found["number"], full_year(found["year"])
        damaged = (
            like.damaged
            or BAD in self._text[found.start() : found.end() + 1]
            or bool(found["year"] and not year)
        )
        return like._replace(
            number=int(number) if number.isdigit() else None, year=year, end=found.end(), damaged=damaged
        )

    def _list_from(self, first: Name) -> list[Name]:
        listed = [first]
        while True:
            last = listed[-1]
            joiner = _AND.match(self._text, last.end)
            if joiner and joiner[0].strip() and (name := self._name_near(joiner.end())):
                listed.append(name)
            elif (found := _NEXT_NUMBER.match(self._text, last.end)) and self._goes_on(last, found):
                listed.append(self._numbered(last, found))
            else:
                break
        # In 12, 13/25 the year is that of both.
        for index in reversed(range(len(listed) - 1)):
            if not listed[index].year and not listed[index].damaged:
                listed[index] = listed[index]._replace(
                    year=listed[index + 1].year, damaged=listed[index + 1].damaged
                )
        return listed

    def _goes_on(self, last: Name, found: re.Match[str]) -> bool:
        if found["year"]:
            return bool(found["joiner"])
        if _NOT_A_NUMBER.match(self._text, found.end()) or last.year or not found["joiner"]:
            return False
        return bool(
            _ENDS_A_NUMBER.match(self._text, found.end()) or _NEXT_NUMBER.match(self._text, found.end())
        )

    def _passive(self, start: int, at: int) -> tuple[int, int | None]:
        if this := _THIS_BEFORE_PASSIVE.search(self._text, max(0, start - 40), start):
            return this.start(), self._itself(at)
        for end in range(start, max(0, start - 48), -1):
            if (name := self._ending.get(end)) and _BEFORE_PASSIVE.fullmatch(self._text, end, start):
                if not self._own or name.start != self._own.start:
                    self._add(name, is_sure=not _AT_A_TIME.match(self._text, at))
                    return name.start, at
        return at, at

    def _add(self, name: Name, is_sure: bool) -> None:
        if name.number is None:
            self.found.doubts.append(
                f"a cancelled number cannot be read: {quoted(self._text[name.start : name.end])}"
            )
            return
        series, is_known = self._series(name)
        reference = Reference(series=series, number=name.number, year=name.year)
        own = self._own
        if own and (own.series, own.number) == (series, name.number) and name.year in (None, own.year):
            self.found.doubts.append("it cancels its own number, which is taken for a misprint")
            return
        is_cut = name.end + (0 if name.year else 2) >= self._cut_at and (not name.year or name.year == 2020)
        is_sure = is_sure and is_known and not name.damaged and not is_cut
        (self.found.sure if is_sure else self.found.unsure).append(reference)

    def _series(self, name: Name) -> tuple[str | None, bool]:
        """The series meant, and whether that is certain."""
        own = self._own
        own_series = own.series if own else None
        if name.family in (Family.NAVAREA, Family.NAMED):
            return name.series, name.series is not None
        if name.series and is_distinct(name.series):
            return name.series, name.series in WATERS or name.series == own_series
        if name.family is Family.WEATHER:
            return name.series, True
        if name.series and own and own.family is Family.NAVAREA and name.series != "NAVAREA":
            return name.series, False
        top_is_damaged = own.damaged if own else BAD in self._text[: name.start]
        return own_series or name.series, not (top_is_damaged and own_series not in WATERS)
