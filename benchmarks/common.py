"""What the benchmarks of the decoders share."""

import os
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Protocol, TypeVar

import numpy as np

RECORDINGS = Path(os.environ.get("BRIDGED_SHARED", Path(__file__).parents[2] / "shared")) / "data"

Output = TypeVar("Output")
Random = np.random.Generator
# The share that is lost at each Eb/N0 in dB.
Curve = dict[float, float]


class Decoder(Protocol[Output]):
    def feed(self, samples: bytes) -> list[Output]: ...
    def finish(self) -> list[Output]: ...


def decode(decoder: Decoder[Output], samples: bytes, values_per_s: int) -> list[Output]:
    """Feed a tenth of a second at a time, as a sound card would."""
    block = 4 * (values_per_s // 10)
    fed = [item for at in range(0, len(samples), block) for item in decoder.feed(samples[at : at + block])]
    return fed + decoder.finish()


def scaled(count: int, size: float) -> int:
    return max(1, round(count * size))


def stays_within(trials: Iterable[Counter[str]], most_lost: float, totals: Counter[str]) -> bool:
    """Add the trials to `totals`, and give up as soon as too much is "lost"."""
    lost = 0
    for trial in trials:
        totals.update(trial)
        lost += trial["lost"]
        if lost > most_lost:
            return False
    return True


def floats(audio: np.ndarray) -> bytes:
    return audio.astype("<f4").tobytes()


def shorts(audio: np.ndarray) -> bytes:
    """At half of full scale."""
    return (audio * (2**14 / np.abs(audio).max())).astype("<i2").tobytes()


def noise(random: Random, values: int) -> bytes:
    return (0.1 * random.standard_normal(values, dtype=np.float32)).astype("<f4").tobytes()


def times_real_time(decoder: Decoder[Output], samples: bytes, values_per_s: int) -> float:
    """By CPU time, the best of three."""
    spent_s = []
    for _ in range(3):
        started_s = time.process_time()
        decode(decoder, samples, values_per_s)
        spent_s.append(time.process_time() - started_s)
    return len(samples) / 4 / values_per_s / min(spent_s)
