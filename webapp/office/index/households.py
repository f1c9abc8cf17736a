"""What lists sort by, and the programme ranks by, of each household. It is codes and numbers, and goes with an erasure."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import bindparam, delete, select

from sync import Store
from sync.canonical import sha256
from sync.database import chunks
from sync.prepared import Prepared
from webapp.office.index.tables import HOUSEHOLDS
from webapp.records.households import particulars
from webapp.records.model import house_subject

_NOTHING, _NAMES = (None, "", "", None, None), HOUSEHOLDS.c.keys()
_HELD = Prepared(select(HOUSEHOLDS).where(HOUSEHOLDS.c.house_id.in_(bindparam("part", expanding=True))))


def refresh(store: Store, house_ids: Iterable[str]) -> None:
    for part in chunks(house_ids):
        held = store.database.read(_HELD, {"part": part})
        before = {row[0]: tuple(row[1:]) for row in held}
        details = store.private.get_many(map(house_subject, part))
        after = {id: found for id in part if (found := _of(details.get(house_subject(id), {}))) != _NOTHING}
        changed = ((id, *found) for id, found in after.items() if found != before.get(id))
        store.database.upsert(HOUSEHOLDS, [dict(zip(_NAMES, each, strict=True)) for each in changed])
        if gone := before.keys() - after.keys():
            store.database.write(delete(HOUSEHOLDS).where(HOUSEHOLDS.c.house_id.in_(gone)))
            store.database.scrub(HOUSEHOLDS)


def _of(details: Mapping[str, str]) -> tuple[Any, ...]:
    known, number = particulars.of(details), "".join(details.get("id_number", "").upper().split())
    household = sha256(number.encode())[:16] if len(number) in (15, 18) and number[:-1].isdecimal() else ""
    return known.people, known.category, household, known.only_home, known.subsidised


def people(store: Store, house_ids: Iterable[str]) -> dict[str, int | None]:
    query = select(HOUSEHOLDS.c.house_id, HOUSEHOLDS.c.people)
    queries = (query.where(HOUSEHOLDS.c.house_id.in_(part)) for part in chunks(house_ids))
    return {house_id: count for query in queries for house_id, count in store.database.read(query)}
