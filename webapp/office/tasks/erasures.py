"""Withdraws a PDF export when one of its houses is erased or purged."""

from __future__ import annotations

from collections.abc import Iterable

from sqlalchemy.orm import defer
from sqlmodel import col, select, update

from sync import Store
from sync.database import chunks
from webapp.office.models import Paper, Task
from webapp.office.sessions import reading, writing
from webapp.office.tasks.progress import WITHDRAWN
from webapp.records.model import house_subject

PAPERS = select(Paper).options(defer(Paper.pdf))  # type: ignore[arg-type]
_ANY_PAPER = select(Paper.number).limit(1)


def withdraw_exports(store: Store, house_ids: Iterable[str]) -> None:
    """Call it in the transaction in which these houses change. An erased one's PDF goes in that same commit."""
    if not store.database.read(_ANY_PAPER):  # Every arrival comes this way.
        return
    for part in chunks(house_ids):
        with reading(store) as session:
            papers = session.exec(PAPERS.where(col(Paper.house_id).in_(part))).all()
        erasures = of_houses(store, {paper.house_id for paper in papers})
        for paper in papers:
            if paper.erasures != erasures.get(paper.house_id, "") or store.purged(house_subject(paper.house_id)):
                with writing(store) as session:
                    session.delete(paper)
                    session.exec(update(Task).where(col(Task.id) == paper.task_id).values(state=WITHDRAWN))


def of_houses(store: Store, house_ids: Iterable[str]) -> dict[str, str]:
    entries = store.private.entries_of(map(house_subject, house_ids))
    return {subject.partition(":")[2]: " ".join(sorted(entry.erasures)) for subject, entry in entries.items()}
