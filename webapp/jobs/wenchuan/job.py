"""What the guideline's four kinds of survey share: their walk, and the frame of their reports."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from rules.engine import Fact, Text, Topic
from rules.facts import plan, roof, village
from rules.facts.purpose import PURPOSE, purpose
from webapp.jobs.appraisal.job import Job
from webapp.records.model import Survey
from webapp.reports.content import Content
from webapp.survey.questionnaire import Section, Walk

_EARLY: dict[Fact, Fact] = {plan.facing: plan.bays, village.large: village.moving}  # each is put once the other is


def sections_of(*each: tuple[str, Text, Sequence[Topic]], **follow_ups: Sequence[Fact]) -> dict[str, Section]:
    """The first also holds the survey's purpose, for a file that does not state one."""
    return {
        id: Section(
            id,
            name,
            tuple(topic.id for topic in ([] if n else [PURPOSE]) + list(topics)),
            follow_ups=tuple(fact.id for fact in follow_ups.get(id, ())),
        )
        for n, (id, name, topics) in enumerate(each)
    }


class GuidelineWalk(Walk):
    def __init__(self, survey: Survey, sections: Mapping[str, Section]) -> None:
        super().__init__(survey, sections)
        self.offers_every_topic = self.assessment.answers.values.get(purpose.id) == "repair"
        if not self.offers_every_topic:  # only a house that stands can be damaged
            self._offered = frozenset()
        self._unasked = {fact: {fact.id: None} for fact, beside in _EARLY.items() if beside in self._asked}
        if roof.form in self._asked and self.assessment.answers.values.get(roof.form.id, "flat") != "flat":
            self._unasked[roof.rise] = {roof.rise.id: None}
        if isinstance(self.assessment.answers.values.get(purpose.id), str) and purpose.id not in self._open:
            self._asked.pop(purpose, None)  # chosen with the job

    def open_among(self, wanted: Callable[[str], bool]) -> int:
        """How many questions have one of these keys open."""
        return sum(any(key in self._open and wanted(key) for key in keys) for keys in self._asked.values())


class GuidelineJob(Job):
    first_answers: Mapping[str, Any] = {}

    def walk(self, survey: Survey) -> Walk:
        return GuidelineWalk(survey, self.sections)

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        return {}

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        return {"content": Content(survey), "plans": self.plans(survey, language)}
