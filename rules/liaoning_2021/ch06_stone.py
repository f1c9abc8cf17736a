"""Chapter 6: houses with bearing walls of dressed stone or flat-bedded rubble."""

from rules.capacity import agreement
from rules.engine import (
    Answered,
    Cases,
    Chapter,
    Missed,
    MissedItems,
    Proven,
    Text,
    any_of,
    given,
    m,
    mm,
    mpa,
    need,
)
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.facts import laying, plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import details, rulings, stand_in, strengthened, traditional
from rules.liaoning_2021.appendix_a import capacity
from rules.liaoning_2021.common import (
    AT_8,
    DEFECTS,
    NOT_INTEGRAL,
    REPAIR,
    ROTTEN,
    SEVERAL,
    STONE_WALL,
    STRENGTHEN,
    TOO_FAR_APART,
    TOO_WEAK,
    WHOLE_HOUSE,
    any_bearing,
    any_wall,
)
from rules.liaoning_2021.stand_in import STONE as SIZES

ch = Chapter(applies=site.system.is_("stone"), passes="6.2.13")

agreement.answers_agree(ch, "6.1.1", wall.STONE)
agreement.trusses_rest_on_walls(ch, "6.1.1")
ch.agree("6.1.1", site.system.is_("mixed"), agreement.MIXED_IN_FACT, when=any_bearing(*wall.BRICK_OR_BLOCK))
traditional.partitions_continue(ch)
rotten = ch.shall("2.0.5-2", details.NOT_ROTTEN, rulings.ROTTEN)

too_big = [
    ch.shall("6.2.1", SIZES.storeys),
    ch.shall("6.2.1", SIZES.height, rulings.HEIGHT),
    ch.shall("6.2.1", SIZES.storey_height),
]
too_thin = ch.shall("6.2.1", SIZES.thickness.only(wall.bearing), rulings.BOTH_WAYS)
ch.shall("6.2.1", SIZES.thickness.only(given(plan.CROSS | plan.OUTER, ~wall.bearing)))
far_apart = ch.shall("6.2.1", SIZES.spacing, rulings.THIN_WALLS)

_DRESSED, _FLAT_RUBBLE = any_wall(*wall.DRESSED), any_wall("flat_rubble")
_DRESSED_RENEWED, _RUBBLE_RENEWED = strengthened.renewed(*wall.DRESSED), strengthened.renewed("flat_rubble")
_FACE = traditional.WELL_LAID.advice
_POINT = Text("勾缝、灌浆，必要时加钢筋网砂浆面层。", "Repoint and grout; face with mesh and mortar if need be.")

ch.shall(
    "6.2.2-1",
    need(
        laying.stone_even | _DRESSED_RENEWED,
        "料石表面须平整。",
        "Dressed stones must have even faces.",
        advice=_POINT,
        when=_DRESSED,
    ),
)
ch.should(
    "6.2.2-1",
    need(
        laying.stone_width >= mm("240"),
        "料石不宜过窄。",
        "Dressed stones should be wide enough.",
        advice=_POINT,
        when=_DRESSED,
    ),
)
ch.should(
    "6.2.2-1",
    need(
        laying.stone_height >= mm("220"),
        "料石不宜过矮。",
        "Dressed stones should be high enough.",
        advice=_POINT,
        when=_DRESSED,
    ),
)
_PROPORTION = laying.stone_length / laying.stone_height
ch.should(
    "6.2.2-1",
    need(
        (_PROPORTION >= 2) & (_PROPORTION <= 3),
        "料石的长高比宜适中。",
        "Dressed stones should be well proportioned.",
        advice=_POINT,
        when=_DRESSED,
    ),
)
ch.should(
    "6.2.2-1",
    need(_PROPORTION <= 4, "料石不宜过长。", "Dressed stones should not be too long.", advice=_POINT, when=_DRESSED),
)
ch.shall(
    "6.2.2-2",
    need(
        laying.rubble_flat | _RUBBLE_RENEWED,
        "平毛石须呈扁平块状。",
        "Rubble stones must be flat slabs.",
        advice=_FACE,
        when=_FLAT_RUBBLE,
    ),
)
ch.should(
    "6.2.2-2",
    need(
        laying.rubble_thickness >= mm("150"),
        "平毛石不宜过薄。",
        "Rubble stones should be thick enough.",
        advice=_POINT,
        when=_FLAT_RUBBLE,
    ),
)
cobbles = ch.shall(
    "6.2.2-2",
    need(
        ~wall.material.is_("random_rubble") | strengthened.FACED,
        "不得用乱毛石或鹅卵石砌墙。",
        "A wall must not be of random rubble or cobbles.",
        advice=_FACE,
        when=STONE_WALL,
        each=WALLS,
    ),
)
mud = ch.shall(
    "6.2.2-3",
    need(
        ~laying.mud_mortar | strengthened.STONE,
        "石墙不得用黏土泥浆砌筑。",
        "Stone must not be laid in clay mud.",
        advice=_FACE,
        when=site.system.is_("stone") | any_wall(*wall.STONE),
    ),
)
ch.agree(
    "6.2.2-3",
    laying.mud_mortar,
    Text("砂浆强度为 0 的石墙，就是泥浆砌筑或干砌的。", "Stone in mortar of no strength is laid in mud, or dry."),
    when=any_of(WALLS, given(Answered(wall.mortar_given), STONE_WALL & Proven(wall.mortar_given <= mpa("0")))),
)
ch.should(
    "6.2.2-4",
    need(
        wall.thickness >= Cases((wall.material.is_(*wall.DRESSED), mm("240")), otherwise=mm("400")),
        "承重石墙不宜过薄。",
        "A bearing stone wall should be thick enough.",
        advice=SIZES.thickness.advice,
        when=STONE_WALL & wall.bearing,
        each=WALLS,
    ),
)

ch.should(
    "6.2.3-1",
    need(
        laying.rubble_coursed & laying.stone_staggered,
        "平毛石宜分皮卧砌、上下错缝。",
        "Rubble should be laid flat in courses that break joint.",
        advice=_POINT,
        when=_FLAT_RUBBLE,
    ),
)
ch.shall(
    "6.2.3-1",
    need(
        laying.through_stones | _RUBBLE_RENEWED,
        "平毛石墙须有均匀分布的拉结石。",
        "Rubble walls need evenly spread through-stones.",
        advice=Text("钻孔加设穿墙拉结筋并灌浆。", "Drill, insert through-ties, and grout."),
        when=_FLAT_RUBBLE,
    ),
)
ch.shall(
    "6.2.3-2",
    need(
        (~laying.shims & laying.stone_staggered) | _DRESSED_RENEWED,
        "料石须无垫片、错缝搭砌。",
        "Dressed stone must be laid without shims, breaking joint.",
        advice=_POINT,
        when=_DRESSED,
    ),
)

ch.shall("6.2.4-1", details.NOT_HOLLOW)
ch.shall("6.2.4-1", details.UPRIGHT)
ch.shall("6.2.4-2", details.UNCRACKED_UNDER_BEAMS)
ch.shall("6.2.4-2", details.UNCRACKED)
ch.shall("6.2.4-3", details.TIMBER_SOUND.only(roof.ANY_TIMBER))
ch.shall("6.2.4-4", details.CONCRETE_SOUND)

ch.should("6.2.5-1", details.CROSS_WALLS_BEAR)
on_gables = ch.shall("6.2.5-2", details.NOT_ON_GABLES.only(AT_8), rulings.GABLES)
stone_members = ch.must(
    "6.2.5-3",
    need(
        ~laying.stone_members,
        "严禁用石板、石梁或独立石柱承重。",
        "Stone slabs, beams and free-standing columns are forbidden as bearing members.",
        advice=Text(
            "先支顶，再换成钢筋混凝土、钢或木构件。", "Prop them, then replace them with concrete, steel or timber."
        ),
    ),
)

ch.shall("6.2.6-1", details.CLOSED, rulings.LIGHT_WALLS)
ch.shall(
    "6.2.6-2",
    need(
        Cases((laying.toothing.is_("good"), True), otherwise=laying.junction_ties) | strengthened.JUNCTIONS,
        "纵横墙交接处须咬槎，否则须有拉结。",
        "Walls must be toothed in where they meet, or else tied.",
        advice=details.TIE_JUNCTIONS,
    ),
)

for bearing in details.BEARINGS:
    ch.shall("6.2.7-1", bearing)
ch.shall("6.2.7-2", details.HAS_CHORD.only(roof.TRUSSED))
ch.shall("6.2.7-3", details.TRUSSES_BRACED)
ch.shall("6.2.7-4", details.EAVES_TIE)
ch.shall("6.2.7-5", details.JOISTS_BEDDED)
ch.shall(
    "6.2.7-5",
    need(
        roof.joist_joint.is_("lapped_dogged", "spliced", "none"),
        "内墙上的木龙骨须可靠连接。",
        "On inner walls joists must be firmly joined.",
        advice=details.SPLICE,
        when=roof.TIMBER_FLOOR,
    ),
)
ch.shall("6.2.7-6", details.MEMBERS_JOINED)

_RING = ("concrete", "mortar_band")
ch.shall("6.2.8-2", details.ring_beam(laying.ring_plinth, _RING, details.AT_PLINTH), rulings.RING_BEAMS)
ch.shall("6.2.8-2", details.ring_beam(laying.ring_floor, _RING, details.AT_FLOOR, details.LOOSE_FLOOR))
ch.shall("6.2.8-2", details.ring_beam(laying.ring_roof, _RING, details.AT_ROOF, details.LOOSE_ROOF))
ch.should(
    "6.2.8-3",
    need(
        laying.ring_close,
        "圈梁宜与屋盖同高或紧靠板底。",
        "The ring beam should be level with the roof or tight under it.",
        advice=Text("加设拉结，把屋盖与圈梁连牢。", "Tie the roof firmly down to the ring beam."),
        when=details.LOOSE_ROOF & laying.ring_roof.is_(*_RING),
    ),
)

ch.shall("6.2.9-1", details.PARTITIONS)
ch.shall("6.2.9-2", details.CHIMNEYS)
ch.shall("6.2.9-3", details.EAVES)
ch.shall("6.2.9-4", details.STAIR)

_GABLES_ALLOWED = ~AT_8 & roof.ON_GABLES
ch.shall("6.2.10-1(1)", details.PURLINS_DOGGED.only(_GABLES_ALLOWED), rulings.GABLES)
ch.should("6.2.10-1(2)", details.PURLINS_TIED.only(_GABLES_ALLOWED))
ch.shall("6.2.10-1(3)", details.MEMBERS_JOINED.only(_GABLES_ALLOWED))
details.piers(ch, "6.2.10-2", ~AT_8, pier=m("1.0"), end=m("1.0"), other_end=m("1.0"), corner=m("1.0"))

ch.shall("6.2.11-1", details.ring_beam(laying.ring_middle, _RING, details.AT_MIDDLE, AT_8))
ch.shall("6.2.11-2", details.NOT_ON_GABLES.only(AT_8))
details.piers(ch, "6.2.11-3", AT_8, pier=m("1.0"), end=m("1.2"), other_end=m("1.0"), corner=m("1.2"))

spacing, strength = capacity(ch, "6.2.12", "E", SIZES, wall_condition="6.2.4-2")

badly_laid = ch.shall("6.2.13-5", traditional.WELL_LAID.only(wall.material.is_("flat_rubble")))
ch.shall(
    "6.2.14", traditional.WELL_LAID.only(wall.material.is_(*wall.DRESSED)), rulings.ANY_DEFECT, counts_as="6.2.3-2"
)
ch.shall("6.2.14", details.NOT_DECAYED, rulings.ANY_DEFECT, counts_as="6.2.4-1")

integrity = ch.under("6.2.6", "6.2.7", "6.2.8", "6.2.11-1")
whole_house = [*too_big, too_thin, on_gables, stone_members, *ch.under("6.2.11-2")]
others = ch.besides(spacing, strength, integrity, whole_house, [mud, badly_laid, cobbles, rotten], ch.under("6.2.12-4"))

ch.step("6.2.13-1", Missed(spacing), STRENGTHEN, TOO_FAR_APART)
ch.step("6.2.13-2", Missed(strength), STRENGTHEN, TOO_WEAK)
ch.step("6.2.13-3", Missed(integrity), STRENGTHEN, NOT_INTEGRAL, rulings.INTEGRITY)
ch.step("6.2.13-4", Missed([mud]), STRENGTHEN, Text("石墙用黏土泥浆砌筑。", "The stone is laid in clay mud."))
ch.step("6.2.13-5", Missed([badly_laid]), STRENGTHEN, Text("平毛石墙砌筑质量较差。", "The rubble is badly laid."))
ch.step(
    "6.2.13-6",
    Missed([cobbles]),
    STRENGTHEN,
    Text("墙体用乱毛石或鹅卵石砌筑。", "Walls are of random rubble or cobbles."),
)
ch.step("6.2.13-7", MissedItems(others) >= 2, STRENGTHEN, SEVERAL, rulings.SEVERAL)
ch.step("2.0.5", Missed(whole_house), STRENGTHEN, WHOLE_HOUSE, rulings.WHOLE_HOUSE)
ch.step("2.0.5-2", Missed([rotten]), STRENGTHEN, ROTTEN, rulings.ROTTEN)
ch.step("6.2.14", Missed(ch.checks), REPAIR, DEFECTS)

ties = [*integrity, on_gables, *ch.under("6.2.10-1")]
ch.rank(COLLAPSES, Missed([far_apart, *spacing, *strength, too_thin, stone_members, badly_laid]))
ch.rank(COMES_APART, Missed([*ties, *whole_house, cobbles]))
stand_in.says_where_looser(ch)
