"""Statements that run so often that SQLAlchemy's work on each call would cost many times SQLite's."""

import re
import sqlite3
from collections import namedtuple
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property, partial
from operator import itemgetter
from typing import Any

from sqlalchemy import Boolean, Executable
from sqlalchemy.dialects import sqlite

_DIALECT = sqlite.dialect(paramstyle="qmark")
_LIST = re.compile(r"__\[POSTCOMPILE_(\w+)\]")  # SQLAlchemy's mark for an IN list


class Prepared:
    """On SQLite it is compiled once and goes straight to the driver. Only for text, integers, bytes and booleans.

    `columns` are those that an insert or update sets from its parameters.
    """

    def __init__(self, statement: Executable, columns: Sequence[str] | None = None) -> None:
        self.statement: Any = statement
        self._columns = columns

    def read(self, driver: sqlite3.Connection, parameters: Mapping[str, Any]) -> list[Any]:
        rows = driver.execute(*self._call(parameters)).fetchall()
        make, flags = self._row
        if flags:
            rows = [list(row) for row in rows]
            for row in rows:
                for place in flags:
                    row[place] = None if row[place] is None else bool(row[place])
        return list(map(make, rows))

    def write(self, driver: sqlite3.Connection, parameters: Mapping[str, Any] | Sequence[Mapping[str, Any]]) -> int:
        if isinstance(parameters, Mapping):
            return driver.execute(*self._call(parameters)).rowcount
        text, _, constants = self._compiled
        rows = [{**constants, **row} for row in parameters] if constants else parameters
        return driver.executemany(text, map(self._in_order, rows)).rowcount

    def _call(self, parameters: Mapping[str, Any]) -> tuple[str, Sequence[Any]]:
        text, names, constants = self._compiled
        given = {**constants, **parameters} if constants else parameters
        if not self._lists:
            return text, self._in_order(given)
        values: list[Any] = []
        for name in names:
            values += given[name] if name in self._lists else [given[name]]
        return _LIST.sub(lambda found: ",".join("?" * len(given[found[1]])), text), values

    @cached_property
    def _compiled(self) -> tuple[str, list[str], dict[str, Any]]:
        """The SQL, the names of its parameters in their order, and the values that the statement itself gives."""
        compiled = self.statement.compile(dialect=_DIALECT, column_keys=self._columns)
        constants = {name: bind.value for bind, name in compiled.bind_names.items() if not bind.required}
        return compiled.string, compiled.positiontup, constants

    @cached_property
    def _lists(self) -> set[str]:
        return set(_LIST.findall(self._compiled[0]))

    @cached_property
    def _in_order(self) -> Callable[[Mapping[str, Any]], Sequence[Any]]:
        names = self._compiled[1]
        return itemgetter(*names) if len(names) > 1 else lambda given: [given[name] for name in names]

    @cached_property
    def _row(self) -> tuple[Any, list[int]]:
        columns = self.statement.selected_columns
        row: Any = namedtuple("row", [str(name) for name in columns.keys()], rename=True)  # type: ignore[misc]  # noqa: SIM118
        return partial(tuple.__new__, row), [
            place for place, column in enumerate(columns) if isinstance(column.type, Boolean)
        ]
