"""Takes many records in by short transactions, with the application's slow work done before each, outside the lock.

What the application derives is still written in the transaction that stores the records, so no list lags the log.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from time import perf_counter
from typing import TypeVar

from sync import apart
from sync.errors import BadChange, DamagedHistory
from sync.holding import Read
from sync.letters import Record
from sync.packs import Pack
from sync.scopes import Placer

BATCH = 40  # records to a commit, unless one root has more
BATCH_SECONDS, _MOST_GROWTH = 0.025, 4  # It takes more only if they would be done in this time.

Item = TypeVar("Item")
Records = Sequence[tuple[Record, Read]]


def together(rooted: Iterable[tuple[str, Item]]) -> Iterator[tuple[list[Item], bool]]:
    """At least one batch of the items, each with whether it is the last. Those of one root are never parted.

    While the caller is quick with them they grow, as a commit costs more than a few light records do.
    """
    by_root: dict[str, list[Item]] = {}
    for root, item in rooted:
        by_root.setdefault(root, []).append(item)
    batch: list[Item] = []
    size: float = BATCH
    for items in by_root.values():
        if len(batch) >= size:
            start = perf_counter()
            yield batch, False
            in_time = len(batch) * BATCH_SECONDS / max(perf_counter() - start, 1e-6)
            batch, size = [], max(BATCH, min(in_time, _MOST_GROWTH * BATCH))
        batch += items
    yield batch, True


def batches(placer: Placer, records: Records) -> Iterable[tuple[Records, bool]]:
    if len(records) <= BATCH:
        return [(records, True)]
    rows = placer.store.log.rows(record.subject for record, _ in records)

    def root(subject: str, found: Read) -> str:
        if isinstance(found, dict):
            return found["root"]
        named = placer.root(subject, found.values) if isinstance(found, Pack) else subject
        return (rows[subject].root or subject) if named == subject and subject in rows else named

    return together((root(record.subject, found), (record, found)) for record, found in records)


@contextmanager
def committing(placer: Placer, contents: Sequence[Read], token: str = "") -> Iterator[None]:
    """A transaction in which to store these. The policy has first seen the log as it will be with their packs.

    With the `token` of the device that sent them, it runs beside other writers where it can.
    """
    store, packs = placer.store, [each for each in contents if isinstance(each, Pack)]
    rows, grown, known = store.log.rows(pack.subject for pack in packs), {}, []
    for pack in packs:
        row = rows.get(pack.subject)
        with suppress(BadChange, DamagedHistory):  # The transaction meets these again, and deals with them.
            held = [store.log.pack(row)] if row and not row.purged else []
            with store.log.keeping(held):
                if merged := store.log.merged(row, pack):
                    grown[pack.subject] = merged
            known += held
    with ExitStack() as stack:
        if packs:
            stack.enter_context(store.log.keeping([*known, *grown.values()]))
        if grown:
            with store.log.showing(grown):
                stack.enter_context(placer.policy.preparing(store, grown.keys()))
        with apart.taking(placer, token, contents) if token else store.transaction():
            yield
