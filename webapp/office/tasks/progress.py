"""Adds, lists, advances and removes the rows that the Tasks page shows."""

from __future__ import annotations

import json
import secrets
import time
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, delete, select

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.office.accounts.users import User
from webapp.office.models import Task
from webapp.office.passes import Pass
from webapp.office.sessions import reading, writing
from webapp.records.model import NotFound

if TYPE_CHECKING:  # It loads every standard.
    from webapp.office.dashboard.filters import Filter

RUNNING, DONE, WITHDRAWN, NO_RENDERER = "running", "done", "withdrawn", "no_renderer"  # WITHDRAWN: by an erasure
MOST_TASKS, KEPT_SECONDS = 5, 24 * 3600


def add(store: Store, user: User, chosen: Filter, kind: str, total: int, **more: Any) -> Task:
    asked = {"kind": kind, "owner": user.login, "places": json.dumps(chosen.places), "total": total, **more}
    task = Task(id=secrets.token_hex(16), state=RUNNING, started=int(time.time()), **asked)
    with writing(store) as session:
        if len(of_user(store, user)) >= MOST_TASKS:
            why = Text(
                "每人最多保留 {most} 项任务。请先删除一项。", "You can keep {most} tasks at a time. Remove one first."
            )
            raise Refused(why.format(most=MOST_TASKS))
        session.add(task)
    return task


def of_user(store: Store, user: User) -> Sequence[Task]:
    query = select(Task).where(Task.owner == user.login, ~_expired())
    with reading(store) as session:
        return session.exec(query.order_by(col(Task.started).desc(), Task.id)).all()


def own(store: Store, user: User, task_id: str) -> Task:
    for task in of_user(store, user):
        if task.id == task_id:
            return task
    raise NotFound(task_id)


def running(session: Session, task_id: str) -> Task | None:
    return session.exec(select(Task).where(Task.id == task_id, Task.state == RUNNING)).first()


def its_pass(store: Store, task_id: str) -> Pass:
    return Pass(store, f"task {task_id}")


def advance(task: Task, done: int, failed: int, *, last: bool) -> None:
    task.done += done
    task.failed += failed
    task.total = task.done if last else max(task.done, task.total)
    task.state = DONE if last else RUNNING


def remove(store: Store, task_id: str) -> None:
    """A task that is running stops. Its papers are left for `pdf_exports.sweep`."""
    with writing(store) as session:
        session.exec(delete(Task).where(col(Task.id) == task_id))
        its_pass(store, task_id).end()


def remove_expired(store: Store) -> None:
    with reading(store) as session:
        expired = session.exec(select(Task.id).where(_expired())).all()
    for task_id in expired:
        remove(store, task_id)


def _expired() -> ColumnElement[bool]:
    return col(Task.started) <= int(time.time()) - KEPT_SECONDS
