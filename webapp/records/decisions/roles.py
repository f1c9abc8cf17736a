"""Whose store this is: an office's, a device's that has joined one, or a device's that works alone."""

from __future__ import annotations

from sqlalchemy import select

from sync import Store
from sync.changes import State
from sync.device import Device
from sync.policy import Policy
from sync.tables import META

STAYS = "stays_here"  # a key of a house that its device does not send


def is_office(store: Store) -> bool:
    return bool(store.database.read(select(META.c.key).where(META.c.key == "schema_version:office")))


def has_office(store: Store) -> bool:
    """Whether there are reviewers to take decisions."""
    return is_office(store) or Device(store, Policy()).joined


def reaches_reviewers(store: Store, house: State) -> bool:
    """Whether a request about this house would get to anyone."""
    return is_office(store) or (has_office(store) and not house.values(STAYS))
