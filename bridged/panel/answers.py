"""How every route answers."""

from collections.abc import Iterable
from typing import Any

from aiohttp import web

from bridged.links.address import is_loopback
from bridged.model.base import Model

Selection = dict[str, Any]


def one(record: Model) -> web.Response:
    return web.json_response(text=record.model_dump_json())


def many(records: Iterable[Model], only: Selection | None = None) -> web.Response:
    return web.json_response(text=f"[{','.join(record.model_dump_json(include=only) for record in records)}]")


def error(status: int, reason: str) -> web.Response:
    return web.json_response({"error": reason}, status=status)


def place_of(request: web.Request) -> str:
    """Where a command came from, for the log."""
    return "local" if is_loopback(request.remote or "localhost") else str(request.remote)
