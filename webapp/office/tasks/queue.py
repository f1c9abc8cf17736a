"""The Huey queue that hands out the steps of tasks. Each of the office's processes works on it in one thread."""

from __future__ import annotations

import re
import threading
import time
from contextlib import suppress
from functools import cached_property
from typing import Any

from huey import Huey, SqliteHuey
from huey.storage import PostgresStorage

from sync import Store
from webapp.office.index import updating
from webapp.office.tasks import steps
from webapp.office.tasks.steps import Render

PAUSE_SECONDS = 0.02  # between steps, so that devices get their turn to write
IDLE_SECONDS = 1.0


class _CheckedStorage(PostgresStorage):  # type: ignore[misc]
    """Tries its connection before each use. Huey replaces one that the server dropped only once it has failed."""

    @property
    def conn(self) -> Any:
        from psycopg import OperationalError

        connection = super().conn
        with suppress(OperationalError):
            connection.execute("")
        return super().conn


class Worker:
    """The thread runs only while there is work, and an office that has never had one has no queue."""

    def __init__(self, store: Store, database_url: str, render: Render | None) -> None:
        self._store, self._url, self.render = store, database_url, render
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def enqueue(self, task_id: str) -> None:
        for step in steps.steps(self._store, task_id):
            self._step(*step)

    def wake(self) -> None:
        steps.remove_expired(self._store)
        with self._lock:
            if self._thread is None and self._has_work():
                self._thread = threading.Thread(target=self._work, name="anju-tasks", daemon=True)
                self._thread.start()

    def wait(self) -> None:
        if thread := self._thread:
            thread.join()

    @cached_property
    def _step(self) -> Any:
        with self._store.transaction():  # Two processes must not make the queue's tables at once.
            if self._url:
                dsn = re.sub(r"^\w+\+\w+", "postgresql", self._url)
                huey = Huey("anju", storage_class=_CheckedStorage, dsn=dsn, blocking=False)
            else:
                huey = SqliteHuey("anju", filename=str(self._store.folder / "queue.sqlite3"), timeout=30)
        huey.results = False

        def step(task_id: str, number: int) -> None:
            if steps.take_step(self._store, self.render, task_id, number):
                self._step(task_id, number)

        return huey.task()(step)

    def _has_work(self) -> bool:
        return bool(steps.running(self._store) or steps.leftovers(self._store) or updating.rebuilding(self._store))

    def _work(self) -> None:
        try:
            while (
                updating.rebuild_some(self._store)
                or steps.sweep(self._store)
                or self._take_step()
                or self._await_others()
            ):
                time.sleep(PAUSE_SECONDS)
        except BaseException:
            self._thread = None  # The next look at the tasks starts another.
            raise

    def _take_step(self) -> bool:
        huey = self._step.huey
        if step := huey.dequeue():
            huey.execute(step)
        return step is not None

    def _await_others(self) -> bool:
        """The queue is empty. A task that is not finished is in another worker's hands, or was when that one died."""
        with self._lock:
            if not self._has_work():
                self._thread = None
                return False
        time.sleep(IDLE_SECONDS)
        for task_id in (each for each, stalled in steps.running(self._store).items() if stalled):
            self.enqueue(task_id)
        return True
