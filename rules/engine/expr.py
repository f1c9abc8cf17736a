"""Rules are expression trees: the tree that decides an outcome also explains it, on demand."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

from rules.engine import units
from rules.engine.context import Context, Member
from rules.engine.exact import NUMBERS, exact, ratio
from rules.engine.numbers import show_quantity
from rules.engine.source import Code, written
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
    off_table,
    reciprocal,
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

    @cached_property
    def guard(self) -> Expr | None:
        """A condition of the whole house that this tests before all else, and without which it is False."""
        return None

    def source(self, code: Code) -> str:
        """Its value, as a Python expression. A kind of expression defines either this or `evaluate`."""
        raise TypeError(f"{type(self).__name__} cannot be evaluated")

    def body(self, code: Code) -> str:
        """The statements of `evaluate`."""
        value = self.source(code)
        return f"{code.opening}return {value}"

    evaluate: Callable[[Context, Member | None], Value] = written("context, member", lambda node, code: node.body(code))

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

    def source(self, code: Code) -> str:
        return code.name(self.value)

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


class Terms(NamedTuple):
    """A calculation as Python source. While its operands are settled it is one fraction, reduced only at the end."""

    above: str
    below: str
    otherwise: str  # the same calculation on any values
    operands: tuple[str, ...] = ()  # each evaluates one, and tells whether it is settled
    divisors: tuple[str, ...] = ()  # each tells whether one is positive

    def either(self, settled: str, otherwise: str) -> str:
        tests = " and ".join((" & ".join(self.operands) or "True", *self.divisors))
        return f"{settled} if {tests} else {otherwise}"


def _terms(part: Expr, code: Code) -> Terms:
    if code.has_room_for(part):
        if isinstance(part, Calculated):
            return code.write_out(part.terms)
        if isinstance(part, Const) and type(part.value) in NUMBERS:
            return Terms(f"{part.value.numerator:d}", f"{part.value.denominator:d}", code.value(part))
    each = code.variable()
    return Terms(
        f"{each}.numerator", f"{each}.denominator", each, (f"(type({each} := {code.value(part)}) in NUMBERS)",)
    )


def _times(*factors: str) -> str:
    return " * ".join(each for each in factors if each != "1") or "1"


class Calculated(Expr):
    def terms(self, code: Code) -> Terms:
        raise NotImplementedError

    def source(self, code: Code) -> str:
        terms = self.terms(code)
        return terms.either(f"ratio({terms.above}, {terms.below})", terms.otherwise)


class Converted(Calculated):
    def __init__(self, source: Expr, unit: Unit) -> None:
        self.parts, self.unit, self.name = (source,), unit, source.name
        self.factor = exact(source.unit.factor_to(unit))

    def terms(self, code: Code) -> Terms:
        above, below, otherwise, *tests = _terms(self.parts[0], code)
        times, over = (code.name(each) if each != 1 else "1" for each in self.factor.as_integer_ratio())
        converted = f"(as_number({otherwise}) * {code.name(self.factor)})"
        return Terms(_times(above, times), _times(below, over), converted, *tests)


class Arithmetic(Calculated):
    OPERATIONS: dict[str, Operation] = {  # noqa: RUF012
        "+": operator.add,
        "−": operator.sub,
        "×": operator.mul,
        "/": lambda left, right: left * reciprocal(right),
    }

    def __init__(self, left: Expr, sign: str, right: Expr, unit: Unit) -> None:
        self.parts, self.unit, self.sign = (left, right), unit, sign

    @cached_property
    def name(self) -> Text:  # type: ignore[override]
        names = [
            Text.same("({name})").format(name=part.name) if isinstance(part, Arithmetic) else part.name
            for part in self.parts
        ]
        return Text.same(f" {self.sign} ").join(names)

    def terms(self, code: Code) -> Terms:
        left, right = _terms(self.parts[0], code), _terms(self.parts[1], code)
        divisors = left.divisors + right.divisors
        if self.sign == "×":
            above, below = _times(left.above, right.above), _times(left.below, right.below)
        elif self.sign == "/":
            above, below = _times(left.above, right.below), _times(left.below, right.above)
            divisors += (f"{right.above} > 0",)
        else:
            sign = "+" if self.sign == "+" else "-"
            above = f"({_times(left.above, right.below)} {sign} {_times(right.above, left.below)})"
            below = _times(left.below, right.below)
        otherwise = f"{code.name(self)}.of({left.otherwise}, {right.otherwise})"
        return Terms(above, below, otherwise, left.operands + right.operands, divisors)

    def of(self, left: Value, right: Value) -> Value:
        return self.OPERATIONS[self.sign](as_number(left), as_number(right))


class Power(Calculated):
    def __init__(self, base: Expr, power: Literal[2, 3]) -> None:
        self.parts, self.power, self.sign = (base,), power, "²" if power == 2 else "³"
        self.unit = math.prod([base.unit] * power, start=units.ONE)
        self.name = Text.same("({name})" + self.sign).format(name=base.name)

    def terms(self, code: Code) -> Terms:
        above, below, otherwise, *tests = _terms(self.parts[0], code)
        raised = (_times(*[each] * self.power) for each in (above, below))
        return Terms(next(raised), next(raised), f"{code.name(self)}.of({otherwise})", *tests)

    def of(self, base: Value) -> Value:
        return math.prod([as_number(base)] * self.power)


class Root(Expr):
    def __init__(self, square: Expr) -> None:
        self.parts = (square.to(units.ONE),)
        self.name = Text.same("√({name})").format(name=square.name)

    def source(self, code: Code) -> str:
        return f"{code.name(self)}.of({code.value(self.parts[0])})"

    def of(self, square: Value) -> Value:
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
    SIGNS = {"≤": "<=", "<": "<", "≥": ">=", ">": ">"}  # noqa: RUF012

    def __init__(self, value: Expr, sign: str, limit: Expr) -> None:
        self.parts, self.sign = (value, limit.to(value.unit)), sign

    def source(self, code: Code) -> str:
        value, limit = _terms(self.parts[0], code), _terms(self.parts[1], code)
        both = value._replace(operands=value.operands + limit.operands, divisors=value.divisors + limit.divisors)
        holds = f"{_times(value.above, limit.below)} {self.SIGNS[self.sign]} {_times(limit.above, value.below)}"
        return both.either(holds, f"{code.name(self)}.of({value.otherwise}, {limit.otherwise})")

    def of(self, value: Value, limit: Value) -> Value:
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
        self.parts, self.codes = (choice,), codes

    def source(self, code: Code) -> str:
        value, codes, this = code.variable(), code.name(self.codes), code.name(self)
        return f"{value} in {codes} if type({value} := {code.value(self.parts[0])}) is str else {this}.of({value})"

    def of(self, value: Value) -> Value:
        if not isinstance(value, Unknown):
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

    def source(self, code: Code) -> str:
        decisive, truths = self.decisive, {code.variable(): code.value(part) for part in self.parts}
        decided = " or ".join(f"({truth} := {value}) is {decisive}" for truth, value in truths.items())
        rest = (
            f"{not decisive} if {' is '.join(truths)} is {not decisive} else settle(({', '.join(truths)},), {decisive})"
        )
        return f"{decisive} if {decided} else {rest}"

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        for part in self.parts:
            if part.evaluate(context, member) is self.decisive:
                yield from part.explain(context, member)
                return
        yield from super().explain(context, member)


class Not(Expr):
    def __init__(self, part: Expr) -> None:
        self.parts = (part,)

    def source(self, code: Code) -> str:
        truth = code.variable()
        return f"False if ({truth} := {code.value(self.parts[0])}) is True else {truth} is False or negate({truth})"

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        return (line.turned() for line in super().explain(context, member))
