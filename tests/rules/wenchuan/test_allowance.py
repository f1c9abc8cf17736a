"""“What may I build?”, and the nearest changes to a failed design."""

from fractions import Fraction as F

import pytest

from rules.engine import assess, read_answers
from rules.examples.builder import on_walls, otherwise_sound
from rules.examples.wenchuan import brick, brick_two_storeys, earth, stone, timber
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.allowance import KINDS, what_may_i_build
from rules.wenchuan_2008.revision import nearest_changes
from tests.rules.designs import checked


def limits(sheet, group, clause):
    return [line.limit.en for item in sheet.items[group] if item.clause == clause for line in item.limits]


def lintels(sheet, kind):
    found = (each for each in sheet.lintels if each.kind == kind)
    return [
        (
            float(each.opening_m[1]),
            each.wall_mm or float(each.least_wall_above_m),
            *(line.limit.en for line in each.limits),
        )
        for each in found
    ]


def test_two_brick_storeys_at_intensity_8():
    sheet = what_may_i_build("8", "brick", 2)
    assert (sheet.most_height_m, sheet.most_storey_height_m, sheet.most_spacing_m) == (F("6.6"), F("3.6"), [7, 9])
    assert (sheet.least_mortar_mpa, sheet.least_tabled_mortar_mpa) == (F("2.5"), 5)
    ground, upper = sheet.widths
    assert (ground.table, ground.most_storey_height_m, upper.storey) == ("B.0.1-1", F("3.3"), 2)
    assert ground.rows[1] == ((F("3.6"), F("3.6")), (None, (4, F("5.5")), (4, F("7.2")), (4, 9)))
    assert limits(sheet, "rings", "7.3.1-1") == ["≥ 7.5 MPa"]
    assert limits(sheet, "rings", "7.3.1-3") == ["≥ 2", "≥ 6 mm"]
    assert limits(sheet, "walls", "5.1.2-2") == ["≤ 25%", "≤ 50%", "> 0 m"]
    assert "≤ 750 mm" in limits(sheet, "ties", "7.3.2")
    assert lintels(sheet, "reinforced")[2:] == [
        (1.5, 0.31, "≥ 4", "≥ 6 mm"),
        (1.5, 0.5, "≥ 3", "≥ 6 mm"),
        (1.8, 0.31, "≥ 3", "≥ 8 mm"),
        (1.8, 0.6, "≥ 3", "≥ 6 mm"),
    ]
    roof = [item.clause for item in sheet.items["roof"]]
    assert "7.2.4-3" in roof and not any(clause.startswith("7.3.8") for clause in roof)


def test_thick_earth_walls_at_intensity_8():
    sheet = what_may_i_build("8", "earth", 1, "rammed_earth", (700, 500))
    assert (sheet.most_height_m, sheet.most_spacing_m, sheet.least_mortar_mpa) == (F("3.3"), [F("3.3")], None)
    assert limits(sheet, "rings", "9.3.2-2") == ["≥ 4", "≥ 6 mm"]
    assert "9.2.8-2" in [item.clause for item in sheet.items["rings"] if item.always]
    assert lintels(sheet, "poles") == [(1.2, 700, "≥ 8", "≥ 80 mm"), (1.2, 500, "≥ 5", "≥ 90 mm")]


def test_widths_stop_at_the_greatest_spacing_and_leave_out_banned_mortar():
    several, single = what_may_i_build("7", "stone", 1).widths
    assert single.one_room and single.mortars == several.mortars == (F("2.5"), 5, F("7.5"), 10)
    assert what_may_i_build("7", "post_and_beam", 1, "adobe").widths[0].rows[-1][0][1] == F("4.5")


def test_a_missing_table_is_explained():
    sheet = what_may_i_build("8(0.30g)", "brick", 2, "fly_ash")
    assert sheet.allowed and not sheet.widths and "no rows" in sheet.no_widths[0].en


@pytest.mark.parametrize(
    ("asked", "clause"),
    [
        (("9", "brick", 2), "7.2.1"),
        (("7", "brick", 3), "4.2"),
        (("5", "brick", 1), "4.1"),
        (("9", "earth", 1), "9.1.1"),
        (("7", "earth", 2), "9.2.1"),
        (("6", "post_and_beam", 2), "8.2.1"),
        (("9", "through_tenon", 1, "sand_lime"), "8.2.2"),
        (("8", "stone", 1, "flat_rubble"), "10.2.1"),
    ],
)
def test_what_may_not_be_built(asked, clause):
    sheet = what_may_i_build(*asked)
    assert [each for each, _ in sheet.why_not] == [clause] and not sheet.allowed and not sheet.widths


@pytest.mark.parametrize(
    "asked",
    [
        ("10", "brick", 1),
        ("7", "hut", 1),
        ("7", "brick", 0),
        ("7", "brick", 1, "adobe"),
        ("7", "brick", 1, None, (370, 240)),
    ],
)
def test_a_bad_argument_names_the_choices(asked):
    with pytest.raises(ValueError, match="must be one of"):
        what_may_i_build(*asked)


@pytest.mark.parametrize("kind", KINDS)
def test_every_material_has_a_whole_sheet(kind):
    for material in KINDS[kind].materials:
        sheet = what_may_i_build("7(0.15g)", kind, 1, material)
        assert sheet.widths and sheet.lintels and {"walls", "rings", "ties", "lintels", "roof"} <= sheet.items.keys()
        assert not any("?" in line.limit.en for items in sheet.items.values() for item in items for line in item.limits)


def revised(house):
    """The offers, after storing each one's answers as a user would and assessing afresh."""
    answers = otherwise_sound(STANDARD, house)
    found = assess(STANDARD, read_answers(STANDARD, answers))
    assert found.conclusion.id == "revise"
    offers = nearest_changes(found)
    for offer in offers:
        after = assess(STANDARD, read_answers(STANDARD, answers | {each.key: each.answer for each in offer.changes}))
        assert after.conclusion is offer.conclusion is STANDARD.meets
    return offers


def test_each_way_to_enough_capacity():
    """By the printed rows, M5 allows 5.8 m at 3.9 m spacing, and 6.0 m from 4.1 m."""
    assert [offer.says.en for offer in revised(brick_two_storeys(5))] == [
        "Use M7.5 mortar in place of M5.",
        "Make no bay narrower than 4.1 m.",
        "Make the house 5.8 m deep in place of 6 m.",
    ]


def test_details_are_brought_to_their_limits():
    (offer,) = revised(brick() | {"ring.roof": "none", "lintel.bearing_mm": 100, "wall.openings@1-x1": "2x2"})
    assert {each.key: each.answer for each in offer.changes} == {
        "ring.roof": "reinforced_brick",
        "lintel.bearing_mm": 240,
        "wall.openings@1-x1": "1.5x2",
    }


def test_stronger_wall_mortar_takes_the_footings_along():
    offer = revised(brick_two_storeys(5) | {"footing.mortar_mpa": 5})[0]
    assert {each.key: each.answer for each in offer.changes}["footing.mortar_mpa"] == 7.5


@pytest.mark.parametrize(
    ("house", "key", "answer"),
    [
        (brick() | {"site.intensity": "8"}, "roof.frame", "truss"),
        (brick_two_storeys() | {"site.intensity": "9"}, "house.storeys", 1),
        (earth() | {"wall.present@1-x1": False}, "wall.present@1-x1", True),
        (earth() | {"bay.width_m@1": 5.4}, "bay.width_m@1", 4.8),
        (timber() | {"roof.frame": "beams", "house.eaves_height_m": 3.6}, "house.eaves_height_m", 3.3),
        (stone() | {"junction_tie.kind": "none"}, "junction_tie.spacing_mm", 700),
        (stone() | on_walls(stone(), "wall.mortar_mpa", 1), "wall.mortar_mpa@1-left", 2.5),
    ],
)
def test_larger_changes(house, key, answer):
    assert {each.key: each.answer for each in revised(house)[0].changes}[key] == answer


def test_nothing_is_offered_for_a_dangerous_site_or_a_design_that_passes():
    assert nearest_changes(checked("brick", {"site.ground": "dangerous"})) == nearest_changes(checked("brick")) == []


def test_open_questions_stay_open():
    (offer,) = nearest_changes(checked("brick", {"lintel.bearing_mm": 100, "ring.bars": None}))
    assert ([each.key for each in offer.changes], offer.conclusion.id) == (["lintel.bearing_mm"], "incomplete")
