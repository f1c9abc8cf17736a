"""A process killed at any moment, a disk that fills at any point, and ten times the usual sizes."""

import io
import random
import shutil
import time

import pytest

from sync import Store, restore_backup, write_backup
from sync.bundles import receive_bundle
from sync.changes import Change
from sync.device import Device
from sync.errors import DiskFull
from sync.office import Office
from tests.fuzz.support import SEED, TIMES, capped, linux_only
from tests.sync.support import backup_of, python_process, sql
from tests.sync.village import Villages, bundle, contents, enrol, house, sync
from tests.webapp.sheets import files
from webapp.sheets.roster import read_roster

pytestmark = linux_only

SURVEYOR = """
    import itertools, pathlib, sys
    from tests.sync.village import *
    from sync import Store, blob_transfer
    from sync.office import Office
    blob_transfer.PIECE_BYTES = 500
    folder = pathlib.Path(sys.argv[1])
    office, phone = Office(Store(folder / "office"), Villages()), Device(Store(folder / "phone"), Villages())
    for number in itertools.count():
        name = f"{sys.argv[2]}-{number}"
        with phone.store.transaction():
            house(phone, name, photo=phone.store.blobs.put(name.encode() * 400))
            phone.store.private.set(f"house:{name}", {"name": "made up"})
        print("saved", name)
        if number % 2:
            read(phone, deliver(office, bundle(phone)))
        else:
            sync(office, phone)
        print("sent", name)
"""


def test_a_phone_and_its_office_killed_at_random_lose_nothing(tmp_path):
    chance = random.Random(SEED)
    with Store(tmp_path / "office") as central, Store(tmp_path / "phone") as own:
        enrol(Office(central, Villages()), own)
    for life in range(3 * TIMES):
        with python_process(SURVEYOR, tmp_path, life) as process:
            said = [process.stdout.readline().split() for _ in range(chance.randint(1, 4))]
            time.sleep(chance.random() / 10)
            process.kill()
            said += [line.split() for line in process.stdout if line.endswith("\n")]
        with Store(tmp_path / "office") as central, Store(tmp_path / "phone") as own:
            for word, name in said:
                store = own if word == "saved" else central
                assert store.blobs.get(*store.state(f"survey:{name}").values("photo")) == name.encode() * 400
                assert store.private.get(f"house:{name}")
    with Store(tmp_path / "office") as central, Store(tmp_path / "phone") as own:
        office, phone = Office(central, Villages()), Device(own, Villages())
        sync(office, phone)
        count = len(own.subjects("survey:"))
        assert (contents(office), office.progress(own.subjects())) == (contents(phone), (count, count))
    assert [sql(tmp_path / name, "PRAGMA integrity_check") for name in ("office", "phone")] == [[("ok",)]] * 2


def test_a_half_written_photo_is_cleared_away_when_the_store_is_next_opened(tmp_path):
    (tmp_path / "blobs").mkdir()
    (tmp_path / "blobs" / ".anju-0123456789ab.part").write_bytes(b"half")
    Store(tmp_path).close()
    assert list((tmp_path / "blobs").iterdir()) == []


@pytest.mark.parametrize("way", ["network", "bundle", "backup"])
def test_a_disk_that_fills_at_any_point_is_named_and_the_next_try_completes(way, tmp_path):
    import resource

    with Store(tmp_path / "start/office") as central, Store(tmp_path / "start/phone") as own:
        phone = enrol(Office(central, Villages()), own)
        for name in "123":
            house(phone, name, note=name * 30_000, photo=own.blobs.put(name.encode() * 150_000 * int(name)))
            own.private.set(f"house:{name}", {"name": "made up"})
        carried, backup = bundle(phone), backup_of(own)
    ways = {
        "network": lambda: sync(office, phone),
        "bundle": lambda: receive_bundle(office, io.BytesIO(carried)),
        "backup": lambda: restore_backup(office.store, io.BytesIO(backup)),
    }
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    for room in range(0, 440_000, 90_000 // TIMES):
        folder = shutil.copytree(tmp_path / "start", tmp_path / str(room))
        with Store(folder / "office") as central, Store(folder / "phone") as own:
            office, phone = Office(central, Villages()), Device(own, Villages())
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
            try:
                with pytest.raises(DiskFull):
                    ways[way]()
            finally:
                resource.setrlimit(resource.RLIMIT_FSIZE, limits)
            assert phone.unsent()
            ways[way]()
            assert (contents(office), office.progress(own.subjects())) == (contents(phone), (3, 3))
        assert sql(folder / "office", "PRAGMA integrity_check") == [("ok",)]
        shutil.rmtree(folder)


def test_a_house_ten_times_the_usual_size_travels_every_way(new_store):
    office, chance = Office(new_store(), Villages()), random.Random(SEED)
    phone, other = enrol(office, new_store()), enrol(office, new_store(), large=True)
    photos = {f"photo{n}": phone.store.blobs.put(chance.randbytes(100 if n else 5 * 2**20)) for n in range(90)}
    house(phone, "1", **photos)
    answers = ({f"{n} {wall}": chance.random() for wall in range(3)} for n in range(700))
    phone.store.add(Change("survey:1", values, (), "surveyor", "phone", "", "answer") for values in answers)
    with capped(seconds=20):
        sync(office, phone, other)
        second = Office(new_store(), Villages())
        receive_bundle(second, io.BytesIO(bundle(enrol(second, other.store))))
        write_backup(second.store, out := io.BytesIO())
        restore_backup(last := new_store(), out)
    assert (last.history("survey:1"), last.blobs.hashes()) == (phone.store.history("survey:1"), sorted(photos.values()))


def test_a_roster_of_ten_villages():
    count = min(3000 * TIMES, 150_000)
    rows = [files.changed(files.ROWS[0], door=str(n), code=str(n), id_number="") for n in range(1, count + 1)]
    data = files.text([files.HEADER, *rows]).encode("gbk")
    with capped(seconds=count / 500, megabytes=1000):
        assert len(read_roster(data).rows) == count
