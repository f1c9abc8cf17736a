"""Errors in the user's words. None of them loses what is stored."""

from __future__ import annotations

from contextlib import suppress

from flask import Blueprint, Response, make_response, render_template
from werkzeug.exceptions import HTTPException, SecurityError

from rules.engine import Text
from sync import StoreError
from sync.errors import DamagedDatabase, DamagedHistory, MissingBlob
from webapp.data import damage
from webapp.data.views.damage import placer
from webapp.error_wording import explain, worded
from webapp.errors import BadPhoto, Refused
from webapp.records.model import NotFound
from webapp.web.common import in_place, language

blueprint = Blueprint("errors", __name__)
_STATUS = {
    "bad_backup": 400,
    "bad_bundle": 400,
    "bad_change": 400,
    "bad_value": 400,
    "newer_format": 400,
    "missing_blob": 404,
    "damaged_blob": 404,
    "damaged_history": 409,
    "nothing_to_undo": 409,
    "read_only_folder": 503,
    "store_busy": 503,
    "disk_full": 507,
}


def _reply(why: Text, status: int, detail: str = "") -> Response:
    if in_place():
        return Response(why[language()], status, mimetype="text/plain")
    return make_response(render_template("error.html", message=why, detail=detail), status)


@blueprint.app_errorhandler(StoreError)
def store_failed(error: StoreError) -> Response:
    if isinstance(error, DamagedDatabase | MissingBlob):
        with suppress(StoreError):
            damage.met(placer(), error)
            if type(error) is DamagedDatabase:
                return _reply(worded(error.code, "repaired"), 503)
    return _reply(explain(error), _STATUS.get(error.code, 500), "" if isinstance(error, DamagedHistory) else str(error))


@blueprint.app_errorhandler(BadPhoto)
def bad_photo(error: BadPhoto) -> Response:
    return _reply(worded("bad_photo", error.code), 415)


@blueprint.app_errorhandler(Refused)
def refused(error: Refused) -> Response:
    return _reply(error.why, 400)


@blueprint.app_errorhandler(NotFound)
def not_found(error: Exception) -> Response:
    return _reply(worded("http", 404), 404)


def out_of_date(error: Exception) -> Response:
    return _reply(worded("stale_form"), 403)


@blueprint.app_errorhandler(HTTPException)
def http_error(error: HTTPException) -> Response:
    if isinstance(error, SecurityError):  # no link can be built for a host that is not ours
        return Response("Anju answers only at 127.0.0.1 or localhost.", 400, mimetype="text/plain")
    return _reply(worded("http", error.code), error.code or 400)
