"""What every view needs: the store, the host, the language and the author of this request."""

from __future__ import annotations

from dataclasses import dataclass

from flask import current_app, g, redirect, request
from werkzeug import Response

from sync import Store
from webapp import i18n
from webapp.host import Host
from webapp.records import surveyor


@dataclass(frozen=True)
class Device:
    store: Store
    host: Host


def device() -> Device:
    found: Device = current_app.extensions["anju"]
    return found


def store() -> Store:
    return device().store


def author() -> str:
    return surveyor.current(store()).name


def language() -> str:
    return str(g.get("language", "en"))


def _(phrase: str) -> str:
    return i18n.translate(phrase, language())


def in_place() -> bool:
    """Whether the page's script sent this request, and will swap the reply in."""
    return "HX-Request" in request.headers


def see(url: str) -> Response:
    return redirect(url, 303)
