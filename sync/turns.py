"""Processes that share one SQLite file take turns to write.

Before SQLite 3.51.3, a checkpoint that races with another connection's commit can damage the file, and SQLite's own
locks do not keep the two apart.
"""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from sync.errors import file_errors
from sync.files import PRIVATE


@contextmanager
def turn(folder: Path, wait_seconds: float) -> Iterator[bool]:
    """Whether the turn came in time. Raises StoreError where the folder cannot be locked."""
    if sys.platform == "emscripten":  # A phone has one process.
        yield True
        return
    from filelock import FileLock, Timeout

    lock, came = FileLock(folder / "anju.lock", mode=PRIVATE, preserve_lock_file=True), False
    with ExitStack() as held:
        with file_errors(folder), suppress(Timeout):
            held.enter_context(lock.acquire(wait_seconds, poll_interval=0.002))
            came = True
        yield came
