"""What appendix A reads of a survey: each block's storeys and loads, and each wall's build."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from rules.capacity import loads
from rules.capacity.piers import OPENED_UP, PIER_FACTS, Piers, piers_of
from rules.engine import Context, Either, Expr, Member, Unknown, Value
from rules.engine.derived import Several
from rules.engine.exact import exact, ratio
from rules.engine.units import M
from rules.engine.values import (
    NO_GAPS,
    UNSETTLED,
    at_most,
    bounds,
    gaps_of,
    is_bounded,
    largest,
    one_of,
    options,
    smallest,
)
from rules.facts import blocks, layers, openings, plan, roof, wall

ZERO, HALF = exact(0), ratio(1, 2)
LOWEST_DOOR = exact("1.8")  # m
# The row of the shear strength table. Rat-trap bond and random rubble have none.
MASONRY = {
    **dict.fromkeys(("fired_solid", "fired_perforated"), "brick"),
    **dict.fromkeys(wall.AUTOCLAVED, "autoclaved"),
    "concrete_block": "block",
    **dict.fromkeys((*wall.DRESSED, "flat_rubble"), "stone"),
    **dict.fromkeys(wall.EARTH, "earth"),
}


class Strengthening(NamedTuple):
    """What added work does to a wall."""

    gain: Expr  # a factor on its capacity
    facing: Expr  # kN/m² of its face
    rings: Expr  # kN/m of its length


class Terms(NamedTuple):
    """How a standard reads a wall. With `restored`, each inner wall that would be left out takes its share."""

    written_off: Expr
    mortar: Expr
    restored: bool
    work: Strengthening | None
    layered: bool  # whether it takes walls of two materials

    @property
    def uses(self) -> list[Expr]:
        found = [loads.unit_weight, loads.roof_load, loads.snow_load, loads.floor_load, loads.live_load]
        found += [self.written_off, OPENED_UP, self.mortar]
        found += [plan.shape, plan.depth, plan.house_length, plan.storey_height, plan.mid_offset, roof.floor]
        found += [wall.bearing, wall.unit_strength, openings.total_width, openings.total_area, *PIER_FACTS]
        found += self.work or ()
        two = [loads.base_unit_weight, loads.skin_weight, layers.base_mortar, layers.base_height, layers.below_sills]
        return found + two * self.layered


class Reader:
    """Collects the gaps in all the inputs, so that every missing one is asked for at once."""

    def __init__(self) -> None:
        self.gaps = NO_GAPS

    def __call__(self, context: Context, value: Expr, member: Member | None = None) -> Value:
        return self.settled(value.evaluate(context, member))

    def each(self, context: Context, values: Several, member: Member) -> Iterable[Value]:
        found: list[Value] = values.evaluate(context, member)
        return found if UNSETTLED.isdisjoint(map(type, found)) else [*map(self.settled, found)]

    def settled(self, found: Value) -> Value:
        if isinstance(found, Unknown) and (isinstance(found, Either) or not is_bounded(found)):
            self.gaps |= found.gaps
            return None
        return found


class Level(NamedTuple):
    height: Value
    kind: str  # of the floor or roof over it
    dead: Value
    live: Value


class SurveyedBlock(NamedTuple):
    levels: list[Level]
    form: str
    rise: Value


class Base(NamedTuple):
    material: str
    height: Value
    thickness: Value
    unit_weight: Value
    mortar: Value
    below_sills: bool


class Build(NamedTuple):
    """All that two lengths of wall must share to be taken as one."""

    material: str
    thickness: Value  # m
    unit_weight: Value
    bearing: bool
    resists: bool  # a wall that is written off keeps its weight and loses its strength
    mortar: Value
    strong_enough: Value  # adobe must be as strong as its mud
    base: Base | None
    skin: Value  # kN/m², with any facing
    rings: Value
    gain: Value


class SurveyedWall(NamedTuple):
    member: Member
    build: Build
    openings_width: Value
    openings_area: Value
    doors_width: Value
    slender: Value  # length in piers that carry weight but resist nothing
    piers: Piers
    layered: bool  # it has a stone base or a brick skin


def read_block(read: Reader, context: Context) -> SurveyedBlock:
    """For one of at most two storeys."""
    storeys = context.listing(plan.STOREYS).members
    read.gaps |= context.listing(plan.WALLS).gaps
    for size in (plan.depth, plan.house_length):
        read(context, size)
    if any("mid" in member.tags for member in context.listing(plan.WALLS).members):
        read(context, plan.mid_offset)
    over = [(roof.floor, loads.floor_load, loads.live_load), (roof.frame, loads.roof_load, loads.snow_load)]
    levels = [
        Level(read(context, plan.storey_height, storey), *(read(context, each) for each in deck))
        for storey, deck in zip(storeys, over[-len(storeys) :], strict=True)
    ]
    return SurveyedBlock(levels, read(context, roof.form), read(context, roof.RISE))


_SIZES = Several(wall.material, wall.thickness, openings.total_width, plan.wall_length)
_WEIGHTS = Several(loads.unit_weight, wall.bearing, openings.total_area)
_together = cache(Several)
_BASE_THICKNESS = layers.base_thickness.to(M)
_NO_PIERS = Piers(ZERO)


def read_wall(read: Reader, context: Context, member: Member, terms: Terms) -> SurveyedWall:
    def of(value: Expr) -> Value:
        found = value.evaluate(context, member)
        return read.settled(found) if isinstance(found, Unknown) else found

    material, thickness, width, length = read.each(context, _SIZES, member)
    partition = material == "light" and "inner" in member.tags
    opened = not partition and of(OPENED_UP)
    # A harmless shed of boards or cobbles has no strength in the tables, so the house carries it.
    idle = partition or (material not in MASONRY and blocks.decides(context) is False)
    resists = not idle and (terms.restored or not (of(terms.written_off) or opened))
    piers, slender = _NO_PIERS, ZERO
    if terms.restored and opened and not read.gaps:  # as it was before it ceased to count
        width = smallest([width, length * HALF])
    elif resists and material in MASONRY and not read.gaps:
        piers = piers_of(context, member)
        resists = read.settled(at_most(0, piers.length, strictly=True))
        if resists and bounds(piers.length) != bounds(solid := length - width):
            slender = largest([ZERO, solid - piers.length])
    mortar = of(terms.mortar) if resists and material in MASONRY else None
    unit = of(wall.unit_strength) if resists and material == "adobe" else None
    gain, skin, rings = read.each(context, _together(*terms.work), member) if terms.work else (1, 0, 0)
    base, bricks, doors = None, None, ZERO
    if terms.layered and layers.ANY_RECORDED.evaluate(context, None):
        if of(layers.HAS_SKIN) and (bricks := of(loads.skin_weight)) is not None and skin is not None:
            skin += bricks
        if of(layers.HAS_BASE):
            base = Base(
                of(layers.base),
                of(layers.base_height),
                of(_BASE_THICKNESS),
                of(loads.base_unit_weight),
                of(layers.base_mortar) if resists else None,
                of(layers.below_sills),
            )
            doors = ZERO if read.gaps else smallest([width, _doors_width(context, member, base.height)])
    unit_weight, bearing, area = read.each(context, _WEIGHTS, member)
    build = Build(
        material,
        None if thickness is None else thickness / 1000,
        unit_weight,
        bearing,
        resists,
        mortar,
        True if unit is None or mortar is None else at_most(mortar, unit),
        base,
        skin,
        rings,
        gain,
    )
    layered = base is not None or bricks is not None
    return SurveyedWall(member, build, width, area, doors, slender, piers, layered)


def _doors_width(context: Context, member: Member, base_height: Value) -> Value:
    """Of the openings that reach into a base: the doors, and any that is too tall to fit above it."""
    room = bounds(plan.storey_height.evaluate(context, member) - base_height)[0]
    listed = openings.openings.evaluate(context, member)
    widths = (
        sum((row.width * row.times for row in rows if row.height >= LOWEST_DOOR or row.height > room), ZERO)
        for rows in options(listed)
    )
    return one_of(widths, gaps_of(listed))
