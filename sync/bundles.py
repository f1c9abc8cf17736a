"""The exchange as one file: its letters, and the blobs that go with them. Those of a joined device are sealed."""

import re
import secrets
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, BinaryIO, NamedTuple
from zipfile import ZipFile

from sync.archives import BLOBS, MANIFEST, Archive, member, seekable
from sync.canonical import decode, encode, is_hash, sha256
from sync.database import chunks
from sync.device import Device
from sync.errors import BadBundle, BadMessage, MissingBlob, file_errors
from sync.examining import mark_here
from sync.feed import Cursor, removals
from sync.intake import Taken
from sync.letters import MAX_LETTER_BYTES, NO_TOKEN, Letter, is_signed, open_letter, token_of
from sync.office import Office
from sync.relay import REPLY, REQUEST, Courier
from sync.scopes import DONE, TO_FETCH, TO_SEND, Placer, look_again
from sync.sealing import CRYPTOGRAPHY, Cipher, Seal, SealOf, is_sealed, unsealed
from sync.store import Store

FORMAT, OPEN_FORMAT = 2, 1  # A reader of the first format can carry a sealed letter, but cannot answer it.
MAX_BUNDLE_BYTES = 32 * 2**30
MAX_LETTERS = 10_000
MAX_LETTER_EXPANSION = 2000  # Of all letters together, beyond what one may hold. Ours reach about 20.

Progress = Callable[[int, int], object]  # is told how many letters have been read, and how many there are

_OFFERED_AT_ONCE = 100  # When a courier relays a letter, the office opens all its blobs in one request.

_INDEX = "index.json"
_LETTER = re.compile("letters/[0-9a-f]{64}")
_REFUSALS = {
    "unreadable": "it is cut short, damaged or not a ZIP file",
    "not_a_bundle": "it is not an Anju bundle",
    "unexpected_file": "it holds a file that does not belong in a bundle",
    "too_large": "it unpacks to more than the limit",
    "altered": "its contents do not match their checksums",
    "not_authentic": "it has been altered since it was signed",
    "bad_record": "it holds a malformed message",
}


@dataclass(frozen=True)
class Written:
    letters: int
    blobs: int


class _Outgoing(NamedTuple):
    data: bytes
    kind: str
    blobs: list[str]
    seal: Seal | None = None
    own: bool = True


@dataclass
class Delivery:
    """What reading a bundle brought. At the office, `answer` is what `write_replies` needs, as plain JSON."""

    received: Taken = field(default_factory=Taken)
    blobs: int = 0
    receipts: int = 0
    held: int = 0  # of this device's records, as the receipts say
    carried: int = 0  # on a device: for how many others it held letters that are passed on unread
    unopened: int = 0  # at the office: how many devices' letters it has no key to, or were altered on the way
    answer: dict[str, Any] = field(default_factory=dict)


def write_bundle(
    device: Device, out: BinaryIO, *, everything: bool = False, to: str | None = None, cipher: Cipher = CRYPTOGRAPHY
) -> Written:
    """All that the office has not acknowledged, and the letters carried for others. `out` need not be seekable.

    `everything` includes what the office already has. `to`, a token, writes only the replies for that device.
    """
    device.look_for_damage()
    courier, seal = Courier(device), _seal_of(device, cipher)(device.link.token)
    own = () if to else (_Outgoing(data, REQUEST, blobs, seal) for data, blobs in _requests(device, everything))
    carried = (
        _Outgoing(data, row.kind, row.blobs.split(), own=False)
        for row in (courier.waiting(REPLY, to) if to else courier.waiting())
        for data in courier.letters(row.digest)
    )
    return _write(device.store, out, chain(own, carried))


def read_bundle(
    device: Device,
    source: BinaryIO,
    *,
    courier: bool = True,
    cipher: Cipher = CRYPTOGRAPHY,
    progress: Progress = lambda *_: None,
) -> Delivery:
    """Take in any sound bundle. A device that is no `courier` ignores others' letters if there is one for itself."""
    link, carrier, delivery = device.link, Courier(device), Delivery()
    with _verified(source, device.store, _seal_of(device, cipher)) as bundle:
        ours = [each for each in bundle.letters if each.token == link.token != NO_TOKEN and each.kind == REPLY]
        # Its own sealed requests are made afresh for each file, so it need not carry them.
        others = [each for each in bundle.letters if each not in ours and not each.seal and (courier or not ours)]
        carrier.drop(bundle.taken)
        for token in {each.token for each in (*ours, *others) if each.kind == REPLY}:  # An earlier trip's go.
            carrier.drop(row.digest for row in carrier.waiting(REPLY, token))
        confirmed: set[str] = set()  # Blobs that came from the office need no sending.
        for done, each in enumerate(ours):
            progress(done, len(ours))
            letter = open_letter(bundle.opened(each))
            delivery.received.add(device.take_reply(letter.head, letter))
            delivery.receipts += 1
            delivery.held += letter.head.get("held") or 0
            if letter.head.get("head") in device.link.seen:
                confirmed.update(letter.head.get("enclosed", ()))
        for each in others:
            data = bundle.letter(each.digest)
            delivery.received.add(carrier.carry(data, open_letter(data), each.blobs))
        delivery.blobs, arrived = _take_blobs(device.placer, bundle, [*ours, *others])
        unread = (each for each in others if each.closed or (device.joined and each.kind == REQUEST))
        delivery.carried = len({each.token for each in unread})
        device.mark_blobs(confirmed & arrived if device.link.epoch == link.epoch else (), DONE)
    return delivery


def receive_bundle(office: Office, source: BinaryIO, *, progress: Progress = lambda *_: None) -> Delivery:
    """Take a bundle in at the office."""
    delivery, requests = Delivery(), []
    with _verified(source, office.store, office.devices.seal) as bundle:
        letters = [each for each in bundle.letters if each.kind == REQUEST]
        for done, each in enumerate(letters):
            progress(done, len(letters))
            taken, request = office.receive(bundle.opened(each), sealed=bool(each.seal))
            delivery.received.add(taken)
            requests += [request] if request else []
        delivery.blobs, _ = _take_blobs(office.placer, bundle, [each for each in letters if not each.closed])
        delivery.unopened = len({each.token for each in letters if each.closed})
    with office.store.transaction():
        office.store.log.take()
    delivery.answer = {
        "requests": requests,
        "taken": [each.digest for each in letters],
        "head": office.store.log.head(),
    }
    delivery.answer["unopened"] = delivery.unopened
    return delivery


def write_replies(office: Office, answer: dict[str, Any], out: BinaryIO) -> Written:
    """The bundle that goes back: receipts, what each sender lacks, and for whoever reads it the purges and erasures."""
    if not office.store.log.has_passed(answer["head"]):  # The office has been put back since, and can give no receipt.
        return _write(office.store, out, ())
    replies = (
        _Outgoing(data, REPLY, blobs, office.devices.seal(request["token"]) if request.get("sealed") else None)
        for request in answer["requests"]
        for data, blobs in office.replies(request)
    )
    with office.placer.settled():
        news = [_Outgoing(Letter({"is": REPLY}, page).seal(), REPLY, []) for page in removals(office.store, Cursor())]
    return _write(office.store, out, chain(replies, news), taken=answer["taken"])


def _seal_of(device: Device, cipher: Cipher) -> SealOf:
    link = device.link
    return lambda token: Seal(token, link.key, cipher) if token == link.token != NO_TOKEN else None


def _requests(device: Device, everything: bool) -> Iterator[tuple[bytes, list[str]]]:
    link, session = device.link, secrets.token_urlsafe(6)
    cursor, more = Cursor() if everything else link.sent, True
    while more:
        letter, page = device.request(session, cursor, everything=everything)
        cursor, more = page.end, page.more
        letter.head |= {"by_file": True, "pull": not more}
        yield letter.seal(link.token, link.key), []
    device.sort_blobs()
    offers = chunks(device.blobs(TO_SEND) + (device.blobs(DONE) if everything else []), _OFFERED_AT_ONCE)
    wants = chunks(device.blobs(TO_FETCH), 2000)
    for name, part in [*(("offer", part) for part in offers), *(("want", part) for part in wants)]:
        letter = Letter(device.head(link, session) | {"by_file": True, name: part})
        yield letter.seal(link.token, link.key), part if name == "offer" else []


def _write(store: Store, out: BinaryIO, letters: Iterable[_Outgoing], taken: Sequence[str] = ()) -> Written:
    listed: dict[str, tuple[list[str], bool]] = {}
    written: set[str] = set()
    kinds: set[tuple[str, bool]] = set()  # of joined devices' letters, each with whether it is sealed
    with file_errors(getattr(out, "name", "the bundle")):
        with ZipFile(out, "w") as archive:
            for each in letters:
                data = each.seal.letter(each.data, each.kind) if each.seal else each.data
                if (digest := sha256(data)) not in listed:
                    archive.writestr(member(f"letters/{digest}"), data)
                    listed[digest] = list(_write_blobs(store, archive, each, written)), each.own
                if token_of(data) != NO_TOKEN:
                    kinds.add((each.kind, is_sealed(open_letter(data))))
            index = encode({"letters": [[digest, *rest] for digest, rest in listed.items()], "taken": taken})
            archive.writestr(member(_INDEX), index)
            # An open reply is for a device that reads only the first format.
            version = FORMAT if (REQUEST, True) in kinds and (REPLY, False) not in kinds else OPEN_FORMAT
            # Written last, so that a bundle that failed halfway cannot pass for a whole one.
            archive.writestr(
                member(MANIFEST), encode({"kind": "anju-bundle", "format": version, "index": sha256(index)})
            )
        out.flush()
    return Written(len(listed), len(written))


def _write_blobs(store: Store, archive: ZipFile, letter: _Outgoing, written: set[str]) -> Iterator[str]:
    """Gives the names that the letter's blobs have in the file."""
    for name in letter.blobs:
        try:
            data = store.blobs.get(name)
        except MissingBlob:  # It gets no receipt, so it stays "not sent".
            continue
        if letter.seal:
            data = letter.seal.blob(data)
            name = sha256(data)
        if name not in written:
            archive.writestr(member(BLOBS + name), data)
            written.add(name)
        yield name


def _take_blobs(placer: Placer, bundle: "_Bundle", letters: Iterable["_Listed"]) -> tuple[int, set[str]]:
    """How many were new, and the hashes of all. No receipt is given before they are stored.

    Call it after the records, which tell the blobs that have been purged.
    """
    store, new, arrived = placer.store, 0, set()
    placer.settle()
    for name, letter in {name: each for each in letters for name in each.blobs}.items():
        data = letter.seal.open_blob(bundle.blob(name)) if letter.seal else bundle.blob(name)
        if data is not None and not placer.unwanted([blob_hash := sha256(data)]):
            new += not (letter.closed or store.blobs.has(blob_hash))
            arrived.add(store.blobs.put(data))
    with store.transaction():
        look_again(store, arrived)
        mark_here(placer, arrived if placer.at_office else ())
    placer.sweep()
    return new, arrived


@dataclass(frozen=True)
class _Listed:
    digest: str
    token: str
    kind: str
    blobs: list[str]
    seal: Seal | None  # the reader's, if that opens it
    closed: bool  # sealed for others


class _Bundle(Archive):
    def __init__(self, file: BinaryIO) -> None:
        super().__init__(file, "bundle", FORMAT, lambda name: name == _INDEX or _LETTER.fullmatch(name), _refusal)
        if self.size > MAX_BUNDLE_BYTES:
            raise _refusal("too_large")
        self.letters: list[_Listed] = []
        self.taken: list[str] = []

    def verify(self, seal_of: SealOf) -> None:
        listed, room = self._read_index(), MAX_LETTER_BYTES + MAX_LETTER_EXPANSION * self.size
        for digest, blobs, own in listed:
            data = self.letter(digest)
            try:
                token = token_of(data)
                letter = open_letter(data)
                # A courier cannot check a request, so a false one that it carries is held and blocks no other.
                checked = own or letter.head.get("is") == REPLY
                if checked and (known := seal_of(token)) and not is_signed(data, known.key):
                    raise _refusal("not_authentic")
                data, seal = unsealed(data, seal_of)
                letter = open_letter(data) if seal else letter
            except BadMessage as error:
                raise _refusal("too_large" if error.details["reason"] == "too_large" else "bad_record") from error
            room -= sum(len(record.data) for record in letter.records) + sum(map(len, letter.parts))
            if room < 0:
                raise _refusal("too_large")
            self.letters.append(_Listed(digest, token, letter.head.get("is", ""), blobs, seal, is_sealed(letter)))
        for blob_hash in self.hashes:
            self.blob(blob_hash)

    def letter(self, digest: str) -> bytes:
        data = self.read(f"letters/{digest}", MAX_LETTER_BYTES)
        if sha256(data) != digest:
            raise _refusal("altered")
        return data

    def opened(self, listed: _Listed) -> bytes:
        return unsealed(self.letter(listed.digest), lambda _: listed.seal)[0]

    def _read_index(self) -> list[Any]:
        data = self.read(_INDEX, MAX_LETTER_BYTES) if _INDEX in self.names else b""
        if sha256(data) != self.manifest.get("index"):
            raise _refusal("altered")
        try:
            index = decode(data)
            listed, self.taken = list(index["letters"]), list(filter(is_hash, index["taken"]))
            names = [f"letters/{digest}" for digest, _, _ in listed]
            blobs = {each for _, named, _ in listed for each in named}
        except (ValueError, TypeError, LookupError) as error:
            raise _refusal("bad_record") from error
        if len(listed) > MAX_LETTERS:
            raise _refusal("too_large")
        if sorted(names) != sorted(filter(_LETTER.fullmatch, self.names)) or blobs != set(self.hashes):
            raise _refusal("altered")
        return listed


@contextmanager
def _verified(source: BinaryIO, store: Store, seal_of: SealOf) -> Iterator[_Bundle]:
    """The whole file is verified before anything is written."""
    with seekable(source, store.folder) as file:
        bundle = _Bundle(file)
        bundle.verify(seal_of)
        yield bundle


def _refusal(reason: str, **details: str) -> BadBundle:
    return BadBundle(f"This bundle cannot be read: {_REFUSALS[reason]}.", reason=reason, **details)
