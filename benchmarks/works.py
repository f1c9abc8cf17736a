"""The household's page, the builder's sheet and acceptance through the laptop's screens, each beside a draft report."""

import tempfile
import time
from collections.abc import Callable, Iterator
from statistics import median

from benchmarks.figures import Figure
from sync import Store
from tests.webapp.jobs.appraisal.building import FAULTS, confirmed, inspect, judge, work_ids
from tests.webapp.screens import Tab

MUCH_WRONG = {"ring.roof": "none", "ring.plinth": "none", "site.intensity": "8", "walls.toothing": "straight"}
REPEATS = 5


def measure() -> Iterator[Figure]:
    for example, changes in (("brick-repair", FAULTS), ("stone-strengthen", MUCH_WRONG)):
        with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder, Store(folder) as store:
            yield from _figures(inspect(confirmed(Tab(store), example, changes)))


def _figures(tab: Tab) -> Iterator[Figure]:
    ids = work_ids(tab)
    report = _typical(lambda: tab.go("report/"))
    times = {"household's page": _typical(lambda: tab.go("notice")), "sheet": _typical(lambda: tab.go("plan/sheet"))}
    verdicts = iter(["rework", "pass"] * REPEATS)
    tab.go("works")
    times["a tap on the checklist"] = _typical(lambda: judge(tab, ids[0], next(verdicts)))
    times["signing the acceptance"] = _cpu(lambda: judge(tab, ids[0]).submit("#signing"))
    yield Figure(f"{len(ids)} measures: a draft report", report, "ms")
    yield from (Figure(f"{len(ids)} measures: {name}", each / report, "× that") for name, each in times.items())


def _typical(work: Callable[[], object]) -> float:
    return median(_cpu(work) for _ in range(REPEATS))


def _cpu(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return (time.process_time() - start) * 1000
