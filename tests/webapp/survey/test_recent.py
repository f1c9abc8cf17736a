"""An answer starts from the survey that its screen showed, unless anything has been written since."""

from contextlib import suppress

import pytest

from sync import Store
from webapp.jobs import starting
from webapp.records import recent, saving
from webapp.records.model import house_subject


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path) as opened:
        yield opened


def start(store):
    return starting.start_house(store, {"village": "虚构村", "address": "1", "householder": "张三"}, author="")


def test_it_is_loaded_again_after_any_write(store):
    other = start(store)
    kept = recent.keep(store, start(store))
    assert recent.load(store, kept.id) is kept
    assert recent.load(store, other.id).id == other.id
    store.private.erase(house_subject(kept.house.id))
    assert not recent.load(store, kept.id).house.personal


def test_what_was_rolled_back_is_not_kept(store):
    survey_id = start(store).id
    with suppress(OSError), store.transaction():
        recent.keep(store, saving.record(store, survey_id, {"note:": "lost"}, author="", action="note"))
        raise OSError
    saving.record(store, survey_id, {"note:": "stored"}, author="", action="note")  # It takes the same position.
    assert recent.load(store, survey_id).notes == {"": "stored"}
