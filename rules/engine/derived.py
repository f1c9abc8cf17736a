"""Values made from other values: cases, named results and calculations."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

from rules.engine import units
from rules.engine.context import Context, Member, Members
from rules.engine.expr import Const, Expr, Line, Operand, lift
from rules.engine.source import Code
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
        self._otherwise = self.parts[-1]

    @cached_property
    def name(self) -> Text:  # type: ignore[override]
        return self._otherwise.name

    @cached_property
    def guard(self) -> Expr | None:
        is_given = len(self.cases) == 2 and isinstance(self._otherwise, Const) and self._otherwise.value is False
        return self.parts[0].guard if is_given else None

    def source(self, code: Code) -> str:
        holds, this = code.variable(), code.name(self)
        cases = (
            f"{code.value(then)} if ({holds} := {code.value(when)}) is True else "
            f"{this}._in_doubt({n}, {holds}, context, member) if {holds} is not False else "
            for n, (when, then) in enumerate(self.cases[:-1])
        )
        return "".join(cases) + code.value(self._otherwise)

    def _in_doubt(self, first: int, doubt: Unknown, context: Context, member: Member | None) -> Value:
        """Whatever the cases may give, from the first whose condition is not settled."""
        possible, gaps = [], NO_GAPS
        for later, (when, then) in enumerate(self.cases[first:]):
            holds = doubt if not later else when.evaluate(context, member)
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

    def source(self, code: Code) -> str:
        return code.value(self.parts[0])


def labelled(code: Expr, /, **labels: tuple[str, str]) -> Expr:
    return Labelled(code, {each: Text(zh, en) for each, (zh, en) in labels.items()})


class Remembered(Expr):
    """A value that is worked out once for each member of `per`, or for the house.

    Working it out sees only the member that `per` names, so one wall's result can never be kept for another.
    Its kinds stand side by side, as Python turns `a <= b` round where `b` is of a subclass of `a`.
    """

    per: Members | None

    @cached_property
    def guard(self) -> Expr | None:
        return self if self.per is None else None

    def source(self, code: Code) -> str:
        kept, this, value = self._kept(code), code.name(self), code.variable()
        return f"{value} if ({value} := {kept}.get({this})) is not None else {this}.evaluate(context, member)"

    def _kept(self, code: Code) -> str:
        return "context.memo" if self.per is None else code.kept_for(self.per.id)

    def _afresh(self, code: Code) -> str:
        return code.value(self.parts[0])

    def body(self, code: Code) -> str:
        this, kept, narrow = code.name(self), "context.memo", "member = None"
        if self.per:
            own = f"member.ids[{code.name(self.per.id)}]"
            code.kept[self.per.id], kept = "kept", f"context.kept[own := {own}] if member else context.memo"
            narrow = f"if member and member.id != own: member = {code.name(self.per.parse)}(own)"
        value = self._afresh(code)
        return (
            f"kept = {kept}\nif {this} in kept: return kept[{this}]\n{narrow}\n"
            f"{code.opening}value = kept[{this}] = {value}\nreturn value"
        )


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

    def _afresh(self, code: Code) -> str:
        return f"{code.name(self.function)}(context, member)"

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        if self.working:
            yield from self.working(context, member)
        else:
            yield Line(self.name, self.describe(self.evaluate(context, member)))


class Brief(Calculation):
    """A calculation that defines its own `source`, and is too short to be worth remembering."""

    def __init__(self, name: Text, uses: Iterable[Expr], **how: Any) -> None:
        super().__init__(name, lambda context, member: self.evaluate(context, member), uses, **how)

    body = Expr.body


class Several(Expr):
    """The values of all its parts, at one call."""

    def __init__(self, *parts: Expr) -> None:
        self.parts = parts

    def source(self, code: Code) -> str:
        return f"[{', '.join(map(code.value, self.parts))}]"


class Once(Remembered):
    """An expression with no line of its own in the working."""

    def __init__(self, value: Expr, per: Members | None, called: Text | None) -> None:
        self.name, self.parts, self.unit = value.name, (value,), value.unit
        self.per, self.called = per, called


class Named(Remembered):
    """A quantity with a name, and perhaps its printed symbol and the number of its formula."""

    def __init__(self, name: Text, value: Expr, per: Members | None, symbol: str, clause: str) -> None:
        self.name, self.parts, self.unit = name, (value,), value.unit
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
        self.parts, self.name = (condition,), condition.name

    def source(self, code: Code) -> str:
        return code.value(self.parts[0])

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

    def source(self, code: Code) -> str:
        this = code.name(self)
        return f"({this} in context.memo or {this}._declare(context)) and {code.value(self.parts[0])}"

    def _declare(self, context: Context) -> bool:
        context.memo[self] = True
        for ground in self.grounds:
            if isinstance(ground, Ruling):
                context.rulings.add(ground)
            else:
                context.assume(ground)
        return True


class Estimate(Expr):
    """A range whose two ends are also tried one at a time, to see whether a test would settle the verdict."""

    def __init__(self, value: Expr) -> None:
        self.parts, self.unit, self.name = (value,), value.unit, value.name

    def source(self, code: Code) -> str:
        value, this = code.variable(), code.name(self)
        return f"{this}._pin(context, {value}) if type({value} := {code.value(self.parts[0])}) is Span else {value}"

    def _pin(self, context: Context, value: Span) -> Value:
        if value.because(Reason.RANGE):
            context.memo[Estimate] = True
            if context.end:
                return value.low if context.end == "low" else value.high
        return value


class Proven(Expr):
    """True only once its part is; for what counts against a house until it is shown otherwise."""

    def __init__(self, part: Expr) -> None:
        self.parts = (part,)

    def source(self, code: Code) -> str:
        return f"{code.value(self.parts[0])} is True"


class Tagged(Expr):
    """Whether the member has a tag that follows from its place, such as being an outer wall."""

    def __init__(self, tag: str, name: Text | None = None) -> None:
        self.tag, self.name = tag, name or Text.same(tag)

    def source(self, code: Code) -> str:
        return f"{code.name(self.tag)} in member.tags if member else {code.name(self)}._refuse()"

    def _refuse(self) -> None:
        raise TypeError(f"only a member can be tagged {self.tag}")


class Extreme(Expr):
    def __init__(self, pick: Callable[[Iterable[Value]], Value], first: Expr, *others: Operand) -> None:
        self.pick, self.unit, self.name = pick, first.unit, first.name
        self.parts = (first, *(lift(other).to(first.unit) for other in others))

    def source(self, code: Code) -> str:
        return f"{code.name(self.pick)}([{', '.join(map(code.value, self.parts))}])"


def lesser(first: Expr, *others: Operand) -> Expr:
    return Extreme(smallest, first, *others)


def greater(first: Expr, *others: Operand) -> Expr:
    return Extreme(largest, first, *others)
