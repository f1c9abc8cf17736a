"""A heritage survey's sections. Each member has a page of its own, whose id is like `column@1-B3`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cache, cached_property

from rules.db11_1689_2019 import STANDARD, field, verdict
from rules.engine import Fact, Member, Outcome, Text, Topic
from rules.facts.heritage import brick, building
from rules.facts.heritage.form import LISTS, Register
from webapp.records.model import Survey
from webapp.survey.fields import Field, Question
from webapp.survey.questionnaire import Section, Walk

_FOLLOW_UPS = {"structure": (building.height.id,), "members": (brick.relief.id, brick.weight.id)}
TABS = {
    id: Section(id, Text(zh, en), tuple(topics.split()), optional=id == "analyses", follow_ups=_FOLLOW_UPS.get(id, ()))
    for id, zh, en, topics in (
        ("building", "概况", "Basics", "heritage level"),
        ("ground", "地基", "Ground", "subsoil platform gauge"),
        ("structure", "结构", "Layout", "grid grid_bay hall brickwork brick_storey pagoda roof_timbers"),
        (
            "members",
            "构件",
            "Members",
            "brick_wall brick_pier column beam joint joist rampart pagoda_storey bridge_span timber_type",
        ),
        ("parts", "重点", "Parts", "key_part"),
        (
            "analyses",
            "验算",
            "Analyses",
            """ground_study brick_index brick_storey_index wall_segment masonry_study
            analysis level_analysis sampled_load member_force""",
        ),
        ("record", "记录", "Record", "record judgement"),
    )
}


def tab_of(topic: Topic) -> Section:
    return next(each for each in TABS.values() if topic.id in each.topics)


def member_of(section_id: str) -> tuple[Register, Member] | None:
    kind, _, id = section_id.partition("@")
    member = LISTS[kind].members.parse(id) if kind in LISTS else None
    return (LISTS[kind], member) if member else None


class Sections(Mapping[str, Section]):
    """Lists the tabs, and also knows each member's page."""

    def __getitem__(self, id: str) -> Section:
        found = member_of(id)
        return Section(id, found[1].name, (found[0].id,)) if found else TABS[id]

    def __iter__(self) -> Iterator[str]:
        return iter(TABS)

    def __len__(self) -> int:
        return len(TABS)


@cache
def _excuses() -> frozenset[Fact]:
    """What accepts a missed "should". It is offered, and never owed."""
    accepting = (check.accepted for check in STANDARD.checks if check.accepted is not None)
    return frozenset(node for each in accepting for node in each.walk() if isinstance(node, Fact))


class HeritageWalk(Walk):
    def __init__(self, survey: Survey) -> None:
        super().__init__(survey, TABS)
        excuses = {key for fact in _excuses() for key in self._asked.get(fact, ())}
        self._open -= excuses - self._to_settle
        self._open |= {gap.key for gap in self.assessment.missing if gap.key}

    @cached_property
    def topics(self) -> list[Topic]:
        return field.topics(self.assessment)

    @cached_property
    def tabs(self) -> dict[Section, int]:
        shown = {tab_of(topic) for topic in self.topics}
        opened = [self._sections[fact.id] for fact in self.open_facts]
        return {each: opened.count(each) for each in TABS.values() if each in shown}

    @cached_property
    def failing(self) -> set[str]:
        """A miss in a part that level 2 has passed fails nothing."""
        missed = [each for each in self.assessment.findings if each.outcome is Outcome.NOT_MET]
        parts = verdict(self.assessment).parts if missed else ()
        cleared = {each.check for part in parts if part.conclusion.passes for each in part.level_one}
        return self.sections_of({each.check for each in missed} - cleared)

    def section_of(self, about: str) -> Section | None:
        """Named after the topic, since columns, beams and walls ask questions of the same name."""
        section, fact = super().section_of(about), STANDARD.facts.get(about.partition("@")[0])
        topic = next((each for each in STANDARD.topics if fact in each.facts), None)
        return section._replace(name=topic.name) if section and topic else section

    @cached_property
    def early(self) -> set[Fact]:
        """What the first page puts, though the rules come to it only after a later one."""
        return {building.regular} if self.assessment.answers.values.get(building.kind.id) == "city_wall" else set()

    def topics_in(self, section: Section) -> list[Topic]:
        needed = {fact for topic in self.topics for fact in topic.facts}
        return [topic for topic in self._topics[section] if not needed.isdisjoint(topic.facts)]

    def question_of(self, fact: Fact, fields: list[Field]) -> Question:
        """It folds once every field has an answer that nobody has to check."""
        keys = [each.id for each in fields]
        blank = any(each.value is None or self.is_open(each.id) for each in fields)
        return Question(fact, fact.id, keys, fields, [], can_unfold=False, blank=blank)

    def is_open(self, key: str) -> bool:
        return key in self._open
