"""`synth`: test signals, written to a file. Nothing here can key a radio."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Literal

import typer

from bridged.cli.common import fail, parsed

app = typer.Typer(help="Write a test signal to a file.", no_args_is_help=True)

Out = Annotated[
    Path, typer.Argument(metavar="OUT.wav", help="Or .flac, .ogg, .mp3, or .raw for bare 16-bit.")
]
Text = Annotated[str, typer.Option(help=r"The message. \n starts a new line.")]
TextFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Take the message from a file.")]
Rate = Annotated[int, typer.Option(metavar="HZ", help="Samples a second.")]
Noise = Annotated[float | None, typer.Option("--ebn0", metavar="DB", help="Add white noise at this Eb/N0.")]
Seed = Annotated[int, typer.Option(min=0, help="For the noise.")]

EXERCISE = "EXERCISE ONLY. TEST MESSAGE 0123456789."


@app.command()
def navtex(
    out: Out,
    code: Annotated[str, typer.Option(help='Station, subject and serial; "" for no ZCZC and NNNN.')] = "XA01",
    text: Text = EXERCISE,
    text_file: TextFile = None,
    rate: Rate = 12_000,
    centre: Annotated[float, typer.Option(metavar="HZ", help="Midway between the tones.")] = 1000,
    invert: Annotated[bool, typer.Option("--invert", help="As heard on the lower sideband.")] = False,
    phasing: Annotated[float, typer.Option(metavar="SECONDS", help="Before the message.")] = 10,
    ebn0: Noise = None,
    seed: Seed = 0,
) -> None:
    """A NAVTEX message in SITOR-B. A text that has its own ZCZC is sent as it stands."""
    from bridged._core import sitor_encode
    from bridged.formats.navtex import framed, good_code

    if code and not good_code(code):
        fail(f"--code: {code!r} is not two letters and two digits, such as EA01")
    body = _message_from(text, text_file)
    sent = framed(code.upper(), body) if code and "ZCZC" not in body.upper() else f"\n{body}\n"
    _write(
        out,
        rate,
        lambda: sitor_encode(
            sent, rate, centre_hz=centre, inverted=invert, phasing_s=phasing, ebn0_db=ebn0, seed=seed
        ),
    )


@app.command()
def stdc(
    out: Out,
    header: Annotated[
        str, typer.Option(help="C codes: priority, service, address, repetition, code.")
    ] = "1:31:01:11:00",
    les: Annotated[int, typer.Option(help="The land earth station.")] = 102,
    sequence: Annotated[int, typer.Option(help="The station's number for the message.")] = 1,
    text: Text = EXERCISE,
    text_file: TextFile = None,
    rate: Rate = 48_000,
    carrier: Annotated[float, typer.Option(metavar="HZ")] = 2500,
    iq: Annotated[bool, typer.Option("--iq", help="Write I and Q as two channels.")] = False,
    ebn0: Noise = None,
    seed: Seed = 0,
) -> None:
    """A SafetyNET call on the Inmarsat-C common channel."""
    from bridged._core import StdcMessage, stdc_encode
    from bridged.formats.egc import PRIORITY_CODES
    from bridged.formats.stdc import pack_address
    from bridged.formats.text.c_codes import read_c_codes

    codes = read_c_codes(header)
    if (
        codes is None
        or codes.service_code is None
        or codes.priority is None
        or codes.address.type == "unknown"
    ):
        fail(f"--header: {header!r} is not understood: write it like 3:14:56N034W035:11:00")
    service_code, priority = codes.service_code, list(PRIORITY_CODES.values()).index(codes.priority)
    body = _message_from(text, text_file).replace("\n", "\r\n")

    def encode() -> bytes:
        address = pack_address(codes.address)
        call = StdcMessage(
            service_code=service_code,
            priority=priority,
            les=les,
            sequence=sequence,
            address=address,
            text=body,
        )
        return stdc_encode([call], rate, carrier_hz=carrier, iq=iq, ebn0_db=ebn0, seed=seed, min_frames=2)

    _write(out, rate, encode, channels=2 if iq else 1)


@app.command("dsc-hf", help="A DSC call on MF or HF. Never play one near a transmitter's microphone.")
@app.command("dsc-vhf", help="A DSC call on VHF. Never play one near a transmitter's microphone.")
def dsc(
    context: typer.Context,
    out: Out,
    mmsi: Annotated[str, typer.Option(help="Of the vessel in distress.")] = "999000001",
    nature: Annotated[str, typer.Option(help="Such as fire, sinking or man_overboard.")] = "undesignated",
    position: Annotated[str | None, typer.Option(metavar="LAT,LON", help="Else unknown.")] = None,
    symbols: Annotated[
        str | None, typer.Option(help="Any call instead of an alert: from the format to the end of sequence.")
    ] = None,
    repeats: Annotated[int, typer.Option(min=1, max=10, help="A real attempt has 5.")] = 1,
    rate: Rate = 48_000,
    centre: Annotated[float, typer.Option(metavar="HZ", help="Midway between the tones.")] = 1700,
    invert: Annotated[bool, typer.Option("--invert", help="As heard on the lower sideband.")] = False,
    ebn0: Noise = None,
    seed: Seed = 0,
) -> None:
    import re

    from bridged._core import dsc_encode
    from bridged.formats.dsc.compose import alert_symbols
    from bridged.formats.typed import parse_position

    band: Literal["hf", "vhf"] = "hf" if context.info_name == "dsc-hf" else "vhf"
    place = parsed(parse_position, position, "--position")

    def encode() -> bytes:
        call, expansion = alert_symbols(mmsi, nature, place, band)
        if symbols is not None:
            call, expansion = [int(symbol) for symbol in re.split(r"[\s,]+", symbols.strip("[] "))], []
        return dsc_encode(
            call,
            rate,
            band,
            expansion=expansion,
            repeats=repeats,
            centre_hz=centre,
            inverted=invert,
            ebn0_db=ebn0,
            seed=seed,
        )

    _write(out, rate, encode)


def _message_from(text: str, file: Path | None) -> str:
    from bridged.formats.characters import decode, message_text

    try:
        return message_text(decode(file.read_bytes()) if file else text.replace("\\n", "\n"))
    except OSError as error:
        fail(f"{file}: {error.strerror}")


def _write(out: Path, rate_hz: int, encode: Callable[[], bytes], channels: int = 1) -> None:
    import numpy as np
    import soundfile

    try:
        samples = np.frombuffer(encode(), "<f4").reshape(-1, channels)
    except (ValueError, OverflowError) as error:
        fail(error)
    kind = out.suffix.upper().lstrip(".")
    kind = kind if kind in ("FLAC", "OGG", "MP3", "RAW") else "WAV"
    try:
        with (
            out.open("wb") as file,
            soundfile.SoundFile(
                file, "w", rate_hz, channels, "PCM_16" if kind == "RAW" else None, format=kind
            ) as sound,
        ):
            for start in range(0, len(samples), rate_hz):  # The Ogg encoder crashes on one long write.
                sound.write(samples[start : start + rate_hz])
    except (OSError, soundfile.LibsndfileError) as error:
        fail(f"{out}: {error.strerror if isinstance(error, OSError) else error.error_string}")
    typer.echo(f"{out}: {len(samples) / rate_hz:.1f} s at {rate_hz} Hz", err=True)
