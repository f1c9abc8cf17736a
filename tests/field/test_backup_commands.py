"""A backup never gives way to a worse one, and `anju check` says what is wrong."""

import json
import os
import random
import shutil
import zipfile

import pytest
from click.testing import CliRunner

import sync.database
from sync import Store
from sync.errors import disk_full
from sync.exchange import synchronise
from tests.field.spoiling import blob_file, flip_history, flipped, run, wipe_first_page
from tests.webapp.office.site import Site, add_photo, add_survey
from webapp.cli import main
from webapp.cli.documents import example_files
from webapp.device_sync import policy
from webapp.office import maintenance
from webapp.office.devices import enrolment
from webapp.office.places import EVERYWHERE


def anju(*arguments, status=0):
    result = CliRunner().invoke(main, list(map(str, arguments)), env={"LC_ALL": "C"})
    assert status in (None, result.exit_code), result.output
    assert "unexpectedly" not in result.output
    return result.output


def listed(folder):
    with Store(folder) as store:
        return {subject for subject in store.subjects("survey:") if store.log.readable(subject)}


def fill(device, count=2):
    made = [add_survey(device.store, "brick-meets", address=f"{n + 1}号", householder="王虚构") for n in range(count)]
    return [(survey, add_photo(device.store, survey, survey.id.encode()).blob) for survey in made]


@pytest.fixture(params=["laptop", "office"])
def kept(request, tmp_path, new_store):
    """A closed folder, its good backup, its first survey, and that one's photo."""
    store = new_store()
    if request.param == "office":
        site = Site(store, new_store)
        made = fill(phone := site.join())
        site.sync(phone)
    else:
        made = fill(policy.device(store))
    store.close()
    anju("backup", tmp_path / "night.zip", "--data", store.folder)
    return store.folder, tmp_path / "night.zip", *made[0]


HARMS = {
    "history": lambda folder, survey, blob: flip_history(folder, f"survey:{survey.id}"),
    "photo deleted": lambda folder, survey, blob: blob_file(folder, blob).unlink(),
    "photo changed": lambda folder, survey, blob: blob_file(folder, blob).write_bytes(b"rot"),
    "all photos": lambda folder, survey, blob: shutil.rmtree(folder / "blobs"),
}


@pytest.mark.parametrize("harm", HARMS)
def test_damage_is_named_the_good_backup_stays_and_restoring_it_mends_the_folder(kept, harm):
    folder, out, survey, blob = kept
    good = out.read_bytes()
    HARMS[harm](folder, survey, blob)
    for _ in range(2):
        said = anju("backup", out, "--data", folder, "--overwrite", status=2)
        assert f"1号 ({survey.house.number})" in said
    assert out.read_bytes() == good
    assert [file.name for file in out.parent.glob("*.salvage*")] == ["night.salvage.zip"]
    assert "made from damaged data" in anju("check", out.with_name("night.salvage.zip"), status=2)
    assert "损坏" in anju("check", folder, "--lang", "zh", status=2)
    anju("restore", out, "--data", folder)
    assert json.loads(anju("check", "--data", folder, "--json"))["problems"] == []
    anju("backup", out, "--data", folder, "--overwrite")


def test_an_emptied_database_replaces_no_backup_even_once_it_has_been_used_again(kept):
    folder, out, *_ = kept
    good = out.read_bytes()
    (folder / "anju.sqlite3").write_bytes(b"")
    assert "is empty" in anju("backup", out, "--data", folder, "--overwrite", status=2)
    Store(folder).close()
    assert "is empty" in anju("check", folder, status=2)
    with Store(folder) as store:
        add_survey(store)
    anju("backup", out, "--data", folder, "--overwrite", status=2)
    assert out.read_bytes() == good


def test_a_purge_and_a_rotten_old_backup_hold_up_no_nightly_backup(office, tmp_path):
    phone, out = office.join(), tmp_path / "night.zip"
    [(survey, _), _] = fill(phone)
    office.sync(phone)
    anju("office", "backup", out, "--data", office.store.folder)
    maintenance.purge(office.exchange, survey.house.id, login="admin")
    anju("office", "backup", out, "--data", office.store.folder, "--overwrite")
    out.write_bytes(flipped(out.read_bytes(), 500))
    assert "cannot be restored" in anju("check", out, status=2)
    anju("office", "backup", out, "--data", office.store.folder, "--overwrite")
    assert "is sound" in anju("check", out)


def test_once_a_loss_is_accepted_backups_succeed_again(kept, tmp_path):
    folder, _, survey, blob = kept
    blob_file(folder, blob).unlink()
    flip_history(folder, f"survey:{survey.id}")
    assert anju("check", folder, "--accept").count("Accepted: ") == 2
    anju("backup", tmp_path / "new.zip", "--data", folder)
    assert len(json.loads(anju("list", "--data", folder, "--json"))) == 1


def test_a_full_disk_is_backed_up_to_another(kept, monkeypatch):
    folder, out, *_ = kept
    start = sync.database.Database.start_journal

    def no_room(database):
        if database.path.parent == folder:
            raise disk_full(folder)
        start(database)

    monkeypatch.setattr(sync.database.Database, "start_journal", no_room)
    assert "Photo and report files: 4" in anju("backup", out, "--data", folder, "--overwrite")
    assert not list(out.parent.glob(".anju*"))


def test_an_offices_backup_is_not_restored_on_a_device(office, tmp_path):
    anju("office", "backup", tmp_path / "office.zip", "--data", office.store.folder)
    assert "anju office restore" in anju("restore", tmp_path / "office.zip", "--data", tmp_path / "new", status=2)
    assert not (tmp_path / "new").exists()


def test_a_surveyors_folder_does_not_become_an_office(new_store, tmp_path):
    store = new_store()
    add_survey(store)
    (tmp_path / "roster.csv").write_text("县,乡镇,村,门牌号\n甲县,乙乡,丙村,1号\n", encoding="utf-8")
    assert "belongs to a device" in anju("roster", tmp_path / "roster.csv", "--data", store.folder, status=2)
    assert run(store.folder, "SELECT name FROM sqlite_master WHERE name LIKE 'office_users'") == []


def test_a_moved_office_does_not_start_on_its_old_database(office):
    office.store.settings.set("moved_to", "postgresql://db/anju")
    assert "ANJU_DATABASE_URL" in anju("office", "--data", office.store.folder, "--port", 0, status=2)


def test_no_command_writes_over_a_survey_its_input_or_another_kind_of_file(new_store, tmp_path):
    store, survey = new_store(), example_files()["brick-meets.json"]
    add_survey(store)
    for name in ("house.json", "house.html"):
        (tmp_path / name).write_bytes(survey)
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as other:
        other.writestr("work.txt", "work")
    anju("backup", tmp_path / "backup.zip", "--data", store.folder)
    anju("bundle", "write", tmp_path / "bundle.zip", "--data", store.folder)
    before = {file: file.read_bytes() for file in tmp_path.glob("*.*")}
    for arguments in (
        ("clauses", "liaoning-2021", "-o", tmp_path / "house.json"),
        ("report", tmp_path / "house.html", "-o", tmp_path / "house.html"),
        ("report", tmp_path / "house.json", "-o", tmp_path / "house.html"),
        ("backup", tmp_path / "other.zip", "--data", store.folder, "--overwrite"),
        ("backup", tmp_path / "bundle.zip", "--data", store.folder, "--overwrite"),
        ("bundle", "write", tmp_path / "backup.zip", "--data", store.folder, "--overwrite"),
    ):
        assert "nother name" in anju(*arguments, status=2)
    assert {file: file.read_bytes() for file in tmp_path.glob("*.*")} == before


def test_backups_sync_files_and_reports_are_private(new_store, tmp_path):
    store, before = new_store(), os.umask(0o022)
    try:
        anju("examples", tmp_path / "in")
        anju("backup", tmp_path / "a.zip", "--data", store.folder)
        anju("bundle", "write", tmp_path / "b.zip", "--data", store.folder)
        for _ in range(2):
            anju("report", tmp_path / "in" / "brick-meets.json", "-o", tmp_path / "c.html")
    finally:
        os.umask(before)
    assert [file.stat().st_mode & 0o777 for file in tmp_path.glob("*.*")] == [0o600] * 3


def spoil_a_cell(folder, table, chance):
    """Flip one bit of one value."""
    names = [row[1] for row in run(folder, f'PRAGMA table_info("{table}")')]
    row = chance.choice(run(folder, f'SELECT * FROM "{table}"'))
    name, value = chance.choice([pair for pair in zip(names, row, strict=True) if isinstance(pair[1], int) or pair[1]])
    where = f'UPDATE OR IGNORE "{table}" SET "{name}" = {{}} WHERE ' + " AND ".join(f'"{each}" IS ?' for each in names)
    if isinstance(value, int | float):
        run(folder, where.format("?"), int(value) ^ 1 << chance.randrange(6), *row)
    else:
        data = value if isinstance(value, bytes) else value.encode()
        bit = 6 if table == "meta" else chance.randrange(8)  # A higher version number is rightly taken for an upgrade.
        data = flipped(data, chance.randrange(len(data)), bit)
        run(folder, where.format("?" if isinstance(value, bytes) else "CAST(? AS TEXT)"), data, *row)


@pytest.mark.parametrize("side", ["device", "office"])
def test_whatever_table_or_file_is_damaged_at_most_one_survey_misses_the_backup_and_the_sync(
    side, office, new_store, tmp_path, monkeypatch
):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    monkeypatch.setattr(sync.database, "PRAGMAS", [*sync.database.PRAGMAS, "synchronous = OFF"])
    chance, phone = random.Random(12), office.join()
    surveys = {f"survey:{survey.id}" for survey, _ in fill(phone, 3)}
    office.sync(phone)
    sound = (phone if side == "device" else office).store
    sound.close()
    every = [name for (name,) in run(sound.folder, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    used = [name for name in every if run(sound.folder, f'SELECT 1 FROM "{name}" LIMIT 1')]
    # All of these houses would be on one page of the log, so that one is damaged by the cell only.
    harms = [*(("cell", name) for name in used), *(("page", name) for name in used if name != "logs")]
    harms += [("page", "ix_logs_seq"), ("file", "deleted"), ("file", "changed")]
    for number, (kind, name) in enumerate(harms):
        folder, out = shutil.copytree(sound.folder, tmp_path / f"copy{number}"), tmp_path / f"{number}.zip"
        if kind == "cell":
            spoil_a_cell(folder, name, chance)
        elif kind == "page":
            wipe_first_page(folder, name)
        else:
            file = chance.choice(sorted(folder.glob("blobs/*/*")))
            file.unlink() if name == "deleted" else file.write_bytes(flipped(file.read_bytes(), 0))
        said = anju("backup", out, "--data", folder, status=None)
        assert out.exists(), (kind, name, said)
        with zipfile.ZipFile(out) as backup:
            saved = {json.loads(line)["subject"] for line in backup.read("changes.jsonl").splitlines()}
        with Store(folder) as store, Store(tmp_path / f"peer{number}") as peer:
            central, own = (peer, store) if side == "device" else (store, peer)
            exchange, device = maintenance.open_office(central), policy.device(own)
            code = exchange.devices.invite("New", enrolment.grants(EVERYWHERE, True))
            device.join(exchange.handle(device.join_request(code)))
            synchronise(device, exchange.handle, blobs=False)
            held = {each.subject for each in exchange.review.held()}
        allowed = int((kind, name) == ("cell", "logs"))
        assert len(surveys - saved) <= allowed, (kind, name)
        assert len(surveys - listed(peer.folder) - held) <= allowed, (kind, name)


def test_the_surveys_of_a_lost_page_are_named_and_all_the_others_are_kept(new_store, tmp_path):
    store = new_store()
    made = {f"survey:{survey.id}" for survey, _ in fill(policy.device(store), 6)}
    store.close()
    file = store.folder / "anju.sqlite3"
    data = file.read_bytes()
    [(checksum,)] = run(store.folder, "SELECT digest FROM logs WHERE subject = ?", min(made))
    start = data.index(checksum.encode()) // 4096 * 4096
    file.write_bytes(data[:start] + bytes(4096) + data[start + 4096 :])
    found = {each["name"] for each in json.loads(anju("check", store.folder, "--json", status=2))["problems"]}
    assert min(made) in found
    assert listed(store.folder) == made - found != set()
    assert run(store.folder, "PRAGMA integrity_check") == [("ok",)]
    with Store(store.folder) as store:
        assert store.database.remains.exists()
        store.private.erase("house:any")
        assert not store.database.remains.exists()


def test_the_list_names_a_damaged_survey_and_gives_it_no_pass(new_store):
    store = new_store()
    [(survey, _), _] = fill(policy.device(store))
    flip_history(store.folder, f"survey:{survey.id}")
    warning, rows = anju("list", "--data", store.folder, "--json").splitlines()
    assert survey.house.number in warning
    assert sorted(row["house_status"] for row in json.loads(rows)) == ["incomplete", "meets"]
