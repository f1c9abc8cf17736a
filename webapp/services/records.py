"""Houses and surveys as the change log holds them.

A house is the subject `house:<id>`, with one key for each of its details. A survey is `survey:<id>`, with the keys
`house`, `standard`, `date` and `removed`, and one key for each `answer:`, `rests_on:`, `note:`, `photo:`, `caption:`,
`marks:` and `report:`.
"""

from __future__ import annotations

import hashlib
import json
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, dataclass, field, fields
from functools import cached_property
from typing import Any

from rules.catalogue import STANDARDS, VERSION
from rules.engine import (
    Answers,
    Assessment,
    BadAnswer,
    Reason,
    Standard,
    Text,
    assess,
    locate,
)
from rules.engine.evidence import recorded
from rules.engine.opinions import Basis, in_force, lapses
from sync import Change, State, Store, Summary
from sync.private import RIVAL
from webapp.services import dates, opinions, removals, returns, roles, seen, standing
from webapp.services.marks import Mark, from_log, paths
from webapp.services.stored_answers import ANSWER as ANSWER
from webapp.services.stored_answers import as_given as as_given
from webapp.services.stored_answers import read_known

NOTE, PHOTO, CAPTION, MARKS, REPORT = "note:", "photo:", "caption:", "marks:", "report:"
SELF_CHECK = "self_check"
WITHDRAWN = "withdrawn:"
PERSONAL = ("householder", "phone", "id_number")  # kept outside the log, so that they can be erased
_TYPES = {"str": (str,), "int": (int,), "float": (int, float), "float | None": (int, float, type(None))}
# Every stored signature covers exactly these. One more name here would put them all out of date.
_SIGNED_HOUSE = ("id", "county", "township", "village", "address", "built", "note")
_SIGNED_POSITION = ("latitude", "longitude", "accuracy_m", "datum")
_SIGNED_PHOTO = ("id", "blob", "thumbnail", "width", "height", "about", "order", "caption")


class NotFound(LookupError):
    """No such house, survey, photo or report is stored."""


@dataclass(frozen=True)
class Position:
    latitude: float
    longitude: float
    accuracy_m: float | None = None
    datum: str = "WGS84"


@dataclass(frozen=True)
class House:
    id: str = ""  # empty for a file that is not stored
    county: str = ""
    township: str = ""
    village: str = ""
    address: str = ""
    built: str = ""
    note: str = ""
    position: Position | None = None
    personal: Mapping[str, str] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return " ".join(part for part in (self.village, self.address) if part)

    @property
    def full_address(self) -> str:
        return " ".join(part for part in (self.county, self.township, self.title) if part)

    @property
    def number(self) -> str:
        """Short enough to read out or write on a door."""
        return f"{self.id[:4]}-{self.id[4:8]}-{self.id[8:12]}".upper() if self.id else ""


DETAILS = tuple(each.name for each in fields(House) if each.name not in ("id", "position", "personal"))


@dataclass(frozen=True)
class Photo:
    id: str
    blob: str
    thumbnail: str
    width: int
    height: int
    about: str  # an answer's key, a fact's id, or empty for the house as a whole
    order: int
    caption: str = ""
    marks: tuple[Mark, ...] = ()
    taken: str = ""  # the camera's date, if it gave one. It is never edited, so no signature needs to cover it

    @property
    def is_panorama(self) -> bool:
        return self.width > 2.5 * self.height

    def doubt(self, surveyed: str) -> Text | None:
        """Why its date is queried, in a survey of that date."""
        return dates.doubt_of_photo(self.taken, surveyed)

    def overlay(self, weight: float = 1) -> str:
        """The marks, as the content of an SVG of the picture's size."""
        return paths(self.marks, self.width, self.height, weight)


@dataclass(frozen=True)
class SignedReport:
    blob: str  # the frozen report
    order: int
    date: str
    surveyor: str
    conclusion: str
    fingerprint: str  # of the survey as it was signed
    serial: str = ""  # tells apart two that were signed unknown to each other


@dataclass(frozen=True)
class Withdrawal:
    """A recorded defect that was taken back, with the reason that its report prints."""

    key: str
    value: Any  # as it was stored
    reason: str
    by: str = ""

    def says(self, standard: Standard) -> Text:
        try:
            fact, member = locate(standard, self.key)
            return recorded(fact, member, fact.read(self.value, self.key))
        except BadAnswer:  # from a later version
            return Text.same(f"{self.key}: {self.value}")


@dataclass
class Survey:
    id: str  # empty for a file that is not stored
    house: House
    standard: Standard
    given: Mapping[str, Any]  # answers as in a survey file; a dispute is an `any_of`
    date: str = ""
    notes: Mapping[str, str] = field(default_factory=dict)  # by answer key or fact id
    photos: tuple[Photo, ...] = ()
    reports: tuple[SignedReport, ...] = ()  # oldest first
    removed: bool = False  # whether a removal holds: it covers all the work, and its author had the right
    state: State | None = None
    removal: removals.Removal | None = None  # also one that is only asked for, or does not hold
    changes: Sequence[Change] = ()  # in order of arrival, as are the house's
    house_changes: Sequence[Change] = ()
    personal_edits: frozenset[str] = frozenset()
    bases: Mapping[str, Sequence[Basis]] = field(default_factory=dict)  # of an engineer's findings, by answer key
    withdrawn: tuple[Withdrawal, ...] = ()

    @property
    def seen(self) -> str:
        """For a form to say what its page showed of the survey and its house."""
        return seen.token([*self.changes, *self.house_changes], self.personal_edits)

    @property
    def guarded(self) -> bool:
        """Reviewed, signed or urgent. Removing it takes a reason, and a reviewer where there is one."""
        values = (self.state or State({})).values
        keep_out = any(isinstance(each, dict) and each.get("urgent") for each in values(SELF_CHECK))
        return bool(self.reports or values(returns.REVIEW) or keep_out or self.assessment.urgent)

    @cached_property
    def recorded(self) -> Answers:
        """The answers as they were given, those that have lapsed included."""
        return read_known(self.standard, self.given)

    @cached_property
    def lapsed(self) -> dict[str, list[Text]]:
        """An engineer's findings that no longer count, each with the names of what has changed."""
        return lapses(self.standard, self.recorded, self.bases)

    @cached_property
    def assessment(self) -> Assessment:
        return assess(self.standard, in_force(self.standard, self.recorded, self.lapsed))

    @cached_property
    def brief(self) -> standing.Brief:
        from webapp.services import briefs  # which imports this module

        return briefs.of(self)

    @cached_property
    def disputed(self) -> list[str]:
        return [key for key in self.given if self.state and len(self.state.values(ANSWER + key)) > 1]

    @cached_property
    def disputed_details(self) -> list[str]:
        """Of the house, and the survey's date. Rival personal details come out of an exchange as one text."""
        house, dates = State.of(self.house_changes), self.state.values("date") if self.state else ()
        found = [name for name in (*DETAILS, "position") if len(house.values(name)) > 1]
        if len(self.personal_edits) > 1:
            found += [name for name in ("householder", "id_number") if RIVAL in self.house.personal.get(name, "")]
        return found + ["date"] * (len(dates) > 1)

    @property
    def can_be_signed(self) -> bool:
        """There is a conclusion, and nothing that it rests on is blank, unconfirmed, contradictory or disputed."""
        assessment = self.assessment
        blocking = (Reason.UNANSWERED, Reason.UNCONFIRMED, Reason.CONFLICT)
        return (
            not self.removed
            and assessment.conclusion is not self.standard.incomplete
            and not any(gap.reason in blocking for gap in assessment.missing)
            and assessment.asked.isdisjoint(self.disputed)
            and set(self.disputed_details) <= {"note"}
        )

    @cached_property
    def fingerprint(self) -> str:
        """Changes whenever anything that a report prints does, personal details apart."""
        house = _signed(self.house, _SIGNED_HOUSE)
        house["position"] = self.house.position and _signed(self.house.position, _SIGNED_POSITION)
        photos = [
            _signed(photo, _SIGNED_PHOTO) | ({"marks": photo.marks} if photo.marks else {}) for photo in self.photos
        ]
        content = [house, self.date, dict(self.given), dict(self.notes), photos]
        content += [[each.key, each.value, each.reason, each.by] for each in self.withdrawn]
        return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()

    @property
    def current_report(self) -> SignedReport | None:
        """The last signed report, unless the survey has been edited since."""
        last = (each for each in reversed(self.reports) if each.order == self.reports[-1].order)
        return next((each for each in last if each.fingerprint == self.fingerprint), None)


def _signed(record: object, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: getattr(record, name) for name in names}


def house_subject(house_id: str) -> str:
    return f"house:{house_id}"


def survey_subject(survey_id: str) -> str:
    return f"survey:{survey_id}"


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
    reports = (_build(SignedReport, values[0], blob=blob) for blob, values in held[REPORT].items())
    house_changes, private = store.log.changes(house_subject(house_id)), store.private.entry(house_subject(house_id))
    survey = Survey(
        survey_id,
        _house(house_id, State.of(house_changes), private.details),
        standard,
        given=as_given(held[ANSWER]),
        date=as_text(state.values("date")),
        notes={key: as_text(values) for key, values in held[NOTE].items()},
        photos=tuple(sorted(filter(None, photos), key=lambda photo: (photo.order, photo.id))),
        reports=tuple(sorted(filter(None, reports), key=lambda report: (report.order, report.blob))),
        withdrawn=tuple(filter(None, (_build(Withdrawal, each[0]) for _, each in sorted(held[WITHDRAWN].items())))),
        state=state,
        bases=opinions.bases(standard, changes, state, held[ANSWER]),
        removal=removals.current(store, changes, state),
        changes=changes,
        house_changes=house_changes,
        personal_edits=private.edits,
    )
    if (removal := survey.removal) and not (removal.asked or removal.overtaken):
        survey.removed = (
            removal.decided or not survey.guarded or not roles.reaches_reviewers(store, State.of(house_changes))
        )
    return survey


def record(
    store: Store,
    survey_id: str,
    values: Mapping[str, Any],
    *,
    author: str,
    action: str,
    replaces: list[str] | None = None,
) -> Survey:
    """Append one change to a survey and bring its summary up to date, in one commit."""
    with store.transaction():
        if any(key.startswith(ANSWER) for key in values) and (standard := _standard_of(store, survey_id, values)):
            values = opinions.with_bases(store, survey_subject(survey_id), standard, values)
        store.record(survey_subject(survey_id), values, author=author, action=action, replaces=replaces)
        survey = summarise(store, survey_id)
        return survey if action in returns.NO_ANSWER else answer_return(store, survey, author=author)


def answer_return(store: Store, survey: Survey, *, author: str) -> Survey:
    """Send a returned survey back to the office, after an edit."""
    if not (waiting := returns.unanswered(survey)) or roles.is_office(store):
        return survey
    said = {returns.ANSWERED: {"to": waiting}}
    store.record(survey_subject(survey.id), said, author=author, action="reply")
    return load_survey(store, survey.id)


def _standard_of(store: Store, survey_id: str, values: Mapping[str, Any]) -> Standard | None:
    summary = store.summaries.get(survey_id)
    return STANDARDS.get(summary.standard if summary else values.get("standard", ""))


def summarise(store: Store, survey_id: str) -> Survey:
    survey = load_survey(store, survey_id)
    house, assessment = survey.house, survey.assessment
    cover = min(survey.photos, key=lambda photo: bool(photo.about), default=None)
    open_keys = len(assessment.unanswered) + len(assessment.answers.unconfirmed & assessment.asked)
    store.summaries.put(
        Summary(
            survey_id=survey.id,
            house_id=house.id,
            standard=survey.standard.id,
            title=house.title,
            search_text=" ".join((house.full_address, house.number, house.personal.get("householder", ""))),
            conclusion=standing.outcome_of(assessment),
            urgent=assessment.urgent or bool(survey.brief.alarm),
            answered=len(assessment.asked) - open_keys,
            asked=len(assessment.asked),
            cover=cover.thumbnail if cover else None,
            signed=survey.current_report is not None,
            removed=survey.removed,
            rules_version=VERSION,
            updated_at=survey.date,
            brief=survey.brief.to_json(),
        )
    )
    if found := standing.of_house(store, house.id):
        store.summaries.set_lead(house.id, found.lead.survey_id, found.rank)
    return survey


def _by_prefix(state: State) -> dict[str, dict[str, tuple[Any, ...]]]:
    held: dict[str, dict[str, tuple[Any, ...]]] = defaultdict(dict)
    for key, values in state.items():
        kind, colon, rest = key.partition(":")
        held[kind + colon][rest] = values
    return held


def as_text(values: tuple[Any, ...]) -> str:
    """Text that two people wrote differently shows both until one of them edits it."""
    return RIVAL.join(map(str, values))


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
