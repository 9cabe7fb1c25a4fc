"""A planned voyage from a file: RTZ 1.0 to 1.2 (also zipped, as RTZP), GPX, or RTE and WPL sentences."""

import io
import re
import zipfile
import zlib
from collections import Counter
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree
from pydantic import ValidationError

from bridged.formats.characters import decode, one_line
from bridged.formats.nmea.reader import NmeaReader
from bridged.formats.reader import Source
from bridged.model.command import PlanRoute
from bridged.model.route import MAX_WAYPOINTS, Route, Waypoint

MAX_ROUTE_BYTES = 8_000_000
_NAME_CHARS = 200
_GREAT_CIRCLE = {"Loxodrome": False, "Orthodrome": True}
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", re.IGNORECASE)


class RouteError(ValueError):
    """Says what is wrong with the file, for a person."""


def read_route(data: bytes) -> Route:
    if data.startswith(b"PK\3\4"):
        data = _unzip(data)
    if len(data) > MAX_ROUTE_BYTES:
        raise RouteError(f"a route file may hold at most {MAX_ROUTE_BYTES // 10**6} MB")
    text = _decode(data).lstrip()
    if not text.startswith("<"):
        return _from_sentences(text)
    try:
        root = ElementTree.fromstring(re.sub(r"\A<\?xml[^>]*>", "", text))
    except ParseError as error:
        raise RouteError(f"the XML is not well formed: {error}") from None
    except DefusedXmlException:
        raise RouteError("the XML declares entities, which no route needs") from None
    kind = root.tag.rpartition("}")[2]
    if kind not in ("route", "gpx"):
        raise RouteError(f"the XML holds <{_name(kind)}>, not an RTZ <route> or a <gpx>")
    name, waypoints = _from_rtz(root) if kind == "route" else _from_gpx(root)
    if not 2 <= len(waypoints) <= MAX_WAYPOINTS:
        raise RouteError(f"a route needs from 2 to {MAX_WAYPOINTS} waypoints, and this has {len(waypoints)}")
    return Route(name=_name(name), waypoints=tuple(waypoints))


def _unzip(data: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if name.lower().endswith(".rtz")]
            if len(names) != 1:
                raise RouteError(f"the archive must hold one .rtz file, and it holds {len(names)}")
            with archive.open(names[0]) as member:
                return member.read(MAX_ROUTE_BYTES + 1)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise RouteError(f"the archive cannot be read: {error}") from None


def _decode(data: bytes) -> str:
    if declared := _DECLARED_ENCODING.match(data):
        try:
            return data.decode(declared[1].decode(), "replace")
        except LookupError:
            raise RouteError(f"the XML declares the unknown encoding {declared[1].decode()}") from None
    return decode(data)


def _name(written: str | None) -> str:
    return one_line(written or "")[:_NAME_CHARS]


def _waypoint(place: int, name: str | None, position: Element | None, *, great_circle: bool) -> Waypoint:
    lat, lon = (None, None) if position is None else (position.get("lat"), position.get("lon"))
    try:
        fields = {"lat": lat, "lon": lon, "name": _name(name), "great_circle": great_circle}
        return Waypoint.model_validate(fields)
    except ValidationError:
        raise RouteError(f"waypoint {place} has no position on the Earth: lat={lat!r}, lon={lon!r}") from None


def _from_rtz(root: Element) -> tuple[str | None, list[Waypoint]]:
    def great_circle(holder: Element | None, label: str, *, default: bool) -> bool:
        leg = None if holder is None else holder.find("{*}leg")
        if leg is None or (geometry := leg.get("geometryType")) is None:
            return default
        if geometry not in _GREAT_CIRCLE:
            raise RouteError(f"{label} has geometryType {geometry!r}: it must be Loxodrome or Orthodrome")
        return _GREAT_CIRCLE[geometry]

    elements = root.findall("{*}waypoints/{*}waypoint")
    for identity, count in Counter(element.get("id") for element in elements).items():
        if identity is not None and count > 1:
            raise RouteError(f"duplicate waypoint id {identity!r}: each waypoint needs its own")
    usual = great_circle(root.find("{*}waypoints/{*}defaultWaypoint"), "the default waypoint", default=False)
    waypoints = [
        _waypoint(
            place,
            element.get("name"),
            element.find("{*}position"),
            great_circle=great_circle(element, f"waypoint {place}", default=usual),
        )
        for place, element in enumerate(elements, 1)
    ]
    info = root.find("{*}routeInfo")
    return None if info is None else info.get("routeName"), waypoints


def _from_gpx(root: Element) -> tuple[str | None, list[Waypoint]]:
    routes = root.findall("{*}rte") or root.findall("{*}trk")
    if len(routes) != 1:
        raise RouteError(f"the GPX holds {len(routes)} routes or tracks: export the one to be sailed")
    points = routes[0].findall("{*}rtept") or routes[0].findall("{*}trkseg/{*}trkpt")
    return routes[0].findtext("{*}name"), [
        _waypoint(place, point.findtext("{*}name"), point, great_circle=False)
        for place, point in enumerate(points, 1)
    ]


def _from_sentences(text: str) -> Route:
    reader = NmeaReader(Source("route", require_checksum=False))
    found = reader.feed(text.encode("latin-1", "replace"), 0) + reader.finish(0)
    if routes := [plan.route for plan in found if isinstance(plan, PlanRoute) and plan.route]:
        return routes[-1]
    if missing := reader.routes.missing:
        raise RouteError(f"no WPL sentence places the waypoints {', '.join(missing[:10])}")
    raise RouteError("it holds no route: give RTZ, GPX, or RTE and WPL sentences")
