"""Measure the NAVTEX decoder: character errors against Eb/N0, output from noise, and speed."""

import time
from collections import Counter

import numpy as np
from rapidfuzz.distance import Levenshtein

from bridged._core import SitorDecoder, SitorEvent, sitor_encode

EBN0_DB = (2, 2.5, 3, 3.5, 4, 5, 6, 7, 10)
COPIES = 100
NOISE_HOURS = 6
SENTENCES = (
    "DERELICT FISHING VESSEL ADRIFT IN {}. WIDE BERTH REQUESTED.",
    "LIGHT BUOY {} UNLIT AND OFF STATION.",
    "CABLE WORK WITHIN 2 NM OF {} UNTIL FURTHER NOTICE.",
    "GALE WARNING: LOW 985 HPA AT {}, MOVING EAST. SOUTHWEST 8 OR 9, ROUGH.",
)


def invent_message(random: np.random.Generator) -> str:
    """About 500 characters, with as many shifts and digits as a real warning."""

    def position() -> str:
        degrees, minutes = random.integers(80, size=2), random.uniform(0, 59, size=2)
        return f"{degrees[0]:02}-{minutes[0]:04.1f}N {degrees[1]:03}-{minutes[1]:04.1f}E"

    body = [str(sentence).format(position()) for sentence in random.choice(SENTENCES, 7)]
    return "\r\n".join([f"ZCZC QA{random.integers(1, 100):02}", *body, "NNNN", ""])


def decode(audio: bytes, rate_hz: int) -> list[SitorEvent]:
    """Feed a tenth of a second at a time, as a sound card would."""
    decoder, block = SitorDecoder(rate_hz), 4 * rate_hz // 10
    events = [event for at in range(0, len(audio), block) for event in decoder.feed(audio[at : at + block])]
    return events + decoder.finish()


def noise(random: np.random.Generator, samples: int) -> bytes:
    return (0.1 * random.standard_normal(samples, dtype=np.float32)).astype("<f4").tobytes()


def count_errors(ebn0_db: float, seed: int) -> Counter[str]:
    """One message from a cold start, at a random tuning, polarity and clock."""
    random = np.random.default_rng(seed)
    sent = invent_message(random)
    audio = sitor_encode(
        sent,
        8000,
        centre_hz=random.uniform(400, 2700),
        inverted=bool(random.integers(2)),
        clock_ppm=random.uniform(-10_000, 10_000),
        ebn0_db=ebn0_db,
        seed=seed,
    )
    heard = "".join(event.text for event in decode(audio, 8000))
    counts = Counter(
        "missing" if edit.tag == "delete" else "marked" if heard[edit.dest_pos] == "*" else "unmarked"
        for edit in Levenshtein.editops(sent, heard)
    )
    return counts + Counter(sent=len(sent), errors=counts.total())


def report_sensitivity() -> None:
    columns = ("errors", "marked", "unmarked", "missing")
    print(f"Character errors in {COPIES} messages a row\nEb/N0 dB", *(f"{name:>9}" for name in columns))
    for ebn0_db in EBN0_DB:
        counts = sum((count_errors(ebn0_db, seed) for seed in range(COPIES)), Counter[str]())
        print(f"{ebn0_db:8.1f}", *(f"{counts[name] / counts['sent']:9.2%}" for name in columns), flush=True)


def report_noise() -> None:
    random, decoder = np.random.default_rng(0), SitorDecoder(8000)
    events = sum(len(decoder.feed(noise(random, 60 * 8000))) for _ in range(60 * NOISE_HOURS))
    print(f"\nEvents from {NOISE_HOURS} hours of white noise: {events + len(decoder.finish())}")


def report_speed() -> None:
    random, rate_hz = np.random.default_rng(0), 48_000
    signal = sitor_encode("".join(invent_message(random) for _ in range(3)), rate_hz, ebn0_db=10)
    print(f"\nTimes real time at {rate_hz} Hz, by CPU time, best of three")
    for name, audio in (("locked", signal), ("searching", noise(random, len(signal) // 4))):
        spent_s = []
        for _ in range(3):
            started_s = time.process_time()
            decode(audio, rate_hz)
            spent_s.append(time.process_time() - started_s)
        print(f"{name:>9} {len(audio) / 4 / rate_hz / min(spent_s):6.0f}")


if __name__ == "__main__":
    report_sensitivity()
    report_noise()
    report_speed()
