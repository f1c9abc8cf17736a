"""Tables of limits, written as text so that they can be held beside the printed page."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, product
from typing import Literal

from rules.engine import units
from rules.engine.context import Context, Member
from rules.engine.derived import Cases
from rules.engine.exact import exact
from rules.engine.expr import NO, OPPOSITE, YES, Compare, Expr, Line, number
from rules.engine.fact import Choice
from rules.engine.source import Code
from rules.engine.text import Text
from rules.engine.units import Unit
from rules.engine.values import Reason, Unknown, Value, bounds, gaps_of, off_table, one_of, options

NO_CELL = Text(
    "{table}中没有适用于这栋房屋的一栏，须由工程师给出。",
    "{table} has no entry for this house; an engineer must give one.",
)


class _Axis(Expr):
    """The label under which a number or a condition is looked up."""

    def __init__(self, axis: Expr, label: Expr) -> None:
        self.parts, self.name = (axis, label), axis.name

    def source(self, code: Code) -> str:
        return code.value(self.parts[1])

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        return self.parts[0].explain(context, member)

    def describe(self, value: Value, places: int = 3) -> Text:
        band = f"{value[0]} {value[1:]} {self.parts[0].unit.symbol}".strip()
        return {"yes": YES, "no": NO}.get(value, Text.same(band))


class Table(Expr):
    """The first line heads the columns. Each other line has one label for each row axis, then its cells.

    A label lists its codes with commas. A dash means "not permitted" and reads as an upper limit of zero;
    a question mark, like a missing row or column, is unknown, for the reason given as `outside`.
    An axis that is a number has bands for labels, such as `≤1.5`, of which the first that holds is taken.
    One that is a condition has `yes` and `no`.
    """

    computes = True

    def __init__(
        self,
        name: Text,
        *,
        rows: Sequence[Expr] = (),
        columns: Expr,
        unit: Unit = units.ONE,
        cells: str,
        outside: Unknown | None = None,
    ) -> None:
        self.name, self.unit, self.axes = name, unit, (*rows, columns)
        self.no_cell = off_table(NO_CELL.format(table=name)) if outside is None else outside
        self.cells: dict[tuple[str, ...], Fraction] = {}
        heads, *lines = (line.split() for line in cells.strip().splitlines())
        self.heads, self.lines = heads, lines
        printed = [*([line[n] for line in lines] for n in range(len(rows))), heads]
        self.parts = tuple(map(self._coded, self.axes, printed))
        for axis, labels in zip(self.parts, printed, strict=True):
            axis.is_(*",".join(labels).split(","))  # refuses a misspelt code
        for line in lines:
            labels, row = line[: len(rows)], line[len(rows) :]
            for head, cell in zip(heads, row, strict=True):
                for key in product(*(label.split(",") for label in (*labels, head))):
                    if key in self.cells:
                        raise ValueError(f"{name.en} gives {key} twice")
                    if cell != "?":
                        self.cells[key] = exact(0 if cell == "-" else cell)

    def _coded(self, axis: Expr, labels: list[str]) -> Expr:
        """An axis whose values are its labels."""
        codes = list(dict.fromkeys(code for label in labels for code in label.split(",")))
        if all(code[0] in Compare.SIGNS for code in codes):
            takes_the_rest = OPPOSITE[codes[-1][0]] + codes[-1][1:] in codes
            otherwise = codes.pop() if takes_the_rest else self.no_cell
            bands = ((Compare(axis, code[0], number(code[1:], axis.unit)), code) for code in codes)
            return _Axis(axis, Cases(*bands, otherwise=otherwise))
        if set(codes) <= {"yes", "no"} and not isinstance(axis, Choice):
            return _Axis(axis, Cases((axis, "yes"), otherwise="no"))
        return axis

    def source(self, code: Code) -> str:
        this, key, cell = code.name(self), code.variable(), code.variable()
        found = f"{code.name(self.cells)}.get({key} := ({', '.join(map(code.value, self.parts))},))"
        return f"{this}._unsettled({key}) if ({cell} := {found}) is None else {cell}"

    def _unsettled(self, key: tuple[Value, ...]) -> Value:
        if any(type(code) is Unknown for code in key):
            return Unknown(gaps_of(*key))
        return one_of((self.cells.get(each, self.no_cell) for each in product(*map(options, key))), gaps_of(*key))

    def explain(self, context: Context, member: Member | None) -> Iterator[Line]:
        yield Line(self.name, self.describe(self.evaluate(context, member)))
        yield from super().explain(context, member)


Beyond = Literal["unknown", "edge", "zero"]


class Interpolated(Table):
    """A table whose columns are headed by numbers, with straight lines between the cells of a row.

    `below` and `above` say what holds beyond a row's ends. If both are its edges, a row bounds the value
    even before the number is answered.
    """

    def __init__(
        self,
        name: Text,
        *,
        rows: Sequence[Expr] = (),
        columns: Expr,
        unit: Unit = units.ONE,
        cells: str,
        below: Beyond = "unknown",
        above: Beyond = "unknown",
    ) -> None:
        super().__init__(name, rows=rows, columns=columns, unit=unit, cells=cells)
        self.below, self.above = below, above
        self._heads: dict[tuple[str, ...], list[tuple[Fraction, tuple[str, ...]]]] = {}
        for key in sorted(self.cells, key=lambda key: exact(key[-1])):
            self._heads.setdefault(key[:-1], []).append((exact(key[-1]), key))

    def points(self, row: tuple[str, ...]) -> list[tuple[Fraction, Fraction]]:
        return [(head, self.cells[key]) for head, key in self._heads.get(row, ())]

    def evaluate(self, context: Context, member: Member | None) -> Value:
        *row, along = key = [axis.evaluate(context, member) for axis in self.parts]
        gaps = gaps_of(*key)
        waits = any(gap.reason is Reason.UNANSWERED for gap in gaps) and not self.below == self.above == "edge"
        if waits or any(type(code) is Unknown for code in row):
            return Unknown(gaps)
        low, high = bounds(along)
        found = []
        for points in map(self.points, product(*map(options, row))):
            found += [self._at(points, end) for end in {low, high}]
            found += [cell for head, cell in points if low < head < high]
        return one_of(found, gaps)

    def _at(self, points: list[tuple[Fraction, Fraction]], along: Value) -> Value:
        if not points:
            return self.no_cell
        for (left, first), (right, second) in pairwise(points):
            if left <= along <= right:
                return first + (second - first) * (along - left) / (right - left)
        beyond, (_, edge) = (self.below, points[0]) if along < points[0][0] else (self.above, points[-1])
        return edge if beyond == "edge" or along == points[0][0] else 0 if beyond == "zero" else self.no_cell
