"""A file of warnings, as someone saved it from a coordinator's web page or mail."""

import email
import email.policy
import re
from html.parser import HTMLParser

from bridged.formats.characters import Decoder, message_text, printable
from bridged.model.message import MAX_TEXT_CHARS
from bridged.reading.warning import split_warnings

_MAIL = re.compile(rb"\A(?:From .*\n)?(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,200}?(?i:MIME-Version|Content-Type):")
_PAGE = re.compile(r"<(?:!doctype html|html|body|br\s*/?>|/(?:p|div|td|pre)>)", re.IGNORECASE)
_NOT_TEXT = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a zip or an office file",
    b"\xd0\xcf\x11\xe0": "an office file",
    b"{\\rtf": "RTF",
}
_WORD_OF_HIGH_BYTES = re.compile(rb"[\xc0-\xff]{4}")
_HEAD_BYTES = 16_384


class ImportFileError(Exception):
    """Says why a file cannot be imported, for a person."""


def read_import(data: bytes, encoding: str | None = None) -> list[str]:
    for mark, kind in _NOT_TEXT.items():
        if data.startswith(mark):
            raise ImportFileError(f"it is {kind}: save it as text")
    text = _mail_text(data) if _MAIL.match(data[:_HEAD_BYTES]) else _decoded(data, encoding)
    if text.count("\0") > len(text) // 100:
        raise ImportFileError("it is not text")
    if _PAGE.search(text):
        text = _PageText.of(text)
    texts = [message_text(part) for part in split_warnings(printable(text))]
    if any(len(text) > MAX_TEXT_CHARS for text in texts):
        raise ImportFileError(f"it has over {MAX_TEXT_CHARS} characters in a row with no warning's heading")
    if not any(texts):
        raise ImportFileError("it holds no text")
    return [text for text in texts if text]


def _decoded(data: bytes, encoding: str | None) -> str:
    decoder = Decoder(data, encoding)
    text = decoder.decode(data, final=True)
    # In a Western language, accented letters do not make whole words.
    return data.decode("cp1251", "replace") if decoder.guessed and _WORD_OF_HIGH_BYTES.search(data) else text


def _mail_text(data: bytes) -> str:
    texts = []
    mail = email.message_from_bytes(data, policy=email.policy.default)
    for part in (mail.get_body(("plain", "html")), *mail.iter_attachments()):
        if part is not None and part.get_content_maintype() == "text":
            payload, charset = part.get_payload(decode=True), part.get_content_charset()
            try:
                text = _decoded(
                    payload if isinstance(payload, bytes) else b"", None if charset == "us-ascii" else charset
                )
            except LookupError:
                raise ImportFileError(f"its encoding, {charset!a}, is not known: save it as text") from None
            texts.append(_PageText.of(text) if part.get_content_subtype() == "html" else text)
    return "\n\n".join(texts)


class _PageText(HTMLParser):
    _BREAKS = frozenset({"br", "p", "div", "tr", "td", "li", "pre", "h1", "h2", "h3", "h4", "hr"})
    _UNSEEN = frozenset({"script", "style", "title"})

    def __init__(self) -> None:
        super().__init__()
        self._pieces: list[str] = []
        self._unseen = False

    @classmethod
    def of(cls, page: str) -> str:
        parser = cls()
        parser.feed(re.sub(r"(?i)(<br\s*/?>)[ \t]*\r?\n", r"\1", page))
        parser.close()
        return "\n".join(line.strip() for line in "".join(parser._pieces).splitlines())

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen = tag in self._UNSEEN
        self._pieces.append("\n" * (tag in self._BREAKS))

    def handle_endtag(self, tag: str) -> None:
        self._unseen = False
        self._pieces.append("\n" * (tag in self._BREAKS and tag != "br"))

    def handle_data(self, data: str) -> None:
        self._pieces.append("" if self._unseen else data)
