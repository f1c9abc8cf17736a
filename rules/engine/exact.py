"""Exact fractions with quicker arithmetic. An assessment makes thousands, and `Fraction` is four times slower."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from math import gcd
from typing import Any

_blank = object.__new__


class Exact(Fraction):
    """A `Fraction` in every way. Its four operations with a fraction or a whole number give another `Exact`."""

    __slots__ = ()
    _numerator: int
    _denominator: int
    numerator, denominator = vars(Fraction)["_numerator"], vars(Fraction)["_denominator"]  # as quick as an int's

    # Each reduces its own result, as calling `ratio` would add a third to its time.

    def __add__(self, other: Any) -> Any:
        if type(other) not in NUMBERS:
            return Fraction.__add__(self, other)
        if not other.numerator:
            return self
        above = self._numerator * other.denominator + other.numerator * self._denominator
        below = self._denominator * other.denominator
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

    def __mul__(self, other: Any) -> Any:
        if type(other) not in NUMBERS:
            return Fraction.__mul__(self, other)
        above, below = self._numerator * other.numerator, self._denominator * other.denominator
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

    def __sub__(self, other: Any) -> Any:
        if type(other) not in NUMBERS:
            return Fraction.__sub__(self, other)
        if not other.numerator:
            return self
        above = self._numerator * other.denominator - other.numerator * self._denominator
        below = self._denominator * other.denominator
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

    def __truediv__(self, other: Any) -> Any:
        if type(other) not in NUMBERS or other.numerator <= 0:
            return exact(found) if type(found := Fraction.__truediv__(self, other)) is Fraction else found
        above, below = self._numerator * other.denominator, self._denominator * other.numerator
        made, common = _blank(Exact), gcd(above, below)
        made._numerator, made._denominator = above // common, below // common
        return made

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

    def __lt__(self, other: Any) -> bool:
        if type(other) in NUMBERS:
            return self._numerator * other.denominator < other.numerator * self._denominator  # type: ignore[no-any-return]
        return Fraction.__lt__(self, other)

    def __le__(self, other: Any) -> bool:
        if type(other) in NUMBERS:
            return self._numerator * other.denominator <= other.numerator * self._denominator  # type: ignore[no-any-return]
        return Fraction.__le__(self, other)

    def __gt__(self, other: Any) -> bool:
        if type(other) in NUMBERS:
            return self._numerator * other.denominator > other.numerator * self._denominator  # type: ignore[no-any-return]
        return Fraction.__gt__(self, other)

    def __ge__(self, other: Any) -> bool:
        if type(other) in NUMBERS:
            return self._numerator * other.denominator >= other.numerator * self._denominator  # type: ignore[no-any-return]
        return Fraction.__ge__(self, other)

    def __eq__(self, other: Any) -> bool:
        if type(other) in NUMBERS:
            return self._numerator == other.numerator and self._denominator == other.denominator  # type: ignore[no-any-return]
        return type(other) not in (str, tuple) and Fraction.__eq__(self, other)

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
