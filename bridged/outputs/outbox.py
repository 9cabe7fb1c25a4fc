"""News that an output has yet to deliver. It is stored with what caused it, so it outlasts a restart."""

import asyncio
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from bridged.model.alert import AlertPriority
from bridged.model.change import AlertChanged, Letter, News
from bridged.model.message import Priority
from bridged.store.database import Delivered
from bridged.store.store import Store

MAX_LETTERS = 5000


def rank(news: News) -> int:
    """Distress goes first (E15). All changes of one alert have one rank, and so keep their order."""
    if isinstance(news, AlertChanged):
        return (Priority.SAFETY if news.alert.priority == AlertPriority.CAUTION else Priority.URGENCY).rank
    return news.message.priority.rank


class Outbox:
    def __init__(self, store: Store, wants: Callable[[News], bool]) -> None:
        self.wants = wants
        self.counters: Counter[str] = Counter(delivered=0, dropped=0)
        self.wake = asyncio.Event()
        self._store = store
        self._ranks: list[dict[int, Letter]] = [{} for _ in Priority]
        self._alert_letters: dict[object, Letter] = {}

    def __len__(self) -> int:
        return sum(map(len, self._ranks))

    def first(self) -> Letter | None:
        return next((letter for letters in self._ranks for letter in letters.values()), None)

    def outranks(self, other_rank: int) -> bool:
        """Whether a distress or urgency message is waiting behind something less pressing."""
        waiting = self.first()
        return waiting is not None and rank(waiting.news) < min(other_rank, Priority.SAFETY.rank)

    def put(self, letter: Letter) -> list[Delivered]:
        """Returns what need no longer be stored."""
        self._ranks[rank(letter.news)][letter.id] = letter
        self.wake.set()
        # An alert that is repeated every minute of a long outage needs telling only once.
        if (gist := _gist(letter)) is not None:
            outdated, self._alert_letters[gist] = self._alert_letters.get(gist), letter
            if outdated:
                return self._remove(outdated)
        if len(self) <= MAX_LETTERS:
            return []
        self.counters["dropped"] += 1
        return self._remove(next(letter for letters in reversed(self._ranks) for letter in letters.values()))

    async def done(self, letter: Letter, outcome: str = "delivered") -> None:
        self.counters[outcome] += 1
        await self._store.commit(self._remove(letter))

    def _remove(self, letter: Letter) -> list[Delivered]:
        self._ranks[rank(letter.news)].pop(letter.id, None)
        if self._alert_letters.get(_gist(letter)) is letter:
            del self._alert_letters[_gist(letter)]
        return [Delivered(letter.id)]


def _gist(letter: Letter) -> object:
    return (letter.news.alert.key, letter.news.alert.state) if isinstance(letter.news, AlertChanged) else None


class Post:
    """Sorts news into the outboxes."""

    def __init__(self, store: Store, stored: list[Letter]) -> None:
        self._store = store
        self._unclaimed = stored
        self._outboxes: dict[str, Outbox] = {}
        self._ids = count(max((letter.id for letter in stored), default=0) + 1)

    def outbox(self, output: str, wants: Callable[[News], bool]) -> Outbox:
        self._outboxes[output] = Outbox(self._store, wants)
        return self._outboxes[output]

    def address(self, changes: Iterable[object]) -> Iterator[Letter]:
        for news in (change for change in changes if isinstance(change, News)):
            for output, outbox in self._outboxes.items():
                if outbox.wants(news):
                    yield Letter(next(self._ids), output, news)

    async def release(self, letters: list[Letter]) -> None:
        """They are stored, and may be told. So may those of the last run, unless their output is gone."""
        letters, self._unclaimed = self._unclaimed + letters, []
        gone: list[Delivered] = []
        for letter in letters:
            outbox = self._outboxes.get(letter.output)
            gone += [Delivered(letter.id)] if outbox is None else outbox.put(letter)
        await self._store.commit(gone)
