"""How the samples lie in a stream of audio."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Pcm:
    rate_hz: int
    channels: int = 1
    channel: int | None = None
    """The one to use, counted from 1. With none chosen they are mixed."""
    floats: bool = False
    """Little-endian float32; otherwise little-endian 16-bit."""
