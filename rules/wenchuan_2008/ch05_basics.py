"""Chapter 5: the form, connections and materials that every new house needs."""

from functools import reduce
from operator import and_

from rules.capacity.agreement import heights_agree, materials_differ, openings_fit, openings_within_walls
from rules.capacity.piers import END_MOSTLY_WALL, ON_A_WALL, OPEN_SHARE, PIERS_LEFT
from rules.engine import (
    Cases,
    Chapter,
    Cited,
    Const,
    Table,
    Text,
    all_of,
    given,
    least_of,
    m,
    mm,
    mpa,
    once,
    percent,
)
from rules.engine.units import MPA
from rules.facts import laying, openings, plan, roof, site, wall
from rules.facts.design import timber, walls
from rules.facts.plan import WALLS
from rules.wenchuan_2008 import rulings
from rules.wenchuan_2008.common import (
    ANY_EARTH,
    ANY_STONE,
    AT_9,
    BRICK,
    DESIGN,
    FLOOR_BEAMS,
    FRAMED,
    ROOF_BEAMS,
    SOLID,
    TWO_STOREYS,
    Below,
    any_wall,
    conclude,
    need,
)
from rules.wenchuan_2008.whole_house import SHARES_A_WALL, joined, next_door

ch = Chapter(applies=DESIGN)

ch.should(
    "5.1.1",
    need(
        ~plan.NOT_A_BOX & ~laying.stepped & ~SHARES_A_WALL,
        "平面宜方正，各部分宜同高。",
        "The plan should have no wings or recesses, and the house one height.",
    ),
)
heights_agree(ch, "5.1.1")
ch.should("5.1.2-1", need(laying.even_layout, "墙体宜均匀对称。", "Walls should be spread evenly and symmetrically."))
ch.shall(
    "5.1.2-1",
    need(
        ON_A_WALL,
        "上层的墙须落在下层的墙上。",
        "An upper wall must stand on a wall below.",
        when=TWO_STOREYS & plan.INNER & plan.TOP_STOREY & SOLID,
        each=WALLS,
        advice=Text(
            "在下层同一位置砌墙，或把上层的墙改为轻质隔墙。", "Build a wall under it, or make it a light partition."
        ),
    ),
    rulings.TO_THE_GROUND,
)
ch.shall(
    "5.1.2-1",
    need(
        wall.thickness <= Below(wall.thickness),
        "上层的墙不得比它下面的墙厚。",
        "An upper wall must be no thicker than the wall under it.",
        when=given(TWO_STOREYS & plan.TOP_STOREY & SOLID, ON_A_WALL),
        each=WALLS,
    ),
    rulings.TO_THE_GROUND,
)
ch.shall(
    "5.1.2-1",
    need(
        laying.closed & all_of(WALLS, plan.INNER | SOLID),
        "墙体须四面围合，轻质外墙不算。",
        "The walls must close all round; a light outer wall does not count.",
    ),
)
_FEWER = Text("减少或缩小这道墙上的门窗。", "Give this wall fewer or narrower openings.")
ch.shall(
    "5.1.2-2",
    need(
        OPEN_SHARE <= percent("25"),
        "承重横墙上的洞口不得过多。",
        "Openings must not take too much of a bearing cross wall.",
        when=plan.CROSS & wall.bearing,
        each=WALLS,
        advice=_FEWER,
    ),
)
ch.shall(
    "5.1.2-2",
    need(
        OPEN_SHARE <= percent("50"),
        "承重纵墙上的洞口不得过多。",
        "Openings must not take too much of a bearing long wall.",
        when=plan.LONG & wall.bearing,
        each=WALLS,
        advice=_FEWER,
    ),
)
ch.shall("5.1.2-2", PIERS_LEFT, rulings.OPENINGS)
ch.shall("5.1.2-2", END_MOSTLY_WALL, rulings.OPENINGS)
openings_within_walls(ch, "5.1.2-2", Const(True))
openings_fit(ch, "5.1.2-2", Const(True))
ch.shall(
    "5.1.2-3",
    need(~walls.flue_in_wall, "烟道、风道不得削弱承重墙。", "No flue or duct may weaken a bearing wall.", when=~FRAMED),
)
ch.shall(
    "5.1.2-4",
    need(
        ~laying.split_level & ~given(joined("stepped"), next_door(TWO_STOREYS)),
        "楼层不得错层。",
        "The upper floor must be at one level.",
        when=TWO_STOREYS,
    ),
)
ch.should(
    "5.1.2-4",
    need(~laying.cantilever_stair, "不宜用悬挑楼梯。", "The stair should not be cantilevered.", when=TWO_STOREYS),
)
ch.shall(
    "5.1.2-5",
    need(
        ~roof.frame.is_("truss_without_chord"),
        "木屋架须是有下弦的三角形。",
        "A truss must be a triangle with a bottom chord.",
    ),
)

_ONE_SYSTEM = Text("全屋改用一种承重结构。", "Carry the whole house on one kind of structure.")
ch.shall(
    "5.1.3",
    need(
        ~site.system.is_("mixed") & ~walls.columns_mixed,
        "不得混合承重。",
        "The house must not mix bearing systems.",
        advice=_ONE_SYSTEM,
    ),
)
_BELONGS = Cases(
    (FRAMED, ~wall.bearing),
    (site.system.is_("masonry"), wall.material.is_(*wall.BRICK_OR_BLOCK, "light")),
    (site.system.is_("earth"), wall.material.is_(*wall.EARTH, "light")),
    otherwise=wall.material.is_(*wall.STONE, "light"),
)
ch.shall(
    "5.1.3",
    need(
        _BELONGS,
        "每道墙都须与所选结构类型一致。",
        "Every wall must belong to the chosen kind of house.",
        when=once(~site.system.is_("mixed", "other")),
        each=WALLS,
        advice=_ONE_SYSTEM,
    ),
    rulings.ONE_MATERIAL,
)
ch.shall(
    "5.1.3",
    need(
        ~materials_differ(SOLID),
        "同一层不得混用土坯墙和夯土墙。",
        "A storey must not mix adobe with rammed earth.",
        when=site.system.is_("earth"),
        advice=_ONE_SYSTEM,
    ),
)
_BUILT_OF = (*map(site.system.is_, ("masonry", "timber", "stone")), given(site.system.is_("earth"), any_wall("adobe")))
ch.shall(
    "5.1.3",
    need(
        reduce(and_, (Cases((each, next_door(each)), otherwise=~next_door(each)) for each in _BUILT_OF)),
        "共用一道墙的两部分须用同一种材料承重。",
        "Blocks that share a wall must be carried by the same material.",
        when=SHARES_A_WALL,
        advice=Text(
            "改用与相邻部分相同的承重结构，或者脱开，自砌四面墙。",
            "Build it as the block beside it is built, or set it apart on four walls of its own.",
        ),
    ),
    rulings.ONE_MATERIAL,
)

_LAPPED = ("lapped", "lapped_dogged")
_BEAMS = ("屋架、木梁在墙上须有足够的支承长度。", "Trusses and beams must bear far enough on the wall.")
ch.shall("5.2.1", need(roof.beam_bearing >= mm("240"), *_BEAMS, when=given(~FRAMED, ROOF_BEAMS)))
ch.shall("5.2.1", need(roof.floor_beam_bearing >= mm("240"), *_BEAMS, when=given(~FRAMED, FLOOR_BEAMS)))
ch.shall(
    "5.2.1",
    need(
        ~roof.purlin_joint.is_("loose"),
        "檩条须满搭，或对接并连牢。",
        "Purlins must be fully lapped, or butted and joined.",
    ),
)
ch.shall(
    "5.2.1",
    need(
        roof.purlin_bearing >= Cases((roof.ON_GABLES, mm("120")), otherwise=mm("60")),
        "不满搭的檩条须有足够的支承长度。",
        "Purlins that are not lapped must bear far enough.",
        when=~roof.purlin_joint.is_(*_LAPPED),
    ),
)
ch.shall(
    "5.2.1",
    need(
        ~roof.joist_joint.is_("loose"),
        "木龙骨须满搭，或对接并连牢。",
        "Joists must be fully lapped, or butted and joined.",
        when=TWO_STOREYS,
    ),
)
_JOISTS = ("木龙骨须有足够的支承长度。", "Joists must bear far enough.")
ch.shall("5.2.1", need(roof.joist_bearing >= mm("120"), *_JOISTS, when=TWO_STOREYS & ~FRAMED))
ch.shall(
    "5.2.1",
    need(timber.joist_on_beam >= mm("60"), *_JOISTS, when=given(TWO_STOREYS & FRAMED, ~roof.joist_joint.is_(*_LAPPED))),
)

ch.shall(
    "5.2.2",
    need(
        ~walls.unanchored.exists | (walls.unanchored <= Cases((AT_9, mm("400")), otherwise=mm("500"))),
        "无锚固的烟囱、女儿墙不得高出屋面太多。",
        "An unanchored chimney or parapet must not rise far above the roof.",
        advice=Text("降低高度，或加拉结。", "Make it lower, or anchor it."),
    ),
)
_HALF_BAY = once(least_of(plan.BAYS, plan.bay_width, Const(True)) / 2)
_FACADE = plan.OUTER & plan.LONG
ch.should(
    "5.2.3",
    need(
        openings.widest <= m("1.5"),
        "横墙、内纵墙上的洞口不宜过宽。",
        "No opening in a cross wall or inner long wall should be too wide.",
        when=~_FACADE & SOLID,
        each=WALLS,
    ),
)
ch.should(
    "5.2.3",
    need(
        (openings.widest <= m("1.8")) & (openings.widest <= _HALF_BAY),
        "外纵墙上的洞口不宜过宽，也不宜超过开间的一半。",
        "No opening in an outer long wall should be too wide, nor wider than half the bay.",
        when=_FACADE & SOLID,
        each=WALLS,
    ),
    rulings.STRICTER,
)
ch.shall(
    "5.2.4",
    need(
        openings.lintel_bearing >= Cases((AT_9, mm("360")), otherwise=mm("240")),
        "过梁须有足够的支承长度。",
        "Lintels must bear far enough on the wall.",
    ),
)
ch.shall(
    "5.2.5",
    need(walls.frames_nailed, "门窗框须钉在预埋木砖上。", "Door and window frames must be nailed to built-in blocks."),
)
ch.should(
    "5.2.5",
    need(
        (walls.door_blocks >= 3) & (walls.window_blocks >= 2),
        "洞口每侧宜有足够的木砖。",
        "Each jamb should have enough blocks.",
    ),
)
_SMALL_TILES = roof.covering.is_("small_tile")
ch.shall(
    "5.2.6",
    need(timber.tiles_holed, "小青瓦的底瓦须有钉孔。", "Small under-tiles must have nail holes.", when=_SMALL_TILES),
)
ch.should(
    "5.2.6", need(timber.tiles_bedded, "盖瓦宜用灰浆粘牢。", "Cover tiles should be mortared down.", when=_SMALL_TILES)
)
ch.shall(
    "5.2.7",
    need(
        timber.gable_packed,
        "搁檩的山尖墙顶须用砂浆填实。",
        "A gable that carries purlins must be packed with mortar at its top.",
        when=roof.ON_GABLES & roof.PITCHED,
    ),
)
ch.shall(
    "5.2.8",
    need(
        ~laying.masonry_on_eaves, "屋檐挑梁上不得砌墙。", "No masonry may stand on a beam that juts out at the eaves."
    ),
)

LEAST_UNIT = Table(
    Text("5.3.1 第 1 款", "Item 1 of 5.3.1"),
    columns=wall.material,
    unit=MPA,
    cells="""
    fired_solid   sand_lime,fly_ash
    7.5           15""",
)
LEAST_MORTAR = Cases((wall.material.is_(*wall.AUTOCLAVED), mpa("5")), otherwise=mpa("2.5"))
ch.shall(
    "5.3.1-1",
    need(
        wall.unit_strength >= LEAST_UNIT,
        "砖的强度须足够。",
        "The bricks must be strong enough.",
        when=wall.material.is_(*BRICK),
        each=WALLS,
    ),
)
ch.shall(
    "5.3.1-2",
    need(
        wall.mortar_given >= LEAST_MORTAR,
        "砌筑砂浆的强度须足够。",
        "The mortar must be strong enough.",
        when=wall.material.is_(*wall.BRICK_OR_BLOCK, *wall.STONE),
        each=WALLS,
    ),
)
ch.should(
    "5.3.1-3",
    need(
        walls.steel,
        "钢筋和铁件（第 4 款）宜用规定的钢材。",
        "Bars, and ironwork (item 4), should be of the stated steels.",
    ),
)
ch.shall("5.3.1-5", need(walls.timber, "木料须干燥、完好。", "The timber must be dry and sound."))
ch.shall(
    "5.3.1-6", need(walls.earth, "土料须是较纯净的黏性土。", "The earth must be a fairly clean clay.", when=ANY_EARTH)
)
ch.shall("5.3.1-7", need(walls.stone, "石料须坚实、完好。", "The stone must be hard and sound.", when=ANY_STONE))

conclude(ch, "体型、连接或材料不符合基本要求。", "The form, connections or materials miss the basic requirements.")

CITED = {
    "5.3.2": Cited(
        "informative", Text("旧料满足 5.3.1 的可以再用。", "Salvaged materials may be used if they satisfy 5.3.1.")
    )
}
