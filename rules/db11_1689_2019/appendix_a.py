"""Appendix A: the earthquake action on a timber frame, and what follows from forces and displacements entered."""

from __future__ import annotations

from functools import reduce
from operator import add

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.common import AGE, ONE_STOREY, STUDY, decides, entered, quantity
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
    Interpolated,
    Member,
    Text,
    Value,
    given,
    greater,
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
G_I = quantity(b.gravity, "Gi", LEVELS)
G_E = named(Text("总重力荷载代表值", "Total gravity load"), total_of(LEVELS, G_I), symbol="GE")
ONE_STOREY_FACTOR = number("1.15")
MASS_FACTOR = named(
    Text("等效系数", "Equivalence factor"),
    Cases(
        (ONE_STOREY, ONE_STOREY_FACTOR),
        otherwise=Declared(Cases((a.mass_source.recorded, a.mass_factor), otherwise=1), rulings.MASS),
    ),
    symbol="c",
)
G_EQ = named(Text("等效总重力荷载", "Equivalent gravity load"), MASS_FACTOR * G_E, symbol="Geq")
RAISED = named(a.raised.name, Cases((a.raised.exists, Declared(a.raised, rulings.RAISED)), otherwise=1), symbol="η")


def _action(zh: str, en: str, alpha: str) -> Expr:
    alpha_1 = named(Text(f"{zh}的地震影响系数", f"Seismic coefficient, {en}"), number(alpha), symbol="α1")
    force = Declared(number("0.72") * alpha_1 * G_EQ * RAISED, rulings.ALPHA)
    return named(Text(f"{zh}的总作用", f"Total action, {en}"), force, symbol="FEK", clause="(A.2)")


FREQUENT, RARE = _action("多遇地震", "frequent earthquake", "0.25"), _action("罕遇地震", "rare earthquake", "0.95")
AT_1_15 = named(
    Text("多遇地震 FEK（按单层的系数，供比较）", "Frequent FEK at one storey's factor, to compare"),
    FREQUENT / MASS_FACTOR * ONE_STOREY_FACTOR,
)


def _above_base(context: Context, level: Member | None) -> Value:
    assert level is not None
    return sum(as_number(b.storey_height.evaluate(context, b.storey(n))) for n in range(1, int(level.id) + 1))


_UP_TO_IT = Text("本层及以下各层的 {0} 之和", "the sum of {0} over this storey and those below")
_HEIGHT = Calculation(
    _UP_TO_IT, _above_base, [b.storey_height], unit=M, per=LEVELS, working=b.storey_height.explain, reads=_UP_TO_IT
)
H_I = named(Text("计算高度", "Height above the base"), _HEIGHT, LEVELS, symbol="Hi")
SHARE = Cases((ONE_STOREY, 1), otherwise=G_I * H_I / once(total_of(LEVELS, G_I * H_I)))
F_I = named(Text("多遇地震的本层作用", "Storey's action, frequent earthquake"), FREQUENT * SHARE, LEVELS, symbol="Fi")
RARE_F_I = named(Text("罕遇地震的本层作用", "Storey's action, rare earthquake"), RARE * SHARE, LEVELS, symbol="Fi")

# A.2.4
LEAST_ROOF_LIVE = number("0.7", KPA)
ROOF_LIVE = named(Text("屋面活荷载取值", "Roof live load to use"), greater(a.roof_live, LEAST_ROOF_LIVE))
_first, *_others = a.samples
SAMPLES = named(
    Text("样本数", "Samples"),
    sum((Cases((each.exists, 1), otherwise=0) for each in _others), Const(1)),
    LOADS,
    symbol="n",
)
_SUM = reduce(add, (Cases((each.exists, each), otherwise=number("0", KPA)) for each in _others), _first)
SAMPLED = named(Text("荷载标准值", "Characteristic load"), number("1.1") * _SUM / SAMPLES, LOADS)

# A.2.5
TABLE_A_1 = Interpolated(
    Text("表 A.1", "Table A.1"),
    rows=[a.action],
    columns=a.years,
    cells="""
                  100    300    500
    compression   0.95   0.85   0.75
    bending       0.90   0.80   0.70
    bearing       0.90   0.85   0.75""",
    below="edge",
    above="edge",
)
K = named(
    Text("材料调整系数", "Material factor"),
    Cases(
        (a.material.is_("included"), 1),
        otherwise=Cases((a.dead_only, number("0.8")), otherwise=1)
        * Cases(
            (a.material.is_("aged"), Declared(TABLE_A_1, rulings.AGEING)),
            (a.material.is_("new"), number("0.85")),
            otherwise=1,
        ),
    ),
    FORCES,
    symbol="k",
    clause="A.2.5",
)
S, GAMMA = quantity(a.effect, "S", FORCES), quantity(a.gamma, "γRa", FORCES)
R = named(Text("调整后的承载力", "Adjusted resistance"), K * quantity(a.resistance, "R", FORCES), FORCES, symbol="kR")
UTILISATION = named(Text("利用率", "Utilisation"), S * GAMMA / R, FORCES, clause="(A.1)")

# A.2.6
STUDIED = once((AGE >= 800) | a.important)
RARE_ONE_IN, DESIGN_ONE_IN = number("30"), number("100")
RARE_LIMIT = Cases((STUDIED, a.rare_limit), otherwise=RARE_ONE_IN)
DESIGN_LIMIT = Cases((STUDIED, a.design_limit), otherwise=DESIGN_ONE_IN)
MOST_RARE = named(Text("罕遇地震位移限值", "Limit, rare earthquake"), b.storey_height.to(MM) / RARE_LIMIT, LEVELS)
MOST_DESIGN = named(Text("设防烈度位移限值", "Limit, design intensity"), b.storey_height.to(MM) / DESIGN_LIMIT, LEVELS)
ENOUGH_SAMPLES = number("5")

ACTION_SHEETS = {
    "action": sheet(
        "A.2.2",
        Text("总水平地震作用", "Total horizontal earthquake action"),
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
        LEVELS,
        g=b.gravity,
        frequent=F_I,
        rare=RARE_F_I,
    ),
    "roof_live_load": sheet("A.2.4 b)", Text("屋面活荷载", "Roof live load"), None, actual=a.roof_live, used=ROOF_LIVE),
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
                "屋面活荷载取实际值，且不小于 {least}。",
                "The roof's live load is the actual one, and at least {least}.",
                advice=STUDY,
                least=LEAST_ROOF_LIVE,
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
            "罕遇地震下位移角不得超过 1/{n}，或专门研究的限值。",
            "Drift in the rare earthquake may reach 1/{n}, or the studied limit.",
            advice=STUDY,
            each=LEVELS,
            when=done,
            n=RARE_ONE_IN,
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
            "设防烈度下位移角不得超过 1/{n}，或专门研究的限值。",
            "Drift at design intensity may reach 1/{n}, or the studied limit.",
            advice=STUDY,
            each=LEVELS,
            when=done,
            n=DESIGN_ONE_IN,
        ),
        rulings.DRIFT,
    )
    chapter.sheets["drift"] = sheet(
        "A.2.6",
        Text("层间位移", "Storey drift"),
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
            _first.recorded & (SAMPLES >= ENOUGH_SAMPLES),
            "每种做法宜取 {n} 个样本。",
            "Each build-up should be sampled {n} times.",
            advice=Text("在不伤及本体处补足样本。", "Take the rest where it harms no fabric."),
            each=LOADS,
            n=ENOUGH_SAMPLES,
        ),
    )
    ch.sheets["members"] = sheet(
        "A.2.1",
        Text("构件验算", "Member checks"),
        FORCES,
        s=a.effect,
        r=a.resistance,
        k=K,
        adjusted=R,
        gamma=a.gamma,
        u=UTILISATION,
    )
    ch.sheets["sampled_loads"] = sheet(
        "A.2.4 a)", Text("抽样荷载", "Sampled loads"), LOADS, samples=SAMPLES, load=SAMPLED
    )
    return ch
