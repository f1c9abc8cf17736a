"""The office's side of the exchange. It keeps nothing between requests, so any worker can take any of them."""

import json
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from sqlalchemy import bindparam, select, update

from sync.batches import Records, batches, committing
from sync.blob_transfer import Pieces
from sync.canonical import encode, sha256
from sync.damage import BLOB
from sync.database import chunks
from sync.enrolment import Devices
from sync.errors import BadMessage, DamagedDatabase, MissingBlob, NewerFormat, Refused
from sync.examining import Patrol, examine, mark_here
from sync.feed import Cursor, Feed, removals
from sync.following import Following
from sync.holding import WAITING
from sync.intake import ERASURE, NOT_ALLOWED, OUT_OF_AREA, UNREADABLE, Intake, Places, Sender, Taken, read
from sync.letters import MAX_ITEMS, NO_TOKEN, Letter, is_signed, open_letter, token_of
from sync.losses import purged_roots, with_work
from sync.policy import Enrolment, Policy
from sync.prepared import Prepared
from sync.scopes import NOWHERE, Placer
from sync.sealing import Seal, unsealed
from sync.store import Store
from sync.tables import CONTACTS, ENROLMENTS, FOLLOWS, HELD, LINKS, LOGS, RESENDS, SECRETS

TABLES = (ENROLMENTS, CONTACTS, HELD, FOLLOWS, SECRETS)  # for `write_backup` and `restore_backup`

_FEED_VERSION = 2  # Raise it when the feed holds what it once passed over: each device is then sent everything again.
_RELAYED_BYTES = 2**23

_CONTACT = Prepared(
    select(CONTACTS).where(CONTACTS.c.token == bindparam("token"), CONTACTS.c.device == bindparam("device"))
)
_ANY_HELD = Prepared(select(HELD.c.id).where(HELD.c.token == bindparam("token")).limit(1))
_RESEND = Prepared(select(RESENDS.c.seq).where(RESENDS.c.token == bindparam("token")))


class Office:
    def __init__(self, store: Store, policy: Policy, *, now: Callable[[], float] = time.time) -> None:
        self.store, self.policy, self._database = store, policy, store.database
        self.placer = Placer(store, policy, office=True)
        self.devices, self._pieces = Devices(store, now), Pieces(store)
        self.following = Following(self.placer, self.devices)
        self.review, self.placer.on_move = Intake(self.placer, self._accepted), self.following.moved
        self._patrol = Patrol(store)
        self.devices.make_seal_key()

    def handle(self, request: bytes) -> bytes:
        """The reply to a request from the network. A refusal is a reply too; only a failure of the store raises."""
        with suppress(DamagedDatabase):
            return self._handle(request)
        examine(self.store)
        return self._handle(request)

    def _handle(self, request: bytes) -> bytes:
        try:
            token = token_of(request)
            if token == NO_TOKEN:
                if len(request) > 1000:
                    return _refusal("unknown_device")
                head = open_letter(request).head
                return Letter(self.devices.redeem(head.get("code", ""), head.get("nonce", ""))).seal()
            device, reason = self._identify(request)
            if device is None:
                return _refusal(reason)
            letter = open_letter(request)
            if reason:
                return self._turn_away(device, letter, reason, request)
            if letter.head.get("is") != "request" or letter.head.get(
                "by_file"
            ):  # Whoever finds a file may not read on.
                return _refusal("not_authentic")
            return self._answer(device, letter).seal(token, self.devices.key(token), request)
        except NewerFormat:
            return _refusal("newer_format")
        except (BadMessage, Refused) as error:
            return _refusal(str(error.details["reason"]))

    def receive(self, data: bytes, *, sealed: bool = False) -> tuple[Taken, dict[str, Any] | None]:
        """Take in a request that came by file. Returns what `replies` needs, if its sender is to be answered."""
        letter = open_letter(data)
        if letter.head.get("is") != "request":
            return Taken(), None
        token, (device, reason) = token_of(data), self._identify(data)
        if device is None or reason:
            stranger = Sender("", token, letter.head.get("device", ""), lambda *_: reason, self._purging, erases=False)
            return self.review.take(read(letter.records), stranger), None
        records = read(letter.records)
        with self._taking(device, letter.head, records) as taken:
            noted = self._note(device, letter.head) | {"sealed": sealed}
            noted["lost"] = self._lost(device, letter.head, records)
        return taken, {**letter.head, **noted, "token": token, "held": taken.held, "by_file": True}

    def replies(self, request: Mapping[str, Any]) -> Iterator[tuple[bytes, list[str]]]:
        """The letters that answer a request from `receive`, each with the blobs that should go with it."""
        device = self.devices.get(request["token"])
        if device is None or device.revoked or device.waiting:
            return
        echo = {
            name: request.get(name)
            for name in ("device", "mark", "epoch", "seen", "sent", "last", "held", "lost", "by_file")
        }
        have = self._have(request.get("offer", []), device.token)
        while True:
            reply = self._reply(device, request)
            small = select(LINKS.c.hash).where(
                LINKS.c.small, LINKS.c.subject.in_([each.subject for each in reply.records])
            )
            blobs = {row.hash for row in self._database.read(small)} | self._readable(request.get("want", []), device)
            reply.head |= {**echo, "have": have, "enclosed": sorted(blobs)[:MAX_ITEMS]}
            yield reply.seal(device.token, self.devices.key(device.token)), sorted(blobs)
            if not reply.head.get("more"):
                return
            request = {**request, "got": reply.head["to"], "view": reply.head["view"], "want": []}
            echo, have = echo | {"held": 0}, []

    def reconsider(self) -> None:
        """Take in the held records whose cause has gone. Call it after widening an area or moving a root."""
        for row in self._database.read(select(HELD.c.token).where(WAITING).distinct()):
            self._retry(row.token)

    def purge(self, root: str) -> list[str]:
        """Remove a root and all that belongs to it, here and on every device that has it."""
        return self.placer.purge(root, self.devices.seals(root)[0])

    def progress(self, subjects: Iterable[str]) -> tuple[int, int]:
        """How many of the large blobs that these subjects name have arrived, and how many there are."""
        self.placer.settle()
        queries = (select(LINKS.c.hash).where(LINKS.c.subject.in_(part), ~LINKS.c.small) for part in chunks(subjects))
        hashes = {row.hash for query in queries for row in self._database.read(query)}
        return sum(map(self.store.blobs.has, hashes)), len(hashes)

    def _identify(self, data: bytes) -> tuple[Enrolment | None, str]:
        device = self.devices.get(token_of(data))
        if device is None:
            return None, "unknown_device"
        if not is_signed(data, self.devices.key(device.token)):
            return None, "not_authentic"
        return device, "revoked" if device.revoked else "waiting" if device.waiting else ""

    def _turn_away(self, device: Enrolment, letter: Letter, reason: str, request: bytes) -> bytes:
        """A device that is shut out still hears what was erased or purged since it last called."""
        if not letter.head.get("hears"):
            return _refusal(reason)
        with self.placer.settled():
            pages = removals(self.store, Cursor(*letter.head.get("got", ())))
            records = list(islice(chain.from_iterable(pages), MAX_ITEMS))
        return Letter({"refused": reason}, records).seal(device.token, self.devices.key(device.token), request)

    def _lost(self, device: Enrolment, request: Mapping[str, Any], records: Records) -> list[str]:
        """The purged roots for which the device has sent work, or says that it had some."""
        if roots := purged_roots(self.store, [*with_work(records), *request.get("lost", ())])[:MAX_ITEMS]:
            self.policy.lost(self.store, device, roots)
        return roots

    def _answer(self, device: Enrolment, letter: Letter) -> Letter:
        head, records = letter.head, read(letter.records)
        if head.get("taken"):
            return self._relay(letter)
        pieces = head.get("pieces", [])
        if len(pieces) != len(letter.parts):
            raise Refused("A message's pieces do not match its list of them.", reason="damaged")
        unwanted = self.placer.unwanted(piece[0] for piece in pieces)
        have = self._have(head.get("offer", []), device.token)
        for piece, data in zip(pieces, letter.parts, strict=True):
            here = None if piece[0] in unwanted else self._pieces.add(piece, data, device.token)
            have.append([piece[0], True if here is None else here])
        with self._taking(device, head, records) as taken:
            noted = self._note(device, head) | {"lost": self._lost(device, head, records)}
            if have or head.get("fetch"):
                self.store.log.take()  # A receipt for a blob must be void too if the office is put back.
            if whole := [each for each, here in have if here is True]:  # Any house may name them.
                self._database.at_commit(lambda: mark_here(self.placer, whole))
        self.placer.sweep()
        reply = self._reply(device, head)
        reply.head |= {**noted, "have": have, "held": taken.held}
        if fetch := head.get("fetch"):
            allowed = self._readable([each for each, _ in fetch], device)
            cut = self._pieces.cut(each for each in fetch if each[0] in allowed)
            reply.head |= {
                "pieces": cut.pieces,
                "lacks": cut.lacks + [each for each, _ in fetch if each not in allowed],
            }
            reply.parts = cut.parts
        return reply

    def _relay(self, letter: Letter) -> Letter:
        """A courier passes on a request that it was given by file, and gets up to 8 MiB of the answer."""
        data, seal = unsealed(letter.parts[0] if letter.parts else b"", self.devices.seal)
        taken, request = self.receive(data, sealed=bool(seal))
        if seal:
            self._open_blobs(letter.head.get("enclosed", ()), seal)
        self.placer.sweep()
        with self.store.transaction(only=()):
            self.store.log.take()
        letters: list[bytes] = []
        wanted: list[str] = []
        room = _RELAYED_BYTES
        for reply, blobs in self.replies(request) if request else ():
            if (room := room - len(reply)) < 0:
                break
            letters.append(seal.letter(reply, "reply") if seal else reply)
            wanted += blobs
        parts = list(islice(self._sealed_blobs(wanted, seal, room), MAX_ITEMS)) if seal else []
        return Letter({"is": "reply", "held": taken.held, "enclosed": list(map(sha256, parts))}, parts=letters + parts)

    def _open_blobs(self, names: Sequence[str], seal: Seal) -> None:
        """Put the real blobs in place of the sealed ones that a courier has uploaded."""
        blobs, opened = self.store.blobs, []
        for name in names:
            with suppress(MissingBlob):
                if (data := seal.open_blob(blobs.get(name))) is not None:
                    opened.append(name)
                    if not self.placer.unwanted([sha256(data)]):
                        blobs.put(data)
        for name in opened:
            blobs.delete(name)

    def _sealed_blobs(self, hashes: Sequence[str], seal: Seal, room: int) -> Iterator[bytes]:
        """As many as fit. The device asks for the others in its next file."""
        for blob_hash in dict.fromkeys(hashes):
            with suppress(MissingBlob):
                data = self.store.blobs.get(blob_hash)
                if len(data) <= room:
                    room -= len(data)
                    yield seal.blob(data)
                elif room < _RELAYED_BYTES // 8:
                    return

    def _reply(self, device: Enrolment, request: Mapping[str, Any]) -> Letter:
        log = self.store.log
        void = max((row.seq for row in self._database.read(_RESEND, {"token": device.token})), default=0)
        if not all(log.has_passed(mark) and mark[0] >= void for mark in request.get("seen", ())):
            return Letter({"is": "reply", "reset": True})
        if not request.get("pull"):
            return Letter({"is": "reply", "head": log.head(), "withheld": self._withheld(device)})
        access = self.policy.access(device)
        if request.get("by_file") and not request.get("sealed"):  # Whoever finds the answer can read it.
            access = replace(access, personal=False)
        view = sha256(encode([_FEED_VERSION, sorted(access.read), access.personal]))[:8]
        start = Cursor(*request.get("got", ())) if request.get("view") == view else Cursor()
        self._patrol.step()
        with self.placer.settled():
            follower = self.following.follower(device.token)
            feed = Feed(self.store, [_origin(device, request)], access.read, access.personal, follower)
            page, head, withheld = feed.page(start), log.head(), self._withheld(device)
        self.placer.settle()  # which lists any damage that the page has met
        found = {"is": "reply", "head": head, "view": view, "from": start, "to": page.end, "more": page.more}
        found |= self._wanted(device, start.base)
        return Letter(found | {"withheld": withheld}, page.records)

    def _wanted(self, device: Enrolment, position: int) -> dict[str, list[str]]:
        """What is damaged here and the device may have a copy of. It is asked once for a subject."""
        damage = self.store.damage
        if not damage.is_any():
            return {}
        again = sorted(self._readable(sorted(damage.names(BLOB)), device))[:MAX_ITEMS]
        return {
            "mend": damage.since(position, self.following.reads(device) | (LOGS.c.scope == NOWHERE)),
            "again": again,
        }

    def _withheld(self, device: Enrolment) -> list[str]:
        """The subjects of which the log lacks what the device sent, unless it can read how that was settled."""
        if not self._database.read(_ANY_HELD, {"token": device.token}):
            return []
        settled = select(LOGS.c.subject).where(LOGS.c.subject == HELD.c.subject, self.following.reads(device)).exists()
        query = (
            select(HELD.c.subject)
            .where(HELD.c.token == device.token, HELD.c.reason != ERASURE, WAITING | ~settled)
            .distinct()
        )
        return [row.subject for row in self._database.read(query.order_by(HELD.c.subject).limit(MAX_ITEMS))]

    @contextmanager
    def _taking(self, device: Enrolment, request: Mapping[str, Any], records: Records) -> Iterator[Taken]:
        """Take in a known device's records, and those held before that they have mended.

        The block runs in the last batch's transaction. A device that gets no receipt sends them all again.
        """
        taken = Taken()
        for part, is_last in batches(self.placer, records):
            with committing(self.placer, [found for _, found in part], "" if request.get("mend") else device.token):
                with self._sender(device, request) as sender:
                    taken.add(self.review.take(part, sender))
                    if is_last and (records or request.get("pull")):
                        self._take_mended(sender, records, taken)
                if is_last:
                    self._send_again(device, request.get("mend", ()))
                    yield taken

    @contextmanager
    def _sender(self, device: Enrolment, request: Mapping[str, Any]) -> Iterator[Sender]:
        """Inside a transaction. Afterwards the device follows the roots outside its areas that it has written to."""
        allowed, claims = tuple(self.policy.access(device).write), dict[str, str]()

        def writing(subject: str, places: Places, keys: Collection[str]) -> str | None:
            if any(scope == NOWHERE for _, scope in places):
                return UNREADABLE
            for root, scope in places:
                if not scope.startswith(allowed):
                    if (through := self.following.claim(device.token, root, scope)) is None:
                        return OUT_OF_AREA
                    claims[root] = through
            return None if self.policy.may_write(device, subject, keys) else NOT_ALLOWED

        yield Sender(
            _origin(device, request), device.token, request.get("device", ""), writing, self._purging, erases=False
        )
        self.following.follow(device.token, claims)

    def _take_mended(self, sender: Sender, records: Records, taken: Taken) -> None:
        mended = self.review.retry(sender)
        if taken.held and mended.subjects:
            waiting = select(HELD.c.subject).where(HELD.c.token == sender.token, WAITING)
            sent = {record.subject for record, _ in records}
            taken.held = sum(row.subject in sent for row in self._database.read(waiting))
        taken.add(mended)

    def _send_again(self, device: Enrolment, subjects: Sequence[str]) -> None:
        if subjects:
            allowed = select(LOGS.c.subject).where(LOGS.c.subject.in_(subjects), self.following.reads(device))
            self.store.damage.send_again([row.subject for row in self._database.read(allowed)])

    def _retry(self, token: str) -> None:
        with self.store.transaction():
            if (device := self.devices.get(token)) and not (device.revoked or device.waiting):
                with self._sender(device, {}) as sender:
                    self.review.retry(sender)

    def _accepted(self, token: str, subjects: Collection[str]) -> None:
        self.following.accepted(token, subjects)
        self._retry(token)

    def _purging(self, subject: str, seal: str) -> str | None:
        return None if seal in self.devices.seals(subject) else NOT_ALLOWED

    def _note(self, device: Enrolment, request: Mapping[str, Any]) -> dict[str, Any]:
        """Remember where this device id stood, and tell where it stood before: a copy has never been there."""
        who = {"token": device.token, "device": request.get("device", "")}
        if request.get("was"):  # A copy hands its former id back, so that the original may keep it.
            former, left_at, stood_at = request["was"]
            same = (
                CONTACTS.c.token == device.token,
                CONTACTS.c.device == former,
                CONTACTS.c.mark == json.dumps(left_at),
            )
            self._database.write(update(CONTACTS).where(*same).values(mark=json.dumps(stood_at)))
        rows = self._database.read(_CONTACT, who)
        last, progress = (json.loads(rows[0].mark), json.loads(rows[0].progress)) if rows else (None, [0, 0])
        mark, progress = request.get("mark", [0, ""]), request.get("progress", progress)
        row = {"mark": json.dumps(mark), "progress": json.dumps(progress), "seen_at": self.store.log.clock()}
        self._database.upsert(CONTACTS, [who | row])
        return {"last": None if last == mark else last}

    def _have(self, hashes: Sequence[str], token: str) -> list[list[Any]]:
        unwanted, begun = self.placer.unwanted(hashes), self._pieces.received(hashes, token)
        return [[each, each in unwanted or self.store.damage.holds(each) or begun.get(each, 0)] for each in hashes]

    def _readable(self, hashes: Sequence[str], device: Enrolment) -> set[str]:
        query = select(LINKS.c.hash).join(LOGS, LOGS.c.subject == LINKS.c.subject).where(self.following.reads(device))
        return {row.hash for part in chunks(hashes) for row in self._database.read(query.where(LINKS.c.hash.in_(part)))}


def _origin(device: Enrolment, request: Mapping[str, Any]) -> str:
    """Not the device id, which a copy shares: only the very run that sent a change is sure to have it."""
    return f"{device.token[:4]}{request.get('session', '')}"


def _refusal(reason: str) -> bytes:
    return Letter({"refused": reason}).seal()
