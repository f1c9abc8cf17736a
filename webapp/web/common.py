"""What every view needs: the store, the host, the language and the author of this request."""

from __future__ import annotations

from dataclasses import dataclass

from flask import current_app, g, redirect, request
from werkzeug import Response

from sync import Store
from webapp import i18n
from webapp.host import Host
from webapp.records import surveyor

ON_WRITTEN = "anju.on_written"  # a key of the WSGI environment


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


def asked_language() -> str:
    """The browser's first language that Anju speaks, whatever its region; Chinese if there is none.

    `best_match` would give English for "zh-TW, en;q=0.8", and ignores the order of a phone's list, which has no weights.
    """
    asked = (tag[:2].lower() for tag, weight in request.accept_languages if weight)
    return next((each for each in asked if each in i18n.LANGUAGES), "zh")


def _(phrase: str) -> str:
    return i18n.translate(phrase, language())


def in_place() -> bool:
    """Whether the page's script sent this request, and will swap the reply in."""
    return "HX-Request" in request.headers


def written() -> None:
    """Say, outside any transaction, that only the reply is left to draw. A phone stores what was written meanwhile."""
    if begin_storing := request.environ.get(ON_WRITTEN):
        begin_storing()


def layout(target: str, whole: str = "base.html") -> str:
    """For a template's `extends`: only its `in_place` block, if htmx asked for the element `target`."""
    return "_in_place.html" if request.headers.get("HX-Target") == target else whole


def see(url: str) -> Response:
    return redirect(url, 303)
