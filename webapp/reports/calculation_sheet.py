"""The calculation sheets, arranged for print. Every result is the rules' own."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from rules.capacity.calculation import Sheet, WallResult
from rules.capacity.loads import Load
from rules.capacity.width import WidthResult
from rules.engine import Member, Span, Text, Unknown, Value
from rules.engine.numbers import show
from rules.engine.values import bounds
from rules.facts import roof
from rules.mechanics.shear import WallShear
from rules.mechanics.storey_shear import Storey
from webapp.reports.content import Content, Want, grouped


class End(NamedTuple):
    load: Value
    area: Value
    stress: Value
    capacity: WallShear | None  # None where the table gives this mortar no strength


class Level(NamedTuple):
    member: Member
    storey: Storey
    loads: list[Load]  # the floor's or roof's own weight, then its live load or snow
    walls: list[WallResult]

    def carried(self, result: WallResult) -> Value:
        """The plan area of floor or roof that rests on a wall. A load that is a range cannot be divided back out."""
        return None if isinstance(self.storey.deck_load, Unknown) else result.wall.deck / self.storey.deck_load

    def beside(self, result: WallResult) -> list[WallResult]:
        """The walls that share the shear with this one, itself included."""
        return [each for each in self.walls if each.wall.cross is result.wall.cross and each.wall.resists]


class Calculation(NamedTuple):
    """Appendix A: either a `sheet`, or what it `wants`."""

    sheet: Sheet | None
    wants: tuple[Want, ...]
    levels: list[Level]
    unit_weights: list[tuple[Load, list[Member]]]
    roof: list[tuple[Text, Text]]

    @property
    def ranged(self) -> bool:
        results = (result for level in self.levels for result in level.walls)
        return any(isinstance(x, Span) for each in results for x in (each.mortar, each.stress, each.wall.shear))

    @property
    def masonries(self) -> set[str | None]:
        return {each.masonry for level in self.levels for each in level.walls if each.strongest}

    @property
    def example(self) -> tuple[Level, WallResult] | None:
        """The wall that is worked in full: the one with the least in hand."""
        checked = [(level, each) for level in self.levels for each in level.walls if each.strongest]
        return max(checked, key=lambda pair: _use(pair[1]), default=None)

    @staticmethod
    def ends(result: WallResult) -> list[End]:
        """A wall's capacity; where anything is a range, at its weak end and then at its strong end."""
        pairs = zip(bounds(result.wall.vertical_load), bounds(result.wall.area), strict=True)
        weak, strong = (
            End(load, area, max(load, 0) / area / 1000, capacity)
            for (load, area), capacity in zip(pairs, (result.weakest, result.strongest), strict=True)
        )
        return [weak] if weak == strong else [weak, strong]


def _use(result: WallResult) -> float:
    return float(bounds(result.wall.shear)[1]) / max(float(bounds(result.between("capacity_kn"))[0]), 0.001)


def calculation(content: Content) -> Calculation | None:
    sheet = content.assessment.sheet("appendix_a")
    if isinstance(sheet, Unknown):
        return Calculation(None, content.wants(sheet.gaps), [], [], [])
    if not isinstance(sheet, Sheet):
        return None
    loads, results = list(sheet.loads.values()), sheet.walls.values()
    levels = [
        Level(member, storey, loads[2 * n : 2 * n + 2], [r for r in results if r.member.ids["storey"] == member.id])
        for n, (member, storey) in enumerate(zip(content.storeys, sheet.house.storeys, strict=True))
    ]
    alike = grouped(
        results, lambda each: (bounds(each.unit_weight.total), tuple(part.name for part in each.unit_weight.parts))
    )
    weights = [(same[0].unit_weight, [each.member for each in same]) for same in alike.values()]
    return Calculation(sheet, (), levels, weights, content.answers([roof.form, roof.rise]))


def widths(content: Content) -> list[tuple[Member, WidthResult | None, tuple[Want, ...]]]:
    """Each storey against the width table, or why it could not be. Beside appendix A, only a result is worth printing."""
    found = content.assessment.sheet("width_table")
    if not isinstance(found, list):
        return []
    calculated = content.assessment.sheet("appendix_a") is not False
    return [
        (storey, None, content.wants(result.gaps))
        if isinstance(result, Unknown)
        else (storey, result, content.wants(result.holds.gaps) if isinstance(result.holds, Unknown) else ())
        for storey, result in found
        if not calculated or (isinstance(result, WidthResult) and isinstance(result.holds, bool))
    ]


def figure(value: Value, places: int = 2, *, term: bool = False) -> str:
    """A number to fixed places, so that columns line up. As a `term` of a formula, a range takes brackets."""
    if value is None:
        return "—"
    ends = dict.fromkeys(
        show(end) if isinstance(end, float) else f"{float(round(Fraction(end), places)):.{places}f}"
        for end in bounds(value)
    )
    return f"({'–'.join(ends)})" if term and len(ends) > 1 else "–".join(ends)
