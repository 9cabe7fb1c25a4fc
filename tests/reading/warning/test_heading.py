# ruff: noqa: RUF001
from datetime import UTC, datetime

import pytest

from bridged.reading.warning import is_distinct


def test_w1_the_elements_are_read_in_order(read):
    reading = read(
        "051200 UTC MAR 29|NAVAREA I 12/29|NORTH SEA. ALPHA BANK.|CHARTS GB 12 (INT 345), 67 AND 89.|"
        "1. WRECK LOCATED 54-12.5N 002-45.5E. WIDE BERTH REQUESTED.|2. CANCEL NAVAREA I 3/29."
    )
    assert reading.issued_at == datetime(2029, 3, 5, 12, tzinfo=UTC)
    assert (reading.series, reading.number, reading.year) == ("NAVAREA I", 12, 2029)
    assert (reading.general_area, reading.locality) == ("NORTH SEA", "ALPHA BANK")
    assert reading.charts == ("GB 12", "INT 345", "GB 67", "GB 89")
    assert (reading.hazard, len(reading.shapes), len(reading.cancels), reading.doubts) == ("wreck", 1, 1, ())


def test_w1_only_the_number_need_be_there(read):
    assert read("NAVAREA I 12/29").model_dump(exclude_defaults=True) == {
        "series": "NAVAREA I",
        "number": 12,
        "year": 2029,
    }


@pytest.mark.parametrize(
    ("top", "series", "year"),
    [
        ("NAVAREA III 0012/29", "NAVAREA III", 2029),
        ("navarea iii - 12/2029", "NAVAREA III", 2029),
        ("NAVAREA VII 012 OF 2029", "NAVAREA VII", 2029),
        ("NAVAREA XIV WARNING 12/29", "NAVAREA XIV", 2029),
        ("NAVAREA XX 12/29BARENTS SEA.", "NAVAREA XX", 2029),
        ("НАВАРЕА 200 12/29", "NAVAREA XX", 2029),
        ("NAVAREA - 0012-2029|NAVAREA VI", "NAVAREA VI", 2029),
        ("NAVAREA I 012", "NAVAREA I", None),
        ("ZCZC GA55|WZ 12", "WZ", None),
        ("HYDROLANT 12/29(24).", "HYDROLANT", 2029),
        ("SUBAREA I 12/29", "SUBAREA I", 2029),
        ("BALTIC SEA NAV WARN 012/29", "BALTIC SEA NAV WARN", 2029),
        ("GERMAN NAVIGATIONAL WARNING NO. 12", "GERMAN NAV WARN", None),
        ("NCC-HAMBURG|051200 UTC MAR 29|NAV. WARN. NO. 012", "GERMAN NAV WARN", 2029),
        ("NCC-HAMBURG|NAUT. WARN. NR. 12", "GERMAN NAV WARN", None),
        ("COASTAL WARNING PETERSBURG 12/29", "PETERSBURG NAV WARN", 2029),
        ("PET NAV WARN 12/29", "PETERSBURG NAV WARN", 2029),
        ("NORWEGIAN NAV.WARNING 12 / 2029", "NORWEGIAN NAV WARNING", 2029),
        ("AVURNAV BREST 12/29", "AVURNAV BREST", 2029),
        ("AVURNAV LOCAL TOULON 0012/29", "AVURNAV LOCAL TOULON", 2029),
        ("IRAKLEIO RADIO NAVWARN 12/29", "IRAKLEIO RADIO NAVWARN", 2029),
        ("VARNA RADIO ON BEHALF OF ROMANIA|NW 12/05.03.29", "ROMANIA NAVWARN", 2029),
        ("IZMIR TURK RADIO|NAVTEX N/W NR: 0012/29", "IZMIR NAVTEX N/W", 2029),
        (
            "NETHERLANDS COASTGUARD|NAVIGATIONAL WARNING NR. 12 051200 UTC MAR",
            "NETHERLANDS NAVIGATIONAL WARNING",
            None,
        ),
        ("OOSTENDERADIO - NX 12/29", "OOSTENDERADIO NX", 2029),
        ("RCC-HAIFA|NAVAREA III 000329|N.T.M NO. 12/2029", "ISRAEL NTM", 2029),
        ("RNW: 12/29", "RNW", 2029),
        ("AUSCOAST WARNING 12/29", "AUSCOAST", 2029),
        ("ПРИП МУРМАНСК 12/29", "ПРИП МУРМАНСК", 2029),
        ("RURITANIAN NAVIGATIONAL WARNING 12/29", "RURITANIAN NAV WARN", 2029),
        ("COASTAL WARNING NR. 12/29", "COASTAL WARNING", 2029),
        ("NO.29-0012 Date:2029/03/05 12 UTC", None, 2029),
        ("NR-0012/2029-1", None, 2029),
    ],
)
def test_w2_each_series_has_one_spelling(read, top, series, year):
    reading = read(f"{top}|LIGHT UNLIT")
    assert (reading.series, reading.number, reading.year) == (series, 12, year)


def test_w2_a_series_with_no_issuer_is_not_distinct():
    assert not any(map(is_distinct, ("COASTAL WARNING", "NAV WARN", "NAVAREA", "GALE WARNING", "NTM")))
    assert all(map(is_distinct, ("NAVAREA I", "WZ", "UKRAINE COASTAL WARNING", "RURITANIAN NAV WARN")))


@pytest.mark.parametrize(
    "top", ["NAVAREA I 1*/29", "NAVAREA I *2/29", "NAVAREA I 12*29", "NAVAREA I*12/29", "WZ 1|2/29"]
)
def test_a_damaged_number_is_not_guessed(read, top):
    reading = read(f"{top}|LIGHT UNLIT")
    assert reading.number is None
    assert "damaged" in reading.doubts[0]


def test_a_damaged_numeral_names_no_series(read):
    assert read("NAVAREA I* 12/29|LIGHT UNLIT").series is None
    assert read("NAVAREA *I 12/29|LIGHT UNLIT").series is None


@pytest.mark.parametrize("text", ["CANCEL WZ 12", "LIGHT UNLIT. SEE NAVAREA I 12/29", "WZ 12 IS CANCELLED"])
def test_a_number_spoken_of_is_not_its_own(read, text):
    assert read(text).number is None


@pytest.mark.parametrize(
    ("subject", "hazard"),
    [
        ("ALPHA LIGHT UNLIT", "aid_casualty"),
        ("DANGEROUS WRECK REPORTED", "wreck"),
        ("NORTH CARDINAL BUOY ESTABLISHED", "aid_change"),
        ("TUG TOWING A RIG", "tow"),
        ("CONTAINERS ADRIFT. EXERCISE CAUTION", "drifting"),
        ("SAR OPERATION IN PROGRESS", "rescue_or_pollution"),
        ("SHOAL DEPTH 4 METRES LOCATED", "shoal"),
        ("ALPHA CHANNEL WILL BE CLOSED", "route_change"),
        ("SEISMIC SURVEY BY A SHIP TOWING CABLES", "underwater_operations"),
        ("ODAS BUOY ESTABLISHED", "scientific_instrument"),
        ("MOBILE RIG ESTABLISHED", "offshore_structure"),
        ("NAVTEX STATION OFF AIR", "radio_service"),
        ("GUNNERY EXERCISES", "hazardous_operations"),
        ("DISPLAY ANOMALIES IN SOME ECDIS", "ecdis_anomaly"),
        ("SHIP APPROACHED BY PIRATES", "piracy"),
        ("TSUNAMI WARNING", "natural_phenomenon"),
        ("THE WORLD HEALTH ORGANIZATION ADVISES", "health"),
        ("SECURITY LEVEL 2 SET", "security"),
        ("THE OFFICE HAS A NEW ADDRESS", None),
    ],
)
def test_w8_the_eighteen_hazards(read, subject, hazard):
    assert read(f"NAVAREA I 12/29|NORTH SEA.|{subject}.").hazard == hazard
