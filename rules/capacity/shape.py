"""Houses whose shape needs more than the tables: a calculation with torsion, or an engineer."""

from __future__ import annotations

from fractions import Fraction

from rules.capacity.engineer import NAMED
from rules.capacity.piers import SOLID, STOUT_LENGTH
from rules.engine import (
    Calculation,
    Cases,
    Context,
    Member,
    Requirement,
    Text,
    Unknown,
    Value,
    any_of,
    given,
    number,
    once,
)
from rules.engine.values import at_most, gaps_of, is_bounded, negate, settle
from rules.facts import basis, blocks, laying, places, plan, roof, wall
from rules.facts.plan import STOREYS, WALLS
from rules.geometry import Wall
from rules.geometry.shapes import ACROSS, around

MOST_OFFSET = Fraction(1, 10)  # of the centre of stiffness from the middle of the plan
_EDGES = {"left": 0, "front": 0, "right": 1, "back": 1}


def _off_centre(context: Context, storey: Member | None) -> Value:
    assert storey is not None
    drawn, listed, level = plan.geometry(context), plan.every_wall(context), places.level_of(storey)
    if drawn.gaps:
        return Unknown(drawn.gaps)
    group = drawn.blocks[blocks.id_of(context)].group
    joined = drawn.joined(group, level)
    if not drawn.is_rectangle(group, level) or len({each.storeys for each in joined}) > 1:
        return True
    storeys = (places.storey(each.id, level) for each in joined if each.id != blocks.id_of(context))
    if (one_slab := settle((_UNDER_A_SLAB.evaluate(context.of(each), each) for each in storeys), False)) is not True:
        return negate(one_slab)
    walls = {each: (context.of(listed[each.id]), listed[each.id]) for each in drawn.storey(group, level)}
    solid = {each: SOLID.evaluate(*where) for each, where in walls.items()}
    sizes = {
        each: (wall.thickness.evaluate(*where), STOUT_LENGTH.evaluate(*where))
        for each, where in walls.items()
        if solid[each] is not False
    }
    inputs = [
        plan.house_length,
        plan.depth,
        *([plan.mid_offset] * any(each.place == "mid" and each.block.id == blocks.id_of(context) for each in sizes)),
    ]
    known = [*(each.evaluate(context, None) for each in inputs), *(size for pair in sizes.values() for size in pair)]
    unlisted = frozenset().union(*(part.listing(WALLS).gaps for part in blocks.BLOCKS.joined(context)))
    if unlisted or gaps_of(*solid.values()) or not all(map(is_bounded, known)):
        return Unknown(unlisted | gaps_of(*solid.values(), *known))
    outline = around(each.floor for each in joined)

    def arm(own: Wall) -> Value:
        across = ACROSS[own.along]
        at_edge = drawn.plain and own.place in _EDGES  # its position is certain, even where the size is a range
        return (_EDGES[own.place] if at_edge else (own.line - outline.on(across)[0]) / outline.size(across)) - Fraction(
            1, 2
        )

    within = []
    for along in ACROSS:
        arms = [(thickness * stout, arm(each)) for each, (thickness, stout) in sizes.items() if each.along == along]
        within += [at_most(sum(area * (side * arm - MOST_OFFSET) for area, arm in arms), 0) for side in (1, -1)]
    return negate(settle(within, False))


_OFF_CENTRE = Calculation(
    Text("本层不规则或偏心", "The storey is irregular or lopsided"),
    _off_centre,
    [SOLID, wall.thickness, STOUT_LENGTH, plan.house_length, plan.depth, plan.mid_offset],
    per=STOREYS,
    reads=Text(
        "相连的各部分不成一个矩形，层数不同，或不全在混凝土板下；或在某一方向上 |Σ(A × x) / ΣA| > 平面尺寸 / 10，其中 x 是 {0} 的各墙到平面中心的距离，A = {1} × {2}。",
        "The joined blocks make no rectangle, differ in storeys or are not all under concrete; "
        "or in either direction |Σ(A × x) / ΣA| > the plan's "
        "size / 10. Here x is a wall's distance from the middle of the plan and A = {1} × {2}, for the walls whose {0}.",
    ),
)
_UNDER_A_SLAB = Cases((plan.TOP_STOREY, roof.CONCRETE_ROOF), otherwise=roof.CONCRETE_FLOOR)
LOPSIDED = once(given(~plan.NOT_A_BOX, any_of(STOREYS, given(_UNDER_A_SLAB, _OFF_CENTRE))))


def _said_stepped(context: Context, _: Member | None) -> Value:
    said = laying.stepped.id in context.values and laying.stepped.evaluate(context, None)
    return said is not False and len(blocks.BLOCKS.joined(context.whole)) == 1 and said


def _wing_share(context: Context, _: Member | None) -> Value:
    if len(blocks.BLOCKS.joined(context)) == 1:
        return 0
    drawn = plan.geometry(context)
    return Unknown(drawn.gaps) if drawn.gaps else drawn.wing_share(drawn.blocks[blocks.id_of(context)].group)


def _out_of_level(context: Context, _: Member | None) -> Value:
    return context.part is not None and blocks.joint.is_("stepped").evaluate(context, context.part)


# The plan's shape asks about heights too, so only some chapters put the question of its own.
_SAID_STEPPED = Calculation(
    laying.stepped.name,
    _said_stepped,
    [laying.stepped],
    reads=Text("已答 {0}，而没有画出相连的部分", "{0} is answered yes, and no joined block is drawn"),
)
WING_SHARE = Calculation(
    Text("凸出部分占平面尺寸的比例", "Share of the plan's size by which a wing stands out"),
    _wing_share,
    [plan.depth, plan.house_length],
    reads=Text(
        "最长的一翼伸出主体的长度 / 同一方向的平面总尺寸；主体取各部分拼成的最大矩形。",
        "How far the longest wing stands out / the whole plan's size that way. The body is the largest rectangle that whole blocks make up.",
    ),
)
_OUT_OF_LEVEL = Text(
    "本部分与相连部分的地面高差超过 0.5 m", "this block's floors are over 0.5 m out of level with the next"
)
_STEPPED = Calculation(_OUT_OF_LEVEL, _out_of_level, [], reads=_OUT_OF_LEVEL)

_VOUCHED = Cases((basis.capacity_adequate, NAMED), otherwise=False)
_CHECK_IT = Text(
    "请工程师查看房屋的各个部分，计入扭转另行验算，并按其设计加固。",
    "Have an engineer survey every part and check the house with its torsion, then follow their design.",
)
WINGS_CHECKED = Requirement(
    _VOUCHED,
    Text(
        "凸出、凹进或高低不等的部分没有画出的，一翼长过平面尺寸一半的，或地面高差超过 0.5 m 的，须由工程师查看各部分并验算。",
        "An engineer must survey and check the whole house if it has a wing, a recess or a higher part that is not drawn, "
        "a wing of over half the plan's size, or floors over 0.5 m out of level.",
    ),
    _CHECK_IT,
    when=plan.NOT_A_BOX | _SAID_STEPPED | (WING_SHARE > number("0.5")) | _STEPPED,
)
TORSION_CHECKED = Requirement(
    _VOUCHED,
    Text(
        "混凝土楼、屋盖下平面不规则或墙体布置明显偏心，又未按附录 A 计入扭转的，须由工程师验算。",
        "Where the plan under a concrete slab is irregular or lopsided, and torsion is not calculated, an engineer must check it.",
    ),
    _CHECK_IT,
)
