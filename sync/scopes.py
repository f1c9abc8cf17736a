"""Keeps each subject's root, scope and blobs as the policy sees them, and finishes purges."""

import logging
import random
import time
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from typing import Any

from sqlalchemy import bindparam, delete, false, select, update

from sync.canonical import decode, encode, is_hash
from sync.changes import is_subject
from sync.damage import BLOB
from sync.database import AnyRow, chunks
from sync.errors import StoreError
from sync.packs import Pack
from sync.policy import Policy, Values
from sync.prepared import Prepared
from sync.store import Store
from sync.tables import GONE, LINKS, LOGS, META, PIECES, PRIVATE

# How far a blob has come, on a device.
NEW, TO_SEND, TO_FETCH, ELSEWHERE, DONE, DAMAGED = "new", "send", "fetch", "elsewhere", "done", "damaged"
NOWHERE = "\x01"  # The scope of a subject that is not sent.
EVERYWHERE = "\x02"  # That of a purge: the subject may have been in any area.
SWEEP_AGAIN_SECONDS = 60.0  # after a sweep that failed

_LOGGER = logging.getLogger(__name__)
_UNPLACED = Prepared(select(LOGS).where(LOGS.c.placed == false()).limit(400))
_NAMES: Any = bindparam("names", expanding=True)
_UNPLACED_OF = select(LOGS).where(LOGS.c.placed == false(), LOGS.c.subject.in_(_NAMES) | LOGS.c.root.in_(_NAMES))
_ANY_UNPLACED = Prepared(select(LOGS.c.placed).where(LOGS.c.placed == false()).limit(1))
_UPDATE = update(LOGS).where(LOGS.c.subject == bindparam("which"))
_PLACE, _MOVE = Prepared(_UPDATE, ["placed", "root", "scope"]), Prepared(_UPDATE, ["seq", "moved"])
_MOVE_DETAILS = Prepared(update(PRIVATE).where(PRIVATE.c.subject == bindparam("which")), ["seq"])
_DETAILED = Prepared(select(PRIVATE.c.subject).where(PRIVATE.c.subject.in_(bindparam("subjects", expanding=True))))
_MEMBERS = Prepared(select(LOGS.c.subject).where(LOGS.c.root.in_(bindparam("roots", expanding=True)), ~LOGS.c.purged))
_NAMED = select(LINKS.c.hash).where(LINKS.c.hash == GONE.c.hash).exists()
_UNWANTED = Prepared(select(GONE.c.hash).where(GONE.c.hash.in_(bindparam("hashes", expanding=True)), ~_NAMED))
_VERSION = Prepared(select(META.c.value).where(META.c.key == "policy"))
_UNSWEPT = Prepared(select(GONE.c.hash).where(GONE.c.swept == false()))


@dataclass(frozen=True)
class Place:
    root: str | None
    scope: str
    blobs: Mapping[str, bool]
    marker: bytes | None = None  # its root's, if that has been purged


def read_marker(subject: str, data: bytes) -> dict[str, Any]:
    """Raises ValueError."""
    match marker := decode(data):
        case {"scope": str(scope), "seal": str(seal), "root": str(root), "blobs": list(blobs)}:
            if is_subject(subject) and all(map(is_hash, blobs)) and b"\0" not in (scope + seal + root).encode():
                return dict(marker)
    raise ValueError("a purge marker is malformed")


def look_again(store: Store, hashes: Iterable[str]) -> None:
    """For blobs that have come by another way than the exchange."""
    for part in chunks(hashes):
        store.damage.clear(BLOB, part)
        store.database.write(update(LINKS).where(LINKS.c.hash.in_(part), LINKS.c.state != DONE).values(state=NEW))


def _last_scope(row: AnyRow) -> str:
    """A history that was damaged before it was ever placed may be one that must not be sent."""
    return NOWHERE if row.scope is None else str(row.scope)


class Placer:
    def __init__(self, store: Store, policy: Policy, *, office: bool) -> None:
        self.store, self.policy, self.at_office, self._database = store, policy, office, store.database
        self.on_move: Callable[[str, str, str], object] = lambda *_: None  # a root, its old scope and its new
        self._sweep_from = 0.0

    def settle(self) -> None:
        """Place all that has been written since the last time, in short transactions unless inside one."""
        version, only = f"{self.at_office} {self.policy.version}", self._database.only
        if [row.value for row in self._database.read(_VERSION)] != [version]:
            with self.store.transaction():
                self._database.write(update(LOGS).where(LOGS.c.placed, ~LOGS.c.purged).values(placed=False))
                self._database.upsert(META, [{"key": "policy", "value": version}])
        while self._database.read(_ANY_UNPLACED):
            with self.store.transaction():
                rows = self._database.read(_UNPLACED if only is None else _UNPLACED_OF, {"names": list(only or ())})
                if not rows:
                    break
                packs = {row.subject: pack for row in rows if (pack := self.store.log.sound_pack(row)) is not None}
                damaged = {row.subject: row for row in rows if row.subject not in packs}
                found = self.places([*packs.values()])
                found |= {subject: Place(row.root, _last_scope(row), {}) for subject, row in damaged.items()}
                self.put([(row.subject, row.scope, found.get(row.subject)) for row in rows])
        if only is None:
            self.announce(self.store.damage.note_noticed())

    @contextmanager
    def settled(self) -> Iterator[None]:
        """A moment at which everything is placed. It holds up writers only if they keep getting in between."""
        self.settle()
        with self._database.snapshot():
            if not self._database.read(_ANY_UNPLACED):
                yield
                return
        with self.store.transaction():
            self.settle()
            yield

    def places(self, packs: Sequence[Pack], admit: Callable[[Pack, Place], bool] | None = None) -> dict[str, Place]:
        """Where these subjects belong once the packs are stored. One that the policy fails on is left out.

        Roots come first, so that a root which is not admitted lends its scope to nothing.
        """
        roots, blobs = {}, {}
        for pack in packs:
            try:
                named = [
                    (each, bool(small))
                    for each, small in self.policy.blobs(pack.subject, pack.items())
                    if is_hash(each)
                ]
                root = self.policy.root(pack.subject, pack.values)
            except Exception:
                _LOGGER.exception("The policy cannot read %s", pack.subject)
            else:
                blobs[pack.subject] = dict(sorted(named))
                roots[pack.subject] = root if is_subject(root) and root != pack.subject else None
        stored = self.store.log.rows({root for root in roots.values() if root})
        found: dict[str, Place] = {}
        for pack in sorted(
            (pack for pack in packs if pack.subject in roots), key=lambda pack: bool(roots[pack.subject])
        ):
            root, marker = roots[pack.subject], None
            if root is None:
                scope = self.scope(pack.subject, pack.values)
            elif root in found:
                scope = found[root].scope
            else:
                scope = self.stored_scope(root, stored.get(root))
                marker = stored[root].body if root in stored and stored[root].purged else None
            place = Place(root, scope, blobs[pack.subject], marker)
            if admit is None or marker or admit(pack, place):
                found[pack.subject] = place
        return found

    def put(self, placed: Sequence[tuple[str, str | None, Place | None]], saved: Collection[str] = ()) -> None:
        """Record each subject's new place, given its old scope. One that has moved goes out again, whole."""
        if not placed:
            return
        database, unread = self._database, Place(None, NOWHERE if self.at_office else "", {})
        places = [(subject, old, place or unread) for subject, old, place in placed]
        rows = [{"which": subject, "placed": True, "root": new.root, "scope": new.scope} for subject, _, new in places]
        if rows := [row for row in rows if row["which"] not in saved]:
            database.write(_PLACE, rows)
        links = [
            {"subject": subject, "hash": each, "small": small, "state": NEW}
            for subject, _, new in places
            for each, small in new.blobs.items()
        ]
        database.upsert(LINKS, links, replace=False)
        changed = [subject for subject, old, new in places if old != new.scope]
        moved = {subject for subject, old, new in places if old not in (None, new.scope)}
        for part in chunks(changed):
            members = set(self.members(part)) - {each[0] for each in places}
            for some in chunks(members):
                database.write(update(LOGS).where(LOGS.c.subject.in_(some)).values(placed=False))
        self._renumber(moved, details=changed)
        for subject, old, new in places:
            if old is not None and subject in moved and new.root is None:
                self.on_move(subject, old, new.scope)
        orphans = {subject: new.marker for subject, _, new in places if new.marker}
        for subject, marker in orphans.items():
            self.store.log.purge(subject, encode(decode(marker) | {"seal": "", "blobs": []}))
        self.announce(orphans)

    def send_again(self, roots: Sequence[str]) -> None:
        """Have these roots, and what belongs to them, go out whole to all who may read them."""
        subjects = [*roots, *self.members(roots)]
        self._renumber(subjects, details=subjects)

    def _renumber(self, logs: Collection[str], *, details: Iterable[str]) -> None:
        database, log = self._database, self.store.log
        for part in chunks(details):
            if rows := database.read(_DETAILED, {"subjects": part}):
                places = enumerate(rows, log.take(len(rows)))
                database.write(_MOVE_DETAILS, [{"which": row.subject, "seq": seq} for seq, row in places])
        if logs:
            numbered = enumerate(sorted(logs), log.take(len(logs)))
            database.write(_MOVE, [{"which": subject, "seq": seq, "moved": seq} for seq, subject in numbered])

    def members(self, roots: Iterable[str]) -> list[str]:
        return [row.subject for part in chunks(roots) for row in self._database.read(_MEMBERS, {"roots": part})]

    def root(self, subject: str, values: Values) -> str:
        """The subject itself if it belongs to no other."""
        try:
            return self.policy.root(subject, values) or subject
        except Exception:
            _LOGGER.exception("The policy cannot read %s", subject)
            return subject

    def scope(self, subject: str, values: Values) -> str:
        try:
            if self.at_office:
                return self.policy.scope(subject, values).replace("\0", " ")[:600]  # PostgreSQL's limits on an index
            return NOWHERE if self.policy.stays(subject, values) else ""
        except Exception:
            _LOGGER.exception("The policy cannot place %s", subject)
            return NOWHERE if self.at_office else ""

    def stored_scope(self, subject: str, row: AnyRow | None) -> str:
        if row is None:
            return self.scope(subject, lambda _: ())
        if row.placed or not self.store.log.is_sound(row):
            return _last_scope(row)
        return self.scope(subject, self.store.log.pack(row).values)

    def announce(self, subjects: Collection[str]) -> None:
        """Tell the application. A subject that it cannot digest stays in the log and holds up no other."""
        self._tell(self.policy.arrived, subjects)

    def announce_details(self, subjects: Collection[str]) -> None:
        self._tell(self.policy.details_arrived, subjects)

    def announce_held(self, subjects: Collection[str]) -> None:
        self._tell(self.policy.held, subjects)

    def _tell(self, hook: Callable[[Store, Collection[str]], None], subjects: Collection[str]) -> None:
        """What the application derives may span roots, so it is written in the order of the commits."""
        if subjects:
            self._database.at_commit(partial(self._call, hook, sorted(subjects)))

    def _call(self, hook: Callable[[Store, Collection[str]], None], subjects: Sequence[str]) -> None:
        try:
            with self.store.transaction():
                hook(self.store, subjects)
        except Exception as error:
            if isinstance(error, StoreError) and error.code not in (
                "bad_value",
                "bad_change",
                "missing_blob",
                "damaged_history",
            ):
                raise
            if len(subjects) == 1:
                _LOGGER.exception("The application cannot take in %s", *subjects)
            else:
                for subject in subjects:
                    self._call(hook, [subject])

    def purge(self, root: str, seal: str = "") -> list[str]:
        """Remove a root and all that belongs to it, for good. Returns those subjects."""
        with self.store.transaction():
            self.settle()
            scope = self.stored_scope(root, self.store.log.rows([root]).get(root))
            scope = NOWHERE if scope == NOWHERE and not self.at_office else EVERYWHERE
            subjects = [root, *self.members([root])]
            for subject in subjects:
                blobs = [
                    row.hash for row in self._database.read(select(LINKS.c.hash).where(LINKS.c.subject == subject))
                ]
                self.store.log.purge(
                    subject,
                    encode({"root": root, "scope": scope, "seal": seal if subject == root else "", "blobs": blobs}),
                )
            self.announce(subjects)
        self.sweep()
        return subjects

    def unwanted(self, hashes: Iterable[str]) -> set[str]:
        """Those of the blobs that were purged, and that no subject still names."""
        return {row.hash for part in chunks(hashes) for row in self._database.read(_UNWANTED, {"hashes": part})}

    def sweep(self) -> None:
        """Delete the blobs of purged subjects. Call it after the commit: a deletion cannot be rolled back.

        A failure is logged, and what is left waits for a later call.
        """
        if time.monotonic() < self._sweep_from or not (hashes := [row.hash for row in self._database.read(_UNSWEPT)]):
            return
        random.shuffle(hashes)  # One that cannot be deleted must not always stand before the others.
        try:
            self.store.blobs.has(hashes[0])  # Wait for a silent bucket here, where no writer waits for us.
            for blob_hash in hashes:
                self._sweep_one(blob_hash)
        except StoreError as error:
            self._sweep_from = time.monotonic() + SWEEP_AGAIN_SECONDS
            _LOGGER.error("Purged files are not all deleted yet. Anju will try again. %s", error)

    def _sweep_one(self, blob_hash: str) -> None:
        with self.store.transaction():  # No subject may come to name it meanwhile.
            self.settle()
            if self.unwanted([blob_hash]):
                self.store.blobs.delete(blob_hash)
                self._database.write(delete(PIECES).where(PIECES.c.hash == blob_hash))
            self._database.write(update(GONE).where(GONE.c.hash == blob_hash).values(swept=True))
