"""Letters, packs, bundles and backups. Checksums and signatures are made good, so that the damage gets past them."""

import hashlib
import io
import json
import zlib

import pytest

from sync import BadBundle, BadMessage, Refused, letters
from sync.backup import restore_backup, write_backup
from sync.bundles import read_bundle, receive_bundle, write_replies
from sync.canonical import sha256
from sync.changes import Change
from sync.device import Device
from sync.errors import BadBackup, BadChange, BadValue, NewerFormat
from sync.exchange import Exchange, synchronise
from sync.intake import read as read_records
from sync.letters import LOG, PRIVATE, Letter, Record, open_letter, token_of
from sync.office import TABLES, Office
from sync.packs import Pack, pack
from tests.fuzz.support import capped, fuzz, linux_only, mutated, overwritten, reshaped, unzipped, zipped
from tests.sync.samples import FIRST, RARE, SECOND
from tests.sync.village import Villages, bundle, deliver, enrol, house, open_bundle, sync

pytestmark = linux_only


class Undo(Exception):
    pass


def undone(work, *stores):
    """Every case meets the same stores. One that is refused must have changed nothing."""

    def read(given):
        before = [store.log.head() for store in stores]
        try:
            with stores[0].transaction(), stores[-1].transaction():
                try:
                    raise Undo(work(given))
                except (BadBackup, BadBundle, BadMessage, NewerFormat):
                    assert [store.log.head() for store in stores] == before
                    raise
        except Undo as done:
            return done.args[0]

    return read


def spell(value):
    return json.dumps(value, separators=(",", ":"), sort_keys=True).encode()


def damaged_lines(chance, data):
    if chance.random() < 0.3 or not data:
        return mutated(chance, data)
    lines = data.split(b"\n")
    place = chance.choice([place for place, line in enumerate(lines) if line])
    lines[place] = spell(reshaped(chance, json.loads(lines[place])))
    return b"\n".join(lines)


def damaged_letter(chance, data, key, answering=b""):
    letter = open_letter(data)
    if letter.records and chance.random() < 0.4:
        place = chance.randrange(len(letter.records))
        record = letter.records[place]
        new = damaged_lines(chance, record.data)
        if new.count(b"\n") == record.data.count(b"\n") and b"\0" not in new:
            letter.records[place] = record._replace(data=new)
            return letter.seal(token_of(data), key, answering)
    head, _, rest = zlib.decompress(data[29:], -15).partition(b"\n")
    if chance.random() < 0.8:
        head = damaged_lines(chance, head)
    else:
        rest = mutated(chance, rest)
    body = zlib.compress(head + b"\n" + rest, wbits=-15)
    return data[:13] + letters._mac(key, answering[:29], data[:13], body) + body


def surveyed(side, name):
    house(side, name, thumb=side.store.blobs.put(name.encode() * 9), thickness=240)
    side.store.private.set(f"house:{name}", {"name": "made up"})
    return side


@pytest.fixture
def office(new_central_store):
    office = surveyed(surveyed(Office(new_central_store(), Villages()), "1"), "gone")
    office.purge("house:gone")
    return office


@pytest.fixture
def phone(office, new_store):
    return surveyed(enrol(office, new_store()), "2")


def test_packs():
    packs = [pack([FIRST, SECOND]), pack([FIRST, SECOND, RARE])]

    def read(data):
        checked = Pack.checked("survey/1", data)
        assert [Change.from_bytes(change.to_bytes()) for change in checked.changes] == checked.changes
        assert Pack.checked("survey/1", pack(checked.changes)).changes == checked.changes

    fuzz(lambda chance: damaged_lines(chance, chance.choice(packs)), read, BadChange, cases=1000)


@pytest.mark.parametrize("kind", [LOG, PRIVATE])
def test_a_small_letter_cannot_unfold_into_millions_of_items(kind):
    def letter(records, lists):
        data = b'[[["a","b","c"]],[0],[1],[[]]]\n[1]\n["k"]\n[[%b0]]\n[]' % (b"[]," * lists)
        return Letter({}, [Record(kind, "survey/1", data)] * records).seal()

    many, one = letter(16, 400_000), letter(1, 1_200_000)
    with capped(megabytes=200):
        with pytest.raises(BadMessage, match="limit"):
            open_letter(many)
        assert read_records(open_letter(one).records)[0][1] is None


def test_requests(office, phone):
    requests = [phone.join_request("code")]

    def overheard(_):
        synchronise(phone, lambda request: requests.append(request) or office.handle(request))

    undone(overheard, office.store, phone.store)(None)

    def read(request):
        reply = open_letter(office.handle(request))
        office.review.accept([each.id for each in office.review.held()])
        return "refused" not in reply.head

    def make(chance):
        return damaged_letter(chance, chance.choice(requests), phone.link.key)

    fuzz(make, undone(read, office.store), (), cases=100)


@pytest.mark.parametrize("new_central_store", ["sqlite"], indirect=True)
def test_replies(office, phone):
    def read(chance):
        exchange = Exchange(phone)
        for _ in range(chance.randrange(5)):
            exchange.take_reply(office.handle(exchange.next_request()))
        request = exchange.next_request()
        if request is None:
            return True
        before = phone.store.log.head()
        try:
            exchange.take_reply(damaged_letter(chance, office.handle(request), phone.link.key, request))
        except (BadMessage, Refused):
            assert phone.store.log.head() == before
            return False
        return bool(sync(office, phone))

    fuzz(lambda chance: chance, undone(read, office.store, phone.store), (), cases=12)


def damaged_bundle(chance, data, key):
    if chance.random() < 0.15:
        return overwritten(chance, data)
    parts = unzipped(data)
    index = json.loads(parts["index.json"])
    if chance.random() < 0.6:
        listed = chance.choice(index["letters"])
        new = damaged_letter(chance, parts.pop(f"letters/{listed[0]}"), key)
        listed[0], parts[f"letters/{sha256(new)}"] = sha256(new), new
    else:
        index = reshaped(chance, index)
    manifest = json.loads(parts["manifest.json"]) | {"index": sha256(spell(index))}
    manifest = reshaped(chance, manifest) if chance.random() < 0.1 else manifest
    return zipped(parts | {"index.json": spell(index), "manifest.json": spell(manifest)})


@pytest.mark.parametrize("new_central_store", ["sqlite"], indirect=True)
def test_bundles_at_the_office(office, phone):
    both = [bundle(phone), open_bundle(phone)]

    def read(data):
        answer = json.loads(json.dumps(receive_bundle(office, io.BytesIO(data)).answer))
        write_replies(office, answer, io.BytesIO())

    def make(chance):
        return damaged_bundle(chance, chance.choice(both), phone.link.key)

    fuzz(make, undone(read, office.store), (BadBundle, NewerFormat), cases=60)


@pytest.mark.parametrize("new_central_store", ["sqlite"], indirect=True)
def test_bundles_on_a_phone_and_a_courier(office, phone, new_store):
    laptop, sent = Device(new_store(), Villages()), [bundle(phone), open_bundle(phone)]
    both = [*sent, *(deliver(office, each) for each in sent)]

    def read(case):
        device, data = case
        read_bundle(device, io.BytesIO(data))
        bundle(device)

    def make(chance):
        return chance.choice([phone, laptop]), damaged_bundle(chance, chance.choice(both), phone.link.key)

    fuzz(make, undone(read, phone.store, laptop.store), (BadBundle, NewerFormat), cases=100)


def test_backups(office, phone, new_central_store):
    deliver(office, bundle(phone))
    write_backup(office.store, out := io.BytesIO(), tables=TABLES)
    parts, store = unzipped(out.getvalue()), new_central_store()

    def make(chance):
        if chance.random() < 0.15:
            return overwritten(chance, out.getvalue())
        name = chance.choice(["changes", "private", "purged", "rows"])
        new = damaged_lines(chance, parts[f"{name}.jsonl"])
        tally = {"count": new.count(b"\n"), "sha256": hashlib.sha256(new).hexdigest()}
        manifest = json.loads(parts["manifest.json"]) | {name: tally}
        return zipped(parts | {f"{name}.jsonl": new, "manifest.json": spell(manifest)})

    def read(data):
        restore_backup(store, io.BytesIO(data), tables=TABLES)
        write_backup(store, io.BytesIO(), tables=TABLES)

    fuzz(make, undone(read, store), (BadBackup, BadValue, NewerFormat), cases=80)
