"""The county's own questions, on a page of their own. Each answer saves itself."""

from __future__ import annotations

from collections.abc import Mapping

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp import jobs
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.households import questions
from webapp.records.households.questions import Question
from webapp.records.houses import clean_text
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE, NotFound, Survey
from webapp.web.common import author, in_place, see, store

blueprint = Blueprint("county", __name__, url_prefix="/surveys/<survey_id>/county")


@blueprint.app_template_global()
def county_asks(survey: Survey) -> list[tuple[Question, str]]:
    return questions.of_survey(store(), survey)


@blueprint.app_template_global()
def county_lacks(survey: Survey) -> list[questions.Lack]:
    return questions.lacking(store(), survey)


def render(survey: Survey, errors: Mapping[str, Refused] | None = None) -> str:
    walk = jobs.of(survey).walk(survey)
    return render_template("county/questions.html", survey=survey, walk=walk, section=None, errors=errors or {})


@blueprint.get("")
def page(survey_id: str) -> str:
    return render(load_survey(store(), survey_id))


@blueprint.post("")
def answer(survey_id: str) -> ResponseReturnValue:
    survey, form = load_survey(store(), survey_id), request.form
    found = [each for each in county_asks(survey) if each[0].id == form["question"] and each[0].kind != "photo"]
    if not found:
        raise NotFound(form["question"])
    [(question, held)] = found
    try:
        given = question.read(clean_text(form.get("choice", form.get("value", "")), "value", LONGEST_NOTE))
    except Refused as error:
        return render(survey, {question.id: error}), 422
    if given != held:
        values, seen = {question.key: given or None}, form.get("seen", "").split()
        survey = saving.record(store(), survey_id, values, author=author(), action="answer", replaces=seen)
    return render(survey) if in_place() else see(url_for(".page", survey_id=survey_id))
