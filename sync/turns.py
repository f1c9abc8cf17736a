"""Threads and processes that share one SQLite file take turns to write.

Before SQLite 3.51.3, a checkpoint that races with another connection's commit can damage the file, and SQLite's own
locks do not keep the two apart.
"""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from sync.errors import file_errors
from sync.files import PRIVATE

if TYPE_CHECKING:
    from filelock import BaseFileLock


class Turns:
    """Among the threads of one store, and among processes too if it has a folder."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = None if sys.platform == "emscripten" else folder  # A phone has one process.
        self.threads = threading.Lock()  # A file's lock is polled, so a busy server would starve some threads.

    @contextmanager
    def take(self, wait_seconds: float) -> Iterator[bool]:
        """Whether the turn came in time. Raises StoreError where the folder cannot be locked."""
        deadline = time.monotonic() + wait_seconds
        if not self.threads.acquire(timeout=wait_seconds):
            yield False
            return
        try:
            if self._folder is None:
                yield True
            elif self._lock_file(self._folder, max(deadline - time.monotonic(), 0)):
                try:
                    yield True
                finally:
                    self._file.release()
            else:
                yield False
        finally:
            self.threads.release()

    def _lock_file(self, folder: Path, wait_seconds: float) -> bool:
        with file_errors(folder):
            try:
                self._file.acquire(wait_seconds, poll_interval=0.002)
            except TimeoutError:
                return False
        return True

    @cached_property
    def _file(self) -> "BaseFileLock":
        from filelock import FileLock

        return FileLock(f"{self._folder}/anju.lock", mode=PRIVATE, preserve_lock_file=True, thread_local=False)
