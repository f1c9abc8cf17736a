"""The survey's sections. Each answer saves itself, and the reply is the section less its unchanged questions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from flask import Blueprint, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import BadAnswer
from sync import Store
from webapp import jobs
from webapp.device_sync import notices, policy
from webapp.errors import Refused
from webapp.houses import visits
from webapp.records import history, recent, surveyor
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.records.offers import offer_of
from webapp.survey import answering, controls, disputes, lapsing, unchanged
from webapp.survey.feedback import Feedback
from webapp.web.common import author, in_place, language, see, store, written

blueprint = Blueprint("survey", __name__, url_prefix="/surveys/<survey_id>")
blueprint.add_app_template_global(lapsing.lapses, "lapses_of")
blueprint.add_app_template_global(lapsing.unvouched)


def render_section(survey: Survey, section_id: str, errors: Mapping[str, Any] | None = None) -> str:
    job = jobs.of(survey)
    if section_id not in job.sections:
        raise NotFound(section_id)
    walk, section = job.walk(survey), job.sections[section_id]
    page = job.section_page(walk, section, request.args, language())
    feedback, comments = page.pop("feedback", None) or Feedback(survey.assessment), notices.remarks(survey)
    apart = {*(errors or ()), *(each.fact_id for each in comments)}
    return render_template(
        job.section_template,
        survey=survey,
        walk=walk,
        section=section,
        here={"survey_id": survey.id, "section_id": section_id, "each": request.args.get("each") or None},
        feedback=feedback,
        controls=controls,
        errors=errors or {},
        comments=comments,
        screen=unchanged.Screen(_words("on_screen"), feedback, apart, language(), store().blobs),
        authors=disputes.authors(store(), survey),
        **page,
    )


def saved(survey: Survey, section_id: str) -> ResponseReturnValue:
    if in_place():
        return render_section(survey, section_id)
    return see(url_for("survey.section", survey_id=survey.id, section_id=section_id, each=request.args.get("each")))


def _save(survey_id: str, section_id: str, edit: Callable[..., Survey], **given: object) -> ResponseReturnValue:
    held = store()
    with held.transaction():
        survey = recent.keep(held, edit(held, recent.load(held, survey_id), author=author(), **given))
    written()
    return saved(survey, section_id)


def begin(survey: Survey) -> ResponseReturnValue:
    return see(url_for("survey.section", survey_id=survey.id, section_id=next(iter(jobs.of(survey).sections))))


def _words(name: str) -> list[str]:
    return request.form.get(name, "").split()


@blueprint.get("/")
def resume(survey_id: str) -> ResponseReturnValue:
    """Open a survey where there is still something to do."""
    survey = load_survey(store(), survey_id)
    if visits.awaited(survey):
        return see(url_for(".visit", survey_id=survey_id))
    walk = jobs.of(survey).walk(survey)
    section = next((section for section, count in walk.tabs.items() if count and not section.optional), None)
    if section is None or survey.current_report or reviews.state(survey) == "returned":
        return see(url_for("result.result", survey_id=survey_id))
    return see(url_for(".section", survey_id=survey_id, section_id=section.id))


@blueprint.route("/visit", methods=["GET", "POST"])
def visit(survey_id: str) -> ResponseReturnValue:
    if request.method == "POST":
        if "surveyor" in request.form:
            surveyor.save(store(), surveyor.read(request.form))
        like = load_survey(store(), like_id) if (like_id := request.form.get("like")) else None
        with store().transaction():
            survey = visits.start(store(), survey_id, author=author())
            return begin(
                visits.offer(store(), survey, like=like, type_id=request.form.get("type", ""), author=author())
            )
    survey = load_survey(store(), survey_id)
    if not visits.awaited(survey):
        return see(url_for(".resume", survey_id=survey_id))
    check = visits.household_result(survey)
    assigned, stays = reviews.assigned(survey), policy.stays(store(), survey.house.id)
    return render_template(
        "survey/visit.html",
        survey=survey,
        check=check,
        assigned=assigned,
        stays=stays,
        ask_surveyor=not author(),
        nearby=visits.neighbour(store(), survey),
        types={} if "plan.bays" in survey.given else visits.types_for(offer_of(survey)),
    )


@blueprint.get("/sections/<section_id>")
def section(survey_id: str, section_id: str) -> str:
    with store().database.snapshot():
        survey = recent.keep(store(), load_survey(store(), survey_id))
    return render_section(survey, section_id)


@blueprint.post("/sections/<section_id>/answer")
def answer(survey_id: str, section_id: str) -> ResponseReturnValue:
    form = request.form
    try:
        typed = form.get("choice", form.get("value"))
        if typed is None:
            typed = answering.openings_typed(form)
        given = {"keys": _words("keys"), "typed": typed, "seen": _words("seen"), "insist": "insist" in form}
        return _save(survey_id, section_id, answering.answer, **given)
    except (BadAnswer, Refused) as error:
        errors = {form.get("field", ""): controls.Mistake.of(error, form)}
        return render_section(load_survey(store(), survey_id), section_id, errors), 422


@blueprint.post("/sections/<section_id>/sound")
def sound(survey_id: str, section_id: str) -> ResponseReturnValue:
    return _save(survey_id, section_id, answering.mark_sound, keys=_words("keys"))


@blueprint.post("/sections/<section_id>/confirm")
def confirm(survey_id: str, section_id: str) -> ResponseReturnValue:
    return _save(survey_id, section_id, answering.confirm, keys=_words("keys"))


@blueprint.post("/reconfirm")
def reconfirm(survey_id: str) -> ResponseReturnValue:
    lapsing.confirm(
        store(), load_survey(store(), survey_id).id, request.form["key"], seen=request.form["seen"], author=author()
    )
    if section_id := request.args.get("section_id"):
        return see(url_for(".section", survey_id=survey_id, section_id=section_id))
    return see(url_for("result.result", survey_id=survey_id))


@blueprint.post("/sections/<section_id>/note")
def note(survey_id: str, section_id: str) -> ResponseReturnValue:
    def edit(held: Store, survey: Survey, author: str) -> Survey:
        about, typed = request.form["about"], request.form["note"]
        return answering.note(held, survey, about, typed, seen=_words("seen"), author=author)

    return _save(survey_id, section_id, edit)


def _own_history(survey: Survey) -> list[history.Entry]:
    """Without what passes between office and device, which is not the surveyor's to undo."""
    apart = (*reviews.OFFICE_KEYS, reviews.ASSESSED)
    entries = history.entries(store(), survey)
    return [
        each
        for each in entries
        if "house" in each.change.values or not any(key.startswith(apart) for key in each.change.values)
    ]


@blueprint.get("/history")
def changes(survey_id: str) -> str:
    survey = load_survey(store(), survey_id)
    return render_template("survey/history.html", survey=survey, entries=_own_history(survey))


@blueprint.post("/history/<change_id>/undo")
def undo(survey_id: str, change_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    if all(entry.change.id != change_id for entry in _own_history(survey)):
        raise NotFound(change_id)
    history.undo(store(), survey, change_id, author=author())
    return see(url_for(".changes", survey_id=survey_id))
