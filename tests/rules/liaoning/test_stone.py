"""Liaoning chapter 6. Limits and conclusions are from the printed clauses."""

import pytest

from rules.liaoning_2021 import STANDARD
from tests.rules.edges import answered, edges, found
from tests.rules.houses import (
    ADVISORY,
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    USUAL,
    Limit,
    built_of,
    findings,
    layout,
    limits,
    on_walls,
    outcome,
    stone,
    survey,
)
from tests.rules.items import INTENSITIES, VOUCHED, Item, conflicts, items, piers, steps, variant
from tests.rules.liaoning.box import sound

STONES = {"stone.width_mm": 240, "stone.height_mm": 220, "stone.length_mm": 550}
WIDE = dict.fromkeys(("pier.bearing_m", "pier.bearing_end_m", "pier.non_bearing_end_m", "pier.inner_corner_m"), 1.5)
rubble = variant(stone, VOUCHED, WIDE)
dressed = variant(rubble, STONES, wall__material="fine_stone")
trussed = variant(
    dressed,
    {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "roof.boarded": False, "wall.bearing": False},
    on_walls(stone(), "wall.bearing", True, "long"),
)
at_8 = variant(trussed, site__intensity="8", ring__middle="concrete")
planks = variant(dressed, roof__frame="planks", roof__form="flat")


def two_storeys():
    answers = USUAL | VOUCHED | STONES | layout([3.0, 3.0, 3.0], 6.0, [2.8, 2.7], 5.7) | {"house.system": "stone"}
    answers |= {"floor.kind": "timber", "floor.joist_joint": "spliced", "floor.joist_bearing_mm": 120}
    return built_of(answers | {"floor.beam_bearing_mm": 240}, "fine_stone", 240, 240, 2.5)


def sizes(pier, end, other_end, corner):
    return dict(zip(WIDE, (pier, end, other_end, corner), strict=True))


ADVICE = {"miss": ADVISORY, "then": "meets"}
LONG_BEARS = {"wall.bearing@1-back": True}


@limits(
    Limit("6.2.2-1", dressed, "stone.width_mm", 240, 239, **ADVICE),
    Limit("6.2.2-1", dressed, "stone.height_mm", 220, 219, **ADVICE),
    Limit("6.2.2-1", dressed, "stone.length_mm", 440, 439, **ADVICE),
    Limit("6.2.2-1", dressed, "stone.length_mm", 660, 661, **ADVICE),
    Limit("6.2.2-2", rubble, "rubble.thickness_mm", 150, 149, **ADVICE),
    Limit("6.2.2-4", dressed, "wall.thickness_mm@1-back", 240, 239, LONG_BEARS, miss=ADVISORY, then="strengthen"),
    Limit("6.2.2-4", rubble, "wall.thickness_mm@1-back", 400, 399, LONG_BEARS, miss=ADVISORY, then="strengthen"),
    Limit("6.2.1", rubble, "wall.thickness_mm@1-left", 400, 399, then="strengthen"),
    Limit("6.2.7-1", trussed, "roof.beam_bearing_mm", 240, 239, then="strengthen"),
    Limit("6.2.7-1", dressed, "roof.purlin_bearing_mm", 120, 119, {"roof.purlin_joint": "spliced"}, then="strengthen"),
    Limit("6.2.7-1", two_storeys, "floor.joist_bearing_mm", 120, 119, then="strengthen"),
    Limit("6.2.7-1", two_storeys, "floor.beam_bearing_mm", 240, 239, then="strengthen"),
    *piers("6.2.10-2", trussed, 6, sizes(1000, 1000, 1000, 1000)),
    *piers("6.2.10-2", trussed, 7, sizes(1000, 1000, 1000, 1000)),
    *piers("6.2.11-3", at_8, 8, sizes(1000, 1200, 1000, 1200)),
)
def test_limits(case):
    case.check()


@pytest.mark.parametrize("length, advised", [(880, 1), (881, 2)])
def test_a_stone_over_four_times_its_height_is_a_second_point(length, advised):
    found = findings(survey(dressed, stone__length_mm=length), "6.2.2-1")
    assert sum(each.outcome is ADVISORY for each in found) == advised


REPAIR = ("repair", "6.2.14")
INTEGRITY, WHOLE = ("strengthen", "6.2.13-3"), ("strengthen", "2.0.5")


@items(
    Item("2.0.5-2", two_storeys, "wall.present@1-x1", False, "strengthen", "2.0.5-2"),
    Item("6.2.2-1", dressed, "stone.faces_even", False, *REPAIR),
    Item("6.2.2-2", rubble, "rubble.flat", False, *REPAIR),
    Item("6.2.2-2", rubble, "wall.material@1-back", "random_rubble", "strengthen", "6.2.13-6"),
    Item("6.2.2-3", dressed, "stone.mud_mortar", True, "strengthen", "6.2.13-4"),
    Item("6.2.3-1", rubble, "rubble.coursed", False),
    Item("6.2.3-1", rubble, "stone.staggered", False),
    Item("6.2.3-1", rubble, "rubble.through_stones", False, *REPAIR),
    Item("6.2.3-2", dressed, "stone.shims", True, *REPAIR),
    Item("6.2.3-2", dressed, "stone.staggered", False, *REPAIR),
    Item("6.2.4-1", rubble, "wall.hollow@1-back", "local", *REPAIR),
    Item("6.2.4-2", rubble, "wall.crack_mm@1-back", 5, *REPAIR),
    Item("6.2.4-2", trussed, "walls.crack_under_beam", True, *REPAIR),
    Item("6.2.4-3", rubble, "timber.rot", "local", *REPAIR),
    Item("6.2.4-3", rubble, "timber.deformed", True, *REPAIR),
    Item("6.2.4-3", rubble, "timber.splits", "severe", *REPAIR),
    Item("6.2.4-4", planks, "slab.damaged", True, *REPAIR),
    Item("6.2.5-2", at_8, "wall.bearing@1-left", True, *WHOLE),
    Item("6.2.5-3", rubble, "stone.bearing_members", True, *WHOLE),
    Item("6.2.6-1", rubble, "walls.closed", False, *INTEGRITY),
    Item("6.2.6-1", rubble, "wall.material@1-front", "light", *INTEGRITY),
    Item("6.2.6-2", variant(rubble, walls__toothing="straight"), "walls.junction_ties", False, *INTEGRITY),
    Item("6.2.7-1", planks, "slab.well_seated", False, *INTEGRITY),
    Item("6.2.7-1", variant(trussed, roof__purlin_bearing_mm=100), "roof.purlin_joint", "loose", *INTEGRITY),
    Item("6.2.7-2", trussed, "roof.frame", "truss_without_chord", *INTEGRITY),
    Item("6.2.7-3", trussed, "roof.cross_braced", False, *INTEGRITY),
    Item("6.2.7-4", rubble, "roof.eaves_tie", False, *INTEGRITY),
    Item("6.2.7-5", two_storeys, "floor.joists_bedded", False, *INTEGRITY),
    Item("6.2.7-5", two_storeys, "floor.joist_joint", "lapped", *INTEGRITY),
    Item("6.2.7-6", trussed, "timber.members_joined", False, *INTEGRITY),
    Item("6.2.8-2", rubble, "ring.plinth", "none", *INTEGRITY),
    Item("6.2.8-2", variant(planks, roof__frame="cast"), "ring.plinth", "none", *INTEGRITY),
    Item("6.2.8-2", two_storeys, "ring.floor", "none", *INTEGRITY),
    Item("6.2.8-2", planks, "ring.roof", "none", *INTEGRITY),
    Item("6.2.8-2", rubble, "ring.roof", "timber", *INTEGRITY),
    Item("6.2.8-3", rubble, "ring.close_to_roof", False),
    Item("6.2.9-1", rubble, "partition.sides_untied", True, *REPAIR),
    Item("6.2.9-1", rubble, "partition.top_untied", True, *REPAIR),
    Item("6.2.9-2", rubble, "parts.unanchored_over_exit", True, *REPAIR),
    Item("6.2.9-3", rubble, "parts.masonry_on_cantilever", True, *REPAIR),
    Item("6.2.9-4", two_storeys, "stair.cantilevered", True, *REPAIR),
    Item("6.2.10-1(1)", rubble, "roof.purlin_joint", "lapped", *REPAIR),
    Item("6.2.10-1(2)", rubble, "roof.purlins_tied_down", False),
    Item("6.2.10-1(3)", rubble, "timber.members_joined", False, *INTEGRITY),
    Item("6.2.11-1", at_8, "ring.middle", "none", *INTEGRITY),
    Item("6.2.11-2", at_8, "wall.bearing@1-x1", True, *WHOLE),
    Item("6.2.13-5", rubble, "wall.laying@1-back", "poor", "strengthen", "6.2.13-5"),
    Item("6.2.14", dressed, "wall.laying@1-back", "poor", *REPAIR),
    Item("6.2.14", rubble, "wall.decay@1-back", "severe", *REPAIR),
)
def test_each_requirement_alone(case):
    case.check()


def test_a_sound_house_meets_under_6_2_13():
    found = survey(stone)
    assert (found.conclusion.id, found.deciding, found.urgent) == ("meets", ["6.2.13"], False)


@pytest.mark.parametrize(
    "base, change, clause, expected",
    [
        (trussed, {}, "6.2.5-1", ADVISORY),
        (rubble, {}, "6.2.5-1", MET),
        (rubble, {"walls.junction_ties": False}, "6.2.6-2", MET),
        (trussed, {"roof.cross_braced": False, "roof.boarded": True}, "6.2.7-3", MET),
        (planks, {"roof.frame": "cast", "ring.roof": "none"}, "6.2.8-2", MET),
        (two_storeys, {"floor.kind": "topped", "ring.floor": "none"}, "6.2.8-2", MET),
        (rubble, {"ring.plinth": "mortar_band", "ring.roof": "mortar_band"}, "6.2.8-2", MET),
        (rubble, {"site.intensity": "7(0.15g)", "ring.middle": "none"}, "6.2.11-1", NOT_APPLICABLE),
    ],
)
def test_what_the_text_allows(base, change, clause, expected):
    found = survey(base, change)
    assert (outcome(found, clause), found.conclusion.id) == (expected, "meets")


@pytest.mark.parametrize(
    "intensity, expected", [*((each, NOT_MET) for each in INTENSITIES[8]), ("7(0.15g)", NOT_APPLICABLE)]
)
def test_purlins_on_gables_are_banned_from_intensity_8(intensity, expected):
    assert outcome(survey(dressed, site__intensity=intensity), "6.2.5-2") is expected


def spaced(metres):
    """The stand-in allows 11.0 m at intensity 7."""
    return {"wall.present@1-x1": False, "bay.width_m@1": metres - 6, "bay.width_m@2": 6}


@pytest.mark.parametrize(
    "change, expected",
    [
        (spaced(11), []),
        (spaced(12.099), ["6.2.14"]),
        (spaced(12.1), ["6.2.13-1"]),
        ({"engineer.capacity_adequate": False}, ["6.2.13-2", "2.0.5-2"]),
        ({"timber.rot": "local", "parts.unanchored_over_exit": True}, ["6.2.13-7"]),
        ({"wall.crack_mm": 2, "walls.crack_under_beam": True}, ["6.2.14"]),  # one crack, entered twice
        ({"wall.hollow@1-back": "local", "wall.decay@1-back": "severe"}, ["6.2.14"]),
        ({"timber.rot": "local", "rubble.coursed": False, "rubble.thickness_mm": 100}, ["6.2.14"]),  # and advice
        ({"house.eaves_height_m": 3.7}, ["2.0.5"]),
    ],
)
def test_verdict_steps(change, expected):
    assert steps(survey(rubble, change)) == expected


@pytest.mark.parametrize(
    "damage", [{"wall.crack_mm@1-back": 5.1}, {"wall.leaning@1-back": True}, {"wall.laying@1-back": "very_poor"}]
)
def test_a_badly_damaged_wall_is_urgent_and_is_not_excused_at_intensity_6(damage):
    found = survey(dressed, damage, site__intensity="6", capacity__method="calculation")
    assert (found.conclusion.id, found.urgent) == ("strengthen", True)


@pytest.mark.parametrize(
    "base, change",
    [
        (rubble, {"wall.bearing": False}),
        (rubble, {"roof.frame": "through_tenon"}),
        (trussed, {"roof.beam_bearing_mm": "none"}),
        (dressed, {"wall.material@1-x1": "fired_solid"}),
        (stone, {"pier.non_bearing_end_m": "none"}),
    ],
)
def test_contradictions_give_no_conclusion(base, change):
    found = survey(base, change)
    assert found.conclusion.id == "incomplete"
    assert conflicts(found)


RUBBLE = {"wall.material": "flat_rubble", "wall.bearing": True}


@edges(
    ("6.2.2-4", stone, RUBBLE, "wall.thickness_mm", {400: "met", 399: "advisory"}),
    ("6.2.2-4", stone, RUBBLE | {"wall.material": "fine_stone"}, "wall.thickness_mm", {240: "met", 239: "advisory"}),
)
def test_limits_that_turn_on_another_answer(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, sound(house), changes, {key: given})
    assert found(STANDARD, answers, clause, key) == expected
