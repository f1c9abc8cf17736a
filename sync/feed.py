"""What a store has that its peer lacks, a page at a time. The same on a device and at the office."""

import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import ColumnElement, and_, bindparam, false, func, or_, select

from sync.database import AnyRow
from sync.letters import LOG, PRIVATE, PURGE, Record
from sync.prepared import Prepared
from sync.scopes import EVERYWHERE, NOWHERE
from sync.store import Store
from sync.tables import FOLLOWS, LOGS
from sync.tables import PRIVATE as DETAILS

_NEVER_ERASED = b'"erasures":[]'  # as an entry spells it
PAGE_SUBJECTS = 400
PAGE_BYTES = 2 * 2**20  # before compression, which leaves about a twentieth


class Cursor(NamedTuple):
    """How much of a store its peer holds.

    A subject's row moves to the end when it grows, perhaps in the middle of an exchange. So one position is not
    enough: the peer has all changes up to `base`, and the whole of each subject whose row is no later than `at`.
    """

    base: int = 0
    at: int = 0
    private: int = 0

    def advanced(self, start: Sequence[int], end: Sequence[int]) -> "Cursor":
        """After a page from `start` to `end` has arrived. One that would leave a gap counts for nothing."""
        return Cursor(*map(max, self, end)) if all(a <= b for a, b in zip(start, self, strict=True)) else self


@dataclass(frozen=True)
class Page:
    records: list[Record]
    end: Cursor
    more: bool


@dataclass(frozen=True)
class Feed:
    """Read inside a snapshot or a transaction in which everything has been placed."""

    store: Store
    skip: Collection[str]  # origins that the peer need not be sent
    scopes: Sequence[str] | None = None  # prefixes; None on a device, which sends all that does not stay
    personal: bool = True
    follower: str = ""  # the token of a device that also reads the roots that it follows

    def page(self, start: Cursor) -> Page:
        """Answers first. Personal details never share a page with them, so that they can be erased on the way."""
        head: int = self.store.log.head()[0]
        if min(start) >= head:
            return Page([], start, False)
        records, at, more = self._logs(start, head)
        end = Cursor(start.base if more else head, at, start.private)
        if more:
            return Page(records, end, True)
        details, private, more = self._details(start.private, head)
        if records and details:
            return Page(records, end, True)
        return Page(records or details, end._replace(private=private), more)

    def _logs(self, start: Cursor, head: int) -> tuple[list[Record], int, bool]:
        records: dict[str, Record] = {}
        roots: set[str] = set()
        at, size = start.at, 0
        while rows := self.store.database.read(self._queries[0], {"after": at, "count": PAGE_SUBJECTS}):
            # A root goes with what belongs to it, or the office could not tell where that is.
            later = self.store.log.rows({row.root for row in rows if row.root} - {row.subject for row in rows} - roots)
            later |= {row.subject: row for row in rows}
            for row in rows:
                root = later.get(row.root) if self.scopes is None and row.root not in records else None
                found = [self._record(row, start.base)] if row.subject not in records else []
                if any(found) and root and root.seq > row.seq:
                    found.append(self._record(root, start.base))
                    roots.add(root.subject)
                size += sum(len(record.data) for record in found if record)
                if records and any(found) and (size > PAGE_BYTES or len(records) >= PAGE_SUBJECTS):
                    return list(records.values()), at, True
                records |= {record.subject: record for record in found if record}
                at = row.seq
            if len(rows) < PAGE_SUBJECTS:
                break
        return list(records.values()), head, False

    def _record(self, row: AnyRow, base: int) -> Record | None:
        data = self.store.log.since(row, base, self.skip)
        return None if data is None else Record(PURGE if row.purged else LOG, row.subject, data)

    def _details(self, start: int, head: int) -> tuple[list[Record], int, bool]:
        """An erasure goes to every peer: any of them may once have been sent the details, or have typed them."""
        wanted = {"after": start, "count": PAGE_SUBJECTS, "skip": list(self.skip)}
        rows = self.store.database.read(self._queries[1], wanted)
        records: list[Record] = []
        size = 0
        for row in rows:
            entry = self.store.private.parse(row)
            if entry is None:
                continue
            body = row.body if row.whole else entry.erasure().to_bytes()
            records.append(Record(PRIVATE, row.subject, body))
            size += len(body)
            if size > PAGE_BYTES or len(records) == PAGE_SUBJECTS:
                return records, row.seq, True
        return (records, rows[-1].seq, True) if len(rows) == PAGE_SUBJECTS else (records, head, False)

    @property
    def _queries(self) -> tuple[Prepared, Prepared]:
        scopes = None if self.scopes is None else tuple(self.scopes)
        return _queries(scopes, self.follower, self.personal, self.store.database.dialect)


def removals(store: Store, start: Cursor) -> Iterator[list[Record]]:
    """An office's purges and erasures, a page at a time. They say nothing of anyone, so anyone may be told."""
    feed, more = Feed(store, (), (), personal=False), True
    while more:
        page = feed.page(start)
        start, more = page.end, page.more
        if page.records:
            yield page.records


@lru_cache(maxsize=256)
def _queries(scopes: tuple[str, ...] | None, follower: str, personal: bool, dialect: str) -> tuple[Prepared, Prepared]:
    """For a page of logs, and one of personal details."""
    in_scope = LOGS.c.scope.is_distinct_from(NOWHERE) if scopes is None else readable([*scopes, EVERYWHERE], follower)
    logs = select(LOGS).where(LOGS.c.seq > bindparam("after"), in_scope).order_by(LOGS.c.seq)
    whole = in_scope if personal else false()
    find = func.instr if dialect == "sqlite" else func.pg_catalog.position
    erased = false() if scopes is None else find(DETAILS.c.body, _NEVER_ERASED) == 0
    details = (
        select(DETAILS, whole.label("whole"))
        .outerjoin(LOGS, LOGS.c.subject == DETAILS.c.subject)
        .where(DETAILS.c.seq > bindparam("after"), DETAILS.c.origin.not_in(bindparam("skip", expanding=True)))
        .where(whole | erased)
        .order_by(DETAILS.c.seq)
    )
    return Prepared(logs.limit(bindparam("count"))), Prepared(details.limit(bindparam("count")))


def readable(prefixes: Sequence[str], follower: str) -> ColumnElement[bool]:
    """The rows of the log in these scopes, and those under the roots that the device with that token follows."""
    if not follower:
        return in_scopes(prefixes)
    followed = select(FOLLOWS.c.root).where(FOLLOWS.c.token == follower, in_scopes(prefixes, FOLLOWS.c.scope))
    return in_scopes(prefixes) | func.coalesce(LOGS.c.root, LOGS.c.subject).in_(followed)


def in_scopes(prefixes: Sequence[str], scope: ColumnElement[str] = LOGS.c.scope) -> ColumnElement[bool]:
    if "" in prefixes:
        return scope.is_distinct_from(NOWHERE)  # Personal details may come before any change of their subject.
    return or_(false(), *(and_(scope >= prefix, scope < prefix + chr(sys.maxunicode)) for prefix in prefixes))
