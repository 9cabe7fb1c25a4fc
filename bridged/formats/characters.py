"""Turns bytes of unknown encoding into text, and text from the air into text that is safe to show."""

import codecs
import re

from bridged.model.message import BAD_CHARACTER

_MARKS = {codecs.BOM_UTF8: "utf-8-sig", codecs.BOM_UTF16_LE: "utf-16", codecs.BOM_UTF16_BE: "utf-16"}
_LINE_END = re.compile(r"\r*\n|\r")
# Padding, bell, page feed, flow control and start and end marks are meant for a printer.
_PRINTER_CODES = re.compile("[\x00-\x04\x07\x0c\x11\x13\x1a\ufeff]")
# Anything else that could steer a terminal or reorder a line.
_CONTROLS = re.compile("[\x05\x06\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffd]")


def _as_windows_1252(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeDecodeError):
        raise error
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("bridged-cp1252", _as_windows_1252)


def decoder_for(head: bytes = b"") -> codecs.IncrementalDecoder:
    """UTF-16 where the first bytes say so; else UTF-8, with any other byte taken as Windows-1252."""
    encoding = next((name for mark, name in _MARKS.items() if head.startswith(mark)), None)
    if encoding is None and len(head) >= 8:
        even, odd = head[0:64:2], head[1:64:2]
        if all(even) != all(odd) and any(even) != any(odd):
            encoding = "utf-16-le" if all(even) else "utf-16-be"
    return codecs.getincrementaldecoder(encoding or "utf-8")("bridged-cp1252")


def decode(data: bytes) -> str:
    return decoder_for(data).decode(data, final=True)


def printable(text: str) -> str:
    """Lines end in `\\n`, and a control character becomes a bad character."""
    text = _LINE_END.sub("\n", _PRINTER_CODES.sub("", text))
    return _CONTROLS.sub(BAD_CHARACTER, text).replace("\xa0", " ")


def message_text(raw: str) -> str:
    """A message's text as the record has it: printable, without blank lines around it."""
    return re.sub(r"\A(?:[ \t]*\n)+", "", printable(raw)).rstrip()
