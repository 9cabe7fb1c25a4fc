"""Knows our own sentences when a multiplexer hands them back."""

ECHO_WINDOW_S = 30.0
_MAX_REMEMBERED = 20_000


class Echoes:
    def __init__(self) -> None:
        self._sent_s: dict[int, float] = {}

    def note(self, line: str, now_s: float) -> None:
        # The talker is left out, as some multiplexers put their own in its place.
        key = hash(line[line.index("$") + 3 : line.rindex("*")])
        self._sent_s.pop(key, None)
        self._sent_s[key] = now_s
        while len(self._sent_s) > _MAX_REMEMBERED:
            del self._sent_s[next(iter(self._sent_s))]

    def includes(self, formatter: str, body: str, now_s: float) -> bool:
        sent_s = self._sent_s.get(hash(f"{formatter},{body}"))
        return sent_s is not None and now_s - sent_s <= ECHO_WINDOW_S
