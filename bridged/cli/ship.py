"""`position` and `route`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from bridged.cli.common import AsJson, ConfigFile, fail, parsed

if TYPE_CHECKING:
    from bridged.model.route import Route


def position(
    place: Annotated[
        list[str] | None, typer.Argument(metavar="[LAT,LON]", help="50.45,-3.52 or 50 27.0N 003 31.2W.")
    ] = None,
    at: Annotated[str | None, typer.Option(metavar="TIME", help="When the ship was there. Else now.")] = None,
    config: ConfigFile = None,
    as_json: AsJson = False,
) -> None:
    """Show own position, or enter it by hand. The next automatic fix takes over again."""
    from bridged.cli.client import Client
    from bridged.formats.presentation import describe_position
    from bridged.formats.typed import parse_position, parse_time
    from bridged.model.fix import PositionReport

    time = parsed(parse_time, at, "--at")
    if entered := parsed(parse_position, " ".join(place) if place else None, "position"):
        answer = Client(config).call("position", "PUT", dict(entered) | {"at": time and time.isoformat()})
    elif time:
        fail("--at goes with a position")
    else:
        answer = Client(config).call("position")
    typer.echo(answer if as_json else describe_position(PositionReport.model_validate_json(answer)))


def route(
    file: Annotated[Path | None, typer.Argument(metavar="[FILE]", help="RTZ, GPX, or RTE and WPL.")] = None,
    clear: Annotated[bool, typer.Option("--clear", help="Forget the route.")] = False,
    config: ConfigFile = None,
    as_json: AsJson = False,
) -> None:
    """Show the planned route, or load one. Calls to the areas that it passes through are delivered."""
    import json

    from bridged.cli.client import Client
    from bridged.formats.presentation import describe_route
    from bridged.model.status import RouteSummary

    if file and clear:
        fail("give a file or --clear, not both")
    data = load_route(file)[0] if file else None
    answer = Client(config).call("route", "PUT" if file else "DELETE" if clear else "GET", data)
    lines = [describe_route(RouteSummary.model_validate(summary)) for summary in json.loads(answer)]
    typer.echo(answer if as_json else "\n".join(lines) or "No route.")


def load_route(file: Path) -> tuple[bytes, Route]:
    from bridged.formats.routes import MAX_ROUTE_BYTES, RouteError, read_route

    try:
        with file.open("rb") as opened:
            data = opened.read(MAX_ROUTE_BYTES + 1)
        return data, read_route(data)
    except OSError as error:
        fail(f"{file}: {error.strerror}")
    except RouteError as error:
        fail(f"{file}: {error}")
