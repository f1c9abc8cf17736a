"""Appraising an existing house. Other jobs subclass this one, and change what differs."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from rules.engine import Note
from rules.facts import plan
from sync import Store
from webapp.services.drawing import plan_svg
from webapp.services.records import Survey
from webapp.services.sections import SECTIONS, Section, Walk


class Job:
    sections: Mapping[str, Section] = SECTIONS
    with_plan: tuple[str, ...] = ("plan", "walls", "outside")  # the sections that show the plan
    # Recorded at the start like any answer, shown under "Method" and printed in the report.
    first_answers: Mapping[str, Any] = {
        "capacity.method": "calculation",
        "capacity.loads": "standard",
        "limits.source": "stand_in",
    }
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
        storeys = survey.assessment.context.listing(plan.STOREYS).members
        return [(each, svg) for each in storeys if (svg := plan_svg(survey, int(each.id), language))]

    def section_page(self, walk: Walk, section: Section, asked: Mapping[str, str], language: str) -> dict[str, Any]:
        """What a section's template needs. `asked` is the query of the page's address."""
        return {
            "blocks": list(walk.blocks(section, asked.get("each", ""))),
            "plans": [svg for _, svg in self.plans(walk.survey, language)] if section.id in self.with_plan else [],
        }

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        """What the result's template needs, beyond what every result has."""
        from webapp.services.drawing.pictures import Pictures

        return {"pictures": Pictures(walk.survey, language), "has_notice": self is JOB}

    def notes(self, survey: Survey) -> list[Note]:
        """Those that belong beside the conclusion."""
        return list(survey.assessment.notes)

    def may_sign(self, survey: Survey) -> bool:
        return survey.can_be_signed

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        from webapp.services.drawing.pictures import Pictures
        from webapp.services.report import sheet
        from webapp.services.report.content import Content

        content = Content(survey)
        return {
            "content": content,
            "calculation": sheet.calculation(content),
            "widths": sheet.widths(content),
            "pictures": Pictures(survey, language),
        }


JOB = Job()
