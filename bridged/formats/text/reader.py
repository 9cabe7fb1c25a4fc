"""Finds the messages in printed text. One ends at its end mark, the next header or silence."""

import re
from collections.abc import Callable

from bridged.formats.characters import Decoder, message_text, printable
from bridged.formats.reader import Source
from bridged.formats.text.frame import Frame
from bridged.formats.text.lines import Lines
from bridged.formats.text.navtex import NasaFrame, NavtexFrame, open_nasa, open_navtex
from bridged.formats.text.printouts import open_coded, open_labelled, open_sailor, unknown_printout
from bridged.model.event import Finding, Refusal
from bridged.model.message import Priority, Reception, Service, error_rate

Opener = Callable[[str], Frame | None]

_NAVTEX_OPENERS: tuple[Opener, ...] = (open_navtex, open_nasa)
_EGC_OPENERS: tuple[Opener, ...] = (open_sailor, open_labelled, open_coded)
_OPENERS = {
    None: _NAVTEX_OPENERS + _EGC_OPENERS,
    Service.NAVTEX: _NAVTEX_OPENERS,
    Service.SAFETYNET: _EGC_OPENERS,
    Service.SAFETYCAST: _EGC_OPENERS,
}
_WEATHER_PRODUCT = re.compile(r"ZCZC [A-Z0-9]{7,9}\b")  # Weather services open their own texts so.
_LONGEST_HEADER_CHARS = 200
_END = re.compile(r"(.*)NNNN|\s*(?:\*NNN|N\*NN|NN\*N|NNN\*)\s*", re.IGNORECASE)
_FEWEST_STRAY_CHARS = 8  # Less than this between two messages is line noise.


class _Unframed(Frame):
    """Text that no header led, on an input that has not shown what it is."""

    timeout_s = 5.0

    def finding(self, source: Source, *, ended: bool) -> Finding:
        text = message_text(self.text)
        return Reception(
            source=source.name,
            service=Service.TEXT,
            priority=Priority.ROUTINE,
            text=text,
            complete=self.has_room_for(" " * 80),
            error_rate=error_rate(text),
        )


class TextFramer:
    """Works on characters, so it serves a serial port and the SITOR decoder alike."""

    def __init__(self, source: Source, seen: Service | None = None) -> None:
        """`seen` is the service of headers that are known to come."""
        self._source = source
        self._lines = Lines()
        self._frame: Frame | None = None
        self._stray: Frame = _Unframed()
        self._marked = source.service or (Service.NAVTEX if source.frequency_khz or source.hf_msi else None)
        self._openers = _OPENERS[self._marked]
        self._seen = seen
        self._may_have_ended = False

    @property
    def idle(self) -> bool:
        return self._frame is None and not self._stray.text.strip() and not self._lines.rest.strip()

    @property
    def timeout_s(self) -> float:
        navtex = self._frame is None and (self._marked or self._seen) == Service.NAVTEX
        usual_s = NavtexFrame.timeout_s if navtex else (self._frame or self._stray).timeout_s
        return self._source.message_timeout_s or usual_s

    def feed(self, text: str) -> list[Finding]:
        return [finding for line in self._lines.feed(text) for finding in self._line(printable(line))]

    def cut(self) -> list[Finding]:
        """Silence or the end of the signal: deliver what there is."""
        found = [finding for line in self._lines.flush() for finding in self._line(printable(line))]
        return found + self._close(ended=self._may_have_ended)

    def _line(self, line: str) -> list[Finding]:
        """In a rig list, NNNN comes after MMMM as the label of an item. What follows it tells."""
        frame = self._frame or self._stray
        if self._may_have_ended:
            self._may_have_ended = False
            if line.startswith("."):
                return self._take(f"NNNN{line}")
            return self._close(ended=True) + self._take(line)
        labelled = line.strip() == "NNNN" and any(
            row.lstrip().startswith("MMMM.") for row in frame.lines[-3:]
        )
        self._may_have_ended = labelled
        return [] if labelled else self._take(line)

    def _take(self, line: str) -> list[Finding]:
        frame = self._frame
        opened = self._open(line)
        if opened and (frame is None or frame.yields_to(opened, line)):
            self._seen = Service.NAVTEX if isinstance(opened, NavtexFrame) else Service.SAFETYNET
            found = self._close(ended=False)
            self._frame = opened
            return found + (self._close(ended=True) if _strip_end_mark(opened) else [])
        if frame and frame.ends_at(line):
            return self._close(ended=True)
        end = _END.fullmatch(line)
        if end:
            line = end[1] or ""
        found = []
        if not (frame or self._stray).has_room_for(line):
            found = [Refusal("message_too_long"), *self._close(ended=False)]
        if line or not end:
            (self._frame or self._stray).add(line)
        if end and not isinstance(self._frame, NasaFrame):
            found += self._close(ended=True)
        return found

    def _open(self, line: str) -> Frame | None:
        if _WEATHER_PRODUCT.match(line) and Service.NAVTEX not in (self._marked, self._seen):
            return None
        if len(line) > _LONGEST_HEADER_CHARS and not line.upper().startswith("ZCZC"):
            return None
        return next((frame for opener in self._openers if (frame := opener(line))), None)

    def _close(self, *, ended: bool) -> list[Finding]:
        frame, stray = self._frame, self._stray
        self._frame, self._stray, self._may_have_ended = None, _Unframed(), False
        if frame:
            return [frame.finding(self._source, ended=ended)]
        if not (text := stray.text.strip()):
            return []
        service = self._marked or self._seen
        if sum(map(str.isalnum, text)) < (_FEWEST_STRAY_CHARS if service else 1):
            return [Refusal("stray_text", text)]
        if service is not None:
            stray = NavtexFrame() if service == Service.NAVTEX else unknown_printout(text)
            stray.add(text)
        return [stray.finding(self._source, ended=ended)]


def _strip_end_mark(frame: Frame) -> bool:
    """A message whose line ends were lost has its header, text and end mark on one line."""
    if isinstance(frame, NavtexFrame) and (end := _END.fullmatch(frame.lines[-1])):
        frame.lines[-1] = end[1] or ""
        return True
    return False


class TextReader:
    def __init__(self, source: Source, seen: Service | None = None) -> None:
        self._framer = TextFramer(source, seen)
        self._decoder = Decoder(encoding=source.encoding)
        self._heard_s = 0.0

    def feed(self, data: bytes, now_s: float) -> list[Finding]:
        self._heard_s, guessed = now_s, self._decoder.guessed
        found = self._framer.feed(self._decoder.decode(data))
        return found if self._decoder.guessed == guessed else [Refusal("not_utf8"), *found]

    def tick(self, now_s: float) -> list[Finding]:
        return self._framer.cut() if now_s - self._heard_s >= self._framer.timeout_s else []

    def finish(self, now_s: float) -> list[Finding]:
        return self._framer.feed(self._decoder.decode(b"", final=True)) + self._framer.cut()
