"""A wing and a lean-to are held to the guideline in a design, on site and in a repair."""

from fractions import Fraction

import pytest

from rules.engine import assess, read_answers
from rules.examples import wenchuan, wenchuan_works
from rules.examples.builder import otherwise_sound
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.revision import nearest_changes
from rules.wenchuan_2008.works.as_designed import drawing_of
from rules.wenchuan_2008.works.quantities import Supplies, for_walls
from rules.wenchuan_2008.works.repair import work_list
from rules.wenchuan_2008.works.stages import WALLS_FIRST, progress
from tests.rules.winged import drawing, sound

BOTH = pytest.mark.parametrize("shape", ["wing", "lean_to"])


def checked(answers):
    return assess(STANDARD, read_answers(STANDARD, answers))


def where(found, outcome):
    return {(each.clause, each.member and each.member.id) for each in found.findings if each.outcome == outcome}


def repairs(found):
    """Less the calculation, which a house that the width tables do not cover always needs."""
    return [work for work in work_list(found) if work.measure != "calculate"]


def standings(found):
    return {each.stage.id: each.standing for each in progress(found)}


@BOTH
def test_a_sound_design_passes_with_the_advice_to_keep_the_plan_simple(shape):
    found = checked(sound(shape, "design"))
    assert (found.conclusion.id, found.unanswered) == ("meets", [])
    assert ("5.1.1", "b") in where(found, "advisory")


@BOTH
@pytest.mark.parametrize(
    ("change", "missed"),
    [
        ({"storey.height_m@b1": 4.1, "house.eaves_height_m@b": 4.4}, ("7.2.1-2", "b1")),
        ({"wall.thickness_mm@b1-left": 120}, ("7.2.7", "b1-left")),
        ({"wall.mortar_mpa@b1-left": 1}, ("5.3.1-2", "b1-left")),
        ({"ring.roof@b": "none"}, ("7.2.5", "b")),
        ({"ring.bars@b": 1}, ("7.3.1", "b")),
        ({"house.system@b": "timber"}, ("5.1.3", "b")),
    ],
)
def test_a_fault_in_the_block_alone_sends_the_design_back(shape, change, missed):
    found = checked(sound(shape, "design") | change)
    assert found.conclusion.id == "revise"
    assert any(clause.startswith(missed[0]) and member == missed[1] for clause, member in where(found, "not_met"))


def test_the_nearest_change_mends_the_block():
    (revision,) = nearest_changes(checked(sound("wing", "design") | {"ring.bars@b": 1}))
    assert ([(each.key, each.answer) for each in revision.changes], revision.conclusion.id) == (
        [("ring.bars@b", 2)],
        "meets",
    )


def test_a_concrete_roof_on_the_block_is_outside_the_guideline():
    assert checked(sound("lean_to", "design") | {"roof.frame@b": "cast"}).conclusion.id == "out_of_scope"


@pytest.mark.parametrize(
    ("purpose", "passed"), [("design", "meets"), ("supervision", "stages_passed"), ("repair", "work_list")]
)
@pytest.mark.parametrize(
    "blank", ["block.kind@b", "block.side@b", "plan.depth_m@b", "block.same_walls@b", "block.same_state@b"]
)
def test_a_block_that_is_half_recorded_never_passes(purpose, passed, blank):
    answers = sound("wing", purpose)
    assert checked(answers).conclusion.id == passed
    assert checked(answers | {blank: None}).conclusion.id in ("incomplete", "hold")


def test_the_mortar_includes_the_block():
    def volume(answers):
        (batch,) = for_walls(
            Supplies("cement", Fraction("32.5"), "medium"), read_answers(STANDARD, answers), Fraction(10)
        ).batches
        return batch.volume_m3

    # Three walls of 3.6 m by 3 m and one gable 0.8 m high, 240 mm thick, of which a quarter is mortar.
    added = (3 * Fraction("3.6") * 3 + Fraction("3.6") * Fraction("0.8") / 2) * Fraction("0.24") / 4
    assert volume(drawing("wing")) - volume(wenchuan.brick()) == added


@BOTH
def test_a_fault_in_the_block_fails_its_stage(shape):
    found = checked(sound(shape, "supervision") | {"wall.mortar_mpa@b1-left": 1})
    assert (found.conclusion.id, standings(found)["walls"]) == ("rework", "failed")
    assert "5.3.1-2" in found.deciding
    assert not any(each.may_cover for each in progress(found) if each.stage.id != "footing")


def test_a_change_to_the_block_lapses_the_sign_off():
    found = checked(sound("wing", "supervision") | {"ring.bars@b": 3})
    assert [each.stage.id for each in progress(found) if each.lapsed] == ["ring"]


def test_a_block_too_tall_stops_the_site():
    found = checked(sound("wing", "supervision") | {"storey.height_m@b1": 4.1})
    assert found.conclusion.id == "rework"
    assert not any(each.may_cover for each in progress(found))


def test_an_upper_storey_on_the_block_alone_has_its_stages():
    assert "upper_walls" not in standings(checked(sound("wing", "supervision")))
    assert "upper_walls" in standings(checked(sound("wing", "supervision") | {"house.storeys@b": 2}))


@pytest.mark.parametrize(
    ("change", "missed"),
    [
        ({}, set()),
        ({"wall.mortar_mpa@b1-left": 2.5}, {"b1-left"}),  # drawn as the main block's, M5
        ({"plan.depth_m@b": 3.3}, {"b"}),
        ({"block.corner@b": "end"}, {None}),
        ({"block.kind@b": "none"}, {None}),
    ],
)
def test_the_block_is_held_to_its_design(change, missed):
    stronger = {key: 5 for key in sound("wing", "design") if key.startswith("wall.mortar_mpa")}
    design = checked(sound("wing", "design") | stronger)
    site = wenchuan_works.site(drawing("wing"), *WALLS_FIRST) | stronger
    found = checked(site | {"works.design": drawing_of(design.answers, design.asked)} | change)
    assert {member for clause, member in where(found, "not_met") if clause == "1.0.5"} == missed


def test_a_block_that_was_never_designed_fails_the_footing():
    design = checked(otherwise_sound(STANDARD, wenchuan.brick()))
    found = checked(sound("wing", "supervision") | {"works.design": drawing_of(design.answers, design.asked)})
    assert standings(found)["footing"] == "failed"


@BOTH
def test_damage_to_the_block_is_on_the_work_list(shape):
    found = checked(sound(shape, "repair") | {"wall.crack_mm@b1-left": 0.5, "gable.anchored@b": False})
    works = {work.member.id: work for work in repairs(found)}
    assert set(works) == {"b1-left", "b"}
    assert (works["b"].measure, works["b1-left"].clause[:3]) == ("gable_anchors", "7.5")


def test_a_repair_is_sized_by_its_own_blocks_answers():
    found = checked(sound("wing", "repair") | {"wall.crack_mm@b1-left": 5, "wall.mortar_mpa@b1-left": 10})
    assert {size.value for work in repairs(found) for size in work.sizes if size.id == "mortar_mpa"} == {15}


def test_what_belongs_to_the_whole_house_is_listed_once():
    damage = {key: value for key, value in wenchuan_works.racked_frame().items() if "damaged_timber" in key}
    damage |= {"parts.unanchored_height_mm": 900, "site.ground": "favourable"}
    alone = checked(otherwise_sound(STANDARD, wenchuan_works.standing(wenchuan.brick()) | damage))
    winged = checked(otherwise_sound(STANDARD, sound("wing", "repair") | damage))
    assert repairs(winged) == repairs(alone) != []


def test_a_harmless_outbuilding_has_its_work_listed_as_advice():
    shed = {"block.kind@b": "outbuilding", "block.endangers@b": False, "wall.crack_mm@b1-left": 0.5}
    assert [(work.member.id, work.advised) for work in repairs(checked(sound("wing", "repair") | shed))] == [
        ("b1-left", True)
    ]
