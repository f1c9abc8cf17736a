"""The result screen's way forward, and a device's screens under a county's decisions."""

from rules.engine import CANNOT_TELL
from rules.settling import forms
from tests.webapp.pages import every_page
from webapp.jobs.appraisal import planning
from webapp.records import county_settings

UNSEEN = {"ring.plinth": CANNOT_TELL, "partition.sides_untied": CANNOT_TELL}
BY = {"id": "d", "name": "Made Up", "qualification": "Q", "basis": "B", "date": "2026-05-01", "county": "示例县"}
HOUSE = {"county": "示例县", "address": "1号"}


def test_an_incomplete_result_leads_to_the_question_that_settles_it(tab):
    tab.load(changes={"ring.plinth": CANNOT_TELL}).go("result")
    assert "None, or not on every wall → × Strengthen · settles it" in tab.text("#to-settle [data-way=open_up]")
    tab.follow("#to-settle li a").choose("ring.plinth", "concrete")
    assert (tab.conclusion(), tab.all("#to-settle")) == ("meets", [])


def test_a_house_that_is_proven_to_fail_is_signed_with_its_blanks_declared(tab):
    tab.load(changes={"walls.toothing": "straight"}, without=("roof.purlin", "wall.crack")).sign()
    assert tab.survey.assessment.unanswered and tab.survey.current_report.conclusion == "strengthen"
    assert "Some questions are unanswered" in tab.go("report/").text()


def test_a_failure_that_nobody_has_confirmed_is_not_signed(tab):
    tab.load(changes={"walls.toothing": {"value": "straight", "unconfirmed": True}})
    assert (tab.conclusion(), tab.all("#sign")) == ("strengthen", [])


def test_every_page_opens_under_decisions_and_the_survey_keeps_its_own_answers(tab):
    absent = BY | {"kind": "absent", "facts": list(forms.CHOICES["facts"])}
    later = absent | {"id": "e", "facts": ["ring.roof"], "from_a_later_version": 1}
    county_settings.write(tab.store, "示例县", {"decision:d": absent, "decision:e": later}, author="", action="decide")
    tab.load(changes=UNSEEN | {"wall.crack_mm@1-back": 2}, house=HOUSE)
    assert (tab.conclusion(), tab.survey.decided_under) == ("strengthen", ["d"])
    assert "Made Up (Q) on 2026-05-01" in tab.text("#county-decisions")
    assert "Ring beam on top of the foundations" in tab.go("report/").text("#filled-in")
    assert tab.go("result").follow("a[href$='/plan']").status == 200
    assert {page.status for page in every_page(tab)} == {200}
    assert UNSEEN.items() <= tab.survey.given.items()


def test_a_plan_is_made_again_when_a_decision_comes(tab):
    tab.load("brick-repair", {"wall.unit_mpa@1-front": CANNOT_TELL}, house=HOUSE)
    assert planning.planned(tab.survey, {}).plan.best.outlook == "conditional"
    least = BY | {"kind": "strength", "materials": ["fired_solid"], "values": {"wall.unit_mpa": 10}}
    county_settings.write(tab.store, "示例县", {"decision:d": least}, author="", action="decide")
    assert planning.planned(tab.survey, {}).plan.best.outlook == "would_meet"


def test_the_screen_and_the_report_say_where_a_house_fails_only_by_a_reading(tab):
    mortar = dict.fromkeys(tab.load().stored("wall.mortar_mpa"), 0.4)
    tab.load(changes={"site.intensity": "7(0.15g)", **mortar}, house=HOUSE)
    assert all("fails only because" in tab.go(page).text("#by-reading") for page in ("result", "report/"))
    county_settings.write(tab.store, "示例县", {"decision:d": BY | {"kind": "half_wall"}}, author="", action="decide")
    assert (tab.conclusion(), tab.all("#by-reading")) == ("meets", [])
    assert "lowest half-storey" in tab.go("report/").text("#county-decisions")
