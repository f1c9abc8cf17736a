"""New cross walls: 7.5.4, 9.5.3 and 10.5.5, and 8.2.2 for a timber frame."""

from __future__ import annotations

from rules.capacity.piers import COUNTS_AS_CROSS_WALL
from rules.capacity.spacing import largest_spacing
from rules.capacity.width import width_table
from rules.engine import Calculation, Const, Context, Expr, Member, Proven, Reason, Text, Unknown, Value, given
from rules.engine.values import bounds, gaps_of, is_bounded
from rules.facts import plan, site, wall
from rules.facts.plan import STOREYS
from rules.wenchuan_2008 import ch07_brick, ch08_timber, ch09_earth, ch10_stone
from rules.wenchuan_2008.common import SOLID
from rules.wenchuan_2008.works import rulings
from rules.wenchuan_2008.works.measures import Repairs, Size, at_worst
from rules.wenchuan_2008.works.recorded import Limits

_NEW_WALL = Text(
    "增砌横墙：要做基础，与纵墙和屋盖连牢，并按新建墙体的要求施工。",
    "Add a cross wall on its own footing, tied to the long walls and the roof and laid like any new wall.",
)
_CALCULATE = Text(
    "查表不能说明这一层的墙体够用，请工程师按附录 A 验算。",
    "The tables do not show that this storey's walls suffice. Have an engineer check them by appendix A.",
)
_BY_TABLE = Text("墙体在宽度限值表允许的范围内。", "The walls are within the width table.")


def _waits(*values: Value) -> Unknown | None:
    """More answers cannot cure a case that is off the tables, and a range takes the heavier measure."""
    gaps = frozenset(gap for gap in gaps_of(*values) if gap.reason not in (Reason.OFF_TABLE, Reason.RANGE))
    return Unknown(gaps) if gaps else None


def _add(ch: Repairs, system: str, clause: str, appendix: str, most: Expr, thinnest: Expr) -> None:
    counts = given(SOLID, wall.thickness >= thinnest) & plan.wall_below & ~Proven(~COUNTS_AS_CROSS_WALL)
    spacing = at_worst(largest_spacing(counts), STOREYS)
    table = width_table(appendix, spacing, Const(False), wall.mortar)  # the walls as they will be once repaired

    def too_far(context: Context, storey: Member | None) -> Value:
        apart, limit = spacing.evaluate(context, storey), most.evaluate(context, storey)
        if is_bounded(apart) and is_bounded(limit) and 0 < bounds(limit)[0] < apart:
            return True
        found = table.evaluate(context, storey)
        if (waits := _waits(apart, limit, found)) is not None:
            return waits
        depth = bounds(plan.depth.evaluate(context, None))[0]
        return not isinstance(found, Unknown) and any(not each.allowed or depth < each.lower_m for each in found.limits)

    def unproven(context: Context, storey: Member | None) -> Value:
        found = table.evaluate(context, storey)
        holds = found if isinstance(found, Unknown) else found.holds
        waits = _waits(holds)
        return holds is not True if waits is None else waits

    when, name = site.system.is_(system), Text("横墙间距过大", "Cross walls too far apart")
    ch.measure(
        "cross_wall",
        clause,
        Calculation(
            name,
            too_far,
            [spacing, most, table],
            per=STOREYS,
            working=(spacing > most).explain,
            computes=True,
            reads=Text(
                "{0} > {1}；或者在 {2} 中，此间距不允许采用，或进深小于下限",
                "{0} > {1}; or, in {2}, this spacing is not permitted or the depth is under the lower limit",
            ),
        ),
        Text("横墙间距不超过限值。", "The cross walls are close enough."),
        _NEW_WALL,
        Size(
            "most_spacing_m",
            Text("间距至多（宽度限值表可能要求更小）", "Greatest spacing (the width table may need less)"),
            most,
        ),
        when=when,
        each=STOREYS,
        verb="should" if system == "timber" else "shall",
        rulings=(rulings.SPACING, rulings.REPAIR_MORTAR) if system == "timber" else (rulings.SPACING,),
    )
    needed = Calculation(
        Text("宽度限值表不适用或不满足", "Width table missed or not applicable"),
        unproven,
        [table],
        per=STOREYS,
        reads=Text("{0} 不能证明进深在限值之内", "{0} does not show the depth to be within its limits"),
    )
    ch.measure("calculate", clause, needed, _BY_TABLE, _CALCULATE, when=when, each=STOREYS, rulings=(rulings.SPACING,))


def add_to(ch: Repairs) -> None:
    _add(ch, "masonry", "7.5.4", "B", ch07_brick.LIMITS.most_spacing, ch07_brick.THINNEST)
    _add(ch, "timber", "8.2.2", "C", ch08_timber.LIMITS.most_spacing, ch08_timber.THINNEST)
    _add(ch, "earth", "9.5.3", "D", ch09_earth.LIMITS.most_spacing, ch09_earth.THINNEST)
    _add(ch, "stone", "10.5.5", "E", ch10_stone.LIMITS.most_spacing, ch10_stone.THINNEST)
    ch.measure(
        "calculate",
        "5.1.3",
        site.system.is_("mixed"),
        _BY_TABLE,
        Text(
            "混合承重的房屋无表可查，请工程师核对横墙间距和承载力。",
            "No table covers a mixed house. Have an engineer check its spacing and capacity.",
        ),
    )
    ch.measure(
        "calculate",
        "4.5",
        Limits(basics="5.1.2-1", masonry="7.2.1", timber="8.2.1", earth="9.2.1", stone="10.2.1").broken,
        Text("层数、高度和上下层墙体符合新建房屋的要求。", "Its storeys, heights and upper walls suit a new house."),
        Text(
            "房屋过高，或墙体不落地、不围合；导则没有给出做法，请工程师验算。",
            "The house is too tall, or its walls do not close or reach the ground. The guideline has no measure, so have an engineer check it.",
        ),
        rulings=(rulings.FORM,),
    )
