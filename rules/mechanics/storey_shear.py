"""From a house's weights to the shear on each wall: appendix A.1 of the two rural standards.

Lengths are in m and forces in kN. Any of them may be a `Span`, and the results then enclose every possibility.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

from rules.engine.values import Value, at_most, gaps_of, one_of, reciprocal

Deck: TypeAlias = Literal["flexible", "semi_rigid", "rigid"]
HALF, ZERO = Fraction(1, 2), Fraction(0)
TWO_STOREY_FACTOR = Fraction("0.95")


@dataclass
class Wall:
    place: str  # the same on every storey for walls above one another
    cross: bool
    at: Value  # from the left end for a cross wall, from the front for a long wall
    length: Value
    thickness: Value
    openings_width: Value
    openings_area: Value
    gable_area: Value
    unit_weight: Value
    bearing: bool
    resists: bool  # a wall that is written off keeps its weight and loses its strength
    slender: Value = ZERO  # length in piers that carry weight but resist nothing

    body: Value = ZERO  # weight between floor and eaves
    gable: Value = ZERO
    deck: Value = ZERO  # floor or roof load that rests on it
    above: Value = ZERO  # all that the storey above puts on it
    area: Value = ZERO  # net section at mid-height
    strip: Value = ZERO
    stiffness: Value = None
    share: Value = ZERO
    shear: Value = ZERO

    @property
    def vertical_load(self) -> Value:
        """On the net section, at mid-height."""
        load = self.body * HALF + self.gable + self.deck + self.above
        return load if self.slender == 0 else load * (1 - self.slender / (self.length - self.openings_width))


@dataclass
class Storey:
    height: Value
    deck: Deck  # the floor or roof above it
    deck_load: Value  # kN/m² of plan: own weight and half the live load or snow
    two_way: bool  # a cast slab, which rests on bearing walls in both directions
    walls: list[Wall]

    wall_weight: Value = ZERO
    deck_weight: Value = ZERO
    mass: Value = ZERO  # G_i
    level: Value = ZERO  # H_i
    force: Value = ZERO  # F_i
    shear: Value = ZERO  # V_i


@dataclass
class House:
    """Making one works out everything that is not given."""

    bay_lines: Sequence[Value]  # from 0 to the length
    depth: Value
    alpha: Value
    storeys: Sequence[Storey]  # ground first

    equivalent_weight: Value = field(init=False)
    base_shear: Value = field(init=False)

    @property
    def length(self) -> Value:
        return self.bay_lines[-1]

    def __post_init__(self) -> None:
        for storey in self.storeys:
            self._weigh(storey)
            self._rest_deck(storey)
        self._shake()
        for storey in self.storeys:
            _share(storey, [wall for wall in storey.walls if wall.cross and wall.resists], self.length)
            _share(storey, [wall for wall in storey.walls if not wall.cross and wall.resists], self.depth)

    def _weigh(self, storey: Storey) -> None:
        for wall in storey.walls:
            per_m2 = wall.unit_weight * wall.thickness
            wall.body = per_m2 * (wall.length * storey.height - wall.openings_area)
            wall.gable = per_m2 * wall.gable_area
            wall.area = wall.thickness * (wall.length - wall.openings_width - wall.slender)
        storey.wall_weight = sum(wall.body + wall.gable for wall in storey.walls)
        storey.deck_weight = storey.deck_load * self.length * self.depth

    def _rest_deck(self, storey: Storey) -> None:
        """Each bay line gathers half a bay from either side. With no bearing wall on it, a beam takes that to the long walls."""
        cross = {wall.place: wall for wall in storey.walls if wall.cross and wall.bearing}
        long = [wall for wall in storey.walls if not wall.cross and wall.bearing]
        places = ["left", *(f"x{n}" for n in range(1, len(self.bay_lines) - 1)), "right"]
        left_over = storey.deck_weight
        per_metre = storey.deck_load * self.depth * (HALF if storey.two_way and long else 1)
        for place, strip in zip(places, _strips(self.bay_lines, self.length), strict=True):
            if place in cross:
                cross[place].deck = per_metre * strip
                left_over -= cross[place].deck
        if long:
            # A long wall that bears nothing leaves its strip to a post or beam, not to the other walls.
            lines = [wall for wall in storey.walls if not wall.cross and (wall.bearing or wall.place != "mid")]
            for wall, strip in zip(lines, _strips([wall.at for wall in lines], self.depth), strict=True):
                if wall.bearing:
                    wall.deck = left_over * strip / self.depth

    def _shake(self) -> None:
        """A.1.1 and A.1.2. All the lower walls and half the upper ones go with the floor, so no wall is left out."""
        lower, upper = self.storeys[0], self.storeys[-1]
        lower.level = lower.height
        lower.mass = lower.deck_weight + lower.wall_weight
        if upper is lower:
            self.equivalent_weight = lower.mass
            self.base_shear = lower.force = lower.shear = self.alpha * lower.mass
            return
        upper.level = lower.height + upper.height
        lower.mass += upper.wall_weight * HALF
        upper.mass = upper.deck_weight + upper.wall_weight * HALF
        self.equivalent_weight = TWO_STOREY_FACTOR * (lower.mass + upper.mass)
        self.base_shear = lower.shear = self.alpha * self.equivalent_weight
        moments = lower.mass * lower.level + upper.mass * upper.level
        upper.force = upper.shear = self.base_shear * upper.mass * upper.level / moments
        lower.force = self.base_shear - upper.force
        above = {wall.place: wall.body + wall.gable + wall.deck for wall in upper.walls}
        for wall in lower.walls:
            wall.above = above.get(wall.place, ZERO)


def _strips(lines: Sequence[Value], extent: Value) -> list[Value]:
    """Widths that reach halfway to each neighbour; the first and last reach the edge of the plan."""
    edges = [ZERO, *((a + b) * HALF for a, b in zip(lines, lines[1:], strict=False)), extent]  # noqa: RUF007
    return [edges[n + 1] - edges[n] for n in range(len(lines))]


def _share(storey: Storey, walls: Sequence[Wall], extent: Value) -> None:
    """A.1.3 to A.1.5: by strip under timber, by stiffness under a rigid slab, and the mean of both under planks."""
    for wall, strip in zip(walls, _strips([wall.at for wall in walls], extent), strict=True):
        wall.strip = strip
        wall.share = strip / extent
    if storey.deck != "flexible" and walls:
        for wall in walls:
            wall.stiffness = _stiffness(wall, storey.height)
        total = sum(wall.stiffness for wall in walls)
        per_stiffness = reciprocal(total)
        for wall in walls:
            # Walls that are all too slender to count must still carry the storey between them.
            by_stiffness = wall.share if total == 0 else wall.stiffness * per_stiffness
            wall.share = by_stiffness if storey.deck == "rigid" else (wall.share + by_stiffness) * HALF
    for wall in walls:
        wall.shear = wall.share * storey.shear


def _stiffness(wall: Wall, height: Value) -> Value:
    """Shear alone for a squat wall, shear and bending up to four times as high as long, and nothing beyond."""
    ratio = height / wall.length
    squat, counts = at_most(ratio, 1, strictly=True), at_most(ratio, 4)
    if squat is True:
        return wall.area / (3 * height)
    possible = [] if counts is False else [wall.area / (height * (3 + ratio * ratio))]
    if squat is not False:
        possible.append(wall.area / (3 * height))
    if counts is not True:
        possible.append(ZERO)
    return one_of(possible, gaps_of(ratio))
