"""A scripted alert panel against the running daemon. Multicast stays on loopback."""

import re
import socket

from support.ship import HOST, Lines, Pty, Subscriber, Tcp, eventually, free_port
from support.wire import (
    acn,
    alf_states,
    checksum,
    distress,
    fields,
    line,
    navarea,
    nrx,
    of_type,
    peer,
    rmc,
    tag,
)

SHIP = (50, -3)
CATEGORY_B = '[alerts]\nreceived_category = "B"\n'


def serial_output(daemon, keep, baud, keys="", tables=""):
    port = keep(Pty(daemon.folder / "panel"))
    daemon.configure(
        f'{tables}[[output]]\nname = "panel"\nurl = "serial://{port.path}?baud={baud}"\n{keys}'
    ).start()
    eventually(lambda: port.lines)
    return port


def test_a_panel_on_a_serial_port(daemon, keep):
    panel = serial_output(daemon, keep, 38400, 'sentences = ["NRX", "SM", "ALF", "ALR", "HBT"]', CATEGORY_B)
    mqtt, ecdis = keep(Subscriber(daemon.broker_port)), keep(Tcp(daemon.ecdis_port))
    daemon.send(nrx("ED01", "PIRACY"))
    script = [
        ([], "V"),
        ([acn(3122, 1, "Q")], "V"),
        ([acn(0, "", "S")], "S"),
        ([acn(3122, 1, "O"), line("CAHBT,1,A,0"), acn(3122, 1, "O")], "O"),
        ([], "V"),  # Its heartbeat has stopped.
        ([acn(3122, 1, "A")], "AN"),
    ]
    expected = []
    for sentences, states in script:
        panel.send(sentences)
        expected += [(1, state) for state in states]
        eventually(lambda so_far=expected: alf_states(panel.lines, 3122) == so_far)
    assert [row[3:] for row in of_type(panel.lines, "ARC")] == [["3122", "1", "O"]]
    eventually(
        lambda: alf_states(ecdis.lines, 3122)[-1:] == [(1, "N")] and mqtt.records("alerts/3122/1")[-1] is None
    )
    assert daemon.get("messages/ED01")["acknowledgement"]["by"] == "CA"

    panel.send(
        line("EINRM,1,2,00000001,03FFFFFF,C"), line("EICRQ,NRM"), line("EINRM,0,2,03FFFFFF,03FFFFFF,C")
    )
    eventually(lambda: len(of_type(panel.lines, "NRM")) == 10 and len(of_type(panel.lines, "NRX")) == 2)
    assert len(of_type(ecdis.lines, "NRX")) == 1
    assert "NAVTEX stations rejected by the storage mask on 518 kHz: B C D" in daemon.cli("status")
    read = [peer(sentence).msgID for sentence in panel.lines]
    assert set(read) == {"ALC", "ALF", "ALR", "ARC", "HBT", "NRM", "NRX"}


def test_e15_a_distress_breaks_off_a_long_forecast_at_4800_baud(daemon, keep):
    port = serial_output(daemon, keep, 4800)
    daemon.send(nrx("EE01", "SOUTHWEST 4 OR 5. " * 110), nrx("EE02", "QUEUED"))
    eventually(lambda: of_type(port.lines, "NRX"))
    daemon.send(distress(*SHIP))
    eventually(lambda: "EE02" in port.data.decode())
    order = "".join(
        {"NRX": "n", "ALF": "A", "SM3": "D", "SMB": "d"}.get(fields(s)[0], "") for s in port.lines
    )
    total = int(of_type(port.lines, "NRX")[0][1])
    broken_off = re.fullmatch("(n+)AADd(n+)", order)
    assert len(broken_off[1]) < total <= len(broken_off[2])


def test_e15_so_does_its_alert_on_a_port_that_does_not_carry_the_message(daemon, keep):
    port = serial_output(daemon, keep, 4800, 'sentences = ["NRX", "ALF"]')
    daemon.send(nrx("EE01", "SOUTHWEST 4 OR 5. " * 400))
    eventually(lambda: of_type(port.lines, "NRX"))
    daemon.send(distress(*SHIP))
    eventually(lambda: alf_states(port.lines, 3122))
    assert not any(row[1] == row[2] for row in of_type(port.lines, "NRX"))


def test_our_own_output_handed_back_by_a_multiplexer_is_not_new(daemon, keep):
    ecdis = keep(Tcp(daemon.configure().start().ecdis_port))
    daemon.send(nrx("EA00", "SERIAL 00 IS ALWAYS PRESENTED, SO ONLY ITS ECHO CAN BE TOLD"))
    eventually(lambda: len(of_type(ecdis.lines, "NRX")) == 2)
    daemon.send(ecdis.data.decode())
    assert (len(daemon.get("messages")), daemon.health("bus")["refused"]) == (1, {"own_echo": 1})


def member(group, port):
    joined = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    joined.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    joined.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, socket.inet_aton(HOST))
    joined.setsockopt(
        socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, socket.inet_aton(group) + socket.inet_aton(HOST)
    )
    joined.bind((group, port))
    return joined


def test_a_panel_on_the_network(daemon, keep):
    radio, alerts, commands, navigation = ((f"239.192.0.{k}", free_port()) for k in (6, 17, 19, 4))
    name = "{}:{}".format
    tables = f"""{CATEGORY_B}
        [[input]]
        name = "net"
        url = "iec450://{name(*navigation)}?interface={HOST}&listen={name(*radio)}"
        [[output]]
        name = "bam"
        url = "iec450://{name(*radio)}?interface=lo&ttl=0&alerts={name(*alerts)}&listen={name(*commands)}"
        sfi = "CR0007"
    """
    sender = keep(member(*commands))
    on_radio, on_alerts = (keep(Lines(keep(member(*group)).fileno())) for group in (radio, alerts))
    daemon.configure(tables, ecdis=None).start()

    def send(group, tags, *sentences):
        sender.sendto(b"UdPbC\0" + "".join(tag(tags) + sentence for sentence in sentences).encode(), group)

    send(navigation, "s:GP0001", rmc(*SHIP))
    send(navigation, "s:CS0001", *distress(*SHIP), *navarea(11, "FAR AWAY", sequence=2))
    eventually(lambda: alf_states(on_alerts.lines, 3122) and of_type(on_radio.lines, "SMB"))
    send(commands, "s:CA0001,d:RA0001", acn(3122, 1, "A"))
    send(commands, "s:CA0001,d:CR0007", acn(3122, 9, "A"))
    (refusal,) = eventually(lambda: [sentence for sentence in on_alerts.lines if "ARC" in sentence])
    assert "s:CR0007,d:CA0001,n:" in refusal and list(daemon.alerts()) == ["3122/1"]
    send(commands, "s:CA0001", acn(3122, 1, "A"))
    eventually(lambda: alf_states(on_alerts.lines, 3122)[-1] == (1, "N"))

    assert [fields(sentence)[0] for sentence in on_radio.lines] == ["SM3", "SMB"]
    counts = []
    for sent in on_radio.lines + on_alerts.lines:
        tags = re.match(r"(?:UdPbC\0)?\\((?:g:\d+-\d+-\d+,)?s:CR0007,(?:d:\w+,)?n:(\d+))\*(..)\\\$", sent)
        assert tags[3] == checksum(tags[1]) and tags[1].startswith("g:") == (
            peer(sent).msgID in ("SM3", "SMB", "ALF")
        )
        counts.append(int(tags[2]))
    assert sorted(counts) == list(range(1, len(counts) + 1))
    daemon.send(sent[sent.index("$") :] + "\r\n" for sent in on_radio.lines)  # As a gateway would.
    assert (daemon.health("net")["refused"], daemon.health("bus")["refused"]) == (
        {"own_echo": 2},
        {"own_echo": 1},
    )
    assert daemon.health("bam")["refused"]["for_another"] == 1
    assert daemon.get("messages/2")["verdict"]["reason"] == "outside_area"
