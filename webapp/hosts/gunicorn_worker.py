"""Gunicorn's threaded worker with time-outs, so that a caller who stalls cannot keep a thread."""

from __future__ import annotations

import errno
import socket
import struct
import time
from contextlib import suppress
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

SILENT_SECONDS = 15
SLOWEST_BYTES_A_SECOND = 200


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
    def handle(self, conn: Any) -> Any:
        if not isinstance(conn.sock, _Connection):
            conn.sock = _Connection(conn.sock)
        if not (stays_open := super().handle(conn)):
            with suppress(OSError):  # Or the loop that accepts everyone else would wait for this caller to hang up.
                conn.sock.shutdown(socket.SHUT_RD)
        return stays_open
