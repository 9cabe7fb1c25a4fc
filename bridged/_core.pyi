"""The Rust signal core. Audio is bytes of mono little-endian float32, where full scale is 1.0."""

from typing import Literal, Self, final

__all__ = ["SignalStatus", "SitorDecoder", "SitorEvent", "sitor_encode"]

@final
class SitorEvent:
    """Something that happened on the air.

    Each "acquired" is followed by any number of "text" and then by one "ended" (the station's
    end-of-emission signal) or one "lost" (a long fade, another station, or the end of the stream).
    """

    @property
    def kind(self) -> Literal["acquired", "text", "ended", "lost"]: ...
    @property
    def at_s(self) -> float:
        """Seconds of audio from the start of the stream. It never runs backwards."""

    @property
    def text(self) -> str:
        """For "text", one printable character, CR, LF, or `*` for an unsure one. Otherwise empty."""

    def __eq__(self, other: object, /) -> bool: ...

@final
class SignalStatus:
    """What a decoder hears now. Centre, polarity and ratio are None unless it is locked."""

    @property
    def locked(self) -> bool: ...
    @property
    def centre_hz(self) -> float | None: ...
    @property
    def inverted(self) -> bool | None:
        """Whether B is the lower tone, as on the lower sideband."""

    @property
    def snr_db(self) -> float | None:
        """Eb/N0 per channel bit, which is the signal-to-noise ratio in 100 Hz."""

    @property
    def level_dbfs(self) -> float:
        """The RMS level from about 200 to 3,000 Hz: -3 for a full-scale sine, -120 for silence."""

    def __eq__(self, other: object, /) -> bool: ...

@final
class SitorDecoder:
    """A streaming SITOR-B decoder. It releases the GIL, and threads may share it."""

    def __new__(cls, rate_hz: float) -> Self:
        """Raise ValueError for a rate outside 8,000 to 96,000 Hz."""

    def feed(self, samples: bytes) -> list[SitorEvent]:
        """Take the next samples. How the stream is cut into calls never changes the events."""

    def finish(self) -> list[SitorEvent]:
        """End the stream and give up all that is held. What is fed next starts a new stream at 0 s."""

    def status(self) -> SignalStatus: ...

def sitor_encode(
    text: str,
    rate_hz: float,
    *,
    centre_hz: float = 1000.0,
    inverted: bool = False,
    phasing_s: float = 10.0,
    amplitude: float = 0.25,
    ebn0_db: float | None = None,
    seed: int = 0,
    drift_hz_per_s: float = 0.0,
    clock_ppm: float = 0.0,
) -> bytes:
    """Make the audio of one emission: phasing, the text, and the end-of-emission signal.

    A line feed is sent as CR LF, and lower case as upper. `ebn0_db` adds white Gaussian noise, and the
    whole is scaled down if it would clip. `clock_ppm` speeds up bits and tones alike.
    Raise ValueError for a character that the code lacks or a setting out of range.
    """
