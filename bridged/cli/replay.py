"""`replay`."""

from typing import Annotated

import typer

from bridged.cli.common import ConfigFile, fail, load_config
from bridged.cli.decode import AllowNoChecksum


def replay(
    log: Annotated[str, typer.Argument(metavar="LOG", help="An NMEA log; - is stdin.")],
    config: ConfigFile = None,
    allow_no_checksum: AllowNoChecksum = False,
) -> None:
    """Run an NMEA log through the watch on its own clock, and print what an NMEA output would have sent."""
    import sys
    from contextlib import closing
    from dataclasses import replace

    from bridged.formats.nmea.tags import write_tags
    from bridged.formats.nmea.writer import Dialect, NmeaWriter
    from bridged.links.recording import Recording
    from bridged.playback import Playback, Scene

    scene = Scene(load_config(config), every_timer=True)
    writer = NmeaWriter(
        next((link.dialect for link in scene.config.output if link.kind == "nmea"), Dialect())
    )
    source = scene.source(log, ("nmea",))
    if allow_no_checksum:
        source = replace(source, require_checksum=False)
    try:
        with closing(Recording.open(log, as_text=True)) as recording:
            playback = Playback(scene, source, recording)
            for change in playback.of_sentences():
                for sentence in (sentence for group in writer.groups(change) for sentence in group):
                    playback.echoes.note(sentence, playback.steady_s)
                    sys.stdout.write(write_tags(c=int(playback.now.timestamp())) + sentence)
    except BrokenPipeError:
        raise
    except OSError as error:
        fail(f"{log}: {error.strerror or error}")
    if summary := playback.summary(found=playback.seen.sentences):
        typer.echo(f"{log}: {summary}", err=True)
