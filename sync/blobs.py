"""Photos and other files, named by the SHA-256 of their bytes."""

import os
from collections.abc import Iterable
from pathlib import Path
from stat import S_ISREG
from typing import Protocol

from sync.canonical import is_hash, sha256
from sync.errors import BadValue, DamagedBlob, MissingBlob, file_errors
from sync.files import PRIVATE, flush_folder, make_folder, make_private, tidy, write_whole

MAX_BLOB_BYTES = 128 * 2**20


class Blobs(Protocol):
    """Where a store keeps its files. Put a blob before recording the change that names it."""

    def put(self, data: bytes, /) -> str:
        """Store the bytes whole and durably, and return their hash."""

    def get(self, blob_hash: str, /) -> bytes:
        """Raises MissingBlob."""

    def has(self, blob_hash: str, /) -> bool: ...

    def hashes(self) -> Iterable[str]: ...

    def delete(self, blob_hash: str, /) -> None: ...


class FolderBlobs:
    """A file for each blob, in subfolders named by the first two digits of the hash."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        make_private(folder)
        tidy(folder)

    def put(self, data: bytes, /) -> str:
        check_size(data)
        blob_hash = sha256(data)
        path = self._path(blob_hash)
        with file_errors(self._folder):
            if not path.is_file() or path.read_bytes() != data:  # Putting a blob again mends a damaged copy.
                make_folder(path.parent)
                with write_whole(path, PRIVATE, drafts=self._folder) as file:
                    file.write(data)
            else:
                flush_folder(path.parent)  # Its writer may not have come so far.
        return blob_hash

    def get(self, blob_hash: str, /) -> bytes:
        if not self.has(blob_hash):
            raise MissingBlob("This photo or file is not stored here.", hash=blob_hash)
        with file_errors(self._folder):
            data = self._path(blob_hash).read_bytes()
        if sha256(data) != blob_hash:
            raise DamagedBlob("This photo or file is damaged. Restoring a backup mends it.", hash=blob_hash)
        return data

    def has(self, blob_hash: str, /) -> bool:
        """Here and in `hashes`, a Path for each file would cost more than the disk does."""
        if not is_hash(blob_hash):
            return False
        try:
            return S_ISREG(os.stat(f"{self._folder}/{blob_hash[:2]}/{blob_hash}").st_mode)  # noqa: PTH116
        except (FileNotFoundError, NotADirectoryError):
            return False
        except OSError:
            with file_errors(self._folder):
                raise

    def hashes(self) -> list[str]:
        # Not glob: it passes over an unreadable folder, and a backup would then lack photos without saying so.
        with file_errors(self._folder):
            groups = [each.name for each in os.scandir(self._folder) if each.is_dir()] if self._folder.exists() else []
            names = (
                file.name for group in groups for file in os.scandir(self._folder / group) if file.name[:2] == group
            )
            return sorted(filter(is_hash, names))

    def delete(self, blob_hash: str, /) -> None:
        if self.has(blob_hash):
            with file_errors(self._folder):
                self._path(blob_hash).unlink(missing_ok=True)

    def _path(self, blob_hash: str) -> Path:
        return self._folder / blob_hash[:2] / blob_hash


def check_size(data: bytes) -> None:
    if len(data) > MAX_BLOB_BYTES:
        raise BadValue(f"A file may have at most {MAX_BLOB_BYTES // 2**20} MiB.", limit=MAX_BLOB_BYTES)
