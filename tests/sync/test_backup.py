import errno
import hashlib
import io
import json
import random
import tracemalloc
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from sync import restore_backup, write_backup
from sync.backup import BackupCounts, Restored
from sync.errors import BadBackup, DiskFull, NewerFormat
from tests.sync.support import SURVEY, a_change, a_summary, answer, backup_of, restore
from tests.sync.zips import Pipe, repacked

PHOTO = "blobs/" + hashlib.sha256(b"photo").hexdigest()


@pytest.fixture
def backup(store):
    answer(store, {"a": 240, "photo": store.blobs.put(b"photo")})
    store.private.set("house/1", {"name": "made up"})
    store.settings.set("secret", "for this device")
    store.summaries.put(a_summary("s1"))
    return backup_of(store)


def contents(store):
    return store.subjects(""), list(store.blobs.hashes()), list(store.private.entries())


def test_a_backup_restores_once_and_leaves_out_what_is_local(store, other, backup):
    assert restore(other, backup) == Restored(changes=1, blobs=1, subjects=("house/1", SURVEY))
    assert restore(other, backup) == Restored(changes=0, blobs=0, subjects=())
    assert (other.history(SURVEY), contents(other)) == (store.history(SURVEY), contents(store))
    assert (other.settings.get("secret"), other.summaries.count()) == (None, 0)
    assert b"for this device" not in backup
    assert answer(other, {"b": 1}).device == other.device_id != store.device_id


def test_restoring_keeps_newer_work(store, backup):
    answer(store, {"a": 370})
    store.private.set("house/1", {"name": "corrected"})
    restore(store, backup)
    assert (store.state(SURVEY).values("a"), store.private.get("house/1")) == ((370,), {"name": "corrected"})


def test_one_backup_edited_on_two_devices_merges_to_a_dispute(store, other, backup):
    restore(other, backup)
    answer(store, {"a": 120})
    answer(other, {"a": 370})
    answer(other, {"village": "made up"}, subject="house/2")
    assert restore(store, backup_of(other)).subjects == ("house/2", SURVEY)
    assert store.state(SURVEY).values("a") == (120, 370)


def test_streams_need_not_be_seekable(store, other, backup):
    store.add(a_change({"n": number}) for number in range(600))
    out = Pipe()
    assert write_backup(store, out) == BackupCounts(changes=601, private=1, blobs=1)
    assert restore_backup(other, Pipe(out.getvalue())).changes == 601


def test_a_backup_that_was_unpacked_and_zipped_again_restores(other, backup):
    assert restore(other, repacked(backup, {"blobs/": b""})).changes == 1


def test_a_backup_is_one_moment_and_holds_up_no_writer(store, other, backup):
    def write_more():
        with store.transaction():
            answer(store, {"a": 370})
            store.private.set("house/1", {"name": "later"})

    class Interrupted(io.BytesIO):
        def write(self, data):
            if self.tell() == 0:
                with ThreadPoolExecutor(1) as pool:
                    pool.submit(write_more).result()
            return super().write(data)

    out = Interrupted()
    write_backup(store, out)
    restore(other, out.getvalue())
    assert store.state(SURVEY).values("a") == (370,)
    assert (other.state(SURVEY).values("a"), other.private.get("house/1")) == ((240,), {"name": "made up"})


def test_a_damaged_photo_is_named_and_the_rest_is_saved(store, other, backup):
    [blob_hash] = store.blobs.hashes()
    (store.folder / "blobs" / blob_hash[:2] / blob_hash).write_bytes(b"rot")
    out = io.BytesIO()
    assert write_backup(store, out) == BackupCounts(changes=1, private=1, blobs=0, damaged=(blob_hash,))
    assert restore(other, out.getvalue()).changes == 1


def test_a_backup_that_fills_its_disk_fails_and_cannot_be_restored(store, other, backup):
    class Small(io.BytesIO):
        def write(self, data):
            if data == b"photo":
                raise OSError(errno.ENOSPC, "No space left on device")
            return super().write(data)

    out = Small()
    with pytest.raises(DiskFull):
        write_backup(store, out)
    with pytest.raises(BadBackup):
        restore(other, out.getvalue())


@pytest.mark.parametrize(
    "edits, reason",
    [
        ({"manifest.json": None}, "not_a_backup"),
        ({"manifest.json": b"[]"}, "not_a_backup"),
        ({"manifest.json": b"[" * 9999}, "not_a_backup"),
        ({"changes.jsonl": None}, "altered"),
        ({"changes.jsonl": b""}, "altered"),
        ({"changes.jsonl": a_change({"a": 370}).to_bytes() + b"\n"}, "altered"),
        ({"changes.jsonl": b"{}\n"}, "bad_record"),
        ({"private.jsonl": b"{}\n"}, "bad_record"),
        ({"private.jsonl": b""}, "altered"),
        ({PHOTO: b"another photo"}, "altered"),
        ({PHOTO: None}, "altered"),
        ({PHOTO: bytes(2**20)}, "too_large"),
        ({"../escaped": b"x"}, "unexpected_file"),
        ({"blobs/../../escaped": b"x"}, "unexpected_file"),
    ],
)
def test_a_tampered_backup_changes_nothing(tmp_path, other, backup, edits, reason):
    with pytest.raises(BadBackup) as caught:
        restore(other, repacked(backup, edits))
    assert caught.value.details["reason"] == reason
    assert contents(other) == ([], [], [])
    assert list(tmp_path.rglob("escaped")) == []


def test_compression_without_a_bound_is_refused(other, backup):
    with pytest.raises(BadBackup):
        restore(other, repacked(backup, {}, zipfile.ZIP_BZIP2))


def test_every_truncation_is_refused(other, backup):
    for length in range(len(backup)):
        with pytest.raises(BadBackup):
            restore(other, backup[:length])
    assert contents(other) == ([], [], [])


def test_a_flipped_byte_is_refused_or_harmless(store, other, backup):
    for position in range(len(backup)):
        flipped = bytearray(backup)
        flipped[position] ^= 0xFF
        try:
            restore(other, flipped)
        except BadBackup:
            continue
        assert (other.history(SURVEY), contents(other)) == (store.history(SURVEY), contents(store))


def test_a_newer_backup_is_refused_as_newer(other, backup):
    manifest = json.dumps({"kind": "anju-backup", "format": 2})
    with pytest.raises(NewerFormat, match="Update Anju"):
        restore(other, repacked(backup, {"manifest.json": manifest, "new-part": b""}))


def test_photos_pass_through_memory_one_at_a_time(tmp_path, store, other):
    chance = random.Random(1)
    for _ in range(60):
        store.blobs.put(chance.randbytes(200_000))
    tracemalloc.start()
    try:
        with (tmp_path / "backup.zip").open("w+b") as file:
            write_backup(store, file)
            assert restore_backup(other, file).blobs == 60
        assert tracemalloc.get_traced_memory()[1] < 60 * 200_000 / 4
    finally:
        tracemalloc.stop()
