# ruff: noqa: RUF001
import pytest

HERE = (pytest.approx(7 + 45.5 / 60), pytest.approx(54 + 12.5 / 60))


@pytest.mark.parametrize(
    "written",
    [
        "54-12.50N 007-45.50E",
        "54-12.5N 007-45.5E",
        "54-12.5000N 007-45.500E",
        "54 12.5 N 007 45.5 E",
        "54-12,5N 007-45,5E",
        "54-12.5N|007-45.5E",
        "54-12.5N 007-|45.5E",
        "54 12,5 N - 007 45,5 E",
        "54-12-30N 007-45-30E",
        "54-12-30.0N 007-45-30.0E",
        "54 12 30N 007 45 30E",
        "54-12.5С 007-45.5В",
        "54-12.5C 007-45.5В",
        "54-12.5N 7-45.5E",
        "54°12.5'N 007°45.5'E",
        "54° 12’ 30” N 007° 45’ 30” E",
        "54-12.5N, 07-45.5E",
        "54-12.5N/007-45.5E",
        "54-12.5N007-45.5E",
        "54 - 12.5 N 007 – 45.5 E",
        "LAT 54 12.5 N LONG 007 45.5 E",
        "LAT. 54-12.5N. LONG. 007-45.5E.",
        "54 12.5 N X 007 45.5 E",
        "N54-12.5 E007-45.5",
        "5412.5N00745.5E",
        "541230N 0074530E",
        "54-12.5n\xa0007-45.5e",
    ],
)
def test_w3_a_position_is_read_however_it_is_written(read, written):
    (shape,) = read(f"WRECK NR 12 IN {written} MARKED BY A BUOY").shapes
    assert (shape.type, shape.coords, shape.quality) == ("point", (HERE,), "sure")


@pytest.mark.parametrize(
    ("written", "lon", "lat"),
    [
        ("12-30S 045-15W", -45.25, -12.5),
        ("1230N10315E", 103.25, 12.5),
        ("61N29W", -29, 61),
        ("61 N 9 W", -9, 61),
        ("61 NORTH 29 WEST", -29, 61),
        ("25.1N 92.0W", -92, 25.1),
        ("NR 1 46 18 N 030 42 E", 30.7, 46.3),
    ],
)
def test_w3_hemispheres_and_short_forms(read, written, lon, lat):
    assert read(f"OBJECT {written}").shapes[0].coords == (pytest.approx((lon, lat)),)


@pytest.mark.parametrize(
    ("written", "why"),
    [
        ("54-1250N 007-4550E", "no decimal separator"),
        ("54 125 N 007 455 E", "no decimal separator"),
        ("54-12.5N 007-45.5O E", "letter O"),
        ("5|4-12.5N 007-45.5E", "end of a line"),
        ("54-12.5N 0|07-45.5E", "end of a line"),
    ],
)
def test_a_mended_position_is_doubtful(read, written, why):
    (shape,) = read(f"WRECK IN {written}").shapes
    assert (shape.coords, shape.quality) == ((HERE,), "doubtful")
    assert why in shape.doubt


def test_seconds_of_sixty_or_more_show_a_hyphen_for_the_decimal_point(read):
    first, second = read("BUOYS IN 54-12-500N 007-45-500E AND 54-12-750N 007-45-100E").shapes
    assert first.coords == (HERE,)
    assert first.quality == second.quality == "doubtful"


@pytest.mark.parametrize(
    "written",
    [
        "5*-12.5N 007-45.5E",
        "*4-12.5N 007-45.5E",
        "54*12.5N 007-45.5E",
        "54-12*5N 007-45.5E",
        "54-12.5* 007-45.5E",
        "54-12.5N *07-45.5E",
        "54-12.5N 007-45.5*",
        "5* 12 30N 007 45 30E",
        "5_-12.5N 007-45.5E",
        "54-12.5N 007-60.0E",
        "94-12.5N 007-45.5E",
        "54-12.5N 187-45.5E",
        "54-12.5 007-45.5",
    ],
)
def test_a_damaged_position_is_not_guessed(read, written):
    reading = read(f"WRECK IN {written} UNMARKED")
    assert reading.shapes == ()
    assert "position" in reading.doubts[0]


@pytest.mark.parametrize(
    "text", ["WIND 5 S 4 W LATER", "LIGHT FL 10S 12M", "RIGS SOUTH OF 51-30N", "VHF 16 OR 12 E"]
)
def test_other_figures_are_no_positions(read, text):
    assert (read(text).shapes, read(text).doubts) == ((), ())


def test_a_span_indexes_the_text_as_given(read):
    text = "ZCZC AB12\r\r\nStraße (.) wreck in 54-12.5n 007-45.5e\r\nNNNN"
    assert text[slice(*read(text).shapes[0].span)] == "54-12.5n 007-45.5e"


def test_a_position_far_outside_the_issuers_area_is_doubtful(read):
    (shape,) = read("NAVAREA I 5/31|WRECK IN 54-12.5S 007-45.5E").shapes
    assert (shape.quality, shape.doubt) == ("doubtful", "it lies far outside the issuer's area")
