"""The notices, by whatever one needs to find another."""

from collections.abc import Iterator

from bridged.model.ledger import Notice
from bridged.watch.warnings.notices import digest
from bridged.watch.warnings.standing import Bulletin

Key = tuple[str | int | None, ...]

_BULLETINS_HEEDED = 12
_BEARS_ON: dict[object, str] = {
    "cancels": "number",
    "cancels code": "code",
    "lists": "series",
    "product": "product",
}


def _keys(notice: Notice) -> set[Key]:
    reading = notice.reading
    keys: set[Key] = {("text", digest(notice.text)), *(("message", known) for known in notice.message_ids)}
    if reading.number is not None:
        keys |= {("series", reading.series), ("number", reading.series, reading.number)}
    if notice.code:
        keys.add(("code", notice.scope, notice.code))
    keys.update(("cancels code", notice.scope, code) for code in reading.cancels_codes)
    if reading.weather and reading.weather.product:
        keys.add(("product", reading.weather.product))
    keys.update(
        ("cancels", c.series or reading.series, c.number) for c in reading.cancels + reading.may_cancel
    )
    return keys | {("lists", listing.series or reading.series) for listing in reading.in_force}


class Index:
    def __init__(self) -> None:
        self.by_id: dict[str, Notice] = {}
        self._ids: dict[Key, dict[str, None]] = {}
        self._bulletins: dict[str | None, list[Bulletin]] = {}

    def under(self, *key: str | int | None) -> list[Notice]:
        return [self.by_id[known] for known in self._ids.get(key, ())]

    def put(self, notice: Notice) -> None:
        self.remove(notice.id)
        self.by_id[notice.id] = notice
        for key in _keys(notice):
            self._ids.setdefault(key, {})[notice.id] = None
        for listing in notice.reading.in_force:
            self._bulletins[listing.series or notice.reading.series] = []

    def remove(self, notice_id: str) -> None:
        if (notice := self.by_id.pop(notice_id, None)) is None:
            return
        for key in _keys(notice):
            del self._ids[key][notice_id]
            if not self._ids[key]:
                del self._ids[key]
        for listing in notice.reading.in_force:
            self._bulletins[listing.series or notice.reading.series] = []

    def borne_on_by(self, *notices: Notice | None) -> set[str]:
        """The ids of those whose standing these may change."""
        keys = (key for notice in notices if notice for key in _keys(notice) if key[0] in _BEARS_ON)
        return {known for kind, *rest in keys for known in self._ids.get((_BEARS_ON[kind], *rest), ())}

    def bulletins(self, series: str | None) -> list[Bulletin]:
        """The newest first."""
        if series in self._bulletins and not self._bulletins[series]:
            listings = (
                Bulletin(n, listing) for n in self.under("lists", series) for listing in n.reading.in_force
            )
            own = (bulletin for bulletin in listings if bulletin.series == series)
            self._bulletins[series] = sorted(own, key=lambda b: b.time, reverse=True)[:_BULLETINS_HEEDED]
        return self._bulletins.get(series, [])

    def listed_series(self) -> Iterator[str | None]:
        return iter(list(self._bulletins))
