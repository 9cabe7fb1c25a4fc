"""No sequence of commands, restarts and time loses an unread distress, or quiets it for over 30 s."""

import tempfile
from datetime import timedelta
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule
from support.bench import Bench, announced, only
from support.wire import acn, distress, line, navarea

from bridged.model.change import AlertChanged

SECONDS = st.sampled_from([0.5, 1, 10, 29, 30, 31, 59, 61, 400])
INSTANCES = st.sampled_from(["", 0, 1, 2, 3])


class Bridge(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.bench = Bench(Path(self.folder.name, "db"))
        self.sequence = 0
        self.elapsed_s = 0
        self.quiet_since_s = {}  # For each unread distress; None while it sounds.
        self.seen = 0

    def teardown(self):
        self.bench.close()
        self.folder.cleanup()

    @rule(pressing=st.booleans())
    def message(self, pressing):
        self.sequence += 1
        text = f"TEXT {self.sequence}"
        sentences = (
            distress(50, -3, text, sequence=self.sequence)
            if pressing
            else navarea(1, text, sequence=self.sequence)
        )
        (message,) = announced(self.bench.nmea(sentences))
        if pressing:
            self.quiet_since_s[message.id] = None

    @rule(identifier=st.sampled_from([0, 3122, 3123]), instance=INSTANCES, command=st.sampled_from("AQOSS"))
    def panel_command(self, identifier, instance, command):
        self.bench.nmea(acn(identifier, instance, command))

    @rule(
        body=st.sampled_from(["CAHBT,30,A,1", "CAHBT,30,V,1", "CAACK,003", "EINRM,1,2,00000000,00000000,C"])
    )
    def panel_chatter(self, body):
        self.bench.nmea(line(body))

    @rule(instance=st.integers(1, 3))
    def officer_reads(self, instance):
        if alert := self.bench.alerts.get(f"3122/{instance}"):
            self.bench.command("acknowledge", 3122, instance)
            del self.quiet_since_s[alert.message_id]

    @rule(seconds=SECONDS)
    def time_passes(self, seconds):
        self.bench.wait(seconds=seconds)
        self.elapsed_s += seconds

    @rule(seconds=SECONDS)
    def power_fails(self, seconds):
        self.bench.now += timedelta(seconds=seconds)
        self.elapsed_s += seconds
        self.bench.restart()

    @rule(days=st.sampled_from([-4000, -0.01, 0.01, 4000]))
    def clock_is_set(self, days):
        self.bench.set_clock(days=days)

    @invariant()
    def every_unread_distress_sounds_or_is_briefly_silenced(self):
        for change in only(AlertChanged, self.bench.changes[self.seen :]):
            if (
                change.alert.state == "active_unacknowledged"
                and change.alert.message_id in self.quiet_since_s
            ):
                self.quiet_since_s[change.alert.message_id] = None
        self.seen = len(self.bench.changes)
        states = {known: alert.state for alert in self.bench.alerts.values() for known in alert.message_ids}
        for message_id, since_s in self.quiet_since_s.items():
            assert states[message_id] in ("active_unacknowledged", "active_silenced")
            if states[message_id] == "active_silenced":
                self.quiet_since_s[message_id] = since_s = self.elapsed_s if since_s is None else since_s
                assert self.elapsed_s - since_s < 30


TestBridge = Bridge.TestCase
TestBridge.settings = settings(max_examples=100, stateful_step_count=40)
