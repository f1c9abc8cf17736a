import pytest

from tests.webapp.screens import EXAMPLE, field
from webapp.houses.views import home

DETAILS = "main form[data-warns]"


def listed(tab, query=""):
    return [each.text for each in tab.open(f"/?{query}").all(".houses strong")]


def test_the_first_house_asks_who_is_surveying_and_the_next_keeps_the_place(tab):
    tab.start(village="Made-up village", surveyor="Surveyor A").choose("site.intensity", "7")
    assert "Surveyor A" in tab.go("history").text()
    tab.open("/houses/new")
    assert (tab.one("#village").get("value"), tab.all("#surveyor")) == ("Made-up village", [])
    assert "Copied: please confirm" in tab.submit("main form", address="No. 2").text(field("site.intensity"))


@pytest.mark.parametrize(
    "wrong", [{"address": " "}, {"address": "x" * 101}, {"latitude": "123", "longitude": "41"}, {"latitude": "41"}]
)
def test_a_refused_house_keeps_what_was_typed_and_stores_nothing(tab, wrong):
    tab.start(**{"householder": "Holder B"} | wrong)
    assert (tab.status, tab.one("#householder").get("value")) == (422, "Holder B")
    assert tab.text("main form .mistake")
    assert tab.store.position() == 0


def test_the_list_searches_filters_and_pages(tab, monkeypatch):
    tab.start("东头 100%", householder="示例户主").start("No_2").load(house={"address": "Done"})
    assert listed(tab, "q=示例户") == listed(tab, "q=%25") == ["东头 100%"]
    assert listed(tab, "q=_") == ["No_2"]
    assert listed(tab, "q=' OR 1=1 --") == []
    assert sorted(listed(tab, "only=incomplete")) == ["No_2", "东头 100%"]
    monkeypatch.setattr(home, "PAGE", 2)
    assert sorted(listed(tab) + listed(tab, "page=2")) == ["Done", "No_2", "东头 100%"]
    assert listed(tab, "page=x&only=y") == listed(tab, "page=-1") == listed(tab)


def test_a_house_reopens_where_there_is_something_to_do(tab):
    assert tab.load(without=("ring.",)).open("/").follow(".houses a").url.endswith("/sections/outside")
    assert tab.load().go("").url.endswith("/result")


def test_details_left_open_do_not_put_back_what_was_corrected_since(tab):
    old = tab.start().go("house").another()
    tab.submit(DETAILS, address="No. 9", date="2026年5月1日")
    old.submit(DETAILS, built="1998")
    assert (tab.survey.house.address, tab.survey.house.built, tab.survey.date) == ("No. 9", "1998", "2026-05-01")


def test_an_impossible_date_changes_nothing(tab):
    tab.start().go("house").submit(DETAILS, address="No. 9", date="2026-02-30")
    assert (tab.status, tab.one("#address").get("value"), tab.survey.house.address) == (422, "No. 9", "No. 1")


def test_a_removed_survey_can_be_brought_back(tab):
    tab.start().go("house").press("form.actions", "[name=removed]")
    assert (listed(tab), listed(tab, "only=removed")) == ([], ["No. 1"])
    tab.follow(".houses a").submit("form[action$='/removed']")
    assert listed(tab) == ["No. 1"]


def test_surveying_again_keeps_the_first_survey_and_asks_for_the_condition_afresh(tab):
    first = tab.load("brick-repair").survey
    tab.go("house").press("form.actions", "[formaction$='/again']")
    assert (tab.survey.house.id, tab.stored("wall.crack_mm")) == (first.house.id, {})
    assert tab.go("house").follow(f"main a[href*='{first.id}']").conclusion() == "repair"


@pytest.mark.parametrize("example", [each for each in EXAMPLE if EXAMPLE[each].survey()["standard"] == "liaoning-2021"])
def test_each_example_shows_its_conclusion_and_findings(tab, example):
    assert example.replace("-", "_").endswith(tab.load(example).one("#conclusion").get("data-conclusion"))
    assert tab.follow("a[href$='/findings']").status == 200


def test_the_language_follows_the_browser_until_it_is_chosen(tab):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh-CN,en;q=0.5"
    assert tab.open("/").one("html").get("lang") == "zh-Hans"
    tab.start().press("header form", "[value=en]")
    assert (tab.one("html").get("lang"), tab.url.endswith("/sections/site")) == ("en", True)


def test_an_address_cannot_be_edited_to_nothing(tab):
    tab.start().go("house").submit(DETAILS, address=" ")
    assert (tab.status, tab.survey.house.address) == (422, "No. 1")
