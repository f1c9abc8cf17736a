"""Bundles that came by hand, and the replies that go back the same way."""

from __future__ import annotations

import json
import secrets
import time
from collections.abc import Sequence
from typing import BinaryIO

from sqlalchemy import delete, select

from rules.engine import Text
from sync import Store
from sync.bundles import Written, receive_bundle, write_replies
from sync.database import AnyRow
from sync.office import Office
from webapp.lettering import legible
from webapp.office import audit
from webapp.office.accounts.users import User
from webapp.office.devices import enrolment
from webapp.office.models import DELIVERIES

KEPT = 20  # of each user's
UNOPENED = Text(
    "文件里有的记录本办公室打不开：它们是加密给别的办公室的、来自备份恢复后已没有登记的设备，或在途中被改动过。记录仍在原设备上，请让该设备重新加入后再传。",
    "This office cannot open some records in the file. They were encrypted for another office, by a device that it lost in a restore, or altered on the way. They are still on that device: have it join again.",
)


def receive(office: Office, source: BinaryIO, *, login: str, name: str) -> AnyRow:
    store, delivery = office.store, receive_bundle(office, source)
    row = {
        "id": f"{time.time_ns():020}{secrets.token_hex(4)}",
        "at": store.log.clock(),
        "login": login,
        "name": legible(name)[:100],
        "answer": json.dumps(delivery.answer),
        "changes": delivery.received.changes,
        "blobs": delivery.blobs,
        "held": delivery.received.held,
    }
    with store.transaction():
        store.database.upsert(DELIVERIES, [row])
        latest = of(store, login)
        store.database.write(delete(DELIVERIES).where(DELIVERIES.c.login == login, DELIVERIES.c.id < latest[-1].id))
        audit.note(store, login, "bundle_read", detail=str(row["name"]))
    return latest[0]


def of(store: Store, login: str) -> Sequence[AnyRow]:
    """Latest first."""
    query = select(DELIVERIES).where(DELIVERIES.c.login == login).order_by(DELIVERIES.c.id.desc())
    return store.database.read(query.limit(KEPT))


def unopened(delivery: AnyRow) -> bool:
    return bool(json.loads(delivery.answer).get("unopened"))


def senders(office: Office, delivery: AnyRow, user: User | None) -> dict[str, bool]:
    """Each sender's token, and whether this user may carry its reply, which holds all that the device may read."""
    devices = (office.devices.get(each["token"]) for each in json.loads(delivery.answer)["requests"])
    return {each.token: user is None or enrolment.is_under(each, user) for each in devices if each}


def write_reply(office: Office, delivery: AnyRow, out: BinaryIO, user: User | None = None) -> Written:
    answer, allowed = json.loads(delivery.answer), senders(office, delivery, user)
    return write_replies(office, answer | {"requests": [r for r in answer["requests"] if allowed.get(r["token"])]}, out)
