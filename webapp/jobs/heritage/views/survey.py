"""What a heritage survey records beyond plain answers. Its rules are loaded only when one is opened."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from io import BytesIO
from typing import Any

from flask import Blueprint, Response, flash, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from rules.engine import BadAnswer
from webapp import jobs
from webapp.errors import Refused
from webapp.records import offers
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.survey import controls
from webapp.survey.views.sections import render_section, saved
from webapp.web.common import _, author, language, see, store

blueprint = Blueprint("heritage", __name__, url_prefix="/surveys/<survey_id>")


def _load(survey_id: str, section_id: str | None = None) -> Survey:
    survey = load_survey(store(), survey_id)
    if offers.offer_of(survey).id != "heritage" or (section_id and section_id not in jobs.of(survey).sections):
        raise NotFound(survey_id)
    return survey


def _words(name: str) -> list[str]:
    return request.form.get(name, "").split()


def _refusal(survey: Survey, section_id: str, error: BadAnswer | Refused) -> ResponseReturnValue:
    mistakes = {request.form.get("field", ""): controls.Mistake.of(error, request.form)}
    return render_section(survey, section_id, mistakes), 422


def _edit(survey_id: str, section_id: str, change: Callable[[Survey], Mapping[str, Any]]) -> ResponseReturnValue:
    """Work a change out from the survey as it stands and record it, or show why it is refused."""
    from webapp.jobs.heritage import editing

    with store().transaction():
        survey = _load(survey_id, section_id)
        seen = _words("seen") if "seen" in request.form else None
        try:
            survey = editing.record(store(), survey, change(survey), author=author(), seen=seen)
        except (BadAnswer, Refused) as error:
            return _refusal(survey, section_id, error)
    return saved(survey, section_id)


@blueprint.post("/sections/<section_id>/describe")
def describe(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing

    form = request.form
    ticked = ",".join(name.removeprefix("sign.") for name in form if name.startswith("sign."))
    typed = form.get("choice", form.get("value", ticked))
    return _edit(survey_id, section_id, lambda survey: editing.answer(survey, form["keys"], typed))


@blueprint.post("/sections/<section_id>/hidden")
def hidden(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing

    return _edit(survey_id, section_id, lambda survey: editing.hide(survey, _words("keys")))


@blueprint.post("/sections/<section_id>/readings")
def readings(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing

    form = request.form
    return _edit(survey_id, section_id, lambda survey: editing.edit_readings(survey, form["field"], form))


@blueprint.post("/sections/<section_id>/lists/<kind>/close")
def close(survey_id: str, section_id: str, kind: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing

    return _edit(survey_id, section_id, lambda survey: editing.close(editing.register_of(survey, kind), _words("ids")))


@blueprint.post("/sections/<section_id>/copy")
def copy(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing, questionnaire

    if (source := questionnaire.member_of(section_id)) is None:
        raise NotFound(section_id)
    return _edit(survey_id, section_id, lambda survey: editing.copy(survey, *source, _words("ids")))


@blueprint.post("/sections/<section_id>/lists/<kind>/add")
def add(survey_id: str, section_id: str, kind: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import editing

    form = request.form
    with store().transaction():
        survey = _load(survey_id, section_id)
        register = editing.register_of(survey, kind)
        try:
            added = editing.add(survey, register, form["value"], form.get("storey", ""), form.get("direction", ""))
        except (BadAnswer, Refused) as error:
            return _refusal(survey, section_id, error)
        editing.record(store(), survey, {k: v for each in added.values() for k, v in each.items()}, author=author())
    return see(url_for("survey.section", survey_id=survey_id, section_id=f"{kind}@{next(iter(added))}"))


@blueprint.get("/margin")
def margin(survey_id: str) -> str:
    """The limit and margin of a reading that is still being typed. Nothing is stored."""
    from webapp.jobs.heritage.margins import supposing

    found = supposing(_load(survey_id), request.args["key"], request.args["value"])
    return render_template("heritage/_margin.html", field=found[0], feedback=found[1]) if found else ""


@blueprint.post("/sections/<section_id>/attachment")
def attach(survey_id: str, section_id: str) -> ResponseReturnValue:
    from webapp.jobs.heritage import attachments

    survey, about, file = _load(survey_id, section_id), request.form["about"], request.files.get("file")
    try:
        if "remove" in request.form:
            attachments.remove(store(), survey, about, seen=_words("seen"), author=author())
        else:
            name, data = (file.filename or "", file.read()) if file else ("", b"")
            attachments.attach(store(), survey, about, name, data, seen=_words("seen"), author=author())
    except Refused as error:
        return _refusal(survey, section_id, error)
    question = f"q-{about.partition('@')[0]}"
    return see(url_for("survey.section", survey_id=survey_id, section_id=section_id, _anchor=question))


@blueprint.get("/attachments/<blob>")
def attachment(survey_id: str, blob: str) -> Response:
    """Always as a download, so that a file from elsewhere never runs as one of Anju's pages."""
    from webapp.jobs.heritage import attachments

    name = attachments.find(_load(survey_id), blob).name
    return send_file(BytesIO(store().blobs.get(blob)), "application/octet-stream", True, name)


@blueprint.route("/lists/<kind>/import", methods=["GET", "POST"])
def import_sheet(survey_id: str, kind: str) -> ResponseReturnValue:
    """Show what a table would change. It is recorded only if that still holds when the surveyor agrees."""
    from webapp.jobs.heritage import editing, importing, questionnaire

    form, file = request.form, request.files.get("file")
    preview = error = None
    with store().transaction() if "digest" in form else nullcontext():
        survey = _load(survey_id)
        register = editing.register_of(survey, kind)
        tab = questionnaire.tab_of(register)
        back = url_for("survey.section", survey_id=survey_id, section_id=tab.id, _anchor=f"topic-{kind}")
        if request.method == "POST":
            try:
                preview = importing.preview(survey, register, file.read() if file and file.filename else form["text"])
            except Refused as refusal:
                error = refusal.why
        if preview and not preview.problems and form.get("digest") == preview.digest:
            editing.record(store(), survey, preview.change, author=author())
            flash(_("The table was imported. History can undo it in one step."))
            return see(back)
    page = render_template(
        "heritage/import.html",
        survey=survey,
        register=register,
        columns=importing.columns(register),
        most_rows=importing.MOST_ROWS,
        preview=preview,
        error=error,
        back=back,
    )
    return page, 422 if error or (preview and preview.problems) else 200


@blueprint.get("/lists/<kind>/sheet.csv")
def blank_sheet(survey_id: str, kind: str) -> Response:
    from webapp.jobs.heritage import editing, importing
    from webapp.sheets.writers import csv_chunks

    survey = _load(survey_id)
    register = editing.register_of(survey, kind)
    header = [each.label[language()] for each in importing.columns(register)]
    data = b"".join(csv_chunks(header, importing.blank_rows(survey, register, language())))
    return send_file(BytesIO(data), "text/csv", True, f"{kind}.csv")


@blueprint.get("/comparison")
def comparison(survey_id: str) -> str:
    from webapp.jobs.heritage import comparing

    survey = _load(survey_id)
    before = comparing.earlier(store(), survey)
    rows = comparing.differences(before, survey) if before else []
    return render_template("heritage/comparison.html", survey=survey, before=before, rows=rows)
