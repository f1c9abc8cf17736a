import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.examples.shapes import EXAMPLES
from rules.facts.plan import every_wall
from rules.liaoning_2021 import STANDARD
from tests.webapp.reports.reading import labels, section, survey, words
from webapp.records.model import House, Survey
from webapp.reports.document import draft
from webapp.reports.drawing.elevation import elevations, wall_svg
from webapp.reports.drawing.plan import plan_svg
from webapp.reports.drawing.shapes import numbered


def only(answers):
    return Survey("", House(), STANDARD, answers)


def test_a_plan_numbers_and_dimensions_its_bays_and_names_the_front():
    svg = plan_svg(survey(), 1, "en")
    assert [each for each in labels(svg) if each[0].isdigit()] == ["3.6", "3.3", "3.6", "6.3"]
    assert [each for each in labels(svg) if each.startswith("Bay")] == ["Bay 1", "Bay 2", "Bay 3"]
    assert "Front" in labels(svg)
    assert "schematic" in labels(svg)[-1]
    assert 'role="img"' in svg
    assert not re.search("style|dasharray|failed", svg)
    assert "正面" in labels(plan_svg(survey(), 1, "zh"))


@pytest.mark.parametrize("bays", [None, "cannot_tell", "2~4"])
def test_there_is_no_plan_until_the_bays_are_counted(bays):
    assert plan_svg(only({"plan.bays": bays, "plan.depth_m": 6}), 1, "en") is None


@pytest.mark.parametrize("storey", [-1, 0, 2, 7])
def test_a_storey_that_the_house_lacks_has_no_plan(storey):
    assert plan_svg(survey(), storey, "en") is None


def test_sizes_that_are_not_known_are_never_made_up():
    shown = labels(plan_svg(only({"plan.bays": 2, "bay.width_m@1": "3~3.5"}), 1, "en"))
    assert [each for each in shown if each[0] in "0123456789?"] == ["3–3.5", "?", "?"]
    assert shown[-1].startswith("Dotted")


def block(letter, kind, side, corner, faces, bays, depth):
    placed = {"kind": kind, "side": side, "corner": corner, "faces": faces, "offset_m": 0, "joint": "shared"}
    sizes = {"house.storeys": 1, "plan.bays": len(bays), "plan.depth_m": depth, "plan.shape": "rectangle"}
    own = {f"block.{name}": value for name, value in placed.items()} | sizes
    return {f"{id}@{letter}": value for id, value in own.items()} | {
        f"bay.width_m@{letter}{n}": width for n, width in enumerate(bays, 1)
    }


L_PLAN = block("b", "wing", "front", "start", "right", [3, 3], 3.6)
L_PLAN |= block("c", "lean_to", "back", "end", "front", [4], 2)


def floors(svg):
    """Each block's left, top, width and height, in metres."""
    found = ElementTree.fromstring(svg).findall("{*}rect")[1:]
    boxes = [[float(each.get(name)) for name in ("x", "y", "width", "height")] for each in found]
    (left, top, *_), metre = boxes[0], boxes[0][2] / 10.5
    return [[round(each / metre, 1) for each in (x - left, y - top, w, h)] for x, y, w, h in boxes]


def test_blocks_are_drawn_where_they_stand_and_to_scale():
    svg = plan_svg(survey(changes=L_PLAN), 1, "zh")
    assert floors(svg) == [[0, 0, 10.5, 6.3], [0, 6.3, 3.6, 6], [6.5, -2, 4, 2]]
    assert "B 厢房：开间 3 + 3，进深 3.6" in labels(svg)


def test_a_block_that_does_not_fit_is_named_and_left_out():
    svg = plan_svg(survey(changes=L_PLAN | {"block.offset_m@c": 15}), 1, "en")
    assert len(floors(svg)) == 2
    assert any(each.startswith("C Lean-to: not drawn") for each in labels(svg))


@pytest.mark.parametrize(
    "facing, front, left, wing_front, turn",
    [("south", "南墙", "西山墙", "B 部分东墙", 0), ("east", "东墙", "南山墙", "B 部分北墙", 90)],
)
def test_with_a_facing_walls_are_named_by_the_compass(facing, front, left, wing_front, turn):
    house = survey(changes=L_PLAN | {"plan.facing": facing})
    walls = every_wall(house.assessment.context)
    assert [walls[id].name.zh for id in ("1-front", "1-left", "b1-front")] == [front, left, wing_front]
    svg = plan_svg(house, 1, "zh")
    assert {front, left, "北"} <= set(labels(svg))
    assert re.search(rf'class="north" transform="[^"]*rotate\({turn}\)', svg)
    assert front in labels(elevations(house, "zh")[0])


def test_a_placed_opening_is_drawn_where_it_is_from_either_side():
    def door(svg):
        wall, opening = (each for each in ElementTree.fromstring(svg).findall("{*}rect")[1:3])
        return round((float(opening.get("x")) - float(wall.get("x"))) / float(wall.get("width")) * 10.5, 1)

    house = survey(changes={"wall.openings@1-front": "1x2.1@2", "wall.openings@1-back": "1x2.1@2"})
    front, back, _ = elevations(house, "en")
    assert (door(front), door(back), door(wall_svg(house, "1-back", "en"))) == (2, 7.5, 2)
    assert "schematic" not in front


def test_numbers_go_on_the_walls_that_are_named():
    house, shown = survey(changes=L_PLAN), numbered({"c1-back": [7, 8]})
    assert "7, 8" in labels(plan_svg(house, 1, "en", shown))
    assert ["7, 8" in labels(each) for each in elevations(house, "en", shown)] == [False, True, False]


def test_an_absent_wall_is_dashed():
    svg = plan_svg(survey(changes={"wall.present@1-x1": False}), 1, "en")
    assert svg.count("stroke-dasharray") == 1
    assert any(each.startswith("Dashed") for each in labels(svg))


def test_a_failing_wall_is_marked_by_shape_and_in_words_on_its_own_storey():
    house = survey("brick-two-storeys-strengthen")
    ground, upper = (plan_svg(house, storey, "en") for storey in (1, 2))
    assert ground.count('class="failed"') == 2
    assert ElementTree.fromstring(ground).get("aria-label").endswith("LF, LB")
    assert "fail" not in upper


SIZES = st.sampled_from([None, "cannot_tell", 1.5, 3.3, 25, "2~20", {"any_of": [3, "cannot_tell"]}])
PLACES = ("left", "x1", "x11", "front", "mid")
ROUGH = {
    "plan.bays": st.integers(1, 12),
    "house.storeys": st.sampled_from([None, "cannot_tell", 1, "1~3"]),
    "plan.shape": st.sampled_from([None, "inner_long_wall", "irregular", {"any_of": ["rectangle", "irregular"]}]),
    **dict.fromkeys(("bay.width_m@1", "bay.width_m@2", "plan.depth_m", "plan.inner_wall_from_front_m"), SIZES),
    **{f"wall.present@1-{at}": st.sampled_from([None, True, False, {"any_of": [True, False]}]) for at in PLACES},
    **{f"wall.thickness_mm@1-{at}": st.sampled_from([None, 10, 1500, "240~370", "cannot_tell"]) for at in PLACES},
    **{
        f"wall.openings@1-{at}": st.sampled_from([None, "none", "25x6*40; 0.1x0.1*40", {"any_of": ["1x1", "none"]}])
        for at in PLACES
    },
}


@settings(derandomize=True, max_examples=80, deadline=None, database=None)
@given(st.fixed_dictionaries(ROUGH))
def test_partial_ranged_and_contradictory_answers_still_draw(answers):
    svg = plan_svg(only(answers), 1, "en")
    assert f"C{answers['plan.bays'] + 1}" in labels(svg)
    assert not re.search(r'\bnan\b|\binf\b|width="-', svg)


def test_a_report_describes_each_block_and_a_wall_s_stone_base():
    def described(example):
        house = only(next(each for each in EXAMPLES if each.id == example).answers())
        return section(draft(house, "en").html, "The house")

    said = words(described("lean-to"))
    assert all(each in said for each in ("B Lean-to", "Steel or resin sheet", "B·LB As the main block"))
    assert "Height of the stone above the floor: 0.9 m" in words(described("stone-and-brick"))
