"""A message is handled at the highest priority that its codes or its words claim (rule E12)."""

import re

from bridged.model.message import Priority, Reception


def _with_one_bad_character(word: str) -> str:
    return "|".join([word, *(rf"{word[:at]}\*{word[at + 1 :]}" for at in range(len(word)))])


_MAYDAY = rf"(?:{_with_one_bad_character('MAYDAY')}|DISTRESS\s+(?:ALERT\s+)?RELAY)"
_ANYWHERE = re.compile(_MAYDAY, re.IGNORECASE)
# A warning may speak of a MAYDAY in passing; a relay opens a line with it.
_OPENS_A_LINE = re.compile(rf"^[ \t]*{_MAYDAY}", re.IGNORECASE | re.MULTILINE)
_PAN_PAN = re.compile(r"^[ \t]*PAN[ -]?PAN\b", re.IGNORECASE | re.MULTILINE)
_SITREP = re.compile(r"\bSAR\s+SITREP\b", re.IGNORECASE)
_WARNING_SERVICES = ("04", "24")


def with_true_priority(reception: Reception) -> Reception:
    claims = [claim for claim in _claims(reception) if claim[0].rank < reception.priority.rank]
    if not claims:
        return reception
    priority, why = min(claims, key=lambda claim: claim[0].rank)
    note = f"Handled as {priority}, not {reception.priority}: {why}."
    return reception.model_copy(update={"priority": priority, "notes": (*reception.notes, note)})


def _claims(reception: Reception) -> list[tuple[Priority, str]]:
    text, navtex, egc = reception.text, reception.navtex, reception.egc
    if navtex and navtex.code:
        is_relay = navtex.code[1] == "D" and _ANYWHERE.search(text)
        return [(Priority.DISTRESS, "its text is a MAYDAY or a distress relay")] if is_relay else []
    service_code = egc and egc.service_code
    signs = (
        (service_code == "14", Priority.DISTRESS, "service code 14 is for distress alerts alone"),
        (_OPENS_A_LINE.search(text), Priority.DISTRESS, "its text is a MAYDAY or a distress relay"),
        (_PAN_PAN.search(text), Priority.URGENCY, "its text is a PAN PAN"),
        (
            service_code in _WARNING_SERVICES and _SITREP.search(text),
            Priority.URGENCY,
            "it is search and rescue traffic sent as a warning",
        ),
    )
    return [(priority, why) for seen, priority, why in signs if seen]
