"""What must hold of the Liaoning standard on any survey, tried on examples with a few answers changed.

ANJU_PROPERTY_RUNS sets how many surveys are made, for a longer search.
"""

import os
import random
from collections import Counter
from fractions import Fraction
from functools import cache

import pytest

from rules.engine import CANNOT_TELL, NONE, Choice, Number, Outcome, Reason, YesNo, assess, locate, read_answers
from rules.examples import liaoning, shapes
from rules.facts.layers import LAYERS
from rules.facts.strengthening import ADDED
from rules.liaoning_2021 import STANDARD

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "90"))
OPENINGS = ("none", "0.9x2.1", "1.2x1.2*3", "1.5x1.5*2; 1x2.1", "2.4x1.8*3", "4x2.5*4", "0.3x0.3", "25x6*40")
MEMBER_IDS = ("1", "2", "3", "1-left", "1-x1", "1-x2", "1-mid", "1-front", "1-back", "2-right", "2-x1", "2-front")


def judge(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def meets(answers):
    return judge(answers).conclusion.id == "meets"


def fact_of(key):
    return locate(STANDARD, key)[0]


@cache
def examples():
    surveys = [example.survey()["answers"] for example in (*liaoning.EXAMPLES, *shapes.EXAMPLES)]
    return surveys, [each for each in surveys if meets(each)]


@cache
def every_key():
    return [
        fact.key(member)
        for fact in STANDARD.facts.values()
        for member in (filter(None, map(fact.owner.parse, MEMBER_IDS)) if fact.owner else [None])
    ]


@cache
def seen_in_examples(fact):
    return [value for survey in examples()[0] for key, value in survey.items() if key.partition("@")[0] == fact.id]


def a_number(rng, fact):
    low, high = rng.choice([fact.expected, fact.expected, fact.limits])
    value = rng.choice([low, high, *[low + (high - low) * Fraction(rng.random() ** 2)] * 6])
    return int(value) if fact.whole else float(min(max(round(value, rng.choice([0, 1, 2])), low), high))


def a_value(rng, fact):
    """Any one valid value."""
    if isinstance(fact, YesNo | Choice):
        return rng.choice(list(fact.options))
    if isinstance(fact, Number):
        return NONE if fact.none and rng.random() < 0.25 else a_number(rng, fact)
    return rng.choice(OPENINGS) if fact.type == "openings" else rng.choice(["A made-up name", "虚构 {0} <b>"])


def widened(rng, fact, answer):
    """A range or a set of candidates that still includes the answer."""
    if isinstance(answer, dict) and "value" in answer:
        return {**answer, "value": widened(rng, fact, answer["value"])}
    if isinstance(fact, Number) and type(answer) in (int, float) and rng.random() < 0.6:
        other = a_number(rng, fact)
        return {"min": min(answer, other), "max": max(answer, other)}
    listed = answer["any_of"] if isinstance(answer, dict) and "any_of" in answer else [answer]
    return {"any_of": [*listed, CANNOT_TELL if rng.random() < 0.15 else a_value(rng, fact)]}


def an_answer(rng, fact):
    value, kind = a_value(rng, fact), rng.random()
    if kind < 0.2:
        value = widened(rng, fact, value)
    elif kind < 0.27:
        value = CANNOT_TELL
    return {"value": value, "unconfirmed": True} if rng.random() < 0.07 else value


def a_likely_answer(rng, fact):
    if fact.sound is not None:
        return fact.sound
    return rng.choice(seen_in_examples(fact)) if seen_in_examples(fact) else a_value(rng, fact)


def completed(rng, answers, pick):
    """Answer what is asked until nothing is left."""
    for _ in range(30):
        if not (keys := judge(answers).unanswered):
            return answers
        assert not answers.keys() & set(keys)
        answers = answers | {key: pick(rng, fact_of(key)) for key in keys}
    raise AssertionError("the questions never end")


@cache
def a_survey(seed):
    """An example with some answers changed, and the keys of those. Half start from `meets` and change one or two."""
    rng = random.Random(seed)
    near = seed % 2 == 0
    answers = dict(rng.choice(examples()[near]))
    changed = []
    for _ in range(rng.choice([1, 1, 2] if near else [2, 4, 8, 25])):
        key = rng.choice(list(answers) if near or rng.random() < 0.7 else every_key())
        answer = an_answer(rng, fact_of(key))
        alike = [each for each in answers if fact_of(each) is fact_of(key)] if rng.random() < 0.3 else []
        answers |= dict.fromkeys([key, *alike], answer)
        changed += [key, *alike]
        if rng.random() < 0.4:  # follow-up questions can then be changed in their turn
            answers = completed(rng, answers, a_likely_answer)
    if rng.random() < 0.7:
        answers = completed(rng, answers, a_likely_answer if near or rng.random() < 0.6 else an_answer)
    return answers, changed


def surveys(step=1):
    for seed in range(0, RUNS, step):
        answers, changed = a_survey(seed)
        yield seed, random.Random(f"property {seed}"), answers, changed


def targets(rng, answers, changed):
    """Sets of keys to weaken: the changed ones, which hold the defect, and some others."""
    one = rng.choice(changed)
    return [[one], changed, [one, *rng.sample(list(answers), 2)]]


def summary(assessment):
    return (
        assessment.conclusion,
        assessment.so_far,
        assessment.deciding,
        [(each.check, each.member, each.outcome, each.gaps) for each in assessment.findings],
        assessment.alarms,
        assessment.notes,
        assessment.missing,
        assessment.asked,
        assessment.rulings,
        assessment.assumptions,
    )


def test_the_surveys_reach_both_sides_of_meets():
    found = [judge(answers) for _, _, answers, _ in surveys()]
    conclusions = Counter(each.conclusion.id for each in found)
    one_defect = sum(len({f.clause for f in each.findings if f.outcome is Outcome.NOT_MET}) == 1 for each in found)
    assert min(conclusions[each] for each in ("meets", "incomplete", "repair", "strengthen")) >= RUNS // 20
    assert one_defect >= RUNS // 10
    assert any(each.urgent for each in found)


@pytest.mark.parametrize("weaken", ["remove", "cannot_tell", "widen", "unconfirm"])
def test_knowing_less_never_gives_meets(weaken):
    for seed, rng, answers, changed in surveys():
        if meets(answers):
            continue
        for keys in targets(rng, answers, changed):
            less = {key: weakened(rng, weaken, key, answers[key]) for key in keys}
            assert not meets(answers | less), (seed, {key: (answers[key], less[key]) for key in keys})


def weakened(rng, how, key, answer):
    if how == "widen":
        return widened(rng, fact_of(key), answer)
    if how == "unconfirm":
        return answer if isinstance(answer, dict) and "value" in answer else {"value": answer, "unconfirmed": True}
    return None if how == "remove" else CANNOT_TELL


def test_widening_an_answer_never_silences_an_alarm():
    for seed, rng, answers, changed in surveys():
        if judge(answers).urgent:
            for keys in targets(rng, answers, changed):
                wider = {key: widened(rng, fact_of(key), answers[key]) for key in keys}
                assert judge(answers | wider).urgent, (seed, wider)


def test_the_order_of_answers_changes_nothing():
    for seed, rng, answers, _ in surveys():
        shuffled = dict(rng.sample(list(answers.items()), len(answers)))
        assert summary(judge(shuffled)) == summary(judge(answers)), seed


def test_meets_is_clean_and_incomplete_names_a_gap():
    for seed, _, answers, _ in surveys():
        found = judge(answers)
        if found.conclusion.id == "meets":
            assert not found.urgent, seed
            assert not [f for f in found.findings if f.outcome is Outcome.NOT_MET], seed
            assert not [f for f in found.findings if f.outcome is Outcome.UNKNOWN and f.check.binding], seed
        elif found.conclusion.id == "incomplete":
            assert found.missing, seed
        assert found.deciding or found.conclusion.id == "incomplete", seed
        assert all(gap.key or gap.why for gap in found.missing), seed
        assert all(each.gaps for each in found.findings if each.outcome is Outcome.UNKNOWN), seed
        assert {gap.key for gap in found.missing if gap.reason is Reason.UNANSWERED} <= set(found.unanswered), seed


def test_answering_what_is_asked_comes_to_an_end():
    for seed, rng, answers, _ in surveys(step=3):
        kept = dict(rng.sample(list(answers.items()), rng.choice([0, len(answers) // 2, len(answers) - 3])))
        found = judge(completed(rng, kept, an_answer))
        assert not [gap for gap in found.missing if gap.reason is Reason.UNANSWERED], seed


# These count wherever they are recorded, asked or not.
KEPT = ("limits.", "column.material", "wall.unit_mpa", "wall.mortar_mpa", "roof.form", "roof.purlin_bearing_mm")
KEPT += ("roof.joints_on_supports", "roof.purlins_on_cross_walls", "pier.", "wall.present", "stair.walls_untied")
# These are never asked. They describe the house, for better or worse, once they are recorded.
OPTIONAL = ("plan.facing", "wall.start_m", "wall.extent_m", *(fact.id for fact in (*LAYERS.facts, *ADDED.facts)))


def test_an_answer_that_counts_unasked_never_brings_a_pass():
    for seed, rng, answers, _ in surveys(step=3):
        found = judge(answers)
        unasked = (key for key in every_key() if key not in found.asked and key not in answers)
        fuller = judge(answers | {key: an_answer(rng, fact_of(key)) for key in unasked if key.startswith(KEPT)})
        assert fuller.conclusion.id != "meets" or found.conclusion.id == "meets", seed
        assert fuller.risk.level >= found.risk.level, seed


def test_an_optional_answer_that_counts_is_shown_as_asked():
    def outcomes(found):
        return [(each.check, each.member and each.member.id, each.outcome) for each in found.findings]

    for seed, rng, answers, _ in surveys(step=3):
        found = judge(answers)
        for key in rng.sample([key for key in every_key() if key.startswith(OPTIONAL) and key not in answers], 6):
            fuller = judge(answers | {key: a_value(rng, fact_of(key))})
            # Part of a description waits for the rest of it, and cannot pass meanwhile.
            waits = fuller.conclusion.id != "meets" and any(each.startswith(OPTIONAL) for each in fuller.unanswered)
            assert outcomes(fuller) == outcomes(found) or key in fuller.asked or waits, (seed, key)


def test_an_answer_that_was_not_asked_and_is_no_defect_changes_nothing():
    for seed, rng, answers, _ in surveys(step=3):
        found = judge(answers)
        first, second = (
            {
                key: an_answer(rng, fact_of(key))
                for key in every_key()
                if key not in found.asked and key not in answers and not fact_of(key).adverse
                if not key.startswith(KEPT + OPTIONAL)
            }
            for _ in range(2)
        )
        fuller = judge(answers | first)
        assert fuller.findings == found.findings, seed
        # A new answer can speak for a disputed wall, or stand in for an unconfirmed one. It then counts as asked.
        second = {key: value for key, value in second.items() if key not in fuller.asked}
        assert summary(judge(answers | first | second)) == summary(fuller), seed
        if fuller.asked == found.asked:
            assert summary(fuller) == summary(found), seed


def test_everything_can_be_explained():
    for seed, rng, answers, _ in surveys():
        some = rng.sample(list(answers), 4)
        rough = answers | {
            key: weakened(rng, rng.choice(["remove", "cannot_tell", "widen"]), key, answers[key]) for key in some
        }
        for found in map(judge, (answers, rough)):
            for finding in found.findings:
                for line in found.working(finding):
                    assert line.value.zh and line.value.en, (seed, finding.clause)
            for chapter in found.chapters:
                for name in chapter.sheets:
                    assert found.sheet(name) is not None, (seed, name)
            assert found.ends is None or found.ends[0] is not found.ends[1], seed
