"""Values made from other values: cases, named results and calculations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from rules.engine import units
from rules.engine.context import Context, Member, Members
from rules.engine.expr import Const, Expr, Line, Operand, lift
from rules.engine.text import Ruling, Text
from rules.engine.units import Unit
from rules.engine.values import (
    NO_GAPS,
    Reason,
    Span,
    Unknown,
    Value,
    largest,
    one_of,
    smallest,
)

_ALWAYS = Const(True)


class Cases(Expr):
    """The value of the first case that holds. A case's own questions wait until its condition is answered."""

    def __init__(self, *cases: tuple[Expr, Operand | str | Unknown], otherwise: Operand | str | Unknown) -> None:
        pairs = [(when, lift(then)) for when, then in (*cases, (_ALWAYS, otherwise))]
        self.unit = next(
            (then.unit for _, then in pairs if then.unit is not units.ONE and then.unit != units.ONE), units.ONE
        )
        self.cases = [(when, then.to(self.unit)) for when, then in pairs]
        self.parts = tuple(part for case in self.cases for part in case)
        *self._conditional, (_, self._otherwise) = self.cases

    @cached_property
    def name(self) -> Text:  # type: ignore[override]
        return self._otherwise.name

    @cached_property
    def guard(self) -> Expr | None:
        is_given = len(self.cases) == 2 and isinstance(self._otherwise, Const) and self._otherwise.value is False
        return self.parts[0].guard if is_given else None

    def evaluate(self, context: Context, member: Member | None) -> Value:
        for when, then in self._conditional:
            holds = when.evaluate(context, member)
            if holds is True:
                return then.evaluate(context, member)
            if holds is not False:
                return self._in_doubt(when, holds, context, member)
        return self._otherwise.evaluate(context, member)

    def _in_doubt(self, first: Expr, doubt: Unknown, context: Context, member: Member | None) -> Value:
        """Whatever the cases may give, from the first whose condition is not settled."""
        possible, gaps = [], NO_GAPS
        for when, then in self.cases[self.parts[::2].index(first) :]:
            holds = doubt if when is first else when.evaluate(context, member)
            if holds is not False and holds is not True:
                gaps |= holds.gaps
                if holds.because(Reason.UNANSWERED):
                    return Unknown(gaps)
            if holds is not False:
                possible.append(then.evaluate(context, member))
            if holds is True:
                break
        return one_of(possible, gaps)

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        for n, (when, then) in enumerate(self.cases):
            holds = when.evaluate(context, member)
            if holds is True and isinstance(then, Const) and isinstance(then.value, bool):
                for tried, _ in self.cases[: n + 1]:  # a bare yes or no is explained by what led to it
                    agrees = tried.evaluate(context, member) is then.value
                    yield from (line if agrees else line.turned() for line in tried.explain(context, member))
                return
            if holds is not False:
                yield from (then if holds is True else when).explain(context, member)
                return


def given(condition: Expr, holds: Expr) -> Expr:
    """Both hold; the second's questions wait until the first is answered."""
    return Cases((condition, holds), otherwise=False)


class Labelled(Expr):
    """A code that rules work out, with the words in which each is printed."""

    def __init__(self, code: Expr, options: Mapping[str, Text]) -> None:
        self.parts, self.name, self.options = (code,), code.name, options

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return self.parts[0].evaluate(context, member)


def labelled(code: Expr, /, **labels: tuple[str, str]) -> Expr:
    return Labelled(code, {each: Text(zh, en) for each, (zh, en) in labels.items()})


class Remembered(Expr):
    """A value that is worked out once for each member of `per`, or for the house.

    The function sees only the member that `per` names, so one wall's result can never be kept for another.
    Its kinds stand side by side, as Python turns `a <= b` round where `b` is of a subclass of `a`.
    """

    function: Callable[[Context, Member | None], Value]
    per: Members | None

    @cached_property
    def guard(self) -> Expr | None:
        return self if self.per is None else None

    def evaluate(self, context: Context, member: Member | None) -> Value:
        per = self.per
        if per is None or member is None:
            value = context.memo.get(self)
            if value is None:
                value = context.memo[self] = self.function(context, None)
            return value
        own = member.ids[per.id]
        value = context.memo.get(key := (self, own))
        if value is None:
            value = context.memo[key] = self.function(context, member if member.id == own else per.parse(own))
        return value


class Calculation(Remembered):
    """A value that a function in plain Python works out from `uses`."""

    def __init__(
        self,
        name: Text,
        function: Callable[[Context, Member | None], Value],
        uses: Iterable[Expr],
        *,
        unit: Unit = units.ONE,
        per: Members | None = None,
        working: Callable[[Context, Member | None], Iterable[Line]] | None = None,
        computes: bool = False,
        reads: Text | None = None,  # the function in words, with {0} for the first that it uses
    ) -> None:
        self.name, self.function, self.parts, self.unit = name, function, tuple(uses), unit
        self.per, self.working, self.computes, self.reads = per, working, computes, reads

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        if self.working:
            yield from self.working(context, member)
        else:
            yield Line(self.name, self.describe(self.evaluate(context, member)))


class Once(Remembered):
    """An expression with no line of its own in the working."""

    def __init__(self, value: Expr, per: Members | None, called: Text | None) -> None:
        self.name, self.function, self.parts, self.unit = value.name, value.evaluate, (value,), value.unit
        self.per, self.called = per, called


class Named(Remembered):
    """A quantity with a name, and perhaps its printed symbol and the number of its formula."""

    def __init__(self, name: Text, value: Expr, per: Members | None, symbol: str, clause: str) -> None:
        self.name, self.function, self.parts, self.unit = name, value.evaluate, (value,), value.unit
        self.per, self.symbol, self.clause = per, symbol, clause

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        value = self.parts[0]
        result = value.evaluate(context, member)
        if not isinstance(result, str):
            yield Line(self.name, value.describe(result))
        yield from value.explain(context, member)


class Aside(Expr):
    """A condition that only picks a case or a member. It is no limit, so the working leaves it out."""

    def __init__(self, condition: Expr) -> None:
        self.parts, self.name, self.evaluate = (condition,), condition.name, condition.evaluate  # type: ignore[method-assign]

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        return iter(())


def named(name: Text, value: Expr, per: Members | None = None, *, symbol: str = "", clause: str = "") -> Expr:
    """Give an expression a name in the working, and work it out only once."""
    return Named(name, value, per, symbol, clause)


def once(value: Expr, per: Members | None = None, *, called: Text | None = None) -> Expr:
    """Work an expression out only once. Printed formulas refer to it by what it is `called`."""
    return Once(value, per, called)


class Declared(Expr):
    """A value that leans on a ruling or an assumption, which is printed whenever the value is used."""

    def __init__(self, value: Expr, *grounds: Ruling | Text) -> None:
        self.parts, self.unit, self.name, self.grounds = (value,), value.unit, value.name, grounds

    def evaluate(self, context: Context, member: Member | None) -> Value:
        if self not in context.memo:
            context.memo[self] = True
            for ground in self.grounds:
                if isinstance(ground, Ruling):
                    context.rulings.add(ground)
                else:
                    context.assume(ground)
        return self.parts[0].evaluate(context, member)


class Estimate(Expr):
    """A range whose two ends are also tried one at a time, to see whether a test would settle the verdict."""

    def __init__(self, value: Expr) -> None:
        self.parts, self.unit, self.name = (value,), value.unit, value.name

    def evaluate(self, context: Context, member: Member | None) -> Value:
        value = self.parts[0].evaluate(context, member)
        if isinstance(value, Span) and value.because(Reason.RANGE):
            context.memo[Estimate] = True
            if context.end:
                return value.low if context.end == "low" else value.high
        return value


class Proven(Expr):
    """True only once its part is; for what counts against a house until it is shown otherwise."""

    def __init__(self, part: Expr) -> None:
        self.parts = (part,)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return self.parts[0].evaluate(context, member) is True


class Tagged(Expr):
    """Whether the member has a tag that follows from its place, such as being an outer wall."""

    def __init__(self, tag: str, name: Text | None = None) -> None:
        self.tag, self.name = tag, name or Text.same(tag)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        if member is None:
            raise TypeError(f"only a member can be tagged {self.tag}")
        return self.tag in member.tags


class Extreme(Expr):
    def __init__(self, pick: Callable[[Iterable[Value]], Value], first: Expr, *others: Operand) -> None:
        self.pick, self.unit, self.name = pick, first.unit, first.name
        self.parts = (first, *(lift(other).to(first.unit) for other in others))

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return self.pick([part.evaluate(context, member) for part in self.parts])


def lesser(first: Expr, *others: Operand) -> Expr:
    return Extreme(smallest, first, *others)


def greater(first: Expr, *others: Operand) -> Expr:
    return Extreme(largest, first, *others)
