"""Surveying a made-up hall: the grid, lists, "seen and sound", statuses and dated readings."""

from datetime import date
from fractions import Fraction as F

import pytest

from rules.db11_1689_2019 import STANDARD, field
from rules.db11_1689_2019.monitoring import sustained_rate
from rules.engine import BadAnswers, read_answers
from rules.examples import heritage as made
from rules.examples.heritage import on
from rules.facts.heritage import ground, timber
from rules.facts.heritage.timber import BEAMS, COLUMNS, JOINTS
from tests.rules.buildings import ENGINEER, SHED, appraise, judge, parts, worst

SOUND = made.otherwise_sound(SHED)


def test_the_grid_generates_named_and_placed_members():
    found = judge(made.hall())
    assert [len(field.members(found, kind)) for kind in (COLUMNS, BEAMS, JOINTS)] == [60, 104, 60]
    assert [len(field.members(found, COLUMNS, *tags)) for tags in (["axis:B"], ["axis:3"], ["role:eave_column"])] == [
        10,
        6,
        16,
    ]
    (post,) = field.members(found, COLUMNS, "axis:B", "axis:3")
    assert (post.id, post.name.zh, post.name.en) == ("1-B3", "B3 金柱", "Inner column B3")
    assert (post.points, field.axes(found).x[2], field.axes(found).y[1]) == (
        ((2, 1),),
        ("3", F("7.6")),
        ("B", F("2.4")),
    )
    assert [each.name.zh for each in field.members(found, BEAMS, "axis:1")][:2] == ["A1-B1 抱头梁", "B1-C1 大梁"]


def test_seen_and_sound_fills_in_no_number():
    assert not [
        fact.id
        for fact in STANDARD.facts.values()
        if fact.type in ("number", "integer", "series") and fact.sound is not None
    ]


@pytest.mark.parametrize(
    "facts, status, conclusion",
    [
        ({}, "sound", "meets"),
        ({"seen": None}, "unseen", "incomplete"),
        ({"seen": "hidden"}, "hidden", "incomplete"),
        ({"seen": "cannot_tell"}, "open", "incomplete"),
        ({"seen": {"value": "sound", "unconfirmed": True}}, "open", "incomplete"),
        ({"seen": {"any_of": ["sound", ["split"]]}}, "open", "incomplete"),
        ({"seen": ["lean"]}, "open", "incomplete"),
        ({"seen": "lean", "head_shift_mm": 28}, "within", "meets"),
        ({"seen": ["lean"], "head_shift_mm": "20~30"}, "open", "incomplete"),
        ({"seen": "sound", "head_shift_mm": 29}, "not_met", "incomplete"),
        ({"seen": ["lean", "other_size"], "head_shift_mm": 28}, "open", "incomplete"),
        (
            {"seen": ["lean", "other_size"], "head_shift_mm": 28, "type": "own", "unbraced_mm": 4000},
            "not_met",
            "incomplete",
        ),
        ({"seen": ["crack"], "crack_depth_mm": 95, "crack_accepted": "Old and stable"}, "accepted", "meets"),
    ],
)
def test_a_members_status(facts, status, conclusion):
    found = appraise(SOUND | ENGINEER | on("column", "1-A1", **facts))
    assert (field.statuses(found, COLUMNS)["1-A1"], found.conclusion.id) == (status, conclusion)
    assert (parts(found)[1] == "meets") is (conclusion == "meets")


def test_readings_are_asked_only_for_what_was_seen():
    found = appraise(SOUND | {"column.seen@1-A1": ["lean"]})
    post = field.members(found, COLUMNS)[0]
    assert [key for _, key in field.questions(found, timber.COLUMN, post)] == [
        "column.seen@1-A1",
        "column.head_shift_mm@1-A1",
    ]


def test_one_answer_goes_to_a_whole_axis():
    axis = field.members(appraise(SOUND), COLUMNS, "axis:B")
    found = appraise(SOUND | field.answer_all(timber.column, axis, "hidden"))
    assert list(field.statuses(found, COLUMNS).values()) == ["sound", "sound", "hidden", "hidden"]


def test_an_absent_column_takes_its_joint_with_it():
    found = appraise(SOUND | {"column.present@1-B2": False})
    assert [len(field.members(found, kind)) for kind in (COLUMNS, JOINTS)] == [3, 3]
    assert found.conclusion.id == "meets"


def test_a_member_added_later_opens_the_list_again():
    later = SOUND | field.add(COLUMNS, "k7") | on("column", "k7", seen="sound", label="擎檐柱")
    found = appraise(later)
    assert (found.conclusion.id, field.members(found, COLUMNS, "added")[0].name.zh) == ("incomplete", "擎檐柱")
    assert appraise(later | {"column.listed": ["k7"]}).conclusion.id == "meets"


@pytest.mark.parametrize("id", ["k7", "1-F9"])
def test_a_recorded_defect_counts_though_its_member_is_in_no_list(id):
    assert worst(appraise(SOUND | {f"column.seen@{id}": ["split"]}), "8.3.5 f)") == "not_met"
    struck = SOUND | on("column", id, present=False)
    assert [appraise(struck | on("column", id, seen=seen)).conclusion.id for seen in (["split"], None)] == [
        "incomplete",
        "meets",
    ]


def test_a_grid_past_the_limit_is_not_generated():
    found = appraise(SOUND | {"grid.bays": 40, "grid.rows": 22, "heritage.storeys": 15})
    assert (found.conclusion.id, field.members(found, COLUMNS)) == ("incomplete", [])


@pytest.mark.parametrize(
    "readings, rate",
    [
        ({(1, 10): 0, (2, 10): 3, (3, 9): 6}, None),
        ({(1, 10): 0, (2, 10): 9, (3, 10): 10}, 1),
        ({(1, 10): 0, (3, 10): 6}, F(29, 10)),  # 0.1 mm a day, and February 2024 has 29
        ({(1, 10): 0, (2, 10): 3, (3, 10): 7, (4, 10): 7, (9, 10): 7}, 3),
    ],
)
def test_settlement_kept_up_for_two_months(readings, rate):
    assert sustained_rate([(date(2024, *day), F(value)) for day, value in readings.items()]) == rate


def test_readings_from_two_devices_merge_unless_one_day_differs():
    def read(*candidates):
        return read_answers(STANDARD, {"gauge.readings_mm@a": {"any_of": list(candidates)}}).values[
            "gauge.readings_mm@a"
        ]

    assert ground.readings.write(read({"2024年5月1日": "1,5"}, {"2024/4/1": "-0.2mm"})) == {
        "2024-04-01": -0.2,
        "2024-05-01": 1.5,
    }
    assert len(read({"2024-05-01": 1}, {"2024-05-01": 2}).options) == 2


@pytest.mark.parametrize(
    "key, value",
    [
        *(("column.seen@1-A1", each) for each in ([], ["sound", "lean"], ["leen"], [["lean"]], True, {})),
        *((f"column.seen@{id}", "sound") for id in ("1-I1", "16-A1", "1-A42", "", "A1")),
        ("beam.seen@1-A1-B2", "sound"),
        ("brick_wall.seen@north", "sound"),
        *(("column.listed", each) for each in (True, ["1-A1"], [1], "k7")),
        *(("analysis.sections_date", each) for each in ("2024-02-30", "31/05/2024", 2024)),
        *(
            ("gauge.readings_mm@a", each)
            for each in (
                {},
                [1],
                {"2024-05-01": True},
                {"May": 1},
                {"2024-05-01": float("nan")},
                {"2024-05-01": 10**400},
            )
        ),
        *(("record.history", each) for each in ("x" * 8001, "a\0b", 3)),
    ],
)
def test_a_bad_answer_is_refused_by_its_key(key, value):
    with pytest.raises(BadAnswers) as refused:
        read_answers(STANDARD, {key: value})
    assert list(refused.value.problems) == [key]
