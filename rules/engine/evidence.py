"""Recorded defects that no rule reads any longer, because the plan, the kind of house or the method has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from rules.engine.check import Finding, Outcome
from rules.engine.context import DECIDED, Context, Member
from rules.engine.expr import Expr
from rules.engine.fact import Fact
from rules.engine.source import Code
from rules.engine.text import Text
from rules.engine.values import Value

_WEIGHED = (Outcome.NOT_MET, Outcome.UNKNOWN, Outcome.ADVISORY, Outcome.ACCEPTED)


class Unplaced(NamedTuple):
    """It keeps its alarm and blocks a pass, until it is moved to the right member or withdrawn with a reason."""

    key: str
    fact: Fact
    member: Member | None
    value: Value

    @property
    def says(self) -> Text:
        return recorded(self.fact, self.member, self.value)


def recorded(fact: Fact, member: Member | None, value: Value) -> Text:
    """An answer in words, with its member and its question."""
    question = fact.name.zh.endswith("？")
    line = Text("{name}{value}", "{name} {value}") if question else Text("{name}：{value}", "{name}: {value}")
    what = line.format(name=fact.name, value=fact.describe(value))
    return Text("{member}，{what}", "{member}. {what}").format(member=member.name, what=what) if member else what


class Defective(Expr):
    """Whether a defect is recorded under one of these facts; away from a member, on any member.

    It asks nothing, so a check that it opens costs other houses no question.
    """

    def __init__(self, *facts: Fact) -> None:
        self.facts = facts

    def evaluate(self, context: Context, member: Member | None) -> Value:
        values = context.values
        for fact in self.facts:
            if member is None and fact.owner:
                for id in context.answered(fact.id):
                    value = values.get(f"{fact.id}@{id}", fact.sound)
                    if value is not fact.sound and fact.is_adverse(value):
                        return True
            else:
                value = values.get(fact.key_of[member] if member else fact.id, fact.sound)
                if value is not fact.sound and fact.is_adverse(value):
                    return True
        return False

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已记录损坏：{what}", "a defect is recorded: {what}").format(
            what=" / ".join(map(write, self.facts))
        )


class Answered(Expr):
    """Whether a fact has an answer. It asks nothing, so an answer goes on counting where its question is not put."""

    def __init__(self, fact: Fact) -> None:
        self.fact = fact

    def source(self, code: Code) -> str:
        return f"{self.fact.key_source(code)} in context.values"

    def spell(self, write: Callable[[Expr], str]) -> Text:
        return Text("已填：{what}", "it is recorded: {what}").format(what=write(self.fact))


def unplaced(facts: Mapping[str, Fact], context: Context, findings: Iterable[Finding]) -> list[Unplaced]:
    found = []
    for key in context.values.keys() - context.read - {DECIDED, *context.values.get(DECIDED, ())}:
        id, _, member_id = key.partition("@")
        fact, value = facts[id], context.values[key]
        if fact.adverse and fact.is_adverse(value):
            kind = fact.owner or fact.again
            found.append(Unplaced(key, fact, kind.parse(member_id) if kind and member_id else None, value))
    weighed = [each for each in findings if each.outcome in _WEIGHED] if found else []
    return sorted(each for each in found if not any(_covers(finding, each, context) for finding in weighed))


def _covers(finding: Finding, defect: Unplaced, context: Context) -> bool:
    """A check stops reading once its outcome is certain. The answers that it did not reach are still its own."""
    if defect.fact not in finding.check.about:
        return False
    kind, member = defect.fact.owner, defect.member
    if (finding.member and finding.member.part) != (member and member.part) and (kind or defect.fact.again):
        return False
    if kind is None or member is None:
        return True
    if finding.member and kind.id in finding.member.ids:
        return finding.member.ids[kind.id] == member.id
    return any(each.id == member.id for each in context.of(member).listing(kind).members)
