"""DSC calls as symbols, built from the layout table without the product's help. Every MMSI is invented."""

from bridged.formats.dsc.fields import from_symbols
from bridged.formats.dsc.meaning import dsc_reception
from bridged.formats.reader import Source

OURS, CASUALTY, OTHER, COAST, GROUP, DEVICE = (
    "299000001",
    "299000002",
    "299000003",
    "002990001",
    "029900001",
    "972990001",
)
HERE, UNKNOWN, NOTHING = "1502700331", "9999999999", [126] * 3  # 50 27'N 003 31'W
CHANNEL_6 = [90, 0, 6]


def pairs(digits):
    return [int(digits[at : at + 2]) for at in range(0, len(digits), 2)]


def identity(mmsi):
    return pairs(f"{mmsi}0") if mmsi else [126] * 5


def about(nature=105, place=HERE, time="1200", mode=100):
    return [nature, *pairs(place + time), mode]


def alert(mmsi=CASUALTY, **facts):
    return [112, *identity(mmsi), *about(**facts), 127]


def acknowledgement(by=COAST, casualty=CASUALTY, **facts):
    return [116, 112, *identity(by), 110, *identity(casualty), *about(**facts), 127]


def relay(by=COAST, casualty=CASUALTY, address=(116,), end=127, **facts):
    return [*address, 112, *identity(by), 112, *identity(casualty), *about(**facts), end]


def to(mmsi, form=120):
    return [form, *identity(mmsi)]


def area(digits):
    return [102, *pairs(digits)]


def call(address, category=100, first=100, second=126, message=(*CHANNEL_6, *NOTHING), end=117, by=OTHER):
    return [*address, category, *identity(by), first, second, *message, end]


def heard(symbols, *, khz=None, ok=True, expansion=()):
    source = Source("dsc", frequency_khz=khz)
    return dsc_reception(source, from_symbols(symbols, expansion), "mf_hf" if khz else "vhf", symbols, ok)
