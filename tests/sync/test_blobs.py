import pytest

from sync import Store
from sync.errors import DamagedBlob, MissingBlob
from tests.sync.support import backup_of, restore

ABC = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"  # The example of FIPS 180.


def test_a_blob_is_stored_once_under_its_hash(store):
    assert (store.blobs.has(ABC), list(store.blobs.hashes())) == (False, [])
    assert store.blobs.put(b"abc") == store.blobs.put(b"abc") == ABC
    (store.folder / "blobs" / "ba" / "left-over.part").write_bytes(b"a")
    assert (store.blobs.get(ABC), store.blobs.has(ABC), list(store.blobs.hashes())) == (b"abc", True, [ABC])


@pytest.mark.parametrize("name", ["0" * 64, "", "../anju.sqlite3", ABC + "\n", ABC.upper(), "\0", None])
def test_anything_but_a_stored_hash_is_missing(store, name):
    store.blobs.put(b"abc")
    assert not store.blobs.has(name)
    with pytest.raises(MissingBlob):
        store.blobs.get(name)


def test_a_damaged_blob_is_noticed_and_a_backup_mends_it(store):
    store.blobs.put(b"abc")
    backup = backup_of(store)
    (store.folder / "blobs" / "ba" / ABC).write_bytes(b"abd")
    with pytest.raises(DamagedBlob):
        store.blobs.get(ABC)
    restore(store, backup)
    assert store.blobs.get(ABC) == b"abc"


def test_blobs_may_live_elsewhere(tmp_path, other):
    with Store(tmp_path / "new", blobs=other.blobs) as store:
        store.blobs.put(b"abc")
    assert other.blobs.has(ABC)
    assert not (store.folder / "blobs").exists()
