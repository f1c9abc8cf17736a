"""One household's page and printed file: its survey, subsidy, plan, photos and acceptance."""

from __future__ import annotations

import json
from typing import Any

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from rules.engine import Text
from webapp import dates
from webapp.errors import Refused
from webapp.jobs.appraisal import planning
from webapp.jobs.appraisal.works import sheet as builders_sheet
from webapp.office import access, options
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.models import Entry
from webapp.office.programme import dossier, entries, funding, money, terms, wording
from webapp.office.programme.proposing import Override
from webapp.office.programme.views import scope as scopes
from webapp.office.programme.views.scope import Scope, page
from webapp.records.areas import Area
from webapp.records.houses import clean_text
from webapp.records.model import NotFound, house_subject
from webapp.reports.document import Document, files, printout
from webapp.reports.views import printing
from webapp.web.common import _, see, store

blueprint = Blueprint("household", __name__, url_prefix="/houses/<house_id>")
LONGEST_REASON = 200


def _dossier(house_id: str) -> dossier.Dossier:
    return dossier.gather(store(), access.house(house_id), access.survey, personal=current_user().personal)


def _scope(house_id: str) -> Scope:
    county = access.house(house_id).county
    return Scope(county, scopes.year_of(county))


def _page(house_id: str, error: Refused | None = None) -> str:
    found, scope = _dossier(house_id), _scope(house_id)
    context: dict[str, Any] = {"line": None, "error": error, "today": dates.today(), "by_hand": entries.BY_HAND}
    agreed = terms.of(store(), scope.county, scope.year)
    if agreed and scopes.sees_kind() and funding.is_candidate(store(), house_id):
        lines = funding.shown(store(), scope.county, scope.year, agreed).lines
        context["line"] = next((each for each in lines if each.house.house_id == house_id), None)
    return page("household", scope, file=found, undoable=entries.can_be_undone(found.entries), **context)


def _typed(name: str) -> str:
    return clean_text(request.form.get(name, ""), name, LONGEST_REASON)


def _saved(house_id: str) -> ResponseReturnValue:
    flash(_("Saved."))
    return see(url_for(".show", house_id=house_id, year=request.args.get("year")))


@blueprint.get("/ledger")
@allow(*EVERY_ROLE)
def show(house_id: str) -> str:
    return _page(house_id)


@blueprint.post("/override")
@allow(*STAFF)
def override(house_id: str) -> ResponseReturnValue:
    scope, kind = _scope(house_id), request.form.get("kind")
    scope.require_whole()
    scopes.require_kind()
    try:
        wanted = None if kind == "clear" else Override(False, _typed("reason"))
        if kind == "include":
            fen, work = money.read(_typed("sum"), "sum") if _typed("sum") else 0, _typed("work")
            if _typed("sum") and not fen:
                raise Refused(
                    Text("金额须大于 0。按标准补助的请留空。", "Give a sum above 0, or none for the usual subsidy."),
                    "sum",
                )
            wanted = Override(True, _typed("reason"), fen, work if work in wording.WORKS else "")
        funding.override(store(), house_id, scope.county, scope.year, wanted, login=current_user().login)
    except Refused as error:
        return _page(house_id, error), 422
    return _saved(house_id)


@blueprint.post("/ledger")
@allow(*STAFF)
def enter(house_id: str) -> ResponseReturnValue:
    kind = request.form.get("kind", "")
    if kind not in (*entries.BY_HAND, "payment", "sum", "withdrawn", "undo"):
        raise NotFound(kind)
    if kind in ("sum", "withdrawn") and not current_user().covers(Area(access.house(house_id).county)):
        raise NotFound(kind)
    try:
        entry = Entry(house_id=house_id, kind=kind, reason=_typed("reason"), login=current_user().login)
        entry.date = dates.checked(_typed("date")) if kind in (*entries.BY_HAND, "payment") else ""
        entry.fen = money.read(_typed("sum"), "sum") if kind in ("payment", "sum") else 0
        entry.detail = json.dumps({"of": _typed("of")} if kind == "undo" else {})
        entries.record(store(), entry, seen=request.form.get("seen", ""))
    except Refused as error:
        return _page(house_id, error), 422
    return _saved(house_id)


@blueprint.get("/file")
@allow(*EVERY_ROLE)
def printed(house_id: str) -> ResponseReturnValue:
    found, office = _dossier(house_id), options.get(store(), options.NAME)
    context = {"file": found, "words": wording, "yuan": money.shown, "office": office, "today": dates.today()}
    html = printout("office/programme/file.html", printing.wanted_language(), **context)
    audit("household_file", house_subject(house_id))
    return printing.serve(
        html,
        back=url_for(".show", house_id=house_id),
        name=f"anju-{found.house.number}-file",
        files=lambda: files(store(), Document(html, tuple(each.blob for each, _caption in found.photos))),
    )


@blueprint.get("/sheet")
@allow(*EVERY_ROLE)
def sheet(house_id: str) -> ResponseReturnValue:
    """The builder's, for the confirmed plan."""
    if (listed := _dossier(house_id).checklist) is None:
        raise NotFound(house_id)
    survey = listed.survey
    planned = planning.planned(survey, planning.prices(store(), survey.house.county))
    audit("household_file", house_subject(house_id))
    html = builders_sheet.page(survey, planned, printing.wanted_language())
    return printing.serve(html, back=url_for(".show", house_id=house_id), name=f"anju-{survey.house.number}-work")


@blueprint.get("/photos/<blob>.jpg")
@allow(*EVERY_ROLE)
def photo(house_id: str, blob: str) -> ResponseReturnValue:
    surveys = dossier.surveys_of(store(), house_id, access.survey)
    if not any(
        blob in (each.blob, each.thumbnail) for survey in surveys for each in (*survey.photos, *survey.work_photos)
    ):
        raise NotFound(blob)
    return printing.photo(blob)
