"""Many houses at once: each is assessed once, outside the write lock, and never stored without its result."""

import io
import json

import pytest

from rules.examples import every_example
from sync import batches
from sync.personal_details import RIVAL
from tests.webapp.office.site import EAST, Site, add_survey
from webapp.data.importing import import_surveys
from webapp.data.survey_file import read_survey
from webapp.device_sync import policy
from webapp.office import maintenance
from webapp.office.devices.policy import OfficePolicy, changed
from webapp.office.imports import households
from webapp.office.index import updating
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS
from webapp.records import model, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.model import house_subject, survey_subject
from webapp.sheets.roster import read_roster

EXAMPLES = {"brick-meets": "meets", "earth-demolish": "demolish", "brick-repair": "repair"}


class Cut(BaseException):
    pass


@pytest.fixture(autouse=True)
def a_house_to_a_batch(monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 2)
    monkeypatch.setattr(batches, "BATCH_SECONDS", 0)


@pytest.fixture
def surveys(phone):
    return [add_survey(phone.store, id, address=f"{n}号", householder=f"户主{n}") for n, id in enumerate(EXAMPLES)]


def watch(monkeypatch, store):
    """For each assessment from now on, whether this store's lock was held."""
    locked, assess = [], model.assess

    def watched(*arguments, **options):
        locked.append(store.database._turns.threads.locked())
        return assess(*arguments, **options)

    monkeypatch.setattr(model, "assess", watched)
    return locked


def cut_at_second_batch(monkeypatch, kind):
    calls, preparing = [], kind.preparing

    def cutting(*arguments):
        calls.append(None)
        if len(calls) == 2:
            raise Cut
        return preparing(*arguments)

    monkeypatch.setattr(kind, "preparing", cutting)


def outcomes(store, surveys):
    found = {row.id: row.outcome for row in rows_where(store, ROWS.c.id, [each.id for each in surveys])}
    assert {survey_subject(id) for id in found} == set(store.subjects("survey:"))
    return [found[each.id] for each in surveys if each.id in found]


def test_a_house_and_its_householder_cost_one_assessment_with_no_lock_held(office, phone, surveys, monkeypatch):
    locked = watch(monkeypatch, office.store)
    office.sync(phone)
    assert locked == [False] * 3
    assert outcomes(office.store, surveys) == [*EXAMPLES.values()]
    assert [row.survey_id for row in office.store.summaries.search("户主1")] == [surveys[1].id]
    rows = rows_where(office.store, ROWS.c.id, [each.id for each in surveys])
    updating.rebuild(office.store)
    assert set(rows_where(office.store, ROWS.c.id, [each.id for each in surveys])) == set(rows)


def test_a_new_laptop_does_the_same(office, phone, surveys, monkeypatch):
    office.sync(phone)
    laptop = office.join()
    locked = watch(monkeypatch, laptop.store)
    office.sync(laptop)
    assert locked == [False] * 3
    assert [row.conclusion for row in laptop.store.summaries.search("户主1")] == ["demolish"]


def test_what_is_written_between_the_assessment_and_the_lock_counts(office, phone, monkeypatch):
    survey = add_survey(phone.store, "brick-meets")
    office.sync(phone)
    saving.record(phone.store, survey.id, {"date": "2026-05-02"}, author="", action="date")
    transaction, preparing = office.store.transaction, OfficePolicy.preparing

    def overtaken():
        monkeypatch.setattr(office.store, "transaction", transaction)
        with transaction():
            office.store.record(survey_subject(survey.id), {ANSWER + "site.intensity": None}, author="", action="x")
            changed(office.store, [survey_subject(survey.id)])
        return transaction()

    def prepared(*arguments):
        monkeypatch.setattr(office.store, "transaction", overtaken)
        return preparing(*arguments)

    monkeypatch.setattr(OfficePolicy, "preparing", prepared)
    office.sync(phone)
    assert outcomes(office.store, [survey]) == ["incomplete"]


def test_first_details_that_two_people_dispute_reach_the_index(office, phone):
    survey = add_survey(phone.store)
    for name in ("甲", f"甲{RIVAL}乙"):
        phone.store.private.set(house_subject(survey.house.id), {"householder": name})
    office.sync(phone)
    assert [row.disputed for row in rows_where(office.store, ROWS.c.id, [survey.id])] == [True]


def test_a_backlog_that_is_cut_short_keeps_whole_houses_and_is_sent_again(office, phone, surveys, monkeypatch):
    cut_at_second_batch(monkeypatch, OfficePolicy)
    with pytest.raises(Cut):
        office.sync(phone)
    assert outcomes(office.store, surveys) == ["meets"]
    assert survey_subject(surveys[0].id) in phone.unsent()
    office.sync(phone)
    assert outcomes(office.store, surveys) == [*EXAMPLES.values()]


def test_a_pull_that_is_cut_short_still_tells_an_office_that_was_put_back(office, phone, surveys, monkeypatch):
    office.sync(phone)
    laptop = office.join()
    cut_at_second_batch(monkeypatch, policy.Houses)
    with pytest.raises(Cut):
        office.sync(laptop)
    assert laptop.store.subjects("survey:") == [survey_subject(surveys[0].id)]
    assert laptop.link.seen == [office.store.log.head()]


def test_a_restore_that_is_cut_short_lists_all_it_stored_and_goes_on(office, phone, surveys, new_store, monkeypatch):
    office.sync(phone)
    maintenance.back_up(office.store, backup := io.BytesIO())
    store = Site(new_store(), new_store).store
    locked = watch(monkeypatch, store)
    cut_at_second_batch(monkeypatch, OfficePolicy)
    with pytest.raises(Cut):
        maintenance.restore(store, backup)
    assert outcomes(store, surveys) == ["meets"]
    maintenance.restore(store, backup)
    assert outcomes(store, surveys) == [*EXAMPLES.values()]
    assert locked == [False] * 3


def test_a_verdict_comes_from_the_summary_unless_that_is_behind_the_log(phone, surveys, monkeypatch):
    locked = watch(monkeypatch, phone.store)
    phone.store.record(survey_subject(surveys[0].id), {ANSWER + "site.intensity": None}, author="", action="answer")
    policy.Verdicts(phone).state()
    assert len(locked) == 1
    stated = [said for each in surveys for said in reviews.verdicts(load_survey(phone.store, each.id)).values()]
    assert [said["conclusion"] for said in stated] == ["incomplete", "demolish", "repair"]


def test_files_are_imported_with_one_assessment_each_and_no_lock_held(phone, monkeypatch):
    examples = {each.id: each.survey() for each in every_example() if each.id in EXAMPLES}
    files = [read_survey(json.dumps(examples[id]).encode()) for id in EXAMPLES]
    locked = watch(monkeypatch, phone.store)
    stored = [*import_surveys(phone.store, [*files, files[0]], author="")]
    assert locked == [False] * 3 and [new for _, new in stored] == [True, True, True, False]
    assert [phone.store.summaries.get(each.id).conclusion for each, _ in stored] == [*EXAMPLES.values(), "meets"]


def test_a_roster_is_assessed_with_no_lock_held_and_listed_as_a_rebuild_lists_it(office, phone, surveys, monkeypatch):
    office.sync(phone)
    rows = [f"{','.join(EAST)},{n}号,户主{n},{1980 + n},{'甲乙'[n % 2]}" for n in range(1, 7)]
    table = read_roster("\n".join(["县,乡镇,村,门牌号,户主,建造年份,调查员", *rows]))
    job = households.Import(office.store)
    steps = job.preview(table)
    assert households.count(steps) == {"new": 4, "changed": 2, "same": 0}
    locked = watch(monkeypatch, office.store)
    job.write(steps, author="")
    assert locked == [False] * 3
    listed = rows_where(office.store, ROWS.c.village, [EAST.village])
    found = {row.address: (row.outcome, row.built, row.assigned) for row in listed}
    assert found["1号"] == ("demolish", "1981", "乙")
    assert [found[f"{n}号"] for n in (3, 4, 5)] == [("unvisited", f"198{n}", "甲乙"[n % 2]) for n in (3, 4, 5)]
    assert [row.title for row in office.store.summaries.search("户主6")] == [f"{EAST.village} 6号"]
    for row in listed:
        updating.refresh(office.store, [survey_subject(row.id)])
    assert set(rows_where(office.store, ROWS.c.village, [EAST.village])) == set(listed)
