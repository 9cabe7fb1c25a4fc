"""Options and ways of failing that the commands share."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn, TypeVar

import typer

if TYPE_CHECKING:
    from bridged.config.keys import Config

BAD_INPUT, FAILED = 2, 1

ConfigFile = Annotated[
    Path | None,
    typer.Option("--config", "-c", metavar="FILE", envvar="BRIDGED_CONFIG", help="The configuration file."),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
SpellOut = Annotated[bool, typer.Option("--spell-out", help="Write out the weather abbreviations.")]

Value = TypeVar("Value")


def fail(why: object, status: int = BAD_INPUT) -> NoReturn:
    typer.echo(str(why), err=True)
    raise typer.Exit(status)


def load_config(path: Path | None, *, for_service: bool = False) -> Config:
    from bridged.config.load import ConfigError, load, load_for_service

    try:
        return load_for_service(path) if for_service else load(path)
    except ConfigError as error:
        fail(error)


def read_file(name: str | Path) -> bytes:
    """As much as the daemon takes in one request. `-` is standard input."""
    from bridged.formats.routes import MAX_ROUTE_BYTES

    try:
        with nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb") as file:
            data = file.read(MAX_ROUTE_BYTES + 1)
    except OSError as error:
        fail(f"{name}: {error.strerror}")
    if len(data) > MAX_ROUTE_BYTES:
        fail(f"{name}: it is over {MAX_ROUTE_BYTES // 10**6} MB")
    return data


def write_file(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        fail(f"{path}: {error.strerror}")


def parsed(parse: Callable[[str], Value], typed: str | None, option: str) -> Value | None:
    try:
        return None if typed is None else parse(typed)
    except ValueError as error:
        fail(f"{option}: {error}")
