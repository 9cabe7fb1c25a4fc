"""The header of an enhanced group call, however it reached us."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import datetime

from pydantic import ValidationError

from bridged.formats.characters import message_text
from bridged.formats.reader import Source
from bridged.model.area import Address, UnknownAddress
from bridged.model.event import Refusal
from bridged.model.message import MAX_TEXT_CHARS, Casualty, Egc, Priority, Reception, Service

PRIORITY_CODES = {0: Priority.ROUTINE, 1: Priority.SAFETY, 2: Priority.URGENCY, 3: Priority.DISTRESS}
OCEAN_REGIONS = {0: "AOR-W", 1: "AOR-E", 2: "POR", 3: "IOR", 9: "all regions"}
SERVICE_NAMES = {
    "00": "All ships",
    "04": "Warning",
    "13": "Coastal warning",
    "14": "Distress relay",
    "24": "Warning",
    "31": "NAVAREA/METAREA",
    "34": "SAR coordination",
    "44": "SAR coordination",
}
# E21: FleetNET, system and chart services are no part of the GMDSS.
PRIVATE_SERVICES = frozenset({"02", "11", "23", "33", "72", "73"})
TERMINAL_BAD_CHARACTER = "_"

_SENDER = re.compile(r"^(?:FROM|FM)\b[ :]+(\S.{0,59})", re.MULTILINE | re.IGNORECASE)


@dataclass(frozen=True)
class EgcHeader:
    """None stands for a field that was missing or damaged."""

    priority: Priority | None = None
    service_code: str | None = None
    address: Address = field(default_factory=UnknownAddress)
    les: int | None = None
    sequence: int | None = None
    ocean_region: int | None = None
    stated_at: datetime | None = None
    origin: str | None = None
    repetition: str | None = None
    notes: tuple[str, ...] = ()


def address_or_unknown(kind: Callable[..., Address], **fields: object) -> Address:
    """An address that cannot be right must never hold a message back."""
    try:
        return kind(**fields)
    except ValidationError:
        return UnknownAddress()


def egc_reception(
    source: Source,
    header: EgcHeader,
    raw_text: str,
    *,
    complete: bool,
    bad_chars: int = 0,
    casualties: tuple[Casualty, ...] = (),
) -> Reception | Refusal:
    """The caller counts bad characters, because `*` is also an ordinary one in EGC text."""
    if header.service_code in PRIVATE_SERVICES:
        return Refusal("private_traffic")
    text = message_text(raw_text[:MAX_TEXT_CHARS]).removesuffix("NNNN").rstrip()
    iridium = source.service == Service.SAFETYCAST
    return Reception(
        source=source.name,
        stated_at=header.stated_at,
        service=Service.SAFETYCAST if iridium else Service.SAFETYNET,
        priority=header.priority or Priority.SAFETY,
        text=text,
        complete=complete and len(raw_text) <= MAX_TEXT_CHARS,
        error_rate=min(1.0, bad_chars / len(text)) if text else 0.0,
        egc=Egc(
            service_code=header.service_code,
            les=None if iridium else header.les,
            sequence=header.sequence,
            address=header.address,
            ocean_region=None if iridium else header.ocean_region,
            origin=header.origin or _origin(header.address, text),
            repetition=header.repetition,
            casualties=casualties,
        ),
        notes=header.notes + (() if header.priority else ("The call gave no priority.",)),
    )


def _origin(address: Address, text: str) -> str | None:
    if sender := _SENDER.search(text[:200]):
        return sender[1].strip()
    if address.type == "navarea" or address.type == "coastal":
        return f"NAVAREA/METAREA {navarea_name(address.number)}"
    return None


def navarea_name(number: int) -> str:
    units = ("", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX")
    return "X" * (number // 10) + units[number % 10]
