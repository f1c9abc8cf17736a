"""Assessing a survey: findings, the conclusion, and the questions that can still matter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from rules.engine.alarms import Alarm, ask, raised
from rules.engine.check import Finding, Outcome
from rules.engine.context import Answers, Context
from rules.engine.derived import Estimate
from rules.engine.evidence import Unplaced, unplaced
from rules.engine.expr import Line
from rules.engine.opinions import favourable
from rules.engine.risk import DANGEROUS, NOTHING_PROVEN, Risk, levels, risk_of
from rules.engine.standard import Chapter, Conclusion, Note, Standard, Step
from rules.engine.text import Ruling, Text
from rules.engine.values import Gap, Reason, Value

NO_CHAPTER = Text("标准中没有哪一章能评定这栋房屋。", "No chapter of the standard can pass this house.")
UNEXCUSED = Text(
    "{clause} 条不符合，不能评为满足：{says}", "Clause {clause} is missed, so there can be no pass: {says}"
)


class Decision(NamedTuple):
    """A step of the verdict procedure that holds, with the findings that made it hold."""

    step: Step
    findings: tuple[Finding, ...]


@dataclass
class Assessment:
    standard: Standard
    answers: Answers
    conclusion: Conclusion
    so_far: Conclusion | None  # the worst that is proven, while the conclusion is incomplete or silent
    steps: list[Step]  # those that hold for the worst conclusion that is proven
    findings: list[Finding]
    alarms: list[Alarm]
    unplaced: list[Unplaced]
    notes: list[Note]
    missing: frozenset[Gap]  # what a verdict, or the list of defects behind it, still waits for
    asked: frozenset[str]  # every key that the rules looked at, answered or not
    rulings: list[Ruling]
    assumptions: list[Text]
    chapters: list[Chapter]
    context: Context
    estimated: bool

    @property
    def urgent(self) -> bool:
        return bool(self.alarms)

    @cached_property
    def risk(self) -> Risk:
        level = DANGEROUS if self.urgent else NOTHING_PROVEN
        if not self.urgent and self.conclusion is not self.standard.meets:
            level = max(levels(self.chapters, self.findings, self.context), default=level)
        return risk_of(level, self.standard, self.chapters, self.context)

    @cached_property
    def decisions(self) -> list[Decision]:
        return [Decision(step, _causes(step, self.context)) for step in self.steps]

    @property
    def deciding(self) -> list[str]:
        """The clauses of the steps that decided, each followed by the clauses missed under it."""
        if self.conclusion is self.standard.meets:
            superseded = [chapter.supersedes for chapter in self.chapters]
            return [chapter.passes for chapter in self.chapters if chapter.passes and chapter not in superseded]
        clauses = (each for step, findings in self.decisions for each in (step.clause, *(f.clause for f in findings)))
        return list(dict.fromkeys(clauses))

    @cached_property
    def unanswered(self) -> list[str]:
        """Keys that the rules ask for and that have no answer. Answering one may bring up its follow-ups."""
        return sorted(key for key in self.asked if key not in self.answers.values)

    @cached_property
    def ends(self) -> tuple[Conclusion, Conclusion] | None:
        """The conclusions at the low and the high end of the estimates, where they differ."""
        if not self.estimated:
            return None
        low, high = (_assess(self.standard, self.answers, Context(self.answers, end)) for end in ("low", "high"))
        return None if low.conclusion is high.conclusion else (low.conclusion, high.conclusion)

    def working(self, finding: Finding) -> list[Line]:
        return finding.working(self.context)

    def sheet(self, name: str) -> Value:
        """A calculation in full, or None where this house's chapter has none of that name."""
        found = (chapter.sheets[name] for chapter in self.chapters if name in chapter.sheets)
        return next((sheet.evaluate(self.context, None) for sheet in found), None)


def assess(standard: Standard, answers: Answers) -> Assessment:
    return _assess(standard, answers, Context(answers))


def _assess(standard: Standard, answers: Answers, context: Context) -> Assessment:
    chapters: list[Chapter] = []
    missing: set[Gap] = set()
    for chapter in standard.chapters:
        applies = chapter.applies.evaluate(context, None)
        if applies is True:
            chapters.append(chapter)
        elif applies is not False:
            missing |= applies.gaps
    findings: list[Finding] = []
    leaned_on: set[Ruling] = set()
    not_applicable = Outcome.NOT_APPLICABLE
    for chapter in chapters:
        for check in chapter.checks:
            found = check.findings(context)
            findings += [each for each in found if each.gaps] if check.verb == "agree" else found
            for each in found if check.rulings else ():
                if each.outcome is not not_applicable:
                    leaned_on.update(check.rulings)
                    break
    missing.update(*[each.gaps for each in findings if each.gaps and each.check.binding])

    proven, steps, doubts = _follow(standard.order, chapters, context)
    missing = doubts if proven and proven.final else missing | doubts
    so_far = proven
    if proven and proven.silent:
        so_far, further, _ = _follow(standard.order[standard.order.index(proven) + 1 :], chapters, context)
        steps += further
    if so_far and so_far.tone in ("good", "plain"):  # while anything is open, only bad news is proven
        so_far = None
    strays = unplaced(standard.facts, context, findings)
    missing.update(Gap(Reason.UNPLACED, each.key) for each in strays)
    unheard = answers.unconfirmed and answers.unconfirmed.intersection(favourable(standard, answers))
    unease, alarms = ask(standard.urgent, context), raised(standard.urgent, context, unheard)
    conclusion = proven or standard.meets
    if (proven is None or proven.tone in ("good", "plain")) and not missing:
        missing |= {Gap(Reason.CONFLICT, why=alarm.note.says) for alarm in alarms}
    if proven is None and not missing:  # a pass must be earned: that no step holds is not enough
        missing.update(unease, _unexcused(chapters, findings, context))
        if not any(chapter.passes for chapter in chapters):
            missing.add(Gap(Reason.OFF_TABLE, why=NO_CHAPTER))
    unconfirmed = answers.unconfirmed & context.read
    if not conclusion.stands and (
        missing or (unconfirmed and _without_unconfirmed(standard, answers, context) is not conclusion)
    ):
        conclusion = standard.incomplete
    missing.update(Gap(Reason.UNCONFIRMED, key) for key in unconfirmed)
    notes = [
        note
        for chapter in chapters
        for note in chapter.notes
        if note.conclusion in (None, conclusion) and note.when.evaluate(context, None) is True
    ]
    leaned_on.update(context.rulings, *(step.rulings for step in steps))
    return Assessment(
        standard=standard,
        answers=answers,
        conclusion=conclusion,
        so_far=so_far if conclusion is standard.incomplete or conclusion.silent else None,
        steps=steps,
        findings=findings,
        alarms=alarms,
        unplaced=strays,
        notes=notes,
        missing=frozenset(missing),
        asked=frozenset(context.read),
        rulings=[ruling for ruling in standard.rulings if ruling in leaned_on],
        assumptions=list(context.assumptions),
        chapters=chapters,
        context=context,
        estimated=Estimate in context.memo,
    )


def _unexcused(chapters: list[Chapter], findings: list[Finding], context: Context) -> Iterator[Gap]:
    """The binding misses that no later level supersedes and no chapter excuses."""
    not_met = Outcome.NOT_MET
    missed = {each.check for each in findings if each.outcome is not_met}
    superseded = [chapter.supersedes for chapter in chapters]
    for chapter in chapters if missed else ():
        for check in missed.intersection(chapter.checks) if chapter not in superseded else ():
            excuses = (each.excused[check] for each in chapters if check in each.excused)
            if not any(each.evaluate(context, None) is True for each in excuses):
                yield Gap(Reason.OFF_TABLE, why=UNEXCUSED.format(clause=check.clause, says=check.requirement.says))


def _without_unconfirmed(standard: Standard, answers: Answers, context: Context) -> Conclusion:
    confirmed = {key: value for key, value in answers.values.items() if key not in answers.unconfirmed}
    without = _assess(standard, Answers(confirmed), Context(Answers(confirmed), context.end))
    context.heed(without.context)
    return without.conclusion


def _follow(
    order: Iterable[Conclusion], chapters: Iterable[Chapter], context: Context
) -> tuple[Conclusion | None, list[Step], set[Gap]]:
    """The first conclusion that a step proves, and the gaps in the steps that could have come before it."""
    steps = [step for chapter in chapters for step in chapter.steps]
    doubts: set[Gap] = set()
    for conclusion in order:
        results = [(step, step.when.evaluate(context, None)) for step in steps if step.then is conclusion]
        if holding := [step for step, holds in results if holds is True]:
            return conclusion, holding, doubts
        doubts.update(*(holds.gaps for _, holds in results if holds is not False))
    return None, [], doubts


def _causes(step: Step, context: Context) -> tuple[Finding, ...]:
    return tuple(dict.fromkeys(finding for group in step.counts for finding in group.causes(context)))
