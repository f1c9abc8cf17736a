"""What a household's page and printed file show, gathered from its surveys and its ledger."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from rules.engine import Text
from rules.problems import Problem, problems
from sync import Store
from webapp.jobs.appraisal import planning
from webapp.jobs.appraisal.works.checklist import STAGES, Checklist
from webapp.office.dashboard import wording
from webapp.office.households import disclosure
from webapp.office.index import costs, ledger
from webapp.office.index.queries import rows_where
from webapp.office.index.tables import ROWS, Funded, Row
from webapp.office.models import Entry
from webapp.office.programme import entries
from webapp.office.villages import assignments
from webapp.records import works
from webapp.records.decisions import reviews
from webapp.records.households import particulars
from webapp.records.households.particulars import Particulars
from webapp.records.model import House, Photo, SignedReport, Survey
from webapp.records.standing import NOT_SURVEYED

MOST_PHOTOS_BEFORE = 4
Load = Callable[[str], Survey]


@dataclass(frozen=True)
class Dossier:
    house: House
    household: Particulars
    standing: Row | None
    surveys: Sequence[Survey]  # those that were made, in order of arrival
    funded: Funded | None
    entries: Sequence[Entry]
    cost: int | None
    verdicts = works.VERDICTS

    @cached_property
    def checklist(self) -> Checklist | None:
        """Of the plan that has got furthest, as in the ledger."""
        planned = [each for each in self.surveys if works.progress(each).stage and planning.confirmed(each)]
        return Checklist(max(planned, key=lambda each: works.progress(each)[-2::-1])) if planned else None

    @cached_property
    def appraisal(self) -> Survey | None:
        """The survey that the work answers, or else the one that stands for the house."""
        if self.checklist:
            return self.checklist.survey
        return next((each for each in self.surveys if self.standing and each.id == self.standing.survey_id), None)

    @cached_property
    def problems(self) -> list[Problem]:
        return problems(self.appraisal.assessment) if self.appraisal else []

    @property
    def acceptance(self) -> SignedReport | None:
        return works.acceptance(self.checklist.survey) if self.checklist else None

    @cached_property
    def photos(self) -> list[tuple[Photo, Text]]:
        """Before, during and after the work, each with its caption."""
        before = self.appraisal.photos[:MOST_PHOTOS_BEFORE] if self.appraisal else ()
        caption = Text("{stage}：{work}", "{stage}: {work}")
        return [(each, Text("改造前", "Before the work")) for each in before] + [
            (each, caption.format(stage=name, work=item.work.title))
            for stage, name in STAGES.items()
            for item in (self.checklist.items if self.checklist else ())
            for each in item.photos(stage)
        ]

    @property
    def undone(self) -> set[str]:
        return ledger.undone(self.entries)

    @property
    def stands_as(self) -> Text:
        """A conclusion in full: its short name, 加固 or 拆除, would read as work that has been done."""
        if self.standing and self.standing.status in wording.CONCLUSIONS:
            return wording.outcome(self.standing.job, self.standing.status)
        return wording.value("status", self.standing.status if self.standing else "")

    def check_code(self, survey: Survey, signed: SignedReport) -> str:
        return reviews.check_code(survey.id, signed)


def surveys_of(store: Store, house_id: str, load: Load) -> list[Survey]:
    rows = reversed(assignments.rows_of(store, house_id))
    return [load(row.survey_id) for row in rows if assignments.opens(row) and row.outcome not in NOT_SURVEYED]


def gather(store: Store, house: House, load: Load, *, personal: bool) -> Dossier:
    """A reason that someone typed may speak of the household, so it is a personal detail too."""
    held = entries.of_house(store, house.id)
    return Dossier(
        house,
        disclosure.of(store, personal=personal).shown(particulars.read(store, house.id)),
        next((row for row in rows_where(store, ROWS.c.house_id, [house.id]) if row.status), None),
        surveys_of(store, house.id, load),
        ledger.of_houses(store, [house.id]).get(house.id),
        held if personal else [Entry.model_validate(each, update={"reason": ""}) for each in held],
        costs.of_houses(store, [house.id]).get(house.id),
    )
