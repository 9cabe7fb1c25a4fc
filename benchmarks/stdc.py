"""Measure the Inmarsat-C decoder: frames decoded against Eb/N0, output from noise, and speed."""

from collections.abc import Callable
from functools import partial

import numpy as np
from common import decode, noise, times_real_time

from bridged._core import StdcDecoder, StdcMessage, sitor_encode, stdc_encode

RATE_HZ = 12_000
EBN0_DB = (2.5, 3, 3.5, 4, 4.5, 5, 6)
LOW_EBN0_DB = (4, 4.5, 5, 6, 7)
FILES = 100
LOW_FILES = 25
FRAMES_A_FILE = 2
NOISE_HOURS = 2
# With its headers, a text of this length fills a frame to the last byte.
FRAME_CHARACTERS = 528

# Makes the signal of some messages at an Eb/N0, and tells whether it is I/Q.
Channel = Callable[[list[StdcMessage], float, np.random.Generator], tuple[bytes, bool]]


def invent_messages(random: np.random.Generator, frames: int) -> list[StdcMessage]:
    """One message to a frame, so that an exact message means a frame with no error."""
    texts = (random.integers(32, 127, FRAME_CHARACTERS, dtype=np.uint8).tobytes() for _ in range(frames))
    return [
        StdcMessage(service_code="31", priority=1, les=102, sequence=n, address=b"\1", text=text.decode())
        for n, text in enumerate(texts)
    ]


def transmit(
    messages: list[StdcMessage],
    ebn0_db: float,
    random: np.random.Generator,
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
    messages: list[StdcMessage], ebn0_db: float, random: np.random.Generator, carrier_hz: float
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
    **{f"{hz} Hz cut": partial(upper_sideband, carrier_hz=hz) for hz in (500, 650, 800)},
    **{f"{hz} Hz fold": partial(transmit, carriers_hz=(hz, hz)) for hz in (500, 650, 800)},
}


def count_frames(channel: Channel, ebn0_db: float, seed: int) -> tuple[int, int]:
    """From a cold start: the frames read without error, and the messages wrongly given as whole."""
    random = np.random.default_rng(seed)
    sent = invent_messages(random, FRAMES_A_FILE)
    samples, iq = channel(sent, ebn0_db, random)
    heard = decode(StdcDecoder(RATE_HZ, iq=iq), samples, RATE_HZ)
    wrong = [
        message for message in heard if message.complete and not message.bad_chars and message not in sent
    ]
    return sum(message in heard for message in sent), len(wrong)


def report_sensitivity(channels: dict[str, Channel], rows_db: tuple[float, ...], files: int) -> None:
    print(f"Frames without error, of {files * FRAMES_A_FILE} a cell")
    print("Eb/N0 dB", *(f"{name:>12}" for name in channels))
    wrong = 0
    for ebn0_db in rows_db:
        cells = [
            [count_frames(channel, ebn0_db, seed) for seed in range(files)] for channel in channels.values()
        ]
        shares = (sum(good for good, _ in cell) / files / FRAMES_A_FILE for cell in cells)
        print(f"{ebn0_db:8.1f}", *(f"{share:12.1%}" for share in shares), flush=True)
        wrong += sum(bad for cell in cells for _, bad in cell)
    print(f"Wrong messages given as whole and unmarked: {wrong}\n")


def report_noise() -> None:
    random, decoder = np.random.default_rng(0), StdcDecoder(RATE_HZ)
    messages = sum(len(decoder.feed(noise(random, 60 * RATE_HZ))) for _ in range(60 * NOISE_HOURS))
    print(f"From {NOISE_HOURS} hours of white noise: {decoder.status().frames} frames, {messages} messages\n")


def report_speed() -> None:
    random, rate_hz = np.random.default_rng(0), 48_000
    messages = invent_messages(random, 14)
    cases = {
        "locked": (stdc_encode(messages, rate_hz, ebn0_db=10), False),
        "locked, at 2 dB": (stdc_encode(messages, rate_hz, ebn0_db=2), False),
        "locked, I/Q": (stdc_encode(messages, rate_hz, ebn0_db=10, iq=True), True),
        "searching noise": (noise(random, 120 * rate_hz), False),
        "searching NAVTEX": (sitor_encode("GALE WARNING 985 HPA " * 35, rate_hz, ebn0_db=30), False),
    }
    print(f"Times real time at {rate_hz} Hz, by CPU time, best of three")
    for name, (samples, iq) in cases.items():
        speed = times_real_time(StdcDecoder(rate_hz, iq=iq), samples, rate_hz * (2 if iq else 1))
        print(f"{name:>16} {speed:6.0f}")


if __name__ == "__main__":
    report_sensitivity(USUAL, EBN0_DB, FILES)
    report_sensitivity(LOW, LOW_EBN0_DB, LOW_FILES)
    report_noise()
    report_speed()
