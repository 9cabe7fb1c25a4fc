"""The C codes that a provider puts before an enhanced group call: `[C0] C1 C2 C3 C4 C5` (rule E1)."""

import re

from bridged.formats.egc import OCEAN_REGIONS, PRIORITY_CODES, PRIVATE_SERVICES, EgcHeader, address_or_unknown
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

_HEADER = re.compile(
    r"\W*(?:(\d{1,3})~)?(\d)~(\d\d)~([A-Z\d*_]+)~(\d\d)~(\d\d?)\W*".replace("~", r"[^\w*]+"), re.ASCII
)
_CORNER = r"(\d\d?) ?([NS])[ ,]*(\d{1,3}) ?([EW])[ ,]*"
_CIRCLE = re.compile(_CORNER + r"(\d{1,3})(?: ?N?M)?", re.ASCII)
_RECTANGLE = re.compile(_CORNER + r"(?:(\d\d)(\d\d\d)|(\d\d?)[ ,]+(\d{1,3}))", re.ASCII)
_COASTAL = re.compile(r"(\d\d?)[ ,/]*([A-Z])[ ,/]*([A-Z])", re.ASCII)

_COUNTED = {
    "01": "sent once",
    "11": "sent twice, 6 minutes apart",
    **{f"6{hours}": f"sent twice, {hours} h apart" for hours in (1, 2, 3, 4)},
    "66": "sent twice, 12 h apart",
    "67": "sent twice, 24 h apart",
    "70": "sent three times, 12 h apart",
    "71": "sent three times, 24 h apart",
}
_DELAYS_H = (1, 6, 12, 24)


def repetition_in_words(code: str) -> str:
    """Rule E13."""
    if code in _COUNTED:
        return _COUNTED[code]
    if not re.fullmatch("[1-5][2-9]", code):
        return f"repetition code {code}, which is not defined"
    multiplier, delay = map(int, code)
    echo = ", each time with an echo after 6 minutes" if delay % 2 else ""
    return f"sent every {multiplier * _DELAYS_H[delay // 2 - 1]} h until cancelled{echo}"


def read_address(written: str) -> Address:
    """An address as C3 packs it or as a terminal spaces it. Its form gives its type."""
    written = written.strip().upper()
    if match := _CIRCLE.fullmatch(written):
        return address_or_unknown(Circle, **_corner(match), radius_nm=int(match[5]))
    if match := _RECTANGLE.fullmatch(written):
        north, east = (int(extent) for extent in match.groups()[4:] if extent)
        return address_or_unknown(Rectangle, **_corner(match), north_deg=north, east_deg=east)
    if match := _COASTAL.fullmatch(written):
        return address_or_unknown(Coastal, number=int(match[1]), area=match[2], subject=match[3])
    if re.fullmatch("[0-9][0-9]?", written):
        return address_or_unknown(Navarea, number=int(written))
    return UnknownAddress()


def _corner(match: re.Match[str]) -> dict[str, int]:
    return {
        "lat": int(match[1]) * (-1 if match[2] == "S" else 1),
        "lon": int(match[3]) * (-1 if match[4] == "W" else 1),
    }


def read_c_codes(line: str) -> EgcHeader | None:
    if not (match := _HEADER.fullmatch(line.upper())):
        return None
    region, priority, service, written, repetition, _presentation = match.groups()
    address = AllShips() if service == "00" else read_address(written)
    # C3 is of fixed width, so a short one has lost a digit.
    short = len(written) < {"circle": 10, "rectangle": 12}.get(address.type, 0)
    understood = ADDRESS_TYPES.get(service) == address.type and not short
    evenly_parted = len(set(re.findall(r"(?<=[\w*])[^\w*]+(?=[\w*])", line))) == 1
    plausible = service in ADDRESS_TYPES or (service in PRIVATE_SERVICES and ":" in line)
    if not understood and not (evenly_parted and (plausible or address.type in ("circle", "rectangle"))):
        return None  # It is only a date, or a row of numbers.
    return EgcHeader(
        priority=PRIORITY_CODES.get(int(priority)),
        service_code=service,
        address=address if understood else UnknownAddress(),
        ocean_region=int(region) if region and int(region) in OCEAN_REGIONS else None,
        repetition=repetition_in_words(repetition),
        notes=() if understood else (f"Address not understood: {line.strip()[:80]}",),
    )
