"""DSC from audio: the core's symbols, with their meaning."""

from typing import Literal

from bridged._core import DscCall, DscDecoder
from bridged.formats.dsc.fields import from_symbols
from bridged.formats.dsc.meaning import dsc_reception
from bridged.formats.reader import Source
from bridged.model.audio import Pcm
from bridged.model.dsc import Band
from bridged.model.event import Finding
from bridged.model.health import Signal
from bridged.radio.audio import AudioReader


class DscAudioReader(AudioReader):
    def __init__(self, source: Source, pcm: Pcm, band: Literal["hf", "vhf"]) -> None:
        super().__init__(pcm)
        self._source = source
        self._band: Band = "vhf" if band == "vhf" else "mf_hf"
        self._decoder = DscDecoder(pcm.rate_hz, band)

    def _decode(self, samples: bytes) -> list[Finding]:
        return list(map(self._finding, self._decoder.feed(samples)))

    def _flush(self) -> list[Finding]:
        return list(map(self._finding, self._decoder.finish()))

    def _finding(self, call: DscCall) -> Finding:
        fields = from_symbols(call.symbols, call.expansion)
        return dsc_reception(self._source, fields, self._band, call.symbols, call.ecc_ok)

    def signal(self) -> Signal:
        status = self._decoder.status()
        return Signal(
            level_dbfs=status.level_dbfs,
            locked=status.locked,
            centre_hz=status.centre_hz,
            snr_db=status.snr_db,
        )
