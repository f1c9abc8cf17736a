"""Ordinary awkward houses: wide openings, missing walls, mixed walls, guesses, entered figures and irregular shapes."""

from fractions import Fraction as F

import pytest

from rules.capacity.engineer import OnTrust
from rules.engine import Reason, assess, read_answers
from rules.liaoning_2021 import STANDARD
from rules.planning import Gain, plan_for
from tests.rules.capacity.figures import of_floor, of_wall
from tests.rules.designs import checked
from tests.rules.houses import (
    ACCEPTED,
    MET,
    NOT_MET,
    UNANSWERED,
    USUAL,
    brick,
    brick_two_storeys,
    built_of,
    changed,
    earth,
    layout,
    missed,
    mixed,
    on_walls,
    outcome,
    outcomes,
    stone,
    survey,
    timber,
)

AT_6 = {"site.intensity": "6"}
NAMED = {"engineer.name": "Made-up Engineer", "engineer.qualification": "Grade 1", "engineer.source": "Report 7"}
CHECKED = NAMED | {"engineer.capacity_adequate": True}
SLAB = {"roof.frame": "cast", "roof.form": "flat", "roof.covering": "felt", "roof.slab_mm": 100}
TRUSSES = {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "pier.bearing_m": 1.5, "pier.bearing_end_m": 1.2}
TRUSSES |= {"wall.bearing": False, "wall.bearing@1-front": True, "wall.bearing@1-back": True}


def verdict(house, *changes, **named):
    return survey(house, *changes, **named).conclusion.id


def rulings(found):
    return {each.id for each in found.rulings}


def on_trust(found):
    return [note.says.en for note in found.notes if isinstance(note, OnTrust)]


def hall():
    """16 m long and 6 m deep. With no inner wall it is far past the 11 m that the stand-in allows."""
    house = built_of(USUAL | layout([4] * 4, 6, [3], 3.3) | {"house.system": "masonry"}, "fired_solid", 370, 240, 5)
    return changed(house, TRUSSES)


def opened(opening, *places):
    return on_walls(hall(), "wall.openings", opening, *places)


@pytest.mark.parametrize("intensity", ["6", "7", "8"])
@pytest.mark.parametrize(("width", "expected"), [("3", "meets"), ("3.001", "strengthen")])
def test_a_cross_wall_more_than_half_open_does_not_shorten_the_spacing(intensity, width, expected):
    found = survey(hall, opened(f"{width}x2.1", "inner"), site__intensity=intensity)
    assert found.conclusion.id == expected
    assert ("4.2.12-3" in missed(found)) is (expected == "strengthen")
    assert "Q58" in rulings(found)


def test_one_knocked_through_wall_counts_as_absent():
    found = survey(hall, opened("4.8x2.6", "x1"))
    assert found.conclusion.id == verdict(hall, {"wall.present@1-x1": False}) == "meets"
    assert of_wall(found.sheet("appendix_a"), "1-x2", "share") == F(6, 16)  # from 4 m to 10 m


@pytest.mark.parametrize("house", [brick, timber, stone, earth, mixed])
def test_openings_are_needed_at_every_intensity_and_an_end_wall_must_be_mostly_wall(house):
    assert verdict(house, AT_6, {"wall.openings@1-x1": UNANSWERED}) == "incomplete"
    assert verdict(house, AT_6, {"wall.openings@1-left": "1.3x1.2*3", "pier.bearing_m": 1.2}) == "strengthen"


@pytest.mark.parametrize("intensity", ["6", "7"])
@pytest.mark.parametrize(("width", "lost"), [("3.2", False), ("3.201", True)])
def test_a_front_whose_piers_are_over_four_times_as_high_as_wide_is_lost(intensity, width, lost):
    # Five piers share 16 − 4 × 3.2 = 3.2 m, so each is 0.64 m wide beside openings 2.56 m high.
    front = opened(f"{width}x2.56*4", "front") | {"pier.bearing_m": 0.64, "pier.bearing_end_m": 0.64}
    found = survey(hall, front, site__intensity=intensity)
    assert (outcome(found, "2.0.5-2", "wall.openings", "1-front") is NOT_MET) is lost
    if lost:
        assert (found.conclusion.id, found.risk.level, "Q59" in rulings(found)) == ("strengthen", 3, True)


def test_only_the_slender_piers_of_a_wall_are_left_out():
    # Four piers of 0.6 m: the two beside the tall door are slender, those between the windows are not.
    found = survey(brick, {"wall.openings@1-front": "2.1x2.5; 3x1.5*2", "pier.non_bearing_end_m": 0.6})
    assert of_wall(found.sheet("appendix_a"), "1-front", "area") == F("0.37") * F("1.2")


def test_narrow_piers_are_asked_for_only_where_they_could_decide():
    assert "pier.non_bearing_m" not in survey(brick, pier__non_bearing_m=UNANSWERED).unanswered
    house = changed(brick_two_storeys, site__intensity="7")
    tight = changed(house, on_walls(house, "wall.openings", "2x2.4*3", "long"))
    assert verdict(tight, pier__non_bearing_m=1.2) == "meets"
    unmeasured = survey(tight, pier__non_bearing_m=UNANSWERED)
    assert (unmeasured.conclusion.id, unmeasured.unanswered) == ("incomplete", ["pier.non_bearing_m"])
    narrow = changed(tight, pier__non_bearing_m=0.5)
    assert "wall.slender_piers_m@1-front" in survey(narrow).unanswered
    assert verdict(narrow, wall__slender_piers_m="none") == "meets"
    assert verdict(narrow, wall__slender_piers_m=1) == "strengthen"


def test_a_weak_inner_wall_does_not_pass_by_being_ruined():
    weak = {"site.intensity": "8", "wall.mortar_mpa": 10, "wall.mortar_mpa@1-x1": 1} | opened("3x2.1", "x1")
    for worse in ({}, {"wall.crack_mm@1-x1": 6}, opened("4.8x2.1", "x1"), opened("5.5x2.1", "x1")):
        assert verdict(hall, weak, worse) == "strengthen", worse


@pytest.mark.parametrize(("light", "expected"), [(["front"], "meets"), (["front", "back"], "strengthen")])
def test_a_frame_needs_seismic_walls_along_the_house_too(light, expected):
    assert verdict(timber, AT_6, on_walls(timber(), "wall.material", "light", *light)) == expected


@pytest.mark.parametrize(("thickness", "expected"), [(400, "meets"), (399, "strengthen")])
def test_a_long_stone_wall_that_bears_is_held_to_the_least_thickness(thickness, expected):
    assert verdict(stone, TRUSSES, {"wall.thickness_mm@1-back": thickness}) == expected


def test_a_bearing_wall_on_nothing_needs_strengthening_or_an_engineer():
    house = changed(brick_two_storeys, AT_6, {"wall.present@1-x1": False})
    found = survey(house)
    assert (found.conclusion.id, found.risk.level, "Q61" in rulings(found)) == ("strengthen", 3, True)
    assert verdict(house, engineer__support_adequate=True) == "strengthen"
    assert verdict(house, NAMED, engineer__support_adequate=False) == "strengthen"
    vouched = survey(house, NAMED, engineer__support_adequate=True)
    assert (vouched.conclusion.id, len(on_trust(vouched))) == ("meets", 1)
    assert ACCEPTED in outcomes(vouched, "2.0.5-2", member="2-x1")


@pytest.mark.parametrize(("width", "expected"), [("3.3", "meets"), ("3.301", "strengthen")])
def test_a_wall_that_is_knocked_through_carries_no_wall(width, expected):
    assert verdict(brick_two_storeys, AT_6, {"wall.openings@1-x1": f"{width}x2.1"}) == expected


def test_a_partition_on_nothing_is_one_lesser_miss():
    assert verdict(brick_two_storeys, AT_6, {"wall.present@1-x1": False, "wall.bearing@2-x1": False}) == "repair"


@pytest.mark.parametrize(
    ("house", "material"),
    [
        (brick, "adobe"),
        (brick, "flat_rubble"),
        (mixed, "random_rubble"),
        (stone, "fired_solid"),
        (stone, "rammed_earth"),
        (earth, "fired_solid"),
    ],
)
def test_rubble_or_earth_that_shares_the_load_needs_strengthening(house, material):
    found = survey(house, {"wall.material@1-left": material})
    assert (found.conclusion.id, found.risk.level) == ("strengthen", 3)
    assert "8.1.1" in found.deciding


@pytest.mark.parametrize(
    ("house", "change", "via"),
    [
        (stone, {"wall.material@1-left": "fired_solid", "wall.unit_mpa@1-left": 5}, "4.2.2-1"),
        (brick, {"wall.material@1-left": "flat_rubble", "rubble.through_stones": False}, "6.2.3-1"),
        (brick, {"wall.material@1-left": "adobe", "adobe.beds_full": False}, "7.2.4-3"),
    ],
)
def test_each_wall_that_shares_the_load_is_held_to_its_own_chapter(house, change, via):
    assert via in {each.check.via for each in survey(house, change).findings if each.outcome is NOT_MET}


def test_a_beam_on_a_cross_wall_is_not_a_purlin_on_a_gable():
    assert verdict(mixed, site__intensity="8") == "meets"
    assert verdict(mixed, site__intensity="8", roof__frame="purlins_on_walls") == "strengthen"


@pytest.mark.parametrize(("purlins", "expected"), [(False, "meets"), (True, "strengthen"), (UNANSWERED, "strengthen")])
def test_where_long_walls_bear_too_it_is_asked_what_the_cross_walls_carry(purlins, expected):
    both = {"site.intensity": "8", "wall.bearing": True, "pier.bearing_m": 1.5, "pier.bearing_end_m": 1.2}
    assert verdict(mixed, both, roof__purlins_on_cross_walls=purlins) == expected


@pytest.mark.parametrize("guess", [10, 7.5, {"min": 7.5, "max": 10}])
def test_an_estimate_of_mortar_supports_a_pass_only_as_far_as_m2_5(guess):
    house = changed(brick_two_storeys, wall__mortar_mpa=guess)
    assert verdict(house) == verdict(house, mortar__source="documented") == "meets"
    found = survey(house, mortar__source="estimated")
    assert (found.conclusion.id, [each.id for each in found.ends]) == ("incomplete", ["strengthen", "meets"])
    assert "Q64" in rulings(found)
    assert verdict(house, mortar__source="estimated", wall__mortar_proven=True) == "meets"
    assert verdict(brick, mortar__source="estimated", wall__mortar_mpa=guess) == "meets"


ENTERED = {"capacity.loads": "entered", "wall.unit_weight_kn_m3": "none"}
ENTERED |= {f"load.{name}_kpa": "none" for name in ("roof", "floor", "live", "snow")}


@pytest.mark.parametrize(
    ("key", "least"),
    [  # four fifths of: planks 2.01, screed and soffit 0.7, felt 0.4, bed 1.6; brick 19 and render 3
        ("load.floor_kpa", F("2.168")),
        ("load.roof_kpa", F("3.768")),
        ("load.live_kpa", F("1.6")),
        ("wall.unit_weight_kn_m3@2-back", F("17.6")),
    ],
)
def test_a_weight_entered_over_a_fifth_too_light_needs_an_engineer(key, least):
    house = changed(brick_two_storeys, ENTERED, site__intensity="7")
    assert verdict(house, {key: float(least)}) == "meets"
    lighter = {key: float(least - F("0.001"))}
    assert verdict(house, lighter) == "incomplete"
    vouched = survey(house, lighter, NAMED)
    assert (vouched.conclusion.id, on_trust(vouched)) == ("meets", [])


def test_it_says_so_where_only_the_light_loads_pass():
    light = {"load.roof_kpa": 0.5, "load.floor_kpa": 0.5, "wall.unit_weight_kn_m3": 12}
    found = survey(brick_two_storeys, ENTERED, light, NAMED)
    assert found.conclusion.id == "meets"
    assert ["lighter loads" in each for each in on_trust(found)] == [True]


LIMITS = {"limits.source": "engineer", "limits.storey_height_m": "none", "limits.spacing_m": "none"}
LIMITS |= {f"limits.{name}": "none" for name in ("storeys", "height_m", "thickness_mm", "purlin_bearing_mm")}


def test_an_engineer_who_loosens_a_limit_gives_a_qualification_and_it_says_that_the_stand_in_fails():
    house = changed(brick, AT_6, LIMITS, NAMED, limits__thickness_mm=120)
    assert on_trust(survey(house)) == []
    thin = survey(house, wall__thickness_mm=120)
    assert (thin.conclusion.id, ["stand-in" in each for each in on_trust(thin)]) == ("meets", [True])
    assert any("Grade 1" in each.en for each in thin.assumptions)
    for nothing in (UNANSWERED, "无"):
        assert verdict(house, wall__thickness_mm=120, engineer__qualification=nothing) == "incomplete"


@pytest.mark.parametrize(("bed", "said"), [("none", False), (600, True)])
def test_it_says_so_where_the_table_passes_a_roof_that_appendix_a_fails(bed, said):
    house = built_of(
        USUAL | layout([3.6] * 3, 6.6, [3.4], 3.7) | {"house.system": "masonry"}, "fired_solid", 240, 240, 2.5
    )
    house = changed(house, TRUSSES, site__intensity="8", capacity__method="table", capacity__loads=UNANSWERED)
    found = survey(house, roof__bed_mm=bed)
    assert found.conclusion.id == "meets"
    assert any("appendix A fails" in note.says.en for note in found.notes) is said
    assert verdict(house, roof__bed_mm=bed, capacity__method="calculation", capacity__loads="standard") == (
        "strengthen" if said else "meets"
    )


@pytest.mark.parametrize("province", ["other", "cannot_tell", UNANSWERED])
def test_outside_liaoning_the_snow_load_is_asked(province):
    house = changed(brick, site__province=province)
    assert "load.snow_kpa" in survey(house).unanswered
    assert verdict(house) == verdict(house, load__snow_kpa="none") == "incomplete"
    found = survey(house, load__snow_kpa=1.4)
    assert of_floor(found.sheet("appendix_a"), 1, "live") == F("1.4")
    assert "load.snow_kpa" not in survey(brick).asked


@pytest.mark.parametrize("house", [brick, timber, stone, earth, mixed])
@pytest.mark.parametrize("shape", [{"plan.shape": "irregular"}, {"plan.shape": "stepped"}, {"house.stepped": True}])
def test_a_wing_or_a_step_never_passes_as_a_box(house, shape):
    assert verdict(house, AT_6, shape) == verdict(house, shape) == "incomplete"
    assert ["a wing" in note.says.en for note in survey(house, shape).notes] == [True]
    assert verdict(house, AT_6, shape, CHECKED) == "meets"
    assert verdict(house, AT_6, shape, NAMED, engineer__capacity_adequate=False) == "strengthen"


@pytest.mark.parametrize("intensity", ["6", "7"])
@pytest.mark.parametrize(("back", "twists"), [(360, False), (361, True)])
def test_walls_more_than_a_tenth_off_centre_under_a_slab_are_calculated_with_torsion(intensity, back, twists):
    # With like openings, 360 against 240 puts the centre of stiffness at 0.6 of the depth.
    walls = {"wall.openings@1-front": "1.2x1.2*3", "wall.thickness_mm@1-front": 240, "wall.thickness_mm@1-back": back}
    house = changed(brick, walls, site__intensity=intensity)
    found = survey(house, SLAB)
    assert (found.conclusion.id, "Q91" in [each.id for each in found.rulings]) == ("meets", twists)
    if intensity == "6":
        unchecked = changed(house, SLAB, capacity__method=UNANSWERED)
        assert (verdict(unchecked), verdict(unchecked, CHECKED)) == ("incomplete" if twists else "meets", "meets")


def three_storeys(house, material, thickness):
    return built_of(house() | layout([3.6] * 3, 5.4, [2.8] * 3, 8.7), material, thickness, thickness, 5) | {
        "floor.kind": "timber",
        "floor.joist_joint": "spliced",
        "floor.joist_bearing_mm": 150,
    }


def test_outside_the_scope_what_would_fail_is_shown_and_ranks_the_house():
    few = {"house.system": "stone", "house.storeys": 3, "stone.mud_mortar": True}
    for found in (
        assess(STANDARD, read_answers(STANDARD, few)),
        survey(stone, stone__mud_mortar=True, site__intensity="9"),
        survey(stone, stone__mud_mortar=True, house__use="other"),
    ):
        assert (found.conclusion.id, found.so_far.id, found.risk.level) == ("out_of_scope", "strengthen", 3)
        assert found.deciding[0] == "1.0.2" and "6.2.13-4" in found.deciding
    assert survey(brick, house__use="other", site__ground="dangerous").so_far.id == "relocate"


def test_a_third_storey_is_no_miss_in_itself():
    found = survey(three_storeys(brick, "fired_solid", 240))
    assert (found.conclusion.id, found.so_far, found.risk.level) == ("out_of_scope", None, 0)
    assert outcome(found, "4.2.1", "house.storeys") is MET


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"wall.openings@1-front": "2.2x2.6*4"}, "revise"),
        ({"plan.shape": "stepped"}, "incomplete"),
        ({"capacity.method": "calculation", "load.snow_kpa": None}, "incomplete"),
        ({"capacity.method": "engineer", **CHECKED, "engineer.qualification": None}, "incomplete"),
        ({"capacity.method": "calculation", **ENTERED, "load.snow_kpa": 0.3, "load.roof_kpa": 0.3}, "incomplete"),
        ({"capacity.method": "calculation", **ENTERED, "load.snow_kpa": 0.3, "load.roof_kpa": 1.2}, "meets"),
    ],
)
def test_a_design_gains_the_same_checks(change, expected):
    assert checked("brick", change).conclusion.id == expected


@pytest.mark.parametrize(
    "worse",
    [
        {"wall.mortar_mpa": 0.9},
        {"wall.thickness_mm@1-back": 200},
        {"wall.thickness_mm@1-x1": 120},
        {"wall.openings@1-x1": "2.4x2.1"},
        {"storey.height_m": 4, "house.eaves_height_m": 4.2},
    ],
)
def test_a_house_that_the_table_fails_does_not_escape_by_being_worse_than_its_premises(worse):
    house = USUAL | layout([3.6] * 3, 9, [3], 3.3) | {"house.system": "masonry", "site.intensity": "8(0.30g)"}
    house = changed(built_of(house, "fired_solid", 240, 240, 1), TRUSSES, capacity__method="table")
    assert outcome(survey(house), "4.2.12-1") is outcome(survey(house, worse), "4.2.12-1") is NOT_MET


def test_a_wall_that_fails_in_the_weakest_listed_mortar_fails_in_a_weaker():
    house = changed(stone, site__intensity="8(0.30g)", wall__mortar_mpa=0.4)
    assert outcome(survey(house), "A.2.1") is outcome(survey(house, wall__mortar_mpa=0.2), "A.2.1") is NOT_MET


def test_a_frame_that_is_too_tall_is_still_so_with_thinner_walls():
    tall = {"site.intensity": "6", "roof.frame": "beams", "house.eaves_height_m": 3.6}
    assert verdict(timber, tall) == verdict(timber, tall, wall__thickness_mm=200) == "strengthen"


def test_the_plan_for_a_knocked_through_hall_builds_one_wall_again():
    best = plan_for(survey(hall, opened("4.8x2.6", "inner"))).best
    assert ([each.id for each in best.works], best.outlook) == (["new_wall:1-x2"], "would_meet")


def test_a_wall_relaid_in_strong_mortar_counts_though_the_rest_was_estimated():
    found = survey(brick_two_storeys, mortar__source="estimated", wall__mortar_mpa={"min": 2.5, "max": 2.6})
    best = plan_for(found, Gain(both=1, source="A made-up test that found no gain")).best
    assert (best.ids, best.outlook) == (["prop", "relay:1-front", "relay:1-back"], "would_meet")


def made_of(material, thickness, *places):
    return {f"wall.material@1-{each}": material for each in places} | {
        f"wall.thickness_mm@1-{each}": thickness for each in places
    }


ADOBE = {"adobe.thinnest_bed_mm": 13, "adobe.thickest_bed_mm": 17}
RUBBLE = {"rubble.thickness_mm": 180}
GOOD_BRICK = {"wall.mortar_mpa@1-back": 2.5, "wall.unit_mpa@1-back": 10}


@pytest.mark.parametrize(
    ("house", "material", "thickness", "fault", "expected"),
    [
        (brick, "fired_solid", 240, {"wall.mortar_mpa@1-back": 0.3}, "strengthen"),
        (brick, "fired_solid", 240, {"wall.unit_mpa@1-back": 5}, "strengthen"),
        (brick, "adobe", 250, {"adobe.beds_full": False}, "repair"),
        (brick, "flat_rubble", 400, {"rubble.through_stones": False}, "repair"),
        (stone, "fired_solid", 240, {"wall.mortar_mpa@1-back": 0.3}, "strengthen"),
        (stone, "rammed_earth", 400, {"rammed.lifts_staggered": False}, "repair"),
        (earth, "fired_solid", 240, {"wall.thickness_mm@1-back": 120}, "repair"),
        (earth, "flat_rubble", 400, {"wall.material@1-back": "random_rubble"}, "repair"),
        (earth, "flat_rubble", 400, {"wall.laying@1-back": "poor"}, "repair"),
        (earth, "flat_rubble", 400, {"stone.mud_mortar": True}, "repair"),
        (mixed, "fired_solid", 240, {"wall.mortar_mpa@1-back": 0.3}, "strengthen"),
        (mixed, "adobe", 250, {"wall.thickness_mm@1-back": 249}, "repair"),
        (mixed, "flat_rubble", 400, {"wall.thickness_mm@1-back": 399}, "repair"),
    ],
)
def test_a_wall_that_bears_nothing_is_held_to_its_own_materials_rules(house, material, thickness, fault, expected):
    built = changed(house, AT_6, ADOBE, RUBBLE, GOOD_BRICK, made_of(material, thickness, "back"))
    assert (verdict(built), verdict(built, fault)) == ("meets", expected)


def test_earth_end_walls_bring_an_earth_houses_spacing_and_anchors():
    """At intensity 6, brick cross walls may be 11 m apart and earth ones 6.6 m."""
    house = changed(hall, AT_6, ADOBE, made_of("adobe", 400, "left", "right"))
    assert verdict(house) == "meets"
    assert verdict(house, gable__anchored=False) == "repair"
    assert verdict(hall, AT_6, {"wall.present@1-x1": False}) == "meets"
    assert verdict(house, {"wall.present@1-x1": False}) == "strengthen"


@pytest.mark.parametrize(("intensity", "expected"), [("6", MET), ("7", NOT_MET)])
def test_an_outer_wall_of_earth_brings_an_earth_houses_limit_on_storeys(intensity, expected):
    found = survey(brick_two_storeys, made_of("adobe", 400, "back"), site__intensity=intensity)
    assert outcome(found, "2.0.5-3", "house.storeys") is expected


def test_an_earth_partition_asks_nothing_of_a_brick_house():
    assert verdict(brick, AT_6, made_of("adobe", 250, "x1"), {"wall.bearing@1-x1": False}) == "meets"


@pytest.mark.parametrize(
    ("house", "tip", "notch", "expected"),
    [
        (timber, 120, "none", "meets"),
        (timber, 119, "none", "strengthen"),
        (timber, 150, 50, "meets"),
        (timber, 150, 51, "strengthen"),
        (timber, 300, 87.5, "meets"),  # four times the section, and an eighth of it left
        (timber, 300, 88, "strengthen"),
        (mixed, 180, 95, "strengthen"),
    ],
)
def test_advice_on_posts_has_a_floor(house, tip, notch, expected):
    found = survey(house, post__tip_mm=tip, post__notch_percent=notch)
    assert (found.conclusion.id, found.risk.level) == (expected, 0 if expected == "meets" else 3)


@pytest.mark.parametrize("ring", ["ring.floor", "ring.roof"])
@pytest.mark.parametrize("intensity", ["6", "7"])
def test_planks_need_a_ring_beam_at_any_intensity(intensity, ring):
    house = changed(brick_two_storeys, site__intensity=intensity, wall__mortar_mpa=10)
    assert (verdict(house), verdict(house, {ring: "none"})) == ("meets", "strengthen")
    assert verdict(house, {ring: "none", "floor.kind": "topped", "roof.frame": "topped"}) == "meets"


@pytest.mark.parametrize(("width", "expected"), [("6", "meets"), ("6.01", "strengthen")])
@pytest.mark.parametrize("place", ["front", "back"])
def test_a_mixed_house_fails_on_a_long_wall_that_is_mostly_opening(place, width, expected):
    assert verdict(mixed, {f"wall.openings@1-{place}": f"{width}x2.4"}) == expected


def test_a_mixed_houses_beams_must_be_fastened_to_its_posts():
    assert verdict(mixed, frame__joints_secured=False) == "strengthen"


@pytest.mark.parametrize(
    ("house", "answers"),
    [
        (brick, AT_6 | TRUSSES | {"wall.openings@1-front": "2.8x1.5*3", "pier.bearing_m": "none"}),
        (brick, AT_6 | TRUSSES | {"wall.openings@1-front": "2.8x1.5*3"}),
        (brick, CHECKED | {"capacity.method": "engineer", "wall.openings@1-left": "1.2x1.2*2"}),
        (timber, AT_6 | {"pier.non_bearing_m": "none"}),
        (mixed, {"wall.openings@1-left": "1.7x1.5*2"}),
        (brick, TRUSSES | {"roof.form": "flat", "pier.bearing_end_m": 1}),
        (brick, {"column.material": "masonry"}),
        (timber, {"column.material": "concrete"}),
        (stone, AT_6 | {"wall.mortar_mpa": 0}),
    ],
)
def test_answers_that_contradict_each_other_pass_under_no_method(house, answers):
    found = survey(house, answers)
    assert (found.conclusion.id, {gap.reason for gap in found.missing}) == ("incomplete", {Reason.CONFLICT})


@pytest.mark.parametrize(
    ("house", "recorded", "expected"),
    [
        (brick, {"limits.spacing_m": 3}, "strengthen"),
        (brick, {"limits.thickness_mm": 370}, "strengthen"),
        (brick, {"limits.spacing_m": 20}, "meets"),
        (mixed, {"limits.height_m": 3.5}, "demolish"),
        (brick, {"roof.purlin_bearing_mm": 30}, "strengthen"),
        (brick, {"roof.joints_on_supports": False}, "repair"),
        (hall, {"site.intensity": "8", "roof.purlins_on_cross_walls": False}, "meets"),
        (hall, {"site.intensity": "8", "roof.purlins_on_cross_walls": True}, "strengthen"),
    ],
)
def test_an_answer_goes_on_counting_where_its_question_is_not_put(house, recorded, expected):
    assert verdict(house, recorded) == expected


def test_concrete_on_earth_walls_can_collapse():
    found = survey(earth, SLAB)
    assert (found.conclusion.id, found.risk.level) == ("out_of_scope", 3)
