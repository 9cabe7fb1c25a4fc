"""How far a long file has been read, on a terminal's last line."""

import sys
import time

_AFTER_S, _EVERY_S = 1.0, 0.2
_WIDTH = 24


class Progress:
    def __init__(self) -> None:
        self._due_s = time.monotonic() + _AFTER_S if sys.stderr.isatty() else float("inf")
        self._shown = False

    def show(self, share: float | None) -> None:
        if share is not None and (now_s := time.monotonic()) >= self._due_s:
            self._due_s, self._shown = now_s + _EVERY_S, True
            print(
                f"\r[{'#' * round(share * _WIDTH):{_WIDTH}}] {share:4.0%}",
                end="",
                file=sys.stderr,
                flush=True,
            )

    def clear(self) -> None:
        if self._shown:
            self._shown = False
            print("\r\x1b[K", end="", file=sys.stderr, flush=True)
