"""Takes records into a store. Those that cannot be taken are held for review, and hold up no others."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field

from sqlalchemy import delete, func, select, update

from sync.canonical import sha256
from sync.database import AnyRow
from sync.errors import BadChange, NewerFormat
from sync.letters import LOG, PRIVATE, PURGE, Record
from sync.log import OWN
from sync.packs import Pack
from sync.placing import NOWHERE, Place, Placer, read_marker
from sync.private import Entry
from sync.tables import GONE, HELD

UNREADABLE, OUT_OF_AREA, NOT_ALLOWED = "unreadable", "out_of_area", "not_allowed"
IGNORED = "ignored"  # Not worth a review.


def _no_objection(*_: object) -> None:
    return None


@dataclass(frozen=True)
class Sender:
    """Who sent some records. Each check returns a reason to hold the record, or None."""

    origin: str = OWN
    token: str = ""
    device: str = ""
    writing: Callable[[str, Collection[str], Collection[str]], str | None] = _no_objection  # subject, scopes, keys
    purging: Callable[[str, str], str | None] = _no_objection  # subject, seal


@dataclass
class Taken:
    changes: int = 0
    held: int = 0
    subjects: set[str] = field(default_factory=set)

    def add(self, other: "Taken") -> None:
        self.changes += other.changes
        self.held += other.held
        self.subjects |= other.subjects


@dataclass(frozen=True)
class Held:
    id: str
    kind: str
    subject: str
    reason: str
    token: str
    device: str
    received_at: str


Read = Pack | Entry | dict[str, str] | None


def read(records: Sequence[Record]) -> list[tuple[Record, Read]]:
    """Check each record, which needs no lock. One that this version cannot read comes with None."""
    return [(record, _read(record)) for record in records]


def _read(record: Record) -> Read:
    try:
        if record.kind == LOG:
            return Pack.checked(record.subject, record.data)
        if record.kind == PRIVATE:
            entry = Entry.from_bytes(record.data)
            return entry if entry.subject == record.subject else None
        return read_marker(record.subject, record.data) if record.kind == PURGE else None
    except (BadChange, NewerFormat, ValueError):
        return None


class Intake:
    def __init__(self, placer: Placer) -> None:
        self._placer, self._store, self._database = placer, placer.store, placer.store.database

    def take(self, records: Sequence[tuple[Record, Read]], sender: Sender) -> Taken:
        taken = Taken()
        if not records:
            return taken
        with self._store.transaction():
            self._placer.settle()
            refused = [(record, UNREADABLE) for record, content in records if content is None]
            for record, marker in records:
                if isinstance(marker, dict) and not self._store.purged(record.subject):
                    if not (reason := sender.purging(record.subject, marker["seal"])):
                        self._store.log.purge(record.subject, record.data, sender.origin)
                        taken.subjects.add(record.subject)
                    elif marker["root"] == record.subject:  # The others follow their root.
                        refused.append((record, reason))
            refused += self._take_packs([pack for _, pack in records if isinstance(pack, Pack)], sender, taken)
            self._placer.settle()
            for record, entry in records:
                if isinstance(entry, Entry) and (reason := self._take_details(entry, sender, taken)):
                    refused.append((record, reason))
            taken.held = self._hold(refused, sender)
            self._placer.announce(taken.subjects)
        return taken

    def held(self, *, limit: int = 50, offset: int = 0) -> list[Held]:
        """Oldest first."""
        query = select(*HELD.c[tuple(Held.__dataclass_fields__)]).where(HELD.c.body.is_not(None)).order_by(HELD.c.seq)
        return [Held(*row) for row in self._database.read(query.limit(limit).offset(offset))]

    def count(self) -> int:
        return int(self._database.read(select(func.count()).where(HELD.c.body.is_not(None)))[0][0])

    def content(self, held_id: str) -> Read:
        """For a reviewer: a Pack (see its `changes`), an Entry (`details`), a purge's marker, or None."""
        return next((content for _, content in self._records([held_id])), None)

    def accept(self, ids: Collection[str]) -> Taken:
        """Take held records in as the office's own. One that still cannot be read stays held."""
        with self._store.transaction():
            records = [pair for pair in self._records(ids) if pair[1] is not None]
            for record, _ in records:
                self._database.write(delete(HELD).where(HELD.c.id == _id(record)))
            taken = self.take(records, Sender())
        self._placer.sweep()
        return taken

    def discard(self, ids: Collection[str]) -> None:
        """Drop held records, and the blobs that only they name."""
        with self._store.transaction():
            blobs = self._blobs(self._records(ids))
            for held_id in ids:
                self._database.write(update(HELD).where(HELD.c.id == held_id).values(body=None))
            if blobs:
                others = self._database.read(select(HELD.c.body).where(HELD.c.body.is_not(None)))
                blobs = {each for each in blobs if not any(each.encode() in row.body for row in others)}
            self._database.upsert(GONE, [{"hash": each, "swept": False} for each in blobs])
            self._database.scrub(HELD)
        self._placer.sweep()

    def _blobs(self, records: Sequence[tuple[Record, Read]]) -> set[str]:
        packs = (pack for _, pack in records if isinstance(pack, Pack))
        return {each for pack in packs for place in self._placer.places([pack]).values() for each in place.blobs}

    def _records(self, ids: Collection[str]) -> list[tuple[Record, Read]]:
        query = select(HELD.c.kind, HELD.c.subject, HELD.c.body).where(HELD.c.body.is_not(None))
        return read([Record(*row) for each in ids for row in self._database.read(query.where(HELD.c.id == each))])

    def _take_packs(self, packs: Sequence[Pack], sender: Sender, taken: Taken) -> list[tuple[Record, str]]:
        log, refused = self._store.log, []
        first: dict[str, Pack] = {}
        again = [pack for pack in packs if first.setdefault(pack.subject, pack) is not pack]
        rows = log.rows(first)
        grown: dict[str, Pack] = {}
        for subject, pack in first.items():
            try:
                if merged := log.merged(rows.get(subject), pack):
                    grown[subject] = merged
            except BadChange:
                refused.append((Record(LOG, subject, pack.data), UNREADABLE))
        reasons: dict[str, str | None] = {}

        def admit(pack: Pack, place: Place) -> bool:
            row = rows.get(pack.subject)
            scopes = [place.scope, row.scope] if row else [place.scope]
            reasons[pack.subject] = sender.writing(pack.subject, scopes, self._new_keys(row, pack))
            return not reasons[pack.subject]

        places = self._placer.places(list(grown.values()), admit)
        for subject in grown.keys() - places.keys():
            if reason := reasons.get(subject) or sender.writing(subject, [NOWHERE], ()):
                refused.append((Record(LOG, subject, first[subject].data), reason))
                del grown[subject]
        taken.changes += log.save([(rows.get(subject), pack) for subject, pack in grown.items()], sender.origin, places)
        self._placer.put(
            [(each, rows[each].scope if each in rows else None, places.get(each)) for each in grown], saved=places
        )
        taken.subjects |= grown.keys()
        return refused + (self._take_packs(again, sender, taken) if again else [])

    def _new_keys(self, row: AnyRow | None, pack: Pack) -> Sequence[str]:
        return pack.keys[len(self._store.log.pack(row).keys) :] if row else pack.keys

    def _take_details(self, entry: Entry, sender: Sender, taken: Taken) -> str | None:
        ours, row = self._store.private.entry(entry.subject), self._store.log.rows([entry.subject]).get(entry.subject)
        joined = ours.joined(entry)
        if joined == ours or (row and row.purged):
            return None
        if reason := sender.writing(entry.subject, [self._placer.stored_scope(entry.subject, row)], ()):
            return reason if ours.erasures <= entry.erasures else None  # What was erased is not kept even for review.
        try:
            joined.to_bytes()
        except ValueError:
            return UNREADABLE
        if self._store.private.join(entry, sender.origin):
            taken.subjects.add(entry.subject)
        return None

    def _hold(self, refused: Sequence[tuple[Record, str]], sender: Sender) -> int:
        kept = [
            (record, reason)
            for record, reason in refused
            if reason != IGNORED and not self._store.purged(record.subject)
        ]
        if kept:
            who = {"token": sender.token, "device": sender.device, "received_at": self._store.log.clock()}
            rows = [
                {
                    "id": _id(record),
                    "seq": seq,
                    "kind": record.kind,
                    "subject": record.subject,
                    "body": record.data,
                    "reason": reason,
                    "discarded": False,
                    **who,
                }
                for seq, (record, reason) in enumerate(kept, self._store.log.take(len(kept)))
            ]
            self._database.upsert(HELD, rows, replace=False)
        return len(kept)


def _id(record: Record) -> str:
    return sha256(f"{record.kind}\n{record.subject}\n".encode() + record.data)
