"""How walls are laid on site: 7.4 for brick, 9.4 for earth, 10.4 for stone. 8.4.2 gives a timber house the same."""

from rules.engine import (
    Cases,
    Checklist,
    Expr,
    Table,
    Text,
    all_of,
    given,
    labelled,
    m,
    mm,
    named,
    need,
    number,
    percent,
)
from rules.engine.units import M2, MM
from rules.facts import laying, plan, wall
from rules.facts import sitework as w
from rules.facts.design import walls
from rules.wenchuan_2008.common import AT_9, any_wall
from rules.wenchuan_2008.works import rulings
from rules.wenchuan_2008.works.terms import between

ch = Checklist()

BRICK = any_wall(*wall.BRICK_OR_BLOCK)
ADOBE, RAMMED, EARTH = any_wall("adobe"), any_wall("rammed_earth"), any_wall(*wall.EARTH)
DRESSED, RUBBLE, STONE = any_wall(*wall.DRESSED), any_wall(*wall.RUBBLE), any_wall(*wall.STONE)
SHIMMED = given(DRESSED, laying.shims)


def _breaks(clause: str, when: Expr) -> None:
    ch.must(
        clause,
        need(
            ~w.breaks.is_("straight"),
            "转角和交接处须同时砌，不得留直槎。",
            "Raise corners and junctions together, and never leave a vertical break.",
            when=when,
        ),
    )
    ch.shall(
        clause,
        need(
            w.rake_length >= w.rake_height * 2 / 3,
            "斜槎须留得够长。",
            "Rake a break back far enough.",
            when=given(when, w.breaks.is_("raked")),
        ),
    )


# 7.4.1 Brick
LINTELS = given(BRICK, w.lintel_bars.exists)
ch.shall(
    "7.4.1-1",
    need(
        between(w.wetted, number("1"), number("2")),
        "砖须按规定的天数提前浇湿。",
        "Wet the bricks the right number of days ahead.",
        when=BRICK,
    ),
)
ch.shall(
    "7.4.1-2",
    need(
        (w.thinnest_joint >= mm("8")) & (w.thickest_joint <= mm("12")),
        "水平灰缝的厚度须在限值之间。",
        "Keep the bed joints within their limits.",
        when=BRICK,
    ),
    rulings.LAID_JOINTS,
)
ch.agree(
    "7.4.1-2",
    w.thinnest_joint <= w.thickest_joint,
    Text("最薄处比最厚处还厚。", "The thinnest joint is thicker than the thickest."),
    BRICK,
)
ch.shall("7.4.1-2", need(w.joints_full, "灰缝须平直、饱满。", "Lay the joints true and full.", when=BRICK))
ch.shall(
    "7.4.1-3",
    need(
        w.bonded & ~w.pier_cored,
        "砖须错缝搭砌，砖柱不得包心。",
        "Bond the bricks throughout, piers included.",
        when=BRICK,
    ),
)
_breaks("7.4.1-4", BRICK)
ch.shall(
    "7.4.1-5",
    need(
        w.lintel_propped & w.lintel_hooked,
        "钢筋砖过梁须支模，钢筋须埋实并做弯钩。",
        "Prop reinforced brick lintels, and bury and hook their bars.",
        when=LINTELS,
    ),
)
ch.shall(
    "7.4.1-5",
    need(
        w.lintel_bars >= Cases((AT_9, mm("360")), otherwise=mm("240")),
        "过梁钢筋须伸入支座足够长。",
        "Run a lintel's bars far enough into the wall.",
        when=LINTELS,
    ),
)
ch.shall(
    "7.4.1-6",
    need(
        ~w.ties_astray & ~w.wall_bars_bare,
        "拉接筋须位置准、平直，包在密实的砂浆里。",
        "Set tie bars straight and in place, in dense mortar.",
        when=BRICK,
    ),
)
ch.should(
    "7.4.1-7",
    need(w.brick_lift <= m("1.5"), "砖墙一天不宜砌得过高。", "Do not raise brickwork too far in a day.", when=BRICK),
)

# 9.4 Earth
_ABOUT_HALF = (percent("0.4"), percent("0.6"))
ch.should("9.4.1", need(w.earth_moist, "夯土的干湿宜适中。", "Ram the earth neither too wet nor too dry.", when=RAMMED))
ch.should(
    "9.4.2-1",
    need(
        between(w.straw, *_ABOUT_HALF),
        "土料中宜掺适量碎草。",
        "Mix the right share of straw into the earth.",
        when=EARTH,
    ),
    rulings.ABOUT,
)
ch.should(
    "9.4.2-2",
    need(w.gravel <= percent("25"), "夯土中碎石、瓦砾不宜过多。", "Keep down the gravel in rammed earth.", when=RAMMED),
)
ch.should(
    "9.4.2-3",
    need(
        between(w.lime, percent("5"), percent("10")),
        "熟石灰的掺量宜在限值之间。",
        "Keep the lime within its limits.",
        when=given(RAMMED, w.lime.exists),
    ),
)
ch.should(
    "9.4.3",
    need(
        between(w.mud_straw, *_ABOUT_HALF),
        "泥浆中宜掺适量碎草。",
        "Mix the right share of straw into the mud.",
        when=ADOBE,
    ),
    rulings.ABOUT,
)
ch.shall(
    "9.4.3",
    need(w.mud_fresh, "泥浆须现拌现用，泌水须重拌。", "Use the mud fresh, and mix it again if it bleeds.", when=ADOBE),
)
_breaks("9.4.4-1", ADOBE)
ch.should(
    "9.4.4-2",
    need(w.adobe_lift <= m("1.2"), "土坯墙一天不宜砌得过高。", "Do not raise adobe too far in a day.", when=ADOBE),
)
ch.must(
    "9.4.4-2",
    need(
        ~w.break_too_high,
        "间断处的高差不得超过一步架。",
        "Keep a break within one lift of scaffold.",
        when=given(ADOBE, ~w.breaks.is_("together")),
    ),
)
ch.shall(
    "9.4.4-3",
    need(
        laying.adobe_uniform & laying.junction_ties,
        "土坯须大小一致，转角和交接处须拉接。",
        "Use adobes of one size, and tie the corners and junctions.",
        when=ADOBE,
    ),
)
ch.shall(
    "9.4.4-4",
    need(
        w.adobe_bonded & laying.beds_full,
        "土坯须错缝平砌，泥浆饱满。",
        "Lay adobes flat and bonded, in full beds.",
        when=ADOBE,
    ),
)
ch.must(
    "9.4.4-5",
    need(
        ~w.mud_poured & ~w.adobe_stuffed,
        "须先铺浆后砌，不得灌浆或用碎砖石填缝。",
        "Spread the mud first. Never pour it, or stuff gaps with chips.",
        when=ADOBE,
    ),
)
ch.shall(
    "9.4.4-6",
    need(
        (laying.thinnest_bed >= mm("12")) & (laying.thickest_bed <= mm("18")),
        "泥浆缝的厚度须在限值之间。",
        "Keep the mud beds within their limits.",
        when=ADOBE,
    ),
)
ch.agree(
    "9.4.4-6",
    laying.thinnest_bed <= laying.thickest_bed,
    Text("最薄处比最厚处还厚。", "The thinnest joint is thicker than the thickest."),
    ADOBE,
)
ch.shall(
    "9.4.5-1",
    need(
        laying.lifts_staggered & w.rammed_dense & ~w.breaks.is_("straight"),
        "须分层错缝夯实，纵横墙同时夯或留踏步槎。",
        "Ram dense, overlapping layers, with junctions raised together or stepped.",
        when=RAMMED,
    ),
)
ch.shall(
    "9.4.5-2",
    need(
        (w.loose_layer <= mm("300")) & (w.passes >= 3),
        "每层须铺得够薄，夯够遍数。",
        "Spread each layer thin enough, and ram it often enough.",
        when=RAMMED,
    ),
)

# 10.4 Stone
THICKEST_JOINT = Table(
    Text("10.4.1 第 3 款", "10.4.1, item 3"),
    rows=[
        labelled(
            Cases((laying.shims, "shims"), otherwise="none"),
            shims=("有垫片", "with shims"),
            none=("无垫片", "without shims"),
        )
    ],
    columns=walls.dressing,
    unit=MM,
    cells="""
            fine   semi_fine   coarse   rough
    none    5      10          20       30
    shims   5      10          30       30""",
)
FINE = walls.dressing.is_("fine", "semi_fine")
ch.shall("10.4.1-1", need(w.stone_clean, "石材须先清理干净。", "Clean the stones first.", when=STONE))
ch.should(
    "10.4.1-2",
    need(
        Cases((SHIMMED, between(w.slump, mm("40"), mm("50"))), otherwise=between(w.slump, mm("10"), mm("30"))),
        "砂浆稠度宜在限值之间，可随天气略作调整。",
        "Keep the slump within its limits, adjusting a little for the weather.",
        when=STONE,
    ),
)
ch.should(
    "10.4.1-3",
    need(
        w.dressed_joint <= THICKEST_JOINT,
        "料石的灰缝不宜过厚。",
        "Keep the joints of dressed stone thin.",
        when=DRESSED,
    ),
)
ch.should(
    "10.4.1-4",
    need(
        w.stone_lift <= Cases((SHIMMED & ~RUBBLE, m("1.5")), otherwise=m("1.2")),
        "石墙一天不宜砌得过高。",
        "Do not raise stonework too far in a day.",
        when=STONE,
    ),
    rulings.LAID_JOINTS,
)
ch.shall(
    "10.4.1-5",
    need(~w.stones_nudged, "动过的石块须清掉旧浆重砌。", "Relay in fresh mortar any stone that has moved.", when=STONE),
)
ch.shall("10.4.2-1", need(w.dressed_steady, "料石须放稳。", "Set each stone steady.", when=DRESSED))
ch.should(
    "10.4.2-1",
    need(
        Cases((FINE, between(w.spread, mm("3"), mm("5"))), otherwise=between(w.spread, mm("6"), mm("8"))),
        "铺浆宜比灰缝略厚。",
        "Spread the mortar a little thicker than the joint.",
        when=DRESSED,
    ),
)
ch.shall(
    "10.4.2-2", need(w.stagger > mm("0"), "上下皮须错缝。", "Break the joints from course to course.", when=DRESSED)
)
ch.should(
    "10.4.2-2",
    need(w.stagger >= laying.stone_length / 3, "错缝宜够长。", "Overlap the courses far enough.", when=DRESSED),
)
ch.shall(
    "10.4.2-3",
    need(
        w.shims_placed & ~w.shims_forced & (w.over_shims >= mm("10")),
        "垫片须埋在满铺的砂浆里，不叠放，不锤击。",
        "Bury single shims in a full bed, and hammer none in.",
        when=SHIMMED,
    ),
)
ch.shall("10.4.2-4", need(w.uprights_filled, "竖缝须灌实。", "Pack the upright joints.", when=DRESSED))
_breaks("10.4.2-5", STONE)
ch.should("10.4.3-1", need(laying.rubble_coursed, "平毛石宜分皮卧砌。", "Lay rubble flat, in courses.", when=RUBBLE))
ch.shall(
    "10.4.3-1",
    need(
        laying.stone_staggered & ~w.rubble_cored,
        "须错缝、内外搭砌，不得填心或夹砌不稳的石块。",
        "Bond rubble both ways, with no filled core or unsteady stone.",
        when=RUBBLE,
    ),
)
ch.should(
    "10.4.3-2",
    need(
        (w.rubble_thinnest >= mm("20")) & (w.rubble_thickest <= mm("30")),
        "平毛石的灰缝宜在限值之间。",
        "Keep the joints of rubble within their limits.",
        when=RUBBLE,
    ),
)
ch.must(
    "10.4.3-2",
    need(
        (w.rubble_thinnest > mm("0")) & ~w.rubble_dry,
        "石块不得相碰；空隙先填砂浆，再嵌碎石。",
        "Let no stones touch. Fill gaps with mortar first, then chips.",
        when=RUBBLE,
    ),
)
ch.shall(
    "10.4.3-3",
    need(
        w.rubble_large,
        "首末两皮、转角和洞口须用大块石。",
        "Use large stones at the foot, top, corners and openings.",
        when=RUBBLE,
    ),
)

THROUGH = given(RUBBLE, laying.through_stones)
_SHARE = Cases(
    (given(wall.thickness > mm("400"), w.through_lap.exists), wall.thickness * 2 / 3), otherwise=wall.thickness
)
_LEAST_LENGTH = named(Text("拉接石须有的长度", "Length that a through-stone needs"), _SHARE, per=plan.WALLS)
ch.must(
    "10.4.3-4",
    need(
        laying.through_stones,
        "必须均匀、错开地设置拉接石。",
        "Spread staggered through-stones over every wall.",
        when=RUBBLE,
    ),
)
ch.should(
    "10.4.3-4", need(w.through_area <= number("0.7", M2), "拉接石宜够密。", "Use enough through-stones.", when=THROUGH)
)
ch.shall(
    "10.4.3-4",
    need(
        w.through_gap <= m("2"),
        "同一皮的拉接石不得相距过远。",
        "Keep the through-stones of a course close enough.",
        when=THROUGH,
    ),
)
ch.shall(
    "10.4.3-4",
    need(
        all_of(plan.WALLS, ~given(wall.material.is_(*wall.RUBBLE), w.through_length < _LEAST_LENGTH)),
        "拉接石须够长；只有厚墙才可用两块搭接。",
        "Use through-stones that are long enough. Only a thick wall may take a lapped pair.",
        when=THROUGH,
    ),
)
ch.shall(
    "10.4.3-4",
    need(
        w.through_lap >= mm("150"),
        "两块拉接石须搭接够长。",
        "Lap a pair of through-stones far enough.",
        when=given(THROUGH, w.through_lap.exists),
    ),
)
