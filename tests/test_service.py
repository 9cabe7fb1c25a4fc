import os
import subprocess
import sys
import time
from datetime import timedelta
from pathlib import Path

import pytest
from support.ship import BRIDGED, program

from bridged.pipeline import Clock

UNIT = Path(__file__).parents[1] / "systemd/bridged.service"


def test_systemd_accepts_the_unit_and_rates_it_hardened(tmp_path):
    analyze, unit = program("systemd-analyze"), tmp_path / UNIT.name
    unit.write_text(UNIT.read_text().replace("/opt/bridged/bin/bridged", BRIDGED))
    verified = subprocess.run(
        [analyze, "verify", "--recursive-errors=no", unit], capture_output=True, text=True
    )
    assert (verified.returncode, verified.stderr) == (0, "")
    rated = subprocess.run(
        [analyze, "security", "--offline=true", "--threshold=25", unit], capture_output=True
    )
    assert rated.returncode == 0, rated.stdout.decode()


def test_journald_gets_a_priority_and_one_line_for_each_entry(tmp_path):
    script = "import structlog, bridged.logs; bridged.logs.configure();"
    script += "structlog.get_logger().warning('a b', c='\\n')"
    with (tmp_path / "journal").open("w") as journal:
        stream = os.fstat(journal.fileno())
        environment = os.environ | {"JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"}
        subprocess.run([sys.executable, "-c", script], stderr=journal, env=environment, check=True)
    assert (tmp_path / "journal").read_text() == '<4>event="a b" c=\\n\n'


def test_the_clock_tells_a_step_from_time_passing(monkeypatch):
    clock, real = Clock(), time.time
    assert clock.read()[1] is None
    monkeypatch.setattr(time, "time", lambda: real() - 86_400)
    assert abs(clock.read()[1] + timedelta(days=1)) < timedelta(seconds=1)
    assert clock.read()[1] is None


@pytest.mark.parametrize(
    ("words", "unused"),
    [
        (["--help"], {"numpy", "pydantic", "bridged._core"}),
        (["decode", "-"], {"aiohttp", "aiomqtt", "PIL", "pyais", "soundfile", "sqlite3"}),
    ],
)
def test_a_command_imports_only_what_it_uses(words, unused):
    command = [sys.executable, "-X", "importtime", "-m", "bridged", *words]
    said = subprocess.run(command, input="WRECK", capture_output=True, text=True, check=True).stderr
    imported = {row.rpartition("|")[2].strip() for row in said.splitlines()}
    assert "typer" in imported
    assert imported & unused == set()
