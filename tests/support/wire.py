"""Builds and reads sentences without the product's help. All names and numbers are invented."""

from functools import reduce

from pynmeagps import NMEAReader


def checksum(body):
    return f"{reduce(lambda total, byte: total ^ byte, body.encode('latin-1'), 0):02X}"


def line(body):
    return f"${body}*{checksum(body)}\r\n"


def tag(body):
    return f"\\{body}*{checksum(body)}\\"


def place(lat, lon, decimals=4):
    def angle(value, width):
        degrees, minutes = divmod(round(abs(value) * 60, decimals), 60)
        return f"{int(degrees):0{width}}{minutes:0{decimals + 3}.{decimals}f}"

    return f"{angle(lat, 2)},{'NS'[lat < 0]},{angle(lon, 3)},{'EW'[lon < 0]}"


def rmc(lat, lon, time="120000", date="010326", status="A"):
    return line(f"GPRMC,{time},{status},{place(lat, lon)},12.0,70.0,{date},,,A")


def _pieces(text, size):
    units = [f"^{ord(c):02X}" if c in "\r\n$*,!\\^~" else c for c in text.replace("\n", "\r\n")]
    return ["".join(units[at : at + size]) for at in range(0, len(units), size)] or [""]


def nrx(code, text, series=7, frequency=2, status="A"):
    pieces = _pieces(text, 20)
    head = f"{code},{frequency},091500,28,02,2026,{len(text)},{text.count('*')},{status}"
    return [
        line(f"CRNRX,{len(pieces):03},{part:03},{series:02},{head if part == 1 else ',' * 8},{piece}")
        for part, piece in enumerate(pieces, 1)
    ]


def egc(kind, service, address, text, *, priority=1, sequence=1, les=102, unique=None, status="A"):
    unique, pieces = unique or 500 + sequence, _pieces(text, 30)
    header = f"{status},{unique},{sequence:06},{les},1,{priority},{service},00,2026,02,28,09,15"
    return [line(f"CS{kind},{header},{address}")] + [
        line(f"CSSMB,{len(pieces):03},{part:03},3,{unique},{piece}") for part, piece in enumerate(pieces, 1)
    ]


def distress(lat, lon, text="MAYDAY RELAY\nEXERCISE ONLY", *, radius_nm=100, sequence=1):
    return egc("SM3", "14", f"{place(lat, lon, 2)},{radius_nm:03}", text, priority=3, sequence=sequence)


def navarea(number, text, **more):
    return egc("SM1", "31", f"{number:02}", text, **more)


def acn(identifier, instance, command, talker="CA", mnemonic=""):
    return line(f"{talker}ACN,120000.00,{mnemonic},{identifier},{instance},{command},C")


def fields(sentence):
    """The formatter and then each field, of a sentence that must be lawful."""
    sentence = sentence[sentence.index("$") :].rstrip("\r\n")
    body, stated = sentence[1:].split("*")
    assert stated == checksum(body), sentence
    assert len(sentence) + 2 <= 82, sentence
    assert all(" " <= character < "~" for character in body), sentence
    address, *rest = body.split(",")
    return [address[2:], *rest]


def of_type(sentences, formatter):
    return [row for row in map(fields, sentences) if row[0] == formatter]


def alf_states(sentences, identifier):
    """Instance and state of each ALF for an identifier, in order."""
    return [
        (int(row[10]), row[7])
        for row in of_type(sentences, "ALF")
        if row[2] == "1" and row[9] == str(identifier)
    ]


def peer(sentence):
    """As pynmeagps reads it."""
    return NMEAReader.parse(sentence[sentence.index("$") :].rstrip("\r\n").encode() + b"\r\n", validate=3)


def unescaped(text):
    head, *rest = text.split("^")
    return (head + "".join(chr(int(piece[:2], 16)) + piece[2:] for piece in rest)).replace("\r\n", "\n")
