"""Planning generated weak houses, from their answers to three packages: in CPython, and in the phone's runtime."""

import json
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.figures import Figure, percentile
from benchmarks.weak_houses import by_tape_alone, weak_house
from tests.browser.phone.driving import Phone, Site
from webapp.hosts.phone_site.release import site_files

HOUSES = 60

# The same lines run in both places. The first figure is the loading that a running app has still to do.
_TIMING = """
import json, time
from rules.engine import assess, read_answers
from rules.liaoning_2021 import STANDARD

def timed(houses, clock):
    times, start = [], clock()
    from rules.planning import plan_for
    import rules.wenchuan_2008
    times.append((clock() - start) * 1000)
    plans = []
    for answers in json.loads(houses):
        start = clock()
        plan = plan_for(assess(STANDARD, read_answers(STANDARD, answers)))
        packages = plan.packages({})
        times.append((clock() - start) * 1000)
        plans.append([each.forecast and [work.to_json() for work in each.forecast.works] for each in packages])
    return json.dumps([times, plans])
"""


def measure() -> Iterator[Figure]:
    houses = json.dumps([make(seed) for make in (weak_house, by_tape_alone) for seed in range(HOUSES)])
    scope: dict[str, Any] = {}
    exec(_TIMING, scope)
    times, plans = json.loads(scope["timed"](houses, time.process_time))
    yield from _figures("Laptop", times[1:], 300)
    with (
        tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder,
        sync_playwright() as playwright,
        Site(site_files()) as site,
        Phone(playwright, Path(folder), site) as phone,
    ):
        phone.open()
        times, on_phone = json.loads(phone.python(f"{_TIMING}\ntimed({houses!r}, time.perf_counter)"))
    yield from _figures("Phone runtime", times[1:], 1000)
    yield Figure("Phone runtime: loading the planner and the repair clauses, once", times[0], "ms")
    yield Figure("Plans that differ between the two", sum(a != b for a, b in zip(plans, on_phone, strict=True)), "", 0)


def _figures(where: str, times: list[float], target: int) -> Iterator[Figure]:
    yield Figure(f"{where}: three packages, median of {len(times)} houses", median(times), "ms")
    yield Figure(f"{where}: three packages, p95", percentile(times, 95), "ms", target)
    yield Figure(f"{where}: three packages, slowest", max(times), "ms", target)
