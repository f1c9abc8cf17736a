import io
import json
import zipfile
import zlib

import pytest

from sync import BadBundle
from sync.bundles import receive_bundle
from sync.canonical import sha256
from sync.device import Device
from sync.errors import NewerFormat
from sync.letters import open_letter
from sync.office import Office
from tests.sync.village import Villages, bundle, contents, deliver, enrol, house, open_bundle, put, read, sync
from tests.sync.zips import Pipe, members, repacked


@pytest.fixture
def laptop(new_store):
    return Device(new_store(), Villages())


def surveyed(device, name="1"):
    house(device, name, photo=device.store.blobs.put(b"photo" + name.encode()))
    device.store.private.set(f"house:{name}", {"name": "made up"})
    return device


def test_phone_to_laptop_to_office_and_back(office, phone, laptop):
    a = surveyed(phone(areas=["east/"]))
    house(office, "2", thumb=office.store.blobs.put(b"thumb"), photo=office.store.blobs.put(b"large"))
    for _ in range(2):
        read(laptop, bundle(a))
    assert (contents(laptop), len(laptop.store.blobs.hashes())) == (({}, {}), 1)
    read(laptop, deliver(office, bundle(laptop)))
    assert a.unsent()
    read(a, bundle(laptop, to=a.link.token), courier=False)
    assert (contents(a), a.unsent(), office.review.held()) == (contents(office), set(), [])
    assert [a.store.blobs.has(sha256(data)) for data in (b"thumb", b"large")] == [True, False]
    assert receive_bundle(office, Pipe(bundle(laptop))).answer["requests"] == []
    assert not any(open_letter(data).records for name, data in members(open_bundle(a)).items() if "letters" in name)


def test_a_laptop_relays_by_network_and_lends_nobody_its_key(office, phone):
    good, revoked, laptop = surveyed(phone()), surveyed(phone(), "2"), phone()
    office.devices.revoke(revoked.link.token)
    for device in (good, revoked):
        read(laptop, bundle(device))
    sync(office, laptop)
    assert (contents(office), {each.reason for each in office.review.held()}) == (contents(good), {"revoked"})
    read(good, bundle(laptop), courier=False)
    assert (good.unsent(), contents(good)) == (set(), contents(office))


def test_an_unknown_device_is_held_until_accepted(office, laptop):
    deliver(office, bundle(surveyed(laptop)))
    assert (contents(office), [each.reason for each in office.review.held()]) == (({}, {}), ["unknown_device"] * 3)
    office.review.accept([each.id for each in office.review.held()])
    assert (contents(office), office.progress(["survey:1"])) == (contents(laptop), (1, 1))


def test_an_old_bundle_undoes_no_erasure_or_purge_and_its_phone_is_told(office, phone, laptop):
    a = surveyed(surveyed(phone()), "2")
    old = bundle(a)
    deliver(office, old)
    office.purge("house:1")
    office.store.private.erase("house:2")
    read(laptop, old)
    read(laptop, deliver(office, bundle(laptop)))
    put(a, "survey:2", later=1)
    read(laptop, bundle(a))
    read(a, deliver(office, bundle(laptop)))
    assert laptop.store.subjects() == []
    for side in (office, a):
        assert (side.store.subjects(), contents(side)[1]) == (["house:2", "survey:2"], {"house:2": {}})
        assert list(side.store.blobs.hashes()) == [sha256(b"photo2")]
    assert office.store.state("survey:2").values("later") == (1,)


def test_a_letter_from_a_file_opens_nothing_over_the_network(office, phone):
    for name, data in members(bundle(phone())).items():
        if name.startswith("letters/"):
            assert open_letter(office.handle(data)).head == {"refused": "not_authentic"}


def forged(data, edit, own=True):
    """Changes the first letter, and mends every checksum that needs no key."""
    parts = members(data)
    index = json.loads(parts["index.json"])
    old = f"letters/{index['letters'][0][0]}"
    new = edit(parts[old])
    index["letters"][0] = [sha256(new), [], own]
    text = json.dumps(index).encode()
    manifest = json.dumps(json.loads(parts["manifest.json"]) | {"index": sha256(text)})
    return repacked(
        data,
        {old: None, f"letters/{sha256(new)}": new, "index.json": text, "manifest.json": manifest},
        zipfile.ZIP_STORED,
    )


def with_body(body):
    return lambda letter: letter[:29] + zlib.compress(body, 1, wbits=-15)


def moved_west(data):
    letter = open_letter(data)
    letter.records[0] = letter.records[0]._replace(data=letter.records[0].data.replace(b"east", b"west"))
    return letter.seal(data[5:13].hex(), "a guess")


PHOTO = f"blobs/{sha256(b'photo1')}"
SPOILED = {
    "cut short": (lambda data: data[:-30], "unreadable"),
    "no manifest": (lambda data: repacked(data, {"manifest.json": None}), "not_a_bundle"),
    "path": (lambda data: repacked(data, {"letters/../../escaped": b"x"}), "unexpected_file"),
    "absolute path": (lambda data: repacked(data, {"/escaped": b"x"}), "unexpected_file"),
    "zip bomb": (lambda data: repacked(data, {PHOTO: bytes(2**22)}), "too_large"),
    "wrong hash": (lambda data: repacked(data, {PHOTO: b"another"}), "altered"),
    "no photo": (lambda data: repacked(data, {PHOTO: None}), "altered"),
    "index": (lambda data: repacked(data, {"index.json": b"{}"}), "altered"),
    "forged": (lambda data: forged(data, moved_west), "not_authentic"),
    "letter bomb": (lambda data: forged(data, with_body(bytes(25 * 2**20))), "too_large"),
    "nested": (lambda data: forged(data, with_body(b"[" * 50_000 + b"]" * 50_000 + b"\n")), "bad_record"),
    "wrong types": (lambda data: forged(data, with_body(b'{"seen":[["a"]]}\n')), "bad_record"),
}


def test_a_bad_bundle_is_refused_and_changes_nothing(store, other, tmp_path):
    office = Office(store, Villages())
    data, before = open_bundle(surveyed(enrol(office, other))), store.log.head()
    for name, (spoil, reason) in SPOILED.items():
        with pytest.raises(BadBundle) as caught:
            receive_bundle(office, io.BytesIO(spoil(data)))
        assert (name, caught.value.details["reason"]) == (name, reason)
    with pytest.raises(NewerFormat):
        deliver(office, repacked(data, {"manifest.json": '{"kind":"anju-bundle","format":3}'}))
    assert (store.log.head(), store.blobs.hashes(), list(tmp_path.rglob("escaped"))) == (before, [], [])


def test_a_forged_letter_that_a_courier_carries_is_held_and_blocks_no_other(office, phone, laptop):
    good = surveyed(phone())
    read(laptop, forged(open_bundle(surveyed(phone(), "2")), moved_west))
    read(laptop, bundle(good))
    deliver(office, bundle(laptop))
    assert office.store.subjects() == good.store.subjects()
    assert {each.reason for each in office.review.held() if each.kind == "log"} == {"not_authentic"}


def legible(data):
    """All that whoever finds the file can get out of it."""
    letters = [open_letter(each) for name, each in members(data).items() if name.startswith("letters/")]
    return data + b"".join(b"".join([*each.parts, *(record.data for record in each.records)]) for each in letters)


def test_a_finder_and_a_courier_read_nothing_of_a_joined_devices_files(office, phone):
    a, courier = surveyed(phone(areas=["east/"])), phone(areas=["west/"], personal=False)
    house(office, "2", thumb=office.store.blobs.put(b"thumbnail"))
    office.store.private.set("house:2", {"name": "made up too"})
    read(courier, there := bundle(a))
    assert read(courier, back := deliver(office, bundle(courier))).carried == 1
    read(a, onward := bundle(courier), courier=False)
    assert (contents(a), a.unsent(), contents(courier)) == (contents(office), set(), ({}, {}))
    assert a.store.blobs.get(sha256(b"thumbnail")) == b"thumbnail"
    secrets = (b"made up", b"east", b"house:", b"photo1", b"thumbnail")
    assert [each for each in secrets if each in b"".join(map(legible, (there, back, onward)))] == []


def test_sealed_photos_go_both_ways_through_a_courier_on_the_network_and_stay_nowhere_else(office, phone):
    a, courier = surveyed(phone(areas=["east/"])), phone(areas=["west/"])
    house(office, "2", thumb=office.store.blobs.put(b"thumbnail"))
    read(courier, bundle(a))
    sync(office, courier)
    read(a, bundle(courier), courier=False)
    both = sorted([sha256(b"photo1"), sha256(b"thumbnail")])
    assert (sorted(office.store.blobs.hashes()), sorted(a.store.blobs.hashes()), a.unsent()) == (both, both, set())
    assert not set(courier.store.blobs.hashes()) & set(both)
    assert sha256(b"thumbnail") not in courier.store.blobs.hashes()


def test_a_courier_forgets_the_sealed_photos_that_it_has_delivered(office, phone, laptop):
    read(laptop, bundle(surveyed(phone())))
    read(laptop, deliver(office, bundle(laptop)))
    assert laptop.store.blobs.hashes() == []


def test_a_file_sealed_for_another_office_is_counted_and_leaves_nothing(office, new_store):
    stranger = surveyed(enrol(Office(new_store(), Villages()), new_store()))
    delivery = receive_bundle(office, io.BytesIO(bundle(stranger)))
    assert (delivery.unopened, contents(office), list(office.store.blobs.hashes())) == (1, ({}, {}), [])
    assert stranger.unsent()


def test_an_altered_sealed_letter_is_refused_from_its_writer_and_passed_over_from_a_courier(office, phone, laptop):
    def flipped(data):
        letter = open_letter(data)
        letter.parts[0] = letter.parts[0][:20] + bytes([letter.parts[0][20] ^ 1]) + letter.parts[0][21:]
        return letter.seal(data[5:13].hex(), "a guess")

    bad = forged(bundle(surveyed(phone(), "2")), flipped)
    with pytest.raises(BadBundle, match="since it was signed"):
        deliver(office, bad)
    read(laptop, bad)
    read(laptop, bundle(surveyed(phone())))
    assert receive_bundle(office, io.BytesIO(bundle(laptop))).unopened == 1
    assert office.store.subjects() == ["house:1", "survey:1"]


def test_an_open_file_is_answered_in_the_first_format_without_personal_details(office, phone):
    old, courier = surveyed(phone()), phone(areas=["west/"])
    house(office, "2")
    office.store.private.set("house:2", {"name": "kept back"})
    read(courier, open_bundle(old))
    read(courier, back := deliver(office, bundle(courier)))
    onward = bundle(courier)
    assert [json.loads(members(each)["manifest.json"])["format"] for each in (back, onward)] == [1, 1]
    assert (b"kept back" in legible(back), contents(courier)) == (False, ({}, {}))
    read(old, onward, courier=False)
    assert (contents(old)[0], old.unsent()) == (contents(office)[0], set())
    read(old, deliver(office, bundle(old)))
    assert contents(old) == contents(office)


def test_a_laptop_with_no_office_takes_in_an_open_file_and_hears_of_its_erasure(office, laptop, new_store):
    alone = surveyed(Device(new_store(), Villages()))
    read(laptop, bundle(alone))
    assert contents(laptop) == contents(alone)
    deliver(office, bundle(laptop))
    office.review.accept([each.id for each in office.review.held()])
    office.store.private.erase("house:1")
    back = deliver(office, bundle(laptop))
    for side in (laptop, alone):
        read(side, back)
        assert side.store.private.get("house:1") == {}


def test_a_joined_laptop_carries_an_unjoined_phones_work_to_the_office(office, phone, laptop):
    courier = phone()
    read(courier, bundle(surveyed(laptop)))
    assert contents(courier) == ({}, {})
    sync(office, courier)
    office.review.accept([each.id for each in office.review.held()])
    assert (contents(office), office.progress(["survey:1"])) == (contents(laptop), (1, 1))
