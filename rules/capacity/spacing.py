"""The largest distance between cross walls that can resist an earthquake."""

from __future__ import annotations

from rules.engine import Calculation, Context, Expr, Member, Text, Unknown, Value
from rules.engine.units import M
from rules.engine.values import bounds, gaps_of, largest, span
from rules.facts import blocks, places, plan
from rules.geometry import Wall, bands
from rules.geometry.shapes import ACROSS

_READS = Text(
    "在本部分内，从一端到另一端，相邻两道满足下列条件的横墙之间的最大距离：{3}。不通长的墙只在它穿过的范围内算数。",
    "The greatest distance, from end to end of the block, between cross walls for which this holds: {3}. "
    "A part-length wall counts only for the part that it crosses.",
)


def largest_spacing(counts: Expr) -> Expr:
    """For each storey of a block, measured across every inner cross wall for which `counts` does not hold."""

    def measure(context: Context, storey: Member | None) -> Value:
        assert storey is not None
        length = plan.house_length.evaluate(context, None)
        if type(length) is Unknown:
            return length
        drawn, unlisted = plan.geometry(context), context.listing(plan.WALLS).gaps
        if drawn.gaps:
            return Unknown(drawn.gaps)
        block, listed = drawn.blocks[blocks.id_of(context)], plan.every_wall(context)
        slices = bands(drawn, block.group, places.level_of(storey), ACROSS[block.ridge])
        slices = [band for band in slices if block in band.blocks]
        standing: dict[Wall | None, Value] = {
            wall: counts.evaluate(context.of(listed[wall.id]), listed[wall.id])
            for band in slices
            for wall in band.walls[1:-1]
            if wall
        }

        def widest(among: set[Wall | None]) -> Value:
            apart = [each for band in slices for each in band.spacings(block, among)]
            return largest(apart) if isinstance(length, Unknown) else max(apart)

        certain = {wall for wall, holds in standing.items() if holds is True}
        most, doubts = widest(certain), unlisted | gaps_of(length, *standing.values())
        if not doubts:
            return most
        possible = {wall for wall, holds in standing.items() if holds is not False} | ({None} if unlisted else set())
        return span(bounds(widest(possible))[0], bounds(most)[1], doubts)

    uses = [plan.bay_width, plan.bays, plan.wall_present, counts]
    name = Text("最大横墙间距", "Largest cross-wall spacing")
    return Calculation(name, measure, uses, unit=M, per=plan.STOREYS, reads=_READS)
