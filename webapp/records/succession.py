"""Which surveys of a house came after which, and what the later knew of the earlier.

When a survey begins, each other survey of its house gets the key `seen_by:<the new survey's id>`. Its value lists the
changes to that survey's answers, and the orders for rework, which the device held then. No date or clock is consulted.
A survey that has no such record, such as one made on another device meanwhile, gets it when a person confirms that it
covers the other.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import replace

from rules.engine import Outcome, Severity
from sync.changes import Change, State
from webapp.records import works
from webapp.records.answers.stored_answers import ANSWER, as_given
from webapp.records.decisions import seen
from webapp.records.model import SELF_CHECK, Survey

SEEN_BY = "seen_by:"  # {"saw": a stamp}, with "by" and "why" where a person confirmed it
FOLLOWS = "follows"  # the id of the survey whose plan of work this one was started from


def later(survey: Survey) -> list[str]:
    """The surveys that are recorded as coming after this one."""
    keys = survey.state.keys() if survey.state else ()
    return [key.removeprefix(SEEN_BY) for key in keys if key.startswith(SEEN_BY)]


def followed(survey: Survey) -> str:
    return next(map(str, survey.state.values(FOLLOWS)), "") if survey.state else ""


def confirmations(survey: Survey) -> list[tuple[str, str]]:
    """Who confirmed that a later survey covers this one, and why."""
    return [
        (str(each.get("by")), str(each["why"])) for id in later(survey) for each in _held(survey, id) if "why" in each
    ]


def knowing(survey: Survey) -> list[str]:
    """Those of the later surveys that knew of every warning that this one holds now."""
    return [id for id in later(survey) if any(_knew(survey, each.get("saw")) for each in _held(survey, id))]


def _held(survey: Survey, later_id: str) -> list[dict[str, object]]:
    return [each for each in survey.state.values(SEEN_BY + later_id) if isinstance(each, dict)] if survey.state else []


def _knew(survey: Survey, stamp: object) -> bool:
    """An answer given since is harmless if every warning was there before it, and none rests on it."""
    changes = _evidence(survey.changes)
    unseen = seen.newer(changes, stamp)
    if not unseen:
        return True
    edited = {key for change in unseen for key in change.values}
    if SELF_CHECK in edited or any(
        works.orders_rework(key, each) for key in edited for each in works.values(survey, key)
    ):
        return False
    held = State.of(set(changes).difference(unseen)).items()
    then = as_given({key.removeprefix(ANSWER): values for key, values in held if key.startswith(ANSWER)})
    untouched = {key: value for key, value in survey.given.items() if ANSWER + key not in edited}
    return all(_warnings(survey) <= _warnings(replace(survey, given=given)) for given in (then, untouched))


def _warnings(survey: Survey) -> set[Hashable]:
    found = survey.assessment
    worst = found.so_far or found.conclusion
    missed = (each for each in found.findings if each.outcome is Outcome.NOT_MET)
    return {
        *((each.note.says, each.member and each.member.id) for each in found.alarms),
        *((each.check, each.member and each.member.id) for each in missed),
        *([worst.id] if worst.severity > Severity.UNKNOWN else []),
    }


def _evidence(changes: Iterable[Change]) -> list[Change]:
    return [each for each in changes if any(_is_evidence(*said) for said in each.values.items())]


def _is_evidence(key: str, value: object) -> bool:
    return key.startswith(ANSWER) or key == SELF_CHECK or works.orders_rework(key, value)
