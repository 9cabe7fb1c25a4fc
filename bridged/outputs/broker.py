"""The MQTT broker that runs inside the daemon when no other is configured."""

import asyncio
import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from bridged.links.address import Endpoint
from bridged.links.link import explain

_MAX_CLIENTS = 64
_KEEP_SESSIONS_S = 3600  # Its queue for an absent subscriber has no other cap.
_STALLED_AFTER_S = 10


async def _drop_when_stalled(transport: asyncio.WriteTransport) -> None:
    """Else all that is meant for a subscriber that has stopped reading would pile up in our memory."""
    stalled_s, before = 0, 0
    while stalled_s < _STALLED_AFTER_S:
        await asyncio.sleep(1)
        waiting = transport.get_write_buffer_size()
        stalled_s, before = stalled_s + 1 if waiting and waiting == before else 0, waiting
    transport.abort()


@asynccontextmanager
async def embedded_broker(listen: Endpoint) -> AsyncIterator[None]:
    """Raises OSError if it cannot listen there."""
    from amqtt.broker import Broker  # Slow to load, and a ship has Mosquitto.
    from amqtt.errors import BrokerError

    for chatty in "amqtt", "transitions":
        logging.getLogger(chatty).setLevel(logging.CRITICAL)
    host, port = listen
    bind = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"

    class Impatient(Broker):  # type: ignore[misc]
        async def stream_connected(
            self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter, listener_name: str
        ) -> None:
            watching = asyncio.create_task(_drop_when_stalled(writer.transport))
            try:
                await super().stream_connected(reader, writer, listener_name)
            finally:
                watching.cancel()

    broker = Impatient(
        {
            "listeners": {"default": {"type": "tcp", "bind": bind, "max_connections": _MAX_CLIENTS}},
            "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
            "session_expiry_interval": _KEEP_SESSIONS_S,
        }
    )
    try:
        await broker.start()
    except BrokerError as error:
        why = explain(error.__cause__) if isinstance(error.__cause__, OSError) else error
        raise OSError(
            f"the embedded broker cannot listen on {bind} ({why}): set mqtt.url or mqtt.listen"
        ) from None
    try:
        yield
    finally:
        await broker.shutdown()
