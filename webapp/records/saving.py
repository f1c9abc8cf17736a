"""Saving a change to a survey."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from rules.catalogue import STANDARDS
from rules.engine import (
    Standard,
)
from sync import Store
from webapp.records.answers import opinions
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions import returns, roles
from webapp.records.loading import load_survey
from webapp.records.model import Survey, survey_subject
from webapp.records.summaries import summarise


def record(
    store: Store,
    survey_id: str,
    values: Mapping[str, Any],
    *,
    author: str,
    action: str,
    replaces: list[str] | None = None,
) -> Survey:
    """Append one change to a survey and bring its summary up to date, in one commit."""
    with store.transaction():
        if any(key.startswith(ANSWER) for key in values) and (standard := _standard_of(store, survey_id, values)):
            values = opinions.with_bases(store, survey_subject(survey_id), standard, values)
        store.record(survey_subject(survey_id), values, author=author, action=action, replaces=replaces)
        survey = summarise(store, survey_id)
        return survey if action in returns.NO_ANSWER else answer_return(store, survey, author=author)


def answer_return(store: Store, survey: Survey, *, author: str) -> Survey:
    """Send a returned survey back to the office, after an edit."""
    if not (waiting := returns.unanswered(survey)) or roles.is_office(store):
        return survey
    said = {returns.ANSWERED: {"to": waiting}}
    store.record(survey_subject(survey.id), said, author=author, action="reply")
    return load_survey(store, survey.id)


def _standard_of(store: Store, survey_id: str, values: Mapping[str, Any]) -> Standard | None:
    summary = store.summaries.get(survey_id)
    return STANDARDS.get(summary.standard if summary else values.get("standard", ""))
