"""Letters that a device carries for others. They are kept unchanged, so their authentication holds."""

import json
from collections.abc import Collection, Iterable, Iterator

from sqlalchemy import delete, select

from sync.canonical import sha256
from sync.database import AnyRow, chunks
from sync.device import Device
from sync.intake import IGNORED, Sender, Taken, read
from sync.letters import NO_TOKEN, Letter, Record, token_of
from sync.log import CARRIED_HERE
from sync.personal_details import Entry
from sync.prepared import Prepared
from sync.tables import CARRIED, LINKS, LOGS

REQUEST, REPLY = "request", "reply"

_WAITING = Prepared(select(*CARRIED.c["digest", "token", "kind", "subjects", "blobs"]).order_by(CARRIED.c.seq))


class Courier:
    def __init__(self, device: Device) -> None:
        self._device, self._store, self._database = device, device.store, device.store.database

    def carry(self, data: bytes, letter: Letter, blobs: Collection[str] = ()) -> Taken:
        """Keep a letter to pass on. One that is sealed shows no records."""
        store, records, token = self._store, read(letter.records), token_of(data)
        kind = REPLY if letter.head.get("is") == REPLY else REQUEST
        with store.transaction():
            sender = Sender(CARRIED_HERE, token, letter.head.get("device", ""), purging=self._purging)
            joined = self._device.joined
            # A device with an office learns what others wrote only from there, so the two cannot come to differ.
            own = read(list(_removals(records))) if kind == REPLY else [] if joined else records
            taken = self._device.review.take(own, sender)
            entries = [entry for _, entry in records if isinstance(entry, Entry)]
            erased = any(
                entry.details and not store.private.entry(entry.subject).erasures <= entry.erasures for entry in entries
            )
            purged = {
                subject
                for subject, row in store.log.rows(each.subject for each in letter.records).items()
                if row.purged
            }
            stale = erased or any(each.subject in purged for each, marker in records if not isinstance(marker, dict))
            if kind == REPLY:
                wanted = token != NO_TOKEN and not stale
            elif token != NO_TOKEN:
                wanted = True  # even if it is stale: only the answer to it can tell its writer so
            else:
                wanted = bool(not erased and (records or blobs)) if joined else bool(taken.subjects or taken.held)
            if wanted:
                subjects = "".join(f"\n{each.subject}" for each, marker in records if not isinstance(marker, dict))
                row = {"digest": sha256(data), "seq": store.log.take(), "token": token, "kind": kind, "body": data}
                row |= {"subjects": subjects + "\n", "blobs": " ".join(blobs), "personal": bool(entries)}
                self._database.upsert(CARRIED, [row], replace=False)
        return taken

    def waiting(self, kind: str | None = None, token: str | None = None) -> list[AnyRow]:
        """The `digest`, `token`, `kind`, `subjects` and `blobs` of each letter, oldest first."""
        return [row for row in self._database.read(_WAITING) if kind in (None, row.kind) and token in (None, row.token)]

    def letters(self, digest: str) -> Iterator[bytes]:
        """The letter, unless an erasure has taken it meanwhile."""
        return (row.body for row in self._database.read(select(CARRIED.c.body).where(CARRIED.c.digest == digest)))

    def blobs(self, kind: str | None = None) -> set[str]:
        """Those that go with the waiting letters."""
        return {each for row in self.waiting(kind) for each in row.blobs.split()}

    def drop(self, digests: Iterable[str]) -> None:
        """Forget these letters, and the blobs that were here only for them."""
        if not (dropped := list(digests)):
            return
        with self._store.transaction():
            before = self.blobs()
            for part in chunks(dropped):
                self._database.write(delete(CARRIED).where(CARRIED.c.digest.in_(part)))
            self._device.placer.settle()
            for part in chunks(before - self.blobs()):
                named = {row.hash for row in self._database.read(select(LINKS.c.hash).where(LINKS.c.hash.in_(part)))}
                for blob_hash in set(part) - named:
                    self._store.blobs.delete(blob_hash)

    def _purging(self, subject: str, _seal: str) -> str | None:
        """A courier cannot check a purge, so it gives up only what it merely carries."""
        query = select(LOGS.c.arrivals).where((LOGS.c.subject == subject) | (LOGS.c.root == subject))
        origins = {run[3] for row in self._database.read(query) for run in json.loads(row.arrivals)}
        return None if origins <= {CARRIED_HERE} else IGNORED


def _removals(records: Iterable[tuple[Record, object]]) -> Iterator[Record]:
    """The purges and erasures among them."""
    for record, content in records:
        if isinstance(content, dict):
            yield record
        elif isinstance(content, Entry) and content.erased:
            yield record._replace(data=content.erasure().to_bytes())
