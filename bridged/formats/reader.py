"""What every format's reader looks like, whether it is fed by a live link or from a file."""

from dataclasses import dataclass
from typing import Protocol

from bridged.model.event import Finding
from bridged.model.message import Service


@dataclass(frozen=True)
class Source:
    """What the installer said about an input."""

    name: str
    service: Service | None = None
    frequency_khz: float | None = None
    hf_msi: bool = False
    require_checksum: bool = True
    message_timeout_s: float | None = None
    encoding: str | None = None
    iq: bool = False


class Reader(Protocol):
    """`now_s` is any steady count of seconds. How the bytes are cut into blocks changes nothing."""

    def feed(self, data: bytes, now_s: float) -> list[Finding]: ...

    def tick(self, now_s: float) -> list[Finding]:
        """Deliver whatever silence has cut off."""

    def finish(self, now_s: float) -> list[Finding]:
        """Deliver whatever the end of the stream has cut off."""
