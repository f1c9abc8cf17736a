"""Appendix A.2, against the printed tables, two made-up houses worked apart, and plain float arithmetic."""

from fractions import Fraction as F
from math import sqrt

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.mechanics.shear import mortar_columns, wall_shear
from rules.tables import OffTable

GRADES = "10 7.5 5 2.5 1 0.4"
PRINTED = {
    "brick": (GRADES, "0.17 0.14 0.11 0.08 0.05 0.03"),
    "block": (GRADES, "0.09 0.08 0.06 - - -"),
    "autoclaved": (GRADES, "0.12 0.10 0.08 0.06 - -"),
    "stone": (GRADES, "0.21 0.19 0.16 0.11 0.07 0.04"),
    "earth": ("3.0 2.5 2.0 1.5 1.0 0.7 0.5", "0.09 0.08 0.07 0.06 0.05 0.04 0.04"),
}
CELLS = [
    (masonry, grade, f_v)
    for masonry, (grades, strengths) in PRINTED.items()
    for grade, f_v in zip(grades.split(), strengths.split(), strict=True)
]
NUMBERS = [cell for cell in CELLS if cell[2] != "-"]
TINY = F(1, 10**30)


@pytest.mark.parametrize("masonry, grade, f_v", NUMBERS)
def test_each_cell_against_float_arithmetic(masonry, grade, f_v):
    f_vm = 0.125 * sqrt(float(grade)) if masonry == "earth" else (2.70 if masonry == "stone" else 2.38) * float(f_v)
    s = 0.13 / float(f_v)
    zeta_n = 1 + 0.25 * s if masonry == "block" else sqrt(1 + 0.45 * s) / 1.2
    for bearing, gamma in [(True, "0.85"), (False, "0.95")]:
        wall = wall_shear(masonry, F(grade), F("1.7"), F("0.13"), bearing)
        assert (wall.mortar_mpa, wall.f_v, wall.gamma_be) == (F(grade), F(f_v), F(gamma))
        expected = (f_vm, zeta_n, float(gamma) * zeta_n * f_vm * 1.7e6 / 1000)
        assert (wall.f_vm, wall.zeta_n, wall.capacity_kn) == pytest.approx(expected, abs=2e-9)


@pytest.mark.parametrize("masonry, grade", [cell[:2] for cell in CELLS if cell[2] == "-"])
def test_a_dash_gives_no_capacity(masonry, grade):
    with pytest.raises(OffTable, match="too weak"):
        wall_shear(masonry, F(grade), F(1), F(0))


@pytest.mark.parametrize(
    "masonry, mortar, words",
    [("brick", "0.39", "A.2.2-1, which covers 0.4 to 10"), ("earth", "0.49", "A.2.2-2, which covers 0.5 to 3")],
)
def test_mortar_under_the_last_column_is_off_the_table(masonry, mortar, words):
    with pytest.raises(OffTable, match=words):
        wall_shear(masonry, F(mortar), F(1), F(0))


@pytest.mark.parametrize(
    "masonry, area, stress, words",
    [("straw", 1, 0, "no masonry called straw"), ("brick", -1, 0, "area"), ("brick", 1, -1, "stress")],
)
def test_bad_input_names_its_cause(masonry, area, stress, words):
    with pytest.raises(ValueError, match=words):
        wall_shear(masonry, F(5), F(area), F(stress))


@pytest.mark.parametrize("masonry", PRINTED)
def test_mortar_columns_ascend_and_leave_out_dashes(masonry):
    assert mortar_columns(masonry) == tuple(sorted(F(grade) for kind, grade, _ in NUMBERS if kind == masonry))


@pytest.mark.parametrize(
    "masonry, mortar, column",
    [("brick", "2.49", "1"), ("brick", "20", "10"), ("earth", "0.99", "0.7"), ("earth", "9", "3")],
)
def test_mortar_steps_down_for_both_strengths(masonry, mortar, column):
    assert wall_shear(masonry, F(mortar), F(1), F("0.1")) == wall_shear(masonry, F(column), F(1), F("0.1"))


@pytest.mark.parametrize(
    "mortar, bearing, area, force, shear, zeta_n, capacity, carries",
    [
        # One storey in M1 at intensity 7. In both houses the cross walls bear and the long walls do not.
        ("1", True, "2.220", "111.7", "34.90", 1.004, 225.6, True),
        ("1", True, "1.224", "92.44", "72.98", 1.080, 133.7, True),
        ("1", False, "2.516", "90.69", "114.2", 0.9590, 272.8, True),
        # Two storeys in M2.5 at intensity 8: the ground floor's long walls fail.
        ("2.5", True, "1.440", "226.6", "162.6", 1.144, 266.6, True),
        ("2.5", True, "1.224", "329.6", "223.2", 1.321, 261.8, True),
        ("2.5", False, "1.200", "131.9", "274.2", 1.060, 230.1, False),
        ("2.5", False, "1.296", "145.7", "284.9", 1.065, 249.6, False),
        ("2.5", False, "1.080", "42.07", "128.4", 0.9201, 179.7, True),
    ],
)
def test_brick_walls_of_two_worked_houses(mortar, bearing, area, force, shear, zeta_n, capacity, carries):
    wall = wall_shear("brick", F(mortar), F(area), F(force) / F(area) / 1000, bearing)
    assert (wall.zeta_n, wall.capacity_kn) == pytest.approx((zeta_n, capacity), rel=6e-4)
    assert wall.carries(F(shear)) is carries


@pytest.mark.parametrize("s, zeta_n", [("0", "1"), ("4.9", "2.225"), ("5", "2.25"), ("5.1", "2.267"), ("10", "3.1")])
def test_block_on_both_sides_of_5(s, zeta_n):
    wall = wall_shear("block", F(5), F(1), F(s) * F("0.06"))
    assert (wall.zeta_n, wall.capacity_kn) == (F(zeta_n), F(zeta_n) * F("121.38"))  # 0.85 x 2.38 x 0.06 x 1000


def test_a_shear_on_the_limit_is_carried_and_the_least_more_is_not():
    wall = wall_shear("brick", F(1), F(1), F(0))
    limit = F("101.15") / F("1.2")  # 0.85 x 2.38 x 0.05 x 1000 / 1.2, a recurring decimal
    assert wall.carries(limit) and wall.carries(-limit)
    assert not wall.carries(limit + TINY) and not wall.carries(-limit - TINY)
    assert wall.capacity_kn == limit


def test_roots_are_rounded_down():
    wall = wall_shear("earth", F(2), F(1), F(0))
    assert wall.f_vm == F("0.176776695296625")  # sqrt(2) / 8
    assert wall.carries(wall.capacity_kn) and not wall.carries(wall.capacity_kn + F(1, 10**9))


def test_a_wall_with_no_section_carries_nothing():
    assert not wall_shear("brick", F(10), F(0), F(0)).carries(TINY)


def hundredths(least, most):
    return st.integers(least, most).map(lambda n: F(n, 100))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(st.sampled_from(list(PRINTED)), hundredths(1, 500), hundredths(0, 200_000), hundredths(1, 500), st.booleans())
def test_capacity_never_falls_as_mortar_area_or_vertical_force_grows(masonry, area, force_kn, more, bearing):
    def capacity(mortar, area, force_kn):
        return wall_shear(masonry, mortar, area, force_kn / area / 1000, bearing).capacity_kn

    weaker = 0
    for mortar in mortar_columns(masonry):
        base = capacity(mortar, area, force_kn)
        assert weaker <= base <= capacity(mortar + more, area, force_kn)
        assert base <= capacity(mortar, area + more, force_kn)
        assert base <= capacity(mortar, area, force_kn + 100 * more)
        weaker = base
