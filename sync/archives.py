"""The ZIP file that backups and bundles share: a manifest, some parts, and blobs named by their hashes."""

import io
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from sync.blobs import MAX_BLOB_BYTES
from sync.canonical import decode, is_hash, sha256
from sync.errors import NewerFormat, StoreError, file_errors

MANIFEST, BLOBS = "manifest.json", "blobs/"
MAX_MANIFEST_BYTES = 2**16
# We write without compression, as photos do not shrink, so this limit can never refuse a file of our own.
MAX_EXPANSION = 20


def member(name: str) -> ZipInfo:
    """A member with a fixed date: ZIP cannot hold the 1970 of a phone that has lost its clock."""
    return ZipInfo(name, date_time=(1980, 1, 1, 0, 0, 0))


def kind_of(path: Path) -> str:
    """Whether a file is a "backup" or a "bundle", by its parts, so that a damaged one is known too. Else empty."""
    try:
        with ZipFile(path) as archive:
            names = archive.namelist()
    except (BadZipFile, ValueError, NotImplementedError):
        return ""
    return "" if MANIFEST not in names else "backup" if "changes.jsonl" in names else "bundle" * ("index.json" in names)


@contextmanager
def seekable(source: BinaryIO, folder: Path) -> Iterator[BinaryIO]:
    """A ZIP file is read from its end, so a stream is first copied to the disk."""
    if source.seekable():
        yield source
        return
    with ExitStack() as stack:
        with file_errors(folder):
            copy = stack.enter_context(tempfile.TemporaryFile(dir=folder))
            shutil.copyfileobj(source, copy)
            copy.flush()
        yield copy


class Archive:
    """Reads a file that cannot be trusted. No name in it is ever used as a path."""

    def __init__(
        self,
        file: BinaryIO,
        kind: str,
        newest: int,
        is_part: Callable[[str], object],
        refusal: Callable[..., StoreError],
    ) -> None:
        self._refusal = refusal
        with self._zip_errors():
            self.size = file.seek(0, io.SEEK_END)
            self._archive = ZipFile(file)
        self.manifest = self._read_manifest(kind, newest)
        members = [each for each in self._archive.infolist() if not (each.is_dir() and _is_folder(each.filename))]
        if sum(each.file_size for each in members) > MAX_EXPANSION * self.size:
            raise refusal("too_large")
        self.names = [each.filename for each in members]
        self.hashes = sorted(name.removeprefix(BLOBS) for name in self.names if _is_blob(name))
        for name in self.names:
            if name != MANIFEST and not _is_blob(name) and not is_part(name):
                raise refusal("unexpected_file", name=name[:200])
        if len(set(self.names)) != len(self.names):
            raise refusal("altered")

    def blob(self, blob_hash: str) -> bytes:
        data = self.read(BLOBS + blob_hash, MAX_BLOB_BYTES)
        if sha256(data) != blob_hash:
            raise self._refusal("altered", name=BLOBS + blob_hash)
        return data

    def read(self, name: str, limit: int) -> bytes:
        size = self._archive.getinfo(name).file_size
        if size > limit:
            raise self._refusal("too_large", name=name)
        with self._open(name) as part:
            return part.read(size)  # Without a size, zipfile would first inflate whatever the member really holds.

    def lines(self, name: str, limit: int) -> Iterator[bytes]:
        with self._open(name) as part:
            while line := part.readline(limit + 1):
                if not line.endswith(b"\n"):
                    raise self._refusal("bad_record", name=name)
                yield line[:-1]

    def _read_manifest(self, kind: str, newest: int) -> dict[str, Any]:
        try:
            found = decode(self.read(MANIFEST, MAX_MANIFEST_BYTES))
        except (KeyError, ValueError) as error:
            raise self._refusal(f"not_a_{kind}") from error
        if not isinstance(found, dict) or found.get("kind") != f"anju-{kind}" or type(found.get("format")) is not int:
            raise self._refusal(f"not_a_{kind}")
        if found["format"] > newest:
            raise NewerFormat(kind, found["format"], newest)
        return found

    @contextmanager
    def _open(self, name: str) -> Iterator[BinaryIO]:
        # zipfile sets no bound on what one read of the other methods inflates.
        if self._archive.getinfo(name).compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise self._refusal("unreadable", name=name)
        with self._zip_errors(), self._archive.open(name) as part:
            yield io.BufferedReader(part)  # type: ignore[type-var]

    @contextmanager
    def _zip_errors(self) -> Iterator[None]:
        """zipfile reports a damaged archive in many ways; RuntimeError covers passwords and unknown features."""
        try:
            yield
        except (BadZipFile, zlib.error, EOFError, OSError, OverflowError, RuntimeError, ValueError) as error:
            raise self._refusal("unreadable") from error


def _is_blob(name: str) -> bool:
    return name.startswith(BLOBS) and is_hash(name.removeprefix(BLOBS))


def _is_folder(name: str) -> bool:
    """A file that was unpacked and zipped again lists its folders."""
    return name.removesuffix("/").isalpha()
