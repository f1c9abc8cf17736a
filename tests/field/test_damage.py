"""A damaged survey or photo is named and set aside, holds up no other, and is mended by any good copy."""

import io

import pytest

from sync.bundles import read_bundle, receive_bundle, write_replies
from sync.errors import DamagedHistory
from sync.tables import LOGS
from tests.field.spoiling import blob_file, flip_history, wipe_first_page
from tests.webapp.office.site import add_photo, add_survey, bundle, on_both
from webapp.data import backups, damage
from webapp.device_sync import policy
from webapp.office import maintenance
from webapp.office.index import tables
from webapp.office.index.queries import rows_where
from webapp.records import houses, saving, standing
from webapp.records.loading import load_house, load_survey


def ids(store):
    return {row.survey_id for row in store.summaries.search()}


def named(store):
    return [each.name for each in store.damage.listed()]


def spoil(store, subject):
    body = store.log.rows([subject])[subject].body
    with store.transaction():
        store.database.write(LOGS.update().where(LOGS.c.subject == subject).values(body=body.replace(b"a", b"c", 1)))


def answer(store, survey, key="note:site.intensity", value="later"):
    return saving.record(store, survey.id, {key: value}, author="Surveyor", action="answer")


@pytest.fixture
def phone(office):
    return office.join()


@pytest.fixture
def two(office, phone):
    """A house that passes and one that fails, each with a photo, on the phone and at the office."""
    made = [
        add_survey(phone.store, name, address=door)
        for name, door in (("brick-meets", "1号"), ("earth-demolish", "2号"))
    ]
    for survey in made:
        add_photo(phone.store, survey, survey.id.encode())
    office.sync(phone)
    return [load_survey(phone.store, each.id) for each in made]


@on_both
def test_a_new_phone_gets_the_rest_and_then_the_survey_that_its_surveyor_has_mended(office, phone, two):
    spoil(office.store, f"survey:{two[0].id}")
    new = office.join()
    office.sync(new)
    assert (ids(new.store), named(office.store)) == ({two[1].id}, [f"survey:{two[0].id}"])
    [row] = rows_where(office.store, tables.ROWS.c.id, [two[0].id])
    assert (row.status, row.flags, row.address) == ("incomplete", "unreadable", "1号")
    office.sync(phone, new)
    assert (named(office.store), office.exchange.review.count()) == ([], 0)
    assert load_survey(new.store, two[0].id).given == two[0].given
    [row] = rows_where(office.store, tables.ROWS.c.id, [two[0].id])
    assert (row.status, row.flags) == ("meets", "")


@pytest.mark.parametrize("kind", ["survey", "house"])
def test_work_that_arrives_for_a_damaged_record_is_kept_though_two_phones_wrote_it_in_turn(office, phone, two, kind):
    other = office.join()
    office.sync(other)
    answer(other.store, two[0], "note:a", "theirs")
    answer(phone.store, two[0], "note:b", "ours")
    office.sync(other, phone)
    spoil(office.store, f"survey:{two[0].id}" if kind == "survey" else f"house:{two[0].house.id}")
    answer(phone.store, two[0], "note:c", "meanwhile")
    office.sync(phone)
    maintenance.find_damage(office.exchange)
    office.sync(phone)
    assert (named(office.store), office.exchange.review.count()) == ([], 0)
    assert load_survey(office.store, two[0].id).notes == {"a": "theirs", "b": "ours", "c": "meanwhile"}


def test_a_damaged_failure_keeps_its_warning_and_the_offices_pages_open(office, two):
    spoil(office.store, f"survey:{two[1].id}")
    admin = office.client("administrator")
    assert admin.get(f"/surveys/{two[1].id}").status_code == 409
    [row] = rows_where(office.store, tables.ROWS.c.id, [two[1].id])
    assert (row.status, bool(row.urgent), row.flags) == ("demolish", True, "unreadable")
    assert "set aside: 1" in admin.get("/").text
    assert "2号" in admin.get("/damage").text
    for path in ("/houses", "/map", "/api/v1/houses", f"/surveys/{two[0].id}"):
        assert admin.get(path).status_code == 200


def test_sync_by_file_goes_on_and_mends_the_office(office, phone, two):
    spoil(office.store, f"survey:{two[0].id}")
    blob_file(office.store.folder, two[1].photos[0].blob).unlink()
    assert len(maintenance.find_damage(office.exchange)) == 2
    for _ in range(2):
        out = io.BytesIO()
        write_replies(office.exchange, receive_bundle(office.exchange, io.BytesIO(bundle(phone))).answer, out)
        read_bundle(phone, io.BytesIO(out.getvalue()))
    assert named(office.store) == []
    assert office.store.blobs.get(two[1].photos[0].blob) == two[1].id.encode()


@pytest.mark.parametrize("harm", ["deleted", "changed"])
def test_a_photo_lost_at_the_office_is_sent_again(office, phone, two, harm):
    blob = two[0].photos[0].blob
    if harm == "deleted":
        blob_file(office.store.folder, blob).unlink()
    else:
        blob_file(office.store.folder, blob).write_bytes(b"rot")
        assert [each.name for each in maintenance.find_damage(office.exchange, read=True)] == [blob]
    office.sync(phone)
    assert (office.store.blobs.get(blob), named(office.store)) == (two[0].id.encode(), [])
    assert (phone.progress().blobs_sent, phone.progress().blobs_total) == (2, 2)


def test_the_office_mends_a_phones_survey_details_and_photo(office, phone, two):
    houses.describe(phone.store, two[1].house.id, {"householder": "王虚构"}, author="Surveyor")
    office.sync(phone)
    flip_history(phone.store.folder, f"survey:{two[0].id}")
    flip_history(phone.store.folder, f"house:{two[1].house.id}", "private", place=30)
    blob_file(phone.store.folder, two[1].photos[0].blob).write_bytes(b"rot")
    assert len(damage.find(phone.placer, read=True)) == 3
    office.sync(phone)
    assert named(phone.store) == []
    assert phone.store.summaries.get(two[0].id).conclusion == "meets"
    assert load_house(phone.store, two[1].house.id).personal == {"householder": "王虚构"}
    assert phone.store.blobs.get(two[1].photos[0].blob) == two[1].id.encode()


def test_a_photo_that_has_not_come_yet_is_not_damage(office, two):
    new = office.join()
    office.sync(new)
    assert not new.store.blobs.has(two[0].photos[0].blob)
    assert damage.find(new.placer, read=True) == []


@pytest.mark.parametrize("kind", ["survey", "house"])
def test_a_laptop_names_the_damaged_survey_and_goes_on_with_the_others(office, a, kind):
    a.house("2号")
    whole = a.survey_id
    a.house("1号")
    backup, survey = a.backup(), load_survey(a.store, a.survey_id)
    flip_history(a.store.folder, f"survey:{survey.id}" if kind == "survey" else f"house:{survey.house.id}")
    assert "has been set aside" in a.open(f"/surveys/{survey.id}/result").response.text
    assert a.listed() == ["1号", "2号"]
    assert [each.text for each in a.open("/").all(".tag.bad")] == ["Record damaged"]
    assert standing.of_house(a.store, survey.house.id).status == "incomplete"
    assert "1号" in a.open("/damage").one(".damaged strong").text
    assert a.open("/houses/new").response.status_code == 200
    assert "salvage" in a.open("/backup").response.headers["Content-Disposition"]
    a.sync()
    assert ids(office.store) == {whole}
    a.restore(backup).sync()
    assert (named(a.store), ids(office.store)) == ([], {whole, survey.id})
    assert standing.of_house(a.store, survey.house.id).status == "meets"


def test_an_older_copy_never_passes_for_the_survey_until_a_person_accepts_it(new_laptop):
    laptop = new_laptop(joined=False)
    laptop.house()
    older, survey = laptop.backup(), load_survey(laptop.store, laptop.survey_id)
    answer(laptop.store, survey)
    flip_history(laptop.store.folder, f"survey:{survey.id}")
    stale_page = laptop.open("/damage").submit("main form").one("[name=item]").get("value")
    laptop.restore(older)
    damage.accept(policy.device(laptop.store).placer, [stale_page])
    with pytest.raises(DamagedHistory):
        load_survey(laptop.store, survey.id)
    assert "may lack the latest changes" in laptop.open("/damage").response.text
    assert laptop.submit(".damaged").all(".damaged") == []
    assert load_survey(laptop.store, survey.id).given == survey.given


@pytest.mark.parametrize("order", [1, -1])
def test_a_salvage_carries_the_damage_so_that_the_house_does_not_look_safe_elsewhere(new_laptop, new_store, order):
    laptop, store = new_laptop(joined=False), new_store()
    laptop.house()
    older, survey = laptop.backup(), load_survey(laptop.store, laptop.survey_id)
    answer(laptop.store, survey)
    whole = laptop.backup()
    flip_history(laptop.store.folder, f"survey:{survey.id}")
    for data in [older, laptop.backup()][::order]:
        backups.restore(store, io.BytesIO(data))
    assert (named(store), standing.of_house(store, survey.house.id).status) == ([f"survey:{survey.id}"], "incomplete")
    backups.restore(store, io.BytesIO(whole))
    assert (named(store), load_survey(store, survey.id).notes) == ([], {"site.intensity": "later"})


def test_a_house_that_stays_on_the_device_does_so_when_its_record_is_damaged_and_given_up(office, phone):
    survey = add_survey(phone.store, householder="王虚构")
    policy.set_stays(phone.store, survey.house.id, True, author="Surveyor")
    flip_history(phone.store.folder, f"house:{survey.house.id}")
    office.sync(phone)
    assert len(damage.accept(phone.placer)) == 1
    office.sync(phone)
    assert (ids(office.store), office.exchange.review.count(), list(office.store.private.entries())) == (set(), 0, [])


@pytest.mark.parametrize("side", ["phone", "office"])
def test_when_a_page_takes_the_checksums_too_the_other_sides_copies_wait_for_a_person(office, phone, two, side):
    own = phone if side == "phone" else office.exchange
    own.store.database.reconnect()
    wipe_first_page(own.store.folder, "logs")
    damage.find(own.placer)
    office.sync(phone)
    waiting = {each.name for each in own.store.damage.listed() if each.has_copy}
    assert waiting >= {name for each in two for name in (f"survey:{each.id}", f"house:{each.house.id}")}
    damage.accept(own.placer)
    assert [load_survey(own.store, each.id).given for each in two] == [each.given for each in two]
    assert not policy.stays(own.store, two[0].house.id)
