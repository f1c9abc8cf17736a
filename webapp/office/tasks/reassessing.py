"""The task that assesses a user's surveys again, a few in each step."""

from __future__ import annotations

import json
from functools import partial

from sqlmodel import select

from sync import Store
from webapp.office.accounts.users import User
from webapp.office.dashboard.filters import Filter
from webapp.office.index import updating
from webapp.office.index.tables import ROWS
from webapp.office.models import Task
from webapp.office.passes import Numbered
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
    """One short step, which any number of workers may take at once. Returns whether there is more to do."""
    surveys = progress.its_pass(store, task_id)
    with store.database.in_order(), reading(store) as session:
        if not (task := progress.running(session, task_id)):
            return False
        if not surveys.is_on:
            surveys.begin(task.cursor)
    chosen = Filter(tuple(map(tuple, json.loads(task.places))), json.loads(task.query))

    def after(seq: int) -> Numbered:
        rows = chosen.rows(store, SURVEYS_A_STEP, ROWS.c.seq > seq, order=ROWS.c.seq)
        return [(row.seq, survey_subject(row.survey_id)) for row in rows]

    def assess(subjects: list[str], last: bool) -> None:
        with writing(store) as session:
            if task := progress.running(session, task_id):
                progress.advance(task, len(subjects), updating.refresh_each(store, subjects), last=last)

    return surveys.step(SURVEYS_A_STEP, after, partial(updating.preparing, store), assess)
