"""The calculation sheets: each of the rules' tables, how to read it, and its sums in full."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from rules.db11_1689_2019 import rulings, sheets
from rules.db11_1689_2019.appendix_b import PRINTED
from rules.db11_1689_2019.tabulate import Row, Sheet
from rules.engine import Context, Member, Ruling, Text
from rules.formulas import Step, Working
from webapp.jobs.heritage.report.content import HeritageContent
from webapp.reports.content import grouped

MISPRINTS = (rulings.MISPRINT_B1, rulings.MISPRINT_B2)
KEYS = {
    "base_ratios": Text(
        "ξB 查附录 B：自承重墙查表 B.1（再乘 1.05），承重纵墙查表 B.2，承重横墙查表 B.3；表 B.2 未列的纵墙按表 B.3 的无洞墙。灰浆强度向下取至表列等级。",
        "ξB is read from appendix B: table B.1 for a self-bearing wall (then × 1.05), B.2 for a bearing long wall and B.3 for a bearing cross wall. A long wall that B.2 lacks takes B.3's solid wall. Mortar steps down to a listed grade.",
    ),
    "indices": Text(
        "指数截取三位小数，不进位；达到 1.0 为满足。",
        "An index is cut to three decimals, never rounded up, and must reach 1.0.",
    ),
    "members": Text(
        "S 和 R 来自另行完成的分析。k 按 A.2.5 计入老化等因素，使用年数在表 A.1 各栏之间时线性内插。利用率不超过 1 为满足。",
        "S and R come from an outside analysis. k allows for ageing and the like (A.2.5), interpolated between the years of table A.1. Utilisation must not exceed 1.",
    ),
    "action": Text(
        "地震作用供分析者使用，本身不决定结论。", "The action is for the analyst's use, and by itself decides nothing."
    ),
}


class Worked(NamedTuple):
    id: str
    sheet: Sheet
    key: Text | None
    rows: list[tuple[list[Member], Row]]  # members whose figures are alike share a row
    steps: list[tuple[Step, list[Member]]]


class Calculations:
    """Worked in a context of their own, so that the rulings listed do not depend on what a screen has shown."""

    def __init__(self, content: HeritageContent) -> None:
        self._found = replace(content.assessment)
        self._found.context = Context(content.assessment.answers)
        self._working = Working(self._found.context)
        self.sheets = [self._worked(name, sheet) for name, sheet in sheets(self._found).items()]

    def _worked(self, name: str, sheet: Sheet) -> Worked:
        columns = next(each.sheets[name] for each in self._found.chapters if name in each.sheets).parts
        columns = tuple(each for each in columns if each is not PRINTED)  # it is found just as the value used is
        steps = [each for column in columns for row in sheet.rows for each in self._working.steps(column, row.member)]
        by_name = grouped(steps, lambda each: each[0].name)
        alike = grouped((each for same in by_name.values() for each in same), lambda each: each[0])
        rows = grouped(sheet.rows, lambda row: tuple(cell.text for cell in row.cells.values()))
        return Worked(
            name,
            sheet,
            KEYS.get(name),
            [([row.member for row in same if row.member], same[0]) for same in rows.values()],
            [(step, [member for _, member in same if member]) for step, same in alike.items()],
        )

    @property
    def rulings(self) -> list[Ruling]:
        """Those of the assessment, and those that only a sheet leans on."""
        used = {*self._found.rulings, *self._found.context.rulings}
        return [each for each in self._found.standard.rulings if each in used]

    @property
    def misprints(self) -> list[tuple[Ruling, bool]]:
        """Appendix B's corrections, and whether this building uses each."""
        return [(each, each in self.rulings) for each in MISPRINTS]

    @staticmethod
    def corrected(row: Row) -> bool:
        return "xi_used" in row.cells and row.cells["xi_used"].text != row.cells["xi_printed"].text
