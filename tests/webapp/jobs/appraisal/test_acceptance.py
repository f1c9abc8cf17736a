"""From a confirmed plan to accepted work, and on to the survey that follows it."""

import io
from fractions import Fraction

import pytest
from pypdf import PdfReader

from sync.backup import write_backup
from tests.webapp.jobs.appraisal.building import (
    FAULTS,
    accept,
    card,
    confirm,
    confirmed,
    finish,
    inspect,
    judge,
    photograph,
    work_ids,
)
from webapp import dates
from webapp.data import backups
from webapp.records import saving, standing, works
from webapp.records.loading import load_survey
from webapp.survey import answering

FLUE, CHIMNEY = "flue", "secure_chimney"


def house(tab):
    return standing.of_house(tab.store, tab.survey.house.id)


def test_there_is_no_checklist_until_a_plan_is_confirmed(tab):
    assert "only once an engineer has confirmed" in tab.load("brick-repair").go("works").text()
    assert works.progress(tab.survey).stage is None


def test_the_stages_follow_what_the_field_records(tab):
    today = dates.today()
    assert works.progress(confirmed(tab).survey) == (today, "", "", "", 0)
    assert works.progress(photograph(tab, FLUE).survey).stage == "begun"
    assert works.progress(tab.press("#detail-finished", "[name=pick]").survey).stage == "finished"
    assert works.progress(judge(tab, FLUE, "rework").survey).rework == 1
    assert works.progress(accept(tab).survey) == (today, today, today, today, 0)


def test_hidden_work_cannot_be_accepted_without_its_photo_and_quantity(tab):
    judge(confirmed(tab), FLUE)
    assert tab.text(f"{card(FLUE)} .lacks").count("photo") == 2 and "quantity" in tab.text(f"{card(FLUE)} .lacks")
    assert len(tab.all(f"{card(CHIMNEY)} form[data-photos]")) == 1
    assert not tab.all("#signing")
    seen = {"seen": works.fingerprint(tab.survey), "csrf_token": tab.one("meta[name=csrf-token]").get("content")}
    assert "not yet inspected" in tab.open(f"/surveys/{tab.survey_id}/works/sign", "POST", data=seen).text()
    assert tab.survey.acceptances == ()


@pytest.mark.parametrize(
    ("typed", "stored"), [("２处", "2"), (" 1.5 m² ", "1.5"), ("0", ""), ("-1", ""), ("many", ""), ("1e9", "")]
)
def test_a_quantity_is_read_as_it_is_typed_or_refused(tab, typed, stored):
    confirmed(tab).submit(f"{card(FLUE)} .built", amount=typed)
    assert (tab.status == 200) == bool(stored)
    assert tab.go("works").one(f"{card(FLUE)} [name=amount]").get("value") == stored


def test_accepting_the_work_says_nothing_of_the_house_and_leaves_its_report_alone(tab):
    confirmed(tab).sign()
    report = tab.survey.current_report
    accept(tab)
    assert "Accepted as built" in tab.text("#the-work") and "Fails: strengthen" in tab.text("#the-house")
    assert (house(tab).status, tab.survey.current_report, tab.survey.photos) == ("strengthen", report, ())
    tab.follow("#view-acceptance")
    assert "Accepted as built" in tab.text("#the-work") and "Not shown by this sheet" in tab.text("#the-house")


def test_the_signed_sheet_is_frozen_and_covers_its_photos(tab):
    accept(confirmed(tab))
    (signed,) = tab.survey.acceptances
    before = tab.go("report/acceptance").text()
    assert len(tab.all(".photos img")) == len(tab.survey.work_photos) and "独一户主" in before
    assert len(tab.go("works").submit("#signing").survey.acceptances) == 1

    tab.submit(f"{card(FLUE)} .shot form")
    assert tab.all("#changed") and works.progress(tab.survey).accepted == ""
    assert "DRAFT" in tab.go("report/acceptance").text()
    assert tab.go(f"report/acceptance?signed={signed.blob}").text() == before
    pages = PdfReader(io.BytesIO(tab.go(f"report/acceptance?signed={signed.blob}&pdf=1&lang=zh").response.data)).pages
    assert "验收合格" in pages[0].extract_text() and pages[-1].images


def test_rework_takes_a_note_and_is_signed_as_such(tab):
    judge(inspect(confirmed(tab)), FLUE, "rework")
    assert not tab.all("#signing")
    tab.submit(f"{card(FLUE)} .entry", note="<b>The old flue is still hollow").submit("#signing")
    assert works.progress(tab.survey).accepted == "" and not tab.all("#follow")
    assert "Not accepted: rework" in tab.follow("#view-acceptance").text("#the-work")
    assert "<b>The old flue is still hollow" in tab.text("#measures")
    judge(tab.go("works"), FLUE).submit("#signing").follow("#view-acceptance")
    assert "still hollow" not in tab.text() and "replaces the earlier" in tab.text()


def test_a_pass_from_an_older_page_does_not_hide_a_rework_or_get_signed(tab):
    older = inspect(confirmed(tab)).another()
    signing = tab.another()
    judge(tab, FLUE, "rework")
    assert "changed since you looked" in signing.submit("#signing").text()
    assert judge(older, FLUE).one(f"{card(FLUE)} [aria-pressed=true][name=verdict]").get("value") == "rework"


def test_dates_out_of_order_are_refused(tab):
    inspect(confirmed(tab)).press("#detail-begun", "[name=pick]").submit("#detail-finished", value="2024年5月1日")
    assert "out of order" in tab.submit("#signing").text("#acceptance")


def test_a_plan_confirmed_again_keeps_the_records_of_its_unchanged_work(tab):
    ids = work_ids(inspect(confirmed(tab)))
    saving.record(tab.store, tab.survey_id, {"answer:wall.crack_mm@1-left": 2}, author="", action="answer")
    assert tab.go("works").all("#old-plan") and not tab.all("#signing")
    confirm(tab).go("works")
    assert len(work_ids(tab)) == len(ids) + 1 and len(tab.all("#open li")) == 1


def test_accepted_work_fills_the_follow_up_and_only_that_ends_the_warning(tab):
    accept(confirmed(tab, changes=FAULTS | {"wall.crack_mm@1-left": 9}))
    code, first = tab.text("#acceptance code"), tab.survey
    assert house(tab).urgent
    after = tab.submit("form[action$='/follow-up']").survey
    assert after.given["walls.flue_in_junction"] is False and code in after.notes["walls.flue_in_junction"]
    assert {each.blob for each in after.photos} & {each.blob for each in first.work_photos}
    assert house(tab).urgent and house(tab).lead.survey_id == first.id

    asked_afresh = finish(tab)
    assert all(first.standard.facts[key.partition("@")[0]].adverse for key in asked_afresh), asked_afresh
    assert (house(tab).status, house(tab).urgent) == ("meets", "")

    judge(tab.open(f"/surveys/{first.id}/works"), FLUE, "rework")
    assert "walls.flue_in_junction" not in load_survey(tab.store, after.id).given
    assert house(tab).status != "meets"


def test_work_that_is_unsigned_or_built_short_fills_nothing(tab):
    first = inspect(confirmed(tab)).survey_id
    token = {"csrf_token": tab.one("meta[name=csrf-token]").get("content")}
    assert "walls.flue_in_junction" not in tab.open(f"/surveys/{first}/plan/follow-up", "POST", data=token).stored()

    tab.open(f"/surveys/{first}/works").submit(f"{card(FLUE)} .built", amount="0.5")
    assert not tab.all("#signing")
    tab.submit(f"{card(FLUE)} .entry", note="Half of it").submit("#signing").submit("form[action$='/follow-up']")
    assert tab.stored()["parts.unanchored_over_exit"] is False and "walls.flue_in_junction" not in tab.stored()
    assert len(tab.store.summaries.of_house(tab.survey.house.id)) == 2


@pytest.mark.parametrize(
    ("built", "planned", "unit", "short"),
    [("36", "40", "m", True), ("39.1", "40", "m", True), ("39.2", "40", "m", False), ("99", "100", "each", True)],
)
def test_a_ring_beam_with_a_gap_in_it_is_built_short(built, planned, unit, short):
    assert works.is_short(Fraction(built), Fraction(planned), unit) is short


def test_a_backup_carries_the_signed_sheet_and_its_photos(tab, other_laptop):
    sheet = accept(confirmed(tab)).go("report/acceptance").text()
    write_backup(tab.store, saved := io.BytesIO())
    backups.restore(other_laptop.store, saved)
    assert other_laptop.open(tab.url).text() == sheet
    assert all(other_laptop.store.blobs.has(each.blob) for each in other_laptop.survey.work_photos)


def test_a_faced_wall_and_a_buried_ring_beam_count_once_accepted(tab):
    weak = {"wall.openings@1-front": "2.1x1.5*3", "site.intensity": "8", "wall.mortar_mpa@1-front": 1}
    confirmed(
        tab, "brick-meets", weak | {"ring.plinth": "cannot_tell", "pier.non_bearing_m": 1.05, "site.soil": "firm"}
    )
    tab.go("plan?gain_both=3&gain_one=2&gain_source=A made-up test")
    tab.submit("form[action*='/plan/confirm']", engineer="Engineer A", qualification="Made-up 1")
    assert {"mesh_facing:1-front", "ring_beam:plinth"} <= set(work_ids(tab.go("works")))
    finish(accept(tab).submit("form[action$='/follow-up']"))
    assert house(tab).status == "meets"


def followed_up(tab):
    """The address of the checklist, with the tab left on a follow-up that meets."""
    checklist = f"/surveys/{accept(confirmed(tab)).survey_id}/works"
    finish(tab.submit("form[action$='/follow-up']"))
    assert house(tab).status == "meets"
    return checklist


@pytest.mark.parametrize(
    "change",
    [
        lambda tab: tab.submit(f"{card(FLUE)} .shot form"),
        lambda tab: tab.submit(f"{card(FLUE)} .built", amount="0.95"),
        lambda tab: (
            tab.submit(f"{card(FLUE)} .built", amount="0.95")
            .submit(f"{card(FLUE)} .entry", note="Less")
            .submit("#signing")
        ),
        lambda tab: tab.go("plan").submit("form[action*='withdraw']"),
        lambda tab: tab.go("sections/plan").enter("plan.depth_m", "7"),
    ],
    ids=["photo removed", "quantity changed", "signed as short", "plan withdrawn", "house measured anew"],
)
def test_filled_answers_lapse_with_the_acceptance(tab, change):
    checklist, after = followed_up(tab), tab.survey_id
    change(tab.open(checklist))
    lapsed = load_survey(tab.store, after)
    assert "walls.flue_in_junction" not in {*lapsed.given, *lapsed.notes}
    assert (tab.store.summaries.get(after).conclusion, house(tab).status) == ("incomplete", "strengthen")
    assert "Flues and ducts" in tab.open(f"/surveys/{after}/sections/outside").text("#unvouched")
    assert "Flues and ducts" not in " ".join(
        each.text for each in tab.choose("walls.flue_in_junction", "false").all("#unvouched strong")
    )


def test_lapsed_answers_and_their_report_come_back_once_the_work_is_accepted_again(tab):
    checklist, after = followed_up(tab), tab.sign().survey_id
    judge(tab.open(checklist), FLUE, "rework")
    assert load_survey(tab.store, after).current_report is None
    assert house(judge(tab, FLUE)).status == "strengthen"
    tab.submit("#signing")
    saving.record(tab.store, tab.survey_id, {"note:": "A later remark"}, author="", action="note")
    assert house(tab).status == "meets" and load_survey(tab.store, after).current_report


def test_an_inspectors_own_answer_stands_but_does_not_outweigh_later_rework(tab):
    checklist, after = followed_up(tab), tab.survey_id
    judge(tab.open(checklist), FLUE, "rework").submit(f"{card(FLUE)} .entry", note="Hollow").submit("#signing")
    lapsed, key = load_survey(tab.store, after), "walls.flue_in_junction"
    seen = list(lapsed.state.heads([f"answer:{key}"]))
    answered = answering.answer(tab.store, lapsed, [key], "no", seen=seen, author="")
    assert (answered.assessment.conclusion.id, house(tab).status) == ("meets", "strengthen")
    assert house(tab).unsettled_by(after)
