"""What each wall is made of, and the state that it is in."""

from __future__ import annotations

from bisect import bisect_left
from fractions import Fraction

from rules.engine import (
    Calculation,
    Cases,
    Context,
    Declared,
    Estimate,
    Expr,
    Fact,
    Gap,
    Member,
    Number,
    Reason,
    Text,
    Topic,
    Value,
    once,
)
from rules.engine.exact import exact
from rules.engine.units import MM, MPA
from rules.engine.values import bounds, gaps_of, is_bounded, span
from rules.facts import county
from rules.facts.blocks import BLOCKS, same_state, same_walls
from rules.facts.plan import WALLS, like_walls

FIRED = ("fired_solid", "fired_perforated", "cavity")
AUTOCLAVED = ("sand_lime", "fly_ash")
BRICK_OR_BLOCK = (*FIRED, *AUTOCLAVED, "concrete_block")
DRESSED = ("fine_stone", "coarse_stone")
RUBBLE = ("flat_rubble", "random_rubble")
STONE = (*DRESSED, *RUBBLE)
EARTH = ("adobe", "rammed_earth")

BUILD = Topic("walls", Text("墙体材料", "What the walls are made of"), copyable=True)

material = BUILD.choice(
    "wall.material",
    "墙体材料",
    "Material",
    fired_solid=("烧结普通砖", "Solid fired brick"),
    fired_perforated=("烧结多孔砖", "Perforated fired brick"),
    cavity=("空斗墙", "Rat-trap (cavity) brickwork"),
    sand_lime=("蒸压灰砂砖", "Sand-lime brick"),
    fly_ash=("蒸压粉煤灰砖", "Fly-ash brick"),
    concrete_block=("混凝土小砌块", "Hollow concrete block"),
    fine_stone=("细料石、半细料石", "Finely dressed stone"),
    coarse_stone=("粗料石、毛料石", "Roughly dressed stone"),
    flat_rubble=("平毛石", "Flat-bedded rubble"),
    random_rubble=("乱毛石、鹅卵石", "Random rubble or cobbles"),
    adobe=("土坯", "Adobe"),
    rammed_earth=("夯土", "Rammed earth"),
    light=("木板、竹藤等轻质墙", "Boards, wattle or the like"),
    owner=WALLS,
)
thickness = BUILD.number(
    "wall.thickness_mm",
    "墙厚",
    "Thickness",
    MM,
    "10~1500",
    "100~800",
    owner=WALLS,
    picks="240 370 490",
    hint=Text("不含抹灰和保温层。", "Without render or insulation."),
)
bearing = BUILD.yes_no(
    "wall.bearing",
    "是否承重？",
    "Does it bear load?",
    owner=WALLS,
    hint=Text(
        "有檩条、梁、屋架、龙骨、楼板或上层承重墙压在上面的，就是承重墙。",
        "It does if purlins, beams, trusses, joists, slabs or a bearing wall rest on it.",
    ),
)
unit_strength = BUILD.number(
    "wall.unit_mpa",
    "砖、砌块或土坯的强度（MU）",
    "Strength of the brick, block or adobe (MU)",
    MPA,
    "0~100",
    "0.3~30",
    owner=WALLS,
    picks="5 7.5 10 15",
)

MORTAR = Topic("mortar", Text("砌筑砂浆", "Mortar"))

mortar_source = MORTAR.choice(
    "mortar.source",
    "砂浆强度的来源",
    "How the mortar's strength is known",
    tested=("现场或试验室检测", "Tested"),
    documented=("施工资料记载", "From building records"),
    estimated=("现场估计", "Estimated on site"),
)
mortar_given = MORTAR.number(
    "wall.mortar_mpa",
    "砂浆（泥浆）强度",
    "Mortar strength",
    MPA,
    "0~50",
    "0~20",
    owner=WALLS,
    picks="0.4 1 2.5 5 7.5 10",
    hint=Text(
        "估计时请给范围，如 1~2.5。铲去抹灰后粗略判断：手指能抠下，约 0~1；指甲易划出痕，约 1~2.5；指甲难划出痕，约 2.5~5。这只是经验，未经标定；再高的强度须检测。",
        "Give an estimate as a range, such as 1~2.5. As a rough guide, under the render: a finger rakes it out, 0~1; a fingernail marks it easily, 1~2.5; with effort, 2.5~5. The guide is not calibrated; anything stronger needs a test.",
    ),
)
mortar_proven = MORTAR.yes_no(
    "wall.mortar_proven",
    "这道墙的砂浆强度是否有检测或施工资料为证？",
    "Does a test or a building record show this wall's mortar?",
    owner=WALLS,
    hint=Text("只凭估计的，最多按 M2.5 认定。", "An estimate alone is relied on only as far as M2.5."),
)

MOST_ESTIMATED = exact("2.5")  # MPa
GRADES = tuple(map(exact, ("0", "0.4", "1", "2.5", "5", "7.5", "10")))
ESTIMATED = Text(
    "砂浆强度为现场估计，未经检测，按范围判定：整个范围都符合才算符合。只填一个数时，范围取低一级至该数；范围的下限最高取 M2.5。",
    "The mortar's strength is an estimate, not a test, and is judged as a range: a check is met only if the whole range meets it. A single figure reaches down to the grade below, and every range reaches down to M2.5.",
)


def county_least(strength: Number, context: Context, member: Member | None) -> Fraction:
    """The least strength that a standing decision gives this wall, or 0. Tests of mortar say nothing of mud."""
    if not county.of_kind(context.values, "strength") or (
        strength is not unit_strength and strength is not mortar_given
    ):
        return GRADES[0]
    made_of = material.evaluate(context, member)
    if strength is mortar_given and made_of in STONE and context.values.get("stone.mud_mortar") is not False:
        return GRADES[0]
    decision = county.lowest(context.values, "strength", strength.id, made_of)
    return decision.values[strength.id] if decision else GRADES[0]


def relied_on(given: Number, proven: Fact | None = None) -> Expr:
    """A mortar's strength as the rules take it: an estimate becomes a range, unless it is `proven`."""

    def as_range(context: Context, member: Member | None) -> Value:
        value = given.evaluate(context, member)
        if not is_bounded(value) or value == 0:
            return value
        low, high = bounds(value)
        least = county_least(given, context, member)
        allowed = least < high or least == low  # an estimate that is below the county's figure stands
        if low == high:
            low = GRADES[bisect_left(GRADES, value) - 1]
        in_question = proven is not None and (low > MOST_ESTIMATED or proven.key(member) in context.values)
        if in_question and proven is not None and proven.evaluate(context, member) is True:
            return value
        low = max(min(low, MOST_ESTIMATED), least if allowed else 0)
        return span(low, high, gaps_of(value) | {Gap(Reason.RANGE, given.key(member))})

    reads = Text(
        "{0} 的范围：只填一个数时下限取低一级；没有检测或资料为证的，下限至多 2.5 MPa",
        "{0} as a range: one figure reaches down to the grade below, and with no test or record down to 2.5 MPa",
    )
    uses = [given] if proven is None else [given, proven]
    estimate = Declared(Calculation(given.name, as_range, uses, unit=MPA, per=WALLS, reads=reads), ESTIMATED)
    called = Text("{name}取值", "{name} to use").format(name=given.name)
    return once(Estimate(Cases((mortar_source.is_("estimated"), estimate), otherwise=given)), per=WALLS, called=called)


mortar = relied_on(mortar_given, mortar_proven)


def _overestimated(context: Context, _: Member | None) -> Value:
    asked = {member: f"{mortar_proven.id}@{member}" for member in context.answered(mortar_given.id)}
    held = (member for member, key in asked.items() if key in context.read and context.values.get(key) is not True)
    return any(county_least(mortar_given, context, WALLS.parse(member)) <= MOST_ESTIMATED for member in held)


# For a note, once the checks have run: whether an estimate above M2.5 was held down to it.
OVERESTIMATED = Calculation(
    mortar_proven.name,
    _overestimated,
    [mortar_proven],
    reads=Text("有墙的砂浆估计值高于 2.5 MPa，而{0}未答“是”", "some wall's estimate is above 2.5 MPa without {0}"),
)

CONDITION = Topic("wall_condition", Text("墙体现状", "State of the walls"))

crack = CONDITION.number(
    "wall.crack_mm",
    "明显裂缝的最大宽度",
    "Widest plainly visible crack",
    MM,
    "0~500",
    "0~50",
    owner=WALLS,
    none=Text("没有明显裂缝", "No plain crack"),
    sound="none",
    adverse=True,
    hint=Text(
        "包括与相邻墙交接处的裂缝；只在抹灰层里的细纹不算。",
        "Include its junctions with other walls; leave out hairlines in the render alone.",
    ),
)
leaning = CONDITION.defect(
    "wall.leaning", "是否有肉眼可见的歪闪或倾斜？", "Does it visibly lean or bulge?", owner=WALLS
)
hollow = CONDITION.choice(
    "wall.hollow",
    "墙体空鼓",
    "Hollow or parting masonry",
    none=("没有", "None"),
    local=("局部轻微", "A little, locally"),
    plain=("明显", "Plainly"),
    owner=WALLS,
    sound="none",
    adverse=True,
)
decay = CONDITION.choice(
    "wall.decay",
    "酥碱、剥蚀",
    "Salt decay or weathering",
    none=("没有或轻微", "None or slight"),
    severe=("局部严重", "Severe in places"),
    widespread=("大面积", "Over a large area"),
    owner=WALLS,
    sound="none",
    adverse=True,
)
laying = CONDITION.choice(
    "wall.laying",
    "石墙砌筑质量",
    "How well the stone is laid",
    good=("规整", "Well"),
    poor=("较差，不规整", "Badly and unevenly"),
    very_poor=("很差", "Very badly"),
    owner=WALLS,
    sound="good",
    adverse=True,
)
loss = CONDITION.number(
    "wall.loss_mm",
    "风化、雨蚀、碱蚀削掉的墙厚",
    "Thickness lost to weather or salts",
    MM,
    "0~1500",
    "0~300",
    owner=WALLS,
    none=Text("没有削弱", "None lost"),
    hint=Text(
        "量最深处，两面相加；“墙厚”仍填原来的厚度。",
        "Measure at the deepest, adding both faces. Give the wall's thickness as it was built.",
    ),
    sound="none",
    adverse=True,
)
crack_under_beam = CONDITION.defect(
    "walls.crack_under_beam", "大梁或屋架下的墙体是否有竖向裂缝？", "Is there a vertical crack under a beam or truss?"
)
crush_width = CONDITION.number(
    "walls.crush_crack_mm",
    "承重墙竖向受压裂缝的最大宽度",
    "Widest vertical crushing crack in a bearing wall",
    MM,
    "0~500",
    "0~50",
    none=Text("没有受压裂缝", "No crushing crack"),
    sound="none",
    adverse=True,
)
crush_count = CONDITION.count(
    "walls.crush_cracks", "竖向受压裂缝的道数", "Number of crushing cracks", "1~99", picks="1 2 3"
)
junction_split = CONDITION.defect(
    "walls.junction_split", "纵横墙交接处是否断开成通缝？", "Has a corner or junction split right through?"
)
too_slender = CONDITION.defect(
    "walls.buckling", "承重墙是否因过高过薄而鼓曲？", "Has a bearing wall bowed from being too slender?"
)

buttress_depth = CONDITION.number(
    "wall.buttress_depth_mm",
    "扶壁墙垛的厚度",
    "Depth of the buttress",
    MM,
    "50~2000",
    owner=WALLS,
    none=Text("没有墙垛", "No buttress"),
)
buttress_width = CONDITION.number(
    "wall.buttress_width_mm", "扶壁墙垛的宽度", "Width of the buttress", MM, "50~2000", owner=WALLS
)

BLOCKS.lend([material, thickness, unit_strength, mortar_given], same_walls, like_walls)
BLOCKS.own([mortar_source], same_walls)
BLOCKS.own(CONDITION.facts, same_state)
