"""The shear that a wall can carry in an earthquake: appendix A.2, alike in Liaoning 2021 and Wenchuan 2008."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache

from rules.engine import Cases, Expr, Table, Text, Value, labelled, mpa, number, sqrt
from rules.engine.derived import Several
from rules.engine.exact import exact, ratio
from rules.engine.units import KN, M2, MPA, ONE
from rules.mechanics.model import Model, figure, flag, formula
from rules.tables import OffTable, as_printed

__all__ = ["MASONRIES", "OffTable", "WallShear", "mortar_columns", "wall_shear"]

_KINDS = {
    "brick": ("普通砖、多孔砖", "Solid or perforated brick"),
    "block": ("小砌块", "Concrete block"),
    "autoclaved": ("蒸压砖", "Autoclaved brick"),
    "stone": ("料石、平毛石", "Dressed stone or flat rubble"),
    "earth": ("生土", "Earth"),
}
MASONRIES = tuple(_KINDS)
_MASONRY = flag("砌体种类", "the masonry", None)
_KIND = labelled(_MASONRY, **_KINDS)
_BEARING = flag("是承重墙", "the wall bears load", None)
_FACED = flag("墙有加固面层", "the wall has a strengthening facing", None)

_STEPPED = Text("砂浆强度，在两档之间的取低档", "the mortar's strength, stepped down to a column of the table")
grade = figure("f_2", "砂浆（泥浆）强度", "Mortar strength", MPA, None, _STEPPED)
_OWN = Text("墙的 A；下部石砌体取 A_b", "the wall's A, or A_b for a base")
section = figure("A", "验算截面的面积", "Section checked", M2, None, _OWN)
_PRESSED = Text("墙的 N；下部石砌体取 N_b", "the wall's N, or N_b for a base")
load = figure("N", "验算截面的竖向荷载", "Vertical load on it", KN, None, _PRESSED)
gain = figure("η", "面层的增强系数", "Gain from the facing", ONE, None)

_TABLE_1 = Table(
    Text("表 A.2.2-1", "Table A.2.2-1"),
    rows=[_KIND],
    columns=grade,
    unit=MPA,
    cells="""
                 ≥10    ≥7.5   ≥5     ≥2.5   ≥1     ≥0.4
    brick        0.17   0.14   0.11   0.08   0.05   0.03
    block        0.09   0.08   0.06   ?      ?      ?
    autoclaved   0.12   0.10   0.08   0.06   ?      ?
    stone        0.21   0.19   0.16   0.11   0.07   0.04""",
)
_TABLE_2 = Table(
    Text("表 A.2.2-2", "Table A.2.2-2"),
    rows=[_KIND],
    columns=grade,
    unit=MPA,
    cells="""
            ≥3.0   ≥2.5   ≥2.0   ≥1.5   ≥1.0   ≥0.7   ≥0.5
    earth   0.09   0.08   0.07   0.06   0.05   0.04   0.04""",
)
f_v = formula(
    "f_v", "抗剪强度设计值", "Design shear strength", None, Cases((_KIND.is_("earth"), _TABLE_2), otherwise=_TABLE_1)
)
# A.2.2 gives block no factor, so it takes the lower of the two; dressed stone takes rubble's.
f_vm = formula(
    "f_v,m",
    "抗剪强度平均值",
    "Mean shear strength",
    None,
    Cases(
        (_KIND.is_("earth"), mpa("0.125") * sqrt(grade / mpa("1"))),
        (_KIND.is_("stone"), number("2.70") * f_v),
        otherwise=number("2.38") * f_v,
    ),
    "A.2.2",
)
gamma_be = formula(
    "γ_bE",
    "抗震调整系数（承重墙 0.85，非承重墙 0.95）",
    "Adjustment (0.85 if it bears load, otherwise 0.95)",
    None,
    Cases((_BEARING, number("0.85")), otherwise=number("0.95")),
    "A.2.1",
)
stress = formula("σ_0", "平均压应力", "Mean vertical stress", None, (load / section).to(MPA))
zeta_n = formula(
    "ζ_N",
    "正应力影响系数",
    "Factor for vertical stress",
    None,
    Cases(
        (~_KIND.is_("block"), sqrt(1 + number("0.45") * stress / f_v) / number("1.2")),
        (stress / f_v <= 5, 1 + number("0.25") * stress / f_v),
        otherwise=number("2.25") + number("0.17") * (stress / f_v - 5),
    ),
    "A.2.1-2, A.2.1-3",
)
_BARE = (gamma_be * zeta_n * f_vm * section).to(KN)
capacity = formula("R", "受剪承载力", "Shear capacity", None, Cases((_FACED, gain * _BARE), otherwise=_BARE), "A.2.1-1")
_RESULTS = Several(zeta_n, capacity)

_NO_MASONRY = Text(
    zh="附录 A 没有砌体种类 {masonry}；应为 {covered} 之一。",
    en="Appendix A has no masonry called {masonry}; it covers {covered}.",
)
_TOO_WEAK = Text(
    zh="砂浆（泥浆）强度过低，表 {table} 没有对应的抗剪强度；这种砌体所列为 {least} 至 {most} MPa。",
    en="The mortar is too weak for table {table}, which covers {least} to {most} MPa for this masonry.",
)


@dataclass(slots=True, unsafe_hash=True)  # nothing changes one, and `frozen` is slow to make
class WallShear:
    """One section's capacity. A root that is not rational is rounded down."""

    mortar_mpa: Fraction  # the column used
    f_v: Fraction
    f_vm: Fraction
    gamma_be: Fraction
    zeta_n: Fraction
    capacity_kn: Fraction
    working: Model = field(compare=False, repr=False)

    def carries(self, shear_kn: Fraction) -> bool:
        """The shear may act either way."""
        return abs(shear_kn) <= self.capacity_kn


@cache
def mortar_columns(masonry: str) -> tuple[Fraction, ...]:
    """The mortar strengths for which this masonry has a shear strength, in MPa, weakest first."""
    if masonry not in MASONRIES:
        raise OffTable(_NO_MASONRY.format(masonry=masonry, covered=", ".join(MASONRIES)))
    return tuple(sorted(exact(head[1:]) for row, head in (*_TABLE_1.cells, *_TABLE_2.cells) if row == masonry))


def wall_shear(
    masonry: str,
    mortar_mpa: Fraction,
    area_m2: Fraction,
    stress_mpa: Fraction,
    bearing: bool = True,
    facing_gain: Fraction | int = 1,
) -> WallShear:
    """The capacity of a wall's net section under its mean vertical stress. Mortar steps down to a listed column."""
    if area_m2 < 0:
        raise ValueError("A wall's area cannot be negative.")
    if stress_mpa < 0:
        raise ValueError("A wall's vertical stress cannot be negative: appendix A does not cover tension.")
    figures: dict[Expr, Value] = {
        section: area_m2,
        stress: stress_mpa,
        load: stress_mpa * area_m2 * 1000,
        gain: facing_gain,
    }
    return shear_of(masonry, mortar_mpa, bearing, figures)


def shear_of(masonry: str, mortar_mpa: Fraction, bearing: bool, figures: Mapping[Expr, Value]) -> WallShear:
    """The same from a `section`, the `load` on it and a facing's `gain`."""
    known = _strengths(masonry, mortar_mpa.numerator, mortar_mpa.denominator, bearing)
    model = Model({**known, **figures, _FACED: figures[gain] != 1})
    factor, most = _RESULTS.evaluate(model.context, None)
    return WallShear(known[grade], known[f_v], known[f_vm], known[gamma_be], factor, most, model)


@lru_cache
def _strengths(masonry: str, above: int, below: int, bearing: bool) -> dict[Expr, Value]:
    """All that depends on the mortar alone, which is given as a ratio."""
    columns = mortar_columns(masonry)
    column = bisect_right(columns, ratio(above, below)) - 1
    if column < 0:
        table = "A.2.2-2" if masonry == "earth" else "A.2.2-1"
        raise OffTable(_TOO_WEAK.format(table=table, least=as_printed(columns[0]), most=as_printed(columns[-1])))
    given: dict[Expr, Value] = {_MASONRY: masonry, grade: columns[column], _BEARING: bearing}
    model = Model(given)
    return given | {each: model.value(each) for each in (f_v, f_vm, gamma_be)}
