"""What can go wrong in storage. The app translates `code` and `details`; the message is plain English."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager


class StoreError(Exception):
    """Base of every storage error, and the error itself when the cause has no class of its own."""

    code = "storage_failed"

    def __init__(self, message: str, **details: str | int) -> None:
        super().__init__(message)
        self.details = details


class DiskFull(StoreError):
    code = "disk_full"


class ReadOnlyFolder(StoreError):
    code = "read_only_folder"


class DamagedDatabase(StoreError):
    code = "damaged_database"


class DamagedHistory(DamagedDatabase):
    """One subject's changes do not match their checksum. Every other subject can still be read and written."""

    code = "damaged_history"

    def __init__(self, subject: str) -> None:
        super().__init__(f"The history of {subject} is damaged. A sync or a backup mends it.", subject=subject)


class StoreBusy(StoreError):
    """Another writer held the database for too long. Trying again is safe."""

    code = "store_busy"


class NewerFormat(StoreError):
    """Written by a later version of Anju."""

    code = "newer_format"

    def __init__(self, what: str, found: int, supported: int) -> None:
        super().__init__(
            f"This {what} has format {found}, and this version of Anju reads up to {supported}. Update Anju.",
            what=what,
            found=found,
            supported=supported,
        )


class BadBackup(StoreError):
    code = "bad_backup"


class BadBundle(StoreError):
    code = "bad_bundle"


class BadMessage(StoreError):
    """Not a sound request or reply: a log-in page, say, or one that was cut short. Nothing was changed."""

    code = "bad_message"


class Refused(StoreError):
    """The office will not deal with this device; `details["reason"]` says why."""

    code = "sync_refused"


class BadChange(StoreError):
    code = "bad_change"


class BadValue(StoreError):
    """A setting, personal detail, search or blob that the store cannot take."""

    code = "bad_value"


class MissingBlob(StoreError):
    code = "missing_blob"


class DamagedBlob(MissingBlob):
    """The file no longer matches its hash, so the blob is as good as missing."""

    code = "damaged_blob"


class NothingToUndo(StoreError):
    code = "nothing_to_undo"


def disk_full(path: object) -> DiskFull:
    return DiskFull(f"The disk is full or takes no more data ({path}). Free some space and try again.", path=str(path))


def read_only(path: object) -> ReadOnlyFolder:
    return ReadOnlyFolder(f"Anju is not allowed to write to {path}. Check its permissions.", path=str(path))


def damaged(path: object, cause: object) -> DamagedDatabase:
    return DamagedDatabase(
        f"The database {path} is damaged ({cause}). Keep the folder, and restore a backup into a new one.",
        path=str(path),
    )


def failed(path: object, cause: object) -> StoreError:
    return StoreError(f"Anju cannot use {path}: {cause}.", path=str(path), cause=str(cause))


@contextmanager
def file_errors(path: object) -> Iterator[None]:
    """Turn the operating system's errors into ours."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise disk_full(path) from error
        if error.errno in (errno.EACCES, errno.EPERM, errno.EROFS):
            raise read_only(path) from error
        raise failed(path, error.strerror or error) from error
