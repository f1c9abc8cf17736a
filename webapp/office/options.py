"""What the administrator sets on screen. Unlike a device's settings, these go into backups."""

from __future__ import annotations

from sqlalchemy import select

from sync import Store
from webapp.office.models import OPTIONS

NAME, PHONE_APP, ORIGINS = "name", "phone_app", "origins"


def get(store: Store, key: str) -> str:
    return next((str(row.value) for row in store.database.read(select(OPTIONS).where(OPTIONS.c.key == key))), "")


def put(store: Store, **values: str) -> None:
    with store.transaction():
        store.database.upsert(OPTIONS, [{"key": key, "value": value} for key, value in values.items()])
