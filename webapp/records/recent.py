"""The survey that a screen last showed, with its assessment, for the answer that comes from that screen."""

from __future__ import annotations

import threading
from weakref import ref

from sync import Store
from webapp.records.loading import load_survey
from webapp.records.model import Survey


class _Last(threading.local):  # An assessment goes on working things out as it is read, so threads share none.
    held: tuple[object, Survey] | None = None


_last = _Last()


def keep(store: Store, survey: Survey) -> Survey:
    """Call it in the transaction or snapshot in which the survey was loaded."""
    _last.held = _moment(store, survey.id), survey
    return survey


def load(store: Store, survey_id: str) -> Survey:
    """The survey that was kept, if nothing at all has entered the log or the personal details since."""
    if _last.held and _last.held[0] == _moment(store, survey_id):
        return _last.held[1]
    return load_survey(store, survey_id)


def _moment(store: Store, survey_id: str) -> object:
    return ref(store), survey_id, store.log.head()
