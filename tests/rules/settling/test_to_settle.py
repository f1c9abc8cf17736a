"""What an incomplete result names, and that answering it does settle the house.

ANJU_PROPERTY_RUNS sets how many surveys are made, for a longer search.
"""

import os
import random
from functools import cache

import pytest

from rules.engine import CANNOT_TELL, Choice, Context, Number, Unknown, YesNo, assess, locate, read_answers
from rules.examples import every_example
from rules.liaoning_2021 import STANDARD
from rules.settling.things import to_settle
from tests.rules.houses import brick, changed, survey

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "24"))
UNSEEN = {"wall.unit_mpa": CANNOT_TELL, "ring.plinth": CANNOT_TELL, "timber.members_joined": CANNOT_TELL}
ENGINEER = {"engineer.name": "Made Up", "engineer.qualification": "Made-up licence", "engineer.source": "Report 1"}


def judge(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def outcomes(things, fact_id):
    [question] = [each for thing in things for each in thing.questions if each.fact.id == fact_id]
    return {each.answers.en: (each.conclusion.id, each.at_once) for each in question.results}


def test_things_come_easiest_first_with_what_each_outcome_gives():
    things = to_settle(survey(brick, UNSEEN, {"pier.bearing_m": "0.5~1.5"}))
    assert [each.way.id for each in things] == ["measure", "roof", "open_up", "test_units"]
    assert {each.at_best.id for each in things} == {"meets"}
    # 4.2.2-1 asks MU7.5, and 4.2.9-2 piers of 0.8 m, whose lack is mended under 4.2.14.
    assert outcomes(things, "wall.unit_mpa") == {"≥ 7.5 MPa": ("meets", False), "< 7.5 MPa": ("strengthen", True)}
    assert outcomes(things, "timber.members_joined") == {"Yes": ("meets", False), "No": ("strengthen", True)}
    assert outcomes(things, "pier.bearing_m")["≥ 0.8 m"] == ("meets", False)


def test_a_house_with_a_conclusion_has_nothing_to_settle():
    assert to_settle(survey(brick)) == to_settle(survey(brick, UNSEEN, walls__toothing="straight")) == []


def test_an_unseen_answer_that_cannot_matter_is_not_named():
    [thing] = to_settle(survey(brick, {"ring.plinth": CANNOT_TELL, "walls.junction_ties": CANNOT_TELL}))
    assert [each.keys for each in thing.questions] == [["ring.plinth"]]


def test_a_house_that_no_calculation_reaches_is_sent_to_an_engineer():
    [thing] = to_settle(survey(brick, capacity__method="calculation", plan__shape="irregular"))
    named = {key for each in thing.questions for key in each.keys}
    assert (thing.way.id, named) == ("engineer", {"capacity.method", "engineer.capacity_adequate", *ENGINEER})


def test_a_blank_survey_is_told_to_go_on_and_promised_nothing():
    [thing] = to_settle(judge({}))
    assert (thing.way.id, thing.at_best) == ("measure", None)
    assert not [each for each in thing.questions if each.results]


@pytest.mark.parametrize("example", every_example(), ids=lambda each: each.id)
def test_every_standard_has_a_way_forward_exactly_while_it_has_no_conclusion(example):
    answers = dict(list(example.answers().items())[:-3])
    found = assess(example.standard, read_answers(example.standard, answers))
    assert bool(to_settle(found)) == found.conclusion.pending


@cache
def houses():
    found = (each.answers() for each in every_example() if each.standard is STANDARD)
    vouched = ENGINEER | {"capacity.method": "engineer", "engineer.capacity_adequate": True}
    sound = (each | vouched if "block.kind@b" in each and n % 2 else each for n, each in enumerate(found))
    return [each for each in sound if judge(each).conclusion.id in ("meets", "repair")]


def blurred(rng, fact, answer):
    if isinstance(fact, Number) and not fact.whole and type(answer) in (int, float) and rng.random() < 0.6:
        low, high = fact.limits
        return {"min": float(max(low, round(answer * 0.6, 2))), "max": float(min(high, round(answer * 1.1, 2)))}
    return CANNOT_TELL


def as_it_turns_out(rng, key, answer, blur):
    """Mostly the example's own answer, and now and then any other that the survey left possible."""
    fact = locate(STANDARD, key)[0]
    if isinstance(blur, dict) and rng.random() < 0.15:
        return blur["min"]
    if answer is not None and rng.random() < 0.93:
        return answer
    if isinstance(fact, YesNo) or (isinstance(fact, Choice) and fact.sound):
        return rng.choice(list(fact.options))
    return answer


def really(truth, key):
    """The example's answer, which a wing may take from the main block."""
    fact, member = locate(STANDARD, key)
    if key in truth or not (member and member.part):
        return truth.get(key)
    value = fact.evaluate(Context(read_answers(STANDARD, truth)).of(member), member)
    return None if isinstance(value, Unknown) else fact.write(value)


def a_case(seed):
    rng = random.Random(seed)
    several = [each for each in houses() if "block.kind@b" in each]
    truth = rng.choice(several if seed % 3 == 0 else houses())
    fixed = ("plan", "method", "house", "placing", "engineer")
    facts = {key: locate(STANDARD, key)[0] for key in truth}
    ids = sorted({fact.id for fact in facts.values() if STANDARD.topic_of[fact].id not in fixed})
    ids = [id for id in ids if not id.startswith("block.")]
    chosen = {
        *rng.sample(ids, rng.randint(1, 8)),
        rng.choice(["wall.mortar_mpa", "wall.unit_mpa", "ring.plinth"]),
    }
    blurs = {
        key: blurred(rng, fact, truth[key]) for key, fact in facts.items() if fact.id in chosen and rng.random() < 0.8
    }
    return rng, truth, blurs


def test_answering_what_is_named_settles_the_house():
    tried = with_blocks = 0
    for seed in range(RUNS):
        rng, truth, blurs = a_case(seed)
        found = judge(truth | blurs)
        if not found.conclusion.pending:
            continue
        things = to_settle(found)
        assert 0 < len(things) <= 6, seed
        named = [key for thing in things for each in thing.questions for key in each.keys]
        real = {key: really(truth, key) for key in named}
        answers = {key: as_it_turns_out(rng, key, real[key], blurs.get(key)) for key in named}
        if judge(truth | answers).conclusion.pending:  # They contradict each other, or bring up new questions.
            answers = real
        after = judge(truth | blurs | answers)
        if follow_ups := set(after.unanswered) - found.asked:
            after = judge(truth | blurs | answers | {key: really(truth, key) for key in follow_ups})
        assert not after.conclusion.pending, (seed, named, after.missing)
        tried, with_blocks = tried + 1, with_blocks + ("block.kind@b" in truth)
    assert tried > RUNS / 2 and with_blocks > RUNS / 6


def test_an_estimate_is_settled_by_a_test_of_the_mortar():
    house = changed(brick, mortar__source="estimated", wall__mortar_mpa="0~5")
    [thing] = to_settle(survey(house))
    assert (thing.way.id, thing.questions[0].keys) == ("test_mortar", ["mortar.source"])
    assert survey(house, mortar__source="tested", wall__mortar_mpa=5).conclusion is thing.at_best is STANDARD.meets
