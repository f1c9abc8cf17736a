"""What each survey waits for, kept in the device's settings so that its list need not read the log.

A device that has never taken in another's records keeps no such notes.
"""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from sync import Store, StoreError
from webapp.houses import visits
from webapp.records import summaries
from webapp.records.decisions import reviews
from webapp.records.households import calls
from webapp.records.loading import load_surveys
from webapp.records.model import Survey
from webapp.survey import disputes

_KEY = "attention"


class Needs(NamedTuple):
    assigned: str = ""
    standing: str = ""
    disputed: bool = False
    visit: str = ""  # as `visits.awaited` gives it
    dates: Sequence[str] = ("", "")  # for that visit
    call: Sequence[str] = ()  # the last that led to no survey


def current(store: Store) -> dict[str, Needs]:
    """By survey id. Those that wait for nothing are left out."""
    return refresh(store) if store.settings.get(_KEY) else {}


def refresh(store: Store) -> dict[str, Needs]:
    kept, position = store.settings.get(_KEY) or {"at": 0, "needs": {}}, store.position()
    needs = {id: Needs(*each) for id, each in kept["needs"].items()}
    if kept["at"] != position:
        changed = summaries.surveys_of(store, store.subjects_since(kept["at"]))
        needs |= dict.fromkeys(changed, Needs()) | {each.id: _needs(each) for each in load_surveys(store, changed)}
        needs = {id: each for id, each in needs.items() if any(each[:4])}
        with suppress(StoreError):  # On a full disk they are worked out again next time.
            store.settings.set(_KEY, {"at": position, "needs": {id: list(each) for id, each in needs.items()}})
    return needs


def _needs(survey: Survey) -> Needs:
    if survey.removed:
        return Needs()
    disputed = bool(disputes.of_answers(survey) or survey.disputed_details)
    visit = list(reviews.assigned_dates(survey.state)), list(max(calls.made(survey.state), default=()))
    return Needs(reviews.assigned(survey), reviews.state(survey), disputed, visits.awaited(survey), *visit)
