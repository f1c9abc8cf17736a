"""Adding, captioning, marking, removing and showing photos."""

from __future__ import annotations

import re

from flask import Blueprint, Response, flash, g, render_template, request, url_for
from flask.typing import ResponseReturnValue

from webapp.error_wording import worded
from webapp.errors import BadPhoto
from webapp.records import marks
from webapp.records.loading import load_survey
from webapp.records.model import MARKS, PHOTO, NotFound, Photo, Survey
from webapp.reports.views import printing
from webapp.survey import answering, controls, photos
from webapp.survey.views import county
from webapp.survey.views.sections import saved
from webapp.web.common import _, author, device, in_place, language, see, store

blueprint = Blueprint("photos", __name__)
MOST_READ = 64 << 20  # of one file, and more than any host takes as a photo


def _gallery(survey: Survey) -> str:
    return render_template("survey/photos.html", survey=survey, controls=controls)


def _done(survey: Survey) -> ResponseReturnValue:
    """Back to the section that the photo belongs to, or to the gallery."""
    if section_id := request.args.get("section_id"):
        return saved(survey, section_id)
    if "county" in request.args:
        return county.render(survey) if in_place() else see(url_for("county.page", survey_id=survey.id))
    return _gallery(survey) if in_place() else see(url_for(".gallery", survey_id=survey.id))


def _back(survey: Survey, photo: Photo) -> str:
    """Where a photo was opened from: its question, or the gallery."""
    if section_id := request.args.get("section_id"):
        question = f"q-{photo.about.partition('@')[0]}" if photo.about else None
        return url_for("survey.section", survey_id=survey.id, section_id=section_id, _anchor=question)
    return url_for(".gallery", survey_id=survey.id)


@blueprint.get("/surveys/<survey_id>/photos")
def gallery(survey_id: str) -> str:
    return _gallery(load_survey(store(), survey_id))


@blueprint.post("/surveys/<survey_id>/photos")
def upload(survey_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    return _done(attach_posted(survey, answering.check_about(survey, request.form.get("about", ""))))


def attach_posted(survey: Survey, about: str, kind: str = PHOTO) -> Survey:
    """The request's files, or the picture that a phone's script has prepared."""
    filed = {"about": about, "author": author(), "kind": kind}
    prepare = device().host.prepare_photo
    if prepare is None:
        stored = photos.read_stored(store(), request.form["prepared"])
        return photos.attach_stored(store(), survey.id, stored, **filed)
    files = [file for file in request.files.getlist("photo") if file.filename]
    if not files:
        raise BadPhoto("empty")
    for file in files:
        try:
            survey = photos.attach(store(), survey.id, prepare(file.read(MOST_READ)), **filed)
        except BadPhoto as error:
            if len(files) == 1:
                raise
            flash(f"{file.filename}: {worded('bad_photo', error.code)[language()]}", "warning")
    return survey


@blueprint.get("/surveys/<survey_id>/photos/<photo_id>")
def view(survey_id: str, photo_id: str) -> str:
    survey = load_survey(store(), survey_id)
    photo = photos.find(survey, photo_id)
    subject = controls.subject(survey, photo.about)
    return render_template("survey/photo.html", survey=survey, photo=photo, subject=subject, back=_back(survey, photo))


@blueprint.post("/surveys/<survey_id>/photos/<photo_id>")
def edit(survey_id: str, photo_id: str) -> ResponseReturnValue:
    survey = load_survey(store(), survey_id)
    if "remove" in request.form:
        survey, g.removed_photo = (
            photos.remove(store(), survey, photo_id, author=author()),
            request.script_root + request.full_path,
        )
        if not in_place():
            flash(_("The photo is removed. The history can undo that."))
        return _done(survey)
    if "put_back" in request.form:
        return _done(photos.put_back(store(), survey, photo_id, author=author()))
    return _done(photos.caption(store(), survey, photo_id, request.form["caption"], author=author()))


@blueprint.route("/surveys/<survey_id>/photos/<photo_id>/marks", methods=["GET", "POST"])
def mark(survey_id: str, photo_id: str) -> ResponseReturnValue:
    survey, section_id = load_survey(store(), survey_id), request.args.get("section_id") or None
    here = url_for(".mark", survey_id=survey_id, photo_id=photo_id, section_id=section_id)
    if request.method == "POST":
        seen = request.form.get("seen", "").split()
        survey = photos.mark(store(), survey, photo_id, request.form["marks"], seen=seen, author=author())
        if not in_place():
            return see(here)
    photo = photos.find(survey, photo_id)
    return render_template(
        "survey/marks.html",
        survey=survey,
        photo=photo,
        subject=controls.subject(survey, photo.about),
        spelt=marks.spell(photo.marks),
        blank=marks.paths((), photo.width, photo.height),
        seen=" ".join(survey.state.heads([MARKS + photo_id])) if survey.state else "",
        here=here,
        back=_back(survey, photo),
    )


@blueprint.get("/photos/<blob>.jpg")
@blueprint.get("/surveys/<survey_id>/report/photos/<blob>.jpg", endpoint="in_report")
def picture(blob: str, survey_id: str = "") -> Response:
    if not re.fullmatch("[0-9a-f]{64}", blob):
        raise NotFound(blob)
    return printing.photo(blob, "private, max-age=31536000, immutable")
