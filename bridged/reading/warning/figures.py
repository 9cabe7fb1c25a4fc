"""The grammar of shapes: which positions belong together, and what the words say that they make.

    text   = { gap list }
    list   = place { joiner place }
    figure = list | item item { item }      where an item is a label and one place: A. p  B. p  C. p

A heading before the first label holds for every item that has no cue of its own.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from bridged.reading.warning.clauses import Cues, Gap, Label, cues_after, read_gap
from bridged.reading.warning.cues import JOINER, Cue
from bridged.reading.warning.distances import Distance, read_distance
from bridged.reading.warning.phrases import pattern
from bridged.reading.warning.places import Place
from bridged.reading.warning.text import BAD

_JOINED = (Cue.AREA, Cue.REGION, Cue.LINE, Cue.BETWEEN)
_NEAR = 40
"""In characters: about a line."""
_FAR = 120
_POINTS_AHEAD = re.compile(r"\b(?:OF|FROM|AROUND|CENT|ORIG|ИЗ)")
_OF_SOMETHING_ELSE = pattern(
    r" :| (?:OF|FROM|AROUND)\b (?:(?:THE|THIS|THESE|THAT|EACH|ITS?)\b )?+"
    r"(?!PO[SI]|PSN|ABOVE|MENTIONED|SAID|GIVEN|CENT|LOCATION|WRECK|BUOY|OBJECT|PLATFORM|RIG|MINE|\W|$)"
)
_LINKS = re.compile(r"\b(?:AND|TO)\b")
_RESIDUE = re.compile(r"[\d*]{2}[-* ][\d*]{2}[.,*][\d*]|\d\d-\d\d[^\d\s-]|\*\*")


@dataclass(slots=True)
class Sense:
    """What a clause says of the positions that follow it."""

    kind: Cue | None = None
    radius: Distance | None = None
    half_width: Distance | None = None
    also: frozenset[Cue] = frozenset()

    @property
    def is_plain(self) -> bool:
        return self.kind in (None, Cue.THINGS) and not self.radius


@dataclass(slots=True)
class Arc:
    after: int
    """How many places come before it."""
    centre: Place
    words: str


@dataclass(slots=True)
class Figure:
    sense: Sense
    places: list[Place]
    label: Label | None = None
    itemised: bool = False
    """Each of its places has a label of its own."""
    arcs: list[Arc] = field(default_factory=list)
    broken: bool = False
    """Something in its list of positions cannot be read."""

    def note(self, cue: Cue) -> None:
        self.sense = replace(self.sense, also=self.sense.also | {cue})


def find_figures(text: str, places: list[Place]) -> list[Figure]:
    grammar = _Grammar(text)
    for place in places:
        grammar.take(place)
    return grammar.finish()


class _Grammar:
    def __init__(self, text: str) -> None:
        self._text = text
        self._figures: list[Figure] = []
        self._heading = Sense()
        self._at = 0
        self._destination: Place | None = None
        """The end of a route whose waypoints follow it: FROM p TO q VIA r."""

    def take(self, place: Place) -> None:
        start, self._at = self._at, place.end
        last = self._figures[-1] if self._figures else None
        if last and len(place.corners) < 2 and len(last.places[-1].corners) < 2:
            if joiner := JOINER.fullmatch(self._text, start, place.start):
                return self._join(last, place, joiner)
        else:
            last = None
        self._destination = None
        gap = read_gap(self._text, start, place.start)
        if not (last and self._continues(last, gap, place)):
            self._begin(gap, place)
        return None

    def finish(self) -> list[Figure]:
        if self._figures:
            self._close(cues_after(self._text, self._at), self._at, len(self._text))
        return self._figures

    def _join(self, figure: Figure, place: Place, joiner: re.Match[str]) -> None:
        if joiner["coast"]:
            figure.note(Cue.COAST)
        elif (joiner["to"] or joiner["via"]) and figure.sense.is_plain and Cue.MOVED not in figure.sense.also:
            figure.sense = replace(figure.sense, kind=Cue.LINE)
        if joiner["via"] and len(figure.places) <= 2 and not self._destination:
            self._destination = figure.places[-1] if len(figure.places) == 2 else None
        figure.places.insert(len(figure.places) - bool(self._destination), place)
        figure.broken |= joiner[0].count(BAD) > 4
        figure.itemised &= len(figure.places) > 2 or BAD in joiner[0]

    def _continues(self, figure: Figure, gap: Gap, place: Place) -> bool:
        """Adds the place to the figure, if words between the two do not end it."""
        if figure.sense.kind not in _JOINED or figure.sense.radius:
            return False
        words = self._text[gap.start : gap.end]
        said = {token.meaning for token in gap.tail + gap.own} - {Cue.STOP, Cue.LABEL}
        if Cue.ARC in said and not gap.label and len(words) < _FAR:
            figure.note(Cue.ARC)
            if Cue.CENTRE in said:
                figure.arcs.append(Arc(len(figure.places), place, words))
                return True
        elif not (_is_next_corner(figure, gap, words, said) or _closes(figure, gap, place)):
            return False
        figure.places.append(place)
        figure.label = gap.label or figure.label
        figure.broken |= bool(_RESIDUE.search(words))
        if Cue.COAST in said:
            figure.note(Cue.COAST)
        return True

    def _begin(self, gap: Gap, place: Place) -> None:
        last = self._figures[-1] if self._figures else None
        if last:
            gap.own = self._give_back_radius(last, gap)
            if taken := self._close(
                gap.tail, gap.start, gap.end, gap.heading if gap.label and gap.label.is_first else []
            ):
                gap.heading = [token for token in gap.heading if token not in taken]
        own, heading = _sense(gap.own, gap.end), _sense(gap.heading, gap.end)
        is_sibling = (
            last and last.label and gap.label and (gap.label.follows(last.label) or not gap.has_prose)
        )
        if not is_sibling or heading.radius:
            self._heading = heading if gap.label else Sense()
        sense = _inherit(own, self._heading)
        if last and sense.is_plain and gap.label and not gap.has_prose and last.sense.kind in _JOINED:
            sense = replace(last.sense, also=frozenset())
        itemised = gap.label is not None and own.is_plain
        self._figures.append(Figure(sense, [place], gap.label, itemised))

    def _give_back_radius(self, last: Figure, gap: Gap) -> Cues:
        """In `p RADIUS 2 NM q RADIUS 3 NM` the first radius is that of p."""
        for index, token in enumerate(gap.own):
            if token.meaning is Cue.RADIUS and last.sense.is_plain and not gap.tail and not gap.label:
                is_next_to_last = token.start - gap.start < _NEAR / 2 and not token.words.startswith("WITHIN")
                if is_next_to_last and not _POINTS_AHEAD.search(self._text, token.end - 6, gap.end):
                    gap.tail = gap.own[: index + 1]
                    return gap.own[index + 1 :]
        return gap.own

    def _close(self, tail: Cues, start: int, end: int, heading: Cues | None = None) -> Cues:
        """Gives the last figure what the words after it say of it. Returns the radius, if it took one."""
        figure = self._figures[-1]
        figure.broken |= bool(_RESIDUE.search(self._text, start, min(end, start + 14)))
        clause_is_berth = False
        for token in tail:
            if token.start - start < _NEAR and token.meaning in (Cue.COAST, Cue.ARC, Cue.SECTOR):
                figure.note(token.meaning)
            elif token.meaning in (Cue.BERTH, Cue.STOP, Cue.LABEL):
                clause_is_berth = token.meaning is Cue.BERTH
            elif token.meaning in (Cue.RADIUS, Cue.HALF_WIDTH, Cue.WIDTH) and not clause_is_berth:
                if _OF_SOMETHING_ELSE.match(self._text, token.end):
                    continue
                if heading and token in heading and token.start - start > _NEAR / 2:
                    break
                return [token] if self._widen(_sense([token], token.end)) else []
        return []

    def _widen(self, sense: Sense) -> bool:
        """A radius after a list holds for the whole of it."""
        last = self._figures[-1]
        if last.sense.kind is Cue.LINE or (last.sense.kind is Cue.BETWEEN and sense.half_width):
            last.sense = replace(
                last.sense, half_width=last.sense.half_width or sense.half_width or sense.radius
            )
            return True
        if not sense.radius or not _is_loose(last):
            return False
        last.sense = replace(last.sense, kind=None, radius=sense.radius)
        for later, figure in pairwise(reversed(self._figures)):
            if not (_is_loose(figure) and later.label and later.label.follows(figure.label)):
                break
            figure.sense = replace(figure.sense, kind=None, radius=sense.radius)
        return True


def _is_loose(figure: Figure) -> bool:
    """Whether it is nothing but points so far."""
    alone = len(figure.places) == 1 and len(figure.places[0].corners) < 2
    few = figure.sense.kind is Cue.REGION and len(figure.places) < 3
    return not figure.sense.radius and (figure.sense.is_plain or alone or few)


def _closes(figure: Figure, gap: Gap, place: Place) -> bool:
    return (
        not gap.has_prose
        and len(figure.places) > 2
        and place.corners == figure.places[0].corners
        and figure.itemised
    )


def _is_next_corner(figure: Figure, gap: Gap, words: str, said: set[Cue]) -> bool:
    if said & {Cue.AREA, Cue.LINE, Cue.BETWEEN, Cue.RADIUS} or len(words) > _FAR:
        return False
    if gap.label:
        if not figure.itemised or (gap.label.is_first and gap.label != figure.label):
            return False
        names_things = figure.sense.kind is Cue.REGION and (bool(gap.own) or "CARDINAL" in words)
        return not gap.has_prose or (gap.label.follows(figure.label) and not names_things)
    if Cue.COAST in said:
        return figure.sense.kind is not Cue.LINE and not gap.has_stop and Cue.REGION not in said
    if len(figure.places) == 1 and figure.sense.kind in (Cue.LINE, Cue.BETWEEN):
        return (len(words) < 1.5 * _NEAR and bool(_LINKS.search(words))) or len(words) < _NEAR / 2
    if said or (figure.sense.kind is Cue.REGION and gap.has_prose):
        return False
    return bool(_RESIDUE.search(words)) or not gap.has_prose or (len(words) < _NEAR / 2 and not gap.has_stop)


def _inherit(own: Sense, heading: Sense) -> Sense:
    if own.radius or (own.kind in _JOINED and not heading.radius and own.kind is not Cue.REGION):
        return replace(own, half_width=own.half_width or heading.half_width, also=own.also | heading.also)
    if own.kind is Cue.AREA or (own.kind is Cue.THINGS and heading.kind is Cue.REGION) or heading.is_plain:
        return own
    return replace(heading, also=own.also | heading.also)


def _sense(tokens: Cues, end: int) -> Sense:
    sense = Sense(also=frozenset(token.meaning for token in tokens))
    said_at = 0
    for token in tokens:
        match token.meaning:
            case Cue.AREA if sense.kind is not Cue.LINE or token.start - said_at > _NEAR / 2:
                sense.kind, sense.radius = Cue.AREA, None
            case Cue.LINE | Cue.BEYOND if sense.kind is not Cue.AREA or token.start - said_at > _NEAR:
                sense.kind, sense.half_width, sense.radius = Cue.LINE, sense.half_width or sense.radius, None
            case Cue.BETWEEN if sense.kind not in (Cue.AREA, Cue.LINE) and end - token.end < _FAR:
                sense.kind = Cue.BETWEEN
            case Cue.REGION if sense.kind in (None, Cue.THINGS) or (
                end - said_at > _FAR and sense.kind is Cue.LINE
            ):
                sense.kind = Cue.REGION
            case Cue.THINGS | Cue.MOVED | Cue.CENTRE if (
                sense.kind in (None, Cue.REGION) or token.start - said_at > _NEAR
            ):
                sense.kind = Cue.THINGS
            case Cue.RADIUS if end - token.end < _FAR:
                sense.kind, sense.radius = None, read_distance(token.words)
            case Cue.HALF_WIDTH:
                sense.kind, sense.half_width = Cue.LINE, read_distance(token.words)
            case Cue.WIDTH if width := read_distance(token.words):
                sense.kind, sense.half_width = Cue.LINE, width._replace(nm=width.nm / 2)
            case _:
                continue
        said_at = token.end
    return sense
