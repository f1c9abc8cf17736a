"""After an update of the rules, offices and devices assess again unasked, and signed reports stay as signed."""

import pytest
from sqlalchemy import update

from rules.engine import assess, read_answers
from sync.tables import SUMMARIES
from tests.webapp.office import county
from tests.webapp.office.site import Site, add_survey, on_both
from tests.webapp.screens import Tab
from webapp import dates
from webapp.office.devices.policy import changed
from webapp.office.index import deriving, ranking, updating
from webapp.office.index.tables import ROWS
from webapp.records import model, summaries
from webapp.records.decisions import reviews
from webapp.records.model import survey_subject
from webapp.records.surveyor import Surveyor
from webapp.reports import signing


@pytest.fixture
def surveys(store, monkeypatch):
    """Stored, and the first signed, under made-up older rules by which every house meets."""
    updating.migrate(store)
    Site(store, None)
    sound = county.example("brick-meets")["answers"]
    with monkeypatch.context() as older:
        older.setattr(model, "assess", lambda standard, _, **__: assess(standard, read_answers(standard, sound)))
        for module in (summaries, deriving, ranking, signing):
            older.setattr(module, "VERSION", "0")
        found = [
            add_survey(store, id, address=id) for id in ("brick-landslide-relocate", "brick-repair", "brick-meets")
        ]
        found[0] = signing.sign(store, found[0].id, Surveyor("A", "", "Course"), date=dates.today())
        with store.transaction():
            changed(store, [survey_subject(each.id) for each in found])
    assert set(county.statuses(store).values()) == {"meets"}
    return found


@on_both
@pytest.mark.parametrize("first_release", [False, True])
def test_an_office_assesses_again_by_itself_and_lists_the_houses_that_changed(
    store, surveys, first_release, monkeypatch
):
    if first_release:  # which kept no briefs
        with store.transaction():
            store.database.write(update(ROWS).values(brief=""))
            store.database.write(update(SUMMARIES).values(brief=""))
    monkeypatch.setattr(updating, "START_SECONDS", 0)
    office = Site(store, None)
    office.work()
    reader, (slope, cracked, _) = office.client("read_only"), surveys
    assert [county.statuses(store)[each.house.id] for each in surveys] == ["relocate", "repair", "meets"]
    assert reader.visit("/").text("#reassessed").endswith("2.")
    assert county.listed(reader, "/houses?reassessed=yes") == [slope.id, cracked.id]
    assert reader.visit("/houses?reassessed=yes").text(".was") == "Before the new rules: Meets · Not urgent"
    county.write(store, f"survey:{cracked.id}", {"note:": "Seen"})
    county.survey(store, slope.id, slope.house.id, "brick-meets")
    assert county.listed(reader, "/houses?reassessed=yes") == [cracked.id]
    county.assert_consistent(store)


def test_a_device_lists_the_houses_that_changed(store, surveys):
    tab = Tab(store).open("/").follow("#reassessed a")
    assert [each.text.split()[-1] for each in tab.all(".houses strong")] == ["brick-landslide-relocate", "brick-repair"]


def test_a_signed_report_stays_as_signed_and_says_beside_it_that_todays_rules_differ(store, surveys):
    survey, tab, reader = surveys[0], Tab(store), Site(store, None).client("read_only")
    pages = [tab.open(f"/surveys/{survey.id}/result").another(), tab.go("report/")]
    pages.append(reader.visit(f"/verify?code={reviews.check_code(survey.id, survey.reports[0])}"))
    for page in pages:
        assert "Today's rules differ" in page.text(".older-rules") and "Relocate" in page.text(".older-rules")
    assert "Meets the standard" in tab.text("main") and "Relocate" not in tab.text("main")
