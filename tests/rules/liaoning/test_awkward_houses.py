"""Ways of recording an awkward house that must not pass it."""

from functools import cache

import pytest

from rules.engine import Outcome, Reason, assess, read_answers
from rules.examples import liaoning, shapes
from rules.examples.builder import on_walls, otherwise_sound
from rules.facts.strengthening import is_source
from rules.liaoning_2021 import STANDARD
from rules.planning import plan_for


@cache
def sound(build):
    return otherwise_sound(STANDARD, build())


def judged(build, changes):
    house = sound(build) | changes
    return assess(STANDARD, read_answers(STANDARD, house | otherwise_sound(STANDARD, house)))


def missed(found):
    return {each.clause for each in found.findings if each.outcome is Outcome.NOT_MET}


BRICK = {"material": "fired_solid", "thickness_mm": 370, "unit_mpa": 10, "mortar_mpa": 2.5}
OWN_WALLS = {f"wall.{id}@b1-{place}": each for id, each in BRICK.items() for place in ("left", "right", "back")}
RUBBLE = {"wall.material@1-back": "flat_rubble", "wall.thickness_mm@1-back": 400} | OWN_WALLS


@pytest.mark.parametrize(
    ("changes", "clause"),
    [
        ({"wall.openings@1-back": "0.9x2@1; 1.2x1.2@2.5"}, "4.2.9-2"),  # a pier of 0.6 m, where 0.8 m is the least
        (RUBBLE, "8.1.1"),
    ],
)
def test_the_wall_that_a_lean_to_rests_on_is_a_bearing_wall_whatever_is_recorded(changes, clause):
    assert clause in missed(judged(shapes.lean_to, changes | {"wall.bearing@1-back": False}))


def test_a_wall_that_no_other_block_rests_on_keeps_the_limits_of_a_non_bearing_wall():
    found = judged(shapes.lean_to, {"wall.openings@1-front": "1.5x1.5@1.05; 1x2.1@3.15"})
    assert "4.2.9-2" not in missed(found)


@pytest.mark.parametrize(
    ("build", "changes"),
    [
        (shapes.set_back, {"wall.present@1-right": False}),
        (shapes.lean_to, {"wall.extent_m@1-back": 6.9}),
        (liaoning.brick, {"wall.skin_mm@1-left": 120}),
    ],
)
def test_a_wall_that_is_cut_away_or_only_skinned_with_brick_is_queried(build, changes):
    found = judged(build, changes)
    assert found.conclusion.id == "incomplete"
    queried = {gap.key.partition("@")[2] for gap in found.missing if gap.reason is Reason.CONFLICT}
    assert queried == {key.partition("@")[2] for key in changes}


@pytest.mark.parametrize("words", ["无。", "没有依据", "不清楚", "待查", " N/A ", "no source", "x", "3", "--"])
def test_saying_that_there_is_no_source_gives_none(words):
    assert not is_source(words)


@pytest.mark.parametrize("words", ["GB 50702", "无锡某试验报告", "Northeast test 3"])
def test_a_source_may_begin_like_a_denial(words):
    assert is_source(words)


@pytest.mark.parametrize("other", [{}, {"wall.crack_mm@1-x1": 1}])
def test_the_first_step_strengthens_the_one_wall_that_is_proven_weak(other):
    house = {"wall.openings@1-front": "2.4x1.8*3", "site.intensity": "8", "pier.non_bearing_m": 1, "site.soil": "firm"}
    found = judged(liaoning.brick, house | on_walls(liaoning.brick(), "wall.mortar_mpa", "0.4~2.5") | other)
    weak = [each.member.id for each in found.findings if (each.clause, each.outcome) == ("A.2.1", Outcome.NOT_MET)]
    assert (weak, plan_for(found).first_step.id) == (["1-front"], "mesh_facing:1-front")
