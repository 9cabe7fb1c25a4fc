"""How a warning is called, and whether its reading can be relied on."""

from bridged.model.warning import Reading, Reference


def name_of(named: Reading | Reference) -> str | None:
    if named.number is None:
        return None
    return f"{named.series or 'WARNING'} {named.number}" + (f"/{named.year % 100:02}" if named.year else "")


def is_surely_plotted(reading: Reading) -> bool:
    return bool(reading.shapes) and all(shape.quality == "sure" for shape in reading.shapes)
