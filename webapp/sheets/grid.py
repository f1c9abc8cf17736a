"""A sheet's cells as text, and the limits that every format is read under."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from rules.engine import Text
from webapp.errors import Refused

MOST_BYTES = 20 * 2**20
MOST_EXPANDED = 128 * 2**20
MOST_ROWS = 200_000
MOST_COLUMNS = 256
MOST_CELLS = 3_000_000
MOST_SHEETS = 500
LONGEST_CELL = 32_767  # Excel's own limit

DAMAGED = Text(
    "文件已损坏，或不是表格。请在 Excel 或 WPS 中打开，另存为 XLSX。",
    "The file is damaged, or is not a spreadsheet. Open it in Excel or WPS and save it as XLSX.",
)
_TOO_MANY = Text("文件超过 {most:,} {what}，请拆分后再导入。", "The file has over {most:,} {what}. Split it.")

# Only a workbook tells text from numbers, and text cut at its spaces cannot show an empty cell.
Kind = Literal["workbook", "text", "spaced"]
Address = tuple[int, int]  # row from 1, column from 0


class Cell(NamedTuple):
    """What a cell shows, with what its reader should be told, or why it cannot be used."""

    text: str
    note: Text | None = None
    fault: Text | None = None


STRUCK = Text("划掉的内容未读取。", "What is struck out is not read.")
PART_STRUCK = Text("划掉的那部分文字未读取。", "The words that are struck out are not read.")
UNCALCULATED = Cell(
    "=",
    fault=Text(
        "公式还没有算出结果。请用 Excel 或 WPS 打开，重新计算后保存。",
        "The formula has never been worked out. Open the file in Excel or WPS, recalculate and save it.",
    ),
)


@dataclass
class Sheet:
    """`rows` holds the rows that are not empty, hidden or not, by the spreadsheet's own numbers."""

    name: str = ""
    hidden: bool = False
    rows: dict[int, list[str]] = field(default_factory=dict)
    kind: Kind = "workbook"
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    marked: dict[Address, Cell] = field(default_factory=dict)  # those with a note or a fault
    spans: dict[Address, int] = field(default_factory=dict)  # the last column of a cell that is merged across
    continued: dict[int, set[int]] = field(default_factory=dict)  # each row's columns that are merged from above


class Book:
    """Collects sheets, and refuses as soon as a limit is passed."""

    def __init__(self) -> None:
        self.sheets: list[Sheet] = []
        self._rows = self._cells = self._letters = 0

    def start(self, name: str = "", *, hidden: bool = False, kind: Kind = "workbook") -> Sheet:
        at_most(len(self.sheets) + 1, MOST_SHEETS, "个工作表", "sheets")
        self.sheets.append(Sheet(name, hidden, kind=kind))
        return self.sheets[-1]

    def put_cell(self, row: int, column: int, cell: Cell) -> None:
        self.put(row, column, cell.text)
        if cell.note or cell.fault:
            self.sheets[-1].marked[row, column] = cell

    def put(self, row: int, column: int, text: str) -> None:
        """Rows count from 1 and columns from 0."""
        if not text:
            return
        rows = self.sheets[-1].rows
        if (cells := rows.get(row)) is None:
            self._rows += 1
            at_most(self._rows, MOST_ROWS, "行", "rows")
            cells = rows[row] = []
        if (more := column + 1 - len(cells)) > 0:
            at_most(column + 1, MOST_COLUMNS, "列", "columns")
            self._spend(more)
            cells.extend([""] * more)
        self._letters += len(text)  # a shared or merged text counts each time that it is used
        if len(text) > LONGEST_CELL or self._letters > MOST_EXPANDED:
            at_most(self._letters, MOST_EXPANDED, "个字", "characters")
            why = Text("第 {row} 行有单元格超过 {most:,} 个字。", "A cell in row {row} has over {most:,} characters.")
            raise Refused(why.format(row=row, most=LONGEST_CELL))
        cells[column] = text

    def merge(self, top: int, bottom: int, left: int, right: int) -> None:
        """A merged cell speaks for each filled row that it spans. Across columns it stands in the first that shows."""
        sheet, right = self.sheets[-1], min(right, MOST_COLUMNS)
        cell = sheet.marked.get((top, left)) or Cell("".join(sheet.rows.get(top, [])[left : left + 1]))
        if not cell.text or (top, left) == (bottom, right):
            return
        column = next((each for each in range(left, right + 1) if each not in sheet.hidden_columns), left)
        self._spend(max(bottom - top, 0))
        for row in range(top, bottom + 1):
            if cells := sheet.rows.get(row):
                cells[left : right + 1] = [""] * len(cells[left : right + 1])  # what lies under a merge does not show
                self.put_cell(row, column, cell)
                if row > top:
                    sheet.continued.setdefault(row, set()).add(column)
        if right > column:
            sheet.spans[top, column] = right

    def _spend(self, cells: int) -> None:
        self._cells += cells
        at_most(self._cells, MOST_CELLS, "个单元格", "cells")


def at_most(count: int, most: int, zh: str, en: str) -> None:
    if count > most:
        raise Refused(_TOO_MANY.format(most=most, what=Text(zh, en)))


def unstruck(runs: Iterable[tuple[str, bool]]) -> Cell:
    """A cell from its runs of text, each struck out or not. One that is wholly struck out keeps its text."""
    runs = list(runs)
    kept = "".join(text for text, struck in runs if not struck)
    if not any(struck and text.strip() for text, struck in runs):
        return Cell(kept)
    return Cell(kept, PART_STRUCK) if kept.strip() else Cell("".join(text for text, _ in runs), STRUCK)


def number_text(number: float) -> str:
    """A number cell holds 15 digits. A longer one keeps its exponent, so that it never passes for a whole code."""
    return f"{number:.15G}"


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)
