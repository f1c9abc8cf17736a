"""The Flask app behind the browser's worker. Each method is one job; the worker commits what it wrote."""

from __future__ import annotations

import gc
import io
import json
from collections.abc import Callable, Iterable
from copy import deepcopy
from pathlib import Path
from typing import Any, BinaryIO, cast

from flask import Flask, Request, Response, url_for
from flask.sessions import SecureCookieSession, SessionInterface, SessionMixin
from flask.typing import ResponseReturnValue
from werkzeug.test import EnvironBuilder

from sync import Store, write_backup
from sync.errors import disk_full, failed
from webapp.app import create_app
from webapp.data import backups, damage
from webapp.data.views import settings
from webapp.device_sync import policy, views
from webapp.host import PHONE
from webapp.hosts.phone.cipher import BrowserCipher
from webapp.hosts.phone.files import BrowserBlobs, FileReader, FileWriter, NotLoaded
from webapp.web.common import ON_WRITTEN, see

FOLDER = Path("/data")
MOST_GARBAGE = 20_000  # new objects
Reply = dict[str, Any]


class _OneSession(SessionInterface):
    """A service worker cannot set cookies, and a phone has one user."""

    def __init__(self) -> None:
        self.session = SecureCookieSession()

    def open_session(self, app: Flask, request: Request) -> SessionMixin:
        return self.session

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        return None


class Phone:
    def __init__(self, disk: Any, root: str, languages: str) -> None:
        self._disk, self._root, self._languages = disk, root, languages
        self._blobs = BrowserBlobs(disk)
        self._store = Store(FOLDER, blobs=self._blobs)
        self.app = create_app(self._store, PHONE)
        self.app.session_interface = self._sessions = _OneSession()
        gc.freeze()  # what is loaded by now stays for good, and need never be scanned
        gc.set_threshold(MOST_GARBAGE)
        gc.enable()

    def request(self, method: str, path: str, query: str, headers: str, body: Any) -> Reply | None:
        """None asks the worker to load the blobs' handles and call again."""
        environ = self._environ(method, path.removeprefix(self._root), query, json.loads(headers), body.to_bytes())
        before = deepcopy(dict(self._sessions.session))
        try:
            return _reply(Response.from_app(self.app, environ))
        except NotLoaded:
            self._sessions.session = SecureCookieSession(before)  # with the messages that this try used up
            return None

    def rest(self) -> None:
        """Between taps, so that none has to stop for the collector."""
        if gc.get_count()[0] > MOST_GARBAGE / 2:
            gc.collect()

    def not_saved(self, is_full: bool, detail: str) -> Reply:
        """The worker has put the database back as it was before the last job, whose reply this replaces."""
        self._store.reconnect()
        self._sessions.session.clear()
        error = disk_full(FOLDER) if is_full else failed(FOLDER, detail)
        with self.app.request_context(self._last):
            self.app.preprocess_request()
            return _reply(self.app.process_response(self.app.make_response(self.app.handle_user_exception(error))))

    def back_up(self, add_part: Callable[[Any], None]) -> dict[str, Any]:
        write_backup(self._store, cast(BinaryIO, FileWriter(add_part, self._blobs)))
        damaged = damage.is_found(self._store)
        return {
            "name": backups.file_name(salvage=damaged),
            "position": backups.position(self._store),
            "damaged": damaged,
        }

    def backed_up(self, position: int) -> Reply:
        def mark() -> ResponseReturnValue:
            backups.mark_kept(self._store, position)
            damage.find(policy.device(self._store).placer)  # Not earlier: a full phone must still make its backup.
            return see(url_for("data.settings"))

        return self._as_view(mark)

    def restore(self, file: Any) -> Reply:
        return self._as_view(lambda: settings.restore_from(self._opened(file)))

    def write_bundle(self, add_part: Callable[[Any], None], cipher: Any) -> dict[str, Any]:
        from webapp.device_sync import bundles

        bundles.write(self._store, cast(BinaryIO, FileWriter(add_part, self._blobs)), cipher=BrowserCipher(cipher))
        return {"name": bundles.file_name(self._store)}

    def read_bundle(self, file: Any, cipher: Any) -> Reply:
        return self._as_view(lambda: views.read_from(self._opened(file), BrowserCipher(cipher)))

    def _opened(self, file: Any) -> BinaryIO:
        return io.BufferedReader(FileReader(self._disk, file), 1 << 18)

    def _as_view(self, view: Callable[[], ResponseReturnValue]) -> Reply:
        """For jobs whose files are too large to travel as a request."""
        with self.app.request_context(self._environ("GET", "/", "", [("HX-Request", "true")], b"")):
            self.app.preprocess_request()
            try:
                made = view()
            except Exception as error:
                made = self.app.handle_user_exception(error)
            return _reply(self.app.make_response(made))

    def _environ(
        self, method: str, path: str, query: str, headers: Iterable[tuple[str, str]], body: bytes
    ) -> dict[str, Any]:
        self._last = EnvironBuilder(
            path,
            f"http://localhost{self._root}",  # every link and redirect is relative to the real address
            query,
            method,
            headers=headers,
            data=body,
            environ_overrides={"HTTP_ACCEPT_LANGUAGE": self._languages, ON_WRITTEN: self._disk.beginCommit},
        ).get_environ()
        return self._last


def _reply(response: Any) -> Reply:
    return {
        "status": response.status_code,
        "headers": [list(pair) for pair in response.headers],
        "body": response.get_data(),
    }
