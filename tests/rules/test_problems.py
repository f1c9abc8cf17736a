"""What was found, in plain words."""

import re

import pytest

from benchmarks.weak_houses import weak_house
from rules.engine import assess, read_answers
from rules.facts import dangers
from rules.liaoning_2021 import STANDARD
from rules.problems import problems, wording_of
from rules.problems.wording import OF_SIGN, WORDINGS
from tests.rules.houses import brick, brick_two_storeys, stone, survey, timber

CAN_FAIL = [
    check
    for chapter in STANDARD.chapters
    for check in chapter.checks
    if check.binding and check.verb != "agree" and check.about
]


def told(found, language="zh"):
    return [each.says[language] for each in problems(found)]


def test_every_check_that_can_fail_and_every_danger_sign_has_plain_words():
    assert [(check.clause, check.requirement.says.en) for check in CAN_FAIL if not wording_of(check)] == []
    assert {sign.says for sign in (*dangers.SIGNS, *STANDARD.urgent)} <= OF_SIGN.keys()


def test_no_wording_quotes_a_requirement_or_a_figure():
    for each in WORDINGS.values():
        assert not re.search(r"不得|严禁|不宜|限值|须有|\d", each.found.zh + each.so.zh), each.id
        assert not re.search(r"\b(must|shall|limit)\b|\d", f"{each.found.en} {each.so.en}"), each.id


def test_a_sound_house_has_no_problem():
    assert told(survey(brick)) == []


def test_the_worst_comes_first():
    found = survey(brick, {"wall.crack_mm@1-back": 2, "wall.leaning@1-left": True}, walls__flue_in_junction=True)
    listed = problems(found)
    assert [each.id for each in listed if each.id != "weak_wall" and "windows" not in each.id][:1] == ["leaning_wall"]
    assert [(each.id, each.level) for each in listed[-2:]] == [("flue", 2), ("crack", 1)]
    assert listed[-2].says.zh == "烟道掏空了墙角，地震时墙容易往外倒"
    assert [wall.id for wall in listed[-1].walls] == ["1-back"]


def test_a_wide_crack_is_told_once_though_several_clauses_fail_it():
    listed = problems(survey(brick, {"wall.crack_mm@1-back": 8}))
    assert [each.id for each in listed if "1-back" in [wall.id for wall in each.walls]] == ["wide_crack"]


def test_a_weak_wall_with_large_windows_says_so():
    found = survey(brick, {"wall.openings@1-front": "2.1x1.5*3"}, site__intensity="8", wall__mortar_mpa=1)
    (weak,) = (each for each in problems(found) if each.id == "big_windows")
    assert weak.says.zh.endswith("墙窗大墙窄，抗震能力不足") and [wall.id for wall in weak.walls] == ["1-front"]
    assert "weak_house" not in [each.id for each in problems(found)]


def test_loose_gables_mark_the_end_walls():
    (loose,) = problems(survey(timber, gable__anchored=False))
    assert [wall.id for wall in loose.walls] == ["1-left", "1-right"]


def test_a_storey_is_named_only_where_there_are_two():
    assert "盖得太高" in [
        each.found.zh for each in problems(survey(brick, storey__height_m=4.6, house__eaves_height_m=4.7))
    ]
    assert "二层盖得太高" in [
        each.found.zh
        for each in problems(survey(brick_two_storeys, {"storey.height_m@1": 2.8, "storey.height_m@2": 3.7}))
    ]


@pytest.mark.parametrize("seed", range(12))
def test_a_house_that_fails_is_told_why(seed):
    found = assess(STANDARD, read_answers(STANDARD, weak_house(seed)))
    listed = problems(found)
    assert bool(listed) or not found.conclusion.calls_for_work
    assert all(each.so.zh and each.level <= max(found.risk.level, 1) for each in listed)


def test_a_kind_of_wall_that_the_table_bars_is_not_called_too_tall():
    listed = [each.id for each in problems(survey(stone, wall__material="flat_rubble", site__intensity="8"))]
    assert "not_here" in listed and not {"many_storeys", "too_tall"} & set(listed)
