"""Connections, transactions and durability. This is SQLite; postgres.py overrides what differs."""

import sqlite3
import sys
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any, TypeVar

from sqlalchemy import URL, Column, Connection, Engine, Executable, Row, Table, create_engine, event, select, tuple_
from sqlalchemy.dialects.sqlite import insert
from sqlalchemy.exc import DBAPIError, SQLAlchemyError
from sqlalchemy.exc import TimeoutError as PoolTimeout

from sync.errors import BadValue, DamagedDatabase, StoreBusy, StoreError, damaged, disk_full, failed, read_only
from sync.files import PRIVATE, make_private
from sync.prepared import Prepared
from sync.transactions import Inner, PerThread, Transaction
from sync.turns import Turns

BUSY_SECONDS = 30.0
ERASE_WAIT_SECONDS = 2.0

# A browser has no shared memory for a write-ahead log, and persists the one database file itself.
JOURNAL_MODE = "memory" if sys.platform == "emscripten" else "wal"

PRAGMAS = [
    "synchronous = EXTRA",  # A commit returns only once it is on the disk, in either journal mode.
    "fullfsync = ON",  # On macOS a plain fsync stops at the drive's cache.
    "secure_delete = ON",
    "temp_store = MEMORY",  # Personal details never spill into a temporary file.
    "cache_size = -8192",  # KiB. A page of an exchange then fits, and is written once.
    "journal_size_limit = 8388608",
]

Item = TypeVar("Item")
AnyRow = Row[*tuple[Any, ...]]
Statement = Executable | Prepared
Parameters = Mapping[str, Any] | Sequence[Mapping[str, Any]] | None


class Database:
    """One SQLite file. Each thread has its own transaction; writers take turns, and readers do not wait."""

    _BEGIN_READ, _COMMIT = "BEGIN", "COMMIT"
    _MOST_IDLE = 4
    writes_in_parallel = False

    def __init__(self, path: Path | str) -> None:
        self.path = path
        self._engine = self._create_engine()
        self.dialect = self._engine.dialect.name
        self._upserts: dict[tuple[object, ...], Prepared] = {}
        self._idle: list[Connection] = []  # Taking one from the engine's pool costs more than most statements.
        self._thread = PerThread()
        self._turns = Turns(Path(path).parent if self.dialect == "sqlite" else None)
        self._closed = False
        self._log_may_hold_erased = False
        self.suspect = False  # SQLite has met damage in the file.

    @property
    def remains(self) -> Path:
        """Where a damaged file is kept once it has been rebuilt."""
        return Path(f"{self.path}.damaged")

    def check_file(self) -> None:
        """Have SQLite go through the whole file. If it finds damage, the database is `suspect`."""
        if self.dialect == "sqlite":
            with suppress(DamagedDatabase), self.connection() as connection:
                self.suspect |= connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar() != "ok"

    def start_journal(self) -> None:
        """Choose the journal. This writes to the file, so it comes after the schema version has been accepted."""
        deadline = time.monotonic() + BUSY_SECONDS
        while True:
            try:
                with self.connection() as connection:
                    connection.exec_driver_sql(f"PRAGMA journal_mode = {JOURNAL_MODE}").all()
                break
            except StoreBusy:  # SQLite does not wait by itself when two processes switch at once.
                if time.monotonic() > deadline:
                    raise
                time.sleep(0.02)
        self._log_may_hold_erased = True  # The last process may have died between an erasure and its clean-up.
        self._empty_log()

    def close(self) -> None:
        self._empty_log()
        self._closed = True
        self.reconnect()

    def reconnect(self) -> None:
        with suppress(IndexError):
            while True:
                self._idle.pop().close()
        self._engine.dispose()

    def read(self, statement: Statement, parameters: Mapping[str, Any] | None = None) -> Sequence[AnyRow]:
        if isinstance(statement, Prepared) and self.dialect == "sqlite":
            return self._direct(statement.read, parameters or {})
        with self.connection() as connection:
            return connection.execute(plain(statement), parameters).all()

    def scan(self, key: Column[Any], *columns: Column[Any]) -> Iterator[AnyRow]:
        """A whole table in the order of a unique key, with only a page of rows in memory at a time."""
        page = select(key, *columns).order_by(key).limit(200)
        rows = self.read(page)
        while rows:
            yield from rows
            rows = self.read(page.where(key > rows[-1][0]))

    def write(self, statement: Statement, parameters: Parameters = None) -> int:
        """Run a statement inside the caller's `transaction()`, and return the number of rows that it changed."""
        if isinstance(statement, Prepared) and self.dialect == "sqlite":
            return self._direct(statement.write, parameters or {})
        with self.connection() as connection:
            return connection.execute(plain(statement), parameters).rowcount

    def upsert(self, table: Table, rows: Sequence[Mapping[str, Any]], *, replace: bool = True) -> None:
        """Insert whole rows inside the caller's `transaction()`. One whose key is taken replaces it, or is left out."""
        if not rows:
            return
        if (shape := (table, replace, *rows[0])) not in self._upserts:
            statement = self._insert()(table)
            others = {column.name: statement.excluded[column.name] for column in table.c if not column.primary_key}
            statement = (
                statement.on_conflict_do_update(index_elements=list(table.primary_key), set_=others)
                if replace and others
                else statement.on_conflict_do_nothing()
            )
            self._upserts[shape] = Prepared(statement, [*rows[0]])
        # Only SQLAlchemy fills in a model's defaults.
        self.write(self._upserts[shape] if len(rows[0]) == len(table.c) else self._upserts[shape].statement, rows)

    def dump(self, table: Table) -> Iterator[dict[str, Any]]:
        """Every row of a table that has a primary key, a page at a time."""
        key = list(table.primary_key)
        page = select(table).order_by(*key).limit(200)
        rows = self.read(page)
        while rows:
            yield from (row._asdict() for row in rows)
            rows = self.read(page.where(tuple_(*key) > tuple(rows[-1]._mapping[column] for column in key)))

    def _direct(self, work: Callable[..., Item], *arguments: object) -> Item:
        """Call `work` with SQLite's own connection. It is `connection()` for the statements that run most often."""
        current = self._thread.transaction
        if current and current.failure:
            raise current.failure
        connection = current.connection if current else self._take()
        try:
            found = work(current.driver if current else _driver(connection), *arguments)
        except BaseException as error:
            if not current:
                connection.close()
            self._raise_ours(error)
            raise
        if not current:
            self._give_back(connection)
        return found

    @contextmanager
    def connection(self) -> Iterator[Connection]:
        """This thread's transaction, or else a connection for one statement. Errors come out as StoreError."""
        current = self._thread.transaction
        if current and current.failure:
            raise current.failure
        connection = current.connection if current else self._take()
        try:
            yield connection
        except BaseException as error:
            if not current:
                connection.close()
            self._raise_ours(error)
            raise
        if not current:
            self._give_back(connection)

    def transaction(self, only: Collection[str] | None = None, *, wait: bool = True) -> AbstractContextManager[None]:
        """All or nothing. An inner block that raises is undone alone; a failure of the database undoes the whole.

        It keeps every other writer out, unless it names the `only` things that it will change. PostgreSQL then lets
        writers of other names run beside it, and what they all share is changed `in_order`. Of nested blocks, the
        outermost decides. One that is not to `wait` raises StoreBusy at once.
        """
        if current := self._thread.transaction:
            assert current.writing, "A snapshot does not hold the writers' lock."
            return Inner(self._run, current)
        return self._writing(only, BUSY_SECONDS if wait else 0)

    @property
    def only(self) -> frozenset[str] | None:
        """The names that this thread's transaction holds, while other writers may be running beside it."""
        return self._thread.transaction.only if self._thread.transaction else None

    def in_order(self) -> AbstractContextManager[None]:
        """A transaction or an inner block that changes what all writers share. No other commits before it has."""
        return self.transaction()

    def at_commit(self, step: Callable[[], object]) -> None:
        """Beside other writers, put the step off until the commit, and run it `in_order`. Otherwise run it now."""
        current = self._thread.transaction
        if current and current.only is not None:
            current.at_commit.append(step)
        else:
            step()

    def position_floor(self) -> int:
        """Inside a transaction: the positions that it takes must lie above this."""
        return 0

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        """Every read in the block sees the database as the first one saw it, while other threads go on writing."""
        if self._thread.transaction:
            yield
        else:
            with self._outermost(writing=False):
                self._run(self._BEGIN_READ)
                yield

    def scrub(self, *tables: Table) -> None:
        """When the current transaction commits, leave no trace of what these tables held before."""
        assert self._thread.transaction is not None
        self._thread.transaction.to_scrub.update(tables)

    def finish_scrub(self) -> None:
        """Call after a long snapshot, which may have held up the clean-up of an erasure."""
        if self._thread.transaction is None:
            self._empty_log()

    def _insert(self) -> Callable[[Table], Any]:
        return insert

    def _create_engine(self) -> Engine:
        with suppress(OSError):  # It exists, or else SQLite names the cause.
            Path(self.path).touch(PRIVATE, exist_ok=False)
        for ending in ("", "-wal", "-shm"):
            make_private(Path(f"{self.path}{ending}"))
        engine = create_engine(
            URL.create("sqlite", database=str(self.path)),
            isolation_level="AUTOCOMMIT",  # The driver's implicit transactions take the write lock too late.
            connect_args={"timeout": BUSY_SECONDS},
            max_overflow=-1,
            hide_parameters=True,  # Keeps personal details out of tracebacks.
        )
        event.listen(engine, "connect", _configure)
        return engine

    @contextmanager
    def alone(self, wait_seconds: float = BUSY_SECONDS) -> Iterator[None]:
        """Keep every other writer out."""
        with self._turns.take(wait_seconds) as came:
            if not came:
                raise self._busy()
            yield

    @contextmanager
    def _writing(self, only: Collection[str] | None, wait_seconds: float) -> Iterator[None]:
        with self.alone(wait_seconds), self._outermost(writing=True) as current:
            self._run("BEGIN IMMEDIATE")
            yield
            for table in current.to_scrub:
                self._rewrite(table)
        if current.to_scrub:
            self._log_may_hold_erased = True
            self.remains.unlink(missing_ok=True)
        self._empty_log(ERASE_WAIT_SECONDS if current.to_scrub else 0)

    @contextmanager
    def _outermost(self, *, writing: bool) -> Iterator[Transaction]:
        """Ends the transaction that the block begins."""
        connection = self._take()
        current = self._thread.transaction = Transaction(connection, _driver(connection), writing)
        try:
            yield current
            self._run(self._COMMIT)
        except BaseException:
            with connection, suppress(SQLAlchemyError):  # After a full disk SQLite has often rolled back already.
                connection.exec_driver_sql("ROLLBACK")
            raise
        finally:
            self._thread.transaction = None
        self._give_back(connection)

    def _run(self, statement: str) -> None:
        self._direct(sqlite3.Connection.execute, statement)

    def _take(self) -> Connection:
        if self._closed:
            raise failed(self.path, "the store is closed")
        with suppress(IndexError):
            return self._idle.pop()
        try:
            return self._engine.connect()
        except BaseException as error:
            self._raise_ours(error)
            raise

    def _give_back(self, connection: Connection) -> None:
        if len(self._idle) < self._MOST_IDLE and not (self._closed or connection.invalidated or connection.closed):
            self._idle.append(connection)
        else:
            connection.close()

    def _rewrite(self, table: Table) -> None:
        """secure_delete misses the stale copies that moving rows between pages leaves, but it wipes whole pages."""
        self._run(f"CREATE TEMP TABLE kept AS SELECT * FROM {table.name}")
        self._run(f"DELETE FROM {table.name}")
        self._run(f"INSERT INTO {table.name} SELECT * FROM kept")
        self._run("DROP TABLE kept")

    def _empty_log(self, wait_seconds: float = 0) -> None:
        """Cut off the write-ahead log, which keeps old pages. If a reader prevents that, the next commit retries."""
        if self._log_may_hold_erased:
            with suppress(StoreError), self._turns.take(wait_seconds) as came:
                if came:
                    self._checkpoint(wait_seconds)

    def _checkpoint(self, wait_seconds: float) -> None:
        self._log_may_hold_erased = False
        blocked = True
        with suppress(StoreError), self.connection() as connection, ExitStack() as restore:
            restore.callback(connection.exec_driver_sql, f"PRAGMA busy_timeout = {BUSY_SECONDS * 1000:.0f}")
            connection.exec_driver_sql(f"PRAGMA busy_timeout = {wait_seconds * 1000:.0f}")
            blocked = bool(connection.exec_driver_sql("PRAGMA wal_checkpoint(TRUNCATE)").one()[0])
        if blocked:
            self._log_may_hold_erased = True

    def _raise_ours(self, error: BaseException) -> None:
        """Returns if the error is not the database's."""
        if isinstance(error, UnicodeEncodeError | OverflowError):
            raise BadValue("The store cannot take broken Unicode or a number this large.") from error
        if isinstance(error, UnicodeDecodeError):  # SQLite's own message quotes a damaged schema.
            raise damaged(self.path, "its list of tables is unreadable") from error
        if isinstance(error, PoolTimeout):
            raise self._busy() from error
        if isinstance(error, DBAPIError | sqlite3.Error):
            failure = self._translate(getattr(error, "orig", error))
            if self._thread.transaction:
                # SQLite may have dropped the transaction, and later statements would then commit one by one.
                self._thread.transaction.failure = failure
            raise failure from error

    def _translate(self, error: BaseException) -> StoreError:
        name = getattr(error, "sqlite_errorname", "").removeprefix("SQLITE_")
        # A quota or a limit on file size comes as a failed write, not as FULL.
        if name in ("FULL", "IOERR_WRITE", "IOERR_SHMSIZE"):
            return disk_full(Path(self.path).parent)
        if name.startswith(("READONLY", "PERM", "CANTOPEN")):
            return read_only(Path(self.path).parent)
        if name.startswith(("CORRUPT", "NOTADB")) or str(error).startswith("Could not decode to UTF-8"):
            self.suspect = True
            return damaged(self.path, str(error).partition(" with text")[0])
        if name.startswith(("BUSY", "LOCKED")):
            return self._busy()
        return failed(self.path, error)

    def _busy(self) -> StoreBusy:
        return StoreBusy(f"Another writer is keeping {self.path} busy. Try again.", path=str(self.path))


def chunks(items: Iterable[Item], size: int = 500) -> Iterator[list[Item]]:
    """Few enough at a time for one statement."""
    rest = iter(items)
    while part := list(islice(rest, size)):
        yield part


def _driver(connection: Connection) -> Any:
    return connection.connection.dbapi_connection


def plain(statement: Statement) -> Any:
    return statement.statement if isinstance(statement, Prepared) else statement


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in PRAGMAS:
        connection.execute(f"PRAGMA {pragma}").close()
