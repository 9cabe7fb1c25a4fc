"""The address bytes of an Inmarsat-C group call. docs/egc.md says how sure each layout is."""

from bridged.formats.egc import address_or_unknown
from bridged.model.area import (
    ADDRESS_TYPES,
    Address,
    AllShips,
    Circle,
    Coastal,
    Navarea,
    Rectangle,
    UnknownAddress,
)

_FLAG, _REST = 0x80, 0x7F  # The top bit means south or west, or is a letter's parity.
_LARGEST_RADIUS_NM = 999


def unpack_address(service_code: str, packed: bytes) -> Address:
    match ADDRESS_TYPES.get(service_code), list(packed):
        case "all_ships", _:
            return AllShips()
        case "navarea", [number]:
            return address_or_unknown(Navarea, number=number)
        case "coastal", [number, area, subject]:
            return address_or_unknown(
                Coastal, number=number, area=chr(area & _REST), subject=chr(subject & _REST)
            )
        case "circle", [_, _, high, low] if (radius_nm := (high & _REST) << 8 | low) <= _LARGEST_RADIUS_NM:
            return address_or_unknown(Circle, **_corner(packed), radius_nm=radius_nm)
        case "rectangle", [_, _, north, east]:
            return address_or_unknown(Rectangle, **_corner(packed), north_deg=north & _REST, east_deg=east)
    return UnknownAddress()


def _corner(packed: bytes) -> dict[str, int]:
    lat, lon = packed[0] & _REST, packed[1]
    return {"lat": -lat if packed[0] & _FLAG else lat, "lon": -lon if packed[2] & _FLAG else lon}


def pack_address(address: Address) -> bytes:
    """Raises ValueError for one that the bytes cannot hold."""
    match address:
        case AllShips():
            return b""
        case Navarea():
            return bytes([address.number])
        case Coastal():
            return bytes([address.number, ord(address.area), ord(address.subject)])
        case Circle():
            return _with_corner(address, *divmod(address.radius_nm, 256))
        case Rectangle() if address.east_deg < 256:
            return _with_corner(address, address.north_deg, address.east_deg)
    raise ValueError("that address cannot be sent")


def _with_corner(area: Circle | Rectangle, third: int, fourth: int) -> bytes:
    south, west = (_FLAG if angle < 0 else 0 for angle in (area.lat, area.lon))
    return bytes([south | round(abs(area.lat)), round(abs(area.lon)), west | third, fourth])
