"""NAVTEX from audio: the core's characters, framed as a receiver's printout would be."""

from dataclasses import replace

from bridged._core import SitorDecoder, SitorEvent
from bridged.formats.reader import Source
from bridged.formats.text.reader import TextFramer
from bridged.model.audio import Pcm
from bridged.model.event import Finding
from bridged.model.health import Signal
from bridged.model.message import BAD_CHARACTER, Service
from bridged.radio.audio import AudioReader, tone_signal

CHARACTERS_PER_S = 100 / 14
_DECODER_LAG_S = 10.0  # It may hold this much audio back while it finds a signal.
_LOOK_AHEAD_CHARS, _MAX_GAP_CHARS = 8, 1000


class NavtexAudioReader(AudioReader):
    def __init__(self, source: Source, pcm: Pcm) -> None:
        super().__init__(pcm)
        self._decoder = SitorDecoder(pcm.rate_hz)
        self._framer = TextFramer(replace(source, service=Service.NAVTEX))
        self._began_s = self._last_text_s = 0.0
        self._faded = False
        self._gap = ""
        self._after_gap = ""

    def _decode(self, samples: bytes) -> list[Finding]:
        found = [finding for event in self._decoder.feed(samples) for finding in self._take(event)]
        quiet_s = self.seconds - self._last_text_s
        return found + self._cut() if quiet_s >= self._framer.timeout_s + _DECODER_LAG_S else found

    def _flush(self) -> list[Finding]:
        found = [finding for event in self._decoder.finish() for finding in self._take(event)]
        found += self._cut()
        self._last_text_s = 0.0
        return found

    def _take(self, event: SitorEvent) -> list[Finding]:
        if event.kind == "ended":
            return self._cut()
        self._faded |= event.kind == "lost"
        if event.kind != "text":
            return []
        gap_s, self._last_text_s = event.at_s - self._last_text_s, event.at_s
        faded, self._faded = self._faded, False
        if gap_s >= self._framer.timeout_s:
            return self._cut() + self._frame(event.text)
        if faded and not self._framer.idle:
            self._gap += self._after_gap + BAD_CHARACTER * max(1, round(gap_s * CHARACTERS_PER_S))
            self._after_gap = ""
        if not self._gap:
            return self._frame(event.text)
        self._after_gap += event.text
        return (
            self._bridge_gap()
            if len(self._after_gap) >= _LOOK_AHEAD_CHARS or len(self._gap) > _MAX_GAP_CHARS
            else []
        )

    def _bridge_gap(self) -> list[Finding]:
        """What a fade swallowed counts as bad characters, unless a new message shows that there was none."""
        text = self._after_gap if "ZCZC" in self._after_gap else self._gap + self._after_gap
        self._gap = self._after_gap = ""
        return self._frame(text)

    def _frame(self, text: str) -> list[Finding]:
        if self._framer.idle:
            self._began_s = self._last_text_s
        return self._spanning(self._began_s, self._last_text_s, self._framer.feed(text))

    def _cut(self) -> list[Finding]:
        return self._bridge_gap() + self._spanning(self._began_s, self._last_text_s, self._framer.cut())

    def salvage(self) -> list[Finding]:
        return self._cut()

    def signal(self) -> Signal:
        return tone_signal(self._decoder.status())
