import re
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.engine import CANNOT_TELL, Number, assess, read_answers
from rules.facts import plan, site
from rules.liaoning_2021 import STANDARD, URGENT
from rules.self_check import OUTCOMES, PLACES, QUESTIONS, answers_of, asked, is_urgent, judge, read_replies
from rules.self_check.glossary import TERMS, term_for
from tests.rules.householders import replies_for

BY_ID = {question.id: question for question in QUESTIONS}
HOUSES = [
    dict(zip(("kind", "storeys", "roof"), codes, strict=True))
    for codes in product(*(question.offered for question in QUESTIONS[:3]))
]
SEEDED = settings(max_examples=80, derandomize=True, deadline=None, database=None)


def signs(question):
    return [option for option in question.options if option.to_do]


def test_no_house_is_asked_more_than_23_questions():
    assert max(len(asked(house)) for house in HOUSES) == 23


def test_every_question_offers_cannot_tell_and_only_speaks_of_the_surveys_facts():
    for question in QUESTIONS:
        assert CANNOT_TELL in question.offered
        assert all(STANDARD.facts[fact.id] is fact for option in question.offered.values() for fact in option.says)


def test_every_danger_sign_that_a_householder_can_judge_is_asked_about():
    told = {fact for question in QUESTIONS for option in signs(question) for fact in option.says}
    unasked = {fact.id for sign in URGENT for fact in sign.facts if fact.adverse and fact not in told}
    assert unasked == {"timber.splits", "roof.holds_together"}


def test_whatever_nobody_should_stay_under_or_near_means_keep_out():
    warned = [
        (question, option)
        for question in QUESTIONS
        for option in signs(question)
        if re.search("别在.*下面(住人|睡觉)|人离这面墙远点|先搬到别处", option.to_do.zh)
    ]
    assert len(warned) == 16
    for house, (question, option) in product(HOUSES, warned):
        assert is_urgent(read_replies(house | {question.id: option.code})), (house, question.id, option.code)


@pytest.mark.parametrize(
    ("house", "question"),
    [
        ({"kind": "timber"}, "column"),
        ({"kind": "other"}, "column"),
        ({"kind": "timber"}, "worn"),
        ({"storeys": "2"}, "slab"),
        ({"roof": "concrete"}, "ring"),
    ],
)
def test_a_part_that_the_house_may_have_is_asked_about(house, question):
    assert BY_ID[question] in asked(replies_for(**house))


@pytest.mark.parametrize("storeys", ["1", "2"])
def test_neat_stone_in_mud_is_a_weak_point(storeys):
    result = judge(replies_for(kind="stone", storeys=storeys, stones="mud"))
    assert (result.outcome.id, [each.clauses for each in result.weak_points]) == ("weak_points", [("6.2.2-3",)])


def test_poles_on_the_walls_are_a_weak_point_at_intensity_8():
    replies = replies_for(roof="on_walls")
    assert judge(replies, {"site.intensity": "7"}).outcome.id == "no_signs_seen"
    result = judge(replies, {"site.intensity": "8"})
    assert (result.outcome.id, [each.clauses for each in result.weak_points]) == ("weak_points", [("4.2.11-3",)])


@pytest.mark.parametrize(
    ("given", "outcome", "clause"),
    [
        ({"crack": "one_coin"}, "weak_points", "4.2.3-4"),  # under 3.8 mm
        ({"crack": "wide"}, "keep_out", "4.2.12-4"),  # may be over 5 mm
        ({"crack": "wide", "storeys": "2", "crack_at": "back"}, "keep_out", "4.2.12-4"),
        ({"lean": "leans", "kind": "other"}, "keep_out", "4.2.12-4"),
        ({"ground": "moving"}, "keep_out", "3.0.2"),
        ({"joints": "apart"}, "keep_out", "4.2.6-6"),
        ({"sag": "cracked"}, "keep_out", "7.2.18-6"),
        ({"truss": "both"}, "keep_out", "7.2.18-5"),
        ({"slab": "damaged", "roof": "concrete"}, "keep_out", "4.2.3-6"),
        ({"joints": "apart", "kind": "earth"}, "keep_out", "7.2.18-7"),
        ({"joints": "apart", "kind": CANNOT_TELL}, "keep_out", "7.2.18-7"),
        ({"sag": "cracked", "kind": "earth"}, "keep_out", "7.2.18-6"),
        ({"truss": "bent", "kind": "earth"}, "weak_points", "7.2.3-2"),
        ({"truss": "both", "kind": "earth"}, "keep_out", "7.2.18-5"),
        ({"worn": "shallow", "kind": "earth"}, "weak_points", "7.2.3-1"),
        ({"rot": "deep", "kind": "mixed", "roof": "concrete"}, "keep_out", "8.2.3-2(2)"),
        ({"column": "damaged", "kind": "timber"}, "keep_out", "2.0.5-2"),
        ({"ring": "missing", "roof": "concrete"}, "weak_points", "4.2.7-1"),
        ({"ring": "missing", "kind": "stone"}, "weak_points", "6.2.8-2"),
    ],
)
def test_a_sign_is_judged_by_its_clause(given, outcome, clause):
    result = judge(replies_for(**given))
    (point,) = result.weak_points
    assert (result.outcome.id, point.urgent) == (outcome, outcome == "keep_out")
    assert clause in point.clauses


@pytest.mark.parametrize("kind", ["masonry", "timber", "stone", "earth", "mixed"])
def test_replies_with_no_sign_miss_no_clause_and_pass_nothing(kind):
    replies = replies_for(kind=kind)
    found = assess(STANDARD, read_answers(STANDARD, answers_of(replies)))
    assert judge(replies).outcome.id == "no_signs_seen"
    assert found.conclusion.id == "incomplete"
    assert [each.clause for each in found.findings if each.outcome in ("not_met", "advisory")] == []


@pytest.mark.parametrize("given", [{"kind": "other"}, {"storeys": "3"}, {"kind": "earth", "roof": "concrete"}])
def test_a_house_outside_the_standard_cannot_be_told(given):
    result = judge(replies_for(**given))
    assert (result.outcome.id, result.out_of_scope) == ("could_not_tell", True)


def test_a_stone_house_with_no_stone_walls_cannot_be_told():
    result = judge(replies_for(kind="stone", stones="no_stone"))
    assert (result.outcome.id, [each.id for each in result.unsure]) == ("could_not_tell", ["stones"])


def test_a_reply_is_never_a_measurement():
    for option in (option for question in QUESTIONS for option in question.offered.values()):
        for fact, value in option.says.items():
            if isinstance(fact, Number) and fact is not plan.storeys:
                assert value == "none" or (option.to_do and value["min"] < value["max"])


def test_a_crack_is_put_only_on_a_wall_that_was_named():
    def cracks(**given):
        return {
            key: value
            for key, value in answers_of(replies_for(crack="one_coin", **given)).items()
            if "wall.crack" in key
        }

    assert cracks(crack_at="left") == {"wall.crack_mm@1-left": {"min": 1.8, "max": 3.8}}
    assert cracks() == {
        f"wall.crack_mm@1-{place}": {"min": 0, "max": 3.8} for place in ("front", "back", "left", "right")
    }
    assert cracks(crack_at="left", storeys="2") == {f"wall.crack_mm@{n}-left": {"min": 0, "max": 3.8} for n in (1, 2)}


def test_replies_that_are_not_this_houses_are_dropped():
    given = {"kind": "masonry", "braces": "missing", "crack": "<b>", "lean": "no", "lean_at": "left", "x": "1"}
    assert read_replies(given) == {"kind": "masonry", "lean": "no"}


@st.composite
def generated_replies(draw):
    changed = draw(st.lists(st.sampled_from(QUESTIONS[3:]), max_size=4))
    given = {question.id: draw(st.sampled_from(list(question.offered))) for question in changed}
    places = {question.place_key: draw(st.sampled_from(list(PLACES))) for question in changed}
    return replies_for(**draw(st.sampled_from(HOUSES)), **given, **places)


@SEEDED
@given(generated_replies())
def test_no_warning_signs_needs_every_question_answered_well(replies):
    result = judge(replies)
    picked = [question.offered[replies[question.id]] for question in asked(replies)]
    if any(option.to_do or option.code == CANNOT_TELL for option in picked):
        assert result.outcome.id != "no_signs_seen"
    assert (result.outcome.id == "keep_out") == any(point.urgent for point in result.weak_points) == is_urgent(replies)


@SEEDED
@given(generated_replies(), st.sampled_from(list(site.intensity.options)))
def test_what_the_rules_prove_is_never_reassured_away(replies, intensity):
    region = {"site.intensity": intensity}
    found, result = assess(STANDARD, read_answers(STANDARD, region | answers_of(replies))), judge(replies, region)
    proven = (found.so_far or found.conclusion).id not in ("incomplete", "out_of_scope")
    if proven or any(each.outcome == "not_met" for each in found.findings):
        assert result.outcome.id in ("keep_out", "weak_points")
        assert all(point.where and point.option.to_do for point in result.weak_points)
    assert found.urgent == (result.outcome.id == "keep_out")


def test_one_doubt_or_one_question_skipped_is_enough():
    replies = replies_for(kind="earth")
    for question in asked(replies):
        assert judge(read_replies(replies | {question.id: CANNOT_TELL})).outcome.id == "could_not_tell"
    assert judge({}).outcome.id == "could_not_tell"


def test_doubt_and_slight_signs_raise_no_alarm():
    slight = {"sinking": "narrow", "crack": "one_coin", "hollow": "patch", "crumbling": "patches", "worn": "shallow"}
    slight |= {"stones": "uneven", "under_beam": "narrow", "rot": "surface", "sag": "bent", "truss": "bent"}
    for house in HOUSES:
        assert not is_urgent(house)
        assert not is_urgent(read_replies(house | slight)), house


def test_nothing_says_safe():
    texts = [text for each in OUTCOMES.values() for text in (each.name, each.says)]
    texts += [text for q in QUESTIONS for o in q.options for text in (q.ask, q.look, o.label, o.to_do) if text]
    assert [text for text in texts if "safe" in text.en.lower() or "安全" in text.zh] == []


def test_the_glossary_names_real_facts_once_each():
    ids = [fact_id for term in TERMS for fact_id in term.facts.split()]
    assert len(ids) == len(set(ids))
    assert set(ids) <= STANDARD.facts.keys()
    assert term_for("wall.leaning@1-back").name.zh == "歪闪"
    assert term_for("site.province") is None
