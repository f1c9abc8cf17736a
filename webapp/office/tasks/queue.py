"""The Huey queue and consumer that run the steps of background tasks.

The office's database says which steps are due, and a step may run twice. Huey forgets a step as a worker takes it, so
`dispatch` queues whatever is due and not queued: on request, when a consumer starts, and every minute.
"""

from __future__ import annotations

import logging
import re
import sqlite3
import time
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any

from huey import Huey, PostgresHuey, SqliteHuey, crontab
from huey.consumer import Consumer

from sync import Store
from sync.files import PRIVATE
from webapp.convert import pdf
from webapp.office.index import updating
from webapp.office.tasks import costing, pdf_exports, progress, reassessing
from webapp.office.tasks.pdf_exports import Render

RETRIES, RETRY_SECONDS = 3, 10  # of a step that meets a failing database or bucket
AT_ONCE = 8  # A pass is queued this many times, for as many workers.
_NAME = "anju-steps"
_LOGGER = logging.getLogger(__name__)


class Queue:
    def __init__(self, store: Store, database_url: str, render: Render | None) -> None:
        self._store, self._url, self.render = store, database_url, render
        self._tasks: dict[str, Any] = {}

    def wake(self) -> None:
        """Call it after committing a task. If the queue cannot be reached, the task begins within a minute."""
        for _ in range(2):  # Huey replaces a connection that the server has dropped only once it has failed.
            try:
                self.huey.enqueue(self._tasks["dispatch"].s())
                return
            except Exception as error:
                _LOGGER.warning("The task queue cannot be reached: %s", error)

    def consumer(self) -> Consumer:
        """Its `run()` works until Ctrl+C or SIGTERM."""
        return self.huey.create_consumer(max_delay=0.25)

    def consume_in_background(self) -> Consumer:
        """Inside a web server's process. `Consumer.start` would take the server's signals."""
        consumer = self.consumer()
        for thread in (consumer.scheduler, *(thread for _, thread in consumer.worker_threads)):
            thread.start()
        return consumer

    @cached_property
    def huey(self) -> Huey:
        huey, store = self._connect(), self._store

        def step(function: Any, **options: Any) -> None:
            task = huey.task(name=function.__name__, retries=RETRIES, retry_delay=RETRY_SECONDS, **options)
            self._tasks[function.__name__] = task(function)

        def make_pdf(task_id: str, number: int, *, task: Any) -> None:
            with pdf.one_of_many():
                pdf_exports.make_pdf(store, self.render, task_id, number, last_try=not task.retries)

        def reassess(task_id: str, copy: int = 0) -> None:
            self._go_on(reassessing.assess_some(store, task_id), "reassess", task_id, copy)

        def rebuild(copy: int = 0) -> None:
            self._go_on(updating.rebuild_some(store), "rebuild", copy)

        def cost(*share: str) -> None:
            self._go_on(costing.cost_some(store, *share), "cost", *share)

        def sweep() -> None:
            self._go_on(pdf_exports.sweep(store), "sweep")

        def dispatch() -> None:
            self._dispatch()

        step(make_pdf, context=True)
        step(reassess)
        step(cost)
        for pressing in (rebuild, sweep):
            step(pressing, priority=1)
        step(dispatch, priority=2)
        huey.periodic_task(crontab(), name="every_minute", priority=2)(dispatch)
        return huey

    def _connect(self) -> Huey:
        with self._store.transaction():  # Two processes must not make the queue's tables at once.
            if self._url:
                dsn = re.sub(r"^\w+\+\w+", "postgresql", self._url)
                return PostgresHuey(_NAME, results=False, dsn=dsn, blocking=False, connect_timeout=10)
            file = self._store.folder / "queue.sqlite3"
            with suppress(sqlite3.DatabaseError):
                return _in_file(file)
            file.unlink()  # It is damaged, and holds nothing that `dispatch` cannot queue again.
            return _in_file(file)

    def _go_on(self, more: bool, name: str, *arguments: object) -> None:
        if more:
            self._tasks[name](*arguments)

    def _dispatch(self) -> None:
        progress.remove_expired(self._store)
        if not any(self._due()):
            return
        # Huey's locks on SQL never expire. A killed holder of this one stands in the way only for its minute.
        with self.huey.lock_task(f"dispatch {time.time() // 60:.0f}"):
            queued = {(each.name, *each.args) for each in (*self.huey.pending(), *self.huey.scheduled())}
            for name, *arguments in [each for each in self._due() if each not in queued]:
                self._tasks[name](*arguments)

    def _due(self) -> Iterator[tuple[Any, ...]]:
        """Each step as its name and arguments."""
        if updating.rebuilding(self._store):
            yield from product(["rebuild"], range(AT_ONCE))
        if pdf_exports.leftovers(self._store):
            yield ("sweep",)
        yield from (("cost", *share) for share in costing.due_shares(self._store))
        yield from product(["reassess"], reassessing.unfinished(self._store), range(AT_ONCE))
        yield from (("make_pdf", *paper) for paper in pdf_exports.waiting(self._store))


def _in_file(file: Path) -> Huey:
    """With no write-ahead log, which sync/turns.py explains is unsafe among processes that do not take turns."""
    file.touch(PRIVATE)
    return SqliteHuey(_NAME, results=False, filename=str(file), journal_mode="delete", timeout=30)
