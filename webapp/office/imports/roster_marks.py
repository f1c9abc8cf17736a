"""Hashes of the codes and addresses under which a house has been listed. They outlive its erasure and its purge.

So a roster finds a house whose address was corrected since, and brings back nobody who was taken out.
"""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable
from typing import Literal

from sqlalchemy import select

from sync import Store
from sync.database import chunks
from sync.errors import DamagedHistory
from webapp.office.models import ROSTER_MARKS
from webapp.office.places import Placed, area_of
from webapp.records.loading import load_house
from webapp.records.model import house_subject
from webapp.sheets.addresses import spot, stem
from webapp.sheets.cleaning import squeeze
from webapp.sheets.roster import Household

Kind = Literal["code", "address", "doorless", "name"]


def mark(kind: Kind, place: Placed, text: str) -> str:
    """Empty for empty text. Of a name so few bits are kept that thousands of names would give the same."""
    if not text:
        return ""
    if kind in ("doorless", "name"):
        text = _digest(squeeze(text))[:5]
    national = kind == "code" and len(text) > 12  # it begins with its village's number
    return _digest("\n".join([kind, *(() if national else map(stem, area_of(place))), text]))[:32]


def of_row(row: Household) -> list[str]:
    if not row.key:
        return [mark("doorless", row, row.householder or row.id_number)]
    return [mark("code", row, row.whole_code), mark("address", row, spot(row.address))]


def former_addresses(store: Store, house_id: str) -> set[str]:
    """Every address that the house has had, with today's."""
    try:
        changes = store.history(house_subject(house_id))
    except DamagedHistory:
        return set()
    return {spot(address) for each in changes if isinstance(address := each.values.get("address"), str)}


def remember(store: Store, house_id: str) -> None:
    """Call this before an erasure or a purge."""
    try:
        house = load_house(store, house_id)
    except DamagedHistory:  # which must not stand in the way of taking it out
        return
    marks = [mark("address", house, address) for address in former_addresses(store, house_id)]
    keep(store, house_id, [*marks, mark("name", house, house.personal.get("householder", ""))])


def keep(store: Store, house_id: str, marks: Iterable[str]) -> None:
    keep_many(store, ((house_id, each) for each in marks))


def keep_many(store: Store, marks: Iterable[tuple[str, str]]) -> None:
    """Each is a house's id and a mark."""
    with store.transaction():
        rows = [{"mark": each, "house_id": house_id} for house_id, each in marks if each]
        store.database.upsert(ROSTER_MARKS, rows, replace=False)


def houses_with(store: Store, marks: Iterable[str]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for batch in chunks(filter(None, set(marks)), 500):
        for row in store.database.read(select(ROSTER_MARKS).where(ROSTER_MARKS.c.mark.in_(batch))):
            found[row.mark].append(row.house_id)
    return found


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
