"""Householders' personal details. They stay out of the log, so that they can be erased."""

import hmac
import json
import secrets
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, Self, cast

from sqlalchemy import bindparam, delete, func, select

from sync.canonical import Json, decode, encode, sha256
from sync.database import AnyRow, Database, chunks
from sync.errors import BadValue
from sync.log import DETAILS, OWN, Log, digest
from sync.prepared import Prepared
from sync.tables import CARRIED, HELD, LOGS, PRIVATE, SECRETS, SUMMARIES

MAX_ENTRY_BYTES = 2**20
# A detail whose name starts so pins those with no colon in theirs: it stays, with a copy of them, until an erasure.
PIN = "salt:"
RIVAL = " / "  # between the texts that two people gave for one detail

_PURGED = Prepared(select(LOGS.c.subject).where(LOGS.c.subject == bindparam("subject"), LOGS.c.purged))
_GET = Prepared(select(PRIVATE).where(PRIVATE.c.subject == bindparam("subject")))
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
        if not all(isinstance(text, str) for text in (self.subject, *self.details.values())):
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
        match decode(data):
            case {
                "subject": str(subject),
                "details": dict(details),
                "edits": list(edits),
                "erasures": list(erasures),
                **extra,
            }:
                overruled = extra.pop("overruled", [])
                if isinstance(overruled, list) and all(isinstance(mark, str) for mark in edits + erasures + overruled):
                    entry = cls(
                        subject, details, frozenset(edits), frozenset(erasures), cast(Any, extra), frozenset(overruled)
                    )
                    if entry.to_bytes() == data:
                        return entry
        raise ValueError("a record of personal details is malformed")


def _mark() -> str:
    return secrets.token_hex(8)


def _pinned(details: Mapping[str, str]) -> dict[str, str]:
    """The details, with a copy of the current ones for each pin that has none yet."""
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
        queries = (select(PRIVATE).where(PRIVATE.c.subject.in_(part)) for part in chunks(subjects))
        rows = (row for query in queries for row in self._database.read(query))
        sound = (row for row in rows if isinstance(row.body, bytes) and digest(row.subject, row.body) == row.digest)
        return {row.subject: json.loads(row.body)["details"] for row in sound}

    def set(self, subject: str, details: Mapping[str, str]) -> None:
        """Replace all of the subject's details, but for what is pinned."""
        with self._database.transaction():
            entry = self.entry(subject)
            try:
                edited = entry.edited(details)
            except (ValueError, AttributeError) as error:
                raise BadValue("These personal details cannot be stored: each detail must be text.") from error
            if entry.details not in (details, edited.details):
                self._save(edited)

    def erase(self, subject: str) -> None:
        """Wipe the details from the disk. If a summary repeats them, put a new one in the same transaction."""
        with self._database.transaction():
            entry, mark = self.entry(subject), _mark()
            mark += next(iter(self._proofs(subject, mark)), "")
            self._save(replace(entry, details={}, extra={}, erasures=entry.erasures | {mark}))
            self._wipe(subject)

    def split(self, theirs: Entry) -> tuple[Entry, Entry | None]:
        """At the office: what a device may change in its entry, and any erasure of its own, which is only a request."""
        ours = self.entry(theirs.subject)
        unknown = frozenset() if ours.erased and not ours.details else theirs.erasures - ours.erasures
        own = frozenset(mark for mark in unknown if mark[16:] not in self._proofs(theirs.subject, mark[:16]))
        theirs = replace(theirs, overruled=ours.overruled)
        if own:  # Without the edits that we know, its blanks replace nothing.
            theirs = replace(theirs, erasures=theirs.erasures - own, edits=theirs.edits - ours.edits)
        asked = own - ours.overruled
        return theirs, Entry(theirs.subject, erasures=asked) if asked else None

    def overrule(self, request: Entry) -> None:
        """At the office: decline a device's erasure. The details go back to it, if it may read them."""
        with self._database.transaction():
            ours = self.entry(request.subject)
            if declined := request.erasures - ours.erasures:
                self._save(replace(ours.edited(ours.details), overruled=ours.overruled | declined))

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

    def merge(self, theirs: Entry) -> bool:
        """Take in an entry from a backup, and tell whether that changed the details."""
        return self.join(theirs, OWN)

    def join(self, theirs: Entry, origin: str) -> bool:
        """Take in an entry from an exchange, and tell whether that changed the details."""
        with self._database.transaction():
            ours = self.entry(theirs.subject)
            joined = ours.joined(theirs)
            nothing_to_tell = theirs in (joined, joined.erasure()) and theirs.details == joined.details
            return self._take(ours, joined, origin if nothing_to_tell else OWN)

    def _take(self, ours: Entry, new: Entry, origin: str) -> bool:
        if new == ours or not self._save(new, origin):
            return False
        if new.erasures != ours.erasures:
            self._wipe(ours.subject, scrub=bool(ours.edits))
        return new.details != ours.details

    def _wipe(self, subject: str, *, scrub: bool = True) -> None:
        """Copies that wait for review or for delivery go too."""
        named = CARRIED.c.subjects.contains(f"\n{subject}\n", autoescape=True)
        copies = self._database.write(delete(CARRIED).where(CARRIED.c.personal, named))
        copies += self._database.write(delete(HELD).where(HELD.c.subject == subject, HELD.c.kind == "private"))
        if scrub or copies:
            self._database.scrub(PRIVATE, SUMMARIES, HELD, CARRIED)

    def entry(self, subject: str) -> Entry:
        rows = self._database.read(_GET, {"subject": subject})
        return (self.parse(rows[0]) if rows else None) or Entry(subject)

    def is_damaged(self, subject: str) -> bool:
        return any(self.parse(row) is None for row in self._database.read(_GET, {"subject": subject}))

    def parse(self, row: AnyRow) -> Entry | None:
        """None if the stored record is damaged. It then reads as blank, until a copy or an edit replaces it."""
        with suppress(ValueError, TypeError):
            if digest(row.subject, row.body) == row.digest:
                return Entry.from_bytes(row.body)
        self._log.noticed[DETAILS, row.subject] = True
        return None

    def _save(self, entry: Entry, origin: str = OWN) -> bool:
        if self._database.read(_PURGED, {"subject": entry.subject}):
            return False
        try:
            body = entry.to_bytes()
        except ValueError as error:
            raise BadValue(f"These personal details cannot be stored: {error}.") from error
        row = {"subject": entry.subject, "body": body, "digest": digest(entry.subject, body)}
        self._database.upsert(PRIVATE, [{**row, "seq": self._log.take(), "origin": origin}])
        return True
