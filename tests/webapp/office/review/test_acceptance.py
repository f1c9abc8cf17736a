"""Accepted work at the office."""

from flask import url_for

from tests.webapp.jobs.appraisal.building import accept, confirmed, finish, judge
from tests.webapp.office.site import add_survey
from tests.webapp.screens import Tab
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS
from webapp.records import standing, works
from webapp.records.loading import load_survey


def test_an_acceptance_syncs_is_verified_and_is_erased_and_purged_with_its_house(office, admin, reader, phone):
    tab = accept(confirmed(Tab(phone.store)))
    code, survey = tab.text("#acceptance code"), tab.survey
    blobs = [survey.acceptances[0].blob, *(each.blob for each in survey.work_photos)]
    office.sync(phone)
    assert works.progress(load_survey(office.store, survey.id)).stage == "accepted"
    assert all(map(office.store.blobs.has, blobs))

    found = reader.visit(f"/verify?code={code}")
    assert "Accepted as built" in found.text("#found") and not found.all("#outdated")
    assert "独一户主" not in found.follow("#found .primary").response.text
    assert reader.get(f"/surveys/{survey.id}/report/photos/{blobs[1]}.jpg").status_code == 200
    sheet = admin.visit(f"/surveys/{survey.id}").one(".acceptance a").get("href")
    assert "独一户主" in admin.get(sheet).text

    admin.visit(f"/houses/{survey.house.id}").submit('form[action$="erase"]', erase=survey.house.number)
    office.sync(phone)
    assert "独一户主" not in admin.get(sheet).text + tab.go("report/acceptance").response.text
    admin.visit(f"/houses/{survey.house.id}").submit('form[action$="purge"]', purge=survey.house.number)
    office.sync(phone)
    assert not any(side.store.blobs.has(blob) for side in (office, phone) for blob in blobs)


def test_the_countys_contact_reaches_the_households_page_on_a_device(office, reviewer, phone):
    survey = add_survey(phone.store)
    office.sync(phone)
    with office.app.test_request_context():
        form = url_for("villages.contact", county=survey.house.county)
    reviewer.visit(form).submit("main form", contact=" <住建局> 0000-1 ")
    office.sync(phone)
    assert Tab(phone.store).open(f"/surveys/{survey.id}/notice").text("#contact") == "<住建局> 0000-1"


def test_rework_on_one_device_undoes_a_follow_up_made_on_another(office, phone):
    inspector, other = accept(confirmed(Tab(phone.store))), office.join()
    first = inspector.survey
    office.sync(phone)
    office.sync(other)
    surveyor = Tab(other.store).open(f"/surveys/{first.id}/works").submit("form[action$='/follow-up']")
    finish(surveyor)
    judge(inspector, "flue", "rework")
    office.sync(other)

    def at_the_office():
        return {
            row.id: (row.outcome, row.status) for row in rows_where(office.store, ROWS.c.house_id, [first.house.id])
        }

    assert at_the_office()[surveyor.survey_id] == ("meets", "meets")
    office.sync(phone)
    assert at_the_office() == {first.id: ("strengthen", "strengthen"), surveyor.survey_id: ("incomplete", "")}
    office.sync(other)
    for store in (office.store, phone.store, other.store):
        assert store.summaries.get(surveyor.survey_id).conclusion == "incomplete"
        assert standing.of_house(store, first.house.id).status == "strengthen"
