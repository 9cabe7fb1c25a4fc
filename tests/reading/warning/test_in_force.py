from datetime import UTC, datetime

import pytest

TOP = "NAVAREA I 50/29|1. NAVAREA I WARNINGS IN FORCE AT 051000 UTC MAR 29"


def numbers(listed):
    return [(each.number, each.year) for each in listed.warnings]


@pytest.mark.parametrize(
    "words",
    [
        ":|2028 SERIES: 317.|2029 SERIES: 12, 13.|NOTES:|A. THOSE LESS THAN 42 DAYS OLD (12/29 ON) ARE SENT.",
        ":|2028: 317|2029: 012 013|2. CANCEL NAVAREA I 40/29.",
        ".|ALL THE INFORCE WARNINGS ARE LISTED HERE.|317/2028.|12/2029, 13/2029.",
        "|317/28 12/29 13/29",
        " = 317 OF 2028 AND 12, 13 OF 2029",
        "|YEAR 2028: 0317.|YEAR 2029: 0012 - 0013.",
        "|2028 SERIES: 317(GEN).|2029 SERIES: 12(21,22) AND 13(GA12)(4).",
    ],
)
def test_w6_a_bulletin_lists_the_numbers_in_force(read, words):
    (listed,) = read(TOP + words).in_force
    assert numbers(listed) == [(317, 2028), (12, 2029), (13, 2029)]
    assert (listed.series, listed.whole, listed.last_days) == ("NAVAREA I", True, None)
    assert listed.as_of == datetime(2029, 3, 5, 10, tzinfo=UTC)


def test_w6_a_bulletin_may_list_only_the_last_six_weeks(read):
    words = ". ONLY THOSE WARNINGS ISSUED DURING THE LAST SIX WEEKS ARE LISTED HEREIN.|2029 SERIES: 12."
    (listed,) = read(TOP + words).in_force
    assert (numbers(listed), listed.last_days) == ([(12, 2029)], 42)


def test_w6_a_bulletin_may_list_two_series_or_none_in_force(read):
    first, second = read(f"{TOP}: NIL|2. AUSCOAST WARNINGS IN FORCE|AREA A 204/29|AREA B NIL").in_force
    assert (numbers(first), first.whole) == ([], True)
    assert (second.series, numbers(second), second.whole) == ("AUSCOAST", [(204, 2029)], True)


def test_a_year_on_the_next_line_is_that_of_the_numbers(read):
    (listed,) = read("WZ 50|WZ MESSAGES IN FORCE AT 051000 UTC MAR|2028: 317").in_force
    assert numbers(listed) == [(317, 2028)]


@pytest.mark.parametrize(
    "words",
    [
        ":|2029 SERIES: 12, 1*, 14.",
        ":|2029 SERIES: 12, 13*14.",
        ":|2029 SERIES: 12, 13.|20*8 SERIES: 317.",
        ":|2029 SERIES: 12, XQJ 14.",
        ":|2029 SERIES: 12, 1314.",
        ":|2029 SERIES: 012 0|13 014.",
        " (PART 1 OF 2):|2029 SERIES: 12.",
    ],
)
def test_a_damaged_list_is_not_whole(read, words):
    (listed,) = read(TOP + words).in_force
    assert (numbers(listed)[0], listed.whole) == ((12, 2029), False)


def test_a_cut_list_loses_its_last_number(read):
    (listed,) = read(f"{TOP}:|2029 SERIES: 12, 1", complete=False).in_force
    assert (numbers(listed), listed.whole) == ([(12, 2029)], False)


def test_an_entry_is_not_the_bulletins_own_number_and_may_date_those_before(read):
    reading = read("UKRAINE COASTAL WARNINGS IN FORCE|11 12|13/29|")
    assert (reading.number, numbers(reading.in_force[0])) == (None, [(11, 2029), (12, 2029), (13, 2029)])


def test_a_gale_in_force_is_no_list(read):
    assert read("GALE WARNING IN FORCE 12 HOURS").in_force == ()
