import random
import re

import pytest

from sync import Store, database
from sync.errors import BadValue
from sync.personal_details import Entry
from tests.sync.support import a_summary, answer, backup_of, bytes_on_disk, restore

HOUSE = "house/1"
DETAILS = {"name": "made-up-householder", "phone": "000"}


def test_set_replaces_and_takes_only_text(store):
    store.private.set(HOUSE, DETAILS)
    store.private.set(HOUSE, {"name": "another"})
    with pytest.raises(BadValue):
        store.private.set(HOUSE, {"phone": 1})
    assert (store.private.get(HOUSE), store.private.get("house/2")) == ({"name": "another"}, {})


@pytest.mark.parametrize("journal", ["wal", "delete"])
def test_erased_details_leave_every_file(tmp_path, monkeypatch, journal):
    """Rows that grow and shrink move between pages, which is when SQLite leaves stale copies behind."""
    monkeypatch.setattr(database, "JOURNAL_MODE", journal)
    chance = random.Random(1)
    with Store(tmp_path) as store:
        with store.transaction():
            for number in [*range(300), *chance.choices(range(300), k=600)]:
                store.private.set(f"house/{number}", {"name": f"<name {number}>" * chance.randint(1, 40)})
        store.summaries.put(a_summary("s", search_text="<name 0>"))
        with store.transaction():
            for number in range(0, 300, 2):
                store.private.erase(f"house/{number}")
            store.summaries.put(a_summary("s"))
        assert set(map(int, re.findall(rb"<name (\d+)>", bytes_on_disk(store)))) == set(range(1, 300, 2))
        assert store.private.get("house/1")["name"].startswith("<name 1>")
        assert store.summaries.search() == [a_summary("s")]


def test_an_erasure_held_up_by_a_reader_finishes_at_the_next_commit(store, monkeypatch):
    monkeypatch.setattr(database, "ERASE_WAIT_SECONDS", 0)
    store.private.set(HOUSE, DETAILS)
    with Store(store.folder) as reader, reader.snapshot():
        store.private.erase(HOUSE)
        assert reader.private.get(HOUSE) == DETAILS
    answer(store, {"a": 1})
    assert b"made-up-householder" not in bytes_on_disk(store)


def test_an_older_backup_brings_nothing_back_and_a_later_set_works(store):
    store.private.set(HOUSE, DETAILS)
    older = backup_of(store)
    store.private.erase(HOUSE)
    erased = backup_of(store)
    restore(store, older)
    assert store.private.get(HOUSE) == {}
    assert b"made-up-householder" not in erased + bytes_on_disk(store)
    store.private.set(HOUSE, {"name": "new"})
    restore(store, older)
    restore(store, erased)
    assert store.private.get(HOUSE) == {"name": "new"}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("later", [{}, {"name": "new"}])
def test_backups_restore_to_the_latest_in_either_order(store, other, order, later):
    store.private.set(HOUSE, DETAILS)
    older = backup_of(store)
    store.private.erase(HOUSE)
    store.private.set(HOUSE, later)
    for backup in [older, backup_of(store)][::order]:
        restore(other, backup)
    assert other.private.get(HOUSE) == later
    assert b"made-up-householder" not in bytes_on_disk(other)


def test_an_erasure_in_a_backup_beats_the_edits_that_missed_it(store, other):
    store.private.set(HOUSE, DETAILS)
    restore(other, backup_of(store))
    store.private.erase(HOUSE)
    for phone in "123":
        other.private.set(HOUSE, {**DETAILS, "phone": phone})
    restore(other, backup_of(store))
    restore(store, backup_of(other))
    assert (store.private.get(HOUSE), other.private.get(HOUSE)) == ({}, {})
    assert b"made-up-householder" not in bytes_on_disk(other)


def test_edits_on_both_sides_are_both_kept_by_a_restore(store, other):
    store.private.set(HOUSE, {"name": "ours"})
    other.private.set(HOUSE, {"name": "theirs", "phone": "1"})
    assert [restore(store, backup_of(other)).subjects for _ in range(2)] == [(HOUSE,), ()]
    assert store.private.get(HOUSE) == {"name": "ours / theirs", "phone": "1"}


def test_what_a_pin_holds_outlives_a_later_copy_that_dropped_it():
    """As the first release did, when the details were emptied."""
    pinned = Entry(HOUSE, {"name": "as signed", "salt:1": "secret"}, frozenset("a"))
    emptied = Entry(HOUSE, {}, frozenset("ab"))
    joined = pinned.joined(emptied)
    assert joined == emptied.joined(pinned) == joined.joined(pinned) == joined.joined(emptied)
    assert (sorted(joined.details.values()), "name" in joined.details) == (["as signed", "secret"], False)
    assert joined.joined(Entry(HOUSE, erasures=frozenset("x"))).details == {}
