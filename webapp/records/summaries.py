"""Keeping each survey's row in the store's list in step with the log and the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple

from rules.catalogue import VERSION
from sync import Store
from sync.changes import Change
from sync.errors import DamagedHistory
from sync.examining import contained
from sync.personal_details import RIVAL
from sync.summaries import Summary
from webapp import progress
from webapp.records import ahead, briefs, county_decisions, set_aside, standing
from webapp.records.loading import load_house
from webapp.records.model import House, NotFound, Survey, as_text, survey_subject

AT_ONCE = 20  # surveys to a commit


def summarise(store: Store, survey_id: str) -> Survey:
    survey = ahead.load(store, survey_id)
    house, assessment, brief = survey.house, survey.assessment, briefs.of(survey)
    moved = sum("house" in each.values for each in survey.changes) > 1
    former = store.summaries.houses_of([survey_id]) if moved else ()
    cover = min(survey.photos, key=lambda photo: bool(photo.about), default=None)
    open_keys = len(assessment.unanswered) + len(assessment.answers.unconfirmed & assessment.asked)
    store.summaries.put(
        Summary(
            survey_id=survey.id,
            house_id=house.id,
            standard=survey.standard.id,
            title=house.title,
            search_text=_search_text(house),
            conclusion=standing.outcome_of(assessment),
            urgent=assessment.urgent or bool(brief.alarm),
            answered=len(assessment.asked) - open_keys,
            asked=len(assessment.asked),
            cover=cover.thumbnail if cover else None,
            signed=survey.current_report is not None,
            removed=survey.removed,
            rules_version=VERSION,
            updated_at=survey.date,
            brief=brief._replace(verdict=(_count(survey.changes), briefs.verdict(survey))).to_json(),
        )
    )
    for house_id in {house.id, *former}:
        if found := standing.of_house(store, house_id):
            store.summaries.set_lead(house_id, found.lead.survey_id, found.rank)
    for row in store.summaries.of_house(house.id) if survey.acceptances else ():  # what it filled in may have lapsed
        if standing.stored(row.survey_id, row.brief, urgent=row.urgent).follows == survey.id != row.survey_id:
            refresh(store, [survey_subject(row.survey_id)])
    return survey


def verdict(store: Store, survey_id: str, changes: Sequence[Change]) -> dict[str, Any] | None:
    """That of the survey's summary, if it was drawn from these changes under today's rules."""
    if (row := store.summaries.get(survey_id)) and row.rules_version == VERSION:
        match standing.stored(survey_id, row.brief, urgent=row.urgent).verdict:
            case [count, dict(said)] if count == _count(changes):
                return said
    return None


def _count(changes: Iterable[Change]) -> int:
    return sum(each.action != briefs.ASSESS for each in changes)


def _search_text(house: House) -> str:
    return " ".join((house.full_address, house.number, house.personal.get("householder", "")))


def preparing(
    store: Store, subjects: Iterable[str], derive: Callable[[Survey], object] = briefs.of
) -> AbstractContextManager[None]:
    """Assess the surveys that these subjects touch, for a transaction in the block to summarise."""
    return ahead.batch(ahead.readable(store, surveys_of(store, subjects)), derive)


def take_first_details(store: Store, subjects: Iterable[str]) -> list[str]:
    """Make these houses findable by their householders. Returns the subjects that need a whole `refresh`.

    Personal details touch a result only where two people have given different ones.
    """
    others = []
    for subject in subjects:
        kind, _, id = subject.partition(":")
        house = load_house(store, id) if kind == "house" and store.log.readable(subject) else None
        if house is None or any(RIVAL in text for text in house.personal.values()):
            others.append(subject)
            continue
        for row in reversed(store.summaries.of_house(id)):
            store.summaries.put(replace(row, search_text=_search_text(house)))
    return others


_CONCLUDED = "concluded_before"


def houses_of(store: Store, subjects: Iterable[str]) -> set[str]:
    named = [subject.partition(":") for subject in subjects]
    of_surveys = store.summaries.houses_of(id for kind, _, id in named if kind == "survey")
    return of_surveys | {id for kind, _, id in named if kind == "house"}


def surveys_of(store: Store, subjects: Iterable[str]) -> list[str]:
    """The surveys that changes to these subjects touch."""
    surveys: dict[str, None] = {}
    for subject in subjects:
        kind, _, id = subject.partition(":")
        if kind == "survey":
            surveys[id] = None
        elif kind == "house":
            surveys |= dict.fromkeys(row.survey_id for row in reversed(store.summaries.of_house(id)))
    return list(surveys)


def refresh(store: Store, subjects: Iterable[str]) -> None:
    """Summarise anew the surveys that changes to these subjects touch, and those of a county whose decisions change."""
    subjects = list(subjects)
    if counties := county_decisions.newly_changed(store, subjects):
        ids = surveys_of(store, [each for each in store.subjects("house:") if _is_in(store, each, counties)])
        _reassess(store, [id for id in ids if survey_subject(id) not in subjects])
    with ahead.batch():
        for survey_id in surveys_of(store, subjects):
            try:
                summarise(store, survey_id)
            except NotFound:  # of a standard that this version does not have; it stays in the log
                continue
            except DamagedHistory:
                set_aside.summarise(store, survey_id)


def behind(store: Store) -> list[str]:
    """The surveys that an upgrade has left with an outdated summary, or none."""
    stale, stored = store.summaries.stale(VERSION), store.subjects("survey:")
    if len(stored) != store.summaries.count(removed=None):
        stale += [id for subject in stored if store.summaries.get(id := subject.partition(":")[2]) is None]
    return stale


@contained
def catch_up_with(store: Store, survey_ids: Sequence[str]) -> None:
    """One commit."""
    with preparing(store, map(survey_subject, survey_ids)), store.transaction():
        _reassess(store, survey_ids)


@contained
def catch_up(store: Store) -> None:
    """Bring the whole list into line with the rules and the log. If this is cut short, what it has done is kept."""
    stale = behind(store)
    for start in range(0, len(stale), AT_ONCE):
        progress.tell_share(start, len(stale))
        catch_up_with(store, stale[start : start + AT_ONCE])


def _is_in(store: Store, house: str, counties: list[str]) -> bool:
    return as_text(store.readable_state(house).values("county")) in counties


def _reassess(store: Store, survey_ids: Iterable[str]) -> None:
    """Summarise them anew, and note each whose result changes."""
    changed = {}
    for survey_id in survey_ids:
        before = store.summaries.get(survey_id)
        refresh(store, [survey_subject(survey_id)])
        if before and (after := store.summaries.get(survey_id)):
            changed[survey_id] = Reassessed(before.conclusion, after.conclusion, before.urgent, after.urgent)
    changed = {id: each for id, each in changed.items() if each.differs}
    if changed:
        store.settings.set(_CONCLUDED, {id: [*each] for id, each in (reassessed(store) | changed).items()})


class Reassessed(NamedTuple):
    """A survey's conclusion and urgency, before and after an update of the rules."""

    before: str
    after: str
    was_urgent: bool = False
    is_urgent: bool = False

    @property
    def differs(self) -> bool:
        return (self.before, self.was_urgent) != (self.after, self.is_urgent)

    def holds_for(self, row: Summary | None) -> bool:
        """It is news until an answer changes the result again."""
        return row is not None and not row.removed and (row.conclusion, row.urgent) == (self.after, self.is_urgent)


def reassessed(store: Store) -> dict[str, Reassessed]:
    """The surveys whose conclusion or urgency an update of the rules changed."""
    return {id: Reassessed(*each) for id, each in store.settings.get(_CONCLUDED, {}).items()}
