"""What a heritage report says of the building, its survey and its three parts. Nothing is decided here."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from rules.db11_1689_2019 import analyses, verdict
from rules.db11_1689_2019.ch11_conclusion import Analysis
from rules.engine import Fact, Finding, Line, Member, Members, Outcome, Text
from rules.facts import wording
from rules.facts.heritage import building, grid, ground
from rules.facts.heritage.form import ENTRIES
from webapp.records.model import Survey
from webapp.reports.content import UNCONFIRMED, Content, Row, grouped

MOST_NAMED, MOST_NAMED_IF_MET = 40, 6
AND_MORE = Text("{some} 等，共 {count} 个", "{some} and others, {count} in all")
COUNTED = Text("共 {count} 个", "{count} in all")
NOTHING_AMISS = Text("未见此类缺陷", "No such defect")
PROMPTS = ("11.1", "A.2.2", "A.2.4 b)")  # these only ask for an entry, so meeting them is no finding
OF_ANALYSES = {fact for entry in ENTRIES for fact in entry.facts}


class Gauge(NamedTuple):
    member: Member
    measures: Text | None
    readings: Text | None


class HeritageContent(Content):
    whole = Text("建筑整体", "The building as a whole")

    def __init__(self, survey: Survey) -> None:
        super().__init__(survey)
        self.verdict = verdict(self.assessment)
        self.topics = {topic.id: topic for topic in survey.standard.topics}

    def members(self, kind: Members) -> Sequence[Member]:
        return self._context.listing(kind).members

    def tag(self, member: Member) -> Text:
        """A member of the grid goes by its axes, as on the plan."""
        if not isinstance(member, grid.Placed) or member.name.zh == member.name.en:
            return member.name
        return Text.same(member.id if len(self.members(building.LEVELS)) > 1 else member.id.removeprefix("1-"))

    def listed(self, members: Sequence[Member]) -> Text:
        tags = [self.tag(each) for each in members]
        return (Text.same(", ") if all(each.zh == each.en for each in tags) else Text("、", "; ")).join(tags)

    def tags(self, members: Sequence[Member]) -> Text:
        if len(members) == 1:
            return members[0].name
        some = self.listed(members[:MOST_NAMED])
        return AND_MORE.format(some=some, count=len(members)) if members[MOST_NAMED:] else some

    def names(self, members: Sequence[Member]) -> Text:
        return self.tags(members)

    def where(self, row: Row) -> Text:
        """The schedules name the many members that meet a check alike."""
        if row.outcome is Outcome.MET and row.members[MOST_NAMED_IF_MET:]:
            return COUNTED.format(count=len(row.members))
        return self.tags(row.members)

    def _working(self, finding: Finding) -> tuple[Line, ...]:
        """A member's other defects would read as if this check had allowed them."""
        lines = super()._working(finding)
        if finding.outcome is Outcome.MET and [each.name for each in lines] == [ground.seen.name]:
            return (Line(ground.seen.name, NOTHING_AMISS),)
        return lines

    def worded(self, answers: Sequence[tuple[Text, Text]]) -> list[Line]:
        """Those by which a step of a calculation was chosen."""
        return [wording.line(self.survey.standard, Line(name, value)) for name, value in answers]

    def answer(self, fact: Fact, member: Member | None = None) -> Text | None:
        """All that was recorded is printed, whether or not a rule asked for it."""
        key, answers = fact.key(member), self.assessment.answers
        if key not in answers.values:
            return None
        value = wording.said(fact, answers.values[key])
        return UNCONFIRMED.format(value=value) if key in answers.unconfirmed else value

    def recorded(self, *topics: str) -> list[tuple[Text, Text]]:
        """These topics' answers about the whole building. Outside analyses have a table of their own."""
        return [
            # "What was seen" would not say where
            (topic.name if fact.name == ground.seen.name else wording.asks(fact), value)
            for topic in map(self.topics.__getitem__, topics)
            for fact in topic.facts
            if fact.owner is None and fact not in OF_ANALYSES and fact.type != "roster" and (value := self.answer(fact))
        ]

    def prose(self, name: str) -> tuple[Text, Text | None]:
        fact = self.survey.standard.facts[f"{building.RECORD.prefix}.{name}"]
        return fact.name, self.answer(fact)

    @property
    def engineer(self) -> Text | None:
        return self.answer(building.engineer)

    @property
    def gauges(self) -> list[Gauge]:
        return [
            Gauge(each, self.answer(ground.measures, each), self.answer(ground.readings, each))
            for each in self.members(ground.GAUGES)
        ]

    def checks(self, findings: Iterable[Finding]) -> list[list[Row]]:
        """Each check's rows."""
        wanted = {each.check for each in findings if each.outcome is not Outcome.MET or each.clause not in PROMPTS}
        return [rows for rows in self.findings if rows[0].check in wanted]

    @cached_property
    def analyses(self) -> list[Analysis]:
        return analyses(self.assessment)

    def entered(self, key: str) -> bool:
        return key in self.assessment.answers.values

    def photos_of(self, kind: Members, member: Member) -> list[int]:
        return self._photos.get((kind, member.id), [])

    @cached_property
    def _photos(self) -> dict[tuple[Members | None, str], list[int]]:
        def subject(number: int) -> tuple[Members | None, str]:
            fact_id, _, member_id = self.survey.photos[number - 1].about.partition("@")
            fact = self.survey.standard.facts.get(fact_id)
            return None if fact is None else fact.owner, member_id

        return grouped(range(1, len(self.survey.photos) + 1), subject)

    def _photos_showing(self, missed: Sequence[Finding], rows: Sequence[Row]) -> list[int]:
        """Photos are taken from a member's record, so any photo of the member is offered."""
        kind = missed[0].check.requirement.each
        of_members = (n for each in missed if kind and each.member for n in self.photos_of(kind, each.member))
        return sorted({*of_members, *super()._photos_showing(missed, rows)})
