"""The quantity take-off: where a measure lies on this house, how much of it there is, and what it is built of.

Lengths are in metres. What the survey does not count, such as purlins, is estimated, and the quantity's name says how.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil

from rules.engine import Member, Text
from rules.facts import places, plan, wall
from rules.planning.house import House
from rules.planning.materials import Figure
from rules.planning.work import Draft, Place, Quantity, Stretch

ZERO = Fraction(0)


@dataclass
class Takeoff:
    """Gathers one work's figures. `house` has all the work built, and `before` none."""

    draft: Draft
    house: House
    before: House
    places: list[Place] = field(default_factory=list)
    amounts: list[Mapping[str, Figure]] = field(default_factory=list)
    traits: set[str] = field(default_factory=set)
    _counted: dict[tuple[Text, str], Figure] = field(default_factory=dict)

    @property
    def wall(self) -> Member:
        assert self.draft.member is not None
        return self.draft.member

    def changes(self, fact_id: str) -> bool:
        return any(key.partition("@")[0] == fact_id for key in self.draft.changes)

    def metres(self, size: str) -> Fraction:
        return self.draft.size(size) / 1000

    def length(self, member: Member) -> Fraction:
        return self.house.size(plan.wall_length, member)

    def height(self, member: Member) -> Fraction:
        return self.house.size(plan.storey_height, member)

    def ground_storey(self, block: Member | None) -> Member:
        return places.storey(block.id if block else "", 1)

    def thickness(self, member: Member) -> Fraction:
        return self.house.size(wall.thickness, member) / 1000

    def masonry(self, member: Member) -> str:
        kinds = (("stone", wall.STONE), ("earth", wall.EARTH), ("block", ("concrete_block",)))
        return next((kind for kind, materials in kinds if self.house.is_of(member, *materials)), "brick")

    def walls(self, *tags: str, level: int | None = None) -> Iterator[Member]:
        """In the work's blocks, boards apart. A `level` of 0 is each block's top storey."""
        for block in self.draft.blocks:
            listed = self.house.walls_of(block, *tags, level=self.house.levels(block) if level == 0 else level)
            yield from (each for each in listed if not self.house.is_of(each, "light"))

    def on(
        self, part: str, member: Member, along: Stretch | None = None, up: Stretch | None = None, faces: int = 0
    ) -> None:
        self.places.append(Place(part, member.id, places.letter_of(member), along, up, faces))

    def within(self, part: str, block: Member | None, along: Stretch | None = None) -> None:
        self.places.append(Place(part, None, block.id if block else "", along))

    def count(self, zh: str, en: str, amount: Figure, unit: str = "") -> None:
        """Adds to the quantity of this name. The first is in the measure's unit."""
        key = Text(zh, en), unit or self.draft.measure.unit
        self._counted[key] = self._counted.get(key, 0) + amount

    def use(self, *mixes: Mapping[str, Figure], **amounts: Figure) -> None:
        self.amounts += [*mixes, amounts]

    @property
    def quantities(self) -> tuple[Quantity, ...]:
        """Rounded up to a tenth."""
        return tuple(Quantity(name, Fraction(ceil(n * 10), 10), unit) for (name, unit), n in self._counted.items())


Measuring = Callable[[Takeoff], None]
TAKEOFFS: dict[str, Measuring] = {}


def takeoff(*measures: str) -> Callable[[Measuring], Measuring]:
    def register(function: Measuring) -> Measuring:
        TAKEOFFS.update(dict.fromkeys(measures, function))
        return function

    return register


def log(diameter: Fraction, length: Figure) -> Fraction:
    """The volume of a round timber."""
    return Fraction("0.785") * diameter**2 * length
