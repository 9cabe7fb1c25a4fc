"""Places on the Earth, and the areas that a group call is addressed to."""

from typing import Annotated, Literal

from pydantic import Field

from bridged.model.base import Model

Latitude = Annotated[float, Field(ge=-90, le=90)]
Longitude = Annotated[float, Field(ge=-180, le=180)]
NavareaNumber = Annotated[int, Field(ge=1, le=21)]
Letter = Annotated[str, Field(pattern="^[A-Z]$")]


class Position(Model):
    lat: Latitude
    lon: Longitude


class Circle(Model):
    type: Literal["circle"] = "circle"
    lat: Latitude
    lon: Longitude
    radius_nm: int = Field(gt=0)


class Rectangle(Model):
    """Runs north and east from its south-west corner."""

    type: Literal["rectangle"] = "rectangle"
    lat: Latitude
    lon: Longitude
    north_deg: int = Field(gt=0)
    east_deg: int = Field(gt=0)


class Navarea(Model):
    """A NAVAREA or the METAREA of the same number: the address does not say which."""

    type: Literal["navarea"] = "navarea"
    number: NavareaNumber


class Coastal(Model):
    type: Literal["coastal"] = "coastal"
    number: NavareaNumber
    area: Letter
    subject: Letter


class AllShips(Model):
    type: Literal["all_ships"] = "all_ships"


class UnknownAddress(Model):
    """The address was missing, damaged or impossible."""

    type: Literal["unknown"] = "unknown"


Address = Annotated[
    Circle | Rectangle | Navarea | Coastal | AllShips | UnknownAddress, Field(discriminator="type")
]

# E2: the service code (C2) alone decides the type of address.
ADDRESS_TYPES = {
    "00": "all_ships",
    "04": "rectangle",
    "13": "coastal",
    "14": "circle",
    "24": "circle",
    "31": "navarea",
    "34": "rectangle",
    "44": "circle",
}
