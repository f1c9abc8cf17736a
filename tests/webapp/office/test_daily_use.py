"""Small things that a reviewer or an administrator meets every day."""

import io
import re

from sync.bundles import read_bundle
from tests.webapp.office.site import EAST, PASSWORD, WEST, add_photo, add_survey, bundle, hand_in, on_both
from webapp.office.accounts import users
from webapp.office.devices import enrolment
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey


@on_both
def test_approving_leads_to_the_next_in_the_reviewer_s_areas_with_its_drawing_and_photos(office, phone):
    one, two = (add_survey(phone.store, address=door) for door in "12")
    add_survey(phone.store, area=WEST)
    add_photo(phone.store, one)
    office.sync(phone)
    page = office.client("reviewer", [EAST]).visit(f"/surveys/{two.id}").press("#approve", ".primary")
    assert page.text("h1") == "东村 1" and page.all("#drawings svg") and page.all("#photos svg")
    assert "No other survey" in page.press("#approve", ".primary").text()


def test_withdrawing_a_comment_gives_the_approval_back(office, phone, reviewer):
    survey = add_survey(phone.store)
    office.sync(phone)
    page = reviewer.visit(f"/surveys/{survey.id}").submit("#approve").submit("#return", text="By mistake")
    page.press(".comment", ".quiet")
    assert reviews.state(load_survey(office.store, survey.id)) == "approved"


def test_a_new_password_lifts_a_lock_out(office, reviewer):
    def log_in(password):
        return office.stranger().post("/log-in", data={"login": reviewer.user.login, "password": password}).status_code

    assert [log_in("a wrong guess") for _ in range(6)][-1] == log_in(PASSWORD) == 429
    users.set_password(office.store, reviewer.user.login, users.hash_password("another made-up one"))
    assert log_in("another made-up one") == 303


def test_a_device_that_joins_again_is_listed_once(office, admin, phone):
    office.sync(phone)
    phone.leave()
    phone.join(office.post(phone.join_request(office.exchange.devices.invite("Again", enrolment.grants([EAST], True)))))
    office.sync(phone)
    [row] = admin.visit("/devices").all("main tbody tr")
    assert "Again" in (text := "".join(row.itertext())) and "joined before as Phone" in text


def test_a_courier_without_the_right_to_names_takes_a_receipt_back_and_is_promised_none_that_is_not(office, phone):
    add_survey(phone.store, householder="甲某")
    courier = office.client("surveyor", personal=False)
    read_bundle(phone, io.BytesIO(hand_in(courier, bundle(phone)).submit(".delivery").response.data))
    assert not phone.unsent()
    add_survey((stranger := office.new_device()).store)
    assert "no receipt" in hand_in(courier, bundle(stranger)).text()


def test_the_audit_trail_shows_no_code_in_chinese(office, phone, admin):
    survey = add_survey(phone.store)
    office.sync(phone)
    admin.post("/roster", data={"pasted": "门牌号,户主\n9号,甲某", "confirm": "yes", **EAST._asdict()})
    admin.post(
        "/new-user", data={"login": "乙", "role": "read_only", "areas": "*", "personal": "1", "password": PASSWORD}
    )
    admin.visit(f"/surveys/{survey.id}").submit("#return", about="site.intensity", text="核对")
    admin.get("/export?form=gem&status=repair&personal=no")
    admin.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    details = " ".join(each.text or "" for each in admin.visit("/audit").all("td small"))
    assert re.findall("[a-z]+", details.replace("Phone", "")) == [] and "新增 1" in details
