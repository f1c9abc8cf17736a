"""Storage: an append-only log of changes whose values it does not interpret, with blobs and backups.

The exchange is imported where it is used: `sync.exchange`, `sync.office` and `sync.bundles`.
"""

from sync.backup import restore_backup, write_backup
from sync.errors import BadBundle, BadMessage, Refused, StoreError
from sync.store import Store

__all__ = ["BadBundle", "BadMessage", "Refused", "Store", "StoreError", "restore_backup", "write_backup"]
