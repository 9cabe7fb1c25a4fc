"""TAG blocks: the `\\code:value,...*hh\\` that may stand before a sentence."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

from bridged.formats.nmea.sentence import checksum

TAG_BLOCK = re.compile(r"\\([^\\*]*)(?:\*([0-9A-Fa-f]{2}))?\\")
SFI = re.compile("[A-Z][A-Z0-9][0-9]{4}")
_TIME = re.compile(r"[0-9]{1,13}(?:\.[0-9]*)?")
_GROUP = re.compile("([0-9]{1,3})-([0-9]{1,3})-([0-9]{1,9})")
_MILLISECONDS_FROM = 10**11


@dataclass
class Tags:
    sound: bool = True
    time: datetime | None = None
    sender: str | None = None
    addressees: tuple[str, ...] = ()
    line_count: int | None = None
    group_code: int | None = None


def read_tags(blocks: str) -> Tags:
    """Unknown codes are passed over, and so is a block with a wrong checksum."""
    tags = Tags()
    for body, stated in TAG_BLOCK.findall(blocks):
        if stated and int(stated, 16) != checksum(body):
            tags.sound = False
            continue
        for code, _, value in (pair.partition(":") for pair in body.split(",")):
            if code == "c" and _TIME.fullmatch(value):
                count = float(value)
                tags.time = datetime.fromtimestamp(
                    count / 1000 if count >= _MILLISECONDS_FROM else count, UTC
                )
            elif code == "s" and SFI.fullmatch(value):
                tags.sender = value
            elif code == "d":
                tags.addressees += (value,)
            elif code == "n" and value.isascii() and value.isdigit():
                tags.line_count = int(value)
            elif code == "g" and (group := _GROUP.fullmatch(value)):
                tags.group_code = int(group[3])
    return tags


def write_tags(**values: object) -> str:
    body = ",".join(f"{code}:{value}" for code, value in values.items() if value is not None)
    return f"\\{body}*{checksum(body):02X}\\"
