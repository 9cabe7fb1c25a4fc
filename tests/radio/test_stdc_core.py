"""The Rust Inmarsat-C core, against a reference recording and a transmitter that shares no code with it."""

import hashlib
import re

import numpy as np
import pytest
import soundfile

from bridged._core import StdcDecoder, StdcMessage, sitor_encode, stdc_encode

RATE_HZ = 12_000
FRAME_S = 8.64
AMPLITUDE = 0.03
WARNING = "NAVAREA I 123/26\r\nBUOY ADRIFT IN 52-30.5N 004-15.2E.\r\n"
FORECAST = "".join(f"AREA {n}: SOUTHWEST {n % 9 + 1}, RAIN.\r\n" for n in range(25))
SINGLE, FIRST, SECOND, CUT, CONTINUED = 0xB0, 0xB1, 0xB2, 0xBD, 0xBE


def seal(data):
    a = b = 0
    for byte in data:
        a, b = a + byte, b + a + byte
    return bytes([*data, (-a - b) % 256, b % 256])


def medium(descriptor, data):
    return seal([descriptor, len(data) + 2, *data])


def ia5(text):
    return bytes(byte | (byte.bit_count() + 1) % 2 << 7 for byte in text.encode())


def egc(text, part=SINGLE, *, service=0x31, priority=1, sequence=7, number=1, more=False, code=0, les=0x42):
    data = ia5(text) if isinstance(text, str) else text
    address = [1] * (service % 16)
    flags = more << 7 | priority << 5
    fixed = [part, 11 + len(address) + len(data), service, flags, *divmod(sequence, 256), number, code, les]
    return seal(seal(fixed + address) + data)


def pairs(text, **fields):
    """The packets of each double header."""
    chunks = [text[at : at + 256] for at in range(0, len(text), 256)]
    return [
        egc(chunk[:16], FIRST, **place, **fields) + egc(chunk[16:], SECOND, **place, **fields)
        for n, chunk in enumerate(chunks, 1)
        for place in [{"number": n, "more": n < len(chunks)}]
    ]


def board(number):
    return seal([0x7D, 109, *divmod(number, 256), 4, 8, 0x20, 0x6C, 0xF0, 0xF1, 0x39, 10])


def spoil(packet, at=-3):
    return packet[:at] + bytes([packet[at] ^ 0x11]) + packet[at + 1 :]


def frame_symbols(content):
    scrambler = [0] * 7 + [1]
    while len(scrambler) < 160:
        scrambler.append(scrambler[-4] ^ scrambler[-5] ^ scrambler[-6] ^ scrambler[-8])
    bits = np.unpackbits(np.frombuffer(content.ljust(640, b"\0"), np.uint8), bitorder="little")
    bits = bits ^ np.repeat(scrambler, 32)
    coded = [np.convolve(bits, taps)[:5120] % 2 for taps in ([1, 0, 1, 1, 0, 1, 1], [1, 1, 1, 1, 0, 0, 1])]
    rows = np.column_stack(coded).reshape(160, 64).T[39 * np.arange(64) % 64]
    unique = np.unpackbits(np.frombuffer(bytes.fromhex("07EACDDA4E2F28C2"), np.uint8))
    return np.column_stack([unique, unique, rows]).ravel()


def modulate(contents, roll_off=1.0):
    """Baseband with an RMS of AMPLITUDE, shaped in the frequency domain."""
    symbols = 1.0 - 2 * np.concatenate([frame_symbols(content) for content in contents])
    impulses = np.kron(symbols, np.arange(RATE_HZ // 1200) == 5)
    slope = (np.fft.rfftfreq(len(impulses), 1200 / RATE_HZ) - (1 - roll_off) / 2) / roll_off
    shaped = np.fft.irfft(np.fft.rfft(impulses) * np.cos(np.pi / 2 * np.clip(slope, 0, 1)))
    return AMPLITUDE * shaped / np.sqrt(np.mean(shaped**2))


def station(*payloads, **settings):
    return modulate([board(n) + payload for n, payload in enumerate(payloads)], **settings)


def tune(baseband, carrier_hz=2000.0):
    """The carrier may be an array, with a frequency for each sample."""
    return baseband * np.exp(2j * np.pi * np.cumsum(np.broadcast_to(carrier_hz, len(baseband))) / RATE_HZ)


def noisy(signal, ebn0_db=10, seed=0):
    """Complex samples. Their real part is audio with the same Eb/N0."""
    sigma = AMPLITUDE * np.sqrt(RATE_HZ / 1200 / 10 ** (ebn0_db / 10))
    return signal + np.random.default_rng(seed).normal(0, sigma, 2 * len(signal)).view(complex)


def audio(signal, ebn0_db=10, seed=0):
    return noisy(np.sqrt(2) * signal, ebn0_db, seed).real


def on_air(*payloads):
    return audio(tune(station(*payloads)))


def hiss(seconds):
    return audio(np.zeros(int(seconds * RATE_HZ)), seed=1)


def raw(samples):
    return samples.astype("<c8" if np.iscomplexobj(samples) else "<f4").tobytes()


def decode(samples, rate_hz=RATE_HZ):
    decoder = StdcDecoder(rate_hz, iq=np.iscomplexobj(samples))
    return decoder.feed(raw(samples)) + decoder.finish()


def hear(samples):
    """The messages and the status a second after the end, with the stream still open."""
    decoder = StdcDecoder(RATE_HZ)
    return decoder.feed(raw(samples) + raw(hiss(1))), decoder.status()


def texts(messages):
    return [message.text for message in messages]


def full_frames(count, seed=0):
    """Payloads that fill their frames, each with one message, and the texts of those."""
    random = np.random.default_rng(seed)
    sent = [random.integers(65, 91, 541, dtype=np.uint8).tobytes().decode() for _ in range(count)]
    return [b"".join(pairs(text, sequence=n)) for n, text in enumerate(sent)], sent


def resample(samples, ratio):
    return np.fft.irfft(np.fft.rfft(samples), round(len(samples) * ratio)) * ratio


def message(**fields):
    usual = {
        "service_code": "31",
        "priority": 1,
        "les": 102,
        "sequence": 7,
        "address": b"\1",
        "text": WARNING,
    }
    return StdcMessage(**usual | fields)


@pytest.fixture(scope="module")
def recording(shared):
    samples, rate_hz = soundfile.read(shared / "data/egc/stdc-generated.wav")
    assert rate_hz == 48_000
    return np.pad(samples, (0, 60 * rate_hz - len(samples)))


@pytest.fixture(scope="module")
def recorded(recording):
    return decode(recording, 48_000)


def test_the_transmitter_of_these_tests_meets_the_reference_vectors():
    symbols = frame_symbols(board(0x1763))
    digest = hashlib.sha256(np.packbits(symbols).tobytes()).hexdigest()
    assert digest == "daf7774b2f7cd390a1e02b2f5b472071ab78eaea439d884e2e1f1675016d9f6d"
    assert egc("TEST\r\n", sequence=1234) == bytes.fromhex("B012312004D2010042012EA55445D3540D8A6C3D")


def test_the_reference_packet_is_read():
    assert decode(on_air(egc("TEST\r\n", sequence=1234))) == [message(sequence=1234, text="TEST\r\n")]


def test_the_recording_reads_as_another_decoder_read_it(shared, recorded):
    theirs = {}
    log = (shared / "data/egc/stdc-generated.peer.txt").read_text()
    for sequence, text in re.findall(r"messageId=(\d+);.*\n +text: (.*)", log):
        theirs[int(sequence)] = theirs.get(int(sequence), "") + text.replace(r"\r\n", "\r\n")
    assert {found.sequence: found.text for found in recorded[:4]} == theirs
    assert [(m.service_code, m.priority, m.les, m.address.hex(), m.complete) for m in recorded] == [
        ("31", 1, 102, "01", True),
        ("13", 1, 112, "0a4241", True),
        ("14", 3, 104, "38228023", True),
        ("04", 2, 121, "3c0a9e19", True),
        ("00", 0, 112, "", True),
    ]


def test_the_recordings_single_header_matches_its_frames(shared, recorded):
    packet = egc(recorded[4].text, service=0, priority=0, sequence=902, les=0x4C)
    assert packet in (shared / "data/egc/stdc-generated.frames").read_bytes()


@pytest.mark.parametrize("rate_hz", [8000, 11_025, 12_345, 44_100, 96_000])
def test_the_recording_is_read_at_other_rates(recording, recorded, rate_hz):
    assert decode(resample(recording, rate_hz / 48_000), rate_hz) == recorded


@pytest.mark.parametrize(("carrier_hz", "ebn0_db"), [(500, 6), (1200, 5), (4500, 5)])
def test_the_recording_is_read_shifted_and_in_noise(recording, recorded, carrier_hz, ebn0_db):
    spectrum = np.fft.rfft(resample(recording, RATE_HZ / 48_000))
    moved = np.roll(spectrum, (carrier_hz - 2500) * 60)
    moved[abs(np.arange(len(moved)) / 60 - carrier_hz) > 1200] = 0
    shifted = np.fft.irfft(moved)
    assert decode(shifted * AMPLITUDE / shifted.std() + audio(0 * shifted, ebn0_db)) == recorded


@pytest.mark.parametrize("ebn0_db", [4.0, 4.5])
def test_nine_frames_in_ten_are_read_from_a_cold_start(ebn0_db):
    good = 0
    for seed in range(15):
        random, (payloads, sent) = np.random.default_rng(seed), full_frames(2, seed)
        baseband = station(*payloads, roll_off=random.choice([0.6, 1.0]))
        signal = tune(np.pad(baseband, (random.integers(RATE_HZ), 0)), random.uniform(1200, 4500))
        heard = decode(audio(signal, ebn0_db, seed), RATE_HZ * (1 + random.choice([-300e-6, 300e-6])))
        good += len(set(texts(heard)) & set(sent))
    assert good >= 27


@pytest.mark.parametrize("carrier_hz", [500, 600, 750, 1000])
def test_a_sideband_that_folds_over_zero_is_read(carrier_hz):
    payloads, sent = full_frames(2)
    assert texts(decode(audio(tune(station(*payloads), carrier_hz), 6))) == sent


def test_a_clean_low_carrier_is_not_taken_for_the_line_beside_it():
    for carrier_hz in range(580, 640, 5):
        assert texts(decode(tune(station(egc(WARNING)), carrier_hz).real)) == [WARNING]


def test_the_narrow_filter_of_an_ssb_receiver_does_no_harm():
    payloads, sent = full_frames(2)
    spectrum = np.fft.rfft(audio(tune(station(*payloads), 2300), 6))
    hz = np.linspace(0, RATE_HZ / 2, len(spectrum))
    assert texts(decode(np.fft.irfft(spectrum * (hz > 300) * (hz < 2700)))) == sent


@pytest.mark.parametrize("carrier_hz", [-4500, -1234, 0, 4500])
def test_iq_is_read_in_either_sense_beside_a_spike_at_zero(carrier_hz):
    payloads, sent = full_frames(1)
    samples = noisy(tune(station(*payloads), carrier_hz), 6) + 2 * AMPLITUDE
    assert texts(decode(samples)) == texts(decode(samples.conj())) == sent


def test_the_status_tells_carrier_ratio_level_and_region():
    _, status = hear(audio(tune(station(b"", b""), 3210), 8))
    assert (status.locked, status.frames, status.bad_packets, status.ocean_region) == (True, 2, 0, 1)
    assert status.carrier_hz == pytest.approx(3210, abs=1)
    assert status.snr_db == pytest.approx(8, abs=0.7)
    assert status.level_dbfs == pytest.approx(20 * np.log10(AMPLITUDE), abs=2)


def seconds(samples):
    return np.arange(len(samples)) / RATE_HZ


def during(samples, from_s, to_s):
    return (from_s <= seconds(samples)) & (seconds(samples) < to_s)


def lightning(samples):
    return np.where(np.arange(len(samples)) % 1009 < 3, 1.0, samples)


HARMLESS = {
    "drift": lambda x: audio(tune(x, 2000 + 8 * seconds(x))),
    "a rolling ship": lambda x: audio(tune(x, 2000 + 25 * np.sin(0.6 * seconds(x)))),
    "phase slips": lambda x: audio(tune(x * np.where(during(x, 4, 11) | during(x, 14, 21), -1, 1))),
    "a fade": lambda x: audio(tune(x * ~during(x, 11, 13.5))),
    "silence": lambda x: audio(tune(x)) * ~during(x, 11, 13.5),
    "dropped samples": lambda x: audio(tune(x))[~during(x, 13, 13.0853)],
    "a step in level": lambda x: audio(tune(x)) * np.where(during(x, 4, 13), 0.01, 3),
    "a small retuning": lambda x: audio(tune(x, 2000 + 90 * during(x, 13, 99))),
    "a loud tone": lambda x: audio(tune(x) + tune(0 * x + 5 * AMPLITUDE, 2222.2)),
    "lightning": lambda x: lightning(audio(tune(x))),
    "clipping": lambda x: np.sign(audio(tune(x))),
    "clipping whose harmonics alias": lambda x: np.sign(audio(tune(x, 2540))),
    "a late start": lambda x: audio(tune(x))[2 * RATE_HZ :],
    "an early end": lambda x: audio(tune(x))[: -2 * RATE_HZ],
    "a long wait": lambda x: np.concatenate([hiss(41), audio(tune(x))]),
    "no numbers": lambda x: np.where(
        during(x, 12, 13), np.resize([np.nan, np.inf, -3e38], len(x)), audio(tune(x))
    ),
}


@pytest.mark.parametrize("upset", HARMLESS)
def test_no_frame_is_lost_to(upset):
    payloads, sent = full_frames(3)
    assert texts(decode(HARMLESS[upset](station(*payloads)))) == sent


HARMFUL = {
    "retuning": lambda x: audio(tune(x, 2000 + 1500 * during(x, 13, 99))),
    "a long fade": lambda x: audio(tune(x * ~during(x, 9, 17))),
    "dropped seconds": lambda x: audio(tune(x))[~during(x, 10, 15.777)],
    "an added pause": lambda x: np.insert(audio(tune(x)), 13 * RATE_HZ, np.zeros(333_333)),
}


@pytest.mark.parametrize("upset", HARMFUL)
def test_only_the_frame_that_it_hits_is_lost_to(upset):
    payloads, sent = full_frames(4)
    heard = texts(decode(HARMFUL[upset](station(*payloads))))
    assert [text for text in heard if text in sent and text != sent[1]] == [sent[0], *sent[2:]]


def test_a_message_comes_within_a_second_of_its_frame_and_again_with_each_repeat():
    assert texts(hear(on_air(egc(WARNING), egc(WARNING)))[0]) == [WARNING, WARNING]


def test_messages_are_told_apart_by_station_service_and_sequence():
    identities = [{}, {"les": 0x44}, {"service": 0x24}, {"sequence": 8}]
    starts = b"".join(egc(f"START {n}", FIRST, **fields) for n, fields in enumerate(identities))
    ends = b"".join(egc(f" END {n}", SECOND, **fields) for n, fields in enumerate(identities))
    assert texts(decode(on_air(starts, ends))) == [f"START {n} END {n}" for n in range(4)]


@pytest.mark.parametrize(
    ("numbers", "short_by", "joined"),
    [((5, 6), 0, True), ((9999, 0), 0, True), ((5, 7), 0, False), ((5, 6), 1, False)],
)
def test_a_cut_packet_is_joined_only_to_its_own_rest(numbers, short_by, joined):
    packet = egc(WARNING)[: -2 - short_by]
    after = medium(CONTINUED, packet[20:]) + egc("NEXT", sequence=8)
    signal = modulate([board(numbers[0]) + medium(CUT, packet[:20]), board(numbers[1]) + after])
    assert texts(decode(audio(tune(signal)))) == [WARNING] * joined + ["NEXT"]


def test_packets_behind_a_bad_one_are_read():
    heard, status = hear(on_air(spoil(egc("LOST"), 1) + egc(WARNING, sequence=8)))
    assert (texts(heard), status.bad_packets) == ([WARNING], 1)


def test_a_checksum_of_zeros_is_no_checksum():
    [heard] = decode(on_air(egc("TEST")[:-2]))
    assert (heard.text, heard.bad_chars, heard.complete) == ("****", 4, False)


def test_e16_a_parity_error_is_marked_and_the_rest_is_shown():
    [heard] = decode(on_air(egc(ia5("A*") + b"B" + ia5("D"))))
    assert (heard.text, heard.bad_chars, heard.complete) == ("A**D", 1, True)


def test_ita2_is_one_stream_from_the_low_bits_up():
    codes = [26, 3, 18, 1, 4, 27, 6, 31, 12, 8, 2]
    data = sum(code << 5 * n for n, code in enumerate(codes)).to_bytes(7, "little")
    assert texts(decode(on_air(egc(data[:3], FIRST, code=6) + egc(data[3:], SECOND, code=6)))) == [
        "GALE 8N\r\n"
    ]


def test_e11_a_repeat_fills_the_gaps():
    one, two, three = pairs(FORECAST)
    first, second = decode(on_air(one + three, b"", spoil(one) + two, three))
    assert first.text == FORECAST[:256] + "*" * 256 + FORECAST[512:]
    assert (first.bad_chars, first.complete) == (256, False)
    assert second == message(text=FORECAST)


def test_e11_a_lost_start_is_marked_and_a_lost_end_is_not():
    [heard] = decode(on_air(pairs(FORECAST)[1]))
    assert (heard.text, heard.complete) == ("*" * 256 + FORECAST[256:512], False)


def test_e11_a_number_that_is_used_again_is_not_mixed_with_the_old_text():
    other = FORECAST.replace("RAIN", "SNOW")
    (one, two, _), (_, new_two, new_three) = pairs(FORECAST), pairs(other)
    assert texts(decode(on_air(one + two, new_two + new_three))) == [FORECAST[:512], "*" * 256 + other[256:]]


@pytest.mark.parametrize(("priority", "frames"), [(3, 2), (2, 2), (1, 10)])
def test_an_unfinished_message_is_given_up_once_though_the_signal_is_gone(priority, frames):
    decoder = StdcDecoder(RATE_HZ)
    assert (
        decoder.feed(raw(on_air(egc("MAYDAY", FIRST, priority=priority))) + raw(hiss(frames * FRAME_S))) == []
    )
    assert [(late.text, late.complete) for late in decoder.feed(raw(hiss(3)))] == [("MAYDAY", False)]
    assert decoder.finish() == []


def test_e21_private_traffic_is_counted_and_skipped():
    groups = b"".join(egc("PRIVATE", service=service) for service in (0x02, 0x11, 0x23, 0x33, 0x72, 0x73))
    others = medium(0xAA, egc("INSIDE")) + seal(b"\x27abcde") + spoil(egc("PRIVATE", service=0x02))
    cut = egc("PRIVATE", service=0x02)[:-2]
    rest = medium(CONTINUED, cut[2:]) + egc("UNKNOWN CODE", service=0x51)
    heard, status = hear(on_air(groups + others + medium(CUT, cut[:2]), rest))
    assert [(found.service_code, found.text) for found in heard] == [("51", "UNKNOWN CODE")]
    assert (status.private_packets, status.bad_packets) == (9, 1)


def test_e19_bad_and_missed_bulletin_boards_are_counted():
    signal = modulate([board(0), spoil(board(1)) + egc(WARNING), board(2), board(3), board(4)])
    heard, status = hear(audio(tune(signal * ~during(signal, 2 * FRAME_S, 4 * FRAME_S))))
    assert (texts(heard), status.locked, status.frames, status.bad_bulletin_boards) == ([WARNING], True, 3, 3)


def test_e19_a_signal_too_weak_to_read_counts_as_bad():
    _, status = hear(audio(tune(station(*[b""] * 4)), 0))
    assert status.locked
    assert status.bad_bulletin_boards >= 2


def test_e19_loss_of_sync_shows_and_the_count_covers_the_last_100_frames():
    decoder, frame = StdcDecoder(RATE_HZ), raw(on_air(b""))
    decoder.feed(2 * frame + bytes(len(frame) + 8 * RATE_HZ))
    status = decoder.status()
    assert (status.locked, status.carrier_hz, status.snr_db, status.bad_bulletin_boards) == (
        False,
        None,
        None,
        1,
    )
    decoder.feed(bytes(105 * len(frame)))
    assert (decoder.status().bad_bulletin_boards, decoder.status().level_dbfs) == (100, -120)
    decoder.feed(3 * frame + bytes(4 * RATE_HZ))
    assert (decoder.status().locked, decoder.status().bad_bulletin_boards) == (True, 97)


def assert_nothing_in(samples, rate_hz):
    decoder = StdcDecoder(rate_hz)
    assert decoder.feed(raw(samples)) == []
    status = decoder.status()
    assert (status.locked, status.frames, status.bad_bulletin_boards, decoder.finish()) == (False, 0, 0, [])


NOT_STDC = {
    "nothing": lambda: np.zeros(0),
    "silence": lambda: 0 * hiss(30),
    "noise": lambda: hiss(300),
    "a carrier": lambda: tune(np.full(30 * RATE_HZ, 0.5)).real,
    "NAVTEX": lambda: np.frombuffer(sitor_encode(3 * WARNING, RATE_HZ), "<f4"),
    "other BPSK": lambda: audio(tune(station(*full_frames(3)[0])[::-1])),
}


@pytest.mark.parametrize("name", NOT_STDC)
def test_nothing_comes_of(name):
    assert_nothing_in(NOT_STDC[name](), RATE_HZ)


def test_nothing_comes_of_recordings_of_other_modes(shared):
    for path in (shared / "data/dsc/mf_call_and_ack.wav", *sorted(shared.glob("data/dsc/vhf/*.mp3"))[:10]):
        assert_nothing_in(*soundfile.read(path))
    assert_nothing_in(
        np.fromfile(shared / "data/navtex/mondolfo_EE39_s16le_11025.raw", "<i2") / 32768, 11_025
    )


@pytest.mark.parametrize(("rate_hz", "iq"), [(8000, False), (44_100, False), (250_000, True)])
def test_what_is_encoded_is_decoded(rate_hz, iq):
    sent = [
        message(text=FORECAST, repetition=31, sequence=65_535, les=363),
        message(service_code="14", priority=3, address=b"\x38\x22\x80\x23", presentation=6),
        message(service_code="00", address=b"", text="\xff\0", presentation=7),
        message(text=""),
    ]
    decoder = StdcDecoder(rate_hz, iq=iq)
    assert decoder.feed(stdc_encode(sent, rate_hz, iq=iq)) + decoder.finish() == sent


def test_the_encoder_gives_the_length_level_and_noise_asked_for():
    def encode(**settings):
        return np.frombuffer(stdc_encode([], RATE_HZ, min_frames=2, **settings), "<f4")

    clean = encode(amplitude=0.05)
    noise = encode(amplitude=0.05, ebn0_db=5) - clean
    assert len(clean) / RATE_HZ == pytest.approx(2 * FRAME_S, abs=0.02)
    assert 10 * np.log10(clean.var() / 600 / (noise.var() / (RATE_HZ / 2))) == pytest.approx(5, abs=0.05)
    assert abs(encode(amplitude=1, ebn0_db=0)).max() <= 1


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"service_code": "+1"}, "two digits"),
        ({"priority": 4}, "priority"),
        ({"les": 164}, "les"),
        ({"les": 400}, "les"),
        ({"sequence": -1}, "sequence"),
        ({"repetition": 32}, "repetition"),
        ({"address": b""}, "address of 1"),
        ({"text": "é"}, "has no 'é'"),
        ({"text": "A" * 70_000}, "bytes of text"),
    ],
)
def test_a_message_that_cannot_be_sent_is_refused(fields, complaint):
    with pytest.raises(ValueError, match=complaint):
        message(**fields)


@pytest.mark.parametrize(
    ("call", "complaint"),
    [
        (lambda: StdcDecoder(250_000), "8,000 to 96,000"),
        (lambda: StdcDecoder(float("nan"), iq=True), "I/Q sample rate"),
        (lambda: StdcDecoder(8000).feed(b"abc"), "multiple of 4"),
        (lambda: stdc_encode([], 8000, carrier_hz=4500), "carrier_hz"),
        (lambda: stdc_encode([], 8000, min_frames=10**15), "length in seconds"),
    ],
)
def test_a_bad_setting_is_refused(call, complaint):
    with pytest.raises(ValueError, match=complaint):
        call()


def test_a_message_shows_its_fields():
    assert repr(message(text="A\r\n")) == (
        "StdcMessage(service_code='31', priority=1, les=102, sequence=7, repetition=0, presentation=0, "
        r"address=b'\x01', text='A\r\n', bad_chars=0, complete=True)"
    )
