"""Slips in the numbers that stand outside the expressions: the mechanics' data, and the long printed tables."""

from __future__ import annotations

import ast
import inspect
import random
import re
import sys
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import pytest

from benchmarks.mutation.slip import ROOT, Place, Slip, instead, lines, literal, moves, syntax

_CALCULATION = ("test_loads", "test_appendix_a")
_WIDTHS = ("test_width_sums", "test_width_tables")
MODULES = {
    "rules/mechanics/shear.py": ("test_loads", "test_shear"),
    "rules/capacity/surveyed.py": _CALCULATION,
    "rules/capacity/modelling.py": _CALCULATION,
    "rules/capacity/loads.py": _CALCULATION,
    "rules/capacity/calculation.py": _CALCULATION,
    "rules/capacity/width.py": ("test_loads", "test_capacity"),
    "rules/tables/corrections.py": _WIDTHS,
}
SAMPLE = 50  # of the thousands of cells in appendices B to F
_NOT_DATA = re.compile(r"\b(Table|Calculation|_chosen)\b")


def forget() -> None:
    """What was read from the long tables."""
    _clear("rules.tables.width", "rules.tables.mortar")


def forget_results() -> None:
    """All that the rules work out in one assessment and keep for the next."""
    import_module("rules.engine.recent").forget()
    _clear("rules.mechanics.shear", "rules.wenchuan_2008.works.as_designed")


def _clear(*modules: str) -> None:
    for module in modules:
        for each in vars(import_module(module)).values():
            if hasattr(each, "cache_clear"):
                each.cache_clear()


def slips() -> Iterator[Slip]:
    for file, tests in MODULES.items():
        for statement in filter(_holds_data, syntax(file).body):
            labels = _intensities(statement)
            for node in ast.walk(statement):
                value = literal(node)
                if not (value and isinstance(node, ast.Constant)):
                    continue
                if node in labels:
                    continue
                in_figures = isinstance(node.value, int)
                if in_figures and value < 3 and isinstance(statement, ast.FunctionDef):
                    continue  # an index, a square or a half
                for move in moves(value, in_figures and value < 10):
                    new = round(move(value)) if in_figures else f"{float(move(value)):g}"
                    says = f"{instead(Fraction(new), value)} (column {node.col_offset})"
                    make = partial(_edit, file, statement, node, new)
                    yield Slip(Place(file, node.lineno, node.col_offset), says, make, tests=tests)
    yield from _printed_cells()


def _intensities(statement: ast.stmt) -> set[ast.AST]:
    """These are codes, though some look like numbers."""
    given = (each for each in ast.walk(statement) if isinstance(each, ast.keyword) and each.arg == "intensities")
    return {node for each in given for node in ast.walk(each)}


def _holds_data(statement: ast.stmt) -> bool:
    if isinstance(statement, (ast.Assign, ast.AnnAssign)):
        return not _NOT_DATA.search(ast.unparse(statement))
    return isinstance(statement, ast.FunctionDef) and not any(
        isinstance(inner, ast.FunctionDef) for inner in statement.body
    )


def _edit(file: str, statement: ast.stmt, node: ast.Constant, new: Any, patch: pytest.MonkeyPatch) -> None:
    """Run the edited statement, and the data after it, in place of the module's own."""
    patch.setattr(node, "value", new)
    module = import_module(file.removesuffix(".py").replace("/", "."))
    body = syntax(file).body
    later = [each for each in body[body.index(statement) + 1 :] if not isinstance(each, ast.FunctionDef)]
    again = [statement] if isinstance(statement, ast.FunctionDef) else [statement, *filter(_holds_data, later)]
    old, made = dict(vars(module)), dict(vars(module))
    exec(compile(ast.Module(again, []), file, "exec"), made)
    users = [each for name, each in sys.modules.items() if name.startswith(("rules.", "tests.rules."))]
    for name, value in made.items():
        if isinstance(statement, ast.FunctionDef):
            if name == statement.name:
                patch.setattr(inspect.unwrap(old[name]), "__code__", inspect.unwrap(value).__code__)
        elif value is not old[name] and value != old[name]:
            for user in users:
                if vars(user).get(name) is old[name]:
                    patch.setattr(user, name, value)


def _printed_cells() -> Iterator[Slip]:
    files = sorted(str(path.relative_to(ROOT)) for path in (ROOT / "rules/tables").glob("*/*.txt"))
    cells = [
        (file, n, cell)
        for file in files
        for n, line in enumerate(lines(file), 1)
        if line.startswith(" ")
        for cell in re.finditer(r"(?<= )([\d.]+|-)(?= |$)", line)
    ]
    for file, n, cell in random.Random(0).sample(cells, SAMPLE):
        value = Fraction(cell[0].replace("-", "0"))
        for move in moves(value, whole=False):
            text = list(lines(file))
            text[n - 1] = f"{text[n - 1][: cell.start()]}{float(move(value)):g}{text[n - 1][cell.end() :]}"
            tests = ("test_works_mortar",) if file.endswith("F.txt") else _WIDTHS
            says = f"{instead(move(value), value)} (column {cell.start()})"
            yield Slip(Place(file, n, cell.start()), says, partial(_reprint, file, "\n".join(text)), tests=tests)


def _reprint(file: str, text: str, patch: pytest.MonkeyPatch) -> None:
    read = Path.read_text
    patch.setattr(Path, "read_text", lambda path, **how: text if path == ROOT / file else read(path, **how))
