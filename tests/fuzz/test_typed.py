"""Typed numbers and survey files."""

import json
from fractions import Fraction

import pytest

from rules.engine import BadAnswer, assess, read_answers, units
from rules.engine.numbers import SPELLINGS, read_number, read_range, show, tidy
from rules.examples import every_example
from sync import Store
from tests.fuzz.support import VALUES, fuzz, linux_only, mutated, reshaped
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey, write_survey
from webapp.errors import Refused

pytestmark = linux_only

PIECES = [*"0123456789" * 3, *".,-+~ e/．。３²½⑴㎡٣万到\0\ud800", "to", "M", "MU", "1e9", "nan", *SPELLINGS]
UNITS = [units.ONE, units.M, units.MM, units.MPA, units.PERCENT, units.M2]
HOUSE = {"village": "虚构村", "note": "made up", "position": {"latitude": 41.8, "longitude": 123.4, "accuracy_m": 5}}


def test_a_typed_number_is_refused_or_reads_back_the_same():
    def read(case):
        typed, unit = case
        for number in read_range(typed, unit):
            assert read_number(show(number, 9), unit) == number or len(show(number, 9)) > 40

    def make(chance):
        return "".join(chance.choices(PIECES, k=chance.choice([1, 2, 3, 4, 6, 40]))), chance.choice(UNITS)

    fuzz(make, read, BadAnswer, cases=3000)


@pytest.mark.parametrize("typed", ["⒈5", "3㉑", "㊿", "1²", "3①", "🄂5", "1m³5"])
def test_signs_that_only_fold_into_digits_are_no_number(typed):
    with pytest.raises(BadAnswer):
        read_range(typed, units.M)


def test_every_character_beside_a_digit_is_refused_unless_it_is_a_digit():
    odd = [each for each in map(chr, range(0x80, 0x20000)) if not each.isdecimal() and tidy(each)[:1].isdecimal()]
    assert len(odd) > 100
    for each in odd:
        with pytest.raises(BadAnswer):
            read_number("1" + each)


def test_a_mixed_range_is_read_in_one_unit():
    assert read_range("3米6~4米2", units.M) == (Fraction("3.6"), Fraction("4.2"))


@pytest.mark.parametrize("damage", ["bytes", "shape", "answer"])
def test_a_survey_file_is_refused_or_can_be_assessed_stored_and_written(damage, tmp_path):
    surveys = [example.survey() for example in every_example()]

    def make(chance):
        survey = chance.choice(surveys)
        answers = dict(chance.sample(list(survey["answers"].items()), min(len(survey["answers"]), 12)))
        key = chance.choice(list(answers))
        survey = survey | {"house": HOUSE, "date": "2026-05-01", "answers": answers, "notes": {key: "made up"}}
        if damage == "bytes":
            return mutated(chance, json.dumps(survey, ensure_ascii=False).encode())
        if damage == "answer":
            value = chance.choice([*VALUES, answers[key]])
            wrapped = [
                {"any_of": value},
                {"any_of": [value, answers[key]]},
                {"value": answers[key], "unconfirmed": value},
            ]
            answers[key] = chance.choice([value, *wrapped, reshaped(chance, answers[key])])
        return json.dumps(reshaped(chance, survey) if damage == "shape" else survey).encode()

    def read(data):
        survey = read_survey(data)
        assess(survey.standard, read_answers(survey.standard, survey.given))
        assert read_survey(write_survey(survey)).given == survey.given
        import_survey(store, survey, author="")

    with Store(tmp_path) as store, store.transaction():
        fuzz(make, read, Refused, cases=120)
