"""A confirmed plan as a checklist, and what an inspector records on it. `records.works` lists the keys."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from rules.engine import BadAnswer, Text
from rules.engine.numbers import read_number, show
from rules.planning import Work
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.jobs.appraisal import planning, work_sheet
from webapp.records import saving, works
from webapp.records.houses import clean_text
from webapp.records.model import LONGEST_NOTE, NotFound, Photo, Survey, as_text

BEFORE, AFTER, STANDING = "before", "after", "standing"
STAGES = {
    BEFORE: Text("覆盖前", "Before covering"),
    AFTER: Text("完工后", "Finished"),
    STANDING: Text("支好后", "In place"),
}
MOST_SHARE = Fraction(3, 2)  # of the planned quantity; more takes a reason
MOST_BUILT = 100_000
NO_PLAN = Text(
    "方案经工程师确认后，才有验收清单。", "There is a checklist only once an engineer has confirmed the plan."
)
_UNIT = re.compile(r"(?i)\s*(m[23²³]?|㎡|㎥|(平方|立方|平|延)?米|平方?|立?方|[处个根道件套块])\s*$")


@dataclass(frozen=True)
class Item:
    """One measure at one place."""

    survey: Survey
    work: Work
    number: str  # as on the builder's sheet

    @property
    def planned(self) -> Fraction | None:
        return self.work.quantities[0].amount

    @cached_property
    def digest(self) -> str:
        """A verdict holds for the work as it was drawn, and outlives a change to the rest of the plan."""
        places = [(each.part, each.wall, each.block, each.along, each.up, each.faces) for each in self.work.places]
        drawn = [self.work.measure.id, self.planned, places, [(each.id, each.value) for each in self.work.sizes]]
        return hashlib.sha256(json.dumps(drawn, default=str).encode()).hexdigest()[:16]

    @cached_property
    def verdict(self) -> str:
        """Blank until it is judged. Where two inspectors differ, it is rework."""
        said = works.records(self.survey, works.VERDICT + self.work.id)
        if any(each.get("verdict") != works.PASS for each in said):
            return works.REWORK
        return works.PASS if any(each.get("of") == self.digest for each in said) else ""

    @property
    def typed(self) -> str:
        return as_text(works.values(self.survey, works.BUILT + self.work.id))

    @cached_property
    def built(self) -> Fraction | None:
        return works.built(self.survey, self.work.id)

    @property
    def note(self) -> str:
        return as_text(works.values(self.survey, works.NOTE + self.work.id))

    @property
    def stages(self) -> tuple[str, ...]:
        if self.work.measure.id == "prop":  # it is gone by the end
            return (STANDING,)
        return (BEFORE, AFTER) if self.work.measure.covered else (AFTER,)

    def photos(self, stage: str) -> list[Photo]:
        return [each for each in self.survey.work_photos if each.about == f"{stage}:{self.work.id}"]

    @property
    def is_short(self) -> bool:
        return self.built is not None and works.is_short(self.built, self.planned, self.work.quantities[0].unit)

    @property
    def wants_note(self) -> bool:
        over = self.built is not None and self.planned is not None and self.built > self.planned * MOST_SHARE
        return self.verdict == works.REWORK or self.is_short or over

    @cached_property
    def lacks(self) -> list[Text]:
        """What keeps it from being signed for."""
        return list(self._lacks())

    def _lacks(self) -> Iterator[Text]:
        if self.verdict != works.REWORK:
            for stage in (each for each in self.stages if not self.photos(each)):
                yield Text("{stage}的照片", "a photo: {stage}").format(stage=STAGES[stage])
            if self.built is None:
                yield Text("实做工程量", "the quantity built")
        if not self.verdict:
            yield Text("合格还是返工", "pass or rework")
        if self.wants_note and not self.note:
            rework = self.verdict == works.REWORK
            yield (
                Text("返工的内容", "what to put right")
                if rework
                else Text("与方案不符的原因", "why it differs from the plan")
            )

    def seen(self, prefix: str) -> str:
        """For a form to say which values of one of its keys the page showed."""
        return seen(self.survey, prefix + self.work.id)


class Checklist:
    """Raises `Refused` for a survey with no confirmed plan."""

    def __init__(self, survey: Survey) -> None:
        if (plan := planning.confirmed(survey)) is None:
            raise Refused(NO_PLAN)
        self.survey, self.plan = survey, plan
        self.items = [
            Item(survey, work, number) for number, work in work_sheet.numbered(plan.works) if work.measure.builds
        ]

    def item(self, work_id: str) -> Item:
        for each in self.items:
            if each.work.id == work_id:
                return each
        raise NotFound(work_id)

    @property
    def open(self) -> list[Item]:
        return [each for each in self.items if each.lacks]

    @property
    def conclusion(self) -> str:
        """Blank until every item is settled."""
        if self.open or not self.items:
            return ""
        return works.ACCEPTED if all(each.verdict == works.PASS for each in self.items) else works.REWORK

    @property
    def photos(self) -> list[Photo]:
        return [photo for each in self.items for stage in STAGES for photo in each.photos(stage)]

    def detail(self, key: str) -> str:
        return as_text(works.values(self.survey, key))


def seen(survey: Survey, key: str) -> str:
    return " ".join(survey.state.heads([key])) if survey.state else ""


def record_built(store: Store, item: Item, typed: str, *, seen: Sequence[str], author: str) -> Survey:
    amount = None
    if typed.strip():
        try:
            amount = read_number(_UNIT.sub("", typed))
        except BadAnswer as error:
            raise Refused(error.why, "amount") from None
        if not 0 < amount <= MOST_BUILT or round(amount, 2) != amount:
            why = Text(
                "工程量须大于 0，不超过 {most}，最多两位小数。没有做的，请选“返工”。",
                "A quantity is above 0 and at most {most}, with two decimals at most. If nothing was built, choose rework.",
            )
            raise Refused(why.format(most=MOST_BUILT), "amount")
    return _record(store, item.survey, works.BUILT + item.work.id, amount and show(amount), seen, author)


def record_verdict(store: Store, item: Item, verdict: str, *, seen: Sequence[str], author: str) -> Survey:
    if verdict not in works.VERDICTS:
        raise NotFound(verdict)
    key = works.VERDICT + item.work.id
    if [(each.get("verdict"), each.get("of")) for each in works.records(item.survey, key)] == [(verdict, item.digest)]:
        return item.survey
    said = {"verdict": verdict, "of": item.digest, "by": author, "date": dates.today()}
    after = replace(item, survey=_record(store, item.survey, key, said, seen, author))
    if (item.verdict, after.verdict) == (works.REWORK, works.PASS):  # the history keeps what was to be put right
        return record_note(store, after, "", seen=after.seen(works.NOTE).split(), author=author)
    return after.survey


def record_note(store: Store, item: Item, typed: str, *, seen: Sequence[str], author: str) -> Survey:
    note = clean_text(typed, "note", LONGEST_NOTE)
    return _record(store, item.survey, works.NOTE + item.work.id, note, seen, author)


def record_detail(store: Store, survey: Survey, key: str, typed: str, *, seen: Sequence[str], author: str) -> Survey:
    """The builder, or the day on which the work was begun or finished."""
    if key not in (works.BUILDER, works.BEGUN, works.FINISHED):
        raise NotFound(key)
    text = clean_text(typed, "value")
    return _record(store, survey, key, text if key == works.BUILDER or not text else dates.checked(text), seen, author)


def _record(store: Store, survey: Survey, key: str, value: Any, seen: Sequence[str], author: str) -> Survey:
    """It replaces only what its page showed, so that another inspector's word is never lost unseen."""
    if works.values(survey, key) == ((value,) if value else ()):
        return survey
    return saving.record(store, survey.id, {key: value or None}, author=author, action="work", replaces=list(seen))
