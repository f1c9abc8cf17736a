import re
from urllib.parse import urlencode

import pytest

from tests.webapp.office.site import WEST, add_photo, add_survey, bundle, hand_in, on_both
from webapp.jobs import starting
from webapp.office import places
from webapp.records import houses, saving
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey

WIDTH = "bay.width_m@1"


def answer(device, survey, value, author="Surveyor"):
    return saving.record(device.store, survey.id, {f"answer:{WIDTH}": value}, author=author, action="answer")


def at(side, survey):
    return load_survey(side.store, survey.id)


@pytest.fixture
def survey(office, phone):
    made = add_survey(phone.store, householder="独一户主", phone="00012345678")
    office.sync(phone)
    return made


@on_both
def test_return_correct_approve_sign_and_verify(office, reviewer, reader, phone, survey):
    url = f"/surveys/{survey.id}"
    page = reviewer.visit(f"{url}?about={WIDTH}").submit("#return", text="量的是轴线吗？<b>")
    assert "量的是轴线吗？<b>" in page.text(".comment")
    office.sync(phone)
    assert reviews.comments(at(phone, survey)) == [reviews.Comment(WIDTH, "量的是轴线吗？<b>", reviewer.user.name)]
    assert reviews.state(at(phone, survey)) == "returned"
    assert reviewer.post(f"{url}/sign", data={"seen": at(office, survey).seen}).status_code == 400

    answer(phone, survey, 3.5)
    office.sync(phone)
    assert "has changed since you looked" in page.submit("#approve").text()
    assert reviewer.visit(url).one("#decision").get("data-standing") == "corrected"
    code = page.submit("#approve").submit("#sign").text("#check-code")
    signatures = reviewer.visit(f"{url}/report/").text(".signatures")
    assert f"Checked by{reviewer.user.name} (approved at the office)" in signatures
    office.sync(phone)
    final = at(phone, survey)
    assert (reviews.state(final), reviews.comments(final)) == ("approved", [])
    assert final.current_report.surveyor == reviewer.user.name and phone.store.blobs.has(final.current_report.blob)

    report = reviewer.get(f"{url}/report/").text
    assert code in report and "独一户主" in report
    found = reader.visit(f"/verify?code={code.lower().replace('-', ' ').replace('0', 'o')}")
    assert "东村 1号" in found.text("#found") and not found.all("#outdated")
    assert "独一户主" not in found.follow("#found .primary").response.text
    answer(phone, survey, 3.4)
    office.sync(phone)
    assert reader.visit(f"/verify?code={code}").all("#outdated")
    assert [reader.get(f"/verify?code={each}").status_code for each in ("0000-0000-0000-0000", "12")] == [404, 422]


def test_a_comment_that_cannot_be_stored_stays_in_its_box(office, reviewer, phone, survey):
    page = reviewer.visit(f"/surveys/{survey.id}")
    answer(phone, survey, 3.5)
    office.sync(phone)
    assert page.submit("#return", text="A long comment").text("#text") == "A long comment" and page.status == 422
    page.submit("#return").press(".comment", "")
    assert (reviews.state(at(office, survey)), reviews.comments(at(office, survey))) == ("", [])


def test_the_office_settles_a_dispute_for_everyone(office, reviewer, phone, survey):
    other = office.join()
    office.sync(other)
    answer(phone, survey, 3.5, "甲")
    answer(other, survey, 3.7, "乙")
    office.sync(phone, other)
    page, seen = reviewer.visit(f"/surveys/{survey.id}"), at(office, survey).seen
    assert re.search("3.5 m 甲", page.text("#disputes")) and not page.all("#approve")
    assert reviewer.post(f"/surveys/{survey.id}/approve", data={"seen": seen}).status_code == 400
    answer(phone, survey, 3.2, "甲")
    office.sync(phone)
    assert page.submit("#disputes form", choice="0").status == 400
    [chosen] = [
        each
        for each in reviewer.visit(f"/surveys/{survey.id}").all("#disputes button")
        if "乙" in "".join(each.itertext())
    ]
    page.submit("#disputes form", choice=chosen.get("value"))
    office.sync(phone, other)
    assert [at(side, survey).given[WIDTH] for side in (office, phone, other)] == [3.7] * 3


def test_the_offices_own_assessment_stands_beside_the_devices(office, reviewer, phone, survey):
    reviews.state_verdicts(phone.store, [survey.id])
    office.sync(phone)
    assert not reviewer.visit(f"/surveys/{survey.id}").all("#differs")
    old = {"conclusion": "meets", "urgent": False, "deciding": ["4.1.1"], "rules": "0.0"}
    phone.store.record(f"survey:{survey.id}", {"assessed:old": old}, author="", action="assess")
    office.sync(phone)
    page = reviewer.visit(f"/surveys/{survey.id}")
    assert page.one("#conclusion").get("data-conclusion") == "repair"
    assert page.all("#differs .tone-good") and "version 0.0" in page.text("#differs")


def test_a_flag_names_the_other_house_only_within_the_users_area(office, reviewer, phone, survey):
    add_photo(phone.store, survey)
    add_photo(phone.store, add_survey(phone.store, area=WEST, address="77号"))
    office.sync(phone)
    assert "77号" in reviewer.visit(f"/surveys/{survey.id}").text("#flags")
    local = office.client("reviewer", [places.area_of(survey.house)])
    assert "77号" not in local.visit(f"/surveys/{survey.id}").text("#flags")


@pytest.mark.parametrize(
    ("example", "conclusion"),
    [
        ("earth-demolish", "demolish"),
        ("design-brick-two-storeys-revise", "revise"),
        ("supervision-hold", "hold"),
        ("repair-brick-work-list", "work_list"),
        ("village-adjust", "village_adjust"),
        ("heritage-gatehouse-fails", "fails"),
    ],
)
def test_a_survey_of_every_job_opens_in_chinese(office, reviewer, phone, example, conclusion):
    url = f"/surveys/{add_survey(phone.store, example, author='某人').id}"
    office.sync(phone)
    reviewer.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    page = reviewer.visit(url)
    assert page.one("#conclusion").get("data-conclusion") == conclusion
    assert re.findall(r"[A-Za-z][a-z]+ [a-z]{2,}", re.sub("(A m|M)ade-up example", "", page.text("body"))) == []
    assert [reviewer.get(url + path).status_code for path in ("/report/", "/history")] == [200, 200]


def in_files(store, text):
    return [each.name for each in store.folder.rglob("*") if each.is_file() and text.encode() in each.read_bytes()]


@on_both
def test_erased_details_come_back_by_no_late_phone_and_no_old_bundle(office, admin, phone, survey):
    admin.visit(f"/surveys/{survey.id}").submit("#approve").submit("#sign")
    old, form = bundle(phone, everything=True), 'form[action$="erase"]'
    houses.describe(phone.store, survey.house.id, {"id_number": "late detail"}, author="Surveyor")
    page = admin.visit(f"/houses/{survey.house.id}")
    assert "独一户主" in page.submit(form, erase="yes").text() and page.status == 422
    page.submit(form, erase=survey.house.number.lower())
    office.sync(phone)
    hand_in(admin, old)
    assert [at(side, survey).house.personal for side in (office, phone)] == [{}, {}]
    assert "独一户主" not in admin.get(f"/surveys/{survey.id}/report/").text
    assert (
        in_files(office.store, "独一户主")
        == in_files(phone.store, "独一户主")
        == in_files(office.store, "late detail")
        == []
    )
    assert at(office, survey).current_report


@on_both
def test_a_purged_house_comes_back_by_no_late_phone_and_no_old_bundle(office, admin, phone, survey):
    photo = add_photo(phone.store, survey)
    office.sync(phone)
    code = admin.visit(f"/surveys/{survey.id}").submit("#approve").submit("#sign").text("#check-code")
    old = bundle(phone, everything=True)
    answer(phone, survey, 3.5)
    starting.start_survey(phone.store, survey.house.id, author="Surveyor")
    admin.visit(f"/houses/{survey.house.id}").submit('form[action$="purge"]', purge=survey.house.number)
    hand_in(admin, old)
    office.sync(phone)
    for store in (office.store, phone.store):
        assert store.subjects("house:") == store.subjects("survey:") == [] and not store.blobs.has(photo.blob)
    assert [admin.get(url).status_code for url in (f"/surveys/{survey.id}", f"/verify?code={code}")] == [404, 404]
    assert office.exchange.review.count() == 0 and "Purged a house" in admin.visit("/audit").text("table")


def test_a_corrected_place_sends_the_house_to_that_areas_devices(office, reviewer, survey):
    west = office.join([WEST])
    reviewer.visit(f"/houses/{survey.house.id}").submit('form[action$="address"]', **WEST._asdict())
    office.sync(west)
    assert at(west, survey).house.title == "西村 1号"


def test_a_large_village_is_shown_a_page_at_a_time_and_counted_whole(office, reviewer, phone, monkeypatch):
    monkeypatch.setattr("webapp.office.villages.views.PAGE", 2)
    for address in ("2组1号", "1组10号", "1组9号", "1组2号"):
        survey = add_survey(phone.store, address=address)
    office.sync(phone)
    page = reviewer.visit(f"/villages?{urlencode(places.area_of(survey.house)._asdict())}")
    assert re.findall(r"\d组\d+号", page.text("table")) == ["1组2号", "1组9号"] and len(page.all("tr.group")) == 1
    page = page.follow("a[rel=next]")
    assert re.findall(r"\d组\d+号", page.text("table")) == ["1组10号", "2组1号"]
    assert "0 of 3 not visited" in page.text("table") and not page.all("a[rel=next]")


def test_a_survey_by_a_later_standard_breaks_no_page_and_says_so(office, reviewer, phone, survey):
    phone.store.record(f"survey:{survey.id}", {"standard": "made-up-2099"}, author="Surveyor", action="start")
    office.sync(phone)
    village = urlencode(places.area_of(survey.house)._asdict())
    assert reviewer.visit(f"/villages?{village}").follow("tbody a").all("#flags")
    assert "cannot read its survey.1" in reviewer.visit(f"/villages/work?{village}").text("#outlooks")
