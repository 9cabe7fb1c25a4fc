"""Which of the manual's eighteen kinds of hazard a warning tells of (W8)."""

# ruff: noqa: RUF001
from bridged.model.warning import Hazard
from bridged.reading.warning.phrases import Phrases

_REACHES = (300, 1200)
"""The subject comes early, and later remarks would mislead."""

_SIGNS = Phrases(
    {
        "nothing": (
            r"CABLES? (?:RADIUS|BERTH)|CABLESHIP|SURVEY OF ISRAEL|TRAFFIC LIGHTS?",
            r"EXERCISE (?:[A-Z]+\s)?(?:CAUTION|CARE)",
        ),
        "ecdis": (r"ECDIS", r"ELECTRONIC (?:NAUTICAL|NAVIGATIONAL) CHARTS?"),
        "piracy": (r"PIRA[CT][A-Z]+|ARMED ROBBER[A-Z]+|HIJACK[A-Z]*|ATTACK(?:ED|S)?|MOTHERSHIP",),
        "health": (r"WORLD HEALTH|OUTBREAK|HEALTH (?:ADVI[A-Z]+|DECLARATION)|QUARANTINE|COVID|PANDEMIC",),
        "security": (r"ISPS|SECURITY (?:LEVEL|ANNOUNCEMENT|THREAT)|WAR RISK|MARITIME SECURITY",),
        "nature": (r"TSUNAMI|EARTHQUAKE|WATER LEVEL|SEA LEVEL|STORM SURGE|ERUPTION",),
        "radio": (
            r"D?GPS (?:SATELLITE|SERVICE|STATION|INTERFERENCE)|DGPS|D?GNSS|LORAN|GMDSS|JAMMING",
            r"OFF -? (?:AIR|LINE)|NAVTEX (?:STATIONS?|TRANSMI[A-Z]+)|RADIO (?:SERVICES?|BEACON)",
            r"DSC|SPACE WEATHER|SOLAR|COMMUNICATIONS? FACILIT[A-Z]+|WEBSITE UNUSABLE",
        ),
        "exercise": (
            r"HAZARDOUS OPERATIONS?|GUNNERY|GUNFACTS|FIRINGS?|MISSILES?|ROCKETS?|SPACE DEBRIS|BOMBING",
            r"EXC?ERC[IS]+[CS]ES?|NAV(?:AL|Y) (?:OPERATIONS|TRAINING)|MILITARY|DETONATIONS?",
            r"MINE -? (?:HUNT|SWEEP|CLEAR)[A-Z]*|LAUNCH(?:ING)?",
            r"NUCLEAR|ORDNANCE EXPLOSION|TIRS?|СТРЕЛЬБ[А-Я]*|УЧЕНИ[А-Я]+",
        ),
        "rescue": (
            r"SAR|SEARCH AND RESCUE|OVERBOARD|DISTRESS|ASSIST IF|OVERDUE|UNREPORTED",
            r"(?:ANTI -? )?POLLUTION|OIL (?:SPILL|SLICK)|DISABLED",
        ),
        "rig list": (r"RIG -? LIST|OIL RIGS|DRILLING UNITS|RIG MOVE",),
        "underwater": (
            r"SEISMIC|SURVEYS?|DREDG(?:ING|ER)|GEO(?:PHYSIC|TECHNIC)AL|DRAGAGEM",
            r"DIVING (?:OP|WORK)[A-Z]*|ROV|SALVAGE|RESEARCH (?:OP[A-Z]*|BY)",
            r"(?:CABLE|PIPE|PIPELINE|UNDERWATER|SUBSEA) -? "
            r"(?:LAYING|OP[A-Z]*|WORKS?|REPAIR|RECOVERY|ACTIVIT[A-Z]+)",
            r"LAYING|DRILLING OP[A-Z]*|(?:SUBSEA|SUBMERGED) MOORING(?= BUOY)",
            r"ANCHORS AND BUOYS|SOUS -? MARINS",
        ),
        "tow": (r"TOW(?:ING)?|REBOQUE|БУКСИРОВК[А-Я]",),
        "drifting": (
            r"ADRI[FP]T|DRIFTING|DERELICT|ICEBERGS?|FLOATING (?:OBJECT|TIMBER|MINE)|DERIVA|АЙСБЕРГИ?",
        ),
        "instrument": (
            r"SCIENTIFIC|ODAS|DART|LIDAR|OCEANOGRAPHIC|INSTRUMENTS?|TIDE GAUGES?",
            r"CURRENT METERS?|WAVE -? (?:RECORDER|RIDER)",
        ),
        "wreck": (
            r"(?:SHIP)?WRECK(?:S|ED)?|SUNK(?:EN| VESSELS?| IN)|SANK|AGROUND|CASCO SOCOBRADO|ЗАТОНУВШ[А-Я]+",
        ),
        "shoal": (
            r"SHOALS? (?:LOCATED|REPORTED|DEPTH)|LESS WATER|DISCOLOU?RED|VOLCANIC",
            r"OBSTRUCTIONS?|SHALLOW|DEPTHS LOWER|METROS EM",
            r"DEPTHS? (?:[A-Z\d.,]+\s){0,4}?(?:REPORTED|OBSERVED|LOCATED)|PROFUNDIDADES?",
            r"EXPLOSIVES?|ORDNANCE|AMMUNITION|MINES?",
        ),
        "route": (
            r"ROUTEING|PILOTAGE",
            r"(?:CHANNEL|FAIRWAY|PORTS?|CANAL|ROUTE|TSS) (?:[A-Z]+\s){0,5}?(?:CLOSED|SUSPENDED)",
        ),
        "structure": (r"RIGS?|PLATFORMS?|FPSO|JACKETS?|TURBINES?|DRILL -? SHIPS?",),
        "aid": (
            r"LIGHTS?|LIGHT -? (?:HOUSE|VESSEL|BUOYS?|ED)|BUOYS?|(?:DAY)?BEACONS?",
            r"AIS|RACON|FOG SIGNAL|NAVAIDS?|ATON",
            r"AIDS? TO NAVIGATION|BOIA|FAROL[A-Z]*|BALIZA|LEUCHT[A-Z]+|БУ[ЙИ]|МАЯК|ЗНАК",
        ),
        "fault": (
            r"UNLIT|UNRELIABLE|INO+PERATIVE|MISSING|DAMAGED|DESTROYED|EXTINGUISHED",
            r"NO[TN] -? (?:OPERATIONAL|WORKING|RELIABLE)",
            r"(?:OFF|OUT OF) (?:STATION|POSITION|ORDER|SERVICE)|APAGAD[AO]|DESTRUID[AO]|DESAPARECID[AO]",
        ),
        "change": (
            r"ESTABLISHED|CHANGED|MOVED|RELOCATED|REMOVED|DISCONTINUED|WITHDRAWN|DEPLOYED|INSTALLED|REDUCED",
            r"REPOSITIONED|ESTABELECID[AO]|ВЫСТАВЛЕН[А-Я]?",
        ),
        "closed area": (
            r"TEMPORARILY DANGEROUS|DANGER(?:OUS)? (?:AREA|ZONE)|NAVIGATION PROHIBITED|ЗАПРЕ[А-Я]+",
        ),
    }
)

_RULES: tuple[tuple[Hazard, set[str]], ...] = (
    ("ecdis_anomaly", {"ecdis"}),
    ("piracy", {"piracy"}),
    ("health", {"health"}),
    ("security", {"security"}),
    ("natural_phenomenon", {"nature"}),
    ("hazardous_operations", {"exercise"}),
    ("rescue_or_pollution", {"rescue"}),
    ("offshore_structure", {"rig list"}),
    ("underwater_operations", {"underwater"}),
    ("tow", {"tow"}),
    ("drifting", {"drifting"}),
    ("radio_service", {"radio"}),
    ("aid_casualty", {"aid", "fault"}),
    ("scientific_instrument", {"instrument"}),
    ("wreck", {"wreck"}),
    ("shoal", {"shoal"}),
    ("route_change", {"route"}),
    ("aid_change", {"aid", "change"}),
    ("aid_casualty", {"structure", "fault"}),
    ("offshore_structure", {"structure"}),
    ("hazardous_operations", {"closed area"}),
    ("aid_casualty", {"fault"}),
)
"""The first whose signs are all there: a survey that tows cables is not a tow."""


def read_hazard(text: str, start: int) -> tuple[Hazard | None, int]:
    """The kind, and where the first word of it stands."""
    for reach in _REACHES:
        tokens = _SIGNS.tokens(text, start, start + reach)
        signs = {token.meaning for token in tokens}
        for hazard, needed in _RULES:
            if needed <= signs:
                return hazard, tokens[0].start
        if start + reach >= len(text):
            break
    return None, tokens[0].start if tokens else len(text)
