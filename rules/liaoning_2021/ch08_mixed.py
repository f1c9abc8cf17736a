"""Chapter 8: walls and columns, or two kinds of wall, that share the load. Capacity is not calculated (8.1.2)."""

from rules.capacity import agreement
from rules.capacity.piers import MOSTLY_WALL, SOLID
from rules.capacity.sizes import FLOOR, WITH_ATTIC
from rules.capacity.spacing import largest_spacing
from rules.engine import (
    Cases,
    Chapter,
    Const,
    Expr,
    Missed,
    Note,
    Number,
    Span,
    Table,
    Text,
    any_of,
    given,
    lesser,
    m,
    mm,
    need,
    number,
)
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.engine.units import M2, M
from rules.engine.values import off_table
from rules.facts import basis, frame, laying, plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import (
    ch04_masonry,
    ch05_timber,
    ch06_stone,
    details,
    rulings,
    stand_in,
    strengthened,
    traditional,
)
from rules.liaoning_2021.common import DEMOLISH, STRENGTHEN, any_bearing, any_wall

ch = Chapter(applies=site.system.is_("mixed"), passes="8.2.2")

_BRICK, _STONE = any_bearing(*wall.BRICK_OR_BLOCK), any_bearing(*wall.DRESSED)
_TIMBER_POSTS = frame.columns.is_("timber", "timber_and_concrete")

agreement.answers_agree(ch, "8.1.1", (*wall.BRICK_OR_BLOCK, *wall.DRESSED))
ch.agree(
    "8.1.1",
    ~frame.columns.is_("none") | (_BRICK & _STONE),
    Text(
        "既没有柱，墙又是同一类材料，就不是混合承重。",
        "With no columns and one kind of wall, the house is not of the mixed kind.",
    ),
)
ch.shall("8.1.2", details.NO_CALCULATION, waived=Const(True))

_NO_COLUMN = off_table(
    Text(
        "表 8.2.1 没有 0.30g 一栏，须由工程师给出限值。",
        "Table 8.2.1 has no column for 0.30g; an engineer must give the limit.",
    )
)


def _limit(table: Table, entered: Number) -> Expr:
    """At 0.30g the limit is an engineer's, and no higher than at 0.20g. Elsewhere an engineer can only tighten it."""
    at_030 = lesser(stand_in.overridden(entered, Const(Span(0, 99, _NO_COLUMN.gaps), M)), table)
    return Cases((site.intensity.is_("8(0.30g)"), at_030), otherwise=stand_in.tightened(entered, table))


_HEIGHT = Table(
    Text("表 8.2.1-1", "Table 8.2.1-1"),
    columns=site.intensity,
    unit=M,
    cells="""
    5,6   7     7(0.15g)   8,8(0.30g),9
    6.9   6.6   6.3        6.0""",
)
_STOREY_HEIGHT = Table(
    Text("表 8.2.1-2", "Table 8.2.1-2"),
    rows=[FLOOR],
    columns=site.intensity,
    unit=M,
    cells="""
            5,6   7     7(0.15g)   8,8(0.30g),9
    only    3.9   3.6   3.6        3.3
    lower   3.6   3.3   3.3        3.0
    upper   3.3   3.3   3.0        3.0""",
)
too_big = [
    ch.should(
        "8.2.1-1",
        stand_in.height_within(WITH_ATTIC, _limit(_HEIGHT, basis.most_height)),
        rulings.MIXED_DECISIVE,
        rulings.MIXED_030,
        rulings.HEIGHT,
        binding=True,
    ),
    ch.should("8.2.1-2", stand_in.storey_height_within(_limit(_STOREY_HEIGHT, basis.most_storey_height)), binding=True),
]
ch.should(
    "8.2.1-1",
    need(
        strengthened.thick_enough(mm("240")),
        "墙体不得过薄。",
        "A wall must not be too thin.",
        advice=stand_in.MASONRY.thickness.advice,
        when=~wall.material.is_("light"),
        each=WALLS,
    ),
    binding=True,
)

kinds = ch.shall(
    "8.2.2",
    need(
        ~frame.columns.is_("masonry", "none") & ~(_BRICK & _STONE) & ~any_bearing("concrete_block"),
        "只有砖墙或料石墙配木柱、钢筋混凝土柱的房屋，才可能评为符合。",
        "Only brick or dressed-stone walls with timber or concrete columns can meet the standard.",
        advice=Text(
            "由工程师设计加固：外包或更换砖（石）柱，加强不同墙体之间的连接。",
            "Have an engineer design strengthening: jacket or replace masonry columns, and tie unlike walls together.",
        ),
    ),
    rulings.WHICH_CHAPTER,
)

ch.borrow("8.2.2-2", ch04_masonry.ch.under("4.2.2", "4.2.3", "4.2.4", "4.2.5"), when=_BRICK)
ch.borrow(
    "8.2.2-2",
    ch06_stone.ch.under("6.2.2", "6.2.3", "6.2.4", "6.2.5-3", "6.2.13-5", "6.2.14"),
    when=any_wall(*wall.STONE),
)
traditional.partitions_continue(ch)
ch.shall("8.2.2-2", details.NOT_WRITTEN_OFF)
ch.shall(
    "8.2.2-2",
    need(
        ~frame.columns_damaged,
        "承重柱须完好。",
        "The columns must be sound.",
        advice=Text("先支顶，再加固或更换。", "Prop the load, then reinforce or replace the column."),
        when=~frame.columns.is_("none"),
    ),
)

ch.should("8.2.2-3", ch05_timber.POSTS.only(_TIMBER_POSTS), rulings.MIXED_DECISIVE, binding=True)
ch.borrow("8.2.2-3", ch05_timber.ch.under("5.2.3-1", "5.2.3-2"), when=_TIMBER_POSTS | roof.ANY_TIMBER)
ch.borrow(
    "8.2.2-3",
    [ch05_timber.too_slight, ch05_timber.secured, *ch05_timber.ch.under("5.2.3-4", "5.2.3-5", "5.2.5-1")],
    when=_TIMBER_POSTS,
)

ch.borrow(
    "8.2.2-4", ch04_masonry.ch.under("4.2.6", "4.2.7", "4.2.8", "4.2.9", "4.2.10", "4.2.11", "4.2.13-3"), when=_BRICK
)
ch.borrow("8.2.2-4", ch06_stone.ch.under("6.2.6", "6.2.7", "6.2.8", "6.2.9", "6.2.10", "6.2.11"), when=_STONE)
ch.notes.append(
    Note(
        "8.2.2-4",
        ~frame.tie_columns,
        Text(
            "墙内没有构造柱。第 4、6 章对此没有规定，只作记录。",
            "The walls have no tie columns. Chapters 4 and 6 ask for none, so this is only recorded.",
        ),
    )
)

far_apart = ch.shall("8.2.2-5", stand_in.spacing_within(largest_spacing(wall.bearing & stand_in.STANDS), m("6.6")))
ch.shall(
    "8.2.2-5",
    need(
        frame.area <= number("16.0", M2),
        "室内单根木柱承担的面积不得过大。",
        "One indoor post must not carry too large an area.",
        advice=Text("增设柱或承重墙。", "Add a post or a bearing wall."),
        when=given(_TIMBER_POSTS, frame.area.exists),
    ),
)
integral = ch.shall(
    "8.2.2-6",
    need(
        roof.holds_together,
        "房屋和楼、屋盖的整体性须较好。",
        "The house, floor and roof must hold together well.",
        advice=Text("建议拆除更新。", "We recommend taking the house down and rebuilding."),
    ),
)

_TAKE_DOWN = Text(
    "人员撤离并支顶；建议拆除更新。", "Keep people out and prop it. We recommend taking the house down and rebuilding."
)
BADLY_ROTTEN = given(_TIMBER_POSTS | roof.ANY_TIMBER, roof.rot.is_("severe"))
rotten = ch.shall(
    "8.2.3-2(2)",
    need(
        ~BADLY_ROTTEN,
        "主要木构件不得严重腐朽、蚁蛀。",
        "No main timber may be badly rotten or eaten.",
        advice=_TAKE_DOWN,
    ),
)
leaning = ch.shall(
    "8.2.3-2(3)",
    need(
        ~wall.leaning,
        "承重墙不得明显倾斜。",
        "A bearing wall must not visibly lean.",
        advice=_TAKE_DOWN,
        when=wall.bearing,
        each=WALLS,
    ),
)
open_front = ch.shall(
    "8.2.3-3",
    need(
        ~laying.open_front & ~any_of(WALLS, plan.OUTER & plan.LONG & ~given(SOLID, MOSTLY_WALL)),
        "前墙不得只有轻质墙或大门窗。",
        "The front must be more than light panels or large openings.",
        advice=Text(
            "在前墙增砌抗震墙段，或增设支撑框架。", "Build lengths of solid wall into the front, or add a braced frame."
        ),
    ),
    rulings.OPEN_FRONT,
)

ch.step(
    "8.2.3-2(1)",
    Missed(too_big),
    DEMOLISH,
    Text("房屋高度或层高超过限值。", "The house or a storey is too tall."),
    rulings.MIXED_DECISIVE,
)
ch.step(
    "8.2.3-2(2)",
    Missed([integral, rotten]),
    DEMOLISH,
    Text(
        "楼、屋盖整体性较差，或主要木构件严重腐朽。",
        "The floor or roof holds together badly, or a main timber is badly rotten.",
    ),
)
ch.step("8.2.3-2(3)", Missed([leaning]), DEMOLISH, Text("承重墙明显倾斜。", "A bearing wall visibly leans."))
ch.step(
    "8.2.3-1",
    Missed(ch.besides([open_front])),
    STRENGTHEN,
    Text(
        "混合承重房屋未满足 8.2.2 条的全部条件。",
        "A mixed house must meet every condition of 8.2.2, and this one does not.",
    ),
)
ch.step(
    "8.2.3-3",
    Missed([open_front]),
    STRENGTHEN,
    Text("前墙只有轻质墙或大门窗。", "The front is only light panels or large openings."),
)

_TIES = {each.clause for each in (*ch04_masonry.ties, *ch05_timber.integrity, *ch05_timber.joints, *ch06_stone.ties)}
_TOO_WEAK = {each.clause for each in ch04_masonry.ch.under("4.2.2")} | {"6.2.5-3", "6.2.13-5"}
ch.rank(COLLAPSES, Missed([far_apart, open_front, integral, *(each for each in ch.checks if each.via in _TOO_WEAK)]))
ch.rank(COLLAPSES, given(_TIMBER_POSTS, ~ch05_timber.too_slight.requirement.require))
ch.rank(COMES_APART, Missed([kinds, *too_big, *(each for each in ch.checks if each.via in _TIES)]))
stand_in.says_where_looser(ch)
