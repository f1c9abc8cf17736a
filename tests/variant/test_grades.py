"""A standard with conclusions of its own works on a device and in an office, with no change to either."""

import json

import pytest

from tests.variant.extending import run_with

WORST_FIRST = ("bad", "bad", "warn", "open", "good")


@pytest.fixture(scope="module")
def found(tmp_path_factory):
    code = "from tests.variant.graded_county import main; main()"
    return json.loads(run_with("graded-2031", tmp_path_factory.mktemp("graded"), code))


@pytest.mark.parametrize(
    "name, heading, tone, box, advice, notice",
    [
        ("a", "✓ Grade A", "good", "passed", "Consider the improvements", "passed this check"),
        ("b", "! Grade B", "warn", "failed", "trained builder", "needs repair"),
        ("c", "× Grade C", "bad", "failed", "Have an engineer design", "needs strengthening"),
        ("d", "× Grade D", "bad", "failed", "somewhere safe to stay", "advise rebuilding"),
        ("open", "? Not graded", "open", "open", "Have the survey finished", "unfinished"),
    ],
)
def test_a_device_shows_reports_and_explains_each_grade(found, name, heading, tone, box, advice, notice):
    house = found["houses"][name]
    assert (house["heading"], house["colour"], house["report"]) == (
        heading,
        f"conclusion tone-{tone}",
        f"verdict {box}",
    )
    assert advice in house["advice"]
    assert notice in house["notice"]
    assert (house["statuses"], house["plan"]) == ([200], 400)  # only Liaoning's standard has a planner


def test_lists_and_the_map_put_the_worst_first_in_its_colour(found):
    assert found["home"] == found["colours"] == [f"chip tone-{tone}" for tone in WORST_FIRST]
    assert (found["pins"], found["concluded"]) == ([*WORST_FIRST], ["d", "c", "b", "a"])
    assert found["verdict"] == "conclusion tone-warn"
    assert "Grade D, Grade C Grade B Grade A" in found["legend"]


def test_an_office_counts_and_exports_the_grades(found):
    assert found["counts"]["status"] == {"a": 1, "b": 1, "c": 1, "d": 1, "incomplete": 1}
    assert found["counts"]["urgent"] == 1
    assert found["overview"].startswith("Grade D 1 Grade C 1 Grade B 1 Grade A 1 No conclusion 1")
    assert found["api"] == {"a": "a", "b": "b", "c": "c", "d": "d", "open": "incomplete"}
    assert found["standings"] == ["Grade D", "Grade C", "Grade B", "No conclusion", "Grade A"]
    assert found["geojson"] == ["d", "c", "b", "incomplete", "a"]
