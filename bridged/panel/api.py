"""The routes. They listen on loopback alone, and a web page in the bridge PC's browser cannot use them."""

import asyncio
import socket
from collections.abc import AsyncIterator, Callable, Iterable
from contextlib import asynccontextmanager
from datetime import UTC, datetime

from aiohttp import web
from aiohttp.typedefs import Handler
from pydantic import Field, ValidationError

from bridged.formats.routes import MAX_ROUTE_BYTES, RouteError, read_route
from bridged.inputs.requests import AlertRequest, PositionRequest, RefusedError, carry_out, complaint
from bridged.links.address import Endpoint, is_loopback
from bridged.links.link import explain
from bridged.model.base import Model
from bridged.model.change import AlertChanged
from bridged.model.command import Action, Place, PlanRoute
from bridged.model.fix import OPERATOR
from bridged.model.message import Service
from bridged.model.status import Status
from bridged.panel.status import routes_of
from bridged.pipeline import Pipeline
from bridged.store.store import Store


class _Listing(Model):
    limit: int = Field(default=50, ge=1, le=10_000)
    accepted: bool | None = None
    service: Service | None = None


def _one(record: Model) -> web.Response:
    return web.json_response(text=record.model_dump_json())


def _many(records: Iterable[Model]) -> web.Response:
    return web.json_response(text=f"[{','.join(record.model_dump_json() for record in records)}]")


def _error(status: int, reason: str) -> web.Response:
    return web.json_response({"error": reason}, status=status)


@web.middleware
async def _guard(request: web.Request, handler: Handler) -> web.StreamResponse:
    try:
        origin = request.headers.get("Origin", f"http://{request.host}")
        if not is_loopback(request.url.host or "") or origin != f"http://{request.host}":
            return _error(403, "a foreign Host or Origin is refused")
        return await handler(request)
    except ValidationError as error:
        return _error(400, complaint(error))
    except RouteError as error:
        return _error(400, str(error))
    except RefusedError as error:
        return _error(409, str(error))
    except web.HTTPClientError as error:
        return _error(error.status, error.reason)


class Api:
    def __init__(self, pipeline: Pipeline, store: Store, status: Callable[[], Status]) -> None:
        self._pipeline = pipeline
        self._store = store
        self._status = status

    @staticmethod
    def bind(listen: Endpoint) -> socket.socket:
        try:
            return socket.create_server(
                listen, family=socket.AF_INET6 if ":" in listen[0] else socket.AF_INET
            )
        except OSError as error:
            where = "{}:{}".format(*listen)
            raise OSError(
                f"cannot listen on {where} ({explain(error)}): set panel.listen to a free port"
            ) from None

    @asynccontextmanager
    async def serving(self, listener: socket.socket) -> AsyncIterator[None]:
        app = web.Application(middlewares=[_guard], client_max_size=MAX_ROUTE_BYTES)
        app.add_routes(
            [
                web.get("/api/status", self._get_status),
                web.get("/api/messages", self._get_messages),
                web.get("/api/messages/{reference}", self._get_message),
                web.get("/api/alerts", self._get_alerts),
                web.get("/api/alerts/log", self._get_alert_log),
                web.post("/api/alerts/{action:acknowledge|silence}", self._command_alert),
                web.get("/api/position", self._get_position),
                web.put("/api/position", self._put_position),
                web.get("/api/route", self._get_routes),
                web.put("/api/route", self._put_route),
                web.delete("/api/route", self._delete_routes),
            ]
        )
        runner = web.AppRunner(app, access_log=None, shutdown_timeout=1)
        await runner.setup()
        try:
            await web.SockSite(runner, listener).start()
            yield
        finally:
            await runner.cleanup()

    async def _get_status(self, _request: web.Request) -> web.Response:
        return _one(self._status())

    async def _get_messages(self, request: web.Request) -> web.Response:
        asked = _Listing.model_validate(dict(request.query))
        return _many(await self._store.messages(asked.limit, asked.accepted, asked.service))

    async def _get_message(self, request: web.Request) -> web.Response:
        reference = request.match_info["reference"]
        message = await self._store.find(reference)
        return _one(message) if message else _error(404, f"there is no message {reference}")

    async def _get_alerts(self, _request: web.Request) -> web.Response:
        alerts = (alert for alert in self._pipeline.roll_call.alerts if not alert.is_header)
        return _many(sorted(alerts, key=lambda alert: alert.display_order))

    async def _get_alert_log(self, request: web.Request) -> web.Response:
        asked = _Listing.model_validate(dict(request.query))
        return _many(await self._store.read(lambda base: base.alert_log(asked.limit)))

    async def _command_alert(self, request: web.Request) -> web.Response:
        asked = AlertRequest.model_validate_json(await request.read())
        # To name the messages is to say that they have been shown.
        place = Place("local", shows_messages=asked.message_ids is not None)
        changes = await carry_out(self._pipeline, asked.command(Action(request.match_info["action"]), place))
        latest = {change.alert.key: change.alert for change in changes if isinstance(change, AlertChanged)}
        return _many(alert for alert in latest.values() if not alert.is_header)

    async def _get_position(self, _request: web.Request) -> web.Response:
        return _one(self._pipeline.position())

    async def _put_position(self, request: web.Request) -> web.Response:
        asked = PositionRequest.model_validate_json(await request.read())
        await carry_out(self._pipeline, asked.report(datetime.now(UTC)))
        return _one(self._pipeline.position())

    async def _get_routes(self, _request: web.Request) -> web.Response:
        return _many(routes_of(self._pipeline.watch))

    async def _put_route(self, request: web.Request) -> web.Response:
        route = await asyncio.to_thread(read_route, await request.read())
        await self._pipeline.take([PlanRoute(OPERATOR, route)])
        return await self._get_routes(request)

    async def _delete_routes(self, request: web.Request) -> web.Response:
        await self._pipeline.take([PlanRoute(source, None) for source in self._pipeline.watch.voyage.plans])
        return await self._get_routes(request)
