import os
import tempfile

import pytest

from sync import Store
from sync.files import PRIVATE, PUBLIC, scratch_folder, write_whole
from tests.sync.support import answer, python_process

KILLED = """
    import sys
    from pathlib import Path
    from sync.files import PRIVATE, scratch_folder, write_whole
    with write_whole(Path(sys.argv[1], "out"), PRIVATE) as file, scratch_folder(Path(sys.argv[1])) as folder:
        (folder / "name").write_text("Wang")
        print("begun")
        input()
"""


@pytest.fixture(autouse=True)
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


def modes(folder):
    return {path.name: path.stat().st_mode & 0o777 for path in folder.iterdir()}


@pytest.mark.parametrize("asked, made", [(PRIVATE, 0o600), (PUBLIC, 0o644)])
def test_a_file_has_its_mode_from_the_first_byte(tmp_path, asked, made):
    (tmp_path / "out").write_bytes(b"old")
    with write_whole(tmp_path / "out", asked) as file:
        assert os.fstat(file.fileno()).st_mode & 0o777 == made
        file.write(b"new")
    assert (modes(tmp_path), (tmp_path / "out").read_bytes()) == ({"out": made}, b"new")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    (tmp_path / "out").write_bytes(b"old")
    with pytest.raises(ZeroDivisionError), write_whole(tmp_path / "out", PRIVATE) as file:
        file.write(bytes(1 // 0))
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_drafts_stay_while_their_process_lives_and_go_at_the_next_run_after_a_kill(tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with python_process(KILLED, tmp_path) as process:
        assert process.stdout.readline() == "begun\n"
        before = modes(tmp_path)
        with scratch_folder():
            pass
        assert modes(tmp_path) == before
        assert sorted(before.values()) == [0o600, 0o600, 0o600, 0o700]
    with scratch_folder():
        pass
    assert modes(tmp_path) == {}


def test_a_store_is_private_in_a_folder_made_beforehand_and_becomes_so_if_it_was_not(tmp_path):
    private = dict.fromkeys(("anju.sqlite3", "anju.sqlite3-wal", "anju.sqlite3-shm", "anju.lock"), 0o600)
    tmp_path.chmod(0o755)
    with Store(tmp_path) as store:
        answer(store, {"photo": store.blobs.put(b"photo")})
        assert modes(tmp_path) == private | {"blobs": 0o700}
    (tmp_path / "anju.sqlite3").chmod(0o644)
    (tmp_path / "blobs").chmod(0o755)
    with Store(tmp_path):
        assert modes(tmp_path) == private | {"blobs": 0o700}
