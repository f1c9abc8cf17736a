"""The browser's files, as the store expects them. The bytes stay with the browser; Python holds one file at a time."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import Any

from pyodide.ffi import to_js

from sync.canonical import sha256
from sync.errors import DamagedBlob, MissingBlob

PART_BYTES = 1 << 20


class NotLoaded(BaseException):
    """A blob can be read only after waiting for the browser. No handler may take this for an error."""


class BrowserBlobs:
    def __init__(self, disk: Any) -> None:
        self._disk = disk
        self.last_read: tuple[bytes, Any] = (b"", None)  # with its handle

    def put(self, data: bytes, /) -> str:
        blob_hash = sha256(data)
        self._disk.stage(blob_hash, to_js(data))
        return blob_hash

    def get(self, blob_hash: str, /) -> bytes:
        if not self.has(blob_hash):
            raise MissingBlob("This photo or file is not stored here.", hash=blob_hash)
        if not self._disk.canRead(blob_hash):
            raise NotLoaded
        handle = self._disk.handle(blob_hash)
        data: bytes = self._disk.read(handle).to_bytes()
        if sha256(data) != blob_hash:
            raise DamagedBlob("This photo or file is damaged. Restoring a backup mends it.", hash=blob_hash)
        self.last_read = data, handle
        return data

    def has(self, blob_hash: str, /) -> bool:
        return bool(self._disk.has(blob_hash))

    def hashes(self) -> list[str]:
        return str(self._disk.hashes()).split()

    def delete(self, blob_hash: str, /) -> None:
        self._disk.remove(blob_hash)


class FileWriter(io.RawIOBase):
    """Builds a browser file in parts. A blob goes in as its handle, so a backup copies no photo."""

    def __init__(self, add: Callable[[Any], None], blobs: BrowserBlobs) -> None:
        self._add, self._blobs, self._pending = add, blobs, bytearray()

    def writable(self) -> bool:
        return True

    def write(self, data: Any, /) -> int:
        content, handle = self._blobs.last_read
        if content and data is content:
            self.flush()
            self._add(handle)
        else:
            self._pending += data
            if len(self._pending) > PART_BYTES:
                self.flush()
        return len(data)

    def flush(self) -> None:
        if self._pending:
            self._add(to_js(self._pending))
            self._pending = bytearray()


class FileReader(io.RawIOBase):
    """A file that the user picked, read a slice at a time."""

    def __init__(self, disk: Any, file: Any) -> None:
        self._disk, self._file, self._at = disk, file, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        self._at = max(0, offset + (0, self._at, int(self._file.size))[whence])
        return self._at

    def readinto(self, buffer: Any, /) -> int:
        data = self._disk.read(self._file, self._at, self._at + len(buffer)).to_bytes()
        buffer[: len(data)] = data
        self._at += len(data)
        return len(data)
