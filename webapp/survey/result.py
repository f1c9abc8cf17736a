"""An assessment arranged for the result screen."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

from rules.engine import Check, Fact, Finding, Line, Outcome, Reason, Step, Text, locate
from rules.facts import blocks, wording
from rules.settling.decided import STANDARD_ID
from rules.settling.things import Question, Thing, to_settle
from webapp.survey.questionnaire import Section, Walk

_REASONS = {
    Reason.CONFLICT: Text("与其他答案矛盾", "contradicts another answer"),
    Reason.UNANSWERED: Text("未填", "unanswered"),
    Reason.UNCONFIRMED: Text("复制而来，待核对", "copied, to be confirmed"),
    Reason.CANNOT_TELL: Text("无法判断", "could not be told"),
    Reason.RANGE: Text("范围跨过了限值，须测准", "its range straddles a limit"),
    Reason.LIST_OPEN: Text("须给出确切的答案", "needs one exact answer"),
}
_DISPUTED = Text("有两个不同的答案", "has two different answers")
_LAPSED = Text("已失效，须工程师重新确认", "lapsed, until the engineer confirms it again")
_OPTIONAL = Text("未填，不影响结论", "unanswered; cannot change the conclusion")


class Link(NamedTuple):
    fact: Fact
    section: Section
    reason: Text | None = None


class Row(NamedTuple):
    """One check's findings that read alike, on however many members."""

    check: Check
    outcome: Outcome
    members: list[Text]
    lines: tuple[Line, ...]
    whys: list[Text]
    links: list[Link]


class Linked(NamedTuple):
    """A question that would settle the result. A defect that has no place has no section."""

    question: Question
    members: list[Text]
    section: Section | None


class Outline:
    MOST_SHOWN = 8  # questions under one thing to settle

    def __init__(self, walk: Walk) -> None:
        self._walk = walk
        self._assessment = walk.assessment

    @cached_property
    def to_settle(self) -> list[tuple[Thing, list[Linked]]]:
        """A question that is not put yet, such as an engineer's name, waits for the answer that brings it up."""
        walk, unplaced = self._walk, {each.key for each in self._assessment.unplaced}
        found = []
        for thing in to_settle(self._assessment) if walk.survey.standard.id == STANDARD_ID else ():
            linked = []
            for question in thing.questions:
                fact, members = question.fact, (locate(walk.survey.standard, key)[1] for key in question.keys)
                names = [each.name for each in blocks.together(members)]
                if unplaced.issuperset(question.keys):
                    linked.append(Linked(question, names, None))
                elif fact in walk.facts:
                    linked.append(Linked(question, names, walk.section_of(fact.id)))
            found.append((thing, linked))
        return found

    @property
    def ends_early(self) -> bool:
        """Whether some one answer would settle it."""
        return any(
            result.at_once for _, linked in self.to_settle for each in linked for result in each.question.results
        )

    def rows(self, findings: Iterable[Finding]) -> list[Row]:
        folded: dict[tuple[Check, Outcome, tuple[Line, ...]], list[Finding]] = {}
        for finding in findings:
            folded.setdefault((finding.check, finding.outcome, tuple(self._assessment.working(finding))), []).append(
                finding
            )
        return [self._row(alike, working) for (_, _, working), alike in folded.items()]

    def _row(self, alike: list[Finding], working: tuple[Line, ...]) -> Row:
        first, names = alike[0], {line.name for line in working}
        members = [each.name for each in blocks.together(finding.member for finding in alike)]
        whys = sorted({gap.why for gap in first.gaps if gap.why}, key=lambda why: why.en)
        links = [link for fact in first.check.about if fact.name in names and (link := self._link(fact))]
        lines = tuple(wording.line(self._assessment.standard, line) for line in working)
        return Row(first.check, first.outcome, members, lines, whys, links[:3])

    def having(self, *outcomes: str) -> list[Row]:
        return self.rows(each for each in self._assessment.findings if each.outcome in outcomes)

    @cached_property
    def decisions(self) -> list[tuple[Step, list[Row]]]:
        return [(step, self.rows(findings)) for step, findings in self._assessment.decisions]

    @cached_property
    def other_misses(self) -> list[Row]:
        deciding = {finding for _, findings in self._assessment.decisions for finding in findings}
        return self.rows(
            each for each in self._assessment.findings if each.outcome is Outcome.NOT_MET and each not in deciding
        )

    @cached_property
    def missing(self) -> list[Link]:
        """Each question that is still open, once, with its most pressing reason."""
        reasons: dict[str, set[Reason]] = {}
        for gap in self._assessment.missing:
            reasons.setdefault((gap.key or "").partition("@")[0], set()).add(gap.reason)
        disputed = {key.partition("@")[0] for key in self._walk.survey.disputed}
        lapsed = {key.partition("@")[0] for key in self._walk.survey.lapsed}
        found = []
        for fact in self._walk.facts:
            reason = next((words for each, words in _REASONS.items() if each in reasons.get(fact.id, ())), None)
            reason = _LAPSED if fact.id in lapsed else reason
            if (reason or fact in self._walk.open_facts) and (link := self._link(fact)):
                found.append(link._replace(reason=_DISPUTED if fact.id in disputed else reason or _OPTIONAL))
        return found

    @property
    def needs_engineer(self) -> list[Text]:
        """What no further looking can settle."""
        whys = {
            gap.why for gap in self._assessment.missing if gap.why and (gap.reason is Reason.OFF_TABLE or not gap.key)
        }
        return sorted(whys, key=lambda why: why.en)

    def _link(self, fact: Fact) -> Link | None:
        section = self._walk.section_of(fact.id)
        return Link(fact, section) if section else None
