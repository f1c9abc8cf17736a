"""The exchange over loopback HTTP, beside PouchDB on the same houses. Needs Node.js and npm."""

import gc
import http.client
import json
import multiprocessing
import shutil
import socket
import statistics
import subprocess
import tempfile
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import click
import psutil
import waitress

from benchmarks import sync_houses
from benchmarks.figures import MB, Figure, milliseconds, show
from benchmarks.sync_houses import Houses
from benchmarks.village import AUTHOR
from sync import Store
from sync.changes import Change
from sync.device import Device
from sync.exchange import synchronise
from sync.office import Office

HOUSES, RUNS = 2000, 3
HOST = "127.0.0.1"
PEER = ["pouchdb@9.0.0", "express-pouchdb@4.2.0", "express@4"]

Cost = tuple[float, int]  # milliseconds, and bytes both ways with headers


class Meter:
    """Passes connections on to a port, and counts their bytes."""

    def __init__(self, target: int) -> None:
        self._listener, self._sizes = socket.create_server((HOST, 0)), list[int]()
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, args=[target], daemon=True).start()

    def cost(self, work: Callable[[], float]) -> Cost:
        self._sizes.clear()
        return work(), sum(self._sizes)

    def close(self) -> None:
        self._listener.close()

    def _accept(self, target: int) -> None:
        with suppress(OSError):
            while True:
                ends = self._listener.accept()[0], socket.create_connection((HOST, target))
                for pair in (ends, ends[::-1]):
                    pair[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._copy, args=pair, daemon=True).start()

    def _copy(self, source: socket.socket, sink: socket.socket) -> None:
        with suppress(OSError):
            while data := source.recv(2**18):
                self._sizes.append(len(data))
                sink.sendall(data)
            sink.shutdown(socket.SHUT_WR)


def _in_cpu(work: Callable[[], Cost]) -> Cost:
    """With the CPU time of this process and its children, which hold both ends, in place of the clock's."""

    def used() -> float:
        return 1000 * float(sum(sum(each.cpu_times()[:2]) for each in processes))

    processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
    before, size = used(), work()[1]
    return used() - before, size


def _serve(folder: Path, pipe: Connection) -> None:
    office = Office(Store(folder), Houses())

    def application(environ: dict[str, Any], start: Any) -> Iterable[bytes]:
        reply = office.handle(environ["wsgi.input"].read())
        start("200 OK", [("Content-Type", "application/octet-stream"), ("Content-Length", str(len(reply)))])
        return [reply]

    listener = socket.create_server((HOST, 0))
    pipe.send((listener.getsockname()[1], [office.devices.invite(name) for name in ("writer", "reader")]))
    gc.freeze()  # as `anju office` does
    waitress.serve(application, sockets=[listener], _quiet=True)


@contextmanager
def _anju(filled: Path) -> Iterator[tuple[Device, Device, Callable[[Device], Cost]]]:
    """A copy of the filled store, an empty one, and a way to sync either with a new office in its own process."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        ours, theirs = multiprocessing.Pipe()
        server = multiprocessing.get_context("spawn").Process(target=_serve, args=(folder / "office", theirs))
        server.start()
        stack.callback(server.join)
        stack.callback(server.kill)
        port, codes = ours.recv()
        meter = stack.enter_context(closing(Meter(port)))
        connection = stack.enter_context(closing(http.client.HTTPConnection(HOST, meter.port)))

        def post(body: bytes) -> bytes:
            connection.request("POST", "/sync", body, {"Content-Type": "application/octet-stream"})
            return connection.getresponse().read()

        shutil.copytree(filled, folder / "writer")
        writer, reader = (Device(stack.enter_context(Store(folder / name)), Houses()) for name in ("writer", "reader"))
        for device, code in zip((writer, reader), codes, strict=True):
            device.join(post(device.join_request(code)))
        yield (
            writer,
            reader,
            lambda device: meter.cost(partial(milliseconds, lambda: synchronise(device, post, blobs=False))),
        )


def _run_anju(filled: Path) -> dict[str, Cost]:
    with _anju(filled) as (writer, reader, sync):
        gc.collect()
        gc.freeze()  # as a laptop and a phone do, once they have started
        costs = {"look": _in_cpu(lambda: (milliseconds(writer.look_for_damage), 0))}
        costs |= {"push": _in_cpu(partial(sync, writer)), "pull": _in_cpu(partial(sync, reader))}
        gc.unfreeze()
        costs["push"] = costs["look"][0] + costs["push"][0], costs["push"][1]  # A first exchange begins with it.
        subjects = writer.store.subjects()
        assert reader.store.subjects() == subjects
        assert all(reader.store.history(each) == writer.store.history(each) for each in subjects[::50])
        key = next(key for key in writer.store.state(subjects[-1]).keys() if key.startswith("answer:"))  # noqa: SIM118
        writer.store.record(subjects[-1], {key: 12.34}, author=AUTHOR, action="answer")
        return costs | {"one": sync(writer)}


def _run_peer(home: Path) -> dict[str, Cost]:
    def node(*arguments: str) -> subprocess.Popen[str]:
        pipes: dict[str, Any] = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        return subprocess.Popen(["node", "sync_peer.mjs", *arguments], cwd=home, text=True, **pipes)

    def ask(process: subprocess.Popen[str], step: str = "") -> float:
        assert process.stdin and process.stdout
        print(step, file=process.stdin, flush=True)
        return float(process.stdout.readline())

    with (
        tempfile.TemporaryDirectory() as folder,
        node("serve", folder) as server,
        closing(Meter(int(ask(server)))) as meter,
        node("run", folder, f"http://{HOST}:{meter.port}/office") as client,
    ):
        steps = ("fill", "push", "pull", "edit", "one")
        return {step: _in_cpu(partial(meter.cost, partial(ask, client, step))) for step in steps}


def _compare(home: Path, logs: list[list[Change]], houses: int, repeats: int, *, varied: bool) -> Iterator[Figure]:
    name = "each house its own" if varied else "examples repeated"
    with Store(home / name) as store:
        (home / "houses.json").write_text(json.dumps(sync_houses.fill(store, logs, houses, varied=varied)))
    runs = [(_run_anju(home / name), _run_peer(home)) for _ in range(repeats)]
    (time, size), (peer_time, peer_size) = (
        [statistics.median(run["push"][part] + run["pull"][part] for run in side) for part in (0, 1)]
        for side in zip(*runs, strict=True)
    )
    yield Figure(f"Push and pull, {name}: PouchDB", peer_time / 1000, "s")
    yield Figure(f"Push and pull, {name}: Anju", time / 1000, "s")
    look = statistics.median(ours["look"][0] for ours, _ in runs)
    yield Figure("  of which the writer indexes its new houses and checks its whole store", look / 1000, "s")
    yield Figure("  Anju's CPU time over PouchDB's", time / peer_time, "x", 0.5)
    yield Figure("  PouchDB's bytes", peer_size / MB, "MB")
    yield Figure("  Anju's bytes", size / MB, "MB")
    yield Figure("  Anju's bytes over PouchDB's", size / peer_size, "x", 1 / 3)
    yield Figure("  One edited answer: PouchDB", runs[0][1]["one"][1] / 1000, "kB")
    yield Figure("  One edited answer: Anju", runs[0][0]["one"][1] / 1000, "kB", 1)


def _idle(home: Path, logs: list[list[Change]], counts: Iterable[int]) -> list[Cost]:
    """The sizes take turns, so that a busy moment slows them alike."""
    with ExitStack() as stack:
        syncs = []
        for count in counts:
            with Store(home / str(count)) as store:
                sync_houses.fill(store, [log[:2] for log in logs], count, varied=True)  # Short logs: none is read.
            writer, _, sync = stack.enter_context(_anju(home / str(count)))
            sync(writer)
            syncs.append(partial(sync, writer))
        rounds = [[sync() for sync in syncs] for _ in range(101)]
    return [sorted(costs)[50] for costs in zip(*rounds, strict=True)]


def measure(houses: int = HOUSES, runs: int = RUNS) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        subprocess.run(["npm", "install", "--silent", "--no-audit", "--no-fund", "--prefix", name, *PEER], check=True)
        shutil.copy(Path(__file__).with_name("sync_peer.mjs"), home)
        logs = sync_houses.recorded(home / "examples")
        yield Figure("Answers in a house", statistics.mean(len(sync_houses.answers(log)) for log in logs), "")
        yield Figure("Changes in a house", statistics.mean(map(len, logs)), "")
        for varied in (False, True):
            yield from _compare(home, logs, houses, runs, varied=varied)
        few, many = _idle(home, logs, (houses // 10, houses * 10))
        yield Figure(f"Nothing new, {houses // 10:,} houses", few[0], "ms")
        yield Figure(f"  At {houses * 10:,} houses, over that: time", many[0] / few[0], "x", 1.25)
        yield Figure(f"  At {houses * 10:,} houses, over that: bytes", many[1] / few[1], "x", 1.05)


@click.command()
@click.option("--houses", default=HOUSES, show_default=True, type=click.IntRange(10))
@click.option("--runs", default=RUNS, show_default=True, type=click.IntRange(1), help="The median is shown.")
def main(houses: int, runs: int) -> None:
    show("sync", measure(houses, runs))


if __name__ == "__main__":
    main()
