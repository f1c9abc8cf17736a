"""Who is let in: by which address, with which code and rights, and after a restore."""

import io
from dataclasses import replace

import pytest

from sync import Refused
from sync.bundles import receive_bundle
from sync.letters import open_letter
from tests.webapp.office.site import EAST, PASSWORD, WEST, Site, add_survey, bundle
from webapp.office import audit, maintenance
from webapp.office.accounts import readmission, users
from webapp.office.config import Config
from webapp.office.devices import enrolment


def log_in(office, login):
    return office.stranger().visit("/log-in").submit("main form", login=login, password=PASSWORD)


@pytest.fixture
def backup(office, admin, reviewer, phone):
    maintenance.back_up(office.store, file := io.BytesIO())
    return file


def test_after_a_restore_nobody_is_let_in_until_an_administrator_confirms(office, admin, reviewer, phone, new_store):
    stolen, gone = office.join(name="Stolen"), office.client("reviewer")
    users.change(office.store, replace(gone.user, disabled=True))
    maintenance.back_up(office.store, backup := io.BytesIO())
    office.exchange.devices.revoke(stolen.link.token)
    maintenance.restore(store := new_store(), backup)
    restored = Site(store, new_store)
    add_survey(phone.store)
    for device in (phone, stolen):
        with pytest.raises(Refused, match="has not confirmed"):
            restored.sync(device)
    posted = restored.stranger().post("/log-in", data={"login": admin.user.login, "password": PASSWORD})
    assert (posted.location, store.subjects("survey:")) == ("/set-up", [])

    typed = {"code": maintenance.setup_code(store), "login": "new", "password": PASSWORD, "again": PASSWORD}
    page = restored.stranger().visit("/set-up").submit("main form", **typed)
    assert (page.url, len(page.all("#waiting [type=checkbox]"))) == ("/waiting", 4)
    assert "before paying anyone" in page.text("#enter-again")
    assert "once an administrator has confirmed" in log_in(restored, admin.user.login).text()
    for count in (3, 0):  # The second time, from a page that was left open.
        form = {"login": [admin.user.login, reviewer.user.login, gone.user.login], "token": phone.link.token}
        assert f"Confirmed: {count}" in page.client.post("/waiting", data=form, follow_redirects=True).text
    restored.sync(phone)
    assert [log_in(restored, each.user.login).status for each in (reviewer, gone)] == [200, 422]
    assert (len(store.subjects("survey:")), len(audit.page(store, action="confirmed"))) == (1, 3)
    assert [each.name for each in readmission.waiting(restored.exchange).devices] == ["Stolen"]
    assert page.open("/").all("#restored")


def test_a_file_from_a_device_that_waits_is_held_and_gets_no_receipt(phone, backup, new_store):
    maintenance.restore(store := new_store(), backup)
    restored = maintenance.open_office(store)
    add_survey(phone.store)
    delivery = receive_bundle(restored, io.BytesIO(bundle(phone)))
    assert ({each.reason for each in restored.review.held()}, delivery.answer["requests"]) == ({"waiting"}, [])
    assert store.subjects("survey:") == []


def test_a_restore_into_the_same_office_shuts_nobody_out(office, phone, backup):
    maintenance.restore(office.store, backup)
    assert not readmission.anyone_waits(office.store)
    office.sync(phone)


def test_a_joining_code_is_listed_until_it_is_used_or_cancelled(office, admin):
    devices = office.exchange.devices
    used, left = (devices.invite(name, enrolment.grants([EAST], True)) for name in ("Used", "Left"))
    devices.invite("Expired", enrolment.grants([EAST], True), seconds=0)
    office.join_by(used)
    page = admin.visit("/devices")
    assert [each.text for each in page.all("#codes tbody td:first-child")] == ["Left"]
    form, other = {"id": page.one("#codes [name=id]").get("value")}, office.client("administrator", [WEST])
    assert not other.visit("/devices").all("#codes")
    other.post("/devices/cancel-code", data=form)
    assert "is cancelled" in page.submit("#codes form").text() and not page.all("#codes")
    assert "already used, cancelled" in admin.post("/devices/cancel-code", data=form, follow_redirects=True).text
    with pytest.raises(Refused, match="does not know this code"):
        office.join_by(left)
    assert [each.detail for each in audit.page(office.store, action="invitation_cancelled")] == ["Left"]


def test_a_grant_that_is_silent_on_personal_details_gives_no_right_to_them(office, phone):
    add_survey(phone.store, householder="独一户主")
    device = office.join_by(office.exchange.devices.invite("Old", {"areas": [list(EAST)]}))
    office.sync(phone, device)
    assert (len(device.store.subjects("survey:")), list(device.store.private.entries())) == (1, [])


@pytest.mark.parametrize(
    "config, caller, scheme, refusal",
    [
        (Config(), "192.0.2.7", "http", "not_https"),
        (Config(), "192.0.2.7", "https", None),
        (Config(), "::1", "http", None),
        (Config(public_url="https://anju.example.org"), "192.0.2.7", "http", None),  # from its proxy
    ],
)
def test_the_office_takes_plain_http_only_from_itself_or_its_proxy(store, new_store, config, caller, scheme, refusal):
    office = Site(store, new_store, config=config)
    request = office.new_device().join_request(office.exchange.devices.invite("Laptop"))
    reply = office.stranger().post("/sync", data=request, url_scheme=scheme, environ_base={"REMOTE_ADDR": caller})
    assert open_letter(reply.data).head.get("refused") == refusal
