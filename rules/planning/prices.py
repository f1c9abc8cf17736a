"""What work costs at a county's prices. Anju ships none."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rules.engine import Text
from rules.planning.materials import MATERIALS, UNITS
from rules.planning.measures import MEASURES
from rules.planning.work import Work

Prices: TypeAlias = Mapping[str, Fraction]  # yuan for one unit, by the id of what is priced
NEW_HOUSE = "new_house"


class Priced(NamedTuple):
    """Something that a county may price. Its id is permanent."""

    id: str
    name: Text
    unit: str

    @property
    def unit_name(self) -> Text:
        return UNITS[self.unit]


_BUILT = [each for each in MEASURES.values() if each.builds]
BY_MEASURE = [Priced(each.id, each.name, each.priced_per) for each in _BUILT]
LABOUR = [Priced(f"labour.{each.id}", each.name, each.unit) for each in _BUILT]
BY_MATERIAL = [Priced(f"material.{each.id}", each.name, each.unit) for each in MATERIALS.values()]
REBUILDING = Priced(NEW_HOUSE, Text("拆除重建，按建筑面积", "A new house, by floor area"), "m2")
PRICED = (*BY_MEASURE, *LABOUR, *BY_MATERIAL, REBUILDING)


def cost(work: Work, prices: Prices) -> Fraction | None:
    """By the measure's price if it has one; otherwise its labour and its materials, waste included."""
    measure, amount = work.measure, work.quantities[0].amount
    if not measure.builds:
        return Fraction(0)
    if measure.id in prices and measure.priced_per != measure.unit:
        return prices[measure.id]
    if amount is None:
        return None
    if measure.id in prices:
        return prices[measure.id] * amount
    parts = {f"labour.{measure.id}": amount, **{f"material.{each.material.id}": each.gross for each in work.materials}}
    return (
        round(sum((prices[id] * each for id, each in parts.items()), Fraction(0)), 2)
        if parts.keys() <= prices.keys()
        else None
    )


def total_cost(works: Iterable[Work], prices: Prices) -> Fraction | None:
    """None unless every one has a price and a quantity: a missing price is not a low one."""
    costs = [cost(each, prices) for each in works]
    return None if None in costs else sum(filter(None, costs), Fraction(0))
