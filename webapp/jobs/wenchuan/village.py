"""Checking a village's siting, layout and services."""

from __future__ import annotations

from typing import Any

from rules.engine import Text
from rules.facts import village
from webapp.jobs.wenchuan.job import GuidelineJob, sections_of
from webapp.records.model import Survey
from webapp.reports.content import Content


class Findings(Content):
    whole = Text("村庄全貌", "The village as a whole")

    @property
    def description(self) -> list[tuple[Text, Text]]:
        told = (fact for fact in (*village.SITING.facts, *village.WATER.facts) if fact.sound is None)
        return self.answers(told)


class Village(GuidelineJob):
    sections = sections_of(
        ("siting", Text("选址", "Siting"), [village.SITING]),
        ("roads", Text("道路", "Roads"), [village.ROADS]),
        ("water", Text("水电", "Supply"), [village.WATER]),
        ("waste", Text("环卫", "Waste"), [village.WASTE]),
        ("refuge", Text("避难", "Refuge"), [village.REFUGE]),
        ("planning", Text("规划", "Plan"), [village.PLANNING]),
    )
    with_plan = ()
    section_template = "wenchuan/village/section.html"
    result_template = "wenchuan/village/result.html"
    report_template = "wenchuan/village/report.html"

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        return {"content": Findings(survey), "plans": []}


JOB = Village()
