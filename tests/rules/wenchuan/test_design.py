"""Whole designs: the examples, scope, capacity methods, and what silence may not do."""

import random
from fractions import Fraction as F

import pytest

from rules.coverage import covered
from rules.engine import Answers, assess, read_answers
from rules.examples.builder import on_walls
from rules.examples.wenchuan import EXAMPLES, brick_two_storeys
from rules.inventory import CLAUSES
from rules.wenchuan_2008 import STANDARD, design
from tests.rules.capacity.figures import of_house
from tests.rules.designs import checked, complete
from tests.rules.houses import ADVISORY, MET, NOT_MET

PASSING = [each for each in EXAMPLES if each.id.endswith("meets")]
ENGINEER = {
    "engineer.name": "虚构的工程师",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "虚构的报告",
}


def clauses(found, outcome):
    return {each.clause for each in found.findings if each.outcome is outcome}


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda each: each.id)
def test_an_example_ends_as_its_name_says_and_shows_its_working(example):
    found = assess(STANDARD, read_answers(STANDARD, example.survey()["answers"]))
    assert example.id.endswith(found.conclusion.id.replace("_", "-"))
    assert not found.unanswered and not found.urgent
    assert all(found.working(each) for each in found.findings if each.outcome in (NOT_MET, ADVISORY))


def test_two_brick_storeys_at_intensity_8():
    """At 3.9 m spacing the ground storey allows 5.8 m in M5 and 7.65 m in M7.5, midway between the printed rows."""
    found = complete(brick_two_storeys(5))
    assert (found.conclusion.id, clauses(found, NOT_MET)) == ("revise", {"7.2.9", "B.0.1"})
    assert clauses(found, ADVISORY) == {"7.2.8"} and {"7.2.1-1", "7.2.2"} <= clauses(found, MET)
    assert [(row.limits[0].upper_m, row.holds) for _, row in found.sheet("width_table")] == [
        (F("5.8"), False),
        (9, True),
    ]
    assert not any(each.clause.startswith("7.4") for each in found.findings)

    house = brick_two_storeys(7.5)
    found = complete(house)
    assert (found.conclusion.id, clauses(found, ADVISORY)) == ("meets", {"7.2.8"})
    assert found.sheet("width_table")[0][1].limits[0].upper_m == F("7.65")

    found = complete(house | {"roof.frame": "purlins_on_walls"} | on_walls(house, "wall.bearing", True, "cross"))
    assert (found.conclusion.id, clauses(found, NOT_MET)) == ("revise", {"7.2.4-3"})


@pytest.mark.parametrize(
    ("name", "given", "clause"),
    [
        ("brick", {"site.intensity": "5"}, "4.1"),
        ("brick", {"house.use": "other"}, "4.2"),
        ("brick", {"house.storeys": 3}, "4.2"),
        ("brick", {"house.system": "other"}, "4.2"),
        ("brick_two_storeys", {"floor.kind": "cast"}, "4.2"),
        ("brick", {"wall.material@1-back": "cavity"}, "7.1.1"),
        ("brick", {"wall.material": "concrete_block"}, "7.1.1"),
        ("timber", {"wall.material@1-front": "light"}, "8.1.1"),
        ("earth", {"site.intensity": "9"}, "9.1.1"),
        ("stone", {"site.intensity": "9"}, "10.1.1"),
        ("stone", {"wall.material": "random_rubble"}, "10.1.1"),
    ],
)
def test_outside_the_guideline_with_the_reason(name, given, clause):
    found = checked(name, given)
    reasons = [step.clause for step in found.steps if step.then is found.conclusion]
    assert (found.conclusion.id, reasons) == ("out_of_scope", [clause])


@pytest.mark.parametrize(
    "outside",
    [
        {"site.intensity": "5"},
        {"house.use": "other"},
        {"house.system": "other"},
        {"roof.frame": "planks"},
        {"wall.material": "concrete_block"},
    ],
    ids=str,
)
def test_outside_the_guideline_what_would_fail_within_it_is_still_shown(outside):
    assert checked("brick", outside).so_far is None
    for fault in ({"wall.mortar_mpa": 1}, {"site.ground": "dangerous"}):
        found = checked("brick", outside, fault)
        assert (found.conclusion.id, found.so_far.id, found.risk.level >= 2) == ("out_of_scope", "revise", True)


@pytest.mark.parametrize("method", ["table", "calculation"])
def test_three_storeys_of_rubble_in_mud_are_shown_to_fail(method):
    three = {"house.storeys": 3, "wall.present@2-x1": True, "capacity.method": method}
    found = checked("stone", three, {"wall.material": "random_rubble", "wall.mortar_mpa": 0.4})
    assert (found.conclusion.id, found.so_far.id) == ("out_of_scope", "revise")
    assert "5.3.1-2" in clauses(found, NOT_MET)


CALCULATED = {"capacity.method": "calculation", "site.intensity": "6", "wall.mortar_mpa": 10}


@pytest.mark.parametrize(
    ("name", "wall", "openings"), [("brick", "1-left", "2.7x1.5"), ("brick_two_storeys", "2-front", "2.2x1.5*3")]
)
def test_a_wall_under_the_roof_does_not_escape_its_limit_on_openings_as_non_bearing(name, wall, openings):
    opened = {f"wall.openings@{wall}": openings, "pier.non_bearing_m": 1, "pier.non_bearing_end_m": 1}
    assert "5.1.2-2" in clauses(checked(name, CALCULATED, opened), NOT_MET)
    assert checked(name, CALCULATED, opened, {f"wall.bearing@{wall}": False}).conclusion.id == "incomplete"


def test_purlins_recorded_on_the_gables_stay_there_whichever_walls_bear():
    beams = CALCULATED | {"site.intensity": "8", "roof.frame": "beams", "roof.beam_bearing_mm": 240}
    assert checked("brick", beams).conclusion.id == "meets"
    assert checked("brick", beams, {"roof.purlins_on_cross_walls": True}).deciding == ["4.3", "7.2.4-3"]


@pytest.mark.parametrize(("upper", "conclusion"), [(240, "meets"), (241, "revise")])
def test_an_upper_wall_may_not_overhang_the_one_below(upper, conclusion):
    assert checked("brick_two_storeys", CALCULATED, {"wall.thickness_mm@2-back": upper}).conclusion.id == conclusion


def test_anchored_gables_with_no_anchor_do_not_pass():
    assert [checked("timber", {"gable.anchors": n}).conclusion.id for n in (1, 0)] == ["meets", "incomplete"]


def test_a_mixed_house_is_sent_back():
    assert checked("brick", {"house.system": "mixed"}).conclusion.id == "revise"


def test_off_the_table_appendix_a_is_offered_and_decides():
    thick = {"wall.thickness_mm": 370}
    found = checked("brick", thick)
    assert found.conclusion.id == "incomplete" and all("appendix A" in gap.why.en for gap in found.missing)
    assert checked("brick", thick, {"capacity.method": "calculation"}).conclusion.id == "meets"


def test_appendix_a_is_not_waived_at_6_and_lifts_no_other_limit():
    calculated = {"capacity.method": "calculation", "site.intensity": "6"}
    assert "A.2.1" in clauses(checked("brick", calculated), MET)
    assert checked("brick", calculated, {"bay.width_m@1": 11.001}).deciding == ["4.3", "7.2.2"]


def test_appendix_a_reaches_intensity_9_without_asking_how_the_mortar_was_tested():
    found = checked("brick", {"capacity.method": "calculation", "site.intensity": "9"})
    sheet = found.sheet("appendix_a")
    assert of_house(sheet, "base_shear") == F("0.9") * of_house(sheet, "equivalent_weight")
    assert "A.2.1" in clauses(found, NOT_MET) and "mortar.source" not in found.asked


@pytest.mark.parametrize(
    ("name", "given"),
    [
        ("brick", {"capacity.method": "engineer", "engineer.capacity_adequate": True}),
        ("timber", {"capacity.method": "calculation", "wall.thickness_mm": 180, "engineer.thin_walls_adequate": True}),
    ],
)
def test_an_engineers_word_counts_only_with_a_name(name, given):
    assert checked(name, given).conclusion.id == "incomplete"
    assert checked(name, given, ENGINEER).conclusion.id == "meets"


def test_an_engineers_word_against_the_table_is_pointed_out():
    given = {"capacity.method": "engineer", "engineer.capacity_adequate": True} | ENGINEER
    for mortar, told in ((5, True), (7.5, False)):
        found = complete(brick_two_storeys(mortar) | given)
        assert found.conclusion.id == "meets"
        assert any("only on the engineer" in note.says.en for note in found.notes) is told


@pytest.mark.parametrize(
    ("name", "given", "clause"),
    [
        ("stone", {"wall.material@1-back": "flat_rubble", "wall.thickness_mm@1-back": 399}, "10.2.1-1"),
        (
            "stone",
            {"wall.material@1-back": "flat_rubble", "wall.thickness_mm": 400, "house.eaves_height_m": 3.7},
            "10.2.1-1",
        ),
        ("earth", {"wall.thickness_mm@1-back": 249}, "9.2.2"),
    ],
)
def test_a_wall_that_bears_nothing_is_still_held_to_the_limits(name, given, clause):
    assert clause in clauses(checked(name, {"wall.bearing@1-back": False}, given), NOT_MET)


@pytest.mark.parametrize(
    "given",
    [
        {"footing.wall_mm": 241},
        {"footing.width_mm": 239},
        {"footing.depth_mm": 0},
        {"stair.cantilevered": True},
    ],
)
def test_an_impossible_footing_or_a_forbidden_stair_never_meets(given):
    assert (checked("stone").conclusion.id, checked("stone", given).conclusion.id != "meets") == ("meets", True)


def test_a_wall_on_nothing_does_not_shorten_the_spacing():
    found = checked("brick_two_storeys", {"wall.present@1-x1": False, "wall.present@1-x2": False})
    assert [each.member.id for each in found.findings if each.clause == "7.2.2" and each.outcome is NOT_MET] == [
        "1",
        "2",
    ]


def test_chapter_3_is_advice():
    assert [note.clause for note in checked("brick").notes] == [c for c in CLAUSES[STANDARD.id] if c.startswith("3.")]


@pytest.mark.parametrize("example", PASSING, ids=lambda each: each.id)
def test_taking_answers_from_a_failed_design_never_passes_it(example):
    values = read_answers(STANDARD, example.survey()["answers"]).values
    chance = random.Random(example.id)
    for key, bad in (
        ("lintel.bearing_mm", 100),
        ("ring.roof", "none"),
        ("storey.height_m@1", 5),
        ("site.ground", "dangerous"),
    ):
        failed = {**values, key: bad}
        assert assess(STANDARD, Answers(failed)).conclusion.id == "revise"
        for size in (0, 1, 3, 10, 40):
            for gone in ({*chance.sample(sorted(failed), size)}, {key, *chance.sample(sorted(failed), size)}):
                left = Answers({k: v for k, v in failed.items() if k not in gone})
                assert assess(STANDARD, left).conclusion.id in ("revise", "incomplete")


@pytest.mark.parametrize("example", PASSING[::2], ids=lambda each: each.id)
def test_only_an_answer_that_feeds_advice_may_be_left_out(example):
    values = read_answers(STANDARD, example.survey()["answers"]).values
    for key in {key.partition("@")[0]: key for key in values}.values():
        found = assess(STANDARD, Answers({k: v for k, v in values.items() if k != key}))
        waiting = [each for each in found.findings if any(gap.key == key for gap in each.gaps)]
        assert found.conclusion.id == "incomplete" or not any(each.check.binding for each in waiting), key


def test_nothing_answered_asks_only_the_purpose():
    found = assess(STANDARD, Answers())
    assert (found.conclusion.id, found.unanswered) == ("incomplete", ["survey.purpose"])


def test_every_fact_that_a_rule_reads_can_be_answered_in_one_place():
    listed = [fact for topic in STANDARD.topics for fact in topic.facts]
    assert len(listed) == len(STANDARD.facts)
    for chapter in design.CHAPTERS:
        for check in chapter.checks:
            assert all(STANDARD.facts[fact.id] is fact for fact in check.about), check.clause


# The design clauses that are a person's yes or no. None limits a quantity, though some name an intensity or a wire.
NO_FIGURE = """5.1.1 5.1.3 5.2.6 5.2.7 5.2.8 6.1.1 6.1.2 6.1.4 6.2.1 7.2.5 7.2.6 7.3.6 7.3.7 7.3.9 8.2.6 8.2.7
    8.2.8 8.3.7 8.3.8 8.3.9 8.3.10 8.3.12 9.2.7 9.2.8 9.3.10 10.2.5 10.2.6 10.3.5 10.3.6"""


def test_no_clause_is_missing_and_those_with_a_figure_are_computed():
    rows = list(covered(STANDARD, CLAUSES[STANDARD.id]))
    assert [row.clause for row in rows if row.status == "missing"] == []
    designed = {check.clause.partition("-")[0] for chapter in design.CHAPTERS for check in chapter.checks}
    assert {row.clause for row in rows if row.clause in designed and row.status != "computed"} <= {
        "4.3",
        *NO_FIGURE.split(),
    }
