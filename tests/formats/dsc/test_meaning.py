import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.calls import (
    CASUALTY,
    COAST,
    GROUP,
    HERE,
    NOTHING,
    OTHER,
    OURS,
    acknowledgement,
    alert,
    area,
    call,
    heard,
    pairs,
    relay,
    to,
)

from bridged.formats.dsc.mmsi import station

ON_8291 = [8, 29, 10] * 2
LAYOUTS = [
    (
        alert(),
        {"format": "distress", "kind": "alert", "from": CASUALTY, "casualty": CASUALTY, "nature": "sinking"},
    ),
    (
        acknowledgement(),
        {"kind": "acknowledgement", "from": COAST, "casualty": CASUALTY, "position_time": "12:00"},
    ),
    (acknowledgement(by=CASUALTY), {"kind": "self_cancel", "casualty": CASUALTY}),
    (
        relay(casualty=None),
        {"format": "all_ships", "kind": "relay", "casualty": None, "mode": "fm_telephony"},
    ),
    (relay(address=area("2110120305")), {"area": {"lat": -11, "lon": 12, "south_deg": 3, "east_deg": 5}}),
    (relay(address=to(OURS), end=117), {"format": "individual", "kind": "relay", "to": OURS, "end": "RQ"}),
    (relay(address=to(GROUP, 114)), {"format": "group", "to": GROUP}),
    (relay(end=122), {"kind": "relay_acknowledgement"}),
    (
        call([116], 110, second=111, end=127),
        {"kind": "announcement", "second_telecommand": "medical_transport"},
    ),
    (call(to(OURS), first=104, second=102, end=122), {"kind": "unable", "second_telecommand": "busy"}),
    (call(to(OURS), 108, 118, message=NOTHING * 2), {"kind": "test", "receive_on": None}),
    (call(to(OURS), first=103, message=NOTHING * 2), {"kind": "polling"}),
    (call(to(OURS), 108, 121, message=NOTHING * 2), {"kind": "position_request"}),
    (
        call(to(OURS), 108, 121, message=[*pairs(HERE), 126, 9, 5], end=122),
        {"kind": "position_reply", "position_time": "09:05"},
    ),
    (call(to(OURS), 106, 109, 123, ON_8291), {"category": "acs", "transmissions_left": 3}),
    (call(to(OURS), message=[55, *pairs("3123012345")]), {"position": {"lat": -12.5, "lon": -123.75}}),
    (
        call(to(OURS), message=[40, 82, 91, 5, *[126] * 4]),
        {"receive_on": {"khz": 8291.05, "channel": None, "mf_hf": False}},
    ),
    (call(to(OURS, 123), message=[90, 0, 26, 105, 1, 23, 45]), {"format": "automatic", "telephone": "12345"}),
]


@pytest.mark.parametrize(("symbols", "expected"), LAYOUTS)
def test_each_layout_has_its_meaning(symbols, expected):
    record = heard(symbols).dsc.model_dump(mode="json")
    assert {name: record[name] for name in expected} == expected
    assert record["symbols"] == symbols


def test_d1_a_call_shows_address_category_caller_frequency_telecommand_end_and_errors():
    text = heard(call(to(OURS), 108, 109, message=ON_8291), ok=False).text
    for said in (
        "SAFETY CALL",
        f"individual {OURS}",
        OTHER,
        "8291 kHz",
        "SSB telephony",
        "(RQ)",
        "Errors: FOUND",
    ):
        assert said in text


def test_an_expansion_refines_the_position_and_names_the_vessel():
    expansion = [100, 50, 0, 25, 0, 102, 1, 25, 103, 27, 5, 104, 19, 25, 24, 11, 106, 0, 3]
    dsc = heard(alert(), expansion=expansion).dsc
    assert (dsc.position.lat, dsc.position.lon) == pytest.approx((50 + 27.5 / 60, -3 - 31.25 / 60))
    assert (dsc.sog_kn, dsc.cog_deg, dsc.name, dsc.persons) == (12.5, 270.5, "IONA", 3)


@pytest.mark.parametrize("place", ["0999999999", "1000000000", "0916000000", "4502700331"])
def test_an_impossible_or_placeholder_position_is_none_and_says_so(place):
    reception = heard(relay(place=place))
    assert reception.dsc.position is None
    assert place in reception.notes[0]


@given(st.sampled_from([symbols for symbols, _ in LAYOUTS]), st.data())
def test_an_unreadable_symbol_takes_a_field_away_and_invents_none(symbols, data):
    lost = data.draw(st.sets(st.integers(0, len(symbols) - 1), max_size=5))
    whole = heard(symbols).dsc
    damaged = heard([None if at in lost else symbol for at, symbol in enumerate(symbols)], ok=False).dsc
    if not lost & {0, 1}:
        for name in ("caller", "casualty", "to", "area", "position", "nature"):
            assert getattr(damaged, name) in (None, getattr(whole, name))


@pytest.mark.parametrize(
    ("mmsi", "named"),
    [
        ("235999999", "ship, United Kingdom"),
        ("002279999", "coast station, France"),
        ("050399999", "group of ships, Australia"),
        ("111232599", "SAR aircraft, United Kingdom"),
        ("972990001", "man-overboard device"),
        ("992359999", "aid to navigation, United Kingdom"),
        ("100000000", None),
    ],
)
def test_an_mmsi_tells_the_kind_of_station_and_its_country(mmsi, named):
    assert station(mmsi) == named


def test_the_logs_of_other_peoples_hf_receivers_mean_what_they_say(shared):
    rows = [json.loads(row) for row in (shared / "data/dsc/hf-symbols.jsonl").read_text().splitlines()]
    assert len(rows) > 20
    for row in rows:
        dsc, said = heard(row["symbols"], khz=8414.5, ok=row["ecc_ok"]).dsc, row["meaning"]
        assert dsc.doubtful != row["ecc_ok"]
        if isinstance(said, dict):
            assert (dsc.caller, dsc.to, dsc.end) == (said["from"], said.get("to"), said["eos"])
            assert (dsc.position is None) == (said.get("position") is None)
            expected = said.get("rx") and said["rx"].replace(".0 ", " ").replace("ch", "CH")
            assert (dsc.receive_on and str(dsc.receive_on)) == expected
            if box := said.get("area"):
                assert (dsc.area.lat - dsc.area.south_deg, dsc.area.lon + dsc.area.east_deg) == (
                    box["south"],
                    box["east"],
                )
