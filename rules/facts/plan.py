"""The plan, and the storeys, bays and walls that it generates.

Seen from the front, bays run from left to right. A cross wall stands at each end and may stand on each line between
two bays; long walls stand at the front, at the back and perhaps in between.
"""

from __future__ import annotations

import re
from fractions import Fraction
from functools import cache

from rules.engine import (
    Calculation,
    Choice,
    Context,
    Listing,
    Member,
    Members,
    Number,
    Tagged,
    Text,
    Topic,
    Value,
    YesNo,
    choices,
)
from rules.engine.units import ONE, M
from rules.engine.values import Unknown, bounds, gaps_of

MOST_STOREYS, MOST_BAYS = 6, 12
_STOREY = f"[1-{MOST_STOREYS}]"
_PLACES = {
    "left": (Text("左山墙", "left end wall"), {"cross", "outer"}),
    **{
        f"x{n}": (Text(f"第 {n}、{n + 1} 间之间的横墙", f"cross wall between bays {n} and {n + 1}"), {"cross", "inner"})
        for n in range(1, MOST_BAYS)
    },
    "right": (Text("右山墙", "right end wall"), {"cross", "outer"}),
    "front": (Text("前墙", "front wall"), {"long", "outer"}),
    "mid": (Text("内纵墙", "inner long wall"), {"long", "inner"}),
    "back": (Text("后墙", "back wall"), {"long", "outer"}),
}


@cache
def _storey(level: int) -> Member:
    english = {1: "Ground storey", 2: "Upper storey"}.get(level, f"Storey {level}")
    return Member(str(level), Text(f"{'一二三四五六'[level - 1]}层", english), {"storey": str(level)})


@cache
def _bay(number: int) -> Member:
    return Member(str(number), Text(f"第 {number} 间", f"Bay {number}"), {"bay": str(number)})


@cache
def _wall(level: int, place: str, only_storey: bool = False) -> Member:
    name, tags = _PLACES[place]
    if only_storey:
        name = Text(name.zh, name.en.capitalize())
    else:
        name = Text("{storey}{name}", "{storey}, {name}").format(storey=_storey(level).name, name=name)
    ids = {"wall": f"{level}-{place}", "storey": str(level), "place": place}
    return Member(ids["wall"], name, ids, frozenset({*tags, place}))


def _certain(count: Value) -> range:
    """The members that exist whatever the count turns out to be."""
    return range(1, int(max(bounds(count)[0], 1)) + 1)


def _find_storeys(context: Context) -> Listing:
    count = storeys.evaluate(context, None)
    return Listing(tuple(map(_storey, _certain(count))), gaps_of(count))


def _find_bays(context: Context) -> Listing:
    count = bays.evaluate(context, None)
    return Listing(tuple(map(_bay, _certain(count))), gaps_of(count))


def _find_walls(context: Context) -> Listing:
    levels, lines = context.listing(STOREYS), context.listing(BAYS)
    has_mid = _HAS_MID.evaluate(context, None)
    gaps = levels.gaps | lines.gaps | gaps_of(has_mid)
    only_storey = len(levels.members) == 1 and not levels.gaps
    places = [
        "left",
        *(f"x{bay.id}" for bay in lines.members[:-1]),
        "right",
        "front",
        *(["mid"] if has_mid is True else []),
        "back",
    ]
    found = []
    for level in levels.members:
        for place in places:
            wall = _wall(int(level.id), place, only_storey)
            stands = True if "outer" in wall.tags else wall_present.evaluate(context, wall)
            if isinstance(stands, Unknown):
                gaps |= stands.gaps
            elif stands:
                found.append(wall)
    return Listing(tuple(found), gaps)


def _parse_wall(id: str) -> Member | None:
    level, _, place = id.partition("-")
    return _wall(int(level), place) if re.fullmatch(_STOREY, level) and place in _PLACES else None


STOREYS = Members("storey", _find_storeys, lambda id: _storey(int(id)) if re.fullmatch(_STOREY, id) else None)
BAYS = Members("bay", _find_bays, lambda id: _bay(int(id)) if id in map(str, range(1, MOST_BAYS + 1)) else None)
WALLS = Members("wall", _find_walls, _parse_wall)
CROSS, LONG, OUTER, INNER, FRONT = map(Tagged, ("cross", "long", "outer", "inner", "front"))

PLAN = Topic("plan", Text("平面与高度", "Plan and heights"), copyable=True)

storeys = PLAN.add(
    Number("house.storeys", Text("层数", "Storeys"), ONE, f"1~{MOST_STOREYS}", whole=True, picks=("1", "2", "3"))
)
bays = PLAN.add(
    Number(
        "plan.bays",
        Text("开间数", "Bays"),
        ONE,
        f"1~{MOST_BAYS}",
        whole=True,
        picks=("2", "3", "4", "5"),
        hint=Text("面对房屋正面，从左往右数。", "Counted from left to right as you face the front."),
    )
)
bay_width = PLAN.add(
    Number(
        "bay.width_m",
        Text("开间宽度", "Bay width"),
        M,
        "0.8~25",
        "1.5~8",
        owner=BAYS,
        hint=Text("从墙（柱）中线量到中线。", "Between the centre lines of walls or posts."),
    )
)
depth = PLAN.add(
    Number(
        "plan.depth_m",
        Text("进深（房屋宽度）", "Depth, front to back"),
        M,
        "1.5~25",
        "3~12",
        hint=Text("从前墙中线量到后墙中线。", "Between the centre lines of the front and back walls."),
    )
)
shape = PLAN.add(
    Choice(
        "plan.shape",
        Text("平面形状", "Shape of the plan"),
        choices(
            rectangle=("矩形，各部分同高", "A rectangle of one height"),
            inner_long_wall=(
                "矩形，各部分同高，有一道通长内纵墙",
                "A rectangle of one height, with a full-length inner long wall",
            ),
            stepped=("矩形，但各部分高低不等", "A rectangle with parts of different height"),
            irregular=("有凸出或凹进（L 形等）", "With wings or recesses (an L, say)"),
        ),
    )
)
mid_offset = PLAN.add(
    Number(
        "plan.inner_wall_from_front_m",
        Text("内纵墙到前墙的距离", "Inner long wall's distance from the front"),
        M,
        "0.5~24",
        "1~9",
    )
)
wall_present = PLAN.add(
    YesNo(
        "wall.present",
        Text("开间之间是否有通长的内墙？", "Is there a full-length wall between the rooms?"),
        owner=WALLS,
        hint=Text(
            "半砖隔墙、木板墙、只有屋架或梁的，都答“否”。",
            "Answer no for a half-brick or board partition, and for a truss or beam alone.",
        ),
    )
)
storey_height = PLAN.add(
    Number(
        "storey.height_m",
        Text("层高", "Storey height"),
        M,
        "1.5~8",
        "2.2~4.5",
        owner=STOREYS,
        hint=Text(
            "从室内地面量到上一层楼面、屋面板顶或墙顶。",
            "From the floor to the next floor, the top of the roof slab or the wall top.",
        ),
    )
)
eaves_height = PLAN.add(
    Number(
        "house.eaves_height_m",
        Text("檐口高度", "Height to the eaves"),
        M,
        "1.5~25",
        "2.2~8.5",
        hint=Text(
            "从室外地面量到檐口或平屋面板顶。", "From the ground outside to the eaves, or to the top of a flat roof."
        ),
    )
)

_HAS_MID = shape.is_("inner_long_wall")
NOT_A_BOX = shape.is_("stepped", "irregular")
TWO_STOREYS = storeys >= 2


def _level(context: Context, member: Member | None) -> Value:
    assert member is not None
    return int(member.ids["storey"])


def _length(context: Context, member: Member | None) -> Value:
    assert member is not None
    return (depth if "cross" in member.tags else house_length).evaluate(context, None)


def _house_length(context: Context, member: Member | None) -> Value:
    members, gaps = context.listing(BAYS)
    widths = [bay_width.evaluate(context, bay) for bay in members]
    if gaps or any(type(width) is Unknown for width in widths):
        return Unknown(gaps | gaps_of(*widths))
    return sum(widths, Fraction(0))


def _wall_below(context: Context, member: Member | None) -> Value:
    assert member is not None
    below = int(member.ids["storey"]) - 1
    return (
        True
        if not below or "outer" in member.tags
        else wall_present.evaluate(context, _wall(below, member.ids["place"]))
    )


level = Calculation(Text("楼层", "Storey"), _level, [], per=STOREYS, working=lambda context, member: ())
TOP_STOREY = level >= storeys
house_length = Calculation(Text("房屋长度", "Length of the house"), _house_length, [bay_width, bays], unit=M)
wall_length = Calculation(Text("墙长", "Length of the wall"), _length, [depth, house_length], unit=M, per=WALLS)
wall_below = Calculation(Text("下层同一位置有墙", "Stands on a wall below"), _wall_below, [wall_present], per=WALLS)
