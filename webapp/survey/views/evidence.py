"""The screen that asks where a recorded defect belongs."""

from __future__ import annotations

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp import jobs
from webapp.errors import Refused
from webapp.records.answers import evidence
from webapp.records.loading import load_survey
from webapp.survey import fields
from webapp.web.common import author, see, store

blueprint = Blueprint("evidence", __name__, url_prefix="/surveys/<survey_id>/evidence")


def _page(survey_id: str, error: Refused | None = None) -> str:
    survey = load_survey(store(), survey_id)
    defects = [
        (each, evidence.places(survey, each), fields.seen(survey, [each.key])) for each in survey.assessment.unplaced
    ]
    walk = jobs.of(survey).walk(survey)
    return render_template(
        "survey/evidence.html", survey=survey, walk=walk, defects=defects, error=error, settling=True
    )


@blueprint.get("")
def show(survey_id: str) -> str:
    return _page(survey_id)


@blueprint.post("")
def settle(survey_id: str) -> ResponseReturnValue:
    form = request.form
    key, seen = form.get("key", ""), form.get("seen", "").split()
    try:
        if "member" in form:
            survey = evidence.move(store(), survey_id, key, form["member"], seen=seen, author=author())
        else:
            survey = evidence.withdraw(store(), survey_id, [key], form.get("reason", ""), seen=seen, author=author())
    except Refused as error:
        return _page(survey_id, error), 422
    return see(url_for(".show" if survey.assessment.unplaced else "survey.resume", survey_id=survey_id))
