"""The four Wenchuan surveys, on screen and on paper."""

import json
import re

import pytest
from click.testing import CliRunner

from rules.examples import wenchuan_works
from rules.examples.builder import on_walls
from rules.facts.purpose import purpose
from rules.wenchuan_2008 import STANDARD, ch01_scope, design
from rules.wenchuan_2008.works import quantities, repair, stages, village
from rules.wenchuan_2008.works.as_designed import drawing
from rules.wenchuan_2008.works.stages import STAGES, WALLS_FIRST
from tests.rules import winged
from tests.rules.works import DESIGNS
from tests.webapp.jobs.wenchuan.surveys import EXAMPLES, example, load
from tests.webapp.screens import field, photo
from webapp import jobs
from webapp.cli import main
from webapp.jobs.wenchuan import revising
from webapp.records import offers
from webapp.records.model import House, Survey
from webapp.reports.document import draft

ROOFING = {"roof.covering": "flat_tile", "roof.bed_mm": "none", "roof.ceiling": "board"}
JOBS = ("design", "supervision", "repair", "village")
# The guideline itself sends a damaged house to be appraised (4.5), so the bare word may stand.
LIAONING = re.compile(
    r"Liaoning|辽宁|Appraisal Report|Appraising body|of the appraisal|"
    r"鉴定(?:报告|人|单位|结论|结果|依据)|本办法|CECS|JGJ|\b2\.0\.[13]\b"
)


def unstored(answers):
    return Survey("", House(), STANDARD, answers)


def keys_offered(survey):
    """Every key that some page of the survey has a control for."""
    job = jobs.of(survey)
    walk, keys = job.walk(survey), set()
    for section in walk.tabs:
        first = job.section_page(walk, section, {}, "en")
        stops = (job.section_page(walk, section, {"each": each.member.id}, "en") for each in first.get("stops", ()))
        for page in (first, *stops):
            questions = [question for block in page["blocks"] for question in block.questions]
            keys.update(key for each in questions for field in (*each.fields, *each.folded) for key in field.keys)
            if "stage" in page:  # the sign-off's form gives these
                record = page["stage"].stage.record
                keys |= {record.day.id, record.signed_by.id, record.seal.id}
    return keys


def facts_of(job):
    """All that a job's chapters can ask of any house, read from the rules' trees."""
    chapters = {
        "design": [*design.CHAPTERS, quantities.ch],
        "supervision": [ch01_scope.ch, *stages.CHAPTERS],
        "repair": [ch01_scope.ch, repair.ground, repair.house],
        "village": [village.ch],
    }[job]
    urgent = {"repair": repair.URGENT, "village": village.URGENT}.get(job, [])
    trees = [note.when for note in urgent]
    for chapter in chapters:
        trees += [chapter.applies, *chapter.sheets.values(), *(each.when for each in (*chapter.steps, *chapter.notes))]
        trees += [each for check in chapter.checks for each in check.expressions]
    seen = set()
    return {node for tree in trees for node in tree.walk(seen) if node in STANDARD.topic_of} - {purpose, drawing}


@pytest.mark.parametrize(
    "job, id",
    [*zip(JOBS, ("design-brick-meets", "supervision-hold", "repair-timber-work-list", "village-ready"), strict=True)],
)
def test_every_fact_that_a_job_can_ask_has_a_control_in_one_of_its_sections(job, id):
    """No one house is asked everything, so this one is made to be."""
    survey = unstored(example(id)["answers"] | ({"house.storeys": 2} if job == "supervision" else {}))
    member = {"wall": "@1-left", "storey": "@1", "bay": "@1", "damaged_timber": "@1", "block": "@b"}
    facts = facts_of(job)
    keys = {fact.id + (member[fact.owner.id] if fact.owner else "") for fact in facts}
    survey.assessment.asked |= keys
    assert len(keys) > 40
    assert keys - keys_offered(survey) == set()
    if job != "supervision":  # none is there only because the last section takes what is left over
        named = {id for section in jobs.of(survey).sections.values() for id in section.topics}
        assert {topic.id for topic in STANDARD.topics if facts.intersection(topic.facts)} <= named


@pytest.mark.parametrize("id", EXAMPLES)
def test_an_example_ends_as_its_name_says_and_offers_all_that_it_is_asked(id):
    survey = unstored(example(id)["answers"])
    assert id.replace("-", "_").endswith(survey.assessment.conclusion.id)
    assert survey.assessment.asked - keys_offered(survey) == {"survey.purpose"}


@pytest.mark.parametrize("house", ["brick", "two_storeys", "timber", "adobe", "dressed", "rubble"])
def test_each_stage_asks_its_own_questions_and_none_twice(house):
    survey = unstored(wenchuan_works.sealed(wenchuan_works.site(DESIGNS[house](), *WALLS_FIRST)))
    walk = jobs.of(survey).walk(survey)
    order = [section.id for section in walk.tabs]
    assert survey.assessment.conclusion.id == "stages_passed"
    for id in order[1:]:
        places = {walk.section_of(key).id for key in STAGES[id].asks(survey.assessment.context)}
        assert id in places and places <= set(order[: order.index(id) + 1])


@pytest.mark.parametrize("id", EXAMPLES)
def test_a_report_has_no_word_of_the_appraisal_and_only_meets_looks_like_a_pass(id):
    survey = unstored(example(id)["answers"])
    for language in ("zh", "en"):
        html = re.sub("(?s)<style>.*</style>", "", draft(survey, language).html)
        assert LIAONING.findall(html) == [], LIAONING.search(html)
        assert ('"verdict passed"' in html) == (survey.assessment.conclusion.id == "meets")


@pytest.mark.parametrize(
    "id",
    ["design-brick-two-storeys-revise", "supervision-stages-passed", "repair-timber-work-list", "village-ready"],
)
def test_the_screens_are_chinese_with_no_word_of_the_appraisal_and_no_tick_on_the_conclusion(tab, id):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    load(tab, id).open(f"/surveys/{tab.survey_id}/result")
    assert "✓" not in tab.text("#conclusion") + tab.text("#tab-result")
    for url in [each.get("href") for each in tab.all(".tabs a, main > .missing a")]:
        words = tab.open(url).text("body")
        assert (url, tab.status, LIAONING.search(words)) == (url, 200, None)
        assert re.findall(r"[A-Za-z][a-z]+ (?!mm)[a-z]{2,}", re.sub(r"A made-up.*?\.|\(.*?\)", "", words)) == [], url


@pytest.mark.parametrize("job", JOBS)
def test_a_blank_survey_opens_everywhere_and_prints_as_a_draft(tab, job):
    tab.open(f"/houses/new?job={job}").submit("main form", village="Made-up village", address="No. 1")
    assert not tab.all(field("survey.purpose"))
    for section in jobs.offered(offers.OFFERS[job]).sections:
        assert tab.go(f"sections/{section}").status == 200
    assert tab.conclusion() == "incomplete"
    assert all(
        tab.open(url).status == 200 for url in {each.get("href") for each in tab.all("main a")} if "pdf" not in url
    )
    assert "DRAFT: survey incomplete" in tab.go("report/").text()


@pytest.mark.parametrize(
    "id, title",
    [
        ("design-brick-meets", "Design Check"),
        ("supervision-under-way", "Site Inspection Record"),
        ("supervision-rework", "Site Inspection Record"),
        ("repair-brick-work-list", "Repair Work List"),
        ("village-adjust", "Village Siting"),
    ],
)
def test_a_report_is_signed_and_frozen(tab, id, title):
    report = load(tab, id).sign().go("report/")
    assert title in report.text("h1")
    assert "Issued by Surveyor A" in report.text() and "DRAFT" not in report.text()


def test_a_failed_design_takes_the_nearest_change_and_then_meets(tab, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(revising, "nearest_changes")  # neither saving nor the result may wait for the search
        load(tab, "design-brick-two-storeys-revise").go("sections/house").enter("plan.depth_m", "6.1").go("result")
    assert "Size the plot" in tab.text("#planning") and "Size the plot" not in tab.text("#conclusion")
    stale = tab.follow("#find-ways").another()
    assert "M7.5" in tab.text("#ways form")
    tab.press("#ways form", "[name=way]")
    assert (tab.conclusion(), tab.stored()["wall.mortar_mpa@1-left"]) == ("meets", 7.5)
    assert (stale.press("#ways form", "[name=way]").status, "has changed" in stale.text()) == (400, True)
    assert not tab.go("revise").all("#ways, #find-ways")


def test_outside_a_table_the_cause_is_given_and_appendix_a_is_offered(tab):
    assert load(tab, "design-brick-thick-walls-incomplete", ROOFING).conclusion() == "incomplete"
    assert "table" in tab.text("#missing .warning")
    tab.submit("#appendix-a")
    assert tab.stored()["capacity.method"] == "calculation"
    assert not tab.all("#appendix-a") and "Loads" in tab.text("#missing")
    assert tab.go("sections/method").choose("capacity.loads", "standard").conclusion() == "meets"


def test_appendix_a_is_not_offered_for_a_lintel_beyond_its_table(tab):
    lintel = {"lintel.kind": "reinforced", "lintel.wall_above_m": 0.2, "lintel.bars": 4, "lintel.bar_mm": 8}
    load(tab, "design-brick-meets", lintel).go("result")
    assert tab.all("#missing .warning") and not tab.all("#appendix-a")


def standing(tab, stage):
    return tab.go(f"sections/{stage}").one("#sign-off").get("data-standing")


def test_a_stage_is_photographed_signed_and_lapses_on_an_edit(tab):
    load(tab, "supervision-under-way", without=("works.walls.signed_by", "works.walls.date", "works.walls.seal"))
    assert "check and sign off: Walls" in tab.go("sections/ring").text("#warnings")
    assert standing(tab, "walls") == "to_sign"
    tab.submit("#add-stage", photo=photo()).submit("#signing", name="Checker B", date="2009年3月9日")
    assert "Signed by Checker B on 2009-03-09. The next stage may begin." in tab.text("#sign-off")
    assert tab.go("sections/ring").text("#warnings") == ""
    row = tab.go("report/").all(".summary table:not(.form) > tr")[1]
    assert [cell.text for cell in row] == ["Walls", "Signed off", "2009-03-09", "Checker B", "1"]

    tab.go("sections/walls").enter("works.brick_thickest_joint_mm", "12")
    assert (standing(tab, "walls"), standing(tab, "footing")) == ("to_sign", "passed")
    assert (tab.conclusion(), tab.survey.can_be_signed) == ("incomplete", False)
    assert "Checker B" not in tab.go("report/").text()
    tab.go("sections/ring").choose("works.ring.begun", "true")
    assert tab.conclusion() == "hold"
    tab.go("sections/walls").submit("#signing", name="Checker B")
    assert standing(tab, "walls") == "passed"
    tab.press("#withdraw", "[name=withdraw]")
    assert (standing(tab, "walls"), tab.stored("works.walls")) == ("to_sign", {"works.walls.begun": True})


@pytest.mark.parametrize(
    "typed, meanwhile, why",
    [
        ({"name": " "}, None, "Give the name"),
        ({"name": "无"}, None, "Give the name"),
        ({"date": "yesterday"}, None, "Write the date"),
        ({"date": "2099-01-01"}, None, "later than this device"),
        ({}, "12", "changed since you looked"),
        ({}, "13", "Some work fails"),
        ({}, "", "Some items are blank"),
    ],
)
def test_a_sign_off_is_refused_with_its_cause(tab, typed, meanwhile, why):
    load(tab, "supervision-under-way", without=("works.walls.signed_by", "works.walls.seal")).go("sections/walls")
    if meanwhile is not None:
        tab.another().enter("works.brick_thickest_joint_mm", meanwhile)
    tab.submit("#signing", **{"name": "Checker B"} | typed)
    assert (tab.status, why in tab.text("#sign-off"), tab.stored("works.walls.s")) == (422, True, {})


def test_a_copied_answer_must_be_confirmed_before_its_stage_is_signed(tab):
    copied = {"footing.depth_mm": {"value": 600, "unconfirmed": "copied"}}
    load(tab, "supervision-hold", copied).go("sections/footing")
    assert not tab.all("#signing")
    assert tab.submit("#page-confirm").all("#signing")


def test_damage_is_recorded_on_one_wall_or_timber_at_a_time(tab):
    load(tab, "repair-timber-work-list").go("sections/damage").follow('[id="stop-1-back"]')
    assert {each.get("value").partition("@")[2] for each in tab.all(".field [name=keys]")} == {"1-back"}
    assert "plaster" in tab.enter("wall.crack_mm@1-back", "0,5").text("#works")
    assert not tab.all(".remark")
    tab.go("sections/timbers").choose("repair.damaged_timbers", "3").follow("#stop-3")
    assert "All walls" not in tab.text()
    tab.choose("damaged_timber.role@3", "beam").choose("damaged_timber.rotten@3", "true")
    listed = tab.go("result").text("#work-list")
    assert "Back wall" in listed and "Timber 3, Beam" in listed and "may grow" in listed


@pytest.mark.parametrize(
    "id, title",
    [
        ("design-through-tenon-meets", "农房设计核对书"),
        ("supervision-stages-passed", "各阶段均已签字"),
        ("repair-rebuild", "农房震后修复清单"),
        ("village-ready", "村庄选址与布局核对书"),
    ],
)
def test_the_command_line_writes_each_jobs_own_report(tmp_path, id, title):
    (tmp_path / "a.json").write_text(json.dumps(example(id)))
    done = CliRunner().invoke(main, ["report", str(tmp_path / "a.json"), "-o", str(tmp_path / "a.html")])
    assert (done.exit_code, title in (tmp_path / "a.html").read_text("utf-8")) == (0, True)


def test_the_wall_that_may_fall_is_listed_before_the_hairline_crack(tab):
    listed = load(tab, "repair-brick-work-list").go("result").text("#work-list")
    assert listed.index("Left end wall") < listed.index("Prop") < listed.index("mesh") < listed.index("Whole house")
    assert listed.index("Whole house") < listed.index("Back wall")


def test_a_damaged_timber_leaves_the_list_only_by_name_and_with_a_reason(tab):
    load(tab, "repair-timber-work-list").go("sections/timbers").choose("repair.damaged_timbers", "1")
    assert "Timber 2" in tab.go("result").text(".alarm")
    tab.go("sections/timbers").choose("repair.damaged_timbers", "2").follow("#stop-1")
    older = tab.another()
    assert tab.submit("#removal form", reason=" ").status == 422
    tab.submit("#removal form", reason="It is the neighbour's post")
    assert [each.get("id") for each in tab.all(".rounds a")] == ["stop-2"]
    assert older.submit("#removal form", reason="It is the neighbour's post").status == 200
    alarms = tab.go("result").text(".alarm")
    assert ("Timber 1" in alarms, "Timber 2" in alarms) == (False, True)
    assert "the neighbour&#39;s post" in draft(tab.survey, "en").html


def test_a_stage_cannot_be_dated_before_the_one_under_it(tab):
    load(tab, "supervision-hold").go("sections/footing").submit("#signing", name="Builder A", date="2009-03-20")
    tab.go("sections/walls").submit("#signing", name="Builder A", date="2009-03-01")
    assert (tab.status, "was checked on 2009-03-20" in tab.text("#sign-off")) == (422, True)
    assert tab.submit("#signing", name="Builder A", date="2009-03-20").one("#sign-off").get("data-standing") == "passed"


def test_an_offered_change_names_all_that_it_changes():
    drawn = example("design-brick-two-storeys-revise")["answers"]
    bearing = on_walls(drawn, "wall.bearing", True, "cross") | on_walls(drawn, "wall.bearing", False, "long")
    first = revising.ways(unstored(drawn | bearing | {"roof.frame": "purlins_on_walls"}))[0].revision
    assert first.says.en.startswith("Use M7.5 mortar in place of M5. Also change: Roof structure")
    assert "Does it bear load (8 places)" in first.says.en
    changed = {STANDARD.facts[each.key.partition("@")[0]] for each in first.changes}
    assert [fact.id for fact in changed if fact.name.zh.rstrip("？") not in first.says.zh] == ["wall.mortar_mpa"]


def test_the_site_is_told_when_its_design_stops_passing(tab):
    design = load(tab, "design-brick-meets").survey_id
    site = tab.go("result").press("#supervise", "[name=job]").survey_id
    assert not tab.all("#design-fails")
    tab.open(f"/surveys/{design}/sections/house").choose("site.intensity", "8")
    for page in ("sections/footing", "result"):
        assert "Stop building" in tab.open(f"/surveys/{site}/{page}").text("#design-fails")


@pytest.mark.parametrize(
    "id, warned",
    [("design-brick-meets", False), ("design-brick-two-storeys-revise", True), ("repair-brick-work-list", True)],
)
def test_the_command_line_warns_of_mortar_for_anything_but_a_passing_design(tmp_path, id, warned):
    (tmp_path / "a.json").write_text(json.dumps(example(id)))
    mix = ["--kind", "cement", "--cement", "32.5", "--sand", "medium"]
    done = CliRunner().invoke(main, ["calc", "mortar", *mix, "--walls", str(tmp_path / "a.json"), "--json"])
    assert (done.exit_code, "Buy nothing" in done.output) == (0, warned)


def test_supervision_started_from_a_design_holds_the_walls_to_its_mortar(tab):
    strong = {
        key: 7.5
        for key in example("design-brick-meets")["answers"]
        if key.startswith(("wall.mortar_mpa", "footing.mortar"))
    }
    design = load(tab, "design-brick-meets", strong).survey_id
    tab.go("result").press("#supervise", "[name=job]")
    assert "held to its design" in tab.text() and not tab.all("form.design")
    assert "wall.mortar_mpa" not in tab.go("sections/footing").choose("works.footing.begun", "true").response.text
    tab.go("sections/walls").choose("works.walls.begun", "true").enter("wall.mortar_mpa@0-all", "2.5")
    assert tab.conclusion() == "rework"
    assert "Build as designed" in tab.text()

    supervision = tab.survey_id
    tab.open(f"/surveys/{design}/sections/walls").enter("wall.mortar_mpa@0-all", "2.5")
    tab.open(f"/surveys/{supervision}/sections/house").press("form.design", "[name=design]")
    assert tab.conclusion() != "rework"


def test_without_a_design_the_walls_mortar_is_also_asked_where_they_are_built(tab):
    assert load(tab, "supervision-under-way").go("sections/walls").all('[id="q-wall.mortar_mpa"]')


def test_a_repair_survey_offers_the_danger_signs_that_it_does_not_ask(tab):
    load(tab, "repair-brick-work-list").go("sections/whole").follow("#topic-roof_condition a.unfold")
    tab.choose("timber.joints_failed", "true")
    assert "A timber joint has failed" in tab.go("result").text(".alarm")
    assert not load(tab, "design-brick-meets").go("sections/walls").all("[href*='each=more']")


@pytest.mark.parametrize(
    ("job", "fault"),
    [
        ("design", "wall.mortar_mpa@b1-left"),
        ("supervision", "wall.mortar_mpa@b1-left"),
        ("repair", "wall.crack_mm@b1-left"),
    ],
)
def test_a_wing_is_asked_about_and_reported(tab, job, fault):
    answers = winged.sound("wing", job) | {fault: 1}
    survey = unstored(answers)
    assert survey.assessment.asked - keys_offered(survey) == {"survey.purpose"}
    assert "Block B" in draft(survey, "en").html
    tab.import_file(
        json.dumps({"standard": STANDARD.id, "house": {"address": "虚构示例"}, "answers": answers}).encode()
    )
    tab.open(f"/surveys/{tab.survey_id}/result")
    assert "Block B" in tab.text()
    for url in [each.get("href") for each in tab.all(".tabs a")]:
        tab.open(url)
        assert tab.status == 200, url
