"""Measure the DSC decoder: calls against Eb/N0, wrong calls, real channels and off-air calls."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from operator import xor

import numpy as np
import soundfile
from channels import (
    CLIPPING,
    FADING,
    clipped,
    filtered,
    two_paths,
    with_carrier,
    with_lightning,
    with_noise,
    with_weaker,
)
from common import RECORDINGS, Curve, Random, decode, floats, scaled, stays_within

from bridged._core import DscCall, DscDecoder, dsc_encode

RATE_HZ = 8000
AMPLITUDE = 0.02
BAUD = {"hf": 100, "vhf": 1200}
SHIFT_HZ = {"hf": 170, "vhf": 800}
EBN0_DB = (1, 2, 2.5, 3, 4, 5)
ALERTS = 1000
ALERTS_A_CHANNEL = 100
CLIPS = RECORDINGS / "dsc"

Channel = Callable[[Random, list[int], str], np.ndarray]


def invent_alert(random: Random) -> list[int]:
    """Every digit is random, so that nothing can be gained by expecting one."""
    digits = random.integers(100, size=12).tolist()
    return [112, *digits[:5], int(random.integers(100, 111)), *digits[5:], 109, 127]


def steady(random: Random, symbols: list[int], band: str, ppm: float = 100, **more: float) -> np.ndarray:
    if band == "hf":
        more = {"centre_hz": random.uniform(400, 2700), "inverted": bool(random.integers(2)), **more}
    clock_ppm = random.uniform(-ppm, ppm)
    audio = dsc_encode(symbols, RATE_HZ, band, amplitude=AMPLITUDE, clock_ppm=clock_ppm, **more)
    return np.frombuffer(audio, "<f4")


def keyed(random: Random, symbols: list[int], band: str, phase: str, shift: float = 1) -> np.ndarray:
    """From a transmitter whose phase is "kept", "random" in each bit, or that of "two oscillators"."""
    message = [symbols[0], *symbols, reduce(xor, symbols)]
    slots = zip([125] * 6 + message + symbols[-1:] * 2, [*range(111, 103, -1), *message], strict=True)
    words = [f"{symbol:07b}"[::-1] + f"{7 - symbol.bit_count():03b}" for pair in slots for symbol in pair]
    bits = np.array(list("01" * 10 + "".join(words)), int)
    time_s = np.arange(len(bits) * RATE_HZ // BAUD[band]) / RATE_HZ
    bit = (time_s * BAUD[band]).astype(int)
    hz = 1700 + (0.5 - bits[bit]) * SHIFT_HZ[band] * shift
    cycles = {
        "kept": np.cumsum(hz) / RATE_HZ,
        "random": hz * time_s + random.random(len(bits))[bit],
        "two oscillators": hz * time_s + random.random(2)[bits[bit]],
    }
    return AMPLITUDE * np.sin(2 * np.pi * cycles[phase])


def over_fm(random: Random, audio: np.ndarray, cnr_db: float, de_emphasis: bool) -> np.ndarray:
    """At 48 kHz, through a transmitter of index 2 and a receiver 15 kHz wide with its squelch open."""
    audio = np.pad(audio / np.abs(audio).max(), 8000)
    hz = np.fft.fftfreq(len(audio), 1 / 48_000)
    received = np.exp(2j * audio) + random.standard_normal((len(audio), 2)) @ [1, 1j] * np.sqrt(
        48 / 15 / 2 / 10 ** (cnr_db / 10)
    )
    received = np.fft.ifft(np.fft.fft(received) * (abs(hz) < 7500))
    heard = np.angle(received * np.roll(received, 1).conj()) / 10
    return np.fft.ifft(np.fft.fft(heard) / (1 + 1j * hz / 300)).real if de_emphasis else heard


def with_second_station(random: Random, symbols: list[int], band: str) -> np.ndarray:
    other = steady(random, invent_alert(random), band, centre_hz=1700 + random.uniform(-10, 10))
    return with_weaker(random, steady(random, symbols, band, centre_hz=1700), other)


def fading(name: str) -> Channel:
    return lambda random, *call: two_paths(random, steady(random, *call), RATE_HZ, *FADING[name])


BOTH = ("hf", "vhf")
CHANNELS: dict[str, tuple[tuple[str, ...], Channel]] = {
    "clock up to 1% off": (BOTH, lambda *call: steady(*call, ppm=10_000)),
    "shift 2% narrow": (BOTH, lambda *call: keyed(*call, "kept", shift=0.98)),
    "two oscillators": (BOTH, lambda *call: keyed(*call, "two oscillators")),
    "random phase in each bit": (BOTH, lambda *call: keyed(*call, "random")),
    "high tone 4 dB up": (
        ("vhf",),
        lambda *call: filtered(steady(*call), RATE_HZ, lambda hz: hz / 1700).real,
    ),
    "drift of 1 Hz/s": (("hf",), lambda *call: steady(*call, drift_hz_per_s=1)),
    **{name: (("hf",), fading(name)) for name in FADING},
    "lightning": (BOTH, lambda *call: with_lightning(call[0], steady(*call), RATE_HZ)),
    "carrier 10 dB up, in band": (
        BOTH,
        lambda *call: with_carrier(steady(*call, centre_hz=1700), RATE_HZ, call[0].uniform(1500, 1900), 10),
    ),
    "second station 10 dB down": (BOTH, with_second_station),
    CLIPPING: (BOTH, steady),
}


def hear(
    random: Random,
    audio: np.ndarray,
    band: str,
    ebn0_db: float,
    power: float = AMPLITUDE**2 / 2,
    clip: bool = False,
) -> list[DscCall]:
    """From a cold start, with noise before and after."""
    audio = np.concatenate([np.zeros(random.integers(2000, 4000)), audio, np.zeros(2000)])
    audio = with_noise(random, audio, RATE_HZ, power / BAUD[band], ebn0_db)
    return decode(DscDecoder(RATE_HZ, band), floats(clipped(audio) if clip else audio), RATE_HZ)


def outcome(sent: list[int], heard: list[DscCall]) -> str:
    if any(call.ecc_ok for call in heard):
        return "right" if all(call.symbols == sent for call in heard if call.ecc_ok) else "wrong"
    pairs = [pair for call in heard for pair in zip(call.symbols, sent, strict=False)]
    misleads = any(ours not in (None, theirs) for ours, theirs in pairs)
    return "misleading" if misleads else "doubtful" if heard else "missed"


def try_alerts(channel: Channel, band: str, ebn0_db: float, count: int, clip: bool = False) -> Iterator[str]:
    for seed in range(count):
        random = np.random.default_rng([seed, round(100 + 10 * ebn0_db)])
        sent = invent_alert(random)
        yield outcome(sent, hear(random, channel(random, sent, band), band, ebn0_db, clip=clip))


def report_sensitivity(size: float) -> dict[str, Curve]:
    columns, alerts = ("right", "wrong", "doubtful", "misleading", "missed"), scaled(ALERTS, size)
    print(f"DSC: of {alerts} single alerts. Wrong ones pass; misleading ones fail, and have a wrong symbol")
    print("band Eb/N0 dB", *(f"{name:>10}" for name in columns))
    curves: dict[str, Curve] = {"MF/HF": {}, "VHF": {}}
    for band, curve in zip(BOTH, curves.values(), strict=True):
        for ebn0_db in EBN0_DB:
            counts = Counter(try_alerts(steady, band, ebn0_db, alerts))
            curve[ebn0_db] = 1 - counts["right"] / alerts
            print(f"{band:>4} {ebn0_db:8.1f}", *(f"{counts[name]:10}" for name in columns))
    return curves


def report_attempts(size: float) -> None:
    levels_db, attempts = (-1, 0, 1), scaled(ALERTS_A_CHANNEL, size)
    print(f"DSC: of {attempts} attempts of five calls, those with a right one\nEb/N0 dB", *levels_db)
    for band in BOTH:
        counts = [
            Counter(try_alerts(lambda *call: steady(*call, repeats=5), band, db, attempts))
            for db in levels_db
        ]
        print(f"{band:>8}", *(count["right"] for count in counts), "wrong:", sum(counts, Counter())["wrong"])


def report_channels(size: float) -> None:
    alerts = scaled(ALERTS_A_CHANNEL, size)
    print(f"DSC: the least Eb/N0 at which 90% of {alerts} alerts are right, and wrong ones up to there")
    for name, (bands, channel) in CHANNELS.items():
        for band in bands:
            counts, needed = Counter[str](), "over 20 dB"
            for ebn0_db in range(2, 21):
                outcomes = try_alerts(channel, band, ebn0_db, alerts, name == CLIPPING)
                trials = (Counter({kind: 1, "lost": int(kind != "right")}) for kind in outcomes)
                if stays_within(trials, 0.1 * alerts, counts):
                    needed = f"{ebn0_db} dB"
                    break
            print(
                f"{name:>26} {band:>3} {needed:>10} {counts['wrong']} of {counts['right'] + counts['lost']}"
            )


def report_fm(size: float) -> None:
    levels_db, alerts = (1, 2, 3, 4), scaled(ALERTS_A_CHANNEL, size)
    print(f"DSC: of {alerts} VHF alerts over FM, those right, by carrier to noise in 15 kHz\n", *levels_db)

    def try_one(random: Random, cnr_db: float, de_emphasis: bool) -> str:
        sent = invent_alert(random)
        audio = over_fm(random, np.frombuffer(dsc_encode(sent, 48_000, "vhf"), "<f4"), cnr_db, de_emphasis)
        return outcome(sent, decode(DscDecoder(48_000, "vhf"), floats(audio), 48_000))

    for name, de_emphasis in (("with de-emphasis", True), ("bare discriminator", False)):
        random = np.random.default_rng(0)
        counts = [Counter(try_one(random, db, de_emphasis) for _ in range(alerts)) for db in levels_db]
        print(f"{name:>18}", *(count["right"] for count in counts), "wrong:", sum(counts, Counter())["wrong"])


def off_air_calls() -> Iterator[tuple[list[int], np.ndarray, float]]:
    """Each confirmed call, its audio from the dots on, and its power."""
    for clip in map(json.loads, (CLIPS / "vhf-calls.jsonl").read_text().splitlines()):
        audio, _ = soundfile.read(CLIPS / clip["file"])
        for call in filter(lambda call: call["confirmed"], clip["calls"]):
            start, end = (int(RATE_HZ * (call["t"] + bits / 1200)) for bits in (-20, call["bits"]))
            yield call["symbols"], audio[start:end], np.mean(audio[start:end] ** 2)


def report_off_air(size: float) -> None:
    if not CLIPS.is_dir():
        print(f"No off-air clips at {CLIPS}: set BRIDGED_SHARED")
        return
    calls, random = list(off_air_calls()), np.random.default_rng(0)
    calls = calls[: scaled(len(calls), size)]
    print(f"DSC: of {len(calls)} off-air VHF calls, with white noise added\nEb/N0 dB right wrong")
    for ebn0_db in (2, 3, 4, 5, 6, 8, 10, np.inf):
        counts = Counter(
            outcome(sent, hear(random, audio, "vhf", ebn0_db, power)) for sent, audio, power in calls
        )
        print(f"{ebn0_db:8.1f} {counts['right']:5} {counts['wrong']:5}")
