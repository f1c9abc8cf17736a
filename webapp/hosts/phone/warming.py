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
from webapp.houses import local_types
from webapp.jobs import starting
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER

_ANSWERS = {"site.province": "liaoning", "site.intensity": "7", "plan.depth_m": "6"}


def warm_up() -> Flask:
    with TemporaryDirectory() as folder, Store(Path(folder)) as store:
        app = create_app(store, PHONE)
        survey = starting.start_house(store, {"village": "虚构村", "address": "1"}, author="")
        typical = {ANSWER + key: value for key, value in _typical_house().items()}
        saving.record(store, survey.id, typical, author="", action="answer")
        sections = f"/surveys/{survey.id}/sections"
        for key, value in _ANSWERS.items():
            _ask(app, f"{sections}/site/answer", {"keys": key, "value": value})
        for path in ("/", f"{sections}/plan", f"{sections}/walls"):
            _ask(app, path)
    return app


def _typical_house() -> dict[str, object]:
    """With enough to reach the calculations, whose code is made when it is first used."""
    house = local_types.TYPES["planks"].answers()
    walls = [key.partition("@")[2] for key in house if key.startswith("wall.material@")]
    return {
        **house,
        **{f"wall.{name}_mpa@{wall}": mpa for wall in walls for name, mpa in (("unit", 10), ("mortar", 2.5))},
        **{f"bay.width_m@{bay}": 3.3 for bay in (1, 2, 3)},
        **{f"storey.height_m@{level}": 3 for level in (1, 2)},
        "house.eaves_height_m": 6.3,
        "mortar.source": "tested",
        "capacity.method": "calculation",
        "capacity.loads": "standard",
    }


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
