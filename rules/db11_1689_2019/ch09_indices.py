"""9.4: level 2 of a brick-timber building, by its capacity indices."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from operator import add

from rules.capacity.engineer import OnTrust
from rules.db11_1689_2019 import ch09_brick_timber as one
from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.appendix_b import PRINTED, USED, WEAK_BRICK
from rules.db11_1689_2019.ch09_agreement import AREA_AGREES
from rules.db11_1689_2019.ch09_table4 import GRAVITY, MORTAR
from rules.db11_1689_2019.common import (
    BRICK_TIMBER,
    ENGINEER_NAMED,
    FAILS,
    ONE_STOREY,
    SECTIONS_FORCED,
    STUDY,
    SUPPORT,
    decides,
    entered,
    quantity,
)
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Cases,
    Chapter,
    Const,
    Declared,
    Expr,
    Missed,
    Number,
    Proven,
    Table,
    Text,
    all_of,
    any_of,
    count_of,
    given,
    greater,
    lesser,
    m,
    mm,
    mpa,
    named,
    need,
    number,
    once,
    percent,
    total_of,
)
from rules.engine.risk import COLLAPSES
from rules.engine.units import M2
from rules.engine.values import off_table
from rules.facts.heritage import analysis, building
from rules.facts.heritage import brick as f
from rules.facts.heritage.brick import PIERS, SEGMENTS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered

CELL = named(Text("附录 B 的取值", "Appendix B, as used"), USED, WALLS, symbol="ξB")
WALL_XI = named(
    Text("该墙的基准面积率", "Base area ratio of this wall"),
    CELL * Cases((f.bearing, 1), otherwise=number("1.05")) * GRAVITY,
    WALLS,
    symbol="ξk",
    clause="B.1.2",
)
NET = named(
    Text("净截面积", "Net section"),
    (greater(f.length - f.openings - f.slender, m("0")) * f.thickness).to(M2),
    WALLS,
    symbol="Ak",
)
AREA = named(Text("净截面积合计", "Net section in all"), total_of(WALLS, NET, SIDES), SIDES, symbol="Ai")
_STRENGTH = named(
    Text("净截面积与基准面积率之比", "Net section over the base area ratio"),
    Declared(total_of(WALLS, NET / WALL_XI, SIDES), rulings.MIXED),
    SIDES,
    symbol="(Ai/ξ0i)",
)
XI = named(Text("基准面积率", "Base area ratio"), AREA / _STRENGTH, SIDES, symbol="ξ0i")
LAMBDA = named(
    Text("烈度影响系数", "Intensity factor"),
    Cases((f.intensity_factor.exists, Declared(f.intensity_factor, rulings.RAISED)), otherwise=number("1.5")),
    symbol="λ",
)
PLAN_AREA = quantity(f.area, "Abi", LEVELS)
BETA = named(
    Text("平均抗震能力指数", "Average index"),
    Declared(_STRENGTH / (PLAN_AREA * LAMBDA), rulings.FORMULA),
    SIDES,
    symbol="βi",
    clause="9.4.3 (1)",
)


def _shortfall(sizes: Iterable[tuple[Number, Expr]]) -> Expr:
    """The greatest share by which any of these falls short of its limit."""
    return greater(Const(0), *(Cases((size.exists, 1 - size / limit), otherwise=0) for size, limit in sizes))


def _row(table: int, zh: str, en: str, by: Expr, cells: str) -> Expr:
    """One item of table 7 or 8."""
    return Table(Text(f"表 {table}：{zh}", f"Table {table}: {en}"), columns=by, cells=cells.replace("|", "\n"))


SEAT_SHORT = named(Text("支承长度少于规定的比例", "Share by which a bearing is short"), _shortfall(one.SEATS))
SIZE_SHORT = named(
    Text("局部尺寸少于规定的比例", "Share by which a table 3 size is short"), _shortfall(one.TABLE_3), LEVELS
)
OVER_SPACED = one.EXCESS > m("0")
_SPACING = _row(7, "横墙间距", "cross-wall spacing", one.EXCESS, ">0 ≤0 | 0.90 1")
_SPLIT_LEVEL = _row(7, "错层高度", "split level", f.split_level, ">0.5 ≤0.5 | 0.90 1")
_STEPPED = _row(7, "立面高度变化", "change of height", f.stepped, "yes no | 0.90 1")
_STIFFNESS = Cases(
    (ONE_STOREY, 1), otherwise=_row(7, "刚度比", "stiffness ratio", f.stiffness, "≥3 >2 ≤2 | 0.75 0.85 1")
)
_SEATS = _row(7, "支承长度", "bearing", SEAT_SHORT, "≥0.15 >0 ≤0 | 0.80 0.90 1")
_SYSTEM = _SPLIT_LEVEL * _STEPPED * _STIFFNESS * _SEATS  # a segment's index leaves the spacing out
ROWS_HIT = named(
    Text("表 7 的不符合项数", "Rows of table 7 that apply"),
    reduce(add, (Cases((row < 1, 1), otherwise=0) for row in (_SPACING, _SPLIT_LEVEL, _STEPPED, _STIFFNESS, _SEATS))),
    LEVELS,
)
_MUD = Cases((any_of(WALLS, MORTAR < mpa("1"), LEVELS), number("0.9")), otherwise=1)
_SHORT_BEAM = given(f.beam_seat.exists, Declared(f.beam_seat < mm("490"), rulings.TABLE_8))
_TIED, _UNTIED = (any_of(PIERS, Declared(each, rulings.TABLE_8), LEVELS) for each in (f.pier_tied, ~f.pier_tied))
_TABLE_8 = lesser(
    _row(8, "局部尺寸", "small dimensions", SIZE_SHORT, "≥0.1 >0 ≤0 | 0.90 0.95 1"),
    _row(8, "大梁支承", "main beam's bearing", _SHORT_BEAM, "yes no | 0.80 1"),
    _row(8, "悬挑构件", "cantilever", f.cantilever, "yes no | 0.80 1"),
    _row(8, "有拉结的独立柱", "tied pier", _TIED, "yes no | 0.80 1"),
    _row(8, "无拉结的独立柱", "untied pier", _UNTIED, "yes no | 0.60 1"),
)
_UNDER_BEAM = _row(8, "大梁下的墙段", "segment under a main beam", given(_SHORT_BEAM, f.under_beam), "yes no | 0.70 1")


def _own_or(own: Number, table: Expr) -> Expr:
    reasoned = given(own.exists, f.why_factors.recorded & building.engineer.recorded)
    return Cases((reasoned, own), otherwise=Declared(table, rulings.TABLE_7))


def _is_given(own: Number) -> Expr:
    return given(Volunteered(own), own.exists)


OWN_FACTORS = given(
    BRICK_TIMBER & Volunteered(f.own_psi1, f.own_psi2), any_of(LEVELS, _is_given(f.own_psi1) | _is_given(f.own_psi2))
)
COMPOSITE = once(
    Declared(
        Missed(one.ch.besides([one.CAPACITY], [c for c in one.ch.checks if c.verb == "agree"])), rulings.WHICH_INDEX
    ),
    called=Text("须用综合抗震能力指数", "The composite index is needed"),
)
PSI_1 = named(
    Text("体系影响系数", "System factor"),
    Cases((COMPOSITE, _own_or(f.own_psi1, _SPACING * _SYSTEM) * _MUD), otherwise=1),
    LEVELS,
    symbol="ψ1",
    clause="9.4.4 b)",
)
PSI_2 = named(
    Text("局部影响系数", "Local factor"),
    Cases((COMPOSITE, _own_or(f.own_psi2, _TABLE_8)), otherwise=1),
    LEVELS,
    symbol="ψ2",
    clause="9.4.4 c)",
)
BETA_C = named(
    Text("综合抗震能力指数", "Composite index"), PSI_1 * PSI_2 * BETA, SIDES, symbol="βci", clause="9.4.4 (2)"
)

SEGMENT_PSI_1 = named(PSI_1.name, _own_or(f.own_psi1, _SYSTEM) * _MUD, LEVELS, symbol="ψ1")
SEGMENT_PSI_2 = named(PSI_2.name, _own_or(f.own_psi2, lesser(_TABLE_8, _UNDER_BEAM)), SEGMENTS, symbol="ψ2")
SEGMENT_AREA, TRIBUTARY = quantity(f.net_area, "Aij", SEGMENTS), quantity(f.tributary, "Abij", SEGMENTS)
TORSION = quantity(f.torsion, "t", SEGMENTS)
SEGMENT_BETA = named(
    Text("墙段抗震能力指数", "Segment index"),
    SEGMENT_AREA / (TRIBUTARY * XI * LAMBDA),
    SEGMENTS,
    symbol="βij",
    clause="9.4.5 (4)",
)
SEGMENT_BETA_C = named(
    Text("墙段综合抗震能力指数", "Composite segment index"),
    SEGMENT_PSI_1 * SEGMENT_PSI_2 * TORSION * SEGMENT_BETA,
    SEGMENTS,
    symbol="βcij",
    clause="9.4.5 (3)",
)
LEAST_INDEX = number("1.0")
_MAY_SEGMENT = OVER_SPACED | ~building.regular | (SIZE_SHORT > 0)
BY_SEGMENTS = once(
    given(BETA_C < LEAST_INDEX, given(_MAY_SEGMENT, f.by_segments)),
    SIDES,
    called=Text("按墙段验算", "Segments are checked"),
)
_COVER = (total_of(SEGMENTS, f.tributary, SIDES) >= f.area) & (total_of(SEGMENTS, f.net_area, SIDES) <= AREA)
_COVER &= count_of(SEGMENTS, Const(True), SIDES) >= count_of(WALLS, Const(True), SIDES)
_UNCOVERED = off_table(
    Text(
        "每道墙至少一个墙段；各墙段的从属面积须覆盖整层，净截面积之和不能大于各墙的合计。",
        "Each wall needs a segment. The segments' tributary areas must cover the storey, and their sections cannot exceed those of its walls.",
    )
)
_SEGMENTS_HOLD = all_of(SEGMENTS, SEGMENT_BETA_C >= LEAST_INDEX, SIDES) & Cases((_COVER, True), otherwise=_UNCOVERED)

OPEN = once(
    given(BRICK_TIMBER, ~Proven(one.DIRECT)),
    called=Text("砖木结构，且未直接判为不满足", "Brick-timber, and not failed outright"),
)
OWED = once(given(OPEN, Missed(one.ITEMS)), called=Text("须作第二级鉴定", "Level 2 is owed"))
_IN_TABLES = building.storeys <= 2

ch = Chapter(applies=OWED, passes="9.4.2", supersedes=one.ch)
ch.agree(
    "9.4.3",
    f.area >= f.spacing * f.width,
    Text(
        "楼层面积小于横墙间距乘建筑宽度，请核对。",
        "The plan area is less than the spacing times the width. Check them.",
    ),
    when=_IN_TABLES,
    each=LEVELS,
)
ch.agree(
    "9.2.2",
    AREA_AGREES,
    Text(
        "楼层面积比所列墙体围成的面积小得多，请核对。",
        "The plan area is much less than the listed walls enclose. Check it.",
    ),
    when=given(_IN_TABLES, building.regular),
    each=LEVELS,
)
ch.shall(
    "A.2.3",
    need(
        ENGINEER_NAMED,
        "重力荷载比附录 B 的 12 kN/m² 小五分之一以上的，须写明工程师的姓名、资格和依据。",
        "A gravity load more than a fifth under appendix B's 12 kN/m² needs the engineer's name, qualification and source.",
        advice=STUDY,
        when=given(_IN_TABLES, any_of(LEVELS, GRAVITY < number("0.8"))),
    ),
    rulings.LAPSING,
)
MOST_SHORT = percent("20")
_beyond = [
    ch.shall(
        "9.4.4 b)",
        need(
            (one.EXCESS <= m("4")) & (SEAT_SHORT <= number("0.25")) & (ROWS_HIT < 3),
            "不符合的程度须在表 7 范围内，且少于三项。",
            "Misses must be within table 7's range, and fewer than three of its rows.",
            advice=SUPPORT,
            each=LEVELS,
            when=COMPOSITE,
        ),
        rulings.TABLE_7,
        rulings.EXCESS,
    ),
    ch.shall(
        "9.4.4 c)",
        need(
            SIZE_SHORT <= MOST_SHORT,
            "局部尺寸不得少于规定 {most} 以上。",
            "No table 3 size may be more than {most} short.",
            advice=SUPPORT,
            each=LEVELS,
            when=COMPOSITE,
            most=MOST_SHORT,
        ),
    ),
]
ch.step("9.4.4", Missed(_beyond), FAILS, Text("不符合的程度超出表 7 或表 8。", "The misses go beyond table 7 or 8."))
_indices = [
    ch.shall(
        "9.4.3",
        need(
            BETA >= LEAST_INDEX,
            "楼层平均抗震能力指数须达到 {least}。",
            "The average index must reach {least}.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, ~COMPOSITE),
            least=LEAST_INDEX,
        ),
    ),
    ch.shall(
        "9.4.4 a)",
        need(
            BETA_C >= LEAST_INDEX,
            "楼层综合抗震能力指数须达到 {least}。",
            "The composite index must reach {least}.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, COMPOSITE),
            least=LEAST_INDEX,
        ),
        waived=Proven(BY_SEGMENTS),
    ),
    ch.shall(
        "9.4.5",
        need(
            _SEGMENTS_HOLD,
            "各墙段的综合抗震能力指数须达到 {least}。",
            "Every segment's composite index must reach {least}.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, given(COMPOSITE, Proven(BY_SEGMENTS))),
            least=LEAST_INDEX,
        ),
    ),
]
ch.step(
    "9.4.2", Missed(_indices), FAILS, Text("最弱的抗震能力指数小于 1.0。", "The weakest capacity index is below 1.0.")
)
ch.rank(COLLAPSES, Missed([*_beyond, *_indices]))

_BY_TABLES = _SPACING * _SYSTEM * _MUD * _TABLE_8 * BETA
ch.notes.append(
    OnTrust(
        "9.4.4",
        given(Proven(OWN_FACTORS), given(_IN_TABLES, any_of(SIDES, Proven(BETA_C >= 1) & Proven(_BY_TABLES < 1)))),
        Text(
            "按表 7、表 8 的系数，抗震能力指数小于 1.0；判为满足，依据的只是工程师自定的系数。",
            "With the factors of tables 7 and 8 the index is below 1.0. It passes only on the engineer's own factors.",
        ),
    )
)

_NO_ROW = once(Missed(check for check in one.ITEMS if check not in one.WITH_A_FACTOR))
_UNREASONED = off_table(
    Text(
        "有表 7、表 8 未列的不符合项，须由工程师给出影响系数。",
        "A miss has no row in table 7 or 8, so the engineer must give an influence factor.",
    )
)
ch.shall(
    "9.4.1",
    need(
        Cases((f.own_psi1.exists | f.own_psi2.exists, True), otherwise=_UNREASONED),
        "表中未列的不符合项须经综合分析计入。",
        "Misses that the tables do not list must be allowed for by analysis.",
        advice=STUDY,
        each=LEVELS,
        when=given(_IN_TABLES, Proven(_NO_ROW)),
    ),
    rulings.NO_ROW,
)
_TOO_WEAK = (MORTAR < mpa("0.4")) | (f.brick < mpa("5")) | (WEAK_BRICK & (MORTAR < mpa("1")))
_TOO_THIN = f.hollow | (f.thickness < mm("240"))
OFF_TABLES = (
    Declared(~_IN_TABLES, rulings.TALL)
    | any_of(WALLS, _TOO_WEAK | _TOO_THIN)
    | any_of(PIERS, (f.pier_brick < mpa("5")) | (f.pier_mortar < mpa("0.4")))
)

_SHOWN = Proven(_IN_TABLES)
ch.sheets |= {
    "base_ratios": sheet(
        "B.1",
        Text("各墙的基准面积率", "Base area ratio of each wall"),
        WALLS,
        _SHOWN,
        area=NET,
        mortar=MORTAR,
        xi_printed=PRINTED,
        xi_used=CELL,
        xi=WALL_XI,
    ),
    "indices": sheet(
        "9.4.4",
        Text("楼层抗震能力指数", "Storey capacity indices"),
        SIDES,
        _SHOWN,
        area=AREA,
        plan_area=PLAN_AREA,
        xi0=XI,
        intensity=LAMBDA,
        beta=BETA,
        psi1=PSI_1,
        psi2=PSI_2,
        beta_c=BETA_C,
    ),
    "segments": sheet(
        "9.4.5",
        Text("墙段抗震能力指数", "Segment capacity indices"),
        SEGMENTS,
        given(_SHOWN, BY_SEGMENTS),
        area=SEGMENT_AREA,
        tributary=TRIBUTARY,
        xi0=XI,
        beta=SEGMENT_BETA,
        psi1=SEGMENT_PSI_1,
        psi2=SEGMENT_PSI_2,
        torsion=TORSION,
        beta_c=SEGMENT_BETA_C,
    ),
}

whole = Chapter(applies=given(OPEN, analysis.whole_building.begun | given(OWED, OFF_TABLES)))
whole.shall("9.4.1", entered(analysis.whole_building), rulings.OFF_TABLES)
decides(whole, "9.4.1")

members = Chapter(
    applies=given(
        OPEN, analysis.sections.begun | Declared(SECTIONS_FORCED, rulings.FORCED) | Missed([*one.TILT, *one.TIMBERS])
    )
)
members.shall("9.1.2", entered(analysis.sections), rulings.TIMBER_IN_BRICK)
decides(members, "9.4.1")
