"""A made-up county of surveyed houses, each with its own measurements, which reach their office from devices.

Their photos are named in the log, and not sent.
"""

import tempfile
import time
from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from functools import cache
from itertools import cycle, islice
from pathlib import Path
from random import Random
from typing import Any

import click

from benchmarks.village import CHANGES_A_HOUSE, PHOTOS_A_HOUSE, taps
from benchmarks.weak_houses import by_tape_alone, weak_house
from rules.examples.liaoning import EXAMPLES
from rules.liaoning_2021 import STANDARD
from sync import Store
from sync.changes import Change
from sync.exchange import synchronise
from sync.office import Office
from sync.packs import Pack
from webapp.cli import collect_seldom
from webapp.device_sync import policy
from webapp.jobs.appraisal import planning
from webapp.office import maintenance
from webapp.office.devices import enrolment
from webapp.office.tasks import costing
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.areas import Area
from webapp.records.households import particulars
from webapp.records.households.particulars import CATEGORIES, Particulars
from webapp.records.model import PHOTO, house_subject, survey_subject

COUNTY, HOUSES_A_VILLAGE, VILLAGES_A_TOWNSHIP = "虚构县", 150, 15
BUILDS = 600  # each with its own materials and faults
_MEASURED = tuple(ANSWER + id for id in ("bay.width_m", "plan.depth_m", "roof.rise_m"))
_HOUSEHOLDS = [each.zh for each in CATEGORIES.values()] + ["一般户"] * 8
_BUILT = "benchmark_county"  # a setting: how many houses have come, and the seconds of CPU that each stage has taken

Edit = tuple[str, dict[str, Any]]  # an action and its values


def place(village: int) -> Area:
    return Area(COUNTY, f"虚构{village // VILLAGES_A_TOWNSHIP + 1}镇", f"虚构{village + 1}村")


def surveyor(village: int) -> str:
    return f"调查员{village // 2 + 1}"


def build(store: Store, houses: int) -> dict[str, float]:
    """Fill an office, a village at a time, and cost its houses. If this is cut short, it goes on where it was."""
    collect_seldom()
    office = maintenance.open_office(store)
    built: dict[str, float] = {"houses": 0, "office": 0, "costing": 0} | store.settings.get(_BUILT, {})
    planning.set_prices(store, COUNTY, {each.id: "120" for each in planning.PRICED}, author="")
    while (first := int(built["houses"])) < houses:
        village = first // HOUSES_A_VILLAGE
        built["houses"] = end = min((village + 1) * HOUSES_A_VILLAGE, houses)
        built["office"] += _send(office, village, range(first, end))
        store.settings.set(_BUILT, built)
        click.echo(f"\r{end:,} of {houses:,} houses have arrived", nl=end == houses, err=True)
    while costing.due_shares(store):
        start = time.process_time()
        costing.cost_some(store)
        built["costing"] += time.process_time() - start
        store.settings.set(_BUILT, built)
        click.echo(f"\rCosting: {built['costing']:.0f} s", nl=not costing.due_shares(store), err=True)
    return built


def _send(office: Office, village: int, numbers: range) -> float:
    """From a new device. Returns the office's seconds of CPU."""
    spent = []

    def post(letter: bytes) -> bytes:
        start = time.process_time()
        reply = office.handle(letter)
        spent.append(time.process_time() - start)
        return reply

    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder, Store(Path(folder)) as store:
        device = policy.device(store)
        code = office.devices.invite(surveyor(village), enrolment.grants([place(village)], True))
        device.join(post(device.join_request(code)))
        record_houses(store, village, numbers)
        synchronise(device, post, blobs=False)
        assert not device.unsent() and not device.withheld()
    return sum(spent)


def record_houses(store: Store, village: int, numbers: Iterable[int]) -> None:
    """On a device. A number always gives the same house."""
    with store.transaction():
        for number in numbers:
            chance, door = Random(number), number - village * HOUSES_A_VILLAGE
            house_id, survey_id = chance.randbytes(16).hex(), chance.randbytes(16).hex()
            north, east = (degrees / 40 + chance.gauss(0, 0.002) for degrees in divmod(village, 15))
            position = {"latitude": round(40.2 + north, 7), "longitude": round(121.5 + east, 7), "accuracy_m": 8.0}
            details = place(village)._asdict() | {"address": f"{door // 40 + 1}组{door + 1}号"}
            details |= {"built": str(chance.randint(1960, 2015)), "position": position | {"datum": "WGS84"}}
            start = {"house": house_id, "standard": STANDARD.id, "date": "2026-05-01"}
            work = [("start", start), *_photos(chance), *_answers(number, chance)]
            logs = {house_subject(house_id): [("describe", details)], survey_subject(survey_id): work}
            store.add_packs([_pack(*log, surveyor(village), chance) for log in logs.items()])
            person = {"householder": f"虚构{number}", "phone": f"139{number:08}", "id_number": f"{number:018}"}
            store.private.set(house_subject(house_id), person)
            particulars.write(store, house_id, Particulars(chance.randint(1, 6), chance.choice(_HOUSEHOLDS)))


def _photos(chance: Random) -> Iterator[Edit]:
    for order in range(1, PHOTOS_A_HOUSE + 1):
        blobs = {name: chance.randbytes(32).hex() for name in ("blob", "thumbnail")}
        photo = {**blobs, "width": 1600, "height": 1200, "about": "", "order": order}
        yield "photo", {PHOTO + chance.randbytes(8).hex(): photo}


def _answers(number: int, chance: Random) -> Iterator[Edit]:
    """Some are first given as unknown, and corrected."""
    given = _build(number % BUILDS)
    for _, values in islice(cycle(given), max(CHANGES_A_HOUSE - 1 - PHOTOS_A_HOUSE - len(given), 0)):
        yield "answer", dict.fromkeys(values, "cannot_tell")
    for action, values in given:
        measured = (key for key in values if key.startswith(_MEASURED) and type(values[key]) in (int, float))
        yield action, values | {key: round(values[key] + chance.uniform(-0.1, 0.1), 2) for key in measured}


@cache
def _build(number: int) -> list[Edit]:
    """Of ten, four have faults drawn at random, one was surveyed by tape alone, and five are kept sound."""
    seed, lot = divmod(number, 10)
    if lot < 5:
        answers = weak_house(4 * seed + lot) if lot < 4 else by_tape_alone(seed)
    else:
        sound = [each for each in EXAMPLES if each.id.endswith("-meets")]
        answers = sound[(5 * seed + lot) % len(sound)].answers()
    return [*taps({"standard": STANDARD.id, "answers": answers})]


def _pack(subject: str, edits: Iterable[Edit], author: str, chance: Random) -> Pack:
    """Unchecked, which is quicker. The office checks it."""
    device, at = Random(author).randbytes(16).hex(), datetime(2026, 5, 1, tzinfo=UTC)
    heads: dict[str, Change] = {}
    changes = []
    for action, values in edits:
        at += timedelta(seconds=chance.randint(2, 40))
        parents = tuple(sorted({heads[key].id for key in heads.keys() & values.keys()}))
        changes.append(Change.from_parts(subject, values, parents, (author, device, action), at.isoformat()))
        heads |= dict.fromkeys(values, changes[-1])
    return Pack.of(subject, changes)
