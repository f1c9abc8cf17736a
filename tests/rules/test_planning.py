import os
from fractions import Fraction
from itertools import combinations

import pytest

from benchmarks.weak_houses import weak_house
from rules.engine import Outcome, assess, read_answers
from rules.examples import liaoning
from rules.examples.builder import on_walls, otherwise_sound
from rules.inventory import CLAUSES
from rules.liaoning_2021 import STANDARD
from rules.planning import MEASURES, plan_for, total_cost

HOUSES = int(os.environ.get("ANJU_PROPERTY_RUNS", 90))


def assessed(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def planned(house, prices=None):
    answers = house | otherwise_sound(STANDARD, house)
    return answers, plan_for(assessed(answers), prices)


def missed(found, outcome=Outcome.NOT_MET):
    return {(each.check, each.member and each.member.id) for each in found.findings if each.outcome is outcome}


def ids(plan):
    return [each.id for each in plan.best.works]


def with_work(answers, works):
    return assessed(answers | {key: value for work in works for key, value in work.changes.items()})


def some_prices(seed):
    return {id: Fraction(20 + (seed * 37 + place * 101) % 500) for place, id in enumerate(MEASURES)}


@pytest.mark.parametrize("seed", range(HOUSES))
def test_a_plan_meets_or_names_what_remains_and_none_of_it_can_be_dropped(seed):
    answers, plan = planned(weak_house(seed), some_prices(seed) if seed % 5 == 0 else None)
    best = plan.best
    after = assessed(best.answers(answers))
    assert (after.conclusion.id == "meets") == (best.outlook in ("meets", "would_meet"))
    assert {(each.check, each.member and each.member.id) for each in best.remaining} == missed(after)
    assert set(best.to_survey) == after.missing
    assert after.conclusion.id == "meets" or best.remaining or best.to_survey or best.outlook in ("move", "rebuild")
    assert {alarm.note for alarm in after.alarms} <= {alarm.note for alarm in plan.before.alarms}
    assert (plan.first_step in best.works) == bool(best.works)
    for work in best.works:
        without = with_work(answers, [each for each in best.works if each is not work])
        assert missed(without) - missed(after) or missed(without, Outcome.UNKNOWN) - missed(after, Outcome.UNKNOWN), (
            work.id
        )
        assert plan.forecast(set(ids(plan)) - {work.id}).outlook not in ("meets", "would_meet")
    for work in plan.offered:
        assert work.changes and work.quantities[0].unit == work.measure.unit
        assert not any(key.startswith(("site.", "house.", "plan.", "foundation.", "mortar.")) for key in work.changes)
        assert work.clause in {check.clause for chapter in STANDARD.chapters for check in chapter.checks}
        assert work.source is None or work.source.partition("-")[0] in CLAUSES["wenchuan-2008"]


TRUSSED = {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "pier.bearing_m": 1.5, "pier.bearing_end_m": 1.05}
TRUSSED |= on_walls(liaoning.brick(), "wall.bearing", True, "long")


@pytest.mark.parametrize(
    "kind, fault, work",
    [
        (liaoning.brick, {"wall.crack_mm@1-back": 0.5}, "fill_crack:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 3}, "mesh_strip:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 4.5}, "mesh_facing:1-back"),
        (liaoning.brick, {"wall.crack_mm@1-back": 6}, "rebuild:1-back"),
        (liaoning.brick, {"wall.mortar_mpa@1-left": 0.2, "site.intensity": "6"}, "relay:1-left"),
        (liaoning.brick, {"parts.unanchored_over_exit": True}, "secure_chimney"),
        (liaoning.brick, {"partition.sides_untied": True}, "tie_partitions"),
        (liaoning.brick, {"timber.rot": "severe"}, "replace_timber"),
        (liaoning.brick, {"roof.purlin_joint": "loose", "roof.purlin_bearing_mm": 120}, "splice"),
        (liaoning.brick, TRUSSED | {"roof.frame": "truss_without_chord"}, "bottom_chord"),
        (liaoning.brick, TRUSSED | {"roof.beam_bearing_mm": 120}, "lengthen_bearing"),
        (liaoning.timber, {"frame.joints_secured": False}, "fix_joints"),
        (liaoning.timber, {"frame.walls_tied_to_posts": False}, "tie_to_posts"),
        (liaoning.earth, {"lintel.bearing_mm": 120}, "lintels"),
        (liaoning.earth, {"ring.roof": "none"}, "ring_beam:roof"),
        (liaoning.earth, {"wall.present@1-x1": False}, "new_wall:1-x1"),
        (liaoning.earth, {"wall.buttress_depth_mm@1-left": "none", "wall.thickness_mm@1-left": 300}, "buttress:1-left"),
        (liaoning.stone, {"stone.mud_mortar": True}, "relay:stone"),
    ],
)
def test_one_fault_takes_one_measure(kind, fault, work):
    _, plan = planned(kind() | fault)
    assert (ids(plan), plan.best.outlook) == ([work], "would_meet")


@pytest.mark.parametrize(
    "fault, outlook",
    [
        ({}, "meets"),
        ({"site.ground": "dangerous", "wall.crack_mm@1-back": 3}, "move"),
        ({"house.use": "other"}, "engineer"),
        ({"foundation.settlement": "serious", "wall.crack_mm@1-back": 3}, "engineer"),
        ({"wall.crack_mm@1-back": "cannot_tell"}, "survey"),
        ({"wall.crack_mm@1-back": {"value": "none", "unconfirmed": True}}, "survey"),
    ],
)
def test_no_work_is_planned_where_none_would_help(fault, outlook):
    _, plan = planned(liaoning.brick() | fault)
    assert (ids(plan), plan.best.outlook) == ([], outlook)


def test_a_house_unfit_to_strengthen_is_to_be_rebuilt():
    example = next(each for each in liaoning.EXAMPLES if each.id == "earth-demolish")
    assert planned(example.build())[1].best.outlook == "rebuild"


def test_work_on_one_wall_does_not_settle_doubt_about_another():
    _, plan = planned(liaoning.brick() | {"wall.crack_mm@1-back": 3, "wall.leaning@1-left": "cannot_tell"})
    assert (ids(plan), plan.best.outlook) == (["mesh_strip:1-back"], "survey")
    assert "wall.leaning@1-left" in [gap.key for gap in plan.best.to_survey]


def test_mending_adds_no_strength():
    for width in (0.5, 3, 4.5, 6):
        _, plan = planned(liaoning.brick() | {"wall.crack_mm@1-back": width})
        _, sound = planned(liaoning.brick())
        mended, whole = (each.sheet("appendix_a").walls["1-back"] for each in (plan.best.after, sound.before))
        assert mended.between("capacity_kn") == whole.between("capacity_kn")


def test_a_new_wall_adds_its_own_weight_to_the_earthquakes_force():
    _, plan = planned(
        liaoning.brick_two_storeys() | on_walls(liaoning.brick_two_storeys(), "wall.present", False, "x1")
    )
    new = [each.id for each in plan.offered if each.measure.id == "new_wall"]
    before, after = (
        each.sheet("appendix_a").walls["1-back"].wall.shear for each in (plan.before, plan.forecast(new).after)
    )
    assert len(new) == 2
    assert after > before


def test_quantities_follow_from_the_sizes():
    """Three bays of 3.6 m, 5 m deep, with two inner walls; and a back wall of 10.5 by 3 m, less three windows."""
    _, plan = planned(liaoning.earth() | {"ring.roof": "none"})
    assert [each.amount for each in plan.best.works[0].quantities] == [Fraction("31.6"), 10]
    _, plan = planned(liaoning.brick() | {"wall.crack_mm@1-back": 6})
    assert plan.best.works[0].quantities[0].amount == Fraction("10.1")  # (31.5 - 4.32) * 0.37, rounded up


def test_the_first_step_ends_the_danger():
    _, plan = planned(liaoning.timber() | {"frame.walls_tied_to_posts": False, "timber.rot": "severe"})
    assert plan.before.urgent
    assert not plan.forecast([plan.first_step.id]).after.urgent


def weak_long_walls():
    return liaoning.brick_two_storeys() | {"site.intensity": "7(0.15g)", "wall.mortar_mpa@1-front": 1}


@pytest.mark.parametrize("dear", [None, "relay", "infill"])
def test_no_smaller_or_cheaper_choice_of_the_offered_work_meets(dear):
    prices = dear and dict.fromkeys(MEASURES, Fraction(10)) | {dear: Fraction(5000)}
    answers, plan = planned(weak_long_walls(), prices)
    assert (plan.best.outlook, plan.thorough, plan.cheapest) == ("would_meet", True, bool(dear))
    worth = (lambda works: total_cost(works, prices)) if dear else len
    choices = (each for size in range(4) for each in combinations(plan.offered, size))
    better = [each for each in choices if worth(each) < worth(plan.best.works)]
    assert better
    assert [each for each in better if with_work(answers, each).conclusion.id == "meets"] == []


def test_a_missing_price_is_not_a_low_one():
    _, plan = planned(weak_long_walls(), {"relay": Fraction(5000)})
    assert (ids(plan), plan.cheapest) == (ids(planned(weak_long_walls())[1]), False)
    assert any("no price" in note.en for note in plan.notes)


def test_a_house_that_the_table_cannot_pass_is_calculated():
    _, plan = planned(
        liaoning.brick() | on_walls(liaoning.brick(), "wall.mortar_mpa", 0.4) | {"capacity.method": "table"}
    )
    assert ("calculate" in ids(plan), plan.best.outlook) == (True, "would_meet")


def test_a_wall_whose_mortar_is_not_known_is_rebuilt_in_one_that_is():
    house = liaoning.brick() | {"wall.crack_mm@1-back": 6, "wall.mortar_mpa@1-back": "cannot_tell"}
    assert ids(planned(house)[1]) == ["relay:1-back"]
