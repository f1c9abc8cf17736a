"""After a restore, users and devices wait for an administrator: the backup cannot know who was shut out since."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import Table, select

from sync import Store
from sync.office import Office
from sync.policy import Enrolment
from sync.tables import ENROLMENTS
from webapp.office import audit
from webapp.office.accounts import users
from webapp.office.accounts.users import User
from webapp.office.models import Account, table_of
from webapp.records.areas import device_subject

_USERS = table_of(Account)


class Waiting(NamedTuple):
    users: list[User]
    devices: list[Enrolment]


def held_back(table: Table, row: dict[str, Any]) -> dict[str, Any]:
    """A backup's row as it enters the office. One that the office already has stays as it is there."""
    shut_out = {_USERS: "disabled", ENROLMENTS: "revoked"}.get(table)
    return row | {"waiting": not row.get(shut_out)} if shut_out else row


def anyone_waits(store: Store) -> bool:
    return any(
        store.database.read(select(each.c.waiting).where(each.c.waiting).limit(1)) for each in (_USERS, ENROLMENTS)
    )


def waiting(office: Office) -> Waiting:
    return Waiting(
        [each for each in users.every(office.store) if each.waiting],
        [each for each in office.devices.all() if each.waiting],
    )


def confirm(office: Office, logins: Collection[str], tokens: Collection[str], *, by: str) -> int:
    """Let in those of them that still wait, and return how many that was."""
    store = office.store
    with store.transaction():
        found = waiting(office)
        people = [each for each in found.users if each.login in logins]
        devices = [each for each in found.devices if each.token in tokens]
        for user in people:
            users.confirm(store, user.login)
            audit.note(store, by, "confirmed", f"user:{user.login}", user.name)
        for device in devices:
            office.devices.confirm(device.token)
            audit.note(store, by, "confirmed", device_subject(device.token), device.name)
    return len(people) + len(devices)
