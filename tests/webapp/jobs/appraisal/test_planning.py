import io
import json
import re
import subprocess
import sys
from fractions import Fraction
from urllib.parse import urlencode

import pytest
from pypdf import PdfReader

from tests.webapp.cli.running import ROOT, anju, as_json, example
from tests.webapp.screens import Tab
from webapp.errors import Refused
from webapp.jobs.appraisal import planning
from webapp.records import saving
from webapp.records.areas import area_subject
from webapp.records.loading import load_survey

COUNTY = "示例县"
ENGINEER = {"engineer": "Engineer <A>", "qualification": "Certificate 7"}
CRACK, CHIMNEY = "mesh_strip:1-back", "secure_chimney"
TOO_TALL = {"storey.height_m@1": 4.2, "house.eaves_height_m": 4.5, "site.intensity": "6"}


@pytest.fixture
def plan(tab):
    """A house with a crack and a loose chimney, at its plan."""
    return tab.load("brick-repair", house={"address": "1", "county": COUNTY}).go("result").follow("#plan")


def ticked(tab):
    return [each.get("value") for each in tab.all("#ticks [name=do][checked]")]


def tick(tab, *ids, page="plan"):
    return tab.go(f"{page}?{urlencode({'ticked': 1, 'do': ids}, doseq=True)}")


def outlook(tab):
    return tab.one("#status [data-outlook]").get("data-outlook")


def confirm(tab, **typed):
    return tab.submit("#confirm form", **ENGINEER | typed)


def answer(tab, **values):
    saving.record(tab.store, tab.survey_id, {f"answer:{k}": v for k, v in values.items()}, author="", action="answer")


def set_prices(tab, **typed):
    planning.set_prices(tab.store, COUNTY, typed, author="")


@pytest.mark.parametrize("name", ["brick-repair", "brick-two-storeys-strengthen", "stone-strengthen", "brick-meets"])
def test_the_command_gives_a_survey_with_those_changes_and_no_others(tmp_path, name):
    file, after = example(tmp_path, name), tmp_path / "after.json"
    found, before = as_json("plan", file), json.loads(file.read_text())
    changes = {key: value for each in found["measures"] for key, value in each["changes"].items()}
    assert found["after"] == before | {"answers": before["answers"] | changes}
    assert all(each["clause"] for each in found["measures"])
    after.write_text(json.dumps(found["after"]))
    assert as_json("assess", after)["conclusion"] == found["conclusion_after"]
    assert (found["conclusion_after"] == "meets") == (found["outlook"] != "conditional") == (not found["conditions"])
    assert bool(found["materials"]) == bool(found["measures"])
    assert [each["id"] for each in found["packages"]] == ["life", "standard", "rebuild"]


def test_the_command_says_what_remains(tmp_path):
    file = example(tmp_path, "brick-repair", TOO_TALL)
    assert [each["clause"] for each in as_json("plan", file)["remaining"]] == ["4.2.1"]
    assert re.search("needs an engineer.*Cement.*First step.*too tall", anju("plan", file).stdout, re.DOTALL)


@pytest.mark.parametrize("standard, says", [("db11-1689-2019", "Heritage"), ("wenchuan-2008", "Wenchuan")])
def test_other_standards_get_no_plan(tab, tmp_path, standard, says):
    (file := tmp_path / "other.json").write_text(json.dumps({"standard": standard, "answers": {}}))
    assert says in anju("plan", file, "--json", status=2).stderr
    tab.import_file(file.read_bytes())
    assert not tab.go("result").all("#plan")
    for page in ("plan", "plan/sheet"):
        assert (tab.go(page).status, says in tab.text()) == (400, True)


def test_the_app_starts_without_the_planner():
    code = "import sys, webapp.app; sys.exit('rules.planning' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0


def test_ticking_shows_the_result_and_leaves_the_survey(plan):
    position = plan.store.position()
    assert (ticked(plan), outlook(plan)) == ([CHIMNEY, CRACK], "would_meet")
    assert (outlook(tick(plan, CHIMNEY, "no such work")), ticked(plan)) == ("more_work", [CHIMNEY])
    assert "no plain crack" in plan.text("#remains")
    assert outlook(tick(plan)) == "more_work"
    assert (plan.store.position(), plan.conclusion()) == (position, "repair")


def test_what_no_measure_mends_is_left_to_an_engineer(tab):
    tab.load("brick-repair", TOO_TALL | {"wall.leaning@1-left": "cannot_tell"}).go("plan")
    assert outlook(tab) == "engineer"
    assert re.search("Needs an engineer.*too tall.*To find out on site.*Leaning", tab.text("#remains"))
    assert re.search("too tall.*Leaning", tab.go("plan/sheet").text("#remains"))


def test_a_confirmation_holds_for_that_work_and_that_survey(plan):
    confirm(tick(plan, CHIMNEY))
    assert (ticked(plan), outlook(plan)) == ([CHIMNEY], "more_work")
    assert "Confirmed by Engineer <A>" in plan.go("plan/sheet").text("#confirmed")
    assert "Not confirmed" in tick(plan, CHIMNEY, CRACK, page="plan/sheet").text("#confirmed")
    answer(plan, **{"wall.crack_mm@1-back": 3})
    assert "is void" in plan.go("plan").text("#confirm")
    assert ticked(plan) == [CHIMNEY, CRACK]
    assert "Not confirmed" in plan.go("plan/sheet").text("#confirmed")


def test_confirming_leaves_a_signed_report_and_can_be_withdrawn(plan):
    confirm(plan.sign().go("plan"))
    assert plan.survey.current_report
    assert "Not confirmed" in plan.submit("#withdraw").text("#confirm")


def test_a_stale_or_unnamed_confirmation_is_refused_and_keeps_what_was_typed(plan):
    assert (confirm(plan, qualification=" ").status, plan.one("#engineer").get("value")) == (422, "Engineer <A>")
    answer(plan, **{"wall.crack_mm@1-back": 3})
    assert "has changed" in confirm(plan).text("[role=alert]")
    assert plan.survey.state.values("plan") == ()


def test_a_confirmed_plan_keeps_its_work_and_its_cost_when_prices_change(plan):
    set_prices(plan, secure_chimney="150", mesh_strip="400")
    confirm(plan.go("plan"))
    set_prices(plan, mesh_strip="900")
    signed = planning.confirmed(plan.survey)
    assert (signed.cost, signed.package, signed.outlook, signed.current) == (550, "standard", "would_meet", True)
    shown = planning.planned(plan.survey, {}).chosen.works
    assert [each.to_json() for each in signed.works] == [each.to_json() for each in shown]
    assert "Confirmed by" in plan.go("plan").text("#confirm")
    answer(plan, **{"wall.crack_mm@1-back": 3})
    assert not planning.confirmed(plan.survey).current


def test_a_confirmation_stored_by_version_1_opens_and_asks_to_be_confirmed_again(plan):
    held = ENGINEER | {"date": "2026-01-05", "fingerprint": plan.survey.fingerprint, "seal": "0" * 64}
    held |= {"works": [CHIMNEY, CRACK], "prices": {"mesh_strip": "400"}}
    saving.record(plan.store, plan.survey_id, {"plan": held}, author="", action="confirm_plan")
    assert "Engineer <A> on 2026-01-05 is void" in plan.go("plan").text("#confirm")
    assert (ticked(plan), planning.confirmed(plan.survey)) == ([CHIMNEY, CRACK], None)
    assert "Confirmed by" in confirm(plan).text("#confirm")


@pytest.fixture
def weak(tab):
    return tab.load("brick-two-storeys-strengthen", {"ring.plinth": "none"}, house={"address": "1", "county": COUNTY})


def test_three_packages_show_their_prices_and_risk(weak):
    set_prices(weak, mesh_facing="100", new_house="1500")
    weak.go("plan")
    assert [each.get("data-risk") for each in weak.all(".package .risk")] == ["2", "0", "0"]
    assert "yuan" in weak.text("#package-life") and "no price" in weak.text("#package-standard")
    assert "207,900 yuan" in weak.text("#package-rebuild")  # two floors of 10.5 by 6.6 m
    whole = ticked(weak)
    assert set(whole) - set(ticked(weak.follow("#package-life a"))) == {"ring_beam:plinth", "tie_rods:plinth"}


def test_a_size_is_assessed_and_confirmed(weak):
    ids = ticked(weak.go("plan"))
    weak.go(f"plan?{urlencode({'ticked': 1, 'do': ids, 's.ring_beam:plinth.height': 240}, doseq=True)}")
    confirm(weak)
    ring = next(each for each in planning.confirmed(weak.survey).works if each.id == "ring_beam:plinth")
    assert (ring.size("height"), ring.changes["added.ring_plinth_height_mm"]) == (240, 240)
    assert weak.one("#s_ring_beam_plinth_height [selected]").get("value") == "240"
    assert "not the work" in weak.go("plan?package=standard").text("#confirm")
    for bad in ("20", "tall", "240.5"):
        assert weak.go(f"plan?package=standard&s.ring_beam:plinth.height={bad}").status == 400


def test_the_engineers_gain_ends_the_condition_and_is_recorded_with_their_name(weak):
    assert (outlook(weak.go("plan")), "must multiply" in weak.text("#conditions")) == ("conditional", True)
    given = {"gain_both": "２．５", "gain_one": ""}
    assert (weak.go(f"plan?{urlencode(given)}").status, weak.one("#gain_both").get("value")) == (422, "２．５")
    assert "source" in weak.text("#gain [role=alert]")
    assert outlook(weak.go(f"plan?{urlencode(given | {'gain_source': 'Report <12>'})}")) == "would_meet"
    assert outlook(confirm(weak)) == "would_meet"
    changes = planning.confirmed(weak.survey).works[0].changes
    assert {2.5, "Report <12> (Engineer <A>, Certificate 7)"} <= set(changes.values())


def test_work_is_priced_by_its_labour_and_materials(plan):
    """The chimney takes 6 m of angle at 3.77 kg and 8 bolts, each with 5% for waste."""
    set_prices(plan, **{"labour.secure_chimney": "100", "material.steel": "10"})
    assert "yuan" not in tick(plan, CHIMNEY).text("#status")
    set_prices(plan, **{"material.bolts": "5"})
    assert "380 yuan" in tick(plan, CHIMNEY).text("#status")  # 100 + 237.51 + 42


@pytest.mark.parametrize("stored", ["yes", {"works": 3, "prices": [], "seal": None}])
def test_an_unreadable_confirmation_confirms_nothing(plan, stored):
    stored = stored | {"fingerprint": plan.survey.fingerprint} if isinstance(stored, dict) else stored
    saving.record(plan.store, plan.survey_id, {"plan": stored}, author="", action="confirm_plan")
    assert "Not confirmed" in plan.go("plan/sheet").text("#confirmed")


@pytest.mark.parametrize("typed", ["120.5", "１２０．５", "120,5", "¥120.50", " 120.5 元"])
def test_a_price_reads_as_people_type_it(tab, typed):
    set_prices(tab, relay=typed)
    assert planning.prices(tab.store, COUNTY) == {"relay": Fraction("120.5")}
    assert planning.prices(tab.store, "another") == {}


@pytest.mark.parametrize("typed", ["0", "-1", "cheap", "1,200", "1.005", "1000001", "3 m"])
def test_one_bad_price_stores_none(tab, typed):
    with pytest.raises(Refused) as refusal:
        set_prices(tab, infill="80", relay=typed)
    assert (refusal.value.field, planning.prices(tab.store, COUNTY)) == ("relay", {})


def test_a_blank_or_disputed_price_is_none(tab):
    set_prices(tab, infill="80", relay="500", patch="9")
    set_prices(tab, infill="")
    tab.store.record(area_subject(COUNTY), {"price:relay": "600"}, author="B", action="price", replaces=[])
    assert planning.prices(tab.store, COUNTY) == {"patch": 9}


def test_a_cost_is_shown_only_when_every_measure_has_a_price(plan):
    set_prices(plan, secure_chimney="150")
    assert "yuan" not in plan.go("plan").text("#status")
    set_prices(plan, mesh_strip="1400")
    assert "1,550 yuan" in plan.go("plan").text("#status")


def test_the_work_sheet_prints(plan):
    pages = PdfReader(io.BytesIO(plan.go("plan/sheet?pdf=1&lang=zh").response.data)).pages
    text = "".join(page.extract_text() for page in pages)
    assert all(words in text for words in ("尚未确认", "灌缝并沿缝加钢丝网", "保湿养护", "7.5.1-2"))


def test_a_follow_up_takes_nothing_from_the_plan_on_trust(plan):
    before = plan.survey
    plan.submit("#follow-up form")
    assert plan.survey.house.id == before.house.id
    assert not {"wall.crack_mm@1-back", "parts.unanchored_over_exit"} & plan.survey.given.keys()
    assert re.findall("Unknown|✓ Met", plan.go("result").follow("#compare").text("#fates")) == ["Unknown"] * 2
    answer(plan, **before.given | {"wall.crack_mm@1-back": "none"})
    rows = [" ".join("".join(row.itertext()).split()) for row in plan.go("before-and-after").all("#fates tbody tr")]
    assert [re.findall("Not met|Met", row) for row in rows] == [["Not met", "Not met"], ["Not met", "Met"]]
    assert re.search(r"Back wall\) ?2 mm ?No plain crack", plan.text("#changed"), re.IGNORECASE)
    assert load_survey(plan.store, before.id).given == before.given
    assert plan.open(f"/surveys/{before.id}/plan").all("#follow-up a")
    assert plan.go("before-and-after").status == 404


def test_no_english_reaches_the_chinese_pages(tab):
    chinese = Tab(tab.store, language="zh").load("brick-two-storeys-strengthen", house={"address": "一组"})
    texts = [chinese.go("plan/sheet").text(), chinese.go("plan").text()]
    texts.append(chinese.submit("#follow-up form").go("before-and-after").text())
    assert re.findall(r"[A-Za-z][a-z]+ [a-z]{2,}", " ".join(texts)) == []


def test_a_surveyor_can_record_a_facing_on_each_wall(tab):
    tab.load("brick-meets", {"wall.facing@1-left": "both"}).go("sections/outside")
    assert "Thickness of the facing" in tab.text("#topic-strengthening")
    assert "Outside ring beam at the wall tops" in tab.follow("#more-strengthening").text("#topic-strengthening")
