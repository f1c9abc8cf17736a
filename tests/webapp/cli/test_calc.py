"""Expected values are cells of the printed tables, or appendix A worked in floats."""

from math import sqrt

import pytest

from tests.webapp.cli.running import anju, as_json

SHEAR = {"masonry": "brick", "mortar": "M2.5", "area-m2": "1.2", "stress-mpa": "0.1"}
WIDTH = {"table": "B.0.1-1", "intensity": "7(0.15g)", "storeys": 2, "floor": 1, "mortar": "M5", "spacing": 4.5}
BRICK_KN = 0.85 * sqrt(1 + 0.45 * 0.1 / 0.08) / 1.2 * 2.38 * 0.08 * 1.2 * 1000


def shear(changes=()):
    return ["calc", "wall-shear", *(f"--{name}={value}" for name, value in (SHEAR | dict(changes)).items())]


def width(changes=()):
    return ["calc", "width", *(f"--{name}={value}" for name, value in (WIDTH | dict(changes)).items())]


@pytest.mark.parametrize(
    "typed",
    [{}, {"mortar": "2.5"}, {"mortar": "ｍ２．５"}, {"mortar": "M4"}, {"area-m2": "1,2 m²"}, {"masonry": "Brick"}],
)
def test_wall_shear(typed):
    assert as_json(*shear(typed))["capacity_kn"] == pytest.approx(BRICK_KN)


def test_a_wall_that_bears_nothing_takes_0_95():
    assert as_json(*shear(), "--non-bearing")["capacity_kn"] == pytest.approx(BRICK_KN * 0.95 / 0.85)


@pytest.mark.parametrize(
    "typed",
    [
        {},
        {"intensity": "７（０．１５ｇ）", "storeys": "２", "spacing": "450cm"},
        {"intensity": "7度 (0.15G)", "mortar": "m5", "table": "表b.0.1－1"},
    ],
)
def test_width_is_interpolated_between_7_8_and_8_6(typed):
    assert {"allowed": True, "lower_m": 4, "upper_m": 8.2}.items() <= as_json(*width(typed)).items()


def test_0_3g_is_0_30g():
    assert as_json(*width({"intensity": "8(0.3g)", "storeys": 1, "spacing": 3}))["upper_m"] == 6.9


def test_a_dash_allows_no_width():
    dash = width({"mortar": "M2.5", "spacing": 6})
    assert {"allowed": False, "lower_m": None, "upper_m": None}.items() <= as_json(*dash).items()
    assert "Not allowed" in anju(*dash).stdout


def test_a_wall_class_may_be_circled():
    stone = {"table": "D.0.1-1", "intensity": "7", "storeys": 1, "mortar": "M1", "spacing": 3}
    assert "needs a wall class" in anju(*width(stone), status=2).stderr
    assert as_json(*width(stone | {"wall-class": "②"})) == as_json(*width(stone | {"wall-class": 2}))


def test_results_read_in_both_languages():
    assert "202.3 kN" in anju(*shear()).stdout
    assert "4 至 8.2 m" in anju(*width(), "--lang", "zh").stdout


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (shear({"mortar": "M0.3"}), "too weak"),
        (shear({"masonry": "straw"}), "no masonry called straw"),
        (shear({"area-m2": "-1"}), "--area-m2: This cannot be negative"),
        (shear({"stress-mpa": "nan"}), "--stress-mpa: “nan” is not a number"),
        (shear({"area-m2": ""}), "--area-m2"),
        (width({"spacing": 9.1}), "over the last row"),
        (width({"storey-height": 3.7}), "up to 3.6 m"),
        (width({"storeys": 3}), "not floor 1 of 3"),
        (width({"floor": 1.5}), "--floor: This must be a whole number"),
        (width({"intensity": "7(0.2g)"}), "is not one of"),
        (width({"table": "B.1"}), "no table B.1"),
    ],
)
def test_what_is_off_the_table_is_an_error_that_says_why(arguments, named):
    result = anju(*arguments, "--json", status=2)
    assert result.stdout == ""
    assert named in result.stderr
