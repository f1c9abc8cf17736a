"""Going through the first screens once, on a store that is thrown away, so that all they need has been loaded."""

from __future__ import annotations

import gc
import sys
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

from flask import Flask, Response
from werkzeug.test import EnvironBuilder

from sync import Store
from webapp.app import create_app
from webapp.host import PHONE
from webapp.jobs import starting

_ANSWERS = {
    "site.intensity": "7",
    "house.system": "masonry",
    "house.storeys": "1",
    "plan.bays": "3",
    "plan.depth_m": "6",
}


def warm_up() -> Flask:
    with TemporaryDirectory() as folder, Store(Path(folder)) as store:
        app = create_app(store, PHONE)
        survey = starting.start_house(store, {"village": "虚构村", "address": "1"}, author="")
        sections = f"/surveys/{survey.id}/sections"
        for key, value in _ANSWERS.items():
            _ask(app, f"{sections}/site/answer", {"keys": key, "value": value})
        for path in ("/", f"{sections}/plan", f"{sections}/walls"):
            _ask(app, path)
    return app


def get_ready(site: str) -> None:
    """Leave the interpreter as every start is to find it."""
    import_module("webapp.hosts.phone.runtime")
    warm_up()
    # Files are held in memory, and a module that is loaded is never read again.
    for path in {getattr(module, "__dict__", {}).get("__file__") or "" for module in list(sys.modules.values())}:
        if path.startswith(f"{site}/"):
            Path(path).unlink()
    gc.collect()
    gc.freeze()


def _ask(app: Flask, path: str, form: dict[str, str] | None = None) -> None:
    headers = [("HX-Request", "true"), ("Accept-Language", "zh")]
    environ = EnvironBuilder(path, method="POST" if form else "GET", data=form, headers=headers).get_environ()
    if (status := Response.from_app(app, environ).status_code) != 200:
        raise RuntimeError(f"{path}: {status}")
