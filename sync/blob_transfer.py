"""Blobs in resumable pieces. The same on a device and at the office."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import bindparam, delete, func, select

from sync.blobs import MAX_BLOB_BYTES
from sync.canonical import sha256
from sync.damage import BLOB
from sync.errors import DamagedBlob, MissingBlob, Refused
from sync.prepared import Prepared
from sync.store import Store
from sync.tables import PIECES

PIECE_BYTES = 2**18

_RECEIVED = Prepared(
    select(PIECES.c.hash, func.sum(func.length(PIECES.c.data)).label("size"))
    .where(PIECES.c.hash.in_(bindparam("hashes", expanding=True)), PIECES.c.sender == bindparam("sender"))
    .group_by(PIECES.c.hash)
)
_SO_FAR = Prepared(
    select(PIECES.c.data)
    .where(PIECES.c.hash == bindparam("hash"), PIECES.c.sender == bindparam("sender"))
    .order_by(PIECES.c.start)
)


@dataclass
class Cut:
    pieces: list[list[Any]] = field(default_factory=list)  # hash, size and start
    parts: list[bytes] = field(default_factory=list)
    lacks: list[str] = field(default_factory=list)


class Pieces:
    def __init__(self, store: Store) -> None:
        self._store, self._database = store, store.database
        self._last: tuple[str, bytes] = "", b""  # Spares reading a large blob again for each piece.

    def cut(self, wanted: Iterable[Sequence[Any]]) -> Cut:
        """As much of these blobs, each from its start, as one letter takes."""
        cut, room = Cut(), PIECE_BYTES
        for blob_hash, start in wanted:
            if room <= 0:
                break
            last = self._last
            try:
                data = last[1] if last[0] == blob_hash and start else self._store.blobs.get(blob_hash)
            except MissingBlob as error:
                if isinstance(error, DamagedBlob):
                    self._store.damage.note(BLOB, [blob_hash])
                cut.lacks.append(blob_hash)
                continue
            self._last = (blob_hash, data) if start + room < len(data) else ("", b"")
            cut.pieces.append([blob_hash, len(data), start])
            cut.parts.append(data[start : start + room])
            room -= max(len(cut.parts[-1]), 1)
        return cut

    def received(self, hashes: Sequence[str], sender: str) -> dict[str, int]:
        """How many bytes of each unfinished blob are here."""
        rows = self._database.read(_RECEIVED, {"hashes": list(hashes), "sender": sender}) if hashes else ()
        return {blob_hash: int(size) for blob_hash, size in rows}

    def add(self, piece: Sequence[Any], data: bytes, sender: str) -> int | None:
        """Keep one piece. Returns how many bytes are here, or None once the blob is whole and stored."""
        blob_hash, size, start = piece
        if self._store.damage.holds(blob_hash):
            return None
        if size > MAX_BLOB_BYTES or start + len(data) > size or not (data or size == start):
            raise Refused("A piece of a photo or file does not fit its size.", reason="bad_blob")
        with self._store.transaction(only=[blob_hash]):
            here = self.received([blob_hash], sender).get(blob_hash, 0)
            if start != here:
                return here
            if start + len(data) < size:
                self._database.upsert(PIECES, [{"hash": blob_hash, "sender": sender, "start": start, "data": data}])
                return here + len(data)
            rows = self._database.read(_SO_FAR, {"hash": blob_hash, "sender": sender})
        whole = b"".join([*(row.data for row in rows), data])
        sound = sha256(whole) == blob_hash
        if sound:
            self._store.blobs.put(whole)  # Outside the transaction: a bucket may be slow.
            self._store.damage.clear(BLOB, [blob_hash])
        if rows:
            ours = (PIECES.c.hash == blob_hash) & (PIECES.c.sender == sender)
            with self._store.transaction(only=[blob_hash]):
                self._database.write(delete(PIECES).where(PIECES.c.hash == blob_hash if sound else ours))
        if not sound:
            raise Refused("A photo or file does not match its hash, and will be sent again.", reason="bad_blob")
        return None
