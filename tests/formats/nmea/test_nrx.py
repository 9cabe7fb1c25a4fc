import json

from hypothesis import given
from hypothesis import strategies as st
from support.bench import Bench, announced, from_nmea, receptions, refusals
from support.wire import fields, line, nrx, peer, tag, unescaped

from bridged.formats.characters import message_text
from bridged.formats.nmea.groups import MAX_OPEN_GROUPS
from bridged.formats.nmea.nrx import write_furuno_nrx, write_nrx
from bridged.formats.nmea.reader import NmeaReader
from bridged.formats.reader import Source

TEXT = "EXAMPLE BANK.\nBUOY IN 50-10.0N 003-20.0W UNLIT, WIDE BERTH REQUESTED."


def message(text):
    return announced(Bench().nmea(nrx("EA00", text)))[0]


def test_the_iec_layout():
    (heard,) = receptions(from_nmea(nrx("EA12", TEXT, frequency=3)))
    assert (heard.text, heard.complete, heard.priority) == (TEXT, True, "safety")
    assert (heard.navtex.code, heard.navtex.frequency_khz) == ("EA12", 4209.5)
    assert f"{heard.stated_at:%F %T}" == "2026-02-28 09:15:00"


def test_the_furuno_layout_with_its_unescaped_comma():
    bodies = ["XA21,1,2,490,10,01,2026,102000,2.5,FIRST LINE", "XA21,2,2,,,,,,,SECOND, AND LAST"]
    (heard,) = receptions(from_nmea(line(f"NXNRX,{body}") for body in bodies))
    assert heard.text == "FIRST LINE\nSECOND, AND LAST"
    assert (heard.navtex.code, heard.navtex.frequency_khz, heard.error_rate) == ("XA21", 490, 0.025)


def test_the_example_of_the_standard(shared):
    rows = (shared / "data/nmea/sentences.jsonl").read_text().splitlines()[:7]
    (heard,) = receptions(from_nmea(json.loads(row)["raw"] + "\r\n" for row in rows))
    assert (heard.navtex.code, heard.complete, heard.text.count("*")) == ("IE69", True, 3)
    assert "NORTH FORELAND TO SE**EY BILL.\n" in heard.text


def test_an_escape_that_a_sender_cut_in_two_is_joined_first():
    bodies = ["002,001,00,EA12,2,,,,,,,A,ONE^0", "002,002,00,,,,,,,,,,D^0ATWO"]
    assert receptions(from_nmea(line(f"CRNRX,{body}") for body in bodies))[0].text == "ONE\nTWO"


def test_interleaved_messages_are_kept_apart():
    one, other = nrx("EA01", TEXT, series=1), nrx("EB02", TEXT.replace("UNLIT", "GONE."), series=2)
    mixed = [sentence for pair in zip(one, other, strict=True) for sentence in pair]
    assert [(heard.navtex.code, "GONE" in heard.text) for heard in receptions(from_nmea(mixed))] == [
        ("EA01", False),
        ("EB02", True),
    ]


def test_a_lost_sentence_is_marked_and_the_rest_is_delivered():
    sentences = nrx("EA12", TEXT)
    found = from_nmea(sentences[:1] + sentences[2:])
    (heard,) = receptions(found)
    assert refusals(found) == ["missing_part"]
    assert (heard.complete, heard.error_rate) == (False, 0)
    assert heard.text.startswith("EXAMPLE BANK.\nBUOY ****") and heard.text.endswith("REQUESTED.")


def test_silence_or_the_next_message_ends_an_unfinished_one():
    reader, start = NmeaReader(Source("bus")), nrx("EA12", TEXT)[0].encode()
    assert not reader.feed(start, 0) + reader.tick(9)
    assert [heard.complete for heard in receptions(reader.tick(10))] == [False]
    found = reader.feed(start + "".join(nrx("EA13", TEXT)).encode(), 20)
    assert [(heard.navtex.code, heard.complete) for heard in receptions(found)] == [
        ("EA12", False),
        ("EA13", True),
    ]


def test_unfinished_groups_are_capped_and_none_is_lost():
    starts = "".join(nrx("EA12", TEXT, series=series)[0] for series in range(100)).encode()
    assert len(receptions(NmeaReader(Source("bus")).feed(starts, 0))) == 100 - MAX_OPEN_GROUPS


def test_status_v_is_incomplete():
    assert not receptions(from_nmea(nrx("EA12", TEXT, status="V")))[0].complete


LATIN = st.text(st.sampled_from([*"AB 1\n$*,!\\^~é\t"]), max_size=300).map(message_text)


@given(LATIN)
def test_any_text_leaves_in_lawful_sentences_that_pynmeagps_reads(text):
    sentences = write_nrx("CR", message("X").model_copy(update={"text": text}), 123)
    assert all(len(fields(sentence)) == 14 for sentence in sentences)
    read = [peer(sentence) for sentence in sentences]
    assert (read[0].msgcode, read[0].freqtable, read[0].seqid, read[0].year) == ("EA00", "2", 23, 2026)
    assert [part.senNum for part in read] == list(range(1, read[0].numSen + 1))
    assert "".join(unescaped(fields(sentence)[13]) for sentence in sentences).replace("\r\n", "\n") == text


@given(LATIN)
def test_the_furuno_layout_loses_only_spacing(text):
    sentences = write_furuno_nrx("NX", message("X").model_copy(update={"text": text}))
    assert {len(fields(sentence)) for sentence in sentences} == {11}
    assert "".join(receptions(from_nmea(sentences))[0].text.split()) == "".join(text.split())


def test_a_text_too_long_for_999_sentences_is_marked():
    sentences = write_nrx("CR", message("X").model_copy(update={"text": "," * 30_000}), 0)
    assert (len(sentences), fields(sentences[0])[12]) == (999, "V")


def test_a_tag_block_on_the_first_sentence_alone_does_not_split_the_message():
    assert [heard.text for heard in receptions(from_nmea([tag("g:1-4-7,s:CR0002"), *nrx("EA12", TEXT)]))] == [
        TEXT
    ]


def test_what_follows_a_lost_first_sentence_is_delivered():
    (rest,) = announced(Bench().nmea(nrx("ED12", "FROM MRCC EXAMPLE TO ALL\nMAYDAY RELAY")[1:]))
    assert (rest.service, rest.priority, rest.complete) == ("text", "distress", False)


def test_a_wild_date_is_no_time():
    assert (
        receptions(from_nmea(line("CRNRX,001,001,00,EA12,2,120000,01,01,9999,1,0,A,X")))[0].stated_at is None
    )
