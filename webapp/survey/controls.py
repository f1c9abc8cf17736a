"""What a field's inputs and buttons hold."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from rules.engine import CANNOT_TELL, NONE, BadAnswer, Fact, Number, Text, locate
from rules.engine.answers import unwrap
from rules.engine.numbers import show
from rules.facts import wall
from webapp.errors import Refused
from webapp.records import history
from webapp.records.model import NOTE, Survey
from webapp.survey.answering import QUERIED, doubt, spelt
from webapp.survey.questionnaire import Field

ESTIMATES = ("0~1", "0.4~1", "1~2.5", "2.5~5")  # a number pad has no "~"


class Button(NamedTuple):
    value: str
    label: Text
    pressed: bool


class Mistake(NamedTuple):
    """A refused answer, with all that was typed."""

    why: Text
    typed: str
    rows: list[tuple[str, ...]]
    suggestions: list[str]
    can_insist: bool = False

    @classmethod
    def of(cls, error: BadAnswer | Refused, form: Any) -> Mistake:
        rows = list(zip(*map(form.getlist, ("width", "height", "count")), strict=False))
        suggestions = [show(each, 9) for each in getattr(error, "suggestions", ())] if not rows else []
        return cls(error.why, form.get("choice", form.get("value", "")), rows, suggestions)


def query(field: Field) -> Mistake | None:
    """The request to check an unusual value that is stored."""
    why = doubt(field.fact, field.value) if field.source == QUERIED and not field.rivals else None
    if why is None:
        return None
    return Mistake(why.why, text(field), [], [show(each, 9) for each in why.suggestions], can_insist=True)


def as_typed(stored: Any) -> str:
    """A stored answer as a form would send it."""
    if isinstance(stored, dict):
        return f"{stored.get('min')}~{stored.get('max')}"
    return "" if stored is None else str(stored).lower() if isinstance(stored, bool) else str(stored)


def current(field: Field) -> str:
    """Nothing while there is a dispute: neither answer, nor the range between them, was agreed."""
    return "" if field.rivals else as_typed(spelt(field.fact, field.value))


def text(field: Field) -> str:
    """What the text box shows: nothing for an answer that a button gave."""
    return "" if (typed := current(field)) in (CANNOT_TELL, NONE) else typed


def rows(field: Field) -> list[tuple[str, ...]]:
    """The openings, and a blank row for one more."""
    stored = field.value if isinstance(field.value, tuple) else ()
    return [*((show(w, 9), show(h, 9), str(n) if n > 1 else "") for w, h, n, _ in stored), ("", "", "")]


def only_sound(field: Field) -> bool:
    """A defect belongs to one wall, so all the walls together can only be sound."""
    sound = field.fact.sound
    return (
        field.is_group
        and sound is not None
        and not field.rivals
        and current(field) in ("", CANNOT_TELL, as_typed(sound))
    )


def buttons(field: Field) -> list[Button]:
    chosen = current(field)
    offered = [
        (value, label)
        for value, label in _offers(field)
        if not only_sound(field) or value == as_typed(field.fact.sound)
    ]
    return [Button(value, label, value == chosen) for value, label in offered]


def are_wordy(offered: list[Button]) -> bool:
    """Long options read better one under another."""
    return any(len(button.label.zh) > 11 for button in offered)


def _offers(field: Field) -> Iterator[tuple[str, Text]]:
    fact = field.fact
    yield from ((as_typed(code), label) for code, label in getattr(fact, "options", {}).items())
    if none := getattr(fact, "none", None):
        yield NONE, none
    if isinstance(fact, Number):
        estimating = (
            fact is wall.mortar_given
            and field.survey.assessment.answers.values.get(wall.mortar_source.id) == "estimated"
        )
        yield from ((pick, Text.same(pick)) for pick in (ESTIMATES if estimating else fact.picks))


def rivals(field: Field) -> list[Button]:
    return [
        Button(as_typed(unwrap(each)[0]), history.describe(field.survey, field.keys[0], each), False)
        for each in field.rivals
    ]


def note_seen(field: Field) -> str:
    state = field.survey.state
    return " ".join(state.heads([NOTE + field.about])) if state else ""


def subject(survey: Survey, about: str) -> Text | None:
    """The item and member that a photo or note is about."""
    fact: Fact | None = survey.standard.facts.get(about.partition("@")[0])
    if fact is None or "@" not in about:
        return None if fact is None else fact.name
    try:
        _, member = locate(survey.standard, about)
    except BadAnswer:
        return fact.name
    return Text("{member}：{fact}", "{member}: {fact}").format(member=member.name if member else "", fact=fact.name)
