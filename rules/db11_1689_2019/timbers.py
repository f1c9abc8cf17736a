"""8.3.5 to 8.3.8: the condition of each timber, which chapters 8 and 9 both ask."""

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import MEND, SUPPORT, TIE, WATCH, acceptable, fraction, quantity, said
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Cases,
    Chapter,
    Checklist,
    Const,
    Declared,
    Expr,
    Members,
    Proven,
    Text,
    any_of,
    given,
    greater,
    m,
    mm,
    named,
    need,
    number,
    percent,
)
from rules.engine.units import MM
from rules.facts.heritage import timber as t
from rules.facts.heritage.form import Entry
from rules.facts.heritage.kinds import Volunteered
from rules.facts.heritage.timber import BEAMS, COLUMNS, JOINTS, JOISTS, beam, column, joint, joist, roof

_RHO = Text("腐朽面积比", "Decayed share of the section")


def _left(size: Expr, depth: Expr) -> Expr:
    """The share of a dimension that is left inside a band of decay."""
    return greater(1 - 2 * depth / size, 0)


def _or_residual(within: Expr, check: Entry) -> Expr:
    """Past the limit is a miss, unless a check of the remaining section has been entered and passes."""
    return Declared(
        Cases((check.begun, given(~check.result.is_("unsatisfactory"), within | check.passes)), otherwise=within),
        rulings.DECAY_AREA,
    )


_D, _T = quantity(t.diameter, "D", COLUMNS), quantity(t.decay_depth, "t", COLUMNS)
SURFACE_RHO = named(_RHO, 1 - _left(_D, _T) ** 2, COLUMNS, symbol="ρ")
HEART_RHO = named(_RHO, (quantity(t.heart_width, "d", COLUMNS) / _D) ** 2, COLUMNS, symbol="ρ")
_H, _B = quantity(t.beam_depth, "h", BEAMS), quantity(t.beam_width, "b", BEAMS)
_L, _BEAM_T = quantity(t.beam_length, "l", BEAMS), quantity(t.beam_decay, "t", BEAMS)
BEAM_RHO = named(_RHO, 1 - _left(_H, _BEAM_T) * _left(_B, _BEAM_T), BEAMS, symbol="ρ")
DEEP, STIFF, SLENDER = fraction("1/14"), number("2100"), number("150")
MOST_SAG = Cases((_H / _L > DEEP, (_L**2 / (STIFF * _H)).to(MM)), otherwise=Declared(_L / SLENDER, rulings.SAG))
LONG_SPAN = m("6")
NO_PIER_SPAN = need(
    ~given(t.span_on_pier.exists, t.span_on_pier >= LONG_SPAN),
    "跨度达 {span} 的大梁不得由独立砖柱支承。",
    "A main beam spanning {span} or more must not rest on a free-standing brick pier.",
    advice=SUPPORT,
    span=LONG_SPAN,
)
NO_JOISTS = Text("有木楼盖，须列出并检查搁栅。", "There is a timber floor, so list and inspect its joists.")

condition = Chapter(applies=Const(False))  # its checks are taken into chapters 8 and 9
shall = condition.shall

MOST_SURFACE_DECAY = fraction("1/5")
shall(
    "8.3.5 a) 1)",
    need(
        column.if_seen("surface_decay", _or_residual(SURFACE_RHO <= MOST_SURFACE_DECAY, t.column_residual)),
        "柱表层腐朽不得超过截面的 {most}，或剩余截面验算满足。",
        "Surface decay may take {most} of a column's section, or more if the rest is shown to suffice.",
        advice=MEND,
        each=COLUMNS,
        most=MOST_SURFACE_DECAY,
    ),
    rulings.SEEN_SOUND,
)
MOST_HEART_ROT = fraction("1/7")
shall(
    "8.3.5 a) 2)",
    need(
        column.if_seen("heart_decay", _or_residual(HEART_RHO <= MOST_HEART_ROT, t.column_residual)),
        "柱心腐不得超过截面的 {most}，或剩余截面验算满足。",
        "Heart rot may take {most} of a column's section, or more if the rest is shown to suffice.",
        advice=MEND,
        each=COLUMNS,
        most=MOST_HEART_ROT,
    ),
)
shall(
    "8.3.5 a) 3)",
    need(
        column.lacks("surface_decay") | column.lacks("heart_decay"),
        "柱不得兼有表层腐朽和心腐。",
        "A column must not have both surface decay and heart rot.",
        advice=MEND,
        each=COLUMNS,
    ),
)
MOST_CRACK_DEPTH = number("0.5")
acceptable(
    condition,
    "8.3.5 b)",
    need(
        column.if_seen("crack", t.crack_depth <= MOST_CRACK_DEPTH * (t.diameter / 2)),
        "柱裂缝深度宜在半径的 {most} 倍以内。",
        "A column's crack should be no deeper than {most} times its radius.",
        advice=MEND,
        each=COLUMNS,
        most=MOST_CRACK_DEPTH,
    ),
    t.crack_accepted,
)
shall(
    "8.3.5 b)",
    need(
        column.lacks("insects", "through_crack") & column.if_seen("crack", t.crack_depth < t.diameter),
        "柱不得有虫洞、空鼓音或贯通裂缝。",
        "A column must have no insect holes, hollow sound or through crack.",
        advice=MEND,
        each=COLUMNS,
    ),
)
MOST_COLUMN_BOW = fraction("1/100")
shall(
    "8.3.5 c)",
    need(
        column.if_seen("bow", t.bow <= t.unbraced * MOST_COLUMN_BOW),
        "柱的弯曲不得超过无支长度的 {most}。",
        "A column may bow by {most} of its unbraced length.",
        advice=WATCH,
        each=COLUMNS,
        most=MOST_COLUMN_BOW,
    ),
)
LEAST_CONTACT = percent("60")
shall(
    "8.3.5 d)",
    need(
        column.if_seen("poor_contact", t.contact >= LEAST_CONTACT),
        "柱脚至少须有 {least} 落在柱础上。",
        "At least {least} of a column's foot must bear on its base.",
        advice=MEND,
        each=COLUMNS,
        least=LEAST_CONTACT,
    ),
)
MOST_OFFSET = fraction("1/6")
shall(
    "8.3.5 e)",
    need(
        column.if_seen("offset", t.offset <= t.diameter * MOST_OFFSET),
        "柱脚错位不得超过柱径的 {most}。",
        "A column may sit off its base by {most} of its size.",
        advice=WATCH,
        each=COLUMNS,
        most=MOST_OFFSET,
    ),
)
shall(
    "8.3.5 f)",
    need(
        column.lacks("split"),
        "柱不得劈裂、断裂或压皱。",
        "A column must not be split, broken or crushed.",
        advice=MEND,
        each=COLUMNS,
    ),
    rulings.SPLIT,
)

MOST_BEAM_DECAY = fraction("1/8")
shall(
    "8.3.6 a) 1)",
    need(
        beam.if_seen("surface_decay", _or_residual(BEAM_RHO <= MOST_BEAM_DECAY, t.beam_residual))
        & beam.lacks("end_decay"),
        "梁枋表层腐朽不得超过截面的 {most}（或剩余截面验算满足），支承处不得腐朽。",
        "Surface decay may take {most} of a beam's section, or more if the rest suffices, but none over a support.",
        advice=MEND,
        each=BEAMS,
        most=MOST_BEAM_DECAY,
    ),
    rulings.SEEN_SOUND,
)
shall(
    "8.3.6 a) 2)",
    need(beam.lacks("heart_decay"), "梁枋不得有心腐。", "A beam must have no heart rot.", advice=MEND, each=BEAMS),
)
shall(
    "8.3.6 b)",
    need(
        beam.lacks("insects"),
        "梁枋不得有虫洞或空鼓音。",
        "A beam must have no insect holes or hollow sound.",
        advice=MEND,
        each=BEAMS,
    ),
)
shall(
    "8.3.6 c)",
    need(
        beam.lacks("rupture", "end_crack", "cut"),
        "梁枋不得有受力裂缝、压皱或有害的切口。",
        "A beam must have no load cracks, crushing or harmful cuts.",
        advice=MEND,
        each=BEAMS,
    ),
)
shall(
    "8.3.6 d) 1)",
    need(
        beam.if_seen("sag", t.sag <= MOST_SAG),
        "挠度不得超过 l²/({stiff}h)；h/l ≤ {deep} 时为 l/{slender}。",
        "Sag may reach l²/({stiff}h), or l/{slender} where h/l is {deep} or less.",
        advice=WATCH,
        each=BEAMS,
        stiff=STIFF,
        deep=DEEP,
        slender=SLENDER,
    ),
)
MOST_SIDE_BOW = fraction("1/200")
shall(
    "8.3.6 d) 3)",
    need(
        beam.if_seen("bow", t.beam_bow <= t.beam_length * MOST_SIDE_BOW),
        "梁枋侧弯不得超过长度的 {most}。",
        "A beam may bow sideways by {most} of its length.",
        advice=WATCH,
        each=BEAMS,
        most=MOST_SIDE_BOW,
    ),
)
for _look, _each in ((beam, BEAMS), (column, COLUMNS)):
    shall(
        "8.3.6 e)",
        need(_look.lacks("repair_failed"), "原有加固须完好。", "Old repairs must be intact.", advice=MEND, each=_each),
    )

MOST_JOIST_SAG = fraction("1/180")
shall(
    "8.3.7 a) 1)",
    need(
        joist.if_seen("sag", t.joist_sag <= t.joist_length * MOST_JOIST_SAG) & joist.lacks("shakes"),
        "搁栅挠度不得超过跨度的 {most}，且无严重颤动。",
        "A joist may sag by {most} of its span, and must not shake badly.",
        advice=SUPPORT,
        each=JOISTS,
        most=MOST_JOIST_SAG,
    ),
)
MOST_JOIST_BOW = fraction("1/200")
shall(
    "8.3.7 a) 2)",
    need(
        joist.if_seen("bow", t.joist_bow <= t.joist_length * MOST_JOIST_BOW),
        "搁栅侧弯不得超过跨度的 {most}。",
        "A joist may bow sideways by {most} of its span.",
        advice=SUPPORT,
        each=JOISTS,
        most=MOST_JOIST_BOW,
    ),
)
LEAST_JOIST_SEAT = mm("60")
shall(
    "8.3.7 a) 3)",
    need(
        (t.joist_seat >= LEAST_JOIST_SEAT) | t.joist_anchored,
        "搁栅须有 {least} 支承，或端部锚固可靠。",
        "A joist needs {least} of bearing, or reliably anchored ends.",
        advice=TIE,
        each=JOISTS,
        least=LEAST_JOIST_SEAT,
    ),
)
shall(
    "8.3.6 b)",
    need(
        joist.lacks("decay"),
        "搁栅不得腐朽或虫蛀。",
        "A joist must be free of decay and insects.",
        advice=MEND,
        each=JOISTS,
    ),
)
shall(
    "8.3.7 b)",
    need(
        roof.lacks("decay", "insects", "overstress", "loose", "distorted"),
        "屋盖木构件须完好，连接可靠。",
        "Roof timbers must be sound and reliably connected.",
        advice=MEND,
    ),
)

for _item, _sign, _zh, _en, _advice in (
    ("a)", "decay", "榫卯不得腐朽、虫蛀或老化。", "A joint must be free of decay, insects and ageing.", MEND),
    ("b)", "broken_tenon", "榫头不得断裂。", "No tenon may be broken.", MEND),
    ("c)", "split_mortise", "卯口不得劈裂。", "No mortise may be split.", MEND),
    ("d)", "loose", "榫卯须连接可靠。", "Tenon and mortise must be reliably connected.", TIE),
    (
        "e)",
        "bad_ironwork",
        "节点铁件须可靠，加固不得使刚度不均。",
        "Ironwork must be reliable, and repairs must not unbalance the stiffness.",
        TIE,
    ),
):
    _holds = joint.lacks(_sign)
    if _sign == "loose":  # a tenon that is wholly out connects nothing
        _holds &= joint.if_seen("pulled", t.pull_out < t.tenon)
    shall(f"8.3.8 {_item}", need(_holds, _zh, _en, advice=_advice, each=JOINTS))

grave = Chapter(applies=Const(False))
ROTTEN = (
    (column, ("surface_decay", "heart_decay", "insects"), t.column_serious, COLUMNS),
    (beam, ("surface_decay", "end_decay", "heart_decay", "insects"), t.beam_serious, BEAMS),
    (joist, ("decay",), t.joist_serious, JOISTS),
    (roof, ("decay", "insects"), t.roof_serious, None),
)
for _look, _signs, _serious, _kind in ROTTEN:
    grave.shall(
        "8.3.10 b)",
        need(
            _look.if_seen(_signs, ~_serious) & ~said(_serious),
            "主要木构件不得严重腐朽或虫蛀。",
            "No main timber may be seriously decayed or eaten.",
            advice=MEND,
            each=_kind,
        ),
        rulings.SERIOUS,
    )
JOINT_DAMAGE = ("pulled", "decay", "broken_tenon", "split_mortise", "loose", "bad_ironwork")
grave.shall(
    "8.3.10 c)",
    need(
        joint.if_seen(JOINT_DAMAGE, ~t.joint_failed) & ~said(t.joint_failed),
        "重要节点不得失效。",
        "No important joint may have failed.",
        advice=TIE,
        each=JOINTS,
    ),
    rulings.SERIOUS,
)
GRAVE_FINDINGS = (
    *(serious for _, _, serious, _ in ROTTEN),
    *(t.joint_failed, t.column_residual.result, t.beam_residual.result),
)

agreement = Checklist()
for _look, _sign, _rho, _serious, _kind in (
    (column, "surface_decay", SURFACE_RHO, t.column_serious, COLUMNS),
    (column, "heart_decay", HEART_RHO, t.column_serious, COLUMNS),
    (beam, "surface_decay", BEAM_RHO, t.beam_serious, BEAMS),
):
    agreement.agree(
        "8.2.8",
        _serious | (_rho < 1),
        Text(
            "按所填读数，整个截面都已腐朽，属较严重腐朽。请核对。",
            "By these readings the whole section has decayed, which is serious. Check them.",
        ),
        when=Proven(_look.has(_sign)),
        each=_kind,
    )


def _found_wanting(check: Entry, kind: Members) -> Expr:
    entered = Volunteered(check.result)
    return given(entered, any_of(kind, given(entered, check.result.is_("unsatisfactory"))))


TOO_LITTLE_LEFT = _found_wanting(t.column_residual, COLUMNS) | _found_wanting(t.beam_residual, BEAMS)
RESIDUAL_FAILS = Text("有构件的剩余截面验算不满足。", "What is left of a member's section has been found too weak.")

SHEETS = {
    "column_decay": sheet(
        "8.3.5 a)",
        Text("柱的表层腐朽", "Surface decay of columns"),
        COLUMNS,
        column.has("surface_decay"),
        diameter=t.diameter,
        depth=t.decay_depth,
        rho=SURFACE_RHO,
    ),
    "column_heart_rot": sheet(
        "8.3.5 a)",
        Text("柱的心腐", "Heart rot of columns"),
        COLUMNS,
        column.has("heart_decay"),
        diameter=t.diameter,
        rot=t.heart_width,
        rho=HEART_RHO,
    ),
    "beam_decay": sheet(
        "8.3.6 a)",
        Text("梁枋的表层腐朽", "Surface decay of beams"),
        BEAMS,
        beam.has("surface_decay"),
        h=t.beam_depth,
        b=t.beam_width,
        depth=t.beam_decay,
        rho=BEAM_RHO,
    ),
}
