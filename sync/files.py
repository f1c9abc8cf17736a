"""Files that only their owner can read, written whole or not at all, and drafts that outlive no crash."""

import os
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

PRIVATE, PUBLIC = 0o600, 0o666  # The umask narrows both.
_DRAFTS = ".anju-" + "[0-9a-f]" * 12 + ".*"


@contextmanager
def write_whole(path: Path, mode: int, *, drafts: Path | None = None) -> Iterator[BinaryIO]:
    """The file appears, or replaces the old one, only once all of it is on the disk. It is open for reading too."""
    with _draft(drafts or path.parent) as draft:
        with open(draft, "x+b", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    flush_folder(path.parent)


@contextmanager
def scratch_folder(parent: Path | None = None) -> Iterator[Path]:
    """A private folder for the length of the block. By default it is in the system's temporary folder."""
    with _draft(parent or Path(tempfile.gettempdir())) as folder:
        folder.mkdir(mode=0o700)
        yield folder


def tidy(folder: Path | None = None) -> None:
    """Remove the drafts of processes that were killed. A draft that is in use is locked, and stays."""
    with suppress(OSError):
        for draft in {each.with_suffix(".part") for each in (folder or Path(tempfile.gettempdir())).glob(_DRAFTS)}:
            with suppress(OSError), _holding(draft):
                pass


def make_folder(folder: Path) -> None:
    """Create a folder that only its owner can read, and that is still there after a power cut."""
    if not folder.is_dir():
        if folder.parent != folder:
            make_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        flush_folder(folder.parent)


def make_private(path: Path) -> None:
    """Take away the rights of all but the owner, if the file exists, is ours, and is on a disk that has rights."""
    with suppress(OSError):
        mode = stat.S_IMODE(path.stat().st_mode)
        if mode & 0o077:
            path.chmod(mode & 0o700)


def flush_folder(folder: Path) -> None:
    """A new name is durable only once its folder is flushed. Windows and browsers offer no way to do that."""
    if sys.platform not in ("win32", "emscripten"):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


@contextmanager
def _draft(folder: Path) -> Iterator[Path]:
    folder.stat()  # The lock would create a folder that was mistyped.
    tidy(folder)
    with _holding(folder / f".anju-{secrets.token_hex(6)}.part", wait_seconds=5) as draft:
        yield draft


@contextmanager
def _holding(draft: Path, wait_seconds: float = 0) -> Iterator[Path]:
    """Lock a draft's name, and remove it afterwards. Raises TimeoutError if it is another's."""
    from filelock import FileLock  # A phone has one process, and never comes here.

    lock = draft.with_suffix(".lock")
    with FileLock(lock, timeout=wait_seconds, mode=PRIVATE, thread_local=False):  # Any thread may end the block.
        try:
            yield draft
        finally:
            shutil.rmtree(draft, ignore_errors=True)
            for file in (draft, lock):
                with suppress(OSError):
                    file.unlink()
