"""The conclusion, what decided it, and what is still missing."""

from __future__ import annotations

from flask import Blueprint, render_template

from webapp import jobs
from webapp.dates import today
from webapp.houses import visits
from webapp.records import surveyor
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.survey.result import Outline
from webapp.web.common import language, store

blueprint = Blueprint("result", __name__, url_prefix="/surveys/<survey_id>")


@blueprint.get("/result")
def result(survey_id: str) -> str:
    survey = load_survey(store(), survey_id)
    job = jobs.of(survey)
    walk = job.walk(survey)
    return render_template(
        job.result_template,
        survey=survey,
        walk=walk,
        households_own=visits.awaited(survey) == "self_check",
        outcome=Outline(walk),
        surveyor=surveyor.current(store()),
        today=today(),
        check_code=reviews.check_code,
        **job.result_page(walk, language()),
    )


@blueprint.get("/findings")
def findings(survey_id: str) -> str:
    survey = load_survey(store(), survey_id)
    walk = jobs.of(survey).walk(survey)
    return render_template("result/findings.html", survey=survey, walk=walk, outcome=Outline(walk))
