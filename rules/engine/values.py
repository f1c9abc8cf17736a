"""What an expression gives: an exact value, or one that is not settled and says why."""

from __future__ import annotations

import math
from collections.abc import Iterable
from enum import StrEnum
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from rules.engine.exact import NUMBERS, exact
from rules.engine.text import Text


class Reason(StrEnum):
    UNANSWERED = "unanswered"
    CANNOT_TELL = "cannot_tell"
    RANGE = "range"  # the candidates fall on both sides of a limit
    LIST_OPEN = "list_open"  # it is not settled which members exist
    UNCONFIRMED = "unconfirmed"  # copied, and not yet checked on this house
    CONFLICT = "conflict"  # answers that cannot all be true
    UNPLACED = "unplaced"  # a recorded defect that no rule reads any longer
    OFF_TABLE = "off_table"  # the tables or methods that we hold do not reach this house


class Gap(NamedTuple):
    """One cause of an unknown: the answer that would close it, if any would."""

    reason: Reason
    key: str | None = None
    why: Text | None = None


Gaps: TypeAlias = frozenset[Gap]
NO_GAPS: Gaps = frozenset()
LAPSED = Text(
    "已失效：所依据的记录有改动，须工程师重新确认。",
    "Lapsed: what it rested on has changed, and the engineer must confirm it again.",
)
Bound: TypeAlias = Fraction | int | float  # a float only ever stands for infinity
Value: TypeAlias = Any  # bool, int, Fraction, str, a calculation's own result, or an Unknown


class Unknown:
    """A value that could be anything. Using it as a truth value raises, so it cannot pass by accident."""

    __slots__ = ("gaps", "told")

    def __init__(self, gaps: Gaps, told: tuple[Value, ...] = ()) -> None:
        self.gaps = gaps
        self.told = told  # what the other sides of a dispute with "cannot tell" did answer

    def __bool__(self) -> bool:
        raise TypeError("an unknown is neither true nor false")

    def because(self, reason: Reason) -> bool:
        for gap in self.gaps:  # noqa: SIM110  (a generator takes three times as long)
            if gap.reason is reason:
                return True
        return False


class Either(Unknown):
    """One of several known candidates."""

    __slots__ = ("options",)

    def __init__(self, options: frozenset[Value], gaps: Gaps) -> None:
        self.options = options
        self.gaps = gaps


class Span(Unknown):
    """A number between two exact bounds. Arithmetic on it encloses every possible result."""

    __slots__ = ("high", "low")

    def __init__(self, low: Bound, high: Bound, gaps: Gaps) -> None:
        self.low = low
        self.high = high
        self.gaps = gaps

    def __add__(self, other: Value) -> Value:
        low, high = bounds(other)
        return span(self.low + low, self.high + high, self.gaps | gaps_of(other))

    __radd__ = __add__

    def __neg__(self) -> Span:
        return Span(-self.high, -self.low, self.gaps)

    def __sub__(self, other: Value) -> Value:
        return self + -as_number(other)

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __mul__(self, other: Value) -> Value:
        corners = [a * b if a and b else 0 for a in (self.low, self.high) for b in bounds(other)]
        return span(min(corners), max(corners), self.gaps | gaps_of(other))

    __rmul__ = __mul__

    def __truediv__(self, other: Value) -> Value:
        return self * reciprocal(other)

    def __rtruediv__(self, other: Value) -> Value:
        return reciprocal(self) * other


UNSETTLED = frozenset({Unknown, Either, Span})


def off_table(why: Text) -> Unknown:
    return Unknown(frozenset({Gap(Reason.OFF_TABLE, why=why)}))


def gaps_of(*values: Value) -> Gaps:
    found = NO_GAPS
    for value in values:
        if type(value) in UNSETTLED:
            found = found | value.gaps if found else value.gaps
    return found


def span(low: Bound, high: Bound, gaps: Gaps) -> Value:
    return low if low == high else Span(low, high, gaps)


def bounds(value: Value) -> tuple[Bound, Bound]:
    if not isinstance(value, Unknown):
        return value, value
    return (value.low, value.high) if isinstance(value, Span) else (-math.inf, math.inf)


def is_bounded(value: Value) -> bool:
    """Whether a number is exact or has two finite ends."""
    return not isinstance(value, Unknown) or not any(isinstance(end, float) for end in bounds(value))


def as_number(value: Value) -> Value:
    """The value in a form that takes part in arithmetic."""
    return Span(-math.inf, math.inf, value.gaps) if type(value) is Unknown or type(value) is Either else value


def reciprocal(value: Value) -> Value:
    if type(value) in NUMBERS and value:
        return 1 / exact(value)
    low, high = bounds(value)
    if low <= 0 <= high:
        by_zero = Gap(Reason.CONFLICT, why=Text("算式的分母为零。", "The calculation would divide by zero."))
        return Span(-math.inf, math.inf, gaps_of(value) or frozenset({by_zero}))
    ends = [0 if isinstance(end, float) else 1 / exact(end) for end in (high, low)]
    return span(ends[0], ends[1], gaps_of(value))


def at_most(left: Value, right: Value, *, strictly: bool = False) -> Value:
    """True if every candidate is, False if none is, otherwise unknown."""
    if type(left) in NUMBERS and type(right) in NUMBERS:
        lesser, greater = left.numerator * right.denominator, right.numerator * left.denominator
        return lesser < greater if strictly else lesser <= greater
    (least, most), (floor, ceiling) = bounds(left), bounds(right)
    if most < floor if strictly else most <= floor:
        return True
    if least >= ceiling if strictly else least > ceiling:
        return False
    return Unknown(gaps_of(left, right))


def smallest(values: Iterable[Value]) -> Value:
    listed = list(values)
    if UNSETTLED.isdisjoint(map(type, listed)):
        return min(listed)
    lows, highs = zip(*map(bounds, listed), strict=True)
    return span(min(lows), min(highs), gaps_of(*listed))


def largest(values: Iterable[Value]) -> Value:
    listed = list(values)
    if UNSETTLED.isdisjoint(map(type, listed)):
        return max(listed)
    lows, highs = zip(*map(bounds, listed), strict=True)
    return span(max(lows), max(highs), gaps_of(*listed))


def settle(truths: Iterable[Value], decisive: bool) -> Value:
    """Three-valued `or` (decisive is True) and `and` (False). It stops at the first decisive value."""
    otherwise = not decisive
    unknown = []
    for truth in truths:
        if truth is decisive:
            return decisive
        if truth is not otherwise:
            unknown.append(_undecided(truth))
    return Unknown(gaps_of(*unknown)) if unknown else otherwise


def _undecided(truth: Value) -> Unknown:
    """A number or a code where a truth belongs is a slip in a rule, and must not read as a pass."""
    if not isinstance(truth, Unknown):
        raise TypeError(f"{truth!r} is neither true nor false")
    return truth


def negate(truth: Value) -> Value:
    return not truth if type(truth) is bool else Unknown(_undecided(truth).gaps)


def count_true(truths: Iterable[Value]) -> Value:
    """A count is a range for as long as some of what it counts is unknown."""
    listed = list(truths)
    certain = sum(truth is True for truth in listed)
    return span(certain, sum(truth is not False for truth in listed), gaps_of(*listed))


def one_of(values: Iterable[Value], gaps: Gaps) -> Value:
    """The tightest value that covers all the candidates; `gaps` says why there is more than one."""
    listed = list(values)
    gaps |= gaps_of(*listed)
    if any(type(value) is Unknown for value in listed):
        return Unknown(gaps)
    if all(type(value) in NUMBERS or type(value) is Span for value in listed):
        lows, highs = zip(*map(bounds, listed), strict=True)
        return span(min(lows), max(highs), gaps)
    if not all(isinstance(value, (str, bool, tuple, Either)) for value in listed):  # a calculation's own results
        return listed[0] if all(value is listed[0] for value in listed) else Unknown(gaps)
    found = frozenset(option for value in listed for option in options(value))
    return next(iter(found)) if len(found) == 1 else Either(found, gaps)


def options(value: Value) -> Iterable[Value]:
    return value.options if isinstance(value, Either) else (value,)


def candidates(answer: Value) -> tuple[Value, ...]:
    """What an unsettled answer was said to be, the greatest first; nothing for one that is settled or untold."""
    if isinstance(answer, Span):
        return answer.high, answer.low
    if isinstance(answer, Either):
        return tuple(sorted(answer.options, key=str, reverse=True))
    return answer.told if isinstance(answer, Unknown) else ()


def spelling(value: Value) -> str:
    """An answer as text to digest. Stored digests depend on it."""
    if isinstance(value, Either):
        return "|".join(sorted(map(spelling, value.options)))
    if isinstance(value, tuple):
        return f"({','.join(spelling(each) for each in value if each is not None)})"
    return "~".join(map(str, bounds(value))) if isinstance(value, Unknown) else str(value)
