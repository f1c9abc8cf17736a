"""Appraising a heritage building."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from rules.db11_1689_2019 import analyses, field, verdict
from rules.facts.heritage import building, grid
from rules.facts.heritage.form import DIRECTIONS, ENTRIES, LISTS
from webapp.dates import today
from webapp.jobs.appraisal.job import Job
from webapp.jobs.heritage import attachments, drawings, editing, pages, walls
from webapp.jobs.heritage.margins import Margins
from webapp.jobs.heritage.questionnaire import HeritageWalk, Sections, member_of
from webapp.records.model import Survey
from webapp.survey.questionnaire import Section, Walk

_TOOLS = {"attachments": attachments, "editing": editing, "drawn": drawings, "status_names": field.STATUS_NAMES}


class Heritage(Job):
    sections = Sections()
    first_answers: Mapping[str, Any] = {}
    section_template = "heritage/section.html"
    result_template = "heritage/result.html"
    report_template = "heritage/report/report.html"

    def walk(self, survey: Survey) -> Walk:
        return HeritageWalk(survey)

    def may_sign(self, survey: Survey) -> bool:
        """Not while any part is pending, even if another has failed."""
        return survey.can_be_signed and verdict(survey.assessment).final

    def plans(self, survey: Survey, language: str) -> list[tuple[Any, Markup]]:
        storeys = survey.assessment.context.listing(building.LEVELS).members
        return [
            (each, plan.svg) for each, plan in zip(storeys, drawings.plans(survey.assessment, language), strict=False)
        ]

    def section_page(self, walk: Walk, section: Section, asked: Mapping[str, str], language: str) -> dict[str, Any]:
        assert isinstance(walk, HeritageWalk)
        common = _TOOLS | {"attachable": {entry.attachment for entry in ENTRIES}, "today": today()}
        if member := member_of(section.id):
            page = pages.MemberPage(walk, *member)
            return common | {"page": page, "feedback": page.margins}
        return common | {
            "cards": list(pages.cards(walk, section, asked.get("each", ""))),
            "feedback": Margins(walk.assessment, None, ""),
            "storeys": pages.storeys(walk),
            "has_grid": grid.shape(walk.assessment.context) is not None,
            "directions": DIRECTIONS,
            "analyses": analyses(walk.assessment) if section.id == "analyses" else [],
        }

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        assert isinstance(walk, HeritageWalk)
        found = walk.assessment
        return _TOOLS | {
            "verdict": verdict(found),
            "standing": [pages.standing(walk, LISTS[topic.id]) for topic in walk.topics if topic.id in LISTS],
            "status_plans": [*drawings.plans(found, language), *walls.diagrams(found, language)],
            "plots": drawings.plots(found, language),
        }

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        from webapp.jobs.heritage import report

        return report.pages(survey, language)


JOB = Heritage()
