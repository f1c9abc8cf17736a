"""DB11 appendix A: what an analysis must be given."""

import pytest

from rules.db11_1689_2019 import STANDARD
from rules.examples.heritage import analysed, listed, otherwise_sound
from tests.rules.buildings import SHED
from tests.rules.edges import answered, edges, found

shed = answered(STANDARD, otherwise_sound(SHED))


def force(**facts):
    member = {"effect": 1, "resistance": 100, "material": "included"} | facts
    return analysed("analysis.sections") | listed("member_force", {"a": member})


SAMPLED = analysed("analysis.sections") | listed("sampled_load", {"a": {f"sample_{n}_kpa": 1 for n in range(1, 5)}})


@edges(
    ("A.2.1", shed, force(), "member_force.gamma_ra@a", {1: "met", 0.999: "unknown"}),
    ("A.2.4 a)", shed, SAMPLED, "sampled_load.sample_5_kpa@a", {1: "met", "none": "advisory"}),
)
def test_limits(clause, house, changes, key, given, expected):
    assert found(STANDARD, answered(STANDARD, house, changes, {key: given}), clause) == expected


@pytest.mark.parametrize(("gravity", "expected"), [(1000, "met"), (None, "unknown")])
def test_the_action_waits_for_the_gravity_load(gravity, expected):
    loads = analysed("analysis.sections") | {"level.gravity_kn": gravity, "analysis.action_factor": "none"}
    assert found(STANDARD, answered(STANDARD, shed, loads), "A.2.2") == expected
