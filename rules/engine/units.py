"""Units. Mixing dimensions is an error when a rule is written, and scales convert exactly."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Unit:
    symbol: str
    dimension: tuple[int, int, int]  # powers of length, force and angle
    size: Fraction = Fraction(1)  # in metres, kilonewtons and degrees

    def factor_to(self, other: Unit) -> Fraction:
        if self.dimension != other.dimension:
            raise TypeError(f"cannot convert {self.symbol or 'a plain number'} to {other.symbol or 'a plain number'}")
        return self.size / other.size

    def __mul__(self, other: Unit) -> Unit:
        return self._combine(other, 1, "·")

    def __truediv__(self, other: Unit) -> Unit:
        return self._combine(other, -1, "/")

    def _combine(self, other: Unit, power: int, sign: str) -> Unit:
        if other == ONE:
            return self
        if self == ONE and power == 1:
            return other
        length, force, angle = (a + power * b for a, b in zip(self.dimension, other.dimension, strict=True))
        made = Unit(f"{self.symbol}{sign}{other.symbol}", (length, force, angle), self.size * other.size**power)
        if made.dimension == ONE.dimension:
            return Unit("", made.dimension, made.size)
        return next((unit for unit in NAMED if (unit.dimension, unit.size) == (made.dimension, made.size)), made)


ONE = Unit("", (0, 0, 0))
PERCENT = Unit("%", (0, 0, 0), Fraction(1, 100))
M = Unit("m", (1, 0, 0))
CM = Unit("cm", (1, 0, 0), Fraction(1, 100))
MM = Unit("mm", (1, 0, 0), Fraction(1, 1000))
M2 = Unit("m²", (2, 0, 0))
KN = Unit("kN", (0, 1, 0))
KPA = Unit("kN/m²", (-2, 1, 0))
MPA = Unit("MPa", (-2, 1, 0), Fraction(1000))
KN_M3 = Unit("kN/m³", (-3, 1, 0))
DEGREE = Unit("°", (0, 0, 1))
NAMED = (M, CM, MM, M2, KN, KPA, MPA, KN_M3, DEGREE)
