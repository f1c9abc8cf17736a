"""Held records, in words that let a reviewer decide on them."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from sqlalchemy import select

from rules.catalogue import STANDARDS
from rules.engine import Text
from sync import State
from sync.holding import WAITING, Held
from sync.letters import PURGE
from sync.office import Office
from sync.packs import Pack
from sync.private import Entry
from sync.tables import HELD
from webapp.services import records, self_check
from webapp.services.records import ANSWER, House, Survey, as_given, as_text

PAGE, SHOWN_VALUES = 100, 40
ASSESSED_AT_ONCE = 25  # so that no page waits for a flood of held surveys; the next page goes on
REASONS = {
    "unknown_device": Text("来自未加入本办公室的设备", "From a device that has not joined this office"),
    "revoked": Text("来自已停用的设备", "From a revoked device"),
    "not_authentic": Text("签名不符，可能被改动过", "Its signature is wrong, so it may have been altered"),
    "out_of_area": Text("房屋不在该设备的区域内", "The house is outside the device's areas"),
    "not_allowed": Text("含有只有办公室才能写的内容", "It holds something that only the office may write"),
    "unreadable": Text("本版本读不了，请升级后再试", "This version cannot read it. Try again after an upgrade"),
}
_KINDS = {"house": Text("房屋", "House"), "survey": Text("调查", "Survey")}


class Item(NamedTuple):
    held: Held
    what: Text
    where: str
    authors: list[str]
    values: list[tuple[str, str]]  # the latest first
    is_purge: bool = False


class Alarms:
    """Which held surveys are urgent. A held record never changes, so a worker assesses each only once."""

    def __init__(self, office: Office) -> None:
        self._office = office
        self._known: dict[tuple[str, ...], bool] = {}

    def subjects(self, most: int = ASSESSED_AT_ONCE) -> list[str]:
        of_surveys = HELD.c.subject.startswith("survey:") & WAITING
        query = select(HELD.c.subject, HELD.c.id).where(of_surveys).order_by(HELD.c.seq.desc())
        listed: dict[str, tuple[str, ...]] = {}
        for subject, id in self._office.store.database.read(query):
            listed[subject] = (*listed.get(subject, ()), id)
        before = self._known
        known = {ids: before[ids] for ids in listed.values() if ids in before}
        for subject in [subject for subject, ids in listed.items() if ids not in known][:most]:
            known[listed[subject]] = _is_urgent(_if_accepted(self._office, subject))
        self._known = known
        return [subject for subject, ids in listed.items() if known.get(ids)]


def _if_accepted(office: Office, subject: str) -> State:
    query = select(HELD.c.id).where(HELD.c.subject == subject, WAITING)
    read = (office.review.content(row.id) for row in office.store.database.read(query))
    held = [change for content in read if isinstance(content, Pack) for change in content.changes]
    return State.of([*office.store.history(subject), *held])


def _is_urgent(state: State) -> bool:
    answers = {key.removeprefix(ANSWER): values for key, values in state.items() if key.startswith(ANSWER)}
    with suppress(Exception):  # Whatever an unknown device sent, the office's pages must open.
        survey = Survey("", House(), STANDARDS[str(state.values("standard")[0])], as_given(answers), state=state)
        checked = self_check.kept(survey) or {}
        return not state.values("removed") and bool(checked.get("urgent") or survey.assessment.urgent)
    return False


def address(office: Office, subject: str) -> str:
    """Of a house or a survey, as it would be with all that is held of it."""
    state = _if_accepted(office, subject)
    if subject.startswith("survey:"):
        state = _if_accepted(office, records.house_subject(as_text(state.values("house"))))
    parts = (as_text(state.values(key)) for key in ("county", "township", "village", "address"))
    return " ".join(filter(None, parts))[:200]


def page(office: Office, number: int) -> dict[tuple[str, str], list[Item]]:
    """By the sender's name and the reason."""
    names = {each.token: each.name for each in office.devices.all()}
    read = [(each, office.review.content(each.id)) for each in office.review.held(limit=PAGE, offset=number * PAGE)]
    groups: dict[tuple[str, str], list[Item]] = {}
    addresses = {subject: address(office, subject) for subject in {held.subject for held, _ in read}}
    for held, content in read:
        where = addresses[held.subject]
        if isinstance(content, Pack):
            what = _KINDS.get(held.subject.partition(":")[0], Text.same(held.subject))
            authors = sorted({change.author for change in content.changes} - {""})
            item = Item(held, what, where, authors, list(_values(content)))
        elif isinstance(content, Entry):
            item = Item(held, Text("个人信息", "Personal details"), where, [], [])
        elif content:
            item = Item(held, Text("要求彻底删除这栋房屋", "An order to purge this house"), where, [], [], True)
        else:
            item = Item(held, Text.same(held.subject), "", [], [])
        groups.setdefault((names.get(held.token, held.device[:8]), held.reason), []).append(item)
    return groups


def subjects(office: Office, ids: Sequence[str], *, purges: bool) -> dict[str, str]:
    """The subject of each of these records that is still held, with or without the orders to purge."""
    query = select(HELD.c.id, HELD.c.subject, HELD.c.kind).where(HELD.c.id.in_(ids), WAITING)
    return {row.id: row.subject for row in office.store.database.read(query) if purges or row.kind != PURGE}


def _values(pack: Pack) -> Iterator[tuple[str, str]]:
    for key, value in list(pack.items())[: -SHOWN_VALUES - 1 : -1]:
        yield key, (value if isinstance(value, str) else json.dumps(value, ensure_ascii=False))[:200]
