"""资金计划: the year's terms, the proposal, and its batches."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from itertools import chain

from flask import Blueprint, flash, request, url_for
from flask.typing import ResponseReturnValue

from webapp.errors import Refused
from webapp.office import options
from webapp.office.access import EVERY_ROLE, STAFF, allow, audit, current_user
from webapp.office.context import queue
from webapp.office.index import costs, counting, ledger
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS
from webapp.office.models import Batch
from webapp.office.programme import accounts, funding, money, posting, proposing
from webapp.office.programme import terms as year_terms
from webapp.office.programme.views import scope as scopes
from webapp.office.programme.views.scope import PAGE, Scope, asked, page
from webapp.office.programme.wording import PACKAGES, WORKS
from webapp.records.areas import Area, area_subject
from webapp.records.model import NotFound
from webapp.reports.document import printout
from webapp.reports.views import printing
from webapp.web.common import _, see, store

blueprint = Blueprint("funding", __name__, url_prefix="/funding")


@blueprint.get("")
@allow(*EVERY_ROLE)
def index() -> str:
    return _proposal(scopes.current())


def _proposal(scope: Scope, error: Refused | None = None) -> str:
    user, whole = current_user(), scope.whole
    if not (agreed := year_terms.of(store(), scope.county, scope.year)):
        return page("proposal", scope, terms=None)
    costs.notice_prices(store())
    if due := costs.due_in(store(), scope.county):
        queue().wake()
    with store().database.snapshot():
        found = funding.shown(store(), scope.county, scope.year, agreed)
        found = found if whole else found.within(lambda *at: user.covers(Area(scope.county, *at)))
        funded, parts = found.funded, found.parts
        chosen = accounts.Selection(scope.year, user.areas, Area(scope.county))
        listed = {name: each.fen.total() for name, each in accounts.progress(store(), chosen)[0].items()}
        proposed: Counter[str] = Counter()
        for line in funded:
            proposed[line.house.township] += line.fen
        part, township, start = asked("part") if asked("part") in parts else "funded", asked("township"), scopes.start()
        matching = parts[part] if scopes.sees_kind() else []
        matching = [each for each in matching if each.house.township == township] if township else matching
        ids = [each.house.house_id for each in matching[start : start + PAGE]]
        quotas = {name: fen for name, fen in agreed.quotas.items() if user.covers(Area(scope.county, name))}
        return page(
            "proposal",
            scope,
            terms=agreed,
            error=error,
            due=due,
            seal=found.seal if whole else "",
            committed=ledger.committed(store(), scope.county, scope.year).total(),
            bought=accounts.bought(store(), chosen),
            buys=proposing.buys(funded),
            further=proposing.buys(found.further),
            townships=sorted({*listed, *quotas, *chain(*found.houses.values())}),
            quotas=quotas,
            listed=listed,
            proposed=proposed,
            houses=found.houses,
            part=part,
            township=township,
            start=start,
            total=len(matching),
            lines=matching[start : start + PAGE],
            unpriced=sum(each.cost is None and each.work in PACKAGES for each in funded),
            addresses={row.house_id: row.address for row in rows_where(store(), ROWS.c.house_id, ids)},
            known=accounts.households(store(), ids, personal=user.personal),
        )


@blueprint.route("/terms", methods=["GET", "POST"])
@allow(*STAFF)
def terms() -> ResponseReturnValue:
    def form(values: Mapping[str, str], error: Refused | None = None) -> str:
        context = {"values": values, "error": error, "townships": townships, "seen": held.id if held else ""}
        return page("terms", scope, **context)

    scope = scopes.current()
    if not scope.whole and request.method != "POST":
        return page("terms", scope)
    scope.require_whole()
    held = year_terms.latest(store(), scope.county, scope.year)
    agreed = year_terms.from_json(held.body) if held else year_terms.of(store(), scope.county, scope.year - 1)
    townships = sorted(
        {*counting.commonest(store(), [(scope.county,)], "place", 1000), *(agreed.quotas if agreed else ())}
    )
    if request.method != "POST":
        return form((agreed if agreed and held else year_terms.carried_over(agreed)).typed())
    try:
        wanted, seen = year_terms.read(request.form, townships), request.form.get("seen", "")
        year_terms.save(store(), scope.county, scope.year, wanted, seen=seen, login=current_user().login)
    except Refused as error:
        return form(request.form, error), 422
    flash(_("Saved."))
    return see(scope.url(".index"))


@blueprint.post("/freeze")
@allow(*STAFF)
def freeze() -> ResponseReturnValue:
    scope, seen = scopes.current(), request.form.get("seen", "")
    scope.require_whole()
    scopes.require_kind()
    try:
        frozen = funding.freeze(store(), scope.county, scope.year, seen=seen, login=current_user().login)
    except Refused as error:
        return _proposal(scope, error), 422
    flash(_("The batch is frozen, and its houses are in the ledger."))
    return see(scope.url(".batch", batch=frozen.id))


@blueprint.get("/batches")
@allow(*EVERY_ROLE)
def batches() -> str:
    scope = scopes.current()
    found = funding.batches(store(), scope.county, scope.year)
    chosen = (accounts.Selection(scope.year, current_user().areas, Area(), batch=each.id) for each in found)
    return page(
        "batches", scope, batches=zip(found, [accounts.progress(store(), each)[1] for each in chosen], strict=True)
    )


def _batch(scope: Scope) -> tuple[Batch, list[posting.Member]]:
    found = next(
        (each for each in funding.batches(store(), scope.county, scope.year) if each.id == asked("batch")), None
    )
    if found is None:
        raise NotFound(asked("batch"))
    return found, posting.members(store(), found.id, current_user().areas)


@blueprint.get("/batch")
@allow(*EVERY_ROLE)
def batch() -> str:
    scope, start = scopes.current(), scopes.start()
    found, members = _batch(scope)
    shown = members[start : start + PAGE]
    return page(
        "batch",
        scope,
        batch=found,
        rule=year_terms.from_json(found.terms).rule(),
        members=shown,
        start=start,
        total=len(members),
        fen=sum(each.fen for each in members),
        townships=sorted({each.place.township for each in members}),
        known=accounts.households(store(), [each.house_id for each in shown], personal=current_user().personal),
    )


@blueprint.get("/batch/posting")
@allow(*EVERY_ROLE)
def public_list() -> ResponseReturnValue:
    scope, personal = scopes.current(), current_user().personal
    found, members = _batch(scope)
    if township := asked("township"):
        members = [each for each in members if each.place.township == township]
    audit("public_list", area_subject(scope.county), f"{found.year}-{found.number}")
    html = printout(
        "office/programme/posting.html",
        printing.wanted_language(),
        batch=found,
        villages=posting.by_village(store(), members, personal=personal),
        office=options.get(store(), options.NAME),
        works=WORKS,
        yuan=money.shown,
    )
    back = url_for(".batch", **scope.query, batch=found.id)
    return printing.serve(html, back=back, name=f"anju-{found.year}-{found.number}")
