"""Long work, cut into short steps: a ZIP of PDFs, and assessing surveys again.

A task's state is in the office's database, and a step may be run twice, so any worker can take any step.
"""

from __future__ import annotations

import json
import logging
import re
import secrets
import time
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from sqlalchemy import ColumnElement, delete, select, update

from rules.engine import Text
from sync import Store
from sync.database import AnyRow
from webapp.errors import PdfUnavailable, Refused
from webapp.office.accounts.users import User
from webapp.office.dashboard import exports
from webapp.office.dashboard.filters import Filter
from webapp.office.index import updating
from webapp.office.index.tables import PAPERS, ROWS, TASKS, Row
from webapp.office.tasks.state import DONE, NO_RENDERER, PAPER, RUNNING, end, erasures_of, is_paper
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, survey_subject
from webapp.records.standing import NOT_SURVEYED
from webapp.reports.document import files

PDFS, REASSESS = "pdfs", "reassess"
WAITING, FAILED = "waiting", "failed"  # a paper is one of these, or DONE
MOST_PDFS, MOST_BYTES, MOST_TASKS, SURVEYS_A_STEP = 1000, 2 * 10**9, 5, 20
KEPT_SECONDS, STALLED_SECONDS = 24 * 3600, 240
Render = Callable[[str, Mapping[str, bytes]], bytes]
Step = tuple[str, int]  # a task, and for PDFs the paper's number

_LOGGER = logging.getLogger(__name__)


def start_pdfs(store: Store, user: User, chosen: Filter, language: str, *, personal: bool) -> str:
    with store.transaction():
        rows = chosen.rows(store, MOST_PDFS + 1, ROWS.c.outcome.not_in(NOT_SURVEYED))
        if not 0 < len(rows) <= MOST_PDFS:
            why = Text(
                "一个压缩包须有 1 至 {most} 份报告，未入户和仅自查的房屋没有报告。请调整筛选条件，比如一次导出一个村。",
                "A ZIP takes 1 to {most} reports, and a house with no surveyor's visit has none. Change the filter, perhaps to one village.",
            )
            raise Refused(why.format(most=MOST_PDFS))
        task_id = _start(store, user, chosen, PDFS, len(rows), language=language, personal=personal)
        erasures = erasures_of(store, (row.house_id for row in rows))
        papers = [
            {"number": number, "house_id": row.house_id, "survey_id": row.survey_id, "name": _file_name(number, row)}
            | {"task_id": task_id, "state": WAITING, "erasures": erasures.get(row.house_id, ""), "pdf": None}
            for number, row in enumerate(rows, 1)
        ]
        store.database.write(PAPERS.insert(), papers)
    return task_id


def start_reassessing(store: Store, user: User, chosen: Filter) -> str:
    return _start(store, user, chosen, REASSESS, chosen.count(store, None)[0], query=json.dumps(chosen.asked))


def of_user(store: Store, user: User) -> Sequence[AnyRow]:
    query = select(TASKS).where(TASKS.c.owner == user.login, TASKS.c.started > _now() - KEPT_SECONDS)
    return store.database.read(query.order_by(TASKS.c.started.desc(), TASKS.c.id))


def own(store: Store, user: User, task_id: str) -> AnyRow:
    for task in of_user(store, user):
        if task.id == task_id:
            return task
    raise NotFound(task_id)


def remove(store: Store, which: ColumnElement[bool]) -> None:
    """A task that is running stops. Its papers are left for `sweep`."""
    if store.database.read(select(TASKS.c.id).where(which)):
        with store.transaction():
            store.database.write(delete(TASKS).where(which))


def remove_expired(store: Store) -> None:
    remove(store, TASKS.c.started <= _now() - KEPT_SECONDS)


def leftovers(store: Store) -> Sequence[AnyRow]:
    wanted = select(TASKS.c.id).where(TASKS.c.state.in_((RUNNING, DONE)))
    return store.database.read(select(*PAPERS.primary_key).where(PAPERS.c.task_id.not_in(wanted)).limit(5))


def sweep(store: Store) -> bool:
    """Delete a few papers that nobody can download any more: a whole export at once would hold up other writers."""
    found = leftovers(store)
    for task_id, number in found:
        with store.transaction():
            store.database.write(delete(PAPERS).where(is_paper(task_id, number)))
    return bool(found)


def steps(store: Store, task_id: str) -> list[Step]:
    """Those that are left."""
    waiting = select(PAPERS.c.number).where(PAPERS.c.task_id == task_id, PAPERS.c.state == WAITING)
    return [(task_id, row.number) for row in store.database.read(waiting.order_by(PAPERS.c.number))] or [(task_id, 0)]


def running(store: Store) -> dict[str, bool]:
    """For each task that is not finished, whether it has been silent for longer than a step can take."""
    rows = store.database.read(select(TASKS.c.id, TASKS.c.beat).where(TASKS.c.state == RUNNING))
    return {row.id: row.beat < _now() - STALLED_SECONDS for row in rows}


def take_step(store: Store, render: Render | None, task_id: str, number: int) -> bool:
    """Returns whether to take the same step again."""
    for task in _running(store, task_id):
        if task.kind == REASSESS:
            return _reassess(store, task_id)
        _print(store, render, task, number)
    return False


def archive(store: Store, user: User, task: AnyRow) -> Iterator[bytes]:
    """The ZIP, for as long as its owner may still see all that is in it."""
    papers = store.database.read(select(*PAPER).where(PAPERS.c.task_id == task.id).order_by(PAPERS.c.number))
    rows = updating.rows_where(store, ROWS.c.id, (paper.survey_id for paper in papers))
    if task.state != DONE or not papers or (task.personal and not user.personal) or not all(map(user.covers, rows)):
        raise NotFound(task.id)
    return _zipped(store, task, papers)


def _zipped(store: Store, task: AnyRow, papers: Sequence[AnyRow]) -> Iterator[bytes]:
    out = _Pipe()
    with zipfile.ZipFile(out, "w") as zipped:
        for paper in (each for each in papers if each.state == DONE):
            found = store.database.read(select(PAPERS.c.pdf).where(is_paper(task.id, paper.number)))
            if not found:  # withdrawn meanwhile: the download breaks off
                raise NotFound(task.id)
            zipped.writestr(paper.name, found[0].pdf)
            yield out.take()
        if missing := [paper.name for paper in papers if paper.state != DONE]:
            zipped.writestr(Text("未能生成.txt", "not made.txt")[task.language], "\r\n".join(missing))
    yield out.take()


class _Pipe:
    """Takes what a ZipFile writes. It cannot seek, so the ZipFile never goes back."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def write(self, data: bytes, /) -> int:
        self._pieces.append(bytes(data))
        return len(data)

    def flush(self) -> None:
        pass

    def close(self) -> None:
        pass

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)


def _start(store: Store, user: User, chosen: Filter, kind: str, total: int, **more: Any) -> str:
    task = {"id": secrets.token_hex(16), "kind": kind, "owner": user.login, "state": RUNNING, "total": total}
    task |= {"places": json.dumps(chosen.places), "query": "{}", "language": "", "personal": False}
    task |= {"done": 0, "failed": 0, "cursor": 0, "started": _now(), "beat": _now(), **more}
    with store.transaction():
        if len(of_user(store, user)) >= MOST_TASKS:
            why = Text(
                "每人最多保留 {most} 项任务。请先删除一项。", "You can keep {most} tasks at a time. Remove one first."
            )
            raise Refused(why.format(most=MOST_TASKS))
        store.database.write(TASKS.insert(), task)
    return str(task["id"])


def _reassess(store: Store, task_id: str) -> bool:
    with store.transaction():
        for task in _running(store, task_id):
            chosen = Filter(tuple(map(tuple, json.loads(task.places))), json.loads(task.query))
            rows = chosen.rows(store, SURVEYS_A_STEP, ROWS.c.seq > task.cursor, order=ROWS.c.seq)
            failed = updating.refresh_each(store, [survey_subject(row.survey_id) for row in rows])
            last = len(rows) < SURVEYS_A_STEP
            _advance(store, task, len(rows), failed, last=last, cursor=rows[-1].seq if rows else task.cursor)
            return not last
    return False


def _print(store: Store, render: Render | None, task: AnyRow, number: int) -> None:
    waiting = is_paper(task.id, number) & (PAPERS.c.state == WAITING)
    for paper in store.database.read(select(PAPERS.c.survey_id).where(waiting)):
        pdf = b""
        try:
            pdf = _pdf(store, render, task, paper.survey_id) if task.cursor < MOST_BYTES else b""
        except Exception as error:  # one report that cannot be made holds up no other
            if isinstance(error, PdfUnavailable) and error.code == "no_pango":
                end(store, task.id, NO_RENDERER)
            _LOGGER.exception("No PDF could be made of survey %s", paper.survey_id)
        with store.transaction():  # An erasure may have ended the task meanwhile.
            for now in _running(store, task.id):
                if store.database.write(update(PAPERS).where(waiting).values(pdf=pdf, state=DONE if pdf else FAILED)):
                    _advance(store, now, 1, int(not pdf), last=now.done + 1 == now.total, cursor=now.cursor + len(pdf))


def _pdf(store: Store, render: Render | None, task: AnyRow, survey_id: str) -> bytes:
    from webapp.office.review import reviewing  # which imports this package

    if render is None:
        raise PdfUnavailable("no_pango")
    document = reviewing.document(store, load_survey(store, survey_id), task.language, personal=task.personal)
    return render(document.html, files(store, document))


def _running(store: Store, task_id: str) -> Sequence[AnyRow]:
    return store.database.read(select(TASKS).where(TASKS.c.id == task_id, TASKS.c.state == RUNNING))


def _advance(store: Store, task: AnyRow, done: int, failed: int, *, last: bool, **more: int) -> None:
    done += task.done
    values = {"done": done, "failed": task.failed + failed, "total": done if last else max(done, task.total), **more}
    statement = update(TASKS).where(TASKS.c.id == task.id)
    store.database.write(statement.values(**values, state=DONE if last else RUNNING, beat=_now()))


def _file_name(number: int, row: Row) -> str:
    words = re.sub(r"[^\w-]+", "_", f"{row.village} {row.address}").strip("_")[:50]
    return f"{number:04}_{words}_{re.sub(r'[^0-9A-Z-]', '', exports.number(row))}.pdf"


def _now() -> int:
    return int(time.time())
