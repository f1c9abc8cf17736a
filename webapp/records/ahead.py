"""Assessing a batch of surveys before the write lock is taken, and using the results under it.

A result is used only for a survey that then loads just as it did before, so it is never out of date.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, fields, replace
from functools import wraps
from typing import TypeVar

from rules.engine import Assessment
from sync import Store
from webapp.records.loading import load_survey
from webapp.records.model import Survey

Result = TypeVar("Result")

_COMPARED = [each.name for each in fields(Survey) if each.name not in ("house", "state", "personal_edits")]


@dataclass
class _Batch:
    surveys: dict[str, Survey] = field(default_factory=dict)
    blanks: dict[object, Assessment] = field(default_factory=dict)


_batch: ContextVar[_Batch | None] = ContextVar("batch", default=None)


def once(derive: Callable[[Survey], Result]) -> Callable[[Survey], Result]:
    """Keep the result with the survey. It must depend on the survey alone, and not on its personal details."""

    @wraps(derive)
    def kept(survey: Survey) -> Result:
        if (name := f"{derive.__module__}.{derive.__name__}") not in vars(survey):
            vars(survey)[name] = derive(survey)
        found: Result = vars(survey)[name]
        return found

    return kept


@contextmanager
def batch(surveys: Iterable[Survey] = (), derive: Callable[[Survey], object] = lambda _: None) -> Iterator[None]:
    """Call `derive` on the surveys now. In the block, `load` gives them with what that has left."""
    current = _batch.get() or _Batch()
    before = _batch.set(current)
    try:
        for survey in surveys:
            with suppress(Exception):  # It is met again under the lock, by code that knows what to do about it.
                derive(_with_shared_blank(survey, current))
                current.surveys[survey.id] = survey
        yield
    finally:
        _batch.reset(before)


def readable(store: Store, survey_ids: Iterable[str]) -> Iterator[Survey]:
    for survey_id in survey_ids:
        try:
            survey = load_survey(store, survey_id)
        except Exception:  # as in `batch`
            continue
        yield survey


def load(store: Store, survey_id: str) -> Survey:
    survey, current = load_survey(store, survey_id), _batch.get()
    if current is None:
        return survey
    if (earlier := current.surveys.get(survey_id)) and _is_same(earlier, survey):
        vars(survey).update(vars(earlier) | vars(survey))
        return survey
    return _with_shared_blank(survey, current)


def _is_same(one: Survey, other: Survey) -> bool:
    """Personal details count only where they are disputed."""
    return (
        [getattr(one, name) for name in _COMPARED] == [getattr(other, name) for name in _COMPARED]
        and replace(one.house, personal=other.house.personal) == other.house
        and one.disputed_details == other.disputed_details
    )


def _with_shared_blank(survey: Survey, current: _Batch) -> Survey:
    """Surveys with no answers, as a roster leaves them, have one assessment among them."""
    if not survey.given:
        key = (survey.standard.id, *survey.decisions)
        if key not in current.blanks:
            current.blanks[key] = survey.assessment
        survey.assessment = current.blanks[key]
    return survey
