"""Settings, backups and survey files."""

from __future__ import annotations

import io
import re
import tempfile
from typing import BinaryIO

from flask import Blueprint, flash, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from rules.catalogue import VERSION
from sync import write_backup
from sync.errors import file_errors
from webapp.data import backups, damage, importing, survey_file
from webapp.data.views.damage import placer
from webapp.i18n import LANGUAGES
from webapp.records import surveyor
from webapp.records.loading import load_survey
from webapp.web.common import _, author, see, store

blueprint = Blueprint("data", __name__)


@blueprint.get("/settings")
def settings() -> str:
    return render_template(
        "data/settings.html", surveyor=surveyor.current(store()), folder=store().folder, rules_version=VERSION
    )


@blueprint.post("/settings")
def save_settings() -> ResponseReturnValue:
    surveyor.save(store(), surveyor.read(request.form))
    flash(_("Saved"))
    return see(url_for(".settings"))


@blueprint.post("/language")
def set_language() -> ResponseReturnValue:
    if request.form["language"] in LANGUAGES:
        store().settings.set("language", request.form["language"])
    back = request.form.get("back", "")
    return see(back if re.fullmatch(r"/(?![/\\])[!-~]*", back) else url_for("home.index"))


@blueprint.get("/backup")
def backup() -> ResponseReturnValue:
    damage.find(placer())
    with file_errors(store().folder):
        out = tempfile.TemporaryFile(dir=store().folder)  # noqa: SIM115  closed once it has been sent
        write_backup(store(), out)  # type: ignore[arg-type,unused-ignore]
        size = out.tell()
        out.seek(0)
    if damaged := damage.is_found(store()):
        why = _("Some records or photos are damaged, so this backup is not complete. Keep your earlier backups too.")
        flash(why, "warning")
    name = backups.file_name(salvage=damaged)
    response = send_file(out, "application/zip", as_attachment=True, download_name=name)
    response.content_length = size
    return response


@blueprint.post("/restore")
def restore() -> ResponseReturnValue:
    return restore_from(request.files["backup"].stream)  # type: ignore[arg-type]


def restore_from(source: BinaryIO) -> ResponseReturnValue:
    surveys = sum(subject.startswith("survey:") for subject in backups.restore(store(), source).subjects)
    flash(_("Backup restored. Surveys added or updated: %(count)s. Nothing was overwritten.") % {"count": surveys})
    return see(url_for("home.index"))


@blueprint.post("/import")
def import_file() -> ResponseReturnValue:
    read = survey_file.read_survey(request.files["survey"].read())
    survey, new = importing.import_survey(store(), read, author=author())
    flash(_("The survey was imported.") if new else _("This survey was already here."))
    return see(url_for("result.result", survey_id=survey.id))


@blueprint.get("/surveys/<survey_id>/survey.json")
def export_file(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    written = io.BytesIO(importing.save_survey(store(), survey))
    return send_file(written, "application/json", as_attachment=True, download_name=f"anju-{survey.house.number}.json")
