"""Tokenises the words between two positions, and divides them among the shapes on either side."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from bridged.reading.warning.cues import CUES, Cue
from bridged.reading.warning.phrases import Token

Cues = list[Token[Cue]]

_REACH = 220
"""No word further than this from a position tells its shape."""

_FULL_STOP = re.compile(r"[.;=](?<=[A-Z\d)'\s].)(?!\d)(?![A-Z]\.)(?<!\b[A-Z]\.)")
_PROSE = re.compile(r"(?![IVX]+\b)[^\W\d]{3}")
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")
_NAME = re.compile(r"(?:(\d+)|\b([^\W\d]+))\W*$")


class Label(NamedTuple):
    """The A or 1 of an item in a list."""

    numeric: bool
    rank: int

    @property
    def is_first(self) -> bool:
        return self.rank == 1

    def follows(self, other: "Label | None") -> bool:
        # A list may skip I or O, or have lost an item.
        return other is not None and other.numeric == self.numeric and 0 < self.rank - other.rank <= 2


@dataclass(slots=True)
class Gap:
    """`... tail. heading: B. own` up to the next position."""

    start: int
    end: int
    tail: Cues = field(default_factory=list)
    """All before `own`, the heading included."""
    heading: Cues = field(default_factory=list)
    label: Label | None = None
    own: Cues = field(default_factory=list)
    has_prose: bool = False
    has_stop: bool = False


def cues_after(text: str, start: int) -> Cues:
    return _tokens(text, start, min(len(text), start + _REACH))


def read_gap(text: str, start: int, end: int) -> Gap:
    tokens = _tokens(text, max(start, end - _REACH), end)
    if end - start > _REACH:
        tokens = _tokens(text, start, min(start + _REACH, end - _REACH)) + tokens
    gap = Gap(start, end, has_prose=bool(_PROSE.search(text, start, end)))
    gap.has_stop = any(token.meaning is Cue.STOP for token in tokens)
    first = _clause_start(text, tokens, len(tokens), end)
    gap.tail, gap.own = tokens[:first], tokens[first:]
    labels = [n for n in range(max(0, first - 1), len(tokens)) if tokens[n].meaning is Cue.LABEL]
    if labels:
        last = labels[-1]
        gap.label = _label(tokens[last].words)
        gap.tail, gap.own = tokens[:last], tokens[last + 1 :]
        gap.heading = tokens[_clause_start(text, tokens, last, tokens[last].start) : last]
    return gap


def _tokens(text: str, start: int, end: int) -> Cues:
    tokens: Cues = []
    at = start
    for token in (*CUES.tokens(text, start, end), Token(Cue.NOTHING, end, end, "")):
        if stop := _FULL_STOP.search(text, at, token.start):
            tokens.append(Token(Cue.STOP, *stop.span(), stop[0]))
        if token.meaning is Cue.LABEL and _is_a_quantity(text, token, start, end):
            tokens += [token._replace(meaning=Cue.STOP)] if "." in token.words else []
        elif token.meaning is not Cue.NOTHING:
            tokens.append(token)
        at = token.end
    return tokens


def _is_a_quantity(text: str, label: Token[Cue], start: int, end: int) -> bool:
    """A number in the middle of a line, as in `29 SEP 19: A.`, is no label unless a position follows."""
    before = text[max(start, label.start - 3) : label.start].rstrip(" ")
    return label.words[0].isdigit() and before[-1:].isalnum() and bool(text[label.end : end].strip())


def _clause_start(text: str, tokens: Cues, before: int, end: int) -> int:
    """The first token of the last clause that has words: FOLLOWING POSITIONS. 1. is still one clause."""
    for index in reversed(range(before)):
        token = tokens[index]
        if token.meaning in (Cue.STOP, Cue.LABEL):
            if _PROSE.search(text, token.end, end):
                return index + 1
            end = token.start
    return 0


def _label(words: str) -> Label:
    found = _NAME.search(words)
    if found and found[1]:
        return Label(True, int(found[1]))
    if found and len(found[2]) > 1 and found[2] in _ROMAN:
        return Label(False, _label("I").rank + _ROMAN.index(found[2]))  # So that II follows I.
    letter = found[2][-1] if found else "A"
    return Label(False, ord(letter) - ord("A" if letter.isascii() else "\N{CYRILLIC CAPITAL LETTER A}") + 1)
