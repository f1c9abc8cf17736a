"""Liaoning chapter 7, with 3.0.5. Limits and conclusions are from the printed clauses."""

import pytest

from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.ch07_earth import GRAVE_DEFECTS
from tests.rules.edges import answered, edges, found, value
from tests.rules.houses import (
    ADVISORY,
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    UNANSWERED,
    UNKNOWN,
    WAIVED,
    Limit,
    built_of,
    earth,
    layout,
    limits,
    on_walls,
    outcome,
    survey,
)
from tests.rules.items import Item, conflicts, items, piers, steps, variant
from tests.rules.liaoning.box import sound

WIDE = dict.fromkeys(("pier.bearing_m", "pier.bearing_end_m", "pier.non_bearing_end_m", "pier.inner_corner_m"), 1.6)
house = variant(earth, WIDE)
rammed = variant(house, wall__material="rammed_earth")
padded = variant(house, roof__pad="timber", roof__pad_length_mm=400, roof__pad_width_mm=200, roof__pad_thickness_mm=60)
trussed = variant(
    house,
    {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "wall.bearing": False},
    on_walls(earth(), "wall.bearing", True, "long"),
)
at_8 = variant(trussed, site__intensity="8", bay__width_m=3.3, ring__middle="timber", earth__corner_post_mm=150)
part_brick = variant(house, {"wall.material@1-front": "fired_solid", "ring.middle": "mortar_band"})
# 2.7 m of wall and 1.4 m of gable on 400 mm is a ratio of 10.25.
BUTTRESSED = {"roof.rise_m": 1.4, "wall.buttress_depth_mm": 250, "wall.buttress_width_mm": 370}


def two_storeys():
    answers = earth() | layout([2.4, 2.4, 2.4], 5.0, [2.7, 2.7], 5.7) | {"site.intensity": "6", "floor.kind": "timber"}
    answers |= {"floor.joist_bearing_mm": 120, "floor.beam_bearing_mm": "none", "ring.floor": "timber"}
    return built_of(answers, "adobe", 400, 300, 1)


def sizes(pier, end, other_end, corner):
    return dict(zip(WIDE, (pier, end, other_end, corner), strict=True))


ADVICE = {"miss": ADVISORY, "then": "meets"}


@limits(
    Limit("3.0.5-1", house, "plinth.above_ground_mm", 500, 499, then="repair"),
    Limit("3.0.5-1", house, "plinth.above_ground_mm", 500, 499, {"site.intensity": "6"}, then="repair"),
    Limit("3.0.5-2", house, "plinth.above_floor_mm", 200, 199, then="repair"),
    Limit("7.2.2", house, "wall.thickness_mm@1-left", 400, 399, **ADVICE),
    Limit("7.2.2", two_storeys, "wall.thickness_mm@2-x1", 250, 249, miss=ADVISORY, then="strengthen"),  # by Q56
    Limit("7.2.4-4", house, "adobe.thinnest_bed_mm", 12, 11.9, then="repair"),
    Limit("7.2.4-4", house, "adobe.thickest_bed_mm", 18, 18.1, then="repair"),
    Limit("7.2.7-3", house, "roof.rise_m", 1.443, 1.444, BUTTRESSED, **ADVICE),  # 2.5 m × tan 30° = 1.4434 m
    Limit("7.2.9-1", trussed, "roof.beam_bearing_mm", 240, 239, then="strengthen"),
    Limit("7.2.9-1", two_storeys, "floor.joist_bearing_mm", 120, 119, then="strengthen"),
    Limit("7.2.9-1", two_storeys, "floor.beam_bearing_mm", 240, 239, then="strengthen"),
    Limit("7.2.9-1", house, "roof.purlin_bearing_mm", 120, 119, {"roof.purlin_joint": "spliced"}, then="strengthen"),
    Limit("7.2.9-2", house, "roof.eaves_ties", 3, 2, then="strengthen"),
    Limit("7.2.10-1", house, "gable.anchors", 3, 2, then="strengthen"),
    Limit("7.2.10-2", house, "gable.anchor_length_mm", 300, 299, then="strengthen"),
    Limit("7.2.12", house, "roof.rise_m", 1.3, 1.301, {"wall.buttress_depth_mm": "none"}, then="repair"),
    Limit("7.2.12", house, "wall.buttress_depth_mm@1-left", 250, 249, BUTTRESSED, **ADVICE),
    Limit("7.2.12", house, "wall.buttress_width_mm@1-left", 370, 369, BUTTRESSED, **ADVICE),
    Limit("7.2.14", house, "wall.openings@1-front", "1.5x1.2; 1x2", "1x2; 1.501x1.2", then="repair"),
    Limit("7.2.14", at_8, "wall.openings@1-x1", "1.5x2", "1.501x2", then="repair"),
    Limit("7.2.14", house, "lintel.bearing_mm", 240, 239, then="repair"),
    Limit("7.2.15-1(1)", padded, "roof.pad_length_mm", 400, 399, then="repair"),
    Limit("7.2.15-1(1)", padded, "roof.pad_width_mm", 200, 199, then="repair"),
    Limit("7.2.15-1(1)", padded, "roof.pad_thickness_mm", 60, 59, then="repair"),
    *piers("7.2.15-2", house, 6, sizes(1000, 1000, 1000, 1000)),
    *piers("7.2.15-3", house, 7, sizes(1200, 1200, 1000, 1200)),
    Limit("7.2.16-2", at_8, "earth.corner_post_mm", 120, 119, then="strengthen"),
    *piers("7.2.16-4", at_8, 8, sizes(1400, 1400, 1000, 1500)),
)
def test_limits(case):
    case.check()


REPAIR = ("repair", "2.0.3-3")
INTEGRITY, ANCHORAGE, PARTS, WHOLE, MAIN = (
    ("strengthen", step) for step in ("7.2.17-2", "7.2.17-3", "7.2.17-4", "2.0.5", "2.0.5-2")
)


@items(
    Item("2.0.5-2", two_storeys, "wall.present@1-x1", False, "strengthen", "2.0.5-2"),
    Item("2.0.5-2", trussed, "roof.frame", "truss_without_chord", *MAIN),
    Item("7.2.3-1", house, "wall.crack_mm@1-left", 5, *REPAIR),
    Item("7.2.3-1", house, "wall.crack_mm@1-back", 5, *REPAIR),
    Item("7.2.3-1", house, "wall.crack_mm@1-left", 5.1, *MAIN),
    Item("7.2.3-1", house, "wall.leaning@1-left", True, *MAIN),
    Item("7.2.3-1", house, "wall.loss_mm@1-left", 30, *REPAIR),
    Item("7.2.3-1", house, "wall.decay@1-left", "severe", *REPAIR),
    Item("7.2.3-1", house, "wall.hollow@1-left", "local", *REPAIR),
    Item("7.2.3-1", house, "walls.crush_crack_mm", 3, *REPAIR),
    Item("7.2.3-1", house, "walls.buckling", True, *REPAIR),
    Item("7.2.3-2", house, "timber.rot", "local", *REPAIR),
    Item("7.2.3-2", house, "timber.deformed", True, *REPAIR),
    Item("7.2.3-2", house, "timber.splits", "plain", *REPAIR),
    Item("7.2.3-2", variant(house, timber__cracked_member_mm=180), "timber.load_crack_mm", 10, *REPAIR),
    Item("7.2.3-2", house, "roof.bracing_unsound", True, *REPAIR),
    Item("7.2.3-2", trussed, "truss.distorted", True, *REPAIR),
    Item("7.2.3-2", trussed, "truss.joint_damaged", True, *REPAIR),
    Item("7.2.3-3", house, "foundation.settlement", "slight", *REPAIR),
    Item("7.2.3-3", house, "foundation.crack_mm", 2, *REPAIR),
    Item("7.2.3-4", house, "plinth.damp_course", False),
    Item("7.2.3-4", house, "plinth.straw_rotten", True, *REPAIR),
    Item("7.2.4-1", house, "walls.toothing", "straight", *INTEGRITY),
    Item("7.2.4-2", house, "adobe.uniform", False, *REPAIR),
    Item("7.2.4-2", house, "walls.junction_ties", False, *REPAIR),
    Item("7.2.4-3", house, "adobe.beds_full", False, *REPAIR),
    Item("7.2.5", rammed, "rammed.lifts_staggered", False, *REPAIR),
    Item("7.2.6", house, "plinth.apron", False, *REPAIR),
    Item("7.2.7-2", house, "walls.closed", False, *INTEGRITY),
    Item("7.2.7-2", part_brick, "wall.material@1-front", "light", *INTEGRITY),
    Item("7.2.7-3", house, "roof.form", "single"),
    Item("7.2.7-3", house, "roof.covering", "mud"),
    Item("7.2.8-1", rammed, "walls.toothing", "poor", *INTEGRITY),
    Item("7.2.8-1", house, "walls.junction_split", True, *INTEGRITY),
    Item("7.2.8-2", house, "walls.flue_in_junction", True, *INTEGRITY),
    Item("7.2.8-2", house, "walls.flue_not_in_pier", True, *INTEGRITY),
    Item("7.2.9-1", variant(trussed, roof__purlin_bearing_mm=100), "roof.purlin_joint", "loose", *INTEGRITY),
    Item("7.2.9-2", house, "roof.ties_anchored_both_sides", False, *INTEGRITY),
    Item("7.2.9-3", house, "roof.cross_braced", False, *INTEGRITY),
    Item("7.2.9-3", variant(trussed, roof__boarded=True), "roof.cross_braced", False, *INTEGRITY),
    Item("7.2.9-4", house, "gable.anchored", False, *ANCHORAGE),
    Item("7.2.9-5", house, "timber.members_joined", False, *INTEGRITY),
    Item("7.2.9-6", trussed, "roof.purlin_joint", "lapped"),
    Item("7.2.9-7", house, "roof.joints_on_supports", False, *INTEGRITY),
    Item("7.2.10-1", house, "gable.anchors_placed", False, *ANCHORAGE),
    Item("7.2.10-2", house, "gable.anchors_upright", False, *ANCHORAGE),
    Item("7.2.10-3", house, "gable.anchors_firm", False, *ANCHORAGE),
    Item("7.2.10-4", variant(trussed, roof__purlins_project=False), "gable.anchor_kind", "timber"),
    Item("7.2.11-1", house, "ring.roof", "none", *INTEGRITY),
    Item("7.2.11-1", two_storeys, "ring.floor", "none", *INTEGRITY),
    Item("7.2.11-2", part_brick, "ring.middle", "none", *INTEGRITY),
    Item("7.2.13-1", house, "partition.sides_untied", True, *PARTS),
    Item("7.2.13-1", house, "partition.top_untied", True, *PARTS),
    Item("7.2.13-2", house, "parts.unanchored_over_exit", True, *PARTS),
    Item("7.2.14", house, "lintel.timber", False),
    Item("7.2.14", house, "lintel.jamb_posts", False),
    Item("7.2.15-1(1)", house, "roof.pad", "none", *REPAIR),
    Item("7.2.15-1(2)", house, "roof.purlin_joint", "lapped", *REPAIR),
    Item("7.2.15-1(3)", house, "roof.eaves_doubled", False, *REPAIR),
    Item("7.2.15-1(4)", house, "roof.purlins_project", False, *ANCHORAGE),
    Item("7.2.15-1(4)", house, "gable.anchors_both_faces", False, *ANCHORAGE),
    Item("7.2.15-1(5)", house, "roof.raking_plates", False),
    Item("7.2.15-1(6)", house, "roof.purlins_tied_down", False),
    Item("7.2.16-1", at_8, "ring.middle", "none", *INTEGRITY),
    Item("7.2.16-1", variant(at_8, wall__material="rammed_earth"), "ring.middle", "mortar_band", *INTEGRITY),
    Item("7.2.16-2", at_8, "earth.corner_post_mm", "none", *INTEGRITY),
    Item("7.2.16-2", at_8, "earth.corner_posts_founded", False, *INTEGRITY),
    Item("7.2.16-3", at_8, "wall.bearing@1-left", True, *WHOLE),
)
def test_each_requirement_alone(case):
    case.check()


def test_a_sound_house_meets_under_7_2_17_without_a_calculation():
    found = survey(earth)
    assert (found.conclusion.id, found.deciding, found.urgent) == ("meets", ["7.2.17"], False)
    assert outcome(found, "7.1.2") is WAIVED


@pytest.mark.parametrize(
    "base, change, clause, expected",
    [
        (trussed, {}, "7.2.7-1", ADVISORY),
        (house, {"ring.middle": "none"}, "7.2.11-2", NOT_APPLICABLE),
        (house, {"ring.roof": "reinforced_brick"}, "7.2.11-1", MET),
        (at_8, {"ring.middle": "mortar_band"}, "7.2.16-1", MET),
        (rammed, {"adobe.beds_full": False, "walls.junction_ties": False}, "7.2.4", NOT_APPLICABLE),
        (trussed, {"roof.pad": "none", "roof.eaves_doubled": False}, "7.2.15-1", NOT_APPLICABLE),
    ],
)
def test_what_the_text_allows(base, change, clause, expected):
    found = survey(base, change)
    assert (outcome(found, clause), found.conclusion.id) == (expected, "meets")


SETTLED = {"foundation.settlement": "slight", "foundation.crack_mm": 3}


@pytest.mark.parametrize(
    "change, expected",
    [
        ({"bay.width_m@1": 4.8}, []),  # the stand-in's limit at intensity 7, with no 10% allowance
        ({"bay.width_m@1": 4.801}, ["7.2.17-1"]),
        ({"plinth.apron": False, "adobe.beds_full": False}, ["7.2.17-5"]),
        ({"plinth.above_ground_mm": 0, "plinth.above_floor_mm": 0}, ["2.0.3-3"]),  # one plinth
        (SETTLED | {"wall.crack_mm@1-left": 3}, ["2.0.3-3"]),  # one crack, entered twice
        (SETTLED | {"wall.crack_mm@1-left": 3, "wall.crack_mm@1-right": 1}, ["7.2.17-5"]),
        ({"plinth.apron": False, "lintel.timber": False, "plinth.damp_course": False}, ["2.0.3-3"]),  # and advice
        ({"house.eaves_height_m": 4.1}, ["2.0.5"]),
    ],
)
def test_verdict_steps(change, expected):
    assert steps(survey(house, change)) == expected


def crushed(width, count):
    return {"walls.crush_crack_mm": width, "walls.crush_cracks": count}


def worn(outer, inner):
    """Of the four bearing walls, one of 400 mm and one of 300 mm."""
    return {"wall.loss_mm@1-left": outer, "wall.loss_mm@1-x1": inner}


def settled(width, length):
    """The walls are 2.7 m high."""
    return {"foundation.crack_mm": width, "foundation.crack_length_m": length}


def split(depth):
    return {"timber.load_crack_mm": depth, "timber.cracked_member_mm": 180}


@pytest.mark.parametrize(
    "item, base, defect, short_of_it",
    [
        (1, house, crushed(10, 2), [crushed(9.9, 9), crushed(30, 1)]),
        (
            2,
            house,
            {"walls.junction_split": True, "wall.leaning@1-back": True},
            [{"walls.junction_split": True}, {"wall.leaning@1-back": True}],
        ),
        (3, house, worn(100, 75), [worn(99, 75), worn(100, 74), worn(300, "none") | {"wall.loss_mm@1-back": 200}]),
        (4, house, settled(5.1, 0.901), [settled(5, 2), settled(20, 0.9)]),
        (
            5,
            trussed,
            {"truss.distorted": True, "truss.joint_damaged": True},
            [{"truss.distorted": True}, {"truss.joint_damaged": True}],
        ),
        (6, house, split(60), [split(59.9)]),
        (7, house, {"timber.joints_failed": True}, [{}]),
    ],
)
def test_7_2_18_each_defect_on_and_off_its_limits(item, base, defect, short_of_it):
    clause = f"7.2.18-{item}"

    def look(change):
        found = survey(base, change, house__hard_to_strengthen=True)
        return outcome(found, clause), clause in {alarm.note.clause for alarm in found.alarms}, found

    result, urgent, found = look(defect)
    assert (result, urgent, found.conclusion.id) == (NOT_MET, True, "strengthen")
    assert "7.2.18" in steps(found)
    for change in short_of_it:
        result, urgent, found = look(change)
        assert result is MET
        assert item <= 4 or not urgent  # a wide crack, a split junction or one worn wall is a danger sign alone
        assert not change or found.conclusion.id != "meets"
    for key in defect:
        result, _, found = look(defect | {key: UNANSWERED})
        assert result is UNKNOWN
        assert found.conclusion.id in ("incomplete", "strengthen")


@pytest.mark.parametrize(
    "hard, expected, to_assess",
    [
        (True, "demolish", False),
        (False, "strengthen", False),
        (UNANSWERED, "strengthen", True),
        ("cannot_tell", "strengthen", True),
    ],
)
def test_7_2_18_two_defects_mean_demolition_only_if_strengthening_is_hard(hard, expected, to_assess):
    found = survey(house, split(60), timber__joints_failed=True, house__hard_to_strengthen=hard)
    assert (found.conclusion.id, found.urgent) == (expected, True)
    assert any(note.clause == "7.2.18" for note in found.notes) is to_assess


def test_a_range_that_may_be_a_grave_defect_is_urgent():
    found = survey(house, split("50~70"))
    assert (outcome(found, "7.2.18-6"), found.conclusion.id, found.urgent) == (UNKNOWN, "incomplete", True)


@pytest.mark.parametrize(
    "base, change, key",
    [
        (house, crushed(30, 1), "walls.crush_crack_mm"),
        (house, settled(20, 0.5), "foundation.crack_mm"),
        (house, {"adobe.thinnest_bed_mm": 17, "adobe.thickest_bed_mm": 13}, "adobe.thinnest_bed_mm"),
        (house, {"roof.frame": "through_tenon"}, "roof.frame"),
        (trussed, {"roof.form": "flat"}, "roof.form"),
        (trussed, {"pier.bearing_m": "none"}, "pier.bearing_m"),
    ],
)
def test_contradictions_give_no_conclusion(base, change, key):
    found = survey(base, change)
    assert found.conclusion.id == "incomplete"
    assert key in conflicts(found)


SLOPE = {"plan.depth_m": 10, "roof.form": "double", "roof.covering": "flat_tile"}


@edges(
    ("7.2.2", earth, {"wall.thickness_mm": 400}, "wall.thickness_mm@1-left", {400: "met", 399: "advisory"}),
    ("7.2.2", earth, {"wall.thickness_mm": 400}, "wall.thickness_mm@1-x1", {250: "met", 249: "advisory"}),
    ("7.2.7-3", earth, SLOPE, "roof.rise_m", {2.88675: "met", 2.887: "advisory"}),  # 5 tan 30° = 2.886751
    # The storeys count, where they add up to more than the eaves.
    (
        "7.2.1",
        earth,
        {"site.intensity": "8", "house.eaves_height_m": 3},
        "storey.height_m",
        {3.3: "met", 3.301: "not_met"},
    ),
)
def test_limits_that_turn_on_another_answer(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, sound(house), changes, {key: given})
    assert found(STANDARD, answers, clause, key if clause != "7.2.1" else "house.eaves_height_m") == expected


@pytest.mark.parametrize(("bearing", "grave"), [(10, True), (11, False)])
def test_five_worn_walls_are_grave_as_half_of_those_that_bear(bearing, grave):
    places = ["left", *(f"x{n}" for n in range(1, 10)), "right"]
    walls = {"wall.thickness_mm": 400, "wall.loss_mm": "none", "wall.bearing": False}
    walls |= {f"wall.bearing@1-{place}": True for place in places[:bearing]}
    walls |= {f"wall.loss_mm@1-{place}": 100 for place in places[:5]}
    defect = next(defect for clause, defect, _ in GRAVE_DEFECTS if clause == "7.2.18-3")
    assert value(defect, answered(STANDARD, layout([3] * 10, 6, [3], 3), walls)) is grave
