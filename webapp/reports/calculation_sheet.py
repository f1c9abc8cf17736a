"""The calculation sheets, arranged for print. Every formula and result is read off the rules' own definitions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from rules.capacity import loads
from rules.capacity.calculation import Sheet, WallResult
from rules.capacity.width import WidthResult
from rules.engine import Expr, Member, Members, Named, Ruling, Span, Text, Unknown, Value
from rules.engine.numbers import show
from rules.engine.values import bounds
from rules.facts import blocks, places, roof
from rules.formulas import Step, Working
from rules.mechanics import shares, shear, weights
from rules.mechanics.model import FLOOR, SLAB, SPRING, STOREY, STRIP, WALL, WAY, given_as
from webapp.reports.content import COMMA, Content, Want, grouped

T = TypeVar("T")
# The columns of each table. One that no row has a value for is left out.
_WEIGHTS = "length height thickness unit_weight openings_width openings_area gable_area slender body gable area"
_LAYERS = "base_height base_thickness base_unit_weight base_length skin rings base added base_area"
_PRESSING = "carried resting at_foot above vertical_load base_load"
_CAPACITY = (shear.section, shear.load, shear.stress, shear.grade, shear.f_v, shear.f_vm, shear.zeta_n, shear.gamma_be)
_PLACES = {"kN": 1, "m": 3, "m²": 3, "kN/m²": 3, "kN/m³": 2, "MPa": 4, "1/m": 5, "": 4}
_LENGTHS = ("l", "h", "b_o", "A_o", "A_g", "a", "H", "A_f", "f_2", "f_v", "γ_bE", "η", "r")  # to two places
_WAYS = {"y": Text("前后方向", "front to back"), "x": Text("左右方向", "left to right")}
_EACH = Text("、", "; ")
_BASE = Text("{tag} 下部", "{tag}, base")


class Symbol(NamedTuple):
    """A column, and how it is found: its formula in each case that occurs, or where it is read."""

    symbol: str
    name: Text
    unit: str
    clause: str
    formulas: Sequence[Text]
    given: Text | None


class Row(NamedTuple):
    label: Text
    cells: Sequence[Sequence[str]]  # a range's capacity has a line for each end
    holds: Value = None


class Grid(NamedTuple):
    columns: Sequence[Symbol]
    rows: Sequence[Row]


class Lines(NamedTuple):
    """Steps with their numbers, under a heading."""

    heading: Text | None
    steps: Sequence[Step]


class Calculation(NamedTuple):
    """Appendix A for some blocks: either its `parts`, or what it `wants`."""

    blocks: Text | None  # in a house of several
    parts: Worked | None
    wants: tuple[Want, ...] = ()


class Worked:
    """One calculation's tables and lines, in the order in which a checker needs them."""

    def __init__(self, sheet: Sheet, content: Content) -> None:
        self._house, self._model, self._content = sheet.house, sheet.house.model, content
        self.rulings: Sequence[Ruling] = sheet.rulings
        self._results = [same[0] for same in grouped(sheet.every_wall.values(), lambda each: each.run).values()]
        self._tags = {
            run.member.id: Text.same("+").join(content.tag(each.member) for each in same)
            for run, same in grouped(sheet.every_wall.values(), lambda each: each.run).items()
        }
        self.ranged = any(
            isinstance(each, Span) for result in self._results for each in (result.wall.shear, result.run.build.mortar)
        ) or any(part.weakest != part.strongest for result in self._results for part in result.sections)

    def _block(self, id: str) -> Text:
        return blocks.block(id).name if id else blocks.MAIN_NAME

    def _label(self, kind: Members, member: Member) -> Text:
        house, ids = self._house, member.ids
        storey = places.storey("", int(ids["storey"])).name
        names = [storey] if kind is STOREY or len(self._model.members(STOREY)) > 1 else []
        if kind in (WALL, STRIP, SPRING):
            names = [self._tags[ids["wall"]]]
        if kind in (FLOOR, STRIP) and len(house.blocks) > 1:
            floor = next(each for each in house.floors if each.member.id == ids["floor"])
            names.append(Text.same("+").join(self._block(each.id) for each in floor.blocks))
        if kind in (SLAB, WAY, SPRING) and len({each.ids["storey"] for each in self._model.members(SLAB)}) < len(
            house.slabs
        ):
            names.append(Text("板 {n}", "slab {n}").format(n=ids["slab"].rpartition("slab")[2]))
        if kind is WAY:
            names.append(_WAYS[member.id[-1]])
        return Text("，", ", ").join(names or [storey])

    def _grid(self, kind: Members, columns: Iterable[Named], members: Sequence[Member] | None = None) -> Grid | None:
        model = self._model
        members = model.members(kind) if members is None else members
        used = {column: [model.used(column, member) for member in members] for column in columns}
        used = {column: values for column, values in used.items() if any(each is not None for each in values)}
        working = Working(model.context, ranges=True)
        steps = [
            step
            for column, values in used.items()
            for member, value in zip(members, values, strict=True)
            if value is not None and not given_as(column)
            for step, _ in working.steps(column, member)
        ]
        rows = [
            Row(self._label(kind, member), [[_cell(column, values[n])] for column, values in used.items()])
            for n, member in enumerate(members)
            if any(values[n] is not None for values in used.values())
        ]
        return Grid([_symbol(column, steps) for column in used], _folded(rows)) if rows else None

    @property
    def loads(self) -> Iterator[Lines]:
        def alike(worked: Iterable[tuple[T, list[tuple[Step, Member | None]]]]) -> Iterator[tuple[list[T], list[Step]]]:
            for same in grouped(worked, lambda each: tuple(step._replace(because=()) for step, _ in each[1])).values():
                yield [owner for owner, _ in same], [step for step, _ in same[0][1]]

        decks, walls, whole = [], [], self._content.assessment.context
        for id, block in self._house.blocks.items():
            working = Working(whole.of(blocks.BLOCKS.parse(id)), ranges=True)
            wanted = [loads.floor_load, loads.live_load] * (len(block.levels) > 1) + [loads.roof_load, loads.snow_load]
            decks.append((self._block(id), [each for load in wanted for each in working.steps(load, None)]))
        for wall in self._house.surveyed.values():
            wanted = [loads.unit_weight, loads.base_unit_weight, loads.skin_weight]
            context = whole.of(wall.member)
            used = (load for load in wanted if load in context.kept[wall.member.id])
            walls += [(wall.member, Working(context, ranges=True).steps(load, wall.member)) for load in used]
        for names, steps in alike(decks):
            yield Lines(COMMA.join(names) if len(decks) > 1 else None, steps)
        yield from (Lines(self._content.tags(members), steps) for members, steps in alike(walls))

    @property
    def roofs(self) -> Iterator[tuple[Text, Text, Value]]:
        """Each block's, for its gables."""
        for id, block in self._house.blocks.items():
            yield self._block(id), roof.form.options[block.form], block.rise

    @property
    def weights(self) -> Grid | None:
        return self._grid(WALL, (*_of(_WEIGHTS), weights.wall_weight))

    @property
    def layers(self) -> Grid | None:
        return self._grid(WALL, _of(_LAYERS))

    def _lines(
        self, working: Working, wanted: Iterable[tuple[Expr, Member | None]], *kinds: Members
    ) -> Iterator[Lines]:
        """The steps that belong to these kinds of member, or to none, as they come."""
        lines: list[Lines] = []
        for expression, start in wanted:
            for step, member in working.steps(expression, start):
                kind = next((each for each in kinds if member and member.ids.get(each.id) == member.id), None)
                if (kind and step.formula != step.name) or (not member and STOREY in kinds):
                    heading = self._label(kind, member) if kind and member else None
                    if not lines or lines[-1].heading != heading:
                        lines.append(Lines(heading, []))
                    lines[-1] = Lines(heading, [*lines[-1].steps, step])
        return iter(lines)

    @property
    def earthquake(self) -> Iterator[Lines]:
        model = self._model
        wanted: list[tuple[Expr, Member | None]] = [(weights.mass, each) for each in model.members(FLOOR)[::-1]]
        wanted.append((weights.base_shear, None))
        for storey in model.members(STOREY):
            floors = (each for each in model.members(FLOOR) if each.ids["storey"] == storey.id)
            wanted += [(weights.storey_shear, storey), *((weights.floor_shear, each) for each in floors)]
        return self._lines(Working(model.context, ranges=True), wanted, FLOOR, STOREY)

    @property
    def storey_shears(self) -> list[tuple[Text, Value]]:
        model = self._model
        return [(self._label(STOREY, each), model.value(weights.storey_shear, each)) for each in model.members(STOREY)]

    @property
    def strips(self) -> Grid | None:
        columns = (shares.strip, shares.extent, shares.strip_area, shares.part, shares.rigidity, shares.strip_shear)
        return self._grid(STRIP, columns)

    @property
    def springs(self) -> Grid | None:
        columns = (shares.ratio, shares.stiffness, shares.spring_shear, shares.line, shares.arm, shares.lever)
        return self._grid(SPRING, (*columns, shares.twist, shares.cross_twist))

    @property
    def slabs(self) -> Iterator[Lines]:
        model = self._model
        each_way = [shares.all_stiffness, shares.slab_shear, shares.eccentricity, shares.torque]
        wanted = []
        for slab in model.members(SLAB):
            ways = (each for each in model.members(WAY) if each.ids["slab"] == slab.id)
            wanted += [*((one, way) for way in ways for one in (*each_way, shares.other_torque)), (shares.polar, slab)]
        wanted = [(one, member) for one, member in wanted if model.used(one, member) is not None]
        return self._lines(Working(model.context, ranges=True), wanted, WAY, SLAB)

    @property
    def twists(self) -> Iterator[tuple[Text, Value, list[tuple[Text, Value, Value]]]]:
        """Whether each slab twists, with its eccentricity and size each way; none for one that is no rectangle."""
        model = self._model
        for slab in model.members(SLAB):
            ways = [each for each in model.members(WAY) if each.ids["slab"] == slab.id]
            sizes = [(_WAYS[e.id[-1]], model.value(shares.eccentricity, e), model.value(shares.width, e)) for e in ways]
            irregular = model.value(shares.NO_RECTANGLE, slab)
            yield self._label(SLAB, slab), model.value(shares.TWISTS, slab), [] if irregular else sizes

    @property
    def shears(self) -> Grid | None:
        return self._grid(WALL, (shares.direct_shear, shares.shear, *_of(_PRESSING)))

    @property
    def capacities(self) -> Grid:
        faced = any(each.run.build.gain != 1 for each in self._results)
        columns = (*_CAPACITY, *[shear.gain] * faced, shear.capacity)
        rows, steps = [], []
        for result in self._results:
            tag = self._tags[result.run.member.id]
            for n, section in enumerate(result.sections):
                ends = [section.weakest, section.strongest][: 1 if section.weakest is section.strongest else 2]
                cells = [[_cell(each, end and end.working.value(each)) for end in ends] for each in columns]
                demand = [_cell(shares.shear, result.wall.shear)]
                holds = result.holds if section.holds is True and isinstance(result.holds, Unknown) else section.holds
                rows.append(Row(_BASE.format(tag=tag) if n else tag, [*cells, demand], holds))
                steps += [
                    each for end in ends if end for each, _ in Working(end.working.context).steps(shear.capacity, None)
                ]
            if not result.sections:
                rows.append(Row(tag, [], result.holds))
        return Grid([*(_symbol(each, steps) for each in columns), _symbol(shares.shear, [])], _folded(rows))

    @property
    def example(self) -> tuple[WallResult, list[Step]] | None:
        """The wall with the least in hand, worked in full."""
        result = max((each for each in self._results if each.strongest), key=_use, default=None)
        if result is None:
            return None
        working, member = Working(self._model.context, ranges=True), result.run.member
        wanted = [
            weights.area,
            weights.vertical_load,
            *[weights.base_area, weights.base_load] * (len(result.sections) - 1),
        ]
        found = [each for one in (*wanted, shares.shear) for each in working.steps(one, member)]
        steps = [step for step, own in found if own and own.ids.get("wall") == member.id]
        for section in result.sections:
            for end in dict.fromkeys(filter(None, (section.weakest, section.strongest))):
                steps += [step for step, _ in Working(end.working.context).steps(shear.capacity, None)]
        return result, [step for step in steps if step.terms and step.name != weights.wall_weight.name]


def _folded(rows: Iterable[Row]) -> list[Row]:
    """Walls with the same figures and the same outcome share a row."""
    alike = grouped(rows, lambda row: (tuple(map(tuple, row.cells)), row.holds))
    return [same[0]._replace(label=_EACH.join(row.label for row in same)) for same in alike.values()]


def _of(names: str) -> list[Named]:
    return [getattr(weights, name) for name in names.split()]


def _cell(column: Named, value: Value) -> str:
    return figure(value, 2 if column.symbol in _LENGTHS else 4 if column.symbol == "K" else _PLACES[column.unit.symbol])


def _symbol(column: Named, steps: Iterable[Step]) -> Symbol:
    formulas = dict.fromkeys(
        step.formula for step in steps if step.symbol == column.symbol and step.name == column.name
    )
    given = given_as(column)
    return Symbol(column.symbol, column.name, column.unit.symbol, column.clause, [] if given else [*formulas], given)


def _use(result: WallResult) -> float:
    return float(bounds(result.wall.shear)[1]) / max(float(bounds(result.between("capacity_kn"))[0]), 0.001)


def calculation(content: Content) -> list[Calculation]:
    """One for each set of blocks that act together and are calculated."""
    found: dict[object, Calculation] = {}
    several = len(blocks.BLOCKS.views(content.assessment.context)) > 1
    for chapter, part in content.assessment.applied:
        sheet = chapter.sheets["appendix_a"].evaluate(part, None) if "appendix_a" in chapter.sheets else None
        joined = blocks.BLOCKS.joined(part)
        if isinstance(sheet, Sheet | Unknown) and joined[0] not in found:
            names = COMMA.join(each.part.name if each.part else blocks.MAIN_NAME for each in joined)
            wants = content.wants(sheet.gaps) if isinstance(sheet, Unknown) else ()
            worked = Worked(sheet, content) if isinstance(sheet, Sheet) else None
            found[joined[0]] = Calculation(names if several else None, worked, wants)
    return list(found.values())


def widths(content: Content) -> list[tuple[Member, WidthResult | None, tuple[Want, ...]]]:
    """Each storey against the width table, or why it could not be. Beside appendix A, only a result is worth printing."""
    found = content.assessment.sheet("width_table")
    if not isinstance(found, list):
        return []
    calculated = content.assessment.sheet("appendix_a") is not False
    return [
        (storey, None, content.wants(result.gaps))
        if isinstance(result, Unknown)
        else (storey, result, content.wants(result.holds.gaps) if isinstance(result.holds, Unknown) else ())
        for storey, result in found
        if not calculated or (isinstance(result, WidthResult) and isinstance(result.holds, bool))
    ]


def figure(value: Value, places: int = 2, *, term: bool = False) -> str:
    """A number to fixed places, so that columns line up. As a `term` of a formula, a range takes brackets."""
    if value is None:
        return "—"
    ends = dict.fromkeys(
        show(end) if isinstance(end, float) else f"{float(round(Fraction(end), places)):.{places}f}"
        for end in bounds(value)
    )
    return f"({'–'.join(ends)})" if term and len(ends) > 1 else "–".join(ends)
