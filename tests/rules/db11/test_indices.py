"""DB11 tables 4, 5, 7, 8, A.1 and B.1 to B.3, cell by cell, as the indices use them."""

from fractions import Fraction as F

import pytest

from rules.db11_1689_2019 import STANDARD, appendix_a
from rules.db11_1689_2019 import ch09_indices as indices
from rules.db11_1689_2019 import ch09_table4 as table4
from rules.engine import Unknown
from rules.examples.heritage import listed, on, otherwise_sound
from rules.facts.heritage.analysis import FORCES, LOADS
from rules.facts.heritage.brick import SEGMENTS, SIDES, WALLS
from rules.facts.heritage.building import LEVELS
from tests.rules.buildings import COTTAGE, SCHOOL
from tests.rules.edges import HAIR, answered, rows, value

PLAIN = {"bearing": True, "hollow": False, "thickness_mm": 240, "length_m": 10, "openings_m": 0, "slender_m": 0}
PLAIN |= {"brick_mpa": 10, "mortar_mpa": 5}


def of_wall(expression, *changes, storeys=1, floor=1, way="cross", **facts):
    id = f"{floor}-{way}-a"
    house = {"heritage.storeys": storeys, "brick_storey.gravity_kpa": 12, "brick_storey.inner_long_walls": 0}
    house |= {"level.height_m": 3, "brickwork.self_bearing_relief": True}
    return value(expression, answered(STANDARD, house, listed("brick_wall", {id: PLAIN | facts}), *changes), WALLS, id)


# Bearing?, direction, openings, storeys, floor; M0.4, M1, M2.5, M5, M10. Printed > used, at the two misprints.
APPENDIX_B = """
no  cross -      1 1  0.0219 0.0148 0.0095 0.0069 0.0050
no  long  -      2 2  0.0292 0.0197 0.0127 0.0092 0.0066
no  cross -      2 1  0.0366 0.0256 0.0172 0.0129 0.0094
no  long  window 1 1  0.0198 0.0137 0.0090 0.0067 0.0032>0.0048
no  long  window 2 2  0.0263 0.0183 0.0120 0.0089 0.0064
no  long  window 2 1  0.0322 0.0228 0.0157 0.0120 0.0089
yes long  window 1 1  0.0223 0.0158 0.0108 0.0081 0.0060
yes long  window 2 2  0.0298 0.0211 0.0135>0.0144 0.0108 0.0080
yes long  window 2 1  0.0346 0.0253 0.0180 0.0139 0.0106
yes cross -      1 1  0.0258 0.0179 0.0118 0.0088 0.0064
yes cross -      2 2  0.0344 0.0238 0.0158 0.0117 0.0085
yes cross -      2 1  0.0413 0.0296 0.0205 0.0156 0.0116
yes cross door   1 1  0.0245 0.0171 0.0115 0.0086 0.0062
yes cross door   2 2  0.0326 0.0228 0.0153 0.0114 0.0085
yes cross door   2 1  0.0386 0.0279 0.0196 0.0150 0.0112"""
GRADES = [F(grade) for grade in ("0.4", "1", "2.5", "5", "10")]


@pytest.mark.parametrize("row", rows(APPENDIX_B), ids=lambda row: " ".join(row[:5]))
def test_appendix_b(row):
    bearing, way, pattern, storeys, floor, *cells = row
    wall = {"bearing": bearing == "yes", "way": way, "storeys": int(storeys), "floor": int(floor)}
    wall |= {"opening_pattern": "door"} if pattern == "-" else {"openings_m": 1, "opening_pattern": pattern}
    used = [F(cell.split(">")[-1]) for cell in cells]
    for n, grade in enumerate(GRADES):
        assert of_wall(indices.PRINTED, mortar_mpa=grade, **wall) == F(cells[n].split(">")[0])
        assert of_wall(indices.CELL, mortar_mpa=grade, **wall) == used[n]
        assert of_wall(indices.CELL, mortar_mpa=grade - HAIR, **wall) == used[max(n - 1, 0)]


@pytest.mark.parametrize(("brick", "expected"), [(7.5, "0.0088"), (7.499, "0.0118")])
def test_brick_under_mu7_5_takes_the_next_weaker_mortar(brick, expected):
    assert of_wall(indices.CELL, brick_mpa=brick) == F(expected)


def test_a_self_bearing_wall_and_a_heavier_storey_need_more():
    assert of_wall(indices.WALL_XI, {"brick_storey.gravity_kpa": 18}, bearing=False) == F("0.0069") * F("1.575")
    assert of_wall(indices.WALL_XI) == F("0.0088")


# Storeys, floor; L and B at M1, M2.5 and M5.
@pytest.mark.parametrize(
    "row", rows("1 1  7.2 7.7 9.0 9.0 9.0 9.0 \n 2 2  5.3 7.8 7.8 12.0 10.0 15.0 \n 2 1  4.3 6.4 6.2 8.9 8.4 12.0")
)
def test_table_4(row):
    for way, cells in (("cross", row[2::2]), ("long", row[3::2])):
        wall = {"storeys": int(row[0]), "floor": int(row[1]), "way": way}
        for grade, cell, weaker in zip(GRADES[1:], [*cells, cells[-1]], [0, *cells], strict=True):
            assert of_wall(table4.WALL_LIMIT, mortar_mpa=grade, **wall) == F(cell)
            assert of_wall(table4.WALL_LIMIT, mortar_mpa=grade - HAIR, **wall) == F(weaker)
            assert of_wall(table4.TABLE_4, mortar_mpa=grade, **wall) == F(cell)


@pytest.mark.parametrize(
    ("hollow", "printed"),
    [
        (True, "299:0 300:0.9 360:1.15 420:1.4 500:1.4"),
        (False, "239:0 240:1 260:1.05 280:1.1 325:1.25 370:1.4 395:1.5 420:1.6 455:1.7 490:1.8 600:1.8"),
    ],
)
def test_table_5(hollow, printed):
    for thickness, factor in (pair.split(":") for pair in printed.split()):
        assert of_wall(table4.KIND, hollow=hollow, thickness_mm=thickness) == F(factor)


@pytest.mark.parametrize(
    ("way", "changes", "facts", "factor"),
    [
        ("long", {"brick_storey.inner_long_walls": 1}, {}, "1.4"),
        ("long", {"brick_storey.inner_long_walls": 2}, {}, "1.8"),
        ("cross", {"brick_storey.inner_long_walls": 2}, {}, "1"),
        ("cross", {"brick_storey.gravity_kpa": 15}, {}, "0.8"),
        ("cross", {"brick_storey.gravity_kpa": 6}, {}, "1"),
        ("cross", {}, {"openings_m": 5}, "0.5"),
        ("long", {}, {"openings_m": 8}, "0.625"),
        ("long", {}, {"bearing": False}, "1.25"),
        ("long", {"level.height_m": 3.6}, {}, "1"),
        ("long", {"level.height_m": 3.601}, {}, "0"),
        ("long", {"heritage.storeys": 3}, {}, "0"),
    ],
)
def test_the_notes_to_table_4(way, changes, facts, factor):
    printed = F("8.4") if way == "cross" else 12
    assert of_wall(table4.WALL_LIMIT, changes, storeys=2, way=way, **facts) == printed * F(factor)


def test_one_storey_is_held_to_9_m():
    assert of_wall(table4.WALL_LIMIT, thickness_mm=490) == 9


@pytest.mark.parametrize(
    ("mortar", "width", "advised"),
    [
        *((2.5, width, advised) for width, advised in ((11.1, False), (11.101, True), (12, True), (12.001, False))),
        (2.499, 7.8, False),
        (4.999, 12, True),
        (5, 15, False),
    ],
)
def test_a_width_that_passes_only_by_the_misprint(mortar, width, advised):
    wall = {"storeys": 2, "floor": 2, "way": "long", "mortar_mpa": mortar}
    assert of_wall(table4.LEANS_ON_MISPRINT, {"brick_storey.width_m": width}, **wall) is advised


def regular():
    """Nothing in tables 7 and 8 applies, and a missing tie calls for the composite index."""
    sound = {"brickwork.toothed": False, "brickwork.main_beam_seat_mm": "none", "subsoil.site_class": "ii"}
    sound |= {"brick_pier.listed": [], "brickwork.truss_seat_mm": 240, "brickwork.butted_purlin_seat_mm": "none"}
    sizes = dict.fromkeys(("bearing_pier_m", "non_bearing_end_m", "inner_corner_m", "beam_corner_m"), "none")
    return COTTAGE | sound | on("brick_storey", "1", **sizes)


REGULAR = answered(STANDARD, regular())
TWO = {"heritage.storeys": 2}
SEAT, PIER, STIFFNESS = "brickwork.truss_seat_mm", "brick_storey.bearing_pier_m@1", "brick_storey.stiffness_ratio@1"
SPACING, BEAM = "brick_storey.spacing_m@1", "brickwork.main_beam_seat_mm"
SPLIT, STEPPED = "brick_index.split_level_m", "brick_index.stepped"


@pytest.mark.parametrize(
    ("changes", "psi_1", "rows_hit"),
    [
        ({SPACING: 9, SPLIT: 0.5}, "1", 0),
        ({SPACING: 9.001}, "0.9", 1),
        ({SPLIT: 0.501}, "0.9", 1),
        ({STEPPED: True}, "0.9", 1),
        (TWO | {STIFFNESS: 2}, "1", 0),
        (TWO | {STIFFNESS: 2.001}, "0.85", 1),
        (TWO | {STIFFNESS: 2.999}, "0.85", 1),
        (TWO | {STIFFNESS: 3}, "0.75", 1),
        ({SEAT: 239}, "0.9", 1),
        ({SEAT: 204.1}, "0.9", 1),
        ({SEAT: 204}, "0.8", 1),
        ({SPACING: 10, STEPPED: True, SEAT: 200}, "0.648", 3),
        ({"brick_wall.mortar_mpa": 1}, "1", 0),
        ({"brick_wall.mortar_mpa": 0.999}, "0.9", 0),
    ],
)
def test_table_7(changes, psi_1, rows_hit):
    house = answered(STANDARD, REGULAR, changes)
    assert value(indices.PSI_1, house, LEVELS, "1") == F(psi_1)
    assert value(indices.ROWS_HIT, house, LEVELS, "1") == rows_hit


@pytest.mark.parametrize(
    ("changes", "storey", "segment"),
    [
        ({PIER: 1, BEAM: 490}, "1", "1"),
        ({PIER: 0.999}, "0.95", "0.95"),
        ({PIER: 0.901}, "0.95", "0.95"),
        ({PIER: 0.9}, "0.9", "0.9"),
        ({BEAM: 489}, "0.8", "0.7"),
        ({"brick_storey.carries_cantilever@1": True}, "0.8", "0.8"),
        (listed("brick_pier", {"1-a": {"tied": True}}), "0.8", "0.8"),
        (listed("brick_pier", {"1-a": {"tied": False}}), "0.6", "0.6"),
    ],
)
def test_table_8(changes, storey, segment):
    house = answered(STANDARD, REGULAR, changes, listed("wall_segment", {"1-cross-a": {"carries_beam": True}}))
    assert value(indices.PSI_2, house, LEVELS, "1") == F(storey)
    assert value(indices.SEGMENT_PSI_2, house, SEGMENTS, "1-cross-a") == F(segment)


@pytest.mark.parametrize(
    ("action", "printed"),
    [("compression", "0.95 0.85 0.75"), ("bending", "0.90 0.80 0.70"), ("bearing", "0.90 0.85 0.75")],
)
def test_table_a1(action, printed):
    first, middle, last = map(F, printed.split())
    by_age = {
        0: first,
        100: first,
        200: (first + middle) / 2,
        300: middle,
        400: (middle + last) / 2,
        500: last,
        900: last,
    }
    for years, k in by_age.items():
        member = {"material": "aged", "dead_load_only": False, "action": action, "service_years": years}
        assert value(appendix_a.K, answered(STANDARD, listed("member_force", {"a": member})), FORCES, "a") == k


@pytest.mark.parametrize(
    ("material", "dead_only", "k"),
    [("included", True, "1"), ("sound", False, "1"), ("sound", True, "0.8"), ("new", False, "0.85")],
)
def test_the_other_factors_of_a_2_5(material, dead_only, k):
    member = listed("member_force", {"a": {"material": material, "dead_load_only": dead_only}})
    assert value(appendix_a.K, answered(STANDARD, member), FORCES, "a") == F(k)


@pytest.mark.parametrize("taken", [1, 4, 5])
def test_a_sampled_load_is_1_1_times_the_mean(taken):
    samples = {f"sample_{n}_kpa": n if n <= taken else "none" for n in range(1, 6)}
    load = answered(STANDARD, listed("sampled_load", {"a": samples}))
    assert value(appendix_a.SAMPLES, load, LOADS, "a") == taken
    assert value(appendix_a.SAMPLED, load, LOADS, "a") == F(taken + 1, 2) * F("1.1")


def test_the_average_index_by_formula_1():
    """The school's two long walls: 2 × 16.5 × 0.24 m² on 240 m², with 0.0158 × 12.5/12 and λ = 1.5."""
    expected = F("7.92") / (240 * F("0.0158") * F("12.5") / 12 * F("1.5"))
    assert value(indices.BETA, answered(STANDARD, SCHOOL), SIDES, "1-long") == expected


@pytest.mark.parametrize(
    ("storeys", "entered", "factor"),
    [(1, {}, "1.15"), (2, {"analysis.equivalent_mass_source": "Made up"}, "0.85")],
)
def test_the_earthquake_action_by_formula_a_2(storeys, entered, factor):
    loads = {"level.gravity_kn": 1000, "level.height_m": 3, "analysis.action_factor": "none"}
    hall = answered(STANDARD, {"heritage.storeys": storeys, "analysis.equivalent_mass_factor": 0.85}, loads, entered)
    force = F("0.72") * 1000 * storeys
    assert value(appendix_a.FREQUENT, hall) == force * F("0.25") * F(factor)
    assert value(appendix_a.RARE, hall) == force * F("0.95") * F(factor)
    assert value(appendix_a.AT_1_15, hall) == force * F("0.25") * F("1.15")
    assert value(appendix_a.F_I, hall, LEVELS, "1") == force * F("0.25") * F(factor) / (1 if storeys == 1 else 3)


@pytest.mark.parametrize(("actual", "used"), [(0.5, "0.7"), (0.701, "0.701")])
def test_the_roof_live_load_is_at_least_0_7(actual, used):
    assert value(appendix_a.ROOF_LIVE, answered(STANDARD, {"analysis.roof_live_kpa": actual})) == F(used)


@pytest.mark.parametrize(
    ("wall", "pier", "outside"),
    [
        ({}, {}, False),
        ({"thickness_mm": 239}, {}, True),
        ({"brick_mpa": 7.499, "mortar_mpa": 1}, {}, False),
        ({"brick_mpa": 7.499, "mortar_mpa": 0.999}, {}, True),
        ({}, {"brick_mpa": 4.999}, True),
        ({}, {"mortar_mpa": 0.399}, True),
    ],
)
def test_what_lies_outside_appendix_b(wall, pier, outside):
    members = listed("brick_wall", {"1-cross-a": PLAIN | wall})
    members |= listed("brick_pier", {"1-a": {"brick_mpa": 5, "mortar_mpa": 0.4} | pier})
    assert value(indices.OFF_TABLES, answered(STANDARD, {"heritage.storeys": 1}, members)) is outside


@pytest.mark.parametrize(("way", "open_m", "factor"), [("long", 5, "1"), ("long", 6, "5/6"), ("cross", 3, "5/6")])
def test_the_opening_factor_of_table_4(way, open_m, factor):
    walls = listed("brick_wall", {f"1-{way}-a": PLAIN | {"openings_m": open_m}})
    assert value(table4.OPENINGS, answered(STANDARD, {"heritage.storeys": 1}, walls), SIDES, f"1-{way}") == F(factor)


@pytest.mark.parametrize(("load", "factor"), [(9, "1"), (12, "1"), (15, "0.8")])
def test_the_load_factor_of_table_4_never_adds(load, factor):
    house = answered(STANDARD, {"heritage.storeys": 1, "brick_storey.gravity_kpa": load})
    assert value(table4.WEIGHT, house, LEVELS, "1") == F(factor)


def test_a_house_that_misses_no_detail_has_no_factors():
    cottage = answered(STANDARD, otherwise_sound(COTTAGE))
    assert [value(psi, cottage, LEVELS, "1") for psi in (indices.PSI_1, indices.PSI_2)] == [1, 1]


def test_a_mass_factor_with_no_source_is_not_used():
    hall = answered(STANDARD, {"heritage.storeys": 2, "analysis.equivalent_mass_factor": 0.85})
    assert isinstance(value(appendix_a.MASS_FACTOR, hall), Unknown)
