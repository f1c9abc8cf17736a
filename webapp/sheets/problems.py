"""What a reader has to say of a sheet, a row or a cell."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from rules.engine import Text
from rules.engine.numbers import printable


@dataclass(frozen=True)
class Problem:
    """`row` is the spreadsheet's own number and `column` its letter; 0 and "" stand for the whole."""

    sheet: str
    row: int
    column: str
    why: Text

    @property
    def message(self) -> Text:
        parts = [
            Text("工作表“{at}”", "sheet “{at}”").format(at=printable(self.sheet)) if self.sheet else None,
            Text("第 {at} 行", "row {at}").format(at=self.row) if self.row else None,
            Text("{at} 列", "column {at}").format(at=self.column) if self.column else None,
        ]
        where = Text("，", ", ").join(part for part in parts if part)
        return Text(f"{where.zh}：{self.why.zh}", f"{where.en[:1].upper()}{where.en[1:]}: {self.why.en}")

    def to_json(self, language: str = "en") -> dict[str, object]:
        return {"sheet": self.sheet, "row": self.row, "column": self.column, "message": self.message[language]}


def quoted(text: str) -> str:
    """Fit to stand in a message."""
    return printable(" ".join(text.split())[:40])


def row_ranges(rows: Iterable[int]) -> str:
    """Such as `2, 5-9`."""
    runs: list[list[int]] = []
    for row in sorted(rows):
        if runs and runs[-1][1] == row - 1:
            runs[-1][1] = row
        else:
            runs.append([row, row])
    named = [str(first) if first == last else f"{first}-{last}" for first, last in runs[:20]]
    return ", ".join(named + ["…"] * (len(runs) > 20))
