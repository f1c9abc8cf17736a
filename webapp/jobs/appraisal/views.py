"""The strengthening plan, its work sheet and the survey that follows it. The planner is loaded on first use."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine.risk import CLASSES
from webapp import dates, jobs
from webapp.errors import Refused
from webapp.jobs.appraisal import follow_up
from webapp.records import succession, works
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey, survey_subject
from webapp.reports.views import printing
from webapp.survey import result
from webapp.web.common import _, author, in_place, language, see, store

if TYPE_CHECKING:
    from webapp.jobs.appraisal.planning import Planned

blueprint = Blueprint("planning", __name__, url_prefix="/surveys/<survey_id>")


def _fields() -> list[tuple[str, str]]:
    return [(name, value) for name, values in request.values.lists() for value in values]


def _planned(survey: Survey, fields: Iterable[tuple[str, str]] = ()) -> Planned:
    from rules.planning import NoPlan
    from webapp.jobs.appraisal import choices, planning

    try:
        return planning.planned(survey, planning.prices(store(), survey.house.county), choices.read(fields))
    except NoPlan as error:
        raise Refused(error.why) from None


def shown(survey: Survey, fields: Iterable[tuple[str, str]] | None = None) -> dict[str, Any]:
    """What the screen shows, for the work that the request chooses; by default, the confirmed."""
    from rules.planning import cost
    from rules.planning.measures import KINDS
    from webapp.jobs.appraisal import planning, work_sheet

    planned = _planned(survey, _fields() if fields is None else fields)
    chosen = planned.chosen
    left = result.Outline(jobs.of(survey).walk(planning.as_fulfilled(survey, chosen)))
    open_facts = {gap.key.partition("@")[0] for gap in chosen.to_survey if gap.key}
    return {
        "survey": survey,
        "planned": planned,
        "plan": planned.plan,
        "chosen": chosen,
        "after": planning.as_built(survey, chosen),
        "confirmation": planned.confirmation,
        "seal": planning.seal(survey, chosen),
        "cost": planned.cost,
        "cost_of": lambda work: cost(work, planned.prices),
        "left": left,
        "to_survey": [each for each in left.missing if each.fact.id in open_facts] if open_facts else [],
        "groups": work_sheet.groups,
        "kinds": KINDS,
        "differences": lambda work: follow_up.differences(survey, work.changes),
    }


def _page(survey: Survey, error: Refused | None = None, fields: Iterable[tuple[str, str]] | None = None) -> str:
    found, others = shown(survey, fields), store().summaries.of_house(survey.house.id)
    return render_template(
        "planning/plan.html",
        walk=jobs.of(survey).walk(survey),
        risks=CLASSES,
        later=[each for each in others if not each.removed and _follows(each.survey_id) == survey.id],
        typed={"date": dates.today(), **found["planned"].choices.gain_fields, **request.values},
        error=error,
        **found,
    )


def _follows(survey_id: str) -> str | None:
    return next(map(str, store().state(survey_subject(survey_id)).values(succession.FOLLOWS)), None)


@blueprint.get("/plan")
def plan(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    try:
        return render_template("planning/_ticked.html", risks=CLASSES, **shown(survey)) if in_place() else _page(survey)
    except Refused as error:
        if not error.field.startswith("gain_"):
            raise
        return _page(survey, error, [("package", request.args.get("package", ""))]), 422


@blueprint.get("/plan/sheet")
def sheet(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal.works import sheet

    survey = load_survey(store(), survey_id)
    planned = _planned(survey, request.args.items(multi=True))
    return printing.serve(
        sheet.page(survey, planned, printing.wanted_language()),
        back=f"{url_for('.plan', survey_id=survey_id)}?{planned.query}",
        name=f"anju-{survey.house.number}-work",
    )


@blueprint.post("/plan/confirm")
def confirm(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal import planning

    survey = load_survey(store(), survey_id)
    wanted = _planned(survey, _fields()).choices
    try:
        planning.confirm(store(), survey_id, wanted, request.form, seen=request.form["seen"])
    except Refused as error:
        return _page(survey, error), 422
    return see(url_for(".plan", survey_id=survey_id))


@blueprint.post("/plan/withdraw")
def withdraw(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.appraisal import planning

    planning.withdraw(store(), load_survey(store(), survey_id), author=author())
    flash(_("The confirmation was withdrawn."))
    return see(url_for(".plan", survey_id=survey_id))


@blueprint.post("/plan/follow-up")
def follow(survey_id: str) -> ResponseReturnValue:
    before = load_survey(store(), survey_id)
    planned = _planned(before)
    survey = follow_up.start(store(), before, (*planned.plan.best.works, *planned.chosen.works), author=author())
    flash(
        _("The accepted work is filled in. Confirm that the rest is as it was, and look at the house's condition.")
        if works.progress(before).accepted
        else _("Record what was built, not what was planned. The result page shows before beside after.")
    )
    return see(url_for("survey.section", survey_id=survey.id, section_id=next(iter(jobs.of(survey).sections))))


@blueprint.get("/before-and-after")
def compare(survey_id: str) -> str:
    from webapp.reports.drawing.pictures import Pictures

    survey = load_survey(store(), survey_id)
    before = load_survey(store(), _follows(survey_id) or "")
    if before.standard is not survey.standard:
        raise NotFound(survey_id)
    asked = survey.assessment.asked - survey.assessment.answers.unconfirmed
    return render_template(
        "planning/compare.html",
        survey=survey,
        walk=jobs.of(survey).walk(survey),
        before=before,
        fates=follow_up.fates(before, survey),
        changed=follow_up.differences(before, {key: value for key, value in survey.given.items() if key in asked}),
        pictures=[Pictures(each, language()) for each in (before, survey)],
    )
