"""The office behind a production server: gunicorn, or waitress on Windows."""

from __future__ import annotations

import copy
import logging
import os
import socket
import sys
from pathlib import Path
from typing import Any

from flask import Flask
from werkzeug.test import create_environ

from rules.engine import Text
from sync import Store
from webapp.convert.images import prepare_photo
from webapp.convert.pdf import render_pdf, unprintable
from webapp.convert.word import render_word
from webapp.errors import Refused
from webapp.host import Host
from webapp.hosts.phone_site import serving
from webapp.office.app import create_office, largest_body
from webapp.office.config import Config
from webapp.web.setup import LARGEST_FORM

THREADS = 16  # of each worker, which has 20 connections to PostgreSQL at most, and one for the queue


def office_app(store: Store, config: Config) -> Flask:
    """With a consumer of background tasks, which lives and is restarted with the server's process."""
    app = create_office(
        store, Host(prepare_photo, render_pdf, render_word=render_word, unprintable=unprintable), config
    )
    app.register_blueprint(serving.blueprint)
    app.extensions["anju.queue"].consume_in_background()
    return app


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        why = Text(
            "无法在 {host} 的端口 {port} 上监听（{cause}）。请检查 --host 和 --port。",
            "Cannot listen on {host}, port {port} ({cause}). Check --host and --port.",
        )
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise Refused(why.format(host=host, port=port, cause=cause)) from error


def serve(listening: socket.socket, folder: Path, config: Config, workers: int) -> None:
    """Until Ctrl+C or SIGTERM."""
    # A page takes Python's lock anew after each query. Beside a thread that assesses, it would wait 5 ms each time.
    sys.setswitchinterval(0.0002)
    if sys.platform == "win32":
        serve_threads(listening, folder, config, workers)
    else:
        _serve_processes(listening, folder, config, workers)


def serve_threads(listening: socket.socket, folder: Path, config: Config, workers: int) -> None:
    from waitress.server import create_server

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    with config.open_store(folder) as store:
        app = office_app(store, config)
        server: Any = create_server(
            app,
            sockets=[listening],
            threads=THREADS,
            connection_limit=250 * min(workers, 2),  # select() on Windows watches 512 sockets at most
            clear_untrusted_proxy_headers=not config.proxies,
        )
        server.channel_class = _limiting_channel(app)
        server.run()


def _limiting_channel(app: Flask) -> type:
    """Waitress spools a whole body before it calls the app, so each request gets its limit once its headers are in."""
    from waitress.channel import HTTPChannel
    from waitress.parser import HTTPRequestParser

    class Parser(HTTPRequestParser):
        def parse_header(self, header_plus: bytes) -> None:
            super().parse_header(header_plus)
            if self.chunked or self.content_length > LARGEST_FORM:
                environ = create_environ(method=self.command)
                environ |= {"PATH_INFO": self.path, "HTTP_COOKIE": self.headers.get("COOKIE", "")}  # type: ignore[attr-defined]
                self.adj = copy.copy(self.adj)
                self.adj.max_request_body_size = largest_body(app, environ) + 1  # the least that it refuses

    class Channel(HTTPChannel):
        parser_class = Parser

    return Channel


def _serve_processes(listening: socket.socket, folder: Path, config: Config, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    from webapp.hosts.gunicorn_worker import Worker

    settings: dict[str, Any] = {
        "bind": f"fd://{listening.detach()}",
        "workers": workers,
        "worker_class": Worker,
        "threads": THREADS,
        "timeout": 120,
        "sendfile": False,  # which would wait on after the socket's time-out
        "loglevel": "warning",
        "forwarded_allow_ips": "",  # ANJU_PROXIES alone says whom to believe
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name in settings.keys() & self.cfg.settings.keys():
                self.cfg.set(name, settings[name])

        def load(self) -> Flask:
            """In each worker, since a connection must not cross a fork."""
            return office_app(config.open_store(folder), config)

    Server().run()
