"""Each scenario is a log and what an NMEA output says to it. Explain a changed expectation in its commit."""

import re
from itertools import pairwise
from pathlib import Path

import pytest
from support.wire import distress, fields, line, nrx, of_type, peer, rmc, tag

SCENARIOS = Path(__file__).parents[1] / "scenarios"
NOON = 1772366400


def replayed(cli, *words):
    """The time and text of each sentence."""
    rows = [
        re.fullmatch(r"(\\c:(\d+)\*..\\)(\$.*)", row) for row in cli("replay", *words).stdout.splitlines()
    ]
    assert all(row[1] == tag(f"c:{row[2]}") for row in rows)
    return [(int(row[2]), row[3]) for row in rows]


def times_of(rows, text):
    return [time - NOON for time, sentence in rows if text in sentence]


@pytest.mark.parametrize("name", ["distress", "central-panel", "legacy-panel", "masks", "position"])
def test_scenario(cli, name):
    config = ["--config", file] if (file := SCENARIOS / f"{name}.toml").exists() else []
    sent = cli("replay", SCENARIOS / f"{name}.log", *config).stdout.splitlines()
    assert sent == (SCENARIOS / f"{name}.expected").read_text().splitlines()
    for sentence in sent:
        assert fields(sentence)[0] == "SMV" or peer(sentence).msgID == fields(sentence)[0]


def test_timers_fire_between_lines_at_their_own_times(cli, write):
    at = lambda seconds: tag(f"c:{(NOON + seconds) * 1000}")  # noqa: E731
    rows = replayed(
        cli, write("log", at(0), rmc(50, -3), at(7), nrx("EA01", "A" * 30)[0], at(3600), line("HEHDT,1,T"))
    )
    assert (times_of(rows, "Position lost"), times_of(rows, "NRX")) == ([600], [17])
    for family in "ALC", "HBT":
        times = [*times_of(rows, family), 3600]
        assert times[0] == 0 and max(later - earlier for earlier, later in pairwise(times)) <= 30


@pytest.mark.parametrize(
    "liar",
    [
        rmc(50, -3, "120030", "160706"),  # 1024 weeks early.
        rmc(50, -3, "120030", "151045"),  # 1024 weeks late.
        rmc(50, -3, "120030", "220899"),
        rmc(50, -3, "235959", "020326", status="V") + line("GPZDA,235959,02,03,2026,,"),
        rmc(0, 0, "235959", "020326"),
    ],
)
def test_a_wrong_gps_week_or_a_void_fix_does_not_move_the_clock(cli, write, liar):
    rows = replayed(
        cli, write("log", rmc(50, -3), liar, distress(50, -3), rmc(50, -3, "120040"), nrx("EE01", "TEXT"))
    )
    assert times_of(rows, "SM3") in ([0], [30]) and times_of(rows, "NRX") == [40]


@pytest.mark.parametrize("years", [-10, 10])
def test_a_log_whose_clock_was_set_keeps_its_timers(cli, write, years):
    step = years * 365 * 86400
    log = [
        tag(f"c:{NOON}"),
        *distress(50, -3),
        tag(f"c:{NOON + step}") + "\n",
        tag(f"c:{NOON + step + 61}") + "\n",
    ]
    assert times_of(replayed(cli, write("log", log)), "Distress RX") == [0, step + 60]


def test_real_logs_replay_on_their_own_clocks(cli, shared):
    for name, start in ("gpsd-bundg_zeus_9.log", 1534758457), ("signalk-gofree-merrimac.log", 1397678239):
        rows = replayed(cli, shared / "data/nmea" / name)
        assert rows[0][0] == start and len(rows) >= 10
        assert not of_type((sentence for _, sentence in rows), "ALF")
