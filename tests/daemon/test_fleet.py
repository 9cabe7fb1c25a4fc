"""The Mosquitto files in `config/` as they stand, but for their addresses, paths and passwords."""

import signal
import subprocess
from pathlib import Path

import trustme
from support.ship import HOST, Mosquitto, Subscriber, eventually, program
from support.wire import distress, navarea

CONFIG = Path(__file__).parents[2] / "config/mosquitto"


def adapted(name, places):
    text = (CONFIG / name).read_text()
    for written, here in places.items():
        text = text.replace(written, str(here))
    return "\n".join(row for row in text.splitlines() if not row.startswith("listener"))


def test_a_ships_traffic_reaches_the_shore_after_an_outage_and_nothing_comes_back(daemon, keep, tmp_path):
    for name in ("ship", "shore"):
        (tmp_path / name).mkdir()
    ship, shore, authority = (
        keep(Mosquitto(tmp_path / "ship")),
        keep(Mosquitto(tmp_path / "shore")),
        trustme.CA(),
    )
    authority.cert_pem.write_to_path(trusted := tmp_path / "ca.pem")
    authority.issue_cert(HOST).private_key_and_cert_chain_pem.write_to_path(tmp_path / "shore.pem")
    (passwords := tmp_path / "passwords").write_text("example:CHANGE-ME\nother:word\noffice:word\n")
    subprocess.run([program("mosquitto_passwd"), "-U", passwords], check=True)
    shore_files = {
        "/etc/mosquitto/certs/shore.crt": tmp_path / "shore.pem",
        "/etc/mosquitto/certs/shore.key": tmp_path / "shore.pem",
        "/etc/mosquitto/passwords": passwords,
        "/etc/mosquitto/shore.acl": CONFIG / "shore.acl",
        "/var/lib/mosquitto": tmp_path / "shore",
    }
    ship_files = {
        "shore.example:8883": f"{HOST}:{shore.port}",
        "/etc/mosquitto/ca_certificates/fleet.crt": trusted,
        "/var/lib/mosquitto": tmp_path / "ship",
        "restart_timeout 2 60": "restart_timeout 1",
    }
    shore.start(ashore := adapted("shore.conf", shore_files))
    ship.start(adapted("ship.conf", ship_files))
    daemon.configure(mqtt=f'{ship.url}\nprefix = "fleet/example"\ncommands = ["silence"]').start()
    office = keep(Subscriber(shore.port, "fleet/example", ("office", "word"), trusted, lasting=True))
    other = keep(Subscriber(shore.port, "fleet/example", ("other", "word"), trusted))
    daemon.send(distress(50, -4))
    eventually(lambda: office.payloads("alerts/3122/1"))
    for client in office, other:
        client.publish("commands/silence", {})
    other.publish("status", "forged")

    shore.signal(signal.SIGTERM)
    shore.wait()
    daemon.send(*(navarea(1, f"WHILE AWAY {n}", sequence=10 + n) for n in range(30)))
    eventually(lambda: daemon.health("mqtt")["waiting"] == 0)
    shore.start(ashore)
    eventually(
        lambda: len({record["id"] for record in office.records("messages/safetynet")}) == 31, within_s=60
    )
    assert (other.heard, "forged" in office.payloads("status"), office.payloads("commands/silence")) == (
        [],
        False,
        [],
    )
    assert daemon.alerts()["3122/1"]["state"] == "active_unacknowledged"
