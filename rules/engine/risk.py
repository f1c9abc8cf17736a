"""The risk class: which building needs attention first. It is Anju's own, as the standards rank nothing.

A chapter declares its classes beside its rules, with `Chapter.rank`. In one that declares none, a miss is class 2
if it fails the building and class 1 otherwise. How many clauses are missed counts for nothing.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from rules.engine.check import Finding, Outcome
from rules.engine.context import Context
from rules.engine.exact import exact
from rules.engine.fact import Choice
from rules.engine.standard import Applied, Standard
from rules.engine.text import Text
from rules.engine.values import bounds, is_bounded, options

NOTHING_PROVEN, NEEDS_MENDING, COMES_APART, COLLAPSES, DANGEROUS = range(5)
CLASSES = {
    DANGEROUS: Text("现在就有危险", "Dangerous now"),
    COLLAPSES: Text("可能倒塌", "Can collapse"),
    COMES_APART: Text("可能散架", "Can come apart"),
    NEEDS_MENDING: Text("局部可能掉落，或需修补", "Parts can fall, or need mending"),
    NOTHING_PROVEN: Text("未查实问题", "Nothing proven"),
}


@dataclass(eq=False)
class Intensity(Choice):
    """The question of the design intensity, with each answer's ground acceleration in hundredths of g."""

    accelerations: Mapping[str, int]


class Risk(NamedTuple):
    """The greater comes first in a list."""

    level: int = NOTHING_PROVEN  # a key of CLASSES
    intensity: int = 0  # the design ground acceleration, in hundredths of g; 0 if it is not known
    overload: Fraction = exact(0)  # the worst wall's demand over its capacity; 0 if it is not known

    @property
    def name(self) -> Text:
        return CLASSES[self.level]


def risk_of(level: int, standard: Standard, applied: Sequence[Applied], context: Context) -> Risk:
    """A building's place within its class."""
    overloads = (each.overload.evaluate(part, None) for each, part in applied if each.overload is not None)
    return Risk(
        level,
        max(_accelerations(standard, context), default=0),
        max((exact(bounds(each)[0]) for each in overloads if is_bounded(each)), default=exact(0)),
    )


def levels(applied: Iterable[Applied], findings: Iterable[Finding]) -> Iterator[int]:
    """The classes that are proven, also in an unfinished survey or outside the standard's scope."""
    missed = {each.check for each in findings if each.outcome is Outcome.NOT_MET}
    for chapter, context in applied:
        yield from (level for level, when in chapter.ranks if when.evaluate(context, None) is True)
        if not missed.isdisjoint(chapter.checks):
            yield NEEDS_MENDING
        failing = (step for step in chapter.steps if step.then.stands and not (step.then.silent or step.then.final))
        if not chapter.ranks and any(step.when.evaluate(context, None) is True for step in failing):
            yield COMES_APART


def _accelerations(standard: Standard, context: Context) -> Iterator[int]:
    for fact in standard.facts.values():
        if isinstance(fact, Intensity):
            codes = options(context.values.get(fact.id))
            yield from (fact.accelerations.get(code, 0) for code in codes if isinstance(code, str))
