"""The JSON API, as docs/api.md describes it."""

from __future__ import annotations

from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, jsonify, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from rules.engine import Text
from sync import StoreError
from webapp.errors import Refused
from webapp.office import access
from webapp.office.access import EVERY_ROLE, allow, current_user
from webapp.office.dashboard import exports, filters
from webapp.office.dashboard.filters import Filter
from webapp.office.dashboard.overview import Line, Overview
from webapp.office.dashboard.views import TABLES, Rebuilding, note_export, require_whole_index
from webapp.office.households.columns import Columns
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS, Row
from webapp.records.areas import Area
from webapp.records.model import NotFound
from webapp.web.common import store

blueprint = Blueprint("api", __name__, url_prefix="/api/v1")
blueprint.before_request(require_whole_index)
USUAL_LIMIT, MOST_LIMIT = 100, 1000


@blueprint.get("/houses")
@allow(*EVERY_ROLE)
def houses() -> Response:
    if wrong := sorted(filters.OF_SURVEYS & _chosen().asked.keys()):
        why = Text("{name} 筛选的是调查，请用 /surveys。", "{name} filters surveys: use /surveys.")
        raise Refused(why.format(name=wrong[0]), wrong[0])
    return _list(_chosen())


@blueprint.get("/surveys")
@allow(*EVERY_ROLE)
def surveys() -> Response:
    return _list(_chosen(per="survey"))


@blueprint.get("/surveys/<survey_id>")
@allow(*EVERY_ROLE)
def survey(survey_id: str) -> Response:
    found, rows = access.survey(survey_id), rows_where(store(), ROWS.c.id, [survey_id])
    if not rows:
        raise NotFound(survey_id)
    findings = [
        {"clause": each.clause, "member": each.member.id if each.member else None, "outcome": each.outcome.value}
        for each in found.assessment.findings
    ]
    [record] = _records(rows, Filter((), {"survey": survey_id}))
    return jsonify(record | {"answers": found.given, "findings": findings, "unanswered": found.assessment.unanswered})


@blueprint.get("/counts")
@allow(*EVERY_ROLE)
def counts() -> Response:
    chosen, by = filters.read(current_user(), request.args, ("by", "after", "limit")), request.args.get("by", "place")
    if by not in TABLES or chosen.asked.keys() - Area._fields:
        why = Text("只能按地区筛选，by 须为：{known}。", "Counts take only a place, and by must be one of: {known}.")
        raise Refused(why.format(known=", ".join(TABLES)), "by")
    overview, limit, start = (
        Overview(store(), chosen, narrow=False),
        _limit(),
        filters.whole_number(request.args, "after", 0, 0, 10**6),
    )
    with store().database.snapshot():
        lines, whole = overview.lines(by, limit + 1, start), overview.whole
    items = [_counted(line, split=by != "defect") for line in lines[:limit]]
    return jsonify(total=_counted(whole), items=items, next=_onward(start + limit) if lines[limit:] else None)


def _counted(line: Line, *, split: bool = True) -> dict[str, Any]:
    found: dict[str, Any] = {"filter": line.query, "houses": line.total()}
    if split:
        found |= {"urgent": line.total(urgent="yes"), "status": {each: line.total(each) for each in line.statuses}}
    return found


def _chosen(**more: str) -> Filter:
    return filters.read(current_user(), request.args.to_dict() | more, ("after", "limit", "personal"))


def _limit() -> int:
    return filters.whole_number(request.args, "limit", USUAL_LIMIT, 1, MOST_LIMIT)


def _list(chosen: Filter) -> Response:
    limit, after = _limit(), filters.whole_number(request.args, "after", 0)
    rows = chosen.rows(store(), limit + 1, ROWS.c.seq > after, order=ROWS.c.seq)
    return jsonify(items=_records(rows[:limit], chosen), next=_onward(rows[limit - 1].seq) if rows[limit:] else None)


def _records(rows: list[Row], chosen: Filter) -> list[dict[str, Any]]:
    if personal := filters.wants_personal(current_user(), request.args):
        note_export("api", chosen, True)
    extra = Columns(store(), {row.place for row in rows}, personal=personal)
    return exports.records(store(), rows, extra, personal=personal)


def _onward(after: int) -> str:
    return f"{request.script_root}{request.path}?{urlencode(request.args.to_dict() | {'after': str(after)})}"


@blueprint.errorhandler(Refused)
def refused(error: Refused) -> ResponseReturnValue:
    return jsonify(error="bad_request", message=error.why.en, parameter=error.field), 400


@blueprint.errorhandler(Rebuilding)
def rebuilding(error: Rebuilding) -> ResponseReturnValue:
    return jsonify(error="rebuilding", message=error.why.en), 503, {"Retry-After": "60"}


@blueprint.errorhandler(NotFound)
def not_found(error: NotFound) -> ResponseReturnValue:
    return jsonify(error="not_found", message="There is no such survey in your areas."), 404


@blueprint.errorhandler(StoreError)
def store_failed(error: StoreError) -> ResponseReturnValue:
    return jsonify(error=error.code, message="The office could not read its data. Try again later."), 503


@blueprint.errorhandler(HTTPException)
def http_error(error: HTTPException) -> ResponseReturnValue:
    return jsonify(error=error.name.lower().replace(" ", "_"), message=error.description), error.code or 400
