"""Figures typed for a brick-timber storey must agree with the walls and other members that are listed."""

from __future__ import annotations

from rules.db11_1689_2019.common import has_any, m
from rules.engine import Cases, Checklist, Const, Expr, Text, any_of, count_of, given, named, number, total_of
from rules.engine.over import Over
from rules.engine.units import M
from rules.engine.values import largest
from rules.facts.heritage import brick as f
from rules.facts.heritage import building, timber
from rules.facts.heritage.brick import CROSS, PIERS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered

_PROJECTING = number("3/4")  # of the longest wall: the least that a regular plan's mean size can be


def _longest(zh: str, en: str, among: Expr) -> Expr:
    lengths = Cases((among, f.length), otherwise=m("0"))
    longest = Over("max", WALLS, lengths, lambda each: largest([0, *each]), LEVELS)
    return named(Text(zh, en), longest, LEVELS)


LENGTH = _longest("最长的纵墙", "Longest long wall", ~CROSS)
DEPTH = _longest("最长的横墙", "Longest cross wall", CROSS)
# A wall that is mostly opening, or that stops short, is no cross wall.
_BRACES = given(CROSS, (f.length - f.openings) * 2 >= f.length) & (f.length * 2 >= DEPTH)
_BAYS = count_of(WALLS, _BRACES, LEVELS) - 1
_IN_WALLS = total_of(WALLS, Cases((_BRACES, f.thickness.to(M)), otherwise=m("0")), LEVELS)
AREA_AGREES = f.area >= LENGTH * DEPTH * _PROJECTING

ch = Checklist()
ch.agree(
    "9.1.1",
    has_any(WALLS, SIDES),
    Text("每层的两个方向都须列出墙体。", "Each storey needs its walls listed in both directions."),
    each=SIDES,
)
ch.agree(
    "9.1.1",
    f.openings + f.slender <= f.length,
    Text("洞口与细长墙段的总宽不能超过墙长。", "Openings and slender lengths cannot add up to more than the wall."),
    each=WALLS,
)
for _kind in (WALLS, PIERS):
    ch.agree(
        "9.1.1",
        building.level <= building.storeys,
        Text("该构件所在楼层超出了层数。", "This member is on a storey that the building does not have."),
        each=_kind,
    )
ch.agree(
    "9.2.5",
    has_any(timber.BEAMS),
    Text("有大梁，须列出并检查。", "There are main beams, so list and inspect them."),
    when=f.beam_seat.exists,
)
ch.agree(
    "9.2.5",
    has_any(PIERS),
    Text("有独立砖柱，须列出并检查。", "There is a free-standing pier, so list and inspect it."),
    when=timber.span_on_pier.exists,
)
ch.agree(
    "9.3.8",
    (f.inner_walls < 1) | (f.inner_walls + 2 <= count_of(WALLS, Const(True), SIDES)),
    Text("内纵墙须与两道外纵墙一并列出。", "List the inner long walls beside the two outer ones."),
    when=~CROSS,
    each=SIDES,
)
ch.agree(
    "9.2.2",
    f.spacing * _BAYS + _IN_WALLS >= LENGTH,
    Text(
        "按所列横墙的道数和纵墙的长度，横墙间距不可能这么小。洞口过半或不到半个进深的墙不算横墙。请核对间距，或补列横墙。",
        "The cross walls listed cannot be this close along the long walls. One that is over half opening, or under half the depth, does not count. Check the spacing, or list the other walls.",
    ),
    each=LEVELS,
)
ch.agree(
    "9.2.2",
    f.width >= DEPTH * _PROJECTING,
    Text(
        "建筑宽度比所列的横墙短得多，请核对。", "The width is much less than a listed cross wall's length. Check them."
    ),
    when=building.regular,
    each=LEVELS,
)
_PIERCED = given(~CROSS, given(f.bearing, f.openings > m("0")))
ch.agree(
    "9.2.2",
    given(f.pier_width.exists, ~any_of(WALLS, given(_PIERCED, f.pier_width > f.length - f.openings), LEVELS)),
    Text(
        "承重纵墙上有洞口，须填写最窄的窗间墙，且不能宽于该墙的实墙总长。",
        "A bearing long wall has openings, so give its narrowest pier. It cannot be wider than all the wall that is left.",
    ),
    when=given(f.inner_walls < 1, any_of(WALLS, _PIERCED, LEVELS)),
    each=LEVELS,
)
ch.agree(
    "9.2.2",
    f.mixed_support,
    Text("列出了木柱，即属混合承重，请核对。", "Timber columns are listed, so they share the load. Check this answer."),
    when=given(Volunteered(timber.column, timber.COLUMN.present), has_any(timber.COLUMNS)),
)
