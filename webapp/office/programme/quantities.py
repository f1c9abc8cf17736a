"""The strengthening that a village's houses need, funded or not, added up by measure from their stored costs."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from sqlalchemy import select

from rules.planning import MEASURES, Measure
from sync import Store
from sync.database import chunks
from webapp.office.index import costs
from webapp.office.index.tables import COSTS, MATERIAL_PARTS
from webapp.records.offers import APPRAISAL

_OUTLOOKS = {"meets": "meets", "out_of_scope": "engineer"}  # of a house that is not planned


@dataclass
class Line:
    measure: Measure
    houses: int = 0
    amount: Fraction = Fraction(0)  # in the measure's unit, where the survey gives the sizes
    fen: int = 0  # where there is a price too
    unmeasured: int = 0  # places left out of both
    unpriced: int = 0  # places left out of the cost only


@dataclass
class Totals:
    lines: list[Line] = field(default_factory=list)
    outlooks: Counter[str] = field(default_factory=Counter)  # houses, by key of `OUTLOOKS`
    confirmed: int = 0
    no_plan: int = 0  # surveys by another standard
    due: int = 0  # houses whose cost is being worked out

    @property
    def fen(self) -> int:
        return sum(each.fen for each in self.lines)

    @property
    def whole(self) -> bool:
        """Whether `fen` takes in all the work of `lines`."""
        return not any(each.unmeasured or each.unpriced for each in self.lines)


def totals(store: Store, rows: Iterable[Any]) -> Totals:
    """Give the index's row of each house that has been surveyed."""
    costs.notice_prices(store)
    found, lines = Totals(), {id: Line(each) for id, each in MEASURES.items()}
    for part in chunks(rows):
        query = select(COSTS).where(COSTS.c.house_id.in_([row.house_id for row in part]))
        held = {each.house_id: each for each in store.database.read(query)}
        for row in part:
            if row.job != APPRAISAL.id:
                found.no_plan += 1
            elif (cost := held.get(row.house_id)) is None:
                found.outlooks[_OUTLOOKS.get(row.status, "survey")] += 1
            elif cost.due:
                found.due += 1
            else:
                found.outlooks[cost.outlook] += 1
                found.confirmed += cost.confirmed
                for id, places in json.loads(cost.measures).items():
                    _add(lines[id], places)
    found.lines = [each for each in lines.values() if each.houses]
    return found


def _add(line: Line, places: Iterable[list[int | None]]) -> None:
    line.houses += 1
    for parts, fen in places:
        line.amount += Fraction(parts or 0, MATERIAL_PARTS)
        line.fen += fen or 0
        line.unmeasured += parts is None
        line.unpriced += parts is not None and fen is None
