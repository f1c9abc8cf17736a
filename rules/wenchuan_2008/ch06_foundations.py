"""Sections 6.1 and 6.2: the site, the ground and the footings."""

from rules.engine import Cases, Chapter, Expr, Text, given, mm, mpa, number, once, percent
from rules.facts import site, wall
from rules.facts.design import ground
from rules.wenchuan_2008 import rulings
from rules.wenchuan_2008.common import ANY_BRICK, ANY_EARTH, BRICK, DESIGN, SOLID, conclude, most, need

ch = Chapter(applies=DESIGN)

_MOVE = Text("另选宅基地。", "Choose another site.")
ch.shall(
    "6.1.1",
    need(
        ~site.ground.is_("dangerous"),
        "不得在危险地段建房。",
        "No house may be built on dangerous ground.",
        advice=_MOVE,
    ),
)
ch.should(
    "6.1.1",
    need(~site.ground.is_("unfavourable"), "宜避开不利地段。", "Unfavourable ground should be avoided.", advice=_MOVE),
)
ch.shall(
    "6.1.1",
    need(
        ground.measures,
        "避不开的不利地段须有有效措施。",
        "Unfavourable ground needs effective measures.",
        when=site.ground.is_("unfavourable"),
    ),
)
ch.should(
    "6.1.2", need(~ground.soils_differ, "基础宜落在同一种土上。", "The footings should stand on one kind of soil.")
)

_POOR = once(~site.soil.is_("firm"))
_FILLED = once(given(_POOR, ~ground.cushion.is_("none")))
_LIME = once(given(_POOR, ground.cushion.is_("lime_earth")))
ch.shall(
    "6.1.3",
    need(
        ~ground.cushion.is_("none"),
        "软弱、可液化或严重不均匀的土须换填。",
        "Soft, liquefiable or very uneven soil must be replaced.",
        when=_POOR,
    ),
)
ch.shall("6.1.3-1", need(ground.rammed, "垫层须分层夯实。", "The fill must be rammed in layers.", when=_FILLED))
ch.shall(
    "6.1.3-2",
    need(
        ground.organic <= percent("5"),
        "黏性土的有机物不得过多。",
        "Clay fill must hold little organic matter.",
        when=given(_POOR, ground.cushion.is_("clay")),
    ),
)
ch.should(
    "6.1.3-2",
    need(
        (ground.lime >= percent("20")) & (ground.lime <= percent("30")),
        "灰土的配比宜适当。",
        "Lime and earth should be in the right proportion.",
        when=_LIME,
    ),
)
ch.shall(
    "6.1.3-2", need(ground.lime_grain <= mm("5"), "石灰颗粒不得过大。", "The lime must be fine enough.", when=_LIME)
)
ch.should(
    "6.1.3-3",
    need(
        ground.to_firm_soil & (ground.cushion_thickness <= mm("3000")),
        "垫层宜做到老土层，且不宜过厚。",
        "The fill should reach undisturbed soil without being too thick.",
        when=_FILLED,
    ),
)
ch.shall(
    "6.1.3-4",
    need(
        (ground.bottom_margin > ground.cushion_thickness / 2) & (ground.bottom_margin >= ground.width / 5),
        "垫层底面须比基础宽出足够多。",
        "The fill's bottom must reach far enough beyond the footing.",
        when=_FILLED,
    ),
)
ch.should(
    "6.1.3-4",
    need(
        ground.top_margin >= mm("300"),
        "垫层顶面宜比基础宽出足够多。",
        "The fill's top should reach far enough beyond the footing.",
        when=_FILLED,
    ),
)
ch.should(
    "6.1.4",
    need(
        ~ground.special_soil.is_("untreated"),
        "湿陷性黄土、膨胀土宜按专门规范处理。",
        "Collapsible loess and swelling clay should be treated to their own codes.",
    ),
)

ch.shall(
    "6.2.1",
    need(
        ~ground.material.is_("weak"),
        "砖基础须用实心砖，灰土须夯实。",
        "Footing bricks must be solid, and lime-earth rammed.",
    ),
)
ch.should(
    "6.2.2-1",
    need(ground.depth >= mm("500"), "基础宜埋得足够深。", "The footings should be deep enough.", when=~ground.on_rock),
)
ch.should(
    "6.2.2-2",
    need(
        Cases((ground.depth >= ground.frost, True), otherwise=ground.frost_measures),
        "基础宜埋到冻土层以下，或另有防冻措施。",
        "The footings should reach below the frost, or be protected from it.",
        when=ground.frost.exists,
    ),
)
ch.should(
    "6.2.2-3",
    need(
        Cases((ground.depth < ground.water, True), otherwise=ground.depth >= ground.water_lowest + mm("200")),
        "基底宜在地下水位以上，否则宜深入最低水位以下。",
        "The base should stay above the ground water, or else go well below its lowest level.",
        when=ground.water.exists,
    ),
)

_DRESSED = ground.material.is_("dressed")
_STONE = once(ground.material.is_("flat_rubble", "dressed", "split_cobble"))
_STEPPED = once(given(_STONE, ground.step_width.exists))
_MOST_STEP = Cases((~_DRESSED, mm("100")), (ground.step_courses >= 2, mm("200")), otherwise=mm("120"))
ch.shall(
    "6.2.3-1(1)",
    need(
        ground.height >= (ground.width - ground.wall_on_it) / 3,
        "石基础须有足够的高度。",
        "A stone footing must be tall enough for its spread.",
        when=_STONE,
    ),
    rulings.FOOTING_SLOPE,
)
ch.should(
    "6.2.3-1(2)",
    need(ground.step_width <= _MOST_STEP, "每阶不宜放出过宽。", "A step should not project too far.", when=_STEPPED),
)
ch.shall(
    "6.2.3-1(2)",
    need(
        ground.step_courses >= 2,
        "毛石基础每阶须有足够的皮数。",
        "A rubble step must have enough courses.",
        when=given(_STEPPED, ~_DRESSED),
    ),
)
ch.shall(
    "6.2.3-1(2)",
    need(
        ground.step_height >= ground.step_width * number("1.5"),
        "每阶须有足够的高度。",
        "A step must be tall enough for its projection.",
        when=_STEPPED,
    ),
)
_LAP = ("上阶须压住下阶石块足够的长度。", "Each step must cover enough of the stones below.")
ch.shall(
    "6.2.3-2",
    need(
        ground.bedded,
        "石基础的第一皮须坐浆，各阶错缝。",
        "The first course must be bedded in mortar, and joints broken.",
        when=_STONE,
    ),
)
ch.shall("6.2.3-2", need(ground.step_lap >= number("2/3"), *_LAP, when=given(_STEPPED, ~_DRESSED)))
ch.shall("6.2.3-3", need(ground.step_lap >= number("1/2"), *_LAP, when=given(_STEPPED, _DRESSED)))
ch.shall("6.2.3-4", need(~ground.material.is_("whole_cobble"), "卵石须凿开使用。", "Cobbles must be split."))


def as_strong_as(of_a_wall: Expr) -> Expr:
    laid = SOLID & ~wall.material.is_(*wall.EARTH)
    return ground.mortar >= most(Text("墙体砂浆强度", "Mortar of the walls"), of_a_wall, laid)


_BRICKWORK = once(ground.material.is_("brick", "lime_earth"))
_OF_BRICK = wall.material.is_(*BRICK)
_WALL_BRICK = most(Text("墙体用砖强度", "Brick of the walls"), wall.unit_strength, _OF_BRICK)
ch.shall(
    "6.2.4-1",
    need(
        ground.mortar >= mpa("2.5"),
        "基础砂浆的强度须足够。",
        "The footings' mortar must be strong enough.",
        when=_BRICKWORK | _STONE,
    ),
)
AS_STRONG_AS_WALLS = ch.shall(
    "6.2.4-1",
    need(
        as_strong_as(wall.mortar_given),
        "基础砂浆不得弱于墙体砂浆。",
        "The footings' mortar must be as strong as the walls'.",
        when=_BRICKWORK,
    ),
)
ch.shall(
    "6.2.4-1",
    need(
        ground.brick >= _WALL_BRICK,
        "基础用砖不得弱于墙体用砖。",
        "The footings' bricks must be as strong as the walls'.",
        when=given(_BRICKWORK, ANY_BRICK),
    ),
)
ch.shall(
    "5.3.1-1",
    need(
        ground.brick >= mpa("7.5"),
        "基础用砖的强度须足够。",
        "The footings' bricks must be strong enough.",
        when=ground.material.is_("brick"),
    ),
)
ch.should(
    "6.2.4-2",
    need(
        (ground.height >= mm("300")) & (ground.width >= mm("700")),
        "灰土基础宜足够厚、足够宽。",
        "A lime-earth footing should be thick and wide enough.",
        when=ground.material.is_("lime_earth"),
    ),
)
ch.shall(
    "6.2.5",
    need(
        (site.plinth_outside >= mm("500")) & (site.plinth_inside >= mm("200")),
        "土墙下的砖石基础墙须足够高。",
        "Earth walls need a tall enough brick or stone plinth.",
        when=ANY_EARTH,
    ),
)
ch.shall(
    "6.2.6",
    need(
        given(~ground.damp.is_("none"), (ground.damp_level >= mm("60")) & (ground.damp_level <= mm("60"))),
        "防潮层须设在室内地面以下的规定标高。",
        "The damp-proof course must lie at the stated level below the floor.",
    ),
)
ch.should(
    "6.2.6",
    need(
        (ground.damp_thickness >= mm("20")) & (ground.damp_sand <= number("2.5")) & (ground.damp_agent >= percent("5")),
        "防潮层宜用足够厚的防水水泥砂浆。",
        "The course should be a thick enough layer of rich, waterproofed mortar.",
        when=ground.damp.is_("mortar"),
    ),
)

_THICKEST = most(Text("最大墙厚", "Thickest wall"), wall.thickness, SOLID)
ch.agree(
    "6.2.3-1(1)",
    (ground.wall_on_it <= _THICKEST) & (ground.wall_on_it <= ground.width),
    Text(
        "基础上的墙厚不能大于最厚的墙，也不能大于基础宽度。",
        "The wall on the footing can be no thicker than the thickest wall, nor than the footing is wide.",
    ),
    when=_STONE,
)
ch.agree(
    "6.2.2-1", ground.depth > mm("0"), Text("基础须埋入地下。", "A footing must go below ground."), when=~ground.on_rock
)
conclude(ch, "场地或基础不符合要求。", "The site or the footings do not comply.")
