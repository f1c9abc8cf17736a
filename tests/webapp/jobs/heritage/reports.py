"""Reports of made-up heritage buildings."""

from functools import cache

from rules.db11_1689_2019 import STANDARD
from rules.examples.heritage import EXAMPLES
from webapp.records.model import House, Survey
from webapp.reports.document import draft

EXAMPLE = {each.id.removeprefix("heritage-"): each for each in EXAMPLES}


@cache
def answers(example):
    return EXAMPLE[example].survey()["answers"]


def survey(example="hall-meets", changes=None, **more):
    kept = {key: value for key, value in (answers(example) | (changes or {})).items() if value is not None}
    return Survey("", House(address="A made-up hall"), STANDARD, kept, **more)


@cache
def printed(example, language="en"):
    return draft(survey(example), language).html
