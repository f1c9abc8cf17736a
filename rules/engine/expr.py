"""Rules are expression trees: the tree that decides an outcome also explains it, on demand."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias

from rules.engine import units
from rules.engine.context import Context, Member
from rules.engine.exact import NUMBERS, Exact, exact, ratio
from rules.engine.numbers import show_quantity
from rules.engine.text import Text
from rules.engine.units import Unit
from rules.engine.values import (
    Bound,
    Either,
    Span,
    Unknown,
    Value,
    as_number,
    at_most,
    bounds,
    gaps_of,
    negate,
    off_table,
    reciprocal,
    settle,
    span,
)

YES, NO = Text("是", "Yes"), Text("否", "No")
NOT_KNOWN = Text("未知", "Not known")
NOT_PERMITTED = Text("不允许", "not permitted")
NO_ROOT = off_table(Text("算式须对负数开方。", "The calculation would take the root of a negative number."))
ROOT_SCALE = 10**12
OPPOSITE = {"≤": ">", "<": "≥", "≥": "<", ">": "≤"}
Operand: TypeAlias = "Expr | int | Fraction"
Operation: TypeAlias = Callable[[Value, Value], Value]


@dataclass(frozen=True, slots=True)
class Line:
    """One line of working: what was found and, for a comparison, the limit beside it."""

    name: Text
    value: Text
    limit: Text | None = None
    holds: bool | None = None
    margin: Fraction | None = field(default=None, compare=False)  # room left to the limit; negative past it
    unit: Unit = field(default=units.ONE, compare=False)  # of the margin
    turned_margin: Fraction | None = field(default=None, compare=False)

    def turned(self) -> Line:
        """As the opposite comparison would give it: a crack that must not be "> 5 mm" has the limit "≤ 5 mm"."""
        if self.limit is None or self.limit.en[:1] not in OPPOSITE:
            return self
        limit = Text(*(OPPOSITE[words[0]] + words[1:] for words in (self.limit.zh, self.limit.en)))
        holds = None if self.holds is None else not self.holds
        return Line(self.name, self.value, limit, holds, self.turned_margin, self.unit, self.margin)


class Expr:
    unit: Unit = units.ONE
    parts: tuple[Expr, ...] = ()
    name: Text = Text("", "")
    computes = False  # whether it decides from a measurement

    @property
    def plain_key(self) -> str | None:
        """The key of the one answer that this stands for, if it is no more than that."""
        return None

    @cached_property
    def guard(self) -> Expr | None:
        """A condition of the whole house that this tests before all else, and without which it is False."""
        return None

    def evaluate(self, context: Context, member: Member | None) -> Value:
        raise TypeError(f"{type(self).__name__} cannot be evaluated")

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        for part in self.parts:
            yield from part.explain(context, member)

    def spell(self, write: Callable[[Expr], str]) -> Text:
        """How `rules.formulas` writes a kind of expression that it does not know. `write` gives a part."""
        return Text.same("; ".join(map(write, self.parts)))

    def describe(self, value: Value, places: int = 3) -> Text:
        if isinstance(value, Either):
            each = sorted((self.describe(option) for option in value.options), key=lambda text: text.en)
            return Text(" 或 ", " or ").join(each)
        if isinstance(value, Unknown) and all(isinstance(end, float) for end in bounds(value)):
            return NOT_KNOWN
        if isinstance(value, bool):
            return YES if value else NO
        return Text.same(value if isinstance(value, str) else show_quantity(value, self.unit, places))

    def walk(self, seen: set[Expr] | None = None) -> Iterator[Expr]:
        seen = set() if seen is None else seen
        waiting = [self]
        while waiting:
            if (node := waiting.pop()) not in seen:
                seen.add(node)
                yield node
                waiting += node.parts[::-1]

    def to(self, unit: Unit) -> Expr:
        return self if unit is self.unit or unit == self.unit else Converted(self, unit)

    def is_(self, *codes: str) -> Expr:
        return IsOneOf(self, frozenset(codes))

    def __bool__(self) -> bool:
        raise TypeError("use & | ~ in rules: Python's and, or, not, if and a < x < b bypass the tree")

    def __and__(self, other: Expr) -> Expr:
        return Junction(False, self, other)

    def __or__(self, other: Expr) -> Expr:
        return Junction(True, self, other)

    def __invert__(self) -> Expr:
        return Not(self)

    def __le__(self, other: Operand) -> Expr:
        return Compare(self, "≤", lift(other))

    def __lt__(self, other: Operand) -> Expr:
        return Compare(self, "<", lift(other))

    def __ge__(self, other: Operand) -> Expr:
        return Compare(self, "≥", lift(other))

    def __gt__(self, other: Operand) -> Expr:
        return Compare(self, ">", lift(other))

    def __add__(self, other: Operand) -> Expr:
        return Arithmetic(self, "+", lift(other).to(self.unit), self.unit)

    def __sub__(self, other: Operand) -> Expr:
        return Arithmetic(self, "−", lift(other).to(self.unit), self.unit)

    def __mul__(self, other: Operand) -> Expr:
        return Arithmetic(self, "×", lift(other), self.unit * lift(other).unit)

    def __truediv__(self, other: Operand) -> Expr:
        quotient = Arithmetic(self, "/", lift(other), self.unit / lift(other).unit)
        return quotient.to(units.ONE) if quotient.unit.dimension == units.ONE.dimension else quotient

    def __radd__(self, other: int | Fraction) -> Expr:
        return lift(other) + self

    def __rsub__(self, other: int | Fraction) -> Expr:
        return lift(other) - self

    def __rmul__(self, other: int | Fraction) -> Expr:
        return lift(other) * self

    def __rtruediv__(self, other: int | Fraction) -> Expr:
        return lift(other) / self

    def __pow__(self, power: Literal[2, 3]) -> Expr:
        return Power(self, power)


class Const(Expr):
    def __init__(self, value: Value, unit: Unit = units.ONE) -> None:
        if isinstance(value, float):
            raise TypeError("write a number as text, so that it is exact")
        if isinstance(value, Fraction):
            value = value.numerator if value.denominator == 1 else exact(value)
        self.value = value
        self.unit = unit

    @cached_property
    def name(self) -> Text:  # type: ignore[override]
        return self.describe(self.value)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return self.value

    def to(self, unit: Unit) -> Expr:
        if type(self.value) is Unknown:
            return Const(self.value, unit)
        return self if unit is self.unit or unit == self.unit else Const(self.value * self.unit.factor_to(unit), unit)


def lift(value: Operand | str | Unknown) -> Expr:
    return value if isinstance(value, Expr) else Const(value)


def number(digits: str, unit: Unit = units.ONE) -> Expr:
    return Const(exact(digits), unit)


def m(digits: str) -> Expr:
    return number(digits, units.M)


def mm(digits: str) -> Expr:
    return number(digits, units.MM)


def mpa(digits: str) -> Expr:
    return number(digits, units.MPA)


def percent(digits: str) -> Expr:
    return number(digits, units.PERCENT)


class Converted(Expr):
    def __init__(self, source: Expr, unit: Unit) -> None:
        self.parts, self.unit, self.name = (source,), unit, source.name
        self.factor = exact(source.unit.factor_to(unit))
        self._same = self.factor == 1

    def evaluate(self, context: Context, member: Member | None) -> Value:
        value = self.parts[0].evaluate(context, member)
        if type(value) is not Exact:
            value = as_number(value)
        return value if self._same else value * self.factor


class Arithmetic(Expr):
    OPERATIONS: dict[str, tuple[Operation, Operation]] = {  # noqa: RUF012  (on any values; on an exact one and a number)
        "+": (operator.add, Exact.__add__),
        "−": (operator.sub, Exact.__sub__),
        "×": (operator.mul, Exact.__mul__),
        "/": (lambda left, right: left * reciprocal(right), Exact.__truediv__),
    }

    def __init__(self, left: Expr, sign: str, right: Expr, unit: Unit) -> None:
        self.parts, self.unit, self.sign = (left, right), unit, sign
        self._operation, self._quickly = self.OPERATIONS[sign]

    @cached_property
    def name(self) -> Text:  # type: ignore[override]
        names = [
            Text.same("({name})").format(name=part.name) if isinstance(part, Arithmetic) else part.name
            for part in self.parts
        ]
        return Text.same(f" {self.sign} ").join(names)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        left, right = self.parts
        first, second = left.evaluate(context, member), right.evaluate(context, member)
        if type(first) is Exact and type(second) in NUMBERS and (self.sign != "/" or second):
            return self._quickly(first, second)
        if type(first) in NUMBERS and type(second) in NUMBERS:
            return self._operation(first, second)
        return self._operation(as_number(first), as_number(second))


class Power(Expr):
    def __init__(self, base: Expr, power: Literal[2, 3]) -> None:
        self.parts, self.power, self.sign = (base,), power, "²" if power == 2 else "³"
        self.unit = math.prod([base.unit] * power, start=units.ONE)
        self.name = Text.same("({name})" + self.sign).format(name=base.name)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return math.prod([as_number(self.parts[0].evaluate(context, member))] * self.power)


class Root(Expr):
    def __init__(self, square: Expr) -> None:
        self.parts = (square.to(units.ONE),)
        self.name = Text.same("√({name})").format(name=square.name)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        square = self.parts[0].evaluate(context, member)
        if not isinstance(square, Unknown):
            return NO_ROOT if square < 0 else _root(square)
        low, high = bounds(square)
        return NO_ROOT if high < 0 else span(_root(max(low, 0)), _root(high), gaps_of(square))


def _root(square: Bound) -> Bound:
    if isinstance(square, float):
        return square
    above, below = square.as_integer_ratio()
    if (root := math.isqrt(above * below)) ** 2 == above * below:
        return ratio(root, below)
    return ratio(math.isqrt(above * ROOT_SCALE**2 // below), ROOT_SCALE)


def sqrt(square: Expr) -> Expr:
    """The square root of a plain number: exact if it is rational, and otherwise rounded down at 12 places."""
    return Root(square)


class Compare(Expr):
    """A measured value on the left, its limit on the right."""

    computes = True
    EXACT = {"≤": operator.le, "<": operator.lt, "≥": operator.ge, ">": operator.gt}  # noqa: RUF012

    def __init__(self, value: Expr, sign: str, limit: Expr) -> None:
        self.parts, self.sign, self.exact = (value, limit.to(value.unit)), sign, self.EXACT[sign]
        constant = self.parts[1].value if type(self.parts[1]) is Const else None
        self.fixed = constant.as_integer_ratio() if isinstance(constant, (int, Fraction)) else None
        self.key = value.plain_key

    def evaluate(self, context: Context, member: Member | None) -> Value:
        key = self.key
        if key and type(value := context.values.get(key)) is Exact:
            context.read.add(key)
        else:
            value = self.parts[0].evaluate(context, member)
        if self.fixed and type(value) is Exact:  # whole numbers compare several times faster than fractions
            limit, per = self.fixed
            return self.exact(value._numerator * per, limit * value._denominator)
        limit = self.parts[1].evaluate(context, member)
        if not isinstance(value, Unknown) and not isinstance(limit, Unknown):
            return self.exact(value, limit)
        lesser, greater = (value, limit) if self.sign in "≤<" else (limit, value)
        return at_most(lesser, greater, strictly=self.sign in "<>")

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        left, right = self.parts
        value, limit = left.evaluate(context, member), right.evaluate(context, member)
        places = 3
        known = not isinstance(value, Unknown) and not isinstance(limit, Unknown)
        while known and places < 9 and value != limit and left.describe(value, places) == left.describe(limit, places):
            places += 1  # a near miss must not print as equal to its limit
        if self.sign in "≤<" and not isinstance(limit, Unknown) and limit == 0:
            shown = NOT_PERMITTED  # a dash in a table of upper limits
        elif (isinstance(limit, Unknown) and not isinstance(limit, Span)) or right.describe(limit) == NOT_KNOWN:
            shown = NOT_KNOWN
        else:
            shown = Text.same(self.sign + " {limit}").format(limit=right.describe(limit, places))
        holds = self.evaluate(context, member)
        rooms = bounds(limit)[0] - bounds(value)[1], bounds(value)[0] - bounds(limit)[1]
        below, above = (None if isinstance(room, float) else exact(room) for room in rooms)
        margin, turned = (below, above) if self.sign in "≤<" else (above, below)
        settled = holds if isinstance(holds, bool) else None
        yield Line(left.name, left.describe(value, places), shown, settled, margin, left.unit, turned)
        yield from (line for line in super().explain(context, member) if line.name != left.name)


class IsOneOf(Expr):
    def __init__(self, choice: Expr, codes: frozenset[str]) -> None:
        if strangers := codes.difference(getattr(choice, "options", codes)):
            raise ValueError(f"{sorted(strangers)} are not options of “{choice.name.en}”")
        self.parts, self.codes, self.key = (choice,), codes, choice.plain_key

    def evaluate(self, context: Context, member: Member | None) -> Value:
        if (key := self.key) and type(value := context.values.get(key)) is str:
            context.read.add(key)
            return value in self.codes
        value = self.parts[0].evaluate(context, member)
        if type(value) is str or not isinstance(value, Unknown):
            return value in self.codes
        if isinstance(value, Either) and (value.options <= self.codes or not value.options & self.codes):
            return value.options <= self.codes
        return Unknown(value.gaps)


class Junction(Expr):
    """`|` when True decides it, `&` when False does. What follows a deciding part is not asked."""

    def __init__(self, decisive: bool, *parts: Expr) -> None:
        self.decisive = decisive
        for part in parts:
            self.parts += part.parts if isinstance(part, Junction) and part.decisive is decisive else (part,)

    @cached_property
    def guard(self) -> Expr | None:
        return None if self.decisive else self.parts[0].guard

    def evaluate(self, context: Context, member: Member | None) -> Value:
        decisive = self.decisive
        otherwise = not decisive
        undecided: tuple[Value, ...] = ()
        for part in self.parts:
            truth = part.evaluate(context, member)
            if truth is not otherwise:
                if truth is decisive:
                    return decisive
                undecided += (truth,)
        return settle(undecided, decisive) if undecided else otherwise

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        for part in self.parts:
            if part.evaluate(context, member) is self.decisive:
                yield from part.explain(context, member)
                return
        yield from super().explain(context, member)


class Not(Expr):
    def __init__(self, part: Expr) -> None:
        self.parts = (part,)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        truth = self.parts[0].evaluate(context, member)
        return False if truth is True else True if truth is False else negate(truth)

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        return (line.turned() for line in super().explain(context, member))
