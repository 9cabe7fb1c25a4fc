"""The general area, the locality and the charts, which stand between the number and the subject (W1)."""

# ruff: noqa: RUF001
import re

from bridged.reading.warning.phrases import pattern

_REACH = 260
_MOST_WORDS = 8
_MOST_CHARTS = 24

_ELEMENT = re.compile(r"(?:[^.\n|]|(?<=\bST)\.)+")
_BESIDE_THE_POINT = pattern(
    r"\W*+(?:$|CHARTS?\b|CARTA\b|КАРТ|КНИГА|DNC|GEN\b|GMDSS|SECURITE|SELF CANCEL|(?:\d+ ,? )+\)|ODESA-NAVTEX"
    r"|\(?\d{1,6}(?: UTC|Z| [A-Z]{3,9} \d)|[A-Z]{3} \d\d\b|DATE|UTC|[A-Z\s]*(?:NAV WARN|ПРИП))"
)
_NOT_A_PLACE = re.compile(
    r"[\d*:]|\b(?:IS|ARE|WILL|HAS|HAVE|BY|IN|AT|DUE|ALL|NOT?|THIS|FROM|FM|FOR|WITH|WARNINGS?|MESSAGES?|QUOTE|FOLLOWING|ON|INSERIR|RETIRAR|RESTORED)\b|OF$"
)
_CHART_WORD = r"CHARTS?|CHRT|CARTAS?|CARTES?|КАРТ[АЫ]"
_CHARTS = re.compile(rf"(?:{_CHART_WORD})(?: AFFECTED)?|(?=DNC \d)")
_CHART = pattern(
    r"[\s,:(]*+(?:AND )?(?:N[OR]\b\.? )?(?:([A-Z]{1,4})(?: |-))?(\d{1,5}(?:-\d{1,3}\b(?![-.,]\d))?[A-Z]?)\b\)?"
)
_NOT_A_CHART = re.compile(r"[-.,:/]\d|[.)] ?[A-Z]")
_CHART_ONWARD = re.compile(rf"\s*\b(?:B\W?A )?(?:{_CHART_WORD})\b.*")


def read_places_named(text: str, start: int, end: int) -> tuple[str | None, str | None]:
    """The general area and the locality, from the elements that end before `end`."""
    names: list[str] = []
    for element in _ELEMENT.finditer(text, start, start + _REACH):
        if _BESIDE_THE_POINT.match(element[0]):
            continue
        words = _CHART_ONWARD.sub("", element[0]) if "CH" in element[0] or not text.isascii() else element[0]
        if element.start() + len(words) > end or _NOT_A_PLACE.search(words):
            break
        words = words.removeprefix("AREA ").strip(" ,-/=")
        if not 0 < len(words.split()) <= _MOST_WORDS or len(words) < 3:
            break
        names.append(" ".join(words.split()))
    general_area, *locality = dict.fromkeys(names) or [None]
    return general_area, ", ".join(filter(None, locality)) or None


def read_charts(text: str, end: int) -> tuple[str, ...]:
    charts: dict[str, None] = {}
    end = min(end, 2 * _REACH)
    if "CH" in text or "CART" in text or "DNC" in text or not text.isascii():
        for lead in _CHARTS.finditer(text, 0, end):
            at, publisher = lead.end(), None
            while (chart := _CHART.match(text, at, end)) and len(charts) < _MOST_CHARTS:
                is_on_new_line = "\n" in chart[0] and "," not in chart[0] and "AND" not in chart[0]
                if (
                    at > lead.end()
                    and is_on_new_line
                    or len(chart[2]) < 3
                    and is_on_new_line
                    and _NOT_A_CHART.match(text, chart.end())
                ):
                    break
                charts[" ".join(filter(None, (chart[1] or publisher, chart[2])))] = None
                publisher = publisher if "(" in chart[0] else chart[1] or publisher
                at = chart.end()
    return tuple(charts)
