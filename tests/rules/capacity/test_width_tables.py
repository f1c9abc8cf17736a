"""Wenchuan appendices B to E. Expected values are read from the printed tables or worked by hand."""

import pickle
from fractions import Fraction as F
from itertools import pairwise

import pytest

from rules.tables import OffTable
from rules.tables.corrections import CORRECTIONS
from rules.tables.printed import Row, read_blocks
from rules.tables.width import INTENSITIES, TABLES, mortar_columns, width_limits

DASH = (None, None)


def look(case, mortar, spacing, wall_class=None, height=None):
    """`case` is table, intensity, storeys and floor."""
    table, intensity, storeys, floor = case.split()
    return width_limits(
        table, intensity, int(storeys), int(floor), F(mortar), F(spacing), wall_class, height and F(height)
    )


def limits(result):
    assert result.allowed == (result.lower_m is not None) == (result.upper_m is not None)
    return result.lower_m, result.upper_m


def pair(text):
    return DASH if text == "-" else tuple(map(F, text.split()))


def said(result):
    return " ".join(text.en for text in result.corrections)


@pytest.mark.parametrize(
    "case, mortar, spacing, wall_class, expected",
    [
        ("B.0.1-1 6 1 1", "2.5", "11", None, "4 11"),
        ("B.0.1-1 7(0.15g) 1 1", "2.5", "3", None, "4 9.9"),
        ("B.0.1-1 8 1 1", "2.5", "9", None, "4.3 9"),
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "6", None, "7 7"),
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "6.6", None, "-"),
        ("B.0.1-1 8(0.30g) 1 1", "5", "9", None, "6.8 9"),
        ("B.0.1-2 8(0.30g) 1 1", "5", "4.8", None, "4.6 6.5"),
        ("B.0.1-2 8(0.30g) 1 1", "7.5", "7", None, "5.2 7"),
        ("B.0.1-2 7(0.15g) 2 2", "5", "3", None, "4 8.1"),
        ("B.0.1-2 7(0.15g) 2 1", "5", "3", None, "4 4.9"),
        ("C.0.1-1 7 1 1", "2.5", "9", None, "4 9"),
        ("C.0.1-2 8(0.30g) 1 1", "5", "3", None, "4 5.8"),
        ("C.0.1-2 8(0.30g) 1 1", "5", "5.4", None, "-"),
        ("C.0.1-3 7(0.15g) 1 1", "0.7", "3.9", 1, "-"),
        ("C.0.1-3 7(0.15g) 1 1", "0.7", "3.9", 2, "5.9 6"),
        ("C.0.1-3 8(0.30g) 1 1", "1", "3.3", 3, "5.3 6"),
        ("C.0.1-3 8(0.30g) 1 1", "1", "3.3", 4, "4 5.5"),
        ("C.0.1-4 8 1 1", "10", "6", 2, "4 6"),
        ("D.0.1-1 6 2 1", "0.7", "4.8", 4, "4 6.6"),
        ("D.0.1-2 8 1 1", "0.7", "3", 1, "4 5.2"),
        ("D.0.1-2 8(0.30g) 1 1", "1", "3.3", 4, "4 5.2"),
        ("E.0.1-1 8(0.30g) 1 1", "2.5", "7", 2, "4.3 7"),
        ("E.0.1-2 7 1 1", "1", "11", 3, "4 11"),
    ],
)
def test_printed_cells(case, mortar, spacing, wall_class, expected):
    assert limits(look(case, mortar, spacing, wall_class)) == pair(expected)


@pytest.mark.parametrize(
    "case, mortar, spacing, expected",
    [
        ("B.0.1-1 8 2 1", "5", "3.9", "4 5.8"),  # midway from 5.5 to 6.1
        ("B.0.1-1 8 2 1", "5", "5", "71/15 103/15"),  # a third from 4.5 to 5.2, and from 6.7 to 7.2
        ("B.0.1-1 8 1 1", "2.5", "3.2", "4 8.4"),  # towards the start of the row 3.6~8.4
        ("B.0.1-1 8 1 1", "2.5", "6", "4 9"),  # inside it
        ("B.0.1-1 8 1 1", "2.5", "8.6", "4.1 9"),  # onward from its end
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "6.001", "-"),  # from a number to a dash
    ],
)
def test_interpolation_is_linear_and_unrounded(case, mortar, spacing, expected):
    assert limits(look(case, mortar, spacing)) == pair(expected)


def test_the_working_names_its_column_block_and_rows():
    result = look("B.0.1-1 8 2 1", "7.49", "3.9", height="3")
    assert (result.mortar_mpa, result.storey_height_m, result.corrections) == (5, F("3.3"), ())
    assert result.rows == (Row(F("3.6"), F("3.6"), 4, F("5.5")), Row(F("4.2"), F("4.2"), 4, F("6.1")))
    assert look("B.0.1-1 8 1 1", "2.5", "6").rows == (Row(F("3.6"), F("8.4"), 4, 9),)


@pytest.mark.parametrize("mortar, column", [("2.5", "2.5"), ("4.99", "2.5"), ("5", "5"), ("10", "10"), ("25", "10")])
def test_mortar_steps_down(mortar, column):
    assert look("B.0.1-1 8 1 1", mortar, "3").mortar_mpa == F(column)


def test_a_brick_table_ignores_the_wall_class():
    assert look("B.0.1-1 8 1 1", "5", "3", 3) == look("B.0.1-1 8 1 1", "5", "3")


@pytest.mark.parametrize(
    "case, mortar, spacing, wall_class, height, expected, words",
    [
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "5.4", None, None, "5.9 6.6", "misprint"),
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "5.1", None, None, "5.35 6.4", "misprint"),
        ("B.0.1-1 9 1 1", "5", "3", None, "3", "4 5.6", "stricter 3.3 m"),
        ("B.0.1-1 9 1 1", "5", "3", None, "3.01", "4 5.1", "stricter 3.3 m"),
        ("B.0.1-1 9 1 1", "5", "3", None, None, "4 5.1", "stricter 3.3 m"),
        ("B.0.1-2 7(0.15g) 2 2", "5", "8.4", None, None, "4.2 9", "may be lost"),
        ("B.0.1-2 7(0.15g) 2 1", "5", "3.6", None, None, "4 5.6", "lower, then upper"),
        ("C.0.1-1 7 2 1", "2.5", "6.61", None, None, "4.2 9", "without a spacing"),
        ("C.0.1-1 7 2 1", "2.5", "7", None, None, "4.2 9", "without a spacing"),
        ("C.0.1-2 9 1 1", "10", "3", None, None, "-", "not allowed"),
        ("C.0.1-4 8(0.30g) 2 2", "5", "6", 1, None, "4 5", "5 m stands"),
        ("C.0.1-4 7 1 1", "5", "3", 3, "3.6", "4 9", "3.6 m in all"),
        ("C.0.1-4 7 1 1", "5", "3", 3, "3.61", "-", "3.6 m in all"),
        ("C.0.1-4 8 2 2", "5", "3", 1, "3.3", "4 6", "6.0 m"),
        ("D.0.1-1 7(0.15g) 1 1", "1", "4.8", 2, None, "4.8 6.6", "M0.7, then M1"),
        ("D.0.1-1 7(0.15g) 1 1", "0.7", "4.8", 1, None, "6.4 6.6", "class 1 takes them"),
        ("D.0.1-1 8 1 1", "0.7", "3", 2, None, "4.4 6", "class 1's rows"),
        ("D.0.1-1 8 1 1", "0.7", "3.3", 2, None, "5 6", "class 1's rows"),
        ("D.0.1-2 8 1 1", "0.7", "3", 2, None, "4 5.4", "trend"),
        ("D.0.1-2 8 1 1", "0.7", "3.15", 2, None, "4 5.6", "trend"),
        ("D.0.1-2 6 1 1", "1", "3", 1, None, "4 6.6", "existing houses only"),
        ("D.0.1-2 8(0.30g) 1 1", "1", "3.29", 1, None, "-", "dashes stand"),
        ("E.0.1-1 8(0.30g) 2 1", "2.5", "3", 1, None, "-", "read as mortar"),
        ("E.0.1-2 7(0.15g) 2 1", "1", "3", 1, None, "-", "dashes stand"),
        ("E.0.1-2 8 2 1", "1", "4.5", 1, None, "-", "dashes stand"),
        ("E.0.1-2 6 1 1", "2.49", "3", 1, None, "4 11", "existing houses only"),
        ("E.0.1-2 8(0.30g) 1 1", "1", "7", 2, None, "4.3 6.7", "4.3 m is used"),
        ("E.0.1-2 8(0.30g) 1 1", "1", "5.4", 1, None, "4 5.6", "5.6 m stands"),
    ],
)
def test_safe_readings_are_applied_and_told(case, mortar, spacing, wall_class, height, expected, words):
    result = look(case, mortar, spacing, wall_class, height)
    assert limits(result) == pair(expected)
    assert said(result).count(words) == 1


@pytest.mark.parametrize(
    "case, mortar, spacing, wall_class, expected",
    [
        ("B.0.1-1 8(0.30g) 1 1", "2.5", "4.8", None, "4.8 6.2"),
        ("B.0.1-1 8(0.30g) 1 1", "5", "5.4", None, "4 9"),
        ("C.0.1-1 7 2 1", "2.5", "6.6", None, "4 9"),
        ("C.0.1-4 7 1 1", "5", "3", 2, "4 9"),
        ("D.0.1-2 8 1 1", "0.7", "3.3", 2, "4 5.8"),
    ],
)
def test_safe_readings_leave_their_neighbours_alone(case, mortar, spacing, wall_class, expected):
    result = look(case, mortar, spacing, wall_class)
    assert (limits(result), result.corrections) == (pair(expected), ())


@pytest.mark.parametrize(
    "case, mortar, spacing, wall_class, height, words",
    [
        ("E.0.1-3 6 1 1", "5", "3", 1, None, "no table E.0.1-3"),
        ("B.0.1-1 7.5 1 1", "5", "3", None, None, "not one of 6, 7"),
        ("B.0.1-1 6 3 1", "5", "3", None, None, "not floor 1 of 3"),
        ("B.0.1-1 6 1 2", "5", "3", None, None, "not floor 2 of 1"),
        ("B.0.1-1 9 2 1", "5", "3", None, None, "covered: 6, 7, 7(0.15g), 8, 8(0.30g)."),
        ("B.0.1-2 8(0.30g) 2 1", "10", "3", None, None, "not borrowed"),
        ("C.0.1-2 8(0.30g) 2 2", "10", "3", None, None, "not borrowed"),
        ("E.0.1-1 6 2 1", "5", "3", 3, None, "covered: none"),
        ("B.0.1-1 6 1 1", "2.49", "3", None, None, "M2.5 to M10"),
        ("B.0.1-2 6 1 1", "2.5", "3", None, None, "M5 to M10"),
        ("B.0.1-1 6 1 1", "5", "2.99", None, None, "under the first row"),
        ("B.0.1-1 6 1 1", "5", "11.01", None, None, "over the last row"),
        ("B.0.1-2 7(0.15g) 2 2", "5", "8.41", None, None, "3 to 8.4 m"),
        ("C.0.1-1 7 2 1", "5", "7.01", None, None, "3 to 7 m"),
        ("B.0.1-1 9 1 1", "5", "3", None, "3.31", "up to 3.3 m"),
        ("B.0.1-1 9 1 1", "5", "3", None, "0", "above 0"),
        ("E.0.1-1 6 1 1", "5", "3", 3, "3.61", "up to 3.6 m"),
        ("D.0.1-1 6 1 1", "1", "3", None, None, "needs a wall class: one of 1, 2, 3, 4"),
        ("E.0.1-1 6 1 1", "5", "3", 4, None, "no wall class 4, only 1, 2, 3"),
    ],
)
def test_off_the_table_names_the_cause(case, mortar, spacing, wall_class, height, words):
    with pytest.raises(OffTable) as refusal:
        look(case, mortar, spacing, wall_class, height)
    why = refusal.value.why
    assert words in why.en
    assert str(refusal.value) == why.en != why.zh
    assert pickle.loads(pickle.dumps(refusal.value)).why == why


def test_mortar_columns():
    usual, autoclaved, mud = "2.5 5 7.5 10", "5 7.5 10", "0.7 1"
    printed = [usual, autoclaved, usual, autoclaved, mud, usual, mud, mud, usual, "1 " + usual]
    assert [mortar_columns(table) for table in TABLES] == [tuple(map(F, grades.split())) for grades in printed]


def test_no_printed_pair_is_missing():
    assert sum(len(line.pairs) for table in TABLES for block in read_blocks(table) for line in block.lines) == 1776


def ends(line):
    return [F(end) for end in line.label.replace("?", "7").split("~")]


@pytest.mark.parametrize("table", TABLES)
def test_the_data_is_well_formed(table):
    headings = []
    for block in read_blocks(table):
        assert block.intensity in INTENSITIES and 1 <= block.floor <= block.storeys <= 2
        assert block.mortars == mortar_columns(table)
        spacings = [end for line in block.lines for end in ends(line)]
        assert spacings[0] == 3 and all(a < b for a, b in pairwise(spacings))
        for line in block.lines:
            assert len(line.pairs) == len(block.mortars)
            assert all(cell == DASH or 4 <= cell[0] <= cell[1] <= 11 for cell in line.pairs)
        heading = (block.intensity, block.storeys, block.floor, block.height_m)
        headings += [(*heading, wall_class) for wall_class in block.wall_classes or [None]]
    assert len(headings) == len(set(headings))


def every_row(table):
    """Each printed row's pairs, beside the result of looking up each of them."""
    for block in read_blocks(table):
        case = f"{table} {block.intensity} {block.storeys} {block.floor}"
        for wall_class in block.wall_classes or [None]:
            for line in block.lines:
                yield line.pairs, [look(case, m, ends(line)[-1], wall_class, block.height_m) for m in block.mortars]


def no_looser(strict, loose):
    return strict == DASH or (loose != DASH and loose[0] <= strict[0] and strict[1] <= loose[1])


@pytest.mark.parametrize("table", TABLES)
def test_a_result_is_the_printed_pair_or_a_stricter_one_with_its_reason(table):
    for pairs, results in every_row(table):
        for printed, result in zip(pairs, results, strict=True):
            assert limits(result) == printed or (result.corrections and no_looser(limits(result), printed))


@pytest.mark.parametrize("table", TABLES)
def test_stepping_down_to_a_weaker_mortar_never_loosens_the_limits(table):
    for _, results in every_row(table):
        assert all(no_looser(limits(weak), limits(strong)) for weak, strong in pairwise(results))


@pytest.mark.parametrize("mortar", ["2.5", "5", "7.5", "10"])
def test_the_taller_block_at_intensity_9_is_the_stricter(mortar):
    for tenths in range(30, 51):
        tall, low = (limits(look("B.0.1-1 9 1 1", mortar, F(tenths, 10), height=h)) for h in ("3.3", "3"))
        assert no_looser(tall, low)


@pytest.mark.parametrize("table", TABLES)
def test_every_correction_reaches_a_result(table):
    told = {text for _, results in every_row(table) for result in results for text in result.corrections}
    assert told == {c.says for c in CORRECTIONS if c.table == table and not c.no_rows}
