"""A county's programme: the proposal and every page of it, in CPU time, through the office's app."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from urllib.parse import unquote, urlencode

from sqlalchemy import select

from benchmarks import county
from benchmarks.county import COUNTY
from benchmarks.figures import Figure, percentile
from sync import Store
from webapp import dates
from webapp.office.accounts import users
from webapp.office.app import create_office
from webapp.office.index import ledger
from webapp.office.index.tables import ROWS
from webapp.office.programme import funding, terms
from webapp.office.programme.wording import TYPES

ROUNDS, FEN_A_HOUSE = 5, 170_000  # the year's budget, over all the county's houses
SORTS = ("address", "status", "risk", "problem", "hardship", "-intensity", "-cost", "stage", "review", "surveyor")


def cpu_ms(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return (time.process_time() - start) * 1000


def figures(store: Store, houses: int) -> Iterator[Figure]:
    """It freezes a batch in this office."""
    client = create_office(store).test_client()
    users.add(store, users.User("programme", "Programme", users.ADMINISTRATOR, personal=True), "")
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {users.issue_key(store, 'programme', 'api')}"

    def page(path: str) -> None:
        reply = client.get(path)
        assert reply.status_code == 200 and reply.data, path

    def after_a_change() -> None:
        ledger.new_revision(store)
        page("/funding")

    def timed(path: str) -> list[float]:
        page(path)
        return [cpu_ms(partial(page, path)) for _ in range(ROUNDS)]

    rates = dict.fromkeys(TYPES, 1_500_000), dict.fromkeys(TYPES, 3_000_000)
    year, agreed = dates.now().year, terms.Terms(houses * FEN_A_HOUSE, *rates)
    terms.save(store, COUNTY, year, agreed, seen="", login="")
    found = funding.proposal(store, COUNTY, year, agreed)
    median = percentile([cpu_ms(after_a_change) for _ in range(ROUNDS)], 50)
    yield Figure(f"A new proposal and its page, with {len(found.lines):,} houses failing", median, "ms", 2000)
    freeze = partial(funding.freeze, store, COUNTY, year, seen=found.seal, login="")
    yield Figure(f"Freezing a batch of {len(found.funded):,}", cpu_ms(freeze), "ms")
    more = terms.Terms(2 * agreed.budget, *rates)
    terms.save(store, COUNTY, year, more, seen=getattr(terms.latest(store, COUNTY, year), "id", ""), login="")
    yield Figure("The overview, for comparison", percentile(timed("/"), 50), "ms")
    times = {path: timed(path) for path in _pages(store, year)}
    every = [each for of_page in times.values() for each in of_page]
    yield Figure(f"The programme's {len(times)} pages, p95", percentile(every, 95), "ms", 300)
    for path in sorted(times, key=lambda path: -max(times[path]))[:6]:
        yield Figure(f"{unquote(path)[:50]}, the slowest of {ROUNDS}", max(times[path]), "ms", 300)


def _pages(store: Store, year: int) -> Iterator[str]:
    batch, township = funding.batches(store, COUNTY, year)[0].id, county.place(0)[1]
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
    village = urlencode(county.place(0)._asdict())
    yield from ("/evacuations", "/evacuations?cleared=1", "/questions", "/kept-columns", f"/villages?{village}")
    yield from (f"/houses?sort={each}" for each in SORTS)
    surveyed = select(ROWS.c.house_id).where(ROWS.c.status == "strengthen").order_by(ROWS.c.seq).limit(2)
    yield from (f"/houses/{row[0]}/{page}" for row in store.database.read(surveyed) for page in ("ledger", "file"))
