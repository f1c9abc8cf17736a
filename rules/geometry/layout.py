"""Placing blocks beside one another, and their walls in them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from rules.engine.exact import exact
from rules.engine.text import Text
from rules.engine.values import Value
from rules.geometry.shapes import ACROSS, MAIN, Axis, Block, Plan, Rectangle, Side, Wall, overlap

ZERO = exact(0)
OUTER = ("left", "right", "front", "back")
NO_HOST = Text("它所挨着的部分不在图上。", "The block that it stands beside is not on the plan.")
NO_CONTACT = Text("按这个距离，它碰不到所挨着的墙。", "At that distance it does not touch the wall beside it.")
OVERLAPS = Text("它与房屋的另一部分重叠。", "It overlaps another block.")
IN_TWO = Text(
    "它的一道墙被别的部分从中间截断，请把它分成两部分来画。",
    "Another block cuts one of its walls in two. Draw it as two blocks.",
)


class Placing(NamedTuple):
    """Sides, and the way that it faces, are named as the main block's are."""

    host: str
    side: Side
    from_end: bool  # measured from the right or back end of that side, not from the left or front
    offset: Fraction
    faces: Side
    joined: bool
    gap: Fraction = ZERO
    alike: bool = False  # its storeys and roof are the host's


class Extent(NamedTuple):
    """Of a part-length wall, from its block's front or left."""

    start: Fraction
    length: Fraction


class Outline(NamedTuple):
    """A block as it was recorded."""

    id: str
    storeys: int
    bays: Sequence[Value]
    depth: Value
    mid: Value  # the inner long wall's distance from the front
    walls: Mapping[str, tuple[int, str, Extent | None]]  # by id: its level, place and extent
    placing: Placing | None = None


def lay_out(outlines: Sequence[Outline]) -> tuple[Plan, dict[str, Text]]:
    """The plan, main block first, and why each block that is left out of it does not fit."""
    plan = Plan({}, {})
    misfits = {}
    for outline in outlines:
        try:
            _add(plan, outline)
        except _Misfit as misfit:
            misfits[outline.id] = misfit.args[0]
    plan.plain = len(plan.blocks) == 1 and all(each.whole for each in plan.walls.values())
    return plan, misfits


class _Misfit(Exception):
    pass


def _add(plan: Plan, outline: Outline) -> None:
    lines = list(accumulate(outline.bays))
    sizes, placing = (outline.bays, lines[-1], outline.depth), outline.placing
    if placing is None:
        floor = Rectangle((ZERO, lines[-1]), (ZERO, outline.depth))
        block = Block(outline.id, floor, "front", outline.storeys, *sizes, MAIN)
        walls = list(_walls(block, outline, lines))
    else:
        if (host := plan.blocks.get(placing.host)) is None:
            raise _Misfit(NO_HOST)
        floor = _floor(host.floor, placing, lines[-1], outline.depth)
        if any(
            min(overlap(floor.x, each.floor.x), overlap(floor.y, each.floor.y)) > 0 for each in plan.blocks.values()
        ):
            raise _Misfit(OVERLAPS)
        if placing.joined and not floor.meets(host.floor):
            raise _Misfit(NO_CONTACT)
        group = host.group if placing.joined else outline.id
        block = Block(outline.id, floor, placing.faces, outline.storeys, *sizes, group)
        walls = [left for wall in _walls(block, outline, lines) for left in _unshared(wall, plan)]
        if placing.joined and placing.alike:
            _continue(plan, host, block)
    plan.blocks[block.id] = block
    plan.walls |= {wall.id: wall for wall in walls}


def _floor(host: Rectangle, placing: Placing, length: Fraction, depth: Fraction) -> Rectangle:
    along: Axis = "x" if placing.side in ("front", "back") else "y"
    wide, deep = (length, depth) if (placing.faces in ("front", "back")) == (along == "x") else (depth, length)
    (first, last), (near, far) = host.on(along), host.on(ACROSS[along])
    start = last - placing.offset - wide if placing.from_end else first + placing.offset
    gap = ZERO if placing.joined else placing.gap
    edge = near - gap - deep if placing.side in ("front", "left") else far + gap
    beside, out = (start, start + wide), (edge, edge + deep)
    return Rectangle(beside, out) if along == "x" else Rectangle(out, beside)


def _walls(block: Block, outline: Outline, bay_lines: Sequence[Value]) -> Iterator[Wall]:
    ways = {
        cross: (along, length, block.floor.on(along), block.runs_backwards(cross))
        for cross, along, length in ((True, ACROSS[block.ridge], block.depth), (False, block.ridge, block.length))
    }

    def placed(cross: bool, distance: Value) -> Value:
        """On the axis along which the block's cross walls, or its long walls, run."""
        _, _, (low, high), backwards = ways[cross]
        return high - distance if backwards else distance if block.id == MAIN else low + distance

    across = {f"x{n}": line for n, line in enumerate(bay_lines, 1)} | {"left": ZERO, "right": block.length}
    back = {"front": ZERO, "mid": outline.mid, "back": block.depth}
    for id, (level, place, extent) in outline.walls.items():
        cross = place in across
        along, length, (start, end), _ = ways[cross]
        line = placed(not cross, across[place] if cross else back[place])
        whole = extent is None or extent == Extent(ZERO, length)
        if extent and not whole:
            length = extent.length
            start, end = sorted(placed(cross, each) for each in (extent.start, extent.start + length))
        yield Wall(id, block, level, place, cross, place not in OUTER, along, line, start, end, length, whole)


def _unshared(wall: Wall, plan: Plan) -> Iterator[Wall]:
    """What is left of an outer wall where an earlier block's wall serves both."""
    pieces = [wall.stretch]
    for other in () if wall.inner else plan.joined(wall.block.group, wall.level):
        if wall.line in other.floor.on(ACROSS[wall.along]):
            low, high = other.floor.on(wall.along)
            cut = (each for start, end in pieces for each in ((start, min(end, low)), (max(start, high), end)))
            pieces = [(start, end) for start, end in cut if start < end]
    if len(pieces) > 1:
        raise _Misfit(IN_TWO)
    for start, end in pieces:
        yield (
            replace(wall, start=start, end=end, length=end - start, whole=False) if end - start < wall.length else wall
        )


def _continue(plan: Plan, host: Block, block: Block) -> None:
    """Where a block only lengthens its host, the end wall between them is an inner cross wall."""
    along = ACROSS[host.ridge]
    if block.ridge == host.ridge and block.floor.on(along) == host.floor.on(along):
        for wall in plan.walls.values():
            if wall.block is host and wall.cross and wall.line in block.floor.on(host.ridge):
                wall.inner = True
