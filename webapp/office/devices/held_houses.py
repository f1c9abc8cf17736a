"""Assesses held records as they arrive, and keeps what it finds: whose house they are, and whether it is urgent."""

from __future__ import annotations

import logging
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sqlalchemy import ColumnElement, delete, func, select, update

from rules.catalogue import VERSION
from sync import Store
from sync.changes import State
from sync.database import AnyRow, chunks
from sync.holding import WAITING, by_subject, changes_in, content
from sync.letters import LOG, PRIVATE, PURGE
from sync.tables import HELD
from webapp.office.models import HELD_SUBJECTS
from webapp.records import briefs
from webapp.records.loading import survey_from
from webapp.records.model import NotFound, as_text, house_subject, survey_subject

URGENT, UNREADABLE = "urgent", "unreadable"
_ADDRESS = ("county", "township", "village", "address")
_STILL_WAITS = select(HELD.c.id).where(HELD.c.subject == HELD_SUBJECTS.c.subject, WAITING).exists()
_LOGGER = logging.getLogger(__name__)


class Alarm(NamedTuple):
    house_id: str
    address: str
    kind: str  # URGENT or UNREADABLE


def refresh(store: Store, subjects: Collection[str]) -> None:
    """Call it in the transaction in which these subjects, or their held records, change."""
    database, table = store.database, HELD_SUBJECTS
    if not database.read(select(HELD.c.id).where(WAITING).limit(1)):
        database.write(delete(table))
        return
    for part in chunks(subjects):
        database.write(delete(table).where(table.c.subject.in_(part)))
        database.upsert(table, [_assess(store, *each) for each in by_subject(_waiting(store, part)).items()])
        houses = [subject.removeprefix("house:") for subject in part if subject.startswith("house:")]
        for row in database.read(select(table.c.house_id).where(table.c.house_id.in_(houses)).distinct()):
            database.write(update(table).where(table.c.house_id == row.house_id).values(_address(store, row.house_id)))


def catch_up(store: Store) -> None:
    """Assess what came before an upgrade, or out of a backup."""
    current = select(HELD_SUBJECTS.c.subject).where(HELD_SUBJECTS.c.rules == VERSION)
    stale = store.database.read(select(HELD.c.subject).where(WAITING, HELD.c.subject.not_in(current)).distinct())
    for part in chunks((row.subject for row in stale), 100):
        with store.transaction():
            refresh(store, part)


def alarms(store: Store, *where: ColumnElement[bool]) -> list[Alarm]:
    """One for each house, the urgent ones first."""
    table = HELD_SUBJECTS
    query = select(table).where(table.c.alarm != "", _STILL_WAITS, *where)
    query = query.order_by(table.c.alarm != URGENT, *table.c[_ADDRESS])
    found: dict[str, Alarm] = {}
    for row in store.database.read(query):
        found.setdefault(row.house_id or row.subject, Alarm(row.house_id, full_address(row), row.alarm))
    return list(found.values())


def count(store: Store) -> int:
    """How many houses have held records. A record that belongs to no house counts as one."""
    table = HELD_SUBJECTS
    house = func.coalesce(func.nullif(table.c.house_id, ""), table.c.subject)
    return int(store.database.read(select(func.count(house.distinct())).where(_STILL_WAITS))[0][0])


def full_address(row: AnyRow) -> str:
    return " ".join(filter(None, (getattr(row, part) for part in _ADDRESS)))


def _waiting(store: Store, subjects: Sequence[str]) -> Sequence[AnyRow]:
    return store.database.read(select(HELD).where(HELD.c.subject.in_(subjects), WAITING).order_by(HELD.c.seq))


def _assess(store: Store, subject: str, rows: Sequence[AnyRow]) -> dict[str, str]:
    kind, _, id = subject.partition(":")
    house_id, found = id if kind == "house" else "", set()
    if kind == "survey":
        house_id = _text(State.of([*store.log.readable(subject), *changes_in(rows)]).values("house")[:1])
        # Each sender's by itself, so that what one sent cannot hide another's warning.
        senders = {row.token + row.device for row in rows if row.kind == LOG}
        found = {_alarm(store, id, [row for row in rows if row.token + row.device == each]) for each in senders}
        found.add(_alarm(store, id, rows) if len(senders) > 1 else "")
    if any(row.kind not in (PRIVATE, PURGE) and content(row) is None for row in rows):
        found.add(UNREADABLE)
    alarm = next((each for each in (URGENT, UNREADABLE) if each in found), "")
    return {"subject": subject, "house_id": house_id, "alarm": alarm, "rules": VERSION, **_address(store, house_id)}


def _alarm(store: Store, survey_id: str, rows: Sequence[AnyRow]) -> str:
    try:
        changes = [*store.history(survey_subject(survey_id)), *changes_in(rows)]
        return URGENT if briefs.of(survey_from(store, survey_id, changes)).alarm else ""
    except NotFound:  # a part of a survey, or one under a standard that this version lacks
        return UNREADABLE
    except Exception:
        _LOGGER.exception("The held survey %s cannot be assessed", survey_id)
        return UNREADABLE


def _address(store: Store, house_id: str) -> dict[str, str]:
    """As it would be with all that is held of the house."""
    subject = house_subject(house_id)
    state = State.of([*store.log.readable(subject), *changes_in(_waiting(store, [subject]))])
    return {part: _text(state.values(part)) for part in _ADDRESS}


def _text(values: tuple[object, ...]) -> str:
    return as_text(values).replace("\0", " ")[:100]
