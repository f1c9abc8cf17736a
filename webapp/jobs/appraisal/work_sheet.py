"""A plan's work, numbered by measure as the builder's sheet and the checklist show it."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from rules.planning import Measure, Work
from rules.planning.work import Place, Quantity


class Group(NamedTuple):
    number: int
    measure: Measure
    works: list[Work]

    @property
    def numbered(self) -> list[tuple[str, Work]]:
        """3 for a measure's only work; otherwise 3.1, 3.2 and so on."""
        if len(self.works) == 1:
            return [(str(self.number), self.works[0])]
        return [(f"{self.number}.{n}", work) for n, work in enumerate(self.works, 1)]

    @property
    def places(self) -> list[Place]:
        return [place for work in self.works for place in work.places]

    @property
    def quantity(self) -> Quantity:
        """Of all its works; to be measured on site if any one is."""
        amounts = [work.quantities[0].amount for work in self.works]
        total = None if None in amounts else sum(filter(None, amounts), Fraction(0))
        return self.works[0].quantities[0]._replace(amount=total)


def groups(works: Iterable[Work]) -> list[Group]:
    by_measure: dict[Measure, list[Work]] = {}
    for work in works:
        by_measure.setdefault(work.measure, []).append(work)
    return [Group(number, *each) for number, each in enumerate(by_measure.items(), 1)]


def numbered(works: Iterable[Work]) -> list[tuple[str, Work]]:
    return [each for group in groups(works) for each in group.numbered]
