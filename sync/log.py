"""The log: a row for each subject, holding its pack and a note of when and whence each part of it arrived."""

import json
import secrets
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

from sqlalchemy import bindparam, delete, select, update

from sync.canonical import encode_plain, sha256
from sync.changes import Change, State
from sync.database import AnyRow, Database, chunks
from sync.errors import DamagedHistory
from sync.packs import Pack
from sync.prepared import Prepared
from sync.tables import CARRIED, DAMAGE, GONE, HELD, LINKS, LOGS, PRIVATE, SUMMARIES, TICKS

OWN, CARRIED_HERE = "", "carried"  # Origins. Any other one names the peer that sent it, which needs no copy.
HISTORY, DETAILS = "history", "details"  # The parts of a subject that can be damaged.

_REMEMBERED_BYTES = 2**19  # Decoded, they take about ten times as much.

_ROW = Prepared(select(LOGS).where(LOGS.c.subject == bindparam("subject")))
_ROWS = Prepared(select(LOGS).where(LOGS.c.subject.in_(bindparam("subjects", expanding=True))))
_PURGED = Prepared(
    select(LOGS.c.subject).where(LOGS.c.subject.in_(bindparam("subjects", expanding=True)), LOGS.c.purged)
)
_HEAD = Prepared(select(TICKS).order_by(TICKS.c.seq.desc()).limit(1))
_TAG = Prepared(select(TICKS.c.tag).where(TICKS.c.seq == bindparam("seq")))
_TICK = Prepared(TICKS.insert())


class _Ahead(threading.local):
    kept: Mapping[str, Pack] = {}  # by digest
    shown: Mapping[str, Pack] = {}  # by subject


class Log:
    def __init__(self, database: Database, clock: Callable[[], str]) -> None:
        self._database, self.clock = database, clock
        self._recent: dict[str, tuple[str, Pack]] = {}  # With its digest. A screen or a batch reads a subject often.
        self._room = _REMEMBERED_BYTES
        self._ahead = _Ahead()
        self.noticed: dict[tuple[str, str], bool] = {}  # Damage that readers have met, until it is listed.

    def head(self) -> list[Any]:
        """A mark: the last position and its tag."""
        rows = self._database.read(_HEAD)
        return list(rows[0]) if rows else [0, ""]

    def has_passed(self, mark: Sequence[Any]) -> bool:
        """Whether this very store once stood at the mark, and so holds all that it held then."""
        return not mark[0] or [row.tag for row in self._database.read(_TAG, {"seq": mark[0]})] == [mark[1]]

    def take(self, count: int = 1) -> int:
        """Take new positions, inside a transaction, and return the first."""
        last: int = max(self.head()[0], self._database.position_floor())
        self._database.write(_TICK, {"seq": last + count, "tag": secrets.token_urlsafe(6)})
        return last + 1

    def rows(self, subjects: Iterable[str]) -> dict[str, AnyRow]:
        read = self._database.read
        found = (
            read(_ROWS, {"subjects": part}) if part[1:] else read(_ROW, {"subject": part[0]})  # A list costs more.
            for part in chunks(subjects)
        )
        return {row.subject: row for rows in found for row in rows}

    def purged(self, subjects: Iterable[str]) -> set[str]:
        return {row.subject for part in chunks(subjects) for row in self._database.read(_PURGED, {"subjects": part})}

    def is_sound(self, row: AnyRow) -> bool:
        if isinstance(row.body, bytes) and digest(row.subject, row.body) == row.digest:
            return True
        self.noticed[HISTORY, row.subject] = True
        return False

    def pack(self, row: AnyRow) -> Pack:
        if (pack := self.sound_pack(row)) is None:
            raise DamagedHistory(row.subject)
        return pack

    def sound_pack(self, row: AnyRow) -> Pack | None:
        checksum, known = self._recent.get(row.subject) or ("", None)
        known = self._ahead.kept.get(row.digest) or (known if checksum == row.digest else None)
        if known is not None and known.data == row.body and known.subject == row.subject:
            return known
        return self._remember(row.digest, Pack(row.subject, row.body)) if self.is_sound(row) else None

    @contextmanager
    def keeping(self, packs: Iterable[Pack]) -> Iterator[None]:
        """In this thread, a row that holds one of these packs is not decoded again."""
        before, self._ahead.kept = self._ahead.kept, {digest(pack.subject, pack.data): pack for pack in packs}
        try:
            yield
        finally:
            self._ahead.kept = before

    @contextmanager
    def showing(self, packs: Mapping[str, Pack]) -> Iterator[None]:
        """In this thread, `changes` gives what these subjects are about to hold. Nothing may be written meanwhile."""
        self._ahead.shown = packs
        try:
            yield
        finally:
            self._ahead.shown = {}

    def changes(self, subject: str) -> list[Change]:
        return list(self._current(subject).changes)

    def state(self, subject: str) -> State:
        return self._current(subject).state

    def packs(self, subjects: Iterable[str]) -> dict[str, Pack]:
        """In one read. An unknown or purged subject has an empty pack, and a damaged one is left out."""
        subjects, found = [*subjects], {}
        rows = self.rows(subject for subject in subjects if subject not in self._ahead.shown)
        for subject in subjects:
            with suppress(DamagedHistory):
                found[subject] = self._ahead.shown.get(subject) or self.held(subject, rows.get(subject))
        return found

    def held(self, subject: str, row: AnyRow | None) -> Pack:
        return Pack.empty(subject) if row is None or row.purged else self.pack(row)

    def _current(self, subject: str) -> Pack:
        if subject in self._ahead.shown:
            return self._ahead.shown[subject]
        return self.held(subject, next(iter(self._database.read(_ROW, {"subject": subject})), None))

    def readable(self, subject: str) -> list[Change]:
        """The subject's changes, or none if they are damaged."""
        try:
            return self.changes(subject)
        except DamagedHistory:
            return []

    def arrivals(self, subject: str) -> dict[str, str]:
        with self._database.snapshot():
            changes, rows = self.changes(subject), self._database.read(_ROW, {"subject": subject})
        times = (time for row in rows for _, count, time, _ in runs(row) for _ in range(count))
        return {change.id: next(times, change.at) for change in changes}

    def since(self, row: AnyRow, position: int, skip: Collection[str]) -> bytes | None:
        """What arrived after the position, except from these origins. A subject that has moved is sent whole."""
        arrived = runs(row)
        wanted = [(seq > position or row.moved > position) and origin not in skip for seq, _, _, origin in arrived]
        if not any(wanted) or not self.is_sound(row):
            return None
        data: bytes = row.body
        if all(wanted):
            return data
        pack = self.pack(row)
        if len(pack) != sum(run[1] for run in arrived):
            return data
        changes = iter(pack.changes)
        parts = [list(islice(changes, count)) for _, count, _, _ in arrived]
        return Pack.of(row.subject, [c for part, want in zip(parts, wanted, strict=True) if want for c in part]).data

    def merged(self, row: AnyRow | None, theirs: Pack) -> Pack | None:
        """The subject's pack with the new changes at its end, or None if it gains nothing."""
        if row is None:
            return theirs
        if row.purged or row.body == theirs.data:
            return None
        ours, times = self.pack(row), {change.at for change in theirs.changes}
        held = {change.id for change in ours.changes if change.at in times}
        new = {change.id: change for change in theirs.changes if change.id not in held}
        return ours.extended([*new.values()]) if new else None

    def save(
        self, grown: Sequence[tuple[AnyRow | None, Pack]], origin: str, places: Mapping[str, Any] | None = None
    ) -> int:
        """Store the results of `merged`, inside a transaction. Returns the number of new changes."""
        if not grown:
            return 0
        now, rows, added = self.clock(), [], 0
        for seq, (row, pack) in enumerate(grown, self.take(len(grown))):
            arrived = runs(row) if row else []
            count = len(pack) - sum(run[1] for run in arrived)
            arrivals = encode_plain([*arrived, [seq, count, now, origin]]).decode()
            rows.append(_row(pack.subject, row, seq, arrivals, pack.data))
            if places and (place := places.get(pack.subject)):  # Spares writing the row twice.
                rows[-1] |= {"placed": True, "root": place.root, "scope": place.scope}
            added += count
            self._remember(rows[-1]["digest"], pack)
        self._database.upsert(LOGS, rows)
        return added

    def rewrite(self, row: AnyRow, body: bytes) -> None:
        """Inside a transaction: give the row a pack or a marker, to be placed anew and sent whole to every peer."""
        seq, purged = self.take(), body.startswith(b"{")
        left, arrived = 0 if purged else len(Pack(row.subject, body)), []
        for position, count, time, _ in runs(row):
            if 0 < count <= left:
                arrived.append([min(position, seq), count, time, OWN])
                left -= count
        arrivals = encode_plain([*arrived, *[[seq, left, self.clock(), OWN]] * bool(left or purged)]).decode()
        new = _row(row.subject, row, seq, arrivals, body) | {"moved": seq, "purged": purged, "placed": purged}
        self._database.upsert(LOGS, [new])

    def purge(self, subject: str, marker: bytes, origin: str = OWN) -> bool:
        """Put the marker in place of all that is held of one subject. Its blobs are only noted, for `sweep`."""
        database = self._database
        with database.transaction():
            row = self.rows([subject]).get(subject)
            if row and row.purged:
                return False
            seq = self.take()
            arrivals = encode_plain([[seq, 0, self.clock(), origin]]).decode()
            new = _row(subject, row, seq, arrivals, marker) | {"purged": True, "placed": True}
            database.upsert(LOGS, [new | {"scope": json.loads(marker)["scope"]}])
            named = {each.hash for each in database.read(select(LINKS.c.hash).where(LINKS.c.subject == subject))}
            database.upsert(GONE, [{"hash": each, "swept": False} for each in {*named, *json.loads(marker)["blobs"]}])
            for table in (LINKS, PRIVATE, HELD):
                database.write(delete(table).where(table.c.subject == subject))
            database.write(delete(DAMAGE).where(DAMAGE.c.name.in_([subject, *named])))
            # A request may hold other subjects' only way to the office, so it stays until it is delivered.
            named_in = CARRIED.c.subjects.contains(f"\n{subject}\n", autoescape=True)
            database.write(delete(CARRIED).where(named_in, CARRIED.c.personal | (CARRIED.c.kind == "reply")))
            database.write(update(LOGS).where(LOGS.c.root == subject, ~LOGS.c.purged).values(placed=False))
            database.scrub(PRIVATE, SUMMARIES, HELD, CARRIED)
        self._recent = {}
        return True

    def _remember(self, checksum: str, pack: Pack) -> Pack:
        if len(pack.data) < _REMEMBERED_BYTES:
            _, older = self._recent.get(pack.subject) or ("", None)
            self._room -= len(pack.data) + 500 if older is None else len(pack.data) - len(older.data)
            if self._room < 0:
                self._recent, self._room = {}, _REMEMBERED_BYTES - len(pack.data)
            self._recent[pack.subject] = checksum, pack
        return pack


def _row(subject: str, old: AnyRow | None, seq: int, arrivals: str, body: bytes) -> dict[str, Any]:
    return {
        "subject": subject,
        "seq": seq,
        "moved": old.moved if old else 0,
        "placed": False,
        "purged": False,
        "root": old.root if old else None,
        "scope": old.scope if old else None,
        "arrivals": arrivals,
        "digest": digest(subject, body),
        "body": body,
    }


def runs(row: AnyRow) -> list[list[Any]]:
    """Each arrival's position, number of changes, time and origin. If that note is damaged, all counts as new."""
    try:
        found: list[list[Any]] = json.loads(row.arrivals)
        for seq, count, time, origin in found:
            if not (type(seq) is type(count) is int and type(time) is type(origin) is str and count >= 0):
                raise ValueError
    except (ValueError, TypeError):
        found = []
    return found or [[row.seq, 0, "", OWN]]


def digest(subject: str, body: bytes) -> str:
    return sha256(subject.encode() + b"\n" + body)[:32]
