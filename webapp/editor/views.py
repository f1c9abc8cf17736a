"""What a tap on the drawing does. The pages are the survey's own sections."""

from __future__ import annotations

from flask import Blueprint, request, url_for
from flask.typing import ResponseReturnValue

from webapp.editor import additions, openings
from webapp.records import history
from webapp.records.loading import load_survey
from webapp.survey.views.sections import saved
from webapp.web.common import author, see, store

blueprint = Blueprint("editor", __name__, url_prefix="/surveys/<survey_id>/sections/<section_id>")


@blueprint.post("/blocks")
def add(survey_id: str, section_id: str) -> ResponseReturnValue:
    survey, form = load_survey(store(), survey_id), request.form
    letter = additions.add(store(), survey.id, form["side"], form["block"], letter=form["letter"], author=author())
    return see(url_for("survey.section", survey_id=survey_id, section_id=section_id, each=f"block:{letter}"))


@blueprint.post("/openings")
def place(survey_id: str, section_id: str) -> ResponseReturnValue:
    survey, form = load_survey(store(), survey_id), request.form
    return saved(openings.place(store(), survey.id, form["wall"], form["place"], author=author()), section_id)


@blueprint.post("/undo")
def undo(survey_id: str, section_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    return saved(history.undo(store(), survey, request.form["seen"], author=author()), section_id)
