"""Makes shapes of figures, and says what is doubtful about each."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal

from bridged.model.warning import Shape
from bridged.reading.warning import rings
from bridged.reading.warning.cues import Cue
from bridged.reading.warning.figures import Figure, find_figures
from bridged.reading.warning.issuers import Waters
from bridged.reading.warning.places import LonLat, Place
from bridged.reading.warning.text import quoted

MOST_SHAPES = 500
MOST_VERTICES = 500
_LONGEST_RADIUS_NM = 3000
_CUT_WITHIN = 30
"""A list that ends within so many characters of a cut may have gone on."""

Kind = Literal["point", "line", "polygon", "circle"]

_PARTIAL_BECAUSE = {
    Cue.COAST: "it is closed by the coast, which is not drawn",
    Cue.BEYOND: "the area lies to one side of this line",
    Cue.ARC: "an arc in its outline is drawn straight",
}


def read_shapes(
    text: str,
    places: list[Place],
    centres: dict[int, float | None],
    waters: Waters | None,
    complete: bool,
    doubts: list[str],
) -> list[Shape]:
    """`centres` gives, by where they start, the positions of weather systems and the reach of their gales."""
    found = [_centre(place, centres[place.start]) for place in places if place.start in centres]
    cut_at = None if complete else len(text.rstrip()) - _CUT_WITHIN
    for figure in find_figures(text, [place for place in places if place.start not in centres]):
        found += _shapes(figure, is_cut=cut_at is not None and figure.places[-1].end >= cut_at)
    shapes: dict[object, Shape] = {}
    circled = {shape.coords for shape in found if shape.type == "circle"}
    for shape in sorted(found, key=lambda shape: shape.span):
        if waters and not any(waters.hold(lat, lon) for lon, lat in shape.coords):
            shape = _doubted(shape, "it lies far outside the issuer's area")
        if shape.type != "point" or shape.coords not in circled:
            shapes.setdefault((shape.type, shape.coords, shape.radius_nm), shape)
    if len(shapes) > MOST_SHAPES:
        doubts.append(f"only its first {MOST_SHAPES} shapes are drawn")
    doubts += (
        f"a position cannot be read: {quoted(text[place.start : place.end])}"
        for place in places
        if not place.corners
    )
    return list(shapes.values())[:MOST_SHAPES]


def _centre(place: Place, reach_nm: float | None) -> Shape:
    return _shape("circle" if reach_nm else "point", [*place.corners], [place], [], [], radius_nm=reach_nm)


def _doubted(shape: Shape, why: str) -> Shape:
    return shape.model_copy(
        update={"quality": "doubtful", "doubt": "; ".join(filter(None, (shape.doubt, why)))}
    )


def _shapes(figure: Figure, is_cut: bool) -> Iterator[Shape]:
    sense, places = figure.sense, figure.places
    if len(places[0].corners) > 1:
        yield _shape("polygon", list(places[0].corners), places, [], [])
    elif kind := _joined_as(figure):
        yield from _outline(figure, kind, is_cut)
    else:
        partial = []
        if sense.radius and Cue.SECTOR in sense.also:
            partial.append("only a sector of this circle is meant")
        elif not sense.radius and (sense.kind is Cue.AREA or {Cue.CENTRE, Cue.REGION} <= sense.also):
            partial.append("it marks an area whose extent cannot be read")
        radius = sense.radius if sense.radius and sense.radius.nm <= _LONGEST_RADIUS_NM else None
        for place in places:
            if place.corners and radius:
                yield _shape(
                    "circle", [*place.corners], [place], partial, [radius.doubt], radius_nm=radius.nm
                )
            elif place.corners:
                yield _shape("point", [*place.corners], [place], partial, [])


def _joined_as(figure: Figure) -> Kind | None:
    sense, count = figure.sense, len(figure.places)
    if sense.radius or count < 2:
        return None
    corners = [corner for place in figure.places for corner in place.corners]
    is_closed = len(corners) > 3 and corners[0] == corners[-1]
    if sense.kind is Cue.LINE:
        return "line"
    if sense.kind is Cue.AREA or (Cue.COAST in sense.also and sense.kind is not Cue.THINGS) or is_closed:
        return "polygon"
    if sense.kind is Cue.BETWEEN:
        if count == 2:
            return "line"
        if Cue.REGION in sense.also:
            return "polygon"
        return "line" if Cue.LONG_THING in sense.also or not rings.encloses_water(corners) else "polygon"
    if sense.kind is None and Cue.LONG_THING in sense.also and not figure.itemised:
        return "line"
    return "polygon" if sense.kind is Cue.REGION and count > 2 else None


def _outline(figure: Figure, kind: Kind, is_cut: bool) -> Iterator[Shape]:
    corners, arcs_drawn = rings.with_arcs(figure.places, figure.arcs)
    corners = [corner for corner, _ in groupby(corners)]
    if kind == "polygon" and len(corners) > 1 and corners[0] == corners[-1]:
        corners.pop()
    if not corners:
        return
    noted = (
        figure.sense.also - ({Cue.ARC} if arcs_drawn else set()) - ({Cue.COAST} if kind == "line" else set())
    )
    partial = [why for cue, why in _PARTIAL_BECAUSE.items() if cue in noted]
    doubtful: list[str | None] = []
    if figure.broken or not all(place.corners for place in figure.places):
        partial.append("one of its positions cannot be read")
    if kind == "line" and figure.sense.kind is Cue.BETWEEN and Cue.REGION in noted:
        partial.append("it is an area, of which only two positions are given")
    if is_cut:
        partial.append("the text is cut, so it may have more positions")
    if len(corners) > MOST_VERTICES:
        partial.append(f"only its first {MOST_VERTICES} positions are drawn")
        del corners[MOST_VERTICES:]
    if len(corners) < (3 if kind == "polygon" else 2):
        partial.append(f"too few positions are given for {'an area' if kind == 'polygon' else 'a line'}")
        kind = "line" if len(corners) == 2 else "point"
    if kind == "polygon" and rings.crosses_itself(corners):
        doubtful.append("its outline crosses itself")
    if rings.has_stray(corners):
        doubtful.append("one position lies far from the others")
    half_width = figure.sense.half_width if kind == "line" else None
    if half_width:
        doubtful.append(half_width.doubt)
    yield _shape(
        kind, corners, figure.places, partial, doubtful, half_width_nm=half_width.nm if half_width else None
    )


def _shape(
    kind: Kind,
    corners: list[LonLat],
    places: list[Place],
    partial: list[str],
    doubtful: list[str | None],
    radius_nm: float | None = None,
    half_width_nm: float | None = None,
) -> Shape:
    reasons = [why for why in (*doubtful, *(place.doubt for place in places)) if why]
    return Shape(
        type=kind,
        coords=tuple([(round(lon, 6), round(lat, 6)) for lon, lat in corners]),
        radius_nm=radius_nm and round(radius_nm, 5),
        half_width_nm=half_width_nm and round(half_width_nm, 5),
        span=(places[0].start, max([place.end for place in places])),
        quality="doubtful" if reasons else "partial" if partial else "sure",
        doubt="; ".join(dict.fromkeys(reasons + partial)) or None,
    )
