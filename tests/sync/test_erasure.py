"""Who may erase, whom an erasure reaches, and what a purge does to unsent work."""

import io

import pytest

from sync import Refused, restore_backup, write_backup
from sync.office import TABLES, Office
from tests.sync.village import Villages, bundle, deliver, house, put, read, sync

HOUSE, NAME = "house:1", {"name": "made up"}


@pytest.fixture
def pair(office, phone):
    """Two devices that hold the same household."""
    a, b = phone(areas=["east/"]), phone(areas=["east/"])
    house(a, "1")
    a.store.private.set(HOUSE, NAME)
    sync(office, a, b)
    return a, b


def details(*sides):
    return [side.store.private.get(HOUSE) for side in sides]


def waiting(office):
    return [each.id for each in office.review.held() if each.reason == "erasure"]


def test_a_devices_erasure_is_a_request_that_the_office_may_grant(office, pair):
    a, b = pair
    a.store.private.erase(HOUSE)
    sync(office, a, b, a)
    assert (details(a, b, office), len(waiting(office))) == ([{}, NAME, NAME], 1)
    office.review.accept(waiting(office))
    sync(office, a, b)
    assert (details(a, b, office), office.review.count()) == ([{}, {}, {}], 0)


def test_a_declined_erasure_gives_the_details_back_and_costs_nobody_an_edit(office, pair):
    a, b = pair
    a.store.private.erase(HOUSE)
    sync(office, a)
    b.store.private.set(HOUSE, NAME | {"phone": "000"})
    office.review.discard(waiting(office))
    sync(office, a, b, a)
    assert details(a, b, office) == [NAME | {"phone": "000"}] * 3
    assert (office.review.count(), a.unsent(), a.store.private.entry(HOUSE).erased) == (0, set(), False)


def test_what_a_device_types_after_its_own_erasure_replaces_nothing(office, pair):
    a, _ = pair
    a.store.private.erase(HOUSE)
    a.store.private.set(HOUSE, {"phone": "000"})
    sync(office, a)
    assert details(office) == [NAME | {"phone": "000"}]


def test_a_revoked_device_still_hears_of_an_erasure(office, pair):
    a, b = pair
    for each in pair:
        office.devices.revoke(each.link.token)
    office.store.private.erase(HOUSE)
    with pytest.raises(Refused, match="revoked"):
        sync(office, a)
    read(b, deliver(office, bundle(b)))
    assert details(a, b) == [{}, {}]


def test_a_device_brings_the_offices_erasure_back_after_a_restore_wherever_it_works(office, pair, new_central_store):
    a, _ = pair
    office.devices.grant(a.link.token, {"areas": ["west/"]})
    write_backup(office.store, backup := io.BytesIO(), tables=TABLES)
    office.store.private.erase(HOUSE)
    sync(office, a)
    restore_backup(store := new_central_store(), backup, tables=TABLES)
    restored = Office(store, Villages())
    assert details(restored) == [NAME]
    sync(restored, a)
    assert (details(restored), waiting(restored)) == ([{}], [])


def test_details_given_after_an_erasure_go_only_to_those_with_the_right(office, pair, phone):
    a, blind = pair[0], phone(personal=False)
    office.store.private.erase(HOUSE)
    office.store.private.set(HOUSE, {"name": "the next owner"})
    sync(office, a, blind, a, blind)
    assert details(a, blind, office) == [{"name": "the next owner"}, {}, {"name": "the next owner"}]


@pytest.mark.parametrize("way", ["network", "file"])
def test_both_ends_learn_of_unsent_work_that_a_purge_overtook(office, pair, way, monkeypatch):
    a, b = pair
    told = set()
    monkeypatch.setattr(office.policy, "lost", lambda _, device, roots: told.update((device.token, r) for r in roots))
    earlier = bundle(a)
    office.purge(HOUSE)
    put(a, "survey:1", wall=240)
    if way == "file":
        read(a, deliver(office, earlier))
        read(a, deliver(office, bundle(a)))
    else:
        sync(office, a)
    sync(office, b)
    assert (told, a.losses.unseen(), b.losses.unseen()) == ({(a.link.token, HOUSE)}, [HOUSE], [])
    a.losses.mark_seen()
    assert (a.losses.unseen(), a.losses.untold()) == ([], [])


def test_an_erasure_that_comes_by_file_leaves_nothing_to_send(office, pair):
    a, _ = pair
    office.devices.grant(a.link.token, {"areas": ["east/"], "personal": False})
    office.store.private.erase(HOUSE)
    read(a, deliver(office, bundle(a)))
    assert (details(a), a.unsent()) == ([{}], set())
