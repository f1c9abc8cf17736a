"""Chapter 4: houses with bearing walls of brick or block."""

from rules.capacity import agreement
from rules.engine import Answered, Chapter, Missed, Table, Text, any_of, given, m, need, once
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.engine.units import MPA
from rules.facts import laying, roof, site, wall
from rules.facts.plan import CROSS, OUTER, TWO_STOREYS, WALLS
from rules.liaoning_2021 import details, rulings, stand_in, strengthened, traditional
from rules.liaoning_2021.appendix_a import capacity
from rules.liaoning_2021.common import (
    AT_7,
    AT_8,
    DEFECTS,
    DEGREE,
    NOT_INTEGRAL,
    REPAIR,
    ROTTEN,
    STRENGTHEN,
    TOO_FAR_APART,
    TOO_WEAK,
    WHOLE_HOUSE,
    any_bearing,
    any_wall,
)
from rules.liaoning_2021.stand_in import MASONRY as SIZES

ch = Chapter(applies=site.system.is_("masonry"), passes="4.2.13")

agreement.answers_agree(ch, "4.1.1", wall.BRICK_OR_BLOCK)
agreement.trusses_rest_on_walls(ch, "4.1.1")
ch.agree("4.1.1", site.system.is_("mixed"), agreement.MIXED_IN_FACT, when=any_bearing(*wall.DRESSED))
traditional.partitions_continue(ch)
rotten = ch.shall("2.0.5-2", details.NOT_ROTTEN, rulings.ROTTEN)

too_big = [ch.shall("4.2.1", each) for each in (SIZES.storeys, SIZES.height, SIZES.storey_height)]
thin = ch.shall("4.2.1", SIZES.thickness)
far_apart = ch.shall("4.2.1", SIZES.spacing, rulings.THIN_WALLS)

_FACE = Text(
    "做双面钢筋网砂浆面层或拆除重砌，由工程师设计。",
    "Face both sides with mesh and mortar, or rebuild the wall, to an engineer's design.",
)
UNITS = need(
    (
        wall.unit_strength
        >= Table(
            Text("第 4.2.2 条第 1 款的限值", "The limit of 4.2.2-1"),
            columns=wall.material,
            unit=MPA,
            cells="""
        fired_solid,fired_perforated,cavity,concrete_block   sand_lime,fly_ash
        7.5                                                  15""",
        )
    )
    | strengthened.FACED,
    "砖或砌块须达到最低强度。",
    "The bricks or blocks must be strong enough.",
    advice=_FACE,
    when=wall.material.is_(*wall.BRICK_OR_BLOCK),
    each=WALLS,
)
MORTAR = need(
    (
        wall.mortar
        >= Table(
            Text("第 4.2.2 条第 2 款的限值", "The limit of 4.2.2-2"),
            rows=[wall.material],
            columns=DEGREE,
            unit=MPA,
            cells="""
                                              6     7     8
        fired_solid,fired_perforated,cavity   0.4   0.4   1
        sand_lime,fly_ash                     2.5   2.5   2.5
        concrete_block                        5.0   5.0   5.0""",
        )
    )
    | strengthened.FACED,
    "砌筑砂浆须达到最低强度。",
    "The mortar must be strong enough.",
    advice=_FACE,
    when=wall.material.is_(*wall.BRICK_OR_BLOCK),
    each=WALLS,
)
ch.should("4.2.2-1", UNITS.only(wall.bearing), rulings.UNIT_STRENGTH, binding=True)
ch.shall("4.2.2-2", MORTAR.only(wall.bearing))
_ONLY_RESISTS = given(CROSS | OUTER, ~wall.bearing)
ch.shall("4.2.2-1", UNITS.only(given(Answered(wall.unit_strength), _ONLY_RESISTS)), rulings.CROSS_WALL_MORTAR)
ch.shall("4.2.2-2", MORTAR.only(_ONLY_RESISTS), rulings.CROSS_WALL_MORTAR)

ch.shall("4.2.3-1", details.CLOSED)
ch.shall("4.2.3-1", details.NO_FLUE)
ch.shall("4.2.3-2", details.TOOTHED)
straight = ch.must(
    "4.2.3-2",
    need(
        ~laying.toothing.is_("straight") | strengthened.JUNCTIONS,
        "纵横墙交接处严禁直槎。",
        "A straight joint between walls is forbidden.",
        advice=details.TIE_JUNCTIONS,
    ),
)
ch.shall("4.2.3-3", details.NOT_HOLLOW)
ch.shall("4.2.3-3", details.NOT_DECAYED)
ch.shall("4.2.3-3", details.UPRIGHT)
ch.shall("4.2.3-4", details.UNCRACKED_UNDER_BEAMS)
ch.shall("4.2.3-4", details.UNCRACKED)
ch.shall("4.2.3-5", details.TIMBER_SOUND.only(roof.ANY_TIMBER))
ch.shall("4.2.3-6", details.CONCRETE_SOUND)

ch.shall("4.2.4", details.CAVITY_SOLID)
ch.shall("4.2.5", details.BLOCK_CORES)

for bearing in details.BEARINGS:
    ch.shall("4.2.6-1", bearing)
ch.shall("4.2.6-2", details.HAS_CHORD.only(roof.TRUSSED))
ch.shall("4.2.6-3", details.TRUSSES_BRACED)
ch.shall("4.2.6-4", details.EAVES_TIE_FIXED)
ch.shall("4.2.6-5", details.JOISTS_BEDDED)
ch.shall(
    "4.2.6-5",
    need(
        ~roof.joist_joint.is_("loose"),
        "内墙上的木龙骨须满搭或可靠连接。",
        "On inner walls joists must be fully lapped or joined.",
        advice=details.SPLICE,
        when=roof.TIMBER_FLOOR,
    ),
)
ch.shall("4.2.6-6", details.MEMBERS_JOINED)

_RING = ("reinforced_brick", "concrete")  # 4.2.7-3
ch.shall("4.2.7-2", details.ring_beam(laying.ring_plinth, _RING, details.AT_PLINTH), rulings.RING_BEAMS)
ch.should(
    "4.2.7",
    details.ring_beam(
        laying.ring_roof,
        _RING,
        Text("墙顶宜有圈梁。", "The wall tops should have a ring beam."),
        ~AT_8 & roof.TIMBER_ROOF,
    ),
    rulings.RING_BEAMS,
)
for level, says, of_planks in (
    (laying.ring_floor, details.AT_FLOOR, given(TWO_STOREYS, roof.floor.is_("planks"))),
    (laying.ring_roof, details.AT_ROOF, roof.frame.is_("planks")),
):
    ch.shall("4.2.7-1", details.ring_beam(level, _RING, says, ~AT_8 & of_planks), rulings.RING_BEAMS)

ch.shall("4.2.8-1", details.PARTITIONS)
ch.shall("4.2.8-2", details.CHIMNEYS)
ch.shall("4.2.8-3", details.EAVES)
ch.shall("4.2.8-4", details.STAIR)

_GABLES_ALLOWED = once(~AT_8 & roof.ON_GABLES)
ch.shall(
    "4.2.9-1(1)",
    need(
        roof.form.is_("flat", "double", "arched"),
        "硬山搁檩的坡屋面须是双坡或拱形。",
        "A sloping roof on gables must be double-pitched or arched.",
        advice=Text("改为双坡屋面，或加固较高一侧的墙。", "Rebuild it as a double pitch, or strengthen the high wall."),
        when=_GABLES_ALLOWED,
    ),
    rulings.GABLES,
)
ch.shall(
    "4.2.9-1(2)",
    need(
        roof.purlins_padded,
        "檩条下须有垫木和砂浆垫层。",
        "Purlins must sit on timber pads bedded in mortar.",
        advice=Text("顶起檩条，补设垫木和砂浆垫层。", "Jack up the purlins and bed pads under them."),
        when=_GABLES_ALLOWED,
    ),
)
ch.shall("4.2.9-1(3)", details.PURLINS_PROJECT.only(_GABLES_ALLOWED))
ch.shall(
    "4.2.9-1(3)",
    need(
        ~roof.purlin_joint.is_("loose"),
        "内墙上的檩条须满搭或可靠连接。",
        "On inner walls purlins must be fully lapped or joined.",
        advice=details.SPLICE,
        when=_GABLES_ALLOWED,
    ),
)
ch.should("4.2.9-1(4)", details.PURLINS_TIED.only(_GABLES_ALLOWED))
details.piers(ch, "4.2.9-2", ~AT_8, rulings.WALL_ENDS, pier=m("0.8"), end=m("0.8"), other_end=m("0.8"), corner=m("0.8"))

ch.shall("4.2.10", details.JUNCTIONS_TIED.only(AT_7 & any_wall("cavity")))

ch.shall("4.2.11-1(1)", details.JUNCTIONS_TIED.only(AT_8))
ch.shall(
    "4.2.11-1(2)",
    need(
        ~laying.stairwell_untied | strengthened.JUNCTIONS,
        "楼梯间的横墙和外墙须有加强连接。",
        "A stairwell's cross and outer walls need extra ties.",
        advice=details.TIE_JUNCTIONS,
        when=given(AT_8, details.STAIR_POSSIBLE | Answered(laying.stairwell_untied)),
    ),
)
ch.shall(
    "4.2.11-2",
    details.ring_beam(laying.ring_floor, _RING, details.AT_FLOOR, AT_8 & details.LOOSE_FLOOR),
    rulings.RING_BEAMS,
)
ch.shall(
    "4.2.11-2",
    details.ring_beam(laying.ring_roof, _RING, details.AT_ROOF, AT_8 & details.LOOSE_ROOF),
    rulings.RING_BEAMS,
)
ch.shall("4.2.11-3", details.NOT_ON_GABLES.only(AT_8), rulings.GABLES)
details.piers(ch, "4.2.11-4", AT_8, rulings.WALL_ENDS, pier=m("1.0"), end=m("1.0"), other_end=m("0.8"), corner=m("1.2"))

spacing, strength = capacity(ch, "4.2.12", "B", SIZES, wall_condition="4.2.3-3")

materials = ch.shall(
    "4.2.13-3",
    need(
        laying.materials_tied | strengthened.JUNCTIONS,
        "同一层不同材料的承重墙之间须有加强连接。",
        "Bearing walls of different materials on one storey must be specially tied.",
        advice=details.TIE_JUNCTIONS,
        when=agreement.materials_differ(wall.bearing),
    ),
)

integrity = ch.under("4.2.3-1", "4.2.3-2", "4.2.6", "4.2.7", "4.2.10", "4.2.11-1", "4.2.11-2")
ties = [*integrity, materials, *ch.under("4.2.4", "4.2.5", "4.2.9-1", "4.2.11-3")]

ch.step("4.2.13-1", Missed(spacing), STRENGTHEN, TOO_FAR_APART)
ch.step("4.2.13-2", Missed(strength), STRENGTHEN, TOO_WEAK)
ch.step(
    "4.2.13-3",
    Missed([materials]),
    STRENGTHEN,
    Text("不同材料的墙共同承重，且没有加强连接。", "Walls of different materials share the load without being tied."),
)
ch.step(
    "4.2.13-4",
    Missed(ch.under("4.2.4")),
    STRENGTHEN,
    Text("空斗墙的重要部位不是实心墙。", "The rat-trap walls are not solid where they must be."),
)
ch.step(
    "4.2.13-5",
    Missed(integrity),
    STRENGTHEN,
    NOT_INTEGRAL,
    rulings.INTEGRITY,
)
ch.step(
    "2.0.5",
    Missed([*too_big, straight, *ch.under("4.2.2", "4.2.11-3")]),
    STRENGTHEN,
    WHOLE_HOUSE,
    rulings.WHOLE_HOUSE,
)
_THIN_AND_BEARING = given(Missed([thin]), any_of(WALLS, given(wall.bearing, ~SIZES.thickness.require)))
ch.step(
    "2.0.5", _THIN_AND_BEARING, STRENGTHEN, Text("承重墙过薄。", "A bearing wall is too thin."), rulings.WHOLE_HOUSE
)
ch.step("2.0.5-2", Missed([rotten]), STRENGTHEN, ROTTEN, rulings.ROTTEN)
ch.step("4.2.14", Missed(ch.checks), REPAIR, DEFECTS)

ch.rank(COLLAPSES, Missed([far_apart, *spacing, *strength, *ch.under("4.2.2")]) | _THIN_AND_BEARING)
ch.rank(COMES_APART, Missed([*ties, *too_big]))
stand_in.says_where_looser(ch)
