"""Going through a survey's pages in order, no answer brings up a question on a page that was left.

ANJU_PROPERTY_RUNS sets how many ways each example is varied, for a longer search.
"""

import os
import random

import pytest

from rules.catalogue import STANDARDS
from rules.engine import Number
from rules.examples import every_example
from webapp import jobs
from webapp.jobs.heritage import pages
from webapp.jobs.heritage.questionnaire import HeritageWalk
from webapp.records.model import House, Survey

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "2"))
KEPT = ("site.province", "house.use", "heritage.in_beijing", "plan.bays", "grid.")  # or it is another building


def fact_id(key):
    return key.partition("@")[0]


def reply(fact, key, example, chance, faithfulness):
    """The example's own answer, or else any that the screen would take."""
    usual = example.get(key, next((value for other, value in example.items() if fact_id(other) == fact.id), None))
    if usual is not None and (chance.random() < faithfulness or fact.id.startswith(KEPT)):
        return usual
    others = [*getattr(fact, "options", ()), *getattr(fact, "picks", ()), *["none"] * bool(getattr(fact, "none", ""))]
    if isinstance(fact, Number) and not fact.whole:
        others.append(round(chance.uniform(*map(float, fact.expected)), 2))
    if chance.random() < 0.1 or not (others or usual):
        return "cannot_tell"
    return chance.choice(others) if others else usual


def to_answer(walk, section):
    if isinstance(walk, HeritageWalk):
        cards = (card for card in pages.cards(walk, section, "") if isinstance(card, pages.Card))
        early = [fact.id for card in cards for fact in card.questions if fact in walk.early]
        keys = [*early, *(key for key in walk.assessment.unanswered if walk.section_of(key).id == section.id)]
    else:
        questions = (question for block in walk.blocks(section) for question in block.questions)
        keys = [key for question in questions if question.blank for key in question.keys]
    return [key for key in dict.fromkeys(keys) if key not in walk.survey.given]


@pytest.mark.parametrize("example", every_example(), ids=lambda each: each.id)
def test_no_question_comes_up_on_a_page_that_was_left(example):
    standard, answers = STANDARDS[example.survey()["standard"]], example.survey()["answers"]
    job = jobs.of(Survey("", House(), standard, answers))
    for run in range(RUNS):
        chance, faithfulness = random.Random(f"{example.id} {run}"), (1, 0.75, 0.9, 0.6)[run and run % 3 + 1]
        added = {key for key in answers if fact_id(key).endswith(("purpose", "block.kind", ".present"))}
        given = {key: answers[key] for key in added if fact_id(key) != "wall.present"} | job.first_answers
        walk, left = job.walk(Survey("", House(), standard, given)), []
        for section in walk.steps:
            while keys := to_answer(walk, section):
                seeds = {fact_id(key): chance.random() for key in keys}  # one tap answers for all the walls
                given = given | {
                    key: reply(
                        standard.facts[fact_id(key)], key, answers, random.Random(seeds[fact_id(key)]), faithfulness
                    )
                    for key in keys
                }
                walk = job.walk(Survey("", House(), standard, given))
            if walk.assessment.conclusion.id == "out_of_scope":  # the survey ends here
                break
            left.append(section.id)
            behind = [key for key in walk.assessment.unanswered if walk.section_of(key).id in left]
            assert behind == [], f"run {run}, after {section.id}"
