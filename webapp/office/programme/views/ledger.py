"""施工验收 and 报表: the ledger, materials by village, and the return to the city."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from rules.planning.materials import MATERIALS
from sync import Store
from webapp.office.access import EVERY_ROLE, allow, audit, current_user
from webapp.office.dashboard import exports, filters
from webapp.office.dashboard import views as dashboard
from webapp.office.index import costs
from webapp.office.index.tables import STAGES
from webapp.office.programme import accounts
from webapp.office.programme.accounts import Selection, Table
from webapp.office.programme.views import scope as scopes
from webapp.office.programme.views.scope import PAGE, Scope, asked, page
from webapp.records.areas import Area
from webapp.records.model import NotFound
from webapp.sheets import writers
from webapp.web.common import language, store

blueprint = Blueprint("ledger", __name__, url_prefix="/ledger")
_ASKED = ("township", "village", "stage", "batch", "q")


def _chosen(scope: Scope) -> Selection:
    user, (township, village, stage, batch, words) = current_user(), map(asked, _ASKED)
    if stage not in ("", *STAGES):
        raise NotFound(stage)
    return Selection(scope.year, user.areas, Area(scope.county, township, village), stage, batch, words, user.personal)


def _page(name: str, scope: Scope, **context: object) -> str:
    return page(name, scope, query=scope.query | {each: asked(each) for each in _ASKED if asked(each)}, **context)


def _workbook(
    name: str, table: Callable[[Store, Selection, str], Table], chosen: Selection, *, personal: bool = False
) -> Response:
    dashboard.require_whole_index()
    audit("export", detail=f"{name} personal={'yes' if personal else 'no'} {chosen.year}")
    with store().database.snapshot():
        content = writers.xlsx_chunks(*table(store(), chosen, language()), title=str(chosen.year))
    return dashboard.attachment(content, f"anju-{name}-{chosen.year}.xlsx", exports.FORMS["xlsx"][1])


@blueprint.app_template_global()
def programme_in(place: Sequence[str]) -> tuple[int, accounts.Progress]:
    """The latest year that has funded houses there, or 0, and how far they have come."""
    chosen = Selection(0, current_user().areas, Area(*filters.naming(tuple(place)).values()))
    year = accounts.last_year(store(), chosen)
    return year, accounts.progress(store(), replace(chosen, year=year))[1]


@blueprint.get("")
@allow(*EVERY_ROLE)
def index() -> ResponseReturnValue:
    scope, start, sort = scopes.current(), scopes.start(), asked("sort") or "address"
    chosen = _chosen(scope)
    if asked("form") == "xlsx":
        personal = filters.wants_personal(current_user(), request.args)
        return _workbook("ledger", partial(accounts.ledger_table, personal=personal), chosen, personal=personal)
    with store().database.snapshot():
        rows = chosen.rows(store(), sort, start, PAGE)
        return _page(
            "ledger",
            scope,
            rows=rows,
            start=start,
            sort=sort,
            total=accounts.progress(store(), chosen)[1],
            stages=accounts.progress(store(), replace(chosen, stage=""))[1],
            townships=accounts.progress(store(), Selection(scope.year, chosen.areas, Area(scope.county)))[0],
            known=accounts.households(store(), [each.house_id for each in rows], personal=chosen.personal),
        )


@blueprint.get("/materials")
@allow(*EVERY_ROLE)
def materials() -> ResponseReturnValue:
    scope = scopes.current()
    if asked("form") == "xlsx":
        return _workbook("materials", accounts.orders_table, _chosen(scope))
    due = costs.due_in(store(), scope.county) if scope.whole else 0
    return _page("materials", scope, orders=accounts.orders(store(), _chosen(scope)), materials=MATERIALS, due=due)


@blueprint.get("/return")
@allow(*EVERY_ROLE)
def progress() -> ResponseReturnValue:
    scope = scopes.current()
    chosen = _chosen(scope)
    if asked("form") == "xlsx":
        return _workbook("return", accounts.return_table, chosen)
    with store().database.snapshot():
        lines, total = accounts.progress(store(), chosen)
        bought = {stage: accounts.bought(store(), chosen, stage) for stage in ("listed", "accepted")}
    return _page("return", scope, lines=lines, total=total, bought=bought)
