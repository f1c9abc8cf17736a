"""Work that changes doors and windows, within the rules of a home.

A door stays at least 0.9 m wide, or as it was. Each room that had a window keeps one. No new wall meets an opening.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from math import floor

from rules.capacity.piers import END_MOSTLY_WALL, PIERS_LEFT
from rules.engine import Finding, Member, Number, Outcome
from rules.engine.fact import Json
from rules.facts import laying, openings, places, plan, wall
from rules.geometry import Opening
from rules.geometry.piers import are_placed
from rules.liaoning_2021.strengthened import HAS_PIER
from rules.planning.house import House, Unmeasured
from rules.planning.measures import MEASURES
from rules.planning.work import Draft

NARROWEST_DOOR, NARROWEST_WINDOW = Fraction("0.9"), Fraction("0.6")  # m
LOWEST_DOOR = Fraction("1.8")  # m; an opening this tall may be a door
WIDEST_IN_EARTH = Fraction("1.5")  # m, by 7.2.14
_PIERS = tuple(Fraction(n, 10) for n in range(4, 16))  # m
ZERO = Fraction(0)


def is_door(opening: Opening) -> bool:
    return opening.height >= LOWEST_DOOR


def _spare(opening: Opening) -> Fraction:
    return max(opening.width - (NARROWEST_DOOR if is_door(opening) else NARROWEST_WINDOW), ZERO)


def _written(rows: Sequence[Opening]) -> Json:
    return openings.openings.write([row._replace(times=times) for row, times in Counter(rows).items()])


def _cut(row: Opening, left: Fraction, right: Fraction) -> Opening:
    return row._replace(width=row.width - left - right, at=None if row.at is None else row.at + left)


def _narrowed_by(rows: Sequence[Opening], total: Fraction) -> list[Opening] | None:
    """Windows first, then doors, 50 mm at a time from the widest. None if they cannot give so much."""
    left = list(rows)
    while total > 0:
        able = [n for n, row in enumerate(left) if _spare(row)]
        if not able:
            return None
        n = max(able, key=lambda n: (not is_door(left[n]), left[n].width))
        step = min(_spare(left[n]), Fraction(1, 20))
        left[n], total = _cut(left[n], step / 2, step / 2), total - step
    return left


def _with_piers(rows: Sequence[Opening], length: Fraction, least: Fraction, *, ends: bool) -> list[Opening] | None:
    """Placed openings, cut back until the piers at the ends, or those between them, are this wide."""
    left = sorted(rows, key=lambda row: row.at or ZERO)
    for n in (0, len(left)) if ends else range(1, len(left)):
        start = (left[n - 1].at or ZERO) + left[n - 1].width if n else ZERO
        short = least - ((left[n].at or ZERO) if n < len(left) else length) + start
        for m in sorted((m for m in (n - 1, n) if 0 <= m < len(left)), key=lambda m: is_door(left[m])):
            cut = max(min(short, _spare(left[m])), ZERO)
            left[m], short = _cut(left[m], *((cut, ZERO) if m == n else (ZERO, cut))), short - cut
        if short > 0:
            return None
    return left


def _widened(house: House, block: Member | None, pier: Number, least: Fraction) -> dict[str, Json] | None:
    changes: dict[str, Json] = {}
    was = house.context.of(block).values.get(pier.id)
    ends = pier in (openings.bearing_end, openings.other_end)
    for member in house.walls_of(block) if pier is not openings.inner_corner else ():
        if house(HAS_PIER[pier], member) is True:
            rows, length = house.openings(member), house.size(plan.wall_length, member)
            if are_placed(rows):
                after = _with_piers(rows, length, least, ends=ends)
            else:
                gained = (least - was) * (2 if ends else len(rows) - 1) if isinstance(was, Fraction) else ZERO
                after = _narrowed_by(rows, gained)
            if after is None:
                return None
            if Counter(after) != Counter(rows):
                changes[openings.openings.key(member)] = _written(after)
    return changes | ({} if was is None else {pier.key(block): pier.write(least)})


def narrowing(house: House, finding: Finding) -> Iterator[Draft]:
    """For a pier that bands cannot save, an opening that is too wide, or a wall that is mostly opening."""
    with suppress(Unmeasured):
        if finding.outcome is Outcome.NOT_MET and (changes := _narrowing(house, finding)):
            yield Draft(
                MEASURES["widen_piers"], finding.clause, None, changes, blocks=(house.block_of(finding.member),)
            )


def _narrowing(house: House, finding: Finding) -> dict[str, Json] | None:
    check, member, block = finding.check, finding.member, house.block_of(finding.member)
    first = check.about[0] if check.about else None
    if isinstance(first, Number) and first in HAS_PIER:
        for least in _PIERS:
            if (changes := _widened(house, block, first, least)) is None:
                return None
            if all(each.outcome is Outcome.MET for each in house.changed(changes).findings([(check, block)])):
                return changes
    if first is laying.open_front:
        members = house.walls_of(block, "long", "outer")
    elif check.requirement.require in (PIERS_LEFT.require, END_MOSTLY_WALL.require) and member:
        members = [member]
    elif check.about == (openings.openings,) and member:
        over = [(row, max(row.width - WIDEST_IN_EARTH, ZERO) / 2) for row in house.openings(member)]
        return {openings.openings.key(member): _written([_cut(row, cut, cut) for row, cut in over])}
    else:
        return None
    return _to_half(house, members)


def half_open(house: House, member: Member) -> Iterator[Draft]:
    """For a weak wall that is more than half opening."""
    with suppress(Unmeasured):
        if changes := _to_half(house, [member]):
            yield Draft(MEASURES["widen_piers"], "A.2.1", None, changes, blocks=(house.block_of(member),))


def _to_half(house: House, members: Sequence[Member]) -> dict[str, Json]:
    changes = {}
    for each in members:
        rows = house.openings(each)
        excess = sum(row.width for row in rows) - Fraction(floor(house.size(plan.wall_length, each) * 10), 20)
        if excess > 0 and (after := _narrowed_by(rows, excess)):
            changes[openings.openings.key(each)] = _written(after)
    return changes


def is_clear(house: House, block: Member | None, level: int, bay: int, thickness: Fraction) -> bool:
    """Whether a new cross wall after this bay would miss every opening whose position is recorded."""
    with suppress(Unmeasured):
        drawn, line = plan.geometry(house.context), house.bay_lines(block)[bay]
        own = drawn.blocks[block.id if block else ""]
        low, high = own.floor.on(own.ridge)
        at = high - line if own.runs_backwards(False) else low + line
        for other in drawn.storey(own.group, level):
            touches = own.floor.on("y" if own.ridge == "x" else "x")
            member = plan.every_wall(house.context).get(other.id)
            rows = house(openings.openings, member) if member and other.along == own.ridge else ()
            for row in rows if isinstance(rows, tuple) else ():
                if row.at is not None and (drawn.plain or touches[0] <= other.line <= touches[1]):
                    start, end = sorted((other.at(row.at), other.at(row.at + row.width)))
                    if isinstance(start, Fraction) and start - thickness / 2 < at < end + thickness / 2:
                        return False
    return True


def _front_lights_every_bay(house: House, block: Member | None, level: int) -> bool:
    fronts = house.walls_of(block, "front", level=level)
    if not fronts or house.walls_of(block, "mid", level=level):
        return False
    windows, lines = [row for row in house.openings(fronts[0]) if not is_door(row)], house.bay_lines(block)
    if not are_placed(windows):  # with no more than one to a bay
        widest = max(end - start for start, end in pairwise(lines))
        return len(windows) == len(lines) - 1 and 2 * min(row.width for row in windows) + NARROWEST_WINDOW > widest
    return all(
        any(start <= (row.at or ZERO) + row.width / 2 <= end for row in windows) for start, end in pairwise(lines)
    )


def infill(house: House, member: Member) -> Iterator[Draft]:
    """Bricks up the windows of a back or end wall, where every room is known to have one in front."""
    with suppress(Unmeasured):
        rows, key = house.openings(member), openings.openings.key(member)
        fit = "outer" in member.tags and "front" not in member.tags and key not in house.answers.unconfirmed
        fit = fit and house.is_of(member, *wall.BRICK_OR_BLOCK, *wall.DRESSED, "flat_rubble")
        lit = fit and _front_lights_every_bay(house, house.block_of(member), places.level_of(member))
        if lit and not all(map(is_door, rows)):
            changes = {key: _written(list(filter(is_door, rows)))}
            yield Draft(MEASURES["infill"], "A.2.1", None, changes, member, where=member.name)
