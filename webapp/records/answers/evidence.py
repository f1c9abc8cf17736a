"""Settling a recorded defect that no rule reads any longer: moving it to the right member, or withdrawing it."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict
from typing import Any, cast

from rules.engine import Member, Text, Unplaced
from rules.engine.answers import unwrap
from sync import Store
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.decisions.seen import CHANGED
from webapp.records.houses import clean_text
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE, NOTE, PHOTO, WITHDRAWN, Survey, Withdrawal

NO_REASON = Text("请写明撤回的理由。", "Say why it is withdrawn.")
NO_PLACE = Text("请选择它所在的构件。", "Choose the member that it is on.")
SETTLE_IT = Text(
    "这条损坏记录所在的构件已不在图上。请改记到正确的位置，或写明理由撤回。",
    "This defect no longer has a place in the house. Move it to the right member, or withdraw it with a reason.",
)


def places(survey: Survey, defect: Unplaced) -> list[Member]:
    """The members to which it could belong."""
    kind, context, parts = defect.fact.owner, survey.assessment.context, survey.standard.parts
    views = parts.views(context) if parts else [context]
    members = {each.id: each for view in views for each in view.listing(kind).members} if kind else {}
    return [each for each in members.values() if defect.fact.key(each) != defect.key]


def guard(survey: Survey, keys: Iterable[str]) -> None:
    """Refuse a plain edit of such a defect, as from a page that was opened before the plan changed."""
    answered = [key for key in keys if key in survey.given and survey.standard.facts[key.partition("@")[0]].adverse]
    if answered and any(each.key in answered for each in survey.assessment.unplaced):  # assessing is the slow part
        raise Refused(SETTLE_IT)


def withdraw(store: Store, survey_id: str, keys: Sequence[str], typed: str, *, seen: list[str], author: str) -> Survey:
    """Take these answers back. The report prints what they were, and why."""
    reason = clean_text(typed, "reason", LONGEST_NOTE)
    if not any(each.isalnum() for each in reason):
        raise Refused(NO_REASON, "reason")
    with store.transaction():
        survey = _as_seen(store, survey_id, keys, seen)
        withdrawals = [Withdrawal(key, unwrap(survey.given[key])[0], reason, author) for key in keys]
        values = dict.fromkeys(ANSWER + key for key in keys) | dict(logged(withdrawals))
        return saving.record(store, survey_id, values, author=author, action="withdraw")


def logged(withdrawals: Iterable[Withdrawal]) -> Iterator[tuple[str, Any]]:
    """Each under a key of its own, so that none replaces another."""
    for each in map(asdict, withdrawals):
        yield WITHDRAWN + hashlib.sha256(json.dumps(each, sort_keys=True).encode()).hexdigest()[:16], each


def move(store: Store, survey_id: str, key: str, member_id: str, *, seen: list[str], author: str) -> Survey:
    """Put the defect on another member, with its note and photos. Where that has a defect too, both stay in dispute."""
    with store.transaction():
        survey = _as_seen(store, survey_id, [key], seen)
        defect = next((each for each in survey.assessment.unplaced if each.key == key), None)
        member = defect and next((each for each in places(survey, defect) if each.id == member_id), None)
        if not defect or not member:
            raise Refused(NO_PLACE, "member")
        assert survey.state
        target = defect.fact.key(member)
        values = {ANSWER + key: None, ANSWER + target: survey.given[key]}
        if key in survey.notes:
            notes = filter(None, (survey.notes.get(target), survey.notes[key]))
            values |= {NOTE + key: None, NOTE + target: "\n".join(notes)}
        for photo in survey.photos:
            if photo.about == key:
                values[PHOTO + photo.id] = dict(cast(Any, survey.state.values(PHOTO + photo.id)[0]), about=target)
        there = survey.assessment.answers.values.get(target)
        kept = [ANSWER + target] if there is not None and defect.fact.is_adverse(there) else []
        replaces = list(survey.state.heads(each for each in values if each not in kept))
        if kept and not set(survey.state.heads(kept)).isdisjoint(replaces):  # one change gave both answers
            values[ANSWER + target] = {"any_of": [unwrap(survey.given[each])[0] for each in (target, key)]}
        return saving.record(store, survey_id, values, author=author, action="move", replaces=replaces)


def _as_seen(store: Store, survey_id: str, keys: Sequence[str], seen: list[str]) -> Survey:
    survey = load_survey(store, survey_id)
    assert survey.state
    if (
        not keys
        or set(keys) - survey.given.keys()
        or set(survey.state.heads(ANSWER + key for key in keys)) != set(seen)
    ):
        raise Refused(CHANGED)
    return survey
