"""Reading the ledger of one year within a user's areas: its list, the return to the city, and materials by village."""

from __future__ import annotations

import json
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, func, select

from rules.engine import Text
from rules.planning.materials import MATERIALS, Need
from sync import Store
from sync.database import chunks
from webapp.office import places
from webapp.office.dashboard import filters, listing
from webapp.office.households import disclosure
from webapp.office.index.deriving import BLANK
from webapp.office.index.tables import COSTS, FUNDED, HOUSEHOLDS, LEDGER, MATERIAL_PARTS, STAGES, Funded
from webapp.office.programme import columns, money, wording
from webapp.office.programme.proposing import Buys
from webapp.records.areas import Area
from webapp.records.households import particulars
from webapp.records.model import House, house_subject
from webapp.sheets.writers import Cell

Table = tuple[list[str], Iterator[list[Cell]]]  # headings, and rows
_L = LEDGER.c
_TOWNSHIP, _VILLAGE, TOTAL = Text("乡镇", "Township"), Text("村", "Village"), Text("合计", "Total")
_BY_DOOR = (_L.county, _L.township, _L.village, func.length(_L.address), _L.address)
_ORDERS: dict[str, Sequence[Any]] = {
    "address": _BY_DOOR,
    "hardship": (listing.BY_HARDSHIP,),
    **{name: (_L[name],) for name in ("number", "work", "risk", "stage", "fen", "paid")},
    **{name: (func.nullif(_L[name], ""),) for name in ("begun", "accepted")},
}


class Household(NamedTuple):
    name: str = ""
    kind: str = ""


def households(store: Store, house_ids: Sequence[str], *, personal: bool) -> dict[str, Household]:
    """As far as this user may see them, read at this moment from where they can be erased."""
    kind = disclosure.of(store, personal=personal).kind
    held = store.private.get_many(map(house_subject, house_ids)) if personal or kind else {}
    details = {id: held.get(house_subject(id), {}) for id in house_ids}
    return {
        id: Household(each.get("householder", "") * personal, particulars.of(each).kind if kind else "")
        for id, each in details.items()
    }


@dataclass(frozen=True)
class Selection:
    year: int  # 0 for any
    areas: Sequence[Area]  # the user's
    place: Area
    stage: str = ""
    batch: str = ""
    words: str = ""  # in the address, or the whole of a householder's name
    personal: bool = False

    def where(self, store: Store) -> list[ColumnElement[bool]]:
        at = _BY_DOOR[:3]
        found = [places.condition(self.areas, at), *([_L.year == self.year] if self.year else [])]
        found += [
            column == ("" if part == BLANK else part) for column, part in zip(at, self.place, strict=True) if part
        ]
        found += [_L.stage == STAGES.index(self.stage)] if self.stage else []
        found += [_L.batch == self.batch] if self.batch else []
        return found + [filters.holds(store, LEDGER, each, personal=self.personal) for each in self.words.split()[:5]]

    def rows(self, store: Store, sort: str = "address", start: int = 0, limit: int | None = None) -> list[Funded]:
        keys = listing.ordering(sort, _ORDERS, sees_kind=disclosure.of(store, personal=self.personal).kind)
        query = select(*FUNDED).outerjoin_from(LEDGER, HOUSEHOLDS, HOUSEHOLDS.c.house_id == _L.house_id)
        query = query.where(*self.where(store)).order_by(*keys, *_BY_DOOR, _L.house_id).offset(start).limit(limit)
        return [Funded(*row) for row in store.database.read(query)]


@dataclass
class Progress:
    """One line of the return. Each house counts once, in the stage that it is at."""

    houses: Counter[str] = field(default_factory=Counter)
    fen: Counter[str] = field(default_factory=Counter)
    paid: int = 0

    def percent(self, stage: str) -> int:
        """Of the houses that have reached it. It is 100 only when all have."""
        return 100 * sum(self.houses[each] for each in STAGES[STAGES.index(stage) :]) // (self.houses.total() or 1)


def progress(store: Store, chosen: Selection) -> tuple[dict[str, Progress], Progress]:
    """By township, or within one by village; and the total."""
    by = _L.village if chosen.place.township else _L.township
    query = select(by, _L.stage, func.count(), func.sum(_L.fen), func.sum(_L.paid)).where(*chosen.where(store))
    lines: dict[str, Progress] = defaultdict(Progress)
    total = Progress()
    for name, stage, houses, fen, paid in store.database.read(query.group_by(by, _L.stage).order_by(by)):
        for line in (lines[name], total):
            line.houses[STAGES[stage]] += houses
            line.fen[STAGES[stage]] += int(fen)
            line.paid += int(paid)
    return dict(lines), total


def last_year(store: Store, chosen: Selection) -> int:
    return int(store.database.read(select(func.max(_L.year)).where(*chosen.where(store)))[0][0] or 0)


def bought(store: Store, chosen: Selection, stage: str = "listed") -> Buys:
    """By the houses that have reached a stage, as their plans promised when they were listed."""
    query = select(_L.fen, _L.risk, _L.after, HOUSEHOLDS.c.people).where(_L.stage >= STAGES.index(stage))
    query = query.outerjoin_from(LEDGER, HOUSEHOLDS, HOUSEHOLDS.c.house_id == _L.house_id).where(*chosen.where(store))
    found = Buys()
    for row in store.database.read(query):
        found.add(*row)
    return found


@dataclass
class Order:
    """What one village has to buy."""

    houses: int = 0
    confirmed: int = 0
    parts: Counter[str] = field(default_factory=Counter)

    @cached_property
    def _amounts(self) -> dict[str, Fraction]:
        return {id: Need(MATERIALS[id], Fraction(n, MATERIAL_PARTS)).amount for id, n in self.parts.items()}

    def amount(self, id: str) -> Fraction:
        """To buy, with waste."""
        return self._amounts.get(id, Fraction(0))


class Orders(NamedTuple):
    villages: dict[Area, Order]
    total: Order
    left_out: int  # houses to be built anew, or whose plan gives no materials

    @property
    def materials(self) -> list[str]:
        return [id for id in MATERIALS if self.total.parts[id]]

    def amount(self, id: str) -> Fraction:
        """The villages' amounts as they are printed, each rounded up, added together."""
        return sum((each.amount(id) for each in self.villages.values()), Fraction(0))


def orders(store: Store, chosen: Selection) -> Orders:
    """For the funded houses whose work is not finished."""
    query = select(_L.county, _L.township, _L.village, _L.work, COSTS.c.confirmed, COSTS.c.materials)
    query = query.outerjoin_from(LEDGER, COSTS, COSTS.c.house_id == _L.house_id).order_by(*_BY_DOOR[:3])
    villages: dict[Area, Order] = defaultdict(Order)
    left_out, unfinished = 0, query.where(*chosen.where(store), _L.stage < STAGES.index("finished"))
    for *place, work, confirmed, held in store.database.read(unfinished):
        if needs := json.loads(held or "{}").get(work):
            order = villages[Area(*place)]
            order.houses, order.confirmed = order.houses + 1, order.confirmed + confirmed
            order.parts.update(needs)
        else:
            left_out += 1
    every = villages.values()
    parts = sum((each.parts for each in every), Counter[str]())
    total = Order(sum(each.houses for each in every), sum(each.confirmed for each in every), parts)
    return Orders(dict(villages), total, left_out)


def ledger_table(store: Store, chosen: Selection, language: str, *, personal: bool) -> Table:
    who = [Text("户主", "Householder")] * personal
    who += [Text("农户类型", "Household type")] * disclosure.of(store, personal=personal).kind
    where = (Text("档案编号", "Record number"), Text("县", "County"), _TOWNSHIP, _VILLAGE, Text("地址", "Address"))

    def rows() -> Iterator[list[Cell]]:
        for page in chunks(chosen.rows(store)):
            known = households(store, [each.house_id for each in page], personal=personal)
            for each in page:
                place = (House(each.house_id).number, each.county, each.township, each.village, each.address)
                yield [*place, *known[each.house_id][2 - len(who) :], *columns.cells(columns.record(each), language)]

    return [each[language] for each in (*where, *who, *columns.FUNDED.values())], rows()


def return_table(store: Store, chosen: Selection, language: str) -> Table:
    lines, total = progress(store, chosen)
    each_stage = (Text("{stage}（户）", "{stage}: houses"), Text("{stage}（元）", "{stage}: yuan"))
    headings = [
        _VILLAGE if chosen.place.township else _TOWNSHIP,
        Text("计划户数", "Houses"),
        Text("补助资金（元）", "Subsidies (yuan)"),
        Text("实际拨付（元）", "Paid out (yuan)"),
        Text("未拨付（元）", "Still to pay (yuan)"),
        Text("开工率（%）", "Begun (%)"),
        Text("竣工率（%）", "Finished (%)"),
        *(each.format(stage=stage) for stage in wording.STAGES.values() for each in each_stage),
    ]

    def row(name: str, line: Progress) -> list[Cell]:
        sums = map(money.cell, (line.fen.total(), line.paid, line.fen.total() - line.paid))
        stages = (each for stage in STAGES for each in (line.houses[stage], money.cell(line.fen[stage])))
        return [name, line.houses.total(), *sums, line.percent("begun"), line.percent("finished"), *stages]

    return [each[language] for each in headings], (row(*each) for each in (*lines.items(), (TOTAL[language], total)))


def orders_table(store: Store, chosen: Selection, language: str) -> Table:
    found = orders(store, chosen)
    headings = [_TOWNSHIP, _VILLAGE, Text("户数", "Houses"), Text("其中方案已确认", "With a confirmed plan")]
    named = Text("{name}（{unit}）", "{name} ({unit})")
    headings += [named.format(name=MATERIALS[id].name, unit=MATERIALS[id].unit_name) for id in found.materials]
    rows: list[list[Cell]] = [
        [at.township, at.village, each.houses, each.confirmed, *(float(each.amount(id)) for id in found.materials)]
        for at, each in found.villages.items()
    ]
    amounts = (float(found.amount(id)) for id in found.materials)
    rows.append([TOTAL[language], "", found.total.houses, found.total.confirmed, *amounts])
    return [each[language] for each in headings], iter(rows)
