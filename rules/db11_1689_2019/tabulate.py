"""Calculation sheets: tables of the very expressions that the checks use."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import NamedTuple

from rules.engine import Calculation, Context, Expr, Member, Members, Named, Text, Unknown, Value
from rules.engine.numbers import show


class Cell(NamedTuple):
    value: Value  # exact, or an Unknown
    text: Text


class Row(NamedTuple):
    member: Member | None
    cells: dict[str, Cell]


class Sheet(NamedTuple):
    clause: str
    title: Text
    heads: dict[str, Text]
    rows: list[Row]


def cut(value: Fraction) -> str:
    """An index is cut, not rounded, so that 0.9996 never reads as 1."""
    return show(Fraction(math.floor(value * 1000), 1000))


def _head(column: Expr) -> Text:
    symbol = column.symbol if isinstance(column, Named) else ""
    return Text.same(" ").join([column.name, Text.same(symbol)]) if symbol else column.name


def sheet(clause: str, title: Text, each: Members | None, where: Expr | None = None, **columns: Expr) -> Expr:
    """A row for each member `where` holds, or one for the building. It is False where there is no row."""

    def cell(name: str, column: Expr, context: Context, member: Member | None) -> Cell:
        value = column.evaluate(context, member)
        if name.startswith("beta") and not isinstance(value, Unknown):
            return Cell(value, Text.same(cut(value)))
        return Cell(value, column.describe(value, 5 if name.startswith("xi") else 4 if name == "u" else 3))

    def build(context: Context, _: Member | None) -> Value:
        members: tuple[Member | None, ...] = context.listing(each).members if each else (None,)
        rows = [
            Row(member, {name: cell(name, column, context, member) for name, column in columns.items()})
            for member in members
            if where is None or where.evaluate(context, member) is True
        ]
        heads = {name: _head(column) for name, column in columns.items()}
        return Sheet(clause, title, heads, rows) if rows else False

    listed = Text.same("; ".join(f"{{{n}}}" for n in range(len(columns))))
    return Calculation(title, build, columns.values(), reads=listed)
