"""Householders' personal details. They stay out of the log, so that they can be erased."""

import hmac
import json
import secrets
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import chain
from typing import Any, Self

from sqlalchemy import bindparam, delete, func, select

from sync.canonical import Json, are_text, decode, encode, sha256
from sync.database import AnyRow, Database, chunks
from sync.errors import BadValue
from sync.log import DETAILS, OWN, Log, digest
from sync.prepared import Prepared
from sync.tables import CARRIED, HELD, PRIVATE, SECRETS, SUMMARIES

MAX_ENTRY_BYTES = 2**20
# A detail whose name starts so pins those with no colon in theirs: it stays, with a copy of them, until an erasure.
PIN = "salt:"
RIVAL = " / "  # between the texts that two people gave for one detail

_MALFORMED = "a record of personal details is malformed"
_GET = Prepared(select(PRIVATE).where(PRIVATE.c.subject.in_(bindparam("subjects", expanding=True))))
_OFFICE_KEYS = Prepared(select(SECRETS))


@dataclass(frozen=True)
class Entry:
    """One subject's details, with a random mark for each edit and each erasure that led to them.

    The marks tell which of two copies is the later without a clock, and say nothing about a person.
    """

    subject: str
    details: Mapping[str, str] = field(default_factory=dict, repr=False)
    edits: frozenset[str] = frozenset()
    erasures: frozenset[str] = frozenset()
    extra: Mapping[str, Json] = field(default_factory=dict, repr=False)  # fields that this version does not know
    overruled: frozenset[str] = frozenset()  # devices' erasures that the office has declined

    @property
    def erased(self) -> bool:
        """Whether the subject's details were ever erased. Others may have been given since."""
        return bool(self.erasures)

    def knows(self, other: "Entry") -> bool:
        return self.edits >= other.edits and self.erasures >= other.erasures

    def edited(self, details: Mapping[str, str]) -> Self:
        return replace(self, details=_pinned({**details, **_pins(self.details)}), edits=self.edits | {_mark()})

    def erasure(self) -> "Entry":
        """Only the news of its erasures, which anyone may be told."""
        return Entry(self.subject, erasures=self.erasures, overruled=self.overruled)

    def joined(self, other: "Entry") -> "Entry":
        """The same on both sides of an exchange. An erasure beats every edit that missed it; rival texts both stay."""
        if not (self.edits or self.erasures or self.details or self.extra or self.overruled or other.overruled):
            return other
        overruled = self.overruled | other.overruled
        one, two = (replace(side, erasures=side.erasures - overruled, overruled=overruled) for side in (self, other))
        erasures = one.erasures | two.erasures
        sides = sorted((side for side in (one, two) if side.erasures == erasures), key=Entry.to_bytes)
        later = [one if one.knows(two) else two] if one.knows(two) != two.knows(one) else sides
        details: dict[str, str] = {}
        for side in later:
            for name, text in side.details.items():
                both = {*details.setdefault(name, text).split(RIVAL), *text.split(RIVAL)} - {""}
                details[name] = text if details[name] == text else RIVAL.join(sorted(both))
        for side in sides:
            if not side.details.items() <= details.items():
                details = _pins(side.details) | details
        extra = {name: value for side in later for name, value in side.extra.items()}
        return Entry(self.subject, details, one.edits | two.edits, erasures, extra, overruled)

    def to_bytes(self) -> bytes:
        return self._bytes

    @cached_property
    def _bytes(self) -> bytes:
        if not are_text((self.subject, *self.details.values())):
            raise ValueError("each detail must be text")
        marks = {"edits": sorted(self.edits), "erasures": sorted(self.erasures)}
        marks |= {"overruled": sorted(self.overruled)} if self.overruled else {}
        data = encode({**self.extra, "subject": self.subject, "details": self.details, **marks})
        if len(data) > MAX_ENTRY_BYTES:
            raise ValueError(f"they are larger than {MAX_ENTRY_BYTES // 2**20} MiB")
        return data

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        """Raises ValueError."""
        entry = cls.from_record(decode(data))
        if entry.to_bytes() != data:
            raise ValueError(_MALFORMED)
        return entry

    @classmethod
    def from_record(cls, record: Any) -> Self:
        """Takes the record over. Raises ValueError."""
        if type(record) is dict:
            subject, details = record.pop("subject", None), record.pop("details", None)
            marks = record.pop("edits", None), record.pop("erasures", None), record.pop("overruled", [])
            is_whole = type(details) is dict and set(map(type, marks)) == {list}
            if is_whole and are_text(chain([subject], details.values(), *marks)):
                edits, erasures, overruled = map(frozenset, marks)
                return cls(subject, details, edits, erasures, record, overruled)
        raise ValueError(_MALFORMED)


def _mark() -> str:
    return secrets.token_hex(8)


def _pinned(details: Mapping[str, str]) -> dict[str, str]:
    """The details, with a copy of the current ones for each pin that has none yet."""
    if PIN not in "".join(details):
        return dict(details)
    current = {name: text for name, text in details.items() if ":" not in name}
    copied = {name.rpartition("/")[0] for name in details}
    bare = [name for name in details if name.startswith(PIN) and "/" not in name and name not in copied]
    return {**details, **{f"{pin}/{sha256(encode(text))[:16]}": text for pin in bare for text in current.values()}}


def _pins(details: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, text in _pinned(details).items() if name.startswith(PIN)}


class Private:
    def __init__(self, database: Database, log: Log) -> None:
        self._database, self._log = database, log

    def get(self, subject: str) -> dict[str, str]:
        return dict(self.entry(subject).details)

    def get_many(self, subjects: Iterable[str]) -> dict[str, dict[str, str]]:
        """Those that have none, or whose record is damaged, are left out."""
        return {row.subject: dict(entry.details) for row in self._rows(subjects) if (entry := self.parse(row))}

    def set(self, subject: str, details: Mapping[str, str]) -> None:
        """Replace all of the subject's details, but for what is pinned."""
        self.set_many({subject: details})

    def set_many(self, details: Mapping[str, Mapping[str, str]]) -> None:
        """As `set` for each subject, all or none."""
        with self.editing(details) as draft:
            for subject, its in details.items():
                entry = draft.entries[subject]
                try:
                    edited = entry.edited(its)
                except (ValueError, TypeError, AttributeError) as error:
                    raise BadValue("These personal details cannot be stored: each detail must be text.") from error
                if entry.details not in (its, edited.details):
                    draft.put(edited)

    def erase(self, subject: str) -> None:
        """Wipe the details from the disk. If a summary repeats them, put a new one in the same transaction."""
        with self.editing([subject]) as draft:
            entry, mark = draft.entries[subject], _mark()
            mark += next(iter(self._proofs(subject, mark)), "")
            draft.put(replace(entry, details={}, extra={}, erasures=entry.erasures | {mark}))
            draft.erased[subject] = True

    @contextmanager
    def editing(self, subjects: Iterable[str]) -> Iterator["Draft"]:
        """A transaction in which these subjects' entries are read at once, and written at once when the block ends."""
        with self._database.transaction():
            entries = self.entries_of(subjects)
            draft = Draft(entries, self._log.purged(entries))
            yield draft
            if draft.rows:
                numbered = enumerate(draft.rows.values(), self._log.take(len(draft.rows)))
                self._database.upsert(PRIVATE, [row | {"seq": seq} for seq, row in numbered])
            for subject, scrub in draft.erased.items():
                self._wipe(subject, scrub=scrub)

    def split(self, ours: Entry, theirs: Entry) -> tuple[Entry, Entry | None]:
        """At the office: what a device may change in its entry, and any erasure of its own, which is only a request."""
        if not (theirs.erasures or theirs.overruled or ours.overruled):
            return theirs, None
        unknown = frozenset() if ours.erased and not ours.details else theirs.erasures - ours.erasures
        own = frozenset(mark for mark in unknown if mark[16:] not in self._proofs(theirs.subject, mark[:16]))
        theirs = replace(theirs, overruled=ours.overruled)
        if own:  # Without the edits that we know, its blanks replace nothing.
            theirs = replace(theirs, erasures=theirs.erasures - own, edits=theirs.edits - ours.edits)
        asked = own - ours.overruled
        return theirs, Entry(theirs.subject, erasures=asked) if asked else None

    def overrule(self, request: Entry) -> None:
        """At the office: decline a device's erasure. The details go back to it, if it may read them."""
        with self.editing([request.subject]) as draft:
            ours = draft.entries[request.subject]
            if declined := request.erasures - ours.erasures:
                draft.put(replace(ours.edited(ours.details), overruled=ours.overruled | declined))

    def _proofs(self, subject: str, mark: str) -> list[str]:
        """By these an office knows its own erasure, when a device brings it back after a restore."""
        keys = (row.key.encode() for row in self._database.read(_OFFICE_KEYS))
        return [hmac.new(key, encode(["erasure", subject, mark]), "sha256").hexdigest()[:32] for key in keys]

    def entries(self) -> Iterator[Entry]:
        """Every entry, the erased ones included, for a backup."""
        rows = self._database.scan(PRIVATE.c.subject, PRIVATE.c.body, PRIVATE.c.digest)
        return filter(None, map(self.parse, rows))

    def position(self) -> int:
        """That of the last change to anyone's details, counted as the log's are."""
        return int(self._database.read(select(func.max(PRIVATE.c.seq)))[0][0] or 0)

    def subjects_since(self, position: int) -> list[str]:
        return [row.subject for row in self._database.read(select(PRIVATE.c.subject).where(PRIVATE.c.seq > position))]

    def join(self, theirs: Entry, origin: str) -> bool:
        """Take in another store's entry, and tell whether that changed the details."""
        with self.editing([theirs.subject]) as draft:
            return draft.join(theirs, origin)

    def _wipe(self, subject: str, *, scrub: bool) -> None:
        """Copies that wait for review or for delivery go too."""
        named = CARRIED.c.subjects.contains(f"\n{subject}\n", autoescape=True)
        copies = self._database.write(delete(CARRIED).where(CARRIED.c.personal, named))
        copies += self._database.write(delete(HELD).where(HELD.c.subject == subject, HELD.c.kind == "private"))
        if scrub or copies:
            self._database.scrub(PRIVATE, SUMMARIES, HELD, CARRIED)

    def entry(self, subject: str) -> Entry:
        return self.entries_of([subject])[subject]

    def entries_of(self, subjects: Iterable[str]) -> dict[str, Entry]:
        """In one read. A subject that has none, or whose record is damaged, has a blank one."""
        subjects = [*subjects]
        found = {row.subject: self.parse(row) for row in self._rows(subjects)}
        return {subject: found.get(subject) or Entry(subject) for subject in subjects}

    def is_damaged(self, subject: str) -> bool:
        return any(self.parse(row) is None for row in self._rows([subject]))

    def parse(self, row: AnyRow) -> Entry | None:
        """None if the stored record is damaged. It then reads as blank, until a copy or an edit replaces it."""
        try:
            if digest(row.subject, row.body) == row.digest:
                return Entry.from_record(json.loads(row.body.decode()))
        except (ValueError, TypeError):
            pass
        self._log.noticed[DETAILS, row.subject] = True
        return None

    def _rows(self, subjects: Iterable[str]) -> list[AnyRow]:
        return [row for part in chunks(subjects) for row in self._database.read(_GET, {"subjects": part})]


class Draft:
    """Some subjects' entries while they are being changed."""

    def __init__(self, entries: dict[str, Entry], purged: Collection[str]) -> None:
        self.entries, self._purged = entries, purged
        self.rows: dict[str, dict[str, Any]] = {}  # to be written
        self.erased: dict[str, bool] = {}  # each with whether the file may hold its details

    def put(self, entry: Entry, origin: str = OWN) -> bool:
        """False if its subject has been purged."""
        subject = entry.subject
        if subject in self._purged:
            return False
        try:
            body = entry.to_bytes()
        except ValueError as error:
            raise BadValue(f"These personal details cannot be stored: {error}.") from error
        self.entries[subject] = entry
        self.rows[subject] = {"subject": subject, "body": body, "digest": digest(subject, body), "origin": origin}
        return True

    def join(self, theirs: Entry, origin: str) -> bool:
        """Take in another store's entry, and tell whether that changed the details."""
        ours = self.entries[theirs.subject]
        new = ours.joined(theirs)
        nothing_to_tell = new is theirs or (theirs in (new, new.erasure()) and theirs.details == new.details)
        if new == ours or not self.put(new, origin if nothing_to_tell else OWN):
            return False
        if new.erasures != ours.erasures:
            self.erased[new.subject] = self.erased.get(new.subject) or bool(ours.edits)
        return new.details != ours.details
