"""How the power of some audio is spread over its frequencies."""

import numpy as np
from numpy.typing import NDArray

TOP_HZ = 4000
_FLOOR_DBFS = -120


def levels_dbfs(samples: NDArray[np.float32], rate_hz: int, bins: int) -> NDArray[np.float64]:
    """In equal bins from 0 to `TOP_HZ`. A full-scale sine reads about -3."""
    size = round(rate_hz * bins / TOP_HZ)
    blocks = np.pad(np.nan_to_num(samples, posinf=0, neginf=0), (0, -len(samples) % size)).reshape(-1, size)
    window = np.hanning(size)
    power = (np.abs(np.fft.rfft(blocks * window)[:, :bins]) ** 2).mean(axis=0) * 2 / window.sum() ** 2
    return np.asarray(10 * np.log10(np.maximum(power, 10 ** (_FLOOR_DBFS / 10))))
