"""The stored state of a task, and ending one whose houses are erased."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy import ColumnElement, delete, select, update

from sync import Store
from sync.database import chunks
from webapp.office.dashboard import filters
from webapp.office.index.tables import PAPERS, TASKS
from webapp.records.model import house_subject

RUNNING, DONE, WITHDRAWN, NO_RENDERER = "running", "done", "withdrawn", "no_renderer"  # WITHDRAWN: by an erasure
PAPER = [column for column in PAPERS.c if column.name != "pdf"]


def withdraw_erased(store: Store, house_ids: Iterable[str]) -> None:
    """If one of these houses was erased or purged after an export began, delete its PDF and end that export."""
    for part in chunks(house_ids):
        papers = store.database.read(select(*PAPER).where(PAPERS.c.house_id.in_(part)))
        erasures = erasures_of(store, {paper.house_id for paper in papers})
        for paper in papers:
            if paper.erasures != erasures.get(paper.house_id, "") or store.purged(house_subject(paper.house_id)):
                store.database.write(delete(PAPERS).where(is_paper(paper.task_id, paper.number)))
                end(store, paper.task_id, WITHDRAWN)


def end(store: Store, task_id: str, state: str) -> None:
    with store.transaction():
        store.database.write(update(TASKS).where(TASKS.c.id == task_id).values(state=state))


def erasures_of(store: Store, house_ids: Iterable[str]) -> dict[str, str]:
    return {id: " ".join(sorted(entry.erasures)) for id, entry in filters.entries(store, house_ids).items()}


def is_paper(task_id: str, number: int) -> ColumnElement[bool]:
    return (PAPERS.c.task_id == task_id) & (PAPERS.c.number == number)
