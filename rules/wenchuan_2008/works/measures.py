"""A repair measure, and the work list that an assessment's measures make."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rules.engine import (
    NONE,
    Assessment,
    Calculation,
    Chapter,
    Check,
    Context,
    Expr,
    Member,
    Members,
    Missed,
    Number,
    Outcome,
    Proven,
    Reason,
    Requirement,
    Ruling,
    Text,
    Unknown,
    Value,
)
from rules.engine.numbers import show
from rules.engine.values import bounds, gaps_of, is_bounded
from rules.facts import damage

IF_WORTH = Text("房屋值得加固时才做；否则拆除重建。", "Only if the house is worth strengthening. If not, rebuild it.")
IF_CONFIRMED = Text("情况尚未查清；查清之前，按需要做来准备。", "The damage is not settled. Plan for this until it is.")
# Measures that prop, shore or take down what could fall, in the order in which they are done.
_MAKE_SAFE = ("engineer", "relay", "rebuild_wall", "buttress", "plumb", "replace_timber", "anchor_or_lower")
_SIZED = Text("修复的规格均可确定", "Each size of the repair is known")
_SIZES_KNOWN = Text("确定修复用的规格，还缺一些答案。", "Sizing the repair needs more answers.")


def at_worst(value: Expr, per: Members | None = None) -> Expr:
    """The top of a range or of a dispute, so that it takes the heavier measure. "There is none" is zero."""

    def top(context: Context, member: Member | None) -> Value:
        if isinstance(value, Number) and context.answer(value.key(member)) is NONE:
            return 0
        found = value.evaluate(context, member)
        return bounds(found)[1] if is_bounded(found) else found

    reads = Text("{0}（范围取上限，没有则取 0）", "{0} (the top of a range; 0 if there is none)")
    return Calculation(value.name, top, [value], unit=value.unit, per=per, working=value.explain, reads=reads)


class Size(NamedTuple):
    """`id` ends in the unit of `value`."""

    id: str
    name: Text
    value: Expr
    prefix: str = ""  # M, for a mortar grade


@dataclass(frozen=True, eq=False)
class Measure:
    id: str
    check: Check
    sizes: tuple[Size, ...]
    if_worth: bool


@dataclass(eq=False, kw_only=True)
class Repairs(Chapter):
    """Each measure is a check that is missed where the work is needed, so its finding shows the working."""

    measures: dict[Check, Measure] = field(default_factory=dict)

    def measure(
        self,
        id: str,
        clause: str,
        needed: Expr,
        sound: Text,
        work: Text,
        *sizes: Size,
        when: Expr | None = None,
        each: Members | None = None,
        if_worth: bool = False,
        verb: Literal["shall", "should"] = "shall",
        rulings: tuple[Ruling, ...] = (),
    ) -> Check:
        check = self.add(Check(clause, verb, Requirement(~needed, sound, work, when, each), rulings=rulings))
        self.measures[check] = Measure(id, check, sizes, if_worth)
        if sizes:

            def known(context: Context, member: Member | None) -> Value:
                values = [size.value.evaluate(context, member) for size in sizes]
                return all(map(is_bounded, values)) or Unknown(gaps_of(*values))

            reads = Text("；", "; ").join(
                Text("{name}：{value}", "{name}: {value}").format(name=size.name, value=f"{{{n}}}")
                for n, size in enumerate(sizes)
            )
            sized = Calculation(_SIZED, known, [size.value for size in sizes], per=each, reads=reads)
            self.agree(clause, sized, _SIZES_KNOWN, Proven(needed if when is None else when & needed), each)
        return check

    def needs(self, *ids: str) -> Expr:
        """Whether any of these measures is called for."""
        return Missed(check for check, measure in self.measures.items() if measure.id in ids)

    def works(self, assessment: Assessment) -> Iterator[Work]:
        context = assessment.context
        worth = context.values.get(damage.worth.id)
        for check, member, outcome, gaps in assessment.findings:
            measure = self.measures.get(check)
            if measure is None or (check.requirement.each and member is None):
                continue
            unsettled = outcome is Outcome.UNKNOWN and any(
                gap.reason in (Reason.RANGE, Reason.CANNOT_TELL) for gap in gaps
            )
            if outcome in (Outcome.NOT_MET, Outcome.ADVISORY) or unsettled:
                conditions = (
                    *([IF_CONFIRMED] if unsettled else ()),
                    *([IF_WORTH] if measure.if_worth and worth is not True else ()),
                )
                sizes = tuple(_sized(size, context.of(member), member) for size in measure.sizes)
                yield Work(
                    measure.id,
                    check.clause,
                    member,
                    _where(member, context),
                    check.requirement.advice,
                    sizes,
                    conditions,
                    check.verb == "should" or outcome is Outcome.ADVISORY,
                )


class Sized(NamedTuple):
    """`value` is None while it is not one number."""

    id: str
    name: Text
    value: Value | None
    shown: Text


@dataclass(frozen=True)
class Work:
    """One line of the work list. `member` is None for the whole house."""

    measure: str
    clause: str
    member: Member | None
    where: Text
    says: Text
    sizes: tuple[Sized, ...]
    conditions: tuple[Text, ...]
    advised: bool  # the clause says "should", or the block is an outbuilding that endangers nobody

    @property
    def turn(self) -> int:
        """What makes a place safe comes before its other work."""
        return _MAKE_SAFE.index(self.measure) if self.makes_safe else len(_MAKE_SAFE)

    @property
    def makes_safe(self) -> bool:
        return self.measure in _MAKE_SAFE


def _sized(size: Size, context: Context, member: Member | None) -> Sized:
    value = size.value.evaluate(context, member)
    if isinstance(value, Unknown):
        return Sized(size.id, size.name, None, size.value.describe(value))
    return Sized(
        size.id, size.name, value, Text.same(size.prefix + show(value)) if size.prefix else size.value.describe(value)
    )


def _where(member: Member | None, context: Context) -> Text:
    if member is None:
        return Text("整栋房屋", "Whole house")
    if damage.TIMBERS.id not in member.ids:
        return member.name
    told = ((fact, context.values.get(fact.key(member))) for fact in (damage.role, damage.place))
    return Text("，", ", ").join(
        [member.name, *(fact.describe(value) for fact, value in told if isinstance(value, str))]
    )
