"""Appendix A on made-up houses, against sums done by hand here in floating point."""

from itertools import product
from math import hypot, sqrt

import pytest

from rules.engine.values import bounds
from tests.rules.capacity.figures import of_floor, of_house, of_wall
from tests.rules.houses import (
    MET,
    NOT_APPLICABLE,
    NOT_MET,
    UNANSWERED,
    UNKNOWN,
    USUAL,
    brick_two_storeys,
    built_of,
    changed,
    layout,
    on_walls,
    outcome,
    survey,
)

approx = pytest.approx


def box(material="fired_solid", mortar=5, bearing="cross", **plan):
    """8 m by 6 m and 3 m high, with a cross wall 3 m from the left. Walls weigh 5 kN/m² and the flat roof 2 kN/m²."""
    house = USUAL | layout([3, 5], 6, [3], 3.3) | {"house.system": "masonry", "roof.form": "flat"} | plan
    house |= {"capacity.loads": "entered", "load.roof_kpa": 1.8, "load.snow_kpa": 0.4}
    house |= {"pier.bearing_m": 1.2, "pier.bearing_end_m": 1.2, "roof.beam_bearing_mm": 240}
    house = built_of(house, material, 250, 250, mortar, bearing)
    house |= on_walls(house, "wall.unit_weight_kn_m3", 20) | on_walls(house, "wall.openings", "none")
    return house | {"wall.openings@1-x1": "1x2", "wall.openings@1-front": "2x1*2"}


WEIGHT = 5 * (18 + 16 + 18 + 20 + 24) + 2 * 48
CROSS, LONG = ("left", "x1", "right"), ("front", "back")


def sheet(house, *changes, **named):
    return survey(house, *changes, **named).sheet("appendix_a")


def figures(found, name, places):
    return [of_wall(found, f"1-{place}", name) for place in places]


@pytest.mark.parametrize("intensity, alpha", [("7", 0.23), ("7(0.15g)", 0.36), ("8", 0.45), ("8(0.30g)", 0.68)])
def test_base_shear(intensity, alpha):
    assert of_house(sheet(box(), site__intensity=intensity), "base_shear") == approx(alpha * WEIGHT)


def test_a_written_off_wall_keeps_its_weight_and_gives_up_its_share_even_at_intensity_6():
    found = survey(box(), {"wall.crack_mm@1-x1": 6}, site__intensity="6")
    assert figures(found.sheet("appendix_a"), "shear", CROSS) == approx([0.06 * WEIGHT, 0, 0.06 * WEIGHT])
    assert (outcome(found, "A.2.1", member="1-x1"), outcome(found, "A.2.1")) == (NOT_APPLICABLE, MET)


BY_STRIP = [1.5 / 8, 4 / 8, 2.5 / 8, 1 / 2, 1 / 2]
BY_SECTION = [6 / 17, 5 / 17, 6 / 17, 4 / 12, 8 / 12]


@pytest.mark.parametrize("frame, rigid", [("purlins_on_walls", 0), ("planks", 0.5), ("topped", 1), ("cast", 1)])
def test_shares_under_flexible_semi_rigid_and_rigid_roofs(frame, rigid):
    shares = [(1 - rigid) * strip + rigid * section for strip, section in zip(BY_STRIP, BY_SECTION, strict=True)]
    found = sheet(box(), roof__frame=frame)
    assert figures(found, "direct_shear", CROSS + LONG) == approx([0.23 * WEIGHT * share for share in shares])


def test_each_storey_shares_by_the_floor_above_it():
    found = sheet(brick_two_storeys, floor__kind="timber", roof__frame="cast")
    assert [of_wall(found, f"{n}-left", "share") for n in (1, 2)] == approx([1.8 / 10.5, 6.6 / (2 * 6.6 + 2 * 5.7)])


@pytest.mark.parametrize("depth, height, divisor", [(3.001, 3, 9), (3, 3, 12), (2, 4, 28), (1.5, 6, 114)])
def test_stiffness_includes_bending_once_a_wall_is_as_high_as_it_is_long(depth, height, divisor):
    found = sheet(box(), roof__frame="cast", plan__depth_m=depth, storey__height_m=height)
    assert figures(found, "stiffness", ["left"]) == approx([0.25 * depth / divisor])


def test_walls_too_slender_to_have_stiffness_still_take_the_whole_shear():
    found = sheet(box() | {"wall.openings@1-x1": "none"}, roof__frame="cast", plan__depth_m=1.5, storey__height_m=6.1)
    assert figures(found, "stiffness", CROSS) == [0, 0, 0]
    assert figures(found, "share", CROSS) == approx(BY_STRIP[:3])


def test_an_inner_long_wall():
    house = box(bearing="long", **{"plan.shape": "inner_long_wall", "plan.inner_wall_from_front_m": 4})
    house |= {"wall.present@1-mid": True, "roof.frame": "beams"}
    found = sheet(house)
    assert of_house(found, "equivalent_weight") == approx(WEIGHT + 5 * 24)
    assert figures(found, "share", ("front", "mid", "back")) == approx([2 / 6, 3 / 6, 1 / 6])
    assert figures(found, "resting", ("front", "mid", "back", "left")) == approx([32, 48, 16, 0])
    assert survey(house, plan__inner_wall_from_front_m=6).conclusion.id == "incomplete"


def test_a_missing_inner_wall_leaves_its_shear_to_the_ends_and_its_roof_to_the_long_walls():
    house = box() | on_walls(box(), "wall.bearing", True) | {"wall.present@1-x1": False}
    found = sheet(house)
    assert figures(found, "shear", ("left", "right")) == approx([0.23 * (WEIGHT - 80) / 2] * 2)
    assert figures(found, "resting", ("left", "right", *LONG)) == approx([18, 30, 24, 24])


def test_a_light_partition_has_weight_but_no_share():
    found = sheet(box(), {"wall.material@1-x1": "light", "wall.bearing@1-x1": False})
    assert figures(found, "shear", CROSS) == approx([0.23 * WEIGHT / 2, 0, 0.23 * WEIGHT / 2])


def test_a_cast_slab_rests_on_both_directions():
    found = sheet(box(), roof__frame="cast", wall__bearing=True)
    assert figures(found, "resting", CROSS + LONG) == approx([9, 24, 15, 24, 24])


@pytest.mark.parametrize(
    "form, cross, front", [("double", 4.5, 0), ("arched", 6, 0), ("single", 4.5, 12), ("hipped", 0, 0)]
)
def test_wall_above_the_eaves_of_a_roof_that_rises_1_5_m(form, cross, front):
    found = sheet(box(), roof__form=form, roof__rise_m=1.5)
    assert of_house(found, "equivalent_weight") == approx(WEIGHT + 5 * (3 * cross + front))


@pytest.mark.parametrize("frame, expected", [("purlins_on_walls", NOT_MET), ("cast", NOT_APPLICABLE)])
def test_no_roof_can_do_without_an_outer_wall(frame, expected):
    found = survey(box(), {"wall.leaning@1-left": True}, roof__frame=frame)
    assert outcome(found, "A.2.1", member="1-left") is expected
    assert found.conclusion.id == "strengthen"


def test_a_slab_cannot_do_without_both_long_walls():
    found = survey(box(), on_walls(box(), "wall.leaning", True, "long"), roof__frame="cast")
    assert (found.sheet("appendix_a").holds, found.conclusion.id) == (False, "strengthen")


def brick_zeta(s):
    return sqrt(1 + 0.45 * s) / 1.2


FRAME = {"house.system": "timber", "roof.frame": "truss", "post.tip_mm": 180, "wall.bearing": False}
OWN_LIMITS = {"limits.source": "engineer", "limits.spacing_m": 7, "limits.thickness_mm": 190}


@pytest.mark.parametrize(
    "material, mortar, change, f_v, f_vm, zeta",
    [
        ("fired_solid", 7.4, {}, 0.11, 2.38 * 0.11, brick_zeta),
        ("fired_perforated", 10, OWN_LIMITS, 0.17, 2.38 * 0.17, brick_zeta),
        ("sand_lime", 2.5, {}, 0.06, 2.38 * 0.06, brick_zeta),
        ("concrete_block", 7.5, OWN_LIMITS, 0.08, 2.38 * 0.08, lambda s: 1 + 0.25 * s),
        ("fine_stone", 2.5, {"house.system": "stone"}, 0.11, 2.7 * 0.11, brick_zeta),
        ("adobe", 1.5, FRAME | OWN_LIMITS, 0.06, 0.125 * sqrt(1.5), brick_zeta),
        ("rammed_earth", 0.7, FRAME | OWN_LIMITS, 0.04, 0.125 * sqrt(0.7), brick_zeta),
    ],
)
def test_the_inner_walls_capacity_in_each_material(material, mortar, change, f_v, f_vm, zeta):
    gamma, load = (0.95, 40) if "post.tip_mm" in change else (0.85, 40 + 48)
    result = sheet(box(material, mortar), change).walls["1-x1"]
    assert result.weakest.capacity_kn == approx(gamma * zeta(load / 1250 / f_v) * f_vm * 1250)


def test_a_wall_holds_up_to_its_capacity_and_no_further():
    def spare(roof):
        capacity = 0.85 * brick_zeta((40 + 24 * roof) / 1250 / 0.05) * 2.38 * 0.05 * 1250
        return capacity - 0.45 * (480 + 48 * roof) / 2

    last = max(n for n in range(1000, 20000) if spare(n / 1000) >= 0) / 1000
    house = box() | {"wall.mortar_mpa@1-x1": 1, "load.snow_kpa": 0, "site.intensity": "8"}
    found = [survey(house, load__roof_kpa=roof) for roof in (last, last + 0.001, UNANSWERED)]
    assert [outcome(each, "A.2.1", member="1-x1") for each in found] == [MET, NOT_MET, UNKNOWN]


@pytest.mark.parametrize(
    "change",
    [
        {"plan.shape": "irregular"},
        {"wall.material@1-back": "cavity"},
        {"wall.material@1-back": "light"},
        {"wall.material@1-back": "random_rubble"},
        {"wall.material@1-back": "adobe", "wall.unit_mpa@1-back": 1, "wall.mortar_mpa@1-back": 1.5},
        {"wall.material@1-back": "sand_lime", "roof.frame": "cast"},
        {"wall.material@1-back": "sand_lime", "wall.mortar_mpa@1-back": 2.49},
        {"wall.mortar_mpa@1-back": 0.39},
    ],
)
def test_what_the_appendix_does_not_cover_is_unknown_and_says_why(change):
    found = survey(box(), change)
    assert outcome(found, "A.2.1", member="1-back") is UNKNOWN
    assert found.conclusion.id != "meets"
    assert any(gap.why for each in found.findings if each.clause == "A.2.1" for gap in each.gaps)


OWN = {"capacity.loads": "standard", "roof.bed_mm": "none", "roof.ceiling": "none", "roof.covering": "flat_tile"}
PITCH = {"roof.form": "double", "roof.rise_m": 1.5}
COVERINGS = {"small_tile": 1.1, "steel_sheet": 0.13, "fibre_sheet": 0.2, "felt": 0.4, "slate": 0.96, "thatch": 0.6}


@pytest.mark.parametrize(
    "change, dead",
    [  # GB 50009-2012, with 0.2 kN/m² for purlins and rafters
        *(({"roof.covering": name}, weight + 0.2) for name, weight in COVERINGS.items()),
        ({"roof.covering": "mud", "roof.bed_mm": 150}, 15 * 0.16 + 0.2),
        ({"roof.ceiling": "plaster"}, 0.75 + 0.55),
        (PITCH | {"roof.bed_mm": 50, "roof.ceiling": "board"}, (0.75 + 0.8) * hypot(3, 1.5) / 3 + 0.25),
        (PITCH | {"roof.form": "single"}, 0.75 * hypot(6, 1.5) / 6),
        ({"roof.frame": "beams"}, 0.75 + 0.07 + 0.007 * 6),
        ({"roof.frame": "cast", "roof.slab_mm": 100}, 0.55 + 2.5 + 0.36 + 0.34),
        ({"roof.frame": "planks", "roof.slab_mm": 120}, 0.55 + 0.67 * 3 + 0.36 + 0.34),
    ],
)
def test_the_roofs_weight_from_its_build_up(change, dead):
    found = survey(box(), OWN, change)
    assert of_floor(found.sheet("appendix_a"), 1, "floor_load") == approx(dead + 0.6 / 2, rel=0.001)
    assert any("not weighed" in each.en for each in found.assumptions)


@pytest.mark.parametrize("kind, dead", [("timber", 0.8), ("cast", 3 + 0.7), ("topped", 0.8 * 3 + 0.7)])
def test_the_floors_weight_with_half_of_2_kpa_live(kind, dead):
    assert of_floor(sheet(brick_two_storeys, floor__kind=kind), 1, "floor_load") == approx(dead + 1)


@pytest.mark.parametrize(
    "material, density", [("fired_solid", 19), ("adobe", 16), ("fine_stone", 26.4), ("flat_rubble", 24.8)]
)
def test_a_walls_weight_with_two_coats_of_render(material, density):
    found = sheet(box(), OWN, {"wall.material@1-back": material})
    assert figures(found, "body", ["back"]) == approx([(density * 0.25 + 2 * 0.36) * 24])


def test_one_load_can_be_edited_and_the_rest_kept():
    assert of_floor(sheet(box(), OWN, capacity__loads="entered", load__snow_kpa="none"), 1, "floor_load") == approx(2.1)


RANGES = {
    "plan.depth_m": (6.4, 6.8),
    "bay.width_m@2": (3.2, 3.4),
    "storey.height_m@1": (3.1, 3.3),
    "wall.thickness_mm@1-x1": (240, 260),
    "wall.mortar_mpa@1-front": (2.5, 7.5),
}


@pytest.mark.parametrize("floor", ["timber", "planks", "cast"])
def test_ranges_enclose_every_combination_of_their_ends(floor):
    house = changed(brick_two_storeys, floor__kind=floor, site__intensity="7(0.15g)")
    wide = sheet(house, {key: f"{low}~{high}" for key, (low, high) in RANGES.items()})
    assert any(result.holds is True for result in wide.walls.values())
    for ends in product(*RANGES.values()):
        for member, exact in sheet(house, dict(zip(RANGES, ends, strict=True))).walls.items():
            result = wide.walls[member]
            least, most = bounds(result.wall.shear)
            assert least <= exact.wall.shear <= most
            assert result.weakest.capacity_kn <= exact.weakest.capacity_kn <= result.strongest.capacity_kn
            assert result.holds is exact.holds or not isinstance(result.holds, bool)


def test_a_wall_that_may_or_may_not_be_squat_takes_both_stiffnesses():
    found = sheet(box(), roof__frame="cast", plan__depth_m="2~4")
    least, most = bounds(of_wall(found, "1-left", "stiffness"))
    assert (least, most) == approx((0.25 * 2 / (3 * (3 + 1.5**2)), 0.25 * 4 / (3 * 3)))
