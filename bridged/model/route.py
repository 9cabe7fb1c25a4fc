"""A planned voyage."""

from pydantic import Field

from bridged.model.area import Position
from bridged.model.base import Model

MAX_WAYPOINTS = 5000


class Waypoint(Position):
    name: str = Field(default="", max_length=200)
    great_circle: bool = False
    """How the leg that ends here is sailed; otherwise it is a rhumb line."""


class Route(Model):
    name: str = Field(default="", max_length=200)
    waypoints: tuple[Waypoint, ...] = Field(min_length=2, max_length=MAX_WAYPOINTS)
