"""An invented voyage for the real daemon. It reaches it as any equipment would, over loopback sockets."""

import asyncio
import math
import socket
from contextlib import suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

import numpy as np

from bridged._core import sitor_encode
from bridged.config.load import load
from bridged.daemon import Daemon
from bridged.formats.navtex import framed
from bridged.formats.nmea.position import coordinate_fields
from bridged.formats.nmea.sentence import compose, escaped_pieces
from bridged.formats.presentation import title, verdict
from bridged.model.change import AlertChanged, Announced, Change, Heard

_HOST, _RATE_HZ = "127.0.0.1", 12_000
_START, _COURSE_DEG, _SPEED_KN = (49.6, -4.4), 70, 14
_WARNING = "EXERCISE ONLY\nENGLISH CHANNEL.\nCONTAINER ADRIFT IN 49-52.0N 003-10.5W.\nWIDE BERTH REQUESTED."
_FORECAST = "EXERCISE ONLY\nPLYMOUTH: SW 4 OR 5. SHOWERS. GOOD."
_FAR = "EXERCISE ONLY\nMAYDAY RELAY\nF/V EXAMPLE ONE ON FIRE IN 36-10.0N 015-05.0E."
_NEAR = (
    "EXERCISE ONLY\nMAYDAY RELAY\nS/Y EXAMPLE TWO, MMSI 999000002,\nSINKING IN 49-48.0N 004-02.0W. 3 ABOARD."
)
_CONFIG = """\
store.path = "bridged.db"
mqtt.listen = "{host}:{mqtt}"
panel.listen = "{host}:{api}"

[[input]]
name = "bridge-bus"
url = "tcp-listen://{host}:{bus}"

[[input]]
name = "navtex-518"
kind = "navtex"
url = "tcp-listen://{host}:{audio}?rate={rate}"
frequency_khz = 518

[[output]]
name = "ecdis"
url = "tcp-listen://{host}:{ecdis}"
"""


def _free_ports(usual: dict[str, int]) -> dict[str, int]:
    """The usual port of each where it is free, so that the other commands need no --config."""
    probes = {}
    for name, port in usual.items():
        try:
            probes[name] = socket.create_server((_HOST, port))
        except OSError:
            probes[name] = socket.create_server((_HOST, 0))
    ports = {name: probe.getsockname()[1] for name, probe in probes.items()}
    for probe in probes.values():
        probe.close()
    return ports


def _say(line: str = "") -> None:
    print(line, flush=True)


class Demo:
    def __init__(self, folder: Path, speed: float, seconds: float | None) -> None:
        self._speed = speed
        self._seconds = seconds
        self._ports = _free_ports({"api": 8610, "mqtt": 1883, "ecdis": 10110, "bus": 0, "audio": 0})
        self._file = folder / "bridged.toml"
        self._file.write_text(_CONFIG.format(host=_HOST, rate=_RATE_HZ, **self._ports))
        self.config = load(self._file)

    async def play(self, daemon: Daemon) -> None:
        daemon.pipeline.listeners.append(_narrate)
        option = "" if self._ports["api"] == 8610 else f" --config {self._file}"
        _say("EXERCISE: an invented voyage up the English Channel. Nothing here is real.\n")
        _say(f"  MQTT   mosquitto_sub -h {_HOST} -p {self._ports['mqtt']} -v -t 'bridged/#'")
        _say(f"  NMEA   nc {_HOST} {self._ports['ecdis']}")
        _say(f"  Watch  bridged status{option}   (also: messages, alerts, show, ack)")
        _, bus = await asyncio.open_connection(_HOST, self._ports["bus"])
        _, audio = await asyncio.open_connection(_HOST, self._ports["audio"])
        with suppress(TimeoutError):
            async with asyncio.timeout(self._seconds), asyncio.TaskGroup() as tasks:
                tasks.create_task(self._steam(bus))
                await self._story(bus, audio)
                _say(f"\nThe distress alert stands until someone reads it: bridged ack{option}")
                _say("The watch goes on. Ctrl-C ends the exercise.")
                await self._hiss(audio)

    async def _story(self, bus: asyncio.StreamWriter, audio: asyncio.StreamWriter) -> None:
        _say("\nA NAVTEX station sends a warning, off tune and in noise.")
        await self._broadcast(audio, framed("EA41", _WARNING), centre_hz=1140, seed=1)
        _say("\nThe satellite terminal passes on a distress relay for the Mediterranean.")
        bus.write(_relay(1, 36, 15, _FAR))
        await asyncio.sleep(6 / self._speed)
        _say("\nThe station repeats its warning, and adds a forecast.")
        await self._broadcast(
            audio, framed("EA41", _WARNING) + framed("EE07", _FORECAST), centre_hz=860, seed=2
        )
        _say("\nAnother distress relay, to a circle around the ship.")
        bus.write(_relay(2, 50, -4, _NEAR))
        await asyncio.sleep(0.5)

    async def _steam(self, bus: asyncio.StreamWriter) -> None:
        lat, lon = _START
        while True:
            now = datetime.now(UTC)
            place = coordinate_fields(lat, lon, decimals=4)
            fix = compose(
                "GPRMC", f"{now:%H%M%S}", "A", *place, _SPEED_KN, _COURSE_DEG, f"{now:%d%m%y}", "", "", "A"
            )
            bus.write(fix.encode())
            await asyncio.sleep(1)
            step_deg = _SPEED_KN / 3600 / 60 if lon < 0 else 0  # She anchors short of the Dover Strait.
            lat += step_deg * math.cos(math.radians(_COURSE_DEG))
            lon += step_deg * math.sin(math.radians(_COURSE_DEG)) / math.cos(math.radians(lat))

    async def _broadcast(
        self, audio: asyncio.StreamWriter, text: str, *, centre_hz: float, seed: int
    ) -> None:
        signal = sitor_encode(text, _RATE_HZ, centre_hz=centre_hz, phasing_s=5, ebn0_db=12, seed=seed)
        samples = np.frombuffer(signal, "<f4")
        await self._send(audio, np.concatenate([samples, _noise(5, seed)]), self._speed)
        await asyncio.sleep(0.2)

    async def _hiss(self, audio: asyncio.StreamWriter) -> None:
        for seed in count():
            await self._send(audio, _noise(5, seed), speed=1)

    async def _send(self, audio: asyncio.StreamWriter, samples: np.ndarray, speed: float) -> None:
        for start in range(0, len(samples), _RATE_HZ):
            audio.write((samples[start : start + _RATE_HZ] * 32767).astype("<i2").tobytes())
            await audio.drain()
            await asyncio.sleep(1 / speed)


def _noise(seconds: int, seed: int) -> np.ndarray:
    return np.random.default_rng(seed).normal(0, 0.1, seconds * _RATE_HZ)


def _relay(number: int, lat: int, lon: int, text: str) -> bytes:
    circle = [*coordinate_fields(lat, lon), 150]
    time = f"{datetime.now(UTC):%Y,%m,%d,%H,%M}".split(",")
    sentences = [compose("CSSM3", "A", number, f"{number:06}", 102, 1, 3, 14, "00", *time, *circle)]
    pieces = escaped_pieces(text, 50, 50)
    sentences += [
        compose("CSSMB", len(pieces), part, 0, number, piece) for part, piece in enumerate(pieces, 1)
    ]
    return "".join(sentences).encode()


def _narrate(change: Change) -> None:
    match change:
        case Heard(copy) if not copy.verdict.accepted:
            _say(f"  {copy.priority.upper()} {title(copy)} ({verdict(copy)})")
        case Announced(message):
            _say(f"  {message.priority.upper()} {title(message)} ({verdict(message)})")
            _say("\n".join(f"    | {line}" for line in message.text.split("\n")))
        case AlertChanged(alert) if not alert.is_header and not alert.escalation:
            _say(f"  alert {alert.label} {alert.title}: {alert.priority} {alert.category}, {alert.state}")
