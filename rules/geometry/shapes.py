"""Blocks, walls and openings in plan. Lengths are in metres, between centre lines.

The origin is the main block's front left corner, as one faces its front: x runs to the right and y to the back.
In a house of one block whose walls all run through, a length may be a range or unknown. In any other it is exact.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import combinations, pairwise
from typing import Literal, NamedTuple, TypeAlias

from rules.engine.exact import exact
from rules.engine.values import NO_GAPS, Gaps, Value

Axis: TypeAlias = Literal["x", "y"]
Side: TypeAlias = Literal["front", "back", "left", "right"]
MAIN = ""  # the main block's id
ACROSS: dict[Axis, Axis] = {"x": "y", "y": "x"}


def overlap(first: tuple[Value, Value], second: tuple[Value, Value]) -> Value:
    """The length that two stretches share; negative for the gap between them."""
    return min(first[1], second[1]) - max(first[0], second[0])


class Rectangle(NamedTuple):
    x: tuple[Value, Value]
    y: tuple[Value, Value]

    def on(self, axis: Axis) -> tuple[Value, Value]:
        return self.x if axis == "x" else self.y

    def size(self, axis: Axis) -> Value:
        start, end = self.on(axis)
        return end - start

    @property
    def area(self) -> Value:
        return self.size("x") * self.size("y")

    def meets(self, other: Rectangle) -> bool:
        """Whether the two have a length of edge in common."""
        lesser, greater = sorted((overlap(self.x, other.x), overlap(self.y, other.y)))
        return bool(lesser == 0 < greater)


def around(rectangles: Iterable[Rectangle]) -> Rectangle:
    """The least rectangle that holds them all."""
    xs, ys = zip(*rectangles, strict=True)
    if len(xs) == 1:  # its sizes may be ranges
        return Rectangle(xs[0], ys[0])
    return Rectangle(*((min(low for low, _ in each), max(high for _, high in each)) for each in (xs, ys)))


@dataclass(eq=False)
class Block:
    """A rectangle with its own storeys and roof. Its bays, depth and walls are named as one faces its own front."""

    id: str
    floor: Rectangle
    faces: Side  # the way that its front looks, named as the main block's sides are
    storeys: int
    bays: Sequence[Value]
    length: Value
    depth: Value
    group: str  # the first of the blocks that act together with it

    @property
    def ridge(self) -> Axis:
        """The way that its long walls run."""
        return "x" if self.faces in ("front", "back") else "y"

    def runs_backwards(self, cross: bool) -> bool:
        """Whether its cross walls (from its front) or its long walls (from its left) run against their axis."""
        return self.faces in (("back", "right") if cross else ("back", "left"))


@dataclass(eq=False)
class Wall:
    """It runs `along` one axis from `start` to `end`, the lesser first, and stands at `line` on the other."""

    id: str
    block: Block
    level: int  # 1 is the ground storey
    place: str  # in its block: left, x1, x2… right, front, mid or back
    cross: bool  # in its block, as against a long wall
    inner: bool
    along: Axis
    line: Value
    start: Value
    end: Value
    length: Value
    whole: bool = True  # it runs from one side of its block to the other

    @property
    def stretch(self) -> tuple[Value, Value]:
        return self.start, self.end

    def at(self, distance: Value) -> Value:
        """Where a point lies on its axis, from the distance at which an opening is recorded."""
        return self.end - distance if self.block.runs_backwards(self.cross) else self.start + distance

    def in_line_with(self, other: Wall) -> bool:
        return self.along == other.along and self.line == other.line


class Opening(NamedTuple):
    """`at` is the distance to its nearer edge from the wall's left or front end, as one faces the block's front."""

    width: Fraction
    height: Fraction
    times: int
    at: Fraction | None = None


class Pier(NamedTuple):
    width: Fraction  # negative where the openings do not fit
    height: Fraction  # that of the taller opening beside it


class Rows(tuple[Opening, ...]):
    """A wall's openings, with their measures."""

    def __init__(self, rows: Iterable[Opening] = ()) -> None:
        self.total_width = self.total_area = self.widest = self.tallest = exact(0)
        for width, height, times, _ in self:
            self.total_width += width * times
            self.total_area += width * height * times
            self.widest, self.tallest = max(self.widest, exact(width)), max(self.tallest, exact(height))
        self.number = exact(sum(row.times for row in self))
        self.placed = all(row.at is not None for row in self)

    @cached_property
    def up_to_the_last(self) -> tuple[list[Pier], Fraction, Fraction]:
        """The pier before each opening that is placed, then where the last one ends, and its height."""
        placed = sorted((each.at, each.at + each.width, each.height) for each in self if each.at is not None)
        edges = [(exact(0), exact(0), exact(0)), *placed]
        before = [Pier(start - end, max(one, other)) for (_, end, one), (start, _, other) in pairwise(edges)]
        return before, *edges[-1][1:]


@dataclass
class Plan:
    """What can be drawn so far. `gaps` says what keeps a block or a wall's extent out of it."""

    blocks: dict[str, Block]
    walls: dict[str, Wall]  # by member id
    gaps: Gaps = NO_GAPS
    plain: bool = True  # one block, whose walls all run through
    memo: dict[object, Value] = field(default_factory=dict, repr=False)

    def joined(self, group: str, level: int = 1) -> list[Block]:
        """The blocks that act together and have this storey."""
        return [each for each in self.blocks.values() if each.group == group and each.storeys >= level]

    def storey(self, group: str, level: int) -> Sequence[Wall]:
        """Its walls. Ask only once the plan is laid out."""
        found: list[Wall] | None = self.memo.get((group, level))
        if found is None:
            found = [each for each in self.walls.values() if each.level == level and each.block.group == group]
            self.memo[group, level] = found
        return found

    def is_rectangle(self, group: str, level: int) -> bool:
        floors = [each.floor for each in self.joined(group, level)]
        return len(floors) == 1 or bool(sum(each.area for each in floors) == around(floors).area)

    def under(self, wall: Wall) -> Mapping[Wall, Value]:
        """The walls on which one stands, each with the share of its length."""
        if wall not in self.memo:
            below = self.storey(wall.block.group, wall.level - 1)
            if self.plain:
                self.memo[wall] = {each: 1 for each in below if each.place == wall.place}
            else:
                shared = {each: overlap(each.stretch, wall.stretch) for each in below if each.in_line_with(wall)}
                self.memo[wall] = {each: length / wall.length for each, length in shared.items() if length > 0}
        found: Mapping[Wall, Value] = self.memo[wall]
        return found

    def wing_share(self, group: str) -> Fraction:
        """How far the longest wing stands out, as a share of the whole plan's size that way.

        The body is the largest rectangle that whole blocks make up, so it does not matter which block is the main.
        """
        if (key := (Plan.wing_share, group)) not in self.memo:
            self.memo[key] = _wing_share([each.floor for each in self.joined(group)])
        return exact(self.memo[key])


def _wing_share(floors: Sequence[Rectangle]) -> Value:
    if len(floors) == 1:
        return 0
    whole = around(floors)

    def is_filled(body: Rectangle, area: Value) -> bool:
        inside = (each for each in floors if all(a <= c and d <= b for (a, b), (c, d) in zip(body, each, strict=True)))
        return bool(sum(each.area for each in inside) == area)

    def share(body: Rectangle) -> Value:
        return max(
            abs(edge - own) / whole.size(axis)
            for axis in ACROSS
            for edge, own in zip(whole.on(axis), body.on(axis), strict=True)
        )

    bodies = [(body.area, body) for body in (whole, *floors, *map(around, combinations(floors, 2)))]
    largest = next(area for area, body in sorted(bodies, reverse=True) if is_filled(body, area))
    return max(share(body) for area, body in bodies if area == largest and is_filled(body, area))
