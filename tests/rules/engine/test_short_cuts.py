"""What the engine skips or puts off must not show in an assessment."""

from dataclasses import replace

import pytest

from rules.engine import Context, assess, read_answers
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
