"""What a thread's open transaction holds."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from sqlalchemy import Connection, Table
from sqlalchemy.exc import SQLAlchemyError

from sync.errors import StoreError


@dataclass
class Transaction:
    connection: Connection
    driver: Any
    writing: bool
    only: frozenset[str] | None = None  # the names that it holds, if other writers run beside it
    failure: StoreError | None = None
    to_scrub: set[Table] = field(default_factory=set)
    at_commit: list[Callable[[], object]] = field(default_factory=list)
    position_floor: int = 0
    is_next: bool = False  # to commit, of the writers that run side by side


class PerThread(threading.local):
    transaction: Transaction | None = None


class Inner:
    """A block within a transaction, which is undone alone if it raises."""

    def __init__(self, run: Callable[[str], None], current: Transaction) -> None:
        self._run, self._current = run, current

    def __enter__(self) -> None:
        self._steps_before = len(self._current.at_commit)
        self._run("SAVEPOINT step")

    def __exit__(self, raised: object, *_: object) -> None:
        if raised is None:
            self._run("RELEASE step")
            return
        del self._current.at_commit[self._steps_before :]
        self._current.is_next = False  # A lock that the block took goes with it.
        with suppress(StoreError, SQLAlchemyError):  # The transaction is then lost; raise the first cause.
            self._run("ROLLBACK TO step")
            self._run("RELEASE step")
