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

    @property
    def sample_type(self) -> str:
        """As NumPy names it."""
        return "<f4" if self.floats else "<i2"

    @property
    def full_scale(self) -> int:
        return 1 if self.floats else 32768
