"""Looks through a whole store for damage. What can be made again is, and the rest goes on the store's list."""

import json
import secrets
import threading
from collections import deque
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar

from sqlalchemy import LargeBinary, Table, bindparam, delete, func, select, tuple_, update

from sync.blobs import FolderBlobs
from sync.canonical import encode, is_hash
from sync.damage import BLOB, TABLE
from sync.database import AnyRow, chunks
from sync.errors import DamagedDatabase
from sync.log import DETAILS, runs
from sync.packs import Pack
from sync.prepared import Prepared
from sync.scopes import DAMAGED, DONE, EVERYWHERE, NEW, TO_SEND, Placer
from sync.store import Store
from sync.tables import CONTACTS, ENROLMENTS, HELD, LINKS, LOGS, PRIVATE, SCHEMA, SETTINGS, TICKS

Rest = ParamSpec("Rest")
Result = TypeVar("Result")

_MADE_AGAIN = {"meta", "ticks", "summaries", "links", "pieces", "contacts", "damage"}  # Their loss costs no work.
_JSON = (SETTINGS.c.value, ENROLMENTS.c.grants, CONTACTS.c.mark, CONTACTS.c.progress)
_LINKS = Prepared(select(LINKS.c.subject, LINKS.c.hash, LINKS.c.state))
# The sum keeps SQLite from going through the index of states for each blob.
_SORT = Prepared(update(LINKS).where(LINKS.c.hash == bindparam("which"), LINKS.c.state + "" == NEW), ["state"])
_LINKS_AFTER = Prepared(
    select(LINKS.c.hash, LINKS.c.state)
    .where(LINKS.c.hash > bindparam("after"))
    .order_by(LINKS.c.hash)
    .limit(bindparam("count"))
)


def examine(store: Store, *, tables: Sequence[Table] = (), file: bool = True) -> None:
    """Check every history and record, these tables of the application's, and unless told not to, the `file` itself."""
    database = store.database
    if file:
        database.check_file()
        if database.dialect == "sqlite":  # Its own check passes text that cannot be decoded.
            with suppress(DamagedDatabase), database.connection() as connection:
                for table in (*SCHEMA.tables.values(), *tables):
                    names = ", ".join(
                        f'"{column.name}"' for column in table.c if not isinstance(column.type, LargeBinary)
                    )
                    deque(connection.exec_driver_sql(f'SELECT {names} FROM "{table.name}"'), 0)
    if not database.suspect:
        with suppress(DamagedDatabase):
            _examine_rows(store)
    if database.suspect:
        store.rebuild()
        _examine_rows(store)
    store.damage.examined = True


def contained(work: Callable[Concatenate[Store, Rest], Result]) -> Callable[Concatenate[Store, Rest], Result]:
    """For start-up work that may be repeated: if it meets damage, the store is examined and it runs once more."""

    @wraps(work)
    def run(store: Store, /, *args: Rest.args, **kwargs: Rest.kwargs) -> Result:
        with suppress(DamagedDatabase):
            return work(store, *args, **kwargs)
        examine(store)
        return work(store, *args, **kwargs)

    return run


def examine_blobs(placer: Placer, *, read: bool = False) -> None:
    """List the blobs that were here and are gone. With `read`, also those whose bytes have changed."""
    store, database = placer.store, placer.store.database
    placer.settle()
    links = database.read(_LINKS)
    here = set(store.blobs.hashes())  # Listed second, as a blob is put before it is named.
    lost = _were_here(store, [row for row in links if row.hash not in here])
    if read:
        changed = {each for each in here if not store.damage.is_readable(each)}
        store.damage.clear(BLOB, here - changed)
        lost |= changed
    store.damage.note(BLOB, lost - placer.unwanted(lost))
    store.damage.clear(BLOB, placer.unwanted(store.damage.names(BLOB)))
    mark_here(placer, {row.hash for row in links if row.state == NEW} & here)


def is_awaited(store: Store, blob_hash: str) -> bool:
    """Whether a blob is absent only because it has not arrived yet."""
    if store.blobs.has(blob_hash) or blob_hash in store.damage.names(BLOB):
        return False
    links = store.database.read(select(LINKS.c.subject, LINKS.c.hash, LINKS.c.state).where(LINKS.c.hash == blob_hash))
    return bool(links) and not _were_here(store, links)


def _were_here(store: Store, links: Sequence[AnyRow]) -> set[str]:
    """The blobs that have been seen here, or that a change made here names."""
    found = {row.hash for row in links if row.state in (TO_SEND, DONE, DAMAGED)}
    for part in chunks(sorted((row for row in links if row.hash not in found), key=lambda row: row.subject)):
        own = {
            subject: _made_here(store, pack) for subject, pack in store.log.packs({row.subject for row in part}).items()
        }
        found.update(row.hash for row in part if row.hash.encode() in own.get(row.subject, b""))
    return found


def _made_here(store: Store, pack: Pack) -> bytes:
    changes = pack.changes if store.device_id.encode() in pack.data else []
    return b"\n".join(change.to_bytes() for change in changes if change.device == store.device_id)


def mark_here(placer: Placer, hashes: Collection[str]) -> None:
    """Remember that these blobs have been here, so that a loss can be told from a photo on its way."""
    state = DONE if placer.at_office else TO_SEND
    for part in chunks(sorted(hashes), 5000):
        with placer.store.transaction():
            placer.store.database.write(_SORT, [{"which": each, "state": state} for each in part])


class Patrol:
    """At the office, each exchange looks whether a few more of the blobs that it gave receipts for are still there."""

    _AT_ONCE, _PAGE = 64, 1000

    def __init__(self, store: Store) -> None:
        self._store, self._lock = store, threading.Lock()
        self._page: Sequence[AnyRow] = ()
        self._done, self._read_at = 0, [-1, ""]  # how much of the page, and the log's mark when it was read

    def step(self) -> None:
        store = self._store
        if not isinstance(store.blobs, FolderBlobs):  # A bucket is too slow. Backups and readers find its losses.
            return
        with self._lock:
            if self._done >= len(self._page):
                self._turn_page()
            rows = self._page[self._done : self._done + self._AT_ONCE]
            self._done += self._AT_ONCE
        if absent := [row.hash for row in rows if row.state == DONE and not store.blobs.has(row.hash)]:
            named = store.database.read(select(LINKS.c.hash).where(LINKS.c.hash.in_(absent)))  # and not purged since
            store.damage.note(BLOB, [row.hash for row in named])

    def _turn_page(self) -> None:
        """A page that is not full holds every link, and serves again until the log moves."""
        read, head, self._done = self._store.database.read, self._store.log.head(), 0
        if len(self._page) == self._PAGE or head != self._read_at:
            after = self._page[-1].hash if self._page else secrets.token_hex(32)
            rows = [*read(_LINKS_AFTER, {"after": after, "count": self._PAGE})]
            first = read(_LINKS_AFTER, {"after": "", "count": self._PAGE - len(rows)})
            self._page, self._read_at = [*rows, *(row for row in first if row.hash <= after)], head


def _examine_rows(store: Store) -> None:
    database = store.database
    if position := _position_ahead(store):
        with store.transaction():
            database.upsert(TICKS, [{"seq": position, "tag": secrets.token_urlsafe(6)}], replace=False)
    for row in database.scan(LOGS.c.subject, *(column for column in LOGS.c if column.name != "subject")):
        if _needs_rewriting(store, row):
            with store.transaction():
                _rewrite(store, store.log.rows([row.subject])[row.subject])
    for link in (row for row in database.read(_LINKS) if not is_hash(row.hash)):
        with store.transaction():
            database.write(delete(LINKS).where(LINKS.c.hash == link.hash))
            database.write(update(LOGS).where(LOGS.c.subject == link.subject, ~LOGS.c.purged).values(placed=False))
    deque(store.private.entries(), 0)
    store.damage.clear(DETAILS, [each for each in store.damage.names(DETAILS) if not store.private.is_damaged(each)])
    for column in _JSON:
        table, key = column.table, tuple_(*column.table.primary_key)
        for *which, text in database.read(select(*table.primary_key, column)):
            if not _is_json(text):
                with store.transaction():
                    database.write(delete(table).where(key == tuple(which)))
                    store.damage.note(TABLE, [table.name])
    store.damage.clear(TABLE, _MADE_AGAIN)


def _needs_rewriting(store: Store, row: AnyRow) -> bool:
    """Whether a marker is damaged, or the notes beside a sound history."""
    if not store.log.is_sound(row):
        return bool(row.purged)
    if row.body.startswith(b"{"):
        return not row.purged
    arrived = runs(row)
    return bool(row.purged or row.seq < arrived[-1][0] or sum(run[1] for run in arrived) != len(Pack("", row.body)))


def _rewrite(store: Store, row: AnyRow) -> None:
    marker = {"root": row.root or row.subject, "scope": row.scope or EVERYWHERE, "seal": "", "blobs": []}
    store.log.rewrite(row, row.body if store.log.is_sound(row) else encode(marker))


def _position_ahead(store: Store) -> int:
    """The highest position in use, if the count of positions has not reached it. Otherwise 0."""
    with store.database.snapshot():
        used = max(store.database.read(select(func.max(each.c.seq)))[0][0] or 0 for each in (LOGS, PRIVATE, HELD))
        return int(used) if used > store.log.head()[0] else 0


def _is_json(text: str) -> bool:
    try:
        json.loads(text)
    except ValueError:
        return False
    return True
