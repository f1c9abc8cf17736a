"""The ledger: a row for each funded house, derived from the programme's entries and from what the field recorded."""

from __future__ import annotations

import json
import secrets
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from sqlalchemy import delete, func, select, update

from sync import Store
from sync.database import chunks
from webapp.office import audit
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import FUNDED, LEDGER, ROWS, STAGES, Funded, Row, parts
from webapp.office.models import Entry, table_of
from webapp.office.programme.wording import NEW_HOUSE
from webapp.records.model import house_subject
from webapp.records.standing import NOT_SURVEYED

ENTRIES = table_of(Entry)
_REVISION = "programme_revision"
_DATED = STAGES[1:-1]  # as in `works.Progress`


class Listing(NamedTuple):
    """What a batch froze of one house. It holds nothing of the household."""

    number: int  # of the batch
    township: str
    village: str
    work: str
    risk: int
    after: int
    cost: int | None


def of_houses(store: Store, house_ids: Iterable[str]) -> dict[str, Funded]:
    queries = (select(*FUNDED).where(LEDGER.c.house_id.in_(part)) for part in chunks(house_ids))
    return {row.house_id: Funded(*row) for query in queries for row in store.database.read(query)}


def is_funded(store: Store, house_id: str) -> bool:
    return bool(of_houses(store, [house_id]))


def committed(store: Store, county: str, year: int) -> Counter[str]:
    """The fen that a county's batches of one year hold, by township."""
    query = select(LEDGER.c.township, func.sum(LEDGER.c.fen)).where(LEDGER.c.payer == county, LEDGER.c.year == year)
    return Counter({township: int(fen) for township, fen in store.database.read(query.group_by(LEDGER.c.township))})


def undone(entries: Iterable[Any]) -> set[str]:
    return {json.loads(each.detail)["of"] for each in entries if each.kind == "undo"}


def revision(store: Store) -> str:
    """Changes whenever a house, a cost or an entry does."""
    return str(store.settings.get(_REVISION) or "")


def new_revision(store: Store) -> None:
    """Random, so that a transaction that is rolled back leaves no number for another to take."""
    store.settings.set(_REVISION, secrets.token_hex(16))


def erasures(store: Store, house_id: str) -> str:
    return " ".join(sorted(store.private.entry(house_subject(house_id)).erasures))


def refresh(store: Store, house_ids: Iterable[str], *, by_field: bool = False) -> None:
    """Inside the caller's transaction. A move that is made `by_field` is noted in the audit trail."""
    new_revision(store)
    for part in chunks(house_ids):
        held: dict[str, list[Any]] = defaultdict(list)
        for entry in store.database.read(select(ENTRIES).where(ENTRIES.c.house_id.in_(part)).order_by(ENTRIES.c.id)):
            held[entry.house_id].append(entry)
        if not held:
            continue
        rows: dict[str, list[Row]] = defaultdict(list)
        for row in rows_where(store, ROWS.c.house_id, held):
            rows[row.house_id].append(row)
        before = of_houses(store, held)
        purged = {id for id in held if not rows[id] and store.purged(house_subject(id))}
        after = {id: found for id, entries in held.items() if (found := _fold(entries, rows[id], id in purged))}
        if gone := before.keys() - after.keys():
            store.database.write(delete(LEDGER).where(LEDGER.c.house_id.in_(gone)))
        store.database.upsert(LEDGER, [each._asdict() for id, each in after.items() if each != before.get(id)])
        for id, now in after.items():
            if by_field and id in before and not now.gone and before[id].stage != now.stage:
                _note_move(store, now)
        _erase_reasons(store, [entry for entries in held.values() for entry in entries if entry.reason])


def rebuild(store: Store) -> None:
    for part in chunks((row[0] for row in store.database.read(select(ENTRIES.c.house_id).distinct())), 100):
        with store.database.in_order():
            refresh(store, part)


def _note_move(store: Store, now: Funded) -> None:
    """A restore brings the field's records again, and with them no new move."""
    action, subject = f"field_{now.stage_id}", house_subject(now.house_id)
    noted = (each.action for each in audit.page(store, subject=subject) if each.action.startswith("field_"))
    if next(noted, "") != action:
        audit.note(store, "", action, subject, now.date_of(now.stage_id))


def _fold(entries: Sequence[Any], rows: Sequence[Row], purged: bool) -> Funded | None:
    """A purged house keeps what it was paid, and the dates that its last payment saw. The rest of its subsidy is freed."""
    taken_back = undone(entries)
    standing = [each for each in entries if each.id not in taken_back]
    listed = next((each for each in reversed(standing) if each.kind == "listed"), None)
    if listed is None:
        return None
    since = {each.kind: each for each in standing if each.id > listed.id}
    payments = [each for each in standing if each.kind == "payment"]
    if (purged or "withdrawn" in since) and not payments:
        return None
    frozen, paid = Listing(**json.loads(listed.detail)), sum(each.fen for each in payments)
    fen = since.get("sum", listed).fen
    seen, rework = _in_field(rows, new_house=frozen.work in NEW_HOUSE)
    seen = json.loads(payments[-1].detail) if purged else seen
    days = {each: since[each].date if each in since else seen.get(each, "") for each in _DATED}
    days["accepted"] = "" if rework else days["accepted"]
    reached = ["listed", *(each for each, day in days.items() if day)]
    stage = "paid" if paid >= fen else reached[-1]
    at = rows[0] if rows else Row("", "", county=listed.county, township=frozen.township, village=frozen.village)
    return Funded(
        listed.house_id,
        *at.place,
        at.address,
        listed.county,
        listed.year,
        listed.batch,
        frozen.number,
        frozen.work,
        frozen.risk,
        frozen.after,
        paid if purged else fen,
        paid,
        STAGES.index(stage),
        listed.date,
        **days,
        paid_on=max((each.date for each in payments), default=""),
        rework=rework,
        gone=purged,
    )


def _in_field(rows: Sequence[Row], *, new_house: bool) -> tuple[dict[str, str], int]:
    """The dates of the plan that has got furthest, and how many measures are sent back.

    A new house is planned once its design complies, and begun once its building work has been checked.
    """
    plans = [parts(row.works) for row in rows if row.works]
    *dates, rework = max(plans, key=lambda each: each[-2::-1], default=["", "", "", "", "0"])
    found = {stage: day for stage, day in zip(_DATED, dates, strict=True) if day}
    for row in sorted(rows, key=lambda row: row.date) if new_house else ():
        if (row.job, row.outcome) == ("design", "meets"):
            found.setdefault("planned", row.date)
        elif row.job == "supervision" and row.outcome not in NOT_SURVEYED:
            found.setdefault("begun", row.date)
    return found, int(rework)


def _erase_reasons(store: Store, entries: Iterable[Any]) -> None:
    """A reason may speak of the household. It goes with any erasure that came after it, and with a purge."""
    for entry in entries:
        later = set(erasures(store, entry.house_id).split()) - set(entry.erasures.split())
        if later or store.purged(house_subject(entry.house_id)):
            store.database.write(update(ENTRIES).where(ENTRIES.c.id == entry.id).values(reason=""))
            store.database.scrub(ENTRIES)
