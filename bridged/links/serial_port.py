"""A serial port, 8N1."""

import termios

from serial_asyncio_fast import open_serial_connection

from bridged.links.connection import Request, StreamConnection


async def open_port(request: Request) -> None:
    address = request.address
    try:
        # Exclusively, or two programs would each read half of the bytes.
        reader, writer = await open_serial_connection(
            url=address.path, baudrate=address.number("baud"), exclusive=True
        )
    except (ValueError, termios.error) as error:
        raise OSError(f"the port cannot be set up: {error}") from None
    writer.transport.set_write_buffer_limits(high=0)  # A stalled port must show at once.
    try:
        await request.session(StreamConnection(reader, writer))
    finally:
        if not writer.is_closing():
            writer.transport.abort()  # Closing would wait for a port that may never drain.
