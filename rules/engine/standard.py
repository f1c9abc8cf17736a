"""A standard: chapters of checks, and the procedure that turns their findings into one conclusion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from rules.engine.check import Check, Checklist, Missed, Sieve
from rules.engine.context import Context, Member, Members
from rules.engine.expr import Expr
from rules.engine.fact import NONE, Choice, Fact, Number, YesNo
from rules.engine.parts import Parts
from rules.engine.text import Ruling, Text
from rules.engine.topic import Topic
from rules.engine.values import LAPSED, Either, Gap, Reason, Unknown, Value, bounds, options, span


class Severity(IntEnum):
    """What a conclusion calls for, on one scale for every standard. The greater is the worse."""

    SOUND = 0
    UNKNOWN = 1
    REPAIR = 2
    STRENGTHEN = 3
    DEMOLISH = 4
    RELOCATE = 5


# How a conclusion is shown: a pass, a remark that is no pass, no answer, a caution, a failure.
Tone = Literal["good", "plain", "open", "warn", "bad"]


@dataclass(frozen=True)
class Conclusion:
    """One that `stands` holds once proven, whatever else is unknown. After a `final` one nothing later is needed.

    One that is `silent` says nothing of the building's soundness, so the worst that is proven is shown beside it.
    Screens, lists and counts go by `severity` and `tone`, never by the id. `short` heads a column.
    """

    id: str
    name: Text
    says: Text
    stands: bool = False
    final: bool = False
    silent: bool = False
    severity: Severity = Severity.UNKNOWN
    tone: Tone = "open"
    short: Text | None = None

    @property
    def passes(self) -> bool:
        return self.tone == "good"

    @property
    def fails(self) -> bool:
        return self.tone == "bad"

    @property
    def pending(self) -> bool:
        """More answers are needed before there is a verdict."""
        return self.tone == "open" and not self.stands

    @property
    def outside(self) -> bool:
        """The standard does not cover the building."""
        return self.tone == "open" and self.stands

    @property
    def calls_for_work(self) -> bool:
        return self.severity in (Severity.REPAIR, Severity.STRENGTHEN)

    @property
    def beyond_repair(self) -> bool:
        return self.severity >= Severity.DEMOLISH

    @property
    def sign(self) -> str:
        """Says what the colour says, on paper and to those who cannot tell colours apart."""
        return "–" if self.outside else {"good": "✓", "plain": "•", "open": "?", "warn": "!", "bad": "×"}[self.tone]


@dataclass(frozen=True, eq=False)
class Step:
    clause: str
    when: Expr
    then: Conclusion
    says: Text
    rulings: tuple[Ruling, ...] = ()

    @cached_property
    def counts(self) -> tuple[Missed, ...]:
        return tuple(node for node in self.when.walk() if isinstance(node, Missed))


@dataclass(frozen=True, eq=False)
class Note:
    """Words printed beside the conclusion when something holds. They decide nothing."""

    clause: str
    when: Expr
    says: Text
    each: Members | None = None
    conclusion: Conclusion | None = None  # only beside this one
    asked: Expr | None = None  # where the questions of a danger sign are put, if not everywhere

    @cached_property
    def facts(self) -> tuple[Fact, ...]:
        return tuple(node for node in self.when.walk() if isinstance(node, Fact))

    @cached_property
    def local(self) -> dict[str, Fact]:
        """By id, those that are answered for `each` member or, with no list, for each further part."""
        return {fact.id: fact for fact in self.facts if (fact.owner is self.each if self.each else fact.again)}

    @cached_property
    def lists_defects(self) -> bool:
        """Whether an answer to one of those may be an empty list."""
        return not all(isinstance(fact, (Choice, Number, YesNo)) for fact in self.local.values())


@dataclass(eq=False, kw_only=True)
class Chapter(Checklist):
    """Its checks, steps and notes count only for a house to which it `applies`."""

    applies: Expr
    passes: str | None = None  # the clause under which a house with no miss meets the standard
    supersedes: Chapter | None = None  # the chapter whose `passes` this one takes the place of
    steps: list[Step] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    sheets: dict[str, Expr] = field(default_factory=dict)  # calculations that a report sets out in full
    ranks: list[tuple[int, Expr]] = field(default_factory=list)
    overload: Expr | None = None  # demand over capacity, which orders buildings within a risk class
    excused: dict[Check, Expr] = field(default_factory=dict)  # misses that do not block a pass, and when

    @cached_property
    def sieve(self) -> Sieve:
        return Sieve(self.checks)

    @cached_property
    def rows(self) -> list[tuple[bool, list[Check]]]:
        """Its checks in order, with the guards against contradictory answers set apart from the others."""
        return [(agree, list(row)) for agree, row in groupby(self.checks, lambda check: check.verb == "agree")]

    def excuse(self, checks: Iterable[Check], when: Expr) -> None:
        self.excused |= dict.fromkeys(checks, when)

    def step(self, clause: str, when: Expr, then: Conclusion, says: Text, *rulings: Ruling) -> Step:
        self.steps.append(step := Step(clause, when, then, says, rulings))
        return step

    def rank(self, level: int, when: Expr) -> None:
        """Put a building in this risk class or a higher one, once `when` is proven. It asks no question."""
        self.ranks.append((level, when))


class Applied(NamedTuple):
    """A chapter, and the part of the building that it is applied to."""

    chapter: Chapter
    context: Context


@dataclass(frozen=True)
class Cited:
    """A clause that no check cites by number: how it is dealt with, and what does so."""

    status: Literal["computed", "judged", "external", "informative"]
    how: Text


@dataclass(frozen=True, eq=False)
class Opinion:
    """A fact in which an engineer gives a finding, and what the finding rests on.

    `rests_on` is read for the finding's own member; a fact of another list is read for all its members.
    `inputs` may be filled in after the finding, but not changed. An `adverse` answer never lapses.
    A number is an upper limit, unless it is the `least` allowed.
    """

    fact: Fact
    rests_on: Sequence[Expr]
    inputs: Sequence[Fact] = ()
    adverse: Value = False
    least: bool = False

    def is_favourable(self, value: Value) -> bool:
        if value is None or value is NONE or type(value) is Unknown:
            return False
        return isinstance(self.fact, Number) or self.adverse not in options(value)

    def lapsed(self, key: str, value: Value) -> Value:
        """A limit that has lapsed passes nothing, and still fails whatever exceeds it."""
        gaps = frozenset({Gap(Reason.CONFLICT, key, LAPSED)})
        if not isinstance(self.fact, Number) or isinstance(value, Either):
            return Unknown(gaps)
        (low, high), (floor, ceiling) = bounds(value), self.fact.limits
        return span(low, ceiling, gaps) if self.least else span(floor, high, gaps)


@dataclass(eq=False, kw_only=True)
class Standard:
    """`order` ranks the conclusions that steps can give: the first one proven wins."""

    id: str
    name: Text
    topics: Sequence[Topic]
    chapters: Sequence[Chapter]
    order: Sequence[Conclusion]
    meets: Conclusion
    incomplete: Conclusion
    urgent: Sequence[Note] = ()  # danger signs: raised by any candidate, whatever else is answered
    opinions: Sequence[Opinion] = ()  # an engineer's findings, which lapse
    parts: Parts | None = None  # wings and the like, to each of which the chapters are applied again
    rulings: Sequence[Ruling] = ()
    cited: Mapping[str, Cited] = field(default_factory=dict)

    @property
    def checks(self) -> Iterator[Check]:
        return (check for chapter in self.chapters for check in chapter.checks)

    @cached_property
    def conclusions(self) -> dict[str, Conclusion]:
        return {each.id: each for each in (*self.order, self.incomplete, self.meets)}

    @cached_property
    def facts(self) -> dict[str, Fact]:
        return {fact.id: fact for topic in self.topics for fact in topic.facts}

    @cached_property
    def topic_of(self) -> dict[Fact, Topic]:
        return {fact: topic for topic in self.topics for fact in topic.facts}

    @cached_property
    def opinion_of(self) -> dict[str, Opinion]:
        """By fact id."""
        return {each.fact.id: each for each in self.opinions}

    @cached_property
    def located(self) -> dict[str, tuple[Fact, Member | None]]:
        """By the keys met so far, as a survey is read again after every answer."""
        return {}
