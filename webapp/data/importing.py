"""Taking survey files into the store, each once however often it is given."""

from __future__ import annotations

import json
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from itertools import count
from typing import Any, NamedTuple

from sync import Store, StoreError
from sync.canonical import sha256
from sync.store import Edit
from sync.summaries import Summary
from webapp import progress
from webapp.data.survey_file import public, read_survey, rests_on, write_survey
from webapp.errors import Refused
from webapp.records import ahead, briefs, county_decisions, houses, summaries
from webapp.records.answers import evidence, opinions
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import NOTE, House, NotFound, Survey, house_subject, survey_subject

_SAVED = "saved_file:"  # settings: by a file's digest, the survey that it was saved from
_AT_ONCE = 25  # surveys to a commit

Changed = Callable[[Store, Collection[str]], None]


def import_surveys(
    store: Store, surveys: Sequence[Survey], *, author: str, changed: Changed | None = None
) -> Iterator[tuple[Survey, bool]]:
    """As `import_survey`, a few to a commit. An import that is cut short is finished by running it again.

    `changed` is told of the new subjects in their transaction.
    """
    listed: dict[str, list[Summary]] = {}
    for row in store.summaries.search(limit=store.summaries.count()):
        listed.setdefault(row.title, []).append(row)
    for start in range(0, len(surveys), _AT_ONCE):
        yield from _import(store, surveys[start : start + _AT_ONCE], listed, author, changed)
        progress.tell_share(min(start + _AT_ONCE, len(surveys)), len(surveys))


def import_survey(store: Store, survey: Survey, *, author: str) -> tuple[Survey, bool]:
    """Store what `read_survey` gave as a new house. Content that was imported or saved here is left as it stands."""
    title = survey.house.title
    return _import(store, [survey], {title: store.summaries.search(title[:100])}, author)[0]


class _File:
    """What one file would add to the store."""

    def __init__(self, store: Store, read: Survey) -> None:
        self.survey = survey = replace(read, given=dict(sorted(read.given.items())))  # as the log gives them
        content = _content(survey)
        # Personal details stay out of the ids, which outlive their erasure. Houses alike but for them are numbered.
        self.spelt = _spelt(survey, content)
        details: dict[str, Any] = content["house"] | dict(survey.house.personal)
        details |= {name: str(value) for name, value in details.pop("position", {}).items()}
        self.details, self.personal = houses.read_details(store, House(), details)
        self.values: dict[str, Any] = {"standard": survey.standard.id} | ({"date": survey.date} if survey.date else {})
        self.values |= {ANSWER + key: answer for key, answer in survey.given.items()}
        self.values |= {NOTE + key: note for key, note in survey.notes.items()}
        self.values |= dict(evidence.logged(survey.withdrawn))
        self.values |= {opinions.RESTS_ON + key: basis for key, basis in rests_on(survey).items()}


class _Ids(NamedTuple):
    house: str
    survey: str
    new: bool


def _import(
    store: Store,
    surveys: Sequence[Survey],
    listed: Mapping[str, Sequence[Summary]],
    author: str,
    changed: Changed | None = None,
) -> list[tuple[Survey, bool]]:
    """One commit. The surveys are assessed before the lock is taken."""
    files = [_File(store, each) for each in surveys]
    saved = {file: found for file in files if (found := _saved_here(store, file, listed))}
    unsaved = [file for file in files if file not in saved]
    drafts = _drafts(store, _ids(store, unsaved))
    with ahead.drafted(drafts, briefs.of), store.transaction():
        placed = _ids(store, unsaved)
        new = {file: ids for file, ids in placed.items() if ids.new}
        made = store.record_many(edit for file, ids in new.items() for edit in _edits(file, ids, author))
        store.private.set_many({house_subject(ids.house): file.personal for file, ids in new.items() if file.personal})
        added = summaries.summarise_many(store, (ids.survey for ids in new.values()))
        if changed:
            changed(store, [each.subject for each in made])
        stored = saved | {
            file: added.get(ids.survey) or (summaries.summarise if ids.new else load_survey)(store, ids.survey)
            for file, ids in placed.items()
        }
    return [(stored[file], file in new) for file in files]


def _ids(store: Store, files: Sequence[_File]) -> dict[_File, _Ids]:
    """Of each file's house and survey, if they were stored in turn."""
    found: dict[_File, _Ids] = {}
    coming: dict[str, Mapping[str, str]] = {}  # the people of each new house
    for file in files:
        for twin in count():
            digits = sha256(f"{twin} {file.spelt}".encode())
            house_id, survey_id = digits[:32], digits[32:]
            new = house_id not in coming and not store.log.changes(survey_subject(survey_id))
            if new or _same_people(store, house_id, file.personal, coming):
                found[file] = _Ids(house_id, survey_id, new)
                coming |= {house_id: file.personal} if new else {}
                break
    return found


def _drafts(store: Store, placed: Mapping[_File, _Ids]) -> Iterator[Survey]:
    """The new ones as they will be assessed here: under this store's standing decisions, and not under a file's."""
    in_force = cache(partial(county_decisions.in_force, store))
    for file, ids in placed.items():
        if ids.new:
            file.survey.id, file.survey.county_decisions = ids.survey, in_force(file.details.get("county", ""))
            yield file.survey


def _edits(file: _File, ids: _Ids, author: str) -> Iterator[Edit]:
    if file.details:
        yield Edit(house_subject(ids.house), file.details, author, "describe")
    yield Edit(survey_subject(ids.survey), {"house": ids.house, **file.values}, author, "import")


def save_survey(store: Store, survey: Survey) -> bytes:
    """A stored survey's file. The store will know it again, however the survey is edited meanwhile."""
    written = write_survey(survey)
    with suppress(StoreError, Refused):  # A full disk must not keep work from being saved elsewhere.
        store.settings.set(_SAVED + _digest(read_survey(written)), survey.id)
    return written


def _saved_here(store: Store, file: _File, listed: Mapping[str, Sequence[Summary]]) -> Survey | None:
    """The stored survey that this file was saved from, or that says just the same. A saved file names no people."""
    if (read := file.survey).house.personal:
        return None
    if survey_id := store.settings.get(_SAVED + (digest := sha256(file.spelt.encode()))):
        with suppress(NotFound):
            return load_survey(store, str(survey_id))
    for row in listed.get(read.house.title, ()) if read.house.title else ():
        if (row.title, row.standard, row.updated_at) == (read.house.title, read.standard.id, read.date):
            with suppress(Refused):
                stored = load_survey(store, row.survey_id)
                if _digest(read_survey(write_survey(stored))) == digest:
                    return stored
    return None


def _content(survey: Survey) -> dict[str, Any]:
    lapsed = {"lapsed": sorted(survey.lapsed)} if survey.lapsed else {}
    return public(survey) | lapsed


def _spelt(survey: Survey, content: Mapping[str, Any]) -> str:
    return json.dumps([survey.standard.id, content], sort_keys=True)


def _digest(survey: Survey) -> str:
    return sha256(_spelt(survey, _content(survey)).encode())


def _same_people(
    store: Store, house_id: str, personal: Mapping[str, str], coming: Mapping[str, Mapping[str, str]]
) -> bool:
    """Details that were erased match any, so that an old file cannot bring them back."""
    held = store.private.entry(house_subject(house_id))
    return personal.items() <= coming.get(house_id, held.details).items() or (held.erased and not held.details)
