"""Which design a supervision holds the work to."""

from __future__ import annotations

from typing import Any

from rules.engine import Text
from rules.wenchuan_2008.works.as_designed import drawing, drawing_of
from sync import Store
from webapp.errors import Refused
from webapp.records import offers, saving, standing
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import Survey

NO_LONGER = Text(
    "这份设计现在没有通过核对，不能据以施工。", "That design does not pass its check now, so it cannot be built to."
)


def figures(design: Survey) -> dict[str, Any]:
    return drawing_of(design.assessment.answers, design.assessment.asked)


def designs(store: Store, supervision: Survey) -> list[Survey]:
    """The house's designs that pass their check."""
    rows = store.summaries.of_house(supervision.house.id)
    passing = (row for row in rows if row.standard == supervision.standard.id and row.conclusion == "meets")
    surveys = (load_survey(store, row.survey_id) for row in passing if not row.removed)
    return [each for each in surveys if offers.offer_of(each).id == "design"]


def any_failing(store: Store, supervision: Survey) -> bool:
    """Whether the house has a design that does not pass its check, and none that does."""
    rows = (row for row in store.summaries.of_house(supervision.house.id) if not row.removed)
    drawn = any(standing.stored(row.survey_id, row.brief, urgent=row.urgent).job == "design" for row in rows)
    return drawn and not designs(store, supervision)


def others(store: Store, supervision: Survey) -> list[Survey]:
    """Those that the work is not yet held to, such as a design that has been changed."""
    return [each for each in designs(store, supervision) if figures(each) != supervision.given.get(drawing.id)]


def hold(store: Store, supervision: Survey, design: Survey, *, author: str) -> Survey:
    if figures(design) == supervision.given.get(drawing.id):
        return supervision
    values = {ANSWER + drawing.id: figures(design)}
    return saving.record(store, supervision.id, values, author=author, action="answer")


def hold_to(store: Store, supervision: Survey, design_id: str, *, author: str) -> Survey:
    with store.transaction():
        design = next((each for each in designs(store, supervision) if each.id == design_id), None)
        if design is None:
            raise Refused(NO_LONGER)
        return hold(store, supervision, design, author=author)
