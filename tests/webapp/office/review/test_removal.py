"""A removal covers only what its author saw, and a guarded survey's is a reviewer's to decide."""

import io
from urllib.parse import urlencode

import pytest

from sync.backup import restore_backup, write_backup
from tests.webapp.office.site import EAST, add_survey, bundle, hand_in, on_both
from webapp.device_sync import policy
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.villages import assignments
from webapp.records import saving
from webapp.records.decisions import removing, reviews
from webapp.records.loading import load_survey

DANGER = {"answer:site.ground": "dangerous"}


def at(side, survey):
    return load_survey(side.store, survey.id)


def remove(device, survey, reason=""):
    return removing.remove(device.store, survey.id, reason, seen=at(device, survey).seen, author="甲")


def remove_as_the_first_release(device, survey, reason=""):
    device.store.record(f"survey:{survey.id}", {"removed": True}, author="甲", action="remove")


def find_danger(device, survey):
    assert saving.record(device.store, survey.id, DANGER, author="乙", action="answer").assessment.urgent


def listed(office):
    return [(row.address, bool(row.urgent)) for row in assignments.houses_in(office.store, EAST)]


def audited(office, survey):
    return [row.action for row in reversed(audit.page(office.store, subject=f"survey:{survey.id}"))]


@pytest.fixture
def survey(office, phone):
    made = add_survey(phone.store, "brick-meets")
    office.sync(phone)
    return made


@pytest.mark.parametrize("removal", [remove, remove_as_the_first_release])
def test_a_surveyor_removes_an_ordinary_survey_and_the_office_notes_it_once(office, phone, survey, removal):
    removal(phone, survey)
    office.sync(phone)
    reviews.state_verdicts(phone.store, [survey.id])
    office.sync(phone)
    assert (at(office, survey).removed, listed(office), audited(office, survey)) == (True, [], ["remove"])


@pytest.mark.parametrize("removal", [remove, remove_as_the_first_release])
@pytest.mark.parametrize("way", ["removal first", "danger first", "bundle"])
def test_a_danger_that_the_remover_did_not_see_stays_urgent(office, admin, phone, survey, removal, way):
    office.sync(other := office.join())
    removal(phone, survey)
    find_danger(other, survey)
    if way == "bundle":
        office.sync(other)
        hand_in(admin, bundle(phone))
    else:
        office.sync(*((phone, other) if way == "removal first" else (other, phone)))
    office.sync(phone, other)
    assert listed(office) == [("1号", True)]
    assert [side.store.summaries.count(urgent=True) for side in (phone, other)] == [1, 1]
    assert "work that they had not seen" in admin.visit(f"/surveys/{survey.id}").text("#removal")


@pytest.mark.parametrize("removal", [remove, remove_as_the_first_release])
def test_a_removal_in_a_backup_does_not_cover_work_done_here(office, removal):
    def copy(source, target):
        write_backup(source.store, out := io.BytesIO())
        restore_backup(target.store, io.BytesIO(out.getvalue()))

    a, b = office.new_device(), office.new_device()
    survey = add_survey(a.store, "brick-meets")
    copy(a, b)
    removal(a, survey)
    find_danger(b, survey)
    assert at(a, survey).removed
    copy(a, b)
    copy(b, a)
    assert [at(side, survey).removed for side in (a, b)] == [False, False]


@on_both
def test_a_reviewer_decides_on_an_urgent_survey_and_can_undo_it(office, reviewer, phone, survey):
    find_danger(phone, survey)
    with pytest.raises(Refused, match="reason"):
        remove(phone, survey)
    assert not remove(phone, survey, "录错了户").removed
    office.sync(phone)
    assert listed(office) == [("1号", True)] and "1号" in reviewer.get("/houses?flag=removal").text
    page = reviewer.visit(f"/surveys/{survey.id}")
    assert "录错了户" in page.text("#removal")
    page.submit("#remove")
    office.sync(phone)
    assert (listed(office), at(phone, survey).removed) == ([], True)
    page.submit("#keep")
    office.sync(phone)
    assert (listed(office), at(phone, survey).removal) == ([("1号", True)], None)
    assert audited(office, survey) == ["ask_removal", "remove", "bring_back"]


def test_the_first_release_only_asks_to_remove_an_approved_survey(office, reviewer, phone, survey):
    page = reviewer.visit(f"/surveys/{survey.id}").submit("#approve")
    office.sync(phone)
    remove_as_the_first_release(phone, survey)
    office.sync(phone)
    assert listed(office) == [("1号", False)]
    page.open(f"/surveys/{survey.id}").submit("#keep")
    office.sync(phone)
    assert at(phone, survey).state.values("removed") == ()
    assert audited(office, survey) == ["approve", "ask_removal", "keep"]


def test_a_reviewers_older_page_removes_nothing_and_keeps_the_reason(office, reviewer, phone, survey):
    page = reviewer.visit(f"/surveys/{survey.id}")
    find_danger(phone, survey)
    office.sync(phone)
    assert "changed since you looked" in page.submit("#remove", reason="重复").text()
    assert (page.text("#reason"), listed(office)) == ("重复", [("1号", True)])


def test_a_danger_that_arrives_after_a_reviewers_removal_brings_the_survey_back(office, reviewer, phone, survey):
    reviewer.visit(f"/surveys/{survey.id}").submit("#remove", reason="重复")
    find_danger(phone, survey)
    office.sync(phone)
    assert listed(office) == [("1号", True)]


def test_a_device_cannot_pass_its_removal_off_as_a_reviewers(office, phone, survey):
    find_danger(phone, survey)
    office.sync(phone)
    said = remove(phone, survey, "x").state.values("removal_asked")[0]
    phone.store.record(f"survey:{survey.id}", {"removed": said, "removal_decided": True}, author="", action="remove")
    office.sync(phone)
    assert listed(office) == [("1号", True)]


def test_with_no_office_the_surveyor_confirms_with_a_reason(office):
    alone = office.new_device()
    find_danger(alone, survey := add_survey(alone.store, "brick-meets"))
    with pytest.raises(Refused, match="reason"):
        remove(alone, survey)
    assert remove(alone, survey, "练习用的").removed


def test_an_urgent_house_that_stays_on_its_device_is_removed_there_until_it_is_shared(office, phone):
    find_danger(phone, survey := add_survey(phone.store, "brick-meets"))
    policy.set_stays(phone.store, survey.house.id, True, author="甲")
    assert remove(phone, survey, "练习用的").removed
    policy.set_stays(phone.store, survey.house.id, False, author="甲")
    office.sync(phone)
    assert (listed(office), phone.store.summaries.count(urgent=True)) == ([("1号", True)], 1)


def test_a_roster_house_stays_unvisited_and_is_assigned_again(office, reviewer, phone):
    office.store.record("house:h", {**EAST._asdict(), "address": "7号"}, author="Clerk", action="describe")
    first = assignments.new_visit(office.store, "h", author="Clerk")
    office.sync(phone)
    remove(phone, first)
    office.sync(phone)
    page = reviewer.visit(f"/villages?{urlencode(EAST._asdict())}")
    assert "Not visited" in page.text("tbody")
    page.submit("form.card", house=page.one("[name=house]").get("value"), surveyor="乙")
    office.sync(phone)
    [row] = phone.store.summaries.search()
    assert row.survey_id != first.id and reviews.assigned(load_survey(phone.store, row.survey_id)) == "乙"
