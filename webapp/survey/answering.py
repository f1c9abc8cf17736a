"""Recording what a surveyor answers. Each call is one change in the log."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from rules.engine import CANNOT_TELL, BadAnswer, Either, Fact, Number, Reason, Text, Unknown, Value, locate
from rules.engine.answers import unwrap
from rules.engine.numbers import show
from rules.engine.values import bounds
from rules.facts import openings, plan
from sync import Store
from webapp import dates
from webapp.records import saving
from webapp.records.answers import evidence
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.households import questions
from webapp.records.houses import clean_text
from webapp.records.model import LONGEST_NOTE, NOTE, NotFound, Survey
from webapp.survey import absence, placing

QUERIED = "queried"  # the source of an unusual value, which counts at once but stays unconfirmed until it is checked
DRAWN = "drawn"  # the source of what a tap on the drawing gave, until it is measured


def spelt(fact: Fact, value: Value) -> Any:
    """A value as it is stored; None for a blank, and for candidates, which no one control can show."""
    if type(value) is Unknown:
        return None if value.because(Reason.RANGE) else CANNOT_TELL
    return None if value is None or isinstance(value, Either) else fact.write(value)


def fact_of(survey: Survey, keys: Sequence[str]) -> Fact:
    try:
        (fact,) = {locate(survey.standard, key)[0] for key in keys}
    except ValueError:
        raise NotFound(" ".join(keys)[:200]) from None
    return fact


def answer(
    store: Store, survey: Survey, keys: Sequence[str], typed: str, *, seen: list[str], insist: bool = False, author: str
) -> Survey:
    """Give one answer to a fact, on one member or several. A blank takes the answer back."""
    fact = fact_of(survey, keys)
    stored, (typed, beside) = None, absence.split(fact, keys, typed)
    if typed.strip():
        value = _read(fact, clean_text(typed, "value", LONGEST_NOTE), keys[0])
        stored = spelt(fact, value)
        shallow = fact is plan.depth and "@" in keys[0] and bounds(value)[1] < plan.depth.expected[0]  # a lean-to is
        if not (insist or shallow) and doubt(fact, value) and any(survey.given.get(key) != stored for key in keys):
            stored = {"value": stored, "unconfirmed": QUERIED}
        elif not insist and placing.is_placed(value) and survey.assessment.answers.unconfirmed.intersection(keys):
            stored = {"value": stored, "unconfirmed": DRAWN}  # one box does not vouch for the others
    state, held = survey.state, () if stored is None else (stored,)
    as_before = all(absence.is_there(survey, key.removeprefix(absence.THERE)) is new for key, new in beside.items())
    if state and as_before and all(state.values(ANSWER + key) == held for key in keys):
        return survey
    evidence.guard(survey, keys)
    values = {ANSWER + key: stored for key in keys} | beside
    if survey.state and (moved := placing.following_bays(survey, fact, dict.fromkeys(keys, stored))):
        values |= {ANSWER + key: each for key, each in moved.items()}
        seen = [*seen, *survey.state.heads(ANSWER + key for key in moved)]
    return saving.record(store, survey.id, _dated(survey, values), author=author, action="answer", replaces=seen)


def _dated(survey: Survey, values: dict[str, Any]) -> dict[str, Any]:
    """A survey with no date takes the day of its first answer."""
    return values if survey.date else {**values, "date": dates.today()}


def _read(fact: Fact, typed: str, key: str) -> Value:
    """What a refusal suggests instead is never itself impossible."""
    try:
        return fact.read(typed, key)
    except BadAnswer as error:
        possible = []
        for each in error.suggestions:
            with suppress(BadAnswer):
                fact.read(show(each, 9), key)
                possible.append(each)
        raise BadAnswer(error.why, *possible) from None


def doubt(fact: Fact, value: Value) -> BadAnswer | None:
    """Why a value that is possible should be checked."""
    return None if type(value) is Unknown else next(_doubts(fact, value), None)


def _doubts(fact: Fact, value: Value) -> Iterator[BadAnswer]:
    if isinstance(fact, Number) and (unusual := fact.query(value)):
        yield unusual
    yield from map(BadAnswer, dates.doubts_of_answer(fact, spelt(fact, value)))
    for row in value if fact is openings.openings else ():
        if unusual := openings.WIDTH.query(row.width) or openings.HEIGHT.query(row.height):
            yield BadAnswer(unusual.why)


def opening_rows(form: Any) -> list[tuple[str, ...]]:
    """Each row's width, its height, and its position or else how many there are."""
    return list(zip(*map(form.getlist, ("width", "height", "at" if "at" in form else "count")), strict=False))


def openings_typed(form: Any) -> str:
    """The rows of the openings form, less the one that is dropped, as the fact reads them."""
    kept = (row for n, row in enumerate(opening_rows(form)) if str(n) != form.get("drop"))
    rows = [[box.strip() for box in row] for row in kept if "".join(row).strip()]
    if not all(width and height for width, height, _ in rows):
        raise BadAnswer(Text("每种洞口都要填宽和高。", "Each opening needs both a width and a height."))
    sign = "@" if "at" in form else "*"
    return "; ".join(f"{width}x{height}{sign if more else ''}{more}" for width, height, more in rows)


def mark_sound(store: Store, survey: Survey, keys: Sequence[str], *, author: str) -> Survey:
    """Record that all of these were seen and sound. It fills only blanks, never with a number, and nothing that is hidden."""
    sound = {ANSWER + key: fact_of(survey, [key]).sound_at_sight for key in keys if key not in survey.given}
    values = {key: value for key, value in sound.items() if value is not None}
    return saving.record(store, survey.id, _dated(survey, values), author=author, action="sound") if values else survey


def confirm(store: Store, survey: Survey, keys: Sequence[str], *, author: str) -> Survey:
    """Take copied answers as this house's own."""
    waiting = survey.assessment.answers.unconfirmed.intersection(keys).difference(survey.disputed)
    values = {ANSWER + key: unwrap(survey.given[key])[0] for key in waiting}
    return (
        saving.record(store, survey.id, _dated(survey, values), author=author, action="confirm") if values else survey
    )


def check_about(survey: Survey, about: str) -> str:
    """Notes and photos are filed under an answer's key, a fact's id, a county's question, or nothing."""
    if about and about not in survey.standard.facts and not re.fullmatch(rf"{questions.ANSWER}\w{{1,32}}", about):
        fact_of(survey, [about])
    return about


def note(store: Store, survey: Survey, about: str, typed: str, *, seen: list[str], author: str) -> Survey:
    text = clean_text(typed, "note", LONGEST_NOTE)
    if text == survey.notes.get(check_about(survey, about), ""):
        return survey
    return saving.record(store, survey.id, {NOTE + about: text or None}, author=author, action="note", replaces=seen)
