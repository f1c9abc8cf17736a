"""Opening a data folder as what it is: a surveyor's or an office's."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from webapp.cli.files import explained

if TYPE_CHECKING:
    from sync import Store
    from webapp.errors import Refused

FILE = "anju.sqlite3"
MOVED = {"ANJU_DATABASE_URL": "moved_to", "ANJU_PHOTOS_URL": "photos_moved_to"}  # the settings that `move` leaves


def refusal(zh: str, en: str, **parts: object) -> Refused:
    from rules.engine import Text
    from webapp.errors import Refused

    return Refused(Text(zh, en).format(**parts))


def has_file(folder: Path) -> bool:
    """Opening a store makes one, which a mistyped folder should not get."""
    with explained(folder):
        return (folder / FILE).exists()


def require_data(folder: Path, *, of_office: bool = False) -> None:
    if has_file(folder) and not (folder / FILE).stat().st_size:
        raise refusal(
            "{file} 是空文件，原有的记录不见了。请恢复备份。",
            "{file} is empty: its records are gone. Restore a backup.",
            file=folder / FILE,
        )
    if not has_file(folder) and not os.environ.get("ANJU_DATABASE_URL"):
        if of_office:
            raise refusal("{folder} 中没有办公室的数据。", "There is no office in {folder}.", folder=folder)
        raise refusal("{folder} 中没有安居的数据。", "There is no Anju data in {folder}.", folder=folder)


def holds_office(folder: Path) -> bool:
    """For the commands that a laptop shares with an office."""
    if not has_file(folder):
        return bool(os.environ.get("ANJU_DATABASE_URL"))
    from sync import Store

    with Store(folder) as store:
        return _is_office(store)


def open_office(folder: Path, *, copy: Path | None = None) -> Store:
    """An office's store, new or not. `copy` is a folder with a copy of its database, to be used in its place."""
    from sync.examining import contained
    from webapp.office.config import Config

    config = Config.from_environment()
    store = config.open_store(folder, copy=copy)
    try:
        contained(_refuse_others)(store, folder, has_own_database=not config.database_url)
    except BaseException:
        store.close()
        raise
    return store


@contextmanager
def either(folder: Path, *, copy: Path | None = None, of_office: bool = False) -> Iterator[tuple[Store, bool]]:
    """The store, and whether it is an office's."""
    from sync import Store
    from sync.blobs import FolderBlobs

    is_office = of_office or holds_office(copy or folder)
    with (
        open_office(folder, copy=copy) if is_office else Store(copy or folder, blobs=FolderBlobs(folder / "blobs"))
    ) as store:
        yield store, is_office


def _is_office(store: Store) -> bool:
    from sqlalchemy import inspect

    with store.database.connection() as connection:
        return inspect(connection).has_table("office_users")


def _refuse_others(store: Store, folder: Path, *, has_own_database: bool) -> None:
    from sync.device import Device
    from sync.policy import Policy

    is_used = store.position() or store.settings.get("secret_key")
    if Device(store, Policy()).joined or (has_own_database and is_used and not _is_office(store)):
        raise refusal(
            "{folder} 是调查员设备的数据。请用 --data 给办公室另选文件夹。",
            "{folder} belongs to a device, not to an office. Give the office a folder of its own with --data.",
            folder=folder,
        )
    for variable, setting in MOVED.items():
        if store.settings.get(setting) and not os.environ.get(variable, "").strip():
            raise refusal(
                "这个办公室已迁往 {target}，{folder} 里的是旧数据。请设置 {variable}。",
                "This office was moved to {target}, and {folder} holds its old data. Set {variable}.",
                target=store.settings.get(setting),
                folder=folder,
                variable=variable,
            )
