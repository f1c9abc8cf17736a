"""Appendix A on a surveyed house: every wall of every storey, in both directions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from rules.capacity import loads
from rules.capacity.loads import Load
from rules.capacity.piers import DOES_NOT_FIT, OPENED_UP, PIER_FACTS, Piers, piers_of
from rules.engine import Calculation, Context, Either, Expr, Gap, Line, Member, Reason, Table, Text, Unknown, Value
from rules.engine.expr import NOT_KNOWN
from rules.engine.numbers import show_quantity
from rules.engine.units import KN
from rules.engine.values import at_most, bounds, gaps_of, is_bounded, largest, off_table, settle, smallest, span
from rules.facts import layers, openings, plan, roof, site, wall
from rules.mechanics.shear import WallShear, mortar_columns, wall_shear
from rules.mechanics.storey_shear import HALF, ZERO, Deck, House, Storey, Wall
from rules.tables import OffTable

ALPHA = Table(
    Text("表 A.1.1", "Table A.1.1"),
    columns=site.intensity,
    cells="""
    6      7      7(0.15g)   8      8(0.30g)   9
    0.12   0.23   0.36       0.45   0.68       0.90""",
)
# The row of the shear strength table. Rat-trap bond and random rubble have none.
MASONRY = {
    **dict.fromkeys(("fired_solid", "fired_perforated"), "brick"),
    **dict.fromkeys(wall.AUTOCLAVED, "autoclaved"),
    "concrete_block": "block",
    **dict.fromkeys((*wall.DRESSED, "flat_rubble"), "stone"),
    **dict.fromkeys(wall.EARTH, "earth"),
}
DECKS: dict[str, Deck] = {"cast": "rigid", "topped": "rigid", "planks": "semi_rigid"}
GABLE_SHARE = {"double": HALF, "single": HALF, "arched": Fraction(2, 3), "hipped": ZERO, "flat": ZERO}

IRREGULAR = Text(
    "平面不是矩形，或各部分高低不等，本软件不能按附录 A 计算，须由工程师验算。",
    "The house is not a rectangle of one height, so Anju cannot apply appendix A; an engineer must check it.",
)
TOO_TALL = Text("附录 A 只适用于一、二层房屋。", "Appendix A covers only one or two storeys.")
NO_STRENGTH = Text(
    "附录 A 没有“{material}”的抗剪强度，须由工程师验算。",
    "Appendix A has no shear strength for “{material}”; an engineer must check it.",
)
WEAK_ADOBE = Text(
    "土坯强度低于泥浆，不能用表 A.2.2-2，须由工程师验算。",
    "The adobe is weaker than its mud, so table A.2.2-2 does not apply; an engineer must check it.",
)
MIXED_STIFFNESS = Text(
    "混凝土楼、屋盖下的墙体材料不同，刚度无法比较，须由工程师验算。",
    "Walls of different materials stand under a concrete slab and their stiffness cannot be compared; an engineer must check it.",
)


class WallResult(NamedTuple):
    """`weakest` and `strongest` are the capacities at the two ends of any range; None is off the table."""

    member: Member
    wall: Wall
    masonry: str | None
    mortar: Value
    unit_weight: Load
    weakest: WallShear | None
    strongest: WallShear | None
    holds: Value  # None for a wall that takes no part

    @property
    def stress(self) -> Value:
        return self.wall.vertical_load / self.wall.area / 1000

    def between(self, name: str) -> Value:
        """A figure of the capacity, such as `capacity_kn`, over both ends."""
        ends = [getattr(end, name) if end else ZERO for end in (self.weakest, self.strongest)]
        return span(min(ends), max(ends), frozenset())


@dataclass(frozen=True)
class Sheet:
    house: House
    loads: Mapping[Text, Load]  # kN/m², by name
    walls: Mapping[str, WallResult]  # by member id
    holds: Value

    @property
    def overload(self) -> Fraction:
        """The greatest demand over capacity that any wall is proven to have."""
        rated = [(each.wall.shear, each.strongest) for each in self.walls.values() if is_bounded(each.wall.shear)]
        ratios = (bounds(shear)[0] / end.capacity_kn for shear, end in rated if end and end.capacity_kn)
        return Fraction(max(ratios, default=ZERO))


class _Inputs:
    """Collects the gaps in all the inputs, so that every missing one is asked for at once."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.gaps = context.listing(plan.WALLS).gaps

    def __call__(self, value: Expr, member: Member | None = None) -> Value:
        return self.settled(value.evaluate(self.context, member))

    def settled(self, found: Value) -> Value:
        if isinstance(found, Unknown) and (isinstance(found, Either) or not is_bounded(found)):
            self.gaps |= found.gaps
            return None
        return found


def appendix_a(alpha: Expr, written_off: Expr, mortar: Expr = wall.mortar, *, restored: bool = False) -> Expr:
    """The whole calculation, as a `Sheet`. With `restored`, each inner wall that would be left out takes its share."""

    def calculate(context: Context, _: Member | None) -> Value:
        read = _Inputs(context)
        if (
            read(plan.NOT_A_BOX)
            or not plan.geometry(context).plain
            or plan.geometry(context).gaps
            or read(layers.ANY_RECORDED)
        ):
            return off_table(IRREGULAR)
        levels, members = context.listing(plan.STOREYS).members, context.listing(plan.WALLS).members
        if len(levels) > 2:
            return off_table(TOO_TALL)
        force, depth, _length, frame, form, rise = map(
            read, (alpha, plan.depth, plan.house_length, roof.frame, roof.form, roof.RISE)
        )
        heights = [read(plan.storey_height, level) for level in levels]
        kinds = [*([read(roof.floor)] if len(levels) == 2 else []), frame]
        used = [*([loads.floor_load, loads.live_load] if len(levels) == 2 else []), loads.roof_load, loads.snow_load]
        found = {load.name: read(load) for load in used}
        mid = read(plan.mid_offset) if any("mid" in member.tags for member in members) else None
        surveyed = [_survey(read, member, written_off, mortar, restored) for member in members]
        if read.gaps:
            return Unknown(read.gaps)
        for each in surveyed:
            if each.resists and each.material not in MASONRY:
                return off_table(NO_STRENGTH.format(material=wall.material.options[each.material]))

        lines = list(accumulate(plan.geometry(context).blocks[""].bays, initial=ZERO))
        at = {"left": ZERO, "right": lines[-1], "front": ZERO, "mid": mid, "back": depth}
        totals = [load.total for load in found.values()]
        storeys = []
        for n, (level, height, kind) in enumerate(zip(levels, heights, kinds, strict=True)):
            walls = []
            for each in surveyed:
                if each.member.ids["storey"] == level.id:
                    place, cross = each.member.ids["place"], "cross" in each.member.tags
                    gable = _gable_area(each, form, rise, depth, lines[-1]) if level is levels[-1] else ZERO
                    position = at[place] if place in at else lines[int(place[1:])]
                    length = depth if cross else lines[-1]
                    walls.append(
                        Wall(
                            place,
                            cross,
                            position,
                            length,
                            each.thickness / 1000,
                            each.openings_width,
                            each.openings_area,
                            gable,
                            each.unit_weight.total,
                            each.bearing,
                            each.resists,
                            each.slender,
                        )
                    )
            storeys.append(
                Storey(
                    height, DECKS.get(kind, "flexible"), totals[2 * n] + totals[2 * n + 1] * HALF, kind == "cast", walls
                )
            )
        if (misfit := _misfit(storeys, mid, depth)) is not None:
            return misfit
        return _judge(context, House(lines, depth, force, storeys), found, surveyed)

    uses = [
        alpha,
        written_off,
        plan.shape,
        plan.depth,
        plan.house_length,
        plan.storey_height,
        plan.mid_offset,
        roof.floor,
    ]
    uses += [mortar, wall.bearing, wall.unit_strength, openings.total_width, openings.total_area, *PIER_FACTS]
    uses += [loads.unit_weight, loads.roof_load, loads.snow_load, loads.floor_load, loads.live_load]
    return Calculation(Text("附录 A 计算", "Appendix A"), calculate, uses)


class _Surveyed(NamedTuple):
    member: Member
    material: str
    thickness: Value
    bearing: bool
    resists: bool
    mortar: Value
    strong_enough: Value  # adobe must be as strong as its mud
    unit_weight: Load
    openings_width: Value
    openings_area: Value
    slender: Value
    piers: Piers


def _survey(read: _Inputs, member: Member, written_off: Expr, strength: Expr, restored: bool) -> _Surveyed:
    material = read(wall.material, member)
    partition = material == "light" and "inner" in member.tags
    width, length = read(openings.total_width, member), read(plan.wall_length, member)
    opened = not partition and read(OPENED_UP, member)
    resists = not partition and (restored or not (read(written_off, member) or opened))
    piers, slender = Piers(ZERO), ZERO
    if restored and opened and not read.gaps:  # as it was before it ceased to count
        width = smallest([width, length * HALF])
    elif resists and material in MASONRY and not read.gaps:
        piers = piers_of(read.context, member)
        resists = read.settled(at_most(0, piers.length, strictly=True))
        if resists and bounds(piers.length) != bounds(length - width):
            slender = largest([ZERO, length - width - piers.length])
    mortar = read(strength, member) if resists and material in MASONRY else None
    unit = read(wall.unit_strength, member) if resists and material == "adobe" else None
    strong_enough = True if unit is None or mortar is None else at_most(mortar, unit)
    return _Surveyed(
        member,
        material,
        read(wall.thickness, member),
        read(wall.bearing, member),
        resists,
        mortar,
        strong_enough,
        read(loads.unit_weight, member),
        width,
        read(openings.total_area, member),
        slender,
        piers,
    )


def _gable_area(each: _Surveyed, form: str, rise: Value, depth: Value, length: Value) -> Value:
    """Wall above the eaves: the end walls, inner walls that carry the roof, and the high side of a single pitch."""
    if "cross" in each.member.tags:
        return GABLE_SHARE[form] * rise * depth if each.bearing or "outer" in each.member.tags else ZERO
    return rise * length if form == "single" and "front" in each.member.tags else ZERO


def _misfit(storeys: list[Storey], mid: Value, depth: Value) -> Unknown | None:
    fits = [] if mid is None else [at_most(mid, depth, strictly=True)]
    for storey in storeys:
        for each in storey.walls:
            fits.append(at_most(each.openings_width, each.length, strictly=True))
            fits.append(at_most(each.openings_area, each.length * storey.height, strictly=True))
    if settle(fits, False) is True:
        return None
    return Unknown(gaps_of(*fits) | {Gap(Reason.CONFLICT, why=DOES_NOT_FIT)})


def _judge(context: Context, house: House, found: Mapping[Text, Load], surveyed: list[_Surveyed]) -> Value:
    results: dict[str, WallResult] = {}
    holds = []
    inputs = iter(surveyed)
    for storey in house.storeys:
        pairs = [(loaded, next(inputs)) for loaded in storey.walls]
        if storey.deck != "flexible" and len({MASONRY[each.material] for _, each in pairs if each.resists}) > 1:
            return off_table(MIXED_STIFFNESS)
        for loaded, each in pairs:
            results[each.member.id] = _judge_wall(loaded, each, storey)
        for _, each in pairs:
            sharing = (
                [each]
                if storey.deck == "flexible"
                else [o for w, o in pairs if w.cross is ("cross" in each.member.tags)]
            )
            results[each.member.id] = _allow_for_piers(context, results[each.member.id], [o.piers for o in sharing])
        holds += [any(each.resists for each in storey.walls if each.cross is cross) for cross in (True, False)]
    holds += [result.holds for result in results.values() if result.holds is not None]
    return Sheet(house, found, results, settle(holds, False))


def _allow_for_piers(context: Context, result: WallResult, sharing: list[Piers]) -> WallResult:
    """A wall passes only if it would without the piers in doubt: its own, and under a slab those of the walls beside it."""
    if result.holds is not True or result.weakest is None:
        return result
    for piers in sharing:
        if piers.doubtful:
            left = 1 - piers.doubtful / max(Fraction(bounds(piers.length)[0]), piers.doubtful)
            if left <= 0 or not result.weakest.carries(Fraction(bounds(result.wall.shear)[1]) / left):
                return result._replace(holds=piers.question(context))
    return result


def _fails_at_best(loaded: Wall, masonry: str, mortar: Value) -> bool:
    """Mortar that is too weak for the table is no stronger than its lowest column."""
    strength, area, load = (Fraction(bounds(value)[1]) for value in (mortar, loaded.area, loaded.vertical_load))
    least, stress = bounds(loaded.shear)[0], max(load, ZERO) / area / 1000
    best = wall_shear(masonry, max(strength, mortar_columns(masonry)[0]), area, stress, loaded.bearing)
    return bool(least > 0) and not best.carries(Fraction(least))


def _judge_wall(loaded: Wall, each: _Surveyed, storey: Storey) -> WallResult:
    """Capacity grows with mortar, section and vertical load, so their ends bound it."""
    masonry = MASONRY.get(each.material)
    ends: list[WallShear | None] = [None, None]
    holds: Value
    if not each.resists or masonry is None:
        # Timber cannot carry an outer wall's share across to the others.
        holds = False if "outer" in each.member.tags and storey.deck == "flexible" else None
    elif each.strong_enough is not True:
        holds = False if _fails_at_best(loaded, masonry, each.mortar) else off_table(WEAK_ADOBE)
    else:
        ranges = (each.mortar, loaded.area, loaded.vertical_load)
        gaps = gaps_of(*ranges, loaded.shear)
        for end in (0, 1) if gaps else (0,):
            mortar, area, load = (Fraction(bounds(value)[end]) for value in ranges)
            if area <= 0:
                continue
            try:
                ends[end] = wall_shear(masonry, mortar, area, max(load, ZERO) / area / 1000, loaded.bearing)
            except OffTable as error:
                gaps |= off_table(error.why).gaps if end or not isinstance(each.mortar, Unknown) else frozenset()
        if not isinstance(each.mortar, Unknown) and not gaps:
            ends[1] = ends[0]
        most = bounds(loaded.shear)[1]
        if ends[0] and is_bounded(loaded.shear) and ends[0].carries(Fraction(most)):
            holds = True
        elif _fails_at_best(loaded, masonry, each.mortar):
            holds = False
        else:
            holds = Unknown(gaps)
    return WallResult(each.member, loaded, masonry, each.mortar, each.unit_weight, ends[0], ends[1], holds)


def all_walls_hold(sheet: Expr) -> Expr:
    def holds(context: Context, _: Member | None) -> Value:
        found = sheet.evaluate(context, None)
        return Unknown(found.gaps) if isinstance(found, Unknown) else found.holds

    return Calculation(Text("按附录 A，各墙均满足", "Every wall holds by appendix A"), holds, [sheet], computes=True)


def overload(sheet: Expr) -> Expr:
    def worst(context: Context, _: Member | None) -> Value:
        found = sheet.evaluate(context, None)
        return found if isinstance(found, Unknown) else found.overload

    return Calculation(Text("地震剪力与承载力之比", "Demand over capacity"), worst, [sheet])


def wall_holds(sheet: Expr) -> Expr:
    def holds(context: Context, member: Member | None) -> Value:
        found = sheet.evaluate(context, None)
        assert member is not None
        if isinstance(found, Unknown):
            return Unknown(found.gaps)
        return False if (result := found.walls[member.id].holds) is None else result

    def working(context: Context, member: Member | None) -> Iterator[Line]:
        found = sheet.evaluate(context, None)
        name = Text("墙体地震剪力", "Earthquake shear on the wall")
        if isinstance(found, Unknown) or member is None:
            yield Line(name, NOT_KNOWN)
        elif (result := found.walls[member.id]).wall.resists:
            yield Line(
                name,
                Text.same(show_quantity(result.wall.shear, KN, 1)),
                _as_limit(result.between("capacity_kn")) if result.strongest else NOT_KNOWN,
                result.holds if isinstance(result.holds, bool) else None,
            )
        else:
            yield Line(name, Text("该墙已不计抗侧力能力", "The wall is written off"), holds=False)

    return Calculation(
        Text("墙体抗震受剪承载力", "Shear capacity of the wall"),
        holds,
        [sheet],
        per=plan.WALLS,
        working=working,
        computes=True,
    )


def _as_limit(capacity: Value) -> Text:
    """A range that starts at nothing is told by its top."""
    least, most = bounds(capacity)
    if least == 0 < most:
        return Text("≤ {most}，可能更低", "≤ {most}, perhaps less").format(most=show_quantity(most, KN, 1))
    return Text.same(f"≤ {show_quantity(capacity, KN, 1)}")
