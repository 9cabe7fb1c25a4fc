"""TCP and UDP."""

import asyncio
import socket
from contextlib import closing, suppress

from bridged.links.address import is_loopback
from bridged.links.connection import DatagramConnection, Request, StreamConnection

MAX_CLIENTS = 32
_CONNECT_TIMEOUT_S = 5
_RECEIVE_BUFFER_BYTES = 1 << 20
# A peer that loses power sends no goodbye. These find it out in about a minute.
_KEEPALIVE = {"TCP_KEEPIDLE": 30, "TCP_KEEPINTVL": 10, "TCP_KEEPCNT": 3, "TCP_USER_TIMEOUT": 60_000}


async def _run_stream(request: Request, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    try:
        peer = writer.get_extra_info("socket")
        peer.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for option, value in _KEEPALIVE.items():
            if hasattr(socket, option):
                peer.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
        await request.session(StreamConnection(reader, writer))
    finally:
        writer.transport.abort()


async def connect_tcp(request: Request, greeting: bytes = b"") -> None:
    async with asyncio.timeout(_CONNECT_TIMEOUT_S):
        reader, writer = await asyncio.open_connection(request.address.host, request.address.port)
    writer.write(greeting)
    await _run_stream(request, reader, writer)


async def connect_gpsd(request: Request) -> None:
    await connect_tcp(request, b'?WATCH={"enable":true,"nmea":true};\n')


async def listen_tcp(request: Request) -> None:
    clients: set[asyncio.Task[None]] = set()

    async def serve(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError):  # One client's trouble is not the link's.
            await _run_stream(request, reader, writer)

    def accept(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        peer = writer.get_extra_info("peername")
        if not (peer and request.admits(peer[0])) or len(clients) >= MAX_CLIENTS:
            writer.transport.abort()
            return
        client = asyncio.create_task(serve(reader, writer))
        clients.add(client)
        client.add_done_callback(clients.discard)

    with closing(await asyncio.start_server(accept, request.address.host, request.address.port)):
        request.listening()
        try:
            await asyncio.Future()
        finally:
            for client in clients:
                client.cancel()
            await asyncio.gather(*clients, return_exceptions=True)


async def listen_udp(request: Request) -> None:
    connection = DatagramConnection(request.admits)
    local = request.address.host, request.address.port
    transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(lambda: connection, local)
    with closing(transport):
        transport.get_extra_info("socket").setsockopt(
            socket.SOL_SOCKET, socket.SO_RCVBUF, _RECEIVE_BUFFER_BYTES
        )
        await request.session(connection)


async def send_udp(request: Request) -> None:
    """The socket is left unconnected, so that an absent listener is no error and any panel may answer."""
    loop = asyncio.get_running_loop()
    found = await loop.getaddrinfo(request.address.host, request.address.port, type=socket.SOCK_DGRAM)
    family, *_, (host, *_) = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    connection = DatagramConnection(request.admits, (str(host), request.address.port))
    local = (str(host), 0) if is_loopback(str(host)) else None
    connection.sender, _ = await loop.create_datagram_endpoint(
        lambda: connection, local, family=family, allow_broadcast=True
    )
    with closing(connection.sender):
        await request.session(connection)
