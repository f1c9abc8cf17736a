"""Checking a design before it is built."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from rules.engine import Note, Outcome, Text
from rules.facts import basis, roof
from rules.wenchuan_2008 import ch03_planning, design
from webapp.jobs.appraisal.job import Job
from webapp.jobs.wenchuan import allowance, revising
from webapp.jobs.wenchuan.job import GuidelineJob, sections_of
from webapp.records.model import Survey
from webapp.reports.drawing.pictures import Pictures
from webapp.survey.questionnaire import Walk

_NAMES = {
    "house": Text("平面", "Plan"),
    "walls": Text("墙体", "Walls"),
    "method": Text("验算", "Capacity"),
    "ground": Text("基础", "Footing"),
    "ties": Text("拉结", "Ties"),
    "lintels": Text("过梁", "Lintels"),
    "frame": Text("构架", "Frame"),
    "roof": Text("屋盖", "Roof"),
}


class Design(GuidelineJob):
    sections = sections_of(
        *((id, _NAMES[id], topics) for id, topics in design.SECTIONS.items()),
        method=[roof.bed, roof.slab, roof.ceiling, roof.floor_slab],
        roof=basis.ENGINEER.facts,
    )
    with_plan = ("house", "walls")
    first_answers: Mapping[str, Any] = {"capacity.method": "table", "capacity.loads": "standard"}
    section_template = "wenchuan/design/section.html"
    result_template = "wenchuan/design/result.html"
    report_template = "wenchuan/design/report.html"

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        survey = walk.survey
        drawn = {"pictures": Pictures(survey, language)} if _is_calculated(survey) else {}
        return _advice(survey) | drawn | {"allowance": allowance.query_for(survey)}

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        plans = [] if _is_calculated(survey) else self.plans(survey, language)
        return (
            Job.report_pages(self, survey, language) | _advice(survey) | {"plans": plans, "ways": revising.ways(survey)}
        )

    def notes(self, survey: Survey) -> list[Note]:
        return [note for note in survey.assessment.notes if note not in ch03_planning.ch.notes]


def _is_calculated(survey: Survey) -> bool:
    return survey.assessment.answers.values.get("capacity.method") == "calculation"


def _advice(survey: Survey) -> dict[str, Any]:
    return {
        "advice": len({each.check for each in survey.assessment.findings if each.outcome is Outcome.ADVISORY}),
        "notes": JOB.notes(survey),
        "planning": [note for note in survey.assessment.notes if note in ch03_planning.ch.notes],
        "off_table": revising.off_table(survey),
    }


JOB = Design()
