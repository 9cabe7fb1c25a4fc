"""Measure the NAVTEX decoder: character errors against Eb/N0, output from noise, and speed."""

from collections import Counter

import numpy as np
from common import decode, noise, times_real_time
from rapidfuzz.distance import Levenshtein

from bridged._core import SitorDecoder, sitor_encode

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
    heard = "".join(event.text for event in decode(SitorDecoder(8000), audio, 8000))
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
        print(f"{name:>9} {times_real_time(SitorDecoder(rate_hz), audio, rate_hz):6.0f}")


if __name__ == "__main__":
    report_sensitivity()
    report_noise()
    report_speed()
