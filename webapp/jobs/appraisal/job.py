"""Appraising an existing house. Other jobs subclass this one, and change what differs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from rules.engine import Note
from sync import Store
from webapp.editor.page import Editor
from webapp.records.model import Survey
from webapp.records.offers import APPRAISAL, FIRST_ANSWERS
from webapp.reports.drawing.plan import plans
from webapp.survey.questionnaire import SECTIONS, Section, Walk


class Job:
    sections: Mapping[str, Section] = SECTIONS
    with_plan: tuple[str, ...] = ("plan", "walls", "outside")  # the sections that show the plan
    first_answers: Mapping[str, Any] = FIRST_ANSWERS
    section_template = "survey/section.html"
    result_template = "result/result.html"
    report_template = "report/report.html"

    def start(self, store: Store, survey: Survey, like: Survey | None, *, author: str) -> Survey:
        """Record whatever else a new survey of this kind begins with."""
        return survey

    def walk(self, survey: Survey) -> Walk:
        return Walk(survey, self.sections)

    def plans(self, survey: Survey, language: str) -> list[tuple[Any, Markup]]:
        """Each storey that can be drawn, with its drawing."""
        return plans(survey, language)

    def section_page(self, walk: Walk, section: Section, asked: Mapping[str, str], language: str) -> dict[str, Any]:
        """What a section's template needs. `asked` is the query of the page's address."""
        each = asked.get("each", "")
        if section.id not in self.with_plan:
            return {"blocks": list(walk.blocks(section, each))}
        editor = Editor(walk, section, each, language, adds=section.id == self.with_plan[0])
        return {"blocks": editor.cards(), "editor": editor}

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        """What the result's template needs, beyond what every result has."""
        from webapp.reports.drawing.pictures import Pictures
        from webapp.reports.household import Household

        survey = walk.survey
        told = {"household": Household(survey, language, most=99)} if survey.standard.id == APPRAISAL.standard else {}
        return {"pictures": Pictures(survey, language), "has_notice": self is JOB, **told}

    def notes(self, survey: Survey) -> list[Note]:
        """Those that belong beside the conclusion."""
        return list(survey.assessment.notes)

    def may_sign(self, survey: Survey) -> bool:
        return survey.can_be_signed

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        from webapp.reports import calculation_sheet
        from webapp.reports.content import Content
        from webapp.reports.drawing.pictures import Pictures
        from webapp.reports.household import Household

        content = Content(survey)
        return {
            "content": content,
            "household": Household(survey, language, most=3 if survey.assessment.urgent else 4),
            "calculation": calculation_sheet.calculation(content),
            "widths": calculation_sheet.widths(content),
            "pictures": Pictures(survey, language),
        }


JOB = Job()
