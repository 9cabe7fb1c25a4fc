"""Which reader serves which kind of input."""

from collections.abc import Callable, Sequence
from functools import partial

from bridged.formats.reader import Source
from bridged.links.address import Address
from bridged.model.audio import Pcm
from bridged.radio.audio import AudioReader
from bridged.radio.dsc import DscAudioReader
from bridged.radio.navtex import NavtexAudioReader
from bridged.radio.stdc import StdcAudioReader

AUDIO_READERS: dict[str, Callable[[Source, Pcm], AudioReader]] = {
    "navtex": NavtexAudioReader,
    "dsc-hf": partial(DscAudioReader, band="hf"),
    "dsc-vhf": partial(DscAudioReader, band="vhf"),
    "stdc": StdcAudioReader,
}


def pcm_of(address: Address) -> Pcm | None:
    """How a link's options say that its audio is laid out."""
    rate_hz, channel = address.number("rate"), address.number("channel")
    return Pcm(rate_hz, address.number("channels") or channel or 1, channel) if rate_hz else None


def audio_readers(kinds: Sequence[str], source: Source, pcm: Pcm) -> list[AudioReader]:
    """A reader for each of the kinds that can take this audio. Raises OSError if none can."""
    readers, why = [], f"it is audio: choose one of {', '.join(AUDIO_READERS)}"
    for kind in filter(AUDIO_READERS.__contains__, reversed(kinds)):
        try:
            readers.append(AUDIO_READERS[kind](source, pcm))
        except ValueError as error:
            why = str(error)
    if not readers:
        raise OSError(why)
    return readers
