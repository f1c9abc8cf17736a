"""A calculation with its numbers put in, read off the rule's own expression, so that a checker can repeat it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from rules.engine import (
    Calculation,
    Cases,
    Const,
    Context,
    Declared,
    Estimate,
    Expr,
    Fact,
    Interpolated,
    Member,
    Named,
    Once,
    Span,
    Table,
    Text,
    Value,
)
from rules.engine.exact import NUMBERS
from rules.engine.expr import Converted
from rules.engine.numbers import show
from rules.engine.over import Over
from rules.engine.values import is_bounded
from rules.formulas.notation import ATOM, PRODUCT, SUM, Operation, Term, operation, over


class Step(NamedTuple):
    name: Text
    symbol: str
    clause: str
    formula: Text  # in symbols, for the case that holds
    terms: str  # the same in numbers; empty for a value that is looked up
    result: str
    unit: str
    because: tuple[tuple[Text, Text], ...]  # what chose among its cases


class _Terms(NamedTuple):
    zh: Term
    en: Term
    numbers: Term


def digits(value: Value) -> str:
    """Enough for the next step to come out right to four figures."""
    if isinstance(value, Span):
        return f"({digits(value.low)}–{digits(value.high)})"
    return show(value, 6 if abs(value) < 1 else 4)


def _is_number(value: Value) -> bool:
    return type(value) in NUMBERS


class Working:
    """Each named value is worked once, after those that it uses. With `ranges`, so is one that has two finite ends."""

    def __init__(self, context: Context, *, ranges: bool = False) -> None:
        self._context, self._ranges = context, ranges
        self._done: set[tuple[Expr, str]] = set()
        self._steps: list[tuple[Step, Member | None]] = []

    def steps(self, expression: Expr, member: Member | None) -> list[tuple[Step, Member | None]]:
        """Those not given before. What is unknown has none."""
        self._steps = []
        if self._are_numbers((expression,), member):
            self._terms(expression, member, {})
        return self._steps

    def _work(self, named: Named, member: Member | None) -> None:
        if named.per is None or member is None:
            member = None
        elif member.id != member.ids[named.per.id]:
            member = named.per.parse(member.ids[named.per.id])
        if (key := (named, member.id if member else "")) in self._done:
            return
        self._done.add(key)
        because: dict[Text, Text] = {}
        zh, en, numbers = (term.words for term in self._terms(named.parts[0], member, because))
        result = digits(named.evaluate(self._context, member))
        if numbers != result or because or named.symbol:
            terms, unit = "" if numbers == result else numbers, named.unit.symbol
            step = Step(named.name, named.symbol, named.clause, Text(zh, en), terms, result, unit, (*because.items(),))
            self._steps.append((step, member))

    def _terms(self, node: Expr, member: Member | None, because: dict[Text, Text]) -> _Terms:
        value, name = node.evaluate(self._context, member), node.name
        numbers = Term(digits(value), SUM if _is_number(value) and value < 0 else ATOM)
        match node:
            case Const():
                return _Terms(numbers, numbers, numbers)
            case Named():
                self._work(node, member)
                name = Text.same(node.symbol) if node.symbol else name
            case Once() | Declared() | Estimate() if self._are_numbers(node.parts, member):
                return self._terms(node.parts[0], member, because)
            case Cases():
                for when, then in node.cases:
                    because.update(self._grounds(when, member))
                    holds = when.evaluate(self._context, member)
                    if holds is True:
                        return self._terms(then, member, because)
                    if holds is not False:  # every case that is still open gives this value
                        return _Terms(numbers, numbers, numbers)
            case Over():
                return self._over(node, member, numbers)
            case Converted():
                return _each(lambda terms: _scaled(terms[0], node.factor), self._terms(node.parts[0], member, because))
            case Table():
                because.update(each for axis in node.axes for each in self._grounds(axis, member))
                if isinstance(node, Interpolated):
                    numbers = self._between(node, member) or numbers
            case _ if isinstance(node, Operation) and self._are_numbers(node.parts, member):
                parts = (self._terms(part, member, because) for part in node.parts)
                return _each(lambda terms: operation(node, terms), *parts)
        return _Terms(Term(name.zh), Term(name.en), numbers)

    def _are_numbers(self, parts: tuple[Expr, ...], member: Member | None) -> bool:
        values = (part.evaluate(self._context, member) for part in parts)
        return all(_is_number(each) or (self._ranges and type(each) is Span and is_bounded(each)) for each in values)

    def _over(self, node: Over, member: Member | None, whole: Term) -> _Terms:
        each = node.parts[0]
        members = list(node.members(self._context, member))
        if not members or not all(self._are_numbers((each,), other) for other in members):
            return _Terms(over(node, Term(each.name.zh), "zh"), over(node, Term(each.name.en), "en"), whole)
        zh, en, numbers = zip(*(self._terms(each, other, {}) for other in members), strict=True)
        if len(numbers) == 1:
            whole = numbers[0]
        elif node.how in ("min", "max"):
            whole = Term(f"{node.how}({', '.join(term.words for term in numbers)})")
        else:
            whole = Term(
                " + ".join(term.words if term.words[0] not in "-−" else f"({term.words})" for term in numbers), SUM
            )
        return _Terms(over(node, _alike(zh), "zh"), over(node, _alike(en), "en"), whole)

    def _between(self, table: Interpolated, member: Member | None) -> Term | None:
        *row, along = (axis.evaluate(self._context, member) for axis in table.parts)
        for (left, first), (right, second) in pairwise(table.points(tuple(row)) if _is_number(along) else ()):
            if left < along < right:
                x, x0, x1, y0, y1 = map(digits, (along, left, right, first, second))
                return Term(f"{y0} + ({y1} − {y0}) × ({x} − {x0}) / ({x1} − {x0})", SUM)
        return None

    def _grounds(self, condition: Expr, member: Member | None) -> Iterator[tuple[Text, Text]]:
        """The answers and named values that a condition tests."""
        if isinstance(condition, Fact):
            if (value := self._context.values.get(condition.key(member))) is not None:
                yield condition.name, condition.describe(value)
        elif isinstance(condition, Named) or (isinstance(condition, Calculation) and not condition.parts):
            if _is_number(value := condition.evaluate(self._context, member)):
                yield condition.name, condition.describe(value)
        elif isinstance(condition, Over):
            yield from ((line.name, line.value) for line in list(condition.explain(self._context, member))[:1])
        else:
            for part in condition.parts:
                yield from self._grounds(part, member)


def _each(join: Callable[[tuple[Term, ...]], Term], *parts: _Terms) -> _Terms:
    return _Terms(*map(join, zip(*parts, strict=True)))


def _alike(terms: tuple[Term, ...]) -> Term:
    """The one formula of all the members, or each of those that their cases give."""
    return Term("; ".join(dict.fromkeys(term.words for term in terms)))


def _scaled(term: Term, factor: Fraction) -> Term:
    scaled = f"× {show(factor)}" if factor > 1 else f"/ {show(1 / factor)}"
    return term if factor == 1 else Term(f"{term.within(PRODUCT)} {scaled}", PRODUCT)
