import json
import os
import subprocess
import sys
import termios
import threading

import numpy as np
import pytest
from PIL import Image
from support.ship import BRIDGED, HOST, Pty, free_port
from support.wire import line, rmc

from bridged.cli import progress
from bridged.config.load import load
from bridged.installer import devices as finding

STABLE = "usb-Invented_UART_A1-if00-port0"


@pytest.fixture
def found(tmp_path, monkeypatch):
    """A PC with one USB adapter, one port that its board lacks, and one sound card."""
    root = tmp_path / "root"
    for folder in (
        "sys/class/tty/ttyUSB0/device",
        "sys/class/tty/ttyS1/device",
        "dev/serial/by-id",
        "proc/asound/card1",
    ):
        (root / folder).mkdir(parents=True)
    (root / "sys/class/tty/ttyS1/type").write_text("0\n")
    (root / "dev/serial/by-id" / STABLE).symlink_to("../../ttyUSB0")
    (root / "proc/asound/card1/id").write_text("Device\n")
    (root / "proc/asound/pcm").write_text(
        "00-03: HDMI 0 : HDMI 0 : playback 1\n01-00: USB Audio : USB Audio : capture 1\n"
    )
    listed = finding.devices(root)
    monkeypatch.setattr(finding, "devices", lambda: listed)


@pytest.mark.usefixtures("found")
def test_init_offers_each_device_under_its_stable_name_and_writes_a_valid_file(cli, tmp_path):
    file = tmp_path / "bridged.toml"
    cli("init", file)
    assert (len(load(file).input), f'# url = "serial:///dev/serial/by-id/{STABLE}' in file.read_text()) == (
        1,
        True,
    )
    assert "--force" in cli("init", file, status=2).stderr
    cli("init", file, "--force", "--ask", stdin="12\n999000001\ngps\nradar\ndsc-vhf\n")
    config = load(file)
    assert config.ship.mmsi == "999000001"
    assert [(link.kind, link.url.path) for link in config.input[1:]] == [
        ("nmea", f"/dev/serial/by-id/{STABLE}"),
        ("dsc-vhf", "plughw:Device,0"),
    ]


def diagnose(cli, write, tables, status=1):
    checks = json.loads(
        cli("doctor", "--seconds", 2, "--json", "--config", write("c.toml", tables), status=status).stdout
    )
    said = {}
    for check in checks:
        said[check["part"]] = (
            said.get(check["part"], "") + f"{'ok' if check['passed'] else 'FAULT'} {check['said']}\n"
        )
    return said


def test_the_doctor_names_each_fault_and_its_cure(cli, write, tmp_path):
    noise = np.random.default_rng(1).normal(0, 1, 24_000)
    cli("synth", "navtex", tmp_path / "good.raw")
    for name, gain in (("loud", 40_000), ("dead", 0), ("faint", 10)):
        write(f"{name}.raw", (noise * gain).clip(-32768, 32767).astype("<i2").tobytes())
    write("gps.log", rmc(50.45, -3.5)), write("void.log", line("GPRMC,120000,V,,,,,,,010326,,,N") * 3)
    tables = "".join(
        f'[[input]]\nname = "{n}"\nkind = "navtex"\nurl = "file://{n}.raw?rate=12000"\n'
        for n in ("good", "loud", "dead", "faint")
    )
    urls = {
        "gps": "file://gps.log",
        "void": "file://void.log",
        "unplugged": "serial://nothing",
        "shut": f"tcp://{HOST}:{free_port()}",
    }
    said = diagnose(
        cli,
        write,
        tables + "".join(f'[[input]]\nname = "{name}"\nurl = "{url}"\n' for name, url in urls.items()),
    )
    expected = {
        "good": "ok a signal at 1000 Hz, 1 messages",
        "loud": "FAULT clipping",
        "dead": "FAULT silence",
        "faint": "turn it up",
        "gps": "ok position 50-27.00N 003-30.00W",
        "void": "FAULT no fix",
        "unplugged": "plugged in",
        "shut": "nothing listens there",
    }
    assert {name: said[name] for name, words in expected.items() if words not in said[name]} == {}
    assert "FAULT" not in said["good"] + said["gps"]


def test_the_doctor_finds_the_baud_rate(cli, write, keep, tmp_path):
    port, stop = keep(Pty(tmp_path / "gps")), threading.Event()

    def talk():
        """A pty has no baud rate of its own, so garble what is sent unless the right one is set."""
        device = os.open(port.path, os.O_RDONLY | os.O_NOCTTY)
        while not stop.wait(0.1):
            port.send(
                rmc(50, -4) if termios.tcgetattr(device)[4] == termios.B38400 else "\xfe\x80\xf8\x9e" * 2
            )
        os.close(device)

    (talker := threading.Thread(target=talk)).start()
    try:
        assert (
            "set ?baud=38400" in diagnose(cli, write, '[[input]]\nname = "gps"\nurl = "serial://gps"')["gps"]
        )
    finally:
        stop.set()
        talker.join()


def test_a_spectrogram_shows_the_signal_where_it_is_and_marks_what_was_decoded(cli, tmp_path):
    cli("synth", "navtex", "--centre", 1500, "--ebn0", 15, tmp_path / "a.wav")
    cli("decode", tmp_path / "a.wav", "--spectrogram", tmp_path / "a.png")
    pixels = np.array(Image.open(tmp_path / "a.png"))
    top, left, height, width = 62, 60, 400, 1400
    brightest = pixels[top : top + height, left : left + width].sum(axis=(1, 2)).argmax()
    assert (1 - brightest / height) * 4000 == pytest.approx(1500, abs=110)
    marked = np.flatnonzero((pixels[:top] == (255, 150, 60)).all(axis=2).any(axis=0)) - left
    assert 0.35 * width < marked.min() < 0.6 * width < marked.max()  # After 10 s of phasing.


def test_progress_is_shown_only_on_a_terminal(cli, tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(progress, "_AFTER_S", 0)
    cli("synth", "navtex", tmp_path / "a.wav")
    assert cli("decode", tmp_path / "a.wav").stderr == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    progress.Progress().show(0.5)
    assert "50%" in capsys.readouterr().err


def test_the_shell_completes_commands():
    asked = {"_BRIDGED_COMPLETE": "complete_bash", "COMP_WORDS": "bridged do", "COMP_CWORD": "1"}
    assert subprocess.run(
        [BRIDGED], env=os.environ | asked, capture_output=True, text=True
    ).stdout.split() == ["doctor"]
