"""A heritage report as a Word file."""

from __future__ import annotations

import io

from flask import Blueprint, render_template, send_file
from flask.typing import ResponseReturnValue

from webapp.records import offers
from webapp.records.loading import load_survey
from webapp.records.model import Survey
from webapp.reports.document import files
from webapp.reports.views import printing
from webapp.reports.views.report import file_name, wanted_document
from webapp.web.common import device, store

blueprint = Blueprint("heritage_report", __name__)
WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"


@blueprint.app_template_global()
def has_word(survey: Survey) -> bool:
    return offers.offer_of(survey).id == "heritage"


@blueprint.get("/surveys/<survey_id>/report.docx")
@printing.watched()
def word(survey_id: str) -> ResponseReturnValue:
    survey, render = load_survey(store(), survey_id), device().host.render_word
    if render is None:
        return render_template("print/no_word.html", survey=survey)
    document = wanted_document(survey)
    made = render(document.html, files(store(), document))
    return send_file(io.BytesIO(made), WORD, as_attachment=True, download_name=f"{file_name(survey)}.docx")
