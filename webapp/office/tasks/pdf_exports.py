"""The task that makes a ZIP of PDF reports: one report in each step, and the ZIP as it is downloaded."""

from __future__ import annotations

import logging
import re
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence

from sqlmodel import Session, col, select

from rules.engine import Text
from sync import Store, StoreError
from webapp.errors import PdfUnavailable, Refused
from webapp.office.accounts.users import User
from webapp.office.dashboard import exports
from webapp.office.dashboard.filters import Filter
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS, Row
from webapp.office.models import Paper, Task
from webapp.office.review import reviewing
from webapp.office.sessions import reading, writing
from webapp.office.tasks import erasures, progress
from webapp.office.tasks.erasures import PAPERS
from webapp.office.tasks.progress import DONE, NO_RENDERER, RUNNING
from webapp.records.loading import load_survey
from webapp.records.model import NotFound
from webapp.records.standing import NOT_SURVEYED
from webapp.reports.document import files

KIND = "pdfs"
WAITING, FAILED = "waiting", "failed"  # a paper is one of these, or DONE
MOST_PDFS, MOST_BYTES = 1000, 2 * 10**9
Render = Callable[[str, Mapping[str, bytes]], bytes]

_LOGGER = logging.getLogger(__name__)


def start(store: Store, user: User, chosen: Filter, language: str, *, personal: bool) -> None:
    with writing(store) as session:
        rows = chosen.rows(store, MOST_PDFS + 1, ROWS.c.outcome.not_in(NOT_SURVEYED))
        if not 0 < len(rows) <= MOST_PDFS:
            why = Text(
                "一个压缩包须有 1 至 {most} 份报告，未入户和仅自查的房屋没有报告。请调整筛选条件，比如一次导出一个村。",
                "A ZIP takes 1 to {most} reports, and a house with no surveyor's visit has none. Change the filter, perhaps to one village.",
            )
            raise Refused(why.format(most=MOST_PDFS))
        task = progress.add(store, user, chosen, KIND, len(rows), language=language, personal=personal)
        erased = erasures.of_houses(store, (row.house_id for row in rows))
        session.add_all(
            Paper(
                task_id=task.id,
                number=number,
                house_id=row.house_id,
                survey_id=row.survey_id,
                name=_file_name(number, row),
                state=WAITING,
                erasures=erased.get(row.house_id, ""),
            )
            for number, row in enumerate(rows, 1)
        )


def waiting(store: Store) -> Sequence[tuple[str, int]]:
    """The task's id and the paper's number, for each PDF that is still to be made."""
    query = select(Paper.task_id, Paper.number).join(Task, col(Task.id) == Paper.task_id)
    query = query.where(Task.state == RUNNING, Paper.state == WAITING)
    with reading(store) as session:
        return session.exec(query.order_by(col(Task.started), Task.id, col(Paper.number))).all()


def make_pdf(store: Store, render: Render | None, task_id: str, number: int, *, last_try: bool) -> None:
    """A failure of the store is raised, until the last try. A report that cannot be made holds up no other."""
    with reading(store) as session:
        if not (found := _to_make(session, task_id, number)):
            return
    (task, paper), pdf, no_renderer = found, b"", False
    try:
        pdf = _render(store, render, task, paper.survey_id) if task.cursor < MOST_BYTES else b""
    except Exception as error:
        if isinstance(error, StoreError) and not last_try:
            raise
        no_renderer = isinstance(error, PdfUnavailable) and error.code == "no_pango"
        _LOGGER.exception("No PDF could be made of survey %s", paper.survey_id)
    with writing(store) as session:
        if not (found := _to_make(session, task_id, number)):  # erased, or made by another worker, meanwhile
            return
        task, paper = found
        if no_renderer:
            task.state = NO_RENDERER
        else:
            paper.pdf, paper.state = pdf, DONE if pdf else FAILED
            task.cursor += len(pdf)
            progress.advance(task, 1, int(not pdf), last=task.done + 1 == task.total)


def leftovers(store: Store) -> Sequence[Paper]:
    """A few of the papers that nobody can download any more."""
    wanted = select(Task.id).where(col(Task.state).in_((RUNNING, DONE)))
    with reading(store) as session:
        return session.exec(PAPERS.where(col(Paper.task_id).not_in(wanted)).limit(5)).all()


def sweep(store: Store) -> bool:
    """Delete a few leftovers, and return whether there were any. A whole export at once would hold up other writers."""
    with writing(store) as session:
        for paper in (found := leftovers(store)):
            session.delete(paper)
    return bool(found)


def archive(store: Store, user: User, task: Task) -> Iterator[bytes]:
    """The ZIP, for as long as its owner may still see all that is in it."""
    with reading(store) as session:
        papers = session.exec(PAPERS.where(Paper.task_id == task.id).order_by(col(Paper.number))).all()
    rows = rows_where(store, ROWS.c.id, (paper.survey_id for paper in papers))
    if task.state != DONE or not papers or (task.personal and not user.personal) or not all(map(user.covers, rows)):
        raise NotFound(task.id)
    return _zipped(store, task, papers)


def _zipped(store: Store, task: Task, papers: Sequence[Paper]) -> Iterator[bytes]:
    out = _Pipe()
    with zipfile.ZipFile(out, "w") as zipped:
        for paper in (each for each in papers if each.state == DONE):
            with reading(store) as session:
                whole = session.get(Paper, (task.id, paper.number))
            if not (whole and whole.pdf):  # withdrawn meanwhile: the download breaks off
                raise NotFound(task.id)
            zipped.writestr(paper.name, whole.pdf)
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


def _to_make(session: Session, task_id: str, number: int) -> tuple[Task, Paper] | None:
    task, paper = progress.running(session, task_id), session.get(Paper, (task_id, number))
    return (task, paper) if task and paper and paper.state == WAITING else None


def _render(store: Store, render: Render | None, task: Task, survey_id: str) -> bytes:
    if render is None:
        raise PdfUnavailable("no_pango")
    document = reviewing.document(store, load_survey(store, survey_id), task.language, personal=task.personal)
    return render(document.html, files(store, document))


def _file_name(number: int, row: Row) -> str:
    words = re.sub(r"[^\w-]+", "_", f"{row.village} {row.address}").strip("_")[:50]
    return f"{number:04}_{words}_{re.sub(r'[^0-9A-Z-]', '', exports.number(row))}.pdf"
