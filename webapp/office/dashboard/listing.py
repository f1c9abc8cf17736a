"""A page of a list: its order, and what its columns show beside the index's rows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import case, func, select

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.office.dashboard import filters
from webapp.office.dashboard.filters import Filter
from webapp.office.households import columns, disclosure
from webapp.office.index import costs, ledger
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import COSTS, HOUSEHOLDS, LEDGER, ROWS, Funded, Row
from webapp.records.households import particulars

_R = ROWS.c
BY_HARDSHIP = case({id: n for n, id in enumerate(particulars.CATEGORIES)}, value=HOUSEHOLDS.c.hardship)
# For each heading, the table that it needs and what it sorts by. What is not known comes last, either way.
_ORDERS: dict[str, tuple[Any, Sequence[Any]]] = {
    "address": (None, (_R.county, _R.township, _R.village, func.length(_R.address), _R.address)),
    "risk": (None, (-_R.turn,)),
    "status": (None, (_R.outcome,)),
    "hardship": (HOUSEHOLDS, (BY_HARDSHIP,)),
    "intensity": (None, (func.nullif(_R.intensity, ""),)),
    "problem": (None, (func.nullif(_R.problem, ""),)),
    "cost": (COSTS, (COSTS.c.cost,)),
    "stage": (LEDGER, (LEDGER.c.stage,)),
    "surveyor": (None, (func.nullif(_R.surveyor, ""),)),
    "review": (None, (func.nullif(_R.review, ""),)),
}


class Listed(NamedTuple):
    """Rows, and by house what this user may see beside them."""

    rows: Sequence[Row]
    names: Mapping[str, str]
    kinds: Mapping[str, str] | None  # None for a user who may not see the types of household
    costs: Mapping[str, int | None]
    funded: Mapping[str, Funded]
    remarks: Mapping[str, Sequence[Text]]  # by survey


def beside(store: Store, rows: Sequence[Row], *, personal: bool) -> Listed:
    houses, standing = {row.house_id for row in rows}, [row.house_id for row in rows if row.status]
    details = filters.personal_details(store, rows) if personal else {}
    kinds = None
    if disclosure.of(store, personal=personal).kind:
        kinds = {id: each.kind for id, each in particulars.read_many(store, houses).items()}
    names = {id: each["householder"] for id, each in details.items()}
    money = costs.of_houses(store, standing), ledger.of_houses(store, houses)
    return Listed(rows, names, kinds, *money, columns.remarks(store, rows))


def ordering(sort: str, orders: Mapping[str, Sequence[Any]], *, sees_kind: bool) -> list[Any]:
    """`sort` names a heading, with a minus before it for the greatest first."""
    known = [name for name in orders if sees_kind or name != "hardship"]
    if (name := sort.removeprefix("-")) not in known:
        why = Text("sort 须为以下之一：{known}。", "sort must be one of: {known}.")
        raise Refused(why.format(known=", ".join(known)), "sort")
    return [key for each in orders[name] for key in (each.is_(None), each if name == sort else each.desc())]


def sorted_rows(store: Store, chosen: Filter, sort: str, start: int, limit: int) -> list[Row]:
    sees_kind = disclosure.of(store, personal=chosen.personal).kind
    keys = ordering(sort, {name: keys for name, (_, keys) in _ORDERS.items()}, sees_kind=sees_kind)
    query = select(_R.turn).where(*chosen.where(store)).order_by(*keys, _R.turn).offset(start).limit(limit)
    if (table := _ORDERS[sort.removeprefix("-")][0]) is not None:
        query = query.outerjoin_from(ROWS, table, table.c.house_id == _R.house_id)
    turns = [row[0] for row in store.database.read(query)]
    found = {row.turn: row for row in rows_where(store, _R.turn, turns)}
    return [found[turn] for turn in turns]
