"""Whole made-up buildings under DB11/T 1689-2019, with model-labelled results, and the calculations behind them."""

import json
import math
import random
from fractions import Fraction as F
from itertools import product

import pytest
from click.testing import CliRunner

from rules.coverage import covered
from rules.db11_1689_2019 import STANDARD, analyses, sheets, verdict
from rules.db11_1689_2019.appendix_b import base_ratio
from rules.engine import locate
from rules.examples import heritage as made
from rules.examples.heritage import analysed, listed, on
from rules.inventory import CLAUSES
from tests.rules.buildings import (
    COTTAGE,
    ENGINEER,
    HOUSE,
    SCHOOL,
    SHED,
    WALL,
    appraise,
    column,
    every,
    judge,
    parts,
    worst,
)
from webapp.cli.base_ratio import base_ratio as command
from webapp.errors import Refused

M, X, P = "meets", "fails", "incomplete"
GATEHOUSE = made.frame(3, 2) | {"hall.purlins_held": False}
UNCRACKED = {"rampart.seen@west": ["lean"], "rampart.upright_cracks@west": None}
NO_RELIEF = HOUSE | {"brickwork.self_bearing_relief": False}
SURVEYS = {example.id: example.survey()["answers"] for example in made.EXAMPLES}


def floats(values):
    return [float(each) for each in values]


@pytest.mark.parametrize(
    "answers, results, conclusion, deciding",
    [
        (made.hall(), [M, M, M], M, ["8.3.9"]),
        (made.old_hall(), [M, P, M], P, []),
        (made.old_hall_analysed(60), [M, M, M], M, ["8.4.1"]),
        (made.old_hall_analysed(75), [M, X, M], X, ["A.2.1"]),
        (GATEHOUSE, [M, X, M], X, ["8.3.10 a)", "8.3.3 a)"]),
        (GATEHOUSE | analysed("analysis.sections"), [M, X, M], X, ["8.3.10 a)", "8.3.3 a)"]),
        (HOUSE, [M, M, M], M, ["9.3.10"]),
        (NO_RELIEF, [M, P, M], P, []),
        (SCHOOL, [M, M, M], M, ["9.4.2"]),
        (SCHOOL | {"brick_storey.gravity_kpa@1": 13}, [M, X, M], X, ["9.4.2", "9.4.4 a)"]),
        (made.city_wall(), [M, X, M], X, ["10.2.2.6", "10.2.2.6 d)"]),
        (made.city_wall() | UNCRACKED, [M, P, M], P, []),
        (made.pagoda(), [X, M, M], X, ["7.3.2", "7.3.2 a)"]),
        (made.pagoda() | analysed("ground_study.bearing"), [X, M, M], X, ["7.3.2", "7.3.2 a)"]),
    ],
)
def test_worked_cases(answers, results, conclusion, deciding):
    found = judge(answers)
    assert (parts(found), found.conclusion.id, found.deciding) == (results, conclusion, deciding)
    assert verdict(found).final is (P not in results)


def test_figures_of_the_worked_cases():
    hall, old, house, school = map(judge, (made.hall(), made.old_hall_analysed(), HOUSE, SCHOOL))
    assert floats(column(hall, "column_decay", "rho")) == pytest.approx([0.1080], abs=5e-5)
    assert [column(old, "action", name) for name in ("g_eq", "frequent", "rare")] == [
        [2760],
        [F("496.8")],
        [F("1887.84")],
    ]
    assert [column(old, "members", name) for name in ("k", "u")] == [[F("0.74")], [F(600, 703)]]
    assert floats(column(house, "table_4", "limit")) == [5.16, 9.6, 7.42, 13.65]
    assert floats(column(judge(NO_RELIEF), "table_4", "limit"))[1] == 7.68
    assert floats(column(school, "table_4", "limit")) == [6.912, 7.392]
    assert floats(column(school, "indices", "xi0")) == pytest.approx([0.01485, 0.01646], abs=5e-6)
    assert floats(column(school, "indices", "beta_c")) == pytest.approx([1.023, 1.029], abs=5e-4)
    assert [row.cells["beta_c"].text.en for row in sheets(school)["indices"].rows] == ["1.022", "1.028"]


def test_action_of_several_storeys_is_shared_by_weight_and_height():
    tower = made.old_hall() | {
        "heritage.storeys": 2,
        "analysis.equivalent_mass_factor": 0.85,
        "analysis.action_factor": 1.2,
    }
    tower |= on("level", "1", gravity_kn=1000, height_m=4) | on("level", "2", gravity_kn=2000, height_m=4)
    assert sheets(judge(tower))["action"].rows[0].cells["frequent"].text.en == "Not known"
    found = judge(tower | {"analysis.equivalent_mass_source": "Made-up"})
    assert column(found, "distribution", "frequent") == [F("110.16"), F("440.64")]  # 550.8, as 4000 to 16000


@pytest.mark.parametrize(
    "facts, factor",
    [
        *(
            ({"action": action, "service_years": years}, k)
            for action, row in {
                "compression": (0.95, 0.95, 0.9, 0.85, 0.75, 0.75),
                "bending": (0.9, 0.9, 0.85, 0.8, 0.7, 0.7),
                "bearing": (0.9, 0.9, 0.875, 0.85, 0.75, 0.75),
            }.items()
            for years, k in zip((50, 100, 200, 300, 500, 900), row, strict=True)
        ),
        ({"material": "new"}, 0.85),
        ({"material": "sound", "dead_load_only": True}, 0.8),
        ({"material": "included", "dead_load_only": True}, 1),
    ],
)
def test_a_2_5_factors(facts, factor):
    found = judge(made.old_hall_analysed() | {"grid.bays": 1} | on("member_force", "beam", **facts))
    assert floats(column(found, "members", "k")) == [factor]


def test_a_2_4_sampled_load_warns_below_five_samples():
    samples = {f"sample_{n}_kpa": value for n, value in enumerate((2, 3, 4, "none", "none"), 1)}
    found = judge(made.old_hall_analysed() | listed("sampled_load", {"roof": samples}))
    assert (column(found, "sampled_loads", "load"), worst(found, "A.2.4 a)")) == ([F("3.3")], "advisory")


ONLY_LONG = COTTAGE | {"brickwork.facade_openings_percent": 60}
# Its 30 m need nine cross walls to stand 4 m apart.
ONLY_LONG |= {key[:-1] + n: value for key, value in COTTAGE.items() if key.endswith("@1-cross-2") for n in "56789"}
ONLY_LONG["brick_wall.listed"] = [*COTTAGE["brick_wall.listed"], *(f"1-cross-{n}" for n in "56789")]
UPSTAIRS = NO_RELIEF | {
    "brickwork.facade_openings_percent": 60,
    "brick_index.split_level_m": 0,
    "brick_index.stepped": False,
}
UPSTAIRS |= {"brick_storey.psi1@1": "none"}
PIER = {"brick_mpa": 10, "mortar_mpa": 1}


@pytest.mark.parametrize(
    "answers, name, factor",
    [
        (ONLY_LONG | {"brick_storey.spacing_m@1": 9.01}, "psi1", 0.9),
        (ONLY_LONG | {"brick_index.split_level_m": 0.51, "brick_index.stepped": True}, "psi1", 0.81),
        (ONLY_LONG | {"brickwork.purlin_seat_mm": 102.1}, "psi1", 0.9),
        (ONLY_LONG | {"brickwork.purlin_seat_mm": 102}, "psi1", 0.8),
        (ONLY_LONG | {"brick_wall.mortar_mpa@1-long-a": 0.9}, "psi1", 0.9),
        *(
            (UPSTAIRS | {"brick_storey.stiffness_ratio@1": ratio}, "psi1", k)
            for ratio, k in ((2, 1), (2.01, 0.85), (2.99, 0.85), (3, 0.75))
        ),
        (ONLY_LONG | {"brick_storey.bearing_pier_m@1": 0.901}, "psi2", 0.95),
        (ONLY_LONG | {"brick_storey.bearing_pier_m@1": 0.9}, "psi2", 0.9),
        (ONLY_LONG | {"brickwork.main_beam_seat_mm": 490}, "psi2", 1),
        (ONLY_LONG | {"brickwork.main_beam_seat_mm": 489}, "psi2", 0.8),
        (SCHOOL | {"brick_storey.carries_cantilever@1": True}, "psi2", 0.8),
        (SCHOOL | listed("brick_pier", {"1-a": PIER | {"tied": True}}), "psi2", 0.8),
        (SCHOOL | listed("brick_pier", {"1-a": PIER | {"tied": False}}), "psi2", 0.6),
    ],
)
def test_tables_7_and_8(answers, name, factor):
    assert float(column(judge(answers), "indices", name)[0]) == factor


def test_a_miss_with_no_row_waits_for_a_reasoned_and_signed_factor():
    own = {"brick_storey.psi1@1": 0.9}
    signed = {"brick_index.factor_reason": "Made-up reason"} | ENGINEER
    assert [judge(ONLY_LONG | each).conclusion.id for each in ({}, own, own | signed)] == [P, P, M]
    assert judge(ONLY_LONG | signed | {"brick_storey.psi1@1": 0.5}).conclusion.id == X


@pytest.mark.parametrize(
    "changes, conclusion",
    [({}, M), ({"torsion_factor": 0.9}, X), ({"tributary_m2": 59}, P), ({"net_area_m2": 1.8}, P)],
)
def test_segments_overrule_a_storey_only_if_they_cover_it(changes, conclusion):
    segments = {}
    for direction, net, walls in (("cross", 7.104, 4), ("long", 7.92, 2)):
        share = {"net_area_m2": net / walls, "tributary_m2": 240 / walls, "torsion_factor": 1}
        segments |= {f"1-{direction}-{n}": share for n in range(walls)}
    segments["1-cross-3"] = segments["1-cross-3"] | changes
    found = judge(
        SCHOOL | {"brick_storey.gravity_kpa@1": 13, "brick_index.by_segments": True} | listed("wall_segment", segments)
    )
    assert found.conclusion.id == conclusion
    assert float(column(found, "segments", "beta_c")[-1]) == pytest.approx(0.9890 / 0.9, abs=1e-4)


def test_a_corrected_misprint_is_used_and_shown():
    walls = every(
        every(every(SCHOOL, "brick_wall.mortar_mpa", 10), "brick_wall.bearing", False), "brick_storey.gravity_kpa", 12
    )
    found = judge(walls | {"brickwork.self_bearing_relief": False})
    assert [floats(column(found, "base_ratios", name))[-1] for name in ("xi_printed", "xi_used", "xi")] == [
        0.0032,
        0.0048,
        0.00504,
    ]
    assert "R26" in [each.id for each in found.rulings]
    assert "R26" not in [each.id for each in judge(SCHOOL).rulings]


def test_weak_brick_takes_the_next_mortar_down():
    assert floats(column(judge(every(SCHOOL, "brick_wall.brick_mpa", 7)), "base_ratios", "xi_used"))[:2] == [
        0.0258,
        0.0171,
    ]


def test_appendix_b_against_the_formula_in_the_commentary_of_gb_50023():
    stress = {
        ("B.1", "solid"): 0.06,
        ("B.1", "window"): 0.09,
        ("B.2", "window"): 0.16,
        ("B.3", "solid"): 0.10,
        ("B.3", "door"): 0.12,
    }
    strength = {0.4: (0.05, 0.08), 1: (0.08, 0.125), 2.5: (0.13, 0.20), 5: (0.19, 0.28), 10: (0.27, 0.40)}
    off = []
    for (table, wall), (n, i), grade in product(stress, ((1, 1), (2, 2), (2, 1)), strength):
        f_vk, f_vm = strength[grade]
        used, printed, *_ = base_ratio(table, wall, n, i, F(str(grade)))
        sigma = stress[table, wall] * (n - i + 1)
        formula = (
            0.16
            * (0.75 if table == "B.1" else 1)
            * 0.012
            / (f_vk * math.sqrt(1 + sigma / f_vm))
            * (n + i)
            * (n - i + 1)
            / (n + 1)
        )
        assert float(used) == pytest.approx(formula, rel=0.03)
        if abs(printed / formula - 1) > 0.03:
            off.append(float(printed))
    assert off == [0.0032, 0.0135]


def run(table, wall, storeys, floor, mortar, *more):
    return CliRunner().invoke(
        command, ["--table", table, "--wall", wall, "--storeys", storeys, "--floor", floor, "--mortar", mortar, *more]
    )


@pytest.mark.parametrize(
    "given, xi0, printed",
    [
        ("B.1 window 1 1 M10", 0.0048, 0.0032),
        ("B.2 door 2 2 M2.5", 0.0144, 0.0135),
        ("b3 Solid 2 1 ２．４", 0.0296, 0.0296),
    ],
)
def test_the_command_looks_up_a_cell(given, xi0, printed):
    found = json.loads(run(*given.split(), "--json").stdout)
    assert (found["xi0"], found["printed"]) == (xi0, printed)
    assert str(xi0) in run(*given.split()).stdout


@pytest.mark.parametrize(
    "given",
    [
        "B.4 solid 1 1 M1",
        "B.3 window 1 1 M1",
        "B.1 solid 3 1 M1",
        "B.1 solid 1 2 M1",
        "B.1 solid 1 1 M0.3",
        "B.1 solid 1 1 x",
    ],
)
def test_the_command_refuses_what_the_tables_lack(given):
    assert isinstance(run(*given.split()).exception, Refused)


def test_no_clause_is_missing():
    rows = list(covered(STANDARD, CLAUSES[STANDARD.id]))
    assert (len(rows), [row.clause for row in rows if row.status == "missing"]) == (188, [])
    assert set(STANDARD.cited) <= set(CLAUSES[STANDARD.id])


@pytest.mark.parametrize(
    "changes, conclusion, by_reference",
    [
        ({"heritage.in_beijing": False, "site.intensity": "7"}, M, True),
        ({"heritage.status": "historic"}, M, True),
        ({"site.intensity": "7"}, P, False),
        ({"heritage.in_beijing": False, "site.intensity": "8(0.30g)"}, "out_of_scope", True),
        ({"heritage.in_beijing": False, "site.intensity": "9", "hall.purlins_held": False}, X, True),
        ({"heritage.status": "ordinary"}, "out_of_scope", False),
        ({"heritage.kind": "other"}, "out_of_scope", False),
    ],
)
def test_scope(changes, conclusion, by_reference):
    found = judge(SHED | changes)
    assert (found.conclusion.id, bool(found.notes)) == (conclusion, by_reference)
    assert (M in parts(found)) is (conclusion == M)


@pytest.mark.parametrize("field", ["result", "author", "method", "date", "complete"])
def test_an_analysis_is_pending_until_it_is_entered_in_full(field):
    assert judge(made.old_hall_analysed() | {f"analysis.sections_{field}": None}).conclusion.id == P


def test_an_analysis_counts_against_a_building_even_unsigned_or_unasked():
    assert judge(made.old_hall_analysed() | {"analysis.sections_complete": False}).conclusion.id == P
    for key in (
        "analysis.sections_result",
        "analysis.drift_result",
        "ground_study.hazard_result",
        "ground_study.bearing_result",
    ):
        assert judge(SHED | {key: "unsatisfactory"}).conclusion.id == X
    overloaded = listed("member_force", {"a": {"effect": 2, "resistance": 1, "gamma_ra": 1, "material": "included"}})
    assert judge(SHED | overloaded).conclusion.id == X


def test_the_report_gets_each_analysis_with_its_attachment():
    (entry,) = analyses(judge(made.old_hall_analysed() | {"analysis.sections_attachment": "frame.pdf"}))
    assert [text.en for _, _, text in entry.fields][4:6] == ["2024-05-31", "frame.pdf"]


def test_a_passing_check_of_the_remaining_section_excuses_decay():
    rotten = SHED | on("column", "1-A1", seen=["surface_decay"], decay_depth_mm=30, serious_decay=False)
    assert worst(judge(rotten | analysed("column.residual", member="1-A1")), "8.3.5 a) 1)") == "met"
    assert worst(judge(rotten | {"column.residual_result@1-A1": "satisfactory"}), "8.3.5 a) 1)") == "unknown"
    assert judge(rotten | {"column.residual_result@1-A1": "unsatisfactory"}).conclusion.id == X


def test_an_accepted_should_needs_a_name_and_is_printed():
    tall = WALL | {"rampart.parapet_m@a": 1.5, "rampart.parapet_accepted@a": "Buttressed"}
    assert judge(tall).conclusion.id == P
    for lacking in ENGINEER:
        assert judge(tall | ENGINEER | {lacking: None}).conclusion.id == P
        assert judge(tall | ENGINEER | {lacking: "无"}).conclusion.id == P
    found = verdict(judge(tall | ENGINEER))
    assert (found.conclusion.id, [(each.clause, each.reason.en) for each in found.reasoned]) == (
        M,
        [("10.2.2.3 c)", "Buttressed")],
    )


def test_a_stricter_finding_fails_its_part_and_is_final_only_with_a_reason():
    stricter = SHED | {"judgement.stricter": ["key_parts"]}
    assert (parts(judge(stricter)), verdict(judge(stricter)).final) == ([M, M, X], False)
    found = verdict(judge(stricter | {"judgement.stricter_reason": "Brittle", "judgement.engineer": "Made-up"}))
    assert (found.final, [each.reason.en for each in found.reasoned]) == (True, ["Brittle"])


def test_a_building_on_a_wall_is_a_key_part_with_its_own_appraisal():
    tower = WALL | {"rampart.features@a": ["building"]} | analysed("rampart.capacity", member="a")
    part = listed("key_part", {"tower": {"kind": "building"}})
    done = analysed("key_part.appraisal", member="tower")
    assert [judge(tower | each).conclusion.id for each in ({}, part, part | done)] == [P, P, M]


def test_a_building_with_no_members_does_not_meet():
    for answers in (
        SHED | {"grid.bays": 0},
        {"heritage.kind": "city_wall"},
        {"heritage.kind": "bridge", "heritage.unit_mpa": 10, "heritage.mortar_mpa": 1},
    ):
        assert judge(answers).conclusion.id == P


@pytest.mark.parametrize("id", SURVEYS)
def test_an_example_ends_as_its_name_says_and_explains_itself(id):
    found = appraise(SURVEYS[id])
    assert id.replace("-", "_").endswith(found.conclusion.id)
    assert found.conclusion.id == P or not found.unanswered
    lines = [line for finding in found.findings for line in found.working(finding)]
    assert lines and all(line.name.zh and line.name.en for line in lines)


@pytest.mark.parametrize("id", SURVEYS)
def test_removing_answers_never_yields_meets(id):
    """From a building that meets, no answer that the verdict rests on can go; from any other, none at all."""
    answers, rng = SURVEYS[id], random.Random(id)
    meets = id.endswith(M)
    asked = appraise(answers).asked
    spare = (
        "record.",
        "level.gravity",
        "analysis.roof_live",
        "analysis.action_factor",
        "sampled_load.",
    )  # these decide nothing
    if id == "heritage-old-hall-meets":  # its age forces level 2 anyway, and its beam passes however it has aged
        spare += ("heritage.special_structure", "member_force.service_years")
    if id == "heritage-school-meets":  # its cross walls pass by either row of table B.3
        spare += ("brick_wall.opening_pattern@1-cross",)
    keys = [key for key in answers if not meets or (key in asked and not key.startswith(spare))]
    one_each = {key.partition("@")[0] if ".seen@" in key and answers[key] == "sound" else key: key for key in keys}
    groups = [{key} for key in one_each.values()] + [
        set(rng.sample(keys, rng.randint(2, len(keys)))) for _ in range(15)
    ]
    passed = [
        gone for gone in groups if appraise({k: v for k, v in answers.items() if k not in gone}).conclusion.id == M
    ]
    assert passed == []


@pytest.mark.parametrize("id", [id for id in SURVEYS if "hall" not in id])
def test_doubt_about_any_answer_is_survived_and_never_yields_meets_afresh(id):
    answers = SURVEYS[id]
    for key in {key.partition("@")[0]: key for key in answers}.values():
        found = appraise(answers | {key: {"any_of": [answers[key], "cannot_tell"]}})
        assert found.conclusion.id != M or id.endswith(M)
        assert (parts(found) == [M, M, M]) is (found.conclusion.id == M)
        assert all(sheet.rows for sheet in sheets(found).values())


def test_every_fact_that_a_rule_reads_is_in_a_topic():
    roots = [each for check in STANDARD.checks for each in check.expressions] + [
        each.applies for each in STANDARD.chapters
    ]
    read = {node for root in roots for node in root.walk() if hasattr(node, "owner")}
    assert read <= set(STANDARD.facts.values())
    assert len(STANDARD.facts) == sum(len(topic.facts) for topic in STANDARD.topics)
    assert locate(STANDARD, "beam.seen@1-B3-B4")[1].id == "1-B3-B4"
