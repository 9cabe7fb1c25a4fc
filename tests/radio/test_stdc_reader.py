import numpy as np
import pytest
from support.bench import Bench, alert_steps

from bridged._core import stdc_encode
from bridged.formats.reader import Source
from bridged.formats.stdc import pack_address, unpack_address
from bridged.model.audio import Pcm
from bridged.model.event import Fault, Faults
from bridged.radio.stdc import StdcAudioReader

FRAME_BYTES = 4 * round(8.64 * 12_000)


def test_the_five_messages_of_a_file_that_a_peer_has_read(decode, shared):
    records = decode(shared / "data/egc/stdc-generated.wav", "--position", "56.2,-34")
    assert all(record["complete"] and record["text"].startswith("SYNTHETIC") for record in records)
    assert [
        (record["egc"]["address"], record["priority"], record["verdict"]["accepted"])
        for record in records[:4]
    ] == [
        ({"type": "navarea", "number": 1}, "safety", True),
        ({"type": "coastal", "number": 10, "area": "B", "subject": "A"}, "safety", False),
        ({"type": "circle", "lat": 56, "lon": -34, "radius_nm": 35}, "distress", True),
        ({"type": "rectangle", "lat": 60, "lon": -10, "north_deg": 30, "east_deg": 25}, "urgency", False),
    ]
    assert len(records) == 5 and records[0]["text"].endswith("UNLIT.")


@pytest.mark.parametrize(
    ("service", "packed", "address"),
    [
        ("24", "02540078", {"type": "circle", "lat": 2, "lon": 84, "radius_nm": 120}),
        ("44", "a1b383e7", {"type": "circle", "lat": -33, "lon": -179, "radius_nm": 999}),
        ("31", "0c", {"type": "navarea", "number": 12}),
        ("00", "", {"type": "all_ships"}),
        ("24", "025403e8", {"type": "unknown"}),
        ("24", "5b540078", {"type": "unknown"}),
        ("31", "16", {"type": "unknown"}),
        ("55", "0102030405", {"type": "unknown"}),
    ],
)
def test_address_bytes(service, packed, address):
    unpacked = unpack_address(service, bytes.fromhex(packed))
    assert unpacked.model_dump() == address
    assert unpacked.type == "unknown" or pack_address(unpacked).hex() == packed


@pytest.mark.parametrize("options", [[], ["--iq"]])
def test_a_synthesised_call_is_read_back(cli, decode, tmp_path, options):
    file = tmp_path / "satellite.wav"
    cli(
        "synth",
        "stdc",
        "--header",
        "2:34:10S170E20020:01:00",
        "--text",
        r"One\n*",
        "--ebn0",
        8,
        *options,
        file,
    )
    (record,) = decode(file, *options)
    assert (record["text"], record["error_rate"], record["priority"]) == ("One\n*", 0, "urgency")
    assert record["egc"]["address"] == {
        "type": "rectangle",
        "lat": -10,
        "lon": 170,
        "north_deg": 20,
        "east_deg": 20,
    }


def test_e19_a5_lost_sync_and_a_poor_link_are_faults():
    reader, signal = (
        StdcAudioReader(Source("dish"), Pcm(12_000, floats=True)),
        stdc_encode([], 12_000, min_frames=3),
    )
    noise = np.random.default_rng(1).normal(0, 0.1, 25 * FRAME_BYTES // 4).astype("<f4").tobytes()
    troubles = [reader.trouble()]
    for samples in signal, noise, signal:
        reader.feed(samples, 0)
        troubles.append(reader.trouble())
    assert troubles == ["sync_lost", None, "sync_lost", "poor_link"]
    assert reader.signal().bad_bulletin_boards >= 24
    faults = Faults(frozenset({Fault(reader.trouble(), "dish", 0)}))
    assert alert_steps(Bench().take(faults)) == [("3116/1", "active")]
