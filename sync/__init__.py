"""Storage: an append-only log of changes whose values it does not interpret, with blobs and backups.

The exchange is imported where it is used: `sync.exchange`, `sync.office` and `sync.bundles`.
"""

from sync.backup import BackupCounts, Restored, restore_backup, write_backup
from sync.blobs import Blobs, FolderBlobs
from sync.canonical import Json
from sync.changes import Change, State
from sync.errors import (
    BadBackup,
    BadBundle,
    BadChange,
    BadMessage,
    BadValue,
    DamagedBlob,
    DamagedDatabase,
    DamagedHistory,
    DiskFull,
    MissingBlob,
    NewerFormat,
    NothingToUndo,
    ReadOnlyFolder,
    Refused,
    StoreBusy,
    StoreError,
)
from sync.store import Store
from sync.summaries import Summary

__all__ = [
    "BackupCounts",
    "BadBackup",
    "BadBundle",
    "BadChange",
    "BadMessage",
    "BadValue",
    "Blobs",
    "Change",
    "DamagedBlob",
    "DamagedDatabase",
    "DamagedHistory",
    "DiskFull",
    "FolderBlobs",
    "Json",
    "MissingBlob",
    "NewerFormat",
    "NothingToUndo",
    "ReadOnlyFolder",
    "Refused",
    "Restored",
    "State",
    "Store",
    "StoreBusy",
    "StoreError",
    "Summary",
    "restore_backup",
    "write_backup",
]
