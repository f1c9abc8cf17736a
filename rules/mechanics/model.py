"""A house as appendix A sees it: storeys, floors and walls, each with the figures that the formulas start from.

Any figure may be a range, and the results then enclose every possibility.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import cache, lru_cache
from typing import Any

from rules.engine import Calculation, Context, Expr, Member, Members, Named, Text, Value
from rules.engine.context import Listing
from rules.engine.derived import Brief
from rules.engine.exact import NUMBERS, ratio
from rules.engine.over import Over
from rules.engine.source import Code
from rules.engine.units import Unit
from rules.engine.values import as_number, settle


def _kind(name: Text, *path: str) -> Members:
    """A member's id is its path: `1/b/b1-left` is a wall under floor `1/b` of storey `1`."""

    @cache
    def parse(id: str) -> Member:
        steps = id.split("/")
        return Member(id, name, {kind: "/".join(steps[: n + 1]) for n, kind in enumerate(path)})

    return Members(path[-1], lambda context: Listing(()), parse, name)


STOREY = _kind(Text("楼层", "storey"), "storey")
FLOOR = _kind(Text("部分", "block"), "storey", "floor")  # of one block, over the storey
WALL = _kind(Text("墙", "wall"), "storey", "floor", "wall")
SLAB = _kind(Text("板", "slab"), "storey", "slab")  # concrete floors that move as one
WAY = _kind(Text("方向", "direction"), "storey", "slab", "way")
# These each join two of the above.
STRIP = _kind(Text("从属面积", "strip"), "strip")  # a wall and a floor
PANEL = _kind(Text("板块", "panel"), "panel")  # a floor and a way
SPRING = _kind(Text("支点", "support"), "spring")  # a wall and a way


class _Figures(Context):
    """Formulas read no answer, and a house has a model for each wall's section, so this holds only their values."""

    values: Mapping[str, Value] = {}

    def __init__(self, figures: Mapping[Any, Value]) -> None:
        self.memo, self.kept = {**figures}, defaultdict(dict)


class Model:
    def __init__(self, figures: Mapping[Expr, Value]) -> None:
        self.context = _Figures(figures)

    def copy(self) -> Model:
        """One that remembers for itself whatever more is worked out. Nothing may be added to either."""
        other = Model({})
        other.context.memo.update(self.context.memo)
        other.context.kept.update({id: values.copy() for id, values in self.context.kept.items()})
        return other

    def add(self, kind: Members, id: str, figures: Mapping[Expr, Value], *joins: Member) -> Member:
        member = _joining(kind, id, joins) if joins else kind.parse(id)
        assert member is not None
        lists = self.context.memo.setdefault(kind, {})
        for key in _lists(member):
            lists.setdefault(key, []).append(member)
        self.context.kept[id].update(figures)  # type: ignore[arg-type]
        return member

    def set(self, given: Expr, member: Member, value: Value) -> None:
        self.context.kept[member.id][given] = value

    def link(self, borrowed: Expr, member: Member, other: Member, share: Value = 1) -> None:
        """Name a member from which a `borrowed` value comes."""
        self.context.memo.setdefault((borrowed, member.id, Model), []).append((other, share))

    def members(self, kind: Members) -> list[Member]:
        return _members(self.context, kind, None, None)

    def value(self, formula: Expr, member: Member | None = None) -> Value:
        return formula.evaluate(self.context, member)

    def used(self, formula: Named, member: Member) -> Value:
        """Its value, or None if it was neither given nor needed."""
        return (self.context.kept[member.ids[formula.per.id]] if formula.per else self.context.memo).get(formula)


@lru_cache(4096)
def _joining(kind: Members, id: str, joins: tuple[Member, ...]) -> Member:
    return Member(id, kind.name, {key: own for each in joins for key, own in each.ids.items()} | {kind.id: id})


@lru_cache(4096)
def _lists(member: Member) -> list[object]:
    """The keys under which `_members` finds it."""
    return [None, *member.ids.items()]


def _members(context: Context, kind: Members, within: Members | None, member: Member | None) -> list[Member]:
    lists: dict[object, list[Member]] = context.memo.get(kind) or {}
    return lists.get((within.id, member.ids[within.id]) if within and member else None, [])


class _Figure(Expr):
    """What stands behind a given symbol. One that a model leaves out is nil."""

    named: Named

    def __init__(self, name: Text, says: Text, unit: Unit) -> None:
        self.name, self.says, self.unit = name, says, unit

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return (context.kept[member.id] if member else context.memo).get(self.named, 0)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return self.says


_SURVEYED = Text("按调查记录", "as surveyed")


def figure(symbol: str, zh: str, en: str, unit: Unit, per: Members | None, says: Text = _SURVEYED) -> Named:
    """A number that the model is given."""
    behind = _Figure(Text(zh, en), says, unit)
    behind.named = Named(behind.name, behind, per, symbol, "")
    return behind.named


def given_as(symbol: Named) -> Text | None:
    """Where a figure is read; None for a formula."""
    return symbol.parts[0].says if isinstance(symbol.parts[0], _Figure) else None


def formula(symbol: str, zh: str, en: str, per: Members | None, value: Expr, clause: str = "") -> Named:
    return Named(Text(zh, en), value, per, symbol, clause)


class _Flag(Brief):
    def source(self, code: Code) -> str:
        return f"{self._kept(code)}.get({code.name(self)}, False)"


def flag(zh: str, en: str, per: Members | None) -> Expr:
    """A yes or a code that the model is given; otherwise no."""
    return _Flag(Text(zh, en), [], per=per, reads=Text(zh, en))


def borrowed(symbol: str, zh: str, en: str, per: Members, value: Named, reads: Text) -> Named:
    """A value of the members that the model links to this one. `reads` has {0} for it."""

    def gather(context: Context, member: Member | None) -> Value:
        assert member is not None
        links = context.memo.get((named, member.id, Model), ())
        return sum(as_number(value.evaluate(context, other)) * share for other, share in links)

    says = Text(*(words.format(value.symbol) for words in (reads.zh, reads.en)))
    words = Calculation(says, gather, [value], unit=value.unit, per=per, reads=reads)
    named = formula(symbol, zh, en, per, words)
    return named


class _Over(Over):
    def members(self, context: Context, member: Member | None) -> Iterable[Member]:
        return _members(context, self.kind, self.within, member)

    def body(self, code: Code) -> str:
        """Every member is worked out, as the calculation sheet shows them all."""
        each, members = (
            code.value(self.parts[0]),
            f"{code.name(_members)}(context, {code.name(self.kind)}, {code.name(self.within)}, member)",
        )
        return f"found = []\nfor member in {members}: {code.opening}found.append({each})\nreturn {code.name(self.gather)}(found)"


def _sum(amounts: Iterable[Value]) -> Value:
    above, below, unsettled = 0, 1, []
    for each in amounts:
        if type(each) in NUMBERS:
            above, below = above * each.denominator + each.numerator * below, below * each.denominator
        else:
            unsettled.append(as_number(each))
    return sum(unsettled, ratio(above, below))


def total(kind: Members, amount: Expr, within: Members | None = None) -> Expr:
    """The sum of amounts of either sign."""
    return _Over("sum", kind, amount, _sum, within)


def some(kind: Members, holds: Expr, within: Members | None = None) -> Expr:
    return _Over("any", kind, holds, lambda truths: settle(truths, True), within)
