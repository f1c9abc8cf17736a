"""The narrowest pier of each kind: measured on the plan where the openings are placed, and otherwise asked."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

from rules.engine import NONE, Calculation, Context, Expr, Fact, Line, Member, Number, Text, Unknown, Value
from rules.engine.values import gaps_of, off_table, options, smallest
from rules.facts import plan, wall
from rules.facts.shared_walls import LOADED
from rules.geometry import Plan, Rows, Wall
from rules.geometry.piers import piers

Widths: TypeAlias = Iterator[tuple[bool, Value]]  # whether each is at a wall's end, and its width; None if not placed


@dataclass(eq=False)
class Narrowest(Number):
    """A measured answer counts beside the plan's figure: the lesser is taken."""

    openings: Fact = field(kw_only=True)
    bearing: bool = field(kw_only=True)
    at_end: bool = field(kw_only=True)

    def drawn(self, context: Context) -> Value:
        """The answer as it would be given, or None if it has to be asked."""
        if self not in context.memo:
            context.memo[self] = self._drawn(context)
        return context.memo[self]

    def _drawn(self, context: Context) -> Value:
        if not is_drawn(context, self.openings):
            return None
        (members, gaps), widths = context.listing(plan.WALLS), []
        for member in members:
            found = [width for at_end, width in _widths(context, member, self.openings) if at_end is self.at_end]
            bears = LOADED.evaluate(context, member) if found else None
            if isinstance(bears, Unknown):
                gaps |= bears.gaps
            elif bears is self.bearing:
                widths += found
        if any(each is None for each in widths) or self.id in context.values:
            widths.append(context.answer(self.id))
        if unknown := gaps | gaps_of(*(each for each in widths if type(each) is Unknown)):
            return Unknown(unknown)
        least = [one for each in widths if each is not None for one in options(each) if one is not NONE]
        return smallest(least) if least else NONE

    def evaluate(self, context: Context, member: Member | None) -> Value:
        if (found := self.drawn(context)) is None:
            return super().evaluate(context, member)
        return off_table(self.none) if found is NONE and self.none else found

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        if (found := self.drawn(context)) is None:
            return super().explain(context, member)
        return iter([Line(self.name, self.describe(found))])

    @cached_property
    def exists(self) -> Expr:
        asked = Number.exists.func(self)  # type: ignore[attr-defined]

        def function(context: Context, _: Member | None) -> Value:
            found = self.drawn(context)
            if found is None:
                return asked.evaluate(context, None)
            return found if type(found) is Unknown else found is not NONE

        return Calculation(self.name, function, [self], working=self.explain, reads=Text("有 {0}", "there is {0}"))


def is_drawn(context: Context, openings: Fact) -> bool:
    """Whether a block's piers are taken from the plan: once any opening is placed, and in every further block."""
    if context.part is not None:
        return True
    if openings not in context.memo:
        listed = (context.values[f"{openings.id}@{id}"] for id in context.answered(openings.id))
        context.memo[openings] = any(type(rows) is Rows and rows and rows[0].at is not None for rows in listed)
    return bool(context.memo[openings])


def _widths(context: Context, member: Member, openings: Fact) -> list[tuple[bool, Value]]:
    key = (_widths, member.id)
    if key not in context.memo:
        context.memo[key] = list(_measure(context, member, openings))
    found: list[tuple[bool, Value]] = context.memo[key]
    return found


def _measure(context: Context, member: Member, openings: Fact) -> Widths:
    if wall.material.evaluate(context, member) == "light":
        return
    rows, length, outer = (
        openings.evaluate(context, member),
        plan.wall_length.evaluate(context, member),
        "outer" in member.tags,
    )
    drawn = plan.geometry(context)
    if type(rows) is Unknown or member.id not in drawn.walls:
        yield from ((at_end, Unknown(gaps_of(rows) | drawn.gaps)) for at_end in (False, True))
    elif gaps_of(rows, length) or not rows.placed:
        counts = [sum(row.times for row in each) for each in options(rows)]
        yield from [(False, None)] * (max(counts) > 1) + [(True, None)] * (outer and max(counts) > 0)
    elif rows:
        first, *between, last = (pier.width for pier in piers(length, rows))
        yield from ((False, width) for width in between)
        own = drawn.walls[member.id]
        for width, end in ((first, own.at(0)), (last, own.at(length))) if outer else ():
            yield from _at_end(context, drawn, own, end, width, openings)


def _at_end(context: Context, drawn: Plan, own: Wall, end: Value, width: Value, openings: Fact) -> Widths:
    """A wall that runs on into another block has no end there. At a corner the pier reaches the outer face."""

    def of(other: Wall, fact: Expr) -> Value:
        member = plan.WALLS.parse(other.id)
        return fact.evaluate(context.of(member), member)

    storey = drawn.storey(own.block.group, own.level)
    for other in storey if not drawn.plain else ():
        if (
            other.block is not own.block
            and other.in_line_with(own)
            and end in other.stretch
            and of(other, wall.material) != "light"
        ):
            rows = of(other, openings)
            if isinstance(rows, Unknown) or not rows.placed:
                yield False, rows if type(rows) is Unknown else None
            elif rows:
                yield False, width + piers(other.length, rows)[0 if other.at(0) == end else -1].width
            return
    meeting = (each for each in storey if each.along != own.along and each.line == end)
    thicknesses = [of(each, wall.thickness) for each in meeting if drawn.plain or each.start <= own.line <= each.end]
    if any(type(each) is Unknown for each in thicknesses):
        yield True, Unknown(gaps_of(*thicknesses))
    else:
        yield True, width + (smallest(thicknesses) / 2000 if thicknesses else 0)
