"""Writers on PostgreSQL: those of different houses do not wait for one another, and nothing is lost between them."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

import pytest
from sqlalchemy import delete, select, text

from sync import StoreError, apart
from sync.log import runs
from sync.office import Office
from sync.tables import LOGS, PRIVATE, TICKS
from tests.sync.village import contents
from tests.webapp.office import county
from tests.webapp.office.site import EAST, WEST, Site, add_photo, add_survey
from webapp.office.index import tables, updating
from webapp.office.tasks import costing
from webapp.records.decisions import reviews
from webapp.records.loading import load_survey
from webapp.records.model import house_subject, survey_subject

PATIENCE = 60  # seconds, which only a failing test uses up
_WAITING = text("SELECT count(*) FROM pg_locks WHERE NOT granted")


@pytest.fixture
def store(postgres_url, new_store):
    return new_store(url=postgres_url)


@pytest.fixture
def pool():
    with ThreadPoolExecutor(8) as threads:
        yield threads


@contextmanager
def held_open(office, device, pool, monkeypatch):
    """The device's records are written and its transaction is open, until the block ends."""
    written, go_on, note = threading.Event(), threading.Event(), Office._note

    def pausing(self, enrolment, request):
        if self.store.log.head()[0] > 2**40 and not written.is_set():  # It has taken positions.
            written.set()
            assert go_on.wait(PATIENCE)
        return note(self, enrolment, request)

    monkeypatch.setattr(Office, "_note", pausing)
    syncing = pool.submit(office.sync, device)
    try:
        assert written.wait(PATIENCE)
        yield
    finally:
        go_on.set()
    syncing.result()


def waits_for_a_lock(store, job):
    while not store.database.read(_WAITING)[0][0]:
        if wait([job], 0.01).done:
            return False
    return True


def note(device, survey, **values):
    device.store.record(survey_subject(survey.id), values, author="Surveyor", action="answer")


def test_another_house_commits_first_and_no_reader_skips_the_slow_one(office, store, pool, monkeypatch):
    slow, quick, reader = (office.join() for _ in range(3))
    office.sync(slow, quick, reader)
    first, second = add_survey(slow.store, householder="甲"), add_survey(quick.store, "brick-meets", householder="乙")
    with held_open(office, slow, pool, monkeypatch):
        pool.submit(office.sync, quick, reader).result(PATIENCE)
        assert reader.store.subjects("survey:") == [survey_subject(second.id)]
        assert county.row(store, second.id).flags == ""
    office.sync(reader)
    assert reader.store.subjects("survey:") == sorted(survey_subject(each.id) for each in (first, second))
    assert [row.flags for row in county.assert_consistent(store)] == ["duplicate"] * 2  # Neither saw the other.


def test_a_reviewer_and_a_rebuild_do_not_wait_for_another_house(office, store, reviewer, pool, monkeypatch):
    slow = office.join()
    done = add_survey(slow.store, "brick-meets")
    office.sync(slow)
    add_survey(slow.store, address="2号")
    with held_open(office, slow, pool, monkeypatch):
        approval = {"seen": load_survey(store, done.id).seen}
        pool.submit(reviewer.post, f"/surveys/{done.id}/approve", data=approval).result(PATIENCE)
        pool.submit(updating.rebuild, store).result(PATIENCE)
        assert reviews.state(load_survey(store, done.id)) == "approved"
    assert len(county.assert_consistent(store)) == 2


@pytest.mark.parametrize("rival", ["the same survey", "its house", "a purge of another"])
def test_writers_of_one_house_take_turns(office, store, pool, monkeypatch, rival):
    slow, quick = office.join(), office.join()
    survey, other = add_survey(slow.store), add_survey(slow.store, address="2号")
    office.sync(slow, quick)
    note(slow, survey, first=1)
    if rival == "the same survey":
        note(quick, survey, second=2)
    else:
        quick.store.record(house_subject(survey.house.id), WEST._asdict(), author="", action="describe")
    with held_open(office, slow, pool, monkeypatch):
        if rival == "a purge of another":
            job = pool.submit(office.exchange.purge, house_subject(other.house.id))
        else:
            job = pool.submit(office.sync, quick)
        assert waits_for_a_lock(store, job)
    job.result()
    office.sync(quick, slow)
    assert contents(slow)[0][survey_subject(survey.id)] == contents(office)[0][survey_subject(survey.id)]
    assert store.state(survey_subject(survey.id)).values("first") == (1,)
    assert store.state(survey_subject(survey.id)).values("second") == (2,) * (rival == "the same survey")
    assert county.row(store, survey.id).place == (EAST if rival == "the same survey" else WEST)


def test_a_change_outside_the_named_houses_is_refused_whole(office, store):
    with pytest.raises(StoreError, match="without its lock"), apart.changing(office.exchange.placer, ["house:a"]):
        for subject in ("house:a", "house:b"):
            store.record(subject, {"address": "1号"}, author="", action="describe")
    assert store.subjects("house:") == []


def test_a_writer_that_is_next_to_commit_is_not_overtaken(store, pool):
    def record(subject, last=lambda: None):
        with store.transaction(only=[subject]):
            store.record(subject, {"address": "1号"}, author="", action="describe")
            store.database.at_commit(last)

    def overtake():
        jobs.append(pool.submit(record, "house:b"))
        assert waits_for_a_lock(store, jobs[0])

    jobs = []
    record("house:a", overtake)
    jobs[0].result()
    assert [(row.subject, row.seq) for row in store.database.read(select(LOGS).order_by(LOGS.c.seq))] == [
        ("house:a", 1),
        ("house:b", 2),
    ]
    assert store.log.head()[0] == 2


def test_what_an_undone_block_put_off_is_not_done(store):
    done = []
    with store.transaction(only=["a"]):
        store.database.at_commit(lambda: done.append("kept"))
        with pytest.raises(KeyError), store.transaction():
            store.database.at_commit(lambda: done.append("undone"))
            raise KeyError
        assert done == []
    assert done == ["kept"]


def test_devices_and_tasks_at_once_converge_on_the_index_of_a_rebuild(office, store, postgres_url, new_store, pool):
    sites, devices = [office, Site(new_store(url=postgres_url), new_store)], [office.join() for _ in range(4)]
    common = [add_survey(devices[0].store, address=f"{n}号") for n in range(2)]
    office.sync(*devices)

    def surveying(seed):
        chance, device = random.Random(seed), devices[seed]
        for step in range(4):
            example = chance.choice(["brick-meets", "earth-demolish"])
            new = add_survey(
                device.store,
                example,
                address=f"{chance.randrange(8)}号",
                householder="户主",
                built=str(1950 + 4 * seed + step),
            )
            add_photo(device.store, new, b"wall %d" % chance.randrange(8))
            if chance.random() < 0.5:
                note(device, chance.choice(common), **{f"note{seed}": step})
            if chance.random() < 0.3:
                moved = chance.choice([EAST, WEST])._asdict()
                device.store.record(house_subject(chance.choice(common).house.id), moved, author="", action="describe")
            chance.choice(sites).sync(device)

    def working(site):
        for _ in range(2):
            updating.rebuild(site.store)
            costing.cost_some(site.store)

    jobs = [*(pool.submit(surveying, seed) for seed in range(4)), *(pool.submit(working, site) for site in sites[1:])]
    for job in jobs:
        job.result()
    office.sync(*devices, *devices)
    for device in devices:
        logs, details = contents(device)
        ours = {subject: ids for subject, ids in contents(office)[0].items() if not subject.startswith("device:")}
        assert ours.items() <= logs.items() and details == contents(office)[1]
    assert len(store.subjects("survey:")) == 18
    rows, head = store.database.read(select(LOGS)), max(row.seq for row in store.database.read(select(TICKS)))
    positions = [row.seq for row in (*rows, *store.database.read(select(PRIVATE)))]
    assert len(set(positions)) == len(positions) and max(positions) <= head < 10_000
    assert all(max(row.moved, *(run[0] for run in runs(row))) <= row.seq for row in rows)
    kept = county.assert_consistent(store)
    assert {flag for row in kept for flag in tables.parts(row.flags)} >= {"duplicate", "shared_photo"}
    with store.transaction():
        for table in tables.INDEX_TABLES:
            store.database.write(delete(table))
    updating.rebuild(store)
    assert [row._replace(seq=0, turn=0) for row in county.assert_consistent(store)] == [
        row._replace(seq=0, turn=0) for row in kept
    ]
