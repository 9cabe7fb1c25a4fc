"""Cuts a stream of characters into lines, with `ZCZC` and `NNNN` breaking one wherever they stand."""

import re

MAX_LINE_CHARS = 4096

# A CR at the very end may yet become CR LF, so it waits for the next character.
_BREAK = re.compile(r"\r*\n|\r(?=\r*[^\r\n])|(NNNN)|(?<=[^\r\n])(?=ZCZC)", re.IGNORECASE)


class Lines:
    def __init__(self) -> None:
        self.rest = ""

    def feed(self, text: str) -> list[str]:
        # A decoder hands over one character at a time, and most cannot end a line or a mark.
        if (
            len(text) == 1
            and text not in "\r\nNnCc"
            and self.rest[-1:] != "\r"
            and len(self.rest) < MAX_LINE_CHARS
        ):
            self.rest += text
            return []
        pending, start, lines = re.sub("\r{9,}", "\r" * 8, self.rest + text), 0, []
        for found in _BREAK.finditer(pending):
            if found[0] or found.start() > start:
                lines += _cut(pending[start : found.end() if found[1] else found.start()])
                start = found.end()
        *full, self.rest = _cut(pending[start:])
        return lines + full

    def flush(self) -> list[str]:
        rest, self.rest = self.rest.rstrip("\r"), ""
        return [rest] if rest else []


def _cut(line: str) -> list[str]:
    return [line[at : at + MAX_LINE_CHARS] for at in range(0, len(line), MAX_LINE_CHARS)] or [""]
