"""Chapters 1 to 3, and what holds for every kind of house: urgency, estimates and answers that contradict."""

import pytest

from rules.engine.values import Reason
from rules.liaoning_2021 import STANDARD, traditional
from tests.rules.edges import answered, value
from tests.rules.houses import (
    MET,
    NOT_MET,
    UNANSWERED,
    UNKNOWN,
    WAIVED,
    brick,
    brick_two_storeys,
    changed,
    earth,
    layout,
    mixed,
    on_walls,
    outcome,
    stone,
    survey,
    timber,
)

NAMED = {
    "engineer.name": "Made-up Engineer",
    "engineer.qualification": "Made-up Grade 1",
    "engineer.source": "Report 7",
}
HOUSES = [brick, timber, stone, earth, mixed]


@pytest.mark.parametrize(
    "house, change, clause",
    [
        (brick, {"house.use": "other"}, "1.0.2"),
        (brick, {"house.storeys": 3}, "1.0.2"),
        (brick, {"site.intensity": "5"}, "1.0.2"),
        (brick, {"site.intensity": "9"}, "1.0.2"),
        (brick, {"house.system": "other"}, "2.0.2-1"),
        (timber, {"roof.frame": "planks"}, "5.1.1"),
        (earth, {"roof.frame": "cast"}, "7.1.1"),
    ],
)
def test_outside_the_scope(house, change, clause):
    found = survey(house, change)
    assert (found.conclusion.id, found.deciding[0], found.urgent) == ("out_of_scope", clause, False)


@pytest.mark.parametrize("house", HOUSES)
def test_no_answer_that_a_pass_rests_on_may_be_blank_or_unseen(house):
    whole = survey(house)
    assert whole.conclusion.id == "meets"
    decisive = {
        fact.id
        for finding in whole.findings
        if finding.check.binding and finding.outcome is MET
        for fact in finding.check.about[:1]
    }
    # A house can pass whichever way these are answered.
    decisive -= {"mortar.source", "wall.bearing", "walls.toothing", "roof.cross_braced", "roof.boarded"}
    decisive -= {"roof.form"} if house is mixed else set()
    keys = {key.partition("@")[0]: key for key in sorted(whole.asked) if key.partition("@")[0] in decisive}
    assert len(keys) > 15
    for key in (*keys.values(), "house.use", "house.system", "site.intensity", "limits.source"):
        for answer in (UNANSWERED, "cannot_tell"):
            assert survey(house, {key: answer}).conclusion.id == "incomplete", (key, answer)


@pytest.mark.parametrize("province, noted", [("liaoning", False), ("other", True), (UNANSWERED, True)])
def test_elsewhere_the_standard_applies_by_reference(province, noted):
    found = survey(brick, site__province=province, load__snow_kpa=0.4)
    assert found.conclusion.id == "meets"
    assert any("by reference" in note.says.en for note in found.notes) is noted


@pytest.mark.parametrize("intensity", ["6", "7", "8"])
def test_dangerous_ground_outranks_every_defect(intensity):
    found = survey(brick, site__ground="dangerous", site__intensity=intensity, ring__plinth="none", site__soil=None)
    assert (found.conclusion.id, found.deciding, found.urgent) == ("relocate", ["3.0.2"], True)


@pytest.mark.parametrize(
    "intensity, ground, adequate, expected",
    [
        ("7(0.15g)", "unfavourable", UNANSWERED, WAIVED),
        ("8", "favourable", UNANSWERED, WAIVED),
        ("8", "ordinary", UNANSWERED, MET),
        ("8", "unfavourable", UNANSWERED, UNKNOWN),
        ("8(0.30g)", "unfavourable", True, MET),
        ("8", "unfavourable", False, NOT_MET),
    ],
)
def test_3_0_1_site(intensity, ground, adequate, expected):
    found = survey(brick, NAMED, site__intensity=intensity, site__ground=ground, engineer__site_adequate=adequate)
    assert outcome(found, "3.0.1") is expected
    assert ("2.0.5-6" in found.deciding) is (expected is NOT_MET)


@pytest.mark.parametrize(
    "intensity, soil, settlement, adequate, expected",
    [
        ("6", "soft", "serious", UNANSWERED, WAIVED),
        ("7(0.15g)", "soft", "slight", UNANSWERED, WAIVED),
        ("7", "soft", "serious", UNANSWERED, UNKNOWN),
        ("8", "firm", "none", UNANSWERED, WAIVED),
        ("8", UNANSWERED, "none", True, UNKNOWN),
        ("8", "soft", "none", UNANSWERED, UNKNOWN),
        ("8", "saturated", "none", True, MET),
        ("8", "uneven", "none", False, NOT_MET),
    ],
)
def test_3_0_3_and_3_0_4_foundations(intensity, soil, settlement, adequate, expected):
    ground = {"site.soil": soil, "foundation.settlement": settlement, "engineer.foundation_adequate": adequate}
    found = survey(brick, NAMED, ground, site__intensity=intensity)
    assert outcome(found, "3.0.3") is expected
    assert ("2.0.5-6" in found.deciding) is (expected is NOT_MET or settlement == "serious")


def test_an_unnamed_finding_on_the_ground_does_not_count():
    findings = {"engineer.foundation_adequate": True, "engineer.site_adequate": True}
    found = survey(brick, findings, site__intensity="8", site__soil="soft", site__ground="unfavourable")
    assert outcome(found, "3.0.1") is outcome(found, "3.0.3") is UNKNOWN


@pytest.mark.parametrize(
    "house, change, urgent",
    [
        *((house, {"wall.leaning@1-back": True}, True) for house in HOUSES),
        (brick, {"wall.crack_mm@1-back": 5}, False),
        (brick, {"wall.crack_mm@1-back": 5.001}, True),
        (brick, {"wall.crack_mm@1-back": "4~6"}, True),
        (brick, {"wall.crack_mm@1-back": UNANSWERED}, False),
        (brick, {"wall.hollow@1-back": "local"}, False),
        (brick, {"wall.hollow@1-back": "plain"}, True),
        (brick, {"wall.decay@1-back": "severe"}, False),
        (brick, {"wall.decay@1-back": "widespread"}, True),
        (stone, {"wall.laying@1-back": "poor"}, False),
        (stone, {"wall.laying@1-back": "very_poor"}, True),
        (mixed, {"timber.rot": "local"}, False),
        (mixed, {"timber.rot": "severe"}, True),
        (brick, {"site.ground": {"any_of": ["ordinary", "dangerous"]}}, True),
        (brick, {"house.use": "other", "site.ground": "dangerous"}, True),
        (brick, {"house.use": "other", "wall.leaning@1-back": True}, True),
    ],
)
def test_urgent(house, change, urgent):
    found = survey(house, change)
    assert found.urgent is urgent
    assert found.conclusion.id != "meets"


@pytest.mark.parametrize(
    "source, mortar, conclusion, ends",
    [
        ("tested", 0.4, "meets", None),
        ("documented", 0.4, "meets", None),
        ("estimated", 0.4, "incomplete", ("strengthen", "meets")),
        ("estimated", 1, "meets", None),
        ("estimated", "0~1", "incomplete", ("strengthen", "meets")),
        ("estimated", "0.4~1", "meets", None),
        ("estimated", "0~0.39", "strengthen", None),
        ("cannot_tell", 0.4, "incomplete", ("strengthen", "meets")),
        (UNANSWERED, 10, "incomplete", None),
    ],
)
def test_estimated_mortar_against_the_least_of_m0_4(source, mortar, conclusion, ends):
    found = survey(brick, site__intensity="6", mortar__source=source, wall__mortar_mpa=mortar)
    assert found.conclusion.id == conclusion
    assert (found.ends and tuple(end.id for end in found.ends)) == ends
    assert any("estimate" in each.en for each in found.assumptions) is (source in ("estimated", "cannot_tell"))


def test_an_estimate_can_leave_appendix_a_undecided():
    found = survey(brick_two_storeys, site__intensity="7(0.15g)", mortar__source="estimated", wall__mortar_mpa="1~5")
    assert (outcome(found, "4.2.2-2"), outcome(found, "A.2.1")) == (MET, UNKNOWN)
    assert [end.id for end in found.ends] == ["strengthen", "meets"]


def test_a_proven_failure_stands_but_a_repair_waits():
    assert survey(brick, ring__plinth="none", wall__mortar_mpa=UNANSWERED).conclusion.id == "strengthen"
    found = survey(brick, parts__unanchored_over_exit=True, ring__plinth=UNANSWERED)
    assert (found.conclusion.id, found.so_far.id) == ("incomplete", "repair")


@pytest.mark.parametrize(
    "eaves, conclusion", [(2.399, "incomplete"), (2.4, "meets"), (5, "meets"), (5.001, "incomplete")]
)
def test_the_eaves_must_fit_a_storey_of_3_m(eaves, conclusion):
    assert survey(brick, house__eaves_height_m=eaves).conclusion.id == conclusion


@pytest.mark.parametrize(
    "house, change",
    [
        (brick, {"wall.bearing": False}),
        (brick, on_walls(brick(), "wall.bearing", False, "cross") | {"wall.bearing@1-back": True}),
        (brick, {"wall.material@1-x1": "light"}),
        (brick, {"wall.material@1-x1": "fine_stone"}),
        (brick, {"roof.frame": "beams"}),
        (brick, {"roof.frame": "truss", "roof.beam_bearing_mm": 240}),
        (brick, {"roof.frame": "through_tenon"}),
        (brick, {"roof.covering": "mud", "roof.bed_mm": "none"}),
        (brick, {"wall.openings@1-back": "3.5x1*3"}),
        (brick, {"wall.openings@1-back": "3.1x1*3"}),
        (brick, {"wall.openings@1-back": "1x3.1"}),
        (brick, {"wall.openings": "none"}),
        (brick, {"wall.openings@1-left": "1x1"}),
        (brick, {"wall.openings@1-x1": "0.8x2*2"}),
        (brick, {"pier.non_bearing_end_m": 8}),
        (brick, {"pier.non_bearing_end_m": "none", "site.intensity": "6"}),
        (timber, {"pier.non_bearing_m": "none"}),
        (mixed, {"pier.non_bearing_end_m": "none"}),
        (mixed, {"column.material": "none", "post.area_m2": "none"}),
    ],
)
def test_answers_that_contradict_each_other_never_pass(house, change):
    found = survey(changed(house, change))
    assert found.conclusion.id in ("incomplete", "strengthen")
    assert any(gap.reason is Reason.CONFLICT and gap.why for gap in found.missing)


def test_only_an_upper_wall_needs_one_below():
    house = answered(STANDARD, layout([3, 3], 6, [3, 3], 6), {"wall.material": "adobe"})
    kind = traditional.CONTINUOUS.each
    assert [value(traditional.CONTINUOUS.when, house, kind, wall) for wall in ("1-x1", "2-x1")] == [False, True]
