"""The commands on the data folder."""

import signal
import sys

import pytest

from sync import Store
from tests.webapp.cli.running import EXAMPLES, anju, as_json, example


@pytest.fixture
def data(tmp_path):
    anju("import", example(tmp_path, "brick-meets"), example(tmp_path, "earth-demolish"), "--data", tmp_path / "data")
    return tmp_path / "data"


def listed(folder):
    return as_json("list", "--data", folder)


def test_imported_surveys_are_listed_once(data, tmp_path):
    assert as_json("import", tmp_path / "brick-meets.json", "--data", data)["new"] is False
    found = [(row["standard"], row["conclusion"], row["urgent"]) for row in listed(data)]
    assert found == [("liaoning-2021", "demolish", True), ("liaoning-2021", "meets", False)]
    assert "Demolition recommended" in anju("list", ANJU_DATA=str(data)).stdout


def test_the_list_has_no_last_page(tmp_path):
    files = [tmp_path / f"{number}.json" for number in range(55)]
    for file in files:
        file.write_text(f'{{"standard": "liaoning-2021", "house": {{"address": {file.stem}}}, "answers": {{}}}}')
    anju("import", *files, "--data", tmp_path / "data")
    assert len({row["id"] for row in listed(tmp_path / "data")}) == 55


def test_one_bad_file_stops_the_whole_import(data, tmp_path):
    before = listed(data)
    files = example(tmp_path, "stone-meets"), example(tmp_path, "timber-meets", date="soon")
    said = anju("import", *files, "--data", data, status=2).stderr
    assert "timber-meets.json" in said
    assert "Nothing was imported" in said
    assert listed(data) == before


def test_the_list_catches_up_with_the_log(data):
    with Store(data) as store:
        start = {"house": "h", "standard": "liaoning-2021", "answer:house.use": "other"}
        store.record("survey:late", start, author="", action="start")
    assert {row["id"]: row["conclusion"] for row in listed(data)}["late"] == "out_of_scope"


def test_a_mistyped_folder_is_neither_made_nor_backed_up(tmp_path):
    assert listed(tmp_path / "typo") == []
    assert "no Anju data" in anju("backup", tmp_path / "out.zip", "--data", tmp_path / "typo", status=2).stderr
    assert list(tmp_path.iterdir()) == []


def test_a_damaged_database_is_named(tmp_path):
    (tmp_path / "anju.sqlite3").write_bytes(b"not a database" * 100)
    assert "damaged" in anju("list", "--data", tmp_path, status=2).stderr


def test_a_backup_restores_into_another_folder_and_names_what_it_left_out(data, tmp_path):
    with Store(data) as store:
        sound, rotten = store.blobs.put(b"sound"), store.blobs.put(b"rotten")
    next(data.rglob(f"*{rotten[2:]}")).write_bytes(b"rot")
    assert rotten in anju("backup", tmp_path / "out.zip", "--data", data, status=2).stderr
    anju("restore", tmp_path / "out.zip", "--data", tmp_path / "new")
    with Store(tmp_path / "new") as store:
        assert (store.summaries.count(), store.blobs.get(sound)) == (2, b"sound")
    assert sorted(map(str, listed(tmp_path / "new"))) == sorted(map(str, listed(data)))


def test_a_backup_replaces_only_a_backup_and_only_when_asked(data, tmp_path):
    anju("backup", tmp_path / "out.zip", "--data", data)
    assert "--overwrite" in anju("backup", tmp_path / "out.zip", "--data", data, status=2).stderr
    anju("backup", tmp_path / "out.zip", "--data", data, "--overwrite")
    anju("backup", data / "anju.sqlite3", "--data", data, "--overwrite", status=2)
    assert len(listed(data)) == 2


def test_a_file_that_is_no_backup_changes_nothing(data, tmp_path):
    before = listed(data)
    assert "cannot be restored" in anju("restore", tmp_path / "brick-meets.json", "--data", data, status=2).stderr
    assert listed(data) == before


def test_run_serves_the_data_folder(tmp_path, monkeypatch):
    calls = []
    monkeypatch.setattr("webapp.hosts.laptop.serve", lambda *arguments: calls.append(arguments))
    monkeypatch.setattr("platformdirs.user_data_path", lambda name, appauthor: tmp_path / name)
    anju("run", ANJU_DATA=None)
    anju("run", "--data", tmp_path, "--port", 8123, "--no-browser", ANJU_DATA="elsewhere")
    assert calls == [(tmp_path / "anju", None, True), (tmp_path, 8123, False)]


@pytest.mark.parametrize("stop", [None, signal.SIGINT, *([] if sys.platform == "win32" else [signal.SIGTERM])])
def test_the_demo_leaves_real_data_as_it_was(data, monkeypatch, stop):
    before, seen = (listed(data), sorted(data.iterdir())), []

    def serve(folder, port, open_browser):
        with Store(folder) as store:
            seen.append((folder.parent, store.summaries.count()))
        if stop == signal.SIGINT:
            raise KeyboardInterrupt
        if stop:
            signal.raise_signal(stop)

    monkeypatch.setattr("webapp.hosts.laptop.serve", serve)
    anju("demo", "--data", data)
    assert seen == [(data, len(EXAMPLES))]
    assert (listed(data), sorted(data.iterdir())) == before


def test_the_list_puts_the_house_at_most_risk_first(data, tmp_path):
    anju("import", example(tmp_path, "brick-repair"), "--data", data)
    found = [(row["house_status"], row["house_urgent"], row["risk"]) for row in listed(data)]
    assert found == [("demolish", True, 4), ("repair", False, 1), ("meets", False, 0)]


def test_an_unlikely_date_in_a_file_is_imported_and_queried(data, tmp_path):
    done = anju("import", example(tmp_path, "brick-repair", date="2072-05-01"), "--data", data)
    assert "2072-05-01 is later than" in done.stderr and "2072-05-01" in [row["date"] for row in listed(data)]
