"""Tokenises the words between two positions, and divides them among the shapes on either side."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from bridged.reading.warning.cues import CUES, Cue
from bridged.reading.warning.phrases import Token

Cues = list[Token[Cue]]

REACH = 200
"""No word further than this from a position tells its shape."""

_FULL_STOP = re.compile(r"[.;=](?!\d|[A-Z]\.)(?<!\b[A-Z]\.)")
_PROSE = re.compile(r"[A-Z\u0410-\u042f]{3}(?<![IVX]{3})")
_ONLY_A_LABEL = re.compile(r"[\s.,]*+(\(?(?:[A-Z]|\d\d?)[.):]) *+")
_NAME = re.compile(r"(?:(\d+)|\b([^\W\d]+))\W*$")
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")


class Label(NamedTuple):
    """The A or 1 of an item in a list."""

    numeric: bool
    rank: int

    def follows(self, other: "Label | None") -> bool:
        # A list may skip I or O, or have lost an item.
        return other is not None and other.numeric == self.numeric and 0 < self.rank - other.rank <= 2


@dataclass(slots=True)
class Gap:
    """`... tail. heading: B. own` up to the next position."""

    start: int
    end: int
    tail: Cues
    """All before the label, the heading included. With no label, all before the last clause."""
    heading: Cues
    label: Label | None
    own: Cues
    has_prose: bool


def cues_after(text: str, start: int, reach: int) -> Cues:
    cancel = text.find("CANCEL", start, start + reach)
    return _tokens(text, start, start + reach if cancel < 0 else cancel)


def read_gap(text: str, start: int, end: int) -> Gap:
    if only := _ONLY_A_LABEL.fullmatch(text, start, end):
        return Gap(start, end, [], [], _label(only[1]), [], has_prose=False)
    tokens = _tokens(text, max(start, end - REACH), end)
    if end - start > REACH:
        tokens = _tokens(text, start, min(start + REACH, end - REACH)) + tokens
    has_prose = _PROSE.search(text, start, end) is not None
    first = _clause_start(text, tokens, len(tokens), end)
    for index in range(len(tokens) - 1, max(first - 2, -1), -1):
        if (label := tokens[index]).meaning == "label":
            heading = tokens[_clause_start(text, tokens, index, label.start) : index]
            return Gap(
                start, end, tokens[:index], heading, _label(label.words), tokens[index + 1 :], has_prose
            )
    return Gap(start, end, tokens[:first], [], None, tokens[first:], has_prose)


def _tokens(text: str, start: int, end: int) -> Cues:
    tokens: Cues = []
    at = start
    for token in CUES.tokens(text, start, end):
        meaning = token.meaning
        if stop := _FULL_STOP.search(text, at, token.start):
            tokens.append(Token("stop", *stop.span(), "."))
        if meaning == "label" and _is_a_quantity(text, token, start, end):
            meaning = token.meaning = "stop" if "." in token.words else "nothing"
        if meaning != "nothing":
            tokens.append(token)
        at = token.end
    if stop := _FULL_STOP.search(text, at, end):
        tokens.append(Token("stop", *stop.span(), "."))
    return tokens


def _is_a_quantity(text: str, label: Token[Cue], start: int, end: int) -> bool:
    """A number in the middle of a line, as in `29 SEP 19: A.`, is no label unless a position follows."""
    if not label.words[0].isdigit():
        return False
    before = text[max(start, label.start - 3) : label.start].rstrip(" ")
    return before[-1:].isalnum() and bool(text[label.end : end].strip())


def _clause_start(text: str, tokens: Cues, before: int, end: int) -> int:
    """The first token of the last clause that has words: `FOLLOWING POSITIONS. 1.` is still one clause."""
    for index in range(before - 1, -1, -1):
        token = tokens[index]
        if token.meaning in ("stop", "label"):
            if _PROSE.search(text, token.end, end):
                return index + 1
            end = token.start
    return 0


@lru_cache(maxsize=256)
def _label(words: str) -> Label:
    found = _NAME.search(words)
    if found and found[1]:
        return Label(True, int(found[1]))
    name = found[2] if found else "A"
    if len(name) > 1 and name in _ROMAN:
        return Label(False, _label("I").rank + _ROMAN.index(name))  # So that II follows I.
    return Label(False, ord(name[-1]) - ord("A" if name.isascii() else "\u0410") + 1)
