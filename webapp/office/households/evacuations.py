"""The record of each urgent house: who was told, when, and whether people moved out.

It is kept under the survey that makes the house urgent, so a new warning needs a new record. It names roles, and no
member of the household.
"""

from __future__ import annotations

import secrets
import time
from collections.abc import Iterable, Mapping, Sequence

from sqlalchemy import ColumnElement, func
from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from sync.database import chunks
from webapp import dates
from webapp.errors import Refused
from webapp.office.index.ranking import NOT_URGENT
from webapp.office.index.tables import ROW, ROWS, Row
from webapp.office.models import Evacuation
from webapp.office.sessions import reading, writing
from webapp.records.houses import clean_text

TOLD = {
    "householder": Text("户主", "The householder"),
    "family": Text("家属或住户", "Family or occupants"),
    "village": Text("村委会", "The village committee"),
    "township": Text("乡镇政府", "The township"),
}
PEOPLE = {
    "staying": Text("尚未撤离", "Not moved out yet"),
    "refusing": Text("拒绝撤离", "They refuse to move out"),
    "out": Text("已撤离", "Moved out"),
    "empty": Text("无人居住", "Nobody lives there"),
}
CLEARED = ("out", "empty")

_LATEST = select(Evacuation.people).where(Evacuation.survey_id == ROWS.c.urgent_id).order_by(col(Evacuation.id).desc())
_IS_CLEARED = func.coalesce(_LATEST.limit(1).scalar_subquery(), "").in_(CLEARED)


def houses(
    store: Store, where: Sequence[ColumnElement[bool]], *, cleared: bool, limit: int, offset: int = 0
) -> tuple[list[Row], int]:
    """A page of the urgent houses that people have left, or have not; and how many there are."""
    matching = (*where, ROWS.c.turn < NOT_URGENT, ROWS.c.urgent != "", ROWS.c.status != "")
    query = ROWS.select().where(*matching, _IS_CLEARED if cleared else ~_IS_CLEARED)
    page = store.database.read(query.with_only_columns(*ROW).order_by(ROWS.c.turn).limit(limit).offset(offset))
    total = store.database.read(query.with_only_columns(func.count(ROWS.c.turn)))[0][0]
    return [Row(*row) for row in page], int(total)


def entries(store: Store, survey_ids: Iterable[str]) -> list[Evacuation]:
    """Oldest first."""
    with reading(store) as session:
        queries = (select(Evacuation).where(col(Evacuation.survey_id).in_(part)) for part in chunks(survey_ids))
        return sorted((each for query in queries for each in session.exec(query)), key=lambda each: each.id)


def record(store: Store, survey_id: str, told: Sequence[str], form: Mapping[str, str], *, login: str) -> bool:
    """Tells whether it is new. A form that is sent twice is recorded once."""
    said = {
        "told": " ".join(each for each in TOLD if each in told),
        "teller": clean_text(form.get("teller", ""), "teller"),
        "date": dates.checked(form.get("date", "")),
        "people": form.get("people", ""),
    }
    if not said["told"]:
        raise Refused(Text("请勾选告知了谁。", "Tick who was told."), "told")
    if not said["teller"]:
        raise Refused(Text("请填写告知人。", "Say who told them."), "teller")
    if said["people"] not in PEOPLE:
        raise Refused(Text("请选择人员是否已撤离。", "Say whether people have moved out."), "people")
    with writing(store) as session:
        if any(each.model_dump(include=set(said)) == said for each in entries(store, [survey_id])[-1:]):
            return False
        session.add(
            Evacuation(id=f"{time.time_ns():020}{secrets.token_hex(4)}", survey_id=survey_id, login=login, **said)
        )
    return True
