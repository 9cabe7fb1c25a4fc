"""The little geometry that reading needs: is a list of corners a sound ring, and where does an arc run."""

import math
from itertools import pairwise

import shapely

from bridged.geo.geodesy import METRES_PER_NM, WGS84
from bridged.reading.warning.distances import read_distance
from bridged.reading.warning.figures import Arc
from bridged.reading.warning.places import LonLat, Place

_ARC_STEP_DEG = 5
_ARC_TOLERANCE = 0.1
_STRAY_TIMES = 25
_STRAY_DEG = 1.0
_MOST_OPEN = 0.8
"""A track's ends lie nearly its whole length apart. The first and last corners of an area do not."""


def _unwrapped(corners: list[LonLat]) -> list[LonLat]:
    """With no jump at the 180th meridian."""
    flat = corners[:1]
    for lon, lat in corners[1:]:
        flat.append((lon + 360 * round((flat[-1][0] - lon) / 360), lat))
    return flat


def crosses_itself(corners: list[LonLat]) -> bool:
    ring = _unwrapped([*corners, corners[0]])
    goes_round_a_pole = ring[0] != ring[-1] and abs(ring[0][0] - ring[-1][0]) > 180
    return (
        len(corners) > 3 and not goes_round_a_pole and not shapely.is_simple(shapely.linearrings(ring[:-1]))
    )


def encloses_water(corners: list[LonLat]) -> bool:
    """Whether they look more like the corners of an area than a track."""
    if len(set(corners)) < 3 or crosses_itself(corners):
        return False
    flat = _unwrapped(corners)
    return math.dist(flat[0], flat[-1]) < _MOST_OPEN * sum(math.dist(*edge) for edge in pairwise(flat))


def has_stray(corners: list[LonLat]) -> bool:
    """Whether a corner lies far from all the others, as a wrong digit or hemisphere would put it."""
    if len(corners) < 4:
        return False
    for values in zip(*_unwrapped(corners), strict=True):
        lowest, low, *_, high, highest = sorted(values)
        if max(low - lowest, highest - high) > max(_STRAY_DEG, _STRAY_TIMES * _spread(corners, high - low)):
            return True
    return False


def _spread(corners: list[LonLat], at_least: float) -> float:
    edges = sorted(math.dist(*edge) for edge in pairwise(_unwrapped(corners)))
    return max(at_least, edges[-3])


def with_arcs(places: list[Place], arcs: list[Arc]) -> tuple[list[LonLat], bool]:
    """The corners, and whether there are arcs and all of them could be drawn."""
    corners: list[LonLat] = []
    arc_after = {arc.after: arc for arc in arcs}
    drawn = 0
    for count, place in enumerate(places, 1):
        corners += place.corners
        if arc := arc_after.get(count):
            between = _arc(place, places[count % len(places)], arc)
            corners += between or []
            drawn += between is not None
    return corners, 0 < drawn == len(arcs)


def _arc(start: Place, end: Place, arc: Arc) -> list[LonLat] | None:
    """None unless the text says which way it turns, and both ends lie on it."""
    radius = read_distance(arc.words)
    if not (radius and "CLOCKWISE" in arc.words and start.corners and end.corners and arc.centre.corners):
        return None
    centre, radius_m = arc.centre.corners[0], radius.nm * METRES_PER_NM
    (first, _, first_m), (last, _, last_m) = (WGS84.inv(*centre, *place.corners[0]) for place in (start, end))
    if max(abs(first_m - radius_m), abs(last_m - radius_m)) > _ARC_TOLERANCE * radius_m:
        return None
    turn = -((first - last) % 360) if "COUNTER" in arc.words or "ANTI" in arc.words else (last - first) % 360
    steps = math.ceil(abs(turn) / _ARC_STEP_DEG)
    return [WGS84.fwd(*centre, first + turn * step / steps, radius_m)[:2] for step in range(1, steps)]
