"""NAVTEX as text: `ZCZC ... NNNN`, and the form that NASA Marine receivers send."""

import re

from bridged.formats.navtex import good_code, navtex_reception
from bridged.formats.reader import Source
from bridged.formats.text.frame import Frame
from bridged.model.event import Finding

# One character of the start mark may be bad: rule N4 asks only for the four after it.
_START = re.compile(r"[\s*]*?(ZCZC|\*CZC|Z\*ZC|ZC\*C|ZCZ\*)(.*)", re.IGNORECASE)
_PREAMBLE = re.compile(r"[ *]*?([A-Z]{2}[0-9]{2})(?![A-Z0-9])(.*)", re.IGNORECASE)
_NASA_START = re.compile(r">\s?(\S{2,5})\s*")
_NASA_FOOTER = re.compile(r"([ab]) ?[0-9]{1,3}\s*", re.IGNORECASE)
_NASA_FREQUENCIES_KHZ = {"a": 518, "b": 490}


class NavtexFrame(Frame):
    timeout_s = 20.0  # A receiver that prints as it hears goes quiet in a fade.

    def __init__(self, code: str | None = None, first_line: str = "") -> None:
        super().__init__()
        self.code, self.sure = code, code is not None
        self.frequency_khz: float | None = None
        self.add(first_line.strip())

    def yields_to(self, other: Frame, line: str) -> bool:
        return other.sure or type(other) is type(self)

    def finding(self, source: Source, *, ended: bool) -> Finding:
        return navtex_reception(
            source, self.code, self.text, complete=ended, frequency_khz=self.frequency_khz
        )


class NasaFrame(NavtexFrame):
    """`>` and the code, the text, a line with the channel and a count of mended errors, then `<`."""

    def ends_at(self, line: str) -> bool:
        return line.startswith("<")

    def finding(self, source: Source, *, ended: bool) -> Finding:
        if footer := _NASA_FOOTER.fullmatch(self.lines[-1]):
            self.frequency_khz = _NASA_FREQUENCIES_KHZ[footer[1].lower()]
            self.lines.pop()
        return super().finding(source, ended=ended)


def open_navtex(line: str) -> NavtexFrame | None:
    if not (start := _START.fullmatch(line)):
        return None
    if preamble := _PREAMBLE.fullmatch(start[2]):
        return NavtexFrame(preamble[1].upper(), preamble[2])
    # What was heard of a bad preamble stays in the text, for a person to judge.
    return NavtexFrame(None, line) if start[1].upper() == "ZCZC" else None


def open_nasa(line: str) -> NasaFrame | None:
    if not (start := _NASA_START.fullmatch(line)):
        return None
    code = good_code(start[1])
    return NasaFrame(code, "" if code else line)
