"""Expected values are cells of the printed appendix B, or its two corrections."""

import pytest

from tests.webapp.cli.running import anju, as_json

CELL = {"table": "B.1", "wall": "window", "storeys": 1, "floor": 1, "mortar": "M10"}


def base_ratio(**changes):
    return ["calc", "base-ratio", *(f"--{name}={value}" for name, value in (CELL | changes).items())]


@pytest.mark.parametrize(
    ("changes", "xi0", "printed"),
    [
        ({}, 0.0048, 0.0032),
        ({"table": "表 b1", "mortar": "Ｍ１０", "wall": "Window"}, 0.0048, 0.0032),
        ({"table": "B.2", "storeys": 2, "floor": 2, "mortar": "M2.5"}, 0.0144, 0.0135),
        ({"table": "B.2", "mortar": "M2.5"}, 0.0108, 0.0108),
        ({"table": "B.2", "mortar": "4.9"}, 0.0108, 0.0108),  # between grades, the weaker
        ({"table": "B.3", "wall": "door"}, 0.0062, 0.0062),
    ],
)
def test_a_cell_is_given_with_what_was_printed(changes, xi0, printed):
    found = as_json(*base_ratio(**changes))
    assert (found["xi0"], found["printed"]) == (xi0, printed)
    assert found["rulings"] or xi0 == printed


def test_a_correction_is_never_silent():
    said = anju(*base_ratio(), "--lang=en").stdout
    assert "0.0048" in said
    assert "0.0032" in said


@pytest.mark.parametrize(
    "changes",
    [{"table": "B.4"}, {"wall": "door"}, {"storeys": 3}, {"floor": 2}, {"mortar": "0.3"}, {"mortar": "strong"}],
)
def test_nothing_is_given_off_the_table(changes):
    refused = anju(*base_ratio(**changes), "--json", status=2)
    assert refused.stdout == ""
    assert refused.stderr.strip()
