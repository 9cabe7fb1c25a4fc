"""Measure the DSC decoder: calls against Eb/N0, wrong calls, real channels, output from noise, and speed.

Name some of the reports as arguments to run only those.
"""

import io
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce
from operator import xor
from pathlib import Path

import numpy as np
import soundfile
from common import decode, noise, times_real_time

from bridged._core import DscCall, DscDecoder, dsc_encode, sitor_encode, stdc_encode

RATE_HZ = 8000
AMPLITUDE = 0.02
BAUD = {"hf": 100, "vhf": 1200}
SHIFT_HZ = {"hf": 170, "vhf": 800}
EBN0_DB = (1, 2, 2.5, 3, 4, 5)
ALERTS = 1000
ALERTS_A_CHANNEL = 100
NOISE_HOURS = 24
CLIPS = Path(os.environ.get("BRIDGED_SHARED", Path(__file__).parents[2] / "shared")) / "data" / "dsc"

Random = np.random.Generator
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


def filtered(audio: np.ndarray, gain: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    padded = 1 << len(audio).bit_length()
    hz = np.fft.rfftfreq(padded, 1 / RATE_HZ)
    return np.fft.ifft(2 * np.fft.rfft(audio, padded) * gain(hz), padded)[: len(audio)]


def two_paths(random: Random, audio: np.ndarray, delay_s: float, spread_hz: float) -> np.ndarray:
    """Watterson's model, as in ITU-R F.520."""

    def path(late_s: float) -> np.ndarray:
        doppler = np.exp(-((np.fft.fftfreq(1024, 1 / 50) / spread_hz) ** 2))
        gain = np.fft.ifft(doppler * (random.standard_normal((1024, 2)) @ [1, 1j]), norm="forward")
        gain = np.interp(np.arange(len(audio)) * 50 / RATE_HZ, np.arange(1024), gain)
        return gain * filtered(audio, lambda hz: np.exp(-2j * np.pi * hz * late_s)) / np.linalg.norm(doppler)

    return (path(0) + path(delay_s)).real / 2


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


def with_carrier(audio: np.ndarray, hz: float, over_db: float) -> np.ndarray:
    return audio + AMPLITUDE * 10 ** (over_db / 20) * np.sin(2 * np.pi * hz * np.arange(len(audio)) / RATE_HZ)


def with_lightning(random: Random, audio: np.ndarray) -> np.ndarray:
    """Five crashes a second, each 5 ms long and 30 dB over the signal."""
    crashes = np.convolve(random.random(len(audio)) < 5 / RATE_HZ, np.ones(RATE_HZ // 200), "same")
    return audio + 22 * AMPLITUDE * crashes * random.standard_normal(len(audio))


BOTH = ("hf", "vhf")
CHANNELS: dict[str, tuple[tuple[str, ...], Channel]] = {
    "clock up to 1% off": (BOTH, lambda *call: steady(*call, ppm=10_000)),
    "shift 2% narrow": (BOTH, lambda *call: keyed(*call, "kept", shift=0.98)),
    "two oscillators": (BOTH, lambda *call: keyed(*call, "two oscillators")),
    "random phase in each bit": (BOTH, lambda *call: keyed(*call, "random")),
    "high tone 4 dB up": (("vhf",), lambda *call: filtered(steady(*call), lambda hz: hz / 1700).real),
    "drift of 1 Hz/s": (("hf",), lambda *call: steady(*call, drift_hz_per_s=1)),
    "F.520 moderate": (("hf",), lambda *call: two_paths(call[0], steady(*call), 0.001, 0.5)),
    "F.520 poor": (("hf",), lambda *call: two_paths(call[0], steady(*call), 0.002, 1)),
    "lightning": (("hf",), lambda *call: with_lightning(call[0], steady(*call))),
    "carrier 10 dB up, in band": (
        ("hf",),
        lambda *call: with_carrier(steady(*call, centre_hz=1700), call[0].uniform(1500, 1900), 10),
    ),
}


def hear(random: Random, audio: np.ndarray, band: str, ebn0_db: float, power: float = AMPLITUDE**2 / 2):
    """From a cold start, with noise before and after."""
    audio = np.concatenate([np.zeros(random.integers(2000, 4000)), audio, np.zeros(2000)])
    sigma = np.sqrt(power / BAUD[band] / 10 ** (ebn0_db / 10) * RATE_HZ / 2)
    samples = (audio + random.normal(0, sigma, len(audio))).astype("<f4").tobytes()
    return decode(DscDecoder(RATE_HZ, band), samples, RATE_HZ)


def outcome(sent: list[int], heard: list[DscCall]) -> str:
    if any(call.ecc_ok for call in heard):
        return "right" if all(call.symbols == sent for call in heard if call.ecc_ok) else "wrong"
    pairs = [pair for call in heard for pair in zip(call.symbols, sent, strict=False)]
    misleads = any(ours not in (None, theirs) for ours, theirs in pairs)
    return "misleading" if misleads else "doubtful" if heard else "missed"


def try_alerts(channel: Channel, band: str, ebn0_db: float, count: int) -> Counter[str]:
    def try_one(random: Random) -> str:
        sent = invent_alert(random)
        return outcome(sent, hear(random, channel(random, sent, band), band, ebn0_db))

    return Counter(try_one(np.random.default_rng([seed, round(100 + 10 * ebn0_db)])) for seed in range(count))


def report_sensitivity() -> None:
    columns = ("right", "wrong", "doubtful", "misleading", "missed")
    print(f"Of {ALERTS} single alerts. Wrong ones pass; misleading ones fail, and have a wrong symbol")
    print("band Eb/N0 dB", *(f"{name:>10}" for name in columns))
    for band in BOTH:
        for ebn0_db in EBN0_DB:
            counts = try_alerts(steady, band, ebn0_db, ALERTS)
            print(f"{band:>4} {ebn0_db:8.1f}", *(f"{counts[name]:10}" for name in columns), flush=True)


def report_attempts() -> None:
    levels_db = (-1, 0, 1)
    print(f"Of {ALERTS_A_CHANNEL} attempts of five calls, those with a right one\nEb/N0 dB", *levels_db)
    for band in BOTH:
        counts = [
            try_alerts(lambda *call: steady(*call, repeats=5), band, db, ALERTS_A_CHANNEL) for db in levels_db
        ]
        print(f"{band:>8}", *(count["right"] for count in counts), "wrong:", sum(counts, Counter())["wrong"])


def report_channels() -> None:
    print(f"The least Eb/N0 at which 90% of {ALERTS_A_CHANNEL} alerts are right, and wrong ones up to there")
    for name, (bands, channel) in CHANNELS.items():
        for band in bands:
            wrong, needed = 0, "over 20 dB"
            for ebn0_db in range(2, 21):
                counts = try_alerts(channel, band, ebn0_db, ALERTS_A_CHANNEL)
                wrong += counts["wrong"]
                if counts["right"] >= 0.9 * ALERTS_A_CHANNEL:
                    needed = f"{ebn0_db} dB"
                    break
            print(f"{name:>26} {band:>3} {needed:>10} {wrong}", flush=True)


def report_fm() -> None:
    levels_db = (1, 2, 3, 4)
    print(
        f"Of {ALERTS_A_CHANNEL} VHF alerts over FM, those right, by carrier to noise in 15 kHz\n", *levels_db
    )

    def try_one(random: Random, cnr_db: float, de_emphasis: bool) -> str:
        sent = invent_alert(random)
        audio = over_fm(random, np.frombuffer(dsc_encode(sent, 48_000, "vhf"), "<f4"), cnr_db, de_emphasis)
        return outcome(sent, decode(DscDecoder(48_000, "vhf"), audio.astype("<f4").tobytes(), 48_000))

    for name, de_emphasis in (("with de-emphasis", True), ("bare discriminator", False)):
        random = np.random.default_rng(0)
        counts = [
            Counter(try_one(random, db, de_emphasis) for _ in range(ALERTS_A_CHANNEL)) for db in levels_db
        ]
        print(f"{name:>18}", *(count["right"] for count in counts), "wrong:", sum(counts, Counter())["wrong"])


def off_air_calls() -> Iterator[tuple[list[int], np.ndarray, float]]:
    """Each confirmed call, its audio from the dots on, and its power."""
    for clip in map(json.loads, (CLIPS / "vhf-calls.jsonl").read_text().splitlines()):
        audio, _ = soundfile.read(CLIPS / clip["file"])
        for call in filter(lambda call: call["confirmed"], clip["calls"]):
            start, end = (int(RATE_HZ * (call["t"] + bits / 1200)) for bits in (-20, call["bits"]))
            yield call["symbols"], audio[start:end], np.mean(audio[start:end] ** 2)


def report_off_air() -> None:
    if not CLIPS.is_dir():
        print(f"No off-air clips at {CLIPS}: set BRIDGED_SHARED")
        return
    calls, random = list(off_air_calls()), np.random.default_rng(0)
    print(
        f"Of {len(calls)} off-air VHF calls, with white noise added to what they have\nEb/N0 dB right wrong"
    )
    for ebn0_db in (2, 3, 4, 5, 6, 8, 10, np.inf):
        counts = Counter(
            outcome(sent, hear(random, audio, "vhf", ebn0_db, power)) for sent, audio, power in calls
        )
        print(f"{ebn0_db:8.1f} {counts['right']:5} {counts['wrong']:5}", flush=True)


def speech() -> Iterator[tuple[bytes, int]]:
    text = " ".join(
        f"Mayday relay, all stations. Vessel {7919 * n} is adrift, bearing {n}. Over." for n in range(12)
    )
    for voice in ("en", "en-us+f3", "de+m3", "fr+f5", "es+croak", "en+whisper"):
        wav = subprocess.run(
            ["espeak-ng", "--stdout", "-v", voice, text], capture_output=True, check=True
        ).stdout
        audio, rate_hz = soundfile.read(io.BytesIO(wav), dtype="float32")
        yield audio.tobytes(), rate_hz


def report_noise() -> None:
    random = np.random.default_rng(0)
    text = "".join(random.choice(list("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789  .-\n"), 600))
    for band in BOTH:
        sources = {
            "white noise": ((noise(random, 3600 * RATE_HZ), RATE_HZ) for _ in range(NOISE_HOURS)),
            "NAVTEX": (
                (sitor_encode(text, RATE_HZ, centre_hz=1700, ebn0_db=db, seed=db), RATE_HZ)
                for db in range(0, 40, 2)
            ),
            "Inmarsat-C": (
                (stdc_encode([], 12_000, min_frames=10, ebn0_db=db), 12_000) for db in (5, 10, 30)
            ),
            "speech": speech() if shutil.which("espeak-ng") else (),
        }
        for name, recordings in sources.items():
            heard = [
                (len(decode(DscDecoder(rate_hz, band), audio, rate_hz)), len(audio) / 4 / rate_hz)
                for audio, rate_hz in recordings
            ]
            calls, minutes = sum(calls for calls, _ in heard), sum(seconds for _, seconds in heard) / 60
            print(f"{band:>3}: {calls} calls from {minutes:.0f} minutes of {name}", flush=True)


def report_speed() -> None:
    random, rate_hz = np.random.default_rng(0), 48_000
    print(f"Times real time at {rate_hz} Hz, by CPU time, best of three")
    for band in BOTH:
        calls = dsc_encode(invent_alert(random), rate_hz, band, repeats=20, ebn0_db=10)
        for name, audio in (("searching", noise(random, 300 * rate_hz)), ("call upon call", calls)):
            print(f"{band:>3} {name:>14} {times_real_time(DscDecoder(rate_hz, band), audio, rate_hz):6.0f}")


REPORTS = {
    "sensitivity": report_sensitivity,
    "attempts": report_attempts,
    "channels": report_channels,
    "fm": report_fm,
    "off-air": report_off_air,
    "noise": report_noise,
    "speed": report_speed,
}

if __name__ == "__main__":
    for report in sys.argv[1:] or REPORTS:
        REPORTS[report]()
        print()
