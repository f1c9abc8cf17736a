"""Transactions on a few roots, which on PostgreSQL run beside those on other roots.

Whatever may reach beyond its roots keeps every other writer out instead: a purge, an erasure, a held record.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager

from sqlalchemy import select

from sync.database import AnyRow
from sync.holding import WAITING, Read
from sync.intake import OUT_OF_AREA, UNREADABLE
from sync.packs import Pack
from sync.personal_details import Entry
from sync.scopes import Placer
from sync.tables import HELD, LOGS


@contextmanager
def changing(placer: Placer, subjects: Collection[str]) -> Iterator[None]:
    """For changes to these subjects that leave each under the root that it has."""
    with _holding(placer, subjects, (), ""):
        yield


@contextmanager
def taking(placer: Placer, token: str, contents: Sequence[Read]) -> Iterator[None]:
    """For the records that the device with this token has sent, and for the office's notes about the device."""
    plain = [each for each in contents if isinstance(each, Pack) or (isinstance(each, Entry) and not each.erased)]
    packs = [each for each in plain if isinstance(each, Pack)]
    subjects = {each.subject for each in plain}
    with _holding(placer, subjects, packs, token) if len(plain) == len(contents) else placer.store.transaction():
        yield


@contextmanager
def _holding(placer: Placer, subjects: Collection[str], packs: Sequence[Pack], token: str) -> Iterator[None]:
    store = placer.store
    if store.database.writes_in_parallel:
        placer.settle()
        rows = store.log.rows(subjects)
        if not any(_may_move(placer, rows.get(pack.subject), pack) for pack in packs):
            roots = {row.root for row in rows.values()} | {placer.root(each.subject, each.values) for each in packs}
            names = {*subjects, *filter(None, roots)}
            with store.transaction(only=[*names, f"device {token}"] if token else names):
                if store.database.only is None or _stays_within(placer, names, rows, subjects, token):
                    yield
                    placer.settle()  # Or the next writer would have to do it alone.
                    return
    with store.transaction():
        yield


def _may_move(placer: Placer, row: AnyRow | None, pack: Pack) -> bool:
    """Whether the new changes touch a key from which the root of a stored subject is read."""
    asked: set[str] = set()

    def noting(key: str) -> tuple[()]:
        asked.add(key)
        return ()

    placer.root(pack.subject, noting)
    return row is not None and row.body != pack.data and not asked.isdisjoint(pack.keys)


def _stays_within(
    placer: Placer, names: set[str], seen: Mapping[str, AnyRow], subjects: Collection[str], token: str
) -> bool:
    """With the locks held. The subjects still have the roots with which they were `seen` before."""
    read = placer.store.database.read
    rows = read(select(LOGS.c.subject, LOGS.c.root, LOGS.c.purged).where(LOGS.c.subject.in_(names)))
    roots = {row.subject: row.root for row in rows if row.subject in subjects}
    to_retry = (HELD.c.token == token) & HELD.c.reason.in_([OUT_OF_AREA, UNREADABLE]) & WAITING
    held, unplaced = select(HELD).where(HELD.c.subject.in_(names) | to_retry), select(LOGS).where(~LOGS.c.placed)
    return (
        roots == {subject: row.root for subject, row in seen.items()}
        and not any(row.purged for row in rows)
        and not read(select(held.exists() | unplaced.exists()))[0][0]
    )
