"""Appendix A on a surveyed house: every wall of every storey, in both directions."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from rules.capacity import loads, rulings
from rules.capacity.modelling import AXES, House, Run
from rules.capacity.piers import DOES_NOT_FIT
from rules.capacity.surveyed import (
    MASONRY,
    ZERO,
    Reader,
    Strengthening,
    SurveyedBlock,
    SurveyedWall,
    Terms,
    read_block,
    read_wall,
)
from rules.engine import (
    Calculation,
    Const,
    Context,
    Expr,
    Gap,
    Line,
    Member,
    Reason,
    Ruling,
    Table,
    Text,
    Unknown,
    Value,
)
from rules.engine.derived import Several
from rules.engine.exact import NUMBERS, exact
from rules.engine.expr import NOT_KNOWN
from rules.engine.numbers import show_quantity
from rules.engine.recent import recall
from rules.engine.units import KN
from rules.engine.values import NO_GAPS, at_most, bounds, gaps_of, is_bounded, off_table, settle, span
from rules.facts import blocks, layers, places, plan, site, wall
from rules.geometry import Plan
from rules.mechanics import shares, shear, weights
from rules.mechanics.model import SLAB, STOREY
from rules.mechanics.shear import WallShear, mortar_columns, shear_of
from rules.tables import OffTable

ALPHA = Table(
    Text("表 A.1.1", "Table A.1.1"),
    columns=site.intensity,
    cells="""
    6      7      7(0.15g)   8      8(0.30g)   9
    0.12   0.23   0.36       0.45   0.68       0.90""",
)

IRREGULAR = Text(
    "房屋有凸出、凹进或高低不等的部分没有画出，不能按附录 A 计算；请把各部分画出，或由工程师验算。",
    "The house has wings or higher parts that are not drawn, so Anju cannot apply appendix A. Draw them, or have an engineer check it.",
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
_READS = Text(
    "共用墙体的各部分一起计算。地震影响系数取 {0}；墙体重度取 {2}；屋盖取 {3} 和 {4}，楼盖取 {5} 和 {6}；"
    "砂浆取 {9}。轻质内墙、{7} 的墙和 {8} 的墙只计重量，不分担剪力。{1} 时，一层墙的下半部分不计入。",
    "Blocks that share walls are worked together. The seismic coefficient is {0}. A wall weighs {2}, "
    "a roof {3} with {4}, and a floor {5} with {6}. Mortar is {9}. A light partition has weight "
    "but takes no shear, and so has a wall for which {7} or {8}. The lowest half-storey of wall is left out if {1}.",
)
_RESTORED = Text(
    "但不计入的内墙在此按完好、洞口至多占一半计。",
    "Here, though, each inner wall that would be left out is taken as sound and at most half open.",
)
_LAYERED = Text(
    "下部石砌体的重度取 {a}，砂浆取 {c}；外包砖取 {b}。",
    "A stone base weighs {a} and has mortar of {c}; a brick skin weighs {b}.",
)
_STRENGTHENED = Text(
    "面层的增强系数取 {a}，重量取 {b}；其他后加的重量取 {c}。",
    "A facing has the gain {a} and weighs {b}; other added work weighs {c}.",
)


class Section(NamedTuple):
    """`weakest` and `strongest` are the capacities at the two ends of any range; None is off the table."""

    masonry: str
    weakest: WallShear | None
    strongest: WallShear | None
    holds: Value

    @property
    def least(self) -> Fraction:
        return self.weakest.capacity_kn if self.weakest else ZERO


class Loaded(NamedTuple):
    shear: Value  # with any torsion
    resists: bool


class WallResult(NamedTuple):
    """`sections` has the wall's own and then any base's. Its capacity is the lesser."""

    member: Member
    run: Run
    wall: Loaded
    sections: Sequence[Section]
    holds: Value  # None for a wall that takes no part

    @property
    def weakest(self) -> WallShear | None:
        return min(self.sections, key=lambda each: each.least).weakest if self.sections else None

    @property
    def strongest(self) -> WallShear | None:
        ends = [each.strongest for each in self.sections if each.strongest]
        return min(ends, key=lambda end: end.capacity_kn) if ends and len(ends) == len(self.sections) else None

    def between(self, name: str) -> Value:
        """A figure of the capacity, such as `capacity_kn`, over both ends."""
        ends = [getattr(end, name) if end else ZERO for end in (self.weakest, self.strongest)]
        return span(min(ends), max(ends), frozenset())


@dataclass(frozen=True)
class Sheet:
    """One block's part of a calculation. It holds if its own walls do, and any others on which its floors lean."""

    house: House  # all the blocks that act together
    every_wall: Mapping[str, WallResult]  # by member id
    walls: Mapping[str, WallResult]  # its own
    rulings: Sequence[Ruling]
    holds: Value

    @property
    def overload(self) -> Fraction:
        """The greatest demand over capacity that any wall is proven to have."""
        rated = [(each.wall.shear, each.strongest) for each in self.walls.values() if is_bounded(each.wall.shear)]
        ratios = (bounds(shear)[0] / end.capacity_kn for shear, end in rated if end and end.capacity_kn)
        return exact(max(ratios, default=ZERO))


def appendix_a(
    alpha: Expr,
    written_off: Expr,
    mortar: Expr = wall.mortar,
    *,
    restored: bool = False,
    work: Strengthening | None = None,
    layered: bool = False,
    lowest_left_out: Expr = Const(False),  # noqa: B008
) -> Expr:
    """The calculation, as each block's `Sheet`. With `restored`, each inner wall that would be left out takes its share."""
    terms = Terms(written_off, mortar, restored, work, layered)

    def calculate(context: Context, _: Member | None) -> Value:
        joined = blocks.BLOCKS.joined(context)
        memo, key = context.whole.memo, (calculate, blocks.id_of(joined[0]))
        if key not in memo:
            memo[key] = _sheets(joined, alpha, lowest_left_out, terms)
        return memo[key] if isinstance(memo[key], Unknown) else memo[key][blocks.id_of(context)]

    uses = [alpha, lowest_left_out, *terms.uses]

    def marks(*named: Expr) -> dict[str, str]:
        return {
            letter: f"{{{[each is one for one in uses].index(True)}}}"
            for letter, each in zip("abc", named, strict=True)
        }

    sentences = [_READS, *[_RESTORED] * restored]
    sentences += (
        [_LAYERED.format(**marks(loads.base_unit_weight, loads.skin_weight, layers.base_mortar))] if layered else []
    )
    sentences += [_STRENGTHENED.format(**marks(*work))] if work else []
    reads = Text("", " ").join(sentences)
    return Calculation(Text("附录 A 的输入", "Inputs to appendix A"), calculate, uses, reads=reads)


def _sheets(joined: Sequence[Context], alpha: Expr, lowest_left_out: Expr, terms: Terms) -> Value:
    read, first = Reader(), joined[0]
    if any([read(part, plan.NOT_A_BOX) for part in joined]):  # noqa: C419
        return off_table(IRREGULAR)
    if any(len(part.listing(plan.STOREYS).members) > 2 for part in joined):
        return off_table(TOO_TALL)
    drawn = plan.geometry(first)
    read.gaps |= drawn.gaps
    figures: dict[Expr, Value] = {
        weights.alpha: read(first, alpha),
        weights.LOWEST_LEFT_OUT: read(first, lowest_left_out),
    }
    parts = {blocks.id_of(part): read_block(read, part) for part in joined}
    walls = {
        member.id: read_wall(read, part, member, terms)
        for part in joined
        for member in part.listing(plan.WALLS).members
    }
    if read.gaps:
        return Unknown(read.gaps)
    for build in (each.build for each in walls.values() if each.build.resists):
        for material in (build.material, *([build.base.material] if build.base else [])):
            if material not in MASONRY:
                return off_table(NO_STRENGTH.format(material=wall.material.options[material]))
    # Blocks are equal only where they are those of the very same plan.
    inputs = drawn.blocks, figures, [*parts.items()], [*walls.values()]
    worked = recall("appendix A", inputs, lambda: _work(drawn, parts, walls, figures))
    if isinstance(worked, Unknown):
        return worked
    house, results = worked[0].copy(), worked[1]
    if any(each.piers.ask for each in walls.values()):
        results = {id: _allow_for_piers(first, house, each) for id, each in results.items()}
    leaned_on = _rulings(house)
    first.rulings.update(leaned_on)
    return {id: _sheet(house, id, results, leaned_on) for id in parts}


def _work(
    drawn: Plan, parts: Mapping[str, SurveyedBlock], walls: Mapping[str, SurveyedWall], figures: Mapping[Expr, Value]
) -> tuple[House, Mapping[str, WallResult]] | Unknown:
    house = House(drawn, parts, walls, figures)
    if house.doubts:
        return Unknown(house.doubts)
    if (misfit := _misfit(house)) is not None:
        return misfit
    if any(len({MASONRY[run.build.material] for run in slab}) > 1 for slab in house.slabs):
        return off_table(MIXED_STIFFNESS)
    judged: dict[Run, WallResult] = {}
    results = {}
    for id, each in walls.items():
        if (run := house.runs[drawn.walls[id]]) in judged:
            results[id] = judged[run]._replace(member=each.member)
        else:
            results[id] = judged[run] = _judge(house, run, each)
    return house, results


def _sheet(house: House, block: str, results: Mapping[str, WallResult], leaned_on: Sequence[Ruling]) -> Sheet:
    own = {id: each for id, each in results.items() if places.letter_of(each.member) == block}
    floors = [floor for floor in house.floors if any(each.id == block for each in floor.blocks)]
    holds = [any(run.along == along for run in floor.walls) for floor in floors for along in AXES]
    holding = {run for floor in floors for run in floor.walls}
    holds += [
        each.holds for id, each in results.items() if (id in own or each.run in holding) and each.holds is not None
    ]
    return Sheet(house, results, own, leaned_on, settle(holds, False))


def _rulings(house: House) -> list[Ruling]:
    model, runs = house.model, house.runs
    used = {
        rulings.BLOCKS: len(house.blocks) > 1 or not all(each.whole for each in runs),
        rulings.TORSION: any(model.value(shares.TWISTS, each) is not False for each in model.members(SLAB)),
        rulings.PENTHOUSE: any(model.value(weights.PENTHOUSE, each) is not False for each in model.members(STOREY)),
        rulings.LAYERS: any(each.layered for each in house.surveyed.values()),
    }
    return [ruling for ruling, applies in used.items() if applies]


def _misfit(house: House) -> Unknown | None:
    limits: list[tuple[Value, Value]] = []
    for drawn, run in house.runs.items():
        own, height = house.surveyed[drawn.id], house.model.value(weights.height, run.member)
        limits += (own.openings_width, drawn.length), (own.openings_area, drawn.length * height)
        limits += [(drawn.line, drawn.block.depth)] if drawn.place == "mid" and not drawn.block.id else []
        limits += [(run.build.base.height, height)] if run.build.base else []
    fits = [at_most(size, most, strictly=True) for size, most in limits]
    if settle(fits, False) is True:
        return None
    return Unknown(gaps_of(*fits) | {Gap(Reason.CONFLICT, why=DOES_NOT_FIT)})


_FORCES = Several(shares.shear, weights.area, weights.vertical_load)


def _judge(house: House, run: Run, surveyed: SurveyedWall) -> WallResult:
    def value(formula: Expr) -> Value:
        return formula.evaluate(house.model.context, run.member)

    build, (demand, area, load) = run.build, value(_FORCES)
    loaded = Loaded(demand, build.resists)
    if not build.resists:
        # Timber cannot carry an outer wall's share across to the others.
        lost = "outer" in surveyed.member.tags and value(shares.DECK) == "flexible"
        return WallResult(surveyed.member, run, loaded, (), False if lost else None)
    sections = [_section(MASONRY[build.material], (build.mortar, area, load, build.gain), build.bearing, demand)]
    if build.strong_enough is not True:
        sections = [
            Section(sections[0].masonry, None, None, False if sections[0].holds is False else off_table(WEAK_ADOBE))
        ]
    if base := build.base:
        inputs = (base.mortar, value(weights.base_area), value(weights.base_load), 1)
        sections.append(_section(MASONRY[base.material], inputs, build.bearing, demand))
    return WallResult(surveyed.member, run, loaded, sections, settle((each.holds for each in sections), False))


def _section(masonry: str, inputs: Sequence[Value], bearing: bool, demand: Value) -> Section:
    """Capacity grows with mortar, section, vertical load and a facing's gain, so their ends bound it."""
    ranged, gaps = not NUMBERS.issuperset(map(type, inputs)), NO_GAPS
    sides = [[exact(bounds(value)[end]) for value in inputs] for end in (0, 1)] if ranged else [inputs]
    ends: list[WallShear | None] = []
    for side in sides:
        try:
            ends.append(_capacity(masonry, bearing, *side))
        except OffTable as error:
            gaps |= off_table(error.why).gaps if ends or not isinstance(inputs[0], Unknown) else NO_GAPS
            ends.append(None)
    weakest, strongest = ends[0], ends[-1]
    least, most = bounds(demand)
    if weakest and is_bounded(demand) and weakest.carries(exact(most)):
        return Section(masonry, weakest, strongest, True)
    # Mortar that is too weak for the table is no stronger than its lowest column.
    mortar, *others = sides[-1]
    best = strongest or _capacity(masonry, bearing, max(mortar, mortar_columns(masonry)[0]), *others)
    fails = least > 0 and not (best and best.carries(exact(least)))
    return Section(masonry, weakest, strongest, False if fails else Unknown(gaps | gaps_of(*inputs, demand)))


def _capacity(masonry: str, bearing: bool, mortar: Value, area: Value, load: Value, gain: Value) -> WallShear | None:
    if area.numerator <= 0:
        return None
    figures: dict[Expr, Value] = {
        shear.section: area,
        shear.load: load if load.numerator > 0 else ZERO,
        shear.gain: gain,
    }
    return shear_of(masonry, mortar, bearing, figures)


def _allow_for_piers(context: Context, house: House, result: WallResult) -> WallResult:
    """A wall passes only if it would without the piers in doubt: its own, and under a slab those of the walls beside it."""
    if result.holds is not True or result.weakest is None:
        return result
    for drawn in (each for run in result.run.beside or [result.run] for each in run.pieces):
        own = house.surveyed[drawn.id]
        if doubtful := own.piers.doubtful:
            left = 1 - doubtful / max(exact(bounds(own.piers.length)[0]), doubtful)
            if left <= 0 or not result.weakest.carries(exact(bounds(result.wall.shear)[1]) / left):
                return result._replace(holds=own.piers.question(context.of(own.member)))
    return result


_WITHIN = Text(
    "{1} ≤ {2}，其中截面面积取 {3}（石砌体另取 {5}），竖向荷载取 {4}（{6}），按 {0}",
    "{1} ≤ {2}, on the section {3} under the load {4} (and for a stone base on {5} under {6}), from {0}",
)
_FORMULAS = (shares.shear, shear.capacity, weights.area, weights.vertical_load, weights.base_area, weights.base_load)


def all_walls_hold(sheet: Expr) -> Expr:
    def holds(context: Context, _: Member | None) -> Value:
        found = sheet.evaluate(context, None)
        return Unknown(found.gaps) if isinstance(found, Unknown) else found.holds

    reads = Text("每层两个方向都有墙，且各墙 {within}", "each storey has walls both ways, and for each wall {within}")
    name = Text("按附录 A，各墙均满足", "Every wall holds by appendix A")
    return Calculation(name, holds, [sheet, *_FORMULAS], computes=True, reads=reads.format(within=_WITHIN))


def overload(sheet: Expr) -> Expr:
    def worst(context: Context, _: Member | None) -> Value:
        found = sheet.evaluate(context, None)
        return found if isinstance(found, Unknown) else found.overload

    reads = Text("各墙 {1} / {2} 的最大值", "the greatest {1} / {2} of any wall")
    return Calculation(Text("地震剪力与承载力之比", "Demand over capacity"), worst, [sheet, *_FORMULAS], reads=reads)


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
            if (direct := found.house.model.value(shares.direct_shear, result.run.member)) != result.wall.shear:
                yield Line(shares.direct_shear.name, Text.same(show_quantity(direct, KN, 1)))
        else:
            yield Line(name, Text("该墙已不计抗侧力能力", "The wall is written off"), holds=False)

    return Calculation(
        Text("墙体抗震受剪承载力", "Shear capacity of the wall"),
        holds,
        [sheet, *_FORMULAS],
        per=plan.WALLS,
        working=working,
        computes=True,
        reads=_WITHIN,
    )


def _as_limit(capacity: Value) -> Text:
    """A range that starts at nothing is told by its top."""
    least, most = bounds(capacity)
    if least == 0 < most:
        return Text("≤ {most}，可能更低", "≤ {most}, perhaps less").format(most=show_quantity(most, KN, 1))
    return Text.same(f"≤ {show_quantity(capacity, KN, 1)}")
