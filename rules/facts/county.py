"""A county engineer's standing decisions, and how the rules look them up.

Those that hold for a house stand among its answers, under `DECIDED`, so every copy of the answers keeps them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from rules.engine import Value
from rules.engine.context import DECIDED

Kind: TypeAlias = Literal["strength", "limits", "facing", "half_wall", "absent"]
Values: TypeAlias = Mapping[str, Value]


@dataclass(frozen=True, eq=False)
class StandingDecision:
    """`values` are least strengths or limits by fact id, or a facing's gain by its sides. `facts` are presumed absent.

    The fields after `date` narrow it. One that is empty narrows nothing.
    """

    id: str
    kind: Kind
    values: Mapping[str, Fraction] = field(default_factory=dict)
    facts: tuple[str, ...] = ()
    name: str = ""
    qualification: str = ""
    basis: str = ""
    date: str = ""
    county: str = ""
    township: str = ""
    village: str = ""
    built_from: int | None = None
    built_to: int | None = None
    system: str = ""
    materials: tuple[str, ...] = ()
    intensities: tuple[str, ...] = ()
    storeys: int | None = None

    @property
    def source(self) -> str:
        return f"{self.name}, {self.qualification}, {self.date}: {self.basis}"


@dataclass(frozen=True)
class Decided:
    """The decisions that hold for a house. Iterating gives the keys whose "cannot tell" they have filled in."""

    decisions: tuple[StandingDecision, ...]
    filled: Mapping[str, tuple[Value, Value]]  # by key: the answer as it was given, and what stands in for it

    def __iter__(self) -> Iterator[str]:
        return iter(self.filled)


def presumed(values: Values) -> list[str]:
    """The keys whose value comes from a decision, and not from this house."""
    decided = values.get(DECIDED)
    return [key for key, (_, now) in decided.filled.items() if values.get(key) is now] if decided else []


def of_kind(values: Values, kind: Kind) -> list[StandingDecision]:
    decided = values.get(DECIDED)
    return [each for each in decided.decisions if each.kind == kind] if decided else []


def lowest(values: Values, kind: Kind, figure: Value, material: Value) -> StandingDecision | None:
    """Of the decisions that give this figure for this material, the least favourable."""
    found = (each for each in of_kind(values, kind) if figure in each.values and material in each.materials)
    return min(found, key=lambda each: each.values[figure], default=None)


def facing(values: Values, material: Value, sides: Value) -> StandingDecision | None:
    """The decision whose `values[sides]` multiplies the shear capacity of a wall faced on "one" side or "both"."""
    return lowest(values, "facing", sides, material)


def half_wall_left_out(values: Values) -> bool:
    """Whether the lowest half-storey of wall is taken to rest on the ground, and so adds nothing to the mass."""
    return bool(of_kind(values, "half_wall"))
