"""Parts a text that holds several warnings. A new one starts at a frame, or at a heading with a new number."""

import re

from bridged.reading.warning.identity import is_heading
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.series import Family, Name, find_names, full_year
from bridged.reading.warning.text import fold, unframed

Span = tuple[int, int]

_FRAME = re.compile(r"(?=ZCZC)|(?<=NNNN)(?!N)")
_YEAR_FIRST = pattern(r"(?m)^NO\.(\d\d)-(\d{4}) DATE")
_PREAMBLE = pattern(
    r" (?:(?:DATE:|DTG:?)? \d{6} (?:UTC|Z) [A-Z]{3} (?:\d\d|\d{4})?\.?|NUMBER: \d+/\d+|SECURITE[A-Z\s]*|PAN PAN"
    r"|FM [A-Z\s]{3,30}\d{6} (?:UTC|Z) [A-Z]{3} \d*)? "
)
_WORD = re.compile(r"[^\W\d]{3,}")
_LISTED = pattern(r"[^\S\n]*+(?:,|AND\b|[-;] \d+/|\d+/\d)")
_LEAST_WORDS = 2
_MOST_PREAMBLE_LINES = 6


def split_warnings(text: str) -> list[str]:
    folded = fold(text)
    spans = warning_spans(folded, find_names(unframed(folded)))
    return [piece for start, end in spans if (piece := text[start:end].strip())]


def warning_spans(folded: str, names: list[Name]) -> list[Span]:
    starts = {0, *_frame_starts(folded)}
    headings = sorted(
        [*(name for name in names if _opens_a_line(folded, name)), *_year_first(folded)],
        key=lambda name: name.start,
    )
    frames = sorted(starts, reverse=True)
    last: Name | None = None
    for index, name in enumerate(headings):
        while frames and frames[-1] <= name.start:
            frames.pop()
            last = None
        following = headings[index + 1].start if index + 1 < len(headings) else len(folded)
        if last and (name.number, name.family) == (last.number, last.family):
            continue
        if last and not _has_words(folded, name.end, following):
            continue
        if last:
            start = _with_preamble(folded, name.start, last.end)
            if not _has_words(folded, last.end, start) or not _may_follow(folded, last, name, start):
                continue
            starts.add(start)
        last = name
    ordered = sorted(starts)
    return list(zip(ordered, [*ordered[1:], len(folded)], strict=True))


def _frame_starts(folded: str) -> list[int]:
    """Where a frame ends or starts, with a message on both sides."""
    if folded.count("ZCZC") + folded.count("NNNN") == 0:
        return []
    edges = [0, *(found.start() for found in re.finditer("ZCZC", folded))]
    edges += (found.end() for found in re.finditer("NNNN+", folded))
    edges = sorted({*edges, len(folded)})
    full = [start for start, end in zip(edges, edges[1:], strict=False) if _has_words(folded, start, end, 3)]
    return full[1:]


def _year_first(folded: str) -> list[Name]:
    found = _YEAR_FIRST.finditer(folded) if "NO." in folded else ()
    return [Name(Family.BARE, None, int(each[2]), full_year(each[1]), *each.span()) for each in found]


def _opens_a_line(folded: str, name: Name) -> bool:
    if name.family is Family.BARE and name.series != "NAVAREA":
        return False
    before = folded[max(0, name.start - 40) : name.start]
    line = before[before.rfind("\n") + 1 :]
    stands_first = bool(_PREAMBLE.fullmatch(line)) or line.rstrip().endswith(("=", "NNNN", "//"))
    return stands_first and is_heading(folded, name) and not _LISTED.match(folded, name.end)


def _has_words(folded: str, start: int, end: int, least: int = _LEAST_WORDS) -> bool:
    words = _WORD.finditer(folded, start, end)
    return all(next(words, None) for _ in range(least))


def _with_preamble(folded: str, start: int, limit: int) -> int:
    """Back over the lines that come before a number, such as the time of origin."""
    first = start
    for _ in range(_MOST_PREAMBLE_LINES):
        line_start = folded.rfind("\n", limit, max(limit, start - 1)) + 1
        if not line_start or not _PREAMBLE.fullmatch(folded, line_start, start):
            break
        if re.search(
            r"(?:MSG|MESSAGE|WARNING|CANCEL|TO|UNTIL|AT|THRU)\s*$",
            folded[max(0, line_start - 16) : line_start],
        ):
            break  # The time ends the warning above.
        first = start = line_start
    return first


def _may_follow(folded: str, last: Name, name: Name, start: int) -> bool:
    """A warning may quote one of another series. That is a new one only if it is set apart."""
    if name.series == last.series or name.family is last.family is Family.COMMON:
        return True
    return start < name.start or bool(re.search(r"(?:\n\s*\n|[.=/])\s*$", folded[max(0, start - 12) : start]))
