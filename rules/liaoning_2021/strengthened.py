"""What built strengthening makes good. Each is the remedy that its clause's advice names, and asks nothing unless recorded."""

from __future__ import annotations

from rules.engine import Calculation, Cases, Declared, Expr, Number, Text, all_of, any_of, given, mm, once
from rules.facts import openings, plan, wall
from rules.facts import strengthening as added
from rules.facts.plan import WALLS
from rules.facts.shared_walls import LOADED
from rules.facts.strengthening import built
from rules.liaoning_2021 import rulings

_ON_A_WALL = Text("有墙记录了面层或重砌", "some wall is recorded as faced or relaid")
_ANY_WALL = Calculation(
    _ON_A_WALL,
    lambda context, _: bool(context.answered(added.facing.id) or context.answered(added.relaid.id)),
    [],
    working=lambda context, member: (),
    reads=_ON_A_WALL,
)
FACED = once(
    built(added.facing, given(added.facing.is_("both"), Declared(added.SOURCED, rulings.FACINGS))),
    per=WALLS,
    called=Text("已做双面面层", "Faced on both sides"),
)


def all_walls(such: Expr, holds: Expr) -> Expr:
    """There are such walls, and this holds of each."""
    return given(_ANY_WALL, given(any_of(WALLS, such), all_of(WALLS, ~given(such, ~holds))))


def renewed(*materials: str) -> Expr:
    """Every wall of these materials is faced on both sides, or relaid."""
    every = all_walls(wall.material.is_(*materials), built(added.relaid) | FACED)
    return once(every, called=Text("这些墙都已做双面面层或重砌", "Those walls are all faced or relaid"))


def thick_enough(least: Expr) -> Expr:
    return (wall.thickness >= least) | given(FACED, wall.thickness + added.FACING_MM >= least)


STONE = renewed(*wall.STONE)
TIE_COLUMNS = built(added.tie_columns, Declared(added.tie_columns, rulings.ADDED_TIES))
JUNCTIONS = once(
    built(added.junctions_tied, Declared(added.junctions_tied, rulings.ADDED_TIES)) | TIE_COLUMNS,
    called=Text("交接处已加固", "The junctions have been tied"),
)


def _ring(ring: added.Ring, *, timber: bool) -> Expr:
    in_concrete = (ring.height >= mm("180")) & (ring.width >= mm("120"))
    in_timber = (ring.height >= mm("120")) & (ring.width >= mm("40")) if timber else False
    beam = Cases((ring.kind.is_("concrete"), in_concrete), (ring.kind.is_("timber"), in_timber), otherwise=False)
    closed = given(beam, Cases((any_of(WALLS, plan.INNER), ring.rods), otherwise=True))
    return once(built(ring.kind, Declared(closed, rulings.ADDED_TIES)), called=ring.kind.name)


# By the id of the fact that they stand in for, and whether the chapter allows timber.
RINGS = {
    (f"ring.{place}", timber): _ring(ring, timber=timber)
    for place, ring in added.RINGS.items()
    for timber in (False, True)
}

# The walls in which each kind of pier can lie.
HAS_PIER: dict[Number, Expr] = {
    openings.bearing_pier: LOADED & (openings.count >= 2),
    openings.other_pier: ~LOADED & (openings.count >= 2),
    openings.bearing_end: plan.OUTER & LOADED & (openings.count >= 1),
    openings.other_end: plan.OUTER & ~LOADED & (openings.count >= 1),
    openings.inner_corner: plan.INNER & (openings.count >= 1),
}


def pier(measured: Number, limit: Expr) -> Expr:
    banded = built(added.piers_banded) | all_walls(HAS_PIER[measured], FACED)
    return given(banded, Declared(measured >= limit / 2, rulings.BANDED_PIERS))
