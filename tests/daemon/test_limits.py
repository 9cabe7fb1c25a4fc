import socket
import sqlite3
from contextlib import closing

from support.calls import CASUALTY, HERE
from support.ship import HOST, Tcp, eventually, free_port
from support.wire import acn, alf_states, distress, line, navarea, nrx, rmc

from bridged.config.load import load


def test_a_flood_is_refused_past_its_allowance_and_a_distress_in_it_goes_first(daemon):
    port = free_port()
    tables = f'[[input]]\nname = "flood"\nurl = "udp-listen://{HOST}:{port}"\nmax_messages_per_s = 0.001'
    daemon.configure(tables).start(sabotage="import bridged.inputs.allowance as a; a.BURST = 50")
    flood = [part for n in range(80) for part in navarea(1, f"NOISE {n}", sequence=n)] + distress(
        50, -4, sequence=99
    )
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.sendto("".join(flood).encode(), (HOST, port))
    eventually(lambda: len(daemon.get("messages?limit=100")) == 51)
    assert (daemon.get("messages/1")["priority"], daemon.health("flood")["refused"]) == (
        "distress",
        {"too_many_messages": 30},
    )


def test_retention_spares_what_is_in_force_open_or_unacknowledged(daemon, tmp_path):
    daemon.configure()
    daemon.config.write_text("store.max_mb = 1\n" + daemon.config.read_text())
    daemon.start()
    daemon.send(
        navarea(1, "NAVAREA I 1/26\nWRECK.", sequence=1),
        line(f"CVDSC,12,{CASUALTY}0,12,05,00,{HERE},1200,,,S,"),
    )
    daemon.send(nrx("EC03", "ICE, READ"), nrx("ED04", "UNREAD"))
    daemon.request("messages/read", "POST", {"message_ids": ["1", "2", "3"]})
    daemon.send(*(nrx("EE05", f"{n} " + "FOG " * 500) for n in range(220)))
    eventually(lambda: daemon.request("messages/3")[0] == 404)
    assert [daemon.request(f"messages/{number}")[0] for number in (1, 2, 4, 5, 224)] == [
        200,
        200,
        200,
        404,
        200,
    ]
    assert (daemon.get("messages?q=ice"), daemon.get("status")["store_error"]) == ([], None)


def test_peers_limit_who_is_heard_and_an_output_may_only_send(daemon, keep):
    tcp, udp = free_port(), free_port()
    links = (f"tcp-listen://{HOST}:{tcp}", f"udp-listen://{HOST}:{udp}")
    tables = "".join(
        f'[[input]]\nname = "{url[:3]}"\nurl = "{url}"\npeers = ["127.0.0.2/31"]\n' for url in links
    )
    daemon.configure(tables, ecdis="send_only = true").start()
    for source, lat in ((HOST, 10), ("127.0.0.2", 20)):
        for kind, port in ((socket.SOCK_STREAM, tcp), (socket.SOCK_DGRAM, udp)):
            sender = keep(socket.socket(type=kind))
            sender.bind((source, 0))
            sender.connect((HOST, port))
            sender.send(rmc(lat, 5).encode())
    for name in ("tcp", "udp"):
        eventually(lambda name=name: daemon.health(name)["counters"]["fixes"] == 1)
        assert daemon.health(name)["refused"] == {"unknown_peer": 1}
    assert daemon.get("position")["lat"] == 20
    ecdis = keep(Tcp(daemon.ecdis_port))
    daemon.send(distress(20, 5))
    ecdis.send(acn(3122, 1, "S"))
    daemon.send(nrx("EA01", "LATER"))
    eventually(lambda: alf_states(ecdis.lines, 3123))
    assert daemon.alerts()["3122/1"]["state"] == "active_unacknowledged"


def test_with_no_configuration_every_listener_is_on_loopback():
    config = load(None)
    hosts = {link.url.host for link in (*config.input, *config.output)} | {
        config.mqtt.listen[0],
        config.panel.listen[0],
    }
    assert hosts == {HOST}


def test_a_backup_made_while_running_is_a_whole_store(daemon, tmp_path):
    daemon.configure().start().send(distress(50, -4))
    assert "1 messages" in daemon.cli("backup", tmp_path / "copy.db")
    assert "there already" in daemon.cli("backup", tmp_path / "copy.db", status=2)
    daemon.send(nrx("EA01", "AFTER THE BACKUP"))
    daemon.stop()
    with closing(sqlite3.connect(tmp_path / "copy.db")) as copy:
        assert copy.execute("PRAGMA integrity_check").fetchone() == ("ok",)
    (tmp_path / "copy.db").replace(tmp_path / "bridged.db")
    assert (list(daemon.start().alerts()), len(daemon.get("messages?q=mayday"))) == (["3122/1"], 1)
