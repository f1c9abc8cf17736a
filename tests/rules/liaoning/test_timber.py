"""Liaoning chapter 5. Limits and conclusions are from the printed clauses."""

import pytest

from tests.rules.houses import (
    ADVISORY,
    MET,
    NOT_APPLICABLE,
    USUAL,
    Limit,
    built_of,
    layout,
    limits,
    missed,
    outcome,
    survey,
    timber,
)
from tests.rules.items import VOUCHED, Item, conflicts, items, piers, steps, variant

WIDE = {"pier.non_bearing_m": 1.8, "pier.non_bearing_end_m": 1.2, "pier.inner_corner_m": 1.6}
house = variant(timber, VOUCHED, WIDE)
at_6 = variant(house, site__intensity="6")
beams = variant(house, roof__frame="beams")
tenoned = variant(house, roof__frame="through_tenon")
dressed = variant(house, wall__material="fine_stone", stone__width_mm=240, stone__height_mm=220, stone__length_mm=550)
rubble = variant(at_6, wall__material="flat_rubble", wall__thickness_mm=400, rubble__thickness_mm=180)
adobe = variant(
    house, wall__material="adobe", wall__thickness_mm=300, adobe__thinnest_bed_mm=13, adobe__thickest_bed_mm=17
)
rammed = variant(adobe, wall__material="rammed_earth")
# The stand-in has no row for these walls, or for thin ones.
OWN_LIMITS = {"limits.source": "engineer", "limits.storeys": 2, "limits.height_m": 7, "limits.thickness_mm": "none"}
OWN_LIMITS |= {"limits.storey_height_m": 4, "limits.spacing_m": 9}
cavity = variant(house, OWN_LIMITS, wall__material="cavity")
block = variant(house, OWN_LIMITS, wall__material="concrete_block", wall__mortar_mpa=5)
sand_lime = variant(house, wall__material="sand_lime", wall__unit_mpa=15)


def two_storeys():
    answers = USUAL | VOUCHED | layout([3.0, 3.0, 3.0], 6.0, [2.8, 2.7], 5.7) | {"house.system": "timber"}
    answers |= {"roof.frame": "truss", "floor.kind": "timber", "post.tip_mm": 180}
    return built_of(answers, "fired_solid", 240, 240, 2.5, bearing=None)


def sizes(pier, end, corner):
    return {"pier.non_bearing_m": pier, "pier.non_bearing_end_m": end, "pier.inner_corner_m": corner}


THICKNESS, UNITS, MORTAR = "wall.thickness_mm@1-back", "wall.unit_mpa@1-back", "wall.mortar_mpa@1-back"
GABLE_BEARS = {"wall.bearing@1-left": True}
ADVICE = {"miss": ADVISORY, "then": "meets"}


@limits(
    Limit("5.2.2-1", house, "post.tip_mm", 150, 149, **ADVICE),
    Limit("5.2.2-2", house, THICKNESS, 190, 189, OWN_LIMITS, then="repair"),
    Limit("5.2.2-2", block, THICKNESS, 190, 189, then="repair"),
    Limit("5.2.2-2", adobe, THICKNESS, 250, 249, OWN_LIMITS, then="repair"),
    Limit("5.2.2-2", dressed, THICKNESS, 240, 239, OWN_LIMITS, then="repair"),
    Limit("5.2.2-2", rubble, THICKNESS, 240, 239, OWN_LIMITS, then="repair"),
    Limit("5.2.2-3", house, UNITS, 7.5, 7.4, then="strengthen"),
    Limit("5.2.2-3", sand_lime, UNITS, 15, 14.9, then="strengthen"),
    *(
        Limit("5.2.2-3", house, MORTAR, on, past, {"site.intensity": intensity}, then="strengthen")
        for intensity, on, past in (("6", 0.4, 0.39), ("7(0.15g)", 0.4, 0.39), ("8", 1, 0.99))
    ),
    Limit("5.2.2-3", sand_lime, MORTAR, 2.5, 2.4, then="strengthen"),
    Limit("5.2.2-3", block, MORTAR, 5, 4.9, then="strengthen"),
    Limit("5.2.2-3", dressed, "stone.width_mm", 240, 239, **ADVICE),
    Limit("5.2.3-5", house, "post.notch_percent", 50, 50.1, **ADVICE),
    Limit("5.2.6-3", adobe, "adobe.thinnest_bed_mm", 12, 11.9, then="strengthen"),
    Limit("5.2.6-3", adobe, "adobe.thickest_bed_mm", 18, 18.1, then="strengthen"),
    *piers("5.2.10", house, 6, sizes(800, 1000, 800)),
    *piers("5.2.11", house, 7, sizes(1000, 1000, 1000)),
    *piers("5.2.12", house, 8, sizes(1200, 1000, 1500)),
    *(
        Limit(clause, house, key, on, past, GABLE_BEARS | {"site.intensity": intensity})
        for clause, intensity, pier in (("5.2.10", "6", 800), ("5.2.11", "7", 1000), ("5.2.12", "8", 1200))
        for key, on, past in (("pier.bearing_m", f"{pier} mm", f"{pier - 1} mm"), ("pier.bearing_end_m", 1, 0.999))
    ),
)
def test_limits(case):
    case.check()


REPAIR = ("repair", "5.2.16")
JOINTS, INTEGRITY, WHOLE = (("strengthen", step) for step in ("5.2.15-4", "5.2.15-5", "2.0.5"))


@items(
    Item("5.2.1", at_6, "wall.material@1-left", "light", *REPAIR),
    Item("5.2.2-3", rubble, "stone.mud_mortar", True, *WHOLE),
    Item("5.2.2-3", rubble, "wall.material@1-back", "random_rubble", *WHOLE),
    Item("5.2.2-3", rubble, "rubble.flat", False, *REPAIR),
    Item("5.2.2-3", dressed, "stone.faces_even", False, *REPAIR),
    Item("5.2.3-1", house, "timber.rot", "local", *REPAIR),
    Item("5.2.3-1", house, "timber.deformed", True, *REPAIR),
    Item("5.2.3-1", house, "timber.splits", "severe", *REPAIR),
    Item("5.2.3-2", house, "timber.joints_failed", True, *JOINTS),
    Item("5.2.3-3", house, "wall.hollow@1-back", "local", *REPAIR),
    Item("5.2.3-3", house, "wall.decay@1-back", "severe", *REPAIR),
    Item("5.2.3-4", house, "post.splice", "strengthened"),
    Item("5.2.3-4", house, "post.splice", "plain", *REPAIR),
    Item("5.2.4-1", house, "house.regular", False, *REPAIR),
    Item("5.2.4-1", house, "house.stepped", True),
    Item("5.2.4-1", house, "plan.shape", "irregular"),
    Item("5.2.4-2", house, "walls.even_layout", False),
    Item("5.2.4-2", two_storeys, "wall.present@1-x1", False, *REPAIR),
    Item("5.2.4-3", house, "roof.frame", "purlins_on_walls", *WHOLE),
    Item("5.2.4-3", house, "wall.bearing@1-left", True, *WHOLE),
    Item("5.2.4-4", house, "roof.frame", "truss_without_chord", *WHOLE),
    Item("5.2.5-1", house, "post.ironed_to_stones", False, *INTEGRITY),
    Item("5.2.5-1", house, "post.buried_untreated", True, *INTEGRITY),
    Item("5.2.5-2", house, "roof.eaves_tie", False, *INTEGRITY),
    Item("5.2.5-2", house, "roof.eaves_tie_fixed", False, *INTEGRITY),
    Item("5.2.5-3", house, "frame.knee_braces", False, *INTEGRITY),
    Item("5.2.5-3", beams, "frame.knee_braces", False, *INTEGRITY),
    Item("5.2.5-4", house, "roof.cross_braced", False, *INTEGRITY),
    Item("5.2.5-5", two_storeys, "floor.split_level", True, *INTEGRITY),
    Item("5.2.5-5", two_storeys, "post.continuous", False, *INTEGRITY),
    Item("5.2.5-6", variant(tenoned, roof__boarded=True), "roof.cross_braced", False, *INTEGRITY),
    Item("5.2.5-6", tenoned, "frame.row_braces", False, *INTEGRITY),
    Item("5.2.6-1", house, "ring.roof", "none", *INTEGRITY),
    Item("5.2.6-1", house, "ring.middle", "none", *INTEGRITY),
    Item("5.2.6-1", house, "ring.tied_to_posts", False, *INTEGRITY),
    Item("5.2.6-2", house, "walls.toothing", "poor", *INTEGRITY),
    Item("5.2.6-2", house, "frame.walls_tied_to_posts", False, "strengthen", "5.2.15-3"),
    Item("5.2.6-3", cavity, "cavity.solid_at_key_places", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", block, "block.cores_filled", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", rubble, "rubble.through_stones", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", dressed, "stone.shims", True, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", adobe, "adobe.beds_full", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", rammed, "rammed.lifts_staggered", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", house, "frame.walls_outside_posts", False, "strengthen", "5.2.15-5"),
    Item("5.2.6-3", house, "frame.posts_walled_in", True),
    Item("5.2.7-1", house, "gable.anchored", False, *INTEGRITY),
    Item("5.2.7-2", house, "partition.top_untied", True, *INTEGRITY),
    Item("5.2.8", house, "frame.joints_secured", False, *JOINTS),
    Item("5.2.8", house, "timber.members_joined", False, *JOINTS),
    Item("5.2.9-1", house, "partition.sides_untied", True, *REPAIR),
    Item("5.2.9-2", house, "parts.unanchored_over_exit", True, *REPAIR),
    Item("5.2.9-3", house, "parts.masonry_on_cantilever", True, *REPAIR),
    Item("5.2.16", house, "wall.crack_mm@1-back", 5, *REPAIR),
    Item("5.2.16", rubble, "wall.laying@1-back", "poor", *REPAIR),
)
def test_each_requirement_alone(case):
    case.check()


def test_a_sound_house_meets_under_5_2_14():
    found = survey(timber)
    assert (found.conclusion.id, found.deciding, found.urgent) == ("meets", ["5.2.14"], False)


@pytest.mark.parametrize(
    "base, change, clause, expected",
    [
        (house, {"roof.cross_braced": False, "roof.boarded": True}, "5.2.5-4", MET),
        (house, {"ring.middle": "timber", "ring.roof": "timber", "ring.tied_to_posts": False}, "5.2.6-1", MET),
        (house, {"timber.splits": "plain"}, "5.2.3-1", MET),
        (tenoned, {"frame.knee_braces": False}, "5.2.5-3", NOT_APPLICABLE),
        (beams, {"roof.eaves_tie": False}, "5.2.5-2", NOT_APPLICABLE),
        (house, {"pier.inner_corner_m": "none"}, "5.2.11", MET),
    ],
)
def test_what_the_text_allows(base, change, clause, expected):
    found = survey(base, change)
    assert (outcome(found, clause), found.conclusion.id) == (expected, "meets")


def spaced(metres):
    """The stand-in allows 9.0 m at intensity 7."""
    return {"wall.present@1-x1": False, "bay.width_m@1": metres - 4, "bay.width_m@2": 4}


@pytest.mark.parametrize(
    "change, expected",
    [
        (spaced(9), []),
        (spaced(9.899), ["5.2.16"]),
        (spaced(9.9), ["5.2.15-1"]),
        ({"engineer.capacity_adequate": False}, ["5.2.15-2", "2.0.5-2"]),
        ({"timber.rot": "local", "parts.unanchored_over_exit": True}, ["5.2.15-6"]),
        (spaced(9.5) | {"timber.rot": "local"}, ["5.2.15-6"]),
        ({"timber.rot": "local", "timber.deformed": True}, ["5.2.16"]),  # one item
        ({"wall.hollow": "local", "wall.crack_mm": 2}, ["5.2.16"]),  # one item, on every wall
        ({"pier.non_bearing_m": 0.5, "pier.non_bearing_end_m": 0.5}, ["5.2.16"]),
        ({"timber.rot": "local", "post.tip_mm": 120, "house.stepped": True}, ["5.2.16"]),  # advice does not count
        ({"storey.height_m@1": 4.1, "house.eaves_height_m": 4.3}, ["2.0.5"]),
    ],
)
def test_verdict_steps(change, expected):
    assert steps(survey(house, change)) == expected


def test_a_leaning_wall_is_urgent_and_is_not_excused_at_intensity_6():
    found = survey(at_6, {"wall.leaning@1-back": True, "capacity.method": "calculation"})
    assert (found.conclusion.id, found.urgent) == ("strengthen", True)
    assert "5.2.3-3" in missed(found)


def test_a_proven_failure_stands_but_a_lesser_one_waits_for_the_blanks():
    assert survey(house, frame__knee_braces=False, timber__rot=None).conclusion.id == "strengthen"
    found = survey(house, post__splice="plain", timber__rot=None)
    assert (found.conclusion.id, found.so_far.id) == ("incomplete", "repair")


@pytest.mark.parametrize(
    "base, key, value",
    [
        (house, "wall.bearing@1-front", True),
        (house, "roof.form", "flat"),
        (at_6, "pier.non_bearing_end_m", "none"),
        (timber, "pier.non_bearing_m", "none"),
    ],
)
def test_contradictions_give_no_conclusion(base, key, value):
    found = survey(base, {key: value})
    assert found.conclusion.id == "incomplete"
    assert key in conflicts(found)


@pytest.mark.parametrize("answer, expected", [("1.0~1.2", "meets"), ("0.9~1.2", "incomplete"), ("0.8~0.9", "repair")])
def test_a_range_passes_only_whole(answer, expected):
    assert survey(house, pier__non_bearing_m=answer).conclusion.id == expected
