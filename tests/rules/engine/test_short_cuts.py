"""What the engine skips or puts off must not show in an assessment."""

import gc
import weakref
from dataclasses import replace

import pytest

from rules.engine import Context, assess, read_answers, recent
from rules.engine.values import bounds
from rules.examples import every_example

EXAMPLES = every_example()


@pytest.fixture(params=EXAMPLES, ids=lambda each: each.id)
def survey(request):
    example = request.param
    return example.standard, read_answers(example.standard, example.answers())


def test_checks_ruled_out_together_find_what_each_finds_alone(survey):
    found, alone = assess(*survey), Context(survey[1])
    for chapter, part in found.applied:
        for check in chapter.checks:
            assert check.findings(part) == check.findings(alone.of(part.part)), check.clause


def test_explaining_first_adds_no_question_or_ruling(survey):
    plain, explained = assess(*survey), assess(*survey)
    copy = replace(explained, findings=[])
    for each in explained.findings[::3]:
        explained.working(each)
    assert explained.risk == plain.risk
    for other in (explained, copy):
        assert (other.asked, other.rulings, other.notes) == (plain.asked, plain.rulings, plain.notes)


BY_ID = {each.id: each for each in EXAMPLES}


def sums(found):
    walls = (wall for sheet in found.sheets("appendix_a") for wall in getattr(sheet, "walls", {}).values())
    figures = [(each.member.name, bounds(each.wall.shear), bounds(each.between("capacity_kn"))) for each in walls]
    return figures, found.findings, found.missing, found.asked, found.rulings


@pytest.mark.parametrize("id", ["brick-estimated-mortar-incomplete", "lean-to"])
def test_no_change_of_an_answer_leaves_the_last_calculation_in_place(id):
    standard, given = BY_ID[id].standard, BY_ID[id].answers()
    before, altered = read_answers(standard, given), 0
    first = sums(assess(standard, before))[0]
    for key, value in given.items():
        if type(value) in (int, float) and key.partition("@")[2] in ("", "1", "1-front", "b", "b1-left"):
            other = value + 1 if standard.facts[key.partition("@")[0]].whole else {"min": value, "max": value * 1.05}
        elif key.startswith(("wall.openings", "wall.bearing", "wall.present")) and key.endswith(("1-x1", "1-back")):
            other = not value if type(value) is bool else "0.8x1.9"
        else:
            continue
        after = read_answers(standard, given | {key: other})
        assess(standard, before)
        following = sums(assess(standard, after))
        recent.forget()
        assert following == sums(assess(standard, after)), key
        altered += following[0] != first
    assert altered > 8


def test_an_answer_that_appendix_a_does_not_read_does_not_have_it_worked_again():
    example = BY_ID["brick-estimated-mortar-incomplete"]
    sheets = [
        assess(example.standard, read_answers(example.standard, example.answers() | change)).sheet("appendix_a")
        for change in ({}, {"site.ground": "dangerous"})
    ]
    assert sheets[0].every_wall["1-left"].sections is sheets[1].every_wall["1-left"].sections
    assert sheets[0].house.model is not sheets[1].house.model


def test_a_plain_house_is_freed_without_the_collector():
    example = BY_ID["brick-meets"]
    found = assess(example.standard, read_answers(example.standard, example.answers()))
    context = weakref.ref(found.context)
    gc.disable()
    try:
        del found
        assert context() is None
    finally:
        gc.enable()
