"""Measure the Inmarsat-C decoder: frames decoded against Eb/N0, and real channels."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import numpy as np
from channels import CLIPPING, clipped, with_carrier, with_lightning, with_noise, with_weaker
from common import Curve, Random, decode, floats, scaled, stays_within

from bridged._core import StdcDecoder, StdcMessage, stdc_encode

RATE_HZ = 12_000
EBN0_DB = (2.5, 3, 3.5, 4, 4.5, 5, 6)
LOW_EBN0_DB = (4, 4.5, 5)
FILES = 100
LOW_FILES = 25
FRAMES_A_FILE = 2
FILES_A_CHANNEL = 50
BIT_RATE = 600
# With its headers, a text of this length fills a frame to the last byte.
FRAME_CHARACTERS = 528

# Makes the signal of some messages at an Eb/N0, and tells whether it is I/Q.
Channel = Callable[[list[StdcMessage], float, Random], tuple[bytes, bool]]


def invent_messages(random: Random, frames: int) -> list[StdcMessage]:
    """One message to a frame, so that an exact message means a frame with no error."""
    texts = (random.integers(32, 127, FRAME_CHARACTERS, dtype=np.uint8).tobytes() for _ in range(frames))
    return [
        StdcMessage(service_code="31", priority=1, les=102, sequence=n, address=b"\1", text=text.decode())
        for n, text in enumerate(texts)
    ]


def transmit(
    messages: list[StdcMessage],
    ebn0_db: float,
    random: Random,
    carriers_hz: tuple[float, float],
    iq: bool = False,
    roll_off: float = 1.0,
) -> tuple[bytes, bool]:
    """At a random carrier, drift and clock, after up to three seconds of silence."""
    samples = stdc_encode(
        messages,
        RATE_HZ,
        carrier_hz=random.uniform(*carriers_hz),
        iq=iq,
        ebn0_db=ebn0_db,
        seed=int(random.integers(2**32)),
        drift_hz_per_s=random.uniform(-1, 1),
        clock_ppm=random.uniform(-300, 300),
        roll_off=roll_off,
    )
    return bytes(8 * int(random.integers(3 * RATE_HZ // 2))) + samples, iq


def upper_sideband(
    messages: list[StdcMessage], ebn0_db: float, random: Random, carrier_hz: float
) -> tuple[bytes, bool]:
    """Audio from a receiver that cuts off what lies under zero."""
    samples, _ = transmit(messages, ebn0_db, random, (carrier_hz, carrier_hz), iq=True)
    spectrum = np.fft.fft(np.frombuffer(samples, "<c8"), 2**18)
    spectrum[len(spectrum) // 2 :] = 0
    return np.fft.ifft(spectrum).real.astype("<f4").tobytes(), False


USUAL: dict[str, Channel] = {
    "audio": partial(transmit, carriers_hz=(1200, 4500)),
    "roll-off 0.6": partial(transmit, carriers_hz=(1200, 4500), roll_off=0.6),
    "I/Q": partial(transmit, carriers_hz=(-4500, 4500), iq=True),
}
LOW: dict[str, Channel] = {
    **{f"{hz} Hz cut": partial(upper_sideband, carrier_hz=hz) for hz in (500, 800)},
    **{f"{hz} Hz fold": partial(transmit, carriers_hz=(hz, hz)) for hz in (500, 800)},
}


def clean(messages: list[StdcMessage], carrier_hz: float, **more: float) -> np.ndarray:
    return np.frombuffer(stdc_encode(messages, RATE_HZ, carrier_hz=carrier_hz, amplitude=0.02, **more), "<f4")


def disturbed(
    fault: Callable[[Random, np.ndarray, float], np.ndarray] = lambda _, audio, __: audio,
    receiver: Callable[[np.ndarray], np.ndarray] = lambda audio: audio,
    **more: float,
) -> Channel:
    """`fault` takes the clean audio and its carrier, and `receiver` the audio with its noise."""

    def channel(messages: list[StdcMessage], ebn0_db: float, random: Random) -> tuple[bytes, bool]:
        carrier_hz = random.uniform(1500, 4000)
        audio = clean(messages, carrier_hz, **more)
        padded = np.pad(fault(random, audio, carrier_hz), (random.integers(3 * RATE_HZ), 0))
        noisy = with_noise(random, padded, RATE_HZ, np.mean(audio**2) / BIT_RATE, ebn0_db)
        return floats(receiver(noisy)), False

    return channel


def with_second_station(random: Random, audio: np.ndarray, carrier_hz: float) -> np.ndarray:
    other = clean(invent_messages(random, FRAMES_A_FILE), carrier_hz + random.uniform(-100, 100))
    return with_weaker(random, audio, other)


CHANNELS: dict[str, Channel] = {
    "white noise alone": disturbed(),
    "drift of 5 Hz/s": disturbed(drift_hz_per_s=5),
    "lightning": disturbed(lambda random, audio, _: with_lightning(random, audio, RATE_HZ)),
    "carrier 10 dB up, in band": disturbed(
        lambda random, audio, hz: with_carrier(audio, RATE_HZ, hz + random.uniform(-600, 600), 10)
    ),
    "second station 10 dB down": disturbed(with_second_station),
    "clipped at half its RMS": disturbed(
        receiver=lambda audio: audio.clip(-audio.std() / 2, audio.std() / 2)
    ),
    CLIPPING: disturbed(receiver=clipped),
}


def count_frames(channel: Channel, ebn0_db: float, seed: int) -> Counter[str]:
    """From a cold start: the frames with an error or unread, and the messages wrongly given as whole."""
    random = np.random.default_rng(seed)
    sent = invent_messages(random, FRAMES_A_FILE)
    samples, iq = channel(sent, ebn0_db, random)
    heard = decode(StdcDecoder(RATE_HZ, iq=iq), samples, RATE_HZ)
    wrong = sum(message.complete and not message.bad_chars and message not in sent for message in heard)
    return Counter(sent=len(sent), lost=sum(message not in heard for message in sent), wrong=wrong)


def report_table(channels: dict[str, Channel], rows_db: tuple[float, ...], files: int) -> dict[str, Curve]:
    print(f"Inmarsat-C: frames without error, of {files * FRAMES_A_FILE} a cell")
    print("Eb/N0 dB", *(f"{name:>12}" for name in channels))
    curves: dict[str, Curve] = {name: {} for name in channels}
    wrong = 0
    for ebn0_db in rows_db:
        for name, channel in channels.items():
            counts = sum((count_frames(channel, ebn0_db, seed) for seed in range(files)), Counter[str]())
            curves[name][ebn0_db] = counts["lost"] / counts["sent"]
            wrong += counts["wrong"]
        print(f"{ebn0_db:8.1f}", *(f"{1 - curve[ebn0_db]:12.1%}" for curve in curves.values()))
    print(f"Wrong messages given as whole and unmarked: {wrong}")
    return curves


def report_sensitivity(size: float) -> dict[str, Curve]:
    curves = report_table(USUAL, EBN0_DB, scaled(FILES, size))
    report_table(LOW, LOW_EBN0_DB, scaled(LOW_FILES, size))
    return {name: curves[name] for name in ("audio", "I/Q")}


def report_channels(size: float) -> None:
    files = scaled(FILES_A_CHANNEL, size)
    frames = files * FRAMES_A_FILE
    print(f"Inmarsat-C: the least Eb/N0 for 90% of {frames} frames, and wrong messages up to there")
    for name, channel in CHANNELS.items():
        counts, needed = Counter[str](), "over 20 dB"
        for ebn0_db in range(3, 21):
            if stays_within(
                (count_frames(channel, ebn0_db, seed) for seed in range(files)), 0.1 * frames, counts
            ):
                needed = f"{ebn0_db} dB"
                break
        print(f"{name:>26} {needed:>10} {counts['wrong']} of {counts['sent']}")
