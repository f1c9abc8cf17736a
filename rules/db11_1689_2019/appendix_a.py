"""Appendix A: the earthquake action on a timber frame, and what follows from forces and displacements entered."""

from __future__ import annotations

from fractions import Fraction

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import AGE, ONE_STOREY, STUDY, decides, entered
from rules.db11_1689_2019.tabulate import sheet
from rules.engine import (
    Calculation,
    Cases,
    Chapter,
    Check,
    Const,
    Context,
    Declared,
    Expr,
    Member,
    Text,
    Value,
    given,
    greater,
    lesser,
    named,
    need,
    number,
    once,
    total_of,
)
from rules.engine.units import KPA, MM, M
from rules.engine.values import as_number
from rules.facts.heritage import analysis as a
from rules.facts.heritage import building as b
from rules.facts.heritage.analysis import FORCES, LOADS
from rules.facts.heritage.building import LEVELS
from rules.facts.heritage.kinds import Volunteered

# A.2.2
G_E = named(Text("总重力荷载代表值 GE", "Total gravity load GE"), total_of(LEVELS, b.gravity))
MASS_FACTOR = named(
    Text.same("Geq / GE"),
    Cases(
        (ONE_STOREY, number("1.15")),
        otherwise=Declared(Cases((a.mass_source.recorded, a.mass_factor), otherwise=1), rulings.MASS),
    ),
)
G_EQ = named(Text("等效总重力荷载 Geq", "Equivalent gravity load Geq"), G_E * MASS_FACTOR)
RAISED = named(a.raised.name, Cases((a.raised.exists, Declared(a.raised, rulings.RAISED)), otherwise=1))
FREQUENT = named(
    Text("多遇地震 FEK（α1 = 0.25）", "FEK, frequent earthquake (α1 = 0.25)"),
    Declared(G_EQ * number("0.72") * number("0.25") * RAISED, rulings.ALPHA),
)
RARE = named(
    Text("罕遇地震 FEK（α1 = 0.95）", "FEK, rare earthquake (α1 = 0.95)"),
    G_EQ * number("0.72") * number("0.95") * RAISED,
)
AT_1_15 = named(
    Text("多遇地震 FEK（按 1.15 GE，供比较）", "Frequent FEK at 1.15 GE, to compare"),
    FREQUENT / MASS_FACTOR * number("1.15"),
)


def _above_base(context: Context, level: Member | None) -> Value:
    assert level is not None
    return sum(as_number(b.storey_height.evaluate(context, b.storey(n))) for n in range(1, int(level.id) + 1))


H_I = Calculation(Text("计算高度 Hi", "Height above the base Hi"), _above_base, [b.storey_height], unit=M, per=LEVELS)
SHARE = Cases((ONE_STOREY, 1), otherwise=b.gravity * H_I / once(total_of(LEVELS, b.gravity * H_I)))
F_I = named(Text("多遇地震 Fi", "Fi, frequent earthquake"), FREQUENT * SHARE, LEVELS)
RARE_F_I = named(Text("罕遇地震 Fi", "Fi, rare earthquake"), RARE * SHARE, LEVELS)

# A.2.4
ROOF_LIVE = named(Text("屋面活荷载取值", "Roof live load to use"), greater(a.roof_live, number("0.7", KPA)))
_first, *_others = a.samples
SAMPLES = named(
    Text("样本数", "Samples"), sum((Cases((each.exists, 1), otherwise=0) for each in _others), Const(1)), LOADS
)
_SUM: Expr = _first
for _each in _others:
    _SUM = _SUM + Cases((_each.exists, _each), otherwise=number("0", KPA))
SAMPLED = named(Text("荷载标准值", "Characteristic load"), _SUM / SAMPLES * number("1.1"), LOADS)


def _table_a1(at_100: str, at_300: str, at_500: str) -> Expr:
    first, middle, last = map(Fraction, (at_100, at_300, at_500))
    early, late = (lesser(greater(a.years - start, 0), 200) / 200 for start in (100, 300))
    return Const(first) - early * (first - middle) - late * (middle - last)


# A.2.5
_AGEING = Cases(
    (a.action.is_("compression"), _table_a1("0.95", "0.85", "0.75")),
    (a.action.is_("bending"), _table_a1("0.90", "0.80", "0.70")),
    otherwise=_table_a1("0.90", "0.85", "0.75"),
)
K = named(
    Text("材料调整系数 k", "Material factor k"),
    Cases(
        (a.material.is_("included"), 1),
        otherwise=Cases((a.dead_only, number("0.8")), otherwise=1)
        * Cases(
            (a.material.is_("aged"), Declared(_AGEING, rulings.AGEING)),
            (a.material.is_("new"), number("0.85")),
            otherwise=1,
        ),
    ),
    FORCES,
)
R = named(Text("调整后的承载力 kR", "Adjusted resistance kR"), a.resistance * K, FORCES)
UTILISATION = named(Text("利用率 S·γRa/(kR)", "Utilisation S·γRa/(kR)"), a.effect * a.gamma / R, FORCES)

# A.2.6
STUDIED = once((AGE >= 800) | a.important)
RARE_LIMIT = Cases((STUDIED, a.rare_limit), otherwise=30)
DESIGN_LIMIT = Cases((STUDIED, a.design_limit), otherwise=100)
MOST_RARE = named(Text("罕遇地震位移限值", "Limit, rare earthquake"), b.storey_height.to(MM) / RARE_LIMIT, LEVELS)
MOST_DESIGN = named(Text("设防烈度位移限值", "Limit, design intensity"), b.storey_height.to(MM) / DESIGN_LIMIT, LEVELS)

ACTION_SHEETS = {
    "action": sheet(
        "A.2.2",
        Text("总水平地震作用", "Total horizontal earthquake action"),
        "FEK = 0.72·α1·Geq",
        None,
        g_e=G_E,
        factor=MASS_FACTOR,
        g_eq=G_EQ,
        raised=RAISED,
        frequent=FREQUENT,
        rare=RARE,
        at_1_15=AT_1_15,
    ),
    "distribution": sheet(
        "A.2.2",
        Text("地震作用的分配（单层作用于大梁中心）", "Its distribution (one storey: at the main beam's centre)"),
        "Fi = FEK·GiHi / ΣGjHj",
        LEVELS,
        g=b.gravity,
        frequent=F_I,
        rare=RARE_F_I,
    ),
    "roof_live_load": sheet(
        "A.2.4 b)", Text("屋面活荷载", "Roof live load"), "max(q, 0.7 kN/m²)", None, actual=a.roof_live, used=ROOF_LIVE
    ),
}


def add_action(chapter: Chapter) -> None:
    """The action is worked out for the analyst. It decides nothing, so its inputs hold nothing up."""
    wanted = need(
        F_I > number("0", FREQUENT.unit),
        "填写重力荷载，以计算地震作用。",
        "Enter the gravity loads, from which the earthquake action follows.",
        advice=STUDY,
        each=LEVELS,
    )
    chapter.add(Check("A.2.2", "shall", wanted, binding=False))
    chapter.add(
        Check(
            "A.2.4 b)",
            "shall",
            need(
                a.roof_live.recorded,
                "屋面活荷载取实际值，且不小于 0.7 kN/m²。",
                "The roof's live load is the actual one, and at least 0.7 kN/m².",
                advice=STUDY,
            ),
            binding=False,
        )
    )
    chapter.sheets |= ACTION_SHEETS


def add_drift(chapter: Chapter) -> None:
    done = once(Volunteered(b.rare_sway, b.design_sway) | ~a.drift.result.is_("omitted"))
    chapter.shall("A.2.6", entered(a.limit_study, given(done, STUDIED)))
    chapter.shall(
        "A.2.6",
        need(
            b.rare_sway <= MOST_RARE,
            "罕遇地震下位移角不得超过 1/30，或专门研究的限值。",
            "Drift in the rare earthquake may reach 1/30, or the studied limit.",
            advice=STUDY,
            each=LEVELS,
            when=done,
        ),
        rulings.DRIFT,
    )
    design = Cases(
        (b.design_sway.exists, (b.design_sway <= MOST_DESIGN) & a.design_alpha.recorded),
        otherwise=a.why_no_design_sway.recorded,
    )
    chapter.shall(
        "A.2.6",
        need(
            design,
            "设防烈度下位移角不得超过 1/100，或专门研究的限值。",
            "Drift at design intensity may reach 1/100, or the studied limit.",
            advice=STUDY,
            each=LEVELS,
            when=done,
        ),
        rulings.DRIFT,
    )
    chapter.sheets["drift"] = sheet(
        "A.2.6",
        Text("层间位移", "Storey drift"),
        "Δ ≤ h/n",
        LEVELS,
        done,
        height=b.storey_height,
        rare=b.rare_sway,
        rare_limit=MOST_RARE,
        design=b.design_sway,
        design_limit=MOST_DESIGN,
    )


def member_results(owed: Expr) -> Chapter:
    """Forces and sampled loads, from whichever analysis of the structure is owed."""
    ch = Chapter(applies=owed)
    sourced = Cases((a.gamma >= 1, True), otherwise=a.gamma_source.recorded)
    ch.shall(
        "A.2.1",
        need(
            (UTILISATION <= 1) & sourced,
            "内力不得超过调整后的承载力。",
            "A member's force must not exceed its adjusted resistance.",
            advice=STUDY,
            each=FORCES,
        ),
        rulings.GAMMA,
    )
    decides(ch, "A.2.1")
    ch.should(
        "A.2.4 a)",
        need(
            _first.recorded & (SAMPLES >= 5),
            "每种做法宜取 5 个样本。",
            "Each build-up should be sampled 5 times.",
            advice=Text("在不伤及本体处补足样本。", "Take the rest where it harms no fabric."),
            each=LOADS,
        ),
    )
    ch.sheets["members"] = sheet(
        "A.2.1",
        Text("构件验算", "Member checks"),
        "S ≤ kR/γRa",
        FORCES,
        s=a.effect,
        r=a.resistance,
        k=K,
        adjusted=R,
        gamma=a.gamma,
        u=UTILISATION,
    )
    ch.sheets["sampled_loads"] = sheet(
        "A.2.4 a)", Text("抽样荷载", "Sampled loads"), "1.1·Σq/n", LOADS, samples=SAMPLES, load=SAMPLED
    )
    return ch
