"""A whole store as one ZIP file, and merging such a file back in."""

import base64
import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from itertools import chain, groupby
from typing import Any, BinaryIO
from zipfile import ZipFile

from sqlalchemy import Column, Table, select

from sync.archives import BLOBS, MANIFEST, Archive, member, seekable
from sync.batches import committing, together
from sync.canonical import decode, encode, is_hash, sha256
from sync.changes import MAX_CHANGE_BYTES, Change
from sync.copying import load_rows
from sync.damage import BLOB
from sync.database import chunks
from sync.errors import BadBackup, BadChange, MissingBlob, file_errors
from sync.examining import examine
from sync.log import HISTORY, OWN
from sync.packs import MAX_PACK_BYTES, Pack
from sync.personal_details import Entry
from sync.policy import Policy
from sync.scopes import Placer, look_again, read_marker
from sync.spool import Spool
from sync.store import Store
from sync.tables import DAMAGE, GONE, LOGS, SCHEMA, SECRETS

KIND = "anju-backup"
FORMAT = 1

_CHANGES, _PRIVATE, _PURGED, _ROWS = "changes.jsonl", "private.jsonl", "purged.jsonl", "rows.jsonl"
_MOST_NAMED = 500  # of the damaged blobs, in a manifest

_HASHES = re.compile("[0-9a-f]{64}")
_READ_CELL: dict[str, Callable[[str], object]] = {
    "bytes": base64.b64decode,
    "date": date.fromisoformat,
    "datetime": datetime.fromisoformat,
    "json": lambda text: decode(text.encode()),
}

_REFUSALS = {
    "unreadable": "it is cut short, damaged or not a ZIP file",
    "not_a_backup": "it is not an Anju backup",
    "unexpected_file": "it holds a file that does not belong in a backup",
    "too_large": "it unpacks to more than the limit",
    "altered": "its contents do not match their checksums",
    "bad_record": "it holds a malformed record",
}


@dataclass(frozen=True)
class BackupCounts:
    """What was written. `damaged` names the blobs that were left out because their files are no longer sound."""

    changes: int
    private: int
    blobs: int
    damaged: tuple[str, ...] = ()


@dataclass(frozen=True)
class Restored:
    """How many changes and blobs were new, and the subjects whose log or personal details changed."""

    changes: int
    blobs: int
    subjects: tuple[str, ...]


class _Tally:
    """Counts and hashes the lines of one part, for the manifest."""

    def __init__(self, lines: Iterable[bytes] = ()) -> None:
        self.count = 0
        self._hash = hashlib.sha256()
        for line in lines:
            self.add(line)

    def add(self, line: bytes) -> None:
        self.count += 1
        self._hash.update(line + b"\n")

    def result(self) -> dict[str, int | str]:
        return {"count": self.count, "sha256": self._hash.hexdigest()}


def write_backup(store: Store, out: BinaryIO, *, tables: Sequence[Table] = ()) -> BackupCounts:
    """Write the store as it is at one moment, with these tables' rows. `out` need not be seekable.

    What is damaged is named in the file, and in `store.damage`.
    """
    examine(store, tables=tables)
    store.damage.note_noticed()
    with file_errors(getattr(out, "name", "the backup file")):
        with ZipFile(out, "w") as archive:
            with store.snapshot() as log:
                changes = _write_lines(archive, _CHANGES, (change.to_bytes() for change in log))
                private = _write_lines(archive, _PRIVATE, (entry.to_bytes() for entry in store.private.entries()))
                purged = _write_lines(archive, _PURGED, _markers(store))
                rows = _write_lines(archive, _ROWS, chain(_rows(store, [*tables, GONE]), _damaged_rows(store)))
            # Listed after the snapshot: a blob is put before the change that names it, so none can be missed.
            blobs, damaged = _write_blobs(archive, store)
            # Written last, so that a backup that failed halfway cannot pass for a whole one.
            parts: dict[str, Any] = {"changes": changes.result(), "private": private.result(), "blobs": blobs.result()}
            parts |= {"purged": purged.result(), "rows": rows.result()}
            parts |= {"left_out": {"count": len(damaged), "blobs": damaged[:_MOST_NAMED]}} if damaged else {}
            archive.writestr(member(MANIFEST), encode({"kind": KIND, "format": FORMAT, **parts}))
        out.flush()
    store.damage.note(BLOB, damaged)
    return BackupCounts(changes.count, private.count, blobs.count, damaged)


def restore_backup(
    store: Store,
    source: BinaryIO,
    *,
    tables: Sequence[Table] = (),
    entering: Callable[[Table, dict[str, Any]], dict[str, Any]] = lambda _, row: row,
    placer: Placer | None = None,
    progress: Callable[[int, int], object] = lambda *_: None,
) -> Restored:
    """Merge a backup into the store. The whole file is verified before anything is written.

    It is then written in batches, each root whole, so a restore that is cut short is finished by running it again.
    The `placer`'s policy is told of each batch in its transaction. `progress` gets the subjects done, and their number.
    Of `tables`, only the rows that the store lacks are added, so an old backup undoes no revocation.
    `entering` may change each of those rows first.
    """
    placing = placer or Placer(store, Policy(), office=False)
    with seekable(source, store.folder) as file, Spool(store.folder) as spool:
        backup, roots = Backup(file), dict[str, str]()

        def keep(pack: Pack) -> None:
            spool.add(pack)
            if roots.get(pack.subject, pack.subject) == pack.subject:
                roots[pack.subject] = placing.root(pack.subject, pack.values)

        backup.verify(tables, keep)
        examine(store, tables=tables)
        store.damage.note_noticed()
        new_blobs = new_changes = 0
        for blob_hash in _not_purged(store, backup):
            new_blobs += not store.damage.holds(blob_hash)
            store.blobs.put(backup.blob(blob_hash))
        for table in tables:
            for rows in chunks((entering(table, row) for row in backup.rows(table)), 200):
                with store.transaction():
                    load_rows(store.database, table, rows, replace=False)
        subjects: set[str] = set()

        def announce(changed: set[str]) -> None:
            subjects.update(changed)
            if placer:
                placer.announce(changed)
                placer.settle()

        with store.transaction():
            announce({subject for subject, marker in backup.markers() if store.log.purge(subject, marker)})
        entries: dict[str, list[Entry]] = {}
        for entry in backup.entries():
            entries.setdefault(entry.subject, []).append(entry)
        everyone, done = roots | entries, 0
        for part, _ in together((roots.get(subject, subject), subject) for subject in everyone):
            packs = [spool.pack(subject) for subject in part if subject in roots]
            details = [entry for subject in part for entry in entries.get(subject, ())]
            with committing(placing, packs):
                added, changed = store.add_packs(packs)
                with store.private.editing(entry.subject for entry in details) as draft:
                    changed |= {entry.subject for entry in details if draft.join(entry, OWN)}
                announce(changed)
            new_changes += added
            done += len(part)
            progress(done, len(everyone))
        with store.transaction():
            announce(set(_take_damage(store, backup)))
        for hashes in chunks(backup.hashes):
            with store.transaction():
                look_again(store, hashes)
    return Restored(new_changes, new_blobs, tuple(sorted(subjects)))


def _take_damage(store: Store, backup: "Backup") -> list[str]:
    """What was damaged there is damaged here, unless this store is shown to hold all of it. It must not just vanish."""
    listed = list(backup.rows(DAMAGE))
    lost = (str(row["name"]) for row in listed if row["kind"] == BLOB)
    store.damage.note(BLOB, [each for each in (*lost, *backup.left_out()) if not store.blobs.has(each)])
    gathered = {row["name"]: row["gathered"] for row in listed if row["kind"] == HISTORY}
    return [str(row["subject"]) for row in backup.rows(LOGS) if store.damage.take(row, gathered.get(row["subject"]))]


def _damaged_rows(store: Store) -> Iterator[bytes]:
    listed = {(each.kind, each.name) for each in store.damage.listed()}
    yield from (_line(DAMAGE, row) for row in store.database.dump(DAMAGE) if (row["kind"], row["name"]) in listed)
    for row in store.log.rows(name for kind, name in listed if kind == HISTORY).values():
        yield _line(LOGS, row._asdict() | {"body": row.body if isinstance(row.body, bytes) else row.body.encode()})


def _not_purged(store: Store, backup: "Backup") -> list[str]:
    """The backup's blobs, less those of purged subjects that no other subject in it names."""
    gone = {row.hash for row in store.database.read(select(GONE.c.hash))}.intersection(backup.hashes)
    if gone:
        purged = {row.subject for row in store.database.read(select(LOGS.c.subject).where(LOGS.c.purged))}
        for change in backup.verified_changes():
            if change.subject not in purged:
                gone.difference_update(_HASHES.findall(change.to_bytes().decode()))
    return [blob_hash for blob_hash in backup.hashes if blob_hash not in gone]


def _markers(store: Store) -> Iterator[bytes]:
    for row in store.database.read(select(LOGS.c.subject, LOGS.c.body).where(LOGS.c.purged)):
        yield encode([row.subject, row.body.decode()])


def _rows(store: Store, tables: Sequence[Table]) -> Iterator[bytes]:
    for table in tables:
        yield from (_line(table, row) for row in store.database.dump(table))


def _line(table: Table, row: Mapping[str, Any]) -> bytes:
    return encode([table.name, {name: _to_cell(value) for name, value in row.items()}])


def _to_cell(value: object) -> object:
    """What JSON cannot hold is wrapped with the name of its type."""
    if isinstance(value, bytes):
        return ["bytes", base64.b64encode(value).decode()]
    if isinstance(value, date):
        return [type(value).__name__, value.isoformat()]
    return ["json", json.dumps(value)] if isinstance(value, list | dict) else value


def _from_cell(cell: Any) -> object:
    return _READ_CELL[cell[0]](cell[1]) if isinstance(cell, list) else cell


def _from_cells(table: Table, cells: dict[str, Any]) -> dict[str, object]:
    """SQLite would store a value of any type in any column. An application checks its own tables."""
    row = {table.c[name].name: _from_cell(cell) for name, cell in cells.items()}
    for column in table.c if table.metadata is SCHEMA else ():
        value = row.setdefault(column.name, _default(column))
        if type(value) is not column.type.python_type and not (value is None and column.nullable):
            raise ValueError
        encode(value if isinstance(value, str) else None)  # Fails on half a character.
    return row


def _default(column: Column[Any]) -> object:
    """What a column holds in the rows of a backup that is older than the column."""
    text, kind = getattr(column.server_default, "arg", None), column.type.python_type
    return text if text is None or kind is str else kind(int(text))


def _write_lines(archive: ZipFile, name: str, lines: Iterable[bytes]) -> _Tally:
    tally = _Tally()
    with archive.open(member(name), "w", force_zip64=True) as part:
        for line in lines:
            part.write(line + b"\n")
            tally.add(line)
    return tally


def _write_blobs(archive: ZipFile, store: Store) -> tuple[_Tally, tuple[str, ...]]:
    tally, damaged = _Tally(), []
    for blob_hash in sorted(store.blobs.hashes()):
        try:
            archive.writestr(member(BLOBS + blob_hash), store.blobs.get(blob_hash))
        except MissingBlob:  # One rotten photo must not prevent saving everything else.
            damaged.append(blob_hash)
        else:
            tally.add(blob_hash.encode())
    return tally, tuple(damaged)


class Backup(Archive):
    def __init__(self, file: BinaryIO) -> None:
        parts = {_CHANGES, _PRIVATE, _PURGED, _ROWS}
        super().__init__(file, "backup", FORMAT, parts.__contains__, refusal)
        if not parts <= set(self.names):
            raise refusal("altered")

    def verify(self, tables: Sequence[Table], keep: Callable[[Pack], object] | None = None) -> None:
        """The cheap checks come first. `keep` is given the changes as they are read, in packs."""
        self._check("blobs", (blob_hash.encode() for blob_hash in self.hashes))
        self._check("private", (entry.to_bytes() for entry in self.entries()))
        self._check("purged", (encode([subject, marker.decode()]) for subject, marker in self.markers()))
        self._check("rows", self.lines(_ROWS, 2 * MAX_PACK_BYTES))
        for table in (*tables, DAMAGE, LOGS):
            for _ in self.rows(table):
                pass

        def lines() -> Iterator[bytes]:
            for subject, run in groupby(map(Change.from_bytes, self._lines(_CHANGES)), lambda change: change.subject):
                for changes in chunks(run):
                    yield from (change.to_bytes() for change in changes)
                    if keep:
                        keep(Pack.of(subject, [*dict.fromkeys(changes)]))

        try:
            self._check("changes", lines())
        except BadChange as error:
            raise refusal("bad_record", name=_CHANGES) from error
        for blob_hash in self.hashes:
            self.blob(blob_hash)

    def verified_changes(self) -> Iterator[Change]:
        """For use after `verify()`. They need no validating again."""
        return (Change.from_stored(line, sha256(line)) for line in self._lines(_CHANGES))

    def change_lines(self) -> Iterator[bytes]:
        return self._lines(_CHANGES)

    def is_of_office(self) -> bool:
        return any(self.rows(SECRETS))

    def left_out(self) -> list[str]:
        """The blobs that were found damaged while the file was written."""
        match self.manifest.get("left_out"):
            case {"blobs": list(names)}:
                return list(filter(is_hash, names))
        return []

    def entries(self) -> Iterator[Entry]:
        try:
            yield from map(Entry.from_bytes, self._lines(_PRIVATE))
        except ValueError as error:
            raise refusal("bad_record", name=_PRIVATE) from error

    def markers(self) -> Iterator[tuple[str, bytes]]:
        try:
            for subject, text in map(decode, self._lines(_PURGED)):
                read_marker(subject, text.encode())
                yield subject, text.encode()
        except (ValueError, TypeError, AttributeError) as error:
            raise refusal("bad_record", name=_PURGED) from error

    def rows(self, table: Table) -> Iterator[dict[str, object]]:
        start = encode([table.name])[:-1] + b","
        try:
            for line in self.lines(_ROWS, 2 * MAX_PACK_BYTES):
                if line.startswith(start):
                    yield _from_cells(table, decode(line)[1])
        except (ValueError, TypeError, AttributeError, LookupError) as error:
            raise refusal("bad_record", name=_ROWS) from error

    def _check(self, part: str, lines: Iterable[bytes]) -> None:
        if _Tally(lines).result() != self.manifest.get(part):
            raise refusal("altered", name=part)

    def _lines(self, name: str) -> Iterator[bytes]:
        return self.lines(name, MAX_CHANGE_BYTES)


def refusal(reason: str, **details: str) -> BadBackup:
    return BadBackup(f"This file cannot be restored: {_REFUSALS[reason]}.", reason=reason, **details)
