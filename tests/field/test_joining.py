"""Joining, leaving, refusals, and when a device calls."""

import threading
from urllib.parse import urlencode

import pytest
from werkzeug.wrappers import Response

from tests.field.laptops import at_office
from tests.webapp.office.site import EAST
from webapp.data import backups
from webapp.device_sync import joining
from webapp.device_sync.http_client import call, calling, post
from webapp.device_sync.syncer import Syncer
from webapp.errors import Refused
from webapp.records import briefs
from webapp.records.decisions import reviews

LINK = "https://app.example/phone/#/sync?office=https%3A%2F%2Foffice.example%2Fanju&code=0a1b"


@pytest.mark.parametrize(
    "typed",
    [
        LINK,
        f"  加入链接：{LINK}。请今天用",
        LINK[:50] + "\r\n  " + LINK[50:],
        LINK.replace("&", "&amp;"),
        LINK.replace("?", "？").replace("0a1b", "０A１B"),
        "https://app.example/#/sync?code=0a1b&office=https://office.example/anju/",
    ],
)
def test_a_link_reads_the_same_however_it_was_copied(typed):
    assert joining.read_link(typed) == ("https://office.example/anju", "0a1b")


@pytest.mark.parametrize(
    "typed", ["", "0a1b", LINK[:-10], LINK.replace("https%3A", "file%3A"), LINK.replace("office.ex", "a%40office.ex")]
)
def test_what_is_no_link_is_refused_and_stays_in_the_box(new_laptop, typed):
    laptop = new_laptop(joined=False).open(f"/sync?{urlencode({'link': typed})}")
    assert (laptop.status, laptop.one("#link").text or "") == (422, typed)
    assert "not a whole joining link" in laptop.text("#paste .mistake")


@pytest.mark.parametrize("host", ["office.example", "192.168.1.9:8640", "localhost.example", "127.0.0.1.example"])
def test_plain_http_is_refused(host):
    with pytest.raises(Refused, match="https://"):
        joining.read_invitation(f"http://{host}", "0a1b")


@pytest.mark.parametrize("host", ["localhost:8640", "127.0.0.1", "127.0.0.2", "[::1]:8640"])
def test_plain_http_is_allowed_on_loopback(host):
    assert joining.read_invitation(f"http://{host}", "0a1b").office == f"http://{host}"


def test_a_device_that_joined_over_plain_http_sends_nothing_until_it_is_given_a_safe_address(a, link, office):
    a.store.settings.set("office.address", "http://office.example")
    token, sent = a.syncer.device.link.token, []
    a.house().syncer.sync_now()
    call(a.syncer, lambda url, _: sent.append(url))
    assert (sent, a.listed("unsent")) == ([], ["1号"])
    assert "not HTTPS" in a.open("/").text("#sync-line")
    assert a.open("/sync").submit("#change-address[open] form", address="http://other.example").status == 422
    a.submit("#change-address[open] form", address=link.address).called()
    assert (at_office(office, a).house.address, a.listed("unsent"), a.syncer.device.link.token) == ("1号", [], token)


def test_opening_a_link_sends_nothing_until_the_surveyor_agrees(new_laptop, link, office):
    laptop = new_laptop(joined=False).house()
    assert link.address in laptop.open(link.invite().partition("#")[2]).text("#invitation")
    laptop.another().open("/")
    call(laptop.syncer)
    assert link.sent == []
    assert "Nothing is waiting" in laptop.submit("#invitation").called().text("#sync-state")
    assert [each["conclusion"] for each in reviews.verdicts(at_office(office, laptop)).values()] == ["meets"]


def test_a_used_code_is_named_and_the_device_keeps_its_office(a, new_laptop, link, office):
    new_laptop(joined=False).join(used := link.invite())
    assert "Another device has used this code" in a.house().join(used).text("#sync-problem")
    assert not a.sync().all("#sync-problem")
    assert at_office(office, a).house.address == "1号"


def test_a_revoked_device_stops_calling_and_a_new_code_sends_its_work(a, link, office):
    office.exchange.devices.revoke(a.syncer.device.link.token)
    assert "revoked" in a.house().sync().text("#sync-problem")
    assert (a.syncer.wait(), a.listed("unsent")) == (None, ["1号"])
    assert "revoked" in a.text("#sync-line")
    assert a.join(link.invite()).listed("unsent") == []
    assert at_office(office, a).house.address == "1号"


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (Response(status=503), "busy or down"),
        (Response(status=413), "of this size"),
        (Response(status=404), "Something other than the office"),
        (Response(status=307, headers={"Location": "/login"}), "Something other than the office"),
        (Response(b"ANJU\x63" + bytes(40)), "Update this device"),
    ],
)
def test_each_failure_has_its_reason_and_the_house_stays_unsent(a, link, reply, words):
    link.instead = reply
    assert words in a.house().sync().text("#sync-problem")
    assert a.listed("unsent") == ["1号"]


def test_a_device_calls_again_by_itself_at_growing_intervals(a, link):
    clock, waits, link.up = [0], [], False
    syncer = Syncer(a.house().store, lambda: clock[0])
    for _ in range(7):
        call(syncer)
        call(syncer)  # not due yet
        waits.append(syncer.wait())
        clock[0] += waits[-1]
    assert (waits, link.lost) == ([2, 4, 8, 16, 32, 60, 60], 7)
    link.up = True
    call(syncer)
    assert (syncer.problem, syncer.wait(), a.listed("unsent")) == ("", 120, [])


def test_a_laptop_saves_answers_while_its_background_call_waits(a, link, office):
    waiting, go_on, arrived = threading.Event(), threading.Event(), threading.Event()

    def hold():
        waiting.set()
        go_on.wait(30)
        if at_office(office, a).given["site.intensity"] == "8":
            arrived.set()

    a.house()
    link.loses = hold
    with calling(a.syncer):
        a.open("/sync").submit("#now")
        assert waiting.wait(30)
        assert a.go("sections/site").choose("site.intensity", "8").stored("site.intensity") == {"site.intensity": "8"}
        go_on.set()
        assert arrived.wait(30)
    survey = at_office(office, a)
    assert list(reviews.verdicts(survey).values()) == [briefs.verdict(survey)]


def test_a_reply_that_comes_after_leaving_is_dropped(a, link):
    def leave_meanwhile(url, data):
        a.open("/sync").submit("#leave")
        return post(url, data)

    a.house().syncer.sync_now()
    call(a.syncer, leave_meanwhile)
    assert (a.syncer.device.joined, a.syncer.problem, a.listed(), backups.only_here(a.store)) == (False, "", ["1号"], 1)


def test_a_house_that_stays_is_never_sent_and_counts_as_only_here(a, office):
    a.start("留", stays="1", householder="示例户主").add_photos().sync()
    assert (office.store.subjects("house:"), list(office.store.blobs.hashes())) == ([], [])
    assert (backups.only_here(a.store), a.listed("unsent")) == (1, [])
    assert "Stays on this device" in a.open("/").text(".houses")
    a.go("house").submit("main form[data-warns]", stays="").sync()
    assert (at_office(office, a).house.personal, backups.only_here(a.store)) == ({"householder": "示例户主"}, 0)


def test_a_house_outside_the_area_is_warned_of_before_and_after(a):
    assert a.open("/houses/new").one("#village").get("value") == EAST.village
    assert "outside your area" in a.start(village="别村").text(".notice.warning")
    assert a.sync().sync().all("#sync-held")
    assert "Nothing is waiting" not in a.text() and "别村" in a.text("#sync-held")
    a.follow("#sync-held a").submit("main form[data-warns]", village=EAST.village)
    assert not a.sync().all("#sync-held") and "Nothing is waiting" in a.text()
