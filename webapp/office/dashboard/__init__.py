"""The office's index, and all that reads it: dashboard, lists, map, exports, API and background tasks."""

from __future__ import annotations

from collections.abc import Iterable

from flask import Flask
from sqlalchemy import Table

from sync import Store
from webapp.office import migrations
from webapp.office.dashboard import api, flagging, index, ranking, tables, tasks, views
from webapp.office.dashboard.flagging import Flag
from webapp.office.dashboard.index import rebuild
from webapp.office.dashboard.mapping import Tiles
from webapp.office.dashboard.working import Worker
from webapp.services import standing

__all__ = ["INDEX_TABLES", "TABLES", "Flag", "flags", "install", "migrate", "rebuild", "refresh", "standing_of"]

TABLES: tuple[Table, ...] = ()  # a backup needs none: `rebuild` makes the index again
INDEX_TABLES = (tables.ROWS, tables.TAGS, tables.CLUES, tables.COUNTS)


def migrate(store: Store) -> None:
    store.migrate("dashboard", migrations.DASHBOARD)


def install(app: Flask, store: Store) -> None:
    migrate(store)
    index.catch_up(store)
    worker = Worker(store, app.extensions["anju.config"].database_url, app.extensions["anju"].host.render_pdf)
    app.extensions |= {"anju.worker": worker, "anju.tiles": Tiles.from_environment()}
    app.register_blueprint(views.blueprint)
    app.register_blueprint(api.blueprint)
    worker.wake()


def refresh(store: Store, subjects: Iterable[str]) -> None:
    """Call it in the transaction in which houses or surveys arrive, change, are erased or are purged."""
    with store.transaction():
        tasks.withdraw_erased(store, index.refresh(store, subjects))


def standing_of(store: Store, house_id: str) -> standing.Standing | None:
    """From the index, which also knows of the surveys that cannot be read."""
    return standing.of(map(ranking.brief, index.rows_where(store, tables.ROWS.c.house_id, [house_id])))


def flags(store: Store, survey_id: str) -> list[Flag]:
    return flagging.of_row(store, survey_id)
