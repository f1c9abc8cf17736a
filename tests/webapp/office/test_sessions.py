"""A session shares the store's transaction."""

from contextlib import suppress

import pytest

from sync import StoreError
from tests.webapp.office.site import on_both
from webapp.office import maintenance, options
from webapp.office.models import Option
from webapp.office.sessions import writing

pytestmark = on_both


@pytest.fixture(autouse=True)
def migrated(store):
    maintenance.migrate(store)
    store.database.reconnect()  # A connection's first session is the one that could end the transaction.


def stored(store):
    return [store.settings.get("before"), options.get(store, "name"), store.settings.get("after")]


@pytest.mark.parametrize(("fails", "expected"), [(False, [1, "Office", 2]), (True, [None, "", None])])
def test_all_is_kept_or_nothing(store, fails, expected):
    with suppress(KeyError), store.transaction():
        store.settings.set("before", 1)
        assert options.get(store, "name") == ""
        options.put(store, name="Office")
        store.settings.set("after", 2)
        if fails:
            raise KeyError
    assert stored(store) == expected


def test_an_inner_block_that_raises_is_undone_alone(store):
    with store.transaction():
        store.settings.set("before", 1)
        with suppress(KeyError), writing(store) as session:
            session.add(Option(key="name", value="Office"))
            session.flush()
            raise KeyError
        store.settings.set("after", 2)
    assert stored(store) == [1, "", 2]


@pytest.mark.parametrize("value", [None, "\ud800"])
def test_a_row_that_cannot_be_saved_undoes_the_whole_even_if_its_error_is_caught(store, value):
    with pytest.raises(StoreError), store.transaction():
        store.settings.set("before", 1)
        with suppress(StoreError):
            options.put(store, name=value)
        store.settings.set("after", 2)
    assert stored(store) == [None, "", None]
    options.put(store, name="Office")
    assert options.get(store, "name") == "Office"
