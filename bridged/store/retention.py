"""Keeps the store under its size. It goes by order and not by age, so a wrong clock can cost nothing."""

import json
import sqlite3
from collections.abc import Collection

from bridged.model.message import Priority

_MESSAGES_AT_ONCE = 100
_LOG_ROWS_AT_ONCE = 1000
_LOG_ROWS_KEPT = 10_000
_LOG_ROWS_PER_MESSAGE = 10


def size_bytes(sql: sqlite3.Connection) -> int:
    pages, free, page_bytes = (
        sql.execute(f"PRAGMA {name}").fetchone()[0] for name in ("page_count", "freelist_count", "page_size")
    )
    return int((pages - free) * page_bytes)


def prune(sql: sqlite3.Connection, needed: Collection[str]) -> int:
    """Takes out some of the oldest that may go, and returns how many rows. The last holds the log's count."""
    oldest = sql.execute(
        "SELECT number, id FROM messages WHERE NOT (accepted AND rank <= ? AND acknowledgement IS NULL)"
        " AND id NOT IN (SELECT value FROM json_each(?)) AND number < (SELECT max(number) FROM messages)"
        " ORDER BY number LIMIT ?",
        (Priority.SAFETY.rank, json.dumps(list(needed)), _MESSAGES_AT_ONCE),
    ).fetchall()
    with sql:
        sql.executemany("DELETE FROM receptions WHERE message_id = ?", [row[1:] for row in oldest])
        for table in ("messages", "heard"):
            sql.executemany(f"DELETE FROM {table} WHERE number = ?", [row[:1] for row in oldest])
        # An alert that nobody answers, or a message repeated for ever, makes rows and no message.
        (held,) = sql.execute("SELECT count(*) FROM heard").fetchone()
        kept = max(_LOG_ROWS_KEPT, _LOG_ROWS_PER_MESSAGE * held)
        return len(oldest) + sum(_trim(sql, table, kept) for table in ("alert_log", "receptions"))


def _trim(sql: sqlite3.Connection, table: str, kept: int) -> int:
    first, last = (
        sql.execute(f"SELECT coalesce({end}(rowid), 0) FROM {table}").fetchone()[0] for end in ("min", "max")
    )
    return sql.execute(
        f"DELETE FROM {table} WHERE rowid <= ?", (min(last - kept, first + _LOG_ROWS_AT_ONCE),)
    ).rowcount
