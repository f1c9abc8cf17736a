"""An office takes in laptops' surveyed houses, or backups of them, while a villager reads a page and a phone saves.

Each round sends other houses, from a process of its own. Before it, the same calls are timed at the same pace on the
idle office. A figure is the median of the rounds. `python -m benchmarks.backlog 100 1` has one round of 100 houses.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import psutil
from flask import url_for

from benchmarks import county
from benchmarks.figures import Figure, milliseconds, percentile, show
from benchmarks.office import Server, serving
from rules.engine import assess
from sync import Store, write_backup
from sync.device import Device
from sync.exchange import Exchange, synchronise
from sync.office import Office
from webapp.device_sync import policy
from webapp.office.app import create_office
from webapp.office.devices import enrolment
from webapp.office.index import counting
from webapp.office.public import links
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey

HOUSES, ROUNDS = 400, 3
IDLE_CALLS, PAUSE_SECONDS = 20, 0.04
CALLS = ("A self-check page", "A phone's save")

Times = list[tuple[float, float]]  # of each of CALLS, in milliseconds


@dataclass
class Callers:
    server: Server
    page: str
    phone: Device
    numbers = count()

    def call(self) -> tuple[float, float]:
        time.sleep(PAUSE_SECONDS)
        read = milliseconds(partial(self.server.send, self.page))
        [survey], width = self.phone.store.subjects("survey:")[:1], 4 + next(self.numbers) % 50 / 100
        self.phone.store.record(survey, {f"{ANSWER}plan.depth_m": width}, author="", action="answer")
        exchange = Exchange(self.phone, blobs=False)
        letter = exchange.next_request()
        time.sleep(PAUSE_SECONDS)
        start = time.perf_counter()
        reply = self.server.send("/sync", letter)
        saved = (time.perf_counter() - start) * 1000
        exchange.take_reply(reply)
        assert not self.phone.unsent()
        return read, saved

    def beside(self, work: Callable[[], object]) -> tuple[Times, Times]:
        """The calls' times before the work, and during it."""
        idle, busy = [self.call() for _ in range(IDLE_CALLS)], []
        with ThreadPoolExecutor(1) as pool:
            working = pool.submit(work)
            while not working.done():
                busy.append(self.call())
            working.result()
        return idle, busy


def measure(houses: int = HOUSES, rounds: int = ROUNDS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name:
        laptops = [Path(name, f"laptop{number}") for number in range(rounds + 1)]
        for village, folder in enumerate(laptops, 1):
            with Store(folder) as store, (folder / "backup.zip").open("wb") as file:
                county.record_houses(store, village, range(village * houses, (village + 1) * houses))
                write_backup(store, file)
        with _office(Path(name, "backlog")) as (office, callers), ProcessPoolExecutor(1, get_context("spawn")) as pool:
            server = callers.server
            for village, folder in enumerate(laptops, 1):
                with Store(folder) as store:
                    _join(office, server, store, village).placer.settle()

            def send(folder: Path) -> None:
                pool.submit(_send, folder, server.address).result()

            before = server.cpu_ms()
            send(laptops[0])
            each = (server.cpu_ms() - before) / houses
            yield Figure(f"The office's CPU for each of {houses:,} houses", each, "ms")
            yield Figure("  over their bare assessment", each / _bare(laptops[0]), "x", 1.5)
            yield from _figures("backlog", [callers.beside(partial(send, folder)) for folder in laptops[1:]])
            assert _houses(office) == 1 + len(laptops) * houses
        with _office(Path(name, "restore")) as (office, callers):
            restores = (partial(_restore, folder / "backup.zip", office.store.folder) for folder in laptops[1:])
            yield from _figures("restore", [*map(callers.beside, restores)])
            assert _houses(office) == 1 + rounds * houses


@contextmanager
def _office(folder: Path) -> Iterator[tuple[Office, Callers]]:
    """Served, with a phone that has sent one house."""
    with Store(folder) as store, Store(folder.with_suffix(".phone")) as phone:
        app = create_office(store)
        with app.test_request_context():
            page = url_for("public_check.start", link=links.make(store, county.place(0), ""))
        county.record_houses(phone, 0, [5])
        with serving(store) as server:
            office = app.extensions["anju.exchange"]
            callers = Callers(server, page, _join(office, server, phone, 0))
            synchronise(callers.phone, partial(server.send, "/sync"), blobs=False)
            for worker in server.workers:  # A worker's first page and first save are slow on an idle office too.
                with ExitStack() as stopped:
                    for other in set(server.workers) - {worker}:
                        other.suspend()
                        stopped.callback(other.resume)
                    callers.call()
            yield office, callers


def _join(office: Office, server: Server, store: Store, village: int) -> Device:
    device = policy.device(store)
    code = office.devices.invite(county.surveyor(village), enrolment.grants([county.place(village)], True))
    device.join(server.send("/sync", device.join_request(code)))
    return device


def _send(folder: Path, address: str) -> None:
    with Store(folder) as store:
        synchronise(policy.device(store), partial(Server(address, psutil.Process(), "").send, "/sync"), blobs=False)


def _restore(backup: Path, folder: Path) -> None:
    subprocess.check_output([sys.executable, "-m", "webapp", "office", "restore", str(backup), "--data", str(folder)])


def _houses(office: Office) -> int:
    return sum(each.n for each in counting.read(office.store, [()], "houses"))


def _figures(work: str, rounds: Sequence[tuple[Times, Times]]) -> Iterator[Figure]:
    for place, call in enumerate(CALLS):
        idle, busy = ([[times[place] for times in each[half]] for each in rounds] for half in (0, 1))
        usual, every = median(each for times in idle for each in times), [each for times in busy for each in times]
        yield Figure(
            f"{call} beside a {work}: the slowest, over its idle {usual:.1f} ms", median(map(max, busy)) / usual, "x", 5
        )
        yield Figure(f"  of all {len(every)} calls in all rounds", max(every) / usual, "x")
        yield Figure("  p95", percentile(every, 95) / usual, "x")
        yield Figure("  the slowest on the idle office", median(map(max, idle)) / usual, "x")


def _bare(folder: Path) -> float:
    """Milliseconds of CPU to assess one of the houses, from answers that have been read."""
    with Store(folder) as store:
        surveys = [load_survey(store, each.removeprefix("survey:")) for each in store.subjects("survey:")[:100]]
    for survey in surveys:
        assess(survey.standard, survey.recorded)
    start = time.process_time()
    for survey in surveys:
        assess(survey.standard, survey.recorded)
    return (time.process_time() - start) * 1000 / len(surveys)


if __name__ == "__main__":
    show("backlog", measure(*map(int, sys.argv[1:])))
