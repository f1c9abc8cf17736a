"""Limits that a county's engineer has taken from CECS 325 or JGJ 161, in place of the stand-ins."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from rules.engine import Context, Expr, Line, Member, Number, Text, Value, all_of
from rules.engine.values import one_of
from rules.facts import county, plan, site, wall
from rules.facts.county import StandingDecision


class CountyLimit(Expr):
    """The strictest limit that a decision gives this house, or else the usual one."""

    def __init__(self, entered: Number, usual: Expr, *, least: bool) -> None:
        self.entered, self.stricter = entered, max if least else min
        self.parts, self.unit, self.name = (usual,), usual.unit, usual.name

    def evaluate(self, context: Context, member: Member | None) -> Value:
        id = self.entered.id
        offered = [each for each in county.of_kind(context.values, "limits") if id in each.values]
        if not offered:
            return self.parts[0].evaluate(context, member)
        factor = self.entered.unit.factor_to(self.unit)
        found = [(_covers(each).evaluate(context, None), each.values[id] * factor) for each in offered]
        sure = [limit for holds, limit in found if holds is True]
        limit = self.stricter(sure) if sure else self.parts[0].evaluate(context, member)
        for holds, other in found:
            if not isinstance(holds, bool):
                limit = one_of((limit, other), holds.gaps)
        return limit

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        offered = (each for each in county.of_kind(context.values, "limits") if self.entered.id in each.values)
        if any(_covers(each).evaluate(context, None) is True for each in offered):
            name = Text("{name}（县级认定）", "{name} (the county's decision)").format(name=self.entered.name)
            yield Line(name, self.describe(self.evaluate(context, member)))
        else:
            yield from super().explain(context, member)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        words = Text("县级认定的限值，否则 {usual}", "the county's limit, or else {usual}")
        return words.format(usual=write(self.parts[0]))


def _covers(decision: StandingDecision) -> Expr:
    covers = site.system.is_(decision.system) & site.intensity.is_(*decision.intensities)
    if decision.storeys:
        covers &= (plan.storeys >= decision.storeys) & (plan.storeys <= decision.storeys)
    return covers & all_of(plan.WALLS, (plan.INNER & ~wall.bearing) | wall.material.is_(*decision.materials))
