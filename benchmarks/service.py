"""What the whole daemon costs: with five radios, on a busy bus, and from a distress to its alert."""

import queue
import tempfile
import threading
import time
from pathlib import Path

import numpy as np
import paho.mqtt.client as paho
import pynmea2
from ship import HOST, Ship, distress_call, fix, group_call, running, under_way, warning_text

from bridged.formats.nmea.sentence import compose

_BUSY_BUS_PER_S = 500


def bus_log(seconds: int) -> list[bytes]:
    """Twenty sentences a second from a bridge's talkers, of which the watch wants three."""
    second = [
        compose("GPGGA", "120000", "5000.00", "N", "00400.00", "W", 1, "08", 0.9, 10, "M", 48, "M", "", ""),
        compose("GPVTG", 70, "T", 72, "M", 12, "N", 22.2, "K", "A"),
        compose("GPZDA", "120000", "01", "03", 2026, "00", "00"),
        compose("SDDBT", 120, "f", 36.5, "M", 20, "F"),
        *[compose("GPGSV", 3, 1, 11, *(10, 63, 137, 17) * 4)] * 3,
        *[compose("WIMWV", 214.8, "R", 10.1, "N", "A")] * 2,
        *[compose("HEHDT", 70.1, "T")] * 10,
    ]
    return [line for at in range(seconds) for line in (fix(50, -4 + at * 1e-4), *map(str.encode, second))]


def radios(ship: Ship, seconds: float = 30) -> None:
    time.sleep(5)
    began_s, (cpu_s, *_) = time.monotonic(), ship.usage()
    time.sleep(seconds)
    later_cpu_s, megabytes, _ = ship.usage()
    share = (later_cpu_s - cpu_s) / (time.monotonic() - began_s)
    print(f"five radios: {share:.1%} of a core, {megabytes:.0f} MB")


def busy_bus(ship: Ship) -> None:
    log, (cpu_s, *_) = bus_log(15_000), ship.usage()
    ship.send(b"".join(log))
    ours_s, texts, began_s = ship.usage()[0] - cpu_s, [line.decode() for line in log], time.process_time()
    for text in texts:
        pynmea2.parse(text)
    ratio = (time.process_time() - began_s) / ours_s
    print(f"busy bus: {len(log) / ours_s:,.0f} sentences a CPU second, {ratio:.2f} times pynmea2.parse")


def latency(ship: Ship, title: str, load: list[bytes], load_per_s: int, calls: int = 100) -> None:
    heard: queue.Queue[tuple[str, bytes, float]] = queue.Queue()
    client, ecdis, stop = (
        paho.Client(paho.CallbackAPIVersion.VERSION2),
        ship.connect("ecdis"),
        threading.Event(),
    )
    client.on_message = lambda _client, _data, message: heard.put(("MQTT", message.payload, time.monotonic()))
    client.connect(HOST, ship.ports["mqtt"])
    client.subscribe("bridged/messages/dsc", qos=1)
    client.loop_start()

    def read_alerts() -> None:
        for line in ecdis.makefile("rb"):
            if line.startswith(b"$CRALF"):
                heard.put(("ALF", line, time.monotonic()))

    def keep_busy() -> None:
        with ship.connect("bus") as bus:
            for at in range(0, len(load), load_per_s // 10):
                bus.sendall(b"".join(load[at : at + load_per_s // 10]))
                if stop.wait(0.1):
                    return

    for work in read_alerts, keep_busy:
        threading.Thread(target=work, daemon=True).start()
    time.sleep(1)
    delays_ms: dict[str, list[float]] = {"ALF": [], "MQTT": []}
    with ship.connect("radio") as radio:
        # At an even pace the calls would fall into step with the load's bursts, and always meet or miss them.
        for number, pause_s in enumerate(np.random.default_rng(0).uniform(0.05, 0.15, calls)):
            time.sleep(pause_s)
            sent_s, call = time.monotonic(), distress_call(number)
            radio.sendall(call)
            while any(len(delays) == number for delays in delays_ms.values()):
                way, said, at_s = heard.get(timeout=30)
                if call.split(b",")[2][:9] in said and len(delays_ms[way]) == number:
                    delays_ms[way].append(1000 * (at_s - sent_s))
            ship.ask(
                "messages/read", "POST", {"message_ids": [ship.ask("messages?service=dsc&limit=1")[0]["id"]]}
            )
    stop.set()
    client.disconnect()
    for way, delays in delays_ms.items():
        print(
            "{}, distress to {}: median {:.0f} ms, 99% {:.0f} ms".format(
                title, way, *np.percentile(delays, [50, 99])
            )
        )


def main() -> None:
    flood = [
        group_call(number, warning_text(number % 9000 + 1, 26 - number // 9000)) for number in range(5000)
    ]
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), radios=True) as ship:
        busy_bus(ship)
    with tempfile.TemporaryDirectory() as folder, running(Path(folder), radios=True) as ship, under_way(ship):
        radios(ship)
        ship.ask("messages/read", "POST", {"message_ids": [m["id"] for m in ship.ask("messages")]})
        latency(ship, "radios and a busy bus", bus_log(2000), _BUSY_BUS_PER_S)
    with tempfile.TemporaryDirectory() as folder, running(Path(folder)) as ship:
        latency(ship, "a flood of 100 warnings a second", flood, 100)


if __name__ == "__main__":
    main()
