"""The width tables on a surveyed house: whether they apply, and what they allow."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import chain
from operator import eq, le
from typing import NamedTuple

from rules.capacity.piers import PIER_FACTS, piers_of
from rules.engine import Calculation, Context, Expr, Line, Member, Text, Unknown, Value
from rules.engine.derived import Several
from rules.engine.exact import exact, ratio
from rules.engine.numbers import show, show_quantity
from rules.engine.units import M
from rules.engine.values import as_number, at_most, bounds, gaps_of, off_table, one_of, settle, smallest
from rules.facts import blocks, layers, openings, places, plan, roof, site, wall
from rules.tables import OffTable
from rules.tables.width import WidthLimits, mortar_columns, width_limits

MOST_OPEN = {True: ratio(1, 4), False: ratio(1, 2)}  # share of a cross wall, of a long wall
LEAST_SPACING = exact(3)
# (material, outer thickness, inner thickness) → the table's number and its wall class
_BRICK = {("fired_solid", 240, 240): (1, None), ("sand_lime", 240, 240): (2, None), ("fly_ash", 240, 240): (2, None)}
_STONE = {("fine_stone", 240, 240): 1, ("coarse_stone", 240, 240): 2, ("flat_rubble", 400, 400): 3}
_EARTH = {(400, 250): 1, (500, 300): 2, (700, 500): 3, (400, 400): 4}
TABLED: dict[str, dict[tuple[str, int, int], tuple[int, int | None]]] = {
    "B": dict(_BRICK),
    "C": {
        **_BRICK,
        **{(material, *sizes): (3, number) for material in wall.EARTH for sizes, number in _EARTH.items()},
        **{walls: (4, number) for walls, number in _STONE.items()},
    },
    "D": {(material, *sizes): (1, number) for material in wall.EARTH for sizes, number in _EARTH.items()},
    "E": {walls: (1, number) for walls, number in _STONE.items()},
}
# A single room has tables of its own. D.0.1-2's class 1 is thinner than 9.2.10 allows, which D.0.1 presumes.
_EARTH_ROOM = {400: 2, 500: 3, 600: 4}
ONE_ROOM: dict[str, dict[tuple[str, int, int], tuple[int, int | None]]] = {
    "D": {(material, size, size): (2, number) for material in wall.EARTH for size, number in _EARTH_ROOM.items()},
    "E": {walls: (2, number) for walls, number in _STONE.items()},
}

_INSTEAD = Text(
    "宽度限值表不适用：{why}请改按附录 A 计算。", "The width table does not apply. {why} Use appendix A instead."
)
CONCRETE = Text("表只适用于木楼、屋盖。", "It is for timber floors and roofs only.")
NOT_PLAIN = Text(
    "表只适用于各部分同高、没有内纵墙、各墙通长且材料单一的矩形平面。",
    "It is for a plain rectangle of one height, with no inner long wall, and each wall full-length and of one material.",
)
NOT_TABLED = Text("墙体的材料或厚度与表中不同。", "The walls' material or thickness is not as tabled.")
TOO_OPEN = Text(
    "洞口连同细长墙段，超过横墙的 25% 或纵墙的 50%。",
    "Openings and slender piers take more than 25% of a cross wall or 50% of a long wall.",
)
UNEVEN_BAYS = Text(
    "开间大小悬殊，按平均间距查表时房屋过宽。",
    "The bays differ so much that the house is too deep for their mean spacing.",
)
WRITTEN_OFF = Text("有墙体已不计抗侧力能力。", "A wall is written off.")
_READS = Text(
    "{{0}} 不小于汶川导则附录 {appendix} 表中的下限，不大于其上限。按 {{5}}、楼层、各墙最低的 {{9}} 和 {{1}} 查表；"
    "间距之间内插，上限还须在平均间距下成立。前提：木楼、屋盖，单独的矩形，没有内纵墙和失效的墙，材料、墙厚和层高与表相同，"
    "洞口连同细长墙段不超过横墙的 25%、纵墙的 50%。",
    "{{0}} lies between the lower and the upper limit in Wenchuan appendix {appendix}. The table is entered by {{5}}, "
    "the storey, the walls' least {{9}} and {{1}}; spacing is interpolated, and the upper limit must also hold at the "
    "mean spacing. Its premises: timber floor and roof; one rectangle with no inner long wall and no written-off wall; "
    "material, thickness and storey height as tabled; openings and slender piers in at most 25% of a cross wall and "
    "50% of a long wall.",
)


_BUILT = Several(wall.material, wall.thickness)
_LAYERED = layers.HAS_BASE | layers.HAS_SKIN


class WidthResult(NamedTuple):
    """One storey against its row. There are several `limits` where the mortar is a range."""

    table: str
    spacing: Fraction
    width: Value
    limits: tuple[WidthLimits, ...]
    holds: Value


def _not_applicable(why: Text) -> Unknown:
    return off_table(_INSTEAD.format(why=why))


def width_table(
    appendix: str, spacing: Expr, any_written_off: Expr, strength: Expr = wall.mortar, *, at_best: bool = False
) -> Expr:
    """For each storey, a `WidthResult` from one of appendices B to E.

    With `at_best`, a house that is worse than the table's premises is looked up as if it only just kept to them.
    """

    def look_up(context: Context, storey: Member | None) -> Value:
        assert storey is not None
        if len(blocks.BLOCKS.joined(context)) > 1:
            return _not_applicable(NOT_PLAIN)
        members, unlisted = context.listing(plan.WALLS)
        house = [
            each.evaluate(context, None)
            for each in (roof.ANY_CONCRETE, plan.shape, any_written_off, site.intensity, plan.house_length)
        ]
        own = [each.evaluate(context, storey) for each in (spacing, plan.storey_height)]
        depth = plan.depth.evaluate(context, None)
        built = [_BUILT.evaluate(context, each) for each in members]
        walls = [each for each in members if each.ids["storey"] == storey.id]
        if not walls:  # a block that is not placed yet
            return Unknown(unlisted)
        mortar = smallest(strength.evaluate(context, each) for each in walls)
        open_enough = at_best or settle([_within_openings(context, each) for each in walls], False)
        (concrete, shape, written_off, intensity, length), (largest, height) = house, own
        for fails, why in (
            (concrete, CONCRETE),
            (shape in ("inner_long_wall", "stepped", "irregular") or not _is_plain(context), NOT_PLAIN),
            (written_off, WRITTEN_OFF),
            (open_enough is False, TOO_OPEN),
        ):
            if fails is True:
                return _not_applicable(why)
        gaps = unlisted | gaps_of(*house, *own, open_enough, *chain.from_iterable(built))
        if gaps or isinstance(bounds(mortar)[0], float) or type(depth) is Unknown:
            return Unknown(gaps | gaps_of(mortar, depth))

        rooms = sum("cross" in each.tags for each in walls) - 1
        listed = ONE_ROOM if rooms == 1 and appendix in ONE_ROOM else TABLED
        tabled = (
            entry
            for (material, outer, inner), entry in listed[appendix].items()
            if all(
                made_of == material and (le if at_best else eq)(thickness, outer if "outer" in each.tags else inner)
                for each, (made_of, thickness) in zip(members, built, strict=True)
            )
        )
        number, wall_class = next(tabled, (0, None))
        if not number:
            return _not_applicable(NOT_TABLED)
        table = f"{appendix}.0.1-{number}"
        low, high = bounds(mortar)
        if at_best:
            low = max(low, mortar_columns(table)[0])
        grades = [exact(low), *(column for column in mortar_columns(table) if low < column <= high)]

        case = (table, intensity, len(context.listing(plan.STOREYS).members), places.level_of(storey))

        def limits(grade: Fraction, at: Fraction) -> WidthLimits:
            tallest = width_limits(*case, grade, at, wall_class).storey_height_m if at_best else height
            return width_limits(*case, grade, at, wall_class, min(height, tallest))

        found, verdicts = [], []
        for grade in grades:
            try:
                found.append(limits(grade, largest))
                verdicts.append(_fits(depth, found[-1], limits(grade, max(length / rooms, LEAST_SPACING))))
            except OffTable as error:
                verdicts.append(_not_applicable(error.why))
        for correction in (correction for each in found for correction in each.corrections):
            context.assume(correction)
        holds = one_of(verdicts, gaps_of(mortar) if len(verdicts) > 1 else frozenset())
        return WidthResult(table, largest, depth, tuple(found), holds) if found else holds

    uses = [plan.depth, spacing, any_written_off, roof.ANY_CONCRETE, plan.shape, site.intensity, plan.storey_height]
    uses += [wall.material, wall.thickness, strength, openings.total_width, *PIER_FACTS]
    return Calculation(
        Text("房屋宽度限值表", "Width table"), look_up, uses, per=plan.STOREYS, reads=_READS.format(appendix=appendix)
    )


def _is_plain(context: Context) -> bool:
    """Whether the block's walls run through and are of one material each."""
    drawn, members = plan.geometry(context), context.listing(plan.WALLS).members
    if layers.ANY_RECORDED.evaluate(context, None) and any(
        _LAYERED.evaluate(context, each) is not False for each in members
    ):
        return False
    if drawn.plain and not drawn.gaps:
        return True
    return all(each.id in drawn.walls and drawn.walls[each.id].whole for each in members)


def width_sheet(result: Expr, when: Expr) -> Expr:
    """Each storey beside its `WidthResult`, for a report; False where the table is not in question."""

    def listed(context: Context, _: Member | None) -> Value:
        if when.evaluate(context, None) is not True:
            return False
        return [(storey, result.evaluate(context, storey)) for storey in context.listing(plan.STOREYS).members]

    return Calculation(result.name, listed, [result], reads=Text.same("{0}"))


LEAST_SOLID = {cross: 1 - most for cross, most in MOST_OPEN.items()}


def _within_openings(context: Context, member: Member) -> Value:
    """Slender piers count as opening."""
    length = plan.wall_length.evaluate(context, member)
    most = MOST_OPEN["cross" in member.tags]
    plain = at_most(openings.total_width.evaluate(context, member), as_number(length) * most)
    if plain is not True:
        return plain
    piers = piers_of(context, member)
    fits = at_most(least := length * LEAST_SOLID["cross" in member.tags], piers.length)
    if fits is True and piers.ask and at_most(least, piers.length - piers.doubtful) is not True:
        return piers.question(context)
    return fits


def _fits(depth: Value, at_largest: WidthLimits, at_mean: WidthLimits) -> Value:
    """A large bay loosens the upper limit, which the long walls set, so that limit must also hold at the mean spacing."""
    if not at_largest.allowed:
        return False
    inside = settle([at_most(at_largest.lower_m, depth), at_most(depth, at_largest.upper_m)], False)
    if inside is False or (at_mean.allowed and at_most(depth, at_mean.upper_m) is True):
        return inside
    return _not_applicable(UNEVEN_BAYS)


def width_holds(result: Expr) -> Expr:
    def holds(context: Context, storey: Member | None) -> Value:
        found = result.evaluate(context, storey)
        return Unknown(found.gaps) if isinstance(found, Unknown) else found.holds

    def working(context: Context, storey: Member | None) -> Iterator[Line]:
        found = result.evaluate(context, storey)
        if isinstance(found, Unknown):
            return
        for each in found.limits:
            name = Text(
                "房屋宽度（表 {table}，M{mortar}，L = {spacing} m）",
                "Depth (table {table}, M{mortar}, L = {spacing} m)",
            )
            allowed = Text("表中为“—”", "a dash in the table")
            if each.allowed:
                allowed = Text.same(f"{show(each.lower_m)}–{show(each.upper_m)} m")
            yield Line(
                name.format(table=found.table, mortar=show(each.mortar_mpa), spacing=show(found.spacing)),
                Text.same(show_quantity(found.width, M)),
                allowed,
                found.holds if isinstance(found.holds, bool) else None,
            )

    return Calculation(
        result.name,
        holds,
        [result],
        per=plan.STOREYS,
        working=working,
        computes=True,
        reads=Text("在 {0} 的上下限之内", "within the limits of {0}"),
    )
