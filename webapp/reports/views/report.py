"""The report, on screen, as a PDF and signed; and the other things to print."""

from __future__ import annotations

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp import dates, jobs
from webapp.records import offers, surveyor
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.reports import paper_form, signing, since
from webapp.reports.document import Document, draft, files, printout
from webapp.reports.views import printing
from webapp.web.common import _, see, store

blueprint = Blueprint("report", __name__)


def wanted_document(survey: Survey) -> Document:
    """The signed report that is asked for, or the current one, or else a draft."""
    blob = request.args.get("signed") or (survey.current_report.blob if survey.current_report else "")
    language = printing.wanted_language()
    if blob:
        found = signing.frozen(store(), survey, blob, language)
    else:
        found = draft(survey, language, surveyor.current(store()))
    return since.noted(store(), survey, found, language, blob)


def file_name(survey: Survey) -> str:
    return f"anju-{survey.house.number}-{survey.date}"


@blueprint.get("/surveys/<survey_id>/report/")
def page(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    document, back = wanted_document(survey), url_for("result.result", survey_id=survey_id)
    return printing.serve(
        document.html, back=back, name=file_name(survey), files=lambda: files(store(), document), survey=survey
    )


@blueprint.get("/surveys/<survey_id>/report.pdf")
@printing.watched()
def pdf(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    document = wanted_document(survey)
    return printing.as_pdf(
        document.html,
        back=url_for("result.result", survey_id=survey_id),
        name=file_name(survey),
        files=lambda: files(store(), document),
        printable=url_for(
            ".page", survey_id=survey_id, lang=request.args.get("lang"), signed=request.args.get("signed")
        ),
    )


@blueprint.get("/making")
def making() -> ResponseReturnValue:
    step = printing.how_far()
    return render_template("print/_step.html", step=step) if step else ""


@blueprint.app_template_global()
def details_corrected(survey: Survey) -> bool:
    return signing.details_corrected(store(), survey)


@blueprint.app_template_global()
def may_sign(survey: Survey) -> bool:
    return jobs.of(survey).may_sign(survey)


@blueprint.post("/surveys/<survey_id>/sign")
def sign(survey_id: str) -> ResponseReturnValue:
    if "surveyor" in request.form:
        surveyor.save(store(), surveyor.read(request.form))
    date = dates.read(request.form.get("date") or dates.today())
    before = load_survey(store(), survey_id).reports
    survey = signing.sign(store(), survey_id, surveyor.current(store()), date=date, seen=request.form["seen"])
    flash(
        _("Nothing has changed since it was signed.")
        if survey.reports == before
        else _("The report is signed and frozen.")
    )
    return see(url_for("result.result", survey_id=survey_id, _anchor="report"))


@blueprint.get("/surveys/<survey_id>/notice")
def notice(survey_id: str) -> ResponseReturnValue:
    from webapp.reports import notice

    survey = load_survey(store(), survey_id)
    if jobs.of(survey) is not jobs.offered(offers.APPRAISAL):
        raise NotFound(survey_id)
    page = notice.page(store(), survey, printing.wanted_language())
    return printing.serve(
        page.html,
        back=url_for("result.result", survey_id=survey_id),
        name=f"{file_name(survey)}-notice",
        files=lambda: {f"report/{name}": data for name, data in files(store(), page).items()},
        as_picture=True,
    )


@blueprint.get("/print")
def printouts() -> str:
    return render_template("print/index.html", kinds=paper_form.KINDS)


@blueprint.get("/print/form/<kind>")
def form(kind: str) -> ResponseReturnValue:
    if kind not in paper_form.KINDS:
        raise NotFound(kind)
    html = paper_form.page(kind, printing.wanted_language())
    return printing.serve(html, back=url_for(".printouts"), name=f"anju-form-{kind}")


@blueprint.get("/print/gauge")
def gauge() -> ResponseReturnValue:
    html = printout("print/gauge.html", printing.wanted_language())
    return printing.serve(html, back=url_for(".printouts"), name="anju-crack-gauge")
