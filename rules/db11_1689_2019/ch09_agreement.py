"""Figures typed for a brick-timber storey must agree with the walls and other members that are listed."""

from __future__ import annotations

from rules.db11_1689_2019.ch09_table4 import TOP
from rules.db11_1689_2019.common import ONE_STOREY, has_any
from rules.engine import (
    Cases,
    Checklist,
    Expr,
    Text,
    any_of,
    count_of,
    given,
    greatest_of,
    m,
    named,
    number,
    once,
    total_of,
)
from rules.engine.units import M
from rules.facts.heritage import brick as f
from rules.facts.heritage import building, timber
from rules.facts.heritage.brick import CROSS, PIERS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered

_PROJECTING = number("3/4")  # of the longest wall: the least that a regular plan's mean size can be


def _longest(zh: str, en: str, among: Expr) -> Expr:
    return named(Text(zh, en), greatest_of(WALLS, Cases((among, f.length), otherwise=m("0")), within=LEVELS), LEVELS)


LENGTH = _longest("最长的纵墙", "Longest long wall", ~CROSS)
DEPTH = _longest("最长的横墙", "Longest cross wall", CROSS)
# A wall that is mostly openings and slender lengths, or that stops short, is no cross wall.
_BRACES = once(
    given(CROSS, (f.length - f.openings - f.slender) * 2 >= f.length) & (f.length * 2 >= DEPTH),
    WALLS,
    called=Text("算作抗震横墙", "It counts as a cross wall"),
)
_BAYS = count_of(WALLS, _BRACES, LEVELS) - 1
_IN_WALLS = total_of(WALLS, Cases((_BRACES, f.thickness.to(M)), otherwise=m("0")), LEVELS)
_ALONG = total_of(WALLS, Cases((CROSS, m("0")), otherwise=f.length), LEVELS)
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
    (f.inner_walls < 1)
    | ((f.inner_walls + 2 <= count_of(WALLS, ~CROSS, LEVELS)) & ((f.inner_walls + 2) * LENGTH * _PROJECTING <= _ALONG)),
    Text(
        "内纵墙须与两道外纵墙一并列出，且大体通长。",
        "List the inner long walls beside the two outer ones. Each must run most of the length.",
    ),
    each=LEVELS,
)
ch.agree(
    "9.2.3",
    ~f.walls_even | f.mixed_support | (_ALONG >= LENGTH * 2 * _PROJECTING),
    Text(
        "所列纵墙不足两道通长的外墙，墙体布置不能算均匀对称。请核对，或补列纵墙。",
        "The long walls listed leave one side open, so the walls are not even. Check this answer, or list the other wall.",
    ),
    each=LEVELS,
)
ch.agree(
    "9.2.3",
    ~f.walls_even
    | (count_of(WALLS, given(_BRACES, f.bearing), LEVELS) <= count_of(WALLS, CROSS & (building.level <= 1))),
    Text(
        "楼上的承重横墙多于底层的横墙，墙体不能算上下连续。请核对，或补列横墙。",
        "There are more bearing cross walls upstairs than cross walls below, so the walls are not continuous. Check this answer, or list the others.",
    ),
    when=~ONE_STOREY,
    each=LEVELS,
)
ch.agree(
    "9.1.1",
    f.mixed_support | any_of(WALLS, f.bearing, LEVELS) | has_any(PIERS, LEVELS),
    Text(
        "这一层没有承重的墙或柱，楼盖、屋盖无处支承。请核对。",
        "No wall or pier of this storey carries the floor or roof. Check what does.",
    ),
    each=LEVELS,
)
ch.agree(
    "9.2.4",
    f.truss_seat.exists | f.beam_seat.exists | f.purlin_seat.exists | f.mixed_support,
    Text(
        "屋架、大梁和檩条中，须有支承在墙上的。请填写其支承长度。",
        "A truss, main beam or purlin must rest on the walls. Give its bearing.",
    ),
)
ch.agree(
    "9.2.3",
    building.height <= total_of(LEVELS, building.storey_height) + f.width,
    Text(
        "总高度比各层层高之和高出太多，不可能是屋顶。请核对。",
        "The height is more than the storeys and any roof could reach. Check it.",
    ),
    when=Volunteered(building.height) & TOP,
    each=LEVELS,
)
ch.agree(
    "9.2.2",
    f.spacing * _BAYS + _IN_WALLS >= LENGTH,
    Text(
        "按所列横墙的道数和纵墙的长度，横墙间距不可能这么小。洞口及细长墙段过半或不到半个进深的墙不算横墙。请核对间距，或补列横墙。",
        "The cross walls listed cannot be this close along the long walls. One that is over half openings and slender lengths, or under half the depth, does not count. Check the spacing, or list the other walls.",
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
_TOO_OPEN = given(_PIERCED, f.pier_width > f.length - f.openings)
ch.agree(
    "9.2.2",
    given(f.pier_width.exists, count_of(WALLS, _TOO_OPEN, LEVELS) <= f.inner_walls),
    Text(
        "承重纵墙上有洞口，须填写最窄的窗间墙，且不能宽于该墙的实墙总长。",
        "A bearing long wall has openings, so give its narrowest pier. It cannot be wider than all the wall that is left.",
    ),
    when=count_of(WALLS, _PIERCED, LEVELS) > f.inner_walls,
    each=LEVELS,
)
ch.agree(
    "9.2.2",
    f.mixed_support,
    Text("列出了木柱，即属混合承重，请核对。", "Timber columns are listed, so they share the load. Check this answer."),
    when=given(Volunteered(timber.column, timber.COLUMN.present), has_any(timber.COLUMNS)),
)
