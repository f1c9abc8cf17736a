"""Building the plan on the drawing."""

import pytest

from rules.examples.shapes import EXAMPLES
from tests.webapp.screens import field

FRONT = "wall.openings@1-front"


def tap(tab, each):
    return tab.follow(f'#plans [data-each="{each}"]')


def add(tab, side, block):
    return tap(tab.go("sections/plan"), f"add:{side}").press("#add-block", f'[value="{block}"]')


def test_a_wing_is_added_on_a_side_and_asks_its_own_sizes(tab):
    add(tab.load(), "front", "wing start").enter("plan.depth_m@b", "3.6").enter("bay.width_m@b0-all", "3")
    placed = [tab.survey.given[f"block.{name}@b"] for name in ("kind", "side", "corner", "faces")]
    assert placed == ["wing", "front", "start", "right"]
    assert tab.stored(("plan.depth_m", "bay.width_m@b")) == {
        "plan.depth_m": 6.3,
        "plan.depth_m@b": 3.6,
        "bay.width_m@b1": 3,
        "bay.width_m@b2": 3,
    }
    assert tab.all('#plans [data-each="wall:b1-front"]')
    assert tab.conclusion() == "incomplete"


def test_a_block_that_is_sent_twice_is_added_once(tab):
    page = tap(tab.load().go("sections/plan"), "add:back").another()
    for each in (tab, page):
        each.press("#add-block", '[value="lean_to end"]')
    assert tab.stored("block.kind") == {"block.kind@b": "lean_to"}


@pytest.mark.parametrize("side, block", [("up", "wing start"), ("back", "none start"), ("back", "wing")])
def test_a_block_that_is_not_offered_is_refused(tab, side, block):
    tap(tab.load().go("sections/plan"), "add:back").submit("#add-block", side=side, block=block)
    assert (tab.status, tab.stored("block.kind")) == (404, {})


def test_undo_takes_back_a_size_and_then_the_block(tab):
    before = tab.load().stored()
    add(tab, "back", "lean_to start").enter("plan.depth_m@b", "2.4").submit("#undo-last")
    assert (tab.stored("plan.depth_m@b"), tab.survey.given["block.kind@b"]) == ({}, "lean_to")
    assert tab.submit("#undo-last").stored() == before
    assert tab.all("#undo-last button[disabled]")


def test_undo_under_the_drawing_never_takes_back_a_defect(tab):
    tap(tab.load().go("sections/plan").enter("plan.depth_m", "6"), "wall:1-back")
    assert "Depth" in tab.text("#undo-last")
    assert tab.enter("wall.crack_mm@1-back", "25").all("#undo-last button[disabled]")


def test_a_defect_that_lost_its_wall_can_be_moved_to_another_block(tab):
    changes = next(each for each in EXAMPLES if each.id == "lean-to").answers() | {"wall.crack_mm@c1-back": 5}
    tab.load(without=("",), changes=changes).go("evidence").submit("form.move", member="b1-back")
    assert (tab.survey.given["wall.crack_mm@b1-back"], tab.survey.assessment.unplaced) == (5, [])


def test_a_removed_block_keeps_its_crack_and_gives_up_its_letter(tab):
    add(tab.load(), "back", "lean_to start").enter("plan.depth_m@b", "2.4").enter("bay.width_m@b1", "3.6")
    tap(tab.choose("block.same_walls@b", "true"), "wall:b1-back").enter("wall.crack_mm@b1-back", "25")
    tap(tab, "block:b").press("#remove-block", "")
    assert [each.key for each in tab.survey.assessment.unplaced] == ["wall.crack_mm@b1-back"]
    assert (tab.conclusion(), tab.survey.assessment.urgent) == ("incomplete", True)
    assert add(tab, "back", "wing end").url.endswith("each=block:c")


def test_a_tap_places_an_opening_which_counts_only_once_it_is_confirmed(tab):
    tap(tab.load(without=(FRONT, "pier.non")).go("sections/plan"), "wall:1-front")
    twice = tab.another()
    tab.press(".face", '[value="window 1.80"]').press(".face", '[value="door 5.25"]')
    twice.press(".face", '[value="window 1.80"]')
    assert tab.survey.given[FRONT] == {"value": "1.5x1.5@1.05; 0.9x2.1@4.8", "unconfirmed": "drawn"}
    tab.submit(f"{field(FRONT)} > form", width=["1.6", "0.9", ""])
    assert tab.survey.given[FRONT] == {"value": "1.6x1.5@1.05; 0.9x2.1@4.8", "unconfirmed": "drawn"}
    tab.press(f"{field(FRONT)} > form", '[name=drop][value="1"]').submit("#page-confirm")
    assert tab.survey.given[FRONT] == "1.6x1.5@1.05"


def test_once_the_openings_are_placed_no_pier_is_asked(tab):
    tab.load(without=("pier.non", "pier.bearing"))
    assert tab.go("sections/walls").all(field("pier.non_bearing_end_m"))
    for wall in ("1-front", "1-back"):
        tap(tab, f"wall:{wall}").press(".face", '[value=""]').submit("#page-confirm")
    assert [each.get("id") for each in tab.go("sections/walls").all('.question[id^="q-pier."]')] == [
        "q-pier.inner_corner_m"
    ]
    assert tab.conclusion() == "meets"


def test_editing_a_size_on_the_walls_page_keeps_the_positions(tab):
    tab.load(changes={FRONT: "1.5x1.5@1.05; 1x2.1@4.8"}).go("sections/walls")
    tab.submit(f"{field(FRONT)} > form", height=["1.4", "2.1", ""])
    assert tab.survey.given[FRONT] == "1.5x1.4@1.05; 1x2.1@4.8"


def test_stone_below_brick_is_entered_for_all_the_outer_walls_at_once(tab):
    tab.load().go("sections/walls").choose("wall.base_material@0-all", "flat_rubble").enter(
        "wall.base_height_m@0-all", "0.9"
    )
    assert tab.stored("wall.base_height_m") == {
        f"wall.base_height_m@1-{place}": 0.9 for place in ("left", "right", "front", "back")
    }


def test_an_inner_wall_is_shortened_or_taken_out_from_its_own_page(tab):
    tap(tab.load().go("sections/plan"), "wall:1-x1").enter("wall.start_m@1-x1", "0").enter("wall.extent_m@1-x1", "4")
    assert tab.survey.given["wall.extent_m@1-x1"] == 4
    tab.choose("wall.present@1-x1", "false")
    assert [each.get("id") for each in tab.all(".question")] == ["q-wall.present"]


@pytest.mark.parametrize("each", ["wall:9-x9", "wall:", "block:z", "block:", "add:up", ":"])
def test_an_address_that_names_nothing_shows_the_section(tab, each):
    assert tab.load().go(f"sections/plan?each={each}").all(field("plan.bays"))


@pytest.mark.parametrize("example", ["l-plan", "lean-to", "set-back", "stone-and-brick"])
def test_every_question_of_a_house_with_blocks_is_on_some_page_once(tab, example):
    answers = next(each for each in EXAMPLES if each.id == example).answers()
    tab.load(without=("",), changes=answers)
    keys = set()
    for section in ("site", "plan", "walls", "outside", "inside", "roof", "method"):
        ids = [each.get("id") for each in tab.go(f"sections/{section}").all("[id]")]
        assert len(ids) == len(set(ids))
        keys |= {each.removeprefix("q-") for each in ids if each.startswith("q-")}
    wanted = {(id, member[:1]) for id, _, member in (key.partition("@") for key in tab.survey.assessment.asked)}
    assert {f"{id}@{letter}" if letter.isalpha() else id for id, letter in wanted} <= keys
