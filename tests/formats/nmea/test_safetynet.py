import pytest
from support.bench import Bench, announced, from_nmea, only, receptions, refusals
from support.wire import distress, egc, fields, line, navarea, of_type, peer

from bridged.formats.nmea.writer import Dialect, NmeaWriter
from bridged.model.change import CasualtyNamed
from bridged.model.message import Service

TEXT = "NAVAREA I 901/26\nEXAMPLE BANK. BUOY IN 50-10.0N 003-20.0W UNLIT, WIDE BERTH REQUESTED."
ADDRESSES = [
    ("SM1", "00", "00", {"type": "all_ships"}),
    ("SM1", "31", "21", {"type": "navarea", "number": 21}),
    ("SM2", "13", "10,C,A", {"type": "coastal", "number": 10, "area": "C", "subject": "A"}),
    *(
        (
            "SM3",
            code,
            "5600.00,S,17900.00,W,999",
            {"type": "circle", "lat": -56, "lon": -179, "radius_nm": 999},
        )
        for code in ("14", "24", "44")
    ),
    *(
        (
            "SM4",
            code,
            "6000.00,N,01000.00,W,30,025",
            {"type": "rectangle", "lat": 60, "lon": -10, "north_deg": 30, "east_deg": 25},
        )
        for code in ("04", "34")
    ),
]


def sent(changes):
    writer = NmeaWriter(Dialect(families=("SM",)))
    return [sentence for change in changes for group in writer.groups(change) for sentence in group]


@pytest.mark.parametrize(("kind", "service", "written", "address"), ADDRESSES)
def test_e2_each_service_code_has_its_address(kind, service, written, address):
    (heard,) = receptions(from_nmea(egc(kind, service, written, TEXT, priority=2, sequence=77)))
    assert (heard.text, heard.complete, heard.priority) == (TEXT, True, "urgency")
    assert (heard.egc.service_code, heard.egc.les, heard.egc.sequence) == (service, 102, 77)
    assert heard.egc.address.model_dump() == address


@pytest.mark.parametrize(
    ("kind", "service", "written"),
    [
        ("SM3", "04", "5600.00,N,03400.00,W,035"),
        ("SM3", "14", "9600.00,N,03400.00,W,035"),
        ("SM3", "14", "5600.00,N,03400.00,,035"),
        ("SM3", "14", "5600.00,N,03400.00,W,000"),
        ("SM3", "14", ",,,,"),
        ("SM4", "04", "5600.00,N"),
        ("SM1", "31", "22"),
        ("SM2", "13", "10,,A"),
    ],
)
def test_an_address_that_cannot_be_right_is_unknown(kind, service, written):
    assert receptions(from_nmea(egc(kind, service, written, TEXT)))[0].egc.address.type == "unknown"


def test_a_radius_that_may_have_been_cut_is_not_believed():
    header = "$CSSM3,A,1,000001,102,1,3,14,00,2026,03,01,12,00,5600.00,N,03400.00,W,30\r\n"
    assert receptions(from_nmea(header, require_checksum=False))[0].egc.address.type == "unknown"


def test_the_circulating_example_with_no_status_and_a_short_longitude(shared):
    (heard,) = receptions(from_nmea((shared / "data/egc/nmea_amendment_sm3_smb.nmea").read_bytes()))
    assert heard.egc.address.model_dump() == {"type": "circle", "lat": 34, "lon": -76, "radius_nm": 300}
    assert (heard.priority, heard.complete, heard.egc.les, heard.egc.sequence) == (
        "distress",
        True,
        798,
        5213,
    )
    assert "\nSAR SITREP NO: 02\n" in heard.text


def test_interleaved_messages_are_kept_apart():
    one, other = navarea(1, TEXT, sequence=1), navarea(2, TEXT.replace("UNLIT", "GONE."), sequence=2)
    mixed = [sentence for pair in zip(one, other, strict=True) for sentence in pair]
    heard = receptions(from_nmea(mixed))
    assert [(each.egc.address.number, "GONE" in each.text, each.complete) for each in heard] == [
        (1, False, True),
        (2, True, True),
    ]


@pytest.mark.parametrize("lost", range(4))
def test_e16_any_missing_part_gives_an_incomplete_message(lost):
    sentences = navarea(1, TEXT)
    assert len(sentences) == 4
    found = from_nmea(sentences[:lost] + sentences[lost + 1 :])
    assert [heard.complete for heard in receptions(found)] == [False]
    assert refusals(found) == ["missing_part"]


def test_a_repeat_under_the_same_number_completes_a_group_that_lost_a_part():
    sentences = navarea(1, TEXT)
    assert receptions(from_nmea(sentences[:2] + sentences))[0].text == TEXT


def test_e16_an_underscore_is_a_bad_character_only_in_a_damaged_copy():
    damaged, sound = (receptions(from_nmea(navarea(1, "BU_Y ****", status=status)))[0] for status in "VA")
    assert (damaged.text, damaged.error_rate) == ("BU*Y ****", pytest.approx(1 / 9))
    assert (sound.text, sound.error_rate) == ("BU_Y ****", 0)


def test_e21_fleetnet_is_counted_and_not_kept():
    found = from_nmea(egc("SM1", "02", "", "COMPANY NEWS"))
    assert (refusals(found), receptions(found)) == (["private_traffic"], [])
    assert "COMPANY" not in repr(found)


def test_an_input_marked_safetycast():
    (heard,) = receptions(from_nmea(navarea(19, TEXT, priority=0, les=""), service=Service.SAFETYCAST))
    assert (heard.service, heard.priority) == ("safetycast", "routine")
    assert (heard.egc.les, heard.egc.origin) == (None, "NAVAREA/METAREA XIX")


@pytest.mark.parametrize("number", [1, 9999, 1_234_567])
@pytest.mark.parametrize(("kind", "service", "written", "address"), ADDRESSES)
def test_e20_every_address_leaves_within_82_bytes_and_is_read_back(kind, service, written, address, number):
    changes = Bench().nmea(egc(kind, service, written, TEXT, priority=3, sequence=999_999))
    change = next(change for change in changes if announced([change]))
    sentences = sent([type(change)(change.message.model_copy(update={"number": number}))])
    assert [fields(sentence)[0] for sentence in sentences] == [kind, "SMB", "SMB"]
    header = peer(sentences[0])
    assert (header.MSIstatus, header.LESseqnum, header.servicecode) == ("A", 999_999, int(service))
    assert {peer(sentence).msgnum for sentence in sentences} == {header.msgnum}
    if kind == "SM3":
        assert (abs(header.circarealat), abs(header.circarealon), header.circarearadius) == (56, 179, 999)
    (back,) = receptions(from_nmea(sentences))
    assert (back.text, back.egc.address.model_dump()) == (TEXT, address)


VESSEL = [
    line("CSSMV,2,1,0,501,999000001,,5010.50,N,00320.25,W,2026,03,01,11,50,D"),
    line("CSSMV,2,2,0,501,999000001,A NAME OF THIRTY CHARACTERS XX,,,,,,,,,,D"),
]


@pytest.mark.parametrize("place", [0, 1, 9])
def test_e20_a_terminals_smv_is_passed_on_wherever_it_stands(place):
    relay = distress(50, -3)
    changes = Bench().nmea(relay[:place] + VESSEL + relay[place:])
    assert len(announced(changes)) == 1
    first, second = of_type(sent(changes), "SMV")
    assert first[5:] == [
        "999000001",
        "",
        "5010.50",
        "N",
        "00320.25",
        "W",
        "2026",
        "03",
        "01",
        "11",
        "50",
        "D",
    ]
    assert second[6] == "A NAME OF THIRTY CHARACTERS XX"


def test_e20_a_relay_that_names_a_vessel_and_position_leaves_as_smv():
    text = "MAYDAY RELAY\nM/V EXAMPLE STAR, MMSI 999000001, SINKING IN 50-10.5N 003-20.2W."
    (smv,) = of_type(sent(Bench().nmea(distress(50, -3, text))), "SMV")
    assert smv[5:11] + smv[16:] == ["999000001", "EXAMPLE STAR", "5010.50", "N", "00320.20", "W", "D"]


def test_a_cancelling_smv_is_passed_on_and_raises_nothing():
    bench = Bench()
    changes = bench.nmea([*distress(50, -3), *VESSEL, line("CSSMV,1,,0,501,,,,,,,,,,,,C")])
    assert only(CasualtyNamed, changes)[-1].message.egc.casualties[0].cancelled
    assert list(bench.alerts) == ["3122/1"]
