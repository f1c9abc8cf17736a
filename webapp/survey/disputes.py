"""Where two people gave different values for one thing. Either of them settles it by giving one."""

from __future__ import annotations

from typing import Any

from rules.engine.answers import unwrap
from sync import Store
from sync.changes import State
from sync.personal_details import RIVAL
from webapp.records import houses, saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.model import PERSONAL, Survey, house_subject, survey_subject
from webapp.survey import controls


def of_answers(survey: Survey) -> list[str]:
    """The keys that are still asked."""
    return [key for key in survey.disputed if key in survey.assessment.asked]


def authors(store: Store, survey: Survey) -> dict[tuple[str, str], str]:
    """Who gave each rival answer, by its key and its value as a form would send it."""
    if not (survey.state and (keys := survey.disputed)):
        return {}
    changes = {change.id: change for change in store.history(survey_subject(survey.id))}
    heads = ((key, changes[id]) for key in keys for id in survey.state.heads([ANSWER + key]))
    return {
        (key, controls.as_typed(unwrap(change.values[ANSWER + key])[0])): change.author
        for key, change in heads
        if change.action != "undo"
    }


def rivals(survey: Survey, name: str) -> list[Any]:
    """The values of one of `Survey.disputed_details`, as stored."""
    if name in PERSONAL:
        return list(survey.house.personal.get(name, "").split(RIVAL))
    return list(State.of(survey.changes if name == "date" else survey.house_changes).values(name))


def settle_detail(store: Store, survey: Survey, name: str, chosen: Any, *, author: str) -> None:
    if name == "date":
        saving.record(store, survey.id, {name: chosen}, author=author, action="describe")
    elif name in PERSONAL:
        houses.describe(store, survey.house.id, {name: chosen}, author=author)
    else:
        store.record(house_subject(survey.house.id), {name: chosen}, author=author, action="describe")
