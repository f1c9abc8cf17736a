"""Checks: one requirement of one clause, and what it finds on a house or on each of its members."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from itertools import chain, filterfalse, groupby
from operator import itemgetter
from typing import ClassVar, Literal, NamedTuple, Protocol, TypeVar

from rules.engine.context import ByMember, Context, Member, Members
from rules.engine.derived import given
from rules.engine.expr import Const, Expr, Line
from rules.engine.fact import Fact
from rules.engine.source import Code, written
from rules.engine.text import Ruling, Text
from rules.engine.values import NO_GAPS, Gap, Gaps, Reason, Unknown, Value, count_true, settle


class Outcome(StrEnum):
    MET = "met"
    NOT_MET = "not_met"
    ADVISORY = "advisory"
    UNKNOWN = "unknown"
    NOT_APPLICABLE = "not_applicable"
    WAIVED = "waived"
    ACCEPTED = "accepted"


# A large building has tens of thousands of findings, and these short cuts halve the cost of each.
_MET, _NOT_MET, _UNKNOWN = Outcome.MET, Outcome.NOT_MET, Outcome.UNKNOWN
_new, _outcome, _gaps = tuple.__new__, itemgetter(2), itemgetter(3)


@dataclass(frozen=True, eq=False)
class Requirement:
    """What must hold, apart from the clause that asks for it, as several chapters ask the same."""

    require: Expr
    says: Text
    advice: Text
    when: Expr | None = None
    each: Members | None = None

    def only(self, when: Expr) -> Requirement:
        return replace(self, when=when if self.when is None else given(when, self.when))


def need(
    holds: Expr,
    zh: str,
    en: str,
    *,
    advice: Text | None = None,
    when: Expr | None = None,
    each: Members | None = None,
    **limits: Expr,
) -> Requirement:
    """A requirement in words, with `limits` in their placeholders. With no `advice`, the words are their own."""
    says = Text(zh, en).format(**{name: limit.name for name, limit in limits.items()}) if limits else Text(zh, en)
    return Requirement(holds, says, advice or says, when, each)


class _Findings(Protocol):
    def __call__(self, context: Context, /) -> list[Finding]: ...


@dataclass(frozen=True, eq=False)
class Check:
    """`verb` is the clause's own: 应 shall, 宜 should, 严禁 must. `agree` guards against contradictory answers.

    A missed should is advice, unless a ruling makes it `binding`.
    """

    clause: str
    verb: Literal["shall", "should", "must", "agree"]
    requirement: Requirement
    binding: bool = True
    waived: Expr | None = None
    accepted: Expr | None = None  # an engineer's recorded acceptance of a miss
    rulings: tuple[Ruling, ...] = ()
    via: str | None = None  # the clause that this one borrows its requirement from
    counts_as: str | None = None  # the item under which the same physical defect is already counted
    itemises: bool = False  # it only says, member by member, why another check is missed

    @cached_property
    def item(self) -> str:
        """The numbered item: 4.2.9-1(4) belongs to 4.2.9-1."""
        return self.counts_as or re.sub(r"\(\d+\)$", "", self.clause)

    @cached_property
    def expressions(self) -> tuple[Expr, ...]:
        parts = (self.requirement.require, self.requirement.when, self.waived, self.accepted)
        return tuple(part for part in parts if part is not None)

    @cached_property
    def about(self) -> tuple[Fact, ...]:
        """The facts that the requirement tests, the most direct first."""
        return tuple(node for node in self.requirement.require.walk() if isinstance(node, Fact))

    @cached_property
    def varies(self) -> bool:
        """Whether it can find one thing in a wing and another in the main part."""
        nodes = (node for each in self.expressions for node in each.walk())
        return self.requirement.each is not None or not all(map(_is_of_the_whole, nodes))

    def keys(self, member: Member | None) -> list[str]:
        """The keys of `about` for this member, less the facts of other members (a storey's walls, say)."""
        ids = member.ids if member else {}
        return [fact.key(member) for fact in self.about if fact.owner is None or fact.owner.id in ids]

    def _listing_findings(self, code: Code) -> str:
        this, finding = code.name(self), self._finding(code)
        if (kind := self.requirement.each) is None:
            listing = (
                f"member = None; {code.opening}found = [{finding}]\n"
                f"if context.part and {this}.varies: found = [{this}._of(context.part, *found[0][2:])]"
            )
        else:
            listing = (
                f"members, gaps = context.memo.get({code.name(kind)}) or context.listing({code.name(kind)})\n"
                f"found = []\nfor member in members: {code.opening}found.append({finding})\n"
                f"if gaps: found.append(trouble := {this}._of(None, {code.name(_UNKNOWN)}, gaps))"
            )
        return (
            f"if {this} in context.memo: return context.memo[{this}]\n"
            f"trouble = None\n{listing}\n"
            f"if trouble is None: context.clear.add({this})\n"
            f"context.memo[{this}] = found\nreturn found"
        )

    def _finding_one(self, code: Code) -> str:
        finding = self._finding(code)
        return f"{code.opening}return {finding}"

    findings: ClassVar[_Findings] = written("context", _listing_findings)
    _find = written("context, member", _finding_one)

    def _finding(self, code: Code) -> str:
        """The finding on `member`. A fault or a doubt is also left in `trouble`."""

        def plain(outcome: Outcome) -> str:
            if self.requirement.each is None:
                return code.name(self._of(None, outcome))
            return f"{code.name(ByMember(lambda member: self._of(member, outcome)))}[member]"

        def unknown(*values: str) -> str:
            return f"(trouble := {code.name(self)}._in_doubt(member, {', '.join(values)}))"

        cases: list[tuple[str, str]] = []  # a finding, and when it is made
        gates: dict[str, str] = {}  # the variable that holds each, and when it is in doubt
        for gate, closes, outcome in (
            (self.requirement.when, False, Outcome.NOT_APPLICABLE),
            (self.waived, True, Outcome.WAIVED),
        ):
            if gate is not None:
                state = code.variable()
                gates[state] = f"{state} is not {not closes}"
                cases.append((plain(outcome), f"({state} := {code.value(gate)}) is {closes}"))
                cases.append((unknown(*gates), f"{gates[state]} and {code.name(_waits)}({state})"))
        doubts = [f"{in_doubt} and {state}.gaps" for state, in_doubt in gates.items()]
        cases.append((plain(_MET), f"(holds := {code.value(self.requirement.require)}) is True"))
        cases.append((unknown(*gates, "holds"), " or ".join(["holds is not False", *doubts])))
        if self.verb == "agree":
            missed = f"(trouble := {code.name(self)}._contradicted(context, member))"
        else:
            if self.accepted is not None:
                cases.append((plain(Outcome.ACCEPTED), f"{code.value(self.accepted)} is True"))
            missed = f"(trouble := {plain(_NOT_MET)})" if self.binding else plain(Outcome.ADVISORY)
        return "".join([f"{finding} if {when} else " for finding, when in cases]) + missed

    def _of(self, member: Member | None, outcome: Outcome, gaps: Gaps = NO_GAPS) -> Finding:
        return _new(Finding, (self, member, outcome, gaps))

    def _in_doubt(self, member: Member | None, *truths: Value) -> Finding:
        gaps = NO_GAPS
        for truth in truths:
            if type(truth) is not bool:  # anything but an unknown is a slip in a rule, and raises
                gaps = gaps | truth.gaps if gaps else truth.gaps
        return _new(Finding, (self, member, _UNKNOWN, gaps))

    def _contradicted(self, context: Context, member: Member | None) -> Finding:
        gap = Gap(Reason.CONFLICT, next(iter(self.keys(member or context.part)), None), self.requirement.says)
        return self._of(member, _UNKNOWN, frozenset({gap}))

    def missed(self, context: Context) -> Value:
        """Whether some finding is not met."""
        found = self.findings(context)
        missed = self not in context.clear and context.memo.get((self, Missed))
        if missed is None:
            outcomes = set(map(_outcome, found))
            missed = _NOT_MET in outcomes or (_UNKNOWN in outcomes and Unknown(NO_GAPS.union(*map(_gaps, found))))
            context.memo[self, Missed] = missed
        return missed


def _waits(gate: Unknown) -> bool:
    """Whether a clause's own questions wait for the one that says if it applies."""
    return gate.because(Reason.UNANSWERED)


def _is_of_the_whole(node: Expr) -> bool:
    if isinstance(node, Fact):
        return node.owner is None and node.again is None
    return bool(node.parts) or isinstance(node, Const)


class Finding(NamedTuple):
    check: Check
    member: Member | None
    outcome: Outcome
    gaps: Gaps = NO_GAPS

    @property
    def clause(self) -> str:
        return self.check.clause

    def working(self, context: Context) -> list[Line]:
        requirement = self.check.requirement
        if requirement.each is not None and self.member is None:
            return []
        shown = {Outcome.NOT_APPLICABLE: requirement.when, Outcome.WAIVED: self.check.waived}.get(self.outcome)
        member = None if requirement.each is None else self.member
        lines = (requirement.require if shown is None else shown).explain(context.of(self.member), member)
        first: dict[tuple[Text, Text | None], Line] = {}
        for line in lines:
            if line.limit or not any(line.name == name for name, _ in first):
                first.setdefault((line.name, line.limit), line)
        return list(first.values())


class Sieve:
    """Goes through checks in order, and rules out at one stroke those in a row that wait on the same guard."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self._rows: list[tuple[Expr | None, dict[Check, list[Finding]]]] = []
        for guard, row in groupby(checks, _guard):
            skipped = {each: [] if guard is None else [Finding(each, None, Outcome.NOT_APPLICABLE)] for each in row}
            self._rows.append((guard, skipped))

    def run(self, context: Context) -> None:
        """Make every check's findings."""
        for row in self._open(context):
            for check in row:
                check.findings(context)

    def left(self, context: Context) -> Iterator[Check]:
        """The checks that are not yet known to be clear."""
        return filterfalse(context.clear.__contains__, chain.from_iterable(self._open(context)))

    def _open(self, context: Context) -> Iterator[Iterable[Check]]:
        clear = context.clear
        for guard, row in self._rows:
            if clear.issuperset(row):
                continue
            if guard is not None and context.part is None and guard.evaluate(context, None) is False:
                context.memo.update(row.items())
                clear.update(row)
            else:
                yield row


def _guard(check: Check) -> Expr | None:
    what = check.requirement
    return what.when.guard if what.when is not None and what.each is None else None


class Missed(Expr):
    """Whether any binding check among these is not met."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self.checks = tuple(check for check in checks if check.binding)

    @cached_property
    def _sieve(self) -> Sieve:
        return Sieve(self.checks)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        return not context.clear.issuperset(self.checks) and _missed(self._sieve.left(context), context)

    def causes(self, context: Context) -> Iterator[Finding]:
        found = (each for check in self._sieve.left(context) for each in check.findings(context))
        return (each for each in found if each.outcome is _NOT_MET)


class MissedBy(Expr):
    """Whether this member misses any of these checks, each of which runs over the member's own list."""

    def __init__(self, checks: Iterable[Check]) -> None:
        self.checks = tuple(check for check in checks if check.binding)

    def evaluate(self, context: Context, member: Member | None) -> Value:
        found = (check._find(context, member) for check in self.checks)
        return settle((Unknown(f.gaps) if f.outcome is _UNKNOWN else f.outcome is _NOT_MET for f in found), True)


class MissedItems(Missed):
    """How many numbered items are missed, each once however many members, or parts that act together, miss it."""

    name = Text("不符合的条款数", "Items not met")

    def evaluate(self, context: Context, member: Member | None) -> Value:
        others, is_clear = context.memo.get(MissedItems, ()), context.clear.issuperset
        if not others:
            return count_true(_missed(checks, context) for checks in filterfalse(is_clear, self.items))
        return count_true(
            settle((check.missed(each) for each in (context, *others) for check in checks if check in each.memo), True)
            for checks in self.items
        )

    @cached_property
    def items(self) -> list[list[Check]]:
        grouped: dict[str, list[Check]] = {}
        for check in self.checks:
            grouped.setdefault(check.item, []).append(check)
        return list(grouped.values())


def _missed(checks: Iterable[Check], context: Context) -> Value:
    doubts = []
    for check in checks:
        if (missed := check.missed(context)) is True:
            return True
        if missed is not False:
            doubts.append(missed.gaps)
    return Unknown(NO_GAPS.union(*doubts)) if doubts else False


@dataclass(eq=False)
class Checklist:
    """Checks in printed order."""

    checks: list[Check] = field(default_factory=list)

    def add(self, check: Check) -> Check:
        self.checks.append(check)
        return check

    def shall(
        self,
        clause: str,
        what: Requirement,
        *rulings: Ruling,
        waived: Expr | None = None,
        counts_as: str | None = None,
        itemises: bool = False,
    ) -> Check:
        return self.add(
            Check(clause, "shall", what, waived=waived, rulings=rulings, counts_as=counts_as, itemises=itemises)
        )

    def should(
        self, clause: str, what: Requirement, *rulings: Ruling, binding: bool = False, accepted: Expr | None = None
    ) -> Check:
        return self.add(Check(clause, "should", what, binding=binding, accepted=accepted, rulings=rulings))

    def must(self, clause: str, what: Requirement, *rulings: Ruling) -> Check:
        return self.add(Check(clause, "must", what, rulings=rulings))

    def agree(
        self, clause: str, require: Expr, says: Text, when: Expr | None = None, each: Members | None = None
    ) -> Check:
        """Answers that contradict each other block the verdict; the message goes beside the first fact in `require`."""
        return self.add(Check(clause, "agree", Requirement(require, says, says, when, each)))

    def borrow(self, clause: str, checks: Iterable[Check], when: Expr | None = None) -> list[Check]:
        """Apply another chapter's checks under a clause that refers to them."""
        borrowed = []
        for check in checks:
            requirement = check.requirement if when is None else check.requirement.only(when)
            borrowed.append(replace(check, clause=clause, requirement=requirement, via=check.clause, counts_as=None))
        self.checks += borrowed
        return borrowed

    def under(self, *clauses: str) -> list[Check]:
        """The checks of these clauses or items."""
        return written_under(self.checks, clauses)

    def besides(self, *groups: Iterable[Check]) -> list[Check]:
        taken = {check for group in groups for check in group}
        return [check for check in self.checks if check not in taken]


class _Numbered(Protocol):
    @property
    def clause(self) -> str: ...


N = TypeVar("N", bound=_Numbered)


def written_under(rules: Sequence[N], clauses: Iterable[str]) -> list[N]:
    found = []
    for clause in clauses:
        items = (f"{clause}-", f"{clause}(", f"{clause} ")
        matching = [each for each in rules if each.clause == clause or each.clause.startswith(items)]
        if not matching:
            raise ValueError(f"no check is written under {clause}")
        found += matching
    return found
