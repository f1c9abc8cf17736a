"""Telling which questions of a page are as the screen already has them, so that a reply can leave them out."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterator

from webapp.survey import controls
from webapp.survey.feedback import Feedback
from webapp.survey.fields import Field, Question


def digest(question: Question, feedback: Feedback, *, apart: Collection[str], more: object) -> str:
    """Changes whenever the question's HTML does. Empty for a question that is always drawn afresh.

    `apart` has the ids of the facts and fields with a comment or a refusal; `more` is what else the page gives it.
    """
    fields = [*question.fields, *question.folded]
    if question.remainder or question.fact.id in apart or any(each.id in apart or each.photos for each in fields):
        return ""
    own = {name: value for name, value in vars(question).items() if name not in ("fact", "fields", "folded")}
    shown = [more, own, len(question.fields), *(part for field in fields for part in _shown(field, feedback))]
    return hashlib.blake2s(repr(shown).encode(), digest_size=8).hexdigest()


def _shown(field: Field, feedback: Feedback) -> Iterator[object]:
    survey = field.survey
    # The changes that were seen stand for the answer itself, and for its rivals.
    yield field.id, field.keys, field.label, field.seen, field.unconfirmed, field.keys[0] in survey.assessment.asked
    yield survey.notes.get(field.about), controls.note_seen(field), controls.buttons(field)
    yield feedback.conflicts(field), feedback.remarks(field), feedback.own_value(field)
    if field.fact.type == "openings":
        yield controls.measured_from(field)
