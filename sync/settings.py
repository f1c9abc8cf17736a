"""Values that belong to this device alone, and so stay out of the log and out of backups."""

import json
from contextlib import suppress
from typing import Any

from sqlalchemy import bindparam, select

from sync.canonical import Json, encode
from sync.database import Database
from sync.errors import BadValue
from sync.prepared import Prepared
from sync.tables import SETTINGS

_GET = Prepared(select(SETTINGS.c.value).where(SETTINGS.c.key == bindparam("key")))


class Settings:
    def __init__(self, database: Database) -> None:
        self._database = database

    def get(self, key: str, default: Json = None) -> Any:
        rows = self._database.read(_GET, {"key": key})
        with suppress(ValueError):  # A damaged one counts as unset, and is named when the store is examined.
            return json.loads(rows[0].value) if rows else default
        return default

    def set(self, key: str, value: Json) -> None:
        try:
            row = {"key": key, "value": encode(value).decode()}
        except ValueError as error:
            raise BadValue(f"The setting {key} cannot be stored: {error}.", key=key) from error
        with self._database.transaction():
            self._database.upsert(SETTINGS, [row])
