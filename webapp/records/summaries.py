"""Keeping each survey's row in the store's list in step with the log and the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, NamedTuple

from rules.catalogue import VERSION
from sync import Store
from sync.changes import Change
from sync.database import chunks
from sync.errors import DamagedHistory, StoreError
from sync.examining import contained
from sync.personal_details import RIVAL
from sync.summaries import Summary
from webapp import progress
from webapp.records import ahead, briefs, county_decisions, loading, set_aside, standing
from webapp.records.model import House, NotFound, Survey, as_text, house_subject, survey_subject
from webapp.records.standing import Brief

AT_ONCE = 20  # surveys to a commit
MOST_HELD = 100  # in memory, with their assessments


class _Listed(NamedTuple):
    survey: Survey
    row: dict[str, Any]  # a `Summary` but for its rank
    brief: Brief


def summarise(store: Store, survey_id: str) -> Survey:
    survey = ahead.load(store, survey_id, loading.sources_of(store, survey_id))
    _put(store, [_listed(survey)])
    return survey


def summarise_many(store: Store, survey_ids: Iterable[str]) -> dict[str, Survey]:
    """One that cannot be read or assessed is left out, for `summarise` to say why."""
    listed = []
    for survey_id, found in loading.sources(store, survey_ids).items():
        try:
            listed.append(_listed(ahead.load(store, survey_id, found)))
        except StoreError:
            raise
        except Exception:
            continue
    _put(store, listed)
    return {each.survey.id: each.survey for each in listed}


def _listed(survey: Survey) -> _Listed:
    house = survey.house
    named = {"survey_id": survey.id, "house_id": house.id, "title": house.title, "search_text": _search_text(house)}
    return _Listed(survey, _of_survey(survey) | named, briefs.of(survey))


@ahead.once_for_blanks
def _of_survey(survey: Survey) -> dict[str, Any]:
    assessment, brief = survey.assessment, briefs.of(survey)
    cover = min(survey.photos, key=lambda photo: bool(photo.about), default=None)
    open_keys = len(assessment.unanswered) + len(assessment.answers.unconfirmed & assessment.asked)
    return {
        "standard": survey.standard.id,
        "conclusion": standing.outcome_of(assessment),
        "urgent": assessment.urgent or bool(brief.alarm),
        "answered": len(assessment.asked) - open_keys,
        "asked": len(assessment.asked),
        "cover": cover.thumbnail if cover else None,
        "signed": survey.current_report is not None,
        "removed": survey.removed,
        "rules_version": VERSION,
        "updated_at": survey.date,
        "brief": brief._replace(verdict=(_count(survey.changes), briefs.verdict(survey))).to_json(),
    }


def _put(store: Store, listed: Sequence[_Listed]) -> None:
    """Store the rows, and give each house's rank to the survey that stands for it."""
    fresh = {each.survey.id for each in listed}
    moved = [each.survey.id for each in listed if sum("house" in one.values for one in each.survey.changes) > 1]
    held = store.summaries.of_houses({*(each.survey.house.id for each in listed), *store.summaries.houses_of(moved)})
    others = {id: [row for row in rows if row.survey_id not in fresh] for id, rows in held.items()}
    of_house = {id: [*standing.briefs_in(rows)] for id, rows in others.items()}
    for each in listed:
        of_house[each.survey.house.id].append(each.brief)
    leads = {id: (found.lead.survey_id, found.rank) for id, its in of_house.items() if (found := standing.of(its))}
    ranks = dict(leads.values())
    store.summaries.put_many(Summary(**each.row, rank=ranks.get(each.survey.id, 0)) for each in listed)
    store.summaries.set_leads((id, *lead) for id, lead in leads.items() if others[id])
    for survey in (each.survey for each in listed if each.survey.acceptances):  # what it filled in may have lapsed
        for row in store.summaries.of_house(survey.house.id):
            if standing.stored(row.survey_id, row.brief, urgent=row.urgent).follows == survey.id != row.survey_id:
                refresh(store, [survey_subject(row.survey_id)])


def verdict(row: Summary | None, changes: Sequence[Change]) -> dict[str, Any] | None:
    """That of a survey's summary, if it was drawn from these changes under today's rules."""
    if row and row.rules_version == VERSION:
        match standing.stored(row.survey_id, row.brief, urgent=row.urgent).verdict:
            case [count, dict(said)] if count == _count(changes):
                return said
    return None


def _count(changes: Iterable[Change]) -> int:
    return sum(each.action != briefs.ASSESS for each in changes)


def _search_text(house: House) -> str:
    return " ".join((house.full_address, house.number, house.personal.get("householder", "")))


def _with_householder(row: Summary, name: str) -> Summary:
    address, number, _ = row.search_text.rpartition(House(row.house_id).number)
    return replace(row, search_text=f"{address}{number} {name}")


def preparing(
    store: Store, subjects: Iterable[str], derive: Callable[[Survey], object] = lambda _: None
) -> AbstractContextManager[None]:
    """Assess the surveys that these subjects touch, for a transaction in the block to summarise."""
    return ahead.stored(store, surveys_of(store, subjects), lambda survey: (_of_survey(survey), derive(survey)))


def take_first_details(store: Store, subjects: Iterable[str]) -> list[str]:
    """Make these houses findable by their householders. Returns the subjects that need a whole `refresh`.

    Personal details touch a result only where two people have given different ones.
    """
    subjects = [*subjects]
    private = store.private.get_many(each for each in subjects if each.startswith("house:"))
    people = {subject.removeprefix("house:"): loading.personal_in(held) for subject, held in private.items()}
    plain = {id: its.get("householder", "") for id, its in people.items() if RIVAL not in "".join(its.values())}
    held = store.summaries.of_houses(plain).items()
    store.summaries.put_many(_with_householder(row, plain[id]) for id, rows in held for row in reversed(rows))
    done = {*map(house_subject, plain)}
    return [subject for subject in subjects if subject not in done]


_CONCLUDED = "concluded_before"


def houses_of(store: Store, subjects: Iterable[str]) -> set[str]:
    named = [subject.partition(":") for subject in subjects]
    of_surveys = store.summaries.houses_of(id for kind, _, id in named if kind == "survey")
    return of_surveys | {id for kind, _, id in named if kind == "house"}


def surveys_of(store: Store, subjects: Iterable[str]) -> list[str]:
    """The surveys that changes to these subjects touch."""
    surveys: dict[str, None] = {}
    named = [subject.partition(":") for subject in subjects]
    held = store.summaries.of_houses(id for kind, _, id in named if kind == "house")
    for kind, _, id in named:
        if kind == "survey":
            surveys[id] = None
        elif kind == "house":
            surveys |= dict.fromkeys(row.survey_id for row in reversed(held[id]))
    return list(surveys)


def refresh(store: Store, subjects: Iterable[str]) -> None:
    """Summarise anew the surveys that changes to these subjects touch, and those of a county whose decisions change."""
    subjects = list(subjects)
    if counties := county_decisions.newly_changed(store, subjects):
        ids = surveys_of(store, [each for each in store.subjects("house:") if _is_in(store, each, counties)])
        asked = {*subjects}
        _reassess(store, [id for id in ids if survey_subject(id) not in asked])
    for part in chunks(surveys_of(store, subjects), MOST_HELD):
        with ahead.batch():
            done = summarise_many(store, part)
            for survey_id in (each for each in part if each not in done):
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


def _reassess(store: Store, survey_ids: Sequence[str]) -> None:
    """Summarise them anew, and note each whose result changes."""
    before = {row.survey_id: row for row in store.summaries.get_many(survey_ids)}
    refresh(store, map(survey_subject, survey_ids))
    pairs = ((before[row.survey_id], row) for row in store.summaries.get_many(before))
    changed = {new.survey_id: Reassessed(old.conclusion, new.conclusion, old.urgent, new.urgent) for old, new in pairs}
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
