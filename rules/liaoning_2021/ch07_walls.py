"""Chapter 7 as far as 7.2.8, with 3.0.5: an earth house's plinth, size, condition and walls."""

from dataclasses import replace

from rules.capacity import agreement
from rules.engine import (
    Cases,
    Checklist,
    Const,
    Proven,
    Requirement,
    Text,
    any_of,
    given,
    mm,
    named,
    need,
    number,
)
from rules.facts import laying, plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import details, rulings, strengthened, traditional
from rules.liaoning_2021.common import any_wall
from rules.liaoning_2021.stand_in import EARTH as SIZES

ch = Checklist()

traditional.partitions_continue(ch)
main_members = [
    ch.shall("2.0.5-2", details.NOT_WRITTEN_OFF, rulings.LOAD_PATH),
    ch.shall("2.0.5-2", details.HAS_CHORD.only(roof.TRUSSED), rulings.LOAD_PATH),
]
rotten = ch.shall("2.0.5-2", details.NOT_ROTTEN, rulings.ROTTEN)
_EARTH_WALL = wall.material.is_(*wall.EARTH)
WORN = given(wall.loss.exists, wall.loss / wall.thickness >= number("1/4"))
WORN_AWAY = given(wall.bearing | _EARTH_WALL, WORN)
WORN_SAYS = Text("墙体截面削弱达 1/4。", "A wall has lost a quarter of its thickness.")
worn = ch.shall(
    "2.0.5-2",
    need(
        ~WORN,
        "墙体截面削弱不得达到 1/4。",
        "A wall must not have lost a quarter of its thickness.",
        advice=details.NOT_WRITTEN_OFF.advice,
        when=wall.bearing | _EARTH_WALL,
        each=WALLS,
    ),
    rulings.WORN_EARTH,
)

_RAISE_PLINTH = Text(
    "在墙脚外包砖或石护墙，并降低室外地坪。",
    "Face the foot of the walls with brick or stone, and lower the ground outside.",
)
_PLINTH = Text("砖（石）基础墙须有足够的高度。", "The brick or stone plinth must be high enough.")
ch.shall(
    "3.0.5-1",
    Requirement(site.plinth_outside >= mm("500"), _PLINTH, _RAISE_PLINTH),
    rulings.FOUNDATIONS,
    counts_as="3.0.5",
)
ch.shall("3.0.5-2", Requirement(site.plinth_inside >= mm("200"), _PLINTH, _RAISE_PLINTH), counts_as="3.0.5")

agreement.answers_agree(ch, "7.1.1", wall.EARTH)
agreement.trusses_rest_on_walls(ch, "7.1.1")
ch.shall("7.1.2", details.NO_CALCULATION, waived=Const(True))

too_big = [ch.shall("7.2.1", each) for each in (SIZES.storeys, SIZES.height, SIZES.storey_height)]
spacing = ch.shall("7.2.1", SIZES.spacing, rulings.THIN_WALLS)

ch.should(
    "7.2.2",
    need(
        wall.thickness >= Cases((plan.OUTER, mm("400")), otherwise=mm("250")),
        "承重生土墙不宜过薄。",
        "A bearing earth wall should be thick enough.",
        advice=Text("加厚墙体，或增设墙垛、木柱。", "Thicken the wall, or add piers or posts."),
        when=wall.bearing & wall.material.is_(*wall.EARTH),
        each=WALLS,
    ),
)
_THICK_ENOUGH = SIZES.thickness.only(_EARTH_WALL)
too_thin = ch.shall("2.0.5-2", _THICK_ENOUGH.only(wall.bearing), rulings.WORN_EARTH)
ch.shall("2.0.5-2", _THICK_ENOUGH.only(given(plan.OUTER, ~wall.bearing)), rulings.WORN_EARTH)

_MAKE_GOOD = Text("灌浆或剔补；严重的先支顶，再拆除重砌。", "Grout or patch it. If it is severe, prop and rebuild it.")
_UNCRACKED = replace(details.UNCRACKED, advice=_MAKE_GOOD)
_FROM_SETTLEMENT = Proven(
    given(
        site.settlement_crack.exists & wall.crack.exists,
        (wall.crack >= site.settlement_crack) & (wall.crack <= site.settlement_crack),
    )
)
ch.shall("7.2.3-1", _UNCRACKED.only(~_FROM_SETTLEMENT), rulings.ANY_DEFECT)
ch.shall("7.2.3-1", _UNCRACKED.only(_FROM_SETTLEMENT), rulings.ANY_DEFECT, counts_as="7.2.3-3")
ch.shall(
    "7.2.3-1",
    need(
        ~wall.loss.exists,
        "墙体的截面不得削弱。",
        "A wall must not be worn away.",
        advice=_MAKE_GOOD,
        when=wall.bearing | _EARTH_WALL,
        each=WALLS,
    ),
)
for state in (details.UPRIGHT, details.NOT_HOLLOW, details.NOT_DECAYED):
    ch.shall("7.2.3-1", state, rulings.ANY_DEFECT)
ch.shall(
    "7.2.3-1",
    need(
        ~wall.crush_width.exists & ~wall.too_slender,
        "承重墙不得有受压裂缝，不得因过高过薄而鼓曲。",
        "Bearing walls must not be crushed, or bowed from slenderness.",
        advice=_MAKE_GOOD,
    ),
)
# A crack that is wide enough to write a wall off must be entered on that wall.
for width in (wall.crush_width, site.settlement_crack):
    ch.agree(
        "7.2.3-1",
        ~given(width.exists, width > mm("5")) | any_of(WALLS, given(wall.crack.exists, wall.crack > mm("5"))),
        Text("请把这道裂缝也填在它所在的墙上。", "Enter this crack on the wall that has it, too."),
    )
ch.shall(
    "7.2.3-2",
    need(
        roof.rot.is_("none")
        & ~roof.deformed
        & roof.splits.is_("none")
        & ~roof.load_crack.exists
        & ~roof.bracing_unsound,
        "木构件不得腐朽、蚁蚀、明显变形或开裂，屋盖支撑须完好。",
        "Timbers must not be rotten, eaten, deformed or plainly split, and the bracing must be sound.",
        advice=details.TIMBER_SOUND.advice,
    ),
)
ch.shall(
    "7.2.3-2",
    need(
        ~roof.truss_distorted & ~roof.truss_joint_damaged,
        "屋架不得变形，端节点不得开裂。",
        "Trusses must be true, with unsplit joints.",
        advice=details.TIMBER_SOUND.advice,
        when=roof.TRUSSED,
    ),
)
ch.shall(
    "7.2.3-3",
    need(
        site.settlement.is_("none") & ~site.settlement_crack.exists,
        "地基须稳定，房屋不得沉降或倾斜。",
        "The ground must be stable, with no settlement or tilt.",
        advice=Text(
            "做好排水，观测沉降，必要时加固基础。", "Drain the site, watch the settlement, and underpin if it grows."
        ),
    ),
)
ch.should(
    "7.2.3-4",
    need(
        site.damp_course,
        "墙脚宜有防潮层。",
        "The walls should have a damp-proof course.",
        advice=Text("分段补做防潮层。", "Insert one, a short length at a time."),
    ),
)
ch.shall(
    "7.2.3-4",
    need(
        ~site.damp_course_rotten,
        "防潮碱草不得腐烂。",
        "A straw damp-proof course must not be rotten.",
        advice=Text("分段剔换防潮层。", "Replace it, a short length at a time."),
    ),
)

_ADOBE, _ADOBE_FACED = any_wall("adobe"), strengthened.renewed("adobe")
_MESH = Text("灌浆、勾缝，并加铁丝网泥浆（砂浆）面层。", "Grout and repoint, then face with wire mesh and render.")
ch.shall("7.2.4-1", details.TOOTHED.only(_ADOBE))
ch.shall(
    "7.2.4-2",
    need(
        (laying.adobe_uniform | _ADOBE_FACED) & details.JUNCTIONS_TIED.require,
        "土坯须大小均匀，转角和交接处须有拉结。",
        "Adobes must be uniform, and corners and junctions tied.",
        advice=_MESH,
        when=_ADOBE,
    ),
)
ch.shall(
    "7.2.4-3",
    need(laying.beds_full | _ADOBE_FACED, "水平泥浆缝须饱满。", "Bed joints must be full.", advice=_MESH, when=_ADOBE),
)
ch.shall(
    "7.2.4-4",
    need(
        ((laying.thinnest_bed >= mm("12")) & (laying.thickest_bed <= mm("18"))) | _ADOBE_FACED,
        "水平泥浆缝不得过薄或过厚。",
        "Bed joints must be neither too thin nor too thick.",
        advice=_MESH,
        when=_ADOBE,
    ),
)
ch.agree(
    "7.2.4-4",
    laying.thinnest_bed <= laying.thickest_bed,
    Text("最薄处不能比最厚处还厚。", "The thinnest joint cannot be thicker than the thickest."),
    when=_ADOBE,
)
ch.shall(
    "7.2.5",
    need(
        laying.lifts_staggered | strengthened.renewed("rammed_earth"),
        "夯土施工缝须分层交错，不得有竖向通缝。",
        "Rammed lifts must overlap, with no straight vertical joint.",
        advice=_MESH,
        when=any_wall("rammed_earth"),
    ),
)
ch.shall(
    "7.2.6",
    need(
        site.apron,
        "室外须有完好的散水。",
        "The house needs a sound apron.",
        advice=Text("补做或修好散水。", "Lay or mend the apron."),
    ),
)

ch.should("7.2.7-1", details.CROSS_WALLS_BEAR)
ch.shall("7.2.7-2", details.CLOSED, rulings.LIGHT_WALLS)
_REROOF = Text("翻修时改为缓坡的双坡轻质屋面。", "When the roof is renewed, make it light, gentle and double-pitched.")
ch.should(
    "7.2.7-3",
    need(~roof.form.is_("single"), "不宜采用单坡屋面。", "The roof should not be single-pitched.", advice=_REROOF),
)
_SLOPE = named(
    Text("屋面坡度（高跨比，30° 为 0.577）", "Slope as rise over run (30° is 0.577)"),
    roof.rise / Cases((roof.form.is_("single"), plan.depth), otherwise=plan.depth / 2),
)
ch.should(
    "7.2.7-3",
    need(
        _SLOPE <= number("0.57735"),
        "屋面不宜过陡。",
        "The roof should not be too steep.",
        advice=_REROOF,
        when=roof.PITCHED,
    ),
)
ch.should(
    "7.2.7-3",
    need(~roof.covering.is_("mud", "slate"), "屋面宜用轻质材料。", "The covering should be light.", advice=_REROOF),
)

ch.shall("7.2.8-1", details.TOOTHED)
ch.shall(
    "7.2.8-1",
    need(
        ~wall.junction_split, "纵横墙交接处不得断开。", "Junctions must not have split.", advice=details.TIE_JUNCTIONS
    ),
)
ch.shall("7.2.8-2", details.NO_FLUE)
ch.shall(
    "7.2.8-2",
    need(
        ~laying.flue_loose,
        "烟道须设在与墙拉结的墙垛里。",
        "A flue must run in a pier that is tied to the wall.",
        advice=details.NO_FLUE.advice,
    ),
)
