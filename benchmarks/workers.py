"""Bulk work by the clock, with one `anju office worker` and with two. It needs two idle cores.

`python -m benchmarks.workers 300 4` runs it with 300 houses and a ZIP of 4 reports.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy import update

from benchmarks import county
from benchmarks.figures import Figure, show
from sync import Store
from tests.servers import empty_database, running_postgres
from webapp.office import maintenance
from webapp.office.accounts import users
from webapp.office.dashboard.filters import Filter
from webapp.office.index import costs, updating
from webapp.office.index.tables import COSTS
from webapp.office.tasks import pdf_exports, progress, reassessing
from webapp.office.tasks.queue import Queue

HOUSES, REPORTS = 1500, 12
USER = users.User("benchmark", "Benchmark", users.ADMINISTRATOR, personal=True)

Job = Callable[[Store], Callable[[], object]]  # Starts the work, and returns what tells whether it is still going on.


def measure(houses: int = HOUSES, reports: int = REPORTS) -> Iterator[Figure]:
    jobs: dict[str, Job] = {"Rebuilding the index": _rebuild, "Assessing again": _reassess, "Costing": _cost}
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name, running_postgres() as server:
        with Store(built := Path(name, "built")) as store:
            county.build(store, houses)
            (built / "blobs").mkdir(exist_ok=True)  # A worker on PostgreSQL looks for it.
        url = empty_database(server)
        with Store(shutil.copytree(built, Path(name, "sqlite"))) as store, Store(built, url=url) as moved:
            maintenance.move(store, moved)
            yield from _compared(store, "", jobs, f"{houses:,} houses on SQLite")
            yield from _compared(moved, url, jobs, f"{houses:,} houses on PostgreSQL")
        if reports:
            with Store(Path(name, "few")) as store:
                county.build(store, reports)
                yield from _compared(store, "", {"A ZIP": _zip}, f"{reports} reports")


def _compared(store: Store, url: str, jobs: dict[str, Job], size: str) -> Iterator[Figure]:
    """A worker's first job also loads its code, so each number of workers begins with one that is not timed."""
    queue, seconds = Queue(store, url, None), {}
    with ExitStack() as running:
        for workers in (1, 2):
            running.enter_context(_worker(store, url))
            for name, job in [("", [*jobs.values()][-1]), *jobs.items()]:
                seconds[name, workers] = _timed(store, queue, job)
    for name in jobs:
        yield Figure(f"{name}, {size}: one worker", seconds[name, 1], "s")
        yield Figure("  times as fast with two", seconds[name, 1] / seconds[name, 2], "x")


@contextmanager
def _worker(store: Store, url: str) -> Iterator[None]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ANJU_")}
    command = [sys.executable, "-m", "webapp", "office", "worker", "--data", str(store.folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment | {"ANJU_DATABASE_URL": url}) as process:
        try:
            assert process.stdout and process.stdout.readline()
            yield
        finally:
            process.terminate()


def _timed(store: Store, queue: Queue, job: Job) -> float:
    """From the request, so it includes the time until a worker looks at the queue."""
    start, going_on = time.perf_counter(), job(store)
    queue.wake()
    while going_on():
        time.sleep(0.05)
    seconds = time.perf_counter() - start
    for task in progress.of_user(store, USER):
        assert (task.state, task.done, task.failed) == (progress.DONE, task.total, 0)
        progress.remove(store, task.id)
    return seconds


def _rebuild(store: Store) -> Callable[[], object]:
    updating.begin_rebuild(store)
    return lambda: updating.rebuilding(store)


def _reassess(store: Store) -> Callable[[], object]:
    reassessing.start(store, USER, Filter(((),), {}))
    return lambda: reassessing.unfinished(store)


def _cost(store: Store) -> Callable[[], object]:
    with store.transaction():
        store.database.write(update(COSTS).values(due=True))
    return lambda: costs.due(store, 1)


def _zip(store: Store) -> Callable[[], object]:
    pdf_exports.start(store, USER, Filter(((),), {}), "zh", personal=True)
    return lambda: pdf_exports.waiting(store)


if __name__ == "__main__":
    show("workers", measure(*map(int, sys.argv[1:])))
