"""The settings that an administrator makes on screen. Unlike a device's settings, these go into backups."""

from __future__ import annotations

from sync import Store
from webapp.office.models import Option
from webapp.office.sessions import reading, writing

NAME, PHONE_APP, ORIGINS = "name", "phone_app", "origins"


def get(store: Store, key: str) -> str:
    with reading(store) as session:
        option = session.get(Option, key)
    return option.value if option else ""


def put(store: Store, **values: str) -> None:
    with writing(store) as session:
        for key, value in values.items():
            session.merge(Option(key=key, value=value))
