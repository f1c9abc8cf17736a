"""Assessing a survey: findings, the conclusion, and the questions that can still matter."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, filterfalse
from operator import attrgetter
from typing import NamedTuple

from rules.engine.alarms import Alarm, ask, raised
from rules.engine.check import Finding, MissedItems, Outcome
from rules.engine.context import Answers, Context
from rules.engine.derived import Estimate
from rules.engine.evidence import Unplaced, unplaced
from rules.engine.expr import Line
from rules.engine.opinions import favourable
from rules.engine.risk import DANGEROUS, NOTHING_PROVEN, Risk, levels, risk_of
from rules.engine.standard import Applied, Chapter, Conclusion, Note, Standard, Step
from rules.engine.text import Ruling, Text
from rules.engine.values import NO_GAPS, Gap, Reason, Value, gaps_of

NO_CHAPTER = Text("标准中没有哪一章能评定这栋房屋。", "No chapter of the standard can pass this house.")
UNEXCUSED = Text(
    "{clause} 条不符合，不能评为满足：{says}", "Clause {clause} is missed, so there can be no pass: {says}"
)
_gaps = attrgetter("gaps")
_REPORTED = {Outcome.NOT_MET: Outcome.ADVISORY}  # in a part that does not decide


class Decision(NamedTuple):
    """A step of the verdict procedure that holds, with the findings that made it hold."""

    step: Step
    findings: tuple[Finding, ...]


class _Closing(NamedTuple):
    notes: list[Note]
    asked: frozenset[str]
    rulings: frozenset[Ruling]
    assumptions: list[Text]
    estimated: bool


@dataclass
class Assessment:
    """The notes decide nothing and may cost a whole calculation, so they are worked out when first wanted.

    They put questions too. The contexts are therefore handed out only after them, when `asked` is fixed.
    """

    standard: Standard
    answers: Answers
    conclusion: Conclusion
    so_far: Conclusion | None  # the worst that is proven, while the conclusion is incomplete or silent
    steps: list[Step]  # those that hold for the worst conclusion that is proven
    findings: list[Finding]
    alarms: list[Alarm]
    unplaced: list[Unplaced]
    missing: frozenset[Gap]  # what a verdict, or the list of defects behind it, still waits for
    chapters: list[Chapter]
    _parts: list[Context]  # those that decide, the main one first
    _applied: list[Applied]  # to those parts
    _judged: list[Applied]  # to every part
    _proofs: list[tuple[Step, Context]]  # `steps`, each with a part in which it holds

    def _close(self) -> _Closing:
        whole = self._parts[0]
        closing: _Closing | None = whole.memo.get(_Closing)  # kept there, so that a copy of this shares it
        if closing is None:
            notes = {
                note.says: note
                for chapter, part in self._applied
                for note in chapter.notes
                if note.conclusion in (None, self.conclusion) and note.when.evaluate(part, None) is True
            }
            estimated = any(Estimate in part.memo for part in self._parts)
            asked, rulings = frozenset(whole.asked()), frozenset(whole.rulings)
            closing = _Closing(list(notes.values()), asked, rulings, list(whole.assumptions), estimated)
            whole.memo[_Closing] = closing
        return closing

    @cached_property
    def notes(self) -> list[Note]:
        return self._close().notes

    @cached_property
    def asked(self) -> frozenset[str]:
        """Every key that the rules looked at, answered or not."""
        return self._close().asked

    @cached_property
    def assumptions(self) -> list[Text]:
        return self._close().assumptions

    @cached_property
    def estimated(self) -> bool:
        return self._close().estimated

    @cached_property
    def context(self) -> Context:
        self._close()
        return self._parts[0]

    @cached_property
    def applied(self) -> list[Applied]:
        """The chapters of each part that decides."""
        self._close()
        return self._applied

    @property
    def urgent(self) -> bool:
        return bool(self.alarms)

    @cached_property
    def risk(self) -> Risk:
        level = DANGEROUS if self.urgent else NOTHING_PROVEN
        if not self.urgent and self.conclusion is not self.standard.meets:
            level = max(levels(self.applied, self.findings), default=level)
        return risk_of(level, self.standard, self.applied, self.context)

    @cached_property
    def rulings(self) -> list[Ruling]:
        """Those on which the values, the steps and the checks that apply have leaned."""
        checks = (
            check
            for chapter, part in self._judged
            for check in chapter.checks
            if check.rulings and any(each.outcome is not Outcome.NOT_APPLICABLE for each in check.findings(part))
        )
        leaned_on = self._close().rulings.union(
            *(each.rulings for each in checks), *(each.rulings for each in self.steps)
        )
        return [ruling for ruling in self.standard.rulings if ruling in leaned_on]

    @cached_property
    def decisions(self) -> list[Decision]:
        self._close()
        return [Decision(step, _causes(step, self._proofs)) for step in self.steps]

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
        return next(iter(self.sheets(name)), None)

    def sheets(self, name: str) -> list[Value]:
        """That of each part which has one, the main part first."""
        return [each.sheets[name].evaluate(part, None) for each, part in self.applied if name in each.sheets]


def assess(standard: Standard, answers: Answers, *, gaps: frozenset[Gap] = NO_GAPS) -> Assessment:
    """`gaps` are what the caller knows to be lacking. Like any gap, they bar a pass."""
    return _assess(standard, answers, Context(answers), gaps)


def _assess(standard: Standard, answers: Answers, context: Context, gaps: frozenset[Gap] = NO_GAPS) -> Assessment:
    missing = set(gaps)
    applied, findings = _apply(standard, context, missing)
    deciding, harmless, judged = [context], [], list(applied)
    if standard.parts:
        missing |= context.listing(standard.parts).gaps
        wings = standard.parts.views(context)[1:]
        told = {each.check for each in findings if each.member is None} if wings else set()
        for part in wings:
            decides = standard.parts.decides(part)
            chapters, found = _apply(standard, part, missing if decides is True else set())
            judged += chapters
            found = [each for each in found if each.check.varies or each.check not in told]
            told.update(each.check for each in found if each.member is None)
            if decides is True:
                deciding.append(part)
                applied += chapters
                findings += found
            else:
                missing |= gaps_of(decides)
                harmless += [part] if decides is False else []
                findings += [each._replace(outcome=_REPORTED.get(each.outcome, each.outcome)) for each in found]
            slips = (each for each in filter(_gaps, found) if each.check.verb == "agree")
            context.read.update(gap.key for each in slips for gap in each.gaps if gap.key)
        for part in deciding if len(deciding) > 1 else ():
            part.memo[MissedItems] = [
                each for each in standard.parts.joined(part) if each is not part and each in deciding
            ]

    proven, proofs, doubts = _follow(standard.order, applied)
    missing = doubts if proven and proven.final else missing | doubts
    so_far = proven
    if proven and proven.silent:
        so_far, further, _ = _follow(standard.order[standard.order.index(proven) + 1 :], applied)
        proofs += further
    if so_far and so_far.tone in ("good", "plain"):  # while anything is open, only bad news is proven
        so_far = None
    context.gather()
    strays = unplaced(standard.facts, context, findings)
    missing.update(Gap(Reason.UNPLACED, each.key) for each in strays)
    unease = NO_GAPS.union(*(ask(standard.urgent, part) for part in deciding))
    unheard = answers.unconfirmed and answers.unconfirmed.intersection(favourable(standard, answers))
    alarms = [each for each in raised(standard.urgent, context, unheard) if context.of(each.member) not in harmless]
    context.gather()
    conclusion = proven or standard.meets
    if (proven is None or proven.tone in ("good", "plain")) and not missing:
        missing |= {Gap(Reason.CONFLICT, why=alarm.note.says) for alarm in alarms}
    if proven is None and not missing:  # a pass must be earned: that no step holds is not enough
        missing.update(unease, _unexcused(applied))
        if not all(any(chapter.passes for chapter, each in applied if each is part) for part in deciding):
            missing.add(Gap(Reason.OFF_TABLE, why=NO_CHAPTER))
    unconfirmed = answers.unconfirmed & context.read
    if not conclusion.stands and (
        missing or (unconfirmed and _without_unconfirmed(standard, answers, context) is not conclusion)
    ):
        conclusion = standard.incomplete
    missing.update(Gap(Reason.UNCONFIRMED, key) for key in unconfirmed)
    return Assessment(
        standard=standard,
        answers=answers,
        conclusion=conclusion,
        so_far=so_far if conclusion is standard.incomplete or conclusion.silent else None,
        steps=list(dict.fromkeys(step for step, _ in proofs)),
        findings=findings,
        alarms=alarms,
        unplaced=strays,
        missing=frozenset(missing),
        chapters=list(dict.fromkeys(chapter for chapter, _ in applied)),
        _parts=deciding,
        _applied=applied,
        _judged=judged,
        _proofs=proofs,
    )


def _apply(standard: Standard, context: Context, missing: set[Gap]) -> tuple[list[Applied], list[Finding]]:
    """The chapters that apply to one part, and their findings. It adds to `missing`."""
    applied: list[Applied] = []
    for chapter in standard.chapters:
        applies = chapter.applies.evaluate(context, None)
        if applies is True:
            applied.append(Applied(chapter, context))
        elif applies is not False:
            missing |= applies.gaps
    findings: list[Finding] = []
    for chapter, _ in applied:
        chapter.sieve.run(context)
        for agreements, checks in chapter.rows:
            found = chain.from_iterable(map(context.memo.__getitem__, checks))
            findings += filter(_gaps, found) if agreements else found
    missing.update(*[each.gaps for each in filter(_gaps, findings) if each.check.binding])
    return applied, findings


def _unexcused(applied: list[Applied]) -> Iterator[Gap]:
    """The binding misses that no later level supersedes and no chapter excuses."""
    for chapter, context in applied:
        if context.clear.issuperset(chapter.checks):
            continue
        chapters = [each for each, part in applied if part is context]
        superseded = any(chapter is each.supersedes for each in chapters)
        for check in () if superseded else filterfalse(context.clear.__contains__, chapter.checks):
            if check.missed(context) is True:
                excuses = (each.excused[check] for each in chapters if check in each.excused)
                if not any(each.evaluate(context, None) is True for each in excuses):
                    yield Gap(Reason.OFF_TABLE, why=UNEXCUSED.format(clause=check.clause, says=check.requirement.says))


def _without_unconfirmed(standard: Standard, answers: Answers, context: Context) -> Conclusion:
    confirmed = {key: value for key, value in answers.values.items() if key not in answers.unconfirmed}
    without = _assess(standard, Answers(confirmed), Context(Answers(confirmed), context.end))
    context.heed(without.context)
    return without.conclusion


def _follow(
    order: Iterable[Conclusion], applied: Iterable[Applied]
) -> tuple[Conclusion | None, list[tuple[Step, Context]], set[Gap]]:
    """The first conclusion that a step proves, and the gaps in the steps that could have come before it."""
    steps: dict[str, list[tuple[Step, Context]]] = {}
    for chapter, context in applied:
        for step in chapter.steps:
            steps.setdefault(step.then.id, []).append((step, context))
    doubts: set[Gap] = set()
    for conclusion in order:
        holding, gaps = [], NO_GAPS
        for step, part in steps.get(conclusion.id, ()):
            if (holds := step.when.evaluate(part, None)) is True:
                holding.append((step, part))
            elif holds is not False:
                gaps |= holds.gaps
        if holding:
            return conclusion, holding, doubts
        doubts |= gaps
    return None, [], doubts


def _causes(step: Step, proofs: Iterable[tuple[Step, Context]]) -> tuple[Finding, ...]:
    parts = (context for each, context in proofs if each is step)
    return tuple(dict.fromkeys(finding for part in parts for group in step.counts for finding in group.causes(part)))
