import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.bench import from_nmea, only, receptions, refusals
from support.wire import distress, line, nrx, rmc, tag

from bridged.formats.nmea.framing import MAX_LINE_BYTES
from bridged.formats.nmea.reader import NmeaReader
from bridged.formats.reader import Source
from bridged.model.fix import FixReport
from bridged.model.message import Reception

FIX = rmc(50.5, -3.25)
BARE = FIX.strip()


@pytest.mark.parametrize(
    "stream",
    [
        FIX * 2,
        f"{BARE}\r{BARE}\r",
        f"{BARE}\n{BARE}",
        f"{BARE}\r\r\n\r\n{BARE} \r\n",
        BARE * 2,
        (BARE[:-2] + BARE[-2:].lower() + "\r\n") * 2,
        (tag("s:GP0001,c:1772366400") + FIX) * 2,
        (tag("d:EI0001") + tag("s:GP0001") + BARE) * 2,
        f"2026-03-01 12:00:00.123 {FIX}" * 2,
        f"\xb5b\x01\x07{FIX}" * 2,
        f"# a comment with {BARE}\n{FIX}{FIX}",
    ],
)
def test_sentences_are_found_as_real_equipment_writes_them(stream):
    found = from_nmea(stream)
    assert [(fix.lat, fix.lon) for fix in only(FixReport, found)] == [(50.5, -3.25)] * 2
    assert not refusals(found)


@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (FIX.replace("5030", "5130"), "bad_checksum"),
        (BARE[:-3] + "\r\n", "no_checksum"),
        (BARE[:30], "no_checksum"),
        ("hello\r\n", "not_nmea"),
        ("x" * 100_000, "line_too_long"),
        (line("CRNRX,001,001,00,,,,,,,,,," + "A" * MAX_LINE_BYTES), "line_too_long"),
        (line("CRNRX,001,002,00,,,,,,,,,,A"), "bad_part_number"),
        (line("CRNRX,001"), "cut_sentence"),
    ],
)
def test_bad_input_is_counted_once_and_the_next_sentence_is_read(bad, reason):
    reader, data = NmeaReader(Source("bus")), (bad + FIX).encode()
    found = [finding for at in range(0, len(data), 512) for finding in reader.feed(data[at : at + 512], 0)]
    assert refusals(found) == [reason]
    assert [fix.lat for fix in only(FixReport, found)] == [50.5]


def test_a_bad_tag_block_loses_its_time_but_not_the_sentence():
    found = from_nmea("\\c:1772366400*00\\" + FIX)
    assert refusals(found) == ["bad_tag_checksum"]
    assert len(only(FixReport, found)) == 1


def test_a_missing_checksum_is_a_setting_and_a_wrong_one_is_not():
    assert only(FixReport, from_nmea(BARE[:-3] + "\r\n", require_checksum=False))
    assert refusals(from_nmea(BARE[:-2] + "00\r\n", require_checksum=False)) == ["bad_checksum"]


def test_a_datagram_with_no_line_end_is_read_at_once():
    assert only(FixReport, NmeaReader(Source("bus")).feed(BARE.encode(), 0))


@given(st.integers(1, 200))
def test_block_size_changes_nothing(size):
    data = "".join([FIX, BARE, *nrx("EA01", "BUOY, UNLIT*\nEND"), "junk\r", *distress(50, -3), FIX]).encode()
    reader = NmeaReader(Source("bus"))
    found = [finding for at in range(0, len(data), size) for finding in reader.feed(data[at : at + size], 0)]
    assert found + reader.finish(0) == from_nmea(data)
    assert len(receptions(found)) == 2


FIELD = st.sampled_from(
    ["", "0", "1", "2", "001", "A", "V", "N", "W", "C", "D", "14", "5030.0", "9" * 30, "²", "-1"]
)
FORMATTERS = "NRX NRM SM1 SM2 SM3 SM4 SMB SMV RMC GGA GLL GNS ZDA RTE WPL ACN ACK HBT CRQ"


@given(st.lists(st.tuples(st.sampled_from(FORMATTERS.split()), st.lists(FIELD, max_size=20)), max_size=20))
def test_no_fields_however_odd_cost_the_next_sentence(sentences):
    odd = [line(",".join([f"II{formatter}", *fields, ""])) for formatter, fields in sentences]
    assert FixReport(50.5, -3.25, "bus", sog_kn=12, cog_deg=70) in from_nmea([*odd, FIX])


def test_the_examples_of_manuals_and_peers_are_taken_or_refused_as_expected(shared):
    rows = map(json.loads, (shared / "data/nmea/sentences.jsonl").read_text().splitlines())
    checked = 0
    for row in rows:
        raw = line(row["raw"][1:]) if row["checksum"] == "absent" else row["raw"] + "\r\n"
        found, expected = from_nmea(raw), row["fields"] or {}
        if row["type"] in ("RMC", "GGA", "GLL", "GNS"):
            good = "lat_deg" in expected and expected.get("status", "A") == "A"
            place = [pytest.approx((expected["lat_deg"], expected["lon_deg"]), abs=1e-6)] if good else []
            assert [(fix.lat, fix.lon) for fix in only(FixReport, found)] == place, row["raw"]
        elif row["type"] in ("SM3", "SM4") and expected:
            address = receptions(found)[0].egc.address
            assert (address.lat, address.lon) == (expected["lat_deg"], expected["lon_deg"]), row["raw"]
        elif row["type"] in ("ACN", "NRM", "HBT"):
            assert bool(refusals(found)) == (row["expect"] == "reject"), row["raw"]
        elif row["type"] in ("NRX", "NRX-furuno", "SMB"):
            assert " ".join(expected["text"].split()) in " ".join(receptions(found)[0].text.split()), row[
                "raw"
            ]
        else:
            continue
        checked += 1
    assert checked > 45


def test_in_a_live_backlog_old_fixes_give_way_and_a_message_keeps_the_one_before_it():
    track = [rmc(50 + step / 1000, -4) for step in range(1000)]
    data = "".join([*track[:500], *nrx("EA01", "WRECK"), *track[500:]]).encode()
    found = NmeaReader(Source("bus"), live=True).feed(data, 0)
    order = [getattr(one, "lat", "message") for one in found if isinstance(one, FixReport | Reception)]
    assert (order[order.index("message") - 1], order[-1]) == pytest.approx((50.499, 50.999))
    assert len(order) - 1 == 1000 - found[0].count < 50
