"""SQLModel sessions on the store's connection, so that they share its transaction and its errors."""

from __future__ import annotations

import secrets
import time
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import func, select
from sqlmodel import Session

from sync import Store


@contextmanager
def reading(store: Store) -> Iterator[Session]:
    """What it loads can still be read after the block."""
    with store.database.connection() as connection:
        if not connection.in_transaction():  # Or the session would take the transaction for its own, and end it.
            connection.begin()
        with Session(connection, join_transaction_mode="rollback_only") as session:
            yield session


@contextmanager
def writing(store: Store, only: Collection[str] | None = None) -> Iterator[Session]:
    """Saves its changes as the block ends, in the caller's `store.transaction()` or else in one of its own."""
    with store.transaction(only), reading(store) as session:
        yield session
        session.flush()


def next_id(store: Store, model: Any) -> str:
    """Sorts after the table's others whatever the clock says, and collides with none of a backup that is merged in."""
    last = store.database.read(select(func.max(model.id)))[0][0] or "0"
    return f"{max(time.time_ns(), int(last[:20]) + 1):020}{secrets.token_hex(4)}"
