"""Appendix B: base area ratios of brick walls, for a gravity load of 12 kN/m²."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from rules.db11_1689_2019 import rulings
from rules.db11_1689_2019.ch09_table4 import FLOOR, MORTAR
from rules.engine import (
    BadAnswer,
    Calculation,
    Cases,
    Context,
    Declared,
    Expr,
    Member,
    Ruling,
    Table,
    Text,
    Unknown,
    Value,
    labelled,
    m,
    mpa,
    once,
)
from rules.engine.values import one_of, options
from rules.facts.heritage import brick as f
from rules.facts.heritage.brick import CROSS, WALLS

GRADES = ("M0.4", "M1", "M2.5", "M5", "M10")
_PRINTED = """
                        M0.4    M1      M2.5    M5      M10
    B1_solid    only    0.0219  0.0148  0.0095  0.0069  0.0050
    B1_solid    upper   0.0292  0.0197  0.0127  0.0092  0.0066
    B1_solid    lower   0.0366  0.0256  0.0172  0.0129  0.0094
    B1_window   only    0.0198  0.0137  0.0090  0.0067  0.0032
    B1_window   upper   0.0263  0.0183  0.0120  0.0089  0.0064
    B1_window   lower   0.0322  0.0228  0.0157  0.0120  0.0089
    B2_window   only    0.0223  0.0158  0.0108  0.0081  0.0060
    B2_window   upper   0.0298  0.0211  0.0135  0.0108  0.0080
    B2_window   lower   0.0346  0.0253  0.0180  0.0139  0.0106
    B3_solid    only    0.0258  0.0179  0.0118  0.0088  0.0064
    B3_solid    upper   0.0344  0.0238  0.0158  0.0117  0.0085
    B3_solid    lower   0.0413  0.0296  0.0205  0.0156  0.0116
    B3_door     only    0.0245  0.0171  0.0115  0.0086  0.0062
    B3_door     upper   0.0326  0.0228  0.0153  0.0114  0.0085
    B3_door     lower   0.0386  0.0279  0.0196  0.0150  0.0112"""
Ruled = Mapping[tuple[str, ...], tuple[str, Ruling]]
_RULED: Ruled = {
    ("B1_window", "only", "M10"): ("0.0048", rulings.MISPRINT_B1),
    ("B2_window", "upper", "M2.5"): ("0.0144", rulings.MISPRINT_B2),
    ("B3_door", "only", "M10"): ("0.0062", rulings.ONE_DOOR),
    ("B3_door", "upper", "M10"): ("0.0085", rulings.ONE_DOOR),
}


def _by_pattern(pattern: str, opened: str, plain: str) -> Expr:
    """Either row while the pattern is unanswered, so that a new opening cannot undo a proven failure."""
    fits = f.pattern.is_(pattern)
    row = Cases((fits, opened), otherwise=plain)

    def value(context: Context, wall: Member | None) -> Value:
        state = fits.evaluate(context, wall)
        return one_of((opened, plain), state.gaps) if isinstance(state, Unknown) else row.evaluate(context, wall)

    either = Calculation(row.name, value, [row], per=WALLS, working=row.explain, reads=Text.same("{0}"))
    return Cases((f.openings > m("0"), either), otherwise=plain)


# B.2 has no row for a blank wall, or any other pattern: those take the larger row of B.3.
_WALL = labelled(
    Cases(
        (
            f.bearing,
            Cases(
                (CROSS, _by_pattern("door", "B3_door", "B3_solid")),
                otherwise=_by_pattern("window", "B2_window", "B3_solid"),
            ),
        ),
        (CROSS, "B1_solid"),
        otherwise=_by_pattern("window", "B1_window", "B1_solid"),
    ),
    B1_solid=("表 B.1 横墙和无洞纵墙", "B.1, cross or blank wall"),
    B1_window=("表 B.1 每开间一窗", "B.1, a window in each bay"),
    B2_window=("表 B.2 每开间一门或一窗", "B.2, an opening in each bay"),
    B3_solid=("表 B.3 无洞横墙", "B.3, blank wall"),
    B3_door=("表 B.3 有一个门", "B.3, one door"),
)


def _grade(*columns: str) -> Expr:
    """The column for mortar that reaches 10, 5, 2.5 and 1 MPa."""
    bands = zip(map(mpa, ("10", "5", "2.5", "1")), columns, strict=False)
    return Cases(*((MORTAR >= least, column) for least, column in bands), otherwise="M0.4")


WEAK_BRICK = f.brick < mpa("7.5")
_GRADE = Cases(
    (WEAK_BRICK, Declared(_grade("M5", "M2.5", "M1"), rulings.WEAK_BRICK)), otherwise=_grade("M10", "M5", "M2.5", "M1")
)
_ROW = once(_WALL, WALLS, called=Text("附录 B 的墙体类别", "The kind of wall in appendix B"))
_COLUMN = once(_GRADE, WALLS, called=Text("附录 B 的灰浆强度等级", "The mortar grade in appendix B"))


class Ratios(Table):
    """Tables B.1 to B.3 as one. A cell that is `ruled` takes the ruling's value, and cites it when it is used."""

    def __init__(self, name: Text, ruled: Ruled) -> None:
        super().__init__(name, rows=[_ROW, FLOOR], columns=_COLUMN, cells=_PRINTED)
        self.cells |= {key: Fraction(used) for key, (used, _) in ruled.items()}
        for line in self.lines:  # so that it is printed as it is used
            for column, head in enumerate(self.heads, 2):
                line[column], _ = ruled.get((line[0], line[1], head), (line[column], None))
        self.rulings = {key: ruling for key, (_, ruling) in ruled.items()}

    def evaluate(self, context: Context, member: Member | None) -> Value:
        keys = product(*(options(axis.evaluate(context, member)) for axis in self.parts))
        context.rulings.update(self.rulings[key] for key in keys if key in self.rulings)
        return super().evaluate(context, member)

    def describe(self, value: Value, places: int = 3) -> Text:
        return super().describe(value, max(places, 4))


PRINTED = Ratios(Text("附录 B 的印刷值", "Appendix B, as printed"), {})
USED = Ratios(Text("附录 B 的取值（含 R26、R27 的校正）", "Appendix B, as corrected by R26 and R27"), _RULED)


class BaseRatio(NamedTuple):
    xi0: Fraction
    printed: Fraction
    grade: Fraction
    ruling: Ruling | None


def base_ratio(table: str, wall: str, storeys: int, floor: int, mortar: Fraction) -> BaseRatio:
    """One cell, before the factors for self-bearing walls and gravity load. Mortar is rounded down to a grade."""
    wall = "window" if (table, wall) == ("B.2", "door") else wall
    walls = {"B.1": ("solid", "window"), "B.2": ("window",), "B.3": ("solid", "door")}.get(table)
    if not walls:
        raise BadAnswer(Text("表号须为 B.1、B.2 或 B.3。", "The table must be B.1, B.2 or B.3."))
    if wall not in walls:
        why = Text("表 {table} 只列有这些墙：{walls}。", "Table {table} has only these walls: {walls}.")
        raise BadAnswer(why.format(table=table, walls="window, door" if table == "B.2" else ", ".join(walls)))
    if not 1 <= floor <= storeys <= 2:
        raise BadAnswer(
            Text(
                "表中只有一层和二层房屋，楼层不能大于层数。",
                "The tables hold one or two storeys, and the floor must be one of them.",
            )
        )
    reached = [grade for grade in GRADES if Fraction(grade[1:]) <= mortar]
    if not reached:
        raise BadAnswer(Text("表中没有低于 M0.4 的灰浆。", "The tables hold no mortar weaker than M0.4."))
    grade = reached[-1]
    key = f"B{table[-1]}_{wall}", "only" if storeys == 1 else "upper" if floor == 2 else "lower", grade
    return BaseRatio(USED.cells[key], PRINTED.cells[key], Fraction(grade[1:]), USED.rulings.get(key))
