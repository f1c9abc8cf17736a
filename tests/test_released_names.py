"""A program written from the released docs keeps working: each name resolves, and each call takes its arguments."""

import inspect
import io
import pkgutil
from operator import attrgetter
from pathlib import Path
from types import SimpleNamespace

import pytest
from sqlalchemy import Column, MetaData, Table, select

import sync.copying
import sync.office
from rules import engine
from rules.engine.units import M
from rules.wenchuan_2008.allowance import what_may_i_build
from sync import Refused, Store, restore_backup, write_backup
from sync.bundles import read_bundle, receive_bundle, write_bundle, write_replies
from sync.device import Device
from sync.exchange import Exchange, synchronise
from sync.policy import Policy
from sync.tables import NUMBER, TEXT

LINES = Path(__file__).with_name("released_names.txt").read_text("utf-8").splitlines()
NAMES = [line for line in LINES if not line.startswith("#")]

# The documented calls that the fixtures below do not make: the number of plain arguments, and the keywords.
CALLS = {
    "rules.engine:MissedBy": (1, ""),
    "rules.engine:MissedItems": (1, ""),
    "rules.engine:Proven": (1, ""),
    "rules.engine:Requirement": (1, "says advice when each"),
    "rules.engine:given": (2, ""),
    "rules.engine:named": (2, "per"),
    "rules.engine:number": (2, ""),
    "rules.engine:once": (1, "per"),
    "rules.wenchuan_2008.revision:nearest_changes": (1, ""),
    "sync.policy:Access": (3, ""),
    "sync.s3:S3Blobs": (1, ""),
    "sync:Store": (1, "url blobs"),
    "context.answered": (1, ""),
    "device.fetch": (1, ""),
    "device.leave": (0, ""),
    "device.unsent": (0, ""),
    "office.devices.get": (1, ""),
    "office.devices.grant": (2, ""),
    "office.devices.revoke": (1, ""),
    "office.progress": (1, ""),
    "office.purge": (1, ""),
    "office.review.accept": (1, ""),
    "office.review.content": (1, ""),
    "office.review.count": (0, ""),
    "office.review.discard": (1, ""),
    "office.review.held": (0, ""),
    "policy.access": (1, ""),
    "policy.arrived": (2, ""),
    "policy.blobs": (2, ""),
    "policy.may_write": (3, ""),
    "policy.root": (2, ""),
    "policy.scope": (2, ""),
    "policy.stays": (2, ""),
    "policy.wants": (1, ""),
    "store.arrivals": (1, ""),
    "store.database.connection": (0, ""),
    "store.database.write": (1, ""),
    "store.private.erase": (1, ""),
}


@pytest.fixture(scope="module")
def new_store(tmp_path_factory):
    made = []
    yield lambda: made.append(Store(tmp_path_factory.mktemp("store"))) or made[-1]
    for store in made:
        store.close()


@pytest.fixture(scope="module")
def ruled():
    """A made-up standard of one limit, and a shed that misses it."""
    words = engine.Text("虚构", "Made up")
    topic = engine.Topic("shed", words)
    span = topic.add(engine.Number("shed.span_m", words, M, possible="0.5~25", usual="2~8"))
    wood = topic.add(engine.Choice("shed.wood", words, engine.choices(elm=("榆", "Elm"), fir=("杉", "Fir"))))
    most = engine.Table(words, columns=wood, unit=M, cells="elm fir\n4.5 3.6")
    ch = engine.Chapter(applies=engine.Const(True), passes="1.3")
    short = ch.shall("1.1", engine.Requirement(span <= most, says=words, advice=words))
    fails = engine.Conclusion("fails", words, words, stands=True)
    ch.step("1.2", engine.Missed([short]), fails, words)
    ends = {id: engine.Conclusion(id, words, words) for id in ("meets", "incomplete")}
    standard = engine.Standard(id="sheds", name=words, topics=[topic], chapters=[ch], order=[fails], **ends)
    found = engine.assess(standard, engine.read_answers(standard, {"shed.span_m": "4~4.2", "shed.wood": "fir"}))
    line, sheet = found.working(found.findings[0])[0], what_may_i_build("8", "brick", storeys=2)
    return SimpleNamespace(
        topic=topic, ch=ch, standard=standard, found=found, context=found.context, line=line, sheet=sheet
    )


@pytest.fixture(scope="module")
def synced(new_store):
    """A device's change, sent over the network and by file."""
    store, policy = new_store(), Policy()
    office, device, laptop = sync.office.Office(new_store(), policy), Device(store, policy), Device(new_store(), policy)
    with pytest.raises(Refused) as refusal:
        synchronise(device, office.handle)
    device.join(office.handle(device.join_request(office.devices.invite("Phone 3", {"areas": ["a/b/"]}))))
    seen = store.state("survey/1").heads(["thickness"])
    store.record("survey/1", {"thickness": 240}, author="A", action="answer", replaces=seen)
    late = store.record("survey/1", {"thickness": 370}, author="B", action="answer", replaces=seen)
    change = store.undo("survey/1", late.id, author="B")

    read_bundle(laptop, written(lambda out: write_bundle(device, out)))
    delivery = receive_bundle(office, written(lambda out: write_bundle(laptop, out, everything=True)))
    read_bundle(laptop, written(lambda out: write_replies(office, delivery.answer, out)))
    read_bundle(device, written(lambda out: write_bundle(laptop, out, to=device.link.token)), courier=False)

    exchange = Exchange(device, blobs=False)
    while (request := exchange.next_request()) is not None:
        exchange.take_reply(office.handle(request))
    (enrolment,), (contact,) = office.devices.all(), office.devices.contacts(device.link.token)
    return SimpleNamespace(
        store=store,
        policy=policy,
        office=office,
        device=device,
        change=change,
        delivery=delivery,
        exchange=exchange,
        enrolment=enrolment,
        contact=contact,
        state=office.store.state("survey/1"),
        error=refusal.value,
        progress=device.progress(),
    )


@pytest.fixture(scope="module")
def resolve(ruled, synced):
    live = SimpleNamespace(**vars(ruled), **vars(synced))
    return lambda name: pkgutil.resolve_name(name) if ":" in name else attrgetter(name)(live)


def written(write):
    write(out := io.BytesIO())
    return io.BytesIO(out.getvalue())


@pytest.mark.parametrize("name", NAMES)
def test_the_name_resolves(resolve, name):
    resolve(name)


@pytest.mark.parametrize("name", CALLS)
def test_the_call_takes_its_documented_arguments(resolve, name):
    plain, keywords = CALLS[name]
    inspect.signature(resolve(name)).bind(*range(plain), **dict.fromkeys(keywords.split()))


def test_a_standard_is_written_and_assessed_as_documented(ruled):
    assert (ruled.found.conclusion.id, ruled.found.deciding) == ("fails", ["1.2", "1.1"])
    assert ruled.line.limit.en == "≤ 3.6 m"
    assert (ruled.sheet.most_spacing_m, ruled.sheet.least_tabled_mortar_mpa) == ([7, 9], 5)


def test_a_change_reaches_the_office_as_documented(synced):
    assert synced.state.values("thickness") == (240,)
    assert synced.enrolment.grants == {"areas": ["a/b/"]}
    assert (synced.error.code, synced.error.details["reason"]) == ("sync_refused", "not_joined")


def test_an_offices_own_table_is_backed_up_and_copied_as_documented(new_store):
    users = Table("users", MetaData(), Column("login", TEXT, primary_key=True), Column("visits", NUMBER))
    store, restored, copied = stores = new_store(), new_store(), new_store()
    for each in stores:
        each.migrate("office", [users.create])
    with store.transaction():
        store.database.upsert(users, [{"login": "a", "visits": 1}])
    tables = [*sync.office.TABLES, users]
    restore_backup(restored, written(lambda out: write_backup(store, out, tables=tables)), tables=tables)
    sync.copying.copy_store(store, copied, tables=[users])
    assert [[tuple(row) for row in each.database.read(select(users))] for each in stores] == [[("a", 1)]] * 3
