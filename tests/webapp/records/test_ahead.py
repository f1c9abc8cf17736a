"""An assessment made before the lock is used only for a survey of which the rules would be told the same."""

import json
from dataclasses import replace

import pytest

from rules.examples import every_example
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.records import ahead, briefs, summaries
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import house_subject, survey_subject


@pytest.fixture
def store(tab):
    return tab.store


@pytest.fixture
def survey(store):
    [example] = [each for each in every_example() if each.id == "brick-meets"]
    return import_survey(store, read_survey(json.dumps(example.survey()).encode()), author="")[0]


@pytest.mark.parametrize("storeys", [True, {"any_of": [1, 3]}, None])
def test_a_draft_with_other_answers_lends_nothing(store, survey, storeys):
    assert survey.given["house.storeys"] == 1
    with ahead.drafted([replace(survey)], briefs.of), store.transaction():
        store.record(survey_subject(survey.id), {ANSWER + "house.storeys": storeys}, author="", action="answer")
        assert summaries.summarise(store, survey.id).assessment.conclusion.id != "meets"


def test_a_house_that_is_corrected_meanwhile_is_listed_as_corrected(store, survey):
    house = house_subject(survey.house.id)
    with summaries.preparing(store, [house]), store.transaction():
        store.record(house, {"village": "新村", "address": "8号"}, author="", action="describe")
        store.private.set(house, {"householder": "新户主"})
        summaries.refresh(store, [house])
    assert [(row.title, row.conclusion) for row in store.summaries.search("新户主")] == [("新村 8号", "meets")]
