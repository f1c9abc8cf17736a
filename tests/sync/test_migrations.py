import pytest

from sync import Store, StoreError
from sync.errors import DamagedDatabase, NewerFormat
from sync.migrations import MIGRATIONS
from tests.sync.support import SURVEY, answer, sql


@pytest.fixture
def folder(store):
    answer(store, {"a": 1})
    store.close()
    return store.folder


@pytest.fixture
def migrations():
    released = len(MIGRATIONS)
    yield MIGRATIONS
    del MIGRATIONS[released:]


def test_new_steps_run_once_and_in_order(store, folder, migrations):
    migrations.append(lambda connection: connection.exec_driver_sql("CREATE TABLE notes (n)"))
    migrations.append(lambda connection: connection.exec_driver_sql("INSERT INTO notes VALUES (1)"))
    for _ in range(2):
        with Store(folder) as upgraded:
            assert (upgraded.state(SURVEY).values("a"), upgraded.device_id) == ((1,), store.device_id)
    assert sql(folder, "SELECT n FROM notes") == [(1,)]


def test_a_failed_upgrade_is_undone(folder, migrations):
    before = (folder / "anju.sqlite3").read_bytes()
    migrations.append(lambda connection: connection.exec_driver_sql("DROP TABLE logs"))
    migrations.append(lambda connection: connection.exec_driver_sql("DROP TABLE absent"))
    with pytest.raises(StoreError, match="absent"):
        Store(folder)
    assert (folder / "anju.sqlite3").read_bytes() == before


@pytest.mark.parametrize("journal", ["wal", "delete"])
@pytest.mark.parametrize(
    "edit, error",
    [("UPDATE meta SET value = '99' WHERE key = 'schema_version'", NewerFormat), ("DROP TABLE meta", DamagedDatabase)],
)
def test_a_newer_or_foreign_database_is_left_untouched(folder, journal, edit, error):
    sql(folder, f"PRAGMA journal_mode = {journal}")
    sql(folder, edit)
    before = (folder / "anju.sqlite3").read_bytes()
    with pytest.raises(error):
        Store(folder)
    assert [file.read_bytes() for file in folder.glob("anju.sqlite3*")] == [before]


@pytest.mark.parametrize("spoil", [lambda data: b"not a database" * 99, lambda data: data[:5000]])
def test_a_damaged_database_is_named_and_left_untouched(folder, spoil):
    file = folder / "anju.sqlite3"
    spoiled = spoil(file.read_bytes())
    file.write_bytes(spoiled)
    with pytest.raises(DamagedDatabase) as caught:
        Store(folder)
    assert (caught.value.code, caught.value.details) == ("damaged_database", {"path": str(file)})
    assert file.read_bytes() == spoiled


def test_an_answer_that_rots_on_the_disk_is_never_believed(folder):
    file = folder / "anju.sqlite3"
    file.write_bytes(file.read_bytes().replace(b'["a"]\n[1]', b'["a"]\n[9]'))
    with Store(folder) as store, pytest.raises(DamagedDatabase):
        store.state(SURVEY)


@pytest.mark.parametrize("number", ["1", "q"])
def test_a_version_number_that_has_rotted_repeats_no_step(folder, number):
    sql(folder, f"UPDATE meta SET value = '{number}' WHERE key = 'schema_version'")
    with Store(folder) as store:
        assert store.state(SURVEY).values("a") == (1,)
