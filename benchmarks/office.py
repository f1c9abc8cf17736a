"""An office of surveyed houses behind its real server: pages, exports, the programme, and many devices at once.

`python -m benchmarks.office --houses 600 --devices 10` is a short run. `--folder` keeps the office for the next.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlencode
from urllib.request import ProxyHandler, Request, build_opener

import click
import psutil
from sqlalchemy import func, select, text

from benchmarks import county, programme
from benchmarks.figures import MB, Figure, hardware, milliseconds, percentile, show
from sync import Store
from sync.device import Device
from sync.exchange import synchronise
from sync.office import Office
from tests.servers import empty_database, running_postgres
from webapp.device_sync.policy import Houses
from webapp.office import maintenance
from webapp.office.accounts import users
from webapp.office.app import create_office
from webapp.office.devices import enrolment
from webapp.office.devices.policy import OfficePolicy
from webapp.office.index import counting, updating
from webapp.office.index.tables import COSTS, ROWS
from webapp.records.areas import Area

HOUSES, DEVICES, HOUSES_A_DEVICE, ROUNDS = 30_000, 200, 5, 3
EXPORTS = {"sqlite": ("csv", "xlsx", "geojson", "gem"), "postgresql": ("gem",)}


@dataclass
class Server:
    address: str
    process: psutil.Process
    token: str

    def open(self, path: str, body: bytes | None = None) -> Any:
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/octet-stream"}
        return build_opener(ProxyHandler({})).open(Request(self.address + path, body, headers), timeout=600)

    def send(self, path: str, body: bytes | None = None) -> bytes:
        with self.open(path, body) as reply:
            return bytes(reply.read())

    @property
    def workers(self) -> list[psutil.Process]:
        return self.process.children() or [self.process]

    def cpu_ms(self) -> float:
        return 1000 * sum(sum(each.cpu_times()[:2]) for each in self.workers)


def measure(houses: int = HOUSES, phones: int = DEVICES, folder: Path | None = None) -> Iterator[Figure]:
    """The office is built in `folder`, and measured in copies of it."""
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as name:
        home = Path(name)
        with Store(folder := folder or home / "built") as store:
            built = county.build(store, houses)
            houses, costed = int(built["houses"]), store.database.read(select(func.count()).select_from(COSTS))[0][0]
        yield Figure(f"The office's CPU to take in each of {houses:,} houses", 1000 * built["office"] / houses, "ms")
        yield Figure(f"Planning and costing each of {costed:,} that fail", 1000 * built["costing"] / costed, "ms")
        with Store(shutil.copytree(folder, home / "sqlite")) as store, running_postgres() as server:
            with Store(home / "postgresql", url=(url := empty_database(server))) as moved:
                maintenance.move(store, moved)
                with moved.database.connection() as connection:
                    connection.exec_driver_sql("VACUUM ANALYZE")  # as the server does by itself in time
                yield from large(moved, url, houses)
            yield from large(store, "", houses)
            yield from programme.figures(store, houses)
            if phones:
                yield from devices(home / "1", "", phones)
                yield from devices(home / "2", empty_database(server), phones)


@contextmanager
def serving(store: Store, url: str = "") -> Iterator[Server]:
    """`anju office` on this store, with an administrator's API token."""
    user = users.User("benchmark", "Benchmark", users.ADMINISTRATOR, personal=True)
    users.add(store, user, users.hash_password(os.urandom(16).hex()))
    environment = {name: value for name, value in os.environ.items() if not name.startswith("ANJU_")}
    command = [sys.executable, "-m", "webapp", "office", "--data", str(store.folder), "--port", "0"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, env=environment | {"ANJU_DATABASE_URL": url}
    ) as process:
        try:
            address = next(filter(None, (re.search(r"http://[\d.:]+", line) for line in process.stdout or ())))[0]
            server = Server(address, psutil.Process(process.pid), users.issue_key(store, user.login, "api"))
            with ThreadPoolExecutor(4) as pool:  # Each worker loads the rules and the templates.
                list(pool.map(server.send, ["/", "/houses", "/map"] * 4))
            yield server
        finally:
            process.terminate()


def pages(store: Store) -> Iterator[str]:
    """What a user opens, for the whole office and for its county, one township and village in it."""
    defects = [*counting.commonest(store, [()], "defect", 1000)]
    deep = store.database.read(select(ROWS.c.turn).order_by(ROWS.c.turn.desc()).offset(100).limit(1))[0][0]
    lists: list[dict[str, object]] = [{}, {"after": deep}, {"urgent": "yes"}, {"urgent": "self_check"}]
    lists += [{"status": each} for each in ("concluded", "meets", "fails", "unvisited")]
    lists += [{"kind": "earth", "status": "demolish"}, {"surveyor": county.surveyor(0), "status": "strengthen"}]
    lists += [{"defect": defects[0]}, {"defect": defects[-1]}, {"review": "waiting"}, {"review": "returned"}]
    lists += [{"assigned": county.surveyor(0)}, {"flag": "any"}, {"disputed": "yes"}, {"job": "design"}]
    lists += [{"kind": "stone", "review": "returned"}, {"q": "3组99号"}]
    for depth in range(4):
        place = dict(zip(Area._fields, county.place(0)[:depth], strict=False))
        yield from (f"/houses?{urlencode(place | each)}" for each in lists)
        yield from (f"{path}?{urlencode(place)}" for path in ("/", "/map/points", "/tasks", "/api/v1/houses"))
        yield f"/counts?{urlencode(place | {'by': 'surveyor'})}"
        yield f"/map/points?{urlencode(place | {'box': '40.19,121.49,40.22,121.55'})}"


def large(store: Store, url: str, houses: int) -> Iterator[Figure]:
    kind = "PostgreSQL" if url else "SQLite"
    yield Figure(f"{kind}: the whole database, for each house", _size(store) / houses, "bytes")
    with serving(store, url) as server:
        timed = [(milliseconds(partial(server.send, path)), path) for path in [*pages(store)] * ROUNDS]
        times = [each for each, _ in timed]
        yield Figure("  A page, median", percentile(times, 50), "ms")
        yield Figure("  A page, p95", percentile(times, 95), "ms", 300)
        home = percentile([each for each, path in timed if path == "/?"], 50)
        yield Figure("  The dashboard, median", home, "ms", 300)
        yield Figure(f"  The slowest page, {unquote(max(timed)[1])[:60]}", max(times), "ms")
        for form in EXPORTS[store.database.dialect]:
            seconds, peak = _watched(server, partial(_drain, server, f"/export?form={form}"))
            yield Figure(f"  Export all as {form}", seconds, "s")
            yield Figure("    the largest worker's memory", peak / MB, "MB", 300)


def devices(folder: Path, url: str, count: int) -> Iterator[Figure]:
    """Each sends a day's houses of its own village, all at the same moment. Nothing is retried."""
    start = threading.Barrier(count)
    with ExitStack() as stack:
        store = stack.enter_context(Store(folder / "office", url=url or None))
        create_office(store)
        server, office = stack.enter_context(serving(store, url)), Office(store, OfficePolicy())
        post, phones = partial(server.send, "/sync"), []
        for number in range(count):
            area, phone = county.place(number), Device(stack.enter_context(Store(folder / f"{number}")), Houses())
            phone.join(post(phone.join_request(office.devices.invite(f"{number}", enrolment.grants([area], True)))))
            first = number * county.HOUSES_A_VILLAGE
            county.record_houses(phone.store, number, range(first, first + HOUSES_A_DEVICE))
            phones.append(phone)

        def sync(phone: Device) -> bool:
            start.wait()
            try:
                synchronise(phone, post, blobs=False)
            except Exception as error:
                print(error, file=sys.stderr)
                return False
            return not phone.unsent()

        before, cpu, began = _size(store), server.cpu_ms(), time.perf_counter()
        with ThreadPoolExecutor(count) as pool:
            failed = [*pool.map(sync, phones)].count(False)
        seconds, cpu, houses = time.perf_counter() - began, server.cpu_ms() - cpu, count * HOUSES_A_DEVICE
        counted = sum(each.n for each in counting.read(store, [()], "houses"))
        yield Figure(
            f"{count} devices at once on {store.database.dialect}, those that saw an error", failed, "devices", 0
        )
        yield Figure(f"Of their {houses:,} houses, those that the dashboard lacks", houses - counted, "houses", 0)
        yield Figure("Until the last had finished", seconds, "s")
        yield Figure("The server's CPU to take in and assess a house", cpu / houses, "ms")
        yield Figure("The database, log and index, for each house", (_size(store) - before) / houses, "bytes")
        yield Figure("Assessing a house again", milliseconds(partial(updating.rebuild, store)) / houses, "ms")


def _drain(server: Server, path: str) -> None:
    with server.open(path) as reply:
        while reply.read(2**20):
            pass


def _watched(server: Server, work: Callable[[], None]) -> tuple[float, int]:
    """How long the work takes, and the most memory that a worker holds meanwhile."""
    peak, began, workers = 0, time.perf_counter(), server.workers
    with ThreadPoolExecutor(1) as pool:
        done = pool.submit(work)
        while not done.done():
            peak = max(peak, *(each.memory_info().rss for each in workers))
            time.sleep(0.02)
        done.result()
    return time.perf_counter() - began, peak


def _size(store: Store) -> int:
    sqlite = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    query = sqlite if store.database.dialect == "sqlite" else "SELECT pg_database_size(current_database())"
    return int(store.database.read(text(query))[0][0])


@click.command()
@click.option("--houses", default=HOUSES, show_default=True, type=click.IntRange(min=county.HOUSES_A_VILLAGE))
@click.option("--devices", "phones", default=DEVICES, show_default=True, help="That sync at once, with another office.")
@click.option("--folder", type=click.Path(file_okay=False, path_type=Path), help="Where the office is built and kept.")
def main(houses: int, phones: int, folder: Path | None) -> None:
    click.echo(hardware())
    figures = list(measure(houses, phones, folder))
    show("office", figures)
    raise SystemExit(int(any(figure.missed for figure in figures)))


if __name__ == "__main__":
    main()
