"""RTE and WPL: a plotter's route, whose waypoints may be spread over the cycles that follow it."""

from bridged.formats.characters import one_line
from bridged.formats.nmea.groups import part_numbers
from bridged.formats.nmea.position import coordinate
from bridged.formats.nmea.sentence import BadSentenceError, Sentence, unescape
from bridged.model.command import PlanRoute
from bridged.model.event import Finding
from bridged.model.route import MAX_WAYPOINTS, Route, Waypoint

_NAME_CHARS = 80


class RouteReader:
    formatters = frozenset({"RTE", "WPL"})

    def __init__(self, source: str) -> None:
        self._source = source
        self._waypoints: dict[str, Waypoint] = {}
        self._parts: list[list[str]] = []
        self._name = ""
        self._names: list[str] = []
        self._stale = False

    @property
    def missing(self) -> list[str]:
        """The waypoints of the route that no WPL has placed yet."""
        return [name for name in self._names if name not in self._waypoints]

    def read(self, sentence: Sentence, _now_s: float) -> list[Finding]:
        if sentence.formatter == "WPL":
            self._read_wpl(sentence)
        else:
            self._read_rte(sentence)
        if not self._stale or self.missing:
            return []
        self._stale = False
        waypoints = tuple(self._waypoints[name] for name in self._names)
        route = Route(name=self._name, waypoints=waypoints) if len(waypoints) > 1 else None
        return [PlanRoute(self._source, route)]

    def _read_wpl(self, sentence: Sentence) -> None:
        lat_field, north_south, lon_field, east_west, name = sentence.fields(5)
        lat, lon = coordinate(lat_field, north_south, "NS"), coordinate(lon_field, east_west, "EW")
        if lat is None or lon is None:
            raise BadSentenceError("bad_position")
        waypoint = Waypoint(lat=lat, lon=lon, name=_name(name))
        self._stale |= self._waypoints.pop(waypoint.name, None) != waypoint and waypoint.name in self._names
        self._waypoints[waypoint.name] = waypoint
        if len(self._waypoints) > MAX_WAYPOINTS:
            del self._waypoints[next(iter(self._waypoints))]

    def _read_rte(self, sentence: Sentence) -> None:
        total_field, part_field, _mode, route_name = sentence.fields(4)
        total, part = part_numbers(total_field, part_field)
        self._parts = [] if part == 1 else self._parts
        if part != len(self._parts) + 1:
            raise BadSentenceError("missing_part")
        self._parts.append([_name(name) for name in sentence.body.split(",")[4:] if name])
        if sum(map(len, self._parts)) > MAX_WAYPOINTS:
            self._parts = []
            raise BadSentenceError("route_too_long")
        if part == total:
            names = [name for names in self._parts for name in names]
            self._stale |= names != self._names or not names
            self._name, self._names = _name(route_name), names


def _name(field: str) -> str:
    return one_line(unescape(field))[:_NAME_CHARS]
