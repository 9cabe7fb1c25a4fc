"""The SQL. Everything here blocks; `Store` keeps it off the event loop."""

import fcntl
import sqlite3
from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import cache
from pathlib import Path
from typing import get_args

import structlog
from pydantic import TypeAdapter

from bridged.model.alert import Alert
from bridged.model.base import iso
from bridged.model.change import Acknowledged, AlertChanged, Filed, Heard, Letter, News, Remembered, Snapshot
from bridged.model.event import ClockStepped
from bridged.model.message import Acknowledgement, Message
from bridged.model.search import Search
from bridged.store.migrations import StoreError, migrate

_BUSY_TIMEOUT_S = 1
_SHORTEST_ID_CHARS = 4
_LATEST = "ORDER BY rowid DESC LIMIT 1"

log = structlog.get_logger()


@dataclass(frozen=True)
class Delivered:
    letter_id: int


Entry = Heard | Filed | AlertChanged | Acknowledged | Remembered | ClockStepped | Letter | Delivered


@cache
def _news_adapter(kind: str) -> TypeAdapter[News]:
    return TypeAdapter(next(news for news in get_args(News) if news.__name__ == kind))


def _connect(path: Path, locking_mode: str) -> sqlite3.Connection:
    connection = sqlite3.connect(path, timeout=_BUSY_TIMEOUT_S, check_same_thread=False)
    try:
        connection.execute(f"PRAGMA locking_mode = {locking_mode}")
        migrate(connection)
    except (sqlite3.Error, StoreError):
        connection.close()
        raise
    return connection


class Database:
    def __init__(self, path: Path) -> None:
        with ExitStack() as opened:
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                lock = opened.enter_context(Path(f"{path}.lock").open("w"))
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                try:
                    self._sql = _connect(path, "NORMAL")
                except sqlite3.OperationalError:
                    # On a full disk the index of the write-ahead log can only be kept in memory.
                    self._sql = _connect(path, "EXCLUSIVE")
                opened.callback(self._sql.close)
            except BlockingIOError:
                raise StoreError(f"{path}: another bridged is using it") from None
            except OSError as error:
                raise StoreError(
                    f"{path}: {error.strerror}: set store.path to a file that may be written"
                ) from None
            except (sqlite3.Error, StoreError) as error:
                raise StoreError(f"{path}: {error}") from None
            self.close = opened.pop_all().close

    def write(self, entries: Iterable[Entry]) -> None:
        """Raises sqlite3.Error, with nothing written, if the disk refuses."""
        with self._sql:
            for entry in entries:
                try:
                    self._sql.execute(*self._statement(entry))
                except (ValueError, OverflowError, sqlite3.IntegrityError):  # It must not block the others.
                    log.exception("entry cannot be stored", content=ascii(entry))

    def _statement(self, entry: Entry) -> tuple[str, tuple[object, ...]]:
        match entry:
            case Heard(copy):
                earlier = "SELECT text FROM receptions WHERE message_id = ? AND text NOT NULL"
                heard = (
                    copy.source,
                    iso(copy.received_at),
                    copy.verdict.reason,
                    copy.complete,
                    copy.error_rate,
                )
                return (
                    f"INSERT INTO receptions VALUES (?, ?, ?, ?, ?, ?, nullif(?, ({earlier} {_LATEST})))",
                    (copy.id, *heard, copy.text, copy.id),
                )
            case Filed(message, heard_at):
                identity = message.number, message.id, message.navtex and message.navtex.code, message.service
                times = heard_at.timestamp(), message.received_at.timestamp()
                return (
                    "INSERT INTO messages VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, NULL)"
                    " ON CONFLICT (number) DO UPDATE SET (accepted, heard_at, rank, record)"
                    " = (excluded.accepted, excluded.heard_at, excluded.rank, excluded.record)",
                    (
                        *identity,
                        message.verdict.accepted,
                        *times,
                        message.priority.rank,
                        message.model_dump_json(),
                    ),
                )
            case Acknowledged(message_id, acknowledgement):
                row = acknowledgement.model_dump_json(), message_id
                return "UPDATE messages SET acknowledgement = ? WHERE id = ?", row
            case AlertChanged(alert):
                return "INSERT INTO alert_log (alert) VALUES (?)", (
                    alert.model_dump_json(exclude={"message_ids"}),
                )
            case Remembered(key, None):
                return "DELETE FROM state WHERE key = ?", (key,)
            case Remembered(key, value):
                return "REPLACE INTO state VALUES (?, ?)", (key, value and value.model_dump_json())
            case ClockStepped(by):
                return "UPDATE messages SET heard_at = heard_at + ?", (by.total_seconds(),)
            case Letter(letter_id, output, news):
                kind = type(news).__name__
                json = _news_adapter(kind).dump_json(news).decode()
                return "REPLACE INTO outbox VALUES (?, ?, ?, ?)", (letter_id, output, kind, json)
            case Delivered(letter_id):
                return "DELETE FROM outbox WHERE id = ?", (letter_id,)

    def snapshot(self, now: datetime, span: timedelta, most: int) -> Snapshot:
        """Calls are counted apart, so that a busy DSC channel pushes no warning out."""
        query = (
            "SELECT record, heard_at FROM messages WHERE heard_at > ? AND (service = 'dsc') = ?"
            " ORDER BY heard_at DESC, number DESC LIMIT ?"
        )
        since = (now - span).timestamp()
        rows = [row for calls in (True, False) for row in self._sql.execute(query, (since, calls, most))]
        return Snapshot(
            messages=[
                Filed(_message(record), datetime.fromtimestamp(at, UTC)) for record, at in reversed(rows)
            ],
            last_number=self._sql.execute("SELECT coalesce(max(number), 0) FROM messages").fetchone()[0],
            state=dict(self._sql.execute("SELECT key, value FROM state")),
        )

    def letters(self) -> list[Letter]:
        return [
            Letter(letter_id, output, _news_adapter(kind).validate_json(json))
            for letter_id, output, kind, json in self._sql.execute("SELECT * FROM outbox ORDER BY id")
        ]

    def messages(self, search: Search) -> list[Message]:
        """The newest first."""
        # Quoted, so that nothing typed is taken for the search engine's own syntax.
        words = " ".join(f'"{word}"*' for word in search.q.replace('"', " ").replace("\0", " ").split())
        conditions = {
            "accepted = ?": search.accepted,
            "service = ?": search.service,
            "(acknowledgement IS NULL) = ?": search.unread,
            "rank <= ?": search.priority.rank,
            "received_at >= ?": search.since and search.since.timestamp(),
            "received_at <= ?": search.until and search.until.timestamp(),
            "number < ?": search.before,
            "number IN (SELECT rowid FROM words WHERE words MATCH ?)": words or None,
        }
        asked = {condition: value for condition, value in conditions.items() if value is not None}
        return self._select(" AND ".join(asked), tuple(asked.values()), search.limit)

    def find(self, reference: str) -> Message | None:
        """By id, log number, NAVTEX code (the latest), or the start of an id."""
        is_number = reference.isascii() and reference.isdigit() and len(reference) < 10
        searches: list[tuple[str, tuple[object, ...]]] = [
            ("id = ?", (reference,)),
            ("number = ?", (int(reference) if is_number else None,)),
            ("code = ?", (reference.upper(),)),
        ]
        if len(reference) >= _SHORTEST_ID_CHARS:
            searches.append(("id > ? AND id < ?", (reference, reference + "~")))
        return next((message for search in searches for message in self._select(*search, 1)), None)

    def alert_log(self, limit: int) -> list[Alert]:
        rows = self._sql.execute("SELECT alert FROM alert_log ORDER BY number DESC LIMIT ?", (limit,))
        return [Alert.model_validate_json(json) for (json,) in rows]

    def _select(self, condition: str, values: tuple[object, ...], limit: int) -> list[Message]:
        query = f"SELECT record, acknowledgement FROM messages WHERE {condition} ORDER BY number DESC LIMIT ?"
        return [_message(*row) for row in self._sql.execute(query, (*values, limit))]


def _message(record: str, acknowledgement: str | None = None) -> Message:
    message = Message.model_validate_json(record)
    if acknowledgement is None:
        return message
    return message.model_copy(
        update={"acknowledgement": Acknowledgement.model_validate_json(acknowledgement)}
    )
