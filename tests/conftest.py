import json
import os
from contextlib import ExitStack, closing
from pathlib import Path

import pytest
import structlog
from hypothesis import settings
from typer.testing import CliRunner

pytest.register_assert_rewrite("support")

from support.ship import Daemon, Mosquitto  # noqa: E402

from bridged.cli import app  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail if any test is skipped")


def pytest_sessionfinish(session):
    skipped = session.config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped")
    if skipped and session.config.getoption("--no-skips"):
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(autouse=True)
def _no_ambient_configuration(monkeypatch):
    monkeypatch.delenv("BRIDGED_CONFIG", raising=False)
    structlog.reset_defaults()  # A command run in this process leaves the log on a stream that is closed.


@pytest.fixture(scope="session")
def shared():
    """The reference material, which is other people's and so not part of this repository."""
    folder = Path(os.environ.get("BRIDGED_SHARED", Path(__file__).parents[2] / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip(f"no reference data at {folder}: set BRIDGED_SHARED")
    return folder


@pytest.fixture
def keep():
    """Closes what it is given when the test ends."""
    with ExitStack() as opened:
        yield lambda thing: opened.enter_context(closing(thing))


@pytest.fixture
def daemon(tmp_path, keep):
    return keep(Daemon(tmp_path))


@pytest.fixture
def mosquitto(tmp_path, keep):
    return keep(Mosquitto(tmp_path))


@pytest.fixture
def cli():
    def run(*words, status=0, stdin=None):
        result = CliRunner().invoke(app, [str(word) for word in words], input=stdin, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def decode(cli):
    """The records that `bridged decode --json` prints."""
    return lambda *words, **more: list(
        map(json.loads, cli("decode", "--json", *words, **more).stdout.splitlines())
    )


@pytest.fixture
def write(tmp_path):
    def write_file(name, *content):
        data = content[0] if isinstance(content[0], bytes) else "".join(map("".join, content)).encode()
        (tmp_path / name).write_bytes(data)
        return tmp_path / name

    return write_file
