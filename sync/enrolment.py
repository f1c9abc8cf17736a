"""The office's list of devices, and the one-time codes by which they join."""

import hmac
import json
import secrets
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from sqlalchemy import bindparam, delete, select, update

from sync.canonical import Json, encode, sha256
from sync.database import AnyRow
from sync.policy import Enrolment
from sync.prepared import Prepared
from sync.sealing import Seal
from sync.store import Store
from sync.tables import CODES, CONTACTS, ENROLMENTS, SECRETS

CODE_SECONDS = 24 * 3600

_BY_TOKEN = Prepared(select(ENROLMENTS).where(ENROLMENTS.c.token == bindparam("token")))


@dataclass(frozen=True)
class Contact:
    """A device id that has used a token. More than one means that the device was copied or restored."""

    device: str
    seen_at: str
    blobs_sent: int
    blobs_total: int


@dataclass(frozen=True)
class Invitation:
    id: str  # the hash of its code
    name: str
    grants: Mapping[str, Any]
    expires: int


class Devices:
    def __init__(self, store: Store, now: Callable[[], float] = time.time) -> None:
        self._store, self._database, self._now = store, store.database, now

    def invite(self, name: str, grants: Mapping[str, Json] | None = None, *, seconds: int = CODE_SECONDS) -> str:
        """A code that lets one device join. Only its hash is kept."""
        code, now = secrets.token_hex(16), int(self._now())
        row = {"digest": _digest(code), "expires": now + seconds, "name": name, "grants": encode(grants or {}).decode()}
        with self._store.transaction():
            self._database.write(delete(CODES).where(CODES.c.expires < now - 30 * CODE_SECONDS))
            self._database.upsert(CODES, [{**row, "nonce": "", "token": ""}])
        return code

    def invitations(self) -> list[Invitation]:
        """The codes that can still be used, latest first."""
        unused = select(CODES).where(CODES.c.token == "", CODES.c.expires > int(self._now()))
        rows = self._database.read(unused.order_by(CODES.c.expires.desc()))
        return [Invitation(row.digest, row.name, json.loads(row.grants), row.expires) for row in rows]

    def cancel(self, invitation_id: str) -> bool:
        """False if a device has used the code meanwhile."""
        with self._store.transaction():
            return bool(self._database.write(delete(CODES).where(CODES.c.digest == invitation_id, CODES.c.token == "")))

    def redeem(self, code: str, nonce: str) -> dict[str, str]:
        """The token and key, or why not. The same device may ask again, as the first reply may have been lost."""
        query = select(CODES).where(CODES.c.digest == _digest(code))
        if not nonce or not self._database.read(query):
            return {"refused": "unknown_code"}
        with self._store.transaction():
            [row] = self._database.read(query)
            if row.token and not hmac.compare_digest(row.nonce, _digest(nonce)):
                return {"refused": "used_code"}
            if row.expires <= self._now():
                return {"refused": "expired_code"}
            token = row.token or secrets.token_hex(8)
            new = {"token": token, "key": secrets.token_hex(32), "name": row.name, "grants": row.grants}
            self._database.upsert(
                ENROLMENTS,
                [{**new, "joined_at": self._store.log.clock(), "revoked": False, "waiting": False}],
                replace=False,
            )
            self._database.upsert(CODES, [row._asdict() | {"nonce": _digest(nonce), "token": token}])
            return {"token": token, "key": self.key(token)}

    def get(self, token: str) -> Enrolment | None:
        return next(map(_enrolment, self._database.read(_BY_TOKEN, {"token": token})), None)

    def key(self, token: str) -> str:
        return next((row.key for row in self._database.read(_BY_TOKEN, {"token": token})), "")

    def seal(self, token: str) -> Seal | None:
        """For the files of that device."""
        return Seal(token, key) if (key := self.key(token)) else None

    def all(self) -> list[Enrolment]:
        return [_enrolment(row) for row in self._database.read(select(ENROLMENTS).order_by(ENROLMENTS.c.joined_at))]

    def contacts(self, token: str) -> list[Contact]:
        """Latest first."""
        rows = self._database.read(
            select(CONTACTS).where(CONTACTS.c.token == token).order_by(CONTACTS.c.seen_at.desc())
        )
        return [Contact(row.device, row.seen_at, *json.loads(row.progress)) for row in rows]

    def grant(self, token: str, grants: Mapping[str, Json]) -> None:
        self._update(token, grants=encode(grants).decode())

    def revoke(self, token: str) -> None:
        self._update(token, revoked=True, waiting=False)

    def confirm(self, token: str) -> None:
        """Let in a device that came out of a backup."""
        self._update(token, waiting=False)

    def seals(self, subject: str) -> list[str]:
        """Proofs that this office purged the subject. Its keys are made before any device can have joined."""
        keys = [row.key for row in self._database.read(select(SECRETS))]
        return [hmac.new(key.encode(), subject.encode(), "sha256").hexdigest()[:32] for key in keys]

    def make_seal_key(self) -> None:
        if not self.seals(""):
            with self._store.transaction():
                self._database.upsert(SECRETS, [{"key": secrets.token_hex(32)}])

    def _update(self, token: str, **values: object) -> None:
        with self._store.transaction():
            self._database.write(update(ENROLMENTS).where(ENROLMENTS.c.token == token).values(**values))


def _enrolment(row: AnyRow) -> Enrolment:
    return Enrolment(row.token, row.name, json.loads(row.grants), row.joined_at, row.revoked, row.waiting)


def _digest(code: str) -> str:
    return sha256(code.strip().lower().encode())
