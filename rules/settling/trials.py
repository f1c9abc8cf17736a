"""Trying out the answers that an open question could have."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from rules.engine import (
    NONE,
    Answers,
    Assessment,
    BadAnswer,
    Choice,
    Context,
    Either,
    Fact,
    Gap,
    Number,
    Outcome,
    Reason,
    Text,
    Unknown,
    Value,
    Words,
    YesNo,
    assess,
    locate,
)
from rules.engine.expr import OPPOSITE
from rules.engine.numbers import read_number
from rules.engine.units import MPA
from rules.engine.values import bounds
from rules.facts import wall

Opened: TypeAlias = Mapping[Fact, Mapping[str, Gap]]  # by key
MOST_ROUNDS = 5  # of follow-up questions
_AS_GIVEN = object()


class Trial(NamedTuple):
    found: Assessment
    opened: Opened  # with the follow-ups that it met

    @property
    def rank(self) -> tuple[bool, int, int, int, int]:
        """The lower is the better."""
        found = self.found
        proven = found.so_far if found.conclusion.pending else found.conclusion
        missed = sum(each.outcome is Outcome.NOT_MET for each in found.findings)
        severity = proven.severity if proven else 0
        return found.conclusion.outside, conflicts(found), severity, missed, len(found.missing)


class Limit(NamedTuple):
    fact: Fact
    sign: str  # ≥ or ≤
    value: Fraction

    def is_met(self, value: Fraction) -> bool:
        return value >= self.value if self.sign == "≥" else value <= self.value

    def words(self, met: bool) -> Text:
        sign = self.sign if met else OPPOSITE[self.sign]
        return Text.same(sign + " {value}").format(value=self.fact.describe(self.value))


def conflicts(found: Assessment) -> int:
    return sum(gap.reason is Reason.CONFLICT for gap in found.missing)


def with_gaps(found: Assessment, opened: Opened) -> dict[Fact, dict[str, Gap]]:
    """These open questions, and those that the assessment waits for."""
    more = {fact: dict(gaps) for fact, gaps in opened.items()}
    for gap in sorted(found.missing, key=lambda gap: (gap.key or "", gap.reason)):
        if gap.key and (fact := found.standard.facts.get(gap.key.partition("@")[0])) is not None:
            more.setdefault(fact, {}).setdefault(gap.key, gap)
    return more


class Trials:
    """One house. All the open keys of a fact take the same answer, or the nearest that their own range allows."""

    def __init__(self, start: Assessment) -> None:
        self.start, self._values = start, start.answers.values
        self._context = Context(start.answers)
        self.count = 0  # of assessments
        self._limits: dict[Fact, Limit | None] = {}

    def candidates(self, fact: Fact, gaps: Mapping[str, Gap]) -> list[Value]:
        """Nothing where the answers cannot be listed. The first is the likeliest to pass."""
        if all(gap.reason is Reason.UNCONFIRMED for gap in gaps.values()):
            return [_AS_GIVEN]
        sound = [] if fact.sound is None else [fact.read(fact.sound, fact.id)]
        if all(gap.reason is Reason.UNPLACED for gap in gaps.values()):
            return sound or [None]
        if isinstance(fact, Number):
            listed = dict.fromkeys([*reversed(self._numbers(fact, gaps)), *self._none(fact, gaps)])
            return sorted(listed, key=lambda each: each not in sound)
        if isinstance(fact, (Choice, YesNo)):
            given = [self._values.get(key) for key in gaps]
            told = (
                all(not isinstance(each, Either) or code in each.options for each in given) for code in fact.options
            )
            codes = [code for code, possible in zip(fact.options, told, strict=True) if possible]
            return sorted(codes, key=lambda code: code not in sound)
        return ["someone"] if isinstance(fact, Words) and not fact.dated else []

    def _none(self, fact: Number, gaps: Iterable[str]) -> list[Value]:
        possible = all(type(self._values.get(key)) in (Unknown, Either, type(None)) for key in gaps)
        return [NONE] if fact.none and possible else []

    def _numbers(self, fact: Number, keys: Mapping[str, Gap]) -> list[Fraction]:
        """The ends of its range, the usual grades of a strength, and each side of its limit."""
        lows, highs = zip(*(self._range(fact, key) for key in keys), strict=True)
        low, high = min(lows), max(highs)
        between = [*map(Fraction, fact.picks)] if fact.unit == MPA else []
        if limit := self.limit(fact, keys):
            between.append(limit.value)
        return sorted({low, high, *(each for each in between if low < each < high)})

    def limit(self, fact: Fact, keys: Mapping[str, Gap]) -> Limit | None:
        """The one limit that the waiting checks hold this number to. Mortar also enters the calculation."""
        if not isinstance(fact, Number) or fact is wall.mortar_given:
            return None
        if fact not in self._limits:
            waiting = (each for each in self.start.findings if any(gap.key in keys for gap in each.gaps))
            lines = (line for each in waiting for line in each.working(self._context) if line.name == fact.name)
            limits = {line.limit.en for line in lines if line.limit}
            self._limits[fact] = None
            if len(limits) == 1 and (sign := (text := limits.pop())[0]) in "≥≤":
                with suppress(BadAnswer):  # it is a range
                    self._limits[fact] = Limit(fact, sign, read_number(text[1:], fact.unit))
        return self._limits[fact]

    def _range(self, fact: Number, key: str) -> tuple[Fraction, Fraction]:
        value, (least, most) = self._values.get(key), fact.expected
        if fact is wall.mortar_given and value is not None:
            member = locate(self.start.standard, key)[1]
            value = wall.mortar.evaluate(self._context.of(member), member)
        low, high = bounds(value) if isinstance(value, Unknown) else (-1, fact.limits[1])
        if high >= fact.limits[1]:
            return Fraction(max(low, least)), Fraction(max(low, most))
        return Fraction(max(low, 0)), Fraction(high)

    def alone(self, fact: Fact, gaps: Mapping[str, Gap], answer: Value) -> Assessment:
        return self._assess({fact: gaps}, {fact: answer})

    def complete(self, opened: Opened, chosen: Mapping[Fact, Value]) -> Trial:
        """With the chosen answers, and the likeliest to pass for each other question that comes up."""
        for _ in range(MOST_ROUNDS):
            listed = ((fact, self.candidates(fact, gaps)) for fact, gaps in opened.items() if fact not in chosen)
            found = self._assess(opened, {**{fact: each[0] for fact, each in listed if each}, **chosen})
            if not found.conclusion.pending or (more := with_gaps(found, opened)) == opened:
                break
            opened = more
        return Trial(found, opened)

    def _assess(self, opened: Opened, chosen: Mapping[Fact, Value]) -> Assessment:
        values, answered = dict(self._values), set[str]()
        for fact, answer in chosen.items():
            answered.update(keys := opened.get(fact, {}))
            for key in keys if answer is not _AS_GIVEN else ():
                if answer is None:
                    values.pop(key, None)
                elif isinstance(fact, Number) and answer is not NONE:
                    low, high = self._range(fact, key)
                    values[key] = min(max(answer, low), high)
                else:
                    values[key] = answer
            if fact is wall.mortar_given:
                values |= dict.fromkeys(estimates(self.start), "tested")
        self.count += 1
        return assess(self.start.standard, Answers(values, self.start.answers.unconfirmed - answered))


def estimates(found: Assessment) -> list[str]:
    """The keys that say that the mortar was estimated."""
    keys = (key for key in found.asked if key.partition("@")[0] == wall.mortar_source.id)
    return sorted(key for key in keys if found.answers.values.get(key) == "estimated")
