"""The changes of a survey and its house in words, old beside new, and undoing them."""

from __future__ import annotations

import heapq
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from rules.engine import BadAnswer, Text, locate
from rules.engine.answers import unwrap
from rules.facts import wording
from rules.facts.openings import openings
from rules.facts.plan import named
from sync import Store
from sync.changes import Change, State
from webapp import dates
from webapp.records import houses, marks, saving, succession, summaries, works
from webapp.records.answers import evidence
from webapp.records.answers.opinions import RESTS_ON
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import removals, returns, roles
from webapp.records.households import calls, questions
from webapp.records.model import (
    ACCEPTANCE,
    CAPTION,
    MARKS,
    NOTE,
    PHOTO,
    REPORT,
    WITHDRAWN,
    House,
    NotFound,
    Survey,
    house_subject,
    survey_subject,
)

_TAKEN_BACK = Text("（已清除）", "(cleared)")
_OTHERS = {NOTE: Text("备注", "Note"), CAPTION: Text("照片说明", "Caption")}
DETAILS = {
    "county": Text("县", "County"),
    "township": Text("乡镇", "Township"),
    "village": Text("村", "Village"),
    "address": Text("门牌号", "Door number"),
    "built": Text("建造年份", "Year built"),
    "note": Text("房屋备注", "Note on the house"),
    "position": Text("位置", "Position"),
    "householder": Text("户主", "Householder"),
    "phone": Text("电话", "Phone"),
    "id_number": Text("身份证号", "ID number"),
    "date": Text("调查日期", "Survey date"),
}
_ONE_SITTING = timedelta(minutes=5)
Before = Mapping[str, tuple[Any, ...]]  # for each key of a change, the values that it replaced


class Item(NamedTuple):
    name: Text
    value: Text
    members: tuple[Text, ...] = ()
    was: Text | None = None


class _Edit(NamedTuple):
    """What a person did in one go. A form with several boxes saves each as it is left, so this may be several changes."""

    change: Change  # the last
    before: Before
    in_steps: bool = False


class Entry(NamedTuple):
    change: Change
    when: str
    items: list[Item]
    can_undo: bool


def entries(store: Store, survey: Survey) -> list[Entry]:
    """Newest first."""
    both = (_entries(store, survey, subject) for subject in _subjects(survey))
    return list(heapq.merge(*both, key=_moment))[::-1]


def undo(store: Store, survey: Survey, change_id: str, *, author: str) -> Survey:
    with store.transaction():
        edits = (edit for subject in _subjects(survey) for edit in _edits(store.history(subject)))
        edit = next((each for each in edits if each.change.id == change_id and _is_edit(each)), None)
        if edit is None:
            raise NotFound(change_id)
        subject = edit.change.subject
        evidence.guard(survey, (key.removeprefix(ANSWER) for key in edit.before if key.startswith(ANSWER)))
        if edit.in_steps and change_id in store.state(subject).heads(edit.before):
            values = {key: held[0] for key, held in edit.before.items()}
            store.record(subject, values, author=author, action="undo", replaces=[change_id])
        else:
            store.undo(subject, change_id, author=author)
        summaries.refresh(store, [subject])
        return saving.answer_return(store, summaries.summarise(store, survey.id), author=author)


def describe(survey: Survey, key: str, stored: Any) -> Text:
    """A stored answer in words, to go with `wording.asks`."""
    try:
        fact, _ = locate(survey.standard, key)
        return _TAKEN_BACK if stored is None else wording.said(fact, fact.read(unwrap(stored)[0], key))
    except BadAnswer:  # from a later version
        return Text.same(str(stored))


def detail(stored: Any) -> Text:
    """One of a house's details in words."""
    if isinstance(stored, dict):
        within = f" ±{stored['accuracy_m']} m".replace(".0 ", " ") if stored.get("accuracy_m") else ""
        return Text.same(f"{stored.get('latitude')}, {stored.get('longitude')}{within} {stored.get('datum', '')}")
    return _TAKEN_BACK if stored is None else Text.same(str(stored))


def _moment(entry: Entry) -> tuple[str, bool]:
    """Within one second, a house is named before its survey starts, and corrected after."""
    return entry.change.at, entry.change.subject.startswith("house:") and bool(entry.change.replaces)


def _subjects(survey: Survey) -> tuple[str, str]:
    return house_subject(survey.house.id), survey_subject(survey.id)


def _entries(store: Store, survey: Survey, subject: str) -> Iterator[Entry]:
    changes = store.history(subject)
    state = State.of(changes)
    for edit in _edits(changes):
        change = edit.change
        can_undo = _is_edit(edit) and change.id in state.heads(change.values)
        yield Entry(change, dates.clock_time(change.at), list(items(survey, change, edit.before)), can_undo)


def _edits(changes: Sequence[Change]) -> list[_Edit]:
    by_id = {change.id: change for change in changes}
    found: list[_Edit] = []
    for change in changes:
        replaced = State.of(by_id[id] for id in change.replaces if id in by_id)
        if found and _carries_on(found[-1], change):
            found[-1] = _Edit(change, found[-1].before, in_steps=True)
        else:
            found.append(_Edit(change, {key: replaced.values(key) for key in change.values}))
    return found


def _carries_on(edit: _Edit, change: Change) -> bool:
    """Whether the change, made at the same sitting, alters only boxes of the openings form that the edit has not."""
    last = edit.change
    if (change.replaces, change.device, change.values.keys()) != ((last.id,), last.device, last.values.keys()):
        return False
    olds = [edit.before[key] for key in change.values if key.startswith(f"{ANSWER}{openings.id}@")]
    alike = len(olds) == len(change.values) and all(len(old) == 1 and old == olds[0] for old in olds)
    if not alike or {change.action, last.action} != {"answer"}:
        return False
    key = next(iter(change.values))
    with suppress(BadAnswer, ValueError, TypeError):  # a row was added or dropped, or a value or a time is unreadable
        boxes = list(zip(*map(_boxes, (olds[0][0], last.values[key], change.values[key])), strict=True))
        if abs(datetime.fromisoformat(change.at) - datetime.fromisoformat(last.at)) < _ONE_SITTING:
            return any(old != then for old, then, _ in boxes) and all(then in (old, new) for old, then, new in boxes)
    return False


def _boxes(stored: Any) -> list[object]:
    rows: Any = openings.read(unwrap(stored)[0], "")
    return [box for row in rows for box in row]


def _is_edit(edit: _Edit) -> bool:
    """Starting, naming a new house and signing cannot be taken back. Removing and sharing have their own buttons."""
    keys = edit.change.values.keys()
    names_house = not edit.change.replaces and not keys.isdisjoint(("address", "village"))
    apart = ("house", returns.ANSWERED, roles.STAYS, houses.PERSONAL_EDITED, *removals.KEYS)
    return not names_house and not any(key in apart or key.startswith((REPORT, ACCEPTANCE)) for key in keys)


def items(survey: Survey, change: Change, before: Before | None = None) -> Iterator[Item]:
    """What a change says, in words."""
    answers: dict[tuple[Text, Text, Text | None], list[Text]] = defaultdict(list)
    for key, value in change.values.items():
        olds = [each for each in (before or {}).get(key, ()) if unwrap(each)[0] != unwrap(value)[0]]
        if key.startswith(ANSWER):
            try:
                fact, member = locate(survey.standard, key.removeprefix(ANSWER))
            except BadAnswer:
                yield Item(Text.same(key), Text.same(str(value)))
            else:
                now, *was = (describe(survey, key.removeprefix(ANSWER), each) for each in (value, *olds))
                answers[wording.asks(fact), now, _either(was)] += (
                    [named(survey.assessment.context, member).name] if member else []
                )
        elif key.startswith(PHOTO):
            yield Item(Text("照片", "Photo"), Text("已添加", "added") if value else Text("已删除", "removed"))
        elif key.startswith(MARKS):
            count = len(marks.from_log([value]))
            yield Item(Text("照片上的标记", "Marks on a photo"), Text.same(str(count)) if count else _TAKEN_BACK)
        elif key.startswith(RESTS_ON) and ANSWER + key.removeprefix(RESTS_ON) not in change.values:
            if (finding := survey.standard.facts.get(key.removeprefix(RESTS_ON).partition("@")[0])) is not None:
                yield Item(finding.name, Text("工程师已重新确认", "confirmed again") if value else _TAKEN_BACK)
        elif key == "plan":
            yield Item(
                Text("加固方案", "Strengthening plan"), Text("工程师已确认", "confirmed") if value else _TAKEN_BACK
            )
        elif told := works.in_words(key, value):
            yield Item(*told)
        elif key.startswith(succession.SEEN_BY):
            why = value.get("why") if isinstance(value, dict) else None
            said = Text.same(str(why)) if why else Text("已开始", "begun") if value else _TAKEN_BACK
            yield Item(Text("此后的调查", "A later survey"), said)
        elif key == "house" and change.action in ("merge", "unmerge"):
            yield Item(
                Text("办公室将本次调查归入档案", "The office filed it under"), Text.same(House(str(value)).number)
            )
        elif key.startswith(calls.CALL):
            yield Item(Text("未能入户", "Not entered"), calls.OUTCOMES.get(str(value), _TAKEN_BACK))
        elif key.startswith(questions.ANSWER):
            yield Item(questions.NAME, questions.YES_NO.get(str(value)) or detail(value))
        elif key == succession.FOLLOWS:
            yield Item(Text("复查", "Follow-up survey"), Text("加固完工后", "after the work"))
        elif key.startswith(WITHDRAWN) and isinstance(value, dict):
            yield Item(Text("撤回理由", "Reason for withdrawing"), Text.same(str(value.get("reason"))))
        elif key == roles.STAYS:
            said = Text("只存在本机", "stays on this device") if value else Text("可以发给办公室", "may be sent")
            yield Item(Text("共享", "Sharing"), said)
        elif key == houses.PERSONAL_EDITED and isinstance(value, list):
            said = Text("已更改（个人信息不留旧值）", "changed (old personal details are not kept)")
            yield from (Item(name, said) for id, name in DETAILS.items() if id in value)
        elif key in (removals.REMOVED, removals.ASKED) and value and (reason := removals.reason_in(change)):
            yield Item(Text("删除理由", "Reason for removing"), Text.same(reason))
        elif key == returns.ANSWERED and isinstance(value, dict) and value.get("text"):
            yield Item(Text("对退回意见的答复", "Reply to the office"), Text.same(str(value["text"])))
        elif name := DETAILS.get(key) or _OTHERS.get(key.partition(":")[0] + ":"):
            yield Item(name, detail(value), was=_either([detail(each) for each in olds]))
    yield from (Item(name, value, tuple(members), was) for (name, value, was), members in answers.items())


def _either(values: Sequence[Text]) -> Text | None:
    return Text.same(" / ").join(values) if values else None
