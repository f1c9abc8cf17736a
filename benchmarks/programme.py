"""A county's programme: the proposal and every page of it, in CPU time, through the office's app on SQLite.

`python -m benchmarks.programme 300` surveys, assesses and plans 300 different houses. The rest of the county are copies
of their derived rows, each with an address and a household of its own: these pages read nothing else of a house.
Give 30000 to survey them all.
"""

import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from random import Random
from urllib.parse import unquote, urlencode

from sqlalchemy import select

from benchmarks import office_rows
from benchmarks.figures import Figure, percentile, show
from benchmarks.weak_houses import weak_house
from rules.examples import every_example
from rules.liaoning_2021 import STANDARD
from sync import Store
from webapp import dates
from webapp.data.importing import import_survey
from webapp.data.survey_file import read_survey
from webapp.jobs.appraisal import planning
from webapp.office.accounts import users
from webapp.office.app import create_office
from webapp.office.index import counting, households, ledger, ranking, updating
from webapp.office.index.tables import COSTS, ROW, ROWS, Row
from webapp.office.programme import funding, terms
from webapp.office.programme.wording import TYPES
from webapp.office.tasks import costing
from webapp.records.households import particulars
from webapp.records.households.particulars import CATEGORIES, Particulars
from webapp.records.model import house_subject, survey_subject

COUNTY, ROUNDS = office_rows.place(0)[0], 5
SORTS = ("address", "status", "risk", "problem", "hardship", "-intensity", "-cost", "stage", "review", "surveyor")


def cpu_ms(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return (time.process_time() - start) * 1000


def measure(surveyed: int = 300) -> Iterator[Figure]:
    with tempfile.TemporaryDirectory(prefix="anju-benchmark-") as folder, Store(Path(folder)) as store:
        client = create_office(store).test_client()
        users.add(store, users.User("benchmark", "Benchmark", users.ADMINISTRATOR, personal=True), "")
        client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {users.issue_key(store, 'benchmark', 'api')}"

        def page(path: str) -> None:
            reply = client.get(path)
            assert reply.status_code == 200 and reply.data, path

        def after_a_change() -> None:
            ledger.new_revision(store)
            page("/funding")

        def timed(path: str) -> list[float]:
            page(path)
            return [cpu_ms(partial(page, path)) for _ in range(ROUNDS)]

        planning.set_prices(store, COUNTY, {each.id: "120" for each in planning.PRICED}, author="")
        rates = dict.fromkeys(TYPES, 1_500_000), dict.fromkeys(TYPES, 3_000_000)
        year, agreed = dates.now().year, terms.Terms(50_000_000 * 100, *rates)
        terms.save(store, COUNTY, year, agreed, seen="", login="")
        for size in (10_000, 30_000):
            real = _survey(store, min(surveyed, size))
            costed = cpu_ms(partial(_cost_all, store))
            _copy(store, size)
            found = funding.proposal(store, COUNTY, year, agreed)
            label = f"{size:,} houses, {len(found.lines):,} of them failing"
            median = percentile([cpu_ms(after_a_change) for _ in range(ROUNDS)], 50)
            yield Figure(f"A new proposal and its page, among {label}", median, "ms", 2000 if size == 10_000 else None)
            if size == 10_000:
                yield Figure(f"Planning and costing, once, for each of {real:,} surveyed", costed / real, "ms")
                yield Figure(
                    "Planning them all at each view would take longer by", costed / real * size / median, "times"
                )
        freeze = partial(funding.freeze, store, COUNTY, year, seen=found.seal, login="")
        yield Figure(f"Freezing a batch of {len(found.funded):,}", cpu_ms(freeze), "ms")
        more = terms.Terms(2 * agreed.budget, *rates)
        terms.save(store, COUNTY, year, more, seen=getattr(terms.latest(store, COUNTY, year), "id", ""), login="")
        usual = percentile(timed("/"), 50)
        yield Figure("The overview, for comparison", usual, "ms")
        times = {path: timed(path) for path in _pages(store, year)}
        yield Figure(
            f"The {len(times)} pages, p95", percentile([t for all in times.values() for t in all], 95), "ms", 300
        )
        for path in sorted(times, key=lambda path: -max(times[path]))[:6]:
            yield Figure(f"{unquote(path)[:50]}, the slowest of {ROUNDS}", max(times[path]), "ms", 300)


def _pages(store: Store, year: int) -> Iterator[str]:
    batch, township = funding.batches(store, COUNTY, year)[0].id, office_rows.place(0)[1]
    yield from (
        "/review",
        "/counts",
        "/funding",
        "/funding?part=waiting&start=5000",
        "/funding/terms",
        "/funding/batches",
    )
    yield from (
        f"/funding/batch?batch={batch}",
        f"/funding/batch/posting?batch={batch}&{urlencode({'township': township})}",
    )
    yield from ("/ledger", "/ledger?sort=-fen&start=1000", "/ledger?q=3", "/ledger/materials", "/ledger/return")
    yield f"/ledger/return?{urlencode({'township': township})}"
    village = urlencode(dict(zip(("county", "township", "village"), office_rows.place(0), strict=False)))
    yield from ("/evacuations", "/evacuations?cleared=1", "/questions", "/kept-columns", f"/villages?{village}")
    yield from (f"/houses?sort={each}" for each in SORTS)
    surveyed = select(ROWS.c.house_id).where(ROWS.c.status == "strengthen").order_by(ROWS.c.seq).limit(2)
    yield from (f"/houses/{row[0]}/{page}" for row in store.database.read(surveyed) for page in ("ledger", "file"))


def _place(number: int) -> dict[str, str]:
    village, door = divmod(number, 150)
    _, township, name = office_rows.place(village)
    return {"county": COUNTY, "township": township, "village": name, "address": f"{door // 40 + 1}组{door + 1}号"}


def _settle(store: Store, house_id: str, number: int) -> None:
    random = Random(number)
    store.private.set(house_subject(house_id), {"householder": f"虚构{number}", "id_number": f"{number:018}"})
    kind = random.choice([each.zh for each in CATEGORIES.values()] + ["一般户"] * 8)
    particulars.write(store, house_id, Particulars(random.randint(1, 6), kind))


def _count(store: Store) -> int:
    return sum(each.n for each in counting.read(store, [()], "houses"))


def _survey(store: Store, count: int) -> int:
    content = next(iter(every_example())).survey() | {"standard": STANDARD.id}
    for number in range(_count(store), count):
        file = json.dumps(content | {"house": _place(number), "answers": weak_house(number)}).encode()
        with store.transaction():
            survey = import_survey(store, read_survey(file), author=office_rows.surveyor(number))[0]
            _settle(store, survey.house.id, number)
            updating.refresh(store, [survey_subject(survey.id)])
    return count


def _cost_all(store: Store) -> None:
    while costing.cost_some(store):
        pass


def _copy(store: Store, count: int) -> None:
    rows = [Row(*row) for row in store.database.read(select(*ROW).order_by(ROWS.c.seq))]
    held = {row.house_id: row._asdict() for row in store.database.read(select(COSTS))}
    random, copies, costs = Random(count), [], []
    with store.transaction():
        for number, row in enumerate(islice(cycle(rows), count - len(rows)), len(rows)):
            house_id, id = random.randbytes(16).hex(), random.randbytes(16).hex()
            copies += ranking.settle(
                [row._replace(id=id, survey_id=id, house_id=house_id, seq=number + 1, **_place(number))]
            )  # type: ignore[arg-type]
            costs += [held[row.house_id] | {"house_id": house_id, "survey_id": id}] if row.house_id in held else []
            _settle(store, house_id, number)
        store.database.upsert(ROWS, [row._asdict() for row in copies])
        store.database.upsert(COSTS, costs)
        counting.move(store, [], copies)
        households.refresh(store, [row.house_id for row in copies])


if __name__ == "__main__":
    show("programme", measure(*map(int, sys.argv[1:])))
