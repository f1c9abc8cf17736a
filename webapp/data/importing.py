"""Taking survey files into the store, each once however often it is given."""

from __future__ import annotations

import hashlib
import json
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count
from typing import Any

from sync import Store, StoreError
from sync.summaries import Summary
from webapp import progress
from webapp.data.survey_file import public, read_survey, rests_on, write_survey
from webapp.errors import Refused
from webapp.records import houses, saving
from webapp.records.answers import evidence, opinions
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import NOTE, NotFound, Survey, house_subject, survey_subject

_SAVED = "saved_file:"  # settings: by a file's digest, the survey that it was saved from
_AT_ONCE = 10  # surveys to a commit


def import_surveys(store: Store, surveys: Sequence[Survey], *, author: str) -> Iterator[tuple[Survey, bool]]:
    """As `import_survey`, a few to a commit. An import that is cut short is finished by running it again."""
    listed: dict[str, list[Summary]] = {}
    for row in store.summaries.search(limit=store.summaries.count()):
        listed.setdefault(row.title, []).append(row)
    for start in range(0, len(surveys), _AT_ONCE):
        with store.transaction():
            part = surveys[start : start + _AT_ONCE]
            stored = [_import(store, each, listed.get(each.house.title, ()), author) for each in part]
        yield from stored
        progress.tell_share(start + len(part), len(surveys))
        time.sleep(0.005)  # A running app polls for the lock, and would otherwise never find it free.


def import_survey(store: Store, survey: Survey, *, author: str) -> tuple[Survey, bool]:
    """Store what `read_survey` gave as a new house. Content that was imported or saved here is left as it stands."""
    return _import(store, survey, store.summaries.search(survey.house.title[:100]), author)


def _import(store: Store, survey: Survey, alike: Sequence[Summary], author: str) -> tuple[Survey, bool]:
    content = _content(survey)
    # Personal details stay out of the ids, which outlive their erasure. Houses alike but for them are numbered.
    digest = json.dumps([survey.standard.id, content], sort_keys=True)
    with store.transaction():
        if saved := _saved_here(store, survey, alike):
            return saved, False
        for twin in count():
            ids = hashlib.sha256(f"{twin} {digest}".encode()).hexdigest()
            house_id, survey_id = ids[:32], ids[32:]
            if not store.history(survey_subject(survey_id)):
                break
            if _same_people(store, house_subject(house_id), survey.house.personal):
                return load_survey(store, survey_id), False
        details: dict[str, Any] = content["house"] | dict(survey.house.personal)
        details |= {name: str(value) for name, value in details.pop("position", {}).items()}
        houses.describe(store, house_id, details, author=author)
        values: dict[str, Any] = {"house": house_id, "standard": survey.standard.id}
        values |= {"date": survey.date} if survey.date else {}
        values |= {ANSWER + key: answer for key, answer in content["answers"].items()}
        values |= {NOTE + key: note for key, note in survey.notes.items()}
        values |= dict(evidence.logged(survey.withdrawn))
        values |= {opinions.RESTS_ON + key: basis for key, basis in rests_on(survey).items()}
        return saving.record(store, survey_id, values, author=author, action="import"), True


def save_survey(store: Store, survey: Survey) -> bytes:
    """A stored survey's file. The store will know it again, however the survey is edited meanwhile."""
    written = write_survey(survey)
    with suppress(StoreError, Refused):  # A full disk must not keep work from being saved elsewhere.
        store.settings.set(_SAVED + _digest(read_survey(written)), survey.id)
    return written


def _saved_here(store: Store, read: Survey, alike: Sequence[Summary]) -> Survey | None:
    """The stored survey that this file was saved from, or that says just the same. A saved file names no people."""
    if read.house.personal:
        return None
    with suppress(NotFound):
        return load_survey(store, str(store.settings.get(_SAVED + _digest(read))))
    for row in alike if read.house.title else ():
        if (row.title, row.standard, row.updated_at) == (read.house.title, read.standard.id, read.date):
            with suppress(Refused):
                stored = load_survey(store, row.survey_id)
                if _digest(read_survey(write_survey(stored))) == _digest(read):
                    return stored
    return None


def _content(survey: Survey) -> dict[str, Any]:
    lapsed = {"lapsed": sorted(survey.lapsed)} if survey.lapsed else {}
    return public(survey) | lapsed


def _digest(survey: Survey) -> str:
    return hashlib.sha256(json.dumps([survey.standard.id, _content(survey)], sort_keys=True).encode()).hexdigest()


def _same_people(store: Store, subject: str, personal: Mapping[str, str]) -> bool:
    """Details that were erased match any, so that an old file cannot bring them back."""
    if personal.items() <= store.private.get(subject).items():
        return True
    return any(entry.subject == subject and entry.erasures and not entry.details for entry in store.private.entries())
