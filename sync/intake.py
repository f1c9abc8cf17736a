"""Takes records into a store. Those that cannot be taken are held for review, and hold up no others."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from sqlalchemy import bindparam, select

from sync.database import AnyRow
from sync.errors import BadChange
from sync.holding import WAITING, Held, Holding, Read, by_subject, changes_in, content, read_record
from sync.letters import LOG, Record
from sync.log import OWN
from sync.packs import Pack
from sync.personal_details import Draft, Entry
from sync.prepared import Prepared
from sync.scopes import NOWHERE, Place, Placer
from sync.tables import HELD

UNREADABLE, OUT_OF_AREA, NOT_ALLOWED = "unreadable", "out_of_area", "not_allowed"
ERASURE = "erasure"  # A device has erased its own copy, and asks the office to erase all.
IGNORED = "ignored"  # Not worth a review.

_MENDABLE = HELD.c.reason.in_([OUT_OF_AREA, UNREADABLE]) & WAITING
_ANY_MENDABLE = Prepared(select(HELD.c.id).where(HELD.c.token == bindparam("token"), _MENDABLE).limit(1))

Places = Collection[tuple[str, str]]  # each a root, or the subject if it has none, with its scope


def _no_objection(*_: object) -> None:
    return None


@dataclass(frozen=True)
class Sender:
    """Who sent some records. Each check returns a reason to hold the record, or None."""

    origin: str = OWN
    token: str = ""
    device: str = ""
    writing: Callable[[str, Places, Collection[str]], str | None] = _no_objection  # subject, places, keys
    purging: Callable[[str, str], str | None] = _no_objection  # subject, seal
    erases: bool = True  # Otherwise an erasure of the sender's own is only a request.


@dataclass
class Taken:
    changes: int = 0
    held: int = 0
    subjects: set[str] = field(default_factory=set)

    def add(self, other: "Taken") -> None:
        self.changes += other.changes
        self.held += other.held
        self.subjects |= other.subjects


def read(records: Sequence[Record]) -> list[tuple[Record, Read]]:
    """Check each record, which needs no lock. One that this version cannot read comes with None."""
    return [(record, read_record(record)) for record in records]


class Intake:
    def __init__(self, placer: Placer, accepted: Callable[[str, Collection[str]], object] = _no_objection) -> None:
        """`accepted` is told the token and the subjects of records that were accepted from outside its areas."""
        self._placer, self._store, self._database = placer, placer.store, placer.store.database
        self._holding, self._accepted = Holding(placer), accepted

    def take(self, records: Sequence[tuple[Record, Read]], sender: Sender) -> Taken:
        taken = Taken()
        if not records:
            return taken
        with self._store.transaction():
            self._holding.reopen(records, sender.token)
            refused = [
                (record, reason)
                for record, reason in self._admit(records, sender, taken)
                if reason != IGNORED and not self._store.purged(record.subject)
            ]
            self._holding.add(refused, sender.token, sender.device)
            taken.held = len(refused)
        return taken

    def retry(self, sender: Sender) -> Taken:
        """Take in those of the sender's held records that would no longer be held. Call it only for a trusted one.

        A subject's changes are judged together, as a later one may have mended what an earlier one was held for.
        """
        taken = Taken()
        if not self._database.read(_ANY_MENDABLE, {"token": sender.token}):
            return taken
        with self._store.transaction():
            records: list[tuple[Record, Read]] = []
            for subject, rows in by_subject(self._holding.rows(HELD.c.token == sender.token, _MENDABLE)).items():
                records += [pair for pair in _records(rows) if isinstance(pair[1], Entry)]
                if changes := changes_in(rows):
                    with suppress(BadChange):  # Together they are past the limit on a subject's history.
                        pack = Pack.of(subject, changes)
                        records.append((Record(LOG, subject, pack.data), pack))
            self._admit(records, sender, taken)
        return taken

    def held(self, *, limit: int = 50, offset: int = 0) -> list[Held]:
        """Oldest first."""
        query = select(*HELD.c[tuple(Held.__dataclass_fields__)]).where(WAITING).order_by(HELD.c.seq)
        return [Held(*row) for row in self._database.read(query.limit(limit).offset(offset))]

    def count(self) -> int:
        return self._holding.count()

    def content(self, held_id: str) -> Read:
        """For a reviewer: a Pack (see its `changes`), an Entry (`details`), a purge's marker, or None."""
        return next(map(content, self._holding.with_ids([held_id])), None)

    def accept(self, ids: Collection[str]) -> Taken:
        """Take held records in as the office's own. One that still cannot be read stays held."""
        taken = Taken()
        with self._store.transaction():
            rows = [row for row in self._holding.with_ids(ids) if content(row) is not None]
            refused = {record.subject for record, _ in self._admit(_records(rows), Sender(), taken)}
            self._holding.remove([row for row in rows if row.subject not in refused])
            for subject in {row.subject for row in rows if row.reason == ERASURE}:
                self._store.private.erase(subject)  # With a mark of our own, which we will know after a restore.
            taken.held = len(refused)
            outside = [row for row in rows if row.reason == OUT_OF_AREA]
            for token in {row.token for row in outside}:
                self._accepted(token, {row.subject for row in outside if row.token == token})
        self._placer.sweep()
        return taken

    def discard(self, ids: Collection[str], *, author: str = "") -> None:
        """Drop held records, and the blobs that only they name. Newer work on a discarded root brings it back."""
        with self._store.transaction():
            rows = self._holding.with_ids(ids)
            for row in rows:
                if row.reason == ERASURE and isinstance(request := content(row), Entry):
                    self._store.private.overrule(request)
            self._holding.discard(rows, author)
        self._placer.sweep()

    def _admit(self, records: Sequence[tuple[Record, Read]], sender: Sender, taken: Taken) -> list[tuple[Record, str]]:
        """Returns the records that were refused, each with the reason."""
        self._placer.settle()
        refused = [(record, UNREADABLE) for record, found in records if found is None]
        for record, marker in records:
            if isinstance(marker, dict) and not self._store.purged(record.subject):
                if not (reason := sender.purging(record.subject, marker["seal"])):
                    self._store.log.purge(record.subject, record.data, sender.origin)
                    taken.subjects.add(record.subject)
                elif marker["root"] == record.subject:  # The others follow their root.
                    refused.append((record, reason))
        refused += self._take_packs([pack for _, pack in records if isinstance(pack, Pack)], sender, taken)
        self._placer.settle()
        first: set[str] = set()  # the subjects that gain their first personal details
        if entries := [(record, entry) for record, entry in records if isinstance(entry, Entry)]:
            refused += self._take_entries(entries, sender, taken, first)
        self._holding.remove_arrived(taken.subjects | first)
        self._placer.announce(taken.subjects)
        self._placer.announce_details(first - taken.subjects)
        taken.subjects |= first
        return refused

    def _take_packs(self, packs: Sequence[Pack], sender: Sender, taken: Taken) -> list[tuple[Record, str]]:
        log, refused = self._store.log, []
        first: dict[str, Pack] = {}
        again = [pack for pack in packs if first.setdefault(pack.subject, pack) is not pack]

        def may_gather(row: AnyRow, pack: Pack) -> bool:
            places = [] if row.scope == NOWHERE else [(row.root or row.subject, row.scope)]  # Its place is lost too.
            if reason := sender.writing(row.subject, places, pack.keys):
                refused.append((Record(LOG, row.subject, pack.data), reason))
            return not reason

        rows, usable, mended = self._store.damage.sift(list(first.values()), may_gather)
        taken.subjects |= mended
        grown: dict[str, Pack] = {}
        for subject, pack in ((each.subject, each) for each in usable):
            try:
                if merged := log.merged(rows.get(subject), pack):
                    grown[subject] = merged
            except BadChange:
                refused.append((Record(LOG, subject, pack.data), UNREADABLE))
        reasons: dict[str, str | None] = {}

        def admit(pack: Pack, place: Place) -> bool:
            row = rows.get(pack.subject)
            touched = [(each.root or pack.subject, each.scope) for each in (place, row) if each]
            reasons[pack.subject] = sender.writing(pack.subject, touched, self._new_keys(row, pack))
            return not reasons[pack.subject]

        places = self._placer.places(list(grown.values()), admit)
        for subject in grown.keys() - places.keys():
            if reason := reasons.get(subject) or sender.writing(subject, [(subject, NOWHERE)], ()):
                kept, allowed = _split(first[subject], sender) if reason == NOT_ALLOWED else (first[subject], [])
                refused.append((Record(LOG, subject, kept.data), reason))
                again += allowed
                del grown[subject]
        taken.changes += log.save([(rows.get(subject), pack) for subject, pack in grown.items()], sender.origin, places)
        self._placer.put(
            [(each, rows[each].scope if each in rows else None, places.get(each)) for each in grown], saved=places
        )
        taken.subjects |= grown.keys()
        return refused + (self._take_packs(again, sender, taken) if again else [])

    def _new_keys(self, row: AnyRow | None, pack: Pack) -> Sequence[str]:
        if row is None:
            return pack.keys
        return [key for change in pack.changes[len(self._store.log.pack(row)) :] for key in change.values]

    def _take_entries(
        self, entries: Sequence[tuple[Record, Entry]], sender: Sender, taken: Taken, first: set[str]
    ) -> list[tuple[Record, str]]:
        private, refused = self._store.private, []
        rows = self._store.log.rows(entry.subject for _, entry in entries)
        with private.editing(entry.subject for _, entry in entries) as draft:
            for record, entry in entries:
                ours, row = draft.entries[entry.subject], rows.get(entry.subject)
                entry, request = (entry, None) if sender.erases else private.split(ours, entry)
                # A device may also have erased what this office never heard of.
                if request and (row or ours.details or self._holding.of_subjects([entry.subject])):
                    refused.append((record._replace(data=request.to_bytes()), ERASURE))
                if reason := self._take_details(entry, row, draft, sender, taken, first):
                    refused.append((record._replace(data=entry.to_bytes()), reason))
        return refused

    def _take_details(
        self, entry: Entry, row: AnyRow | None, draft: Draft, sender: Sender, taken: Taken, first: set[str]
    ) -> str | None:
        ours = draft.entries[entry.subject]
        joined = ours.joined(entry)
        if joined == ours or (row and row.purged):
            return None
        place = ((row and row.root) or entry.subject, self._placer.stored_scope(entry.subject, row))
        reason = sender.writing(entry.subject, [place], ())
        if reason and joined.erasures > ours.erasures:  # An office's own erasure, which a restore had lost.
            taken.subjects |= {entry.subject} if draft.join(entry.erasure(), OWN) else set()
        if reason:  # What was erased is not kept even for review.
            return (
                reason if entry.details and joined.details != ours.details and ours.erasures <= entry.erasures else None
            )
        try:
            joined.to_bytes()
        except ValueError:
            return UNREADABLE
        if draft.join(entry, sender.origin):
            (taken.subjects if ours.edits or ours.details or joined.erased else first).add(entry.subject)
        return None


def _records(rows: Sequence[AnyRow]) -> list[tuple[Record, Read]]:
    return read([Record(row.kind, row.subject, row.body) for row in rows])


def _split(pack: Pack, sender: Sender) -> tuple[Pack, list[Pack]]:
    """The changes that the sender may not make, and any others, which need not wait with them."""
    barred = {change.id: change for change in pack.changes if sender.writing(pack.subject, (), list(change.values))}
    others = [change for change in pack.changes if change.id not in barred]
    if not (barred and others):
        return pack, []
    return Pack.of(pack.subject, list(barred.values())), [Pack.of(pack.subject, others)]
