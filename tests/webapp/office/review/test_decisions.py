"""Returning, approving, signing and correcting, by people whose pages and devices are not up to date."""

import re

import pytest

from tests.webapp.office.site import PASSWORD, Screen, add_survey
from webapp import dates
from webapp.device_sync import policy
from webapp.errors import Refused
from webapp.houses import details
from webapp.office.accounts import users
from webapp.office.villages import assignments
from webapp.records import briefs, houses, saving
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing

WIDTH = "bay.width_m@1"
ADDRESS = "form[action$='/address']"


def at(side, survey):
    return load_survey(side.store, survey.id)


def answer(device, survey, value):
    saving.record(device.store, survey.id, {f"answer:{WIDTH}": value}, author="甲", action="answer")


def correct(device, survey, **typed):
    details.correct(device.store, survey.id, typed, author="甲")


def sign(device, survey):
    return signing.sign(device.store, survey.id, Surveyor("甲", "", "Course"), date=dates.today()).current_report


def states(survey, *sides):
    return [reviews.state(at(side, survey)) for side in sides]


@pytest.fixture
def survey(office, phone):
    made = add_survey(phone.store, householder="独一户主")
    office.sync(phone)
    return made


@pytest.fixture
def page(reviewer, survey):
    return reviewer.visit(f"/surveys/{survey.id}")


def test_two_comments_on_one_item_both_stay_and_are_withdrawn_one_by_one(office, phone, survey, page):
    page.submit("#return", about=WIDTH, text="量轴线").submit("#return", about=WIDTH, text="再拍一张")
    office.sync(phone)
    assert [each.text for each in reviews.comments(at(phone, survey))] == ["量轴线", "再拍一张"]
    page.press("form.comment", "")
    assert [each.text for each in reviews.comments(at(office, survey))] == ["再拍一张"]
    assert states(survey, office) == ["returned"]


def test_an_older_page_cannot_approve_over_a_colleagues_return(office, survey, page):
    office.client("reviewer").visit(f"/surveys/{survey.id}").submit("#return", text="地基没看")
    assert "changed since you looked" in page.submit("#approve").text()
    assert "地基没看" in page.text(".comment") and states(survey, office) == ["returned"]


@pytest.mark.parametrize("typed", [{"householder": "另一户主"}, {"address": "2号"}])
def test_an_older_page_cannot_approve_other_details(office, phone, survey, page, typed):
    correct(phone, survey, **typed)
    office.sync(phone)
    assert "changed since you looked" in page.submit("#approve").text() and states(survey, office) == [""]


def test_a_second_tap_decides_nothing_more(office, reviewer, survey):
    for action, typed in (("return", {"text": "再量"}), ("approve", {}), ("sign", {})):
        form = {"seen": at(office, survey).seen, **typed}
        assert reviewer.post(f"/surveys/{survey.id}/{action}", data=form).status_code == 303
        position = office.store.position()
        assert reviewer.post(f"/surveys/{survey.id}/{action}", data=form).status_code == 303
        assert office.store.position() == position


def test_a_return_outlasts_the_offices_own_correction_and_an_edit_made_before_it_came(office, phone, survey, page):
    page.submit("#return", text="再量").open(f"/houses/{survey.house.id}").submit(ADDRESS, address="2号")
    answer(phone, survey, 3.5)
    office.sync(phone)
    assert states(survey, office, phone) == ["returned"] * 2
    answer(phone, survey, 3.4)
    office.sync(phone)
    assert states(survey, office, phone) == ["corrected"] * 2


def test_correcting_the_householders_name_answers_a_return(office, phone, survey, page):
    page.submit("#return", text="姓名写错了")
    office.sync(phone)
    correct(phone, survey, householder="另一户主")
    office.sync(phone)
    assert states(survey, office, phone) == ["corrected"] * 2


def test_any_edit_from_the_first_release_answers_a_return(office, phone, survey, page):
    page.submit("#return", text="再量")
    verdict = briefs.verdict(survey) | {"rules": "1"}
    for values, expected in (
        ({f"assessed:{phone.store.device_id[:8]}": verdict}, "returned"),
        ({f"answer:{WIDTH}": 3.5}, "corrected"),
    ):
        phone.store.record(f"survey:{survey.id}", values, author="", action="answer")
        office.sync(phone)
        assert states(survey, office) == [expected]


def test_correcting_an_address_changes_only_what_was_edited(office, reviewer, phone, survey):
    page = reviewer.visit(f"/houses/{survey.house.id}")
    correct(phone, survey, address="44号")
    office.sync(phone)
    page.submit(ADDRESS, village="南村")
    assert at(office, survey).house.title == "南村 44号"
    assert page.submit(ADDRESS, township=" ").status == 422 and at(office, survey).house.township == "东山镇"


def test_an_address_corrected_meanwhile_is_replaced_only_in_sight_of_it(office, reviewer, phone, survey):
    page = reviewer.visit(f"/houses/{survey.house.id}")
    correct(phone, survey, address="44号")
    office.sync(phone)
    assert "changed since you looked at it, to “44号”" in page.submit(ADDRESS, address="40号").text()
    assert (page.one("#address").get("value"), at(office, survey).house.address) == ("40号", "44号")
    page.submit(ADDRESS)
    assert at(office, survey).house.address == "40号"


@pytest.mark.parametrize(
    ("name", "one", "other"),
    [("address", "40号", "44号"), ("date", "2025-03-01", "2025-03-02"), ("householder", "张一", "张二")],
)
def test_differing_details_are_a_dispute_that_is_settled_first(office, reviewer, phone, survey, name, one, other):
    office.sync(second := office.join())
    correct(phone, survey, **{name: one})
    correct(second, survey, **{name: other})
    office.sync(phone, second, phone)
    with pytest.raises(Refused):
        sign(phone, survey)
    page = reviewer.visit(f"/surveys/{survey.id}")
    assert not page.all("#approve") and survey.id in reviewer.get("/houses?disputed=yes").text
    [chosen] = [each for each in page.all("#disputes button") if other in "".join(each.itertext())]
    page.submit("#disputes form", choice=chosen.get("value")).submit("#approve")
    office.sync(phone)
    assert (details.shown(phone.store, at(phone, survey))[name], states(survey, phone)) == (other, ["approved"])


def test_approval_belongs_to_one_report(office, reviewer, phone, survey, page):
    def verified(report):
        return reviewer.visit(f"/verify?code={reviews.check_code(survey.id, report)}").text("#found")

    page.submit("#approve").submit("#sign")
    office.sync(phone)
    reviewers, devices = at(phone, survey).current_report, sign(phone, survey)
    office.sync(phone)
    assert "This report is approved" in verified(reviewers) and "has not approved" in verified(devices)
    assert states(survey, office) == ["changed"]
    page.open(f"/surveys/{survey.id}").submit("#approve")
    assert "This report is approved" in verified(devices)


def test_reports_signed_on_two_phones_have_their_own_numbers_and_codes(office, phone, survey):
    office.sync(second := office.join())
    sign(phone, survey)
    sign(second, survey)
    office.sync(phone, second)
    both = at(office, survey)
    pages = [signing.frozen(office.store, both, each.blob, "en").html for each in both.reports]
    assert len({re.search(r"Report no\. (\S+)", html)[1] for html in pages}) == 2
    assert len({reviews.check_code(survey.id, each) for each in both.reports}) == 2


def test_an_assigned_house_cannot_be_kept_back(office, phone, survey):
    assignments.assign(office.store, at(office, survey), "甲", author="Clerk")
    office.sync(phone)
    with pytest.raises(Refused, match="cannot stay"):
        correct(phone, survey, stays="1")


def test_a_house_that_was_kept_back_is_sent_once_it_is_assigned(office, phone, survey):
    policy.set_stays(phone.store, survey.house.id, True, author="甲")
    houses.describe(phone.store, survey.house.id, {"built": "1980"}, author="甲")
    assignments.assign(office.store, at(office, survey), "甲", author="Clerk")
    office.sync(phone, phone)
    assert at(office, survey).house.built == "1980"


@pytest.mark.parametrize("elsewhere", [False, True], ids=["on this page", "in another tab"])
def test_a_comment_outlives_an_expired_log_in(office, reviewer, survey, elsewhere):
    office.app.config["WTF_CSRF_ENABLED"] = True
    page, login = reviewer.visit(f"/surveys/{survey.id}"), {"login": reviewer.user.login, "password": PASSWORD}
    with reviewer.session_transaction() as session:
        users.drop_key(office.store, reviewer.user.login, key=session["key"])
    if elsewhere:
        Screen(reviewer).open("/log-in").submit("main form", **login)
    page.submit("#return", about=WIDTH, text="量的是轴线吗？<b>")
    if not elsewhere:
        page.submit("main form", **login | {"password": "wrong"}).submit("main form", **login)
    assert reviews.comments(at(office, survey)) == []
    page.submit("#unsent")
    assert reviews.comments(at(office, survey)) == [reviews.Comment(WIDTH, "量的是轴线吗？<b>", reviewer.user.name)]
