"""The page of a county's standing decisions."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from flask import Blueprint, flash, render_template, request, url_for
from flask.typing import ResponseReturnValue

from rules.facts.county import StandingDecision
from rules.settling import forms
from rules.settling.remarks import ground
from webapp import dates
from webapp.errors import Refused
from webapp.office import places
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.context import queue
from webapp.office.dashboard import filters
from webapp.office.deciding import issuing
from webapp.office.deciding.waiting import waiting
from webapp.office.index import counting, updating
from webapp.office.villages import assignments
from webapp.records import county_decisions
from webapp.records.areas import Area, area_subject, plain_name
from webapp.records.houses import clean_text
from webapp.records.model import NotFound
from webapp.web.common import _, language, see, store

blueprint = Blueprint("deciding", __name__, url_prefix="/decisions")
_TYPED = ("name", "qualification", "basis", "date", "township", "village")


def _county(*, whole: bool = False) -> str:
    """Anyone who works in a county may read its decisions. Only one whose area is all of it may change them."""
    county, user = plain_name(clean_text(request.args.get("county", ""), "county")), current_user()
    works_there = any(area.county in ("", county) for area in user.areas)
    if not county or not (user.covers(Area(county)) if whole else works_there):
        raise NotFound(county)
    return county


@blueprint.get("")
@allow(*EVERY_ROLE)
def index() -> ResponseReturnValue:
    if request.args.get("county"):
        return _page(_county())
    user = current_user()
    areas = (*user.areas, *assignments.below(store(), user, Area()))
    counties = sorted({area.county for area in areas if area.county})
    if len(counties) == 1:
        return _page(counties[0])
    return render_template("office/deciding/counties.html", counties=counties)


def _page(county: str, error: Refused | None = None) -> str:
    issued = county_decisions.issued(store(), county)
    return render_template(
        "office/deciding/index.html",
        county=county,
        in_force=[ground(each.decision) for each in issued if not each.withdrawn],
        withdrawn=[(ground(each.decision), each.withdrawn) for each in issued if each.withdrawn],
        waiting=waiting(store(), filters.read(current_user(), {"county": county}).places),
        decides=current_user().role in STAFF and current_user().covers(Area(county)),
        rebuilding=updating.rebuilding(store()),
        kinds=forms.KINDS,
        error=error,
    )


@blueprint.route("/new", methods=["GET", "POST"])
@allow(*STAFF)
def issue() -> ResponseReturnValue:
    county, user = _county(whole=True), current_user()
    kind = next((each for each in forms.KINDS if each == request.args.get("kind")), None)
    if kind is None:
        raise NotFound(county)
    narrowed, figures, sent = forms.NARROWED[kind], forms.FIGURES.get(kind, ()), request.form

    def page(values: Mapping[str, Any], error: Refused | None = None) -> str:
        context = {"title": forms.KINDS[kind], "narrowed": narrowed, "figures": figures, "choices": forms.CHOICES}
        return render_template(
            "office/deciding/new.html", county=county, kind=kind, values=values, error=error, **context
        )

    if request.method != "POST":
        usual = {"name": user.name, "qualification": user.training, "date": dates.today()}
        return page(usual | {"materials": request.args.getlist("material"), "facts": list(forms.CHOICES["facts"])})
    typed: dict[str, Any] = {name: sent.get(name, "") for name in _TYPED}
    typed |= {name: sent.getlist(name) if name in forms.CHOICES else sent.get(name, "").strip() for name in narrowed}
    given = {each.id: figure for each in figures if (figure := sent.get(each.id, "").strip())}
    try:
        with store().transaction():
            entered = typed | {"kind": kind, "county": county} | ({"values": given} if figures else {})
            _note("decision_issued", issued := issuing.issue(store(), entered, author=user.name))
    except Refused as error:
        return page(typed | given, error), 422
    if issued and not counting.read(store(), [tuple(filter(None, places.area_of(issued)))], "houses"):
        flash(_("No house is recorded in that area yet. If there should be, check the spelling."), "warning")
    return _done(county)


@blueprint.post("/withdraw")
@allow(*STAFF)
def withdraw() -> ResponseReturnValue:
    county = _county(whole=True)
    try:
        with store().transaction():
            reason, id = clean_text(request.form.get("reason", ""), "reason"), request.form.get("id", "")
            _note("decision_withdrawn", issuing.withdraw(store(), county, id, reason, author=current_user().name))
    except Refused as error:
        return _page(county, error), 422
    return _done(county)


def _note(action: str, decision: StandingDecision | None) -> None:
    if decision:
        said = ground(decision)
        audit(action, area_subject(decision.county), f"{decision.id} {said.credit[language()]} {said.says[language()]}")


def _done(county: str) -> ResponseReturnValue:
    """A small office is assessed again at once, and a large one in the background."""
    if updating.rebuild_awhile(store(), seconds=2):
        queue().wake()
    flash(_("Saved. Devices get it at their next sync."))
    return see(url_for(".index", county=county))
