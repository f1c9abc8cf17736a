"""Exact fractions with quicker arithmetic. An assessment makes thousands, and `Fraction` is four times slower."""

from __future__ import annotations

import operator
from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Any

_blank = object.__new__


def _ordering(holds: Callable[[int, int], bool], otherwise: Callable[[Any, Any], bool]) -> Callable[[Any, Any], bool]:
    def compare(self: Any, other: Any) -> bool:
        if type(other) is Exact:
            return holds(self._numerator * other._denominator, other._numerator * self._denominator)
        if type(other) is int:
            return holds(self._numerator, other * self._denominator)
        return otherwise(self, other)

    return compare


class Exact(Fraction):
    """A `Fraction` in every way. Its four operations with a fraction or a whole number give another `Exact`."""

    __slots__ = ()
    _numerator: int
    _denominator: int

    # The two commonest reduce their own result, as calling `ratio` would add a third to their time.

    def __add__(self, other: Any) -> Any:
        if type(other) is Exact:
            above = self._numerator * other._denominator + other._numerator * self._denominator
            below = self._denominator * other._denominator
        elif type(other) in NUMBERS:
            if not other:
                return self
            above = self._numerator * other.denominator + other.numerator * self._denominator
            below = self._denominator * other.denominator
        else:
            return Fraction.__add__(self, other)
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

    def __mul__(self, other: Any) -> Any:
        if type(other) is Exact:
            above, below = self._numerator * other._numerator, self._denominator * other._denominator
        elif type(other) in NUMBERS:
            above, below = self._numerator * other.numerator, self._denominator * other.denominator
        else:
            return Fraction.__mul__(self, other)
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

    def __sub__(self, other: Any) -> Any:
        if type(other) is Exact:
            above = self._numerator * other._denominator - other._numerator * self._denominator
            return ratio(above, self._denominator * other._denominator)
        return self + -other if type(other) in NUMBERS else Fraction.__sub__(self, other)

    def __truediv__(self, other: Any) -> Any:
        if type(other) is Exact and other._numerator > 0:
            return ratio(self._numerator * other._denominator, self._denominator * other._numerator)
        if type(other) is int and other > 0:
            return ratio(self._numerator, self._denominator * other)
        return exact(found) if type(found := Fraction.__truediv__(self, other)) is Fraction else found

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __rtruediv__(self, other: Any) -> Any:
        if type(other) is int and self._numerator > 0:
            return ratio(other * self._denominator, self._numerator)
        return exact(other) / self if type(other) in NUMBERS else Fraction.__rtruediv__(self, other)

    def __neg__(self) -> Exact:
        return ratio(-self._numerator, self._denominator)

    def __abs__(self) -> Exact:
        return -self if self._numerator < 0 else self

    def __bool__(self) -> bool:
        return self._numerator != 0

    def __repr__(self) -> str:
        return f"Fraction({self._numerator}, {self._denominator})"

    __lt__ = _ordering(operator.lt, Fraction.__lt__)
    __le__ = _ordering(operator.le, Fraction.__le__)
    __gt__ = _ordering(operator.gt, Fraction.__gt__)
    __ge__ = _ordering(operator.ge, Fraction.__ge__)

    def __eq__(self, other: Any) -> bool:
        if type(other) is Exact:
            return self._numerator == other._numerator and self._denominator == other._denominator
        if type(other) is int:
            return self._numerator == other and self._denominator == 1
        return Fraction.__eq__(self, other)

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(self._numerator) if self._denominator == 1 else Fraction.__hash__(self)


NUMBERS = frozenset({Exact, int, Fraction})  # the types of a number that is settled


def ratio(above: int, below: int) -> Exact:
    """`below` must be positive."""
    made, common = _blank(Exact), gcd(above, below)
    made._numerator = above // common
    made._denominator = below // common
    return made


def exact(number: Fraction | float | str) -> Exact:
    """The same number, or the one that these digits spell."""
    if type(number) is Exact:
        return number
    return _spelt(number) if isinstance(number, str) else ratio(*number.as_integer_ratio())


@lru_cache(1024)
def _spelt(digits: str) -> Exact:
    return exact(Fraction(digits))
