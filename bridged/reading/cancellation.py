"""Whether a warning is over, read only from the plainest wording: a wrong cancellation hides a danger."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime

_SERIES = r"(NAVAREA [IVX]+|HYDROLANT|HYDROPAC|HYDROARC|WZ)"
_NUMBER = r"0*([0-9]{1,4})/(?:20)?([0-9]{2})"
_OWN_NUMBER = re.compile(rf"^ *{_SERIES} (?:WARNING )?{_NUMBER}\b", re.MULTILINE)
_SENTENCE = r"(?:^|(?<=\. )) *(?:[0-9]{1,2}\. ?)?CANCEL "
_FULL_STOP = r"(?:\.(?=\s|\Z)| *\Z)"
_CANCELS = re.compile(
    rf"{_SENTENCE}{_SERIES} {_NUMBER}(?: AND THIS (?:MSG|MESSAGE))?{_FULL_STOP}", re.MULTILINE
)
_CANCELS_ITSELF = re.compile(
    rf"{_SENTENCE}THIS (?:MSG|MESSAGE) ([0-9]{{6}}) ?(?:UTC|Z) ([A-Z]{{3}}) (?:20)?([0-9]{{2}}){_FULL_STOP}",
    re.MULTILINE,
)
_ANY_SELF_CANCEL = re.compile(r"CANCEL\s+THIS")
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_HEADING_CHARS = 200

WarningNumber = tuple[str, str, str]


@dataclass(frozen=True)
class Standing:
    number: WarningNumber | None
    cancels: frozenset[WarningNumber]
    expires: datetime | None


def read_standing(text: str) -> Standing:
    text = text.upper()
    cancels = frozenset(_CANCELS.findall(text))
    if len(set(_OWN_NUMBER.findall(text))) > 1 or len(_ANY_SELF_CANCEL.findall(text)) > 1:
        return Standing(None, cancels, None)  # A bulletin is not over when one of its warnings is.
    own = _OWN_NUMBER.search(text)
    return Standing(
        number=(own[1], own[2], own[3]) if own and own.start() < _HEADING_CHARS else None,
        cancels=cancels,
        expires=_expiry(text),
    )


def _expiry(text: str) -> datetime | None:
    if not (match := _CANCELS_ITSELF.search(text)):
        return None
    day, hour, minute = (int(match[1][at : at + 2]) for at in (0, 2, 4))
    try:
        return datetime(2000 + int(match[3]), _MONTHS.index(match[2]) + 1, day, hour, minute, tzinfo=UTC)
    except ValueError:
        return None
