"""The serial ports and sound cards of this PC, under names that outlast a restart."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Device:
    kind: Literal["serial", "sound"]
    url: str
    description: str


def devices(root: Path = Path("/")) -> list[Device]:
    return _serial_ports(root) + _sound_cards(root / "proc/asound")


def _serial_ports(root: Path) -> list[Device]:
    stable = {link.resolve().name: link.name for link in sorted((root / "dev/serial/by-id").glob("*"))}
    found = []
    for port in sorted((root / "sys/class/tty").glob("tty*")):
        # The kernel lists built-in ports whether or not the board has them.
        if (port / "device").exists() and _read(port / "type") != "0":
            path = f"serial/by-id/{stable[port.name]}" if port.name in stable else port.name
            found.append(Device("serial", f"serial:///dev/{path}", f"serial port {port.name}"))
    return found


def _sound_cards(alsa: Path) -> list[Device]:
    found = []
    for card, device, name in re.findall(
        r"^(\d+)-(\d+): (.*?) :.*capture", _read(alsa / "pcm"), re.MULTILINE
    ):
        card_id = _read(alsa / f"card{int(card)}/id") or str(int(card))
        found.append(
            Device("sound", f"alsa://plughw:{card_id},{int(device)}", f"sound card {card_id}, {name}")
        )
    return found


def _read(file: Path) -> str:
    try:
        return file.read_text(errors="replace").strip()
    except OSError:
        return ""
