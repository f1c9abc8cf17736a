"""python -m benchmarks.width_table: appendix A of the Wenchuan guideline against the printed table B.0.1-1.

At a printed lower limit an inner cross wall should be just strong enough, and at an upper limit a long wall.
So a house of exactly that width goes through the product's appendix A, and shear over capacity should be 1.
The guideline does not print its loads. Those below are physical values, and none is fitted to the table.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from statistics import median
from typing import NamedTuple

from rules.capacity.calculation import ALPHA, appendix_a
from rules.engine import Const, Context, read_answers
from rules.engine.fact import Json
from rules.examples.builder import layout, on_walls
from rules.facts import wall
from rules.liaoning_2021 import STANDARD
from rules.tables.printed import Block, read_blocks

THICKNESS = 240  # mm
MASONRY = 22  # kN/m³: brick at 19, and 20 mm of render on each face
TILES, MUD_BED = Fraction("1.6"), Fraction("3.2")  # kN/m² of roof with half the snow; the second on 100 mm of mud
FLOOR = 1.8  # kN/m²: a timber floor, and half the live load
BAYS, RISE = 3, 1.5  # m to the ridge
CROSS_OPEN, LONG_OPEN = Fraction(1, 4), Fraction(1, 2)  # the most that 5.1.2 allows
DOOR, WINDOW = 2.1, 1.5  # m high
NARROWEST, WIDEST = 4, {"6": 11, "7": 11, "8": 9, "9": 6}  # m: the table's own bounds, which are not calculated


class Cell(NamedTuple):
    block: Block
    spacing: Fraction
    mortar: Fraction
    bound: str  # "lower" or "upper"
    width: Fraction

    @property
    def group(self) -> str:
        return f"{self.bound} limit, floor {self.block.floor} of {self.block.storeys}"


def cells() -> Iterator[Cell]:
    for block in read_blocks("B.0.1-1"):
        for line in block.lines:
            ends = [Fraction(end) for end in line.label.split("~")]
            for mortar, (lower, upper) in zip(block.mortars, line.pairs, strict=True):
                if lower and lower > NARROWEST:
                    yield Cell(block, ends[-1], mortar, "lower", lower)
                if upper and upper < WIDEST[block.intensity[0]]:
                    yield Cell(block, ends[0], mortar, "upper", upper)


def house(cell: Cell, roof: Fraction) -> dict[str, Json]:
    height = float(cell.block.height_m)
    answers = layout([float(cell.spacing)] * BAYS, float(cell.width), [height] * cell.block.storeys, height)
    answers |= {"site.province": "liaoning", "site.intensity": cell.block.intensity, "floor.kind": "timber"}
    answers |= {"roof.frame": "purlins_on_walls", "roof.form": "double", "roof.rise_m": RISE}
    answers |= {"capacity.loads": "entered", "load.roof_kpa": float(roof), "load.floor_kpa": FLOOR}
    answers |= {"load.snow_kpa": 0, "load.live_kpa": 0}
    build = {"material": "fired_solid", "thickness_mm": THICKNESS, "unit_weight_kn_m3": MASONRY}
    for name, value in (build | {"mortar_mpa": float(cell.mortar)}).items():
        answers |= on_walls(answers, f"wall.{name}", value)
    for way, opened, tall in (
        ("cross", CROSS_OPEN * cell.width, DOOR),
        ("long", LONG_OPEN * BAYS * cell.spacing, WINDOW),
    ):
        answers |= on_walls(answers, "wall.openings", f"{float(opened):.6f}x{tall}", way)
        answers |= on_walls(answers, "wall.bearing", way == "cross", way)
    return answers


def demand(cell: Cell, roof: Fraction = TILES, *, every_wall: bool = True) -> float:
    """Shear over capacity of the wall that sets this limit. Over 1, the product is stricter than the table."""
    calculation = appendix_a(ALPHA, Const(False), wall.mortar_given, lowest_left_out=Const(not every_wall))
    sheet = calculation.evaluate(Context(read_answers(STANDARD, house(cell, roof))), None)
    found = sheet.walls[f"{cell.block.floor}-{'x1' if cell.bound == 'lower' else 'front'}"]
    return float(found.wall.shear / found.weakest.capacity_kn)


def by_group(roof: Fraction = TILES, *, every_wall: bool = True) -> dict[str, dict[Cell, float]]:
    groups: dict[str, dict[Cell, float]] = {}
    for cell in cells():
        groups.setdefault(cell.group, {})[cell] = demand(cell, roof, every_wall=every_wall)
    return dict(sorted(groups.items()))


def departures() -> dict[Cell, float]:
    """Each cell against its group's median, with the assumptions that come nearest to the table's."""
    groups = by_group(MUD_BED, every_wall=False).values()
    return {cell: value / median(found.values()) - 1 for found in groups for cell, value in found.items()}


def main() -> None:
    for roof in (TILES, MUD_BED):
        for every_wall in (True, False):
            print(f"Roof {float(roof)} kN/m², {'every wall weighed' if every_wall else 'lowest half-storey left out'}")
            for name, found in by_group(roof, every_wall=every_wall).items():
                middle, least, most = median(found.values()), min(found.values()), max(found.values())
                print(f"  {name}: {len(found)} cells, median {middle:.2f}, {least:.2f} to {most:.2f}")
    print("Furthest from their group's median, in the last case")
    apart = departures()
    for cell in sorted(apart, key=lambda cell: -abs(apart[cell]))[:6]:
        where = f"intensity {cell.block.intensity}, M{float(cell.mortar):g}, L = {float(cell.spacing):g} m"
        print(f"  {cell.group}, {where}, printed {float(cell.width):g} m: {apart[cell]:+.1%}")


if __name__ == "__main__":
    main()
