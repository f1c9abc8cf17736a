"""Anju on a laptop: a server that only this machine can reach, and the user's own browser."""

from __future__ import annotations

import errno
import gc
import logging
import mimetypes
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from flask import Flask
from waitress.server import create_server

from rules.engine import Text
from sync import Store
from sync.errors import DiskFull, ReadOnlyFolder
from sync.files import tidy
from webapp.app import LARGEST_UPLOAD, create_app
from webapp.convert.images import prepare_photo
from webapp.convert.pdf import render_pdf, unprintable
from webapp.convert.word import render_word
from webapp.data import damage
from webapp.device_sync import policy
from webapp.device_sync.http_client import calling
from webapp.device_sync.views import SYNCER
from webapp.errors import Refused
from webapp.host import Host
from webapp.hosts.phone_site import serving
from webapp.hosts.phone_site.release import MEDIA_TYPES

LOOPBACK = "127.0.0.1"
USUAL_PORTS = range(8642, 8662)
_BUSY = Text("已被别的程序占用", "another program is using it")


def laptop_app(store: Store) -> Flask:
    for suffix, kind in MEDIA_TYPES.items():  # Windows' registry may call a script plain text, which no browser runs.
        mimetypes.add_type(kind.partition(";")[0], suffix)
    app = create_app(store, Host(prepare_photo, render_pdf, render_word=render_word, unprintable=unprintable))
    app.register_blueprint(serving.blueprint)
    return app


def listen(port: int | None) -> socket.socket:
    """On the given port, or on the first usual one that is free."""
    for each in USUAL_PORTS if port is None else [port]:
        try:
            return socket.create_server((LOOPBACK, each))
        except OSError as error:
            # Windows has no words for a socket's errors but those that it put in the error itself.
            cause = _BUSY if error.errno == errno.EADDRINUSE else str(error.strerror).partition(" (while")[0]
    why = Text(
        "无法使用端口 {port}（{cause}）。请用 --port 另选一个。",
        "Port {port} cannot be used ({cause}). Choose another with --port.",
    )
    raise Refused(why.format(port=each, cause=cause))


class Local(NamedTuple):
    address: str
    store: Store
    run: Callable[[], None]  # answers requests until Ctrl+C or SIGTERM


@contextmanager
def local_server(folder: Path, port: int | None) -> Iterator[Local]:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    tidy()
    with Store(folder) as store, listen(port) as listening:
        with suppress(DiskFull, ReadOnlyFolder):
            damage.find(policy.device(store).placer)
        app = laptop_app(store)
        server = create_server(app, sockets=[listening], max_request_body_size=max(LARGEST_UPLOAD.values()))
        gc.freeze()  # Scanning all that is loaded would hold up one save in ten, in a large building.
        sys.setswitchinterval(0.0002)  # as at the office
        address = f"http://{LOOPBACK}:{listening.getsockname()[1]}/"
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        print(f"Anju is running at {address}\nData folder: {store.folder}\nPress Ctrl+C to stop.", flush=True)
        with calling(app.extensions[SYNCER]):
            yield Local(address, store, server.run)


def serve(folder: Path, port: int | None, open_browser: bool) -> None:
    with local_server(folder, port) as local:
        if open_browser:
            threading.Thread(target=webbrowser.open, args=[local.address], daemon=True).start()
        local.run()
