"""Loading a house or a survey from the change log."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields
from typing import Any

from rules.catalogue import STANDARDS
from rules.engine import Standard
from sync import Store
from sync.changes import Change, State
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


def load_house(store: Store, house_id: str) -> House:
    subject = house_subject(house_id)
    return _house(house_id, store.state(subject), store.private.get(subject))


def _house(house_id: str, state: State, private: Mapping[str, str]) -> House:
    details = {name: as_text(state.values(name)) for name in DETAILS}
    position = next(filter(None, (_build(Position, each) for each in state.values("position"))), None)
    personal = {name: text for name, text in private.items() if name in PERSONAL}
    return House(house_id, **details, position=position, personal=personal)


def load_survey(store: Store, survey_id: str) -> Survey:
    return survey_from(store, survey_id, store.log.changes(survey_subject(survey_id)))


def survey_from(store: Store, survey_id: str, changes: Sequence[Change]) -> Survey:
    """The survey that these changes add up to, whether or not the log holds them all."""
    state = State.of(changes)
    house_id, standard = as_text(state.values("house")[:1]), STANDARDS.get(as_text(state.values("standard")[:1]))
    if not house_id or standard is None:
        raise NotFound(survey_id)
    if followed := as_text(state.values(FOLLOWS)[:1]):
        state = built_answers.state_of(changes, _established(store, followed, standard))
    held = _by_prefix(state)
    photos = (
        _build(
            Photo,
            values[0],
            id=id,
            caption=as_text(state.values(CAPTION + id)),
            marks=from_log(state.values(MARKS + id)),
        )
        for id, values in held[PHOTO].items()
    )
    work_photos = (_build(Photo, values[0], id=id) for id, values in held[WORK_PHOTO].items())
    house_changes, private = store.log.changes(house_subject(house_id)), store.private.entry(house_subject(house_id))
    house = _house(house_id, State.of(house_changes), private.details)
    survey = Survey(
        survey_id,
        house,
        standard,
        given=as_given(held[ANSWER]),
        date=as_text(state.values("date")),
        notes={key: as_text(values) for key, values in held[NOTE].items()},
        photos=tuple(sorted(filter(None, photos), key=lambda photo: (photo.order, photo.id))),
        reports=_signed(held[REPORT]),
        work_photos=tuple(sorted(filter(None, work_photos), key=lambda photo: (photo.order, photo.id))),
        acceptances=_signed(held[ACCEPTANCE]),
        withdrawn=tuple(filter(None, (_build(Withdrawal, each[0]) for _, each in sorted(held[WITHDRAWN].items())))),
        state=state,
        bases=opinions.bases(standard, changes, state, held[ANSWER]),
        removal=removals.current(store, changes, state),
        changes=changes,
        house_changes=house_changes,
        personal_edits=private.edits,
        county_decisions=county_decisions.in_force(store, house.county),
    )
    if (removal := survey.removal) and not (removal.asked or removal.overtaken):
        survey.removed = (
            removal.decided or not survey.guarded or not roles.reaches_reviewers(store, State.of(house_changes))
        )
    return survey


def _established(store: Store, survey_id: str, standard: Standard) -> dict[str, Any]:
    """By that survey's accepted work. Nothing, while its record is damaged or has not arrived."""
    state = store.readable_state(survey_subject(survey_id))
    sheets = _signed(_by_prefix(state)[ACCEPTANCE])
    return works.established(Survey(survey_id, House(), standard, {}, state=state, acceptances=sheets))


def _signed(held: Mapping[str, tuple[Any, ...]]) -> tuple[SignedReport, ...]:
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
    known = [each for each in fields(kind) if each.name not in more]
    for each in known:
        if each.name in stored and each.type != "Any" and type(stored[each.name]) not in _TYPES.get(str(each.type), ()):
            return None
        if each.name not in stored and each.default is MISSING:
            return None
    return kind(**{each.name: stored[each.name] for each in known if each.name in stored}, **more)
