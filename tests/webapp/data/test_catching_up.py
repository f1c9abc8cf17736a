import json
from dataclasses import replace

import pytest

from rules.examples import every_example
from sync import Store
from webapp.app import create_app
from webapp.data import importing, survey_file
from webapp.data.views import catching_up
from webapp.host import Host
from webapp.records import summaries


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path / "data") as store:
        yield store


def files(count):
    [example] = [each.survey() for each in every_example() if each.id == "earth-demolish"]
    contents = ({**example, "house": {"village": "虚构村", "address": f"{n}号"}} for n in range(count))
    return [survey_file.read_survey(json.dumps(each).encode()) for each in contents]


def test_after_new_rules_the_app_opens_with_its_progress_and_keeps_what_it_has_done(store, monkeypatch):
    monkeypatch.setattr(summaries, "AT_ONCE", 1)
    monkeypatch.setattr(catching_up, "SECONDS_A_PAGE", 0)
    for survey, _ in importing.import_surveys(store, files(4), author=""):
        store.summaries.put(replace(store.summaries.get(survey.id), rules_version="0", conclusion="meets"))
    page = create_app(store, Host(None)).test_client().get("/").text
    assert "2 / 4" in page and "虚构村" not in page
    assert len(summaries.behind(store)) == 2
    assert "虚构村" in create_app(store, Host(None)).test_client().get("/").text
    assert [row.conclusion for row in store.summaries.search()] == ["demolish"] * 4


def test_an_import_that_is_cut_short_is_finished_by_running_it_again(store, monkeypatch):
    monkeypatch.setattr(importing, "_AT_ONCE", 2)
    next(importing.import_surveys(store, files(3), author=""))
    assert store.summaries.count() == 2
    assert [new for _, new in importing.import_surveys(store, files(3), author="")] == [False, False, True]
