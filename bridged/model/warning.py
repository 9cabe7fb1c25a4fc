"""What the text of a warning says (rules W1 to W10). Whatever it does not say plainly is null."""

from typing import Literal

from bridged.model.area import Latitude, Longitude
from bridged.model.base import Model, Time

Span = tuple[int, int]
"""The start and end of some words, as offsets into the text."""

WeatherKind = Literal[
    "near_gale", "gale", "storm", "tropical_cyclone", "other_warning", "bulletin", "forecast"
]

ROUTINE_WEATHER = ("bulletin", "forecast")
"""The kinds of weather message that are not warnings."""

Hazard = Literal[
    "aid_casualty",
    "wreck",
    "aid_change",
    "tow",
    "drifting",
    "rescue_or_pollution",
    "shoal",
    "route_change",
    "underwater_operations",
    "scientific_instrument",
    "offshore_structure",
    "radio_service",
    "hazardous_operations",
    "ecdis_anomaly",
    "piracy",
    "natural_phenomenon",
    "health",
    "security",
]
"""The eighteen of the MSI manual, in its order (W8)."""


class Shape(Model):
    type: Literal["point", "line", "polygon", "circle"]
    coords: tuple[tuple[Longitude, Latitude], ...]
    """A polygon's ring is not closed. An edge takes the short way round."""
    radius_nm: float | None = None
    half_width_nm: float | None = None
    """Makes a line a corridor."""
    span: Span
    quality: Literal["sure", "partial", "doubtful"] = "sure"
    doubt: str | None = None
    """Why it is not sure, in words."""


class Reference(Model):
    """Names one warning."""

    series: str | None
    number: int
    year: int | None


class InForceList(Model):
    """The warnings of one series that a bulletin says are in force (W6)."""

    series: str | None
    warnings: tuple[Reference, ...]
    as_of: Time | None = None
    last_days: int | None = None
    """Set when it lists only those issued in so many days."""
    whole: bool = True
    """False when it is cut, damaged or one of several parts: then absence from it proves nothing."""


class Period(Model):
    """When a hazard is active. An end that is null is open."""

    start: Time | None
    end: Time | None
    daily_from: str | None = None
    """HH:MM in UTC, when it is active for only a part of each day."""
    daily_to: str | None = None


class WindRadii(Model):
    """How far winds of a speed reach from a cyclone's centre, in each quadrant."""

    knots: int
    northeast_nm: float
    southeast_nm: float
    southwest_nm: float
    northwest_nm: float


class WeatherSystem(Model):
    """One position, present or expected, of a low, a high or a tropical cyclone."""

    kind: Literal["low", "high", "tropical_cyclone"]
    name: str | None = None
    lat: Latitude
    lon: Longitude
    expected: bool = False
    pressure_hpa: int | None = None
    wind_radii: tuple[WindRadii, ...] = ()
    span: Span


class BulletinPart(Model):
    kind: Literal["warnings", "synopsis", "forecast"]
    span: Span


class Weather(Model):
    kind: WeatherKind
    force: int | None = None
    """The highest on the Beaufort scale that it warns of."""
    product: str | None = None
    """The same in every issue of one issuer's product, so that the next supersedes it. Null if unsure."""
    parts: tuple[BulletinPart, ...] = ()
    systems: tuple[WeatherSystem, ...] = ()


class Reading(Model):
    series: str | None = None
    number: int | None = None
    year: int | None = None
    general_area: str | None = None
    locality: str | None = None
    charts: tuple[str, ...] = ()
    hazard: Hazard | None = None
    issued_at: Time | None = None
    periods: tuple[Period, ...] = ()
    shapes: tuple[Shape, ...] = ()
    cancels: tuple[Reference, ...] = ()
    may_cancel: tuple[Reference, ...] = ()
    """Cancellations that are damaged or ambiguous. They flag their target and leave it in force."""
    cancels_codes: tuple[str, ...] = ()
    """NAVTEX messages that it cancels by their code alone, such as `OL67`."""
    expires: Time | None = None
    self_cancelling: bool = False
    """It cancels itself at once, and so is never in force."""
    only_cancels: bool = False
    """It says nothing but that others are cancelled."""
    in_force: tuple[InForceList, ...] = ()
    weather: Weather | None = None
    doubts: tuple[str, ...] = ()
    """What could not be read, in words."""
