"""What is damaged, and going on without it. An office shows the same page."""

from __future__ import annotations

from flask import Blueprint, current_app, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from sync.scopes import Placer
from webapp.data import damage
from webapp.device_sync import policy
from webapp.web.common import _, author, device, see, store

blueprint = Blueprint("damage", __name__)


def placer() -> Placer:
    """The office's, or this device's."""
    found: Placer = (current_app.extensions.get("anju.exchange") or policy.device(store())).placer
    return found


@blueprint.app_template_global()
def damaged() -> int:
    return len(store().damage.listed())


@blueprint.get("/damage")
def index() -> str:
    items = [(each, damage.key(each), damage.describe(store(), each, brief=True)) for each in store().damage.listed()]
    return render_template("damage/index.html", items=items)


@blueprint.post("/damage/check")
def check() -> ResponseReturnValue:
    # A phone must wait for the browser before it can read a photo, so there a backup is what reads them all.
    damage.find(placer(), read=device().host.has_folder)
    return checked()


def checked() -> ResponseReturnValue:
    flash(_("The check is finished."))
    return see(url_for("damage.index"))


@blueprint.post("/damage/accept")
def accept() -> ResponseReturnValue:
    damage.accept(placer(), request.form.getlist("item"), author=author())
    return see(url_for("damage.index"))
