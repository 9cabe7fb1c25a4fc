"""Whether a call is for this ship (ITU-R M.493, annex 1, 12.1.6 and 12.1.7)."""

from bridged.geo.geodesy import Points, distance_nm
from bridged.model.area import Rectangle
from bridged.model.dsc import CallArea, Dsc
from bridged.model.fix import Fix
from bridged.model.settings import Ship
from bridged.model.verdict import Reason

ALARM_WITHIN_NM = 500
_POLAR_DEG = 70


def judge(call: Dsc, ship: Ship, fix: Fix | None) -> Reason:
    """`fix` is None if it is stale."""
    pressing = call.category in ("distress", "urgency")
    if call.casualty is not None and call.casualty in (ship.mmsi, *ship.mob_devices):
        return Reason.OWN_CASUALTY
    if call.format in ("distress", "all_ships"):
        return Reason.BEYOND_500_NM if _is_far(call, fix) else Reason.ALL_SHIPS
    if call.format != "area" and call.symbols is None:
        return Reason.PASSED_BY_RADIO  # A sentence does not say whom the call was to.
    if call.to is None and call.area is None:
        return Reason.UNKNOWN_ADDRESS if pressing or not call.doubtful else Reason.FAILED_CHECK
    reason = _judge_area(call.area, fix) if call.area else _judge_identity(call, ship)
    elsewhere = reason in (Reason.OUTSIDE_AREA, Reason.OTHER_STATION)
    return Reason.UNKNOWN_ADDRESS if elsewhere and pressing and call.doubtful else reason


def _is_far(call: Dsc, fix: Fix | None) -> bool:
    place = call.position
    if not call.kind.is_of_a_casualty or call.band in ("vhf", None) or call.doubtful or not (place and fix):
        return False
    polar = max(abs(place.lat), abs(fix.lat)) > _POLAR_DEG
    return not polar and distance_nm(fix.lat, fix.lon, place.lat, place.lon) > ALARM_WITHIN_NM


def _judge_area(area: CallArea, fix: Fix | None) -> Reason:
    if fix is None:
        return Reason.NO_POSITION
    box = Rectangle.model_construct(
        lat=area.lat - area.south_deg, lon=area.lon, north_deg=area.south_deg, east_deg=area.east_deg
    )
    return Reason.INSIDE_AREA if Points.at((fix.lat, fix.lon)).any_inside(box) else Reason.OUTSIDE_AREA


def _judge_identity(call: Dsc, ship: Ship) -> Reason:
    if call.to == ship.mmsi:
        return Reason.OWN_MMSI
    if call.to in ship.groups:
        return Reason.OWN_GROUP
    in_doubt = ship.mmsi is None and call.category in ("distress", "urgency")
    return Reason.NO_OWN_MMSI if in_doubt else Reason.OTHER_STATION
