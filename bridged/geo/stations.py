"""The NAVTEX stations. A letter recurs around the world, so the sender is the nearest that has it."""

import csv
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from bridged.geo.geodesy import distance_nm

# Further off than this, a station that the table lacks is the likelier sender.
FARTHEST_HEARD_NM = 1000


@dataclass(frozen=True)
class Station:
    frequency_khz: float
    letter: str
    name: str
    lat: float
    lon: float
    range_nm: int


@cache
def stations() -> tuple[Station, ...]:
    rows = csv.reader(files(__package__).joinpath("navtex_stations.csv").read_text("utf-8").splitlines()[1:])
    return tuple(
        Station(float(khz), letter, name, float(lat), float(lon), int(range_nm))
        for khz, letter, name, lat, lon, range_nm in rows
    )


def candidates(letter: str, frequency_khz: float | None, lat: float, lon: float) -> list[Station]:
    """The stations that may have sent a message heard here, nearest first."""
    distances_nm = {
        station: distance_nm(lat, lon, station.lat, station.lon)
        for station in stations()
        if station.letter == letter and frequency_khz in (None, station.frequency_khz)
    }
    heard = [station for station, distance in distances_nm.items() if distance <= FARTHEST_HEARD_NM]
    return sorted(heard, key=distances_nm.__getitem__)
