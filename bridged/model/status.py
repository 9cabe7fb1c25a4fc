"""What `bridged status` shows."""

from bridged.model.base import Model, Time
from bridged.model.filters import Filters, Mask
from bridged.model.fix import PositionReport
from bridged.model.health import InputHealth, OutputHealth


class RouteSummary(Model):
    source: str
    name: str
    waypoints: int
    length_nm: float
    navareas: list[int]


class Status(Model):
    version: str
    started_at: Time
    position: PositionReport
    active_alerts: int
    store_error: str | None
    inputs: list[InputHealth]
    outputs: list[OutputHealth]
    filter: Filters
    masks: tuple[Mask, ...]
    """What the filter and an ECDIS together let through."""
    own_navareas: list[int]
    navareas_received: list[int]
    navtex_stations_in_range: list[str]
    routes: list[RouteSummary]
