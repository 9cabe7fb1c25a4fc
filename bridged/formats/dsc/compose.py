"""The symbols of a distress alert and its answer, for a test signal in a file."""

from bridged.formats.dsc import codes, numbers
from bridged.formats.dsc.meaning import REFINEMENT
from bridged.model.area import Position

_VOICE = {"vhf": 100, "hf": 109}
_NO_ANSWER_WANTED = 127


def pairs(digits: str) -> list[int]:
    return [int(digits[at : at + 2]) for at in range(0, len(digits), 2)]


def alert_symbols(
    mmsi: str, nature: str, position: Position | None, band: str
) -> tuple[list[int], list[int]]:
    """The call and its expansion."""
    natures = {name: symbol for symbol, name in codes.NATURES.items()}
    if len(mmsi) != 9 or numbers.identity(mmsi) is None:
        raise ValueError(f"{mmsi!r} is no MMSI: give nine digits")
    if nature not in natures:
        raise ValueError(f"{nature!r} is no nature of distress: choose from {', '.join(natures)}")
    place, refinement = numbers.position_digits(position) if position else (numbers.UNKNOWN_POSITION, "")
    about = [natures[nature], *pairs(place + numbers.UNKNOWN_TIME), _VOICE[band]]
    expansion = [REFINEMENT, *pairs(refinement)] if refinement.strip("0") else []
    return [codes.DISTRESS, *pairs(f"{mmsi}0"), *about, _NO_ANSWER_WANTED], expansion


def acknowledgement_symbols(mmsi: str, alert: list[int]) -> list[int]:
    return [codes.ALL_SHIPS, codes.DISTRESS, *pairs(f"{mmsi}0"), codes.ACKNOWLEDGEMENT, *alert[1:]]
