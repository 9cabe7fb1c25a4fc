import json

import pytest
from support.bench import from_nmea, receptions, refusals
from support.calls import CASUALTY, COAST, HERE, OTHER, acknowledgement, alert, area, call, heard, relay, to
from support.wire import fields, line, peer

from bridged.formats.nmea.dsc import write_dsc
from bridged.formats.nmea.reader import NmeaReader
from bridged.formats.reader import Source

ALERT = f"CDDSC,12,{CASUALTY}0,12,05,00,{HERE},1200,,,S,"


def read(*bodies):
    return [reception.dsc for reception in receptions(from_nmea(map(line, bodies)))]


def test_a_relay_belongs_to_the_casualty_not_the_coast_station():
    (dsc,) = read(f"CDDSC,16,{COAST}0,12,12,00,{HERE},1200,{CASUALTY}0,05,S,")
    assert (dsc.kind, dsc.caller, dsc.casualty, dsc.nature) == ("relay", COAST, CASUALTY, "sinking")


def test_an_acknowledgement_is_not_a_relay_nor_a_man_overboard():
    (dsc,) = read(f"CDDSC,16,{COAST}0,12,10,00,{HERE},1200,{CASUALTY}0,05,S,")
    assert (dsc.kind, dsc.nature) == ("acknowledgement", "sinking")


def test_a_self_cancel_can_come_as_format_12():
    assert read(f"CDDSC,12,{CASUALTY}0,12,05,00,{HERE},1200,{CASUALTY}0,,S,")[0].kind == "self_cancel"


def test_a_distress_with_a_null_category_and_no_position_is_still_a_distress():
    (reception,) = receptions(from_nmea(line(f"CDDSC,12,{CASUALTY}0,,07,00,9999999999,8888,,,S,")))
    assert (reception.priority, reception.dsc.position, reception.dsc.position_time) == (
        "distress",
        None,
        None,
    )


@pytest.mark.parametrize("name", ["19252411", "IONA"])
def test_a_dse_that_carries_a_name_is_not_a_position(name):
    (dsc,) = read(ALERT + "E", f"CDDSE,1,1,A,{CASUALTY}0,04,{name}")
    assert (dsc.name, dsc.position.lat) == ("IONA", 50.45)


def test_a_dse_may_take_several_sentences_and_leave_items_empty():
    (dsc,) = read(ALERT + "E", f"CDDSE,2,1,A,{CASUALTY}0,00,50000000,02,C26", "CDDSE,2,2,,,06,0004")
    assert (dsc.position.lat, dsc.sog_kn, dsc.persons) == (pytest.approx(50 + 27.5 / 60), None, 4)


def test_a_dse_of_another_station_refines_nothing():
    found = from_nmea([line(ALERT + "E"), line(f"CDDSE,1,1,A,{OTHER}0,00,50005000")])
    assert refusals(found) == ["expansion_without_call"]
    assert receptions(found)[0].dsc.position.lat == 50.45


def test_a_call_waits_a_second_for_its_dse_and_a_late_one_makes_another_copy():
    reader = NmeaReader(Source("radio"))
    assert reader.feed(line(ALERT + "E").encode(), 0) + reader.tick(0.9) == []
    assert not reader.tick(1)[0].dsc.expanded
    assert reader.feed(line(f"CDDSE,1,1,A,{CASUALTY}0,00,50005000").encode(), 5)[0].dsc.expanded


def test_every_sentence_that_others_logged_is_read_as_they_explain_it(shared):
    rows = [json.loads(row) for row in (shared / "data/dsc/sentences.jsonl").read_text().splitlines()]
    kinds = {"SELF-CANCEL": "self_cancel", "self-cancel": "self_cancel", "relay": "relay", "alert": "alert"}
    kinds |= {
        "position reply": "position_reply",
        "same": "position_reply",
        "safety call": "announcement",
        "request": "call",
    }
    calls = [row for row in rows if row["sentence"][3:6] == "DSC"]
    assert len(calls) > 20
    for row in calls:
        found = from_nmea(line(row["sentence"][1:].split("*")[0]))
        if row["meaning"] == "no call":
            assert refusals(found) == ["bad_call"]
            continue
        dsc = found[0].dsc
        assert dsc.kind == next(kind for words, kind in kinds.items() if words in row["meaning"]), row
        for mmsi in (
            word
            for word in row["meaning"].replace(",", " ").replace(":", " ").split()
            if len(word) == 9 and word.isdigit()
        ):
            assert mmsi in (dsc.caller, dsc.casualty), row
    refined = {
        (round(dsc.position.lat * 60 % 60, 4), round(-dsc.position.lon * 60 % 60, 4))
        for dsc in (one.dsc for one in receptions(from_nmea(row["sentence"] + "\r\n" for row in rows)))
        if dsc.expanded
    }
    assert {(31.4589, 12.4494), (51.478, 2.035), (47.1234, 19.5678)} <= refined


@pytest.mark.parametrize(
    "symbols",
    [
        alert(),
        alert(place="9999999999", time="8888"),
        acknowledgement(),
        acknowledgement(by=CASUALTY),
        relay(casualty=None),
        call([116], 110, end=127),
        call(area("1510040203"), 108, 109, message=[2, 18, 20] * 2, end=127),
        call(to(COAST), 106, 109, 122, [40, 82, 91, 5] * 2),
    ],
)
def test_a_plotter_gets_lawful_sentences_that_say_the_same(symbols):
    sent = heard(symbols, expansion=[100, 12, 34, 56, 78, 104, 11, 41, 12]).dsc
    sentences = write_dsc("CD", sent)
    assert next(map(fields, sentences))[0] == "DSC"
    assert all(peer(sentence).msgID in ("DSC", "DSE") for sentence in sentences)
    lost = {"symbols", "ecc_ok", "band", "to", *(("caller", "from_station") if sent.area else ())}
    (back,) = receptions(from_nmea(sentences))
    assert back.dsc.model_dump(exclude=lost) == sent.model_dump(exclude=lost)


def test_a_plotter_gets_no_position_from_a_call_that_failed_its_check():
    (sentence,) = write_dsc("CD", heard(alert(), ok=False).dsc)
    assert fields(sentence)[6] == "9999999999"


def test_the_dse_of_a_call_that_was_lost_does_not_refine_the_one_before():
    found = from_nmea(map(line, [ALERT + "E", *(f"CDDSE,1,1,A,{CASUALTY}0,00,{n}000{n}000" for n in (5, 1))]))
    assert (len(receptions(found)), refusals(found)) == (1, ["expansion_without_call"])
