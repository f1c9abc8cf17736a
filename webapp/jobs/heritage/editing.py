"""Recording what a heritage survey adds to plain answers. Each call is one change in the log."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping, Sequence
from typing import Any

from rules.db11_1689_2019 import field
from rules.engine import CANNOT_TELL, BadAnswer, Member, Text
from rules.engine.answers import unwrap
from rules.engine.dates import read_date
from rules.engine.numbers import tidy
from rules.facts.heritage import building, ground
from rules.facts.heritage.form import DIRECTIONS, LISTS, Register
from rules.facts.heritage.kinds import HIDDEN, LONGEST_PROSE, MOST_READINGS, Look, is_hidden
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers import evidence
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.houses import clean_text
from webapp.records.model import NotFound, Survey
from webapp.survey import answering

MOST_AT_ONCE = 200
Readings = dict[str, Any]


def record(
    store: Store, survey: Survey, change: Mapping[str, Any], *, author: str, seen: list[str] | None = None
) -> Survey:
    state = survey.state
    if state and all(state.values(ANSWER + key) == (() if new is None else (new,)) for key, new in change.items()):
        return survey
    evidence.guard(survey, change)
    values = {ANSWER + key: value for key, value in change.items()}
    return saving.record(store, survey.id, values, author=author, action="answer", replaces=seen)


def register_of(survey: Survey, kind: str) -> Register:
    if kind not in LISTS or LISTS[kind].listed.id not in survey.standard.facts:
        raise NotFound(kind)
    return LISTS[kind]


def answer(survey: Survey, key: str, typed: str) -> field.Change:
    """Signs, or paragraphs. A blank takes the answer back."""
    fact = answering.fact_of(survey, [key])
    text = clean_text(typed, "value", LONGEST_PROSE)
    value = fact.read(text, key) if text else None
    return {key: HIDDEN if is_hidden(value) else answering.spelt(fact, value)}


def hide(survey: Survey, keys: Sequence[str]) -> field.Change:
    """It fills only blanks."""
    if keys and not isinstance(answering.fact_of(survey, keys), Look):
        raise NotFound(keys[0])
    return {key: HIDDEN for key in keys if key not in survey.given}


def spelling(name: str) -> str:
    """A member's name, for comparing."""
    return re.sub(r"[\s\-–—_]+", "", tidy(name))


def place_of(survey: Survey, register: Register, level: str, direction: str) -> str:
    """How the id of a member that is added there begins."""
    places = register.listed.pattern.groupindex
    if "level" not in places:
        return ""
    if level not in (each.id for each in survey.assessment.context.listing(building.LEVELS).members):
        raise Refused(Text("这座建筑没有这一层。", "The building has no such storey."), "storey")
    if "direction" in places and direction not in DIRECTIONS:
        raise Refused(Text("方向须为横向或纵向。", "The direction must be across or along."), "direction")
    return f"{level}-{direction}-" if "direction" in places else f"{level}-"


def new_id(place: str, number: int, name: str) -> str:
    """It sorts in the order of adding, and two surveyors' different members never share it."""
    return f"{place}{number}_{hashlib.sha256(spelling(name).encode()).hexdigest()[:6]}"


def count_added(survey: Survey, register: Register) -> int:
    context = survey.assessment.context
    added = (each.id for each in context.listing(register.members).members if "added" in each.tags)
    return len({*added, *filter(register.listed.knows, context.answered(register.present.id))})


def add(survey: Survey, register: Register, names: str, level: str, direction: str) -> dict[str, field.Change]:
    """New members by id, from names with commas between them."""
    place = place_of(survey, register, level, direction)
    listed = [name for each in re.split("[,，、;；\n]", names) if (name := clean_text(each, "names"))]
    if not 0 < len(listed) <= MOST_AT_ONCE:
        raise Refused(Text("请填写 1 至 {most} 个名称。", "Give from 1 to {most} names.").format(most=MOST_AT_ONCE))
    labels = (
        survey.assessment.answers.values.get(register.label.key(each))
        for each in field.members(survey.assessment, register.members, "added")
        if each.id.startswith(place)
    )
    taken = {spelling(label) for label in labels if isinstance(label, str)}
    added = {}
    for number, name in enumerate(listed, count_added(survey, register) + 1):
        if spelling(name) in taken:
            raise Refused(Text("已经有“{name}”了。", "There already is a “{name}”.").format(name=name))
        taken.add(spelling(name))
        id = new_id(place, number, name)
        key = f"{register.label.id}@{id}"
        added[id] = field.add(register.members, id) | {key: register.label.read_one(name, key)}
    return added


def close(register: Register, ids: Sequence[str]) -> field.Change:
    """The list is complete with the members that the screen showed."""
    roster = register.listed
    return {roster.id: roster.write(roster.read(list(ids), roster.id))}


def copy(survey: Survey, register: Register, source: Member, ids: Sequence[str]) -> field.Change:
    wanted = set(ids)
    targets = [each for each in field.members(survey.assessment, register.members) if each.id in wanted]
    return field.copy(survey.assessment, register.members, source, targets)


def versions(survey: Survey, key: str) -> list[Readings]:
    """A monitoring point's readings from every device together: one set, or several where they differ on some day."""
    stored = survey.state.values(ANSWER + key) if survey.state else ()
    answers = [unwrap(each)[0] for each in stored]
    flat = [one for each in answers for one in (each.get("any_of", [each]) if isinstance(each, dict) else [])]
    sets = [ground.readings.write(ground.readings.read(each, key)) for each in flat if each != CANNOT_TELL]
    together = {day: value for each in sets for day, value in each.items()}
    found = [dict(sorted((together | each).items())) for each in sets]
    return [each for n, each in enumerate(found) if each not in found[:n]] or [{}]


def edit_readings(survey: Survey, key: str, form: Mapping[str, str]) -> field.Change:
    """Add a reading, remove a day's, or keep one of the `versions`."""
    if answering.fact_of(survey, [key]) is not ground.readings:
        raise NotFound(key)
    held = versions(survey, key)
    if "keep" in form:
        chosen = [each for each in held if digest(each) == form["keep"]]
        if not chosen:
            raise BadAnswer(Text("读数刚有变动，请再看一遍。", "The readings have just changed. Look at them again."))
        return {key: chosen[0] or None}
    if "remove" in form:
        return {key: {day: value for day, value in settled(held).items() if day != form["remove"]} or None}
    return {key: with_reading(settled(held), form.get("date", ""), form.get("reading", ""))}


def settled(held: Sequence[Readings]) -> Readings:
    if len(held) > 1:
        raise BadAnswer(Text("请先选定要保留的读数。", "First choose which readings to keep."))
    return held[0]


def with_reading(held: Readings, day: str, typed: str) -> Readings:
    series, day = ground.readings, read_date(day).isoformat()
    if why := dates.doubt(day, dates.EARLIEST_READING):
        raise BadAnswer(why)
    new = series.write(series.read_one({day: typed}, series.id))
    if held.get(day, new[day]) != new[day]:
        why = Text("{day} 已有另一个读数，请先删除它。", "{day} already has another reading. Remove that first.")
        raise BadAnswer(why.format(day=day))
    if len(held | new) > MOST_READINGS:
        raise BadAnswer(
            Text("一个观测点最多 {most} 次读数。", "A point holds at most {most} readings.").format(most=MOST_READINGS)
        )
    return dict(sorted((held | new).items()))


def digest(content: object) -> str:
    return hashlib.sha256(repr(content).encode()).hexdigest()[:16]
