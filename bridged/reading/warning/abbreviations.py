"""Writes out the abbreviations of NAVTEX weather text (W10)."""

import re

_WORDS = {
    "BACK": "BACKING",
    "BECMG": "BECOMING",
    "BLDN": "BUILDING",
    "C-FRONT": "COLD FRONT",
    "CFNT": "COLD FRONT",
    "DECR": "DECREASING",
    "DPN": "DEEPENING",
    "EXP": "EXPECTED",
    "FCST": "FORECAST",
    "FLN": "FILLING",
    "FLW": "FOLLOWING",
    "FM": "FROM",
    "FRQ": "FREQUENT",
    "HPA": "HECTOPASCAL",
    "HVY": "HEAVY",
    "IMPR": "IMPROVING",
    "INCR": "INCREASING",
    "INTSF": "INTENSIFYING",
    "ISOL": "ISOLATED",
    "KMH": "KM/H",
    "KT": "KNOTS",
    "LAT": "LATITUDE",
    "LAT/LONG": "LATITUDE/LONGITUDE",
    "LOC": "LOCALLY",
    "MET": "METEOROLOGICAL",
    "MOD": "MODERATE",
    "MOV": "MOVING",
    "MVG": "MOVING",
    "NC": "NO CHANGE",
    "NM": "NAUTICAL MILES",
    "NOSIG": "NO SIGNIFICANT CHANGE",
    "NXT": "NEXT",
    "O-FRONT": "OCCLUSION FRONT",
    "OCNL": "OCCASIONALLY",
    "OFNT": "OCCLUSION FRONT",
    "POSS": "POSSIBLE",
    "PROB": "PROBABLE",
    "QCKY": "QUICKLY",
    "QSTNR": "QUASI-STATIONARY",
    "QUAD": "QUADRANT",
    "RPDY": "RAPIDLY",
    "SCT": "SCATTERED",
    "SEV": "SEVERE",
    "SH": "SHOWERS",
    "SHWRS": "SHOWERS",
    "SIG": "SIGNIFICANT",
    "SLGT": "SLIGHT",
    "SLT": "SLIGHT",
    "SLWY": "SLOWLY",
    "STNR": "STATIONARY",
    "STRG": "STRONG",
    "SVR": "SEVERE",
    "TEMPO": "TEMPORARILY",
    "TEND": "FURTHER OUTLOOK",
    "VEER": "VEERING",
    "VIS": "VISIBILITY",
    "VRB": "VARIABLE",
    "W-FRONT": "WARM FRONT",
    "WFNT": "WARM FRONT",
    "WKN": "WEAKENING",
    "N": "NORTH",
    "NE": "NORTHEAST",
    "E": "EAST",
    "SE": "SOUTHEAST",
    "S": "SOUTH",
    "SW": "SOUTHWEST",
    "W": "WEST",
    "NW": "NORTHWEST",
    "M": "METRES",
}
_UNITS = "KT|KMH|HPA|NM|M"
_LEFT_ALONE = (
    r"\d[\d.,'-]* ?[NS][ ,/-]{0,3}\d[\d.,' -]{0,12}[EW]\b",  # A position.
    r"\bMET OFFICE|\bM/[SVT]\b|\bN/W\b|\bE-MAIL|\b(?:WILL|TO|MAY) (?:BACK|VEER|TEND)\b",
    r"^[^\S\n]*[A-Z][.)] ",  # The label of an item.
)
_ABBREVIATION = re.compile(
    rf"(?<![\d.,'-])(?:{_LEFT_ALONE[0]})|{'|'.join(_LEFT_ALONE[1:])}"
    rf"|(?:(?<![\w*'])(?<!\w\.)|(?<=\d)(?=(?:{_UNITS})\b))"
    rf"(?P<word>{'|'.join(sorted(_WORDS, key=len, reverse=True))})(?![\w*']|\.\w|-(?:LY|ERN))",
    re.MULTILINE | re.IGNORECASE | re.ASCII,
)


def spell_out(text: str) -> str:
    return _ABBREVIATION.sub(_in_full, text)


def _in_full(found: re.Match[str]) -> str:
    word, before = found["word"], found.string[max(0, found.start() - 2) : found.start()]
    if not word or (word.upper() == "M" and not before.rstrip()[-1:].isdigit()):
        return found[0]
    full = _WORDS[word.upper()]
    return " " * before[-1:].isdigit() + (full if word.isupper() else full.lower())
