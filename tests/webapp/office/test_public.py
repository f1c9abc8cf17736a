"""The public self-check, and the prices and totals of strengthening."""

from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest

from tests.rules.householders import replies_for
from tests.webapp.office.site import EAST, WEST, Site, add_survey, on_both
from webapp.jobs.appraisal import planning
from webapp.office.accounts.rate_limits import Limit
from webapp.office.public import views
from webapp.records.decisions import reviews
from webapp.records.loading import load_house, load_survey


@pytest.fixture
def link(reviewer):
    poster = reviewer.visit("/self-checks/links").submit("main form", area="示例县 东山镇 东村", contact="村委会 000")
    assert poster.all(".qr svg")
    return poster.text("#link")


def send(client, link, address, **replies):
    return client.post(
        f"{link}keep", data={**replies_for(**replies), "consent": "yes", "address": address, "token": "t"}
    )


@on_both
def test_a_self_check_arrives_urgent_first_and_starts_a_visit(office, reviewer, link):
    office.app.config["WTF_CSRF_ENABLED"] = True
    villager = office.stranger()
    assert "Set-Cookie" not in villager.get(link).headers
    assert (
        send(villager, link, "1号").status_code
        == send(villager, link, "2号", crack="wide", crack_at="back").status_code
        == 200
    )
    assert reviewer.visit("/verify").text(".places [href='/houses'] .pressing") == "1 urgent"
    assert not office.client("reviewer", [WEST]).visit("/verify").all(".pressing")
    page = reviewer.visit("/self-checks")
    assert [page.text(f"tbody tr:nth-child({n}) label") for n in (1, 2)] == ["东村 2号", "东村 1号"]
    urgent = page.one("tbody input").get("value")
    assert "2号" not in page.submit("main form", survey=urgent, surveyor="小李").text()
    assert not page.all(".places .pressing")
    assert "Keep out" in reviewer.visit(f"/surveys/{urgent}").text("#self-check")
    phone = office.join([EAST])
    office.sync(phone)
    visit = load_survey(phone.store, urgent)
    assert reviews.assigned(visit) == "小李" and visit.assessment.answers.unconfirmed


def result_page(office, link, token="carried from the first question", **replies):
    page = office.stranger().visit(link)
    replies = replies_for(**replies or {"crack": "wide", "crack_at": "back"})
    page.follow("a.main")
    return page.submit("main form", **replies, go="result", token=token)


def sent_houses(office):
    return [load_house(office.store, each.removeprefix("house:")) for each in office.store.subjects("house:")]


def test_a_self_check_belongs_to_the_village_of_its_link(office, link):
    page = result_page(office, link)
    assert not page.all("#village") and "东山镇 东村" in page.text("#place")
    page.submit("#keep", address="3号", village="东", consent="yes")
    assert office.client("surveyor", [EAST]).visit("/self-checks").text("tbody td").startswith("东村 3号")


def test_the_receipt_outlasts_a_change_of_language(office, link):
    page = result_page(office, link).submit("#keep", address="3号", consent="yes")
    [house] = sent_houses(office)
    assert house.number in page.submit("header form", lang="zh").text(".done")
    page.submit("#keep", address="3 号", consent="yes")
    assert len(sent_houses(office)) == len(office.store.subjects("survey:")) == 1


def test_every_page_of_one_check_carries_one_token(office, link):
    page = office.stranger().visit(link).follow("a.main")
    token = page.one("main [name=token]").get("value")
    page.submit("main form", kind="masonry").submit("header form", lang="zh").submit("main form", go="result")
    assert page.one("#keep [name=token]").get("value") == token


def test_going_back_to_correct_the_phone_corrects_the_one_house(office, link):
    for phone in ("000 0001", "000 0002"):
        result_page(office, link).submit("#keep", address="3号", householder="张三", phone=phone, consent="yes")
    assert [each.personal for each in sent_houses(office)] == [{"householder": "张三", "phone": "000 0002"}]
    assert len(office.store.subjects("survey:")) == 1


def test_the_receipt_corrects_an_address_unless_the_office_has(office, reviewer, link):
    page = result_page(office, link).submit("#keep", address="3号", consent="yes")
    page.submit("#keep", address="8号", consent="yes")
    [house] = sent_houses(office)
    assert house.address == "8号"
    reviewer.visit(f"/houses/{house.id}").submit('form[action$="/address"]', address="二组8号")
    page.submit("#keep", phone="000 0003", consent="yes")
    assert [(each.address, each.personal) for each in sent_houses(office)] == [("二组8号", {"phone": "000 0003"})]


def test_other_replies_for_one_house_hide_no_warning_and_a_neighbour_is_another_house(office, reviewer, link):
    result_page(office, link).submit("#keep", address="3号", consent="yes")
    result_page(office, link, ring="missing").submit("#keep", address="3号", consent="yes")
    assert len(sent_houses(office)) == 1
    assert reviewer.visit("/verify").text(".places [href='/houses'] .pressing") == "1 urgent"
    result_page(office, link).submit("#keep", address="4号", consent="yes")
    result_page(office, link, token="a stranger's").submit("#keep", address="4号", consent="yes")
    assert len(sent_houses(office)) == 3


def test_the_public_form_is_limited_across_workers_and_can_be_closed(office, reviewer, link, new_store, monkeypatch):
    monkeypatch.setattr(views, "SENDS", Limit("send", 2, 3600))
    monkeypatch.setattr(views, "PAGES", Limit("page", 6, 600))
    workers = [office.stranger(), Site(office.store, new_store).stranger()]
    assert [send(workers[n % 2], link, f"{n}号").status_code for n in range(3)] == [200, 200, 429]
    assert len(office.store.subjects("house:")) == 2
    assert send(workers[0], link, "x" * 9000).status_code == 413
    reviewer.visit("/self-checks/links").submit('form[action$="close"]')
    assert [workers[0].get(link).status_code for _ in range(4)][::3] == [404, 429]


@on_both
def test_a_public_page_waits_for_no_writer_and_is_counted_all_the_same(office, link, new_store, monkeypatch):
    monkeypatch.setattr(views, "PAGES", Limit("page", 3, 600))
    first, second = office.stranger(), Site(office.store, new_store).stranger()
    with ThreadPoolExecutor(1) as pool, office.store.transaction():
        assert [pool.submit(first.get, link).result().status_code for _ in range(4)] == [200, 200, 200, 429]
    assert [each.get(link).status_code for each in (first, second)] == [429, 429]


def test_prices_reach_devices_and_total_a_village(office, reviewer, phone):
    surveys = [add_survey(phone.store, "brick-repair", address=f"{n}号") for n in (1, 2)]
    add_survey(phone.store, "brick-landslide-relocate", address="3号")
    office.sync(phone)
    work = f"/villages/work?county={EAST.county}&township={EAST.township}&village={EAST.village}"
    assert reviewer.visit(work).all("#due")
    office.work()
    page = reviewer.visit(work)
    assert "No price" in page.text() and not page.all("#total")
    typed = {each.id: "１００" for each in planning.PRICED}
    assert page.follow('a[href^="/prices"]').submit("main form", **typed | {"patch": "cheap"}).status == 422
    assert page.one("#fill_crack").get("value") == "１００" and planning.prices(office.store, EAST.county) == {}
    page.submit("main form", patch="100")
    office.sync(phone)
    prices = planning.prices(phone.store, EAST.county)
    assert set(prices.values()) == {Fraction(100)}
    assert planning.planned(surveys[0], prices).cost == 200  # one chimney and one cracked wall
    office.work()
    assert reviewer.visit(work).text("#total") == "400"
    assert office.client("reviewer", [EAST]).get(f"/prices?county={EAST.county}").status_code == 404
