"""The floor between parallel walls: how far apart they stand, and how much of it lies beside each."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence
from functools import reduce
from itertools import accumulate, pairwise
from operator import add
from typing import NamedTuple

from rules.engine.exact import ratio
from rules.engine.values import Value
from rules.geometry.shapes import ACROSS, Axis, Block, Plan, Wall

HALF = ratio(1, 2)


def total(amounts: Sequence[Value]) -> Value:
    return reduce(add, amounts)


class Band(NamedTuple):
    """A slice of floor from edge to edge, across the walls that run one way. The same walls cross all of it.

    It passes a row of lines, on each of which a wall may stand. Step n lies between lines n and n + 1.
    """

    breadth: Value  # along the walls
    walls: Sequence[Wall | None]
    steps: Sequence[Value]
    blocks: Sequence[Block]  # of each step

    def within(self, block: Block) -> Band:
        first = self.blocks.index(block)
        last = first + self.blocks.count(block)
        return Band(self.breadth, self.walls[first : last + 1], self.steps[first:last], self.blocks[first:last])

    def spacings(self, block: Block, among: Container[Wall | None]) -> Iterator[Value]:
        """The distances over a block between these walls, and the edges. None stands for a line with no wall."""
        lines = [0, *(n for n in range(1, len(self.steps)) if self.walls[n] in among), len(self.steps)]
        return (total(self.steps[a:b]) for a, b in pairwise(lines) if block in self.blocks[a:b])

    def strips(self, among: Container[Wall | None]) -> Iterator[tuple[Wall, Block, Value]]:
        """The width of each block that lies beside each of these walls: halfway to the next, or to the edge."""
        standing = [(n, wall) for n, wall in enumerate(self.walls) if wall and wall in among]
        if not standing:
            return
        (first, left), (last, right) = standing[0], standing[-1]
        yield from ((left, self.blocks[n], self.steps[n]) for n in range(first))
        for (a, one), (b, other) in pairwise(standing):
            half = total(self.steps[a:b]) * HALF
            if self.blocks[a] is self.blocks[b - 1]:
                yield from ((one, self.blocks[a], half), (other, self.blocks[a], half))
                continue
            for block, step in zip(self.blocks[a:b], self.steps[a:b], strict=True):
                near = max(0, min(half, step))
                yield from ((wall, block, width) for wall, width in ((one, near), (other, step - near)) if width)
                half -= step
        yield from ((right, self.blocks[n], self.steps[n]) for n in range(last, len(self.steps)))


def bands(plan: Plan, group: str, level: int, along: Axis) -> list[Band]:
    """They cover a storey of the blocks that act together, across the walls that run `along` one axis."""
    key = (group, level, along)
    if key not in plan.memo:
        blocks = plan.joined(group, level)
        walls = [each for each in plan.storey(group, level) if each.along == along]
        plan.memo[key] = [_plain(blocks[0], walls, along)] if plan.plain else list(_sliced(blocks, walls, along))
    found: list[Band] = plan.memo[key]
    return found


def _plain(block: Block, walls: Sequence[Wall], along: Axis) -> Band:
    """It compares no lengths, so they may be ranges."""
    at = {each.place: each for each in walls}
    if along == "y":
        places = ["left", *(f"x{n}" for n in range(1, len(block.bays))), "right"]
        return Band(block.depth, [at.get(place) for place in places], block.bays, [block] * len(block.bays))
    steps = [at["mid"].line, block.depth - at["mid"].line] if "mid" in at else [block.depth]
    return Band(block.length, walls, steps, [block] * len(steps))


def _sliced(blocks: Sequence[Block], walls: Sequence[Wall], along: Axis) -> Iterator[Band]:
    across = ACROSS[along]
    ordered = sorted(blocks, key=lambda block: block.floor.on(across))
    cuts = {end for block in blocks for end in block.floor.on(along)}
    cuts.update(end for wall in walls if not wall.whole for end in wall.stretch)
    for low, high in pairwise(sorted(cuts)):
        crossing = {wall.line: wall for wall in walls if wall.start <= low and high <= wall.end}
        run: list[tuple[Value, Value, Block]] = []
        for block in ordered:
            start, end = block.floor.on(along)
            if start <= low and high <= end:
                lines = _lines(block, across, crossing)
                if run and run[-1][1] != lines[0]:
                    yield _band(high - low, run, crossing)
                    run = []
                run += [(a, b, block) for a, b in pairwise(lines)]
        if run:
            yield _band(high - low, run, crossing)


def _lines(block: Block, across: Axis, crossing: dict[Value, Wall]) -> list[Value]:
    """Its bay lines, or its edges and its inner long wall."""
    near, far = block.floor.on(across)
    if across == block.ridge:
        return list(accumulate(block.bays[:: -1 if block.runs_backwards(False) else 1], initial=near))
    return [near, *(wall.line for wall in crossing.values() if wall.block is block and wall.place == "mid"), far]


def _band(breadth: Value, run: Sequence[tuple[Value, Value, Block]], crossing: dict[Value, Wall]) -> Band:
    lines = [run[0][0], *(end for _, end, _ in run)]
    return Band(
        breadth, [crossing.get(line) for line in lines], [b - a for a, b, _ in run], [block for _, _, block in run]
    )
