"""The words around positions that say what shape they make. A new phrasing is a new row."""

# ruff: noqa: RUF001
from enum import Enum, auto

from bridged.reading.warning.distances import DISTANCE
from bridged.reading.warning.phrases import Phrases, pattern


class Cue(Enum):
    AREA = auto()
    """The positions are the corners of an area."""
    REGION = auto()
    """An area is spoken of, so three positions or more are likely its corners."""
    LINE = auto()
    BETWEEN = auto()
    """A line if there are two positions. If more, it depends on what lies between them."""
    LONG_THING = auto()
    THINGS = auto()
    """Each position is that of one thing."""
    MOVED = auto()
    RADIUS = auto()
    HALF_WIDTH = auto()
    WIDTH = auto()
    CENTRE = auto()
    BERTH = auto()
    """A distance to keep off, which is not an area."""
    COAST = auto()
    BEYOND = auto()
    ARC = auto()
    SECTOR = auto()
    LABEL = auto()
    STOP = auto()
    NOTHING = auto()
    """Words that would otherwise be taken for one of the above."""


_RADIUS = r"(?:RADI[IOU]{1,2}S?|RAYON|RAIO|РАДИУС[А-Я]*)"
_ABOUT = r"(?:(?:OF|DE|VON|IS|A|ABOUT|APPROX[A-Z]*\.?|[:=]) ){0,3}"
_POSITIONS = r"(?:POSITIONS?|POSNS?|PSNS?|POS|POINTS?|CO-?ORDINATES?)"
_COAST = r"(?:COAST(?:AL)? -? LINE?|SHORE -? LINE|БЕРЕГОВ[А-Я]+ ЛИНИ[А-Я]+|LA COTE|LINHA D[AE] COSTA)"
_NAME = r"(?:N[RO]\.? )?(?:[A-Z]?\d\d?|[A-Z]|[IVX]{2,4})\b"

CUES = Phrases(
    {
        Cue.NOTHING: (
            r"APPROX?\.|APPR\.|POSN?\.|PSN\.|N[RO]\.(?: \d+\.?)?|LAT\.|ST\.|FL\.|INCL\.",
            r"WGS -? 84\)?",
            r"CHARTS? (?:[A-Z]{2,3} )?\d*+ AREA",  # A Norwegian heading.
            r"BETWEEN (?:THE )?(?!\d{3} DEG)(?=\d\d\d|\d\d?(?![.):]\s)[-\s.:/A-Z])",  # Of times.
            r"LEADING LIGHTS?",
            r"TERRITORIAL WATERS",
        ),
        Cue.BERTH: (
            rf"{_RADIUS} {_ABOUT}{DISTANCE}[^\S\n](?:BERTH|CLEARANCE)",
            rf"(?:{_RADIUS}|WITHIN) {_ABOUT}{DISTANCE} (?:{_RADIUS} )?(?:OF|FROM|AROUND) (?:THE |THIS |ALL )?"
            r"(?:VESSELS?|SHIPS?|M/?V|COAST|SHORE)",
            rf"(?:MOVE|SWING(?:ING)?) {_RADIUS} {_ABOUT}{DISTANCE}",
            r"BERTH",
            r"CLEARANCE(?! AREA)",
            r"KEEP (?:WELL )?(?:CLEAR|OFF|AWAY)",
            r"(?:SAFE|SAFETY|MINIMUM) DISTANCE",
            r"MOVE ON THE SURFACE",
            r"ACCURATE",
        ),
        Cue.ARC: (
            r"(?:(?:COUNTER|ANTI) -? )?CLOCKWISE(?: ALONG)?(?: AN| THE)? ARC",
            r"ARC",
            r"ПО ДУГЕ",
            rf"{DISTANCE} RADIUS TO $",
        ),
        Cue.SECTOR: (
            r"BETWEEN (?:(?:HEADINGS?|BEARINGS?) \d|\d{3} DEG[A-Z]*)",
            r"(?:CIRCULAR|A) SECTOR",
            r"SECTOR \d{2,3}",
            r"SEMI -? CIRC[A-Z]+|HALF -? (?:ROUND|CIRCLE)",
        ),
        Cue.HALF_WIDTH: (rf"{DISTANCE} (?:ON |TO |FROM )?(?:EITHER|EACH|BOTH) SIDES? OF",),
        Cue.WIDTH: (
            rf"CORRIDOR (?:OF )?{DISTANCE}",
            rf"STRIP (?:OF )?{DISTANCE}",
            rf"{DISTANCE} WIDE (?:CORRIDOR|STRIP|LANE)",
        ),
        Cue.RADIUS: (
            rf"WITHING? (?:AN? )?(?:DISTANCE |RANGE )?{_ABOUT}{DISTANCE}(?: {_RADIUS})?(?! (?:EITHER|EACH|BOTH))",
            rf"{_RADIUS} (?:OF ACTION )?{_ABOUT}{DISTANCE}",
            rf"{DISTANCE} (?:IN |DE )?{_RADIUS}",
            rf"{DISTANCE} (?:OF|AROUND|ROUND|AUTOUR D[EU]) (?:THE )?(?:{_POSITIONS}[.:]? )?$",
            rf"{DISTANCE} (?:SAFETY |EXCLUSION )ZONE (?:[A-Z]+ )?(?=CENT)",
            rf"R = {DISTANCE}",
            rf"UMKREIS {_ABOUT}{DISTANCE}",
            rf"SECTOR LENGTH:? {DISTANCE}",
            rf"CIRCLE (?:OF )?{DISTANCE}(?! (?:IN )?DIAM)",
        ),
        Cue.COAST: (
            _COAST,
            r"(?:AND|BY|ALONG) THE (?:COAST|SHORE)(?! -? LINE)",
            r"AND (?:COAST|SHORE)(?! -? LINE)",
        ),
        Cue.BEYOND: (r"(?:NORTH|SOUTH|EAST|WEST)(?:ERN|WARDS?)? (?:OF|FROM) (?:A |THE )?LINE",),
        Cue.LINE: (
            r"ALONG (?:[A-Z]+\s+){0,2}ROUTE BOUNDED",
            r"TRACK -? LINES?|TRACKS?(?! CHANNEL)",
            r"JOINING(?: LINES?)?",
            r"CENT(?:RE|ER) -? LINE",
            r"LINES?",
            r"ALONG",
            r"(?:FOLLOWING|THE|ON) ROUTES?",
            r"ICE (?:LIMITS?|EDGE)",
            r"WAY -? POINTS|TRANSEC?TS?|FOLLOWING LANES?",
            r"LIGNE|LINHA|LINIE|ЛИНИ[А-Я]+",
        ),
        Cue.AREA: (
            r"BOUND(?:ED|ARY|ARIES)|BOUND(?= (?:BY|BETWEEN|WITHIN|:))",
            r"BOU[A-Z]{2,4} BY",
            r"(?:DE)?LIMITED (?:BY|TO|BETWEEN|WITH)|DELIMITED",
            r"(?:DEFINED|ENCLOSED|FORMED|BORDERED|CONFINED) BY",
            rf"(?:INSIDE|WITHIN) (?:THE )?(?:FOLLOWING )?{_POSITIONS}",
            r"POLYGON|RECTANGLE|CORNERS|VERTICES",
            r"(?:DE)?LIMITAD[AO]S?|DELIMITEE?S?|BEGRENZT|ОГРАНИЧЕН[А-Я]*",
        ),
        Cue.REGION: (
            rf"(?:AREA|ZON[AE]|REGION) -? {_NAME}[.:)]",
            r"AREAS?|ZON[AE]S?|REGIONS?|BOX",
            r"SECTEURS?|GEBIET|BEREICH|РАЙОН[А-Я]*",
        ),
        Cue.BETWEEN: (r"BE+TWE+N|BTN|ENTRE|ZWISCHEN|МЕЖДУ",),
        Cue.LONG_THING: (r"TOW(?:ING|S)?|REBOQUE|REBOCANDO|CABLES?|PIPE -? (?:LINES?|LAYING)",),
        Cue.MOVED: (r"MOVED|RELOCATED|SHIFTED|REPOSITIONED|CHANGED|DRIFTED",),
        Cue.THINGS: (
            r"(?:LIGHT -? )?BUOYS?|BEACONS?|WRECKS?|ICEBERGS|MOORINGS|RIGS|PLATFORMS|ANCHORS|DEPTHS?",
            rf"(?:IN|AT) (?:APPROX[A-Z]*\.? )?{_POSITIONS}",
            r"(?:IN|AT|VICINITY(?: OF)?|EM):? (?:A[.)] )?$",
        ),
        Cue.CENTRE: (r"CENT(?:RE|ER)[A-Z]*|ORIG(?:O|IN)",),
        Cue.LABEL: (
            rf"(?:POSITION|POSN|PSN|POINT|PT) {_NAME}[.:)]?",
            r"\(?(?<![-/\d'])(?:[A-ZА-Я]\d{0,2}|[IVX]{2,4})(?:[):]|\.(?![A-Z]\.))-?",
            r"(?<![^\s.:(=])(?<!\d\.)\d\d?(?:[):]|\.-?)(?!\d)",
            r"(?<![^\s.:,])(?:[A-ZА-Я]\d{0,2}|(?<=\n)\d\d?) -? $",
        ),
    }
)

JOINER = pattern(
    r"[^A-ZА-Я\d]*+(?:\([^()]{0,30}\)(?<!\(.\))(?<!\(\d\d\))[\s,]*+)?"
    r"(?:(?:AND|THEN|THENCE|UND|ET|(?<!\n)(?<!\n\s)E(?![.):])|И|ДАЛЕЕ|ЗАТЕМ)[\s,]*+){0,2}"
    rf"(?P<coast>(?:(?:ALONG|BY|ПО) )?(?:THE )?(?:{_COAST}|COAST|SHORE)[\s,]*+)?"
    rf"(?:(?P<to>TO|ДО)|(?P<via>VIA|THROUGH))?[\s,:]*+(?:{_POSITIONS}[\s.:]*+)?(?:LAT[A-Z]*)?[^A-ZА-Я\d]*+"
)
"""All that may stand between two positions of one list."""
