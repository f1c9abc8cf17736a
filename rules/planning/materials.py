"""What the work is built of. The mixes and the allowances for waste are Anju's own, for estimating only."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple, Protocol, TypeAlias

from rules.engine import Text
from rules.engine.numbers import show

UNITS = {
    "m": Text.same("m"),
    "m2": Text.same("m²"),
    "m3": Text.same("m³"),
    "mm": Text.same("mm"),
    "kg": Text.same("kg"),
    "no": Text("", ""),
    "place": Text("处", "no."),
    "piece": Text("块", "no."),
    "set": Text("套", "no."),
    "wall": Text("道墙", "wall"),
    "house": Text("栋", "house"),
}
Amounts: TypeAlias = Mapping[str, Fraction]  # by material, before waste
Figure: TypeAlias = Fraction | int


def with_unit(amount: Fraction, unit: str) -> Text:
    joined = "{amount} {unit}" if unit != "no" else "{amount}"
    return Text.same(joined).format(amount=show(amount), unit=UNITS[unit])


class Material(NamedTuple):
    """Its id keys a county's price, and is permanent."""

    id: str
    name: Text
    unit: str
    waste: Fraction

    @property
    def unit_name(self) -> Text:
        return UNITS[self.unit]


MATERIALS = {
    id: Material(id, Text(zh, en), unit, Fraction(waste, 100))
    for id, unit, waste, zh, en in (
        ("cement", "kg", 5, "水泥", "Cement"),
        ("sand", "m3", 10, "中砂", "Sand"),
        ("gravel", "m3", 5, "碎石", "Gravel"),
        ("brick", "piece", 3, "砖", "Bricks"),
        ("block", "piece", 3, "混凝土小砌块", "Concrete blocks"),
        ("stone", "m3", 10, "石料", "Stone"),
        ("earth", "m3", 10, "土坯或夯土", "Adobe or rammed earth"),
        ("mesh", "kg", 10, "钢筋网", "Bar mesh"),
        ("wire_mesh", "m2", 10, "钢丝网", "Wire mesh"),
        ("bars", "kg", 10, "钢筋、拉杆", "Bars and rods"),
        ("steel", "kg", 5, "角钢、铁件、扒钉", "Angles, straps and dogs"),
        ("bolts", "set", 5, "螺栓、锚栓", "Bolts and anchors"),
        ("timber", "m3", 10, "木材", "Timber"),
        ("sheet", "m2", 10, "彩钢板或树脂瓦", "Steel or resin sheet"),
    )
}


class Need(NamedTuple):
    material: Material
    net: Fraction

    @property
    def gross(self) -> Fraction:
        return self.net * (1 + self.material.waste)

    @property
    def amount(self) -> Fraction:
        """To buy: with waste, rounded up to a hundredth of a cubic metre or to a whole unit."""
        steps = 100 if self.material.unit == "m3" else 1
        return Fraction(ceil(self.gross * steps), steps)

    @property
    def shown(self) -> Text:
        return with_unit(self.amount, self.material.unit)


class _Built(Protocol):
    @property
    def materials(self) -> tuple[Need, ...]: ...


def needs(*amounts: Mapping[str, Figure]) -> tuple[Need, ...]:
    """Added up, to four places."""
    totals: dict[str, Figure] = {}
    for each in amounts:
        for id, amount in each.items():
            totals[id] = totals.get(id, 0) + amount
    return tuple(Need(each, round(Fraction(totals[id]), 4)) for id, each in MATERIALS.items() if totals.get(id))


def bill(works: Iterable[_Built]) -> list[Need]:
    return list(needs(*({need.material.id: need.net for need in work.materials} for work in works)))


def mortar(volume: Figure) -> Amounts:
    """M10 cement mortar."""
    return {"cement": Fraction(310) * volume, "sand": Fraction("1.05") * volume}


def concrete(volume: Figure) -> Amounts:
    """C20."""
    return {"cement": Fraction(340) * volume, "sand": Fraction("0.5") * volume, "gravel": Fraction("0.85") * volume}


def bar_weight(diameter_mm: Figure, length: Figure) -> Fraction:
    return Fraction("0.00617") * diameter_mm**2 * length


# For a cubic metre of wall: the material, how much of it, and the mortar.
_MASONRY = {
    "brick": ("brick", "530", "0.23"),
    "block": ("block", "66", "0.1"),
    "stone": ("stone", "1.1", "0.35"),
    "earth": ("earth", "1", "0"),
}


def masonry(kind: str, volume: Figure) -> Amounts:
    material, units, joints = _MASONRY[kind]
    return {material: Fraction(units) * volume, **mortar(Fraction(joints) * volume)}
