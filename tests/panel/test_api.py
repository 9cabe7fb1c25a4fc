import http.client
import json
import socket
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from prometheus_client.parser import text_string_to_metric_families
from support.ship import HOST, Tcp, eventually, free_port
from support.wire import alf_states, distress, nrx, rmc

OFFICER, REPEATER = "an-invented-token-1", "an-invented-token-2"


def ask(daemon, path, method="GET", body=None, **headers):
    connection = http.client.HTTPConnection(HOST, daemon.api_port, timeout=20)
    connection.request(method, path, body, headers)
    answer = connection.getresponse()
    answer.text = answer.read().decode()
    connection.close()
    return answer


def numbers(daemon, query):
    return [message["number"] for message in daemon.get(f"messages?{query}")]


def test_the_log_is_searched_by_words_time_priority_and_who_has_read_it(daemon):
    daemon.configure().start()
    daemon.send(nrx("EA01", "WRECK OFF UNDERLIE HEAD"), nrx("EE02", "FOG OFF THE HEAD"), distress(50, -4))
    tomorrow = f"{datetime.now(UTC) + timedelta(days=1):%Y-%m-%dT%H:%M:%SZ}"
    assert [
        numbers(daemon, f"q={words}") for words in ("head", "wreck+underl", "ee02", "%22+OR+*+NEAR(")
    ] == [[2, 1], [1], [2], []]
    assert (numbers(daemon, "priority=safety"), numbers(daemon, "before=3&limit=1")) == ([3, 1], [2])
    assert (numbers(daemon, f"since={tomorrow}"), numbers(daemon, f"until={tomorrow}")) == ([], [3, 2, 1])
    _, read = daemon.request("messages/read", "POST", {"message_ids": ["1", "2"], "by": "2/O"})
    assert {message["acknowledgement"]["by"] for message in read} == {"2/O (local)"}
    assert (numbers(daemon, "unread=true"), list(daemon.alerts())) == ([3], ["3122/3"])
    assert "EA01" in daemon.cli("messages", "--search", "wreck")


def test_an_operators_filter_outlasts_a_restart_until_the_file_is_changed(daemon):
    daemon.configure().start()
    status, answer = daemon.request("filter", "PUT", {"navtex_rejected_subjects": "A"})
    assert (status, "N2" in answer["error"]) == (400, True)
    daemon.request("filter", "PUT", {"navtex_rejected_stations": "e", "fixed_positions": ["50 27N 003 31W"]})
    daemon.stop()
    daemon.start().send(nrx("EA01", "WRECK"))
    assert (numbers(daemon, "accepted=false"), daemon.get("status")["filter_is_configured"]) == ([1], False)
    daemon.stop()
    daemon.configure("[filter]\nnavareas = [2]").start()
    assert daemon.get("filter")["navtex_rejected_stations"] == ""
    eventually(lambda: numbers(daemon, "accepted=true") == [1])


def test_tokens_let_an_officer_command_and_a_repeater_read(daemon, write):
    write("officer", OFFICER + "\r\n"), write("repeater", REPEATER)
    daemon.configure()
    keys = 'panel.token_file = "officer"\npanel.read_only_token_file = "repeater"\n'
    keys += 'panel.hosts = ["Bridge.test"]\n'
    daemon.config.write_text(keys + daemon.config.read_text())
    daemon.start()

    def status(path, method, token, **headers):
        return ask(daemon, path, method, "{}", Authorization=f"Bearer {token}", **headers).status

    assert [status("/api/status", "GET", token) for token in ("", "wrong", REPEATER, OFFICER)] == [
        401,
        401,
        200,
        200,
    ]
    assert [status("/api/alerts/silence", "POST", token) for token in (REPEATER, OFFICER)] == [403, 200]
    assert [status(path, "GET", "") for path in ("/", "/metrics", "/static/index.html", "/healthz")] == [
        401,
        401,
        401,
        200,
    ]
    assert [status("/api/status", "GET", OFFICER, Host=host) for host in ("bridge.test", "other.test")] == [
        200,
        403,
    ]
    assert status("/api/alerts/silence", "POST", OFFICER, Origin="http://other.test") == 403
    cookie = ask(daemon, f"/?token={REPEATER}").headers["Set-Cookie"]
    assert "HttpOnly" in cookie
    assert json.loads(ask(daemon, "/api/panel", Cookie=cookie.split(";")[0]).text)["read_only"]
    assert "Position" in daemon.cli("status")
    assert OFFICER not in daemon.log + daemon.cli("status", "--json")


def test_an_address_beyond_loopback_is_refused_without_a_token(cli, write):
    assert (
        "token_file"
        in cli("check", "--config", write("c.toml", 'panel.listen = "192.0.2.1:8610"'), status=2).stderr
    )


def test_the_page_has_a_strict_policy_and_uploads_have_limits(daemon):
    daemon.configure().start()
    assert "default-src 'none'; script-src 'self'" in ask(daemon, "/").headers["Content-Security-Policy"]
    assert ask(daemon, "/static/../access.py").status in (403, 404)
    assert ask(daemon, "/api/import", "POST", b"x" * 8_000_100).status == 413
    entities = '<!DOCTYPE gpx [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><gpx><rte><name>&b;</name></rte></gpx>'
    assert daemon.request("route", "PUT", entities.encode())[0] == 400


def test_metrics_and_live_events_follow_the_watch(daemon, keep):
    daemon.configure().start()
    events = keep(Tcp(daemon.api_port))
    events.send(f"GET /api/events HTTP/1.0\r\nHost: {HOST}\r\n\r\n")
    daemon.send(rmc(50, -4), "$GPRMC,bad*01\r\n", distress(50, -4))
    eventually(lambda: b'"alerts": 1' in events.data and b'"lat": 50' in events.data)
    families = text_string_to_metric_families(ask(daemon, "/metrics").text)
    samples = {(s.name, *sorted(s.labels.values())): s.value for family in families for s in family.samples}
    assert samples["bridged_alerts", "warning"] == 1
    assert samples["bridged_refused_total", "bad_checksum", "bus", "input"] == 1


def test_receivers_show_a_spectrum_and_the_stations_in_range(daemon):
    port = free_port()
    daemon.configure(
        f'[[input]]\nname = "nav"\nkind = "navtex"\nurl = "tcp-listen://{HOST}:{port}?rate=8000"'
    ).start()
    daemon.send(rmc(50, -2))
    with socket.create_connection((HOST, port)) as audio:
        audio.sendall((16384 * np.sin(np.arange(8000) * np.pi / 4)).astype("<i2").tobytes())
        levels = eventually(lambda: daemon.get("receivers")["spectra"].get("nav"))["levels_dbfs"]
    assert (levels.index(max(levels)) * 4000 / len(levels), max(levels)) == (1000, pytest.approx(-9, abs=1))
    niton = next(station for station in daemon.get("receivers")["stations"] if station["letter"] == "E")
    assert (niton["tuned"], niton["next_slot_at"][14:16]) == (True, "40")


def test_the_self_test_reaches_the_alert_panel_marked_and_leaves_no_warning(daemon, keep):
    daemon.configure('[filter]\nnavtex_rejected_stations = "Z"').start()
    ecdis = keep(Tcp(daemon.ecdis_port))
    assert [check["passed"] for check in json.loads(daemon.cli("selftest", "--json"))] == [True] * 3
    eventually(lambda: alf_states(ecdis.lines, 3123) and "SELF-TEST" in "".join(ecdis.lines))
    assert daemon.get("warnings") == []
