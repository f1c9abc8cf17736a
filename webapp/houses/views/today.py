"""Today's visits, and recording a call that led to no survey."""

from __future__ import annotations

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.houses import visits
from webapp.houses.listing import Listing
from webapp.records.households import calls
from webapp.web.common import _, author, language, see, store

blueprint = Blueprint("today", __name__)
blueprint.record_once(
    lambda state: state.app.jinja_env.globals.update(call_outcomes=calls.OUTCOMES, calls_made=calls.made)
)


@blueprint.get("/today")
def index() -> str:
    return render_template("today/index.html", day=Listing(store()).today)


@blueprint.post("/surveys/<survey_id>/call")
def call(survey_id: str) -> ResponseReturnValue:
    survey = visits.record_call(store(), survey_id, outcome := request.form.get("outcome", ""), author=author())
    said = {"house": survey.house.title, "outcome": calls.OUTCOMES[outcome][language()]}
    flash(_("Recorded for %(house)s: %(outcome)s.") % said)
    return see(url_for("home.index"))
