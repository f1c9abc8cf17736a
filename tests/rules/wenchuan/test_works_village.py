"""Chapters 2 and 11. Figures are from the printed page."""

import pytest

from rules.coverage import covered
from rules.engine import assess, read_answers
from rules.examples.wenchuan_works import EXAMPLES
from rules.inventory import CLAUSES
from rules.wenchuan_2008 import STANDARD, works
from tests.rules.edges import found as finding
from tests.rules.works import answers_of, check_limit, survey


def village(**changes):
    return survey("village", None, {f"village.{name}": value for name, value in changes.items()})


@pytest.mark.parametrize(
    "clause, name, on, past, missed",
    [
        ("2.3.1", "main_road_m", 4, 3.99, "not_met"),
        ("2.3.1", "second_road_m", 2.5, 2.49, "not_met"),
        ("11.1.2(1)", "main_road_m", 4, 3.99, "not_met"),
        ("11.1.2(2)", "second_road_m", 2.5, 2.49, "not_met"),
        ("11.1.2(3)", "lane_m", 2.5, 2.51, "advisory"),
        ("11.1.5(1)", "least_gradient_percent", 0.31, 0.3, "not_met"),
        ("11.1.5(2)", "greatest_gradient_percent", 5, 5.01, "advisory"),
        ("11.1.5(3)", "steep_run_m", 500, 501, "advisory"),
        ("11.1.5(5)", "least_crossfall_percent", 1, 0.99, "not_met"),
        ("11.1.5(5)", "greatest_crossfall_percent", 3, 3.01, "not_met"),
        ("11.2.1(1)", "water_m3_a_day", 20, 19.99, "not_met"),  # 500 people at 40 litres
        ("11.2.1(2)", "water_m3_a_day", 30, 29.99, "advisory"),  # 500 people at 60 litres
        ("11.4.1(2)", "refuse_reach_m", 70, 70.1, "advisory"),
    ],
)
def test_limits(clause, name, on, past, missed):
    check_limit("village", None, clause, f"village.{name}", on, past, missed)


@pytest.mark.parametrize(
    "changes, expected",
    [
        ({}, "village_ready"),
        ({"second_road_m": "none", "lane_m": "none"}, "village_ready"),
        ({"greatest_gradient_percent": 4, "steep_non_slip": False}, "village_ready"),
        ({"greatest_gradient_percent": 4.01, "steep_non_slip": False}, "village_improve"),
        ({"greatest_gradient_percent": 0.4}, "incomplete"),
        ({"fire_water": None}, "incomplete"),
        ({"fire_water": {"value": True, "unconfirmed": True}}, "incomplete"),
        ({"main_road_m": "3.5~4.5"}, "incomplete"),
        ({"standing": "none"}, "village_adjust"),
        ({"standing": "historic", "houses_in_hazard": True}, "village_adjust"),
        ({"too_dense": True, "large": True, "plan_approved": False}, "village_plan_first"),
        ({"too_dense": True, "large": True}, "village_adjust"),
        ({"moving": True, "plan_approved": False}, "village_plan_first"),
        ({"moving": True}, "village_ready"),
    ],
)
def test_conclusions(changes, expected):
    assert village(**changes).conclusion.id == expected


def test_every_yes_or_no_that_is_asked_can_be_missed():
    asked = [key for key in village().asked if isinstance(STANDARD.facts[key].sound, bool)]
    assert len(asked) > 35
    for key in asked:
        found = survey("village", None, {key: not STANDARD.facts[key].sound})
        assert any(each.outcome in ("not_met", "advisory") for each in found.findings), key


def test_houses_below_a_landslide_are_urgent():
    assert [village().urgent, village(houses_in_hazard=True).urgent] == [False, True]


def test_a_village_is_asked_and_told_nothing_of_a_house():
    found = village()
    assert {key.split(".")[0] for key in found.asked} == {"survey", "village"}
    assert "says nothing of any house" in found.conclusion.says.en


def test_a_design_is_asked_nothing_of_the_other_purposes():
    own = {fact.id for topic in works.TOPICS for fact in topic.facts}
    assert not {key.split("@")[0] for key in survey("repair", "brick", {"survey.purpose": "design"}).asked} & own


def test_no_clause_is_missing():
    own = ("2.", "11.", "5.3.", "6.3.", "F", *(f"{chapter}.{part}." for chapter in (7, 8, 9, 10) for part in (4, 5)))
    status = {row.clause: row.status for row in covered(STANDARD, CLAUSES[STANDARD.id]) if row.clause.startswith(own)}
    assert len(status) == 95
    assert "missing" not in status.values()
    numeric = (
        "6.3.2 7.4.1 7.5.1 7.5.2 7.5.4 8.4.1 9.4.2 9.4.3 9.4.4 9.4.5 9.5.3 10.4.1 10.4.2 10.4.3 10.5.1 10.5.2 10.5.5"
    )
    assert {status[clause] for clause in f"{numeric} 11.1.2 11.1.5 11.2.1 11.4.1 F".split()} == {"computed"}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.id)
def test_each_example_concludes_as_it_is_named(example):
    found = assess(STANDARD, read_answers(STANDARD, example.survey()["answers"]))
    assert example.id.endswith(found.conclusion.id.replace("_", "-"))


@pytest.mark.parametrize(("what", "most"), [("gradient", 3), ("crossfall", 2)])
def test_a_road_may_have_one_slope_throughout(what, most):
    for least, queried in ((most, False), (most + 0.1, True)):
        slopes = {f"village.least_{what}_percent": least, f"village.greatest_{what}_percent": most}
        assert (finding(STANDARD, answers_of("village", None, slopes), "11.1.5") == "conflict") is queried
