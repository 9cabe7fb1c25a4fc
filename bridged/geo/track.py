"""The line that a route follows over the ground."""

import math
from itertools import pairwise

import numpy as np

from bridged.geo.geodesy import METRES_PER_NM, WGS84, Floats, Points
from bridged.model.route import Route, Waypoint

_STEP_NM = 2.0
_MAX_POINTS = 50_000  # A route that goes round the world five times gets longer steps.
_MERCATOR_LIMIT_DEG = 89.999


def length_nm(route: Route) -> float:
    return sum(_leg_nm(*leg) for leg in pairwise(route.waypoints))


def track(route: Route, step_nm: float = _STEP_NM) -> Points:
    step_nm = max(step_nm, length_nm(route) / _MAX_POINTS)
    legs = [_leg(*leg, math.ceil(_leg_nm(*leg) / step_nm) + 2) for leg in pairwise(route.waypoints)]
    lats, lons = map(np.concatenate, zip(*legs, strict=True))
    return Points(lats, (lons + 180) % 360 - 180, slack_nm=step_nm / 2)


def _leg_nm(start: Waypoint, end: Waypoint) -> float:
    lats, lons = _leg(start, end, 17)
    return float(WGS84.line_length(lons, lats)) / METRES_PER_NM


def _leg(start: Waypoint, end: Waypoint, count: int) -> tuple[Floats, Floats]:
    """So many points, evenly spread, with both ends."""
    if end.great_circle:
        points = WGS84.npts(start.lon, start.lat, end.lon, end.lat, count, initial_idx=0, terminus_idx=0)
        lons, lats = np.array(points).T
        return lats, lons
    # A rhumb line gains latitude evenly, and longitude in step with Mercator's meridional parts.
    lats = np.linspace(start.lat, end.lat, count)
    sines = np.sin(np.radians(np.clip(lats, -_MERCATOR_LIMIT_DEG, _MERCATOR_LIMIT_DEG)))
    eccentricity = math.sqrt(WGS84.es)
    parts = np.arctanh(sines) - eccentricity * np.arctanh(eccentricity * sines)
    span = parts[-1] - parts[0]
    shares = (parts - parts[0]) / span if abs(span) > 1e-9 else np.linspace(0, 1, count)
    return lats, start.lon + shares * ((end.lon - start.lon + 180) % 360 - 180)
