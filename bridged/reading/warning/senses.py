"""What the cues of one clause, taken together, say of the positions after it."""

from typing import NamedTuple

from bridged.reading.warning.clauses import Cues
from bridged.reading.warning.cues import Cue
from bridged.reading.warning.distances import Distance, read_distance

NEAR = 40
"""In characters: about a line."""
FAR = 120
JOINED: tuple[Cue, ...] = ("area", "region", "line", "between")


class Sense(NamedTuple):
    kind: Cue | None = None
    """One of `JOINED`, or None for positions that stand alone."""
    radius: Distance | None = None
    half_width: Distance | None = None
    said: frozenset[Cue] = frozenset()

    @property
    def is_plain(self) -> bool:
        return self.kind is None and self.radius is None


PLAIN = Sense()


def sense_of(tokens: Cues, end: int) -> Sense:
    """A later cue overrides an earlier one, unless that is firmer and stands near."""
    if not tokens:
        return PLAIN
    kind: Cue | None = None
    radius = half_width = None
    said_at = 0
    for token in tokens:
        since = token.start - said_at
        match token.meaning:
            case "region" if kind is None or (kind == "line" and end - said_at > FAR):
                kind = "region"
            case "things" | "moved" | "centre" if kind in (None, "region") or since > NEAR:
                kind = None
            case "area" if kind != "line" or since > NEAR / 2:
                kind, radius = "area", None
            case "line" | "beyond" if kind != "area" or since > NEAR:
                kind, half_width, radius = "line", half_width or radius, None
            case "between" if kind not in ("area", "line") and end - token.end < FAR:
                kind = "between"
            case "radius" if end - token.end < FAR:
                kind, radius = None, read_distance(token.words)
            case "half width":
                kind, half_width = "line", read_distance(token.words)
            case "width" if width := read_distance(token.words):
                kind, half_width = "line", Distance(width.nm / 2, width.doubt)
            case _:
                continue
        said_at = token.end
    return Sense(None if radius else kind, radius, half_width, frozenset([token.meaning for token in tokens]))


def under(heading: Sense, own: Sense) -> Sense:
    """The sense of an item in a list: its own if it has one, and else that of the heading."""
    if heading.is_plain or (
        heading.kind in ("region", "between") and own.kind is None and "things" in own.said
    ):
        return own
    said = own.said | heading.said
    if own.radius or own.kind == "area" or (own.kind in ("line", "between") and not heading.radius):
        return Sense(own.kind, own.radius, own.half_width or heading.half_width, said)
    return Sense(heading.kind, heading.radius, heading.half_width, said)
