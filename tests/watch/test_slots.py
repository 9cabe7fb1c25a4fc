from datetime import timedelta

from support.bench import START, Bench

from bridged.geo.stations import Station
from bridged.watch.slots import slots


def test_a_slot_is_unheard_only_if_we_were_listening_on_its_frequency():
    bench = Bench()
    bench.fix(50, -2)
    bench.jump(minutes=43)
    bench.navtex("EA01", "WRECK", frequency_khz=518)
    bench.jump(hours=8)
    stations = [Station(518, "E", "Near", 50.5, -2, 300), Station(490, "I", "Far", 52, -2, 300)]
    near, far = slots(stations, bench.watch.ship.fix, {518}, bench.watch.messages, START, bench.now)
    assert near.unheard_slots == [START + timedelta(hours=4, minutes=40)]
    assert (near.on_air, near.next_slot_at) == (True, START + timedelta(hours=12, minutes=40))
    assert (far.tuned, far.unheard_slots, far.last_heard_at) == (False, [], None)
