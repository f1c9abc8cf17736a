"""Surveys for the Wenchuan guideline's supervision, repair and village check."""

from functools import cache

from rules.engine import assess, locate, read_answers
from rules.examples import wenchuan as designs
from rules.examples import wenchuan_works as made_up
from rules.examples.builder import on_walls, walls
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.stages import FRAME_FIRST, STAGES, WALLS_FIRST


def _built_of(design, material, thickness):
    return design | on_walls(design, "wall.material", material) | on_walls(design, "wall.thickness_mm", thickness)


DESIGNS = {
    "brick": designs.brick,
    "two_storeys": designs.brick_two_storeys,
    "timber": designs.timber,
    "adobe": designs.earth,
    "rammed": lambda: (
        _built_of(designs.earth(), "rammed_earth", 400)
        | {"rammed.dowel_spacing_mm": 500, "rammed.dowel_length_mm": 400}
    ),
    "dressed": designs.stone,
    "rubble": lambda: _built_of(designs.stone(), "flat_rubble", 400) | {"ring.bars": 3},
}


@cache
def _sound(purpose, house):
    """Every question that has a sound answer gets it, so that a change opens no gap by accident."""
    if purpose == "village":
        return _sound_facts([]) | made_up.village()
    design = DESIGNS[house]()
    order = FRAME_FIRST if house == "timber" else WALLS_FIRST
    answers = made_up.site(design, *order) if purpose == "supervision" else made_up.standing(design)
    return _sound_facts(walls(design)) | answers


def _sound_facts(wall_ids):
    ids = {"wall": wall_ids, "damaged_timber": ["1"]}
    return {
        key: fact.sound
        for fact in STANDARD.facts.values()
        if fact.sound is not None
        for key in ([f"{fact.id}@{id}" for id in ids.get(fact.owner.id, ())] if fact.owner else [fact.id])
    }


@cache
def _read(purpose, house):
    return read_answers(STANDARD, _sound(purpose, house)).values


def answers_of(purpose, house=None, changes=()):
    """A change to None leaves that key unanswered."""
    changed = read_answers(STANDARD, dict(changes))
    kept = {key: value for key, value in _read(purpose, house).items() if key not in dict(changes)}
    return type(changed)(kept | dict(changed.values), changed.unconfirmed)


def survey(purpose, house=None, changes=(), after_signing=()):
    answers = answers_of(purpose, house, changes)
    if purpose == "supervision":
        seals = {each.record.seal.id: each.seal(answers) for each in STAGES.values()}
        answers = answers_of(purpose, house, seals | dict(changes) | dict(after_signing))
    return assess(STANDARD, answers)


def outcomes(found, clause, key):
    """What the clause's applicable checks on this fact find, the worst first."""
    fact, _ = locate(STANDARD, key)
    order = ["not_met", "advisory", "unknown", "met"]
    return sorted(
        {
            each.outcome
            for each in found.findings
            if each.clause == clause and fact in each.check.about and each.outcome in order
        },
        key=order.index,
    )


def check_limit(purpose, house, clause, key, on, past, missed, setting=()):
    for value, expected in ((on, "met"), (past, missed), (None, "unknown")):
        found = assess(STANDARD, answers_of(purpose, house, dict(setting) | {key: value}))
        assert outcomes(found, clause, key)[0] == expected, value
