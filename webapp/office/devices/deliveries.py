"""Bundles that came by hand, and the replies that go back the same way."""

from __future__ import annotations

import json
import secrets
import time
from collections.abc import Sequence
from typing import BinaryIO

from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from sync.bundles import Written, receive_bundle, write_replies
from sync.office import Office
from webapp import progress
from webapp.lettering import legible
from webapp.office import audit
from webapp.office.accounts.users import User
from webapp.office.devices.policy import areas_of
from webapp.office.models import Delivery
from webapp.office.sessions import reading, writing

KEPT = 20  # of each user's
UNOPENED = Text(
    "文件里有的记录本办公室打不开：它们是加密给别的办公室的、来自备份恢复后已没有登记的设备，或在途中被改动过。记录仍在原设备上，请让该设备重新加入后再传。",
    "This office cannot open some records in the file. They were encrypted for another office, by a device that it lost in a restore, or altered on the way. They are still on that device: have it join again.",
)


def receive(office: Office, source: BinaryIO, *, login: str, name: str) -> Delivery:
    store, read = office.store, receive_bundle(office, source, progress=progress.tell_share)
    delivery = Delivery(
        id=f"{time.time_ns():020}{secrets.token_hex(4)}",
        at=store.log.clock(),
        login=login,
        name=legible(name)[:100],
        answer=json.dumps(read.answer),
        changes=read.received.changes,
        blobs=read.blobs,
        held=read.received.held,
    )
    with writing(store) as session:
        for older in of(store, login)[KEPT - 1 :]:
            session.delete(older)
        session.add(delivery)
        audit.note(store, login, "bundle_read", detail=delivery.name)
    return delivery


def of(store: Store, login: str) -> Sequence[Delivery]:
    """Latest first."""
    with reading(store) as session:
        return session.exec(select(Delivery).where(Delivery.login == login).order_by(col(Delivery.id).desc())).all()


def unopened(delivery: Delivery) -> bool:
    return bool(json.loads(delivery.answer).get("unopened"))


def senders(office: Office, delivery: Delivery, user: User | None) -> dict[str, bool]:
    """Each sender's token, and whether this user may carry its reply. Only the device can read personal details in it."""
    devices = (office.devices.get(each["token"]) for each in json.loads(delivery.answer)["requests"])
    return {each.token: user is None or user.may_grant(areas_of(each), False) for each in devices if each}


def write_reply(office: Office, delivery: Delivery, out: BinaryIO, user: User | None = None) -> Written:
    answer, allowed = json.loads(delivery.answer), senders(office, delivery, user)
    return write_replies(office, answer | {"requests": [r for r in answer["requests"] if allowed.get(r["token"])]}, out)
