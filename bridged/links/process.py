"""The output of a child program, such as `rtl_fm` or `arecord`."""

import asyncio
import os
import signal
from collections.abc import Sequence
from contextlib import suppress

from bridged.links.connection import Request, StreamConnection

_STOP_WITHIN_S = 2
_LAST_WORDS_BYTES = 300


async def record_sound_card(request: Request) -> None:
    address = request.address
    channels = address.number("channels") or address.number("channel") or 1
    layout = ["-t", "raw", "-f", "S16_LE", "-r", address.options["rate"], "-c", str(channels)]
    await _run(request, ["arecord", "-q", "-D", address.path, *layout])


async def run_command(request: Request) -> None:
    await _run(request, request.address.command)


async def _run(request: Request, command: Sequence[str]) -> None:
    pipe = asyncio.subprocess.PIPE
    try:
        # In a group of its own, so that a shell's pipeline is stopped with the shell.
        child = await asyncio.create_subprocess_exec(
            *command, stdin=asyncio.subprocess.DEVNULL, stdout=pipe, stderr=pipe, process_group=0
        )
    except FileNotFoundError:
        raise OSError(f"{command[0]} is not installed") from None
    assert child.stdout and child.stderr
    last_words = asyncio.create_task(_tail(child.stderr))
    try:
        await request.session(StreamConnection(child.stdout))
    finally:
        await _stop(child, child.stdout)
        await asyncio.wait([last_words], timeout=_STOP_WITHIN_S)
        last_words.cancel()
    said = last_words.result() if last_words.done() else ""
    raise OSError(f"{command[0]} ended with status {child.returncode}" + (f": {said}" if said else ""))


async def _stop(child: asyncio.subprocess.Process, output: asyncio.StreamReader) -> None:
    for stop in signal.SIGTERM, signal.SIGKILL:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(child.pid, stop)
        with suppress(TimeoutError):
            async with asyncio.timeout(_STOP_WITHIN_S):
                await _tail(output)  # The child counts as ended only once its pipes are empty.
                await child.wait()
            return


async def _tail(stream: asyncio.StreamReader) -> str:
    """The last line of all that is read."""
    tail = b""
    while block := await stream.read(4096):
        tail = (tail + block)[-_LAST_WORDS_BYTES:]
    return tail.decode(errors="replace").strip().rpartition("\n")[2]
