"""9.4: level 2 of a brick-timber building, by its capacity indices."""

from __future__ import annotations

from collections.abc import Iterable

from rules.capacity.engineer import OnTrust
from rules.db11_1689_2019 import ch09_brick_timber as one
from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.appendix_b import GRADES, base_ratio
from rules.db11_1689_2019.ch09_agreement import AREA_AGREES
from rules.db11_1689_2019.ch09_table4 import GRAVITY, MORTAR, TOP
from rules.db11_1689_2019.common import (
    BRICK_TIMBER,
    FAILS,
    ONE_STOREY,
    SECTIONS_FORCED,
    STUDY,
    SUPPORT,
    decides,
    entered,
)
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Calculation,
    Cases,
    Chapter,
    Const,
    Context,
    Declared,
    Expr,
    Member,
    Missed,
    Number,
    Proven,
    Text,
    Unknown,
    Value,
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
    total_of,
)
from rules.engine.risk import COLLAPSES
from rules.engine.units import M2
from rules.engine.values import off_table, one_of
from rules.facts.heritage import analysis, building
from rules.facts.heritage import brick as f
from rules.facts.heritage.brick import CROSS, PIERS, SEGMENTS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered

WEAK_BRICK = f.brick < mpa("7.5")


def _row(table: str, wall: str, printed: bool) -> Expr:
    def cell(storeys: int, floor: int, column: int) -> Expr:
        found = base_ratio(table, wall, storeys, floor, GRADES[max(column, 0)])
        value = Const(found.printed if printed else found.xi0)
        return Declared(value, found.ruling) if found.ruling else value

    def by_grade(storeys: int, floor: int, lower: int) -> Expr:
        cases = ((MORTAR >= mpa(str(GRADES[n])), cell(storeys, floor, n - lower)) for n in (4, 3, 2, 1))
        return Cases(*cases, otherwise=cell(storeys, floor, 0))

    def by_brick(storeys: int, floor: int) -> Expr:
        return Cases(
            (WEAK_BRICK, Declared(by_grade(storeys, floor, 1), rulings.WEAK_BRICK)),
            otherwise=by_grade(storeys, floor, 0),
        )

    return Cases((ONE_STOREY, by_brick(1, 1)), (TOP, by_brick(2, 2)), otherwise=by_brick(2, 1))


def _either(holds: Expr, then: Expr, otherwise: Expr) -> Expr:
    """The range of both while `holds` is unanswered, so that a new opening cannot undo a proven failure."""
    cases = Cases((holds, then), otherwise=otherwise)

    def value(context: Context, wall: Member | None) -> Value:
        if isinstance(state := holds.evaluate(context, wall), Unknown):
            return one_of((each.evaluate(context, wall) for each in (then, otherwise)), state.gaps)
        return cases.evaluate(context, wall)

    return Calculation(cases.name, value, [cases], per=WALLS, working=cases.explain)


def _appendix_b(printed: bool) -> Expr:
    def by_pattern(pattern: str, opened: Expr, plain: Expr) -> Expr:
        return Cases((f.openings > m("0"), _either(f.pattern.is_(pattern), opened, plain)), otherwise=plain)

    solid, self_bearing = _row("B.3", "solid", printed), _row("B.1", "solid", printed)
    across = by_pattern("door", _row("B.3", "door", printed), solid)
    # B.2 has no row for a blank wall, or any other pattern: those take the larger row of B.3.
    along = by_pattern("window", _row("B.2", "window", printed), solid)
    return Cases(
        (f.bearing, Cases((CROSS, across), otherwise=along)),
        (CROSS, self_bearing),
        otherwise=by_pattern("window", _row("B.1", "window", printed), self_bearing),
    )


CELL = named(Text("附录 B 的取值", "Appendix B, as used"), _appendix_b(False), WALLS)
PRINTED = named(Text("附录 B 的印刷值", "Appendix B, as printed"), _appendix_b(True), WALLS)
WALL_XI = named(
    Text("该墙的 ξ", "ξ of this wall"), CELL * Cases((f.bearing, 1), otherwise=number("1.05")) * GRAVITY, WALLS
)
NET = named(
    Text("净截面积", "Net section"), (greater(f.length - f.openings - f.slender, m("0")) * f.thickness).to(M2), WALLS
)
AREA = named(Text("净截面积合计 A", "Net section in all, A"), total_of(WALLS, NET, SIDES), SIDES)
_STRENGTH = once(Declared(total_of(WALLS, NET / WALL_XI, SIDES), rulings.MIXED), SIDES)
XI = named(Text("基准面积率 ξ0", "Base area ratio ξ0"), AREA / _STRENGTH, SIDES)
LAMBDA = named(
    Text.same("λ"),
    Cases((f.intensity_factor.exists, Declared(f.intensity_factor, rulings.RAISED)), otherwise=number("1.5")),
)
BETA = named(
    Text("平均抗震能力指数 β", "Average index β"), Declared(_STRENGTH / (f.area * LAMBDA), rulings.FORMULA), SIDES
)


def _shortfall(sizes: Iterable[tuple[Number, Expr]]) -> Expr:
    """The greatest share by which any of these falls short of its limit."""
    return greater(Const(0), *(Cases((size.exists, Const(1) - size / limit), otherwise=0) for size, limit in sizes))


def _factor(holds: Expr, factor: str) -> Expr:
    return Cases((holds, number(factor)), otherwise=1)


SEAT_SHORT = named(Text("支承长度少于规定的比例", "Share by which a bearing is short"), _shortfall(one.SEATS))
SIZE_SHORT = named(
    Text("局部尺寸少于规定的比例", "Share by which a table 3 size is short"), _shortfall(one.TABLE_3), LEVELS
)
OVER_SPACED = one.EXCESS > m("0")
_TABLE_7 = [
    _factor(OVER_SPACED, "0.90"),
    _factor(f.split_level > m("0.5"), "0.90"),
    _factor(f.stepped, "0.90"),
    Cases((ONE_STOREY, 1), (f.stiffness >= 3, number("0.75")), (f.stiffness > 2, number("0.85")), otherwise=1),
    Cases((SEAT_SHORT >= number("0.15"), number("0.80")), (SEAT_SHORT > 0, number("0.90")), otherwise=1),
]
ROWS_HIT = named(
    Text("表 7 的不符合项数", "Rows of table 7 that apply"),
    sum((Cases((row < 1, 1), otherwise=0) for row in _TABLE_7), Const(0)),
    LEVELS,
)
_MUD = _factor(any_of(WALLS, MORTAR < mpa("1"), LEVELS), "0.9")
_SYSTEM = _TABLE_7[1] * _TABLE_7[2] * _TABLE_7[3] * _TABLE_7[4]
_SHORT_BEAM = given(f.beam_seat.exists, Declared(f.beam_seat < mm("490"), rulings.TABLE_8))
_TABLE_8 = lesser(
    Cases((SIZE_SHORT >= number("0.1"), number("0.90")), (SIZE_SHORT > 0, number("0.95")), otherwise=1),
    _factor(_SHORT_BEAM, "0.80"),
    _factor(f.cantilever, "0.80"),
    _factor(any_of(PIERS, Declared(f.pier_tied, rulings.TABLE_8), LEVELS), "0.80"),
    _factor(any_of(PIERS, Declared(~f.pier_tied, rulings.TABLE_8), LEVELS), "0.60"),
)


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
    )
)
PSI_1 = named(
    Text("体系影响系数 ψ1", "System factor ψ1"),
    Cases((COMPOSITE, _own_or(f.own_psi1, _TABLE_7[0] * _SYSTEM) * _MUD), otherwise=1),
    LEVELS,
)
PSI_2 = named(
    Text("局部影响系数 ψ2", "Local factor ψ2"), Cases((COMPOSITE, _own_or(f.own_psi2, _TABLE_8)), otherwise=1), LEVELS
)
BETA_C = named(Text("综合抗震能力指数 βc", "Composite index βc"), PSI_1 * PSI_2 * BETA, SIDES)

SEGMENT_PSI_1 = named(PSI_1.name, _own_or(f.own_psi1, _SYSTEM) * _MUD, LEVELS)
SEGMENT_PSI_2 = named(
    PSI_2.name, _own_or(f.own_psi2, lesser(_TABLE_8, _factor(given(_SHORT_BEAM, f.under_beam), "0.70"))), SEGMENTS
)
SEGMENT_BETA = named(
    Text("墙段抗震能力指数 βij", "Segment index βij"), f.net_area / (f.tributary * XI * LAMBDA), SEGMENTS
)
SEGMENT_BETA_C = named(
    Text("墙段综合抗震能力指数 βcij", "Composite segment index βcij"),
    SEGMENT_PSI_1 * SEGMENT_PSI_2 * f.torsion * SEGMENT_BETA,
    SEGMENTS,
)
_MAY_SEGMENT = OVER_SPACED | ~building.regular | (SIZE_SHORT > 0)
BY_SEGMENTS = once(given(BETA_C < 1, given(_MAY_SEGMENT, f.by_segments)), SIDES)
_COVER = (total_of(SEGMENTS, f.tributary, SIDES) >= f.area) & (total_of(SEGMENTS, f.net_area, SIDES) <= AREA)
_COVER &= count_of(SEGMENTS, Const(True), SIDES) >= count_of(WALLS, Const(True), SIDES)
_UNCOVERED = off_table(
    Text(
        "每道墙至少一个墙段；各墙段的从属面积须覆盖整层，净截面积之和不能大于各墙的合计。",
        "Each wall needs a segment. The segments' tributary areas must cover the storey, and their sections cannot exceed those of its walls.",
    )
)
_SEGMENTS_HOLD = all_of(SEGMENTS, SEGMENT_BETA_C >= 1, SIDES) & Cases((_COVER, True), otherwise=_UNCOVERED)

OPEN = once(given(BRICK_TIMBER, ~Proven(one.DIRECT)))
OWED = once(given(OPEN, Missed(one.ITEMS)))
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
        building.engineer.given & building.qualification.given & building.source.given,
        "重力荷载比附录 B 的 12 kN/m² 小五分之一以上的，须写明工程师的姓名、资格和依据。",
        "A gravity load more than a fifth under appendix B's 12 kN/m² needs the engineer's name, qualification and source.",
        advice=STUDY,
        when=given(_IN_TABLES, any_of(LEVELS, GRAVITY < number("0.8"))),
    ),
    rulings.LAPSING,
)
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
            SIZE_SHORT <= number("0.2"),
            "局部尺寸不得少于规定 20% 以上。",
            "No table 3 size may be more than 20% short.",
            advice=SUPPORT,
            each=LEVELS,
            when=COMPOSITE,
        ),
    ),
]
ch.step("9.4.4", Missed(_beyond), FAILS, Text("不符合的程度超出表 7 或表 8。", "The misses go beyond table 7 or 8."))
_indices = [
    ch.shall(
        "9.4.3",
        need(
            BETA >= 1,
            "楼层平均抗震能力指数须达到 1.0。",
            "The average index must reach 1.0.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, ~COMPOSITE),
        ),
    ),
    ch.shall(
        "9.4.4 a)",
        need(
            BETA_C >= 1,
            "楼层综合抗震能力指数须达到 1.0。",
            "The composite index must reach 1.0.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, COMPOSITE),
        ),
        waived=Proven(BY_SEGMENTS),
    ),
    ch.shall(
        "9.4.5",
        need(
            _SEGMENTS_HOLD,
            "各墙段的综合抗震能力指数须达到 1.0。",
            "Every segment's composite index must reach 1.0.",
            advice=SUPPORT,
            each=SIDES,
            when=given(_IN_TABLES, given(COMPOSITE, Proven(BY_SEGMENTS))),
        ),
    ),
]
ch.step(
    "9.4.2", Missed(_indices), FAILS, Text("最弱的抗震能力指数小于 1.0。", "The weakest capacity index is below 1.0.")
)
ch.rank(COLLAPSES, Missed([*_beyond, *_indices]))

_BY_TABLES = _TABLE_7[0] * _SYSTEM * _MUD * _TABLE_8 * BETA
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
        "ξ = ξB·gE/12 (·1.05)",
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
        "β = A/(Ab·ξ0·λ); βc = ψ1·ψ2·β",
        SIDES,
        _SHOWN,
        area=AREA,
        plan_area=f.area,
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
        "βcij = ψ1·ψ2·t·Aij/(Abij·ξ0·λ)",
        SEGMENTS,
        given(_SHOWN, BY_SEGMENTS),
        area=f.net_area,
        tributary=f.tributary,
        xi0=XI,
        beta=SEGMENT_BETA,
        psi1=SEGMENT_PSI_1,
        psi2=SEGMENT_PSI_2,
        torsion=f.torsion,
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
