"""Reading answers as people type them and as files hold them."""

import json
import random
from fractions import Fraction as F

import pytest

from rules.engine import NONE, BadAnswer, BadAnswers, Choice, Number, Span, Text, Words, YesNo, choices, read_answers
from rules.engine.numbers import read_number, show
from rules.engine.units import MM, MPA, ONE, PERCENT, M
from rules.liaoning_2021 import STANDARD

NAME = Text("名", "Name")
LENGTH = Number("length", NAME, M, "0.5~25", "2~8")
CRACK = Number("crack", NAME, MM, "0~5000", "0~50", none=Text("没有", "None"), sound=NONE)
COUNT = Number("count", NAME, ONE, "1~6", whole=True)
TIED = YesNo("tied", NAME)
RING = Choice("ring", NAME, choices(none=("无", "None"), timber=("木", "Timber")))
WORDS = Words("words", NAME)


def refusal(fact, given):
    with pytest.raises(BadAnswer) as caught:
        fact.read(given, fact.id)
    return caught.value


def nested(wrap, depth, core=3):
    for _ in range(depth):
        core = wrap(core)
    return core


@pytest.mark.parametrize(
    "typed",
    [
        "3,6",
        "3，6",
        "３．６",
        "3。6",
        "3.6 m",
        "3.6M",
        "360cm",
        "3600毫米",
        "3米6",
        "3 米 6",
        "3米60",
        " 3.6\u200b",
        3.6,
    ],
)
def test_ways_to_write_3_6_metres(typed):
    assert LENGTH.read(typed, "length") == F(18, 5)


@pytest.mark.parametrize(
    "typed, unit, expected",
    [("M2.5", MPA, F(5, 2)), ("MU10", MPA, 10), ("0.24m", MM, 240), ("25%", PERCENT, 25), ("0,240", M, F(6, 25))],
)
def test_grades_and_other_units(typed, unit, expected):
    assert read_number(typed, unit) == expected


@pytest.mark.parametrize(
    "typed",
    [
        "",
        " ",
        ".",
        "3.6.1",
        "3 6",
        "3,6,1",
        "3.6 kg",
        "3.6 MPa",
        "1e1",
        "3²",
        "2~3²",
        "③",
        "3½",
        "三",
        "3~",
        "2~3~4",
        "nan",
    ],
)
def test_what_is_no_length_is_refused(typed):
    assert refusal(LENGTH, typed).why.zh


@pytest.mark.parametrize("typed", ["1,200", "1，200", "+1,200", "1,200 mm", "1~1,200"])
def test_a_comma_before_three_digits_is_queried_both_ways(typed):
    assert refusal(CRACK, typed).suggestions == (F(6, 5), 1200)


def test_millimetres_in_a_field_of_metres_are_refused_with_what_was_meant():
    error = refusal(LENGTH, "3600")
    assert error.suggestions == (F(18, 5),)
    assert "Did you mean 3.6 m?" in error.why.en


def test_a_possible_but_unusual_value_is_kept_and_queried():
    assert LENGTH.query(LENGTH.read("24", "length")).suggestions == (F(12, 5),)
    assert LENGTH.query(LENGTH.read("8", "length")) is None
    assert LENGTH.query(LENGTH.read("cannot_tell", "length")) is None
    assert CRACK.query(CRACK.read({"any_of": ["none", 3]}, "crack")) is None
    assert "60 mm" in CRACK.query(CRACK.read({"any_of": ["none", 60]}, "crack")).why.en


@pytest.mark.parametrize(
    "fact, given, says",
    [
        (LENGTH, "-3", "negative"),
        (LENGTH, "0", "not possible"),
        (LENGTH, "25.001", "not possible"),
        (LENGTH, "4~3", "smaller end"),
        (LENGTH, "none", "not a number"),
        (COUNT, "1.5", "whole"),
        (Number("share", NAME, PERCENT, "0~100"), "1间", "not a unit"),
        (TIED, 1, "true or false"),
        (RING, "steel", "none, timber"),
        (RING, {"any_of": [None, "timber"]}, "none, timber"),
        (WORDS, "a\x00b", "cannot be shown"),
        (WORDS, "\ud800", "cannot be shown"),
        (WORDS, "字" * 201, "200"),
        (LENGTH, {"any_of": []}, "1 to 20"),
        (LENGTH, {"any_of": [3] * 21}, "1 to 20"),
    ],
    ids=lambda value: ascii(getattr(value, "id", value))[:20],
)
def test_a_refusal_names_its_cause(fact, given, says):
    assert says in refusal(fact, given).why.en


@pytest.mark.parametrize(
    "given",
    ["3~3.6", "3-3,6", "3～3。6", "3至3.6米", "3 to 3.6", "300~360cm", "3m~360cm", "3~3米6", {"min": 3, "max": "3,6"}],
)
def test_ways_to_write_a_range(given):
    value = LENGTH.read(given, "length")
    assert isinstance(value, Span)
    assert (value.low, value.high) == (3, F(18, 5))
    assert LENGTH.write(value) == {"min": 3, "max": 3.6}


def test_equal_ends_and_equal_candidates_are_one_value():
    assert LENGTH.read("3~3", "length") == 3
    assert LENGTH.read({"any_of": [3.6, "360cm"]}, "length") == F(18, 5)
    assert TIED.read({"any_of": [True, "是"]}, "tied") is True


def test_a_crack_of_no_width_is_no_crack():
    assert CRACK.read(0, "crack") is NONE


def test_what_is_stored_reads_back_exactly():
    rng = random.Random(1)
    for _ in range(500):
        digits = rng.randrange(1, 5000 * 10**9)
        value = CRACK.read(f"{digits // 10**9}.{digits % 10**9:09d}", "crack")
        assert CRACK.read(json.loads(json.dumps(CRACK.write(value))), "crack") == F(digits, 10**9)


HOSTILE = {
    "nan": float("nan"),
    "infinity": float("inf"),
    "huge float": 1e308,
    "huge integer": 10**5000,
    "huge text": "9" * 10**6,
    "list": [3],
    "empty object": {},
    "bytes": b"3",
    "half a range": {"min": 3},
    "range of nothing": {"min": None, "max": None},
    "range of truths": {"min": False, "max": True},
    "range of ranges": {"min": {"min": 1, "max": 2}, "max": [3]},
    "candidates as text": {"any_of": "345"},
    "null candidate": {"any_of": [None]},
    "deep list": nested(lambda core: [core], 5000),
    "deep candidates": nested(lambda core: {"any_of": [core] * 20}, 5000),
    "deep wrapper": nested(lambda core: {"value": core, "unconfirmed": True}, 5000),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_every_fact_refuses_a_hostile_value(name):
    for fact in STANDARD.facts.values():
        assert len(refusal(fact, HOSTILE[name]).why.en) < 1000


@pytest.mark.parametrize("fact", [LENGTH, COUNT, RING, WORDS])
def test_a_truth_is_no_number_code_or_text(fact):
    assert refusal(fact, True).why.en


def test_random_typing_is_read_or_refused_in_printable_words():
    rng = random.Random(2)
    pieces = [*"0123456789.,，。~-+ 米m%x*;{}²٣\x00\ud800", "cm", "to", "none", "{0}"]
    facts = [LENGTH, CRACK, COUNT, TIED, RING, WORDS, STANDARD.facts["wall.openings"]]
    read = 0
    for _ in range(4000):
        typed, fact = "".join(rng.choices(pieces, k=rng.randint(1, 7))), rng.choice(facts)
        try:
            said = fact.describe(fact.read(typed, "key"))
            read += 1
        except BadAnswer as error:
            said = error.why
        assert (said.zh + said.en).isprintable(), ascii(typed)
    assert read > 100


def test_blank_is_unanswered_and_never_zero():
    given = {"plan.depth_m": "", "plan.bays": None, "wall.crack_mm@1-left": " \u3000", "roof.attic": False}
    assert read_answers(STANDARD, given).values == {"roof.attic": False}


@pytest.mark.parametrize("mark, unconfirmed", [(True, True), ("copied", True), (None, True), (0, True), (False, False)])
def test_only_false_confirms_a_wrapped_answer(mark, unconfirmed):
    answers = read_answers(STANDARD, {"plan.bays": {"value": 3, "unconfirmed": mark}})
    assert (answers.values, bool(answers.unconfirmed)) == ({"plan.bays": 3}, unconfirmed)


def test_every_bad_key_and_value_is_named():
    bad = ["plan.dept_m", "plan.depth_m@1", "wall.crack_mm", "wall.crack_mm@9-top", "plan.bays", "\ud800"]
    with pytest.raises(BadAnswers) as caught:
        read_answers(STANDARD, dict.fromkeys(bad, 99) | {"plan.depth_m": 6})
    assert list(caught.value.problems) == bad
    assert b"Did you mean plan.depth_m?" in str(caught.value).encode()


def test_only_the_first_unknown_ids_get_a_guess():
    with pytest.raises(BadAnswers) as caught:
        read_answers(STANDARD, {f"plan.depth_m{n}": 1 for n in range(5000)})
    assert len(caught.value.problems) == 5000
    assert str(caught.value).count("Did you mean") == 20


@pytest.mark.parametrize("value, shown", [(F(2, 3), "0.667"), (F(-1, 10**5), "0"), (F(-5, 2), "-2.5"), (240, "240")])
def test_printing_rounds_and_drops_zeros(value, shown):
    assert show(value) == shown
