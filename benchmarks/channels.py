"""What the air and a receiver do to a signal. Levels are relative to the signal's mean power."""

from collections.abc import Callable

import numpy as np
from common import Random

# The delay between the paths in seconds, and the Doppler spread in Hz.
FADING = {"F.520 moderate": (0.001, 0.5), "F.520 poor": (0.002, 1.0)}
CLIPPING = "clipped to one bit"

_FADING_RATE_HZ = 50


def _rms(audio: np.ndarray) -> float:
    return float(np.sqrt(np.mean(audio**2)))


def with_noise(
    random: Random, audio: np.ndarray, rate_hz: int, bit_energy: float, ebn0_db: float
) -> np.ndarray:
    sigma = float(np.sqrt(bit_energy / 10 ** (ebn0_db / 10) * rate_hz / 2))
    return audio + sigma * random.standard_normal(len(audio), dtype=np.float32)


def filtered(audio: np.ndarray, rate_hz: int, gain: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """The analytic signal, with a gain at each frequency."""
    padded = 1 << len(audio).bit_length()
    hz = np.fft.rfftfreq(padded, 1 / rate_hz)
    return np.fft.ifft(2 * np.fft.rfft(audio, padded) * gain(hz).astype(np.complex64), padded)[: len(audio)]


def two_paths(
    random: Random, audio: np.ndarray, rate_hz: int, delay_s: float, spread_hz: float
) -> np.ndarray:
    """Watterson's model, as in ITU-R F.520."""
    analytic = filtered(audio, rate_hz, np.ones_like)
    steps = np.arange(len(audio)) * _FADING_RATE_HZ / rate_hz
    count = max(1024, int(steps[-1]) + 2)
    doppler = np.exp(-((np.fft.fftfreq(count, 1 / _FADING_RATE_HZ) / spread_hz) ** 2))

    def gain() -> np.ndarray:
        gains = np.fft.ifft(doppler * (random.standard_normal((count, 2)) @ [1, 1j]), norm="forward")
        return np.interp(steps, np.arange(count), gains / np.linalg.norm(doppler))

    return (gain() * analytic + gain() * np.roll(analytic, round(delay_s * rate_hz))).real / 2


def with_carrier(audio: np.ndarray, rate_hz: int, hz: float, over_db: float) -> np.ndarray:
    amplitude = np.sqrt(2) * _rms(audio) * 10 ** (over_db / 20)
    return audio + amplitude * np.sin(2 * np.pi * hz * np.arange(len(audio)) / rate_hz)


def with_lightning(random: Random, audio: np.ndarray, rate_hz: int) -> np.ndarray:
    """Five crashes a second, each 5 ms long and 30 dB over the signal."""
    crashes = np.convolve(random.random(len(audio)) < 5 / rate_hz, np.ones(rate_hz // 200), "same")
    return audio + 10 ** (30 / 20) * _rms(audio) * crashes * random.standard_normal(len(audio))


def with_weaker(random: Random, audio: np.ndarray, other: np.ndarray) -> np.ndarray:
    """With `other` 10 dB down throughout, from a random place in it."""
    return audio + 10 ** (-10 / 20) * np.resize(np.roll(other, random.integers(len(other))), len(audio))


def clipped(audio: np.ndarray) -> np.ndarray:
    """The worst that too much gain can do: only the sign is left."""
    return np.sign(audio)
