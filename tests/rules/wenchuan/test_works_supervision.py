"""Site supervision. Figures are from the printed page."""

import pytest

from rules.engine import BadAnswers, assess, read_answers
from rules.examples import wenchuan_works
from rules.examples.builder import on_walls, otherwise_sound
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.as_designed import drawing_of
from rules.wenchuan_2008.works.stages import progress
from tests.rules.edges import answered, edges
from tests.rules.edges import found as finding
from tests.rules.works import DESIGNS, answers_of, check_limit, survey

STAGES = ("footing", "walls", "ring", "frame", "roof")
SHIMS = {"stone.shims": True}
FINE = {"stone.dressing": "fine"}
THICK = on_walls(DESIGNS["rubble"](), "wall.thickness_mm", 600) | {"works.through_stone_lap_mm": 200}
N, A = "not_met", "advisory"


@pytest.mark.parametrize(
    "house, clause, key, on, past, missed, setting",
    [
        ("brick", "5.3.1-1", "wall.unit_mpa@1-left", 7.5, 7.4, N, {}),
        ("brick", "5.3.1-2", "wall.mortar_mpa@1-left", 2.5, 2.4, N, {}),
        ("brick", "6.2.2-1", "footing.depth_mm", 500, 499, A, {}),
        ("brick", "7.3.1-1", "ring.mortar_mpa", 5, 4.9, N, {}),
        ("brick", "7.3.1-1", "plinth.ring.mortar_mpa", 5, 4.9, N, {}),
        ("brick", "7.3.1-3", "plinth.ring.bar_mm", 6, 5.9, N, {}),
        ("brick", "7.4.1-1", "works.brick_wetted_days", 1, 0.9, N, {}),
        ("brick", "7.4.1-1", "works.brick_wetted_days", 2, 2.1, N, {}),
        ("brick", "7.4.1-2", "works.brick_thinnest_joint_mm", 8, 7.9, N, {}),
        ("brick", "7.4.1-2", "works.brick_thickest_joint_mm", 12, 12.1, N, {}),
        ("timber", "7.4.1-2", "works.brick_thickest_joint_mm", 12, 12.1, N, {}),
        ("brick", "7.4.1-4", "works.rake_length_m", 0.8, 0.79, N, {}),  # of a rake 1.2 m high
        ("brick", "7.4.1-5", "works.lintel_bar_anchorage_mm", 240, 239, N, {}),
        ("brick", "7.4.1-5", "works.lintel_bar_anchorage_mm", 360, 359, N, {"site.intensity": "9"}),
        ("brick", "7.4.1-7", "works.brick_daily_lift_m", 1.5, 1.51, A, {}),
        ("timber", "8.4.1-3", "post.notch_percent", 50, 50.1, N, {}),
        ("adobe", "9.4.2-1", "works.earth_straw_percent", 0.4, 0.39, A, {}),
        ("adobe", "9.4.2-1", "works.earth_straw_percent", 0.6, 0.61, A, {}),
        ("rammed", "9.4.2-2", "works.earth_gravel_percent", 25, 25.1, A, {}),
        ("rammed", "9.4.2-3", "works.earth_lime_percent", 5, 4.9, A, {}),
        ("rammed", "9.4.2-3", "works.earth_lime_percent", 10, 10.1, A, {}),
        ("adobe", "9.4.3", "works.mud_straw_percent", 0.4, 0.39, A, {}),
        ("adobe", "9.4.3", "works.mud_straw_percent", 0.6, 0.61, A, {}),
        ("adobe", "9.4.4-1", "works.rake_length_m", 0.8, 0.79, N, {}),
        ("adobe", "9.4.4-2", "works.adobe_daily_lift_m", 1.2, 1.21, A, {}),
        ("adobe", "9.4.4-6", "adobe.thinnest_bed_mm", 12, 11.9, N, {}),
        ("adobe", "9.4.4-6", "adobe.thickest_bed_mm", 18, 18.1, N, {}),
        ("rammed", "9.4.5-2", "works.rammed_layer_mm", 300, 301, N, {}),
        ("rammed", "9.4.5-2", "works.rammed_passes", 3, 2, N, {}),
        ("dressed", "10.4.1-2", "works.stone_slump_mm", 10, 9.9, A, {}),
        ("dressed", "10.4.1-2", "works.stone_slump_mm", 30, 30.1, A, {}),
        ("dressed", "10.4.1-2", "works.stone_slump_mm", 40, 39.9, A, SHIMS),
        ("dressed", "10.4.1-2", "works.stone_slump_mm", 50, 50.1, A, SHIMS),
        ("dressed", "10.4.1-3", "works.dressed_joint_mm", 5, 5.1, A, FINE),
        ("dressed", "10.4.1-3", "works.dressed_joint_mm", 10, 10.1, A, {"stone.dressing": "semi_fine"}),
        ("dressed", "10.4.1-3", "works.dressed_joint_mm", 20, 20.1, A, {}),
        ("dressed", "10.4.1-3", "works.dressed_joint_mm", 30, 30.1, A, SHIMS),
        ("dressed", "10.4.1-3", "works.dressed_joint_mm", 30, 30.1, A, {"stone.dressing": "rough"}),
        ("dressed", "10.4.1-4", "works.stone_daily_lift_m", 1.2, 1.21, A, {}),
        ("dressed", "10.4.1-4", "works.stone_daily_lift_m", 1.5, 1.51, A, SHIMS),
        ("rubble", "10.4.1-4", "works.stone_daily_lift_m", 1.2, 1.21, A, SHIMS),
        ("dressed", "10.4.2-1", "works.dressed_spread_mm", 3, 2.9, A, FINE),
        ("dressed", "10.4.2-1", "works.dressed_spread_mm", 5, 5.1, A, FINE),
        ("dressed", "10.4.2-1", "works.dressed_spread_mm", 6, 5.9, A, {}),
        ("dressed", "10.4.2-1", "works.dressed_spread_mm", 8, 8.1, A, {}),
        ("dressed", "10.4.2-2", "works.dressed_stagger_mm", 200, 199, A, {"stone.length_mm": 600}),
        ("dressed", "10.4.2-2", "works.dressed_stagger_mm", 200, 0, N, {}),
        ("dressed", "10.4.2-3", "works.mortar_over_shims_mm", 10, 9.9, N, SHIMS),
        ("rubble", "10.4.2-5", "works.rake_length_m", 0.8, 0.79, N, {}),
        ("rubble", "10.4.3-2", "works.rubble_thinnest_joint_mm", 20, 19.9, A, {}),
        ("rubble", "10.4.3-2", "works.rubble_thinnest_joint_mm", 20, 0, N, {}),
        ("rubble", "10.4.3-2", "works.rubble_thickest_joint_mm", 30, 30.1, A, {}),
        ("rubble", "10.4.3-4", "works.through_stone_area_m2", 0.7, 0.71, A, {}),
        ("rubble", "10.4.3-4", "works.through_stone_spacing_m", 2, 2.01, N, {}),
        ("rubble", "10.4.3-4", "works.through_stone_length_mm", 400, 399, N, {"works.through_stone_lap_mm": 200}),
        ("rubble", "10.4.3-4", "works.through_stone_length_mm", 400, 399, N, THICK),
        ("rubble", "10.4.3-4", "works.through_stone_lap_mm", 150, 149, N, THICK),
    ],
)
def test_limits(house, clause, key, on, past, missed, setting):
    check_limit("supervision", house, clause, key, on, past, missed, setting)


def unsigned(*stages):
    return {f"works.{stage}.signed_by": None for stage in stages}


def not_begun(*stages):
    return unsigned(*stages) | {f"works.{stage}.begun": False for stage in stages}


def standings(found):
    return " ".join(each.standing for each in progress(found))


@pytest.mark.parametrize("house", ["brick", "two_storeys", "timber", "adobe", "dressed", "rubble"])
def test_a_house_built_as_drawn_passes_every_stage(house):
    found = survey("supervision", house)
    assert (found.conclusion.id, found.notes) == ("stages_passed", [])
    assert all(each.may_cover for each in progress(found))


def test_a_stage_not_reached_is_no_defect_and_is_not_asked_about():
    found = survey("supervision", "brick", not_begun(*STAGES[1:]))
    assert (found.conclusion.id, found.notes) == ("under_way", [])
    assert standings(found) == "passed not_reached not_reached not_reached not_reached"
    assert (progress(found)[0].date, progress(found)[0].signed_by) == ("2009-03-02", "示例 (example)")
    assert not {"works.breaks", "works.walls.signed_by"} & found.asked


def test_a_blank_survey_has_no_warning():
    found = assess(STANDARD, read_answers(STANDARD, {"survey.purpose": "supervision"}))
    assert (found.conclusion.id, found.notes, standings(found).split()) == ("incomplete", [], ["not_reached"] * 5)


@pytest.mark.parametrize(
    "footing, standing, alone, covered",
    [
        (unsigned("footing"), "to_sign", "incomplete", "hold"),
        ({"works.footing.date": None}, "to_sign", "incomplete", "hold"),
        ({"works.footing.signed_by": "cannot_tell"}, "to_sign", "incomplete", "hold"),
        (unsigned("footing") | {"works.plinth_bars_bare": None}, "open", "incomplete", "hold"),
        (unsigned("footing") | {"ring.plinth": "none"}, "failed", "rework", "rework"),
        (not_begun("footing"), "not_reached", "under_way", "hold"),
    ],
)
def test_the_warning_before_work_is_covered_up(footing, standing, alone, covered):
    before = survey("supervision", "brick", not_begun(*STAGES[1:]) | footing)
    first = progress(before)[0]
    assert (before.conclusion.id, first.standing, first.warnings, first.may_cover) == (alone, standing, (), False)
    for walls in (unsigned("walls"), {"works.walls.begun": False}):  # begun, or only signed
        after = survey("supervision", "brick", not_begun(*STAGES[2:]) | footing | walls)
        assert after.conclusion.id == covered
        assert [note.says for note in after.notes] == list(progress(after)[0].warnings) != []
        assert not progress(after)[1].may_cover


@pytest.mark.parametrize("answer, standing", [(None, "open"), (True, "failed")])
def test_a_signature_does_not_pass_open_or_failed_work(answer, standing):
    last = progress(survey("supervision", "brick", {"works.roof_iron_bare": answer}))[-1]
    assert (last.standing, [each.en for each in last.warnings]) == (
        standing,
        ["Roof: signed off with items still open or failed."],
    )


@pytest.mark.parametrize("house, expected", [("timber", "under_way"), ("brick", "hold")])
def test_only_a_timber_frame_goes_up_before_the_walls(house, expected):
    assert survey("supervision", house, not_begun("walls", "ring", "roof")).conclusion.id == expected


@pytest.mark.parametrize(
    "edit, lapsed",
    [
        ({"footing.depth_mm": 650}, ["footing"]),
        ({"works.brick_thickest_joint_mm": "10~11"}, ["walls"]),
        ({"upper.works.brick_thickest_joint_mm": 12}, ["upper_walls"]),
        ({"upper.ring.bars": 3}, ["upper_ring"]),
        ({"works.ring.date": "2009-04-01"}, ["ring"]),
        ({"works.roof.signed_by": "Another (example)"}, ["roof"]),
        ({"works.roof.seal": None}, ["roof"]),
        ({"works.roof.seal": "cannot_tell"}, ["roof"]),
        ({"works.roof_iron_bare": {"any_of": [False, True]}}, ["roof"]),
        ({"works.rammed_passes": 9, "footing.depth_mm": "600 mm"}, []),  # not asked; the same answer
    ],
)
def test_a_sign_off_lapses_when_its_stage_is_edited_even_to_another_good_answer(edit, lapsed):
    found = survey("supervision", "two_storeys", after_signing=edit)
    assert [each.stage.id for each in progress(found) if each.lapsed] == lapsed
    assert [each.stage.id for each in progress(found) if each.standing != "passed"] == lapsed
    assert (found.conclusion.id == "stages_passed") == (not lapsed)


def test_showing_the_working_does_not_disturb_a_sign_off():
    found = survey("supervision", "two_storeys")
    before = [set(each.stage.asks(found.context)) for each in progress(found)]
    assert sum(len(found.working(each)) for each in found.findings) > 100
    assert [each.stage.asks(found.context) for each in progress(found)] == before


@pytest.mark.parametrize(
    "key, bad, stage",
    [
        ("works.brick_thickest_joint_mm", 13, "walls"),
        ("upper.works.brick_thickest_joint_mm", 13, "upper_walls"),
        ("junction_tie.spacing_mm", 751, "walls"),
        ("upper.junction_tie.spacing_mm", 751, "upper_walls"),
        ("ring.floor", "none", "ring"),
        ("ring.bars", 1, "ring"),
        ("floor.joists_bedded", False, "ring"),
        ("ring.roof", "none", "upper_ring"),
        ("upper.ring.bars", 1, "upper_ring"),
    ],
)
def test_each_storey_has_its_own_walls_and_ring_beam_checked(key, bad, stage):
    for answer, standing in ((bad, "failed"), (None, "open")):
        found = progress(survey("supervision", "two_storeys", {key: answer}))
        assert {each.stage.id: each.standing for each in found if each.standing != "passed"} == {stage: standing}


@pytest.mark.parametrize("wall, stage", [("1-back", "walls"), ("2-back", "upper_walls")])
def test_a_weak_wall_fails_its_own_storey(wall, stage):
    found = progress(survey("supervision", "two_storeys", {f"wall.unit_mpa@{wall}": 5}))
    assert {each.stage.id: each.standing for each in found if each.standing != "passed"} == {stage: "failed"}


def test_the_roof_may_not_go_on_an_unchecked_upper_storey():
    found = survey("supervision", "two_storeys", not_begun("upper_walls", "upper_ring"))
    assert (found.conclusion.id, standings(found)) == (
        "hold",
        "passed passed passed not_reached not_reached passed passed",
    )


def test_the_ground_storey_is_signed_without_a_word_on_the_upper():
    found = survey("supervision", "two_storeys", not_begun("upper_walls", "upper_ring", "frame", "roof"))
    assert found.conclusion.id == "under_way"
    assert not [key for key in found.asked if key.startswith(("upper.", "ring.roof", "wall.openings@2"))]


def test_a_house_outside_the_guideline_has_no_stages():
    found = survey("supervision", "brick", {"roof.frame": "planks"})
    assert (found.conclusion.id, progress(found)) == ("out_of_scope", [])


@pytest.mark.parametrize(
    "typed", ["2009-03-02", "2009/3/2", "2009年3月2日", "２００９．３．２", " 2009 . 3 . 2", 20090302]
)
def test_a_date_as_people_type_it(typed):
    assert read_answers(STANDARD, {"works.roof.date": typed}).values == {"works.roof.date": "2009-03-02"}


@pytest.mark.parametrize("typed", ["2009-02-30", "3/2/2009", "today", 5])
def test_what_is_not_a_date_is_refused(typed):
    with pytest.raises(BadAnswers, match="year, month and day"):
        read_answers(STANDARD, {"works.roof.date": typed})


@pytest.mark.parametrize("typed", ["无", "None", "-"])
def test_nobody_cannot_sign(typed):
    with pytest.raises(BadAnswers, match="leave it blank"):
        read_answers(STANDARD, {"works.roof.signed_by": typed})


def test_every_yes_or_no_on_workmanship_can_be_missed():
    untried = {id for id, fact in STANDARD.facts.items() if id.startswith("works.") and fact.sound is not None}
    setting = SHIMS | {"works.lintel_bar_anchorage_mm": 240, "post.splice": "strengthened", "post.notch_percent": 30}
    for house in DESIGNS:
        for key in untried & survey("supervision", house, setting).asked:
            fact = STANDARD.facts[key]
            found = survey("supervision", house, setting | {key: not fact.sound})
            assert any(fact in each.check.about and each.outcome in (N, A) for each in found.findings), key
            untried.remove(key)
    assert not untried


HALFWAY = {"site.intensity": "9", "ring.middle": "reinforced_brick", "upper.ring.middle": "reinforced_brick"}


@pytest.mark.parametrize(
    "house, key, stage",
    [
        ("brick", "plinth.ring.bars", "footing"),
        ("brick", "middle.ring.bars", "walls"),
        ("brick", "ring.bars", "ring"),
        ("two_storeys", "upper.middle.ring.bars", "upper_walls"),
    ],
)
def test_each_ring_beam_is_measured_at_the_stage_that_builds_it(house, key, stage):
    found = survey("supervision", house, HALFWAY | {key: 1})
    too_few = [
        each.stage.id
        for each in progress(found)
        if any((finding.clause, finding.outcome) == ("7.3.1-3", N) for finding in each.findings)
    ]
    assert too_few == [stage]


def test_a_footing_cannot_be_signed_until_its_ring_beam_is_measured():
    found = survey("supervision", "brick", not_begun(*STAGES[1:]) | unsigned("footing") | {"plinth.ring.bars": None})
    assert (progress(found)[0].standing, "plinth.ring.bars" in found.unanswered) == ("open", True)
    assert "middle.ring.bars" not in survey("supervision", "brick").asked


def test_a_timber_ring_beam_is_not_asked_about_the_bars_of_the_one_on_the_footing():
    found = survey("supervision", "adobe", {"ring.roof": "timber"})
    assert {"plinth.ring.bars", "ring.timber_depth_mm"} <= found.asked
    assert not {"ring.bars", "plinth.ring.timber_depth_mm"} & found.asked


@pytest.mark.parametrize("begun", [False, "cannot_tell", None])
@pytest.mark.parametrize("fault", [{"ring.roof": "none"}, {"works.hooks_missing": True}, {"works.breaks": "straight"}])
def test_a_fault_stays_whatever_is_said_of_work_having_begun(fault, begun):
    unsaid = {f"works.{stage}.begun": begun for stage in STAGES[1:]}
    assert survey("supervision", "brick", not_begun(*STAGES[1:]) | unsaid | fault).conclusion.id == "rework"


@pytest.mark.parametrize("fault", [{"upper.works.brick_thickest_joint_mm": 20}, {"wall.mortar_mpa@2-left": 1}])
def test_a_fault_upstairs_is_not_lost_with_the_storey(fault):
    assert survey("supervision", "two_storeys", fault).conclusion.id == "rework"
    one = {"house.storeys": 1, "wall.bearing@1-left": False, "wall.bearing@1-right": False}
    one |= {"wall.bearing@1-x1": False, "wall.bearing@1-x2": False}  # or they would carry purlins, at intensity 8
    assert survey("supervision", "two_storeys", one).conclusion.id == "stages_passed"
    assert survey("supervision", "two_storeys", fault | one).conclusion.id == "incomplete"


@pytest.mark.parametrize(
    "house, built, clause",
    [
        ("brick", {"wall.thickness_mm@1-back": 120}, "7.2.7"),
        ("brick", {"wall.thickness_mm@1-back": 230, "works.design": {"wall.thickness_mm@1-back": 240}}, "7.2.7"),
        ("brick", {"site.intensity": "8"}, "7.2.4-3"),
        ("brick", {"wall.openings@1-left": "2x2"}, "5.1.2-2"),
        ("two_storeys", {"site.intensity": "9"}, "7.2.1-1"),
        ("two_storeys", {"wall.present@1-x1": False}, "5.1.2-1"),
        ("timber", {"storey.height_m@1": 4.1}, "8.2.1-2"),
        ("adobe", {"wall.present@1-x1": False}, "9.2.2"),
        ("rubble", {"site.intensity": "8"}, "10.2.1-1"),
        ("dressed", {"stone.bearing_members": True}, "10.2.4-3"),
    ],
)
def test_good_workmanship_does_not_pass_a_house_that_may_not_be_built(house, built, clause):
    found = survey("supervision", house, built)
    assert (found.conclusion.id, clause in found.deciding) == ("rework", True)
    assert not any(each.may_cover or not each.warnings for each in progress(found))


def test_signed_stages_are_not_called_proven_beside_a_recorded_crack():
    found = survey("supervision", "brick", {"wall.crack_mm@1-left": 3})
    assert (found.conclusion.id, found.so_far) == ("incomplete", None)


def test_poor_workmanship_is_not_lost_with_the_walls_material():
    stone = on_walls(DESIGNS["brick"](), "wall.material", "coarse_stone")
    found = survey("supervision", "brick", {"works.brick_bonded": False} | stone)
    assert [each.key for each in found.unplaced] == ["works.brick_bonded"]


def test_a_stage_dated_before_the_one_under_it_is_pointed_out():
    found = survey("supervision", "brick", {"works.footing.date": "2009-03-20"})
    assert "Walls: dated before an earlier stage" in found.notes[0].says.en


@pytest.mark.parametrize(
    "key, designed, still, short, stage",
    [
        ("wall.mortar_mpa@1-left", 7.5, 7.5, 7.4, "walls"),
        ("wall.thickness_mm@1-left", 370, 352, 351, "walls"),
        ("wall.openings@1-front", "1x1.5*2", "1.05x1.5*2", "1.1x1.5*2", "walls"),
        ("wall.present@1-x1", True, True, False, "walls"),
        ("storey.height_m@1", 3, 3.15, 3.16, "walls"),
        ("footing.depth_mm", 800, 760, 759, "footing"),
        ("bay.width_m@1", 3, 3.15, 3.16, "footing"),
        ("ring.bar_mm", 10, 10, 8, "ring"),
        ("wall.openings@1-front", "1x1.5*2", "1x1.5*2", "2x1.5", "walls"),
        ("wall.openings@1-front", "1x1.5*2", "1x1.5*2", "1x2.4*2", "walls"),
        ("roof.form", "double", "double", "hipped", "roof"),
        ("roof.bed_mm", "none", "none", 100, "roof"),
        ("roof.ceiling", "board", "none", "plaster", "roof"),
        ("roof.rise_m", 1.4, 1.47, 1.48, "roof"),
        ("house.eaves_height_m", 3.2, 3.36, 3.37, "roof"),
    ],
)
def test_the_work_is_held_to_its_design_at_the_stage_that_builds_it(key, designed, still, short, stage):
    def missed(built):
        found = survey("supervision", "brick", {"works.design": {key: designed}, key: built, "plinth.ring.bar_mm": 10})
        against = (
            each for each in progress(found) for one in each.findings if (one.clause, one.outcome) == ("1.0.5", N)
        )
        return {each.stage.id for each in against}

    assert (missed(still), missed(short)) == (set(), {stage})


@pytest.mark.parametrize("design", ["M7.5", {"wall.mortar_mpa@1-left": "strong"}, {"plan.depth_m": {"a": 1}}])
def test_a_design_that_cannot_be_read_is_refused(design):
    with pytest.raises(BadAnswers, match=r"works\.design"):
        read_answers(STANDARD, {"works.design": design})


@pytest.mark.parametrize("house", ["brick", "timber", "adobe", "dressed"])
def test_a_house_built_to_its_whole_design_passes_every_stage(house):
    design = assess(STANDARD, read_answers(STANDARD, otherwise_sound(STANDARD, DESIGNS[house]())))
    figures = drawing_of(design.answers, design.asked)
    assert design.conclusion.id == "meets"
    assert {"wall.thickness_mm@1-left", "footing.depth_mm", "ring.roof", "plan.depth_m"} <= figures.keys()
    assert figures["roof.bed_mm"] == "none"
    assert survey("supervision", house, {"works.design": figures}).conclusion.id == "stages_passed"


# As version 0.1.0 stored them. A check that reads one more answer would make every stored sign-off lapse.
RELEASED_SEALS = {
    "supervision-stages-passed": {
        "footing": "b120d46bbc89fab2abea",
        "walls": "036e50c97664326e6a56",
        "ring": "3bc276b82694dcd8416c",
        "frame": "9f5d0835e4d8409b94e6",
        "roof": "9f98f33321b97daee85f",
    },
    "supervision-two-storeys-rework": {
        "footing": "7748761e7ea5f50d90ba",
        "walls": "d053b2810c5f11dab521",
        "ring": "85ccb6463a6526b0dd3f",
    },
}


@pytest.mark.parametrize("id", RELEASED_SEALS)
def test_a_sign_off_from_an_earlier_version_still_holds(id):
    answers = next(each for each in wenchuan_works.EXAMPLES if each.id == id).answers()
    assert {key.split(".")[1]: seal for key, seal in answers.items() if key.endswith(".seal")} == RELEASED_SEALS[id]


def shimmed(dressing):
    return {"stone.shims": True, "stone.dressing": dressing}


JOINT = "works.dressed_joint_mm"
LAPPED = {"works.through_stone_length_mm": 300, "works.through_stone_lap_mm": 150}


@edges(
    ("10.4.1-3", "dressed", shimmed("fine"), JOINT, {5: "met", 5.1: "advisory"}),
    ("10.4.1-3", "dressed", shimmed("semi_fine"), JOINT, {10: "met", 10.1: "advisory"}),
    ("10.4.1-3", "dressed", shimmed("rough"), JOINT, {30: "met", 30.1: "advisory"}),
    ("10.4.3-4", "rubble", LAPPED, "wall.thickness_mm", {401: "met", 400: "not_met"}),
    (
        "7.4.1-2",
        "brick",
        {"works.brick_thickest_joint_mm": 10},
        "works.brick_thinnest_joint_mm",
        {10: "met", 11: "conflict"},
    ),
    ("9.4.4-6", "adobe", {"adobe.thickest_bed_mm": 15}, "adobe.thinnest_bed_mm", {15: "met", 16: "conflict"}),
)
def test_site_work(clause, house, changes, key, given, expected):
    answers = answered(STANDARD, answers_of("supervision", house), changes, {key: given})
    assert finding(STANDARD, answers, clause, key) == expected
