from pathlib import Path

import pytest

from bridged.config.load import load
from bridged.links.address import is_loopback

EXAMPLES = sorted((Path(__file__).parents[2] / "config").glob("*.toml"))


@pytest.mark.parametrize(
    ("text", "key", "cure"),
    [
        ('[filter]\nnavtex_rejected_subjects = "ce,d"', "filter.navtex_rejected_subjects", "rule N2"),
        ('[filter]\ncoastal_rejected_subjects = "A"', "filter.coastal_rejected_subjects", "rule E8"),
        ("[filter]\ndistress = false", "filter.distress", "rule E7"),
        ("[filter]\nnavareas = [1, 22]", "filter.navareas[2]", "21"),
        ("[filter]\nnavarea = [1]", "filter.navarea", "did you mean navareas?"),
        ('[filter]\nfixed_positions = ["here"]', "filter.fixed_positions", "50.45,-3.52"),
        ('[ship]\nmmsi = "12"', "ship.mmsi", "nine digits"),
        ('[[input]]\n[[input]]\nurl = "/dev/ttyS0"', "input[2].url", "serial://"),
        ('[[input]]\nurl = "serial:///dev/ttyS0?bauds=1"', "input[1].url", "only baud"),
        ('[[input]]\nurl = "tcp://127.0.0.1"', "input[1].url", "a port"),
        ('[[input]]\nurl = "udp://127.0.0.1:1"', "input[1].url", "udp-listen://"),
        ('[[input]]\nurl = "alsa://default"', "input[1].url", 'kind = "navtex"'),
        ('[[input]]\nkind = "navtex"\nurl = "alsa://?rate=4000"', "input[1].url", "8000 to 96000"),
        ('[[input]]\nkind = "stdc"\ncommand = ["rtl_fm"]', "input[1].url", "add rate"),
        ('[[input]]\nurl = "iec450://127.0.0.1:1"', "input[1].url", "NAVD"),
        ('[[input]]\nkind = "gps"', "input[1].kind", "'nmea'"),
        ("[[input]]\nfrequency_khz = nan", "input[1].frequency_khz", "finite"),
        ('[[input]]\nname = "a/b"', "input[1].name", "letters"),
        ('[[input]]\nname = "a"\n[[input]]\nname = "a"', "input", "its own name"),
        ('[input]\nname = "a"', "input", "[[like_this]]"),
        ('[[output]]\nkind = "printer"\ncolumns = 32', "output[1].columns", "40"),
        ('[[output]]\nurl = "gpsd://"', "output[1].url", "use serial://"),
        ("[alerts]\nrepeat_s = 301", "alerts.repeat_s", "300"),
        ('[mqtt]\nurl = "http://x"', "mqtt.url", "mqtt://"),
        ('[mqtt]\nprefix = "a/#"', "mqtt.prefix", "wildcards"),
        ('[mqtt]\nusername = "a"\npassword_file = "absent"', "mqtt.password_file", "cannot be read"),
        ('[mqtt]\npassword = "x"', "mqtt", "add username"),
        ('[panel]\nlisten = "0.0.0.0:8610"', "panel", "token_file"),
        ('[[input]]\nurl = "tcp-listen://127.0.0.1:10110"', "output", "its own port"),
        ("[ship]\nmmsi = ", "this is not TOML", "double quotes"),
    ],
)
def test_a_mistake_is_named_with_its_file_key_and_cure(cli, write, text, key, cure):
    file = write("bridged.toml", text)
    (complaint,) = cli("check", "--config", file, status=2).stderr.splitlines()
    assert complaint.startswith(f"{file}: {key}: ") and cure in complaint


def test_a_missing_file(cli, tmp_path):
    assert "absent.toml: cannot be read" in cli("run", "--config", tmp_path / "absent.toml", status=2).stderr


def test_a_secret_is_never_repeated_in_a_complaint(cli, write):
    file = write("bridged.toml", '[mqtt]\nurl = "mqtt://ship:hunter2@host:x"\npassword = 12345')
    complaints = cli("check", "--config", file, status=2).stderr
    assert len(complaints.splitlines()) == 2 and "hunter2" not in complaints and "12345" not in complaints


def test_the_defaults_are_all_on_loopback():
    config = load(None)
    hosts = [link.url.host for link in config.input + config.output] + [
        config.mqtt.broker[0],
        config.panel.listen[0],
    ]
    assert len(hosts) == 5 and all(map(is_loopback, hosts))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(write, encoding):
    file = write("bridged.toml", '# Skärgård\r\n[store]\r\npath = "här.db"\r\n'.encode(encoding))
    assert load(file).store.path == file.with_name("här.db")


def test_the_examples_are_valid(cli):
    assert len(EXAMPLES) == 2
    for example in EXAMPLES:
        assert "is valid" in cli("check", "--config", example).stdout
