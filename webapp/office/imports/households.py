"""Taking a household roster in: each row becomes a house, with a survey for the surveyor to start from."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal, NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import Text
from sync import Store
from sync.database import chunks
from sync.errors import DamagedHistory
from sync.store import Edit
from webapp import progress
from webapp.houses import erasure
from webapp.office import places
from webapp.office.devices.policy import changed
from webapp.office.households import disclosure
from webapp.office.imports import roster_marks
from webapp.office.imports.roster_matching import NO_DOOR, By, Found, Matcher, same_people
from webapp.office.index import updating
from webapp.office.review import merges
from webapp.office.villages import assignments
from webapp.records import ahead, briefs, county_decisions, houses, offers
from webapp.records.areas import Area
from webapp.records.decisions import reviews
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars
from webapp.records.loading import load_house
from webapp.records.model import PERSONAL, House, Survey, as_text, house_subject, survey_subject
from webapp.sheets.addresses import spot
from webapp.sheets.problems import Problem
from webapp.sheets.roster import NO_PLACE, Household, Roster

BATCH = 100  # rows to a commit, between which devices can write
Fate = Literal["new", "changed", "same"]
_POSITION = ("latitude", "longitude", "accuracy_m", "datum")

PURGED = Text("这栋房屋已被彻底删除，不会再导入。", "This house was purged, and is not imported again.")
ERASED = Text(
    "这户的个人信息已被清除，不会再导入。", "This household's details were erased, and are not imported again."
)
KEPT = Text("与已存的信息不同，保留已存的。", "Differs from what is stored, which is kept.")
SIGNED = Text(
    "这栋房屋的报告已签署，所以地址、位置和建造年份没有改动。如需更正，请在房屋页面修改后重新签署。",
    "The house has a signed report, so its address, position and year are left as they are. Correct them on its page, and sign again.",
)
AMBIGUOUS = Text(
    "分不清是已存的哪一栋房屋：有几栋都符合，或这个户编号属于另一地址的另一户。请核对户编号、门牌号和户主。",
    "It is not clear which stored house this is: several fit, or its code belongs to another household at another address. Check its code, door number and householder.",
)
DAMAGED = Text(
    "这户的记录已损坏，修复后再导入。", "This house's record is damaged. Import the row again once it is mended."
)
NAMELESS = Text(
    "没有门牌号或户编号，只能凭户主区分房屋，而您无权处理个人信息。",
    "With no door number or code, only its householder tells the house apart, and you may not handle personal details.",
)


class Step(NamedTuple):
    """What one row would write."""

    row: Household
    found: Found
    fate: Fate
    details: dict[str, str]
    survey_id: str  # empty if the house has none that is not removed
    surveyor: str
    particulars: Particulars | None = None  # all of them, if any changes


@dataclass
class Import:
    store: Store
    areas: Sequence[Area] = places.EVERYWHERE
    personal: bool = True  # whether the importer may handle personal details
    replace: bool = False  # whether the roster overrides what is stored, or only fills blanks
    surveyor: str = ""  # for rows that name none
    needs_place: bool = False  # whether a new house must have its county and township
    _purged: list[tuple[Household, str]] = field(default_factory=list)
    _kept: Sequence[str] = ()

    @cached_property
    def _open(self) -> disclosure.Disclosure:
        return disclosure.of(self.store, personal=False)

    def preview(self, roster: Roster) -> list[Step]:
        """Moves the rows that cannot be taken to the roster's errors, and adds to its notices."""
        steps = []
        for done, (row, found) in enumerate(zip(roster.rows, Matcher(self.store, roster.rows).match(), strict=True)):
            progress.tell("rows", done, len(roster.rows))
            if step := self._step(row, found, roster, stored=found.by is not By.NOTHING):
                steps.append(step)
        roster.rows = [step.row for step in steps]
        self._kept = roster.kept if self.personal and steps else ()
        for problems in (roster.errors, roster.notices):
            problems.sort(key=lambda problem: (problem.sheet, problem.row))
        return steps

    def write(self, steps: Sequence[Step], *, author: str) -> None:
        """An import that is cut short is finished by importing the file again."""
        disclosure.note_kept(self.store, self._kept)
        for row, house_id in self._purged:
            roster_marks.keep(self.store, house_id, roster_marks.of_row(row))
        with ahead.batch():
            for number, batch in enumerate(chunks(steps, BATCH), 1):
                self._commit(batch, author)
                progress.tell_share(min(number * BATCH, len(steps)), len(steps))

    def _commit(self, steps: Sequence[Step], author: str) -> None:
        """What the rows touch is assessed first. They are looked at again under the lock, as a device may have come."""
        store, news = self.store, [step for step in steps if step.fate != "same"]
        marks = [(step.found.house_id, mark) for step in steps for mark in roster_marks.of_row(step.row)]
        stored = (house_subject(step.found.house_id) for step in news if step.fate == "changed")
        with updating.preparing(store, stored), ahead.drafted(self._blanks(news), briefs.of), store.transaction():
            unknown = self._unknown([step for step in news if step.fate == "new"])
            fresh = (self._step(step.row, step.found, Roster()) for step in news if step.found.house_id not in unknown)
            written = [subject for step in fresh if step for subject in self._write(step, author)]
            changed(store, [*written, *self._write_new([*unknown.values()], author)])
            roster_marks.keep_many(store, marks)

    def _blanks(self, steps: Sequence[Step]) -> Iterator[Survey]:
        """One of each place where a survey begins."""
        for place in {places.area_of(step.row) for step in steps if not step.survey_id}:
            decisions = county_decisions.in_force(self.store, place.county)
            yield Survey("", House("", *place), STANDARDS[offers.APPRAISAL.standard], {}, county_decisions=decisions)

    def _unknown(self, steps: Sequence[Step]) -> dict[str, Step]:
        """By house, those of which the store holds nothing at all."""
        subjects = {house_subject(step.found.house_id): step for step in steps}
        held = {*self.store.log.rows(subjects), *self.store.private.get_many(subjects)}
        listed = self.store.summaries.of_houses(step.found.house_id for step in steps)
        found = (step for subject, step in subjects.items() if subject not in held)
        return {step.found.house_id: step for step in found if not listed[step.found.house_id]}

    def _step(self, row: Household, found: Found, roster: Roster, *, stored: bool = True) -> Step | None:
        """`stored` is false for a house that is known to be new."""
        try:
            return self._compare(row, found, roster, stored=stored)
        except DamagedHistory:
            roster.errors.append(Problem(row.sheet, row.row, "", DAMAGED))
            return None

    def _compare(self, row: Household, found: Found, roster: Roster, *, stored: bool) -> Step | None:
        store, house_id, house = self.store, found.house_id, None
        if stored and house_id:
            house_id = merges.kept(store, house_id)
            house = load_house(store, house_id) if store.log.rows([house_subject(house_id)]) else None
        taken_out = erasure.fate(store, house_id) if house else ""
        if why := self._refusal(row, found, house, purged=taken_out == "purged"):
            roster.errors.append(Problem(row.sheet, row.row, "", why))
            return None
        notices: set[Text] = set()
        details, surveyor = row.details() | {"address": found.address}, row.surveyor or self.surveyor
        listed = row.particulars if self.personal else self._open.shown(row.particulars)
        if taken_out and (details.keys() & PERSONAL or listed.given()):
            listed = Particulars()
            notices.add(ERASED)
        if taken_out or not self.personal:
            details = {name: text for name, text in details.items() if name not in PERSONAL}
        if house is None:
            return Step(row, found, "new", details, "", surveyor, listed if listed.given() else None)
        news = self._whereabouts(house, row, found, details, notices) if house_id == found.house_id else {}
        news |= self._people(house, row, details, notices)
        known = None if taken_out else self._particulars(house, row, listed, notices)
        survey_id = next((each.survey_id for each in store.summaries.of_house(house_id) if not each.removed), "")
        if assigned := as_text(store.state(survey_subject(survey_id)).values(reviews.ASSIGNED)):
            self._takes(assigned, row.surveyor, notices)
            surveyor = surveyor if self.replace and surveyor != assigned else ""
        roster.notices += [Problem(row.sheet, row.row, "", why) for why in (ERASED, SIGNED, KEPT) if why in notices]
        fate: Fate = "changed" if news or surveyor or known or not survey_id else "same"
        return Step(row, found, fate, news, survey_id, surveyor, known)

    def _refusal(self, row: Household, found: Found, house: House | None, *, purged: bool) -> Text | None:
        if self.needs_place and not house and not all(places.area_of(row)):
            return NO_PLACE
        if not places.covers(self.areas, row):
            return places.OUTSIDE
        if purged:
            self._purged.append((row, found.house_id))
            return PURGED
        if house and not places.covers(self.areas, house):
            return places.OUTSIDE
        if not row.key and not self.personal:
            return NAMELESS
        if not found.house_id or (house and found.by is By.NOTHING and same_people(house, row) is False):
            return AMBIGUOUS
        return None

    def _takes(self, held: object, listed: object, notices: set[Text]) -> bool:
        """Whether the row's value is to be written in place of the one that is held."""
        if not listed or listed == held:
            return False
        if held and not self.replace:
            notices.add(KEPT)
        return self.replace or not held

    def _whereabouts(
        self, house: House, row: Household, found: Found, details: dict[str, str], notices: set[Text]
    ) -> dict[str, str]:
        """What to write of the place, address, position and year, all of which a signature covers."""
        news = {
            name: details[name]
            for name in (*Area._fields, "built")
            if self._takes(getattr(house, name), details.get(name), notices)
        }
        if row.key and spot(house.address) != spot(row.address):
            if found.by is By.FORMER_ADDRESS or (not row.door and NO_DOOR not in house.address):
                notices.update([KEPT] if row.door else [])  # someone has seen the house, and corrected it
            elif self._takes("" if NO_DOOR in house.address else house.address, row.address, notices):
                news["address"] = row.address
        if self._takes(house.position, houses.read_position(*(details.get(name, "") for name in _POSITION)), notices):
            news |= {name: details.get(name, "") for name in _POSITION}
        if news and houses.signed_surveys(self.store, house.id):
            notices.add(SIGNED)
            return {}
        return news

    def _people(self, house: House, row: Household, details: dict[str, str], notices: set[Text]) -> dict[str, str]:
        """Two householders' details are never mixed: the stored ones all stay, or all go."""
        if details.keys() & PERSONAL and same_people(house, row) is False:
            renamed = house.personal.get("householder") != row.householder
            if not self.replace:
                notices.add(KEPT)
                return {}
            if renamed:
                return {name: details.get(name, "") for name in PERSONAL}
        return {
            name: details[name]
            for name in PERSONAL
            if self._takes(house.personal.get(name), details.get(name), notices)
        }

    def _particulars(self, house: House, row: Household, listed: Particulars, notices: set[Text]) -> Particulars | None:
        """What to store, if that is news. They go with their householder."""
        held = particulars.read(self.store, house.id)
        wanted = listed.over(held) if self.replace else held.over(listed)
        if same_people(house, row) is False:
            if not (self.replace and self.personal):
                wanted = held
            elif house.personal.get("householder") != row.householder:
                wanted = listed
        if listed.over(wanted) != wanted:
            notices.add(KEPT)
        return None if wanted == held else wanted

    def _write(self, step: Step, author: str) -> list[str]:
        store, house_id, survey_id = self.store, merges.kept(self.store, step.found.house_id), step.survey_id
        if step.details:
            houses.record_details(store, house_id, step.details, author=author)
        if step.particulars:
            particulars.write(store, house_id, step.particulars)
        if not survey_id and store.summaries.of_house(house_id):
            survey_id = assignments.new_visit(store, house_id, author=author).id
        visit = _visit(step, house_id, survey_id, author)
        if visit.values:
            store.record_many([visit])
        return [house_subject(house_id), visit.subject]

    def _write_new(self, steps: Sequence[Step], author: str) -> list[str]:
        """As `_write`, for houses of which the store holds nothing."""
        edits, private = [], {}
        for step in steps:
            house_id = step.found.house_id
            values, personal = houses.read_details(self.store, House(), step.details)
            edits += [Edit(house_subject(house_id), values, author, "describe"), _visit(step, house_id, "", author)]
            if personal := particulars.among(personal, step.particulars) if step.particulars else personal:
                private[house_subject(house_id)] = personal
        self.store.record_many(edits)
        self.store.private.set_many(private)
        return [edit.subject for edit in edits]


def _visit(step: Step, house_id: str, survey_id: str, author: str) -> Edit:
    """Assigns the house's survey, or begins one. The device adds the rest."""
    values: dict[str, Any] = {reviews.ASSIGNED: step.surveyor} if step.surveyor else {}
    if survey_id:
        return Edit(survey_subject(survey_id), values, author, "assign")
    subject = survey_subject(hashlib.sha256(f"survey {house_id}".encode()).hexdigest()[:32])
    return Edit(subject, values | {"house": house_id, "standard": offers.APPRAISAL.standard}, author, "start")


def count(steps: Sequence[Step]) -> dict[str, int]:
    return {fate: sum(step.fate == fate for step in steps) for fate in ("new", "changed", "same")}
