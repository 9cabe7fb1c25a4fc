"""The schema, as the steps that lead to it. A released step never changes: add another."""

import sqlite3

APPLICATION_ID = 0x42524447  # "BRDG"

MIGRATIONS = (
    """
    CREATE TABLE messages (
        number INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        code TEXT,
        service TEXT NOT NULL,
        accepted INTEGER NOT NULL,
        received_at REAL NOT NULL,
        rank INTEGER NOT NULL,
        record TEXT NOT NULL,
        acknowledgement TEXT
    );
    CREATE INDEX messages_by_code ON messages (code);
    CREATE INDEX messages_by_time ON messages (received_at);

    -- When each was last heard. Apart from the records, as all of it moves when the clock is set.
    CREATE TABLE heard (number INTEGER PRIMARY KEY, at REAL NOT NULL);

    CREATE VIRTUAL TABLE words USING fts5(code, text);
    CREATE TRIGGER words_of_new AFTER INSERT ON messages BEGIN
        INSERT INTO words (rowid, code, text)
        VALUES (new.number, new.code, json_extract(new.record, '$.text'));
    END;
    CREATE TRIGGER words_of_better AFTER UPDATE OF record ON messages
    WHEN json_extract(old.record, '$.text') != json_extract(new.record, '$.text') BEGIN
        UPDATE words SET text = json_extract(new.record, '$.text') WHERE rowid = new.number;
    END;
    CREATE TRIGGER words_of_pruned AFTER DELETE ON messages BEGIN
        DELETE FROM words WHERE rowid = old.number;
    END;

    -- Every copy that came in. The text is null where it is that of the copy before.
    CREATE TABLE receptions (
        number INTEGER PRIMARY KEY,
        message_id TEXT NOT NULL,
        source TEXT NOT NULL,
        received_at TEXT NOT NULL,
        reason TEXT NOT NULL,
        complete INTEGER NOT NULL,
        error_rate REAL NOT NULL,
        text TEXT
    );
    CREATE INDEX receptions_by_message ON receptions (message_id);

    CREATE TABLE alert_log (number INTEGER PRIMARY KEY, alert TEXT NOT NULL);
    CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL);
    CREATE TABLE outbox (
        id INTEGER PRIMARY KEY,
        output TEXT NOT NULL,
        kind TEXT NOT NULL,
        news TEXT NOT NULL
    );
    """,
)


class StoreError(Exception):
    """Says what is wrong with the store, for a person."""


def migrate(connection: sqlite3.Connection) -> None:
    """Bring a database up to date, each step whole or not at all. One that is not ours is left untouched."""
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    (owner,) = connection.execute("PRAGMA application_id").fetchone()
    (objects,) = connection.execute("SELECT count(*) FROM sqlite_master").fetchone()
    if version > len(MIGRATIONS):
        raise StoreError(
            f"a newer bridged wrote it (schema {version}; this one reads up to {len(MIGRATIONS)}): upgrade"
        )
    if objects and owner != APPLICATION_ID:
        raise StoreError("it is another program's database: set store.path to a new file")
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA synchronous = FULL")
    for step, script in enumerate(MIGRATIONS[version:], version + 1):
        connection.executescript(
            f"BEGIN; {script}; PRAGMA application_id = {APPLICATION_ID}; PRAGMA user_version = {step}; COMMIT"
        )
