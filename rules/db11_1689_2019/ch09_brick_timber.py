"""9.1 to 9.3: level 1 of a brick-timber building."""

from functools import reduce
from operator import or_

from rules.db11_1689_2019 import ch09_agreement, rulings, timbers
from rules.db11_1689_2019 import ch09_table4 as table4
from rules.db11_1689_2019.common import (
    BRICK_TIMBER,
    CALCULATE,
    FAILS,
    MEND,
    ONE_STOREY,
    SUPPORT,
    TIE,
    WATCH,
    acceptable,
    has_any,
    said,
)
from rules.db11_1689_2019.monitoring import WATCHED, watched_cracks
from rules.engine import (
    Cases,
    Chapter,
    Check,
    Expr,
    Members,
    Missed,
    MissedItems,
    Note,
    Number,
    Proven,
    Table,
    Text,
    any_of,
    labelled,
    m,
    mm,
    mpa,
    named,
    need,
    once,
    percent,
)
from rules.engine.risk import COLLAPSES, COMES_APART
from rules.engine.units import MM
from rules.facts.heritage import brick as f
from rules.facts.heritage import building
from rules.facts.heritage.brick import PIERS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered
from rules.facts.heritage.timber import JOISTS, roof


def at_least(size: Number, limit: Expr) -> Expr:
    """Met too where there is no such thing."""
    return Cases((size.exists, size >= limit), otherwise=True)


BEAM_SEAT, PURLIN_SEAT, BUTT_SEAT = mm("240"), mm("120"), mm("60")
SEATS = ((f.truss_seat, BEAM_SEAT), (f.beam_seat, BEAM_SEAT), (f.purlin_seat, PURLIN_SEAT), (f.butt_seat, BUTT_SEAT))
LEAST_BRICK, LEAST_MORTAR = mpa("7.5"), mpa("1")
TABLE_3 = ((f.pier_width, m("1.0")), (f.free_end, m("0.8")), (f.corner, m("1.2")), (f.beam_corner, m("1.5")))
EXCESS = named(
    Text("横墙间距超出限值的量", "Excess of the spacing over its limit"), f.spacing - table4.MOST_SPACING, LEVELS
)

ch = Chapter(applies=BRICK_TIMBER, passes="9.3.10", sheets=table4.SHEETS | timbers.SHEETS)
ch.checks += ch09_agreement.ch.checks + timbers.agreement.checks

REGULAR = ch.shall(
    "5.7",
    need(
        building.regular,
        "明显不规则的建筑须经第二级鉴定。",
        "A markedly irregular building must go to level 2.",
        advice=CALCULATE,
    ),
    rulings.FORCED,
)
_SHIFTS = ch.shall(
    "5.6 b)",
    need(
        ~said(f.split_level, f.split_level > m("0.5")) & ~said(f.stepped) & ~said(f.stiffness, f.stiffness > 2),
        "有表 7 所列的错层、高度变化或刚度突变的，须经第二级鉴定。",
        "A split level, a change of height or a soft storey, as table 7 has them, must go to level 2.",
        advice=CALCULATE,
        each=LEVELS,
        when=Volunteered(f.split_level, f.stepped, f.stiffness),
    ),
)
SPACING = ch.should(
    "9.3.2 a)",
    need(
        f.spacing <= table4.MOST_SPACING,
        "横墙间距宜在 {top}（顶层）或 {below} 以内；IV 类场地减 {less}。",
        "Cross walls should be within {top} on the top storey and {below} below; {less} less on a class IV site.",
        advice=CALCULATE,
        each=LEVELS,
        top=table4.TOP_SPACING,
        below=table4.LOWER_SPACING,
        less=table4.LESS_ON_CLASS_IV,
    ),
    rulings.SHOULD,
    binding=True,
)
MOST_OPENINGS = percent("55")
MOST_ROOF_STEP = mm("500")
MOST_STOREY_HEIGHT = m("3.6")
LAYOUT = [
    acceptable(
        ch,
        "9.3.2 b) 1)",
        need(
            f.walls_even,
            "墙体宜均匀、对齐，上下连续。",
            "Walls should be even, aligned and continuous.",
            advice=CALCULATE,
        ),
        f.even_accepted,
    ),
    acceptable(
        ch,
        "9.3.2 b) 2)",
        need(
            f.facade_openings <= MOST_OPENINGS,
            "外纵墙开洞率宜在 {most} 以内。",
            "Openings should take at most {most} of an outer long wall.",
            advice=CALCULATE,
            most=MOST_OPENINGS,
        ),
        f.openings_accepted,
    ),
    acceptable(
        ch,
        "9.3.2 b) 3)",
        need(
            f.roof_step <= MOST_ROOF_STEP,
            "屋面高差宜在 {most} 以内。",
            "Roof levels should differ by at most {most}.",
            advice=CALCULATE,
            most=MOST_ROOF_STEP,
        ),
        f.step_accepted,
    ),
    acceptable(
        ch,
        "9.3.2 c)",
        need(
            building.storey_height <= MOST_STOREY_HEIGHT,
            "层高宜在 {most} 以内。",
            "A storey should be at most {most} high.",
            advice=CALCULATE,
            each=LEVELS,
            most=MOST_STOREY_HEIGHT,
        ),
        f.height_accepted,
    ),
    ch.shall(
        "9.3.2 d)",
        need(
            ~f.mixed_support,
            "砖石墙柱不得与木柱混合承重。",
            "Masonry and timber columns must not share the load.",
            advice=CALCULATE,
        ),
    ),
    ch.shall(
        "9.3.2 e)", need(~f.no_bottom_chord, "屋架须有下弦。", "A truss must have a bottom chord.", advice=SUPPORT)
    ),
    ch.shall(
        "9.3.2 f)",
        need(~f.beam_over_opening, "大梁不得支在洞口上方。", "No main beam may rest over an opening.", advice=SUPPORT),
    ),
]


def _materials(each: Members, brick: Expr, mortar: Expr) -> list[Check]:
    return [
        ch.shall(
            "9.3.3",
            need(
                brick >= LEAST_BRICK,
                "砖须达到 {least}。",
                "Brick must reach {least}.",
                advice=CALCULATE,
                each=each,
                least=LEAST_BRICK,
            ),
        ),
        ch.should(
            "9.3.3",
            need(
                mortar >= LEAST_MORTAR,
                "灰浆宜达到 {least}。",
                "Mortar should reach {least}.",
                advice=CALCULATE,
                each=each,
                least=LEAST_MORTAR,
            ),
            rulings.SHOULD,
            binding=True,
        ),
    ]


_WALL_MATERIALS = _materials(WALLS, f.brick, f.mortar)
_materials(PIERS, f.pier_brick, f.pier_mortar)
_BEARINGS = [
    ch.shall(
        "9.3.4 a)",
        need(
            at_least(f.truss_seat, BEAM_SEAT) & at_least(f.beam_seat, BEAM_SEAT),
            "楼盖、屋架和大梁须在墙上支承 {least}。",
            "Floors, trusses and main beams need {least} of bearing on a wall.",
            advice=SUPPORT,
            least=BEAM_SEAT,
        ),
    )
]
ch.shall("9.3.4 b)", need(f.toothed, "纵横墙须咬槎。", "Cross and long walls must be bonded.", advice=TIE))
ch.shall(
    "9.3.4 c)",
    need(
        f.eave_tie & f.roof_nailed,
        "屋盖须有纵向系杆，构件须互相连接。",
        "The roof needs a lengthwise tie, and its members fixed together.",
        advice=TIE,
    ),
)
ch.shall(
    "9.3.4 d)",
    need(
        f.outworks_anchored,
        "阳台、外廊和楼梯须锚固可靠。",
        "Balconies, galleries and stairs must be well anchored.",
        advice=TIE,
        when=~ONE_STOREY,
    ),
)
_FLOORED = once(~ONE_STOREY | f.has_floor | Proven(has_any(JOISTS)))
ch.agree("9.2.5", has_any(JOISTS), timbers.NO_JOISTS, when=_FLOORED)
ch.shall(
    "9.3.5 a)",
    need(f.joists_bedded, "墙上的龙骨须坐浆。", "Joists on walls must be bedded in mortar.", advice=TIE, when=_FLOORED),
)
ch.shall(
    "9.3.5 b)",
    need(
        f.joists_lapped,
        "内墙上的龙骨须满搭或接牢。",
        "Joists on inner walls must be fully lapped or firmly joined.",
        advice=TIE,
        when=_FLOORED,
    ),
)
ch.shall(
    "9.3.5 c)",
    need(f.floor_nailed, "楼盖构件须互相钉牢。", "Floor members must be fixed together.", advice=TIE, when=_FLOORED),
)
ch.shall(
    "9.3.6 a)",
    need(
        f.trusses_braced,
        "屋架须有竖向支撑，或满铺望板并有顶棚。",
        "Trusses need bracing, or full boarding and a joisted ceiling.",
        advice=TIE,
    ),
)
_BEARINGS.append(
    ch.shall(
        "9.3.6 a)",
        need(
            at_least(f.purlin_seat, PURLIN_SEAT),
            "龙骨、檩条须在墙上支承 {least}。",
            "Joists and purlins need {least} of bearing on a wall.",
            advice=SUPPORT,
            least=PURLIN_SEAT,
        ),
    )
)
ch.shall(
    "9.3.6 b)",
    need(
        f.purlins_lapped,
        "屋架上的檩条须满搭或接牢。",
        "Purlins on trusses must be fully lapped or firmly joined.",
        advice=TIE,
    ),
)
_BEARINGS.append(
    ch.shall(
        "9.3.6 b)",
        need(
            at_least(f.butt_seat, BUTT_SEAT),
            "对接檩条须在屋架上支承 {least}。",
            "Butted purlins need {least} of bearing on a truss.",
            advice=SUPPORT,
            least=BUTT_SEAT,
        ),
    )
)
ch.shall(
    "9.3.6 c)",
    need(
        f.purlins_cleated,
        "檩条须有檩托，并在屋脊处拉结。",
        "Purlins must be cleated, and tied at the ridge.",
        advice=TIE,
    ),
)
ch.shall(
    "9.3.6 d)",
    need(f.rafters_nailed, "椽子或望板须与檩条钉牢。", "Rafters or boards must be fixed to the purlins.", advice=TIE),
)
ch.shall(
    "9.3.6 e)",
    need(f.braces_bolted, "剪刀撑的斜撑须用螺栓。", "Struts to the cross bracing must be bolted.", advice=TIE),
)
for _size, _limit in TABLE_3:
    ch.shall(
        "9.3.7 a)",
        need(
            at_least(_size, _limit),
            "{what}须达到 {least}（表 3）。",
            "{what}: at least {least} (table 3).",
            advice=CALCULATE,
            each=LEVELS,
            what=_size,
            least=_limit,
        ),
    )
ch.shall(
    "9.3.7 b) 1)",
    need(
        f.partitions_tied,
        "后砌隔墙的两侧和顶部须拉结。",
        "Later partitions must be tied at both sides and the top.",
        advice=TIE,
    ),
)
ch.shall(
    "9.3.7 b) 2)",
    need(~f.masonry_on_eaves, "檐部挑梁上不得有砌体。", "No masonry may stand on an eaves cantilever.", advice=SUPPORT),
)
_DETAILS = ch.under("9.3.4", "9.3.5", "9.3.6", "9.3.7")

CAPACITY = ch.shall(
    "9.3.8",
    need(
        table4.ACTUAL <= table4.LIMIT,
        "横墙间距和建筑宽度须在表 4 的限值内。",
        "Cross-wall spacing and building width must be within table 4.",
        advice=CALCULATE,
        each=SIDES,
    ),
    rulings.TABLE_4,
)
ch.notes.append(
    Note(
        "9.3.8",
        table4.LEANS_ON_MISPRINT,
        Text(
            "顶层宽度只因表 4 的 12.0 m 才通过，而该值疑沿袭表 B.2 的误印；建议仍作第二级鉴定。",
            "The upper storey's width passes only by table 4's 12.0 m, which seems to inherit table B.2's misprint. Level 2 is advised.",
        ),
    )
)


_ELEMENT = labelled(Cases((f.IS_WALL, "wall"), otherwise="pier"), wall=("砖墙", "Wall"), pier=("砖柱", "Pier"))
TABLE_6_TOP = Table(
    Text("表 6：顶点位移限值 H/n 的 n", "Table 6: n in the limit H/n at the top"),
    rows=[
        labelled(
            Cases(
                (ONE_STOREY, Cases((building.height <= m("7"), "one_low"), otherwise="one_high")),
                otherwise=Cases((building.height <= m("10"), "several_low"), otherwise="several_high"),
            ),
            one_low=("单层，H ≤ 7 m", "One storey, H ≤ 7 m"),
            one_high=("单层，H > 7 m", "One storey, H > 7 m"),
            several_low=("多层，H ≤ 10 m", "Several storeys, H ≤ 10 m"),
            several_high=("多层，H > 10 m", "Several storeys, H > 10 m"),
        )
    ],
    columns=_ELEMENT,
    cells="""
                   wall  pier
    one_low        250   300
    one_high       300   350
    several_low    350   400
    several_high   400   450""",
)
TABLE_6_STOREY = Table(
    Text("表 6：层间位移限值 Hi/n 的 n", "Table 6: n in the limit Hi/n within a storey"),
    columns=_ELEMENT,
    cells="""
    wall  pier
    300   350""",
)


def _table_6(top: Expr, drift: Number) -> Expr:
    most, most_drift = building.height.to(MM) / TABLE_6_TOP, building.storey_height.to(MM) / TABLE_6_STOREY
    return Cases(
        (ONE_STOREY, (top <= most) & ~said(drift, drift > most)), otherwise=(top <= most) & (drift <= most_drift)
    )


TILT = [
    ch.shall(
        "9.3.9",
        need(
            f.wall.if_seen("lean", _table_6(f.wall_top, f.wall_drift)),
            "砖墙的位移须在表 6 的限值内。",
            "A wall's lean must be within table 6.",
            advice=WATCH,
            each=WALLS,
        ),
        rulings.TABLE_6,
        rulings.SEEN_SOUND,
    ),
    ch.shall(
        "9.3.9",
        need(
            f.pier.if_seen("lean", _table_6(f.pier_top, f.pier_drift)),
            "砖柱的位移须在表 6 的限值内。",
            "A pier's lean must be within table 6.",
            advice=WATCH,
            each=PIERS,
        ),
        rulings.TABLE_6,
    ),
]
for _look, _kind in ((f.wall, WALLS), (f.pier, PIERS)):
    ch.shall(
        "9.3.10",
        need(
            _look.lacks("crack", "salt"),
            "砖砌体不得开裂或酥碱。",
            "Brickwork must be free of cracks and salt decay.",
            advice=MEND,
            each=_kind,
        ),
    )
ch.shall(
    "9.3.10",
    need(
        watched_cracks(lambda width: width <= mm("0")),
        "不得有沉降裂缝或正在观测的裂缝。",
        "There must be no settlement crack, and no crack that is being monitored.",
        advice=MEND,
        when=WATCHED,
    ),
)

TIMBERS = [
    *(
        ch.shall(
            "9.3.10",
            need(
                look.lacks(*signs),
                "主要木构件不得腐朽或虫蛀。",
                "Main timbers must be free of decay and insects.",
                advice=MEND,
                each=each,
            ),
        )
        for look, signs, _, each in timbers.ROTTEN
    ),
    ch.shall(
        "9.3.10",
        need(
            roof.lacks("distorted"),
            "屋架不得歪闪或有危险的变形。",
            "No truss may lean or be unsafely deformed.",
            advice=WATCH,
        ),
    ),
    *ch.borrow("9.1.2", timbers.condition.checks),
]
_pier_span = ch.shall("9.1.2", timbers.NO_PIER_SPAN, rulings.TIMBER_IN_BRICK)
ch.borrow("9.3.11 d)", timbers.grave.under("8.3.10 b)"))
_GRAVE = [_pier_span, *ch.borrow("9.1.2", timbers.grave.under("8.3.10 c)"))]

FAR_TOO_WIDE = m("5")
ch.step(
    "9.3.11 a)",
    any_of(LEVELS, EXCESS >= FAR_TOO_WIDE),
    FAILS,
    Text("横墙间距超过限值达 {by}。", "Cross walls are {by} or more too far apart.").format(by=FAR_TOO_WIDE.name),
    rulings.EXCESS,
)
ch.step(
    "9.3.11 a)",
    MissedItems(LAYOUT) > 2,
    FAILS,
    Text("结构布置有三项及以上不符合。", "Three or more items of layout are missed."),
    rulings.ITEMS,
)
ch.step(
    "9.3.11 b)",
    MissedItems(_DETAILS) > 2,
    FAILS,
    Text("构造措施有三项及以上不符合。", "Three or more items of detailing are missed."),
    rulings.ITEMS,
)
ch.step(
    "9.3.11 c)",
    Missed(ch.under("9.3.7 b)")),
    FAILS,
    Text("易损的非结构构件不符合。", "A vulnerable non-structural part is at fault."),
    rulings.NON_STRUCTURAL,
)
ch.step(
    "9.3.11 d)",
    Missed(ch.under("9.3.11 d)")),
    FAILS,
    Text("主要木构件严重腐朽或虫蛀。", "A main timber is seriously decayed or eaten."),
)
ch.step(
    "9.1.2",
    Missed(_GRAVE),
    FAILS,
    Text("木构件有 8.3.10 所列情形。", "The timbers have a defect that 8.3.10 fails outright."),
    rulings.TIMBER_IN_BRICK,
)
ch.step("9.1.2", timbers.TOO_LITTLE_LEFT, FAILS, timbers.RESIDUAL_FAILS, rulings.ENTERED)
ch.rank(
    COLLAPSES,
    any_of(LEVELS, EXCESS >= FAR_TOO_WIDE) | Missed([*_GRAVE, *ch.under("9.3.11 d)")]) | timbers.TOO_LITTLE_LEFT,
)
ch.rank(COMES_APART, Missed([*LAYOUT, *_DETAILS]))

DIRECT = reduce(or_, (step.when for step in ch.steps))
ITEMS = [check for check in ch.checks if check.verb != "agree"]
# What the indices allow for by themselves: these through tables 7 and 8, and the walls' materials through appendix B.
WITH_A_FACTOR = [_SHIFTS, SPACING, CAPACITY, *_WALL_MATERIALS, *_BEARINGS, *ch.under("9.3.7 a)")]
