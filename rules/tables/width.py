"""How narrow and how wide a house may be at a given cross-wall spacing (Wenchuan 2008, appendices B to E)."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from rules.engine.exact import exact
from rules.engine.text import Text
from rules.tables import OffTable, as_printed
from rules.tables.corrections import CORRECTIONS, Correction
from rules.tables.printed import Block, Row, read_blocks

TABLES = ("B.0.1-1", "B.0.1-2", "C.0.1-1", "C.0.1-2", "C.0.1-3", "C.0.1-4", "D.0.1-1", "D.0.1-2", "E.0.1-1", "E.0.1-2")
INTENSITIES = ("6", "7", "7(0.15g)", "8", "8(0.30g)", "9")

_NO_TABLE = Text(zh="没有表 {table}；现有的表为 {covered}。", en="There is no table {table}; the tables are {covered}.")
_NO_INTENSITY = Text(
    zh="烈度 {intensity} 无法识别；应为 {covered} 之一。", en="Intensity {intensity} is not one of {covered}."
)
_NO_FLOOR = Text(
    zh="表 {table} 只适用于一层或两层房屋的各层，没有 {storeys} 层房屋的第 {floor} 层。",
    en="Table {table} covers the floors of one- and two-storey houses, not floor {floor} of {storeys}.",
)
_CLASS_NEEDED = Text(
    zh="查表 {table} 须给出墙体类别：{covered}。", en="Table {table} needs a wall class: one of {covered}."
)
_NO_CLASS = Text(
    zh="表 {table} 没有第 {wall_class} 类墙体，只有 {covered}。",
    en="Table {table} has no wall class {wall_class}, only {covered}.",
)
_NO_BLOCK = Text(
    zh="表 {table} 没有这种墙体的 {storeys} 层房屋在烈度 {intensity} 下的数值；所列烈度：{covered}。",
    en="Table {table} has no rows for a {storeys}-storey house with these walls at intensity {intensity}; "
    "intensities covered: {covered}.",
)
_HEIGHT = Text(
    zh="层高超出表 {table} 的范围：此处须大于 0 且不超过 {most} m。",
    en="The storey height is outside table {table}, which here covers heights above 0 and up to {most} m.",
)
_MORTAR = Text(
    zh="砂浆（泥浆）强度低于表 {table} 的范围：表中为 M{least} 至 M{most}。",
    en="The mortar is too weak for table {table}, which covers M{least} to M{most}.",
)
_CLOSE = Text(
    zh="横墙间距小于表 {table} 的范围：此处为 {least} 至 {most} m。",
    en="The cross-wall spacing is under the first row of table {table}, which here covers {least} to {most} m.",
)
_FAR = Text(
    zh="横墙间距大于表 {table} 的范围：此处为 {least} 至 {most} m。",
    en="The cross-wall spacing is over the last row of table {table}, which here covers {least} to {most} m.",
)


@dataclass(frozen=True, slots=True)
class WidthLimits:
    """The widths that a table allows, and the working. Both limits are None where no width is allowed."""

    allowed: bool
    lower_m: Fraction | None
    upper_m: Fraction | None
    mortar_mpa: Fraction  # the column used
    storey_height_m: Fraction  # of the block used
    rows: tuple[Row, ...]  # one, or the two interpolated between, with corrections applied
    corrections: tuple[Text, ...]


@dataclass(frozen=True, slots=True)
class _Column:
    """One mortar's rows in one block, corrected, and the corrections that touch each."""

    rows: tuple[Row, ...]
    corrections: tuple[tuple[Correction, ...], ...]


@dataclass(frozen=True, slots=True)
class _Case:
    """All that picks a block but the storey height."""

    table: str
    intensity: str
    storeys: int
    floor: int
    wall_class: int | None


def mortar_columns(table: str) -> tuple[Fraction, ...]:
    """The mortar strengths that a table lists, in MPa, weakest first."""
    return _printed(table)[0].mortars


def width_limits(
    table: str,
    intensity: str,
    storeys: int,
    floor: int,
    mortar_mpa: Fraction,
    spacing_m: Fraction,
    wall_class: int | None = None,
    storey_height_m: Fraction | None = None,
) -> WidthLimits:
    """Look up one floor (1 is the ground floor), or raise `OffTable`.

    Spacing is interpolated; mortar steps down to a listed column. The brick tables ignore `wall_class`.
    """
    mortars = mortar_columns(table)
    case = _Case(table, intensity, storeys, floor, wall_class if _wall_classes(table) else None)
    height, columns = _for_height(case, storey_height_m)
    grade = bisect_right(mortars, mortar_mpa) - 1
    if grade < 0:
        raise OffTable(_MORTAR.format(table=table, least=as_printed(mortars[0]), most=as_printed(mortars[-1])))
    column = columns[grade]
    used = _rows_around(table, column, spacing_m)
    rows = column.rows[used]
    touched = [correction for of_row in column.corrections[used] for correction in of_row]
    forbidden = any(_forbids(correction, storey_height_m) for correction in touched)
    lower, upper = (None, None) if forbidden else _interpolate(rows, spacing_m)
    said = tuple(dict.fromkeys(correction.says for correction in touched))
    return WidthLimits(lower is not None, lower, upper, mortars[grade], height, rows, said)


def spacings(
    table: str, intensity: str, storeys: int, floor: int, wall_class: int | None
) -> list[tuple[Fraction, Fraction]]:
    """The least and greatest spacing of each row that serves an unstated storey height, or raise `OffTable`."""
    _, columns = _for_height(_Case(table, intensity, storeys, floor, wall_class), None)
    return [(row.spacing_from, row.spacing_to) for row in columns[0].rows]


def _for_height(case: _Case, storey_height_m: Fraction | None) -> tuple[Fraction, tuple[_Column, ...]]:
    """The lowest block that covers the storey. The tallest is the strictest, so it serves an unstated height."""
    blocks = _corrected(case)
    if storey_height_m is None:
        return blocks[-1]
    for height, columns in blocks:
        if 0 < storey_height_m <= height:
            return height, columns
    raise OffTable(_HEIGHT.format(table=case.table, most=as_printed(blocks[-1][0])))


def _rows_around(table: str, column: _Column, spacing_m: Fraction) -> slice:
    rows = column.rows
    at = bisect_left(rows, spacing_m, key=lambda row: row.spacing_to)
    if at < len(rows) and spacing_m >= rows[at].spacing_from:
        return slice(at, at + 1)
    if 0 < at < len(rows):
        return slice(at - 1, at + 1)
    cause = _FAR if at else _CLOSE
    why = cause.format(table=table, least=as_printed(rows[0].spacing_from), most=as_printed(rows[-1].spacing_to))
    raise OffTable(why)


def _interpolate(rows: tuple[Row, ...], spacing_m: Fraction) -> tuple[Fraction, Fraction] | tuple[None, None]:
    before, after = rows[0], rows[-1]
    if before.lower is None or before.upper is None or after.lower is None or after.upper is None:
        return None, None
    if before is after:
        return before.lower, before.upper
    part = (spacing_m - before.spacing_to) / (after.spacing_from - before.spacing_to)
    return before.lower + part * (after.lower - before.lower), before.upper + part * (after.upper - before.upper)


def _forbids(correction: Correction, storey_height_m: Fraction | None) -> bool:
    tallest = correction.forbids_above_m
    return correction.forbids or (tallest is not None and storey_height_m is not None and storey_height_m > tallest)


@cache
def _printed(table: str) -> tuple[Block, ...]:
    if table not in TABLES:
        raise OffTable(_NO_TABLE.format(table=table, covered=", ".join(TABLES)))
    return read_blocks(table)


@cache
def _wall_classes(table: str) -> tuple[int, ...]:
    return tuple(sorted({wall_class for block in _printed(table) for wall_class in block.wall_classes}))


@cache
def _corrected(case: _Case) -> tuple[tuple[Fraction, tuple[_Column, ...]], ...]:
    """The case's blocks, lowest storey first, each as its height and a column for every mortar."""
    corrections = [correction for correction in CORRECTIONS if _covers(correction, case)]
    blocks = _blocks(case, case.wall_class)
    if not blocks:
        raise OffTable(_why_no_block(case, corrections))
    return tuple(
        (block.height_m, tuple(_column(case, block, mortar, corrections) for mortar in block.mortars))
        for block in sorted(blocks, key=lambda block: block.height_m)
    )


def _blocks(case: _Case, wall_class: int | None) -> list[Block]:
    return [block for block in _at_any_intensity(case, wall_class) if block.intensity == case.intensity]


def _at_any_intensity(case: _Case, wall_class: int | None) -> list[Block]:
    return [
        block
        for block in _printed(case.table)
        if (block.storeys, block.floor) == (case.storeys, case.floor)
        and (not block.wall_classes or wall_class in block.wall_classes)
    ]


def _covers(correction: Correction, case: _Case) -> bool:
    return (
        correction.table == case.table
        and (not correction.intensities or case.intensity in correction.intensities)
        and correction.storeys in (None, case.storeys)
        and correction.floor in (None, case.floor)
        and correction.wall_class in (None, case.wall_class)
    )


def _column(case: _Case, block: Block, mortar: Fraction, corrections: list[Correction]) -> _Column:
    corrections = [correction for correction in corrections if correction.mortar in (None, mortar)]
    for correction in corrections:
        if correction.use_class is not None:
            (block,) = _blocks(case, correction.use_class)
    rows, touching = [], []
    for line in block.lines:
        label, (lower, upper) = line.label, line.pairs[block.mortars.index(mortar)]
        here = tuple(c for c in corrections if c.row in (None, label) and (lower is None or not c.dashes_only))
        for correction in here:
            label, lower, upper = correction.spacing or label, correction.lower or lower, correction.upper or upper
        ends = label.split("~")
        rows.append(Row(exact(ends[0]), exact(ends[-1]), lower, upper))
        touching.append(here)
    return _Column(tuple(rows), tuple(touching))


def _why_no_block(case: _Case, corrections: list[Correction]) -> Text:
    table, classes = case.table, _wall_classes(case.table)
    if case.intensity not in INTENSITIES:
        return _NO_INTENSITY.format(intensity=case.intensity, covered=", ".join(INTENSITIES))
    if not 1 <= case.floor <= case.storeys <= 2:
        return _NO_FLOOR.format(table=table, storeys=case.storeys, floor=case.floor)
    if classes and case.wall_class not in classes:
        cause = _CLASS_NEEDED if case.wall_class is None else _NO_CLASS
        return cause.format(table=table, wall_class=case.wall_class, covered=", ".join(map(str, classes)))
    listed = ", ".join(dict.fromkeys(block.intensity for block in _at_any_intensity(case, case.wall_class)))
    covered = listed or Text(zh="无", en="none")
    why = _NO_BLOCK.format(table=table, storeys=case.storeys, intensity=case.intensity, covered=covered)
    return Text(zh="", en=" ").join([why, *(correction.says for correction in corrections if correction.no_rows)])
