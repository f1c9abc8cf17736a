"""The store's database on PostgreSQL. Imported only when a URL asks for it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from sqlalchemy import Engine, Table, create_engine, make_url
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.exc import ArgumentError

from sync import database, stand_ins
from sync.canonical import sha256
from sync.errors import BadValue, StoreError, disk_full, failed, read_only
from sync.tables import CONTACTS, FOLLOWS, HELD, LINKS, LOGS, PIECES, PRIVATE, TICKS

_SCHEMA = "hashtext(current_schema())"
_ALL, _ORDER = f"1634626165, {_SCHEMA}", f"1634626166, {_SCHEMA}"  # two locks; a name's is a single number
_NAMED = {LOGS, PRIVATE, LINKS, HELD, FOLLOWS, CONTACTS, PIECES, TICKS}  # Each row belongs to one name, or one writer.
_MOST_NAMES = 250  # The server has room for some thousands of locks in all.


class Postgres(database.Database):
    """Locks are held until the commit, and always taken in one order, so that no two writers wait for each other.

    First comes the lock on all, which a writer takes alone or, if it names what it changes, shares. Then come its
    names, sorted. Last is the lock that puts commits in order. Positions are given under that one, so a reader that
    has seen a position can never be overtaken by a transaction that took an earlier one and committed later.
    """

    _BEGIN_READ = "BEGIN ISOLATION LEVEL REPEATABLE READ"
    _COMMIT = "SELECT 1; COMMIT"  # After an error that its caller caught, COMMIT alone rolls back and reports nothing.
    _MOST_IDLE = 0  # The pool checks that the server has not dropped a connection.
    writes_in_parallel = True

    def __init__(self, url: str) -> None:
        try:
            self._url = make_url(url)
        except (ArgumentError, ValueError):
            raise BadValue("The database's address is not a URL.") from None
        if self._url.get_backend_name() not in ("postgres", "postgresql"):
            raise BadValue("The database's address must start with postgresql://.")
        super().__init__(self._url.set(query={}).render_as_string(hide_password=True))

    def write(self, statement: database.Statement, parameters: database.Parameters = None) -> int:
        """The writer that is next to commit must never meet a row that is held by one which waits behind it."""
        if getattr(database.plain(statement), "table", None) not in _NAMED:
            self._wait_for_order()
        return super().write(statement, parameters)

    @contextmanager
    def in_order(self) -> Iterator[None]:
        with self.transaction(only=()):
            self._wait_for_order()
            yield

    def position_floor(self) -> int:
        current = self._thread.transaction
        assert current is not None
        if current.only is not None and not current.position_floor:
            current.position_floor = stand_ins.floor(self)
        return current.position_floor

    @contextmanager
    def _writing(self, only: Collection[str] | None, wait_seconds: float) -> Iterator[None]:
        names = None if only is None or len(only) > _MOST_NAMES else frozenset(only)
        with self.alone(wait_seconds) if names is None else nullcontext(), self._outermost(writing=True) as current:
            current.only = names
            # A server set to a stricter level would fix the snapshot before the locks are granted.
            begin = ["BEGIN ISOLATION LEVEL READ COMMITTED", *["SET LOCAL lock_timeout = 1"] * (not wait_seconds)]
            self._run("; ".join([*begin, *_locks(names)]))
            yield
            if current.at_commit or current.position_floor:
                self._wait_for_order()
                while current.at_commit:
                    current.at_commit.pop(0)()
                if current.position_floor:
                    stand_ins.replace(self, current.position_floor)

    def _wait_for_order(self) -> None:
        current = self._thread.transaction
        if current and current.only is not None and not current.is_next:
            self._run(f"SELECT pg_advisory_xact_lock({_ORDER})")
            current.is_next = True

    def _run(self, statement: str) -> None:
        with self.connection() as connection:
            connection.exec_driver_sql(statement)

    def start_journal(self) -> None:
        pass

    def scrub(self, *tables: Table) -> None:
        """Old row versions are the server's to remove, by its vacuum."""

    def _insert(self) -> Callable[[Table], Any]:
        return insert

    def _create_engine(self) -> Engine:
        settings = {
            "lock_timeout": round(database.BUSY_SECONDS * 1000),
            "synchronous_commit": "on",  # A receipt must outlive a crash, whatever the server's default.
            "tcp_keepalives_idle": 30,  # Otherwise a worker whose machine dies keeps the lock for two hours.
            "tcp_keepalives_interval": 10,
            "tcp_keepalives_count": 3,
        }
        ours = " ".join(f"-c {name}={value}" for name, value in settings.items())
        options, waiting = f"{ours} {self._url.query.get('options', '')}", self._url.query.get("connect_timeout", 10)
        return create_engine(
            self._url.set(drivername="postgresql+psycopg"),
            isolation_level="AUTOCOMMIT",
            connect_args={"options": options, "client_encoding": "utf8", "connect_timeout": waiting},
            pool_size=5,
            max_overflow=15,
            pool_pre_ping=True,
            hide_parameters=True,
        )

    def _translate(self, error: BaseException) -> StoreError:
        state = getattr(error, "sqlstate", None) or ""
        if state == "53100":
            return disk_full(self.path)
        if state in ("25006", "42501"):
            return read_only(self.path)
        if state in ("55P03", "40001", "40P01", "53300"):
            return self._busy()
        if state.startswith("22") or type(error).__name__ == "DataError":
            return BadValue("The store cannot take broken Unicode or a number this large.")
        return failed(self.path, str(error).partition("\n")[0])  # Later lines may quote a row.


def _locks(names: Collection[str] | None) -> list[str]:
    if names is None:
        return [f"SELECT pg_advisory_xact_lock({_ALL})"]
    keys = sorted({int(sha256(name.encode(errors="replace"))[:15], 16) for name in names})
    named = f"SELECT pg_advisory_xact_lock(key # {_SCHEMA}) FROM unnest(ARRAY{keys}::bigint[]) AS key"
    return [f"SELECT pg_advisory_xact_lock_shared({_ALL})", named]
