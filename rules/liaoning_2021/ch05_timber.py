"""Chapter 5: timber frames, with enclosing walls that carry no roof."""

from rules.capacity.shape import WING_SHARE
from rules.engine import Cases, Chapter, Missed, MissedItems, Text, any_of, m, mm, named, need, number
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.engine.units import PERCENT
from rules.facts import frame, laying, openings, plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.facts.strengthening import built, wall_guards
from rules.liaoning_2021 import ch04_masonry, ch06_stone, ch07_walls, details, rulings, stand_in, traditional
from rules.liaoning_2021.appendix_a import capacity
from rules.liaoning_2021.common import (
    AT_6,
    AT_7,
    AT_8,
    DEFECTS,
    NOT_INTEGRAL,
    REPAIR,
    ROTTEN,
    SEVERAL,
    STRENGTHEN,
    TOO_FAR_APART,
    TOO_WEAK,
    WHOLE_HOUSE,
)
from rules.liaoning_2021.stand_in import TIMBER as SIZES

ch = Chapter(applies=site.system.is_("timber"), passes="5.2.14")

ch.agree(
    "5.1.1",
    ~wall.bearing,
    Text(
        "墙与木柱共同承重的，结构类型应选“混合承重”。",
        "If this wall shares the load with the posts, choose the mixed kind of house.",
    ),
    when=~(plan.CROSS & plan.TOP_STOREY),
    each=WALLS,
)
ch.agree(
    "5.1.1",
    openings.other_end.exists,
    Text("外墙上总有门，这一项须实测。", "Every house has an outer door, so this must be measured."),
    ~openings.DRAWN,
)
rotten = ch.shall("2.0.5-2", details.NOT_ROTTEN, rulings.ROTTEN)

too_big = [
    ch.shall("5.2.1", SIZES.storeys, rulings.TIMBER_TABLES),
    ch.shall("5.2.1", SIZES.height, rulings.HEIGHT),
    ch.shall("5.2.1", SIZES.storey_height),
]
far_apart = ch.shall("5.2.1", SIZES.spacing, rulings.THIN_WALLS)
ch.shall(
    "5.2.1",
    need(
        ~wall.material.is_("light"),
        "山墙须是抗震墙，不能是轻质墙。",
        "An end wall must be a seismic wall, not a light one.",
        advice=Text(
            "改砌为带基础的抗震墙，或由工程师设计支撑。",
            "Rebuild it as a solid wall on its own foundation, or have an engineer design bracing.",
        ),
        when=plan.OUTER & plan.CROSS,
        each=WALLS,
    ),
    rulings.LIGHT_WALLS,
)

POSTS = need(
    frame.tip >= mm("150"),
    "承重木柱不宜过细。",
    "Bearing posts should be stout enough.",
    advice=Text("在旁边加柱，或换用较粗的柱。", "Add a post alongside, or fit a stouter one."),
)
ch.should("5.2.2-1", POSTS)
_LEFT = named(
    Text("开槽处剩余的截面，与梢径 150 mm 的柱之比", "Section left at a notch, as a share of a 150 mm post's"),
    ((frame.tip / mm("150")) * (frame.tip / mm("150")) * (number("100", PERCENT) - frame.notch)).to(PERCENT),
)
too_slight = ch.shall(
    "2.0.5-2",
    need(
        (frame.tip >= mm("120")) & Cases((frame.notch.exists, _LEFT >= number("50", PERCENT)), otherwise=True),
        "承重木柱不得细到或削弱到难以承重。",
        "A bearing post must not be too thin or too cut away to do its work.",
        advice=POSTS.advice,
    ),
    rulings.SLIGHT_POSTS,
)
ch.shall("5.2.2-2", SIZES.thickness)
ch.should("5.2.2-3", ch04_masonry.UNITS, rulings.UNIT_STRENGTH, binding=True)
ch.shall("5.2.2-3", ch04_masonry.MORTAR)
ch.borrow("5.2.2-3", [ch06_stone.cobbles, ch06_stone.mud])
too_weak = ch.under("5.2.2-3")  # the stones' shape, next, is a lesser matter here as it is in chapter 6
ch.borrow(
    "5.2.2-3", [check for check in ch06_stone.ch.under("6.2.2") if check not in (ch06_stone.cobbles, ch06_stone.mud)]
)

ch.shall("5.2.3-1", details.TIMBER_SOUND)
ch.shall("5.2.3-2", details.JOINTS_SOUND)
ch.shall("5.2.3-3", details.NOT_HOLLOW)
ch.shall("5.2.3-3", details.NOT_DECAYED)
ch.shall("5.2.3-3", details.UPRIGHT)
_HOOP = Text("用铁箍、夹板加固该处。", "Reinforce the place with iron hoops and splice plates.")
ch.should("5.2.3-4", need(frame.splice.is_("none"), "木柱不宜有接头。", "Posts should not be spliced.", advice=_HOOP))
ch.shall(
    "5.2.3-4",
    need(~frame.splice.is_("plain"), "木柱的接头须经加固。", "A splice in a post must be strengthened.", advice=_HOOP),
)
ch.should(
    "5.2.3-5",
    need(
        frame.notch <= number("50", PERCENT),
        "木柱同一高度的开槽不宜过大。",
        "Not too much of a post should be cut away at one level.",
        advice=_HOOP,
        when=frame.notch.exists,
    ),
)

_REGULARISE = Text(
    "请工程师考虑设缝分开，或增设墙体和拉结。", "Ask an engineer about separating the parts, or adding walls and ties."
)
ch.shall(
    "5.2.4-1",
    need(laying.regular, "体型须简单、规整。", "The house must be simple and regular.", advice=_REGULARISE),
)
ch.should(
    "5.2.4-1",
    need(
        ~plan.NOT_A_BOX & ~laying.stepped & (WING_SHARE <= 0),
        "平面不宜凸出或凹进，高度不宜不等。",
        "The plan should have no wings or recesses, and the height should be even.",
        advice=_REGULARISE,
    ),
)
ch.should(
    "5.2.4-2",
    need(
        laying.even_layout,
        "抗震墙宜均匀、对称、对齐。",
        "Walls should be even, symmetrical and in line.",
        advice=_REGULARISE,
    ),
)
ch.shall("5.2.4-2", traditional.CONTINUOUS)
ch.shall("5.2.4-3", details.NOT_ON_GABLES, rulings.GABLES)
ch.shall("5.2.4-4", details.HAS_CHORD)

_SET_ON_STONES = Text(
    "截去朽坏部分，立在柱脚石上并用铁件连接。", "Cut off any rot, set the post on a base stone, and fix it with iron."
)
_ADD_KNEES = Text("增设木斜撑，用螺栓连接。", "Add bolted timber braces.")
ch.shall(
    "5.2.5-1",
    need(
        frame.on_stones,
        "木柱须立在柱脚石上，并有铁件连接。",
        "Posts must stand on base stones, fixed with iron.",
        advice=_SET_ON_STONES,
    ),
)
buried = ch.must(
    "5.2.5-1",
    need(
        ~frame.buried,
        "严禁把未处理的木柱直接埋入土中。",
        "Burying an untreated post is forbidden.",
        advice=_SET_ON_STONES,
    ),
)
ch.shall("5.2.5-2", details.EAVES_TIE_FIXED.only(roof.TRUSSED))
ch.shall(
    "5.2.5-3",
    need(
        frame.knee_braces,
        "屋架或木梁与柱之间须有斜撑。",
        "Knee braces must join trusses or beams to the posts.",
        advice=_ADD_KNEES,
        when=~roof.frame.is_("through_tenon"),
    ),
)
ch.shall("5.2.5-4", details.TRUSSES_BRACED)
ch.shall(
    "5.2.5-5",
    need(
        ~laying.split_level & frame.continuous,
        "楼层不得错层，木柱须上下连续。",
        "The floor must be at one level, and the posts continuous.",
        advice=Text(
            "由工程师设计加固，用铁件把上下柱连成整体。",
            "Have an engineer design ironwork that makes the posts continuous.",
        ),
        when=plan.TWO_STOREYS,
    ),
)
ch.shall(
    "5.2.5-6",
    need(
        roof.cross_braced & frame.row_braces,
        "穿斗木构架须有竖向剪刀撑和纵向斜撑。",
        "Through-tenon frames need cross-bracing in the roof and braces along each row.",
        advice=_ADD_KNEES,
        when=roof.frame.is_("through_tenon"),
    ),
)

_EMBEDDED = ("reinforced_brick", "mortar_band", "concrete")
_TIE_TO_POSTS = Text(
    "用铁丝、钢筋或铁件，沿柱高把墙与柱拉牢。", "Tie the walls to the posts all the way up with wire, bars or straps."
)
ch.shall(
    "5.2.6-1", details.ring_beam(laying.ring_roof, (*_EMBEDDED, "timber"), details.AT_ROOF), rulings.CONCRETE_RINGS
)
ch.shall("5.2.6-1", details.ring_beam(laying.ring_middle, (*_EMBEDDED, "timber"), details.AT_MIDDLE))
ch.shall(
    "5.2.6-1",
    need(
        laying.ring_tied_to_posts,
        "圈梁须用预埋钢筋与木柱绑牢。",
        "Ring beams must be bound to the posts.",
        advice=_TIE_TO_POSTS,
        when=laying.ring_roof.is_(*_EMBEDDED) | laying.ring_middle.is_(*_EMBEDDED),
    ),
)
ch.shall("5.2.6-2", details.TOOTHED)
tied = ch.shall(
    "5.2.6-2",
    need(frame.walls_tied, "围护墙与木柱之间须有拉结。", "The walls must be tied to the posts.", advice=_TIE_TO_POSTS),
)
ch.borrow(
    "5.2.6-3",
    [*ch04_masonry.ch.under("4.2.4", "4.2.5"), *ch06_stone.ch.under("6.2.3"), *ch07_walls.ch.under("7.2.4", "7.2.5")],
)
ch.shall(
    "5.2.6-3",
    need(
        frame.walls_outside | built(wall_guards),
        "围护墙须砌在木柱外侧。",
        "The walls must stand outside the posts.",
        advice=Text(
            "在墙内侧加挡板或钢丝网，防止墙向室内倒塌。",
            "Line the inside with boards or mesh, so that the wall cannot fall inward.",
        ),
    ),
)
ch.should(
    "5.2.6-3",
    need(
        ~frame.posts_buried_in_walls,
        "木柱不宜全部包在墙里。",
        "Posts should not be wholly built in.",
        advice=Text("开洞检查柱身，并留出通风口。", "Open the wall to inspect the post, and leave it ventilated."),
    ),
)

ch.shall("5.2.7-1", details.GABLES_ANCHORED)
ch.shall("5.2.7-2", details.PARTITION_TOP)
secured = ch.shall(
    "5.2.8",
    need(
        frame.joints_secured & roof.members_joined,
        "木构架和楼、屋盖的各节点须可靠连接。",
        "All joints of the frame, floor and roof must be firmly fastened.",
        advice=details.MEMBERS_JOINED.advice,
    ),
)

ch.shall("5.2.9-1", details.PARTITIONS)
ch.shall("5.2.9-2", details.CHIMNEYS)
ch.shall("5.2.9-3", details.EAVES)

# These clauses do not tell bearing from non-bearing walls.
for clause, at, pier, end, corner in (
    ("5.2.10", AT_6, m("0.8"), m("1.0"), m("0.8")),
    ("5.2.11", AT_7, m("1.0"), m("1.0"), m("1.0")),
    ("5.2.12", AT_8, m("1.2"), m("1.0"), m("1.5")),
):
    details.piers(ch, clause, at, other_pier=pier, other_end=end, corner=corner)
    details.piers(ch, clause, at & any_of(WALLS, wall.bearing), pier=pier, end=end)

spacing, strength = capacity(ch, "5.2.13", "C", SIZES, wall_condition="5.2.3-3")
ch.shall("5.2.16", details.UNCRACKED, rulings.ANY_DEFECT, counts_as="5.2.3-3")
ch.shall("5.2.16", traditional.WELL_LAID, rulings.ANY_DEFECT, counts_as="5.2.3-3")

joints = ch.under("5.2.3-2", "5.2.8")
integrity = [check for check in ch.under("5.2.5", "5.2.6", "5.2.7") if check is not tied]
whole_house = [*too_big, buried, too_slight, *too_weak, *ch.under("5.2.4-3", "5.2.4-4")]
others = ch.besides(spacing, strength, joints, integrity, whole_house, [tied, rotten])

ch.step("5.2.15-1", Missed(spacing), STRENGTHEN, TOO_FAR_APART)
ch.step("5.2.15-2", Missed(strength), STRENGTHEN, TOO_WEAK)
ch.step(
    "5.2.15-3", Missed([tied]), STRENGTHEN, Text("木柱与围护墙之间没有拉结。", "The walls are not tied to the posts.")
)
ch.step(
    "5.2.15-4", Missed(joints), STRENGTHEN, Text("木构架的节点连接不符合要求。", "The frame's joints are inadequate.")
)
ch.step("5.2.15-5", Missed(integrity), STRENGTHEN, NOT_INTEGRAL, rulings.INTEGRITY)
ch.step("5.2.15-6", MissedItems(others) >= 2, STRENGTHEN, SEVERAL, rulings.SEVERAL)
ch.step("2.0.5", Missed(whole_house), STRENGTHEN, WHOLE_HOUSE, rulings.WHOLE_HOUSE)
ch.step("2.0.5-2", Missed([rotten]), STRENGTHEN, ROTTEN, rulings.ROTTEN)
ch.step("5.2.16", Missed(ch.checks), REPAIR, DEFECTS)

ch.rank(COLLAPSES, Missed([far_apart, too_slight, *spacing, *strength]))
ch.rank(COMES_APART, Missed([tied, *joints, *integrity, *whole_house]))
stand_in.says_where_looser(ch)
