"""An office takes in a laptop's surveyed houses, and later a backup of them, while a villager uses its self-check.

`python -m benchmarks.backlog 100` runs it with fewer houses.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from flask import url_for

from benchmarks import county
from benchmarks.figures import Figure, milliseconds, percentile, show
from benchmarks.office import Server, serving
from rules.engine import assess
from sync import Store, write_backup
from sync.exchange import synchronise
from webapp.device_sync import policy
from webapp.office.app import create_office
from webapp.office.devices import enrolment
from webapp.office.index import counting
from webapp.office.public import links
from webapp.records.loading import load_survey

HOUSES = 600
AREA = county.place(0)


def measure(houses: int = HOUSES) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name, Store(Path(name, "laptop")) as laptop:
        home = Path(name)
        county.record_houses(laptop, 0, range(houses))
        with (home / "backup.zip").open("wb") as file:
            write_backup(laptop, file)
        for way in ("backlog", "restore"):
            with Store(home / way) as store:
                app = create_office(store)
                with app.test_request_context():
                    page = url_for("public_check.start", link=links.make(store, AREA, ""))
                code = app.extensions["anju.exchange"].devices.invite("laptop", enrolment.grants([AREA], True))
                with serving(store) as server:
                    visit = partial(milliseconds, partial(server.send, page))
                    idle = statistics.median([visit() for _ in range(40)])
                    if way == "backlog":
                        cpu, times = _backlog(server, laptop, code, visit)
                        each = cpu / houses
                        yield Figure(f"The office's CPU for each of {houses:,} houses", each, "ms")
                        yield Figure("  over their bare assessment", each / _bare(laptop), "x", 1.5)
                    else:
                        command = ["-m", "webapp", "office", "restore", home / "backup.zip", "--data", store.folder]
                        times = _beside(partial(subprocess.check_output, [sys.executable, *map(str, command)]), visit)
                assert sum(each.n for each in counting.read(store, [()], "houses")) == houses
                yield Figure(f"A self-check page beside a {way}, slowest of {len(times)}", max(times), "ms")
                yield Figure(f"  over its idle {idle:.1f} ms", max(times) / idle, "x", 5)
                yield Figure("  p95 over idle", percentile(times, 95) / idle, "x")


def _backlog(server: Server, laptop: Store, code: str, visit: Callable[[], float]) -> tuple[float, list[float]]:
    """The server's milliseconds of CPU, less those of the visits, and how long each visit took."""
    device, post = policy.device(laptop), partial(server.send, "/sync")
    device.join(post(device.join_request(code)))
    device.placer.settle()
    before = server.cpu_ms()
    for _ in range(40):
        visit()
    a_visit, before = (server.cpu_ms() - before) / 40, server.cpu_ms()
    times = _beside(partial(synchronise, device, post, blobs=False), visit)
    return server.cpu_ms() - before - a_visit * len(times), times


def _beside(work: Callable[[], object], visit: Callable[[], float]) -> list[float]:
    times = []
    with ThreadPoolExecutor(1) as pool:
        working = pool.submit(work)
        while not working.done():
            times.append(visit())
            time.sleep(0.15)
        working.result()
    return times


def _bare(store: Store) -> float:
    """Milliseconds of CPU to assess one of the houses, from answers that have been read."""
    surveys = [load_survey(store, each.removeprefix("survey:")) for each in store.subjects("survey:")[:100]]
    for survey in surveys:
        assess(survey.standard, survey.recorded)
    start = time.process_time()
    for survey in surveys:
        assess(survey.standard, survey.recorded)
    return (time.process_time() - start) * 1000 / len(surveys)


if __name__ == "__main__":
    show("backlog", measure(*map(int, sys.argv[1:])))
