"""What the benchmarks of the decoders share."""

import time
from typing import Protocol, TypeVar

import numpy as np

Output = TypeVar("Output")


class Decoder(Protocol[Output]):
    def feed(self, samples: bytes) -> list[Output]: ...
    def finish(self) -> list[Output]: ...


def decode(decoder: Decoder[Output], samples: bytes, values_per_s: int) -> list[Output]:
    """Feed a tenth of a second at a time, as a sound card would."""
    block = 4 * (values_per_s // 10)
    fed = [item for at in range(0, len(samples), block) for item in decoder.feed(samples[at : at + block])]
    return fed + decoder.finish()


def noise(random: np.random.Generator, values: int) -> bytes:
    return (0.1 * random.standard_normal(values, dtype=np.float32)).astype("<f4").tobytes()


def times_real_time(decoder: Decoder[Output], samples: bytes, values_per_s: int) -> float:
    """By CPU time, the best of three."""
    spent_s = []
    for _ in range(3):
        started_s = time.process_time()
        decode(decoder, samples, values_per_s)
        spent_s.append(time.process_time() - started_s)
    return len(samples) / 4 / values_per_s / min(spent_s)
