"""Chapter 4, apart from the limits that it borrows and its capacity clause."""

import pytest

from tests.rules.houses import (
    ADVISORY,
    MET,
    NOT_APPLICABLE,
    UNANSWERED,
    Limit,
    brick,
    changed,
    limits,
    missed,
    on_walls,
    outcome,
    survey,
)
from tests.rules.houses import brick_two_storeys as planks

# An engineer vouches for the capacity, so that each rule is seen alone.
CHECKED = {"capacity.method": "engineer", "engineer.capacity_adequate": True}
CHECKED |= {
    "engineer.name": "Made-up Engineer",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "Report 7",
}
OWN_LIMITS = {"limits.source": "engineer", "limits.storeys": 2, "limits.height_m": 6.6, "limits.spacing_m": 7}
OWN_LIMITS |= {"limits.thickness_mm": 190, "limits.storey_height_m": 3.6}
OWN_LIMITS |= {"limits.beam_bearing_mm": "none", "limits.purlin_bearing_mm": "none"}
PIERS = dict.fromkeys(("pier.bearing_m", "pier.bearing_end_m", "pier.inner_corner_m"), 1.2)


def gabled():
    return changed(brick, CHECKED, PIERS)


def trussed():
    return changed(
        gabled,
        {"roof.frame": "truss", "roof.beam_bearing_mm": 240, "wall.bearing": False},
        on_walls(brick(), "wall.bearing", True, "long"),
    )


def at_8():
    return changed(planks, CHECKED, PIERS)


def joisted():
    floor = {"floor.kind": "timber", "floor.joist_joint": "lapped", "floor.joist_bearing_mm": 120}
    return changed(at_8, floor, floor__beam_bearing_mm=240)


def built(material, intensity="7"):
    walls = {"wall.material": material, "wall.unit_mpa": 15, "wall.mortar_mpa": 5, "site.intensity": intensity}
    return changed(trussed, OWN_LIMITS, walls)


def cavity():
    return built("cavity")


def block():
    return built("concrete_block")


def two_materials():
    return changed(gabled, {"wall.material@1-x1": "sand_lime", "wall.unit_mpa@1-x1": 15})


UNITS = {
    "fired_solid": 7.5,
    "fired_perforated": 7.5,
    "cavity": 7.5,
    "concrete_block": 7.5,
    "sand_lime": 15,
    "fly_ash": 15,
}
MORTAR = dict.fromkeys(("fired_solid", "fired_perforated", "cavity"), (0.4, 0.4, 0.4, 1, 1))
MORTAR |= {"sand_lime": (2.5,) * 5, "fly_ash": (2.5,) * 5, "concrete_block": (5,) * 5}
INTENSITIES = ("6", "7", "7(0.15g)", "8", "8(0.30g)")
LENGTHS = {  # 4.2.9-2 at 6 and 7, 4.2.11-4 at 8
    "pier.bearing_m": (0.8, 1.0),
    "pier.bearing_end_m": (0.8, 1.0),
    "pier.non_bearing_end_m": (0.8, 0.8),
    "pier.inner_corner_m": (0.8, 1.2),
}
SPLICED = {"roof.purlin_joint": "spliced"}


@limits(
    *(
        Limit("4.2.2-1", built(material), "wall.unit_mpa@1-back", least, least - 0.01, then="strengthen")
        for material, least in UNITS.items()
    ),
    *(
        Limit("4.2.2-2", built(material, at), "wall.mortar_mpa@1-back", least, least - 0.01, then="strengthen")
        for material, row in MORTAR.items()
        for at, least in zip(INTENSITIES, row, strict=True)
    ),
    *(
        Limit(clause, trussed, key, row[n], row[n] - 0.001, {"site.intensity": at}, then="repair")
        for key, row in LENGTHS.items()
        for at, (n, clause) in zip(INTENSITIES, [(0, "4.2.9-2")] * 3 + [(1, "4.2.11-4")] * 2, strict=True)
    ),
    Limit("4.2.1", gabled, "wall.thickness_mm@1-left", 240, 239, then="strengthen"),
    Limit("4.2.1", gabled, "storey.height_m", 4, 4.001, {"house.eaves_height_m": 4.3}, then="strengthen"),
    Limit("4.2.1", at_8, "house.eaves_height_m", 6.6, 6.601, then="strengthen"),
    Limit("4.2.1", gabled, "bay.width_m@1", 11, 11.001, then="repair"),
    Limit("4.2.6-1", trussed, "roof.beam_bearing_mm", 240, 239, then="strengthen"),
    Limit("4.2.6-1", trussed, "roof.purlin_bearing_mm", 60, 59, SPLICED, then="strengthen"),
    Limit("4.2.6-1", gabled, "roof.purlin_bearing_mm", 120, 119, SPLICED, then="strengthen"),
    Limit("4.2.6-1", joisted, "floor.joist_bearing_mm", 120, 119, then="strengthen"),
    Limit("4.2.6-1", joisted, "floor.beam_bearing_mm", 240, 239, then="strengthen"),
)
def test_limits(case):
    case.check()


LONG_SEATS = {"roof.purlin_bearing_mm": 120}


@pytest.mark.parametrize(
    "house, change, clause, step",
    [
        (gabled, {"walls.closed": False}, "4.2.3-1", "4.2.13-5"),
        (gabled, {"wall.material@1-front": "light"}, "4.2.3-1", "4.2.13-5"),
        (gabled, {"walls.flue_in_junction": True}, "4.2.3-1", "4.2.13-5"),
        (gabled, {"walls.toothing": "poor"}, "4.2.3-2", "4.2.13-5"),
        (gabled, {"walls.toothing": "straight"}, "4.2.3-2", "2.0.5"),
        (gabled, {"wall.hollow@1-back": "local"}, "4.2.3-3", "4.2.14"),
        (gabled, {"wall.decay@1-back": "severe"}, "4.2.3-3", "4.2.14"),
        (gabled, {"walls.crack_under_beam": True}, "4.2.3-4", "4.2.14"),
        (gabled, {"wall.crack_mm@1-x2": 0.5}, "4.2.3-4", "4.2.14"),
        (gabled, {"timber.rot": "local"}, "4.2.3-5", "4.2.14"),
        (gabled, {"timber.deformed": True}, "4.2.3-5", "4.2.14"),
        (joisted, {"timber.splits": "severe"}, "4.2.3-5", "4.2.14"),
        (at_8, {"slab.damaged": True}, "4.2.3-6", "4.2.14"),
        (cavity, {"cavity.solid_at_key_places": False}, "4.2.4", "4.2.13-4"),
        (block, {"block.cores_filled": False}, "4.2.5", "4.2.14"),
        (at_8, {"slab.well_seated": False}, "4.2.6-1", "4.2.13-5"),
        (trussed, {"roof.purlin_joint": "loose"} | LONG_SEATS, "4.2.6-1", "4.2.13-5"),
        (trussed, {"roof.frame": "truss_without_chord"}, "4.2.6-2", "4.2.13-5"),
        (trussed, {"roof.cross_braced": False}, "4.2.6-3", "4.2.13-5"),
        (gabled, {"roof.eaves_tie": False}, "4.2.6-4", "4.2.13-5"),
        (gabled, {"roof.eaves_tie_fixed": False}, "4.2.6-4", "4.2.13-5"),
        (joisted, {"floor.joists_bedded": False}, "4.2.6-5", "4.2.13-5"),
        (joisted, {"floor.joist_joint": "loose"}, "4.2.6-5", "4.2.13-5"),
        (gabled, {"timber.members_joined": False}, "4.2.6-6", "4.2.13-5"),
        (gabled, {"ring.plinth": "mortar_band"}, "4.2.7-2", "4.2.13-5"),
        (at_8, {"ring.plinth": "none", "roof.frame": "cast", "floor.kind": "cast"}, "4.2.7-2", "4.2.13-5"),
        (gabled, {"partition.sides_untied": True}, "4.2.8-1", "4.2.14"),
        (gabled, {"partition.top_untied": True}, "4.2.8-1", "4.2.14"),
        (gabled, {"parts.unanchored_over_exit": True}, "4.2.8-2", "4.2.14"),
        (gabled, {"parts.masonry_on_cantilever": True}, "4.2.8-3", "4.2.14"),
        (at_8, {"stair.cantilevered": True}, "4.2.8-4", "4.2.14"),
        (gabled, {"roof.form": "single"}, "4.2.9-1(1)", "4.2.14"),
        (gabled, {"roof.purlins_padded": False}, "4.2.9-1(2)", "4.2.14"),
        (gabled, {"roof.purlins_project": False}, "4.2.9-1(3)", "4.2.14"),
        (cavity, {"walls.junction_ties": False}, "4.2.10", "4.2.13-5"),
        (cavity, {"walls.junction_ties": False, "site.intensity": "7(0.15g)"}, "4.2.10", "4.2.13-5"),
        (at_8, {"walls.junction_ties": False}, "4.2.11-1(1)", "4.2.13-5"),
        (at_8, {"stair.walls_untied": True}, "4.2.11-1(2)", "4.2.13-5"),
        (at_8, {"ring.floor": "timber"}, "4.2.11-2", "4.2.13-5"),
        (at_8, {"ring.roof": "none", "site.intensity": "8(0.30g)"}, "4.2.11-2", "4.2.13-5"),
        (gabled, {"site.intensity": "8"}, "4.2.11-3", "2.0.5"),
        (trussed, {"wall.bearing@1-left": True, "site.intensity": "8(0.30g)"}, "4.2.11-3", "2.0.5"),
        (two_materials, {"walls.materials_tied": False}, "4.2.13-3", "4.2.13-3"),
    ],
)
def test_each_requirement_failing_alone(house, change, clause, step):
    sound = survey(house)
    assert (sound.conclusion.id, sound.deciding) == ("meets", ["4.2.13"])
    found = survey(house, change)
    assert missed(found) == {clause}
    assert found.conclusion.id == ("repair" if step == "4.2.14" else "strengthen")
    assert {step, clause} <= set(found.deciding)
    assert survey(house, change, {next(iter(change)): UNANSWERED}).conclusion.id != "meets"


@pytest.mark.parametrize(
    "house, change, clause, expected",
    [
        (gabled, {"roof.purlins_tied_down": False}, "4.2.9-1(4)", ADVISORY),
        (gabled, {"ring.roof": "none"}, "4.2.7", ADVISORY),
        (gabled, {"ring.plinth": "reinforced_brick"}, "4.2.7-2", MET),
        (gabled, {"roof.form": "arched"}, "4.2.9-1(1)", MET),
        (gabled, {"timber.splits": "plain"}, "4.2.3-5", MET),
        (trussed, {"roof.cross_braced": False, "roof.boarded": True}, "4.2.6-3", MET),
        (trussed, {"roof.purlins_padded": False, "roof.form": "single"}, "4.2.9-1", NOT_APPLICABLE),
        (cavity, {"site.intensity": "6", "walls.junction_ties": False}, "4.2.10", NOT_APPLICABLE),
        (gabled, {"site.intensity": "7(0.15g)", "walls.junction_ties": False}, "4.2.11", NOT_APPLICABLE),
        (
            at_8,
            {"floor.kind": "topped", "roof.frame": "cast", "ring.floor": "none", "ring.roof": "none"},
            "4.2.11-2",
            NOT_APPLICABLE,
        ),
    ],
)
def test_advice_and_exceptions_still_meet(house, change, clause, expected):
    found = survey(house, change)
    assert (outcome(found, clause), found.conclusion.id) == (expected, "meets")


def test_lesser_defects_do_not_add_up_to_strengthening():
    found = survey(gabled, timber__rot="local", wall__crack_mm=2, partition__top_untied=True, pier__bearing_m=0.5)
    assert (len(missed(found)), found.conclusion.id) == (4, "repair")


def test_loose_purlins_on_gables_miss_their_own_item_and_integrity():
    found = survey(gabled, {"roof.purlin_joint": "loose"} | LONG_SEATS)
    assert missed(found) == {"4.2.9-1(3)", "4.2.6-1"}
    assert "4.2.13-5" in found.deciding
