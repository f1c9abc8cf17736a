"""Danger signs and recorded defects count whatever else is answered. All the houses are made up."""

import os
import random

import pytest

from rules.catalogue import STANDARDS
from rules.engine import (
    CANNOT_TELL,
    Chapter,
    Conclusion,
    Const,
    Context,
    Number,
    Requirement,
    Standard,
    Text,
    Topic,
    assess,
    locate,
    read_answers,
)
from rules.examples import heritage, liaoning, wenchuan, wenchuan_works
from tests.rules.houses import brick, brick_two_storeys, earth, mixed, stone, survey, timber

RUNS = int(os.environ.get("ANJU_PROPERTY_RUNS", "90"))
KINDS = [brick, timber, stone, earth, mixed]
DANGERS = [
    {"site.ground": "dangerous"},
    {"wall.crack_mm@1-back": 5.1},
    {"wall.leaning@1-back": True},
    {"wall.hollow@1-back": "plain"},
    {"wall.decay@1-back": "widespread"},
    {"wall.laying@1-back": "very_poor"},
    {"wall.loss_mm@1-back": 200},
    {"walls.crush_crack_mm": 12},
    {"walls.junction_split": True},
    {"foundation.crack_mm": 8},
    {"walls.buckling": True},
    {"truss.distorted": True, "truss.joint_damaged": True},
    {"timber.load_crack_mm": 60},
    {"timber.joints_failed": True},
    {"timber.rot": "severe"},
    {"timber.splits": "severe"},
    {"roof.holds_together": False},
    {"column.damaged": True},
    {"slab.damaged": True},
]


@pytest.mark.parametrize("house", KINDS)
@pytest.mark.parametrize("danger", DANGERS, ids=lambda danger: next(iter(danger)))
def test_every_danger_sign_is_urgent_in_every_kind_of_house(house, danger):
    found = survey(house, danger)
    assert (found.urgent, found.conclusion.id == "meets") == (True, False)


@pytest.mark.parametrize(
    ("house", "crack", "change"),
    [
        (brick, "1-x2", {"plan.bays": 2}),
        (brick, "1-x2", {"plan.bays": CANNOT_TELL}),
        (brick, "1-x2", {"wall.present@1-x2": False}),
        (brick_two_storeys, "2-back", {"house.storeys": 1}),
    ],
)
def test_a_crack_in_a_wall_that_has_left_the_plan_keeps_its_alarm(house, crack, change):
    found = survey(house, {f"wall.crack_mm@{crack}": 25}, change)
    assert ([each.member.id for each in found.alarms], found.conclusion.id == "meets") == ([crack], False)
    assert [each.key for each in found.unplaced] == [f"wall.crack_mm@{crack}"]


@pytest.mark.parametrize("frame", [None, CANNOT_TELL, "cast"])
def test_severe_rot_is_urgent_whatever_is_said_of_the_roof(frame):
    assert survey(timber, timber__rot="severe", roof__frame=frame).urgent


def test_damage_that_only_another_chapter_names_takes_the_like_clause():
    assert survey(brick, walls__crush_crack_mm=3).conclusion.id == "repair"
    assert survey(brick, walls__crush_crack_mm=12).conclusion.id == "strengthen"


def test_defects_that_one_check_covers_are_not_asked_about_again():
    assert survey(brick, timber__rot="local", timber__deformed=True, timber__splits="plain").unplaced == []


@pytest.mark.parametrize("finding", ["site", "foundation", "capacity"])
def test_an_engineers_adverse_finding_counts_although_none_was_called_for(finding):
    adverse = {f"engineer.{finding}_adequate": False}
    assert survey(brick, adverse).conclusion.id == "strengthen"
    standard, design = next(each for each in examples(wenchuan) if judge(*each).conclusion.id == "meets")
    assert judge(standard, design | adverse).conclusion.id == "revise"


def test_a_binding_miss_blocks_a_pass_unless_it_is_superseded_or_excused():
    words, topic = Text("", ""), Topic("shed", Text("", ""))
    tied = topic.detail("shed.tied", "", "")
    first = Chapter(applies=Const(True), passes="1")
    check = first.shall("2", Requirement(tied, words, words))
    meets, incomplete = (Conclusion(id, words, words) for id in ("meets", "incomplete"))

    def conclusion(*chapters):
        rules = Standard(
            id="", name=words, topics=[topic], chapters=chapters, order=[], meets=meets, incomplete=incomplete
        )
        return judge(rules, {"shed.tied": False}).conclusion

    assert conclusion(first) is incomplete
    assert conclusion(first, Chapter(applies=Const(True), passes="3", supersedes=first)) is meets
    assert conclusion(first, Chapter(applies=Const(False), passes="3", supersedes=first)) is incomplete
    first.excuse([check], when=Const(True))
    assert conclusion(first) is meets


def judge(standard, answers):
    return assess(standard, read_answers(standard, answers))


def examples(module):
    surveys = (each.survey() for each in module.EXAMPLES)
    return [(STANDARDS[each["standard"]], each["answers"]) for each in surveys]


def values(rng, fact):
    if isinstance(fact, Number):
        low, high = fact.expected
        return [rng.randint(int(low), int(high)) if fact.whole else round(rng.uniform(float(low), float(high)), 2)]
    if hasattr(fact, "signs"):
        return [[sign] for sign in fact.signs]
    return list(getattr(fact, "options", ()))


def a_defect(rng, standard, answers):
    context = Context(read_answers(standard, answers))
    while True:
        fact = rng.choice([each for each in standard.facts.values() if each.adverse])
        members = context.listing(fact.owner).members if fact.owner else [None]
        bad = [each for each in values(rng, fact) if fact.is_adverse(fact.read(each, ""))]
        if members and bad:
            return fact.key(rng.choice(members)), rng.choice(bad)


def other_changes(rng, standard, answers, but):
    """Those that shape the survey are the likeliest to hide something, and come first among a standard's facts."""
    keys = [key for key in answers if key not in but]
    shaping = [key for key in keys if "@" not in key][:14] + [key for key in keys if ".present@" in key]
    for key in (*rng.sample(shaping, min(4, len(shaping))), *rng.sample(keys, 2)):
        yield {key: rng.choice([None, CANNOT_TELL, *values(rng, locate(standard, key)[0]) * 2])}


@pytest.mark.parametrize("module", [liaoning, wenchuan, wenchuan_works, heritage], ids=lambda each: each.__name__)
def test_no_other_answer_clears_an_alarm_or_passes_a_recorded_defect(module):
    surveys, alarmed = examples(module), 0
    for seed in range(RUNS):
        rng = random.Random(seed)
        standard, answers = rng.choice(surveys)
        key, value = a_defect(rng, standard, answers)
        before = judge(standard, answers := answers | {key: value})
        own = {sign_fact.id for alarm in before.alarms for sign_fact in alarm.note.facts}
        alarmed += before.urgent
        for change in other_changes(rng, standard, answers, but=[key]):
            after, ((other, given),) = judge(standard, answers | change), change.items()
            fact = locate(standard, other)[0]
            if fact.id not in own or (not fact.adverse and given in (None, CANNOT_TELL)):
                assert set(map(_said, before.alarms)) <= set(map(_said, after.alarms)), (seed, key, change)
            assert after.conclusion.tone != "good" or key in after.asked, (seed, key, change)
            passed = before.conclusion.id == "meets"  # by a heritage building's level 2
            if _fails_by(before, key) and not passed and not fact.adverse and fact.id not in _sizes_of(before, key):
                assert after.conclusion.id != "meets", (seed, key, value, change)
    assert alarmed


def _said(alarm):
    return alarm.note, alarm.member and alarm.member.id


def _missed(found, key):
    fact = locate(found.standard, key)[0]
    return [
        each for each in found.findings if each.outcome == "not_met" and any(fact is one for one in each.check.about)
    ]


def _fails_by(found, key):
    return bool(_missed(found, key)) or key in {each.key for each in found.unplaced}


def _sizes_of(found, key):
    """What the defect is measured against is part of it, and no other answer."""
    return {fact.id for each in _missed(found, key) for fact in each.check.about if isinstance(fact, Number)}
