"""Turns a table of phrases into a tokeniser.

A phrase is a regular expression with no capturing group, matched as whole words. A space in it stands for any
white space or for none, since issuers break lines anywhere and web pages lose the breaks. Where two phrases
start at the same word, the earlier row wins.
"""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from bridged.reading.warning.text import LETTER

Meaning = TypeVar("Meaning")


class Token(NamedTuple, Generic[Meaning]):
    meaning: Meaning
    start: int
    end: int
    words: str


def spaced(phrase: str) -> str:
    return phrase.replace(" ", r"\s*+")


def pattern(phrase: str) -> re.Pattern[str]:
    return re.compile(spaced(phrase))


class Phrases(Generic[Meaning]):
    def __init__(self, table: Mapping[Meaning, Sequence[str]]) -> None:
        self._rows = [(meaning, phrase) for meaning, phrases in table.items() for phrase in phrases]

    @cached_property
    def _any(self) -> re.Pattern[str]:
        # The empty group tells which row matched. It stands last, so that a row is refused on its first letter.
        rows = "|".join(f"(?:{spaced(phrase)})()" for _, phrase in self._rows)
        return re.compile(rf"(?<!{LETTER})(?=\S)(?:{rows})(?!(?<={LETTER}){LETTER})")

    def tokens(self, text: str, start: int = 0, end: int | None = None) -> list[Token[Meaning]]:
        return [
            self._token(found) for found in self._any.finditer(text, start, len(text) if end is None else end)
        ]

    def first(self, text: str, start: int = 0, end: int | None = None) -> Token[Meaning] | None:
        found = self._any.search(text, start, len(text) if end is None else end)
        return self._token(found) if found else None

    def _token(self, found: re.Match[str]) -> Token[Meaning]:
        return Token(self._rows[(found.lastindex or 1) - 1][0], found.start(), found.end(), found[0])

    def at(self, text: str, start: int) -> Token[Meaning] | None:
        found = self._any.match(text, start)
        return self._token(found) if found else None
