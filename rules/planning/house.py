"""A house as the planner reads it, and the same house with some answers changed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property

from rules.engine import Check, Context, Expr, Finding, Member, Value, read_answers
from rules.engine.context import Answers
from rules.engine.fact import Json
from rules.engine.values import bounds, is_bounded
from rules.facts import blocks, openings, places, plan, roof, site, wall
from rules.geometry import Opening
from rules.liaoning_2021 import STANDARD


class Unmeasured(Exception):
    """The survey does not give a size that a quantity needs."""


class House:
    """A `member` may be a wall, a storey or a further block; None is the main block."""

    def __init__(self, answers: Answers) -> None:
        self.answers, self.values, self.context = answers, answers.values, Context(answers)

    def changed(self, *changes: Mapping[str, Json]) -> House:
        merged = {key: value for each in changes for key, value in each.items()}
        values = {key: value for key, value in self.values.items() if key not in merged}
        values |= read_answers(STANDARD, merged).values
        return House(Answers(values, self.answers.unconfirmed.difference(merged)))

    def __call__(self, value: Expr, member: Member | None = None) -> Value:
        return value.evaluate(self.context.of(member), member)

    @cached_property
    def blocks(self) -> list[Member | None]:
        """Those that count in the conclusion."""
        return [
            each.part for each in blocks.BLOCKS.views(self.context) if not each.part or blocks.decides(each) is True
        ]

    @cached_property
    def walls(self) -> dict[str, Member]:
        return {each.id: each for block in self.blocks for each in self.walls_of(block)}

    def walls_of(self, block: Member | None, *tags: str, level: int | None = None) -> list[Member]:
        listed = self.context.of(block).listing(plan.WALLS).members
        return [each for each in listed if each.tags.issuperset(tags) and level in (None, places.level_of(each))]

    def block_of(self, member: Member | None) -> Member | None:
        return self.context.of(member).part

    def levels(self, block: Member | None) -> int:
        return len(self.context.of(block).listing(plan.STOREYS).members)

    def system(self, member: Member | None) -> str:
        found = self(site.system, member)
        return found if isinstance(found, str) else ""

    def is_of(self, member: Member, *materials: str) -> bool:
        found = self(wall.material, member)
        return isinstance(found, str) and found in materials

    def findings(self, checks: Iterable[tuple[Check, Member | None]]) -> Iterator[Finding]:
        """Of each check, in its block."""
        return (each for check, block in checks for each in check.findings(self.context.of(block)))

    def size(self, value: Expr, member: Member | None = None) -> Fraction:
        """The top of any range. Raises `Unmeasured`."""
        found = self(value, member)
        if not is_bounded(found):
            raise Unmeasured
        return Fraction(bounds(found)[1])

    def openings(self, member: Member) -> list[Opening]:
        """One by one. Raises `Unmeasured`."""
        rows = self(openings.openings, member)
        if not isinstance(rows, tuple):
            raise Unmeasured
        return [row._replace(times=1) for row in rows for _ in range(row.times)]

    def bay_lines(self, block: Member | None) -> list[Fraction]:
        """From the block's left end to its right. Raises `Unmeasured`."""
        bays, gaps = self.context.of(block).listing(plan.BAYS)
        if gaps:
            raise Unmeasured
        lines = [Fraction(0)]
        for bay in bays:
            lines.append(lines[-1] + self.size(plan.bay_width, bay))
        return lines

    def face(self, member: Member) -> Fraction:
        """One face in m², with any gable, less the openings where they are known. Raises `Unmeasured`."""
        length = self.size(plan.wall_length, member)
        area = length * self.size(plan.storey_height, member)
        rises = "cross" in member.tags and ("outer" in member.tags or self(wall.bearing, member) is True)
        if rises and self(plan.TOP_STOREY, member) is True:
            share = Fraction(2, 3) if self(roof.form.is_("arched"), member) is True else Fraction(1, 2)
            area += share * length * self.size(roof.RISE, member) * (self(roof.form.is_("hipped"), member) is not True)
        open_ = self(openings.total_area, member)
        return max(area - Fraction(bounds(open_)[0] if is_bounded(open_) else 0), Fraction(0))
