import io
import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from sync import BadMessage, Refused, feed, holding, intake, restore_backup, write_backup
from sync.blob_transfer import PIECE_BYTES
from sync.device import Device
from sync.errors import BadChange
from sync.exchange import Exchange, synchronise
from sync.letters import LOG, Record, open_letter
from sync.office import TABLES, Office
from tests.sync.support import a_change, backup_of, bytes_on_disk, restore
from tests.sync.village import Villages, contents, enrol, house, put, sync


def held(office):
    return sorted((each.subject, each.reason) for each in office.review.held())


def office_backup(office):
    out = io.BytesIO()
    write_backup(office.store, out, tables=TABLES)
    return out


def restored(backup, store):
    restore_backup(store, backup, tables=TABLES)
    return Office(store, Villages())


def edited(device, request, edit):
    letter = open_letter(request)
    edit(letter)
    return letter.seal(device.link.token, device.link.key)


def test_answers_then_details_then_photos_and_only_thumbnails_come_down(office, phone):
    a, b = phone(), phone()
    photo, thumb = a.store.blobs.put(b"photo"), a.store.blobs.put(b"thumb")
    house(a, "1", photo=photo, thumb=thumb)
    a.store.private.set("house:1", {"name": "made up"})
    assert a.unsent() == {"house:1", "survey:1"}
    store, seen = office.store, []
    synchronise(
        a,
        office.handle,
        step=lambda _: seen.append((len(store.subjects()), len(store.private.get("house:1")), store.blobs.has(photo))),
    )
    assert list(dict.fromkeys(seen)) == [(2, 0, False), (2, 1, False), (2, 1, True)]
    assert sync(office, b).received.subjects == set(b.policy.touched) == {"house:1", "survey:1"}
    assert contents(a) == contents(b) == contents(office)
    assert (a.unsent(), b.unsent(), b.store.blobs.hashes()) == (set(), set(), [thumb])
    b.fetch(["survey:1"])
    sync(office, b)
    assert b.store.blobs.get(photo) == b"photo"


def test_an_edit_and_an_idle_sync_each_take_one_small_request(office, phone):
    a, sizes = phone(), []
    house(a, "1", **{f"q{n}": random.Random(n).random() for n in range(300)})
    sync(office, a)

    def send(request):
        sizes.append(len(request) + len(reply := office.handle(request)))
        return reply

    put(a, "survey:1", q1=2)
    for _ in range(2):
        synchronise(a, send)
    assert len(sizes) == 2 and max(sizes) < 700
    assert office.store.state("survey:1").values("q1") == (2,)


def test_areas_moves_and_widening(office, phone):
    east, everywhere = phone(areas=["east/"], personal=True), phone()
    for name, village in [("1", "east"), ("2", "west"), ("3", "eastern")]:
        house(everywhere, name, village, a=1)
        everywhere.store.private.set(f"house:{name}", {"name": name})
    sync(office, everywhere, east)
    assert (east.store.subjects(), list(contents(east)[1])) == (["house:1", "survey:1"], ["house:1"])
    put(office, "house:2", village="east")
    sync(office, east)
    assert (east.store.history("survey:2"), east.store.private.get("house:2")) == (
        office.store.history("survey:2"),
        {"name": "2"},
    )
    office.devices.grant(east.link.token, {"areas": ["east/", "eastern/"]})
    sync(office, east)
    assert contents(east) == contents(office)
    anonymous = phone(personal=False)
    sync(office, anonymous)
    assert contents(anonymous) == (contents(office)[0], {})


def test_a_photo_outside_the_area_is_not_served(office, phone):
    photo = office.store.blobs.put(b"photo")
    house(office, "1", "west", photo=photo)
    east = phone(areas=["east/"])
    request = edited(east, Exchange(east).next_request(), lambda letter: letter.head.update(fetch=[[photo, 0]]))
    reply = open_letter(office.handle(request))
    assert (reply.parts, reply.records, reply.head["lacks"]) == ([], [], [photo])


def test_pages_keep_a_survey_with_its_house_and_miss_nothing_written_meanwhile(office, phone, monkeypatch):
    monkeypatch.setattr(feed, "PAGE_SUBJECTS", 2)
    a, b = phone(areas=["east/"]), phone()
    for name in "123":
        house(a, name)
    for name in "123":
        put(a, f"house:{name}", note="edited after its survey")
    edits = iter("321")
    synchronise(a, office.handle, step=lambda _: (name := next(edits, None)) and put(a, f"survey:{name}", late=1))
    sync(office, b)
    assert (held(office), contents(a)) == ([], contents(b))


def test_what_stays_is_sent_whole_once_it_no_longer_does(office, phone):
    a = phone()
    put(a, "house:1", village="east", example=True)
    put(a, "survey:1", house="1", photo=a.store.blobs.put(b"photo"))
    a.store.private.set("house:1", {"name": "made up"})
    sync(office, a)
    assert (contents(office), list(office.store.blobs.hashes()), a.unsent()) == (({}, {}), [], set())
    put(a, "house:1", example=None)
    sync(office, a)
    assert (contents(office), office.progress(["survey:1"])) == (contents(a), (1, 1))


def test_records_out_of_area_or_right_are_held_then_accepted_or_discarded(office, phone):
    a = phone(areas=["east/"])
    house(a, "1")
    house(a, "2", "west")
    house(a, "3", approved=True, photo=a.store.blobs.put(b"photo"))
    a.store.private.set("house:2", {"name": "made up"})
    assert sync(office, a).held == office.review.count() == 4
    assert held(office) == [*[("house:2", "out_of_area")] * 2, ("survey:2", "out_of_area"), ("survey:3", "not_allowed")]
    assert office.store.subjects() == ["house:1", "house:3", "survey:1"]
    office.review.discard([each.id for each in office.review.held() if each.subject == "survey:3"])
    office.review.accept([each.id for each in office.review.held()])
    assert (held(office), office.store.history("survey:3"), list(office.store.blobs.hashes())) == ([], [], [])
    assert (office.store.history("survey:2"), office.store.private.get("house:2")) == (
        a.store.history("survey:2"),
        {"name": "made up"},
    )


def test_what_a_device_could_not_read_is_taken_in_once_it_can(office, phone, monkeypatch):
    a = phone()
    house(office, "1")
    with monkeypatch.context() as before_the_upgrade:
        for module in (intake, holding):
            before_the_upgrade.setattr(module, "read_record", lambda _: None)
        sync(office, a)
    assert (a.review.count(), a.store.subjects()) == (2, [])
    sync(office, a)
    assert (a.review.count(), contents(a)) == (0, contents(office))


def test_a_device_cannot_pull_a_house_into_its_area(office, phone):
    house(office, "1", "west")
    east = phone(areas=["east/"])
    east.store.add(office.store.history("house:1"))
    put(east, "house:1", village="east")
    sync(office, east)
    assert (held(office), east.store.history("survey:1")) == ([("house:1", "out_of_area")], [])


def test_one_bad_record_blocks_no_other(office, phone, monkeypatch):
    a = phone()
    house(a, "1")
    house(a, "2", photo=["not", "a hash"])
    monkeypatch.setattr(
        office.policy,
        "arrived",
        lambda store, subjects: [1 / (s != "survey:2") and store.settings.set(s, 1) for s in subjects],
    )
    bad = [Record(LOG, "survey:x", b'[]\n[]\n["a"]\n[NaN]\n[]'), Record("hologram", "survey:y", b"?")]
    office.handle(edited(a, Exchange(a).next_request(), lambda letter: letter.records.extend(bad)))
    assert (held(office), contents(office)) == ([("survey:x", "unreadable"), ("survey:y", "unreadable")], contents(a))
    assert [office.store.settings.get(f"survey:{name}") for name in "12"] == [1, None]


def test_a_code_works_once_and_expires_and_a_token_can_be_revoked(new_central_store, new_store):
    now = [0]
    office = Office(new_central_store(), Villages(), now=lambda: now[0])
    a, b = Device(new_store(), Villages()), Device(new_store(), Villages())
    code, late = office.devices.invite("a"), office.devices.invite("b", seconds=60)
    office.handle(a.join_request(code))  # The reply is lost.
    a.join(office.handle(a.join_request(code)))
    now[0] = 60
    for tried, reason in [(code, "used_code"), (late, "expired_code"), ("0" * 32, "unknown_code")]:
        with pytest.raises(Refused) as caught:
            b.join(office.handle(b.join_request(tried)))
        assert caught.value.details == {"reason": reason}
    [enrolment] = office.devices.all()
    office.devices.revoke(enrolment.token)
    house(a, "1")
    before = office.store.log.head()
    with pytest.raises(Refused, match="revoked"):
        sync(office, a)
    assert (office.store.log.head(), len(a.unsent()), b.joined) == (before, 2, False)


def test_a_wrong_hash_stores_nothing(office, phone):
    a = phone()
    wrong = edited(
        a,
        Exchange(a).next_request(),
        lambda letter: (letter.head.update(pieces=[["a" * 64, 3, 0]]), letter.parts.append(b"abc")),
    )
    assert (open_letter(office.handle(wrong)).head, list(office.store.blobs.hashes())) == ({"refused": "bad_blob"}, [])


def test_rival_details_both_stay_and_an_erasure_beats_a_late_phone(office, phone):
    a, b = phone(), phone()
    house(a, "1")
    sync(office, a, b)
    a.store.private.set("house:1", {"name": "made-up-A"})
    b.store.private.set("house:1", {"name": "made-up-B", "phone": "1"})
    sync(office, a, b, a)
    assert (
        a.store.private.get("house:1")
        == b.store.private.get("house:1")
        == {"name": "made-up-A / made-up-B", "phone": "1"}
    )
    office.store.private.erase("house:1")
    b.store.private.set("house:1", {"name": "made-up-C"})
    sync(office, b, a)
    assert [side.store.private.get("house:1") for side in (office, a, b)] == [{}] * 3
    assert b"made-up" not in bytes_on_disk(a.store) + bytes_on_disk(b.store)


def test_a_purge_outlasts_a_late_phone_and_old_backups(office, phone, new_central_store):
    a, late = phone(), phone()
    own, shared = a.store.blobs.put(b"own"), a.store.blobs.put(b"shared")
    house(a, "1", photo1=own, photo2=shared)
    house(a, "2", photo=shared)
    a.store.private.set("house:1", {"name": "made up"})
    sync(office, a, late)
    old = office_backup(office)
    assert office.purge("house:1") == ["house:1", "survey:1"]
    put(late, "survey:other", house="1", photo=late.store.blobs.put(b"late"))
    late.store.private.set("house:1", {"name": "late"})
    sync(office, late, a)
    restore_backup(office.store, old)
    put_back = restored(old, new_central_store())
    sync(put_back, a)
    from_new = restored(office_backup(office), new_central_store())
    restore_backup(from_new.store, old)
    for side in (office, a, late, put_back, from_new):
        assert (side.store.subjects(), contents(side)[1]) == (["house:2", "survey:2"], {})
        assert set(side.store.blobs.hashes()) <= {shared}
    assert (office.store.blobs.has(shared), held(office), held(put_back)) == (True, [], [])
    with pytest.raises(BadChange, match="purged"):
        put(a, "survey:1", a=1)


def test_a_device_cannot_purge_the_office(office, phone):
    a = phone()
    house(a, "1")
    sync(office, a)
    a.purge("house:1")
    sync(office, a)
    assert (held(office), office.store.subjects()) == ([("house:1", "not_allowed")], ["house:1", "survey:1"])


def test_f03_a_wiped_phone_gets_two_houses_from_the_office_and_three_from_its_file(office, phone):
    a = phone()
    for name in "12345":
        house(a, name, photo=a.store.blobs.put(name.encode()))
        if name == "2":
            sync(office, a)
    assert {subject[-1] for subject in a.unsent()} == set("345")
    again = phone(large=True)
    sync(office, again)
    assert len(again.store.subjects("house:")) == len(again.store.blobs.hashes()) == 2
    restore(again.store, backup_of(a.store))
    sync(office, again)
    assert (contents(office), office.progress(a.store.subjects())) == (contents(a), (5, 5))


def test_f05_thirty_photos_pass_a_link_that_drops_and_a_restart(office, phone):
    a, chance = phone(), random.Random(5)
    photos = {f"photo{n}": a.store.blobs.put(chance.randbytes(400_000)) for n in range(30)}
    house(a, "1", **photos)
    sizes, counts = [], []

    def send(request):
        sizes.append(len(request))
        if sum(sizes) > 1_500_000 * (len(counts) + 1):
            raise ConnectionError
        return Office(office.store, Villages()).handle(request)  # Each request meets a new worker.

    while a.unsent():
        try:
            synchronise(a, send)
        except ConnectionError:
            counts.append(office.progress(["survey:1"]))
            assert (a.progress().blobs_sent, a.progress().blobs_total) == counts[-1]
    assert counts == sorted(set(counts)) and counts[0] == (3, 30)
    assert sum(sizes) < 12_100_000 + len(counts) * PIECE_BYTES
    assert all(office.store.blobs.get(each) == a.store.blobs.get(each) for each in photos.values())
    assert [(each.blobs_sent, each.blobs_total) for each in office.devices.contacts(a.link.token)] == [(30, 30)]


def test_f06_repeats_make_one_house_and_a_login_page_is_no_receipt(office, phone):
    a = phone()
    exchange = Exchange(a)
    earlier = office.handle(exchange.next_request())
    house(a, "1")
    request = exchange.next_request()
    with ThreadPoolExecutor(2) as pool:
        replies = list(pool.map(office.handle, [request] * 10))
    for false in (b"<html>Please log in to use the Wi-Fi</html>", b"", request, earlier, replies[0][:-1]):
        with pytest.raises(BadMessage):
            exchange.take_reply(false)
    assert len(a.unsent()) == 2
    exchange.take_reply(replies[-1])
    assert (a.unsent(), exchange.next_request(), len(office.store.history("survey:1"))) == (set(), None, 1)


def test_f07_a_copied_phone_loses_nothing_and_gets_its_own_id(office, phone, new_store, tmp_path):
    a = phone()
    house(a, "1", wall=120)
    sync(office, a)
    a.store.close()
    shutil.copytree(a.store.folder, tmp_path / "copy")
    a, b = (Device(new_store(folder), Villages()) for folder in (a.store.folder, tmp_path / "copy"))
    original = a.store.device_id
    put(a, "survey:1", wall=240)
    put(b, "survey:1", wall=370)
    house(b, "2")
    sync(office, a, b, a)
    assert contents(a) == contents(b) == contents(office)
    assert (a.store.state("survey:1").values("wall"), len(a.store.subjects())) == ((240, 370), 4)
    assert original == a.store.device_id != b.store.device_id


def test_f08_the_last_edit_stands_whatever_the_clocks_say(office, phone, new_store):
    ahead, behind = phone(new_store(clock=lambda: "2036-01-01T00:00:00+00:00")), phone()
    office.store.log.clock = lambda: "2026-05-01T00:00:00+00:00"
    house(ahead, "1", wall=1)
    sync(office, ahead)
    put(office, "survey:1", wall=2)
    sync(office, behind)
    put(behind, "survey:1", wall=3)
    sync(office, behind, ahead)
    assert ahead.store.state("survey:1").values("wall") == (3,)
    arrivals, history = office.store.arrivals("survey:1"), office.store.history("survey:1")
    assert [(each.at[:4], arrivals[each.id][:4]) for each in history[::2]] == [("2036", "2026"), ("1970", "2026")]


def test_f09_unknown_keys_and_fields_are_passed_on_and_a_later_format_is_named(office, phone):
    new, old = phone(), phone()
    change = replace(a_change({"a fact of version 9": {"x": [1]}}, subject="plan:1"), extra={"witness": {"k": 1}})
    new.store.add([change])
    request = edited(new, Exchange(new).next_request(), lambda letter: letter.head.update(a_later_field=[1]))
    assert open_letter(office.handle(request[:4] + b"\2" + request[5:])).head == {"refused": "newer_format"}
    office.handle(request)
    sync(office, old)
    assert [each.to_bytes() for each in old.store.history("plan:1")] == [change.to_bytes()]


def test_f10_a_restored_office_is_noticed_although_its_counter_has_passed_the_mark(office, phone, new_central_store):
    a, b = phone(), phone()
    backup = office_backup(office)
    for name in "123":
        house(a, name, photo=a.store.blobs.put(name.encode()))
    sync(office, a)
    office = restored(backup, new_central_store())
    for name in "45678":
        house(b, name)
        sync(office, b)
    assert office.store.log.head()[0] > a.link.seen[0][0]
    sync(office, a, b)
    assert contents(a) == contents(b) == contents(office)
    assert (len(a.store.subjects("house:")), office.progress(a.store.subjects())) == (8, (3, 3))


def test_a_sync_with_nothing_new_does_the_same_work_however_many_houses(new_store):
    def steps(count):
        office, done = Office(new_store(), Villages()), []
        device = enrol(office, new_store(), areas=["east/"])
        with device.store.transaction():
            for number in range(count):
                house(device, str(number), thumb=device.store.blobs.put(b"thumb"))
                device.store.private.set(f"house:{number}", {"name": "made up"})
        sync(office, device, device)
        for side in (office, device):
            with side.store.database.connection() as connection:
                connection.connection.dbapi_connection.set_progress_handler(lambda: done.append(1), 1)
        sync(office, device)
        return len(done)

    few = steps(3)
    assert few > 100
    assert steps(100) < 1.1 * few
