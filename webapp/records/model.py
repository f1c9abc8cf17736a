"""Houses and surveys as the change log holds them.

A house is the subject `house:<id>`, with one key for each of its details. A survey is `survey:<id>`, with the keys
`house`, `standard`, `date` and `removed`, and one key for each `answer:`, `rests_on:`, `note:`, `photo:`, `caption:`,
`marks:` and `report:`.
"""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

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
from rules.facts.county import StandingDecision
from rules.settling import decided
from rules.settling.remarks import Remarks, remarks
from sync.changes import Change, State
from sync.personal_details import RIVAL
from webapp import dates
from webapp.records.answers.stored_answers import ANSWER, read_known, unread
from webapp.records.decisions import removals, seen
from webapp.records.marks import Mark, paths

NOTE, PHOTO, CAPTION, MARKS, REPORT = "note:", "photo:", "caption:", "marks:", "report:"
WORK_PHOTO, ACCEPTANCE = "work_photo:", "acceptance:"  # see works.py
SELF_CHECK = "self_check"
WITHDRAWN = "withdrawn:"
MERGED = "merged"  # a key of a house that the office found to be a second record of another
ABSORBED = "absorbed:"  # and, before its id, a key of that other
PERSONAL = ("householder", "phone", "id_number")  # kept outside the log, so that they can be erased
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
    work_photos: tuple[Photo, ...] = ()  # of the strengthening work, and no part of the report
    acceptances: tuple[SignedReport, ...] = ()  # of that work, oldest first
    county_decisions: Sequence[StandingDecision] = ()  # all that are in force there, for this house or not

    @property
    def seen(self) -> str:
        """For a form to say what its page showed of the survey and its house."""
        return seen.token([*self.changes, *self.house_changes], self.personal_edits)

    @property
    def guarded(self) -> bool:
        """Reviewed, signed or urgent. Removing it takes a reason, and a reviewer where there is one."""
        values = (self.state or State({})).values
        keep_out = any(isinstance(each, dict) and each.get("urgent") for each in values(SELF_CHECK))
        return bool(self.reports or values(REVIEW) or keep_out or self.assessment.urgent)

    @cached_property
    def photos_about(self) -> dict[str, list[Photo]]:
        found: dict[str, list[Photo]] = {}
        for photo in self.photos:
            found.setdefault(photo.about, []).append(photo)
        return found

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
        answers = in_force(self.standard, self.recorded, self.lapsed)
        gaps = unread(self.standard, self.given, self.recorded)
        return assess(self.standard, decided.apply(self.standard, answers, self.decisions), gaps=gaps)

    @property
    def decisions(self) -> Sequence[StandingDecision]:
        """Those of the county's that cover this house."""
        place = decided.Place(self.house.county, self.house.township, self.house.village, self.house.built)
        return decided.holding(self.standard, self.county_decisions, place)

    @cached_property
    def remarks(self) -> Remarks:
        return remarks(self.assessment)

    @property
    def decided_under(self) -> list[str]:
        """The ids of the county's decisions that hold for this house."""
        return sorted(each.id for each in decided.in_force(self.assessment.answers))

    @property
    def fails_as_it_is(self) -> bool:
        """An appraisal has proven that the house fails, and no further answer could pass it."""
        conclusion = self.assessment.conclusion
        return self.standard.id == decided.STANDARD_ID and conclusion.fails and conclusion.stands

    @cached_property
    def disputed(self) -> list[str]:
        several = (key for key, answer in self.given.items() if isinstance(answer, dict))
        return [key for key in several if self.state and len(self.state.values(ANSWER + key)) > 1]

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
        """There is a conclusion, and nothing that it rests on is blank, unconfirmed, contradictory or disputed.

        A house that is proven to fail may have blanks.
        """
        assessment = self.assessment
        blocking = (Reason.UNCONFIRMED, Reason.CONFLICT, *([] if self.fails_as_it_is else [Reason.UNANSWERED]))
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


def as_text(values: tuple[Any, ...]) -> str:
    """Text that two people wrote differently shows both until one of them edits it."""
    return RIVAL.join(map(str, values))


LONGEST_DETAIL, LONGEST_NOTE = 100, 2000
REGION = ("site.province", "site.intensity")

REVIEW = "review"


def self_check_of(survey: Survey) -> Mapping[str, Any] | None:
    """The self-check that a survey began as."""
    values = survey.state.values(SELF_CHECK) if survey.state else ()
    return next((each for each in values if isinstance(each, dict)), None)
