"""The Rust DSC core, against off-air recordings and a modulator that shares no code with it."""

import json
from functools import reduce
from operator import xor

import numpy as np
import pytest
import soundfile

from bridged._core import DscDecoder, dsc_encode, sitor_encode, stdc_encode

RATE_HZ = 8000
AMPLITUDE = 0.02
BAUD = {"hf": 100, "vhf": 1200}
SHIFT_HZ = {"hf": 170, "vhf": 800}
DOTS = 20
ALERT = [112, 21, 12, 34, 56, 70, 107, 15, 2, 70, 3, 31, 12, 34, 100, 127]
TEST_CALL = [120, 0, 21, 99, 99, 0, 108, 21, 12, 34, 56, 70, 118, *[126] * 7, 117]
FINER_POSITION = [100, 12, 34, 56, 78]

both_bands = pytest.mark.parametrize("band", ["hf", "vhf"])


def slots(symbols, ecc=None):
    message = [symbols[0], *symbols, reduce(xor, symbols) if ecc is None else ecc]
    pairs = zip([125] * 6 + message + symbols[-1:] * 2, [*range(111, 103, -1), *message], strict=True)
    return [symbol for pair in pairs for symbol in pair]


def without(sent, *indices):
    """Silences both copies of some symbols."""
    lost = {slot + 2 * index for index in indices for slot in (14, 19)}
    return [None if slot in lost else symbol for slot, symbol in enumerate(sent)]


def modulate(sent, band, centre_hz=1700, high_gain=1, two_oscillators=False):
    words = [f"{symbol or 0:07b}"[::-1] + f"{7 - (symbol or 0).bit_count():03b}" for symbol in sent]
    bits = np.array(list("01" * (DOTS // 2) + "".join(words)), int)
    on = np.concatenate([np.ones(DOTS), np.repeat([symbol is not None for symbol in sent], 10)])
    time_s = np.arange(len(bits) * RATE_HZ // BAUD[band]) / RATE_HZ
    bit = (time_s * BAUD[band]).astype(int)
    hz = centre_hz + (0.5 - bits[bit]) * SHIFT_HZ[band]
    cycles = hz * time_s + 0.3 * bits[bit] if two_oscillators else np.cumsum(hz) / RATE_HZ
    return AMPLITUDE * on[bit] * np.where(bits[bit], 1, high_gain) * np.sin(2 * np.pi * cycles)


def encode(symbols, band, **settings):
    return np.frombuffer(dsc_encode(symbols, RATE_HZ, band, amplitude=AMPLITUDE, **settings), "<f4")


def noisy(band, *parts, ebn0_db=15, seed=0):
    signal = np.pad(np.concatenate(parts), 2000)
    sigma = AMPLITUDE * np.sqrt(RATE_HZ / 4 / BAUD[band] / 10 ** (ebn0_db / 10))
    return signal + np.random.default_rng(seed).normal(0, sigma, len(signal))


def pcm(audio):
    return np.asarray(audio, "<f4").tobytes()


def decode(audio, band, rate_hz=RATE_HZ):
    decoder = DscDecoder(rate_hz, band)
    return decoder.feed(pcm(audio)) + decoder.finish()


def passed(calls):
    return [call.symbols for call in calls if call.ecc_ok]


def lines(file):
    return list(map(json.loads, file.read_text().splitlines()))


@pytest.fixture(scope="module")
def clips(shared):
    """Each off-air clip's audio, its confirmed calls, and what we hear in it."""
    found = {}
    for clip in lines(shared / "data/dsc/vhf-calls.jsonl"):
        audio, _ = soundfile.read(shared / "data/dsc" / clip["file"])
        confirmed = [call for call in clip["calls"] if call["confirmed"]]
        found[clip["file"][4:17]] = audio, confirmed, decode(audio, "vhf")
    return found


def test_every_confirmed_off_air_call_is_read_symbol_for_symbol(clips):
    assert sum(len(confirmed) for _, confirmed, _ in clips.values()) == 179
    for name, (_, confirmed, heard) in clips.items():
        for call in confirmed:
            [ours] = [ours for ours in heard if ours.at_s == pytest.approx(call["t"], abs=0.01)]
            expected = (True, call["symbols"], call.get("expansion", [])[:-1])
            assert (ours.ecc_ok, ours.symbols, ours.expansion) == expected, name


def test_the_further_off_air_calls_match_their_audio(clips):
    """No reading that is one bit away is as much like the audio, word for word."""
    further = [(audio, call) for audio, known, heard in clips.values() if not known for call in heard]
    further = [(audio, call) for audio, call in further if call.ecc_ok]
    assert len(further) == 5

    def likeness(audio, symbols, at_s):
        model = np.frombuffer(dsc_encode(symbols, RATE_HZ, "vhf", dots=0), "<f4")
        model = np.fft.ifft(np.fft.rfft(model), len(model))
        heard = np.pad(audio, (0, len(model)))[round(at_s * RATE_HZ) :][: len(model)]
        words = zip(*(np.array_split(part, len(slots(symbols))) for part in (model, heard)), strict=True)
        return sum(abs(np.vdot(*word)) for word in words)

    for audio, call in further:
        best = likeness(audio, call.symbols, call.at_s)
        for index, symbol in enumerate(call.symbols):
            for rival in (symbol ^ 1 << bit for bit in range(7)):
                changed = [*call.symbols[:index], rival, *call.symbols[index + 1 :]]
                assert likeness(audio, changed, call.at_s) < best


def test_the_clip_that_passes_the_check_when_misframed_is_framed_rightly(clips):
    [symbols] = passed(clips["1784371581114"][2])
    assert (symbols[0], symbols[6], symbols[12], symbols[20]) == (120, 108, 118, 122)


def test_off_air_calls_are_read_with_noise_added_at_5_db(clips):
    right = 0
    for seed, (audio, confirmed, _) in enumerate(clips.values()):
        for call in confirmed:
            start, end = (int(RATE_HZ * (call["t"] + bits / 1200)) for bits in (-DOTS, call["bits"]))
            level = audio[start:end] * AMPLITUDE / np.sqrt(2) / audio[start:end].std()
            heard = passed(decode(noisy("vhf", level, ebn0_db=5, seed=seed), "vhf"))
            assert heard in ([], [call["symbols"]])
            right += len(heard)
    assert right >= 170


@pytest.mark.parametrize(("name", "ends"), [("mf_call_8k.wav", [117]), ("mf_call_and_ack.wav", [117, 122])])
def test_other_peoples_mf_audio_is_read(shared, name, ends):
    audio, rate_hz = soundfile.read(shared / "data/dsc" / name)
    calls = decode(audio, "hf", rate_hz)
    assert [symbols[12:] for symbols in passed(calls)] == [[109, 126, *[8, 29, 10] * 2, end] for end in ends]
    first, last = calls[0].symbols, calls[-1].symbols
    assert {tuple(first[1:6]), tuple(first[7:12])} == {tuple(last[1:6]), tuple(last[7:12])}


def test_logged_hf_calls_pass_or_fail_as_they_did_on_the_air(shared):
    logged = lines(shared / "data/dsc/hf-symbols.jsonl")
    assert sum(call["ecc_ok"] for call in logged) == 22
    for call in logged:
        sent = slots(call["symbols"], ecc=-1)
        [ours] = decode(noisy("hf", modulate([call["ecc"] if s == -1 else s for s in sent], "hf")), "hf")
        if call["ecc_ok"]:
            assert passed([ours]) == [call["symbols"]]
        # A lost fill symbol may be known from its field, but a lost digit is never known.
        for heard, symbol in zip(ours.symbols, call["symbols"], strict=False):
            assert heard in (symbol, None) or (symbol is None and heard == 126)
        assert ours.ecc_ok == call["ecc_ok"]


@both_bands
def test_the_encoder_agrees_with_another_modulator(band):
    ours, theirs = encode(ALERT, band, dots=DOTS), modulate(slots(ALERT), band)
    assert len(ours) == pytest.approx(len(theirs), abs=1)
    words = zip(*(np.array_split(audio[: len(theirs)], 54) for audio in (ours, theirs)), strict=True)
    analytic = ((np.fft.ifft(np.fft.rfft(audio), len(audio)) for audio in word) for word in words)
    assert min(abs(np.vdot(a, b)) / np.linalg.norm(a) / np.linalg.norm(b) for a, b in analytic) > 0.9


@pytest.mark.parametrize(
    ("symbols", "band", "dots"),
    [(ALERT, "hf", 200), (ALERT, "vhf", 20), (TEST_CALL, "hf", 20), ([120, 21, *TEST_CALL[2:]], "hf", 200)],
)
def test_the_dot_pattern_is_as_long_as_the_standard_asks(symbols, band, dots):
    [call] = decode(encode(symbols, band), band)
    assert call.at_s * BAUD[band] == pytest.approx(dots, abs=0.5)


@pytest.mark.parametrize(("band", "ebn0_db"), [("hf", 3.5), ("vhf", 3)])
def test_nine_alerts_in_ten_are_read_from_a_cold_start_near_the_limit(band, ebn0_db):
    right = 0
    for seed in range(60):
        random = np.random.default_rng(seed)
        digits = random.integers(100, size=12).tolist()
        alert = [112, *digits[:5], 107, *digits[5:], 109, 127]
        tuning = {"centre_hz": random.uniform(400, 2700), "inverted": seed % 2 == 1} if band == "hf" else {}
        audio = encode(alert, band, clock_ppm=random.uniform(-300, 300), **tuning)
        heard = passed(decode(noisy(band, audio, ebn0_db=ebn0_db, seed=seed), band))
        assert heard in ([], [alert])
        right += len(heard)
    assert right >= 54


@pytest.mark.parametrize(("band", "ebn0_db"), [("hf", 7.5), ("vhf", 8.5)])
def test_a_transmitter_that_does_not_keep_its_phase_is_read_bit_by_bit(band, ebn0_db):
    audio = modulate(slots(ALERT), band, two_oscillators=True)
    heard = [passed(decode(noisy(band, audio, ebn0_db=ebn0_db, seed=seed), band)) for seed in range(30)]
    assert heard.count([ALERT]) >= 27
    assert heard.count([ALERT]) + heard.count([]) == 30


@pytest.mark.parametrize("high_gain", [0.5, 1.62, 2.5])
def test_vhf_is_read_whatever_the_de_emphasis(high_gain):
    audio = modulate(slots(ALERT), "vhf", high_gain=high_gain)
    assert passed(decode(noisy("vhf", audio, ebn0_db=10), "vhf")) == [ALERT]


@pytest.mark.parametrize(("head", "tail"), [(0, 0), (5, 0), (9, 0), (0, 4), (7, 3)])
def test_a_clip_that_the_squelch_cut_is_read(head, tail):
    sent = slots(ALERT)
    audio = modulate(sent[head : len(sent) - tail], "vhf")[DOTS * RATE_HZ // 1200 :]
    assert passed(decode(audio, "vhf")) == [ALERT]


@both_bands
def test_either_copy_of_each_symbol_is_enough(band):
    for lost in (range(14, 52, 2), range(19, 52, 2), range(30, 35)):
        sent = [None if slot in lost else symbol for slot, symbol in enumerate(slots(ALERT))]
        assert passed(decode(noisy(band, modulate(sent, band)), band)) == [ALERT]


@both_bands
def test_the_check_settles_two_copies_that_disagree(band):
    sent = slots(ALERT)
    sent[14 + 2 * 8] = 77
    assert passed(decode(noisy(band, modulate(sent, band)), band)) == [ALERT]


@both_bands
def test_a_digit_that_was_not_heard_is_left_blank(band):
    [call] = decode(noisy(band, modulate(without(slots(ALERT), 8), band)), band)
    assert (call.ecc_ok, call.symbols) == (False, [*ALERT[:8], None, *ALERT[9:]])


@both_bands
def test_an_alert_with_a_wrong_check_is_given_as_it_was_sent(band):
    [call] = decode(noisy(band, modulate(slots(ALERT, ecc=reduce(xor, ALERT) ^ 1), band)), band)
    assert (call.ecc_ok, call.symbols) == (False, ALERT)


@pytest.mark.parametrize(
    "symbols", [[*ALERT[:3], 108, *ALERT[4:]], ALERT[:8] + ALERT[9:], [123, *TEST_CALL[3:]]]
)
def test_a_good_check_does_not_pass_what_fits_no_layout(symbols):
    assert passed(decode(encode(symbols, "vhf"), "vhf")) == []


@both_bands
def test_the_calls_of_an_attempt_repair_each_other(band):
    attempt = [modulate(without(slots(ALERT), *lost), band) for lost in ((7, 8), (9, 10), (2, 12), (), (8,))]
    calls = decode(noisy(band, *attempt), band)
    assert [(call.ecc_ok, call.repaired) for call in calls] == [
        (False, False),
        (True, True),
        (True, True),
        (True, False),
        (True, True),
    ]
    assert passed(calls) == [ALERT] * 4


@both_bands
def test_an_attempt_is_read_where_a_single_alert_is_not(band):
    attempts = [
        decode(noisy(band, encode(ALERT, band, repeats=5), ebn0_db=0, seed=n), band) for n in range(5)
    ]
    assert [passed(calls[-1:]) for calls in attempts] == [[ALERT]] * 5
    assert sum(call.repaired for calls in attempts for call in calls) >= 12


@pytest.mark.parametrize(
    ("other", "lost", "gap_s"),
    [
        ([*ALERT[:4], 57, *ALERT[5:]], (8, 9), 0),
        ([*ALERT[:4], 57, *ALERT[5:]], (4, 9), 0),
        ([*ALERT[:4], 57, *ALERT[5:]], (4, 16), 0),
        (ALERT, (1, 2, 3, 4, 5), 0),
        (ALERT, (8, 9), 10),
    ],
    ids=[
        "another caller",
        "another whose check alone differs",
        "another that is not heard to differ",
        "no identity",
        "a later attempt",
    ],
)
def test_an_alert_is_not_repaired_from_one_that_may_be_another(other, lost, gap_s):
    first, second = modulate(slots(ALERT), "vhf"), modulate(without(slots(other), *lost), "vhf")
    _, call = decode(noisy("vhf", first, np.zeros(gap_s * RATE_HZ), second), "vhf")
    assert (call.ecc_ok, call.repaired) == (False, False)
    assert call.symbols == [None if index in lost else symbol for index, symbol in enumerate(other)]


@both_bands
def test_an_expansion_that_fails_its_check_is_left_out(band):
    expansion = [100, 126, 12, 126, 34, 100, 56, 12, 78, 34, 127, 56, None, 78, 127, 127, 127, None]
    for ecc, expected in ((reduce(xor, [*FINER_POSITION, 127]), FINER_POSITION), (0, [])):
        sent = slots(ALERT) + [ecc if symbol is None else symbol for symbol in expansion]
        [call] = decode(noisy(band, modulate(sent, band)), band)
        assert (call.ecc_ok, call.expansion) == (True, expected)


def test_an_alert_that_another_station_breaks_into_is_still_given():
    alert = modulate(slots(ALERT), "vhf")
    cut, whole = decode(noisy("vhf", alert[:2437], 2 * modulate(slots(TEST_CALL), "vhf")), "vhf")
    assert (cut.ecc_ok, cut.symbols[:7], cut.symbols[11:15]) == (False, ALERT[:7], [None] * 4)
    assert passed([whole]) == [TEST_CALL]


def test_two_hf_calls_at_once_are_both_read():
    alert, test = modulate(slots(ALERT), "hf", 900), modulate(slots(TEST_CALL), "hf", 1900)
    calls = decode(noisy("hf", np.pad(alert, (1234, len(test) - len(alert) - 1234)) + test / 2), "hf")
    assert [(call.symbols, round(call.centre_hz)) for call in calls] == [(ALERT, 900), (TEST_CALL, 1900)]


@pytest.mark.parametrize("carrier_hz", [1000, 1620, 1700, 1830])
def test_an_hf_call_is_read_under_a_carrier(carrier_hz):
    audio = noisy("hf", modulate(slots(ALERT), "hf"))
    carrier = 3 * AMPLITUDE * np.sin(2 * np.pi * carrier_hz / RATE_HZ * np.arange(len(audio)))
    assert passed(decode(audio + carrier, "hf")) == [ALERT]


@both_bands
def test_noise_carriers_dots_and_other_modes_yield_nothing(band):
    time_s = np.arange(20 * RATE_HZ) / RATE_HZ
    tones = [AMPLITUDE * np.sin(2 * np.pi * hz * time_s) for hz in (1300, 1615, 1700, 2100)]
    # A pulse train whose pitch and loudness wander, as a voice's do.
    pitch = np.cumsum(140 + 50 * np.sin(2 * np.pi * 1.3 * time_s)) / RATE_HZ
    buzz = 0.2 * (pitch % 1 - 0.5) * np.sin(2 * np.pi * 2 * time_s) ** 2
    dots = encode(ALERT, band, dots=2000)[: 2000 * RATE_HZ // BAUD[band]]
    navtex = np.frombuffer(
        sitor_encode("ZCZC QA17 BUOY 52-30.5N 004-15.2E " * 9, RATE_HZ, centre_hz=1700), "<f4"
    )
    assert decode(noisy(band, np.zeros(600 * RATE_HZ), *tones, buzz, dots, navtex), band) == []
    assert decode(np.concatenate([*tones, buzz, dots, navtex, np.zeros(RATE_HZ)]), band) == []
    assert decode(np.frombuffer(stdc_encode([], 12_000, min_frames=3), "<f4"), band, 12_000) == []


@pytest.mark.parametrize(("band", "most_s"), [("hf", 0.9), ("vhf", 0.3)])
@pytest.mark.parametrize("expansion", [[], FINER_POSITION])
def test_a_call_comes_out_soon_after_its_end(band, most_s, expansion):
    call = encode(TEST_CALL, band, expansion=expansion)
    audio = noisy(band, call, np.zeros(RATE_HZ))[: 2000 + len(call) + int(most_s * RATE_HZ)]
    heard = DscDecoder(RATE_HZ, band).feed(pcm(audio))
    assert [(call.symbols, call.expansion) for call in heard] == [(TEST_CALL, expansion)]


def test_status_follows_a_call_and_finish_starts_afresh():
    audio = noisy("hf", encode(ALERT, "hf", centre_hz=1234), np.zeros(2 * RATE_HZ), ebn0_db=12)
    decoder = DscDecoder(RATE_HZ, "hf")
    fresh = decoder.status()
    assert (fresh.locked, fresh.centre_hz, fresh.snr_db, fresh.level_dbfs) == (False, None, None, -120)
    assert decoder.feed(pcm(audio[: 5 * RATE_HZ])) == []
    assert decoder.status().locked
    [call] = decoder.feed(pcm(audio[5 * RATE_HZ :]))
    status = decoder.status()
    assert (status.locked, status.centre_hz, status.snr_db) == (False, call.centre_hz, call.snr_db)
    assert (call.centre_hz, call.snr_db) == pytest.approx((1234, 12), abs=1)
    assert status.level_dbfs == pytest.approx(20 * np.log10(audio[-RATE_HZ:].std()), abs=3)
    assert (decoder.finish(), decoder.status()) == ([], fresh)
    assert decoder.feed(pcm(audio)) == [call]


@both_bands
def test_samples_that_are_not_finite_do_no_harm(band):
    audio = noisy(band, encode(ALERT, band))
    audio[::501], audio[7::1003], audio[:1000] = np.nan, np.inf, -np.inf
    assert passed(decode(audio, band)) == [ALERT]


@pytest.mark.parametrize(
    ("wrong", "says"),
    [
        (lambda: DscDecoder(7999, "hf"), "sample rate"),
        (lambda: DscDecoder(8000, "uhf"), "band"),
        (lambda: DscDecoder(8000, "vhf").feed(b"abc"), "multiple of 4"),
        (lambda: dsc_encode([], 8000, "hf"), "number of symbols"),
        (lambda: dsc_encode([112, 128], 8000, "hf"), "a symbol"),
        (lambda: dsc_encode(ALERT, 8000, "hf", expansion=[-1]), "a symbol"),
        (lambda: dsc_encode(ALERT, 8000, "hf", repeats=0), "repeats"),
        (lambda: dsc_encode(ALERT, 8000, "vhf", centre_hz=3900), "centre_hz"),
    ],
)
def test_a_wrong_setting_is_refused_by_name(wrong, says):
    with pytest.raises(ValueError, match=says):
        wrong()
