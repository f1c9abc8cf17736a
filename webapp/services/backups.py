"""Which houses are in no backup and at no office yet, and restoring one."""

from __future__ import annotations

from typing import BinaryIO

from sync import Store, restore_backup
from webapp.services import attention, dates, houses, sharing

_KEPT = "backed_up_to"  # the log's position at the last backup that the surveyor confirmed


def file_name() -> str:
    return f"anju-backup-{dates.today()}.zip"


def position(store: Store) -> int:
    """How far the store reaches, personal details included."""
    return max(store.position(), store.private.position())


def mark_kept(store: Store, position: int) -> None:
    store.settings.set(_KEPT, position)


def only_here(store: Store) -> int:
    """How many houses have changes that exist nowhere else."""
    kept = _kept(store)
    changed, lacking = (
        {*store.subjects_since(kept), *store.private.subjects_since(kept)},
        sharing.not_at_the_office(store),
    )
    return len(houses.houses_of(store, changed if lacking is None else changed & lacking))


def restore(store: Store, source: BinaryIO) -> int:
    """Merge a backup in, and return how many surveys it added to or changed."""
    all_kept = _kept(store) >= position(store)
    restored = restore_backup(store, source)
    with store.transaction():
        houses.refresh(store, restored.subjects)
        if all_kept:  # what came out of a backup is in one
            mark_kept(store, position(store))
    attention.refresh(store)
    return sum(subject.startswith("survey:") for subject in restored.subjects)


def _kept(store: Store) -> int:
    position = store.settings.get(_KEPT)
    return position if isinstance(position, int) else 0
