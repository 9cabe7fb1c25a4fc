"""The MQTT broker that runs inside the daemon when no other is configured."""

import logging
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from bridged.links.address import Endpoint
from bridged.links.link import explain

_MAX_CLIENTS = 64
_KEEP_SESSIONS_S = 3600  # Its queue for an absent subscriber has no other cap.


@asynccontextmanager
async def embedded_broker(listen: Endpoint) -> AsyncIterator[None]:
    """Raises OSError if it cannot listen there."""
    from amqtt.broker import Broker  # Slow to load, and a ship has Mosquitto.
    from amqtt.errors import BrokerError

    for chatty in "amqtt", "transitions":
        logging.getLogger(chatty).setLevel(logging.CRITICAL)
    host, port = listen
    bind = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    broker = Broker(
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
