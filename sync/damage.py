"""The list of what is damaged in a store. Each item stays where it is, unread and unsent, until a copy mends it."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from sqlalchemy import ColumnElement, bindparam, delete, select, true, update

from sync.blobs import Blobs
from sync.changes import Change, is_subject
from sync.database import AnyRow, Database, chunks
from sync.errors import BadChange, MissingBlob
from sync.log import DETAILS, HISTORY, OWN, Log, digest
from sync.packs import Pack
from sync.personal_details import Private
from sync.prepared import Prepared
from sync.proving import original
from sync.tables import DAMAGE, LINKS, LOGS, PRIVATE

BLOB, TABLE = "blob", "table"  # The other kinds are HISTORY and DETAILS, named by their subject.

_EVERY = true()
_FIRST = Prepared(select(DAMAGE.c.name).limit(1))
_ONE = Prepared(select(DAMAGE.c.name).where(DAMAGE.c.kind == BLOB, DAMAGE.c.name == bindparam("name")))
_OF_KIND = Prepared(select(DAMAGE.c.name).where(DAMAGE.c.kind == bindparam("kind")))


@dataclass(frozen=True)
class Damaged:
    kind: str
    name: str
    subjects: tuple[str, ...]  # those that it belongs to, the nearest first
    has_copy: bool = False  # A copy has come that may lack the latest changes.


class Damage:
    def __init__(self, database: Database, log: Log, private: Private, blobs: Blobs) -> None:
        self._database, self._log, self._private, self._blobs = database, log, private, blobs
        self.examined = False  # since the store was opened

    def listed(self) -> list[Damaged]:
        """All that is neither mended nor accepted as lost, oldest first."""
        if not self.is_any():
            return []
        query = select(DAMAGE.c.kind, DAMAGE.c.name, DAMAGE.c.gathered.is_not(None)).where(~DAMAGE.c.accepted)
        return [
            Damaged(kind, name, self._subjects(kind, name), bool(has_copy))
            for kind, name, has_copy in self._database.read(query.order_by(DAMAGE.c.seq))
            if kind != DETAILS or self._private.is_damaged(name)
        ]

    def is_any(self) -> bool:
        return bool(self._database.read(_FIRST))

    def names(self, kind: str) -> set[str]:
        return {row.name for row in self._database.read(_OF_KIND, {"kind": kind})}

    def note(self, kind: str, names: Iterable[str]) -> list[str]:
        """Put these on the list. Returns those that were not on it."""
        if new := sorted(set(names) - self.names(kind)):
            with self._database.transaction():
                numbered = enumerate(new, self._log.take(len(new)))
                rest = {"kind": kind, "accepted": False, "gathered": None}
                self._database.upsert(DAMAGE, [{"name": n, "seq": seq, **rest} for seq, n in numbered], replace=False)
        return new

    def note_noticed(self) -> list[str]:
        """List what readers have met, who could not write then. Returns the subjects that are new on the list."""
        noticed = [key for key in list(self._log.noticed) if self._log.noticed.pop(key, False)]
        if not noticed:
            return []
        rows = self._log.rows(name for kind, name in noticed if kind == HISTORY)
        histories = [subject for subject, row in rows.items() if not (row.purged or self._log.is_sound(row))]
        details = [name for kind, name in noticed if kind == DETAILS and self._private.is_damaged(name)]
        for key in noticed:  # Looking again has noticed them again.
            self._log.noticed.pop(key, None)
        return [*self.note(HISTORY, histories), *self.note(DETAILS, details)]

    def clear(self, kind: str, names: Iterable[str]) -> None:
        for part in chunks(self.names(kind).intersection(names)):
            with self._database.transaction():
                self._database.write(delete(DAMAGE).where(DAMAGE.c.kind == kind, DAMAGE.c.name.in_(part)))

    def holds(self, blob_hash: str) -> bool:
        """Whether the blob is here, and not known to be damaged."""
        return self._blobs.has(blob_hash) and not self._database.read(_ONE, {"name": blob_hash})

    def is_readable(self, blob_hash: str) -> bool:
        try:
            self._blobs.get(blob_hash)
        except MissingBlob:
            return False
        return True

    def since(self, position: int, among: ColumnElement[bool] = _EVERY) -> list[str]:
        """The subjects listed after this position, to ask a peer for. `among` is a condition on their rows."""
        if not self.is_any():
            return []
        query = select(DAMAGE.c.name).join(LOGS, LOGS.c.subject == DAMAGE.c.name).where(DAMAGE.c.seq > position, among)
        return [row.name for row in self._database.read(query.order_by(DAMAGE.c.seq).limit(2000))]

    def send_again(self, subjects: Collection[str]) -> None:
        """Inside a transaction: have these subjects and their details go out whole, wherever they came from."""
        for row in self._log.rows(subjects).values():
            if not row.purged and self._log.is_sound(row):
                self._log.rewrite(row, row.body)
            details = update(PRIVATE).where(PRIVATE.c.subject == row.subject)
            self._database.write(details.values(seq=self._log.take(), origin=OWN))

    def sift(
        self, packs: Sequence[Pack], may_gather: Callable[[AnyRow, Pack], bool] = lambda *_: True
    ) -> tuple[dict[str, AnyRow], list[Pack], set[str]]:
        """Inside a transaction: mend what these packs can. Returns their rows, those to merge, and what was mended.

        The others are kept until their history is mended. A proven copy needs no right, as it brings nothing new.
        """
        rows, usable, mended = self._log.rows(pack.subject for pack in packs), [], set()
        for pack in packs:
            row = rows.get(pack.subject)
            if row is None or row.purged or self._log.is_sound(row):
                usable.append(pack)
            elif self._mend(row, pack):
                rows |= self._log.rows([pack.subject])
                mended.add(pack.subject)
                usable.append(pack)
            elif may_gather(row, pack):
                self.gather(pack)
        return rows, usable, mended

    def _mend(self, row: AnyRow, theirs: Pack) -> bool:
        """Put a damaged history back, if `theirs` and what was gathered hold all of it."""
        gathered = self._gathered(row.subject)
        for changes in ([*theirs.changes, *gathered], [*gathered, *theirs.changes]):
            if was := original(row, _once(changes)):
                self._log.rewrite(row, Pack.of(row.subject, _once([*was, *gathered])).data)
                self.clear(HISTORY, [row.subject])
                return True
        return False

    def gather(self, theirs: Pack) -> None:
        """Inside a transaction: keep changes of a damaged history until it is mended."""
        self.note(HISTORY, [theirs.subject])
        longer, shorter = sorted((self._gathered(theirs.subject), theirs.changes), key=len, reverse=True)
        data = Pack.of(theirs.subject, _once([*longer, *shorter])).data
        self._database.write(update(DAMAGE).where(*_history(theirs.subject)).values(gathered=data))

    def take(self, theirs: Mapping[str, Any], gathered: object) -> bool:
        """Inside a transaction: take in a backup's row of a damaged history. Returns whether anything changed."""
        subject = theirs["subject"]
        ours = self._log.rows([subject]).get(subject)
        if not is_subject(subject) or (ours and ours.purged):
            return False
        copies = [_changes(subject, gathered), self._log.readable(subject)]
        is_whole = ours and original(SimpleNamespace(**theirs), copies[1])
        if not is_whole and (ours is None or self._log.is_sound(ours)):
            place = {"root": ours.root, "scope": ours.scope} if ours else {}
            row = {**theirs, **place, "seq": self._log.take(), "moved": 0, "placed": False, "purged": False}
            row["digest"] = "" if digest(subject, row["body"]) == row["digest"] else row["digest"]  # Never believed.
            self._database.upsert(LOGS, [row])
            self.note(HISTORY, [subject])
        _, usable, _ = self.sift([Pack.of(subject, changes) for changes in copies if changes])
        for pack in usable:
            row_now = self._log.rows([subject])[subject]
            if merged := self._log.merged(row_now, pack):
                self._log.save([(row_now, merged)], OWN)
        return not is_whole or bool(copies[0])

    def accept(self, item: Damaged) -> None:
        """Go on without it. A history gives way to the copy that has come, or is dropped if none has."""
        with self._database.transaction():
            if item.kind == HISTORY and (row := self._log.rows([item.name]).get(item.name)):
                if gathered := self._gathered(item.name):
                    self._log.rewrite(row, Pack.of(item.name, gathered).data)
                elif not self._log.is_sound(row):
                    self._database.write(delete(LOGS).where(LOGS.c.subject == item.name))
            if item.kind in (HISTORY, TABLE):
                self.clear(item.kind, [item.name])
            else:  # A copy that comes later is still welcome.
                listed = update(DAMAGE).where(DAMAGE.c.kind == item.kind, DAMAGE.c.name == item.name)
                self._database.write(listed.values(accepted=True))

    def _gathered(self, subject: str) -> list[Change]:
        rows = self._database.read(select(DAMAGE.c.gathered).where(*_history(subject), DAMAGE.c.gathered.is_not(None)))
        return [change for row in rows for change in _changes(subject, row.gathered)]

    def _subjects(self, kind: str, name: str) -> tuple[str, ...]:
        named = select(LINKS.c.subject).where(LINKS.c.hash == name)
        own = [row.subject for row in self._database.read(named)] if kind == BLOB else [name] * (kind != TABLE)
        return (*own, *(row.root for row in self._log.rows(own).values() if row.root))


def _changes(subject: str, pack: object) -> list[Change]:
    with suppress(BadChange):
        return Pack.checked(subject, pack).changes if isinstance(pack, bytes) else []
    return []


def _history(subject: str) -> tuple[ColumnElement[bool], ...]:
    return DAMAGE.c.kind == HISTORY, DAMAGE.c.name == subject


def _once(changes: Sequence[Change]) -> list[Change]:
    return list({change.id: change for change in changes}.values())
