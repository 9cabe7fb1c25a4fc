"""Options and ways of failing that the commands share."""

from __future__ import annotations

from collections.abc import Callable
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


def parsed(parse: Callable[[str], Value], typed: str | None, option: str) -> Value | None:
    try:
        return None if typed is None else parse(typed)
    except ValueError as error:
        fail(f"{option}: {error}")
