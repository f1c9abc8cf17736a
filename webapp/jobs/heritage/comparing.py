"""A survey beside the one before it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from rules.engine import Text
from rules.facts import wording
from rules.facts.heritage.form import LISTS
from sync import Store
from sync.errors import DamagedHistory
from webapp.records import standing
from webapp.records.loading import load_survey
from webapp.records.model import Survey

_BLANK = Text("（未记录）", "(not recorded)")


class Difference(NamedTuple):
    member: Text | None
    what: Text
    before: Text
    now: Text


def earlier(store: Store, survey: Survey) -> Survey | None:
    """The building's last survey before this one, to the same standard. The log orders those of one day."""
    briefs = [
        standing.stored(row.survey_id, row.brief, urgent=row.urgent)._replace(date=row.updated_at)
        for row in store.summaries.of_house(survey.house.id)
        if row.survey_id != survey.id and row.standard == survey.standard.id and not row.removed
    ]
    before = (
        each for each in briefs if each.date < survey.date or (each.date == survey.date and survey.id in each.later)
    )
    last = max(before, key=lambda each: (each.date, -len(each.later)), default=None)
    with suppress(DamagedHistory):
        return load_survey(store, last.survey_id) if last else None
    return None


def differences(before: Survey, now: Survey) -> list[Difference]:
    """Measurements and signs that are not the same in both. A member that was only ever sound or unseen is left out."""
    found = []
    assessments = before.assessment, now.assessment
    for fact in now.standard.facts.values():
        if fact.type not in ("number", "integer", "signs", "series", "boolean") or fact.id.endswith(".present"):
            continue
        ids = dict.fromkeys(id for each in assessments for id in each.context.answered(fact.id))
        for id in ids:
            values = [each.answers.values.get(f"{fact.id}@{id}" if id else fact.id) for each in assessments]
            if values[0] == values[1] or all(value is None or value == () for value in values):
                continue
            member = fact.owner.parse(id) if fact.owner else None
            if member and fact.owner and fact.owner.id in LISTS:
                for each in assessments:
                    listed = (one for one in each.context.listing(fact.owner).members if one.id == id)
                    member = next(listed, member)
            old, new = (_BLANK if value is None else wording.said(fact, value) for value in values)
            found.append(Difference(member.name if member else None, wording.asks(fact), old, new))
    return found
