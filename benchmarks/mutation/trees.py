"""Slips in the rules' expressions. Each node is traced, as it is built, to the place in the source that wrote it."""

from __future__ import annotations

import ast
import inspect
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache, partial
from itertools import product
from types import CodeType
from typing import Any

import pytest

from benchmarks.mutation.slip import ROOT, Place, Slip, instead, literal, moves, syntax
from rules.catalogue import STANDARDS
from rules.engine import Cases, Const, Expr, MissedItems, Number, Table
from rules.engine.exact import NUMBERS
from rules.engine.expr import Arithmetic, Compare
from rules.engine.over import Over
from rules.engine.units import ONE, Unit

SIGNS = {"≤": "><", "<": "≥≤", "≥": "<>", ">": "≤≥"}  # reversed; moved onto or off the limit
COUNTED = ("Storey", "Number of openings")  # whole numbers that plain Python works out
_HOLDERS = (ast.Tuple, ast.List, ast.Dict, ast.keyword, ast.Starred, ast.IfExp)


@cache
def _positions(code: CodeType, file: str) -> list[Any]:
    return list(code.co_positions())


@cache
def _by_end(file: str) -> dict[object, list[ast.expr]]:
    found = defaultdict(list)
    for node in ast.walk(syntax(file)):
        if isinstance(node, (ast.Call, ast.Compare, ast.BinOp)):
            found[node.end_lineno, node.end_col_offset].append(node)
    return found


def _stack() -> Iterator[tuple[Place, ast.expr | None]]:
    """What each frame of the rules is doing, from the innermost out to the module."""
    frame, root = inspect.currentframe(), f"{ROOT}/"
    while frame:
        code = frame.f_code
        file = code.co_filename.removeprefix(root)
        if file.startswith("rules/") and not file.startswith("rules/engine"):
            line, last, column, end = _positions(code, file)[frame.f_lasti // 2]
            ending = _by_end(file)[last, end]
            exact = (node for node in ending if (node.lineno, node.col_offset) == (line, column))
            yield Place(file, line, column), next(exact, ending[-1] if ending else None)
            if code.co_name == "<module>":
                return
        frame = frame.f_back


def _written(node: ast.AST) -> Iterator[ast.Constant]:
    """The literals that this call or operation itself is given."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.Constant):
            yield child
        elif isinstance(child, _HOLDERS) or (isinstance(child, ast.Call) and ast.unparse(child.func) == "Fraction"):
            yield from _written(child)


@cache
def _texts(file: str) -> list[ast.Constant]:
    return [node for node in ast.walk(syntax(file)) if isinstance(node, ast.Constant) and "\n" in str(node.value)]


def _flow(node: Expr) -> Iterator[Expr]:
    """The nodes whose numbers make up this one's."""
    yield node
    if not isinstance(node, (Compare, Table)):
        for part in dict.fromkeys([then for _, then in node.cases] if isinstance(node, Cases) else node.parts):
            yield from _flow(part)


def _is_count(node: Expr) -> bool:
    if isinstance(node, Number):
        return node.whole
    if isinstance(node, MissedItems) or (isinstance(node, Over) and node.how == "count"):
        return True
    if node.unit != ONE or (isinstance(node, Arithmetic) and node.sign == "/"):
        return False
    if isinstance(node, Const):
        return not isinstance(node.value, Fraction)
    if isinstance(node, Table):
        return all(cell.denominator == 1 for cell in node.cells.values())
    if isinstance(node, Cases):
        return all(_is_count(then) for _, then in node.cases)
    if isinstance(node, Arithmetic):
        return all(map(_is_count, node.parts))
    return node.name.en in COUNTED or (bool(node.parts) and _is_count(node.parts[0]))


class Trees:
    """Make it before any standard is loaded."""

    def __init__(self) -> None:
        self.signs: dict[Place, list[Compare]] = defaultdict(list)
        self.numbers: dict[tuple[Place, Fraction], list[Const]] = defaultdict(list)
        self.cells: dict[tuple[Place, str, object], list[tuple[Table, tuple[str, ...]]]] = defaultdict(list)
        self._origin: dict[Expr, tuple[Place, Fraction]] = {}
        self._turn: Counter[object] = Counter()
        self._converting = False
        self._sums: list[Expr] = []
        with pytest.MonkeyPatch.context() as patch:
            for kind, note in ((Compare, self._sign), (Const, self._number), (Table, self._table)):
                patch.setattr(kind, "__init__", _then(kind.__init__, note))
            patch.setattr(Arithmetic, "__init__", _then(Arithmetic.__init__, lambda node, **_: self._sums.append(node)))
            patch.setattr(Const, "to", self._converter(Const.to))
            list(STANDARDS.values())
        self.feeds: dict[Expr, list[Compare]] = defaultdict(list)  # the comparisons that a number goes into
        comparisons = [node for nodes in self.signs.values() for node in nodes]
        for node in comparisons:
            for source in {*_flow(node.parts[0]), *_flow(node.parts[1])}:
                self.feeds[source].append(node)
        self.counts = {
            source
            for node in (*comparisons, *(each for each in self._sums if getattr(each, "sign", "") in "+−"))
            if all(map(_is_count, node.parts))
            for part in node.parts
            for source in _flow(part)
        }

    def _converter(self, convert: Callable[[Const, Unit], Expr]) -> Callable[[Const, Unit], Expr]:
        def to(node: Const, unit: Unit) -> Expr:
            self._converting = True
            made = convert(node, unit)
            self._converting = False
            if made is not node and isinstance(made, Const) and node in self._origin:
                self._origin[made] = self._origin[node]
                self.numbers[self._origin[node]].append(made)
            return made

        return to

    def _sign(self, node: Compare, **_: Any) -> None:
        self.signs[next(_stack())[0]].append(node)

    def _number(self, node: Const, **_: Any) -> None:
        if self._converting or type(node.value) not in NUMBERS or not node.value:
            return
        stack = list(_stack())
        where = stack[0][0]  # for a number that is worked out, or looked up
        for place, call in stack:
            if same := [each for each in (_written(call) if call else ()) if literal(each) == node.value]:
                written = same[self._turn[place, node.value] % len(same)]
                self._turn[place, node.value] += 1
                where = Place(place.file, written.lineno, written.col_offset)
                break
        self._origin[node] = where, Fraction(node.value)
        self.numbers[self._origin[node]].append(node)

    def _table(self, node: Table, cells: str, **_: Any) -> None:
        stack = [place for place, _ in _stack()]
        same = [(place, text) for place in stack for text in _texts(place.file) if text.value == cells]
        place, text = min(same, key=lambda pair: abs(pair[0].line - pair[1].lineno)) if same else (stack[-1], None)
        (_top, heads), *rows = ((n, line.split()) for n, line in enumerate(cells.splitlines()) if line.strip())
        axes = len(node.parts) - 1
        for (n, row), (column, head) in product(rows, enumerate(heads)):
            labels = [*row[:axes], head]
            # A table whose text is put together as the rules load is the only one that has those cells.
            where = (Place(place.file, text.lineno + n, column), None) if text else (place, node)
            for key in product(*(label.split(",") for label in labels)):
                if key in node.cells:
                    self.cells[where[0], " ".join(labels), where[1]].append((node, key))

    def slips(self) -> Iterator[Slip]:
        for place, nodes in self.signs.items():
            for sign in SIGNS[nodes[0].sign]:
                says = f"{sign} for {nodes[0].sign} (column {place.column})"
                yield Slip(place, says, partial(_set_sign, nodes, sign), list(nodes), sign=sign)
        for (place, value), numbers in self.numbers.items():
            for move in moves(value, not self.counts.isdisjoint(numbers)):
                make = partial(_set_number, numbers, move)
                yield Slip(
                    place, f"{instead(move(value), value)} (column {place.column})", make, list(numbers), move=move
                )
        for (place, label, _), cells in self.cells.items():
            table, key = cells[0]
            for move in moves(table.cells[key], table in self.counts):
                says = f"{instead(move(table.cells[key]), table.cells[key])} at {label}"
                yield Slip(place, says, partial(_set_cell, cells, move), list(cells), move=move)


def _then(init: Callable[..., None], note: Callable[..., None]) -> Callable[..., None]:
    def traced(node: Expr, *given: Any, **named: Any) -> None:
        init(node, *given, **named)
        note(node, **named)

    return traced


def _set_sign(nodes: list[Compare], sign: str, patch: pytest.MonkeyPatch) -> None:
    for node in nodes:
        patch.setattr(node, "sign", sign)


def _set_number(nodes: list[Const], move: Callable[[Any], Any], patch: pytest.MonkeyPatch) -> None:
    for node in nodes:
        patch.setattr(node, "value", move(node.value))


def _set_cell(
    cells: list[tuple[Table, tuple[str, ...]]], move: Callable[[Any], Any], patch: pytest.MonkeyPatch
) -> None:
    for table, key in cells:
        patch.setitem(table.cells, key, move(table.cells[key]))
