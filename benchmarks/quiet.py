"""Count what each decoder makes of sounds that are not its signal. It should make nothing."""

import io
import shutil
import subprocess
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

import dsc
import navtex
import numpy as np
import soundfile
import stdc
from common import Decoder, floats, noise, scaled

from bridged._core import DscDecoder, SitorDecoder, StdcDecoder, dsc_encode, sitor_encode, stdc_encode

RATE_HZ = 12_000
NOISE_HOURS = 24
VOICES = ("en", "en-us+f3", "de+m3", "fr+f5", "es+croak", "en+whisper")
DECODERS: dict[str, Callable[[int], Decoder]] = {
    "NAVTEX": SitorDecoder,
    "DSC MF/HF": partial(DscDecoder, band="hf"),
    "DSC VHF": partial(DscDecoder, band="vhf"),
    "Inmarsat-C": StdcDecoder,
}

# Stretches of audio, each with its rate.
Sound = Iterator[tuple[bytes, int]]


def white_noise(size: float) -> Sound:
    random = np.random.default_rng(0)
    for _ in range(scaled(6 * NOISE_HOURS, size)):
        yield noise(random, 600 * RATE_HZ), RATE_HZ


def speech(size: float) -> Sound:
    text = " ".join(
        f"Mayday relay, all stations. Vessel {7919 * n} is adrift, bearing {n}. Over."
        for n in range(scaled(48, size))
    )
    for voice in VOICES if shutil.which("espeak-ng") else ():
        said = subprocess.run(["espeak-ng", "--stdout", "-v", voice, text], capture_output=True, check=True)
        audio, rate_hz = soundfile.read(io.BytesIO(said.stdout), dtype="float32")
        yield audio.tobytes(), rate_hz


def carriers(size: float) -> Sound:
    """One to three at a time in noise: steady, drifting, or keyed on and off as Morse is."""
    random, time_s = np.random.default_rng(0), np.arange(30 * RATE_HZ) / RATE_HZ
    for _ in range(scaled(60, size)):
        audio = random.normal(0, 10 ** random.uniform(-3, -1), len(time_s))
        for _ in range(random.integers(1, 4)):
            hz = random.uniform(400, 3000) + random.choice([0, 1, 10]) * time_s / 2
            keying = random.random(500) < random.choice([0.5, 1])
            audio += 0.1 * keying[(time_s * 16).astype(int)] * np.sin(2 * np.pi * hz * time_s)
        yield floats(audio), RATE_HZ


def levels_db(size: float) -> list[float]:
    return np.linspace(30, 2, scaled(20, size)).tolist()


def navtex_messages(size: float) -> Sound:
    random = np.random.default_rng(0)
    for seed, db in enumerate(levels_db(size)):
        yield (
            sitor_encode(navtex.invent_message(random), RATE_HZ, centre_hz=1700, ebn0_db=db, seed=seed),
            RATE_HZ,
        )


def dsc_calls(band: str, size: float) -> Sound:
    random = np.random.default_rng(0)
    for db in levels_db(size):
        for _ in range(2 if band == "hf" else 20):
            alert, seed = dsc.invent_alert(random), int(random.integers(2**32))
            yield dsc_encode(alert, RATE_HZ, band, repeats=5, ebn0_db=db, seed=seed), RATE_HZ


def stdc_frames(size: float) -> Sound:
    random = np.random.default_rng(0)
    for seed, db in enumerate(levels_db(size)):
        yield (
            stdc_encode(stdc.invent_messages(random, 7), RATE_HZ, carrier_hz=1700, ebn0_db=db, seed=seed),
            RATE_HZ,
        )


SOUNDS: dict[str, Callable[[float], Sound]] = {
    "white noise": white_noise,
    "speech": speech,
    "carriers": carriers,
    "NAVTEX": navtex_messages,
    "DSC MF/HF": partial(dsc_calls, "hf"),
    "DSC VHF": partial(dsc_calls, "vhf"),
    "Inmarsat-C": stdc_frames,
}


def report(size: float) -> None:
    print("Events, calls (even doubtful ones) and messages from what is not the signal")
    print(f"{'':11} minutes", *(f"{mode:>10}" for mode in DECODERS))
    for name, sound in SOUNDS.items():
        decoders: dict[str, Decoder] = {}
        heard, minutes = Counter[str](), 0.0
        for audio, rate_hz in sound(size):
            decoders = decoders or {mode: make(rate_hz) for mode, make in DECODERS.items() if mode != name}
            heard.update({mode: len(decoder.feed(audio)) for mode, decoder in decoders.items()})
            minutes += len(audio) / 4 / rate_hz / 60
        heard.update({mode: len(decoder.finish()) for mode, decoder in decoders.items()})
        print(f"{name:>11} {minutes:7.0f}", *(f"{heard.get(mode, '-'):>10}" for mode in DECODERS))
