"""A folder that holds the log of changes, and all that is kept beside it."""

import sys
import uuid
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple, Self

from sqlalchemy import delete, func, select

from sync.blobs import Blobs, FolderBlobs
from sync.canonical import Json, encode
from sync.changes import MAX_CHANGE_BYTES, Change, State, parents_first, values_without
from sync.damage import TABLE, Damage
from sync.database import AnyRow, Database
from sync.errors import BadChange, DamagedDatabase, file_errors
from sync.files import make_folder
from sync.log import OWN, Log
from sync.migrations import MIGRATIONS, Step, migrate, schema_version
from sync.packs import Pack
from sync.personal_details import Private
from sync.prepared import Prepared
from sync.settings import Settings
from sync.summaries import Summaries
from sync.tables import LOGS, META

_DEVICE_ID = Prepared(select(META.c.value).where(META.c.key == "device_id"))


class Edit(NamedTuple):
    """The arguments of `Store.record`."""

    subject: str
    values: Mapping[str, Json]
    author: str
    action: str
    replaces: Iterable[str] | None = None


def _postgres(url: str) -> Database:
    from sync.postgres import Postgres

    return Postgres(url)


def _utc_now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


class Store:
    """Safe to share between threads, and to open from several processes. A call that has returned is on the disk."""

    def __init__(
        self, folder: Path, *, url: str | None = None, blobs: Blobs | None = None, clock: Callable[[], str] = _utc_now
    ) -> None:
        """With the `url` of a PostgreSQL database and other `blobs`, the folder holds only temporary files."""
        self.folder = Path(folder).absolute()
        with file_errors(self.folder):
            make_folder(self.folder)
        self._clock = clock
        self.database = _postgres(url) if url else Database(self.folder / "anju.sqlite3")
        self.blobs: Blobs = FolderBlobs(self.folder / "blobs") if blobs is None else blobs
        self.settings = Settings(self.database)
        self.log = Log(self.database, clock)
        self.private = Private(self.database, self.log)
        self.summaries = Summaries(self.database)
        self.damage = Damage(self.database, self.log, self.private, self.blobs)
        try:
            try:
                self._open()
            except DamagedDatabase:
                if not self.database.suspect:
                    raise
                self.rebuild()
        except BaseException:
            self.database.close()
            raise

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def reconnect(self) -> None:
        """Forget all that was read. For a host that has put the database file back to an earlier state."""
        self.database.reconnect()

    def transaction(self, only: Collection[str] | None = None) -> AbstractContextManager[None]:
        """Group this thread's calls into one commit. Blocks may nest. Blobs are written at once, outside it."""
        return self.database.transaction(only)

    def migrate(self, name: str, steps: Sequence[Step]) -> None:
        """Bring an application's own tables up to date. They share `database`, and so every transaction."""
        key = f"schema_version:{name}"
        if schema_version(self.database, steps, key) < len(steps):
            migrate(self.database, steps, key)

    def renew_device_id(self) -> None:
        """For a store that turns out to be a copy of another."""
        new = uuid.uuid4().hex
        with self.transaction():
            self.database.upsert(META, [{"key": "device_id", "value": new}])
        self.device_id = new

    def record(
        self,
        subject: str,
        values: Mapping[str, Json],
        *,
        author: str,
        action: str,
        replaces: Iterable[str] | None = None,
    ) -> Change:
        """Set values. A screen passes the heads that it showed as `replaces`, so that it overwrites nothing unseen."""
        return self.record_many([Edit(subject, values, author, action, replaces)])[0]

    def record_many(self, edits: Iterable[Edit]) -> list[Change]:
        """Record each in turn, all or none, with one read and one write."""
        edits, made, now = [*edits], [], self._clock()
        with self._appending(edit.subject for edit in edits) as packs:
            for subject, values, author, action, replaces in edits:
                pack = packs[subject]
                parents = pack.heads(values) if replaces is None else tuple(replaces)
                change = Change(subject, values, parents, author, self.device_id, now, action)
                made.append(_first_sending(change, pack) or _append(change, packs))
        return made

    def undo(self, subject: str, change_id: str, *, author: str) -> Change:
        """Give the keys that a change still heads what they would hold without it, a dispute included."""
        with self._appending([subject]) as packs:
            before = values_without(packs[subject].changes, change_id)
            values = {key: held[0] if held else None for key, held in before.items()}
            rivals = {key: held[1:] for key, held in before.items() if len(held) > 1}
            change = Change(subject, values, (change_id,), author, self.device_id, self._clock(), "undo", rivals=rivals)
            return _append(change, packs)

    def add(self, changes: Iterable[Change]) -> int:
        """Store changes made anywhere, in any order, all or none. Returns how many were new."""
        added = 0
        with self.transaction():
            for batch in _batches(changes):
                by_subject: dict[str, dict[str, Change]] = {}
                for change in batch:
                    by_subject.setdefault(change.subject, {})[change.id] = change
                added += self.add_packs([Pack.of(subject, [*new.values()]) for subject, new in by_subject.items()])[0]
        return added

    def add_packs(self, packs: Sequence[Pack]) -> tuple[int, set[str]]:
        """Inside a transaction, store one pack of each subject. Returns how many changes were new, and whose."""
        rows, usable, mended = self.damage.sift(packs)
        pairs = ((rows.get(pack.subject), pack) for pack in usable)
        grown = [(row, merged) for row, pack in pairs if (merged := self.log.merged(row, pack))]
        damaged = {pack.subject for pack in packs} - {pack.subject for pack in usable}
        return self.log.save(grown, OWN), {pack.subject for _, pack in grown} | mended | damaged

    def unseen(self, changes: Iterable[Change]) -> Iterator[Change]:
        """Those of the changes that the log does not hold yet, and would take."""
        for batch in _batches(changes):
            rows = self.log.rows({change.subject for change in batch})
            purged = {subject for subject, row in rows.items() if row.purged}
            held = {change.id for change in self._sound_changes(rows.values())}
            yield from (change for change in batch if change.id not in held and change.subject not in purged)

    def purged(self, subject: str) -> bool:
        return bool(self.log.purged([subject]))

    def purged_among(self, subjects: Iterable[str]) -> set[str]:
        return self.log.purged(subjects)

    def arrivals(self, subject: str) -> dict[str, str]:
        """When each change reached this store, by this store's clock."""
        return self.log.arrivals(subject)

    def state(self, subject: str) -> State:
        return self.log.state(subject)

    def states(self, subjects: Iterable[str]) -> dict[str, State]:
        """In one read. A damaged subject is left out."""
        return {subject: pack.state for subject, pack in self.log.packs(subjects).items()}

    def readable_state(self, subject: str) -> State:
        """For a page that must open whatever else is damaged: a damaged subject has no values."""
        return self.states([subject]).get(subject) or State({})

    def history(self, subject: str) -> list[Change]:
        """Parents before children, and otherwise in the order of arrival."""
        return parents_first(self.log.changes(subject))

    def subjects(self, prefix: str = "") -> list[str]:
        """The subjects in the log that start with the prefix, sorted."""
        subject = LOGS.c.subject
        query = select(subject).where(~LOGS.c.purged, subject >= prefix, subject < prefix + chr(sys.maxunicode))
        return [row.subject for row in self.database.read(query.order_by(subject))]

    def position(self) -> int:
        """How far the log reaches. Whatever arrives later has a greater position."""
        return int(self.database.read(select(func.max(LOGS.c.seq)))[0][0] or 0)

    def subjects_since(self, position: int) -> list[str]:
        """The subjects with a change that arrived after this position."""
        query = select(LOGS.c.subject).where(LOGS.c.seq > position)
        return [row.subject for row in self.database.read(query)]

    @contextmanager
    def snapshot(self) -> Iterator[Iterator[Change]]:
        """Every sound history, a subject at a time. Reads in the block see one moment, and hold up no writer."""
        try:
            with self.database.snapshot():
                self.database.read(_DEVICE_ID)  # The first read fixes the moment.
                rows = self.database.scan(*LOGS.c["seq", "subject", "purged", "digest", "body"])
                yield self._sound_changes(rows)
        finally:
            self.database.finish_scrub()

    def rebuild(self) -> None:
        """Write a damaged database file anew, and list what could not be read."""
        from sync.rebuilding import rebuild

        tables = rebuild(self.database)
        self._open()
        with self.transaction():
            self.database.write(delete(META).where(META.c.key == "policy"))  # Every subject is then placed anew.
            self.damage.note(TABLE, tables)

    def _sound_changes(self, rows: Iterable[AnyRow]) -> Iterator[Change]:
        sound = (row for row in rows if not row.purged and self.log.is_sound(row))
        return (change for row in sound for change in Pack(row.subject, row.body).changes)

    def _open(self) -> None:
        """Bring the schema up to date and read the device id. An up-to-date store opens without a write lock."""
        version = schema_version(self.database)
        self.database.start_journal()
        if version < len(MIGRATIONS) or not self.database.read(_DEVICE_ID):
            with self.transaction():
                migrate(self.database)
                row = {"key": "device_id", "value": uuid.uuid4().hex}
                self.database.upsert(META, [row], replace=False)
        self.device_id = str(self.database.read(_DEVICE_ID)[0].value)

    @contextmanager
    def _appending(self, subjects: Iterable[str]) -> Iterator[dict[str, Pack]]:
        """A transaction with these subjects' packs. Those that the block puts in their place are stored."""
        subjects = dict.fromkeys(subjects)
        with self.transaction():
            rows = self.log.rows(subjects)
            before = {subject: self.log.held(subject, rows.get(subject)) for subject in subjects}
            packs = dict(before)
            yield packs
            grown = [(rows.get(subject), pack) for subject, pack in packs.items() if pack is not before[subject]]
            if any(row and row.purged for row, _ in grown):
                raise BadChange("This change cannot be stored: its subject has been purged.", cause="purged")
            self.log.save(grown, OWN)


def _append(change: Change, packs: dict[str, Pack]) -> Change:
    pack = packs[change.subject]
    if change in pack.changes:
        # On a stopped clock a stale screen can repeat a change that has since been replaced. It is a new act.
        change = replace(change, extra={"repeat": len(pack)})
    packs[change.subject] = pack.extended([change])
    return change


def _batches(changes: Iterable[Change]) -> Iterator[list[Change]]:
    """Enough changes at a time to be quick, and few enough to keep memory small."""
    batch, size = [], 0
    for change in changes:
        batch.append(change)
        size += len(change.to_bytes())
        if len(batch) == 500 or size > MAX_CHANGE_BYTES:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _first_sending(change: Change, pack: Pack) -> Change | None:
    """A form sent twice is one act: find the change that did the same and still stands."""
    for earlier in pack.changes:
        if (
            earlier.replaces == change.replaces
            and earlier.values == change.values
            and _act(earlier) == _act(change)
            and all(earlier.id in pack.heads([key]) for key in change.values)
        ):
            return earlier
    return None


def _act(change: Change) -> bytes:
    return encode([change.values, change.rivals, change.author, change.device, change.action])
