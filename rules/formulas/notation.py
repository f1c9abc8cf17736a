"""Arithmetic as it is printed, whether its terms are symbols or numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from rules.engine import Members, Text
from rules.engine.derived import Extreme
from rules.engine.expr import Arithmetic, Power, Root
from rules.engine.over import Over
from rules.engine.values import smallest

LOOSE, EITHER, BOTH, COMPARISON, SUM, PRODUCT, QUANTITY, ATOM = range(8)  # how tightly a term holds together
Operation = Arithmetic | Extreme | Power | Root

_OVER = {
    "listed": Text("列有{members}", "some {members} is listed"),
    "any": Text("有{members}满足（{0}）", "for some {members} ({0})"),
    "none": Text("没有{members}满足（{0}）", "for no {members} ({0})"),
    "all": Text("各{members}均满足（{0}）", "for every {members} ({0})"),
    "count": Text("计数[各{members}]（{0}）", "count[each {members}] ({0})"),
    "sum": Text("Σ[各{members}]（{0}）", "Σ[each {members}] ({0})"),
    "min": Text("min[各{members}]（{0}）", "min[each {members}] ({0})"),
    "max": Text("max[各{members}]（{0}）", "max[each {members}] ({0})"),
}


class Term(NamedTuple):
    words: str
    binds: int = ATOM

    def within(self, binds: int) -> str:
        """In brackets, unless it holds together at least this tightly."""
        return self.words if self.binds >= binds else f"({self.words})"


def operation(node: Operation, terms: Sequence[Term]) -> Term:
    match node:
        case Extreme():
            return Term(f"{'min' if node.pick is smallest else 'max'}({', '.join(term.words for term in terms)})")
        case Root():
            return Term(f"√({terms[0].words})")
        case Power():
            return Term(terms[0].within(ATOM) + node.sign, QUANTITY)
    binds = SUM if node.sign in "+−" else PRODUCT
    return Term(f"{terms[0].within(binds)} {node.sign} {terms[1].within(binds + (node.sign in '−/'))}", binds)


def over(node: Over, each: Term, language: str, how: str | None = None) -> Term:
    words = _OVER[how or node.how][language].format(each.words, members=_members(node.kind, node.within)[language])
    return Term(words, QUANTITY)


def _members(kind: Members, within: Members | None) -> Text:
    if within is None:
        return kind.name
    return Text("{kind}（同一{within}）", "{kind} of the same {within}").format(kind=kind.name, within=within.name)
