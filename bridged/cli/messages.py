"""`messages` and `show`."""

from typing import Annotated

import typer

from bridged.cli.common import FAILED, AsJson, ConfigFile, SpellOut, fail

Reference = Annotated[
    list[str] | None,
    typer.Argument(metavar="[WHAT]", help="An alert (3122/17), or a message's number, id or NAVTEX code."),
]
Limit = Annotated[int, typer.Option("--limit", "-n", min=1, max=10_000, help="At most this many.")]


def messages(
    search: Annotated[str | None, typer.Option(metavar="WORDS", help="Only those with these words.")] = None,
    limit: Limit = 50,
    held_back: Annotated[
        bool | None,
        typer.Option("--held-back/--delivered", help="Only those. Else both.", show_default=False),
    ] = None,
    service: Annotated[
        str | None, typer.Option(help="Only navtex, safetynet, safetycast, dsc or text.")
    ] = None,
    config: ConfigFile = None,
    as_json: AsJson = False,
) -> None:
    """List the log of messages, newest first. A star marks one that awaits acknowledgement."""
    import json
    from urllib.parse import urlencode

    from bridged.cli.client import Client
    from bridged.cli.screen import print_table
    from bridged.formats.presentation import origin, title, verdict
    from bridged.model.message import Message

    client = Client(config)
    query = {
        "limit": limit,
        "q": search,
        "service": service,
        "accepted": None if held_back is None else not held_back,
    }
    answer = client.call(
        "messages?" + urlencode({key: value for key, value in query.items() if value is not None})
    )
    if as_json:
        typer.echo(answer)
        return
    unread = {message_id for alert in client.alerts() for message_id in alert.message_ids}
    print_table(
        ["NO", "RECEIVED UTC", "PRIORITY", "SERVICE", "ORIGIN", "LES", "SEQ", "SIZE", "ROUTING"],
        (
            (
                f"{message.number}{'*' * (message.id in unread)}",
                f"{message.received_at:%Y-%m-%d %H:%M}",
                message.priority,
                title(message),
                origin(message),
                message.egc and message.egc.les,
                message.egc and message.egc.sequence,
                len(message.text),
                verdict(message) + ("" if message.complete else ", incomplete"),
            )
            for message in map(Message.model_validate, json.loads(answer))
        ),
    )


def show(
    what: Reference = None, spell_out: SpellOut = False, config: ConfigFile = None, as_json: AsJson = False
) -> None:
    """Display a message. With no argument, that of the most pressing alert, or else the latest."""
    import json

    from bridged.cli.client import Client
    from bridged.cli.screen import print_incidents, print_message

    client = Client(config)
    alerts = client.alerts_named(what or [])
    references = what or [] if alerts is None else [known for alert in alerts for known in alert.message_ids]
    if not what and not references:
        references = [message["id"] for message in json.loads(client.call("messages?limit=1"))]
    if not references:
        fail(f"{alerts[0].title}: {alerts[0].description}" if what and alerts else "no message yet", FAILED)
    shown = list(map(client.message, references))
    for message in shown:
        print_message(message, as_json=as_json, spelt_out=spell_out)
    if not as_json:
        print_incidents(client.incidents_of(shown))
