"""The Wenchuan guideline's sheets and calculators, and what its surveys do beyond answering.

Each view imports its service when it is called, so that the app starts without the guideline.
"""

from __future__ import annotations

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine.numbers import show_quantity
from webapp import jobs
from webapp.errors import Refused
from webapp.records import offers
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.reports.document import printout
from webapp.reports.views import printing
from webapp.survey.views.sections import render_section
from webapp.web.common import _, author, see, store

blueprint = Blueprint("wenchuan", __name__)
blueprint.add_app_template_filter(show_quantity, "exact")  # as printouts have it


def _survey(survey_id: str, job: str) -> Survey:
    survey = load_survey(store(), survey_id)
    if offers.offer_of(survey).id != job:
        raise NotFound(survey_id)
    return survey


def _query(*names: str) -> dict[str, str]:
    return {name: request.args[name] for name in names if name in request.args}


_BUILD = ("intensity", "kind", "storeys", "walls")
_MORTAR = ("grade", "kind", "cement", "sand", "volume", "bag", "waste", "design")


@blueprint.get("/build")
def build() -> ResponseReturnValue:
    from webapp.jobs.wenchuan import allowance

    values, sheet, error = _query(*_BUILD), None, None
    try:
        sheet = allowance.sheet_for(values) if values else None
    except Refused as refusal:
        error = refusal
    page = render_template(
        "wenchuan/build.html",
        values=values,
        error=error,
        sheet=sheet,
        allowance=allowance,
    )
    return page, 422 if error else 200


@blueprint.get("/build/sheet")
def build_sheet() -> ResponseReturnValue:
    from rules.wenchuan_2008.allowance import GROUPS
    from webapp.jobs.wenchuan import allowance

    if not (values := _query(*_BUILD)):
        return see(url_for(".build"))
    content = {"sheet": allowance.sheet_for(values), "allowance": allowance, "groups": GROUPS}
    html = printout("wenchuan/build_sheet.html", printing.wanted_language(), **content)
    return printing.serve(html, back=url_for(".build", **values), name="anju-what-may-i-build")  # type: ignore[arg-type]


def _design(values: dict[str, str]) -> Survey | None:
    return _survey(values["design"], "design") if values.get("design") else None


@blueprint.get("/mortar")
def mortar() -> ResponseReturnValue:
    from rules.tables.mortar import MATERIALS
    from webapp.jobs.wenchuan import mortar as calculator

    values, found, error = _query(*_MORTAR), None, None
    survey = _design(values)
    try:
        found = calculator.quantities(values, survey) if "kind" in values else None
    except Refused as refusal:
        error = refusal
    page = render_template(
        "wenchuan/mortar.html",
        values=calculator.DEFAULTS | values,
        error=error,
        found=found,
        design=survey,
        choices=calculator.choices(survey),
        materials=MATERIALS,
    )
    return page, 422 if error else 200


@blueprint.get("/mortar/sheet")
def mortar_sheet() -> ResponseReturnValue:
    from rules.tables.mortar import MATERIALS
    from webapp.jobs.wenchuan import mortar as calculator

    if not (values := _query(*_MORTAR)):
        return see(url_for(".mortar"))
    survey = _design(values)
    html = printout(
        "wenchuan/mortar_sheet.html",
        printing.wanted_language(),
        found=calculator.quantities(values, survey),
        design=survey,
        choices=calculator.choices(survey),
        materials=MATERIALS,
    )
    return printing.serve(html, back=url_for(".mortar", **values), name="anju-mortar")  # type: ignore[arg-type]


@blueprint.get("/surveys/<survey_id>/revise")
def ways(survey_id: str) -> ResponseReturnValue:
    """A page of its own, as the search assesses the design many times over."""
    from rules.wenchuan_2008.conclusions import REVISE
    from webapp.jobs.wenchuan import revising

    survey = _survey(survey_id, "design")
    if survey.assessment.conclusion is not REVISE:
        return see(url_for("result.result", survey_id=survey_id))
    walk = jobs.of(survey).walk(survey)
    return render_template("wenchuan/design/ways.html", survey=survey, walk=walk, ways=revising.ways(survey))


@blueprint.post("/surveys/<survey_id>/revise")
def revise(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.wenchuan import revising

    way = request.form.get("way", -1, type=int)
    revising.adopt(store(), _survey(survey_id, "design").id, way, seen=request.form["seen"], author=author())
    flash(_("The design was changed. Change the drawing to match; “History and undo” takes it back."))
    return see(url_for("result.result", survey_id=survey_id))


@blueprint.post("/surveys/<survey_id>/appendix-a")
def appendix_a(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.wenchuan import revising

    revising.use_appendix_a(store(), _survey(survey_id, "design").id, author=author())
    return see(url_for("result.result", survey_id=survey_id))


@blueprint.post("/surveys/<survey_id>/sections/<section_id>/sign-off")
def sign_off(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.wenchuan import sign_off as signing

    survey, form = _survey(survey_id, "supervision"), request.form
    try:
        if "withdraw" in form:
            signing.withdraw(store(), survey_id, section_id, author=author())
        else:
            signing.sign(
                store(), survey_id, section_id, name=form["name"], date=form["date"], seen=form["seen"], author=author()
            )
    except Refused as refusal:
        return render_section(survey, section_id, {"sign-off": refusal}), 422
    return see(url_for("survey.section", survey_id=survey_id, section_id=section_id, _anchor="sign-off"))


@blueprint.post("/surveys/<survey_id>/timbers/remove")
def remove_timber(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.wenchuan import timbers

    survey, form = _survey(survey_id, "repair"), request.form
    try:
        timbers.remove(
            store(), survey_id, request.args["each"], form["reason"], seen=form["seen"].split(), author=author()
        )
    except Refused as refusal:
        return render_section(survey, "timbers", {"removal": refusal}), 422
    return see(url_for("survey.section", survey_id=survey_id, section_id="timbers"))


@blueprint.post("/surveys/<survey_id>/design")
def hold_to_design(survey_id: str) -> ResponseReturnValue:
    from webapp.jobs.wenchuan import held_design

    held_design.hold_to(store(), _survey(survey_id, "supervision"), request.form["design"], author=author())
    return see(url_for("survey.section", survey_id=survey_id, section_id="house"))


@blueprint.app_template_global()
def other_designs(survey: Survey) -> list[Survey]:
    from webapp.jobs.wenchuan import held_design

    return held_design.others(store(), survey)


@blueprint.app_template_global()
def design_fails(survey: Survey) -> bool:
    from webapp.jobs.wenchuan import held_design

    return held_design.any_failing(store(), survey)


@blueprint.app_template_global()
def usual_signer() -> str:
    return author()
