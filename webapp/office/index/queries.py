"""Reads index rows by key, and a house's standing from them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sqlalchemy import ColumnElement, select

from sync import Store
from sync.database import chunks
from webapp.office.index import ranking
from webapp.office.index.tables import ROW, ROWS, Row
from webapp.records import standing


def rows_where(store: Store, column: ColumnElement[Any], values: Iterable[object]) -> list[Row]:
    queries = (select(*ROW).where(column.in_(part)) for part in chunks(values))
    return [Row(*row) for query in queries for row in store.database.read(query)]


def standing_of(store: Store, house_id: str) -> standing.Standing | None:
    """From the index, which also knows of the surveys that cannot be read."""
    return standing.of(map(ranking.brief, rows_where(store, ROWS.c.house_id, [house_id])))
