"""A picture of a recording, with what was decoded marked above it."""

import io
import math
from collections.abc import Iterable

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from bridged.model.audio import Pcm
from bridged.radio.spectrum import TOP_HZ, levels_dbfs

_WIDTH, _BINS, _ROWS_PER_BIN = 1400, 200, 2
_LEFT, _TOP, _BOTTOM, _RIGHT = 60, 62, 26, 20
_LABEL_ROWS, _LABEL_HEIGHT = 3, 19
_FINEST_S = _BINS / TOP_HZ
_PALETTE = np.array([(8, 10, 24), (40, 40, 120), (30, 150, 160), (240, 220, 70), (255, 255, 255)])
_MOST_DB = 50
_MARK = (255, 150, 60)


class Spectrogram:
    """Its columns get longer as the recording does, so its memory does not grow."""

    def __init__(self, pcm: Pcm) -> None:
        self._pcm = pcm
        self._samples_each = round(_FINEST_S * pcm.rate_hz)
        self._columns: list[np.ndarray] = []
        self._rest = b""

    def add(self, block: bytes) -> None:
        pcm, kind = self._pcm, np.dtype(self._pcm.sample_type)
        self._rest += block
        while len(self._rest) >= (size := self._samples_each * pcm.channels * kind.itemsize):
            frames = np.frombuffer(self._rest[:size], kind).reshape(-1, pcm.channels).astype(np.float32)
            self._rest = self._rest[size:]
            samples = frames[:, pcm.channel - 1] if pcm.channel else frames.mean(axis=1)
            self._columns.append(levels_dbfs(samples, pcm.rate_hz, _BINS))
            if len(self._columns) == 2 * _WIDTH:
                self._columns = list(np.maximum(self._columns[::2], self._columns[1::2]))
                self._samples_each *= 2

    def png(self, spans: Iterable[tuple[float, float, str]]) -> bytes:
        levels = np.array(self._columns or [np.zeros(_BINS)]).T[::-1]
        floor, ceiling = np.percentile(levels, [30, 99.9])
        floor = max(floor, ceiling - _MOST_DB)
        shades = (levels - floor) / max(ceiling - floor, 30) * (len(_PALETTE) - 1)
        colours = np.stack([np.interp(shades, range(len(_PALETTE)), band) for band in _PALETTE.T], axis=-1)
        height, seconds = _BINS * _ROWS_PER_BIN, levels.shape[1] * self._samples_each / self._pcm.rate_hz
        image = Image.new("RGB", (_LEFT + _WIDTH + _RIGHT, _TOP + height + _BOTTOM))
        image.paste(Image.fromarray(colours.astype(np.uint8)).resize((_WIDTH, height)), (_LEFT, _TOP))
        pen, font = ImageDraw.Draw(image), ImageFont.load_default(12)

        def x_of(at_s: float) -> float:
            return _LEFT + _WIDTH * min(max(at_s / seconds, 0), 1)

        for hz in range(0, TOP_HZ + 1, 500):
            pen.text((_LEFT - 6, _TOP + height * (1 - hz / TOP_HZ)), f"{hz} Hz", font=font, anchor="rm")
        step_s = 10 ** math.ceil(math.log10(seconds / 15))
        for at_s in np.arange(0, seconds, step_s):
            pen.text((x_of(at_s), _TOP + height + 6), f"{at_s:g} s", font=font, anchor="mt")
        for place, (start_s, end_s, label) in enumerate(sorted(spans)):
            y = _TOP - 4 - _LABEL_HEIGHT * (place % _LABEL_ROWS)
            pen.line(
                [(x_of(start_s), _TOP), (x_of(start_s), y), (x_of(end_s), y), (x_of(end_s), _TOP)], _MARK
            )
            pen.text((x_of(start_s), y - 2), label, _MARK, font, anchor="ld")
        image.save(out := io.BytesIO(), "PNG")
        return out.getvalue()
