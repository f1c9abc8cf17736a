"""Showing a household's particulars, and opening some of them to every user."""

from __future__ import annotations

from flask import Blueprint, abort, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.office.access import allow, audit, current_user
from webapp.office.accounts.users import ADMINISTRATOR
from webapp.office.households import disclosure
from webapp.records.households import particulars
from webapp.web.common import _, see, store

blueprint = Blueprint("kept_columns", __name__)


@blueprint.app_template_global()
def particulars_of(house_id: str) -> particulars.Particulars:
    """As far as the user may see them."""
    return disclosure.of(store(), personal=current_user().personal).shown(particulars.read(store(), house_id))


@blueprint.route("/kept-columns", methods=["GET", "POST"])
@allow(ADMINISTRATOR, everywhere=True)
def index() -> ResponseReturnValue:
    kept, opened = (disclosure.of(store(), personal=each) for each in (True, False))
    if request.method != "POST":
        return render_template("office/households/kept_columns.html", kept=kept.columns, opened=opened)
    ticked = request.form.getlist("column")
    wanted = disclosure.Disclosure("kind" in request.form, tuple(each for each in kept.columns if each in ticked))
    if not current_user().personal and (wanted.kind > opened.kind or set(wanted.columns) - set(opened.columns)):
        abort(403)
    with store().transaction():
        disclosure.open_to_all(store(), wanted)
        audit("disclosure", detail="; ".join([*["household_type"] * wanted.kind, *wanted.columns]))
    flash(_("Saved."))
    return see(url_for(".index"))
