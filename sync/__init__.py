"""Storage: an append-only log of changes whose values it does not interpret, with blobs and backups.

The exchange is imported where it is used: `sync.exchange`, `sync.office` and `sync.bundles`. The store loads at its
first use, so that a command which only reads JSON does not wait for SQLAlchemy.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sync.errors import BadBundle, BadMessage, Refused, StoreError

if TYPE_CHECKING:
    from sync.backup import restore_backup, write_backup
    from sync.store import Store
else:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'sync' has no attribute {name!r}")
        return getattr(import_module("sync.store" if name == "Store" else "sync.backup"), name)


__all__ = ["BadBundle", "BadMessage", "Refused", "Store", "StoreError", "restore_backup", "write_backup"]
