"""Houses that are not the plain box which appendix A and the tables assume."""

from __future__ import annotations

from fractions import Fraction
from itertools import accumulate

from rules.capacity.engineer import NAMED
from rules.capacity.piers import SOLID, STOUT_LENGTH
from rules.engine import (
    Calculation,
    Cases,
    Context,
    Member,
    Requirement,
    Text,
    Unknown,
    Value,
    any_of,
    given,
)
from rules.engine.values import at_most, gaps_of, is_bounded, negate, settle
from rules.facts import basis, layers, laying, plan, roof, wall
from rules.facts.plan import STOREYS, WALLS

MOST_OFFSET = Fraction(1, 10)  # of the centre of stiffness from the middle of the plan


def _off_centre(context: Context, storey: Member | None) -> Value:
    """A wall's stiffness is taken as its net section."""
    assert storey is not None
    if not plan.geometry(context).plain or context.part:
        return True
    members, unlisted = context.listing(WALLS)
    solid = {each: SOLID.evaluate(context, each) for each in members if each.ids["storey"] == storey.id}
    walls = [each for each, holds in solid.items() if holds is not False]
    sizes = [(wall.thickness.evaluate(context, each), STOUT_LENGTH.evaluate(context, each)) for each in walls]
    length, depth = plan.house_length.evaluate(context, None), plan.depth.evaluate(context, None)
    mid = plan.mid_offset.evaluate(context, None) if any("mid" in each.tags for each in walls) else 0
    inputs = [length, depth, mid, *(size for pair in sizes for size in pair)]
    if unlisted or gaps_of(*solid.values()) or not all(map(is_bounded, inputs)):
        return Unknown(unlisted | gaps_of(*solid.values(), *inputs))
    lines = list(accumulate(plan.geometry(context).blocks[""].bays, initial=0))
    at = {f"x{n}": line / length for n, line in enumerate(lines)}
    at |= {"left": 0, "right": 1, "front": 0, "mid": mid / depth, "back": 1}
    within = []
    for direction in ("cross", "long"):
        arms = [
            (thickness * stout, at[each.ids["place"]] - Fraction(1, 2))
            for each, (thickness, stout) in zip(walls, sizes, strict=True)
            if direction in each.tags
        ]
        within += [at_most(sum(area * (side * arm - MOST_OFFSET) for area, arm in arms), 0) for side in (1, -1)]
    return negate(settle(within, False))


_OFF_CENTRE = Calculation(
    Text("墙体刚度中心偏离平面中心超过 1/10", "The walls' centre of stiffness is over a tenth of the plan off centre"),
    _off_centre,
    [SOLID, wall.thickness, STOUT_LENGTH, plan.house_length, plan.depth, plan.mid_offset],
    per=STOREYS,
)
_UNDER_A_SLAB = Cases((plan.TOP_STOREY, roof.CONCRETE_ROOF), otherwise=roof.CONCRETE_FLOOR)
LOPSIDED = any_of(STOREYS, given(_UNDER_A_SLAB, _OFF_CENTRE))


def _said_stepped(context: Context, _: Member | None) -> Value:
    return laying.stepped.id in context.values and laying.stepped.evaluate(context, None)


# The plan's shape asks about heights too, so only some chapters put the question of its own.
_SAID_STEPPED = Calculation(laying.stepped.name, _said_stepped, [laying.stepped])
_VOUCHED = Cases((basis.capacity_adequate, NAMED), otherwise=False)
_CHECK_IT = Text(
    "请工程师查看房屋的各个部分，计入扭转另行验算，并按其设计加固。",
    "Have an engineer survey every part and check the house with its torsion, then follow their design.",
)
WINGS_CHECKED = Requirement(
    _VOUCHED,
    Text(
        "有凸出、凹进或高低不等的房屋，须由工程师查看各部分并验算。",
        "A house with a wing, a recess or parts of different height must be surveyed whole and checked by an engineer.",
    ),
    _CHECK_IT,
    when=plan.NOT_A_BOX
    | _SAID_STEPPED
    | layers.ANY_RECORDED
    | Calculation(laying.stepped.name, lambda context, _: bool(context.part), []),
)
TORSION_CHECKED = Requirement(
    _VOUCHED,
    Text(
        "混凝土楼、屋盖下墙体布置明显偏心的，须由工程师计入扭转验算。",
        "Where the walls under a concrete slab are lopsided, an engineer must check the house for torsion.",
    ),
    _CHECK_IT,
    when=given(~plan.NOT_A_BOX, LOPSIDED),
)
