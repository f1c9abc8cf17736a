"""What the rest of the office asks of the index."""

from __future__ import annotations

from collections.abc import Iterable

from sync import Store
from webapp.office.index import flagging, ranking, tables, updating
from webapp.office.index.flagging import Flag
from webapp.office.tasks import state
from webapp.records import standing


def refresh(store: Store, subjects: Iterable[str]) -> None:
    """Call it in the transaction in which houses or surveys arrive, change, are erased or are purged."""
    with store.transaction():
        state.withdraw_erased(store, updating.refresh(store, subjects))


def standing_of(store: Store, house_id: str) -> standing.Standing | None:
    """From the index, which also knows of the surveys that cannot be read."""
    return standing.of(map(ranking.brief, updating.rows_where(store, tables.ROWS.c.house_id, [house_id])))


def flags(store: Store, survey_id: str) -> list[Flag]:
    return flagging.of_row(store, survey_id)
