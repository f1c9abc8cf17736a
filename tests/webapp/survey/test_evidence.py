"""A recorded defect outlives changes to the plan. All the houses are made up."""

import pytest

from tests.webapp.screens import EXAMPLE, photo
from webapp.data import survey_file
from webapp.jobs.self_check import storing
from webapp.records import saving, standing
from webapp.reports.document import draft

CRACK = "wall.crack_mm@1-x2"


@pytest.fixture
def shrunk(tab):
    """A 25 mm crack in the wall between bays 2 and 3, and then one tap on "Bays: 2"."""
    tab.load(changes={CRACK: 25}, notes={CRACK: "By the stove"})
    tab.go("sections/outside?each=wall.crack_mm").submit(f'[id="add-{CRACK}"]', photo=photo())
    return tab.go("sections/plan").choose("plan.bays", "2")


def test_the_house_stays_urgent_and_every_page_asks_where_the_crack_is(shrunk):
    assert "no longer fits" in shrunk.text("#unplaced")
    assert (shrunk.conclusion(), shrunk.survey.can_be_signed) == ("incomplete", False)
    assert "wider than 5 mm" in shrunk.text(".alarm")
    assert shrunk.store.summaries.get(shrunk.survey_id).urgent
    assert "25 mm" in shrunk.follow("#unplaced a").text(".unplaced")


def test_undoing_the_answer_does_not_withdraw_it(tab):
    tab.load().go("sections/outside?each=wall.crack_mm").enter(CRACK, "4")
    crack = tab.survey.changes[-1]
    tab.go("sections/plan").choose("plan.bays", "2").go("history")
    assert tab.submit(f"form[action$='{crack.id}/undo']").status == 400 and tab.survey.given[CRACK] == 4


def test_it_moves_with_its_note_and_photo(shrunk):
    survey = shrunk.go("evidence").submit("form.move", member="1-x1").survey
    assert (survey.given["wall.crack_mm@1-x1"], CRACK in survey.given) == (25, False)
    assert survey.notes == {"wall.crack_mm@1-x1": "By the stove"}
    assert [each.about for each in survey.photos] == ["wall.crack_mm@1-x1"]
    assert (survey.assessment.urgent, survey.assessment.unplaced) == (True, [])


def test_moving_a_small_crack_never_replaces_a_wider_one(tab):
    tab.load(changes={CRACK: 2, "wall.crack_mm@1-back": 25, "plan.bays": 2})
    survey = tab.go("evidence").submit("form.move", member="1-back").survey
    assert survey.given["wall.crack_mm@1-back"] == {"any_of": [25, 2]}
    assert survey.assessment.urgent


def test_withdrawing_takes_a_reason_which_the_report_and_the_file_keep(shrunk):
    assert shrunk.go("evidence").submit("form.withdraw", reason=" . ").status == 422
    assert shrunk.survey.assessment.urgent
    survey = shrunk.submit("form.withdraw", reason="It is the <shed's> wall").survey
    assert (survey.assessment.conclusion.id, survey.assessment.urgent) == ("meets", False)
    for each in (survey, survey_file.read_survey(survey_file.write_survey(survey))):
        printed = draft(each, "en").html.partition("Records that were withdrawn")[2]
        assert "25 mm" in printed and "It is the &lt;shed&#39;s&gt; wall" in printed


def test_a_withdrawal_covers_only_the_answer_that_was_shown(shrunk):
    page = shrunk.go("evidence").another()
    shrunk.go("sections/plan").choose("plan.bays", "3").go("sections/outside?each=wall.crack_mm").enter(CRACK, "40")
    assert page.submit("form.withdraw", reason="A slip").status == 422
    assert shrunk.survey.given[CRACK] == 40


def test_no_older_page_takes_it_back_without_a_reason(tab):
    tab.load().go("sections/outside?each=wall.crack_mm").enter(CRACK, "25")
    older = tab.another()
    tab.go("sections/plan").choose("plan.bays", "2")
    assert older.choose(CRACK, "none").status == 422
    assert tab.survey.given[CRACK] == 25


def test_damage_that_a_brick_house_is_not_asked_about_can_be_recorded(tab):
    assert not tab.load().go("sections/roof").all('[id="q-timber.joints_failed"]')
    tab.follow("#more-roof_condition").choose("timber.joints_failed", "true")
    assert (tab.conclusion(), tab.survey.assessment.urgent) == ("strengthen", True)
    assert tab.go("sections/roof").one('[id="q-timber.joints_failed"]') is not None


def test_a_self_check_that_nobody_has_visited_never_reads_as_an_appraisal(tab):
    place = storing.Area(region={"site.intensity": "8"})
    replies = {"kind": "masonry", "storeys": "1", "roof": "on_walls"}
    tab.survey_id = storing.keep(tab.store, replies, {"address": "No. 9"}, place, token="", consent=True).id
    for page in ("notice", "result", "report/"):
        assert "the household's own answers" in tab.go(page).text("body"), page
    assert "Weak points found" in tab.go("notice").text("#self-check")
    assert "the household's own answers" not in tab.go("visit").submit("#visit").go("notice").text("body")


@pytest.mark.parametrize(
    ("key", "found", "mended", "section"),
    [
        ("timber.joints_failed", True, "false", "roof"),
        ("walls.junction_split", True, "false", "outside"),
        ("engineer.capacity_adequate", False, "true", "method"),
    ],
)
@pytest.mark.parametrize(("page", "form"), [("plan", "#follow-up form"), ("house", "form[action$='/again']")])
def test_a_later_survey_must_answer_a_defect_that_it_would_not_ask_about(tab, key, found, mended, section, page, form):
    first = tab.load(changes={key: found}).survey
    later = tab.go(page).submit(form).survey
    sound = {f"answer:{each}": value for each, value in first.given.items() if each != key}
    saving.record(tab.store, later.id, sound, author="", action="answer")
    assert later.id != first.id
    assert (tab.conclusion(), tab.survey.assessment.urgent) == ("strengthen", first.assessment.urgent)
    assert tab.go(f"sections/{section}").choose(key, mended).conclusion() == "meets"
    assert standing.of_house(tab.store, first.house.id).status == "meets"


def test_columns_that_are_still_recorded_can_be_put_right_on_the_screen(tab):
    assert tab.load(changes={"column.material": "masonry"}).conclusion() == "incomplete"
    assert "choose the mixed kind" in tab.follow("a[href*='column.material']").text()
    assert tab.choose("column.material", "none").conclusion() == "meets"


@pytest.mark.parametrize("reported", [{"joints": "apart"}, {"truss": "bent"}])
def test_no_list_shows_a_pass_while_the_households_report_has_not_been_looked_into(tab, reported):
    replies = {"kind": "masonry", "storeys": "1", "roof": "truss"} | reported
    survey = storing.keep(tab.store, replies, {"address": "No. 9"}, storing.Area(), token="", consent=True)
    sound = {f"answer:{key}": value for key, value in EXAMPLE["brick-meets"].answers().items()}
    saving.record(tab.store, survey.id, sound, author="Surveyor A", action="answer")
    assert standing.of_house(tab.store, survey.house.id).status == "incomplete"
    denied = dict.fromkeys(("answer:timber.joints_failed", "answer:truss.distorted"), False)
    saving.record(tab.store, survey.id, denied, author="Surveyor A", action="answer")
    assert standing.of_house(tab.store, survey.house.id).status == "meets"
