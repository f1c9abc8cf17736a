"""Chapter 8. It has no repair: a mixed house meets every condition of 8.2.2, or fails."""

import pytest

from tests.rules.houses import (
    NOT_MET,
    UNKNOWN,
    WAIVED,
    Limit,
    built_of,
    changed,
    layout,
    limits,
    missed,
    mixed,
    outcome,
    survey,
)

ENGINEER = {
    "limits.source": "engineer",
    "engineer.name": "Made-up Engineer",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "Report 7",
}
ENGINEER |= {"limits.beam_bearing_mm": "none", "limits.purlin_bearing_mm": "none"}


def two_storeys():
    house = mixed() | layout([6, 6], 7.2, [2.9, 2.9], 5.9) | {"column.material": "concrete"}
    house |= {"roof.frame": "cast", "floor.kind": "cast", "roof.form": "flat"}
    return built_of(house, "fired_solid", 240, 240, 5)


def one_storey():
    return changed(mixed, {"roof.frame": "cast", "roof.form": "flat", "storey.height_m": 3})


def of_stone():
    sizes = {"stone.width_mm": 240, "stone.height_mm": 220, "stone.length_mm": 550}
    return changed(mixed, sizes, wall__material="fine_stone")


TABLE_8_2_1 = {  # height; storey height of one storey, of the lower and of the upper of two
    "6": (6.9, 3.9, 3.6, 3.3),
    "7": (6.6, 3.6, 3.3, 3.3),
    "7(0.15g)": (6.3, 3.6, 3.3, 3.0),
    "8": (6.0, 3.3, 3.0, 3.0),
}
CELLS = (
    ("8.2.1-1", two_storeys, "house.eaves_height_m"),
    ("8.2.1-2", one_storey, "storey.height_m@1"),
    ("8.2.1-2", two_storeys, "storey.height_m@1"),
    ("8.2.1-2", two_storeys, "storey.height_m@2"),
)
ATTIC = {"roof.form": "double", "roof.rise_m": 1.4, "roof.attic": True}


@limits(
    *(
        Limit(clause, house, key, most, most + 0.001, {"site.intensity": intensity}, then="demolish")
        for intensity, row in TABLE_8_2_1.items()
        for (clause, house, key), most in zip(CELLS, row, strict=True)
    ),
    Limit("8.2.1-1", two_storeys, "house.eaves_height_m", 5.9, 5.901, ATTIC, then="demolish"),
    Limit("8.2.1-1", two_storeys, "house.eaves_height_m", 6.6, 6.601, ATTIC | {"roof.attic": False}),
    Limit("8.2.1-1", mixed, "wall.thickness_mm@1-x1", 240, 239, then="strengthen"),
    Limit("8.2.1-1", mixed, "wall.thickness_mm@1-back", 240, 239, then="strengthen"),
    Limit("8.2.2-2", mixed, "wall.mortar_mpa@1-x1", 0.4, 0.39, then="strengthen"),
    Limit("8.2.2-2", mixed, "wall.unit_mpa@1-x1", 7.5, 7.49, then="strengthen"),
    Limit("8.2.2-3", mixed, "post.tip_mm", 150, 149, then="strengthen"),
    Limit("8.2.2-4", mixed, "pier.bearing_m", 0.8, 0.799, then="strengthen"),
    Limit("8.2.2-4", mixed, "pier.bearing_end_m", 0.8, 0.799, then="strengthen"),
    Limit("8.2.2-4", of_stone, "pier.bearing_m", 1, 0.999, then="strengthen"),
    Limit("8.2.2-4", mixed, "roof.beam_bearing_mm", 240, 239, then="strengthen"),
    Limit("8.2.2-5", mixed, "bay.width_m@1", 6.6, 6.601, then="strengthen"),
    Limit("8.2.2-5", mixed, "post.area_m2", 16, 16.001, then="strengthen"),
)
def test_limits(case):
    case.check()


@pytest.mark.parametrize("cell, most", list(zip(CELLS, TABLE_8_2_1["8"], strict=True)))
def test_at_0_30g_the_0_20g_limits_can_only_fail_a_house(cell, most):
    clause, house, key = cell
    house = changed(house, site__intensity="8(0.30g)")
    within, past = survey(house, {key: most}), survey(house, {key: most + 0.001})
    assert (outcome(within, clause), within.conclusion.id) == (UNKNOWN, "incomplete")
    assert (outcome(past, clause), past.conclusion.id) == (NOT_MET, "demolish")


@pytest.mark.parametrize(
    "given, eaves, conclusion",
    [(5.9, 5.9, "meets"), (5.9, 5.901, "demolish"), (7, 6.001, "demolish"), ("none", 5.9, "incomplete")],
)
def test_at_0_30g_an_engineer_gives_limits_no_higher_than_at_0_20g(given, eaves, conclusion):
    limits = {"limits.height_m": given, "limits.storey_height_m": 3, "site.intensity": "8(0.30g)"}
    assert survey(two_storeys, ENGINEER, limits, house__eaves_height_m=eaves).conclusion.id == conclusion


@pytest.mark.parametrize(
    "house, change, clause, step",
    [
        (mixed, {"column.material": "masonry"}, "8.2.2", "8.2.3-1"),
        (of_stone, {"wall.material@1-x1": "fired_solid"}, "8.2.2", "8.2.3-1"),
        (mixed, {"wall.crack_mm@1-back": 1}, "8.2.2-2", "8.2.3-1"),
        (mixed, {"wall.leaning@1-back": True}, "8.2.2-2", "8.2.3-1"),
        (mixed, {"column.damaged": True}, "8.2.2-2", "8.2.3-1"),
        (of_stone, {"stone.mud_mortar": True}, "8.2.2-2", "8.2.3-1"),
        (of_stone, {"stone.bearing_members": True}, "8.2.2-2", "8.2.3-1"),
        (mixed, {"timber.rot": "local"}, "8.2.2-3", "8.2.3-1"),
        (mixed, {"timber.joints_failed": True}, "8.2.2-3", "8.2.3-1"),
        (mixed, {"post.buried_untreated": True}, "8.2.2-3", "8.2.3-1"),
        (mixed, {"ring.plinth": "none"}, "8.2.2-4", "8.2.3-1"),
        (mixed, {"parts.unanchored_over_exit": True}, "8.2.2-4", "8.2.3-1"),
        (mixed, {"site.intensity": "8", "roof.frame": "purlins_on_walls"}, "8.2.2-4", "8.2.3-1"),
        (of_stone, {"ring.roof": "none"}, "8.2.2-4", "8.2.3-1"),
        (mixed, {"wall.bearing@1-x1": False}, "8.2.2-5", "8.2.3-1"),
        (mixed, {"house.open_front": True}, "8.2.3-3", "8.2.3-3"),
        (mixed, {"wall.material@1-front": "light"}, "8.2.3-3", "8.2.3-3"),
        (mixed, {"wall.material@1-back": "light"}, "8.2.2-2", "8.2.3-1"),
        (mixed, {"roof.holds_together": False}, "8.2.2-6", "8.2.3-2(2)"),
        (mixed, {"timber.rot": "severe"}, "8.2.3-2(2)", "8.2.3-2(2)"),
        (mixed, {"wall.leaning@1-left": True}, "8.2.3-2(3)", "8.2.3-2(3)"),
    ],
)
def test_each_condition_failing_alone(house, change, clause, step):
    sound = survey(house)
    assert (sound.conclusion.id, sound.deciding, outcome(sound, "8.1.2")) == ("meets", ["8.2.2"], WAIVED)
    found = survey(house, change)
    assert clause in missed(found)
    assert found.conclusion.id == ("demolish" if step.startswith("8.2.3-2") else "strengthen")
    assert {step, clause} <= set(found.deciding)


def test_missing_tie_columns_are_only_recorded():
    found = survey(mixed, walls__tie_columns=False)
    assert (found.conclusion.id, [note.clause for note in found.notes]) == ("meets", ["8.2.2-4"])
