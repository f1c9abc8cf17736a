"""The builder's sheet, the checklist on site and the acceptance sheet. The planner is loaded on first use."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flask import Blueprint, flash, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp import dates
from webapp.errors import Refused
from webapp.records import standing, surveyor, works
from webapp.records.decisions.reviews import check_code
from webapp.records.loading import load_survey
from webapp.records.model import WORK_PHOTO, NotFound, Survey
from webapp.reports.document import files
from webapp.reports.views import printing
from webapp.survey import photos
from webapp.survey.views.photos import attach_posted
from webapp.web.common import _, author, in_place, language, see, store

if TYPE_CHECKING:
    from webapp.jobs.appraisal.works.checklist import Checklist

blueprint = Blueprint("works", __name__, url_prefix="/surveys/<survey_id>")
blueprint.add_app_template_global(works.progress, "progress_of_work")


def _listed(survey_id: str) -> Checklist:
    from webapp.jobs.appraisal.works.checklist import Checklist

    return Checklist(load_survey(store(), survey_id))


def _page(survey: Survey, error: Refused | None = None) -> str:
    from webapp.jobs.appraisal.works import acceptance, checklist

    return render_template(
        "works/checklist.html",
        survey=survey,
        listed=checklist.Checklist(survey),
        keys=works,
        check_code=check_code,
        seen=lambda key: checklist.seen(survey, key),
        stages=checklist.STAGES,
        signed=works.acceptance(survey),
        plan_is_old=acceptance.PLAN_IS_OLD,
        house=standing.of_house(store(), survey.house.id),
        inspector=surveyor.current(store()),
        today=dates.today(),
        error=error,
    )


def _saved(survey: Survey) -> ResponseReturnValue:
    return _page(survey) if in_place() else see(url_for(".inspect", survey_id=survey.id))


def _to_plan(survey: Survey) -> ResponseReturnValue | None:
    """The way to the planner, unless the survey has a confirmed plan."""
    from webapp.jobs.appraisal.planning import confirmed
    from webapp.jobs.appraisal.works.checklist import NO_PLAN

    if confirmed(survey):
        return None
    flash(NO_PLAN[language()])
    return see(url_for("planning.plan", survey_id=survey.id))


@blueprint.get("/works")
def inspect(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    return _to_plan(survey) or _page(survey)


@blueprint.post("/works")
def record(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal.works import checklist

    form, seen, who = request.form, request.form.get("seen", "").split(), author()
    with store().transaction():
        listed = _listed(survey_id)
        if "detail" in form:
            typed = form.get("pick") or form["value"]
            return _saved(checklist.record_detail(store(), listed.survey, form["detail"], typed, seen=seen, author=who))
        item = listed.item(form["work"])
        if "verdict" in form:
            survey = checklist.record_verdict(store(), item, form["verdict"], seen=seen, author=who)
        elif "note" in form:
            survey = checklist.record_note(store(), item, form["note"], seen=seen, author=who)
        else:
            survey = checklist.record_built(store(), item, form.get("pick") or form["amount"], seen=seen, author=who)
    return _saved(survey)


@blueprint.post("/works/photos")
def add_photo(survey_id: str) -> ResponseReturnValue:
    listed, about = _listed(survey_id), request.form["about"]
    stage, _colon, work_id = about.partition(":")
    if stage not in listed.item(work_id).stages:
        raise NotFound(about)
    return _saved(attach_posted(listed.survey, about, WORK_PHOTO))


@blueprint.post("/works/photos/<photo_id>")
def remove_photo(survey_id: str, photo_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    if "put_back" in request.form:
        return _saved(photos.put_back(store(), survey, photo_id, author=author(), kind=WORK_PHOTO))
    g.removed_photo = request.script_root + request.path
    return _saved(photos.remove(store(), survey, photo_id, author=author(), kind=WORK_PHOTO))


@blueprint.post("/works/sign")
def sign(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal.works import acceptance

    load_survey(store(), survey_id)
    if "surveyor" in request.form:
        surveyor.save(store(), surveyor.read(request.form))
    date = request.form.get("date") or dates.today()
    try:
        acceptance.sign(store(), survey_id, surveyor.current(store()), date=date, seen=request.form["seen"])
    except Refused as error:
        return _page(load_survey(store(), survey_id), error), 422
    flash(_("The acceptance sheet is signed and frozen."))
    return see(url_for(".inspect", survey_id=survey_id, _anchor="acceptance"))


@blueprint.get("/report/acceptance")
def acceptance_sheet(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal.works import acceptance

    survey, blob = load_survey(store(), survey_id), request.args.get("signed", "")
    if not blob and (away := _to_plan(survey)):
        return away
    sheet = acceptance.document(store(), survey, printing.wanted_language(), surveyor.current(store()), blob)
    return printing.serve(
        sheet.html,
        back=url_for(".inspect" if works.progress(survey).planned else "planning.plan", survey_id=survey_id),
        name=f"anju-{survey.house.number}-acceptance",
        files=lambda: files(store(), sheet),
    )
