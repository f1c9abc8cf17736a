"""Which houses are in no backup and at no office yet, and restoring one."""

from __future__ import annotations

from typing import BinaryIO

from rules.engine import Text
from sync import Store, restore_backup
from sync.archives import seekable
from sync.backup import Backup, Restored
from webapp import dates, progress
from webapp.device_sync import pending, policy
from webapp.errors import Refused
from webapp.records import summaries

_KEPT = "backed_up_to"  # the log's position at the last backup that the surveyor confirmed


def file_name(*, salvage: bool = False) -> str:
    """A backup of damaged data has another name, so that it is not saved over a good one."""
    return f"anju-backup-{dates.today()}{'.salvage' * salvage}.zip"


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
        policy.not_at_the_office(store),
    )
    return len(summaries.houses_of(store, changed if lacking is None else changed & lacking))


def refuse_an_offices(source: BinaryIO) -> None:
    """A device has no place for an office's users and devices, and would drop them."""
    if Backup(source).is_of_office():
        why = Text(
            "这是办公室的备份，里面还有用户和设备。请用 anju office restore 恢复。",
            "This is an office's backup, with its users and devices. Restore it with anju office restore.",
        )
        raise Refused(why, "backup")


def restore(store: Store, source: BinaryIO) -> Restored:
    """Merge a device's backup in."""
    all_kept = _kept(store) >= position(store)
    with seekable(source, store.folder) as file:
        refuse_an_offices(file)
        restored = restore_backup(store, file, placer=policy.device(store).placer, progress=progress.tell_share)
    summaries.catch_up(store)
    policy.device(store).sort_blobs()  # From now on, a photo that goes missing is known to have been here.
    if all_kept:  # what came out of a backup is in one
        mark_kept(store, position(store))
    pending.refresh(store)
    return restored


def _kept(store: Store) -> int:
    position = store.settings.get(_KEPT)
    return position if isinstance(position, int) else 0
