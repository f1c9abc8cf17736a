"""Telling which parts of a page are as the screen already has them, so that a reply can leave them out."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterable

from sync.blobs import Blobs
from webapp.records.model import Survey
from webapp.survey import controls
from webapp.survey.feedback import Feedback
from webapp.survey.fields import Field, Question


class Screen:
    """A part's digest changes whenever its HTML does. One that is always drawn afresh has an empty digest."""

    def __init__(
        self, digests: Iterable[str], feedback: Feedback, apart: Collection[str], language: str, blobs: Blobs
    ) -> None:
        """`apart` has the ids of the facts and fields with a comment or a refusal."""
        self.has, self._feedback, self._apart, self._language = frozenset(digests), feedback, apart, language
        self._blobs = blobs

    def digest(self, *shown: object) -> str:
        return hashlib.blake2s(repr((self._language, shown)).encode(), digest_size=8).hexdigest()

    def of_question(self, question: Question, more: object) -> str:
        """`more` is what else the page gives it."""
        fields, apart = [*question.fields, *question.folded], self._apart
        if question.remainder or question.fact.id in apart or any(each.id in apart for each in fields):
            return ""
        own = [value for name, value in vars(question).items() if name not in ("fact", "fields", "folded")]
        return self.digest(more, own, len(question.fields), *map(self._shown, fields))

    def of_photos(self, survey: Survey, about: str) -> list[object]:
        photos = survey.photos_about.get(about, ())
        return [(each, each.doubt(survey.date), self._blobs.has(each.blob)) for each in photos]

    def _shown(self, field: Field) -> list[object]:
        survey, feedback, keys = field.survey, self._feedback, field.keys
        return [
            (field.id, keys, field.label, keys[0] in survey.assessment.asked, controls.picks(field)),
            (field.seen, field.unconfirmed),  # The changes that were seen stand for the answer, and for its rivals.
            (survey.notes.get(field.about), controls.note_seen(field), self.of_photos(survey, field.about)),
            (feedback.conflicts(field), feedback.remarks(field), feedback.own_value(field)),
            controls.measured_from(field) if field.fact.type == "openings" else None,
        ]
