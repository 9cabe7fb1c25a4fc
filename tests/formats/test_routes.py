import io
import zipfile

import pytest
from support.bench import from_nmea
from support.wire import line

from bridged.formats.routes import RouteError, read_route

GPX = """<?xml version="1.0" encoding="{encoding}"?>
<gpx xmlns="http://www.topografix.com/GPX/1/1"><rte><name>Møre</name>
<rtept lat="62.5" lon="6"><name>A</name></rtept><rtept lat="-1" lon="-179.5"/></rte></gpx>"""
PLOTTER = [
    line("GPRTE,2,1,c,HOME,A"),
    line("GPRTE,2,2,c,HOME,B"),
    line("GPWPL,5000.0,N,00300.0,W,A"),
    line("GPWPL,5100.0,N,00200.0,E,B"),
]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "windows-1252"])
def test_gpx_in_any_declared_encoding(encoding):
    route = read_route(GPX.format(encoding=encoding).encode(encoding))
    assert route.name == "Møre"
    assert [(point.lat, point.lon, point.name) for point in route.waypoints] == [
        (62.5, 6, "A"),
        (-1, -179.5, ""),
    ]


def test_every_real_route_loads_or_is_refused_with_its_cause(shared):
    causes = {"DuplicateWaypointIdError": "duplicate waypoint id '11'", "GeometryTypeError": "'GreatCircle'"}
    files = sorted((shared / "data/routes").glob("*.rtz"))
    assert len(files) == 13
    for file in files:
        if file.stem in causes:
            with pytest.raises(RouteError, match=causes[file.stem]):
                read_route(file.read_bytes())
        else:
            assert len(read_route(file.read_bytes()).waypoints) == file.read_text().count("<position "), (
                file.name
            )


def test_a_leg_takes_its_geometry_from_the_default_waypoint_also_when_zipped(shared):
    zipped = io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("voyage.rtz", (shared / "data/routes/DefaultWaypoint.rtz").read_bytes())
    waypoints = read_route(zipped.getvalue()).waypoints
    assert [point.name for point in waypoints[1:] if point.great_circle] == ["WP 6"]


def test_a_real_plotters_route(shared):
    route = read_route((shared / "data/nmea/marineapi-Garmin-GPS76_route.txt").read_bytes())
    assert [point.name for point in route.waypoints] == ["A003", "A002", "A001"]


def test_a_plotters_route_is_reported_when_whole_and_when_it_changes():
    plans = from_nmea([*PLOTTER, *PLOTTER, line("GPWPL,5200.0,N,00200.0,E,B"), line("GPRTE,1,1,c,")])
    assert [plan.route and plan.route.waypoints[1].lat for plan in plans] == [51, 52, None]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ("", "holds no route"),
        ("<gpx><rte>", "not well formed"),
        ("<kml/>", "<kml>"),
        ("<gpx><rte/><rte/></gpx>", "2 routes"),
        ('<gpx><rte><rtept lat="1" lon="2"/></rte></gpx>', "this has 1"),
        ('<gpx><rte><rtept lat="91" lon="2"/></rte></gpx>', "waypoint 1 .* lat='91'"),
        ('<route><waypoints><waypoint id="1"/></waypoints></route>', "waypoint 1 has no position"),
        ('<!DOCTYPE gpx [<!ENTITY a "b">]><gpx>&a;</gpx>', "entities"),
        ("".join(PLOTTER[:3]), "places the waypoints B"),
        ("PK\3\4 and no more", "archive"),
    ],
)
def test_a_bad_route_is_refused_with_its_cause(data, cause):
    with pytest.raises(RouteError, match=cause):
        read_route(data.encode())
