"""Repair measures. Figures are from the printed page."""

import random

import pytest

from rules.examples.builder import on_walls
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.repair import work_list
from tests.rules.edges import found as finding
from tests.rules.works import DESIGNS, answers_of, survey

CRACK, USUAL, MORTAR = "wall.crack_mm@1-back", "repair.usual_crack_mm@1-back", "wall.mortar_mpa@1-back"
LEANS, WORTH = "wall.leaning@1-back", "repair.worth_strengthening"
TIMBER = {"repair.damaged_timbers": 1, "damaged_timber.role@1": "post", "damaged_timber.place@1": "porch"}
HEAVIER = {"repair.rebuilding": "heavier", "repair.soil_capacity_kpa": 100}
STRONG = on_walls(DESIGNS["brick"](), "wall.mortar_mpa", 10)
SPLICED = {"roof.purlin_joint": "spliced"}


def repair(house, changes=()):
    return survey("repair", house, {WORTH: True, USUAL: 0.1} | dict(changes))


def measures(found):
    return {f"{work.clause} {work.measure}" for work in work_list(found)}


def sizes(found, measure):
    (work,) = (work for work in work_list(found) if work.measure == measure)
    return {size.id: size.value for size in work.sizes}


@pytest.mark.parametrize("house", DESIGNS)
def test_an_unharmed_house_is_not_called_safe(house):
    found = repair(house)
    assert (found.conclusion.id, work_list(found), found.urgent) == ("no_work_listed", [], False)
    assert "does not show the house to be safe" in found.conclusion.says.en


@pytest.mark.parametrize(
    "crack, expected",
    [
        (0.99, "7.5.1-1 plaster"),
        (1, "7.5.1-1 grout"),
        (2, "7.5.1-1 grout"),
        (2.01, "7.5.1-2 mesh_strip"),
        (3.99, "7.5.1-2 mesh_strip"),
        (4, "7.5.1-3 mesh_facing"),
        ("0~1", "7.5.1-1 grout"),
        ("1.5~2.5", "7.5.1-2 mesh_strip"),
        ("0.5~4", "7.5.1-3 mesh_facing"),
        ({"any_of": ["none", 3]}, "7.5.1-2 mesh_strip"),
    ],
)
def test_crack_bands(crack, expected):
    found = repair("brick", {CRACK: crack})
    (work,) = work_list(found)
    assert (measures(found), work.member.id, work.conditions) == ({expected}, "1-back", ())
    assert (found.conclusion.id, found.urgent) == ("work_list", "facing" in expected)


@pytest.mark.parametrize(
    "house, setting, key, on, past, added",
    [
        ("brick", {CRACK: 0.5}, MORTAR, 2.5, 2.49, "7.5.1-3 mesh_facing"),
        ("brick", {CRACK: 1.5}, "repair.fully_bedded@1-back", True, False, "7.5.1-2 mesh_strip"),
        ("brick", {CRACK: 8, LEANS: True}, USUAL, 4.99, 5, "7.5.2 relay"),
        ("brick", {CRACK: 8, USUAL: 5}, "repair.wall_shifted@1-back", False, True, "7.5.2 relay"),
        ("brick", {CRACK: 1}, "repair.junction_cracked@1-back", False, True, "7.5.3 steel_ties"),
        ("brick", {"wall.present@1-x1": False}, "bay.width_m@1", 7.7, 7.71, "7.5.4 cross_wall"),  # 11 m with bay 2
        (
            "two_storeys",
            on_walls(DESIGNS["two_storeys"](), "wall.mortar_mpa", 5) | {"plan.depth_m": 4.4},
            "bay.width_m@1",
            4.2,
            4.8,
            "7.5.4 cross_wall",
        ),
        ("brick", {}, "plan.depth_m", 11, 11.01, "7.5.4 calculate"),
        ("brick", {CRACK: 4}, "repair.poorly_tied", False, True, "7.5.5 steel_ring_beam"),
        ("brick", {}, "gable.anchored", True, False, "7.5.6-1 gable_anchors"),
        ("brick", {}, "repair.wall_top_tied@1-x1", True, False, "7.5.6-2 tie_wall_top"),
        ("brick", {}, "wall.material@1-x1", "fired_solid", "adobe", "5.1.3 one_system"),
        ("brick", {}, "house.system", "masonry", "mixed", "5.1.3 one_system"),
        ("brick", {}, "roof.beam_bearing_mm", 240, 239, "5.2.1 lengthen_bearing_roof_beams"),
        ("two_storeys", {}, "floor.beam_bearing_mm", 240, 239, "5.2.1 lengthen_bearing_floor_beams"),
        (
            "two_storeys",
            {"floor.joist_joint": "spliced"},
            "floor.joist_bearing_mm",
            120,
            119,
            "5.2.1 lengthen_bearing_joists",
        ),
        ("brick", SPLICED, "roof.purlin_bearing_mm", 120, 119, "5.2.1 lengthen_bearing_purlins"),
        ("timber", SPLICED, "roof.purlin_bearing_mm", 60, 59, "5.2.1 lengthen_bearing_purlins"),
        ("brick", {"roof.purlin_bearing_mm": 120}, "roof.purlin_joint", "spliced", "loose", "5.2.1 splice_joints"),
        ("brick", {}, "parts.unanchored_height_mm", 500, 501, "5.2.2 anchor_or_lower"),
        ("brick", {"site.intensity": "9"}, "parts.unanchored_height_mm", 400, 401, "5.2.2 anchor_or_lower"),
        ("brick", {}, LEANS, False, True, "4.5 engineer"),
        ("brick", {}, "repair.wall_ruined@1-back", False, True, "4.5 engineer"),
        ("brick", {}, "walls.junction_split", False, True, "4.5 engineer"),
        ("brick", {}, "repair.footing_damaged", False, True, "6.3.1 engineer"),
        ("timber", {}, "roof.frame", "truss", "truss_without_chord", "8.5.1 bottom_chord"),
        ("timber", {}, "repair.frame_lacks_members", False, True, "8.5.1 add_members"),
        ("timber", TIMBER, "damaged_timber.leaning@1", False, True, "8.5.2 plumb"),
        ("brick", TIMBER, "damaged_timber.badly_split@1", False, True, "8.5.3 replace_timber"),
        ("timber", TIMBER, "damaged_timber.joint_loose@1", False, True, "8.5.4 iron_joint"),
        ("timber", {}, "frame.knee_braces", True, False, "8.5.5 knee_braces"),
        ("timber", {}, "roof.cross_braced", True, False, "8.5.6 cross_braces"),
        ("timber", {}, CRACK, 2, 2.01, "7.5.1-2 mesh_strip"),
        ("timber", {}, "repair.wall_ruined@1-back", False, True, "8.5.7-2 rebuild_wall"),
        ("timber", {}, LEANS, False, True, "8.5.7-3 buttress"),
        ("timber", {}, "repair.wall_parted@1-back", False, True, "8.5.7-4 tie_to_frame"),
        ("timber", {}, "bay.width_m@1", 9, 9.01, "8.2.2 cross_wall"),
        ("adobe", {}, CRACK, "none", 0.5, "9.5.1 fill_cracks"),
        ("adobe", {}, "wall.loss_mm@1-back", "none", 30, "9.5.1 make_good"),
        ("adobe", {}, LEANS, False, True, "9.5.2 buttress"),
        ("adobe", {}, "walls.toothing", "good", "straight", "9.5.2 buttress_junctions"),
        ("adobe", {}, "bay.width_m@1", 4.8, 4.81, "9.5.3 cross_wall"),
        ("adobe", {}, "repair.poorly_tied", False, True, "9.5.4 ring_beam"),
        ("adobe", {}, "roof.pad", "timber", "none", "9.5.5 purlin_pads"),
        ("adobe", {}, "roof.beam_bearing_mm", 370, 369, "9.5.6 lengthen_bearing_roof_beams"),
        ("adobe", {}, "gable.anchored", True, False, "9.5.7-1 gable_anchors"),
        ("dressed", {}, CRACK, 3.99, 4, "10.5.1 mesh_facing"),
        ("rubble", {}, CRACK, "none", 1, "4.5 engineer"),
        ("rubble", {CRACK: 8, LEANS: True}, USUAL, 4.99, 5, "10.5.2 relay"),
        ("dressed", {}, "walls.toothing", "good", "poor", "10.5.3 steel_ties"),
        ("dressed", {}, "repair.span_without_pilaster_m", 4.8, 4.81, "10.5.4 pilasters"),
        ("dressed", {}, "bay.width_m@1", 11, 11.01, "10.5.5 cross_wall"),
        ("dressed", {}, "repair.poorly_tied", False, True, "10.5.6 steel_ring_beam"),
        ("dressed", {}, "repair.wall_top_tied@1-x1", True, False, "10.5.7-2 tie_wall_top"),
    ],
)
def test_a_measure_on_its_limit_past_it_and_unanswered(house, setting, key, on, past, added):
    assert added not in measures(repair(house, setting | {key: on}))
    assert added in measures(repair(house, setting | {key: past}))
    unanswered = repair(house, setting | {key: None})
    assert (unanswered.conclusion.id, key in unanswered.unanswered) == ("incomplete", True)


@pytest.mark.parametrize(
    "old, grout, strip", [(2.5, 5, 10), (4.9, 5, 10), (5, 7.5, 10), ("2.5~7.5", 10, 10), (10, 15, 15)]
)
def test_repair_mortar_is_a_grade_above_the_old(old, grout, strip):
    assert sizes(repair("brick", {CRACK: 1, MORTAR: old}), "grout") == {"mortar_mpa": grout}
    expected = {"mortar_mpa": strip, "least_margin_mm": 200, "most_margin_mm": 300}
    assert sizes(repair("brick", {CRACK: 3, MORTAR: old}), "mesh_strip") == expected


@pytest.mark.parametrize("intensity, rise, anchors", [("7", 0.3, 3), ("7", 0.31, 5), ("8", 0.3, 5), ("7", None, None)])
def test_anchors_are_counted_by_8_3_5(intensity, rise, anchors):
    found = repair("brick", {"gable.anchored": False, "site.intensity": intensity, "roof.rise_m": rise})
    assert sizes(found, "gable_anchors")["anchors"] == anchors
    assert (found.conclusion.id == "incomplete") == (rise is None)


@pytest.mark.parametrize(
    "changes, conclusion, expected",
    [
        ({"repair.rebuilding": "alike", CRACK: 3}, "rebuild", {"6.3.1 reuse_footing"}),
        (HEAVIER | {"repair.base_pressure_kpa": 100}, "rebuild", {"6.3.2-1 reuse_footing"}),
        (HEAVIER | {"repair.base_pressure_kpa": 100.1}, "rebuild", {"6.3.2-2 stiffen_house"}),
        (HEAVIER | {"repair.base_pressure_kpa": 109.9}, "rebuild", {"6.3.2-2 stiffen_house"}),
        (HEAVIER | {"repair.base_pressure_kpa": 110}, "rebuild", {"6.3.2-3 widen_footing"}),
        (HEAVIER | {"repair.base_pressure_kpa": "90~110"}, "rebuild", {"6.3.2-3 widen_footing"}),
        (HEAVIER, "incomplete", set()),
        ({"repair.rebuilding": "alike", "repair.footing_decayed": None}, "incomplete", set()),
        ({"repair.rebuilding": "alike", "repair.footing_decayed": "cannot_tell"}, "incomplete", {"6.3.3 new_footing"}),
        ({"repair.rebuilding": "alike", "repair.footing_damaged": True}, "rebuild", {"6.3.1 engineer"}),
        ({"repair.rebuilding": "alike", "repair.footing_decayed": True}, "rebuild", {"6.3.3 new_footing"}),
        ({"repair.ground_failed": True, CRACK: 3}, "rebuild", {"6.3.3 new_footing"}),
        ({"site.ground": "dangerous", CRACK: 3}, "rebuild", {"6.1.1 leave_site"}),
        ({WORTH: False, CRACK: 4}, "rebuild", {"7.5.1-3 take_down"}),
        ({WORTH: False, CRACK: 3}, "work_list", {"7.5.1-2 mesh_strip"}),
        ({"roof.frame": "planks", CRACK: 3}, "out_of_scope", set()),
    ],
)
def test_the_old_footing_and_whether_the_house_is_kept(changes, conclusion, expected):
    found = repair("brick", changes)
    assert (found.conclusion.id, measures(found)) == (conclusion, expected)


@pytest.mark.parametrize("changes", [{CRACK: 4, WORTH: None}, {CRACK: "cannot_tell"}])
def test_what_is_not_settled_leaves_the_heaviest_band_conditional(changes):
    found = repair("brick", changes)
    assert [(work.measure, len(work.conditions)) for work in work_list(found)] == [("mesh_facing", 1)]
    assert found.conclusion.id == "incomplete"


def test_a_timber_is_named_so_that_it_can_be_found():
    (work,) = work_list(repair("timber", TIMBER | {"damaged_timber.rotten@1": True}))
    assert work.where.en == "Timber 1, Post, porch"


@pytest.mark.parametrize(
    "changes",
    [
        {LEANS: True},
        {LEANS: {"any_of": [True, False]}},
        {LEANS: True, "repair.rebuilding": "alike"},
        {LEANS: True, "roof.frame": "planks"},
        {CRACK: {"any_of": [6, "cannot_tell"]}},
        {CRACK: 1, "repair.wall_shifted@1-back": True},
        {"repair.wall_ruined@1-back": True},
        {"repair.wall_parted@1-back": True},
        {"wall.decay@1-back": "widespread"},
        {"walls.junction_split": True},
        {"repair.ground_failed": True},
        {"site.ground": "dangerous"},
        {"parts.unanchored_height_mm": 501},
        TIMBER | {"damaged_timber.badly_split@1": True},
        TIMBER | {"damaged_timber.leaning@1": True, "damaged_timber.role@1": None},
    ],
)
def test_what_is_dangerous_is_urgent(changes):
    assert repair("timber", changes).urgent


def test_repair_never_meets_and_a_danger_always_has_work():
    dice = random.Random(2008)
    for house in DESIGNS:
        keys = sorted(repair(house).asked - {"survey.purpose"})
        for _ in range(20):
            changes = {}
            for key in dice.sample(keys, dice.randint(1, 4)):
                fact = STANDARD.facts[key.split("@")[0]]
                changes[key] = dice.choice([None, "cannot_tell", *getattr(fact, "options", ())])
            found = repair(house, changes)
            assert found.conclusion.id in ("rebuild", "work_list", "no_work_listed", "incomplete", "out_of_scope")
            assert not (found.urgent and found.conclusion.id == "no_work_listed"), changes
            assert bool(work_list(found)) or found.conclusion.id not in ("rebuild", "work_list"), changes


@pytest.mark.parametrize(
    "house, usual, first",
    [("brick", 6, "relay"), ("brick", 1, "engineer"), ("dressed", 6, "relay"), ("adobe", 1, "buttress")],
)
def test_what_makes_a_leaning_wall_safe_comes_before_its_cracks(house, usual, first):
    works = [each.measure for each in work_list(repair(house, {CRACK: 12, USUAL: usual, LEANS: True})) if each.member]
    assert works[0] == first
    assert {"mesh_facing", "fill_cracks"} & set(works[1:])


@pytest.mark.parametrize(
    "change", [{"repair.damaged_timbers": 1}, {"repair.damaged_timbers": "cannot_tell"}, {"house.system": "masonry"}]
)
def test_a_broken_timber_keeps_its_alarm_whatever_the_count(change):
    broken = {"repair.damaged_timbers": 2, "damaged_timber.role@2": "purlin", "damaged_timber.badly_split@2": True}
    found = repair("timber", TIMBER | broken | change)
    assert found.urgent
    assert found.conclusion.id != "no_work_listed"


@pytest.mark.parametrize(
    "found_there", [{"timber.joints_failed": True}, {"timber.rot": "severe"}, {"wall.loss_mm@1-back": 100}]
)
def test_damage_that_no_clause_reads_is_urgent_and_goes_to_an_engineer(found_there):
    found = repair("brick", found_there)
    assert (found.conclusion.id, found.urgent, found.unplaced, measures(found)) == (
        "work_list",
        True,
        [],
        {"4.5 engineer"},
    )


def test_outside_the_guideline_damage_is_still_shown_and_nothing_reassures():
    outside = {"house.use": "other"}
    found = repair("brick", outside | {CRACK: 3})
    assert (found.conclusion.id, found.so_far.id) == ("out_of_scope", "work_list")
    assert repair("brick", outside).so_far is None
    assert survey("supervision", "brick", outside).so_far is None


@pytest.mark.parametrize("widest", ["none", 0.5])
def test_wide_cracks_are_not_lost_when_the_widest_is_made_narrower(widest):
    found = repair("brick", {USUAL: 8, CRACK: widest})
    assert (found.conclusion.id, found.urgent, USUAL in found.asked) == ("incomplete", True, True)


def test_a_timber_counted_as_damaged_needs_its_damage():
    assert repair("brick", TIMBER).conclusion.id == "incomplete"


@pytest.mark.parametrize(
    "doubt",
    [
        {"foundation.settlement": "serious"},
        {"foundation.crack_mm": 30},
        {"engineer.foundation_adequate": False},
        {"engineer.site_adequate": False},
        {"site.ground": "cannot_tell"},
        {"site.ground": {"any_of": ["ordinary", "dangerous"]}},
    ],
    ids=str,
)
@pytest.mark.parametrize("plan", [{"repair.rebuilding": "alike"}, HEAVIER | {"repair.base_pressure_kpa": 90}])
def test_a_footing_in_doubt_is_not_built_on_again(plan, doubt):
    assert [work.measure for work in work_list(repair("brick", plan))] == ["reuse_footing"]
    assert [work.measure for work in work_list(repair("brick", plan | doubt))] in (["engineer"], ["leave_site"])


@pytest.mark.parametrize(
    "house, found, work",
    [
        ("brick", {"house.eaves_height_m": 3.4, "site.intensity": "9", **STRONG}, "4.5 calculate"),
        ("two_storeys", {"wall.present@1-x1": False, "site.intensity": "6"}, "4.5 calculate"),
        ("brick", {"foundation.settlement": "serious"}, "4.5 engineer"),
        ("brick", {"walls.crack_under_beam": True}, "4.5 engineer"),
        ("brick", {"parts.unanchored_over_exit": True}, "4.5 engineer"),
    ],
)
def test_what_the_guideline_has_no_measure_for_is_listed(house, found, work):
    found = repair(house, found)
    assert (found.conclusion.id, measures(found)) == ("work_list", {work})


def test_cross_walls_that_are_knocked_through_do_not_count():
    found = repair("brick", {"site.intensity": "8"} | on_walls(DESIGNS["brick"](), "wall.openings", "4.8x2.4", "inner"))
    assert ("7.5.4 cross_wall" in measures(found), found.risk.level) == (True, 3)


LOOSELY_LAID = {"repair.fully_bedded@1-back": False}
LEANING = {USUAL: 5, "wall.leaning@1-back": True}
CHIMNEY = "parts.unanchored_height_mm"


def repairs(house, changes):
    listed = work_list(survey("repair", house, {"repair.worth_strengthening": True} | changes))
    return {work.measure: {size.id: size.value for size in work.sizes} for work in listed}


@pytest.mark.parametrize(
    ("house", "changes", "key", "spared", "needed", "measure"),
    [
        ("brick", LOOSELY_LAID, CRACK, 0.999, 1, "mesh_strip"),
        ("brick", LEANING, CRACK, 4.999, 5, "relay"),
        ("brick", {"site.intensity": "9"}, CHIMNEY, 400, 401, "anchor_or_lower"),
        ("brick", {"site.intensity": "8"}, CHIMNEY, 500, 501, "anchor_or_lower"),
        ("brick", {"bay.width_m@1": 7.8}, "wall.thickness_mm@1-x1", 240, 239, "cross_wall"),
    ],
)
def test_where_a_repair_begins(house, changes, key, spared, needed, measure):
    assert [measure in repairs(house, changes | {key: given}) for given in (spared, needed)] == [False, True]


@pytest.mark.parametrize(
    ("house", "changes", "measure", "sizes"),
    [
        ("brick", {"gable.anchored": False}, "gable_anchors", {"anchor_length_mm": 300}),  # 8.3.5
        ("brick", {"site.intensity": "9", CHIMNEY: 600}, "anchor_or_lower", {"most_height_mm": 400}),  # 5.2.2
        (
            "adobe",
            {"roof.pad": "none"},
            "purlin_pads",
            {"length_mm": 400, "width_mm": 200, "thickness_mm": 60},
        ),  # 9.3.7
        ("dressed", {"repair.span_without_pilaster_m": 5}, "pilasters", {"width_mm": 400, "depth_mm": 200}),  # 10.2.9
    ],
)
def test_the_size_of_a_repair(house, changes, measure, sizes):
    assert sizes.items() <= repairs(house, changes)[measure].items()


@pytest.mark.parametrize(
    ("widest", "usual", "queried"), [(5, 5, False), (5, 5.1, True), (4.999, 5.1, True), (3, 2, False)]
)
def test_most_cracks_are_no_wider_than_the_widest(widest, usual, queried):
    answers = answers_of("repair", "brick", {CRACK: widest, USUAL: usual})
    assert (finding(STANDARD, answers, "7.5.2") == "conflict") is queried
