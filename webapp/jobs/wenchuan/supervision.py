"""Checking the work on site, a section for each stage."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from rules.engine import Check, Context, Fact, Member, Text
from rules.facts import site, wall
from rules.facts.purpose import purpose
from rules.wenchuan_2008 import STANDARD, ch01_scope
from rules.wenchuan_2008.works.as_designed import drawing
from rules.wenchuan_2008.works.stages import STAGES, STANDINGS, Progress, progress
from sync import Store
from webapp.dates import today
from webapp.jobs.wenchuan import held_design, sign_off
from webapp.jobs.wenchuan.job import GuidelineJob, GuidelineWalk, sections_of
from webapp.records.model import Photo, Survey
from webapp.reports.content import Content, Row, grouped
from webapp.survey.fields import Block
from webapp.survey.questionnaire import Section, Walk

SECTIONS = sections_of(("house", Text("房屋", "House"), ()), *((id, stage.name, ()) for id, stage in STAGES.items()))
HOUSE = SECTIONS["house"]
_RECORDS = {id: stage.record.topic for id, stage in STAGES.items()}
_DETAILS = [topic for topic in STANDARD.topics if topic not in _RECORDS.values()]
_STAGE_OF = {fact.id: id for id, topic in _RECORDS.items() for fact in topic.facts}
_NOT_TYPED = {drawing.id, *(fact.id for stage in STAGES.values() for fact in sign_off.facts(stage))}
_OF_A_WALL = {fact.id for topic in (wall.BUILD, wall.MORTAR) for fact in topic.facts}
_OF_STAGE = Text("{stage} · {item}", "{stage} · {item}")


class StageWalk(GuidelineWalk):
    """Stages share topics, so each answer is asked at the first stage that looks at it, and a wall's where it is built."""

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey, SECTIONS)
        self.stages = {each.stage.id: each for each in progress(self.assessment)}
        self._topics = {HOUSE: _DETAILS} | {SECTIONS[id]: [_RECORDS[id], *_DETAILS] for id in self.stages}
        context, scope = self.assessment.context, Context(self.assessment.answers)
        for step in ch01_scope.ch.steps:
            step.when.evaluate(scope, None)
        self._places = dict.fromkeys((*scope.read, purpose.id, site.ground.id, drawing.id), HOUSE)
        self._built_at: dict[str, Section] = {}
        for id, each in self.stages.items():
            for key in each.stage.asks(context) if each.stage.chapter in self.assessment.chapters else ():
                self._places.setdefault(key, SECTIONS[id])
                if id in ("walls", "upper_walls") and key.partition("@")[0] in _OF_A_WALL:
                    self._built_at[key] = SECTIONS[id]

    def section_of(self, about: str) -> Section:
        if _STAGE_OF.get(about) in self.stages:
            return SECTIONS[_STAGE_OF[about]]
        fact = STANDARD.facts.get(about)
        keys = sorted(self._asked.get(fact, ()), key=lambda key: key not in self._open) if fact is not None else []
        return self._places.get(keys[0] if keys else about, HOUSE)

    @cached_property
    def facts(self) -> list[Fact]:
        placed = grouped(self._asked, lambda fact: self.section_of(fact.id))
        order = {fact: n for n, fact in enumerate(STANDARD.facts.values())}
        return [fact for section in self._topics for fact in sorted(placed.get(section, ()), key=order.__getitem__)]

    @cached_property
    def tabs(self) -> dict[Section, int]:
        return {each: self.open_among(partial(self._is_in, each)) for each in self._topics}

    def _is_in(self, section: Section, key: str) -> bool:
        return section in (self.section_of(key), self._built_at.get(key))

    def after(self, section: Section) -> Section | None:
        """Nothing follows a stage that may not be covered yet."""
        order = list(self._topics)
        if section not in order or (section is not HOUSE and not self.stages[section.id].may_cover):
            return None
        return next(iter(order[order.index(section) + 1 :]), None)

    def blocks(self, section: Section, unfolded: str = "") -> Iterator[Block]:
        if section not in self._topics:
            return iter(())
        return self.part(section, lambda key: key not in _NOT_TYPED and self._is_in(section, key), unfolded)

    def photos(self, stage: Progress) -> list[tuple[int, Photo]]:
        """Those of a stage, with their numbers in the report."""
        numbered = enumerate(self.survey.photos, 1)
        return [(n, photo) for n, photo in numbered if self.section_of(photo.about).id == stage.stage.id]


class Record(Content):
    def __init__(self, walk: StageWalk) -> None:
        super().__init__(walk.survey)
        self._walk = walk

    @property
    def schedule(self) -> list[tuple[list[Member], list[Text]]]:
        """With no plan to name the walls by, each stage's checklist gives what was found of them."""
        return []

    def item(self, key: str) -> Text:
        section = self._walk.section_of(key)
        if section is HOUSE:
            return super().item(key)
        if key == STAGES[section.id].record.begun.id:
            return section.name
        return _OF_STAGE.format(stage=section.name, item=super().item(key))

    def stage_of(self, check: Check) -> Text:
        return next((stage.name for stage in STAGES.values() if check in stage.chapter.checks), HOUSE.name)

    def checklist(self, stage: Progress) -> list[Row]:
        own = set(stage.stage.checks)
        return [row for rows in self.findings for row in rows if row.check in own]


class Supervision(GuidelineJob):
    sections = SECTIONS
    with_plan = ()
    first_answers: Mapping[str, Any] = {stage.record.begun.id: False for stage in STAGES.values()}
    section_template = "wenchuan/supervision/section.html"
    result_template = "wenchuan/supervision/result.html"
    report_template = "wenchuan/supervision/report.html"

    def start(self, store: Store, survey: Survey, like: Survey | None, *, author: str) -> Survey:
        """The work is held to the design that it was started from, or else to the house's only one."""
        designs = held_design.designs(store, survey)
        chosen = [each for each in designs if like and each.id == like.id] or designs
        return held_design.hold(store, survey, chosen[0], author=author) if len(chosen) == 1 else survey

    def walk(self, survey: Survey) -> StageWalk:
        return StageWalk(survey)

    def section_page(self, walk: Walk, section: Section, asked: Mapping[str, str], language: str) -> dict[str, Any]:
        assert isinstance(walk, StageWalk)
        page = super().section_page(walk, section, asked, language) | {"standings": STANDINGS}
        if stage := walk.stages.get(section.id):
            earlier = list(walk.stages.values())[: list(walk.stages).index(section.id)]
            page |= {
                "stage": stage,
                "waits_for": [each for each in earlier if each.standing != "passed"],
                "obstacle": sign_off.obstacle(walk.survey, stage),
                "seen": stage.stage.seal(walk.assessment.answers),
                "today": today(),
            }
        return page

    def result_page(self, walk: Walk, language: str) -> dict[str, Any]:
        return {"standings": STANDINGS}

    def report_pages(self, survey: Survey, language: str) -> dict[str, Any]:
        walk = self.walk(survey)
        return {"content": Record(walk), "walk": walk, "standings": STANDINGS, "plans": []}


JOB = Supervision()
