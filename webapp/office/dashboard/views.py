"""The dashboard, lists, map, exports and tasks."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, current_app, jsonify, make_response, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp.errors import Refused
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.context import queue
from webapp.office.dashboard import exports, filters, mapping, wording
from webapp.office.dashboard import listing as lists
from webapp.office.dashboard.filters import Filter
from webapp.office.dashboard.mapping import Tiles
from webapp.office.dashboard.overview import Overview
from webapp.office.index.tables import ROWS, Row, parts
from webapp.office.index.updating import rebuilding
from webapp.office.programme import money
from webapp.office.programme.wording import STAGES
from webapp.office.tasks import pdf_exports, progress, reassessing
from webapp.records.areas import Area
from webapp.records.model import NotFound
from webapp.web.common import language, see, store
from webapp.web.setup import POLICY

blueprint = Blueprint("dashboard", __name__)
PAGE, LINES = 50, 100
TABLES = ("place", "kind", "surveyor", "defect")


class Rebuilding(Refused):
    """The index does not hold every house yet."""


def _chosen(*besides: str) -> Filter:
    return filters.read(current_user(), request.values, besides)


def _overview() -> Overview:
    place = {name: request.values.get(name, "") for name in Area._fields}
    return Overview(store(), filters.read(current_user(), place))


def _tiles() -> Tiles:
    found: Tiles = current_app.extensions["anju.tiles"]
    return found


def _opening(row: Row) -> str:
    if row.survey_id and row.standard:
        return url_for("review.survey", survey_id=row.survey_id)
    return url_for("review.house", house_id=row.house_id)


def _page(name: str, **context: Any) -> str:
    return render(f"office/dashboard/{name}.html", **context)


def render(template: str, **context: Any) -> str:
    """A page that is drawn from the index."""
    paths: dict[str, str] = {}

    def to(endpoint: str, query: Mapping[str, object], **changes: object) -> str:
        """Quicker than url_for, on a page of a thousand links. A blank value drops its name."""
        path = paths.get(endpoint) or paths.setdefault(endpoint, url_for(endpoint))
        kept = urlencode({key: value for key, value in {**query, **changes}.items() if value})
        return f"{path}?{kept}" if kept else path

    tools: dict[str, Any] = {
        "to": to,
        "wording": wording,
        "opening": _opening,
        "parts": parts,
        "naming": filters.naming,
    }
    tools |= {"stages_named": STAGES, "yuan": money.shown}
    return render_template(template, rebuilding=rebuilding(store()), **tools, **context)


@blueprint.get("/")
@allow(*EVERY_ROLE)
def index() -> str:
    with store().database.snapshot():
        overview = _overview()
        return _page("index", overview=overview, urgent=_beside(overview.urgent(5)))


def _beside(rows: list[Row]) -> lists.Listed:
    return lists.beside(store(), rows, personal=current_user().personal)


@blueprint.get("/review")
@allow(*EVERY_ROLE)
def reviewing() -> str:
    with store().database.snapshot():
        overview = _overview()
        return _page("reviewing", overview=overview, listed=_beside(overview.to_review(PAGE)))


@blueprint.get("/counts")
@allow(*EVERY_ROLE)
def counts() -> str:
    by, start = request.args.get("by", ""), filters.whole_number(request.args, "start", 0, most=10**6)
    if by not in ("", *TABLES):
        raise NotFound(by)
    with store().database.snapshot():
        return _page("counts", overview=_overview(), by=by, start=start, most=LINES)


@blueprint.get("/houses")
@allow(*EVERY_ROLE)
def listing() -> str:
    chosen, after = _chosen("after", "sort", "start"), filters.whole_number(request.args, "after", 0)
    sort, start = request.args.get("sort", ""), filters.whole_number(request.args, "start", 0, most=10**7)
    with store().database.snapshot():
        if sort:
            rows = lists.sorted_rows(store(), chosen, sort, start, PAGE + 1)
        else:
            rows = chosen.rows(store(), PAGE + 1, ROWS.c.turn > after)
        after = start if sort else after
        onward = {} if len(rows) <= PAGE else {"start": start + PAGE} if sort else {"after": rows[PAGE - 1].turn}
        total, exact = (len(rows), True) if len(rows) <= PAGE and not after else chosen.count(store())
        overview = _overview()
        return _page(
            "listing",
            chosen=chosen,
            overview=overview,
            listed=_beside(rows[:PAGE]),
            sort=sort,
            total=total,
            exact=exact,
            after=after,
            onward=onward,
        )


@blueprint.get("/map")
@allow(*EVERY_ROLE)
def map() -> Response:
    response = make_response(
        _page("map", chosen=_chosen(), overview=_overview(), tiles=_tiles(), most=mapping.MOST_HOUSES)
    )
    response.headers["Content-Security-Policy"] = POLICY.replace("img-src", f"img-src {_tiles().origin}".strip())
    return response


@blueprint.get("/map/points")
@allow(*EVERY_ROLE)
def points() -> Response:
    chosen, tiles, box = _chosen("box"), _tiles(), request.args.get("box", "")
    rows = mapping.houses(store(), chosen, box, tiles)
    houses = [
        {
            "at": tiles.shift(row.latitude or 0, row.longitude or 0),
            "name": f"{row.village} {row.address}".strip() or exports.number(row),
            "status": row.status or "other_job",
            "tone": "unvisited" if row.status == "unvisited" else wording.tone(row.status),
            "says": wording.outcome(row.job, row.outcome)[language()],
            "urgent": row.urgent and wording.URGENT[row.urgent][language()],
            "url": _opening(row),
        }
        for row in rows[: mapping.MOST_HOUSES]
    ]
    places = [
        {
            "at": tiles.shift(*centre),
            "name": place[-1] or wording.NOT_GIVEN[language()],
            "url": f"{url_for('.map')}?{urlencode({**chosen.asked, **filters.naming(place)})}",
        }
        for place, centre in ({} if box else mapping.centres(store(), chosen)).items()
    ]
    return jsonify(houses=houses, places=places, more=len(rows) > mapping.MOST_HOUSES)


@blueprint.get("/export")
@allow(*EVERY_ROLE)
def export() -> Response:
    chosen, form = _chosen("form", "personal"), request.args.get("form", "xlsx")
    if form not in exports.FORMS:
        raise NotFound(form)
    require_whole_index()
    personal = filters.wants_personal(current_user(), request.args) and form not in exports.EXPOSURE
    note_export(form, chosen, personal)
    return attachment(exports.chunks(store(), chosen, form, language(), personal=personal), *exports.FORMS[form])


def require_whole_index() -> None:
    """A page can say that it is incomplete. A file or a program's answer cannot."""
    if rebuilding(store()):
        raise Rebuilding(
            Text("办公室正在重建索引，请稍后再试。", "The office is rebuilding its index. Try again later.")
        )


def note_export(form: str, chosen: Filter, personal: bool) -> None:
    audit("export", detail=exports.summary(form, chosen, personal=personal))


def attachment(content: Iterator[bytes], name: str, kind: str) -> Response:
    return Response(content, mimetype=kind, headers={"Content-Disposition": f"attachment; filename={name}"})


@blueprint.get("/tasks")
@allow(*EVERY_ROLE)
def tasks() -> str:
    listed = progress.of_user(store(), current_user())
    limits = {"most": pdf_exports.MOST_PDFS, "most_bytes": pdf_exports.MOST_BYTES}
    return _page("tasks", tasks=listed, overview=_overview(), **limits)


@blueprint.post("/tasks/pdfs")
@allow(*EVERY_ROLE)
def start_pdfs() -> ResponseReturnValue:
    chosen, personal = _chosen("personal", "csrf_token"), filters.wants_personal(current_user(), request.form)
    require_whole_index()
    with store().transaction():
        pdf_exports.start(store(), current_user(), chosen, language(), personal=personal)
        note_export(pdf_exports.KIND, chosen, personal)
    return _see_tasks()


@blueprint.post("/tasks/reassess")
@allow(*STAFF)
def start_reassessing() -> ResponseReturnValue:
    asked = {name: request.form.get(name, "") for name in (*Area._fields, "rules")}
    chosen = filters.read(current_user(), asked | {"per": "survey"})
    with store().transaction():
        reassessing.start(store(), current_user(), chosen)
        audit("task", detail=f"{reassessing.KIND} {chosen.summary}")
    return _see_tasks()


def _see_tasks() -> ResponseReturnValue:
    queue().wake()
    return see(url_for(".tasks"))


@blueprint.get("/tasks/download")
@allow(*EVERY_ROLE)
def download() -> Response:
    task = progress.own(store(), current_user(), request.args.get("task", ""))
    content = pdf_exports.archive(store(), current_user(), task)
    audit("export", detail=f"zip personal={'yes' if task.personal else 'no'} reports={task.done - task.failed}")
    return attachment(content, "anju-reports.zip", "application/zip")


@blueprint.post("/tasks/remove")
@allow(*EVERY_ROLE)
def remove_task() -> ResponseReturnValue:
    progress.remove(store(), progress.own(store(), current_user(), request.form.get("task", "")).id)
    return _see_tasks()
