"""An engineer's favourable finding lapses when what it rested on changes, however the change arrives."""

import json

import pytest
from click.testing import CliRunner

from rules.catalogue import STANDARDS
from rules.examples import liaoning, wenchuan
from rules.examples.heritage import analysed, frame, on, otherwise_sound, school
from rules.facts.heritage.form import ENTRIES
from tests.webapp.jobs.heritage import buildings
from webapp.cli import main
from webapp.data import survey_file
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import survey_subject

RESULT, SHIFT = "analysis.sections_result", "column.head_shift_mm@1-A1"
SIZES = on("timber_type", "corner_column", column_diameter_mm=360, column_unbraced_mm=4200)  # 28 mm of shift is allowed
HALL = frame(2, 2) | SIZES | on("column", "1-A1", seen=["lean"], head_shift_mm=35) | analysed("analysis.sections")
CRACKED = frame(2, 2) | SIZES | on("column", "1-A1", seen=["crack"], crack_depth_mm=100, crack_accepted="Drying only")
ENGINEER = {"judgement.engineer": "Engineer A", "judgement.qualification": "Class 1", "judgement.source": "Report 7"}
RURAL_ENGINEER = {"engineer.name": "Engineer A", "engineer.qualification": "Class 1", "engineer.source": "Report 7"}


def vouched_for(example, vouched):
    survey = next(each for each in (*liaoning.EXAMPLES, *wenchuan.EXAMPLES) if each.id == example).survey()
    return json.dumps(survey | {"answers": survey["answers"] | vouched}).encode()


def answer(tab, answers):
    values = {ANSWER + key: value for key, value in answers.items()}
    saving.record(tab.store, tab.survey_id, values, author="Surveyor A", action="answer")


def as_released(store, survey_id, answers, **others):
    """A change as an earlier version stored it, with no word of what a finding rests on."""
    values = {ANSWER + key: value for key, value in answers.items()} | others
    store.record(survey_subject(survey_id), values, author="Surveyor A", action="answer")


def pass_on(source, target):
    target.store.add(change for subject in source.store.subjects() for change in source.store.history(subject))
    target.survey_id = source.survey_id


def test_an_analysis_lapses_on_a_new_measurement_and_is_confirmed_again(tab):
    assert buildings.load(tab, HALL).conclusion() == "meets"
    tab.go("sections/column@1-A1").enter(SHIFT, "150")
    assert "Changed since: Column" in tab.text("#lapsed")
    assert tab.conclusion() == "incomplete"
    assert not tab.survey.can_be_signed
    assert tab.submit("#lapsed form").conclusion() == "meets"
    assert not tab.all("#lapsed")
    assert "confirmed again" in tab.go("history").text()
    answer(tab, {SHIFT: 160})
    assert tab.conclusion() == "incomplete"


def test_a_sheet_lapses_an_analysis(tab):
    buildings.load(tab, HALL)
    buildings.send(tab.go("lists/column/import"), "#source", text="Member,head_shift_mm\nA-1,150")
    buildings.send(tab, "#confirm")
    assert tab.stored(SHIFT) == {SHIFT: 150}
    assert tab.conclusion() == "incomplete"


def test_repeating_the_result_beside_a_change_renews_nothing(tab):
    answer(buildings.load(tab, HALL), {SHIFT: 150, RESULT: "satisfactory"})
    assert tab.conclusion() == "incomplete"


def test_taking_the_change_back_restores_the_analysis(tab):
    answer(buildings.load(tab, HALL), {SHIFT: 150})
    assert tab.go("history").submit("form[action$='/undo']").conclusion() == "meets"


def test_undoing_the_clearing_of_a_lapsed_result_does_not_renew_it(tab):
    answer(buildings.load(tab, HALL), {SHIFT: 150})
    answer(tab, {RESULT: None})
    assert tab.go("history").submit("form[action$='/undo']").conclusion() == "incomplete"
    assert list(tab.survey.lapsed) == [RESULT]


def test_an_older_page_cannot_confirm_a_change_that_it_did_not_show(tab):
    answer(buildings.load(tab, HALL), {SHIFT: 100})
    older = tab.go("result").another()
    answer(tab, {SHIFT: 150})
    assert "has changed since you looked" in older.submit("#lapsed form").text()
    assert tab.conclusion() == "incomplete"


@pytest.mark.parametrize(
    "change",
    [{"record.advice": "Watch it"}, {"column.label@1-A1": "Corner"}, {"level.gravity_kn@1": 900}],
)
def test_writing_up_lapses_nothing(tab, change):
    answer(buildings.load(tab, HALL), change)
    assert tab.conclusion() == "meets"


def test_members_found_sound_afterwards_lapse_nothing(tab):
    buildings.load(tab, HALL, without="beam.seen")
    answer(tab, {key: value for key, value in otherwise_sound(HALL).items() if key.startswith("beam.seen")})
    assert tab.conclusion() == "meets"


def test_a_changed_load_lapses_an_analysis(tab):
    answer(buildings.load(tab, HALL | {"level.gravity_kn@1": 900}), {"level.gravity_kn@1": 1800})
    assert tab.conclusion() == "incomplete"


def test_an_adverse_result_never_lapses(tab):
    answer(buildings.load(tab, HALL | {RESULT: "unsatisfactory"}), {SHIFT: 10})
    assert tab.conclusion() == "fails"
    assert not tab.all("#lapsed")


def test_an_acceptance_covers_only_the_miss_that_was_accepted(tab):
    assert buildings.load(tab, CRACKED | ENGINEER).conclusion() == "meets"
    answer(tab, on("column", "1-A3", seen=["crack"], crack_depth_mm=20))
    assert tab.conclusion() == "meets"
    answer(tab, on("column", "1-A1", crack_depth_mm=200))
    assert tab.conclusion() == "incomplete"
    assert "Drying only" in tab.text("#lapsed")


def test_a_lapsed_study_of_dangerous_ground_brings_the_alarm_back(tab):
    buildings.load(tab, frame(2, 2) | {"subsoil.category": "dangerous"} | analysed("ground_study.stability"))
    assert not tab.survey.assessment.urgent
    answer(tab, {"subsoil.hazards": ["slope"]})
    assert tab.survey.assessment.urgent


@pytest.mark.parametrize("give", [answer, lambda tab, answers: as_released(tab.store, tab.survey_id, answers)])
def test_a_change_that_the_engineer_had_not_received_lapses_it_on_both_devices(tab, other_laptop, give):
    pass_on(buildings.load(tab, HALL, without=RESULT), other_laptop)
    answer(other_laptop, {SHIFT: 150})
    give(tab, {RESULT: "satisfactory"})
    assert tab.conclusion() == "meets"
    pass_on(tab, other_laptop)
    pass_on(other_laptop, tab)
    assert (tab.conclusion(), other_laptop.conclusion()) == ("incomplete", "incomplete")
    other_laptop.submit("#lapsed form")
    pass_on(other_laptop, tab)
    assert tab.conclusion() == "meets"


def test_a_survey_stored_by_an_earlier_version_lapses_by_its_history(tab):
    tab.survey_id = "5" * 32
    as_released(tab.store, tab.survey_id, otherwise_sound(HALL), house="6" * 32, standard="db11-1689-2019")
    assert tab.conclusion() == "meets"
    as_released(tab.store, tab.survey_id, {SHIFT: 150})
    assert tab.conclusion() == "incomplete"
    signed = tab.survey.fingerprint
    assert tab.submit("#lapsed form").conclusion() == "meets"
    assert tab.survey.fingerprint == signed


def test_a_file_carries_the_lapse(tab, other_laptop):
    answer(buildings.load(tab, HALL), {SHIFT: 150})
    assert other_laptop.import_file(survey_file.write_survey(tab.survey)).conclusion() == "incomplete"


def test_editing_an_exported_file_lapses_the_analysis(tab, other_laptop, tmp_path):
    exported = survey_file.write_survey(buildings.load(tab, HALL).survey)
    assert other_laptop.import_file(exported).conclusion() == "meets"
    edited = json.loads(exported)
    edited["answers"][SHIFT] = 150
    (tmp_path / "hall.json").write_text(json.dumps(edited))
    printed = CliRunner().invoke(main, ["assess", "--json", str(tmp_path / "hall.json")]).output
    assert json.loads(printed)["conclusion"] == "incomplete"
    assert other_laptop.import_file(json.dumps(edited).encode()).conclusion() == "incomplete"


@pytest.mark.parametrize("rests_on", [[], {RESULT: "abc"}, {RESULT: {"column": 3}}, {SHIFT: {}}])
def test_a_mangled_basis_is_refused_by_name(tab, rests_on):
    tab.import_file(json.dumps({"standard": "db11-1689-2019", "answers": {}, "rests_on": rests_on}).encode())
    assert tab.status == 400
    assert "rests_on" in tab.text()


@pytest.mark.parametrize("example", ["brick-meets", "design-brick-meets"])
def test_adequate_capacity_lapses_when_a_wall_changes(tab, example):
    vouched = {"capacity.method": "engineer", "engineer.capacity_adequate": True} | RURAL_ENGINEER
    assert tab.import_file(vouched_for(example, vouched)).conclusion() == "meets"
    answer(tab, {"plan.depth_m": tab.survey.given["plan.depth_m"] + 0.1})
    assert tab.conclusion() == "incomplete"
    assert tab.submit("#lapsed form").conclusion() == "meets"


def test_inadequate_capacity_stands_when_a_wall_changes(tab):
    tab.load(changes={"capacity.method": "engineer", "engineer.capacity_adequate": False} | RURAL_ENGINEER)
    answer(tab, {"plan.depth_m": tab.survey.given["plan.depth_m"] - 0.1})
    assert tab.conclusion() == "strengthen"


def test_a_lapsed_limit_passes_nothing_and_still_fails_what_exceeds_it():
    opinion = STANDARDS["liaoning-2021"].opinion_of
    most, least = opinion["limits.height_m"].lapsed("", 6), opinion["limits.thickness_mm"].lapsed("", 240)
    assert (most.low, most.high, least.low, least.high) == (2, 6, 240, 600)


def test_every_analysis_and_every_acceptance_can_lapse():
    standard = STANDARDS["db11-1689-2019"]
    accepted = {id for id in standard.facts if id.endswith("_accepted")}
    assert {entry.result.id for entry in ENTRIES} | accepted <= standard.opinion_of.keys()


def test_a_vouched_weight_lapses_with_the_roofs_build_up(tab):
    loads = dict.fromkeys(("load.snow_kpa", "load.floor_kpa", "load.live_kpa"), "none") | {"load.roof_kpa": 0.5}
    tab.load(changes={"capacity.loads": "entered"} | loads | RURAL_ENGINEER)
    assert not tab.survey.lapsed
    answer(tab, {"roof.bed_mm": 200})
    assert list(tab.survey.lapsed) == ["load.roof_kpa"]
    assert tab.go("result").all("#lapsed")


def test_an_engineers_own_factor_lapses_with_what_tables_7_and_8_ask(tab):
    own = {"brick_storey.psi2@1": 1, "brick_index.factor_reason": "Made-up"}
    assert buildings.load(tab, school() | ENGINEER | own).conclusion() == "meets"
    answer(tab, {"brick_storey.carries_cantilever@1": True})
    assert tab.conclusion() == "incomplete"
