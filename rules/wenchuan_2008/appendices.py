"""Seismic capacity, by appendix A or by the width tables of appendices B to E."""

from __future__ import annotations

from rules.capacity.calculation import ALPHA, all_walls_hold, appendix_a, overload, wall_holds
from rules.capacity.engineer import LIGHT_LOADS_VOUCHED, NAMED, awaited, by_light_loads, by_table_alone, on_trust
from rules.capacity.piers import HAS_PIERS, OPENED_UP
from rules.capacity.shape import WINGS_CHECKED
from rules.capacity.width import width_holds, width_sheet, width_table
from rules.engine import Cases, Chapter, Cited, Const, Declared, Expr, Missed, Note, Text, all_of, given, once
from rules.engine.risk import COLLAPSES
from rules.facts import basis, plan, wall
from rules.facts.plan import STOREYS, WALLS
from rules.wenchuan_2008 import rulings
from rules.wenchuan_2008.common import SOLID, need

# A drawing has no damaged wall, and specifies its mortar instead of estimating it.
_NO_DAMAGE = Const(False)
SHEET = Declared(appendix_a(ALPHA, _NO_DAMAGE, wall.mortar_given), rulings.CALCULATION)
_ALL_WALLS_HOLD = all_walls_hold(SHEET)
_BY_TABLE, _BY_CALCULATION = once(basis.method.is_("table")), once(basis.method.is_("calculation"))
_STRONGER = Text(
    "提高砂浆强度，或调整横墙间距、进深和洞口。",
    "Use a stronger mortar, or change the spacing, the depth or the openings.",
)


def capacity(ch: Chapter, clause: str, appendix: str, spacing: Expr) -> None:
    table = Declared(
        width_table(appendix, spacing, _NO_DAMAGE, wall.mortar_given), rulings.TABLE_CONDITIONS, rulings.INTERPOLATION
    )
    fits = width_holds(table)
    holds = Cases(
        (_BY_CALCULATION, _ALL_WALLS_HOLD),
        (_BY_TABLE, all_of(STOREYS, fits)),
        otherwise=basis.capacity_adequate & NAMED,
    )
    enough = ch.shall(
        clause,
        need(holds, "房屋须有足够的抗震承载力。", "The house must have enough seismic capacity.", advice=_STRONGER),
        rulings.EITHER_METHOD,
    )
    ch.shall(
        f"{appendix}.0.1",
        need(
            fits,
            "进深须在限值表允许的范围内。",
            "The depth must lie within the width table's limits.",
            when=_BY_TABLE,
            each=STOREYS,
            advice=_STRONGER,
        ),
    )
    ch.shall(
        "A.2.1",
        need(
            wall_holds(SHEET),
            "墙体的地震剪力不得超过其承载力。",
            "The earthquake shear on a wall must not exceed its capacity.",
            when=given(_BY_CALCULATION, Cases((SOLID, HAS_PIERS & ~OPENED_UP), otherwise=plan.OUTER)),
            each=WALLS,
            advice=_STRONGER,
        ),
        itemises=True,
    )
    ch.shall(clause, LIGHT_LOADS_VOUCHED.only(_BY_CALCULATION), rulings.ENTERED_LOADS)
    ch.shall(clause, WINGS_CHECKED, rulings.NOT_A_BOX)
    ch.rank(COLLAPSES, Missed([enough]))
    ch.overload = overload(SHEET)
    ch.sheets["appendix_a"] = Cases((_BY_CALCULATION, SHEET), otherwise=False)
    ch.sheets["width_table"] = width_sheet(table, _BY_TABLE | _BY_CALCULATION)
    overruled = Text(
        "查宽度限值表不符合，按附录 A 计算符合；以计算为准。",
        "The width table fails this design but appendix A passes it; the calculation governs.",
    )
    ch.notes.append(Note(clause, given(given(_BY_CALCULATION, _ALL_WALLS_HOLD), ~all_of(STOREYS, fits)), overruled))
    ch.notes += [awaited(clause, each) for each in (WINGS_CHECKED, LIGHT_LOADS_VOUCHED.only(_BY_CALCULATION))]
    ch.notes.append(by_light_loads(ch, "A.1.1", _BY_CALCULATION))
    ch.notes.append(by_table_alone(clause, given(_BY_TABLE, all_of(STOREYS, fits)), _ALL_WALLS_HOLD))
    ch.notes.append(on_trust(clause, all_of(STOREYS, fits), _ALL_WALLS_HOLD))


CITED = dict.fromkeys(
    ("A.1.1", "A.1.2", "A.2.2"),
    Cited("computed", Text("附录 A 计算的一步，见计算书。", "A step of appendix A, set out in the calculation sheet.")),
)
