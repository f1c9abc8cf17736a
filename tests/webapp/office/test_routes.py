"""Every route of the URL map, as every role, as a stranger, and from outside the house's area."""

import io
import zipfile
from urllib.parse import urlencode

import pytest
from sqlalchemy import select

from tests.webapp.office.site import EAST, WEST, add_photo, add_survey, bundle, hand_in
from webapp.dates import today
from webapp.office import access, models
from webapp.office.accounts import users
from webapp.office.accounts.users import ROLES
from webapp.office.dashboard.exports import FORMS
from webapp.office.devices import deliveries
from webapp.office.public import links
from webapp.records.areas import Area
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.surveyor import Surveyor
from webapp.reports import signing

ADDRESS, NAME, PHONE = "独一无二巷9号", "独一户主", "00012345678"
PUBLIC = {"static", "exchange.sync", "account.log_in", "account.set_up", "account.set_language", "public_check"}
# By endpoint, or else by blueprint. Any other is for every role to read.
LEAST_ROLE = {
    "administrator": "kept_columns managing damage devices house.erase house.purge",
    "reviewer": "dashboard.start_reassessing imports house.correct villages.assign villages.prices "
    "villages.contact deciding.issue deciding.withdraw public.links public.poster public.close "
    "bundles.held_records bundles.decide review.settle review.send_back review.withdraw review.approve review.sign "
    "funding.terms funding.freeze household.override household.enter "
    "review.confirm_later merging county_questions review.remove review.keep",
    "surveyor": "evacuations.record bundles.index bundles.receive bundles.reply",
}
WHOLE_OFFICE = {
    "kept_columns.index",
    "damage.index",
    "damage.check",
    "damage.accept",
    "managing.settings",
    "managing.waiting",
    "managing.audit_trail",
    "bundles.held_records",
    "bundles.decide",
}


def named(endpoint, names):
    return endpoint in names or endpoint.partition(".")[0] in names


def roles_for(endpoint):
    least = next((role for role, names in LEAST_ROLE.items() if named(endpoint, names.split())), "read_only")
    return list(ROLES)[: list(ROLES).index(least) + 1]


@pytest.fixture
def calls(office, admin):
    """Each route's method, endpoint and address, filled in with things that lie in the east."""
    phone = office.join([EAST], name="东村的手机")
    survey = add_survey(phone.store, address=ADDRESS, householder=NAME, phone=PHONE)
    photo = add_photo(phone.store, survey)
    [signed] = signing.sign(phone.store, survey.id, Surveyor("A", "", "Course"), date=today()).reports
    hand_in(admin, bundle(phone))
    values = {
        "survey_id": survey.id,
        "house_id": survey.house.id,
        "photo_id": photo.id,
        "blob": photo.blob,
        "token": phone.link.token,
        "login": office.client("surveyor", [EAST]).user.login,
        "link": links.make(office.store, EAST, ""),
        "delivery_id": deliveries.of(office.store, admin.user.login)[0].id,
        "filename": "office.css",
    }
    village = urlencode(EAST._asdict())
    queries = {
        "review.verify": [f"code={reviews.check_code(survey.id, signed)}"],
        "dashboard.export": [f"form={form}&{more}" for form in FORMS for more in ("", "personal=yes")],
        **{name: ["", village, "personal=yes"] for name in ("dashboard", "api")},
        **{name: ["", village] for name in ("villages", "evacuations", "county_questions")},
        "deciding": ["", f"{village}&kind=half_wall"],
    }
    found = []
    for rule in office.app.url_map.iter_rules():
        path = rule.build({name: values[name] for name in rule.arguments})[1]
        for query in queries.get(rule.endpoint) or queries.get(rule.endpoint.partition(".")[0], [""]):
            found += [(method, rule.endpoint, f"{path}?{query}") for method in rule.methods - {"HEAD", "OPTIONS"}]
    return sorted(found, key=lambda call: (call[1] == "account.log_out", call))


def readable(response):
    data = response.get_data()
    if zipfile.is_zipfile(io.BytesIO(data)):
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            data = b"".join(map(archive.read, archive.namelist()))
    text = data.decode(errors="replace")
    return text + (str(response.json) if response.is_json else "")


def standing(store):
    kept = map(models.table_of, (models.Account, models.Option, models.PublicLink))
    return store.position(), [store.database.read(select(table)) for table in kept]


def test_every_route_declares_who_may_use_it(office):
    with office.app.app_context():
        rules = {endpoint: access.rule_for(endpoint) for endpoint in office.app.view_functions}
    assert [endpoint for endpoint, rule in rules.items() if rule == access.Rule()] == []
    assert [endpoint for endpoint, rule in rules.items() if rule.public != named(endpoint, PUBLIC)] == []


def test_a_route_that_declares_nothing_is_refused_even_to_the_administrator(office, admin):
    office.app.add_url_rule("/forgotten", "forgotten", lambda: "secret")
    assert admin.get("/forgotten").status_code == 403


def test_a_stranger_is_sent_to_log_in(office, calls):
    stranger, before = office.stranger(), standing(office.store)
    for method, endpoint, url in calls:
        response = stranger.open(url, method=method)
        if url.startswith("/api/"):
            assert response.status_code == 401, url
        elif not named(endpoint, PUBLIC):
            assert (response.status_code, response.location.partition("?")[0]) == (303, "/log-in"), url
        assert response.status_code < 500 and ADDRESS not in readable(response), url
    assert standing(office.store) == before


@pytest.mark.parametrize("role", ROLES)
def test_each_role_gets_its_routes_and_no_others(office, calls, role):
    client, shown = office.client(role, personal=False), set()
    for method, endpoint, url in calls:
        before = standing(office.store)
        response = client.open(url, method=method)
        text = readable(response)
        if "personal=yes" not in url:
            assert (response.status_code == 403) == (role not in roles_for(endpoint)), (method, url)
        assert response.status_code < 500 and NAME not in text and PHONE not in text, (method, url)
        if role == "read_only" or method == "GET" or response.status_code == 403:
            assert standing(office.store) == before, (method, url)
        shown |= {endpoint} if ADDRESS in text else set()
    assert shown >= {"review.survey", "review.house", "review.show_report", "review.verify", "villages.show"}
    assert shown >= {"dashboard.listing", "dashboard.export", "api.houses", "api.survey"}


def test_nothing_of_another_area_is_shown_or_changed(office, calls):
    client = office.client("administrator", [WEST, Area("别的县", EAST.township, EAST.village)])
    before = standing(office.store)
    for method, endpoint, url in calls:
        response = client.open(url, method=method)
        text = readable(response)
        assert response.status_code < 500, url
        assert not [each for each in (ADDRESS, NAME, "东村的手机") if each in text], url
        if endpoint in WHOLE_OFFICE:
            assert response.status_code == 403, url
        elif "<" in next(office.app.url_map.iter_rules(endpoint)).rule and not named(endpoint, PUBLIC):
            assert response.status_code == 404, url
    assert standing(office.store) == before and not office.exchange.devices.all()[0].revoked


def test_ids_in_a_form_are_checked_like_those_in_an_address(office, phone):
    east, west = add_survey(phone.store), add_survey(phone.store, area=WEST)
    photo = add_photo(phone.store, east)
    office.sync(phone)
    client = office.client("reviewer", [WEST])
    assert client.post("/assign", data={"survey": [west.id, east.id], "surveyor": "X"}).status_code == 404
    assert reviews.assigned(load_survey(office.store, west.id)) == ""
    assert client.get(f"/surveys/{west.id}/report/photos/{photo.blob}.jpg").status_code == 404
    assert client.post(f"/houses/{west.house.id}/address", data={**EAST._asdict(), "address": "1"}).status_code == 422


def test_a_token_reads_as_its_user_and_never_writes(office, phone):
    east, west = add_survey(phone.store), add_survey(phone.store, area=WEST)
    office.sync(phone)
    client, program = office.client("reviewer", [WEST]), office.stranger()
    headers = office.bearer(client)
    assert [program.get(f"/surveys/{each.id}", headers=headers).status_code for each in (east, west)] == [404, 200]
    assert (
        program.post(f"/surveys/{west.id}/approve", data={"seen": west.fingerprint}, headers=headers).status_code == 401
    )
    session = users.issue_key(office.store, client.user.login, "session")
    assert program.get("/account", headers={"Authorization": f"Bearer {session}"}).status_code == 401


def test_a_form_from_another_site_is_refused(office, admin):
    office.app.config["WTF_CSRF_ENABLED"] = True
    assert admin.post("/settings", data={"name": "Forged"}).status_code == 403
    assert "Real" in admin.visit("/settings").submit("main form", name="Real").text("header")
    assert office.join().joined
