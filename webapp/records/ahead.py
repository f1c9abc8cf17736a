"""Assessing a batch of surveys before the write lock is taken, and using the results under it.

A result is used only if all that it was drawn from is then as it was, so it is never out of date.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Any, TypeVar

from sync import Store
from sync.canonical import encode
from webapp.records import loading
from webapp.records.loading import Sources
from webapp.records.model import Survey

Result = TypeVar("Result")


_SIMPLE = (str, bool, int, float)
_BEGUN = frozenset({"house", "standard", "assigned"})  # all that a roster says in a survey


@dataclass
class _Batch:
    surveys: dict[str, Survey] = field(default_factory=dict)
    sources: dict[str, Sources] = field(default_factory=dict)  # of those that were loaded
    blanks: dict[object, Survey] = field(default_factory=dict)  # the first of each kind


_batch: ContextVar[_Batch | None] = ContextVar("batch", default=None)


def once(derive: Callable[[Survey], Result]) -> Callable[[Survey], Result]:
    """Keep the result with the survey. It must depend on the survey alone, and not on its personal details."""
    name = f"{derive.__module__}.{derive.__name__}"

    @wraps(derive)
    def kept(survey: Survey) -> Result:
        if name not in vars(survey):
            vars(survey)[name] = derive(survey)
        found: Result = vars(survey)[name]
        return found

    return kept


def once_for_blanks(derive: Callable[[Survey], Result]) -> Callable[[Survey], Result]:
    """As `once`, and one result serves all the blank surveys of a roster. It must name neither survey nor house."""
    kept = once(derive)
    return wraps(derive)(lambda survey: kept(vars(survey).get("first_blank", survey)))


@contextmanager
def batch() -> Iterator[None]:
    """In the block, `load` draws on what has been worked out in it, and in the blocks around it."""
    outer = _batch.get() or _Batch()
    before = _batch.set(_Batch({**outer.surveys}, {**outer.sources}, outer.blanks))
    try:
        yield
    finally:
        _batch.reset(before)


@contextmanager
def stored(store: Store, survey_ids: Iterable[str], derive: Callable[[Survey], object]) -> Iterator[None]:
    """A batch, in which `derive` has been called on these surveys."""
    with batch():
        for survey_id, found in loading.sources(store, survey_ids).items():
            with suppress(Exception):  # It is met again under the lock, by code that knows what to do about it.
                derive(load(store, survey_id, found))
        yield


@contextmanager
def drafted(surveys: Iterable[Survey], derive: Callable[[Survey], object]) -> Iterator[None]:
    """A batch, with the assessments of surveys that are about to be stored under these ids."""
    with batch():
        current = _batch.get()
        assert current
        for survey in surveys:
            derive(_with_shared_blank(survey, current))
            current.surveys[survey.id] = survey
            current.sources.pop(survey.id, None)
        yield


def load(store: Store, survey_id: str, found: Sources) -> Survey:
    if (current := _batch.get()) is None:
        return loading.survey_of(store, survey_id, found)
    earlier, before = current.surveys.get(survey_id), current.sources.get(survey_id)
    if earlier and before and _stands(earlier, before, found):
        survey = _with_details(earlier, found)
    else:
        survey = _with_shared_blank(loading.survey_of(store, survey_id, found), current)
        if earlier:
            _take_assessment(survey, earlier)
    current.surveys[survey_id], current.sources[survey_id] = survey, found
    return survey


def _stands(survey: Survey, before: Sources, now: Sources) -> bool:
    """Whether it would load as it did, personal details apart."""
    reads_more = survey.removal or survey.state is not before.survey.state
    same_logs = before.survey.data == now.survey.data and before.house.data == now.house.data
    return not reads_more and same_logs and before.county_decisions == now.county_decisions


def _with_details(earlier: Survey, found: Sources) -> Survey:
    """Personal details count only where they are disputed."""
    personal, edits = loading.personal_in(found.private.details), found.private.edits
    if (personal, edits) == (earlier.house.personal, earlier.personal_edits):
        return earlier
    survey = replace(earlier, house=replace(earlier.house, personal=personal), personal_edits=edits)
    if survey.disputed_details == earlier.disputed_details:
        vars(survey).update(vars(earlier) | vars(survey))
    else:
        _take_assessment(survey, earlier)
    return survey


def _take_assessment(survey: Survey, earlier: Survey) -> None:
    """If the rules would be given the same."""
    if "assessment" in vars(earlier) and survey.standard is earlier.standard and _is_same(survey.given, earlier.given):
        survey.recorded = earlier.recorded
        if (survey.lapsed, survey.decisions) == (earlier.lapsed, earlier.decisions):
            survey.assessment = earlier.assessment


def _is_same(one: Mapping[str, Any], other: Mapping[str, Any]) -> bool:
    """Python alone would hold True equal to 1."""
    return one == other and all(
        type(answer) is type(other[key]) and (type(answer) in _SIMPLE or encode(answer) == encode(other[key]))
        for key, answer in one.items()
    )


def _with_shared_blank(survey: Survey, current: _Batch) -> Survey:
    """Surveys with no answers have one assessment among them, and those that a roster has only begun share more."""
    if not survey.given:
        kind = (survey.standard.id, *survey.decisions)
        survey.assessment = current.blanks.setdefault(kind, survey).assessment
        if len(survey.changes) == 1 and (said := survey.changes[0]).values.keys() <= _BEGUN and not said.rivals:
            vars(survey)["first_blank"] = current.blanks.setdefault((kind, repr(said.values.get("assigned"))), survey)
    return survey
