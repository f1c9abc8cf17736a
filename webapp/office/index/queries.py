"""Reads index rows by key, and a house's standing from them."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any

from sqlalchemy import ColumnElement, bindparam, select

from sync import Store
from sync.database import AnyRow, chunks
from sync.prepared import Prepared
from webapp.office.index import ranking
from webapp.office.index.tables import ROW, ROWS, Row
from webapp.records import standing


def rows_where(store: Store, column: ColumnElement[Any], values: Iterable[object]) -> list[Row]:
    return [*map(Row._make, read_parts(store, _where(column), values))]


def read_parts(store: Store, query: Prepared, values: Iterable[object]) -> list[AnyRow]:
    """For a query with an IN list named `part`."""
    return [row for part in chunks(values) for row in store.database.read(query, {"part": part})]


@cache
def _where(column: ColumnElement[Any]) -> Prepared:
    return Prepared(select(*ROW).where(column.in_(bindparam("part", expanding=True))))


def standing_of(store: Store, house_id: str) -> standing.Standing | None:
    """From the index, which also knows of the surveys that cannot be read."""
    return standing.of(map(ranking.brief, rows_where(store, ROWS.c.house_id, [house_id])))
