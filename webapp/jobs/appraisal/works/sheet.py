"""The builder's sheet: each measure on this house's drawings, with its detail and steps, and one table of materials."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from rules.engine import Text
from rules.engine.numbers import show
from rules.facts import wording
from rules.facts.openings import openings
from rules.planning import Work
from rules.planning.materials import bill
from rules.planning.prices import total_cost
from rules.problems import problems
from webapp import jobs
from webapp.jobs.appraisal import follow_up, planning, work_sheet
from webapp.jobs.appraisal.work_sheet import Group
from webapp.jobs.appraisal.works import frame_details, located, wall_details
from webapp.jobs.appraisal.works.pen import Pen
from webapp.records.model import Survey
from webapp.reports.document import printout
from webapp.reports.drawing.plan import plans
from webapp.reports.drawing.shapes import Badge, Shown, numbered
from webapp.survey.result import Outline


class Only(NamedTuple):
    """A step or a detail, with the numbers of the works that it is for. It has none if it is for all of a measure's."""

    what: Text | Markup
    numbers: list[str]


def page(survey: Survey, planned: planning.Planned, language: str) -> str:
    """It needs no file beside it."""
    chosen = planned.chosen
    after, listed = planning.as_built(survey, chosen), work_sheet.groups(chosen.works)
    left = Outline(jobs.of(survey).walk(planning.as_fulfilled(survey, chosen)))
    open_facts = {gap.key.partition("@")[0] for gap in chosen.to_survey if gap.key}
    building = [each for each in chosen.works if each.measure.builds]
    return printout(
        "planning/sheet.html",
        language,
        survey=survey,
        chosen=chosen,
        confirmation=planned.confirmation,
        first_step=planned.plan.first_step,
        listed=listed,
        overview=_overview(after, listed, language),
        materials=bill(building),
        unmeasured=[each for each in building if each.quantities[0].amount is None],
        cost=total_cost(building, planned.prices) if building else None,
        cost_of=lambda works: total_cost(works, planned.prices),
        remaining=problems(chosen.fulfilled),
        needs_engineer=left.needs_engineer,
        to_survey=[wording.asks(each.fact) for each in left.missing if each.fact.id in open_facts],
        on_plan=lambda group: _on_plan(after, group, language),
        on_walls=lambda group: located.walls(after, group.places, language),
        details=lambda group: _shared(group, [[detail(each, language)] for each in group.works]),
        steps=lambda group: _shared(group, [each.steps for each in group.works]),
        openings=lambda work: _openings(survey, work),
        figure=_figure,
    )


def detail(work: Work, language: str) -> Markup:
    """A measure that builds has a function of its own id, in one of the two modules of details."""
    module = wall_details if hasattr(wall_details, work.measure.id) else frame_details
    drawn: Markup = getattr(module, work.measure.id)(Pen(work, language))
    return drawn


def _shared(group: Group, each_works: Sequence[Sequence[Text | Markup]]) -> list[Only]:
    """What the works of one measure have, each thing once and in their order."""
    merged: list[Text | Markup] = []
    for own in each_works:
        at = 0
        for each in own:
            if each not in merged:
                merged.insert(at, each)
            at = merged.index(each) + 1
    having = [[n for (n, _), own in zip(group.numbered, each_works, strict=True) if each in own] for each in merged]
    return [
        Only(each, [] if len(some) == len(group.works) else some) for each, some in zip(merged, having, strict=True)
    ]


def _overview(after: Survey, listed: Sequence[Group], language: str) -> list[Markup]:
    """Each storey that has work on a wall, with the measures' numbers on those walls."""
    numbers: dict[str, dict[int, None]] = {}
    for group in listed:
        for place in (each for each in group.places if each.wall):
            numbers.setdefault(str(place.wall), {})[group.number] = None
    levels = {id.partition("-")[0][-1] for id in numbers} or {"1"}
    return [svg for storey, svg in plans(after, language, numbered(numbers)) if storey.id in levels]


def _on_plan(after: Survey, group: Group, language: str) -> list[Markup]:
    own = {work.member.id: number for number, work in group.numbered if work.member and len(group.works) > 1}
    return located.plans(
        after, group.places, {id: Shown(None, [Badge("within", n)]) for id, n in own.items()}, language
    )


def _openings(survey: Survey, work: Work) -> list[follow_up.Difference]:
    changes = {key: new for key, new in work.changes.items() if key.partition("@")[0] == openings.id}
    return follow_up.differences(survey, changes)


def _figure(amount: Fraction, unit: str) -> str:
    return show(round(amount, 2 if unit == "m3" else 1))
