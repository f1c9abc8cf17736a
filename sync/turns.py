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


_POLL_SECONDS, _LONG_SECONDS = 0.001, 0.005


class Turns:
    """Among the threads of one store, and among processes too if it has a folder."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = None if sys.platform == "emscripten" else folder  # A phone has one process.
        self.threads = threading.Lock()  # A file's lock is polled, so a busy server would starve some threads.
        self._giving_way = 0, 0.0  # the thread that has just had a long turn, and until when it stands back

    @contextmanager
    def take(self, wait_seconds: float) -> Iterator[bool]:
        """Whether the turn came in time. Raises StoreError where the folder cannot be locked."""
        thread, until = self._giving_way
        if thread == threading.get_ident() and (pause := until - time.monotonic()) > 0:
            time.sleep(pause)  # Neither lock is a queue: batch after batch would keep everyone else out.
        deadline = time.monotonic() + wait_seconds
        if not self.threads.acquire(timeout=wait_seconds):
            yield False
            return
        try:
            if self._folder is None:
                yield True
            elif self._lock_file(self._folder, max(deadline - time.monotonic(), 0)):
                began = time.monotonic()
                try:
                    yield True
                finally:
                    self._file.release()
                    if (now := time.monotonic()) - began > _LONG_SECONDS:
                        self._giving_way = threading.get_ident(), now + 2 * _POLL_SECONDS
            else:
                yield False
        finally:
            self.threads.release()

    def _lock_file(self, folder: Path, wait_seconds: float) -> bool:
        with file_errors(folder):
            try:
                self._file.acquire(wait_seconds, poll_interval=_POLL_SECONDS)
            except TimeoutError:
                return False
        return True

    @cached_property
    def _file(self) -> "BaseFileLock":
        from filelock import FileLock

        return FileLock(f"{self._folder}/anju.lock", mode=PRIVATE, preserve_lock_file=True, thread_local=False)
