"""Seismic capacity (4.2.12, 5.2.13, 6.2.12 and appendix A), which the three chapters word alike."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from rules.capacity.calculation import ALPHA, all_walls_hold, appendix_a, overload, wall_holds
from rules.capacity.engineer import LIGHT_LOADS_VOUCHED, NAMED, awaited, by_light_loads, by_table_alone, on_trust
from rules.capacity.piers import HAS_PIERS, OPENED_UP, SOLID
from rules.capacity.shape import LOPSIDED
from rules.capacity.spacing import largest_spacing
from rules.capacity.surveyed import Strengthening
from rules.capacity.width import width_holds, width_sheet, width_table
from rules.engine import (
    Answered,
    Calculation,
    Cases,
    Chapter,
    Check,
    Declared,
    Note,
    Proven,
    Requirement,
    Text,
    all_of,
    any_of,
    given,
    number,
    once,
)
from rules.facts import basis, blocks, plan, roof, site, strengthening
from rules.facts.county import half_wall_left_out
from rules.facts.plan import STOREYS, WALLS
from rules.liaoning_2021 import details, rulings, stand_in
from rules.liaoning_2021.common import ANY_WRITTEN_OFF, AT_6, WRITTEN_OFF

_DECIDED = Text(
    "县里已认定一层墙的下半部分不计入", "the county has decided to leave the lowest half-storey of wall out"
)
_appendix_a = partial(
    appendix_a,
    ALPHA,
    WRITTEN_OFF,
    work=Strengthening(strengthening.FACING_GAIN, strengthening.FACING_WEIGHT, strengthening.ADDED_WEIGHT),
    layered=True,
    lowest_left_out=Calculation(_DECIDED, lambda context, _: half_wall_left_out(context.values), [], reads=_DECIDED),
)
SHEET = Declared(_appendix_a(), rulings.STRENGTHS, rulings.WEIGHTS, rulings.SHARES, rulings.SLENDER_PIERS)
# Ruining a wall that is too weak must not be a way to pass.
_RESTORED = Declared(all_walls_hold(_appendix_a(restored=True)), rulings.RESTORED)
_ANY_LEFT_OUT = Proven(blocks.in_any_joined(any_of(WALLS, plan.INNER & SOLID & (WRITTEN_OFF | OPENED_UP))))
ALL_WALLS_HOLD = all_walls_hold(SHEET) & Cases((_ANY_LEFT_OUT, _RESTORED), otherwise=True)
_ANY_LOST = once(ANY_WRITTEN_OFF | any_of(WALLS, given(plan.INNER & SOLID, ~HAS_PIERS)))
# A house that twists is calculated at intensity 6 too, unless an engineer has checked it.
_WAIVED = once(AT_6 & ~Proven(_ANY_LOST) & ~Proven(LOPSIDED & ~Answered(basis.capacity_adequate)))
CALCULATED = given(site.system.is_("masonry", "timber", "stone") & ~_WAIVED, basis.method.is_("calculation"))
_BETWEEN_ALL_WALLS = largest_spacing(SOLID)
_UNDER_TIMBER = Cases((plan.TOP_STOREY, roof.TIMBER_ROOF), otherwise=roof.TIMBER_FLOOR)
_TAKES_PART = Cases(
    (WRITTEN_OFF | given(SOLID, ~HAS_PIERS), plan.OUTER & _UNDER_TIMBER), otherwise=plan.OUTER | (SOLID & ~OPENED_UP)
)
_OUTER_WALL_LOST = any_of(WALLS, plan.OUTER & WRITTEN_OFF)
_STRENGTHEN = Text(
    "增设抗震墙、封堵部分洞口、减轻屋盖，或做钢筋网砂浆面层；由工程师设计并重新验算。",
    "Add a wall, brick up openings, lighten the roof, or face the walls with mesh and mortar, to an engineer's design, and calculate again.",
)


class Capacity(NamedTuple):
    spacing: list[Check]
    strength: list[Check]


def capacity(chapter: Chapter, clause: str, appendix: str, sizes: stand_in.Sizes, wall_condition: str) -> Capacity:
    """Add the checks of one chapter's capacity clause. `wall_condition` is the item that already counts a damaged wall."""
    near_enough = once(sizes.largest_spacing < sizes.most_spacing * number("1.1"), per=STOREYS)
    calculable = once(~Proven(any_of(STOREYS, ~near_enough)))
    needed = once(given(calculable, ~_WAIVED))
    by_table, by_calculation = (once(given(needed, basis.method.is_(method))) for method in ("table", "calculation"))

    table = Declared(
        width_table(appendix, sizes.largest_spacing, ANY_WRITTEN_OFF),
        rulings.STAND_IN,
        rulings.TABLE_CONDITIONS,
        rulings.INTERPOLATION,
    )
    as_counted, as_built = (
        width_holds(width_table(appendix, spacing, ANY_WRITTEN_OFF, at_best=True))
        for spacing in (sizes.largest_spacing, _BETWEEN_ALL_WALLS)
    )
    at_best = as_counted & as_built
    fits = Cases((~Proven(width_holds(table)) & Proven(~at_best), at_best), otherwise=width_holds(table))
    table_holds = (sizes.largest_spacing <= sizes.most_spacing) & fits
    holds = Cases(
        (basis.method.is_("calculation"), ALL_WALLS_HOLD & ~_OUTER_WALL_LOST),
        (basis.method.is_("table"), all_of(STOREYS, table_holds)),
        otherwise=~_OUTER_WALL_LOST & basis.capacity_adequate & NAMED,
    )

    strength = [
        chapter.shall(
            clause,
            Requirement(
                holds,
                Text(
                    "房屋的抗震承载力须满足要求（6 度时可不验算）。",
                    "The house must have enough seismic capacity (not checked at intensity 6).",
                ),
                _STRENGTHEN,
                when=calculable,
            ),
            rulings.EITHER_METHOD,
            waived=_WAIVED,
        ),
        chapter.shall(
            f"{clause}-1",
            Requirement(
                table_holds,
                Text(
                    "横墙间距和房屋宽度须在限值表允许的范围内。", "Spacing and depth must lie within the width table."
                ),
                _STRENGTHEN,
                when=by_table,
                each=STOREYS,
            ),
        ),
        chapter.shall(
            "A.2.1",
            Requirement(
                wall_holds(SHEET),
                Text(
                    "墙体承受的地震剪力不得超过其受剪承载力。",
                    "The earthquake shear on a wall must not exceed its capacity.",
                ),
                _STRENGTHEN,
                when=given(by_calculation, _TAKES_PART),
                each=WALLS,
            ),
            itemises=True,
        ),
    ]
    spacing = chapter.shall(
        f"{clause}-3",
        Requirement(
            near_enough,
            Text(
                "横墙间距超过限值 10% 及以上的，不再验算，直接加固。",
                "With spacing 10% or more over its limit, the house is strengthened without calculation.",
            ),
            sizes.spacing.advice,
            each=STOREYS,
        ),
        rulings.TEN_PERCENT,
    )
    chapter.shall(f"{clause}-4", details.NOT_WRITTEN_OFF, counts_as=wall_condition)
    strength.append(
        chapter.shall(
            f"{clause}-4",
            Requirement(
                Proven(holds),
                Text(
                    "去掉损坏严重的墙后，须经验算证明承载力仍满足。",
                    "Without the written-off walls, a calculation must show that the capacity is still enough.",
                ),
                details.NOT_WRITTEN_OFF.advice,
                when=Proven(ANY_WRITTEN_OFF) & calculable,
            ),
            rulings.WRITTEN_OFF,
        )
    )
    chapter.shall(clause, LIGHT_LOADS_VOUCHED.only(by_calculation), rulings.ENTERED_LOADS)
    chapter.agree(
        clause,
        plan.mid_offset < plan.depth,
        Text("内纵墙须在前后墙之间。", "The inner long wall must lie between the front and the back."),
        when=given(by_calculation, plan.shape.is_("inner_long_wall")),
    )

    chapter.overload = overload(SHEET)
    chapter.sheets["appendix_a"] = Cases((by_calculation, SHEET), otherwise=False)
    chapter.sheets["width_table"] = width_sheet(table, by_table | by_calculation)
    trusted = on_trust(clause, all_of(STOREYS, table_holds), ALL_WALLS_HOLD)
    chapter.notes += [
        Note(
            clause,
            given(given(by_calculation, ALL_WALLS_HOLD), ~all_of(STOREYS, table_holds)),
            Text(
                "查宽度限值表不满足，按附录 A 计算满足；以计算为准。",
                "The width table fails this house but appendix A passes it; the calculation governs.",
            ),
        ),
        awaited("A.1.1", LIGHT_LOADS_VOUCHED.only(by_calculation)),
        by_light_loads(chapter, "A.1.1", by_calculation),
        by_table_alone(clause, given(by_table, all_of(STOREYS, table_holds)), ALL_WALLS_HOLD),
    ]
    chapter.notes.append(replace(trusted, when=given(needed, trusted.when)))
    return Capacity([spacing], strength)
