"""What each failing house's work would cost. An arrival only marks a cost as due; a background task plans it."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from typing import Any

from sqlalchemy import delete, func, select, true, update

from sync import Store
from sync.canonical import sha256
from sync.database import chunks
from webapp.office.index.tables import COSTS, Row
from webapp.records.areas import area_subject
from webapp.records.offers import APPRAISAL

FAILING = ("repair", "strengthen", "demolish", "relocate")
_PRICES = "costed_at_prices"  # a digest for each county
UNKNOWN: dict[str, Any] = {
    **dict.fromkeys(("cost", "standard_cost", "standard_risk", "life_cost", "life_risk", "rebuild_cost")),
    "confirmed": False,
    "outlook": "engineer",
    "materials": "{}",
    "measures": "{}",
}


def refresh(store: Store, house_ids: Iterable[str], rows: Sequence[Row]) -> None:
    """`rows` are those of the houses as they are now."""
    wanted = {row.house_id: _key(row) for row in rows if row.job == APPRAISAL.id and row.status in FAILING}
    for part in chunks(house_ids):
        held = store.database.read(select(COSTS.c.house_id, COSTS.c.basis).where(COSTS.c.house_id.in_(part)))
        before = {row.house_id: row.basis for row in held}
        changed = [wanted[id] for id in part if id in wanted and wanted[id]["basis"] != before.get(id)]
        store.database.upsert(COSTS, [UNKNOWN | each | {"due": True} for each in changed])
        if gone := before.keys() - wanted.keys():
            store.database.write(delete(COSTS).where(COSTS.c.house_id.in_(gone)))


def _key(row: Row) -> dict[str, Any]:
    basis = f"{row.survey_id} {row.basis} {row.risk} {row.county}"
    return {
        "house_id": row.house_id,
        "survey_id": row.survey_id,
        "county": row.county,
        "risk": row.risk,
        "basis": basis,
    }


def of_houses(store: Store, house_ids: Iterable[str]) -> dict[str, int | None]:
    """In fen: that of the confirmed plan, or else of meeting the standard, or else of a new house."""
    queries = (select(COSTS.c.house_id, COSTS.c.cost).where(COSTS.c.house_id.in_(part)) for part in chunks(house_ids))
    return {house_id: cost for query in queries for house_id, cost in store.database.read(query)}


def prices_of(store: Store, county: str) -> str:
    held = store.readable_state(area_subject(county)).items()
    return sha256(json.dumps(sorted((key, str(values)) for key, values in held if key.startswith("price:"))).encode())


def notice_prices(store: Store) -> None:
    """Mark as due the costs of each county whose prices have changed."""

    def changed() -> dict[str, str]:
        held = store.settings.get(_PRICES) or {}
        counties = (each.removeprefix(area_subject("")) for each in store.subjects(area_subject("")))
        return {county: now for county in counties if (now := prices_of(store, county)) != held.get(county)}

    if changed():
        with store.transaction():
            found = changed()
            store.database.write(update(COSTS).where(COSTS.c.county.in_(found)).values(due=True))
            store.settings.set(_PRICES, (store.settings.get(_PRICES) or {}) | found)


def due(store: Store, limit: int, low: str = "", high: str = "") -> Sequence[Any]:
    """The highest risk first, of the houses whose ids are at least `low`, and below `high` if there is one."""
    query = select(COSTS).where(COSTS.c.due == true()).order_by(COSTS.c.risk.desc())
    query = query.where(COSTS.c.house_id >= low) if low else query
    query = query.where(COSTS.c.house_id < high) if high else query
    return store.database.read(query.limit(limit))


def due_in(store: Store, county: str) -> int:
    query = select(func.count()).where(COSTS.c.due == true(), COSTS.c.county == county)
    return int(store.database.read(query)[0][0])
