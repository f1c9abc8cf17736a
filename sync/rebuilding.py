"""Writes a damaged SQLite file anew, from every row that can still be read."""

import shutil
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, suppress
from pathlib import Path
from typing import Any

from sync.database import Database
from sync.errors import damaged
from sync.files import PRIVATE
from sync.log import digest

_MOST_TRIED = 5_000_000  # row numbers, one by one, past a page that cannot be read
_PLACEHOLDERS = {
    "logs": "INSERT OR IGNORE INTO logs (subject, seq, moved, placed, purged, arrivals, digest, body) "
    "VALUES (?, 0, 0, 0, 0, '[]', '', x'')",
    "private": "INSERT OR IGNORE INTO private (subject, seq, origin, body) VALUES (?, 0, '', x'')",
}


def rebuild(database: Database) -> set[str]:
    """Returns the tables that lost rows. A lost history or record of details leaves a row that reads as damaged.

    If rows are lost, the old file is kept until the next erasure. One with no schema is left as it is.
    """
    lost: dict[str, bool] = {}  # by table, whether all of its lost rows have placeholders
    with database.alone(), closing(sqlite3.connect(database.path)) as old, closing(sqlite3.connect("")) as new:
        old.text_factory = lambda data: data.decode(errors="replace")
        try:
            old.execute("PRAGMA writable_schema = ON")  # Only so does SQLite read a file that is cut short.
            new.execute(f"PRAGMA page_size = {old.execute('PRAGMA page_size').fetchone()[0]}")
            schema = old.execute("SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
            for _, _, statement in schema:
                new.execute(statement)
            new.execute("SELECT * FROM meta, logs")
            for table in (name for kind, name, _ in schema if kind == "table"):
                _copy(old, new, table, lost)
            new.commit()
            if lost:
                database.remains.touch(PRIVATE)
                with closing(sqlite3.connect(database.remains)) as remains:
                    old.backup(remains)
            new.backup(old)
        except sqlite3.Error as error:
            raise damaged(database.path, error) from error
    database.reconnect()
    database.suspect = False
    return {table for table, named in lost.items() if not named}


def copy_file(source: Path, target: Path) -> None:
    """Copy a database from a disk that takes no writes."""
    target.touch(PRIVATE)
    try:
        with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
            old.backup(new)
    except sqlite3.OperationalError:  # It has no shared memory, so nobody has it open, and its files are at rest.
        for file in (source, Path(f"{source}-wal")):
            if file.exists():
                shutil.copyfile(file, target.with_name(file.name))


def _copy(old: sqlite3.Connection, new: sqlite3.Connection, table: str, lost: dict[str, bool]) -> None:
    columns = {name: kind for _, name, kind, *_ in new.execute(f'PRAGMA table_info("{table}")')}
    insert = f'INSERT OR IGNORE INTO "{table}" VALUES ({", ".join("?" * len(columns))})'
    keys = _keys(old, table)
    for number, cells in _rows(old, table, max(filter(None, keys), default=0)):
        row = dict(zip(columns, map(_as_declared, cells, columns.values()), strict=False))
        if table in _PLACEHOLDERS and number in keys and digest(keys[number], row["body"] or b"") == row.get("digest"):
            row["subject"] = keys[number]
        if cells and new.execute(insert, list(row.values())).rowcount:
            keys.pop(number, None)
        elif number not in keys and (number is None or cells):
            lost[table] = False
    if table in _PLACEHOLDERS:
        new.executemany(_PLACEHOLDERS[table], [[subject] for subject in keys.values()])
    if keys:
        lost.setdefault(table, table in _PLACEHOLDERS)


def _keys(old: sqlite3.Connection, table: str) -> dict[int | None, str]:
    """By row number, the first column of the primary key, as its index has it. That names a row that is lost."""
    keys: dict[int | None, str] = {}
    index = f"sqlite_autoindex_{table}_1"
    with suppress(sqlite3.DatabaseError):
        for _, _, column in old.execute(f'PRAGMA index_info("{index}")').fetchall()[:1]:
            for number, key in old.execute(f'SELECT rowid, "{column}" FROM "{table}" INDEXED BY "{index}"'):
                keys[number] = str(key)
    return keys


def _rows(old: sqlite3.Connection, table: str, indexed: int) -> Iterator[tuple[int | None, Sequence[Any]]]:
    """Each row with its number. `(None, ())` stands for rows that were lost without a trace."""
    try:
        old.execute(f'SELECT rowid FROM "{table}" LIMIT 0')
    except sqlite3.OperationalError:
        try:
            yield from ((None, cells) for cells in old.execute(f'SELECT * FROM "{table}"'))
        except sqlite3.DatabaseError:
            yield None, ()
        return
    last = 0
    with suppress(sqlite3.DatabaseError):
        for last, *cells in old.execute(f'SELECT rowid, * FROM "{table}" NOT INDEXED'):
            yield last, cells
        return
    highest = 0
    with suppress(sqlite3.DatabaseError):
        highest = old.execute(f'SELECT max(rowid) FROM "{table}" NOT INDEXED').fetchone()[0] or 0
    if not indexed or highest > indexed:
        yield None, ()
    for number in range(last + 1, min(max(highest, indexed), last + _MOST_TRIED) + 1):
        with suppress(sqlite3.DatabaseError):
            for cells in old.execute(f'SELECT * FROM "{table}" WHERE rowid = ?', [number]).fetchall():
                yield number, cells


def _as_declared(cell: Any, kind: str) -> Any:
    """One wrong bit can turn text into bytes, or bytes into text."""
    if cell is None:
        return None
    if kind == "BLOB":
        return cell if isinstance(cell, bytes) else str(cell).encode()
    if kind == "VARCHAR":
        return cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)
    return cell if isinstance(cell, int | float) else 0
