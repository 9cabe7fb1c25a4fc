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
    from bridged.playback.player import Player, Scene

    scene = Scene(load_config(config), every_timer=True)
    writer = NmeaWriter(
        next((link.dialect for link in scene.config.output if link.kind == "nmea"), Dialect())
    )
    source = scene.source(log, ("nmea",))
    if allow_no_checksum:
        source = replace(source, require_checksum=False)
    try:
        with closing(Recording.open(log, as_text=True)) as recording:
            player = Player(scene, source, recording)
            for change in player.sentences():
                for sentence in (sentence for group in writer.groups(change) for sentence in group):
                    player.echoes.note(sentence, player.steady_s)
                    sys.stdout.write(write_tags(c=int(player.now.timestamp())) + sentence)
    except BrokenPipeError:
        raise
    except OSError as error:
        fail(f"{log}: {error.strerror or error}")
    if remarks := player.bad_input() or ("" if player.sentences_seen else "it holds no sentence"):
        typer.echo(f"{log}: {remarks}", err=True)
