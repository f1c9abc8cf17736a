"""Full disks, killed writers and rival writers, on real files."""

import os
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from pathlib import Path

import pytest

from sync import Store, StoreError, database
from sync.errors import DiskFull, ReadOnlyFolder, StoreBusy
from tests.sync.support import SURVEY, answer, backup_of, count_up, python_process, restore, sql

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and permissions")
LARGE = "x" * 2**20


@pytest.fixture(params=["wal", "delete"])
def small_store(tmp_path, monkeypatch, request):
    monkeypatch.setattr(database, "JOURNAL_MODE", request.param)
    monkeypatch.setattr(database, "PRAGMAS", [*database.PRAGMAS, "max_page_count = 70"])
    with Store(tmp_path / "small") as store:
        yield store


def test_a_full_database_keeps_what_it_had_and_stays_usable(small_store):
    answer(small_store, {"before": 1})
    with pytest.raises(DiskFull), small_store.transaction():
        answer(small_store, {"half": 1})
        answer(small_store, {"large": LARGE})
    answer(small_store, {"after": 1})
    assert small_store.state(SURVEY).keys() == ("after", "before")


def test_catching_a_full_disk_inside_a_transaction_cannot_commit_half(small_store):
    with pytest.raises(DiskFull), small_store.transaction():
        answer(small_store, {"first": 1})
        for values in [{"large": LARGE}, {"last": 1}]:
            with pytest.raises(DiskFull):
                answer(small_store, values)
    assert small_store.history(SURVEY) == []


def test_a_restore_that_does_not_fit_adds_no_change(other, small_store):
    answer(other, {"a": 1}, subject="house/1")
    answer(other, {"large": LARGE})
    with pytest.raises(DiskFull):
        restore(small_store, backup_of(other))
    assert small_store.subjects("") == []


@posix_only
def test_a_file_system_that_refuses_more_bytes(store):
    writer = """
        import resource, sys, sync
        store = sync.Store(sys.argv[1])
        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))
        def record(key, size):
            store.record("survey/1", {key: "x" * size}, author="", action="answer")
        for write in [lambda: record("large", 300_000), lambda: store.blobs.put(bytes(300_000))]:
            try:
                write()
            except sync.StoreError as error:
                print(error.code)
        record("small", 1)
    """
    with python_process(writer, store.folder) as process:
        assert process.stdout.read().split() == ["disk_full", "disk_full"]
    assert store.state(SURVEY).keys() == ("small",)
    assert [path for path in (store.folder / "blobs").rglob("*") if path.is_file()] == []


@posix_only
def test_a_read_only_folder_is_named():
    with tempfile.TemporaryDirectory() as name, ExitStack() as stack:
        folder = Path(name)
        Store(folder).close()
        (folder / "anju.sqlite3").chmod(0o444)
        folder.chmod(0o555)
        if os.geteuid() == 0:  # Permissions do not bind root.
            os.seteuid(65534)
            stack.callback(os.seteuid, 0)
        for path in [folder, folder / "new"]:
            with pytest.raises(ReadOnlyFolder), Store(path) as store:
                answer(store, {"a": 1})


def test_a_file_in_place_of_the_folder_is_named(tmp_path):
    (tmp_path / "data").write_text("")
    with pytest.raises(StoreError, match="data"):
        Store(tmp_path / "data")


def test_every_commit_waits_for_the_disk(store):
    with store.database.connection() as connection:
        assert connection.exec_driver_sql("PRAGMA synchronous").scalar() == 3  # EXTRA


@pytest.mark.parametrize("last_words", ["saved 20", "writing 21"])
def test_a_killed_writer_loses_nothing_that_it_acknowledged(tmp_path, last_words):
    writer = """
        import itertools, sys, sync
        store = sync.Store(sys.argv[1])
        for n in itertools.count(1):
            with store.transaction():
                photo = store.blobs.put(b"%d" % n)
                store.record("survey/1", {"a": n, "photo": photo}, author="", action="answer")
                if n == 21:  # More than SQLite's cache holds, so that uncommitted pages reach the disk.
                    store.record("large", {"a": "x" * 4_000_000}, author="", action="answer")
                print("writing", n)
                store.record("survey/1", {"b": n}, author="", action="answer")
            print("saved", n)
    """
    with python_process(writer, tmp_path) as process:
        assert last_words + "\n" in process.stdout
        process.kill()
        saved = max([20, *(int(line.split()[1]) for line in process.stdout if line.startswith("saved "))])
    with Store(tmp_path) as store:
        state = store.state(SURVEY)
        assert state.values("a") == state.values("b") in [(saved,), (saved + 1,)]
        assert store.blobs.get(*state.values("photo")) == b"%d" % state.values("a")
        assert answer(store, {"a": 0}) == store.state(SURVEY).change("a")
    assert sql(tmp_path, "PRAGMA integrity_check") == [("ok",)]


def test_threads_lose_no_update(store):
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(count_up, [store] * 120))
    assert store.state(SURVEY).values("count") == (120,)


def test_two_processes_create_and_share_one_folder(tmp_path):
    writer = """
        import sys, sync
        print("ready")
        input()
        with sync.Store(sys.argv[1]) as store:
            for _ in range(50):
                with store.transaction():
                    [count] = store.state("survey/1").values("count") or [0]
                    store.record("survey/1", {"count": count + 1}, author="", action="answer")
            print(store.device_id)
    """
    with python_process(writer, tmp_path / "new") as first, python_process(writer, tmp_path / "new") as second:
        assert first.stdout.readline() == second.stdout.readline() == "ready\n"
        for process in (first, second):
            print(file=process.stdin, flush=True)
        devices = [process.stdout.read().strip() for process in (first, second)]
    with Store(tmp_path / "new") as store:
        assert (store.state(SURVEY).values("count"), devices) == ((100,), [store.device_id] * 2)


def test_a_writer_that_waits_too_long_is_told_and_may_retry(store, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with Store(store.folder) as second:
        with store.transaction(), pytest.raises(StoreBusy):
            answer(second, {"a": 1})
        answer(second, {"a": 2})
    assert store.state(SURVEY).values("a") == (2,)
