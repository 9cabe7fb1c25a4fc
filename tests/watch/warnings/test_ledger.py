from itertools import permutations

import pytest
from support.bench import Bench, announced, only, reason
from support.wire import egc, navarea

from bridged.model.change import Filed, Improved
from bridged.model.command import Strike
from bridged.model.event import Imported
from bridged.model.naming import name_of
from bridged.watch.repair import repaired
from bridged.watch.warnings import ledger

WRECK = "ENGLISH CHANNEL.\nDANGEROUS WRECK IN 50-10.0N 003-{:02}.0W."


def warning(number, more="", issued="101200 UTC FEB 26", series="NAVAREA I"):
    return f"{issued}\n{series} {number}/26\n{WRECK.format(number % 60)}\n{more}".strip()


def cancellation(number, of, issued="201200 UTC FEB 26", series="NAVAREA I"):
    return f"{issued}\n{series} {number}/26\nCANCEL {series} {of} AND THIS MSG."


def bulletin(numbers, more=""):
    listed = ", ".join(map(str, numbers))
    heading = "NAVAREA I 90/26\nNAVAREA I WARNINGS IN FORCE AT 271000 UTC FEB 26:"
    return f"{heading}\n2026 SERIES: {listed}.\n{more}".strip()


class Desk(Bench):
    sequence = 0

    def egc(self, text):
        self.sequence += 1
        return self.nmea(navarea(1, text, sequence=self.sequence))

    @property
    def states(self):
        return {notice.id: notice.state for notice in self.watch.ledger}

    @property
    def in_force(self):
        return sorted(notice.reading.number or 0 for notice in self.watch.ledger if notice.is_shown)

    @property
    def missing(self):
        return [name_of(lacking) for lacking in self.watch.ledger.missing(self.now)]


@pytest.fixture
def desk(tmp_path, keep):
    return keep(Desk(tmp_path / "bridged.db"))


def test_one_warning_by_navtex_satellite_and_import_is_one_entry(desk):
    desk.navtex("EA10", warning(10))
    desk.egc(warning(10))
    desk.take(Imported("page.txt", (warning(10).lower().replace("\n", "\n\n") + "\nmariners take care",)))
    (notice,) = desk.watch.ledger
    assert (notice.id, len(notice.message_ids)) == ("navarea-i-10-26", 3)


def test_another_text_under_the_same_number_is_not_hidden(desk):
    desk.egc(warning(10))
    desk.egc("NAVAREA I 10/26\nNORTH SEA.\nMINE SIGHTED IN 55-00.0N 003-00.0E.")
    assert desk.in_force == [10, 10]


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_w7_cancellations_work_in_any_order_of_arrival(desk, order):
    texts = [
        warning(10),
        warning(11, "CANCEL NAVAREA I 10/26.", "151200 UTC FEB 26"),
        cancellation(12, "11/26"),
    ]
    for at in order:
        desk.egc(texts[at])
        desk.restart()
    assert desk.states == {
        "navarea-i-10-26": "cancelled",
        "navarea-i-11-26": "cancelled",
        "navarea-i-12-26": "spent",
    }


def test_w5_a_warning_ends_at_its_own_time_and_never_from_age(desk):
    desk.egc(warning(10, "CANCEL THIS MSG 011300 UTC MAR 26."))
    desk.egc(warning(11))
    desk.wait(minutes=59)
    desk.restart()
    assert desk.in_force == [10, 11]
    desk.wait(minutes=1)
    assert desk.in_force == [11]
    desk.jump(days=700)
    desk.restart()
    assert desk.states == {"navarea-i-11-26": "in_force"}


def test_what_a_wrong_clock_ended_comes_back_when_it_is_put_right(desk):
    desk.egc(warning(10, "CANCEL THIS MSG 011300 UTC MAR 26."))
    desk.set_clock(days=4000)
    assert desk.in_force == []
    desk.set_clock(days=-4000)
    assert desk.in_force == [10]


@pytest.mark.parametrize(
    "words",
    [
        "DO NOT CANCEL NAVAREA I 10/26.",
        "CANCEL NAVAREA I 10/26 ON 12 JUN.",
        "CANCEL NAVAREA I 1*/26.",
        "CANCEL NAVAREA I 10/25.",
        "CANCEL NAVAREA II 10/26.",
    ],
)
def test_anything_less_than_a_plain_cancellation_leaves_it_in_force(desk, words):
    desk.egc(warning(10))
    desk.egc(warning(12, words))
    assert desk.in_force == [10, 12]


def test_a_damaged_cancellation_only_flags_its_target_until_a_repeat_mends_it(desk):
    desk.navtex("EA10", warning(10))
    text = warning(12, "CANCEL NAVAREA I 10/26.")
    desk.navtex("EA12", text.replace("ENGLISH", "*******"))
    assert desk.in_force == [10, 12]
    assert "may cancel it" in desk.watch.ledger.get("navarea-i-10-26").flags[0]
    desk.navtex("EA12", text.replace("DANGEROUS", "*********"))
    assert desk.in_force == [12]


def test_one_countrys_coastal_warning_does_not_cancel_anothers(desk):
    desk.navtex("EA10", warning(10, series="COASTAL WARNING"))
    desk.navtex("KA12", cancellation(12, "10/26", series="COASTAL WARNING"))
    assert desk.in_force == [10]
    desk.navtex("EA13", cancellation(13, "10/26", series="COASTAL WARNING"))
    assert desk.in_force == []


def test_a_held_back_warning_is_not_listed_but_still_cancels():
    desk = Desk(filter={"navtex_rejected_stations": "K"})
    desk.navtex("EA10", warning(10))
    desk.navtex("KA12", warning(12, "CANCEL NAVAREA I 10/26."))
    assert desk.in_force == []
    desk.egc(warning(12, "CANCEL NAVAREA I 10/26."))
    assert desk.in_force == [12]


@pytest.mark.parametrize("bulletin_first", [True, False])
def test_w6_a_bulletin_reconciles_the_ledger_and_names_what_was_never_received(desk, bulletin_first):
    texts = [warning(10), warning(11), warning(91, issued="281200 UTC FEB 26")]
    for text in [bulletin([5, 11, 20]), *texts] if bulletin_first else [*texts, bulletin([5, 11, 20])]:
        desk.egc(text)
    assert (desk.in_force, desk.states["navarea-i-10-26"]) == ([11, 91], "not_listed")
    assert desk.missing == ["NAVAREA I 5/26", "NAVAREA I 20/26"]
    assert any("never received: NAVAREA I 5/26" in "".join(m.notes) for m in announced(desk.changes))
    desk.egc(warning(20))
    desk.egc(cancellation(92, "5/26", "281300 UTC FEB 26"))
    assert desk.missing == []


def test_a_bulletin_of_the_last_six_weeks_ends_nothing_older(desk):
    desk.egc(warning(2, issued="031200 UTC JAN 26"))
    desk.egc(warning(10))
    desk.egc(bulletin([11], "ONLY THOSE ISSUED IN THE LAST SIX WEEKS ARE LISTED."))
    assert desk.in_force == [2]


def test_a_damaged_bulletin_ends_nothing(desk):
    desk.egc(warning(10))
    desk.egc(bulletin(["1*", 11]))
    assert 10 in desk.in_force


@pytest.mark.parametrize("order", [(0, 1), (1, 0)])
def test_w9_weather_is_superseded_by_its_next_issue(desk, order):
    text = (
        "HIGH SEAS FORECAST FOR METAREA I\nISSUED BY THE MET OFFICE AT {} UTC 01 MAR 2026\n"
        "PART 1 NO STORMS.\nPART 2 GENERAL SYNOPSIS\nLOW 55N 20W 990.\nPART 3 AREA FORECASTS\nSOLE: SW {}."
    )
    issues = [text.format("0200", 4), text.format("0800", 6)]
    for at in order:
        desk.egc(issues[at])
    assert [notice.text for notice in desk.watch.ledger if notice.is_shown] == issues[1:]


def test_a_broadcast_of_several_warnings_does_not_end_with_one_of_them(desk):
    desk.egc(warning(10, "CANCEL THIS MSG 011300 UTC MAR 26.") + "\n\n" + warning(11))
    desk.jump(hours=2)
    assert desk.in_force == [11]


def test_an_officer_can_strike_a_warning_and_take_that_back(desk):
    desk.egc(warning(10))
    desk.take(Strike("navarea-i-10-26", "mate"))
    desk.navtex("EA10", warning(10))
    assert desk.watch.ledger.get("navarea-i-10-26").ended_by == "mate"
    desk.take(Strike("navarea-i-10-26", "mate", struck=False))
    assert desk.in_force == [10]


def test_a_full_ledger_gives_up_what_has_ended_and_never_what_is_in_force(desk, monkeypatch):
    monkeypatch.setattr(ledger, "MAX_NOTICES", 20)
    desk.egc(warning(1, "CANCEL THIS MSG 011100 UTC MAR 26."))
    for number in range(2, 23):
        changes = desk.egc(warning(number))
    assert desk.in_force == list(range(2, 22))
    assert "full" in announced(changes)[0].notes[0]


def test_damaged_repeats_repair_each_other(desk):
    text = warning(10)
    desk.navtex("EA10", text.replace("50-10.0N", "50-**.0N").replace("ENGLISH", "E*****H"))
    assert all(shape.quality != "sure" for notice in desk.watch.ledger for shape in notice.reading.shapes)
    changes = desk.text(f"ZCZC EA10\r\n{text.replace('DANGEROUS', '*********')}\r\nNNNN\r\n")
    assert (reason(changes), only(Improved, changes)[0].message.text) == ("better_copy", text)
    assert only(Filed, changes)[0].message.error_rate == 0
    assert [shape.quality for notice in desk.watch.ledger for shape in notice.reading.shapes] == ["sure"]


def test_a_copy_that_lost_its_shift_repairs_nothing(desk):
    text = warning(10)
    desk.navtex("EA10", text.replace("50-10.0N", "50-1*.0N"))
    desk.navtex("EA10", text.replace("50-10.0N", "TPAQPMPN").replace("ENGLISH", "E**LISH"))
    assert "50-1*.0N" in only(Filed, desk.changes)[-1].message.text


def test_a_number_that_is_used_again_is_a_new_warning(desk):
    heading = "NETHERLANDS COASTGUARD\nNAVIGATIONAL WARNING NR. 22 {} UTC {}\n"
    desk.navtex("PA22", heading.format("011043", "MAR") + "BUOY E3 UNLIT")
    desk.jump(days=63)
    desk.navtex("PA22", heading.format("031043", "MAY") + "DEPTH UNRELIABLE")
    assert desk.in_force == [22, 22]


def test_a_correction_under_the_same_number_outlasts_what_it_corrects(desk):
    text = (
        "NAVAREA I 10/26\nFIRING WITHIN {} MILES OF 53-10.0N 002-10.0E.\nCANCEL THIS MSG {}1200 UTC MAR 26."
    )
    desk.egc(text.format(2, "02"))
    desk.egc(text.format(20, "20"))
    desk.jump(days=3)
    assert [notice.reading.shapes[0].radius_nm for notice in desk.watch.ledger if notice.is_shown] == [20]


def test_one_stations_bulletin_ends_nothing_of_anothers(desk):
    desk.navtex("JA10", warning(10))
    desk.navtex("SA90", bulletin([11]))
    assert desk.in_force == [10]


def test_an_old_cancellation_only_flags_a_much_later_warning_with_no_date(desk):
    desk.navtex("EA13", "WZ 13\nCANCEL WZ 12.")
    desk.jump(days=60)
    desk.navtex("EA12", "WZ 12\nWRECK 50-00.0N 003-00.0W.")
    assert desk.in_force == [12]


def test_a_common_series_is_not_cancelled_by_a_call_to_another_sea(desk):
    texts = warning(10, series="COASTAL WARNING"), cancellation(11, "10/26", series="COASTAL WARNING")
    for sequence, (address, text) in enumerate(zip(("5000.00,N", "3000.00,S"), texts, strict=True)):
        desk.nmea(egc("SM3", "24", f"{address},00300.00,W,100", text, sequence=sequence))
    assert desk.in_force == [10]


def test_where_both_copies_are_damaged_no_digit_is_moved():
    assert repaired("BUOY 51-12.**N GONE", "BUOY 51-12*3N GONE") == "BUOY 51-12.**N GONE"


def test_a_navtex_code_cancels_what_that_station_sent_earlier_under_it(desk):
    desk.navtex("EA35", WRECK.format(1))
    desk.navtex("EA36", WRECK.format(2))
    desk.wait(minutes=5)
    desk.navtex("GA01", "CANCEL EA36")
    desk.navtex("EA37", "CANCEL EA35")
    desk.restart()
    states = {notice.code: notice.state for notice in desk.watch.ledger}
    assert states == {"EA35": "cancelled", "EA36": "in_force", "GA01": "spent", "EA37": "spent"}


@pytest.mark.parametrize(
    ("issued", "hours_later", "state", "flagged"),
    [
        ("101200 UTC FEB 26", 1, "cancelled", False),
        ("251200 UTC FEB 26", 1, "in_force", False),
        ("", 1, "in_force", True),
        ("", 100, "in_force", False),
    ],
)
def test_a_cancelled_code_may_be_used_again(desk, issued, hours_later, state, flagged):
    desk.navtex("EA37", "201200 UTC FEB 26\nCANCEL EA35")
    desk.wait(hours=hours_later)
    desk.navtex("EA35", f"{issued}\n{WRECK.format(1)}".strip())
    (notice,) = (notice for notice in desk.watch.ledger if notice.code == "EA35")
    assert (notice.state, bool(notice.flags)) == (state, flagged)
