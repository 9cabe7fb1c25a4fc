"""The transmission groups of an IEC 61162-450 network, on one interface."""

import asyncio
import socket
import struct
from contextlib import ExitStack

from bridged.links.address import GROUPS
from bridged.links.connection import DatagramConnection, Request

_USUAL_INTERFACE = "127.0.0.1"  # Nothing leaves the machine until the installer names the bridge network.
_USUAL_TTL = 1
_PANEL_GROUPS = [GROUPS[name] for name in ("CAM1", "CAM2", "MISC", "NAVD")]
_IP_MULTICAST_ALL = 49  # Linux; Python has no name for it.


def _membership(group: str, interface: str) -> bytes:
    """A `struct ip_mreqn`, which takes an interface by its address or by its index."""
    try:
        address, index = socket.inet_pton(socket.AF_INET, interface), 0
    except OSError:
        address, index = bytes(4), socket.if_nametoindex(interface)
    return struct.pack("4s4si", socket.inet_aton(group), address, index)


async def join_groups(request: Request) -> None:
    address, loop = request.address, asyncio.get_running_loop()
    interface = address.options.get("interface", _USUAL_INTERFACE)
    own = (address.host, address.port) if address.host else GROUPS["RCOM" if request.writing else "NAVD"]
    further = (
        _PANEL_GROUPS if request.writing and "listen" not in address.options else address.groups("listen")
    )
    connection = DatagramConnection(request.admits, own, next(iter(address.groups("alerts")), None))

    with ExitStack() as opened:
        for group in dict.fromkeys([own, *further]):
            member = opened.enter_context(socket.socket(socket.AF_INET, socket.SOCK_DGRAM))
            membership, ttl = _membership(group[0], interface), address.number("ttl")
            member.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            member.setsockopt(socket.IPPROTO_IP, _IP_MULTICAST_ALL, 0)  # Or any interface would be heard.
            member.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)
            member.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_IF, membership)
            member.setsockopt(socket.IPPROTO_IP, socket.IP_MULTICAST_TTL, _USUAL_TTL if ttl is None else ttl)
            member.bind(group)
            transport, _ = await loop.create_datagram_endpoint(lambda: connection, sock=member)
            opened.callback(transport.abort)
            connection.sender = connection.sender or transport
        await request.session(connection)
