"""The task that assesses a user's surveys again, a few in each step."""

from __future__ import annotations

import json

from sqlmodel import select

from sync import Store
from webapp.office.accounts.users import User
from webapp.office.dashboard.filters import Filter
from webapp.office.index import updating
from webapp.office.index.tables import ROWS
from webapp.office.models import Task
from webapp.office.sessions import reading, writing
from webapp.office.tasks import progress
from webapp.records.model import survey_subject

KIND, SURVEYS_A_STEP = "reassess", 20


def start(store: Store, user: User, chosen: Filter) -> None:
    progress.add(store, user, chosen, KIND, chosen.count(store, None)[0], query=json.dumps(chosen.asked))


def unfinished(store: Store) -> list[str]:
    with reading(store) as session:
        return list(session.exec(select(Task.id).where(Task.kind == KIND, Task.state == progress.RUNNING)))


def assess_some(store: Store, task_id: str) -> bool:
    """One short commit. Returns whether there is more to do."""
    with reading(store) as session:
        if not (task := progress.running(session, task_id)):
            return False
    with updating.preparing(store, _next(store, task)[0]), writing(store) as session:
        if not (task := progress.running(session, task_id)):
            return False
        subjects, task.cursor = _next(store, task)
        failed = updating.refresh_each(store, subjects)
        progress.advance(task, len(subjects), failed, last=len(subjects) < SURVEYS_A_STEP)
        return task.state == progress.RUNNING


def _next(store: Store, task: Task) -> tuple[list[str], int]:
    """The surveys of the next step, and the cursor after it."""
    chosen = Filter(tuple(map(tuple, json.loads(task.places))), json.loads(task.query))
    rows = chosen.rows(store, SURVEYS_A_STEP, ROWS.c.seq > task.cursor, order=ROWS.c.seq)
    return [survey_subject(row.survey_id) for row in rows], rows[-1].seq if rows else task.cursor
