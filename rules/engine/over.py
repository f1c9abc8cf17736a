"""Sums, counts and extremes over the members of a list."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Literal

from rules.engine.context import Context, Member, Members
from rules.engine.derived import Brief
from rules.engine.expr import Expr, Line
from rules.engine.source import Code
from rules.engine.text import Text
from rules.engine.values import Unknown, Value, count_true, largest, off_table, settle, smallest

NO_MEMBER = off_table(Text("没有可据以查表的构件。", "There is no member by which to enter the table."))


class Over(Expr):
    """One value from all the members of a list, or from those in the same `within` (a storey, say).

    One bad wall decides while the list is still open, but good walls must wait for it to close.
    """

    def __init__(
        self,
        how: Literal["any", "count", "sum", "min", "max"],
        kind: Members,
        each: Expr,
        gather: Callable[[Iterable[Value]], Value],
        within: Members | None,
    ) -> None:
        self.how, self.kind, self.parts, self.gather, self.within = how, kind, (each,), gather, within
        self.unit, self.name = each.unit, each.name

    def members(self, context: Context, member: Member | None) -> Iterable[Member]:
        members = context.listing(self.kind).members
        if not (self.within and member):
            return members
        kind, own = self.within.id, member.ids[self.within.id]
        if (key := (self.kind, kind, own)) not in context.memo:
            context.memo[key] = [other for other in members if other.ids[kind] == own]
        found: list[Member] = context.memo[key]
        return found

    def source(self, code: Code) -> str:
        return f"{code.name(self)}.evaluate(context, member)"

    def body(self, code: Code) -> str:
        kind, gather, each = code.name(self.kind), code.name(self.gather), code.value(self.parts[0])
        members = f"{code.name(self)}.members(context, member)" if self.within else "members"
        take, result = f"found.append({each})", f"{gather}(found)"
        if self.how == "any":
            take = f"each = {each}\n if each is True: return True\n if each is not False: found.append(each)"
            result += " if found else False"
        return (
            f"members, gaps = context.memo.get({kind}) or context.listing({kind})\n"
            f"found = []\nfor member in {members}:\n {code.opening}{take}\n"
            f"if gaps: found.append(Unknown(gaps))\nreturn {result}"
        )

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        """The working of the first member that gives the result."""
        result = self.evaluate(context, member)
        for other in self.members(context, member):
            if result is not False and self.parts[0].evaluate(context, other) == result:
                for line in self.parts[0].explain(context, other):
                    name = Text("{member}：{name}", "{member}: {name}").format(member=other.name, name=line.name)
                    yield Line(name, line.value, line.limit, line.holds)
                return


def any_of(kind: Members, holds: Expr, within: Members | None = None) -> Expr:
    return Over("any", kind, holds, partial(settle, decisive=True), within)


def all_of(kind: Members, holds: Expr, within: Members | None = None) -> Expr:
    return ~any_of(kind, ~holds, within)


class _Counted(Brief):
    def source(self, code: Code) -> str:
        holds, count = code.variable(), code.name(count_true)
        return (
            f"1 if ({holds} := {code.value(self.parts[0])}) is True else 0 if {holds} is False else {count}([{holds}])"
        )


def count_of(kind: Members, holds: Expr, within: Members | None = None) -> Expr:
    each = _Counted(holds.name, [holds], per=kind, working=holds.explain, reads=Text.same("{0}"))
    return Over("count", kind, each, _total, within)


def total_of(kind: Members, amount: Expr, within: Members | None = None) -> Expr:
    """The sum of an amount that is never negative."""
    return Over("sum", kind, amount, _total, within)


def _total(amounts: Iterable[Value]) -> Value:
    return sum([largest((each, 0)) if isinstance(each, Unknown) else each for each in amounts])


def least_of(kind: Members, value: Expr, where: Expr | None = None, within: Members | None = None) -> Expr:
    """The smallest value among the members for which `where` holds; unknown if there is none."""
    return _extreme("min", kind, value, where, within)


def greatest_of(kind: Members, value: Expr, where: Expr | None = None, within: Members | None = None) -> Expr:
    """The largest value among the members for which `where` holds; unknown if there is none."""
    return _extreme("max", kind, value, where, within)


class _Candidate(Brief):
    def source(self, code: Code) -> str:
        (value, where), counts = map(code.value, self.parts), code.variable()
        return f"{value} if ({counts} := {where}) is True else {code.name(math.inf)} if {counts} is False else {counts}"


def _extreme(
    how: Literal["min", "max"], kind: Members, value: Expr, where: Expr | None, within: Members | None
) -> Expr:
    def pick(values: Iterable[Value]) -> Value:
        found = [each for each in values if each is not math.inf]
        return (smallest if how == "min" else largest)(found) if found else NO_MEMBER

    if where is None:
        return Over(how, kind, value, pick, within)

    reads = Text("{0}，仅计 {1} 者", "{0}, where {1}")
    each = _Candidate(value.name, [value, where], unit=value.unit, per=kind, working=value.explain, reads=reads)
    return Over(how, kind, each, pick, within)
