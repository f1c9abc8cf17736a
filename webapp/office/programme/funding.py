"""A county's proposal as the office holds it: its candidates, a person's overrides, and freezing it as a batch."""

from __future__ import annotations

import json
from collections.abc import Sequence

from sqlalchemy import func, select
from sqlmodel import col
from sqlmodel import select as select_models

from rules.engine import Text
from rules.engine.risk import COLLAPSES
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.index import costs, ledger, updating
from webapp.office.index.tables import COSTS, HOUSEHOLDS, LEDGER, ROWS
from webapp.office.models import Batch, Entry
from webapp.office.programme import entries, money, proposing, terms
from webapp.office.programme.proposing import FUNDED, Candidate, Override, Proposal
from webapp.office.review import merges
from webapp.office.sessions import next_id, reading, writing
from webapp.records.areas import area_subject
from webapp.records.offers import APPRAISAL

NO_TERMS = Text("请先填写本年度的资金和补助标准。", "Enter this year's budget and subsidies first.")
_OVERRIDING = ("include", "exclude", "withdrawn", "clear")
_last: tuple[object, Proposal] | None = None
_R, _H, _C = ROWS.c, HOUSEHOLDS.c, COSTS.c
_CANDIDATES = (
    select(
        *_R["house_id", "township", "village", "status", "risk", "review"],
        _R.flags.contains("duplicate"),
        _H.people,
        func.coalesce(_H.hardship, ""),
        func.coalesce(_H.household, ""),
        *_H["only_home", "subsidised"],
        *_C["standard_cost", "standard_risk", "life_cost", "life_risk", "rebuild_cost"],
    )
    .outerjoin_from(ROWS, HOUSEHOLDS, _H.house_id == _R.house_id)
    .outerjoin_from(ROWS, COSTS, _C.house_id == _R.house_id)
    .where(_R.job == APPRAISAL.id, _R.status != "", _R.status.in_(costs.FAILING) | (_R.risk >= COLLAPSES))
    .where(_R.house_id.not_in(select(LEDGER.c.house_id)))
)


def proposal(store: Store, county: str, year: int, agreed: terms.Terms) -> Proposal:
    candidates = map(Candidate._make, store.database.read(_CANDIDATES.where(_R.county == county)))
    funded = select(_H.household).join_from(LEDGER, HOUSEHOLDS, _H.house_id == LEDGER.c.house_id)
    paid_for = {row[0] for row in store.database.read(funded)}
    committed = ledger.committed(store, county, year)
    return proposing.propose(agreed, candidates, overrides(store, county, year), committed, paid_for)


def shown(store: Store, county: str, year: int, agreed: terms.Terms) -> Proposal:
    """For a page. A worker keeps the last proposal until anything changes, so that paging does not rank the county again."""
    global _last
    with store.database.snapshot():
        key, last = (ledger.revision(store), county, year, agreed), _last
        if last is None or last[0] != key or not key[0]:
            last = _last = key, proposal(store, county, year, agreed)
    return last[1]


def is_candidate(store: Store, house_id: str) -> bool:
    return bool(store.database.read(_CANDIDATES.where(_R.house_id == house_id)))


def overrides(store: Store, county: str, year: int) -> dict[str, Override]:
    """A house that was withdrawn stays out for the year, until someone says otherwise.

    What was decided of a record holds for the house that it was merged into.
    """
    query = select_models(Entry).where(Entry.county == county, Entry.year == year, col(Entry.kind).in_(_OVERRIDING))
    with reading(store) as session:
        held = session.exec(query.order_by(col(Entry.id))).all()
    last = {merges.kept(store, each.house_id): each for each in held}
    return {
        id: Override(each.kind == "include", each.reason, each.fen, json.loads(each.detail).get("work", ""))
        for id, each in last.items()
        if each.kind != "clear"
    }


def override(store: Store, house_id: str, county: str, year: int, wanted: Override | None, *, login: str) -> None:
    """None returns the house to the rule. Not even a person puts a house in past the budget or a quota."""
    with store.transaction():
        if not (agreed := terms.of(store, county, year)):
            raise Refused(NO_TERMS)
        if not is_candidate(store, house_id):
            why = Text(
                "这栋房屋已列入计划，或鉴定没有表明它需要改造。",
                "This house is listed already, or no appraisal shows that it needs work.",
            )
            raise Refused(why)
        if wanted == overrides(store, county, year).get(house_id):
            return
        if wanted and not wanted.reason:
            raise Refused(entries.WHY, "reason")
        before = proposal(store, county, year, agreed).funded
        kind = "clear" if wanted is None else "include" if wanted.include else "exclude"
        _, reason, fen, work = wanted or Override(False)
        entry = Entry(house_id=house_id, kind=kind, county=county, year=year, fen=fen, reason=reason, login=login)
        entry.detail = json.dumps({"work": work})
        entries.add(store, entry)
        promised = {each.house.house_id for each in before if each.override} | {house_id}
        for line in proposal(store, county, year, agreed).lines if kind == "include" else ():
            if line.house.house_id in promised and line.why != FUNDED:
                lacking = Text(
                    "资金或乡镇额度不够安排所有人工列入的农户",
                    "The budget or quota cannot pay for all that are put in by hand",
                )
                cause = lacking if line.why in proposing.WAITING else proposing.REASONS[line.why]
                raise Refused(Text("不能列入：{cause}。", "{cause}.").format(cause=cause), "sum")


def freeze(store: Store, county: str, year: int, *, seen: str, login: str) -> Batch:
    """`seen` is the seal of the proposal that was shown."""
    with writing(store) as session:
        if not (agreed := terms.of(store, county, year)):
            raise Refused(NO_TERMS)
        costs.notice_prices(store)
        if updating.rebuilding(store) or costs.due_in(store, county):
            raise Refused(
                Text("还有房屋的费用没有算完，请稍后再定。", "Some costs are still being worked out. Try again soon.")
            )
        found = proposal(store, county, year, agreed)
        if found.seal != seen:
            raise Refused(Text("名单刚有变化，请重新核对。", "The list has just changed. Check it again."))
        if not found.funded:
            raise Refused(Text("拟补助名单上没有农户。", "The proposal funds nobody."))
        number = max((each.number for each in batches(store, county, year)), default=0) + 1
        id, date = next_id(store, Batch), dates.today()
        batch = Batch(
            id=id, county=county, year=year, number=number, date=date, terms=terms.to_json(agreed), login=login
        )
        session.add(batch)
        listed = []
        for line in found.funded:
            house = line.house
            detail = ledger.Listing(number, house.township, house.village, line.work, house.risk, line.after, line.cost)
            entry = Entry(house_id=house.house_id, kind="listed", county=county, year=year, fen=line.fen, login=login)
            entry.batch, entry.detail = id, json.dumps(detail._asdict(), ensure_ascii=False)
            listed.append(entry)
        entries.add_all(store, listed)
        total = money.shown(sum(each.fen for each in listed))
        audit.note(store, login, "batch", area_subject(county), f"{year}-{number} ×{len(listed)} ¥{total}")
    return batch


def batches(store: Store, county: str, year: int) -> Sequence[Batch]:
    query = select_models(Batch).where(Batch.county == county, Batch.year == year).order_by(col(Batch.id))
    with reading(store) as session:
        return session.exec(query).all()
