import pytest

from bridged.reading.warning import split_warnings

FIRST = "051200Z MAR 29\nNAVAREA IV 12/29.\nWRECK IN 30-00N 070-00W.\nCANCEL THIS MSG 061200Z MAR 29."
SECOND = "041200Z MAR 29\nNAVAREA IV 11/29.\nLIGHT 31-00N 071-00W UNLIT.\nCANCEL\nNAVAREA IV 9/29."
BULLETIN = "NAVAREA IV 13/29.\n1. WARNINGS IN FORCE:\nNAVAREA IV 11/29\nNAVAREA IV 12/29\n2. CANCEL THIS MSG."


@pytest.mark.parametrize(
    "warnings",
    [
        [FIRST],
        [SECOND],
        [BULLETIN],
        [FIRST, SECOND],
        [BULLETIN, FIRST, SECOND],
        ["ZCZC AA01\nGALE WARNING\nNNNN", "ZCZC AA02\nWZ 2\nLIGHT UNLIT\nNNNN"],
        [
            "SECURITE\nAUSCOAST WARNING 1/29\nLIGHT UNLIT\nNNNN",
            "SECURITE\nAUSCOAST WARNING 2/29\nBUOY ADRIFT\nNNNN",
        ],
        [
            "NO.29-0002 Date:2029/03/05 12 UTC\nWRECK.\nCANCEL 0001/29.",
            "NO.29-0003 Date:2029/03/06 12 UTC\nLIGHT.",
        ],
        [
            "Number:2/29\nDate:051200 UTC mar 29\nNAVAREA XIX 2/29\nWRECK",
            "Number:3/29\nNAVAREA XIX 3/29\nLIGHT",
        ],
        ["WZ 2\n051200 UTC MAR\nWZ 2\nLIGHT UNLIT. SEE\nNAVAREA I 1/29 FOR DETAILS."],
        ["NAVAREA IV 2/29\nRIGS:\nNNNN. BRAVO 31-00N 071-00W.\nWIDE BERTH REQUESTED"],
        ["NAVAREA IV 2/29\nFIRING.\nCANCEL THIS MSG\n061200Z MAR 29", "NAVAREA IV 3/29\nLIGHT UNLIT"],
    ],
)
@pytest.mark.parametrize("between", ["\n", "\r\n\r\n"])
def test_each_warning_is_one_item(warnings, between):
    assert split_warnings(between.join(warnings)) == warnings


def test_a_heading_run_on_from_the_last_word_is_found():
    warnings = ["NAVAREA VII 2 OF 2029\nUNLIT UNTIL FURTHER NOTICE", "NAVAREA VII 3 OF 2029\nWRECK"]
    assert split_warnings("".join(warnings)) == warnings


def test_the_top_of_a_page_is_left_out(read):
    page = "Home > Warnings\n" + "Navigational warnings of the coordinator, newest first\n" * 8
    assert split_warnings(f"{page}\n{FIRST}\n\n{SECOND}") == [FIRST, SECOND]


def test_an_empty_text_has_no_warnings():
    assert split_warnings(" \n") == []


def test_one_warnings_end_is_not_that_of_several(read):
    text = f"{BULLETIN}\n{FIRST}\n{SECOND}"
    reading = read(text)
    assert (reading.number, reading.expires, reading.self_cancelling) == (13, None, False)
    assert [text[slice(*shape.span)] for shape in reading.shapes] == ["30-00N 070-00W", "31-00N 071-00W"]
    assert [each.number for each in reading.cancels] == [9]
    assert "3 warnings" in reading.doubts[0]
