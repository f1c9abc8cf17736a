"""Counters for every area, kept up as rows change, so that no total needs a pass over the rows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

from sqlalchemy import ColumnElement, func, select, text

from sync import Store
from sync.prepared import Prepared
from webapp.office.index.tables import ALONE, COUNTS, SEPARATOR, Row, parts
from webapp.records.offers import OFFERS

Place = tuple[str, ...]  # county, township and village, or the first few, or none for everywhere
Key = tuple[str, str, str, str, str]  # area, facet, value, status, urgent
APPRAISALS = {id for id, offer in OFFERS.items() if offer.appraises}
DEGREE = 10**5  # positions are summed as whole numbers, which never drift

_KEY = "area, facet, value, status, urgent"
_ADD = Prepared(
    text(
        f"INSERT INTO index_counts ({_KEY}, n) VALUES (:area, :facet, :value, :status, :urgent, :n) "
        f"ON CONFLICT ({_KEY}) DO UPDATE SET n = index_counts.n + excluded.n"
    )
)
_DROP = Prepared(text(f"DELETE FROM index_counts WHERE ({_KEY}) = (:area, :facet, :value, :status, :urgent) AND n = 0"))
_NAMES = COUNTS.c.keys()


class Count(NamedTuple):
    value: str
    status: str
    urgent: str
    n: int


def area_key(place: Place) -> str:
    return "".join(part + SEPARATOR for part in place)


def tags(row: Row) -> list[str]:
    flags = [*parts(row.flags), "any"] if row.flags else []
    found = [f"flag:{flag}" for flag in flags] + ["disputed:yes"] * row.disputed + ["reassessed:yes"] * bool(row.was)
    for need in parts(row.needs) if row.status else ():
        found += [f"needs:{need.removesuffix(ALONE)}"] + [f"settles:{need[:-1]}"] * need.endswith(ALONE)
    return found + [f"defect:{each}" for each in parts(row.defects) if row.status and row.job in APPRAISALS]


def _facets(row: Row) -> Iterator[tuple[str, str, str, str]]:
    if row.status:
        yield "houses", "", row.status, row.urgent
        yield "kind", row.kind, row.status, row.urgent
        yield "surveyor", row.surveyor, row.status, row.urgent
    if row.survey_id:
        yield "job", row.job, row.outcome, row.urgent
        if row.outcome != "removed":
            yield "rules", row.rules, "", ""
            yield "review", row.review, "", ""
            yield "assigned", row.assigned, "", ""
    for tag in tags(row):
        facet, _, value = tag.partition(":")
        yield facet, value, "", ""


def tally(rows: Iterable[Row]) -> Counter[Key]:
    """What these rows add to the counters of their villages, townships and counties, and of the whole."""
    villages: Counter[tuple[Place, tuple[str, str, str, str]]] = Counter()
    for row in rows:
        place = row.place
        villages.update([(place, facet) for facet in _facets(row)])
        if row.status and row.latitude is not None and row.longitude is not None:
            for name, n in (("n", 1), ("north", round(row.latitude * DEGREE)), ("east", round(row.longitude * DEGREE))):
                villages[place, ("centre", "", name, "")] += n
    counts: Counter[Key] = Counter()
    for (within, (facet, value, status, urgent)), n in villages.items():
        for depth in range(4):
            area = area_key(within[:depth])
            if facet != "centre":
                counts[area, facet, value, status, urgent] += n
            if facet in ("houses", "centre") and depth < 3:
                counts[area, "place" if facet == "houses" else facet, within[depth], status, urgent] += n
    return counts


def move(store: Store, before: Iterable[Row], after: Iterable[Row]) -> None:
    counts = tally(after)
    counts.subtract(tally(before))
    changes = [dict(zip(_NAMES, (*key, n), strict=True)) for key, n in counts.items() if n]
    if changes:
        store.database.write(_ADD, changes)
    if lowered := [each for each, n in zip(changes, filter(None, counts.values()), strict=True) if n < 0]:
        store.database.write(_DROP, lowered)


def read(store: Store, places: Sequence[Place], facet: str, values: Sequence[str] | None = None) -> list[Count]:
    """Summed over places, none of which lies within another."""
    group = COUNTS.c["value", "status", "urgent"]
    query = select(*group, func.sum(COUNTS.c.n)).where(_of(places, facet)).group_by(*group)
    rows = store.database.read(query if values is None else query.where(COUNTS.c.value.in_(values)))
    return [Count(value, status, urgent, int(n)) for value, status, urgent, n in rows]


def commonest(store: Store, places: Sequence[Place], facet: str, limit: int, start: int = 0) -> dict[str, int]:
    total = func.sum(COUNTS.c.n)
    query = select(COUNTS.c.value, total).where(_of(places, facet)).group_by(COUNTS.c.value)
    rows = store.database.read(query.order_by(total.desc(), COUNTS.c.value).limit(limit).offset(start))
    return {value: int(n) for value, n in rows}


def common_part(places: Sequence[Place]) -> Place:
    """The smallest place that holds them all."""
    levels = takewhile(lambda names: len(set(names)) == 1, zip(*places, strict=False))
    return tuple(names[0] for names in levels)


def narrowed(store: Store, places: Sequence[Place]) -> Sequence[Place]:
    """An office of one county goes straight to its townships. A township's only village is still listed."""
    while len(places) == 1 and len(places[0]) < 2 and len(only := commonest(store, places, "place", 2)) == 1:
        places = [(*places[0], *only)]
    return places


def children(store: Store, places: Sequence[Place], facet: str) -> list[Count]:
    """`place` or `centre` for each part of `common_part(places)`, counting only what lies in the places."""
    if len(places) == 1:
        return read(store, places, facet)
    depth = len(common_part(places))
    return [each._replace(value=at[depth]) for at in places for each in read(store, [at[:-1]], facet, at[-1:])]


def _of(places: Sequence[Place], facet: str) -> ColumnElement[bool]:
    return COUNTS.c.area.in_([area_key(place) for place in places]) & (COUNTS.c.facet == facet)
