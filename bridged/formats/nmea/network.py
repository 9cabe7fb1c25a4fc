"""IEC 61162-450: sentences in datagrams, each line led by a TAG block that names its sender."""

from dataclasses import replace

from bridged.formats.nmea.framing import Framer
from bridged.formats.nmea.sentence import Sentence, checksum
from bridged.formats.nmea.tags import TAG_BLOCK, Tags, read_tags, write_tags
from bridged.model.event import Refusal

HEADER = b"UdPbC\0"
MAX_DATAGRAM_BYTES = 1472
_MAX_TAG_BLOCK_BYTES = 80
_MAX_SENDERS = 256


class Unpacker:
    """Takes one datagram at a time. `own` holds our identities, which are also the ones we answer to."""

    def __init__(self, framer: Framer, own: frozenset[str]) -> None:
        self._framer = framer
        self._own = own
        self._line_counts: dict[str, int] = {}
        self._group: Tags = Tags()

    def feed(self, datagram: bytes) -> list[Sentence | Refusal]:
        if not datagram:
            return []
        if not datagram.startswith(HEADER):
            return [Refusal("unknown_header", datagram[: len(HEADER)].decode("latin-1"))]
        if len(datagram) > MAX_DATAGRAM_BYTES:
            return [Refusal("datagram_too_long")]
        lines = [line.decode("latin-1") for line in datagram[len(HEADER) :].splitlines() if line]
        for line in lines:
            if reason := _flaw(line):
                return [Refusal(reason, line)]  # One flaw voids the whole datagram.
        return [framed for line in lines for framed in self._line(line)]

    def _line(self, line: str) -> list[Sentence | Refusal]:
        tags = read_tags(line[: line.rfind("\\") + 1])
        if tags.group_code is not None:
            if tags.sender is None and tags.group_code == self._group.group_code:
                tags = replace(tags, sender=self._group.sender, addressees=self._group.addressees)
            self._group = tags
        if tags.sender is None:
            return [Refusal("no_source", line)]
        if tags.sender in self._own:
            return [Refusal("own_echo")]
        found: list[Sentence | Refusal] = [*self._check_count(tags.sender, tags.line_count)]
        if tags.addressees and self._own.isdisjoint(tags.addressees):
            return [*found, Refusal("for_another")]
        for framed in self._framer.feed(f"{line}\n".encode("latin-1")):
            if isinstance(framed, Sentence):
                framed = replace(framed, stream=tags.sender, sender=tags.sender)
            found.append(framed)
        return found

    def _check_count(self, sender: str, count: int | None) -> list[Refusal]:
        if count is None:
            return []
        last = self._line_counts.pop(sender, None)
        self._line_counts[sender] = count
        if len(self._line_counts) > _MAX_SENDERS:
            del self._line_counts[next(iter(self._line_counts))]
        return [] if last is None or count in (0, 1, last + 1) else [Refusal("line_count_gap", sender)]


def _flaw(line: str) -> str | None:
    at = 0
    while block := TAG_BLOCK.match(line, at):
        if len(block[0]) > _MAX_TAG_BLOCK_BYTES:
            return "tag_too_long"
        if not block[2] or int(block[2], 16) != checksum(block[1]):
            return "bad_tag_checksum"
        at = block.end()
    if not (sentence := line[at:]):
        return None
    if sentence[0] not in "$!":
        return "not_nmea"
    return None if sentence[-3:].upper() == f"*{checksum(sentence[1:-3]):02X}" else "bad_checksum"


class Packer:
    """Wraps what one sender says."""

    def __init__(self, sfi: str) -> None:
        self._sfi = sfi
        self._line_count = 0
        self._group_code = 0

    def datagrams(self, sentences: list[str], addressee: str | None = None) -> list[bytes]:
        """The sentences of one message, in as few datagrams as hold them."""
        grouped = len(sentences) > 1
        if grouped:
            self._group_code = self._group_code % 99 + 1
        datagrams: list[bytes] = []
        for part, sentence in enumerate(sentences, 1):
            self._line_count = self._line_count % 999 + 1
            group = f"{part}-{len(sentences)}-{self._group_code}" if grouped else None
            line = (write_tags(g=group, s=self._sfi, d=addressee, n=self._line_count) + sentence).encode()
            if not datagrams or len(datagrams[-1]) + len(line) > MAX_DATAGRAM_BYTES:
                datagrams.append(HEADER)
            datagrams[-1] += line
        return datagrams
