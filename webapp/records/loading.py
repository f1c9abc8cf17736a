"""Loading a house or a survey from the change log."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import MISSING, fields
from functools import cache
from typing import Any, NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import Standard
from rules.facts.county import StandingDecision
from sync import Store
from sync.changes import Change, State
from sync.database import chunks
from sync.errors import DamagedHistory
from sync.packs import Pack
from sync.personal_details import Entry
from webapp.records import county_decisions, works
from webapp.records.answers import built_answers, opinions
from webapp.records.answers.stored_answers import ANSWER, as_given
from webapp.records.decisions import removals, roles
from webapp.records.marks import from_log
from webapp.records.model import (
    ACCEPTANCE,
    CAPTION,
    DETAILS,
    MARKS,
    NOTE,
    PERSONAL,
    PHOTO,
    REPORT,
    WITHDRAWN,
    WORK_PHOTO,
    House,
    NotFound,
    Photo,
    Position,
    SignedReport,
    Survey,
    Withdrawal,
    as_text,
    house_subject,
    survey_subject,
)
from webapp.records.succession import FOLLOWS

_TYPES = {"str": (str,), "int": (int,), "float": (int, float), "float | None": (int, float, type(None))}


class Sources(NamedTuple):
    """What a survey is loaded from. Only one that follows another, or that someone would remove, reads more."""

    survey: Pack
    house: Pack
    private: Entry
    county_decisions: Sequence[StandingDecision]


def load_house(store: Store, house_id: str) -> House:
    subject = house_subject(house_id)
    return _house(house_id, store.state(subject), store.private.get(subject))


def _house(house_id: str, state: State, private: Mapping[str, str]) -> House:
    details = {name: as_text(state.values(name)) for name in DETAILS}
    position = next(filter(None, (_build(Position, each) for each in state.values("position"))), None)
    return House(house_id, **details, position=position, personal=personal_in(private))


def personal_in(private: Mapping[str, str]) -> dict[str, str]:
    return {name: text for name, text in private.items() if name in PERSONAL}


def load_survey(store: Store, survey_id: str) -> Survey:
    return survey_of(store, survey_id, sources_of(store, survey_id))


def load_surveys(store: Store, survey_ids: Iterable[str]) -> Iterator[Survey]:
    """One that is damaged, or that `load_survey` would not find, is left out."""
    for part in chunks(survey_ids, 100):
        for survey_id, found in sources(store, part).items():
            with suppress(NotFound):
                yield survey_of(store, survey_id, found)


def survey_from(store: Store, survey_id: str, changes: Sequence[Change]) -> Survey:
    """The survey that these changes add up to, whether or not the log holds them all."""
    pack = Pack.of(survey_subject(survey_id), [*dict.fromkeys(changes)])
    return survey_of(store, survey_id, _whole(_around(store, {survey_id: pack}), survey_id, pack))


def sources(store: Store, survey_ids: Iterable[str]) -> dict[str, Sources]:
    """In three reads. A survey that is damaged, or whose house is, is left out."""
    ids = {survey_subject(id): id for id in survey_ids}
    return _around(store, {ids[subject]: pack for subject, pack in store.log.packs(ids).items()})


def sources_of(store: Store, survey_id: str) -> Sources:
    """Raises DamagedHistory."""
    subject = survey_subject(survey_id)
    if (pack := store.log.packs([subject]).get(subject)) is None:
        raise DamagedHistory(subject)
    return _whole(_around(store, {survey_id: pack}), survey_id, pack)


def _around(store: Store, surveys: Mapping[str, Pack]) -> dict[str, Sources]:
    homes = {id: house_subject(_house_id(pack)) for id, pack in surveys.items()}
    houses, private = store.log.packs({*homes.values()}), store.private.entries_of({*homes.values()})
    counties = {home: as_text(pack.state.values("county")) for home, pack in houses.items()}
    decisions = {county: county_decisions.in_force(store, county) for county in {*counties.values()}}
    return {
        id: Sources(surveys[id], houses[home], private[home], decisions[counties[home]])
        for id, home in homes.items()
        if home in houses
    }


def _whole(found: Mapping[str, Sources], survey_id: str, pack: Pack) -> Sources:
    if survey_id not in found:
        raise DamagedHistory(house_subject(_house_id(pack)))
    return found[survey_id]


def _house_id(survey: Pack) -> str:
    return as_text(survey.state.values("house")[:1])


def survey_of(store: Store, survey_id: str, found: Sources) -> Survey:
    changes, state = [*found.survey.changes], found.survey.state
    house_id, standard = _house_id(found.survey), STANDARDS.get(as_text(state.values("standard")[:1]))
    if not house_id or standard is None:
        raise NotFound(survey_id)
    if followed := as_text(state.values(FOLLOWS)[:1]):
        state = built_answers.state_of(changes, _established(store, followed, standard))
    held = _by_prefix(state)
    survey = Survey(
        survey_id,
        _house(house_id, found.house.state, found.private.details),
        standard,
        given=as_given(held[ANSWER]),
        date=as_text(state.values("date")),
        notes={key: as_text(values) for key, values in held[NOTE].items()},
        photos=_photos(held[PHOTO], state),
        reports=_signed(held[REPORT]),
        work_photos=_photos(held[WORK_PHOTO]),
        acceptances=_signed(held[ACCEPTANCE]),
        withdrawn=tuple(filter(None, (_build(Withdrawal, each[0]) for _, each in sorted(held[WITHDRAWN].items())))),
        state=state,
        bases=opinions.bases(standard, changes, state, held[ANSWER]),
        removal=removals.current(store, changes, state),
        changes=changes,
        house_changes=[*found.house.changes],
        personal_edits=found.private.edits,
        county_decisions=found.county_decisions,
    )
    if (removal := survey.removal) and not (removal.asked or removal.overtaken):
        survey.removed = removal.decided or not survey.guarded or not roles.reaches_reviewers(store, found.house.state)
    return survey


def _established(store: Store, survey_id: str, standard: Standard) -> dict[str, Any]:
    """By that survey's accepted work. Nothing, while its record is damaged or has not arrived."""
    state = store.readable_state(survey_subject(survey_id))
    sheets = _signed(_by_prefix(state)[ACCEPTANCE])
    return works.established(Survey(survey_id, House(), standard, {}, state=state, acceptances=sheets))


def _photos(held: Mapping[str, tuple[Any, ...]], state: State | None = None) -> tuple[Photo, ...]:
    """With the captions and marks that the state holds."""
    found = []
    for id, values in held.items():
        said: dict[str, Any] = {}
        if state:
            said = {"caption": as_text(state.values(CAPTION + id)), "marks": from_log(state.values(MARKS + id))}
        found.append(_build(Photo, values[0], id=id, **said))
    return tuple(sorted(filter(None, found), key=lambda photo: (photo.order, photo.id))) if found else ()


def _signed(held: Mapping[str, tuple[Any, ...]]) -> tuple[SignedReport, ...]:
    if not held:
        return ()
    reports = (_build(SignedReport, values[0], blob=blob) for blob, values in held.items())
    return tuple(sorted(filter(None, reports), key=lambda report: (report.order, report.blob)))


def _by_prefix(state: State) -> dict[str, dict[str, tuple[Any, ...]]]:
    held: dict[str, dict[str, tuple[Any, ...]]] = defaultdict(dict)
    for key, values in state.items():
        kind, colon, rest = key.partition(":")
        held[kind + colon][rest] = values
    return held


def _build(kind: Any, stored: Any, **more: Any) -> Any:
    """Fields that a later version added are left in the log, and so is a whole record that cannot be read: None."""
    if not isinstance(stored, dict):
        return None
    known = {}
    for name, types, needed in _fields(kind):
        if name in stored and name not in more:
            if types is not None and type(stored[name]) not in types:
                return None
            known[name] = stored[name]
        elif needed and name not in more:
            return None
    return kind(**known, **more)


@cache
def _fields(kind: Any) -> list[tuple[str, tuple[type, ...] | None, bool]]:
    """Each with the types that it takes, or None for any, and whether it must be given."""
    return [
        (each.name, None if each.type == "Any" else _TYPES.get(str(each.type), ()), each.default is MISSING)
        for each in fields(kind)
    ]
