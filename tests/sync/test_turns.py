import errno

import pytest
from filelock import FileLock

from sync import StoreError
from sync.turns import Turns
from tests.sync.support import SURVEY, answer


def test_nobody_else_gets_a_turn_during_a_write(store):
    with store.transaction(), Turns(store.folder).take(0) as during:
        assert not during
    with Turns(store.folder).take(0) as after:
        assert after


def test_where_no_lock_can_be_had_nothing_is_written_and_reading_goes_on(store, monkeypatch):
    def no_locks(*_, **__):
        raise OSError(errno.ENOLCK, "No locks available")

    answer(store, {"a": 1})
    monkeypatch.setattr(FileLock, "acquire", no_locks)
    with pytest.raises(StoreError, match="No locks available"):
        answer(store, {"a": 2})
    assert store.state(SURVEY).values("a") == (1,)
