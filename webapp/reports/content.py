"""What a report says of a survey, sorted and folded for its templates. Nothing is decided here."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from rules.engine import Check, Context, Fact, Finding, Gap, Line, Member, Members, Outcome, Reason, Ruling, Text
from rules.facts import basis, blocks, county, layers, openings, plan, roof, site, wall, wording
from webapp.records.households import questions
from webapp.records.model import Survey
from webapp.reports.drawing.sketch import wall_tag

T = TypeVar("T")
K = TypeVar("K", bound=Hashable)

COMMA, BLANK = Text("、", ", "), Text.same("—")
ALL_WALLS = Text("各墙", "All walls")
PRESUMED = Text("{value}（县级认定）", "{value} (the county's decision)")
UNCONFIRMED = Text("{value}（未核实）", "{value} (unconfirmed)")
OF_MEMBER = Text("{member}：{name}", "{member}: {name}")
AS_THE_MAIN = Text("同主体", "As the main block")
OF_LAYER = Text("{name} {value}", "{name}: {value}")
MOST_CASES = 6
WALL_COLUMNS = (wall.material, wall.thickness, wall.bearing, wall.mortar_given, openings.openings)


class Want(NamedTuple):
    """One thing that is not known, with all the members of which it is not known."""

    reason: Reason
    question: Text | None
    why: Text | None
    members: Text | None


class Row(NamedTuple):
    """The findings of one check that read alike."""

    check: Check
    outcome: Outcome
    members: tuple[Member, ...]
    working: tuple[Line, ...]
    wants: tuple[Want, ...]


class Defect(NamedTuple):
    """One check that is missed, wherever it is missed."""

    check: Check
    members: tuple[Member, ...]
    rows: list[Row]
    photos: list[int]


def grouped(items: Iterable[T], key: Callable[[T], K]) -> dict[K, list[T]]:
    groups: dict[K, list[T]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups


def _clause_order(finding: Finding) -> tuple[str, list[int]]:
    """4.2.9 comes before 4.2.12, and the appendices come last."""
    return re.sub(r"[^A-Z].*", "", finding.clause), [int(each) for each in re.findall(r"\d+", finding.clause)]


def _members(findings: Iterable[Finding]) -> tuple[Member, ...]:
    return tuple(blocks.together(each.member for each in findings))


class Content:
    whole = Text("房屋整体", "The house as a whole")  # what a photo of no particular item shows

    def __init__(self, survey: Survey) -> None:
        self.survey, self.assessment = survey, survey.assessment
        self._context = Context(self.assessment.answers)
        self._presumed = county.presumed(self.assessment.answers.values)
        self.storeys = self._context.listing(plan.STOREYS).members
        self.walls = tuple(plan.every_wall(self._context).values())
        self._listed: dict[Members, dict[str, Member]] = {}
        self._findings = sorted(self.assessment.findings, key=_clause_order)

    # Naming members and items

    def tag(self, member: Member) -> Text:
        """A wall's short name, as on the plan."""
        if "place" not in member.ids:
            return member.name
        tag, level = wall_tag(self._context, member), member.ids["level"]
        return tag if len(self.storeys) == 1 else Text.same("{level}-{tag}").format(level=level, tag=tag)

    def tags(self, members: Sequence[Member]) -> Text:
        return ALL_WALLS if self._every_wall(members) else COMMA.join(map(self.tag, members))

    def names(self, members: Sequence[Member]) -> Text:
        return ALL_WALLS if self._every_wall(members) else Text("、", "; ").join(each.name for each in members)

    def where(self, row: Row) -> Text:
        return self.tags(row.members)

    def _every_wall(self, members: Sequence[Member]) -> bool:
        return {each.id for each in members} == {each.id for each in self.walls}

    def _locate(self, key: str) -> tuple[Fact | None, Member | None]:
        fact_id, _, member_id = key.partition("@")
        fact = self.survey.standard.facts.get(fact_id)
        if fact is None or fact.owner is None:
            return fact, None
        if fact.owner not in self._listed:
            self._listed[fact.owner] = {each.id: each for each in self._context.listing(fact.owner).members}
        member = self._listed[fact.owner].get(member_id) or fact.owner.parse(member_id)
        return fact, member and plan.named(self._context, member)

    def _name(self, key: str) -> Text:
        return wording.asks(self.survey.standard.facts[key.partition("@")[0]])

    def item(self, key: str) -> Text:
        """What a note or a photo is about. A key from a later version prints as it is."""
        fact, member = self._locate(key)
        if fact is None:
            return questions.NAME if key.startswith(questions.ANSWER) else Text.same(key)
        name = wording.asks(fact)
        return OF_MEMBER.format(member=member.name, name=name) if member else name

    # The house and the basis

    def _answer(self, fact: Fact, member: Member | None) -> Text | None:
        """None for a blank, and for an answer that a later one has made pointless."""
        key, answers = fact.key(member), self.assessment.answers
        if key not in answers.values or (self.assessment.findings and key not in self.assessment.asked):
            return None
        value = wording.said(fact, answers.values[key])
        if key in self._presumed:
            return PRESUMED.format(value=value)
        return UNCONFIRMED.format(value=value) if key in answers.unconfirmed else value

    def answers(self, facts: Iterable[Fact], block: Member | None = None) -> list[tuple[Text, Text]]:
        found = []
        for fact in facts:
            listed = fact.owner and fact.owner is not blocks.BLOCKS
            members = self._context.of(block).listing(fact.owner).members if fact.owner and listed else (block,)
            values = [self._answer(fact, member) for member in members]
            if any(values):
                found.append((wording.asks(fact), Text.same(" / ").join(value or BLANK for value in values)))
        return found

    @property
    def description(self) -> list[tuple[Text, Text]]:
        topics = (site.HOUSE, plan.PLAN, roof.BUILD)
        return self.answers(fact for topic in topics for fact in topic.facts if fact.owner is not plan.WALLS)

    @property
    def further_blocks(self) -> list[tuple[Text, list[tuple[Text, Text]]]]:
        """Each wing or lean-to, with the answers that are its own."""
        facts = [fact for topic in (blocks.PLACING, site.HOUSE, plan.PLAN, roof.BUILD) for fact in topic.facts]
        own = [fact for fact in facts if (fact.again or fact.owner) and fact.owner is not plan.WALLS]
        members = self._context.listing(blocks.BLOCKS).members
        return [(blocks.title(self._context, each.id), self.answers(own, each)) for each in members]

    @property
    def basis(self) -> list[tuple[Text, Text]]:
        return self.answers([*basis.METHOD.facts, wall.mortar_source])

    @property
    def overrides(self) -> list[tuple[Text, Text]]:
        return self.answers(basis.ENGINEER.facts)

    @cached_property
    def schedule(self) -> list[tuple[list[Member], list[Text]]]:
        """Walls that are built alike, with their answers to `WALL_COLUMNS`."""
        alike = grouped(self.walls, lambda member: tuple(self._cell(fact, member) for fact in WALL_COLUMNS))
        return [(members, [cell or BLANK for cell in cells]) for cells, members in alike.items() if any(cells)]

    def _cell(self, fact: Fact, member: Member) -> Text | None:
        """A wall's material comes with its stone base or brick skin."""
        said = self._answer(fact, member)
        if said is None and member.part and self._context.values.get(blocks.same_walls.key(member)) is True:
            return AS_THE_MAIN if fact in (wall.material, wall.thickness, wall.mortar_given) else None
        if said and fact is wall.material:
            recorded = (
                each for each in layers.LAYERS.facts if self._context.values.get(each.key(member), "none") != "none"
            )
            more = ((wording.asks(each), self._answer(each, member)) for each in recorded)
            return Text("；", "; ").join(
                [said, *(OF_LAYER.format(name=name, value=value) for name, value in more if value)]
            )
        return said

    # Findings

    def wants(self, gaps: Iterable[Gap]) -> tuple[Want, ...]:
        order = {id: n for n, id in enumerate(self.survey.standard.facts)}

        def walking_order(gap: Gap) -> tuple[int, str, str, str]:
            key = gap.key or ""
            return order.get(key.partition("@")[0], -1), key, gap.reason, gap.why.en if gap.why else ""

        located = [(gap, *self._locate(gap.key or "")) for gap in sorted(gaps, key=walking_order)]
        found = []
        for (reason, fact, why), alike in grouped(located, lambda each: (each[0].reason, each[1], each[0].why)).items():
            members = blocks.together(member for _, _, member in alike)
            question = None if fact is None else wording.asks(fact)
            found.append(Want(reason, question, why, self.tags(members) if members else None))
        return tuple(found)

    def _working(self, finding: Finding) -> tuple[Line, ...]:
        return tuple(wording.line(self.survey.standard, each) for each in self.assessment.working(finding))

    def _rows(self, findings: Iterable[Finding]) -> list[Row]:
        alike = grouped(findings, lambda each: (each.check, each.outcome, self._working(each)))
        return [
            Row(check, outcome, _members(same), working, self.wants({gap for each in same for gap in each.gaps}))
            for (check, outcome, working), same in alike.items()
        ]

    @cached_property
    def findings(self) -> list[list[Row]]:
        """Each check's rows, in clause order."""
        applicable = (each for each in self._findings if each.outcome is not Outcome.NOT_APPLICABLE)
        return list(grouped(self._rows(applicable), lambda row: row.check).values())

    @staticmethod
    def by_outcome(rows: Iterable[Row]) -> list[list[Row]]:
        """Those of a check's rows that share a row of the table, which is never split between pages."""
        alike = grouped(rows, lambda row: row.outcome).values()
        return [same[n : n + MOST_CASES] for same in alike for n in range(0, len(same), MOST_CASES)]

    def count(self, outcome: str) -> int:
        return sum(each.outcome == outcome for each in self._findings)

    def _defects(self, findings: Iterable[Finding]) -> list[Defect]:
        found = []
        for check, missed in grouped(findings, lambda each: each.check).items():
            rows = self._rows(missed)
            found.append(Defect(check, _members(missed), rows, self._photos_showing(missed, rows)))
        return found

    def _photos_showing(self, missed: Sequence[Finding], rows: Sequence[Row]) -> list[int]:
        shown = {line.name for row in rows for line in row.working}
        keys = {key for each in missed for key in each.check.keys(each.member) if self._name(key) in shown}
        return [n for n, photo in enumerate(self.survey.photos, 1) if photo.about in keys]

    @cached_property
    def _deciding(self) -> set[Check]:
        return {each.check for decision in self.assessment.decisions for each in decision.findings}

    @cached_property
    def failures(self) -> list[Defect]:
        """Those that decided the conclusion come first."""
        missed = self._defects(each for each in self._findings if each.outcome is Outcome.NOT_MET)
        return sorted(missed, key=lambda defect: defect.check not in self._deciding)

    @cached_property
    def advisories(self) -> list[Defect]:
        return self._defects(each for each in self._findings if each.outcome is Outcome.ADVISORY)

    @property
    def alarms(self) -> list[tuple[Text, list[Member]]]:
        alike = grouped(self.assessment.alarms, lambda alarm: alarm.note.says)
        return [(says, blocks.together(alarm.member for alarm in same)) for says, same in alike.items()]

    @cached_property
    def missing(self) -> tuple[Want, ...]:
        return self.wants(self.assessment.missing)

    @cached_property
    def deciding_rulings(self) -> set[Ruling]:
        """Those of the deciding steps and checks, and those that working out these checks leans on."""
        context = Context(self.assessment.answers)
        for check in self._deciding:
            check.findings(context)
        return context.rulings.union(
            *(check.rulings for check in self._deciding), *(step.rulings for step, _ in self.assessment.decisions)
        )
