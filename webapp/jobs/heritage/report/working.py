"""A calculation with its numbers put in, read off the rule's own expression, so that a checker can repeat it."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from rules.engine import Calculation, Cases, Context, Declared, Expr, Fact, Member, Text, Value
from rules.engine.derived import Extreme, Over
from rules.engine.expr import Arithmetic, Converted
from rules.engine.numbers import show
from rules.engine.values import smallest

SUM, PRODUCT, ATOM = range(3)
_SIGNS = {operation: sign for sign, operation in Arithmetic.OPERATIONS.items()}


class Term(NamedTuple):
    words: str
    binds: int = ATOM

    def within(self, binds: int) -> str:
        return self.words if self.binds >= binds else f"({self.words})"


class Step(NamedTuple):
    name: Text
    terms: str  # empty for a value that is looked up
    result: str
    unit: str
    because: tuple[tuple[Text, Text], ...]  # what chose among its cases


def digits(value: Value) -> str:
    """Enough for the next step to come out right to four figures."""
    return show(value, 6 if abs(value) < 1 else 4)


def _is_number(value: Value) -> bool:
    return type(value) in (int, Fraction)


def _wraps(expression: Expr) -> bool:
    return isinstance(expression, Calculation) and [expression.function] == [p.evaluate for p in expression.parts]


def _is_named(expression: Expr) -> bool:
    return (
        isinstance(expression, Calculation) and _wraps(expression) and expression.working != expression.parts[0].explain
    )


class Working:
    """Each named value is worked once, after those that it uses."""

    def __init__(self, context: Context) -> None:
        self._context = context
        self._done: set[tuple[Expr, str]] = set()
        self._steps: list[tuple[Step, Member | None]] = []

    def steps(self, expression: Expr, member: Member | None) -> list[tuple[Step, Member | None]]:
        """Those not given before. What is unknown, or only a range, has none."""
        self._steps = []
        if _is_number(expression.evaluate(self._context, member)):
            self._term(expression, member, {})
        return self._steps

    def _work(self, named: Calculation, member: Member | None) -> None:
        if named.per is None or member is None:
            member = None
        elif member.id != member.ids[named.per.id]:
            member = named.per.parse(member.ids[named.per.id])
        if (key := (named, member.id if member else "")) in self._done:
            return
        self._done.add(key)
        because: dict[Text, Text] = {}
        terms = self._term(named.parts[0], member, because).words
        result = digits(named.evaluate(self._context, member))
        if terms != result or because:
            step = Step(named.name, "" if terms == result else terms, result, named.unit.symbol, (*because.items(),))
            self._steps.append((step, member))

    def _term(self, expression: Expr, member: Member | None, because: dict[Text, Text]) -> Term:
        value, parts = expression.evaluate(self._context, member), expression.parts
        if isinstance(expression, Calculation) and _is_named(expression):
            self._work(expression, member)
        elif _wraps(expression) or isinstance(expression, Declared):
            return self._term(parts[0], member, because)
        elif isinstance(expression, Cases):
            for when, then in expression.cases:
                because.update(self._grounds(when, member))
                holds = when.evaluate(self._context, member)
                if holds is True:
                    return self._term(then, member, because)
                if holds is not False:  # every case that is still open gives this value
                    break
        elif isinstance(expression, Over):
            return self._over(expression, member, because)
        elif isinstance(expression, Arithmetic | Converted | Extreme) and all(
            _is_number(part.evaluate(self._context, member)) for part in parts
        ):
            return _joined(expression, [self._term(part, member, because) for part in parts])
        return Term(digits(value), SUM if value < 0 else ATOM)

    def _over(self, over: Over, member: Member | None, because: dict[Text, Text]) -> Term:
        whole, each = over.evaluate(self._context, member), over.parts[0]
        values = {other: each.evaluate(self._context, other) for other in over.members(self._context, member)}
        if not values or not all(map(_is_number, values.values())):
            return Term(digits(whole))
        terms = [self._term(each, other, {}) for other in values]
        if len(terms) == 1:
            return terms[0]
        if sum(values.values()) == whole:
            return Term(" + ".join(term.words for term in terms), SUM)
        return Term(f"min({', '.join(term.words for term in terms)})")

    def _grounds(self, condition: Expr, member: Member | None) -> Iterator[tuple[Text, Text]]:
        """The answers and named values that a condition tests."""
        if isinstance(condition, Fact):
            if (value := self._context.values.get(condition.key(member))) is not None:
                yield condition.name, condition.describe(value)
        elif _is_named(condition) or (isinstance(condition, Calculation) and not condition.parts):
            if _is_number(value := condition.evaluate(self._context, member)):
                yield condition.name, condition.describe(value)
        elif isinstance(condition, Over):
            yield from ((line.name, line.value) for line in list(condition.explain(self._context, member))[:1])
        else:
            for part in condition.parts:
                yield from self._grounds(part, member)


def _joined(expression: Arithmetic | Converted | Extreme, terms: list[Term]) -> Term:
    if isinstance(expression, Extreme):
        return Term(f"{'min' if expression.pick is smallest else 'max'}({', '.join(term.words for term in terms)})")
    if isinstance(expression, Converted):
        factor = expression.factor
        scaled = f"× {show(factor)}" if factor > 1 else f"/ {show(1 / factor)}"
        return terms[0] if factor == 1 else Term(f"{terms[0].within(PRODUCT)} {scaled}", PRODUCT)
    sign, (left, right) = _SIGNS[expression.operation], terms
    binds = SUM if sign in "+−" else PRODUCT
    return Term(f"{left.within(binds)} {sign} {right.within(binds + (sign in '−/'))}", binds)
