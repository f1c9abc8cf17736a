"""What to show beside an answer: the limit, the outcome, and any contradiction."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import islice
from typing import NamedTuple

from rules.capacity import loads
from rules.engine import (
    Assessment,
    Calculation,
    Check,
    Expr,
    Fact,
    Finding,
    Line,
    Member,
    Number,
    Outcome,
    Reason,
    Text,
    Unknown,
)
from rules.engine.expr import Compare
from rules.engine.numbers import show_quantity
from rules.engine.values import is_bounded
from webapp.survey.answering import spelt
from webapp.survey.fields import Field

_SHOWN = (Outcome.NOT_MET, Outcome.ADVISORY, Outcome.UNKNOWN, Outcome.MET)  # worst first
_CHOSEN = ("choice", "boolean")  # No limit is shown beside these.
MOST_REMARKS = 3


class Remark(NamedTuple):
    outcome: Outcome
    clause: str
    says: Text | None  # for a miss
    line: Line | None  # the measured value beside its limit


@cache
def _tested(check: Check) -> frozenset[Fact]:
    """The facts that a check is about, as opposed to those that only pick its limit."""

    def descend(node: Expr) -> Iterator[Fact]:
        if isinstance(node, Fact):
            yield node
        elif not (isinstance(node, Calculation) and node.computes):
            for part in node.parts[:1] if isinstance(node, Compare | Calculation) else node.parts:
                yield from descend(part)

    return frozenset(descend(check.requirement.require))


@cache
def _is_plain(check: Check) -> bool:
    """Whether a miss can be laid at one answer's door, as that of a whole calculation cannot."""
    return not any(isinstance(node, Calculation) and node.computes for node in check.requirement.require.walk())


class Feedback:
    def __init__(self, assessment: Assessment) -> None:
        self._assessment = assessment
        self._remarks: dict[tuple[str, ...], list[Remark]] = {}  # by a field's keys: a page asks several times
        self._findings: dict[Fact, list[Finding]] = defaultdict(list)
        self._conflicts: dict[Fact, list[Finding]] = defaultdict(list)
        self._contradictions = [gap for gap in assessment.missing if gap.reason is Reason.CONFLICT]
        for finding in assessment.findings:
            if finding.check.verb == "agree":
                if any(gap.reason is Reason.CONFLICT for gap in finding.gaps):
                    for fact in _tested(finding.check):
                        self._conflicts[fact].append(finding)
            elif finding.outcome in _SHOWN:
                for fact in _tested(finding.check):
                    self._findings[fact].append(finding)

    def conflicts(self, field: Field) -> list[Text]:
        if not (self._contradictions or self._conflicts.get(field.fact)):
            return []
        whys = {
            gap.why
            for gap in self._contradictions
            if gap.why and (gap.key in field.members or gap.key == field.fact.id)
        }
        if field.value is not None:
            whys.update(each.check.requirement.says for each in self._conflicts[field.fact] if _concerns(each, field))
        return sorted(whys, key=lambda why: why.en)

    def remarks(self, field: Field) -> list[Remark]:
        """What is missed or in doubt; or else one limit that is met, if someone has checked the answer."""
        if (keys := tuple(field.members)) not in self._remarks:
            self._remarks[keys] = self._work_out(field)
        return self._remarks[keys]

    def _work_out(self, field: Field) -> list[Remark]:
        sound = field.fact.sound is not None and spelt(field.fact, field.value) == field.fact.sound
        if field.value is None or sound or type(field.value) is Unknown or field.rivals or self.conflicts(field):
            return []
        findings = [each for each in self._findings[field.fact] if _concerns(each, field)]
        troubles = self._on([each for each in findings if each.outcome is not Outcome.MET], field.fact)
        if remarks := sorted(dict.fromkeys(troubles), key=lambda remark: _SHOWN.index(remark.outcome)):
            return remarks[:MOST_REMARKS]
        if field.unconfirmed or field.fact.type in _CHOSEN:
            return []
        return list(islice(self._on([each for each in findings if each.outcome is Outcome.MET], field.fact), 1))

    def _on(self, findings: list[Finding], fact: Fact) -> Iterator[Remark]:
        """A check speaks once for each outcome, however many members have it."""
        shown: set[tuple[Check, Outcome]] = set()
        for finding in findings:
            if (finding.check, finding.outcome) not in shown:
                shown.add((finding.check, finding.outcome))
                if remark := self._remark(finding, fact):
                    yield remark

    def _remark(self, finding: Finding, fact: Fact) -> Remark | None:
        """Only what this answer bears on, and never a limit that seems to say the opposite of the outcome."""
        if finding.outcome is Outcome.UNKNOWN and all(gap.reason is not Reason.RANGE for gap in finding.gaps):
            return None
        missed = finding.outcome in (Outcome.NOT_MET, Outcome.ADVISORY)
        says = finding.check.requirement.says if missed else None
        lines = [line for line in self._assessment.working(finding) if line.limit]
        if not lines:
            return Remark(finding.outcome, finding.clause, says, None) if missed and _is_plain(finding.check) else None
        if fact.type in _CHOSEN:
            return None
        holds = None if finding.outcome is Outcome.UNKNOWN else not missed
        own = [line for line in lines if line.name == fact.name] or lines
        line = next((line for line in own if line.holds is holds), None)
        return Remark(finding.outcome, finding.clause, says, line) if line else None

    def own_value(self, field: Field) -> str | None:
        """For a load that can be edited, the value that Anju would use."""
        standard = loads.STANDARD.get(field.fact) if isinstance(field.fact, Number) else None
        if standard is None:
            return None
        found = [standard.evaluate(self._assessment.context.of(member), member) for member in field.members.values()]
        return " / ".join(dict.fromkeys(show_quantity(load, field.fact.unit, 2) for load in found if is_bounded(load)))


def _concerns(finding: Finding, field: Field) -> bool:
    return any(_same(finding.member, each) for each in field.members.values())


def _same(found_on: Member | None, answered_for: Member | None) -> bool:
    """Whether the two do not differ in any list that both belong to."""
    if found_on is None or answered_for is None:
        return True
    return all(answered_for.ids.get(kind, id) == id for kind, id in found_on.ids.items())
