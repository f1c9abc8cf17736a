"""Whether a wall is held to the rules for a bearing wall: it bears its own block's roof, or that of a block beside it."""

from __future__ import annotations

from rules.engine import Calculation, Context, Member, Text, Value
from rules.engine.values import settle
from rules.facts import plan, wall
from rules.facts.blocks import BLOCKS
from rules.geometry.shapes import ACROSS, overlap


def _loaded(context: Context, member: Member | None) -> Value:
    """A block that has no wall of its own on one side rests on the shared one, if its walls that way bear."""
    assert member is not None
    said = wall.bearing.evaluate(context, member)
    if said is True or not context.listing(BLOCKS).members:
        return said
    drawn, listed = plan.geometry(context), plan.every_wall(context)
    if (own := drawn.walls.get(member.id)) is None:
        return said
    alongside = (
        listed[other.id]
        for other in drawn.storey(own.block.group, own.level)
        if other.block.id > own.block.id
        and other.along == own.along
        and other.id in listed
        and own.line in other.block.floor.on(ACROSS[own.along])
        and overlap(own.stretch, other.block.floor.on(own.along)) > 0
    )
    return settle([said, *(wall.bearing.evaluate(context.of(each), each) for each in alongside)], True)


LOADED = Calculation(
    wall.bearing.name,
    _loaded,
    [wall.bearing],
    per=plan.WALLS,
    reads=Text("{0}，或相连部分的屋盖、楼盖压在这道墙上", "{0}, or a joined block's roof or floor rests on it"),
)
