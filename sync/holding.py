"""The table of records that are held for review, and of those that a reviewer has discarded."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from sqlalchemy import ColumnElement, bindparam, delete, func, select, update

from sync.canonical import sha256
from sync.changes import Change, State
from sync.database import AnyRow, chunks
from sync.errors import BadChange, NewerFormat
from sync.letters import LOG, PRIVATE, PURGE, Record
from sync.log import OWN
from sync.packs import Pack
from sync.personal_details import Entry
from sync.prepared import Prepared
from sync.scopes import Placer, read_marker
from sync.tables import GONE, HELD, RESENDS

WAITING = HELD.c.body.is_not(None) & ~HELD.c.discarded
DISCARD = "discard"  # the action of the change that overrules discarded ones

_ANY_OF = Prepared(select(HELD.c.id).where(HELD.c.subject.in_(bindparam("subjects", expanding=True))).limit(1))
_ANY_DISCARDED = Prepared(select(HELD.c.id).where(~WAITING).limit(1))

Read = Pack | Entry | dict[str, str] | None


@dataclass(frozen=True)
class Held:
    id: str
    kind: str
    subject: str
    reason: str
    token: str
    device: str
    received_at: str


def read_record(record: Record) -> Read:
    """None if this version cannot read it."""
    try:
        if record.kind == LOG:
            return Pack.checked(record.subject, record.data)
        if record.kind == PRIVATE:
            entry = Entry.from_bytes(record.data)
            return entry if entry.subject == record.subject else None
        return read_marker(record.subject, record.data) if record.kind == PURGE else None
    except (BadChange, NewerFormat, ValueError):
        return None


def content(row: AnyRow) -> Read:
    return None if row.body is None else read_record(Record(row.kind, row.subject, row.body))


def changes_in(rows: Iterable[AnyRow]) -> list[Change]:
    """Each once, in the order of arrival."""
    packs = (each for each in map(content, rows) if isinstance(each, Pack))
    return list(dict.fromkeys(change for pack in packs for change in pack.changes))


def by_subject(rows: Iterable[AnyRow]) -> dict[str, list[AnyRow]]:
    found = defaultdict(list)
    for row in rows:
        found[row.subject].append(row)
    return found


class Holding:
    """Call the methods that write inside a transaction."""

    def __init__(self, placer: Placer) -> None:
        self._placer, self._store, self._database = placer, placer.store, placer.store.database

    def rows(self, *where: ColumnElement[bool]) -> Sequence[AnyRow]:
        """Oldest first."""
        return self._database.read(select(HELD).where(*where).order_by(HELD.c.seq))

    def with_ids(self, ids: Iterable[str]) -> list[AnyRow]:
        """Those that still wait."""
        return [row for part in chunks(ids) for row in self.rows(HELD.c.id.in_(part), WAITING)]

    def of_subjects(self, subjects: Iterable[str], *where: ColumnElement[bool]) -> list[AnyRow]:
        parts = (part for part in chunks(subjects) if self._database.read(_ANY_OF, {"subjects": part}))
        return [row for part in parts for row in self.rows(HELD.c.subject.in_(part), *where)]

    def count(self) -> int:
        return int(self._database.read(select(func.count()).where(WAITING))[0][0])

    def add(self, refused: Sequence[tuple[Record, str]], token: str, device: str) -> None:
        """Hold these records, each for its reason. One with nothing that its sender has not sent before is dropped."""
        if not refused:
            return
        known = by_subject(self.of_subjects({record.subject for record, _ in refused}, HELD.c.token == token))
        new = [pair for pair in refused if not self._is_repeat(pair[0], token, known[pair[0].subject])]
        if not new:
            return
        who = {"token": token, "device": device, "received_at": self._store.log.clock(), "discarded": False}
        rows = [
            {"id": _id(record, token), "seq": seq, "kind": record.kind, "subject": record.subject, "body": record.data}
            | {"reason": reason, **who}
            for seq, (record, reason) in enumerate(new, self._store.log.take(len(new)))
        ]
        self._database.upsert(HELD, rows, replace=False)
        self._want_blobs(read_record(record) for record, _ in new)
        self._placer.announce_held({record.subject for record, _ in new})

    def remove(self, rows: Collection[AnyRow]) -> None:
        for part in chunks(row.id for row in rows):
            self._database.write(delete(HELD).where(HELD.c.id.in_(part)))
        self._placer.announce_held({row.subject for row in rows})

    def remove_arrived(self, subjects: Iterable[str]) -> None:
        """Forget the records of these subjects whose content has reached the store by any way."""
        self.remove([row for row in self.of_subjects(subjects) if self._has_arrived(content(row))])

    def discard(self, rows: Sequence[AnyRow], author: str) -> None:
        """Personal details and blobs are deleted. Changes are kept out of sight, as later ones may build on them."""
        for subject, its in by_subject(rows).items():
            if any(map(self._store.log.is_sound, self._store.log.rows([subject]).values())):
                self._overrule(subject, its, author)
        for part in chunks(row.id for row in rows):
            self._database.write(update(HELD).where(HELD.c.id.in_(part)).values(discarded=True))
            self._database.write(update(HELD).where(HELD.c.id.in_(part), HELD.c.kind != LOG).values(body=None))
        if blobs := self._blobs(map(content, rows)):
            blobs -= self._blobs(map(content, self.rows(WAITING, HELD.c.kind == LOG)))
        self._database.upsert(GONE, [{"hash": each, "swept": False} for each in blobs])
        self._database.scrub(HELD)
        self._placer.announce_held({row.subject for row in rows})

    def reopen(self, records: Sequence[tuple[Record, Read]], token: str) -> None:
        """Bring back the discarded records that these newer ones build on, and ask again for what was deleted.

        A subject that is in the log needs none: `_overrule` has settled it there.
        """
        if not self._database.read(_ANY_DISCARDED):
            return
        subjects = {record.subject for record, _ in records}
        subjects -= self._store.log.rows(subjects).keys()
        known = by_subject(self.of_subjects(subjects))
        wanted: set[str] = set()
        for record, found in records:
            its = known[record.subject]
            if record.subject in subjects and not self._is_repeat(record, token, [r for r in its if r.token == token]):
                changes = changes_in(its) + (found.changes if isinstance(found, Pack) else [])
                wanted |= {record.subject, self._root(record.subject, changes)}
        wanted -= self._store.log.rows(wanted).keys()
        if not self.of_subjects(wanted, ~WAITING):
            return
        groups = by_subject(self.rows(~WAITING)).items()
        rows = [row for each, its in groups if {each, self._root(each, changes_in(its))} & wanted for row in its]
        self.remove([row for row in rows if row.body is None])
        kept = [row for row in rows if row.body is not None]
        for part in chunks(row.id for row in kept):
            self._database.write(update(HELD).where(HELD.c.id.in_(part)).values(discarded=False))
        self._want_blobs(map(content, kept))
        position = self._store.log.take()
        self._database.upsert(RESENDS, [{"token": each, "seq": position} for each in {row.token for row in rows}])
        self._placer.announce_held({row.subject for row in kept})

    def _overrule(self, subject: str, rows: Sequence[AnyRow], author: str) -> None:
        """Restate what the store holds, in place of what is discarded. A device that has both then agrees with it."""
        store = self._store
        if discarded := list(store.unseen(changes_in(rows))):
            state = store.state(subject)
            standing = {key: state.values(key) for change in discarded for key in change.values}
            values = {key: next(iter(each), None) for key, each in standing.items()}
            rivals = {key: each[1:] for key, each in standing.items() if each[1:]}
            replaces = (*state.heads(values), *(change.id for change in discarded))
            with suppress(BadChange):  # A flood too large for one change must still be discarded.
                at = store.log.clock()
                store.add([Change(subject, values, replaces, author, store.device_id, at, DISCARD, rivals=rivals)])
            self._placer.announce([subject])
        for entry in (each for each in map(content, rows) if isinstance(each, Entry)):
            ours = store.private.entry(subject)
            store.private.join(replace(ours, edits=ours.edits | entry.edits).edited(ours.details), OWN)

    def _is_repeat(self, record: Record, token: str, earlier: Sequence[AnyRow]) -> bool:
        if not earlier:
            return False
        if {row.id for row in earlier} & {_id(record, token), _id(record, "")}:  # The first release named no sender.
            return True
        pack = read_record(record)
        return isinstance(pack, Pack) and set(self._store.unseen(pack.changes)) <= set(changes_in(earlier))

    def _has_arrived(self, found: Read) -> bool:
        if isinstance(found, Entry):
            return self._store.private.entry(found.subject).knows(found)
        return isinstance(found, Pack) and not any(self._store.unseen(found.changes))

    def _root(self, subject: str, changes: Sequence[Change]) -> str:
        return self._placer.root(subject, State.of(changes).values)

    def _blobs(self, contents: Iterable[Read]) -> set[str]:
        packs = (pack for pack in contents if isinstance(pack, Pack))
        return {each for pack in packs for place in self._placer.places([pack]).values() for each in place.blobs}

    def _want_blobs(self, contents: Iterable[Read]) -> None:
        for part in chunks(self._blobs(contents)):
            self._database.write(delete(GONE).where(GONE.c.hash.in_(part)))


def _id(record: Record, token: str) -> str:
    return sha256(f"{token}{record.kind}\n{record.subject}\n".encode() + record.data)
