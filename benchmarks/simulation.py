"""Five devices and an office run the real exchange under seeded faults. Power cuts are not simulated."""

import io
import random
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack, closing, contextmanager, nullcontext, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any
from unittest.mock import patch

import click
from sqlalchemy import select

from benchmarks.figures import Figure, show
from sync import BadMessage, Store, batches, blob_transfer, database, feed
from sync.bundles import read_bundle, receive_bundle, write_bundle, write_replies
from sync.canonical import sha256
from sync.changes import Change
from sync.device import Device
from sync.errors import MissingBlob
from sync.exchange import Exchange, synchronise
from sync.office import Office
from sync.personal_details import Entry
from sync.policy import Policy, Values
from sync.prepared import Prepared
from sync.tables import LOGS, PRIVATE, SCHEMA
from sync.turns import Turns
from tests.servers import empty_database, running_postgres

QUICK_RUNS, STEPS, DEVICES = 1000, 40, 5

_LOGS, _DETAILS = Prepared(select(LOGS)), Prepared(select(PRIVATE))


class Crash(BaseException):
    """The process dies: nothing catches this, and no open transaction commits."""


class Houses(Policy):
    def blobs(self, subject: str, values: Iterable[tuple[str, Any]]) -> list[tuple[str, bool]]:
        return [(value, True) for key, value in values if key == "photo"]

    def root(self, subject: str, values: Values) -> str | None:
        return subject.replace("survey", "house") if subject.startswith("survey") else None


class MemoryBlobs:
    def __init__(self) -> None:
        self.held: dict[str, bytes] = {}

    def put(self, data: bytes, /) -> str:
        self.held[sha256(data)] = data
        return sha256(data)

    def get(self, blob_hash: str, /) -> bytes:
        if blob_hash not in self.held:
            raise MissingBlob(blob_hash)
        return self.held[blob_hash]

    def has(self, blob_hash: str, /) -> bool:
        return blob_hash in self.held

    def hashes(self) -> list[str]:
        return sorted(self.held)

    def delete(self, blob_hash: str, /) -> None:
        self.held.pop(blob_hash, None)


Image = tuple[Any, dict[str, bytes]]  # the database and the blobs


class Machine:
    """A store whose whole state can be copied and put back."""

    def __init__(self, folder: Path, url: str | None = None) -> None:
        self.blobs = MemoryBlobs()
        self.time = "2026-05-01T00:00:00+00:00"
        self.store = Store(folder, url=url, blobs=self.blobs, clock=lambda: self.time)

    def image(self) -> Image:
        copy = sqlite3.connect(":memory:")
        with self.store.database.connection() as connection:
            connection.connection.driver_connection.backup(copy)  # type: ignore[union-attr]
        return copy, dict(self.blobs.held)

    def restore(self, image: Image) -> None:
        with self.store.database.connection() as connection:
            image[0].backup(connection.connection.driver_connection)
        self.blobs.held = dict(image[1])
        [(self.store.device_id,)] = image[0].execute("SELECT value FROM meta WHERE key = 'device_id'")

    def changes(self) -> list[Change]:
        log = self.store.log
        return [change for row in self.store.database.read(_LOGS) for change in log.pack(row).changes]

    def contents(self) -> set[str]:
        return {change.id for change in self.changes()} | set(self.blobs.held) | self._details()

    def _details(self) -> set[str]:
        entries = (Entry.from_bytes(row.body) for row in self.store.database.read(_DETAILS))
        return {f"{each.subject} {name} {text}" for each in entries for name, text in each.details.items()}


class Server(Machine):
    """The same on PostgreSQL."""

    def image(self) -> Image:
        return {table: [*self.store.database.dump(table)] for table in SCHEMA.sorted_tables}, dict(self.blobs.held)

    def restore(self, image: Image) -> None:
        with self.store.transaction():
            for table, rows in image[0].items():
                self.store.database.write(table.delete())
                self.store.database.upsert(table, rows)
        self.blobs.held = dict(image[1])


class World:
    """Made once, and put back for each run."""

    def __init__(self, folder: Path, url: str = "") -> None:
        self.machines = [Machine(folder / str(number)) for number in range(DEVICES)]
        self.machines.append(Server(folder / "office", url) if url else Machine(folder / "office"))
        self.office = Office(self.machines[DEVICES].store, Houses())
        self.devices = [Device(machine.store, Houses()) for machine in self.machines[:DEVICES]]
        for device in self.devices:
            device.join(self.office.handle(device.join_request(self.office.devices.invite("a phone"))))
            synchronise(device, self.office.handle)
        self.start = [machine.image() for machine in self.machines]

    def close(self) -> None:
        for machine in self.machines:
            machine.store.close()


class Run:
    def __init__(self, world: World, seed: int) -> None:
        self.chance = random.Random(seed)
        self.devices, self.machines = world.devices, world.machines
        for machine, image in zip(self.machines, world.start, strict=True):
            machine.restore(image)
        self.office = Office(self.machines[DEVICES].store, Houses())
        self.backups = list(world.start)
        self.exchanges = [Exchange(device) for device in self.devices]
        self.saved: set[str] = set()
        self.office_put_back = False
        self.network: list[tuple[int, bytes]] = []  # Requests and replies stay here, to come late or again.
        self.replies: list[tuple[int, bytes]] = []
        self.files: list[tuple[int, bytes]] = []

    def play(self) -> None:
        weights: dict[Callable[[int], None], int] = {
            self.write: 25, self.step: 40, self.late: 8, self.by_file: 6, self.crash: 6,
            self.back_up: 6, self.roll_back: 3, self.roll_back_office: 3, self.clone: 2,
        }  # fmt: skip
        for act in self.chance.choices(list(weights), list(weights.values()), k=STEPS):
            act(self.chance.randrange(DEVICES))
        for device in self.devices:
            synchronise(device, self.office.handle)
        if self.office_put_back:
            for device in self.devices:  # A change may survive on one device, and the photo that it names on another.
                synchronise(device, self.office.handle)
        for device in self.devices[:-1]:
            synchronise(device, self.office.handle)
        # A blob whose change was lost with a machine stays where it is: nothing names it.
        named = {change.values.get("photo") for change in self.machines[DEVICES].changes()}
        orphans = {each for machine in self.machines for each in machine.blobs.held} - named
        held = [machine.contents() - orphans for machine in self.machines]
        assert all(each == held[0] for each in held), "the copies differ"
        assert self.saved - orphans <= held[0], "something that was saved is lost"
        assert not any(device.unsent() for device in self.devices), "something is still marked as not sent"
        assert not self.office.review.count(), "a sound record is held"

    def write(self, who: int) -> None:
        chance = self.chance
        store = self.machines[DEVICES if chance.random() < 0.1 else who].store
        subject, kind = f"{chance.choice(['house', 'survey'])}:{chance.randrange(3)}", chance.random()
        if kind < 0.1:
            name = f"detail{chance.getrandbits(32)}"
            store.private.set(subject, store.private.get(subject) | {name: "made up"})
            self.saved.add(f"{subject} {name} made up")
            return
        values: dict[str, Any] = {chance.choice("ab"): chance.randrange(1000)}
        if kind > 0.9:
            values["photo"] = store.blobs.put(chance.randbytes(chance.randrange(1, 150)))
            self.saved.add(values["photo"])
        self.saved.add(store.record(subject, values, author="surveyor", action="answer").id)

    def step(self, who: int) -> None:
        """One round trip, of which either half may be dropped."""
        request = self.exchanges[who].next_request()
        if request is None:
            self.exchanges[who] = Exchange(self.devices[who])
            return
        self.network.append((who, request))
        if self.chance.random() < 0.9:
            self.replies.append((who, self.office.handle(request)))
            if self.chance.random() < 0.85:
                self.exchanges[who].take_reply(self.replies[-1][1])

    def late(self, _: int) -> None:
        if self.network:
            who, request = self.chance.choice(self.network)
            self.replies.append((who, self.office.handle(request)))
            who, reply = self.chance.choice(self.replies[-6:])
            with suppress(BadMessage):
                self.exchanges[who].take_reply(reply)

    def by_file(self, who: int) -> None:
        """A bundle goes to the office, perhaps through a courier; then some answer, perhaps an old one, comes back."""
        out, back, courier = io.BytesIO(), io.BytesIO(), self.chance.choice([None, *self.devices[:3]])
        write_bundle(self.devices[who], out)
        if courier and courier is not self.devices[who]:
            read_bundle(courier, out)
            write_bundle(courier, out := io.BytesIO())
        if self.chance.random() < 0.8:
            write_replies(self.office, receive_bundle(self.office, out).answer, back)
            self.files.append((who, back.getvalue()))
            who, data = self.chance.choice(self.files[-2:])
            read_bundle(self.devices[who], io.BytesIO(data), courier=False)

    def crash(self, who: int) -> None:
        """The device or the office dies at some write in the middle of a step."""
        fuse, write = iter(range(self.chance.randrange(8))), database.Database.write

        def dying(*arguments: Any) -> int:
            if next(fuse, None) is None:
                raise Crash
            return write(*arguments)

        with patch.object(database.Database, "write", dying), suppress(Crash):
            self.step(who)
        self.exchanges[who] = Exchange(self.devices[who])

    def back_up(self, who: int) -> None:
        for each in (who, DEVICES):
            self.backups[each] = self.machines[each].image()

    def roll_back(self, who: int) -> None:
        self._overwrite(who, self.backups[who])

    def roll_back_office(self, _: int) -> None:
        self._overwrite(DEVICES, self.backups[DEVICES])

    def clone(self, who: int) -> None:
        self._overwrite(who, self.machines[self.chance.randrange(DEVICES)].image())

    def _overwrite(self, who: int, image: Image) -> None:
        """Only what was on this machine and on no other may be lost with it."""
        lost = self.machines[who].contents()
        self.machines[who].restore(image)
        if who == DEVICES:
            self.office, self.office_put_back = Office(self.machines[who].store, Houses()), True
        else:
            self.exchanges[who] = Exchange(self.devices[who])
        for machine in self.machines:
            lost = lost and lost - machine.contents()
        self.saved -= lost


@contextmanager
def quick_disk(*pragmas: str) -> Iterator[Path]:
    """A folder for stores. Pages, batches and pieces are tiny, so that every exchange takes many steps."""
    with ExitStack() as stack:
        stack.enter_context(patch.object(database, "PRAGMAS", ["synchronous = OFF", *pragmas]))
        stack.enter_context(patch.object(database, "Turns", lambda _: Turns(None)))  # No other process writes.
        stack.enter_context(patch.object(database, "JOURNAL_MODE", "memory"))
        stack.enter_context(patch.object(feed, "PAGE_SUBJECTS", 3))
        stack.enter_context(patch.multiple(batches, BATCH=1, BATCH_SECONDS=0))
        stack.enter_context(patch.object(blob_transfer, "PIECE_BYTES", 100))
        yield Path(stack.enter_context(tempfile.TemporaryDirectory()))


def failures(seeds: Iterable[int], server: str = "") -> list[str]:
    """With the URL of a PostgreSQL `server`, the office is in a new schema there."""
    found = []
    alone = (
        "locking_mode = EXCLUSIVE"  # Each store has one connection, which then need not lock its file for each read.
    )
    with quick_disk(alone) as folder, closing(World(folder, server and empty_database(server))) as made:
        for seed in seeds:
            try:
                Run(made, seed).play()
            except Exception as error:
                found.append(f"seed {seed}: {error!r}")
    return found


def measure_runs(play: Callable[[Iterable[int]], list[str]], runs: int, first: int) -> Iterator[Figure]:
    """On every core. The seed of each run that fails is printed."""
    start, seeds = time.perf_counter(), range(first, first + runs)
    with ProcessPoolExecutor() as pool:
        failed = list(chain.from_iterable(pool.map(play, database.chunks(seeds, 50))))
    for failure in failed:
        print(failure)
    yield Figure(f"Runs that failed, of {runs:,}", len(failed), "", 0)
    yield Figure("Time", time.perf_counter() - start, "s")


def measure() -> Iterator[Figure]:
    return measure_runs(failures, QUICK_RUNS, 0)


def command(name: str, play: Callable[[Iterable[int]], list[str]], usual_runs: int) -> click.Command:
    @click.command()
    @click.option("--runs", default=usual_runs, show_default=True, type=click.IntRange(1))
    @click.option("--first", default=0, help="The first seed.")
    def main(runs: int, first: int) -> None:
        """The exit status is 1 if a run fails."""
        figures = list(measure_runs(play, runs, first))
        show(name, figures)
        raise SystemExit(any(figure.missed for figure in figures))

    return main


if __name__ == "__main__":
    with running_postgres() if "--postgres" in sys.argv else nullcontext("") as server:
        main = command("simulation", partial(failures, server=server), QUICK_RUNS)
        click.option("--postgres", is_flag=True, expose_value=False, help="Keep the office in PostgreSQL.")(main)()
