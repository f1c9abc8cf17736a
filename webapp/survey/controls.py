"""What a field's inputs and buttons hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from rules.engine import CANNOT_TELL, NONE, BadAnswer, Fact, Number, Outcome, Reason, Text, Unknown, locate
from rules.engine.answers import unwrap
from rules.engine.numbers import show
from rules.facts import openings, plan, wall, wording
from webapp.errors import Refused
from webapp.records import history
from webapp.records.households import questions
from webapp.records.model import NOTE, Survey
from webapp.survey import absence, fields, placing
from webapp.survey.answering import QUERIED, doubt, opening_rows, spelt
from webapp.survey.feedback import Feedback
from webapp.survey.fields import Field, Question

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
        rows = opening_rows(form)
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


def has_positions(field: Field, *, on_the_wall: bool) -> bool:
    """Whether its openings are listed one by one, each with its position, or counted by size."""
    stored = field.value if isinstance(field.value, tuple) else ()
    return placing.is_placed(stored) or (on_the_wall and all(each.times == 1 for each in stored))


def rows(field: Field, *, placed: bool) -> list[tuple[str, ...]]:
    """The openings, and a blank row for one more."""
    found: list[tuple[str, ...]] = []
    for w, h, n, at in field.value if isinstance(field.value, tuple) else ():
        size = show(w, 9), show(h, 9)
        found += [(*size, "" if at is None else show(at, 9))] * n if placed else [(*size, str(n) if n > 1 else "")]
    return [*found, ("", "", "")]


def measured_from(field: Field) -> Text:
    """The end of the wall from which positions are taken."""
    member = next(iter(field.members.values()))
    assert member is not None
    return plan.end_names(field.survey.assessment.context, member)[0]


def brief(field: Field) -> Text:
    """Its answer, for a folded question's one line."""
    fact, value = field.fact, field.value
    if isinstance(value, bool) and not field.rivals:
        return dict(_yes_or_no(field))[_pressed(field)]
    if type(value) is Unknown and value.because(Reason.CANNOT_TELL):
        return wording.unsure(fact)
    return (
        placing.in_brief(value) if fact is openings.openings and placing.is_placed(value) else wording.said(fact, value)
    )


def needs_a_look(question: Question, feedback: Feedback, errors: Mapping[str, Any], comments: Iterable[Any]) -> bool:
    """Whether a question has a refusal, a contradiction or a word from the office, which folding must not hide."""
    fields = (*question.fields, *question.folded)
    return any(each.fact_id == question.fact.id for each in comments) or any(
        field.id in errors or field.rivals or feedback.conflicts(field) for field in fields
    )


def misses(question: Question, feedback: Feedback) -> bool:
    return any(each.outcome is Outcome.NOT_MET for field in question.answered for each in feedback.remarks(field))


asks, unsure, seen = wording.asks, wording.unsure, fields.seen  # for templates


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
    chosen = _pressed(field)
    offered = [
        (value, label)
        for value, label in _offers(field)
        if not only_sound(field) or value == as_typed(field.fact.sound)
    ]
    return [Button(value, label, value == chosen) for value, label in offered]


def are_wordy(offered: list[Button]) -> bool:
    """Long options read better one under another."""
    return any(len(button.label.zh) > 11 for button in offered)


def _is_there(field: Field) -> bool | None:
    """Whether the part that it asks about is there. None for a good answer that does not say."""
    if wording.absent(field.fact) is None or field.rivals or field.value is not wording.good(field.fact):
        return True
    return absence.is_there(field.survey, field.keys[0])


def _pressed(field: Field) -> str:
    return NONE if _is_there(field) is False else current(field)


def _yes_or_no(field: Field) -> Iterator[tuple[str, Text]]:
    labels = wording.answers(field.fact, of_a_part_that_is_there=_is_there(field) is not None)
    yield from ((as_typed(code), label) for code, label in labels.items())
    if none := wording.absent(field.fact):
        yield NONE, none


def _offers(field: Field) -> Iterator[tuple[str, Text]]:
    fact = field.fact
    yield from _yes_or_no(field) if fact.type == "boolean" else getattr(fact, "options", {}).items()
    if none := getattr(fact, "none", None):
        yield NONE, none
    yield from ((pick, Text.same(pick)) for pick in picks(field))


def picks(field: Field) -> Sequence[str]:
    """The usual numbers. They are the only buttons that another answer can change."""
    fact, values = field.fact, field.survey.assessment.answers.values
    if fact is wall.mortar_given and values.get(wall.mortar_source.id) == "estimated":
        return ESTIMATES
    return fact.picks if isinstance(fact, Number) else ()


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
    if about.startswith(questions.ANSWER):
        return questions.NAME
    fact: Fact | None = survey.standard.facts.get(about.partition("@")[0])
    if fact is None or "@" not in about:
        return None if fact is None else wording.asks(fact)
    try:
        _, member = locate(survey.standard, about)
    except BadAnswer:
        return wording.asks(fact)
    where = plan.named(survey.assessment.context, member).name if member else ""
    return Text("{member}：{fact}", "{member}: {fact}").format(member=where, fact=wording.asks(fact))
