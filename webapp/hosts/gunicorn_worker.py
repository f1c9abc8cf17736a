"""Gunicorn's threaded worker, in which neither a caller who stalls nor Python's collector holds up other requests."""

from __future__ import annotations

import errno
import gc
import socket
import struct
import time
from contextlib import suppress
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

SILENT_SECONDS = 15
SLOWEST_BYTES_A_SECOND = 200
_STAND_BACK_SECONDS = 0.001
_FULL_AFTER, _FULL_AT_THE_LATEST = 10, 150  # collections of young objects, each of which takes about 2 ms


class _Connection(socket.socket):
    """Waiting for the caller uses up its allowance of time, and each byte that it sends earns some back."""

    def __init__(self, accepted: socket.socket) -> None:
        super().__init__(fileno=accepted.detach())
        self._allowance: float = SILENT_SECONDS
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):  # Gunicorn would undo `settimeout`.
            self.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", SILENT_SECONDS, 0))

    def recv(self, size: int, flags: int = 0, /) -> bytes:
        began = time.monotonic()
        if self._allowance > 0:
            with suppress(BlockingIOError):
                data = super().recv(size, flags)
                earned = len(data) / SLOWEST_BYTES_A_SECOND - (time.monotonic() - began)
                self._allowance = min(SILENT_SECONDS, self._allowance + earned)
                return data
        self._allowance = 0
        raise ConnectionResetError(errno.ECONNRESET, "The caller has stalled")


class Worker(ThreadWorker):  # type: ignore[misc]
    def load_wsgi(self) -> None:
        super().load_wsgi()
        self._serving: set[object] = set()
        gc.freeze()  # What is loaded stays, and need never be scanned.
        gc.set_threshold(5000, 1, _FULL_AT_THE_LATEST)

    def accept(self, listener: socket.socket) -> None:
        """Threads share one interpreter, so a worker that is busy lets an idle one be first."""
        if self._serving:
            time.sleep(_STAND_BACK_SECONDS)
        super().accept(listener)

    def handle(self, conn: Any) -> Any:
        """A full collection stops every thread, so it waits until there is no request. Other workers take new ones."""
        self._serving.add(conn)
        try:
            return self._handle(conn)
        finally:
            self._serving.discard(conn)
            if not self._serving and gc.get_count()[2] >= _FULL_AFTER:
                gc.collect()

    def _handle(self, conn: Any) -> Any:
        if not isinstance(conn.sock, _Connection):
            conn.sock = _Connection(conn.sock)
        if not (stays_open := super().handle(conn)):
            with suppress(OSError):  # Or the loop that accepts everyone else would wait for this caller to hang up.
                conn.sock.shutdown(socket.SHUT_RD)
        return stays_open
