"""The plan, and the storeys, bays and walls that it generates.

Seen from the front, bays run from left to right. A cross wall stands at each end and may stand on each line between
two bays; long walls stand at the front, at the back and perhaps in between. Each block of a house
is described so, and lists its own members.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from itertools import repeat

from rules.engine import (
    Calculation,
    Choice,
    Context,
    Gap,
    Listing,
    Member,
    Members,
    Number,
    Reason,
    Tagged,
    Text,
    Topic,
    Value,
    YesNo,
    choices,
)
from rules.engine.recent import recall
from rules.engine.units import ONE, M
from rules.engine.values import NO_GAPS, Gaps, Unknown, as_number, bounds, gaps_of
from rules.facts import blocks, places
from rules.facts.blocks import BLOCKS
from rules.facts.places import MOST_BAYS, MOST_STOREYS, level_of
from rules.geometry import MAIN, Extent, Outline, Placing, Plan, lay_out


def _certain(count: Value) -> range:
    """The members that exist whatever the count turns out to be."""
    least = bounds(count)[0]
    return range(1, 2 if isinstance(least, float) else max(least.numerator // least.denominator, 1) + 1)


def _find_storeys(context: Context) -> Listing:
    count, letter = storeys.evaluate(context, None), blocks.id_of(context)
    return Listing(tuple(map(places.storey, repeat(letter), _certain(count))), gaps_of(count))


def _find_bays(context: Context) -> Listing:
    count, letter = bays.evaluate(context, None), blocks.id_of(context)
    return Listing(tuple(map(places.bay, repeat(letter), _certain(count))), gaps_of(count))


def _has_one_storey(context: Context) -> bool:
    levels, gaps = context.listing(STOREYS)
    return len(levels) == 1 and not gaps


def facing_of(context: Context) -> str | None:
    """The point of the compass to which a block's own front looks, if that is recorded. Looking does not ask it."""
    main = context.values.get(facing.id)
    side = context.values.get(blocks.faces.key(context.part)) if context.part else "front"
    return places.towards(main, side) if isinstance(main, str) and isinstance(side, str) else None


def named(context: Context, member: Member) -> Member:
    """A wall under the name that it has in this house, even if it does not stand. Any other member stays as it is."""
    if member.ids.get("place") not in places.PLACES or "level" not in member.ids:
        return member
    part = context.of(member)
    only_storey = part.values.get(storeys.id) == 1 == level_of(member)
    return places.wall(
        places.letter_of(member), level_of(member), member.ids["place"], only_storey, facing=facing_of(part)
    )


def end_names(context: Context, wall: Member) -> tuple[Text, Text]:
    """The end of a wall from which its openings are measured, and the other."""
    looks, sides = facing_of(context.of(wall)), ("front", "back") if "cross" in wall.tags else ("left", "right")
    first, last = (places.COMPASS[places.towards(looks, side)] if looks else places.SIDES[side] for side in sides)
    return Text("{way}端", "{way} end").format(way=first), Text("{way}端", "{way} end").format(way=last)


@lru_cache(256)
def _possible(letter: str, levels: int, bays: int, has_mid: bool, only_storey: bool, looks: str | None) -> list[Member]:
    every = ["left", *(f"x{n}" for n in range(1, bays)), "right", "front", *["mid"] * has_mid, "back"]
    return [places.wall(letter, n + 1, place, only_storey, facing=looks) for n in range(levels) for place in every]


def _find_standing(context: Context) -> Listing:
    """A block's walls, were it on its own."""
    levels, lines = context.listing(STOREYS), context.listing(BAYS)
    has_mid = _HAS_MID.evaluate(context, None)
    gaps = levels.gaps | lines.gaps | gaps_of(has_mid)
    letter, only_storey = blocks.id_of(context), _has_one_storey(context)
    looks = facing_of(context)
    found = []
    for wall in _possible(letter, len(levels.members), len(lines.members), has_mid is True, only_storey, looks):
        stands = "outer" in wall.tags or wall_present.evaluate(context, wall)
        if stands is True:
            found.append(wall)
        elif stands is not False:
            gaps |= stands.gaps
    return Listing(tuple(found), gaps)


def _find_walls(context: Context) -> Listing:
    """Where two blocks share a wall, it is the earlier one's."""
    standing, letter = context.listing(_STANDING), blocks.id_of(context)
    if not context.listing(BLOCKS).members:
        return standing
    drawn, only_storey = geometry(context), _has_one_storey(context)
    if letter not in drawn.blocks:
        return Listing(tuple(each for each in standing.members if "inner" in each.tags), standing.gaps | drawn.gaps)
    found = []
    for each in standing.members:
        if "inner" in each.tags or (each.id in drawn.walls and not drawn.walls[each.id].inner):
            found.append(each)
        elif each.id in drawn.walls:
            place, looks = each.ids["place"], facing_of(context)
            found.append(places.wall(letter, level_of(each), place, only_storey, inner=True, facing=looks))
    return Listing(tuple(found), standing.gaps)


STOREYS = Members("storey", _find_storeys, places.parse_storey, Text("楼层", "storey"))
BAYS = Members("bay", _find_bays, places.parse_bay, Text("开间", "bay"))
WALLS = Members("wall", _find_walls, places.parse_wall, Text("墙", "wall"))
_STANDING = Members("wall", _find_standing, places.parse_wall)
CROSS = Tagged("cross", Text("横墙或山墙", "a cross or end wall"))
LONG = Tagged("long", Text("纵墙", "a long wall"))
OUTER = Tagged("outer", Text("外墙", "an outer wall"))
INNER = Tagged("inner", Text("内墙", "an inner wall"))
FRONT = Tagged("front", Text("前墙", "the front wall"))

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
            stepped=("矩形，但有高低不等的部分未画出", "A rectangle with parts of different height, not drawn"),
            irregular=("有凸出或凹进（L 形等）未画出", "With wings or recesses (an L, say), not drawn"),
        ),
        hint=Text(
            "厢房、偏厦和高低不同的部分已各自画出的，只答这一部分自己的形状。",
            "Where wings, lean-tos and higher or lower parts are drawn as blocks, answer for this block alone.",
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
            "半砖隔墙、木板墙、只有屋架或梁的，都不算墙。",
            "A half-brick or board partition is no wall, nor is a truss or beam alone.",
        ),
    )
)
_PART_WAY = Text("只有不通长的内墙才填。", "Only for an inner wall that does not run right through.")
wall_start = PLAN.number(
    "wall.start_m",
    "内墙的起点到前墙（内纵墙：到左山墙）的距离",
    "Where the inner wall starts, from the front (an inner long wall: from the left end)",
    M,
    "0~100",
    "0~20",
    owner=WALLS,
    hint=_PART_WAY,
)
wall_extent = PLAN.number(
    "wall.extent_m", "这道内墙的长度", "Length of the inner wall", M, "0.3~100", "1~20", owner=WALLS, hint=_PART_WAY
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

facing = PLAN.choice(
    "plan.facing",
    "正面朝向",
    "The way that the front faces",
    hint=Text(
        "只用于给墙命名和画指北针，可以不填。",
        "It only names the walls and turns the north arrow, and may be left blank.",
    ),
    south=("朝南", "South"),
    east=("朝东", "East"),
    west=("朝西", "West"),
    north=("朝北", "North"),
)
BLOCKS.own([storeys, bays, depth, shape, mid_offset, eaves_height])

_EXTENTS = (wall_start.id, wall_extent.id)
_HAS_MID = shape.is_("inner_long_wall")
NOT_A_BOX = shape.is_("stepped", "irregular")  # it has parts that are not drawn
TWO_STOREYS = storeys >= 2

_OUTSIDE = Text("这道内墙伸到了房屋之外。", "The inner wall would lie outside its block.")


def geometry(context: Context) -> Plan:
    """The whole house in plan, as far as its answers can be drawn."""
    whole = context.whole
    found: Plan | None = whole.memo.get(geometry)
    if found is None:
        others, gaps = whole.listing(BLOCKS)
        outlines = []
        for part in BLOCKS.views(whole):
            outline, lacking, open_walls = _outline(part, exact=bool(others))
            gaps |= lacking | open_walls
            if part is whole or not lacking:
                outlines.append(outline)
            if part is whole and lacking:
                break  # nothing can be placed against it
        laid, misfits = recall("plan", outlines, lambda: lay_out(outlines))
        placed = [each.id for each in outlines]
        for outline in outlines:
            if outline.id in misfits and outline.placing and (outline.placing.host in placed or not gaps):
                gaps |= {Gap(Reason.CONFLICT, f"{blocks.offset.id}@{outline.id}", misfits[outline.id])}
        found = whole.memo[geometry] = Plan(laid.blocks, laid.walls, gaps, laid.plain, laid.memo)
    return found


def _outline(context: Context, *, exact: bool) -> tuple[Outline, Gaps, Gaps]:
    """A block, what it lacks to be placed, and what its part-length walls lack. A plain one puts no new question."""
    levels, lines, standing = map(context.listing, (STOREYS, BAYS, _STANDING))
    short = context.answered_among(_EXTENTS)
    short &= {each.id for each in standing.members if "inner" in each.tags}

    def size(fact: Number) -> Value:
        if exact or short:
            return fact.evaluate(context, None)
        return (
            context.values[fact.id]
            if fact.id in context.values
            else Unknown(frozenset({Gap(Reason.UNANSWERED, fact.id)}))
        )

    widths, deep = [bay_width.evaluate(context, bay) for bay in lines.members], size(depth)
    mid = size(mid_offset) if any("mid" in each.tags for each in standing.members) else None
    lacking = (levels.gaps | lines.gaps | gaps_of(*widths, deep, mid)) if exact or short else NO_GAPS
    if (exact or short) and not lacking and mid is not None and mid >= deep:
        lacking |= {Gap(Reason.CONFLICT, mid_offset.key(context.part), _OUTSIDE)}
    walls, open_walls = {}, NO_GAPS
    for each in standing.members:
        extent = None
        if each.id in short:
            extent = Extent(wall_start.evaluate(context, each), wall_extent.evaluate(context, each))
            unsettled = lacking | gaps_of(*extent)
            if not unsettled and sum(extent) > (deep if "cross" in each.tags else sum(widths)):
                unsettled = frozenset({Gap(Reason.CONFLICT, wall_extent.key(each), _OUTSIDE)})
            if unsettled:
                open_walls |= unsettled
                continue
        walls[each.id] = (level_of(each), each.ids["place"], extent)
    placing = _placing(context, context.part) if context.part else None
    sizes = [as_number(each) for each in widths], as_number(deep), as_number(mid)
    outline = Outline(blocks.id_of(context), len(levels.members), *sizes, walls, placing)
    return outline, lacking | gaps_of(*placing or ()), open_walls


def _placing(context: Context, block: Member) -> Placing:
    facts = (blocks.side, blocks.corner, blocks.offset, blocks.faces, blocks.joint)
    side, corner, offset, faces, joint = (fact.evaluate(context, block) for fact in facts)
    host = blocks.host_of(context, block)
    gap = blocks.gap.evaluate(context, block) if blocks.gap.key(block) in context.values else Fraction(0)

    def heights(part: Context) -> list[Value]:
        return [storey_height.evaluate(part, level) for level in part.listing(STOREYS).members]

    beside = context.of(None if host == MAIN or isinstance(host, Unknown) else blocks.block(host))
    roofs = (blocks.same_roof.evaluate(context, each.part) for each in (context, beside) if each.part)
    return Placing(
        host,
        side,
        corner if isinstance(corner, Unknown) else corner == "end",  # type: ignore[arg-type]
        offset,
        faces,
        joint if isinstance(joint, Unknown) else joint != "apart",  # type: ignore[arg-type]
        gap,
        joint == "shared" and all(each is True for each in roofs) and heights(context) == heights(beside),
    )


def every_wall(context: Context) -> dict[str, Member]:
    """Those of all the blocks, by id. `context.of(wall)` is the context in which to ask about one."""
    memo = context.whole.memo
    if every_wall not in memo:
        memo[every_wall] = {wall.id: wall for part in BLOCKS.views(context) for wall in part.listing(WALLS).members}
    found: dict[str, Member] = memo[every_wall]
    return found


def like_walls(whole: Context, id: str) -> Listing:
    """The main block's outer walls for an outer wall, and its inner ones for an inner."""
    wall, (members, gaps) = places.parse_wall(id), whole.listing(WALLS)
    assert wall is not None
    if (key := (like_walls, outer := "outer" in wall.tags)) not in whole.memo:
        whole.memo[key] = Listing(tuple(each for each in members if ("outer" in each.tags) == outer), gaps)
    found: Listing = whole.memo[key]
    return found


def _level(context: Context, member: Member | None) -> Value:
    assert member is not None
    return level_of(member)


def _length(context: Context, member: Member | None) -> Value:
    assert member is not None
    if context.part or context.answered_among(_EXTENTS):
        drawn = geometry(context)
        if member.id not in drawn.walls and drawn.gaps:
            return Unknown(drawn.gaps)
        if member.id in drawn.walls and not drawn.walls[member.id].whole:
            return drawn.walls[member.id].length
    return (depth if "cross" in member.tags else house_length).evaluate(context, None)


def _house_length(context: Context, member: Member | None) -> Value:
    members, gaps = context.listing(BAYS)
    widths = [bay_width.evaluate(context, bay) for bay in members]
    if gaps or any(type(width) is Unknown for width in widths):
        return Unknown(gaps | gaps_of(*widths))
    return sum(widths[1:], widths[0])


def below(context: Context, member: Member) -> Value:
    """The walls in line under an upper wall, if between them they reach from end to end of it; otherwise none."""
    level, place = level_of(member), member.ids["place"]
    under = places.wall(places.letter_of(member), level - 1, place)
    stands = True if "outer" in under.tags else wall_present.evaluate(context, under)
    if stands is not True:
        return () if stands is False else stands
    drawn = geometry(context)
    if drawn.plain and not drawn.gaps:
        return (under,)
    if member.id not in drawn.walls or ("inner" in under.tags and under.id not in drawn.walls):
        return Unknown(drawn.gaps or context.listing(WALLS).gaps)
    shares = drawn.under(drawn.walls[member.id])
    return tuple(every_wall(context)[each.id] for each in shares) if sum(shares.values()) == 1 else ()


def _wall_below(context: Context, member: Member | None) -> Value:
    assert member is not None
    found = level_of(member) == 1 or below(context, member)
    return found if isinstance(found, Unknown) else bool(found)


_STOREY = Text("所在楼层", "the number of the storey")
level = Calculation(_STOREY, _level, [], per=STOREYS, working=lambda context, member: (), reads=_STOREY)
TOP_STOREY = level >= storeys
house_length = Calculation(
    Text("房屋长度", "Length of the house"),
    _house_length,
    [bay_width, bays],
    unit=M,
    reads=Text("各开间的 {0} 之和", "the sum of each bay's {0}"),
)
wall_length = Calculation(
    Text("墙长", "Length of the wall"),
    _length,
    [depth, house_length],
    unit=M,
    per=WALLS,
    reads=Text(
        "横墙取 {0}，纵墙取 {1}；不通长的墙按平面图。",
        "{0} for a cross wall and {1} for a long wall; as drawn for one that does not run right through.",
    ),
)
wall_below = Calculation(
    Text("下层同一位置有墙", "Stands on a wall below"),
    _wall_below,
    [wall_present],
    per=WALLS,
    reads=Text("墙在一层，或其全长的正下方都有墙。", "The wall is on the ground, or has wall under all its length."),
)
