import pytest

from bridged.geo.geodesy import distance_nm

CORNERS = {
    "a": "50-00.0N 010-00.0W",
    "b": "50-00.0N 009-00.0W",
    "c": "49-00.0N 009-00.0W",
    "d": "49-00.0N 010-00.0W",
    "e": "48-00.0N 008-00.0W",
    "f": "48-00.0N 007-00.0W",
    "g": "47-00.0N 007-00.0W",
}
LETTERS = {(-float(p[9:12]), float(p[:2])): letter for letter, p in CORNERS.items()}


@pytest.fixture
def shapes(read):
    """A small letter in the text stands for a position."""
    return lambda text, **more: read("".join(CORNERS.get(each, each) for each in text), **more).shapes


def told(shapes):
    return "; ".join(
        f"{shape.type} {''.join(LETTERS[place] for place in shape.coords)}"
        + (f" {nm:.3g}" if (nm := shape.radius_nm or shape.half_width_nm) else "")
        for shape in shapes
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("IN AREA BOUNDED BY a, b, c AND d.", "polygon abcd"),
        ("IN AREA BOUND BY a, b, c, d, a.", "polygon abcd"),
        ("AREA BOUNDED BY: A. a B. b C. c D. d", "polygon abcd"),
        ("AREA BOUNDED BY (A) a (B) b (C) c", "polygon abc"),
        (
            "AREA BOUNDED BY FOLLOWING POSITIONS FROM 3 TO|9 SEP 31:|1. a|2. b|3. c|2. KEEP CLEAR",
            "polygon abc",
        ),
        ("THE WORK IS INSIDE FOLLOWING POSITIONS.|1. a|2. b|3. c", "polygon abc"),
        ("AREA LIMITED BY|POINT A: a|POINT B: b|POINT C: c", "polygon abc"),
        ("AREA BOUNDED BY|A. a (NW CORNER)|B. b (NE CORNER)|C. c (SE CORNER)", "polygon abc"),
        ("AREAS BOUND BY:|A. a, b, c.|B. e, f, g.", "polygon abc; polygon efg"),
        ("AREAS BOUNDED BY:|A|a|b|c|E|e|f|g", "polygon abc; polygon efg"),
        ("DANGER AREA 1|A. a|B. b|C. c|DANGER AREA 2|A. e|B. f|C. g", "polygon abc; polygon efg"),
        ("IN AREA TEMPORARILY DANGEROUS TO SHIPPING|a|b|c", "polygon abc"),
        ("IN THE AREA BETWEEN a, b, c AND d", "polygon abcd"),
        ("SECTEUR DE COORDONNEES : a/b/c", "polygon abc"),
        ("NA AREA LIMITADA POR a b c", "polygon abc"),
        ("ЗАПРЕТНЫЙ РАЙОН a b c", "polygon abc"),
        ("AREA BETWEEN 50-00N 49-00N AND 010-00W 009-00W", "polygon abcd"),
        ("AREA BOUNDED BY 49-00N, 50-00N, 009-00W AND 010-00W", "polygon abcd"),
        ("AREA 49-00.0N TO 50-00.0N AND 009-00.0W TO 010-00.0W", "polygon abcd"),
        ("A. IN AREA BOUND BY a, b, c.|B. WITHIN SIX MILES OF e.", "polygon abc; circle e 6"),
        ("AREA BOUNDED BY a b c. LEAST DEPTH IN e.", "polygon abc; point e"),
    ],
)
def test_w3_areas(shapes, text, expected):
    assert told(shapes(text)) == expected
    assert {shape.quality for shape in shapes(text)} == {"sure"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ALONG TRACKLINE JOINING a, b, e.", "line abe"),
        ("ALONG TRACKLINES JOINING: A. a, b. B. e, f.", "line ab; line ef"),
        ("IN VICINITY OF LINE JOINING a AND b", "line ab"),
        ("ALONG THE ROUTE BOUNDED BY THE FOLLOWING POINTS: a b c", "line abc"),
        ("CABLE WORK BETWEEN a AND b", "line ab"),
        ("SURVEY BETWEEN ALPHA a AND BRAVO POINT b", "line ab"),
        ("TUG TOWING A BARGE BETWEEN a b c d", "line abcd"),
        ("TOW FROM a TO g VIA c, e.", "line aceg"),
        ("SURVEY FROM ALPHA POINT a TO BRAVO POINT b", "line ab"),
        ("YACHT OVERDUE ALPHA (a) TO BRAVO (b).", "line ab"),
        ("AREA 22NM EITHER SIDE OF LINE a TO b", "line ab 22"),
        ("WITHIN THREE MILES OF TRACKLINE JOINING a, b", "line ab 3"),
        ("CORRIDOR 2 MILES WIDE BETWEEN a AND b", "line ab 1"),
    ],
)
def test_w3_lines_and_corridors(shapes, text, expected):
    assert told(shapes(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("WITHIN 25.00 MILES OF a", "circle a 25"),
        ("WITHIN TWENTY-FIVE MILES OF a", "circle a 25"),
        ("WITHIN A RADIUS OF 1,5 NM FROM PSN: a", "circle a 1.5"),
        ("30 MILES RADIUS CENTRED ON a", "circle a 30"),
        ("CIRCLE WITH CENTER IN POSITION a. WITH A RADIUS OF 30 NM", "circle a 30"),
        ("SAFETY ZONE RADIUS 926 METRES ESTABLISHED CENTRED ON a", "circle a 0.5"),
        ("SAFETY ZONE OF 926 METRES ESTABLISHED AROUND a", "circle a 0.5"),
        ("AREA CENTRED a RADIUS 926M", "circle a 0.5"),
        ("WITHIN 3 CABLES RADIUS OF a AND b", "circle a 0.3; circle b 0.3"),
        ("AREA OF 4 MILES DIAMETER CENTRED ON a", "circle a 2"),
        ("ZONE OF 1 MILE ESTABLISHED AROUND:|ALPHA a|BRAVO b", "circle a 1; circle b 1"),
        ("CENTERED ON: a WITH RADIUS 20 N. MILES", "circle a 20"),
        ("POINT A : a UN RAYON DE SECURITE DE 0,5NQ", "circle a 0.5"),
        ("MINES ALONG LINE a b c AND POSITION e. PROHIBITED WITHIN 1 MILE.", "line abc 1; circle e 1"),
        ("WITHIN 1/2 MILE OF a", "circle a 0.5"),
        ("926 METRE SAFETY ZONE ESTABLISHED AROUND THE PLATFORM a", "circle a 0.5"),
        ("WITHIN 3.704 KM OF a", "circle a 2"),
        ("AREA CENTRED a, R = 2 MILES", "circle a 2"),
        ("РАЙОН РАДИУСОМ 1 МИЛЯ ИЗ a", "circle a 1"),
        ("RAIO DE 0.5 MILHAS a", "circle a 0.5"),
        ("WITHIN 20 MILES OF: A. a. B. b.", "circle a 20; circle b 20"),
        ("AREAS WITHIN: A. 9 MILES OF a. B. 11 MILES OF b.", "circle a 9; circle b 11"),
        ("A) a RADIUS 1 NM|B) b RADIUS 2 NM", "circle a 1; circle b 2"),
        ("ICEBERGS: A. a. B. MANY WITHIN 5 MILES OF b. C. c.", "point a; circle b 5; point c"),
        ("MINES IN a AND b. FISHING PROHIBITED WITHIN A RADIUS OF 1 MILE.", "circle a 1; circle b 1"),
    ],
)
def test_w3_circles(shapes, text, expected):
    assert told(shapes(text)) == expected


@pytest.mark.parametrize(
    "remark",
    [
        "TWO MILE BERTH REQUESTED",
        "1 NM CLEARANCE REQUESTED",
        "KEEP CLEAR OF THIS POSITION IN A RADIUS OF 3 NM",
        "NAVIGATION IN RADIUS 1 MILE FROM THE VESSEL PROHIBITED",
        "RIGS ARE PROTECTED BY A 500 METRE SAFETY ZONE",
        "BUOY LAID 320 DEGREES 150 METRES OFF STATION",
    ],
)
def test_a_berth_is_not_a_circle(shapes, remark):
    assert told(shapes(f"WORKS IN a. {remark}.")) == "point a"


@pytest.mark.parametrize(
    "text",
    [
        "BUOYS ESTABLISHED IN FOLLOWING POSITIONS: a, b, c",
        "RIG LIST:|a ALPHA|b BRAVO|c CHARLIE",
        "MARKING THE WORK AREA. A. WEST CARDINAL a. B. EAST CARDINAL b. C. SOUTH CARDINAL c.",
        "CHART 12|AREA ALPHAFJORDEN|LIGHTS a b c UNLIT",
        "BUOY MOVED FROM a TO b. WRECK IN c",
    ],
)
def test_things_in_a_list_are_points(shapes, text):
    assert told(shapes(text)) == "point a; point b; point c"


@pytest.mark.parametrize(
    ("text", "expected", "quality", "why"),
    [
        ("AREA BOUNDED BY a b c AND COASTLINE", "polygon abc", "partial", "coast"),
        ("AREA BOUNDED BY a, b, THEN COASTAL LINE TO c, d.", "polygon abcd", "partial", "coast"),
        ("AREA TO NORTH OF LINE a b", "line ab", "partial", "one side"),
        ("AREA BOUNDED BY a, b, 49-0*.0N 009-00.0W, c, d", "polygon abcd", "partial", "cannot be read"),
        ("AREA BOUNDED BY a, b, 49-00.0* 009-30.0*, c, d", "polygon abcd", "partial", "cannot be read"),
        ("AREA BOUNDED BY a, b, d, c", "polygon abdc", "doubtful", "crosses itself"),
        ("AREA BOUNDED BY a, b, c, d, e, f", "polygon abcdef", "doubtful", "crosses itself"),
        ("AREA BOUNDED BY a b c AND ARC OF 40 NM", "polygon abc", "partial", "arc"),
        ("CIRCULAR SECTOR 20 NM RADIUS CENTRED ON a", "circle a 20", "partial", "sector"),
        ("FIRING AREA 2A CENTRED a", "point a", "partial", "extent"),
        ("WITHIN 2* MILES OF a", "point a", "partial", "damaged"),
        ("WITHIN *2 MILES OF a", "point a", "partial", "damaged"),
        ("WITHIN 05 MILES OF a", "circle a 5", "doubtful", "decimal separator"),
    ],
)
def test_a_shape_says_why_it_is_not_sure(shapes, text, expected, quality, why):
    (shape,) = shapes(text)
    assert (told([shape]), shape.quality) == (expected, quality)
    assert why in shape.doubt


def test_a_ring_at_the_end_of_a_cut_text_is_partial(shapes):
    assert shapes("AREA BOUNDED BY a, b, c, 49-0", complete=False)[0].quality == "partial"


def test_a_corner_with_the_wrong_hemisphere_is_doubted(read):
    (shape,) = read("AREA BOUND BY 10-00N 020-00W, 10-00N 020-05W, 10-05S 020-05W, 10-05N 020-00W").shapes
    assert "far from the others" in shape.doubt


def test_a_ring_across_the_180th_meridian_does_not_cross_itself(read):
    (shape,) = read(
        "AREA BOUND BY 10-00N 179-00E, 10-00N 179-00W, 09-00N 178-00W, 08-00N 179-00W, 09-00N 179-00E"
    ).shapes
    assert shape.quality == "sure"


def test_an_arc_is_drawn_and_its_centre_is_no_corner(read):
    (shape,) = read(
        "AREA BOUNDED BY 50-00N 011-00W|50-10N 010-00W|CLOCKWISE ARC RADIUS 10 MILES CENTERED ON "
        "50-00N 010-00W|49-50N 010-00W"
    ).shapes
    arc = shape.coords[1:]
    assert len(arc) > 30
    assert all(
        distance_nm(50, -10, lat, lon) == pytest.approx(10, rel=0.01) and lon >= -10 for lon, lat in arc
    )
    assert shape.quality == "sure"


def test_shapes_and_vertices_are_capped_with_a_doubt(read):
    positions = "|".join(f"{10 + n // 60}-{n % 60:02}N 020-00W" for n in range(600))
    (line,) = read(f"LINE JOINING {positions}").shapes
    points = read(f"BUOYS IN {positions}")
    assert (len(line.coords), line.quality) == (500, "partial")
    assert (len(points.shapes), points.doubts) == (500, ("only its first 500 shapes are drawn",))
