import pytest

from bridged.reading.cancellation import read_standing


@pytest.mark.parametrize(
    "text", ["CANCEL NAVAREA I 098/26", "1. BUOY BACK.\n2. CANCEL NAVAREA I 98/2026 AND THIS MSG.\n"]
)
def test_a_plain_cancellation(text):
    assert read_standing(text).cancels == {read_standing("NAVAREA I 98/26\nBUOY GONE.").number}


@pytest.mark.parametrize(
    "text",
    [
        "DO NOT CANCEL NAVAREA I 98/26.",
        "CANCEL NAVAREA I 98/26 ON 12 JAN.",
        "CANCEL NAVAREA I 98/26\nPARA 2.",
        "CANCEL NAVAREA I 9*/26.",
        "CANCEL THIS MSG 3*1200 UTC MAR 26.",
        "CANCEL THIS MSG 321200 UTC MAR 26.",
    ],
)
def test_anything_less_plain_cancels_nothing(text):
    standing = read_standing(text)
    assert (standing.cancels, standing.expires) == (frozenset(), None)


def test_a_bulletin_does_not_end_with_one_of_its_warnings():
    standing = read_standing("NAVAREA I 10/26\nCANCEL THIS MSG 011300 UTC MAR 26.\nNAVAREA I 11/26\nWRECK.")
    assert (standing.number, standing.expires) == (None, None)
