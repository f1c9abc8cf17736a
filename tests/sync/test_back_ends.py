"""What an office needs of a store, on SQLite with a folder and on PostgreSQL with S3."""

import io
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
from sqlalchemy import Column, Integer, LargeBinary, MetaData, Table, select
from sqlalchemy.exc import DBAPIError

from sync import Store, StoreError, restore_backup, write_backup
from sync.copying import copy_store
from sync.errors import BadValue, MissingBlob, NewerFormat
from sync.exchange import synchronise
from sync.office import Office
from tests.sync.support import SURVEY, a_summary, answer, count_up
from tests.sync.village import Villages, contents, enrol, house, sync

USERS = Table("users", MetaData(), Column("id", Integer, primary_key=True), Column("salt", LargeBinary))


def with_users(store):
    store.migrate("office", [USERS.create])
    return store


def add_user(store):
    with store.transaction():
        store.database.write(USERS.insert(), {"salt": b"\0\xff"})


def test_own_tables_share_transactions_and_backups(new_central_store):
    store, restored, out = with_users(with_users(new_central_store())), with_users(new_central_store()), io.BytesIO()
    add_user(store)
    with pytest.raises(KeyError), store.transaction():
        answer(store, {"a": 1})
        add_user(store)
        raise KeyError
    write_backup(store, out, tables=[USERS])
    restore_backup(restored, out, tables=[USERS])
    add_user(restored)
    assert (restored.database.read(select(USERS)), store.subjects()) == ([(1, b"\0\xff"), (2, b"\0\xff")], [])
    with pytest.raises(NewerFormat):
        store.migrate("office", [])


def test_summaries_subjects_and_blobs(new_central_store):
    store = new_central_store()
    for name, title in [("a", "测试村 50%"), ("b", "East\0"), ("c", "测试村")]:
        store.summaries.put(a_summary(name, title=title))
    store.summaries.remove("c")
    assert [[row.survey_id for row in store.summaries.search(text)] for text in ("", "%", "east")] == [
        ["b", "a"],
        ["a"],
        ["b"],
    ]
    assert (store.summaries.stale("v2"), store.summaries.houses_of("bz")) == (["a", "b"], {"h1"})
    for subject in ["house/1", "House/2", "house/村", "house0"]:
        answer(store, {"a": 1}, subject=subject)
    assert store.subjects("house/") == ["house/1", "house/村"]
    with pytest.raises(MissingBlob):
        store.blobs.get("0" * 64)


def test_a_copied_office_carries_on_where_it_was(store, other, new_central_store):
    office, target, requests = Office(with_users(store), Villages()), with_users(new_central_store()), []
    phone = enrol(office, other)
    house(phone, "1", photo=other.blobs.put(b"photo"))
    store.summaries.put(a_summary("a"))
    add_user(store)
    sync(office, phone)
    assert copy_store(store, target, tables=[USERS]) == ()
    moved = Office(target, Villages())
    synchronise(phone, lambda request: requests.append(request) or moved.handle(request))
    add_user(target)
    target.summaries.put(a_summary("b"))
    assert (contents(moved), moved.progress(["survey:1"]), len(requests)) == (contents(phone), (1, 1), 1)
    with pytest.raises(BadValue, match="not empty"):
        copy_store(store, target)


def test_workers_on_postgresql_lose_no_update(postgres_url, new_store):
    workers = [new_store(url=postgres_url) for _ in range(3)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(count_up, workers * 10))
    assert workers[0].state(SURVEY).values("count") == (30,)


def test_a_slow_commit_is_not_overtaken_and_missed(postgres_url, new_store, tmp_path):
    slow, quick = (Office(new_store(url=postgres_url), Villages()) for _ in range(2))
    phone = enrol(quick, new_store())
    sync(quick, phone)
    overtaking = threading.Thread(target=lambda: (house(quick, "later"), sync(quick, phone)))
    with slow.store.transaction():
        house(slow, "earlier")
        overtaking.start()
        overtaking.join(0.3)
    overtaking.join()
    sync(quick, phone)
    assert phone.store.subjects("house:") == ["house:earlier", "house:later"]
    with pytest.raises(BadValue):
        Store(tmp_path, url="sqlite://")


def test_a_server_with_other_defaults_loses_no_update(postgres_url, new_store):
    workers = [new_store(url=postgres_url + "%20-cdefault_transaction_isolation%3Dserializable") for _ in range(3)]
    with ThreadPoolExecutor(3) as pool:
        list(pool.map(count_up, workers * 5))
    assert workers[0].state(SURVEY).values("count") == (15,)


def test_a_commit_that_postgresql_would_drop_is_an_error(postgres_url, new_store):
    store = new_store(url=postgres_url)
    with pytest.raises(StoreError), store.transaction():
        answer(store, {"a": 1})
        with store.database.connection() as connection, suppress(DBAPIError):
            connection.exec_driver_sql("SELECT 1 / 0")
    answer(store, {"b": 1})
    assert store.state(SURVEY).keys() == ("b",)
