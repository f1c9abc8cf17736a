"""Removing a survey, asking the office to, and bringing one back. `seen` is the `Survey.seen` that was shown."""

from __future__ import annotations

from typing import Any

from rules.engine import Text
from sync import Store
from sync.changes import State
from webapp.errors import Refused
from webapp.records import houses, saving, summaries
from webapp.records.decisions import roles
from webapp.records.decisions.removals import ASKED, DECIDED, REMOVED
from webapp.records.decisions.seen import check, stamp
from webapp.records.loading import load_survey
from webapp.records.model import LONGEST_NOTE, Survey, survey_subject

NO_REASON = Text("请写明删除这份调查的理由。", "Give the reason for removing this survey.")


def remove(store: Store, survey_id: str, reason: str = "", *, seen: str, author: str) -> Survey:
    """At an office this is a reviewer's decision. On a joined device, a guarded survey's removal is only asked for."""
    reason = houses.clean_text(reason, "reason", LONGEST_NOTE)
    with store.transaction():
        survey, deciding = load_survey(store, survey_id), roles.is_office(store)
        asking = not deciding and survey.guarded and roles.reaches_reviewers(store, State.of(survey.house_changes))
        before = survey.removal
        if survey.removed or (asking and before and before.asked and not before.overtaken and before.reason == reason):
            return survey
        check(seen, survey.seen)
        if not reason and (deciding or survey.guarded):
            raise Refused(NO_REASON, "reason")
        values: dict[str, Any] = {REMOVED: None, ASKED: None} | ({DECIDED: True} if deciding else {})
        values[ASKED if asking else REMOVED] = {"reason": reason, "saw": stamp(survey.changes)}
        return saving.record(store, survey_id, values, author=author, action="ask_removal" if asking else "remove")


def keep(store: Store, survey_id: str, *, seen: str, author: str) -> Survey:
    """Bring a removed survey back, or turn down or take back a request to remove it."""
    with store.transaction():
        survey = load_survey(store, survey_id)
        if survey.removal is None:
            return survey
        check(seen, survey.seen)
        action = "restore" if survey.removed else "keep"
        return saving.record(store, survey_id, {REMOVED: None, ASKED: None}, author=author, action=action)


def reconsider(store: Store) -> None:
    """After joining or leaving an office, which changes who may remove a guarded survey."""
    count = store.summaries.count(removed=None)
    rows = store.summaries.search(removed=None, limit=count) if count else []
    guarded = (row for row in rows if row.urgent or row.signed or row.removed)
    subjects = (survey_subject(row.survey_id) for row in guarded)
    summaries.refresh(store, [subject for subject in subjects if store.readable_state(subject).values(REMOVED)])
