"""The risk class: what is proven against a building, whatever its conclusion."""

from dataclasses import replace

import pytest

from rules.engine import Chapter, Missed, Requirement, assess, read_answers
from rules.examples import heritage, wenchuan
from rules.facts import laying
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.common import REPAIR, STRENGTHEN
from rules.liaoning_2021.details import CHIMNEYS
from tests.rules.houses import brick, brick_two_storeys, changed, earth, mixed, stone, survey, timber

CHIMNEY = {"parts.unanchored_over_exit": True}
MUD = {"stone.mud_mortar": True}


def only(answers, standard=STANDARD):
    return assess(standard, read_answers(standard, answers))


@pytest.mark.parametrize(
    ("house", "change", "level"),
    [
        *((house, {}, 0) for house in (brick, timber, stone, earth, mixed)),
        (brick, CHIMNEY, 1),
        (brick, {"wall.crack_mm@1-back": 2}, 1),
        (brick, {"pier.non_bearing_end_m": 0.5}, 1),
        (mixed, CHIMNEY, 1),
        (stone, CHIMNEY | {"partition.top_untied": True, "wall.crack_mm@1-back": 2}, 1),
        (brick, {"walls.toothing": "poor"}, 2),
        (brick, {"ring.plinth": "none"}, 2),
        (brick, {"roof.purlins_padded": False}, 2),
        (timber, {"frame.walls_tied_to_posts": False}, 2),
        (mixed, {"roof.eaves_tie": False}, 2),
        (stone, MUD, 3),
        (stone, {"wall.material": "random_rubble"}, 3),
        (earth, {"ring.roof": "none"}, 3),
        (brick_two_storeys, {}, 3),
        (brick_two_storeys, {"site.intensity": "6", "slab.well_seated": False}, 3),
        (brick_two_storeys, {"site.intensity": "6", "ring.roof": "none", "ring.plinth": "none"}, 3),
        (brick, {"bay.width_m": 4.5, "wall.present": False, "wall.present@1-x1": False, "wall.present@1-x2": False}, 3),
        (brick, {"wall.leaning@1-back": True}, 4),
        (brick, {"site.ground": "dangerous"}, 4),
    ],
)
def test_a_rural_house_takes_the_class_of_its_worst_fault(house, change, level):
    assert survey(house, change).risk.level == level


def test_rubble_in_mud_comes_before_a_house_with_many_small_faults():
    many = CHIMNEY | {"roof.purlins_padded": False, "roof.purlins_project": False, "walls.toothing": "poor"}
    assert survey(stone, MUD).risk > survey(brick, many, site__intensity="8").risk


def test_two_answers_can_prove_a_class():
    assert only({"house.system": "stone"}).risk.level == 0
    assert only({"house.system": "stone"} | MUD).risk.level == 3
    assert only({"house.system": "stone", "stone.mud_mortar": "cannot_tell"}).risk.level == 0


def test_within_a_class_intensity_comes_first_and_then_demand_over_capacity():
    weak, weaker = (survey(brick_two_storeys, wall__mortar_mpa=mortar).risk for mortar in (2.5, 1))
    shaken = survey(stone, MUD, site__intensity="8(0.30g)").risk
    assert (weak.level, weak.intensity, shaken.intensity) == (3, 20, 30)
    assert 1 < weak.overload < weaker.overload
    assert weak < weaker < shaken


@pytest.mark.parametrize(("then", "level"), [(REPAIR, 1), (STRENGTHEN, 2)])
def test_a_chapter_that_declares_no_class_is_ranked_by_its_conclusion(then, level):
    local = Chapter(applies=laying.stepped.recorded)
    even = local.shall("9.0.1", Requirement(~laying.stepped, CHIMNEYS.says, CHIMNEYS.advice))
    local.step("9.0.2", Missed([even]), then, CHIMNEYS.says)
    variant = replace(STANDARD, chapters=[*STANDARD.chapters, local])
    assert only(changed(brick, house__stepped=True), variant).risk.level == level


@pytest.mark.parametrize("example", [*heritage.EXAMPLES, *wenchuan.EXAMPLES], ids=lambda each: each.id)
def test_every_standard_ranks_what_fails_and_nothing_that_meets(example):
    found = only(example.answers(), example.standard)
    if found.conclusion.id in ("fails", "revise"):
        assert found.risk.level >= 1
        assert found.risk.intensity >= 5
    elif found.conclusion.id == "meets":
        assert found.risk.level == 0
    else:
        assert found.risk.level < 4 or found.urgent
