"""Which tests or decisions would settle the most houses, from the index's counters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rules.engine import Text
from rules.settling import needs
from sync import Store
from webapp.office.index import counting
from webapp.office.index.counting import Place


class Waiting(NamedTuple):
    id: str
    name: Text
    houses: int
    settled: int  # by this alone
    kind: str  # of the standing decision that would serve
    material: str


def waiting(store: Store, places: Sequence[Place]) -> list[Waiting]:
    """First what would settle the most by itself, then what the most wait for."""
    houses, settled = (
        {each.value: each.n for each in counting.read(store, places, facet)} for facet in ("needs", "settles")
    )
    found = (Waiting(id, needs.NEEDS[id], n, settled.get(id, 0), *needs.decided_by(id)) for id, n in houses.items())
    return sorted(found, key=lambda each: (-each.settled, -each.houses, each.id))
