"""The database's file: opening it on any disk, setting it aside when it is damaged, and copying it."""

import errno
import fcntl
import sqlite3
from contextlib import ExitStack, closing, suppress
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from bridged.store.migrations import APPLICATION_ID, StoreError, migrate

_BUSY_TIMEOUT_S = 1
_DISK_FAULTS = (errno.EROFS, errno.ENOSPC, errno.EIO, errno.EDQUOT)
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_SALVAGED = ("state", "outbox", "messages", "heard", "receptions", "alert_log")


def is_damage(error: Exception) -> bool:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF in _DAMAGE


def lock(path: Path, held: ExitStack) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        fcntl.flock(held.enter_context(Path(f"{path}.lock").open("w")), fcntl.LOCK_EX | fcntl.LOCK_NB)  # noqa: SIM115
    except BlockingIOError:
        raise StoreError(f"{path}: another bridged is using it") from None
    except OSError as error:
        if error.errno not in _DISK_FAULTS:  # Those are no mistake of the installer's, and the watch goes on.
            raise StoreError(
                f"{path}: {error.strerror}: set store.path to a file that may be written"
            ) from None


def connect(path: Path) -> tuple[sqlite3.Connection, str | None]:
    """With why nothing that is written will last, if that is so. Raises sqlite3.Error for damage."""
    if path.is_dir():
        raise StoreError("it is a folder: set store.path to a file in it")
    uri, why = path.absolute().as_uri(), None
    # On a full disk, the index of the write-ahead log can only be kept in memory.
    tries = [
        (uri, "NORMAL"),
        (uri, "EXCLUSIVE"),
        (f"{uri}?mode=ro", "NORMAL"),
        (f"{uri}?immutable=1", "NORMAL"),
    ]
    for address, locking_mode in tries:
        try:
            return _open(address, locking_mode), why if address != uri else None
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode & 0xFF == sqlite3.SQLITE_ERROR and address == uri:
                raise StoreError(str(error)) from None
            why = why or str(error)
    return _open(":memory:", "NORMAL"), why


def _open(address: str, locking_mode: str) -> sqlite3.Connection:
    connection = sqlite3.connect(address, timeout=_BUSY_TIMEOUT_S, check_same_thread=False, uri=True)
    try:
        connection.execute(f"PRAGMA locking_mode = {locking_mode}")
        migrate(connection)
    except (sqlite3.Error, StoreError):
        connection.close()
        raise
    return connection


def start_afresh(path: Path, *, salvaging: bool) -> tuple[sqlite3.Connection, str | None, Path]:
    """The damaged file is kept under another name, which is returned too."""
    stamp = f"{path}.damaged-{datetime.now(UTC):%Y%m%dT%H%M%S}"
    aside = next(name for n in count() if not (name := Path(stamp + f"-{n}" * bool(n))).exists())
    try:
        for ending in ("-wal", "-shm", ""):
            with suppress(FileNotFoundError):
                Path(f"{path}{ending}").rename(f"{aside}{ending}")
    except OSError as error:
        return _open(":memory:", "NORMAL"), f"it is damaged, and cannot be moved: {error.strerror}", path
    connection, why = connect(path)
    if salvaging:
        _salvage(aside, connection)
    return connection, why, aside


def _salvage(damaged: Path, fresh: sqlite3.Connection) -> None:
    """Each table is read from both ends, as far as the damage."""
    with suppress(sqlite3.Error), closing(_read_only(damaged)) as old, fresh:
        for table in _SALVAGED:
            for order in ("ASC", "DESC"):
                with suppress(sqlite3.Error):
                    rows = old.execute(f"SELECT * FROM {table} ORDER BY rowid {order}")
                    marks = ", ".join("?" * len(rows.description))
                    fresh.executemany(f"INSERT OR IGNORE INTO {table} VALUES ({marks})", rows)
                    break


def _read_only(path: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{path.absolute().as_uri()}?mode=ro", uri=True)


def back_up(path: Path, copy: Path) -> int:
    """As it stands at one moment, whether or not a daemon is writing. Returns how many messages it holds."""
    if copy.exists():
        raise StoreError(f"{copy} is there already")
    try:
        with closing(_read_only(path)) as source:
            if source.execute("PRAGMA application_id").fetchone()[0] != APPLICATION_ID:
                raise StoreError(f"{path} is not a store of bridged")
            source.execute("VACUUM INTO ?", (str(copy),))
        with closing(_read_only(copy)) as made:
            return int(made.execute("SELECT count(*) FROM messages").fetchone()[0])
    except sqlite3.Error as error:
        copy.unlink(missing_ok=True)
        raise StoreError(f"{path} cannot be copied to {copy}: {error}") from None
