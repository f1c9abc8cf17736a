"""A survey's changes in words, and undoing them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from rules.engine import BadAnswer, Text, locate
from rules.engine.answers import unwrap
from sync import Change, Store
from webapp.services import dates, marks, records, succession
from webapp.services.records import ANSWER, CAPTION, MARKS, NOTE, PHOTO, REPORT, NotFound, Survey

_TAKEN_BACK = Text("（已清除）", "(cleared)")
_OTHERS = {NOTE: Text("备注", "Note"), CAPTION: Text("照片说明", "Caption"), "date": Text("调查日期", "Survey date")}


class Item(NamedTuple):
    name: Text
    value: Text
    members: tuple[Text, ...] = ()


class Entry(NamedTuple):
    change: Change
    when: str
    items: list[Item]
    can_undo: bool


def entries(store: Store, survey: Survey) -> list[Entry]:
    """Newest first."""
    changes = reversed(store.history(records.survey_subject(survey.id)))
    return [
        Entry(change, dates.clock_time(change.at), list(items(survey, change)), _can_undo(survey, change))
        for change in changes
    ]


def undo(store: Store, survey: Survey, change_id: str, *, author: str) -> Survey:
    subject = records.survey_subject(survey.id)
    with store.transaction():
        if not any(change.id == change_id and _is_edit(change) for change in store.history(subject)):
            raise NotFound(change_id)
        store.undo(subject, change_id, author=author)
        return records.summarise(store, survey.id)


def describe(survey: Survey, key: str, stored: Any) -> Text:
    """A stored answer in words."""
    try:
        fact, _ = locate(survey.standard, key)
        return _TAKEN_BACK if stored is None else fact.describe(fact.read(unwrap(stored)[0], key))
    except BadAnswer:  # from a later version
        return Text.same(str(stored))


def _is_edit(change: Change) -> bool:
    """Starting a survey and signing a report cannot be taken back."""
    return not any(key == "house" or key.startswith(REPORT) for key in change.values)


def _can_undo(survey: Survey, change: Change) -> bool:
    return _is_edit(change) and survey.state is not None and change.id in survey.state.heads(change.values)


def items(survey: Survey, change: Change) -> Iterator[Item]:
    """What a change says, in words."""
    answers: dict[tuple[Text, Text], list[Text]] = defaultdict(list)
    for key, value in change.values.items():
        if key.startswith(ANSWER):
            try:
                fact, member = locate(survey.standard, key.removeprefix(ANSWER))
            except BadAnswer:
                yield Item(Text.same(key), Text.same(str(value)))
            else:
                answers[fact.name, describe(survey, key.removeprefix(ANSWER), value)] += [member.name] if member else []
        elif key.startswith(PHOTO):
            yield Item(Text("照片", "Photo"), Text("已添加", "added") if value else Text("已删除", "removed"))
        elif key.startswith(MARKS):
            count = len(marks.from_log([value]))
            yield Item(Text("照片上的标记", "Marks on a photo"), Text.same(str(count)) if count else _TAKEN_BACK)
        elif key == "plan":
            yield Item(
                Text("加固方案", "Strengthening plan"), Text("工程师已确认", "confirmed") if value else _TAKEN_BACK
            )
        elif key.startswith(succession.SEEN_BY):
            why = value.get("why") if isinstance(value, dict) else None
            said = Text.same(str(why)) if why else Text("已开始", "begun") if value else _TAKEN_BACK
            yield Item(Text("此后的调查", "A later survey"), said)
        elif key == succession.FOLLOWS:
            yield Item(Text("复查", "Follow-up survey"), Text("加固完工后", "after the work"))
        elif name := next((name for prefix, name in _OTHERS.items() if key.startswith(prefix)), None):
            yield Item(name, _TAKEN_BACK if value is None else Text.same(str(value)))
    yield from (Item(name, value, tuple(members)) for (name, value), members in answers.items())
