"""After an upgrade, a device opens at once and shows how far it is with assessing its surveys again.

No other page is shown until that is done, since a list would lack the warnings that only the new rules raise.
"""

from __future__ import annotations

import threading
import time

from flask import Flask, Response, make_response, render_template, request

from sync import Store
from webapp.records import summaries

SECONDS_A_PAGE = 0.5
_UNAFFECTED = (None, "phone_site", "syncing")  # blueprints


def install(app: Flask, store: Store) -> None:
    waiting, lock = summaries.behind(store), threading.Lock()
    total = len(waiting)

    def work(seconds: float) -> None:
        deadline = time.monotonic() + seconds
        with lock:
            while waiting:
                summaries.catch_up_with(store, waiting[: summaries.AT_ONCE])
                del waiting[: summaries.AT_ONCE]
                if time.monotonic() >= deadline:
                    break

    @app.before_request
    def catch_up() -> Response | None:
        if not waiting or request.blueprint in _UNAFFECTED:
            return None
        work(SECONDS_A_PAGE if request.method == "GET" else float("inf"))  # A form must not be lost.
        if not waiting:
            return None
        page = make_response(render_template("catching_up.html", done=total - len(waiting), total=total))
        page.headers.update({"HX-Refresh": "true", "Cache-Control": "no-store"})
        return page

    work(SECONDS_A_PAGE)
