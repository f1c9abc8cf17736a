"""Errors in the user's words. None of them loses what is stored."""

from __future__ import annotations

from contextlib import suppress

from flask import Blueprint, Response, make_response, render_template
from werkzeug.exceptions import HTTPException, SecurityError

from sync import StoreError
from sync.errors import DamagedDatabase, DamagedHistory, MissingBlob
from webapp.data import damage
from webapp.data.views.damage import placer
from webapp.errors import BadPhoto, Refused
from webapp.records.model import NotFound
from webapp.web.common import _, in_place, language

blueprint = Blueprint("errors", __name__)


def _reply(message: str, status: int, detail: str = "") -> Response:
    if in_place():
        return Response(message, status, mimetype="text/plain")
    return make_response(render_template("error.html", message=message, detail=detail), status)


@blueprint.app_errorhandler(StoreError)
def store_failed(error: StoreError) -> Response:
    if isinstance(error, DamagedDatabase | MissingBlob):
        with suppress(StoreError):
            damage.met(placer(), error)
            if type(error) is DamagedDatabase:
                return _reply(_("The database file was damaged, and has been repaired. Please try again."), 503)
    if isinstance(error, DamagedHistory):
        why = _(
            "This record is damaged, and has been set aside. A sync or an earlier backup mends it. "
            "All the others are safe."
        )
        return _reply(why, 409)
    message, status = {
        "disk_full": (
            _("The disk is full, so this was not saved. Free some space and try again; nothing stored is lost."),
            507,
        ),
        "read_only_folder": (_("The data folder cannot be written to, so this was not saved."), 503),
        "store_busy": (_("Another program is using the data. Try again in a moment."), 503),
        "damaged_database": (
            _("The database file is damaged. Keep a copy of the data folder, and restore a backup into a new one."),
            500,
        ),
        "newer_format": (
            _("This file was made by a newer Anju. Update Anju, then try again. Nothing was changed."),
            400,
        ),
        "bad_backup": (_("This is not a complete Anju backup. Nothing was changed."), 400),
        "missing_blob": (
            _("A photo or report is missing from the data folder. Restoring a backup brings it back."),
            404,
        ),
        "damaged_blob": (_("A photo or report is damaged. Restoring a backup brings it back."), 404),
        "nothing_to_undo": (_("That change has been replaced since, so there is nothing to undo."), 409),
        "bad_change": (_("That cannot be stored."), 400),
        "bad_value": (_("That cannot be stored."), 400),
    }.get(error.code, (_("The data could not be read or written. Nothing stored is lost."), 500))
    return _reply(message, status, str(error))


@blueprint.app_errorhandler(BadPhoto)
def bad_photo(error: BadPhoto) -> Response:
    return _reply(photo_problem(error), 415)


def photo_problem(error: BadPhoto) -> str:
    messages = {
        "empty": _("The photo file is empty. Please take it again."),
        "not_an_image": _("This file is not a photo that Anju can read (JPEG, PNG, WebP, HEIC or AVIF)."),
        "heic": _("This browser cannot read HEIC photos. Use “Take a photo”, or set the camera to JPEG."),
        "damaged": _("The photo is damaged. Please take it again."),
        "too_large": _("The photo is too large. Please take it at a lower resolution."),
    }
    return messages[error.code]


@blueprint.app_errorhandler(Refused)
def refused(error: Refused) -> Response:
    return _reply(error.why[language()], 400)


@blueprint.app_errorhandler(NotFound)
def not_found(error: Exception) -> Response:
    return _reply(_("There is no such page, house or item."), 404)


def out_of_date(error: Exception) -> Response:
    return _reply(_("This page is out of date. Reload it and try again."), 403)


@blueprint.app_errorhandler(HTTPException)
def http_error(error: HTTPException) -> Response:
    if isinstance(error, SecurityError):  # no link can be built for a host that is not ours
        return Response("Anju answers only at 127.0.0.1 or localhost.", 400, mimetype="text/plain")
    if error.code == 404:
        return not_found(error)
    messages = {413: _("That is too large to accept."), 500: _("Something went wrong in Anju. Nothing stored is lost.")}
    return _reply(messages.get(error.code or 0, _("Anju could not understand that request.")), error.code or 400)
