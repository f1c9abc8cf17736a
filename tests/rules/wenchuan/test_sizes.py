"""Tables x.2.1 and x.2.2 of chapters 7 to 10, and the width tables on whole designs."""

from decimal import Decimal
from fractions import Fraction

import pytest

from rules.capacity import sizes
from rules.engine import Answers, Context
from rules.examples import builder
from rules.facts import plan as facts
from rules.tables.printed import read_blocks
from rules.tables.width import TABLES, width_limits
from rules.wenchuan_2008 import STANDARD, ch07_brick, ch08_timber, ch09_earth, ch10_stone, design
from tests.rules.designs import drawn, outcome
from tests.rules.edges import answered, rows, value
from tests.rules.houses import MET, NOT_MET, UNKNOWN, layout

# Example, roof, walls | height/storeys | spacing: one storey | upper of two | lower of two. Each from intensity 6.
PRINTED = """
brick  truss fired_solid                 | 7.2/2 7.2/2 6.6/2 3.3/1 | 11 11 9 5     | 11 11 9 -  | 9 9 7 -
brick  truss sand_lime,fly_ash           | 7.2/2 6.6/2 6.0/2 3.0/1 | 9 9 7 5       | 9 9 7 -    | 7 7 5 -
timber truss,through_tenon fired_solid   | 7.2/2 7.2/2 6.6/2 3.3/1 | 11 9 7 5      | 11 9 7 -   | 9 7 6 -
timber truss sand_lime                   | 7.2/2 6.6/2 6.0/2 3.0/1 | 9 7 6 -       | 9 7 6 -    | 7 6 5 -
timber truss adobe,rammed_earth          | 6.0/2 4.0/1 3.3/1 -/-   | 6 4.5 3.3 -   | 6 - - -    | 4.5 - - -
timber truss fine_stone                  | 7.0/2 7.0/2 6.0/2 -/-   | 11 9 6 -      | 11 9 6 -   | 7 6 5 -
timber truss coarse_stone                | 7.0/2 6.6/2 3.6/1 -/-   | 11 9 6 -      | 11 9 - -   | 7 6 - -
timber truss,beams flat_rubble           | 4.0/1 3.6/1 -/- -/-     | 11 9 - -      |            |
timber beams fired_solid                 | 4.0/1 4.0/1 3.6/1 3.3/1 | 11 9 7 5      |            |
timber beams fly_ash                     | 4.0/1 4.0/1 3.6/1 3.0/1 | 9 7 6 5       |            |
timber beams adobe                       | 4.0/1 4.0/1 3.3/1 -/-   | 6 4.5 3.3 -   |            |
timber beams fine_stone,coarse_stone     | 4.0/1 4.0/1 3.6/1 -/-   | 11 9 6 -      |            |
earth  truss adobe                       | 6.0/2 4.0/1 3.3/1       | 6.6 4.8 3.3   | 6.6 - -    | 4.8 - -
stone  truss fine_stone                  | 7.0/2 7.0/2 6.6/2       | 11 11 7       | 11 11 7    | 7 7 5
stone  truss coarse_stone                | 7.0/2 6.6/2 3.6/1       | 11 11 7       | 11 11 7    | 7 7 5
stone  truss flat_rubble                 | 3.6/1 3.6/1 -/-         | 11 11 7       |            |
"""
CHAPTERS = {"brick": 7, "timber": 8, "earth": 9, "stone": 10}
HAIR = Decimal("0.001")


def built(name, intensity, frame, material, storeys, bays=(3,), *changes, height=1.5):
    plan = layout([str(bay) for bay in bays], 5, [str(height)] * storeys, 3)
    walls = {"wall.material": material, "wall.thickness_mm": 400, "wall.bearing": name != "timber"}
    return drawn(name, plan, {"site.intensity": intensity, "roof.frame": frame, "roof.form": "flat"}, walls, *changes)


def cases():
    for line in PRINTED.strip().splitlines():
        (name, frames, materials), *figures = (part.split() for part in line.split("|"))
        for frame in frames.split(","):
            for material in materials.split(","):
                yield pytest.param(name, frame, material, *figures, id=f"{name} {frame} {material}")


def finding(answers, clause, fact, storey=None):
    """The outcome of the first check under the clause that measures this fact."""
    context = Context(answers)
    checks = (check for chapter in design.CHAPTERS for check in chapter.checks if check.clause == clause)
    check = next(check for check in checks if check.about[0].id == fact)
    return next(each.outcome for each in check.findings(context) if not storey or each.member.id == storey)


@pytest.mark.parametrize(("name", "frame", "material", "heights", "only", "upper", "lower"), list(cases()))
def test_storeys_height_and_spacing(name, frame, material, heights, only, upper, lower):
    n = CHAPTERS[name]
    for column, cell in enumerate(heights):
        house = (name, str(6 + column), frame, material)
        height, most = cell.split("/")
        for storeys in (1, 2):
            allowed = most != "-" and storeys <= int(most)
            assert finding(built(*house, storeys), f"{n}.2.1-1", "house.storeys") is (MET if allowed else NOT_MET)
        tries = (
            [(2, NOT_MET)]
            if height == "-"
            else [(height, MET), (str(Decimal(height) + HAIR), NOT_MET), (None, UNKNOWN)]
        )
        for eaves, expected in tries:
            assert outcome(built(*house, 1, (3,), {"house.eaves_height_m": eaves}), f"{n}.2.1-1") is expected
        for figures, storeys, storey in ((only, 1, "1"), (upper, 2, "2"), (lower, 2, "1")):
            for widest in figures[column : column + 1]:
                tries = [(1, NOT_MET)] if widest == "-" else [(widest, MET), (Decimal(widest) + HAIR, NOT_MET)]
                for bay, expected in tries:
                    assert finding(built(*house, storeys, (bay,)), f"{n}.2.2", "bay.width_m", storey) is expected


@pytest.mark.parametrize(("name", "of_two"), [("brick", 3.6), ("timber", 3.6), ("earth", 3.0), ("stone", 3.5)])
def test_storey_height_and_unanswered_spacing(name, of_two):
    n = CHAPTERS[name]
    for storeys, most in ((1, 4.0), (2, of_two)):
        for height, expected in ((most, MET), (most + 0.001, NOT_MET), (None, UNKNOWN)):
            assert (
                outcome(drawn(name, {"house.storeys": storeys}, {"storey.height_m": height}), f"{n}.2.1-2") is expected
            )
    assert outcome(drawn(name, {"bay.width_m@2": None}), f"{n}.2.2") is UNKNOWN


@pytest.mark.parametrize(
    ("name", "given", "expected"),
    [
        ("timber", {"roof.frame": "beams", "house.eaves_height_m": 3.3}, MET),  # and half of 1.4 m
        ("timber", {"roof.frame": "beams", "house.eaves_height_m": 3.301}, NOT_MET),
        ("stone", {"site.intensity": "8", "roof.attic": False}, MET),
        ("stone", {"site.intensity": "8", "roof.attic": True}, NOT_MET),
        ("stone", {"site.intensity": "8", "storey.height_m": 3.7}, NOT_MET),  # under eaves entered as 3.3 m
    ],
)
def test_how_height_is_measured(name, given, expected):
    assert outcome(drawn(name, given), f"{CHAPTERS[name]}.2.1-1") is expected


EARTH = {1: (400, 250), 2: (500, 300), 3: (700, 500), 4: (400, 400)}
STONE = {1: ("fine_stone", 240, 240), 2: ("coarse_stone", 240, 240), 3: ("flat_rubble", 400, 400)}
WALLS = {
    **dict.fromkeys(("B.0.1-1", "C.0.1-1"), {None: ("fired_solid", 240, 240)}),  # noqa: RUF024
    **dict.fromkeys(("B.0.1-2", "C.0.1-2"), {None: ("sand_lime", 240, 240)}),  # noqa: RUF024
    **dict.fromkeys(("C.0.1-3", "D.0.1-1"), {n: ("adobe", *sizes) for n, sizes in EARTH.items()}),  # noqa: RUF024
    **dict.fromkeys(("C.0.1-4", "E.0.1-1", "E.0.1-2"), STONE),
    "D.0.1-2": {n: ("rammed_earth", size, size) for n, size in {2: 400, 3: 500, 4: 600}.items()},
}
NAMES = {"B": "brick", "C": "timber", "D": "earth", "E": "stone"}


@pytest.mark.parametrize("table", TABLES)
def test_every_printed_row_decides_a_design(table):
    """Each cell is tried on a limit or just past it, in turn. The lookup's own tests cover the corrections."""
    name, turn = NAMES[table[0]], 0
    (check,) = (c for chapter in design.CHAPTERS for c in chapter.checks if c.clause == f"{table[0]}.0.1")
    bays = 1 if table in ("D.0.1-2", "E.0.1-2") else 2
    for block in read_blocks(table):
        for wall_class in set(block.wall_classes or [None]) & WALLS[table].keys():
            material, outer, inner = WALLS[table][wall_class]
            thick = {"wall.thickness_mm": outer, "wall.thickness_mm@1-x1": inner, "wall.thickness_mm@2-x1": inner}
            house = built(
                name,
                block.intensity,
                "truss",
                material,
                block.storeys,
                [3] * bays,
                thick,
                {"wall.openings": "none"},
                height=float(block.height_m),
            )
            mortars = [f"wall.mortar_mpa@{each.id}" for each in Context(house).listing(facts.WALLS).members]
            for line in block.lines:
                spacing = Fraction(line.label.replace("?", "7").split("~")[-1])
                for mortar, (lower, upper) in zip(block.mortars, line.pairs, strict=True):
                    read = width_limits(
                        table, block.intensity, block.storeys, block.floor, mortar, spacing, wall_class, block.height_m
                    )
                    if read.corrections:
                        lower, upper = read.lower_m, read.upper_m
                    hair, turn = Fraction(HAIR), turn + 1
                    tries = (
                        [(lower, MET), (lower - hair, NOT_MET), (upper, MET), (upper + hair, NOT_MET)]
                        if lower
                        else [(5, NOT_MET)]
                    )
                    depth, expected = tries[(turn + turn // 4) % len(tries)]
                    values = {
                        **house.values,
                        **dict.fromkeys(mortars, mortar),
                        "bay.width_m@1": spacing,
                        "bay.width_m@2": spacing,
                        "plan.depth_m": depth,
                    }
                    context = Context(Answers(values))
                    storey = context.listing(facts.STOREYS).members[block.floor - 1]
                    assert check.requirement.require.evaluate(context, storey) is (expected is MET), (
                        block,
                        line,
                        mortar,
                    )


# Tables x.2.1 by themselves, as the scope or another table hides some cells from the verdict.
MODULES = {"brick": ch07_brick, "timber": ch08_timber, "earth": ch09_earth, "stone": ch10_stone}
# Kind, frame, walls; height/storeys from intensity 6.
HEIGHTS = """
brick  truss fired_solid  7.2/2 7.2/2 6.6/2 3.3/1
brick  truss fly_ash      7.2/2 6.6/2 6.0/2 3.0/1
timber truss fired_solid  7.2/2 7.2/2 6.6/2 3.3/1
timber truss sand_lime    7.2/2 6.6/2 6.0/2 3.0/1
timber truss adobe        6.0/2 4.0/1 3.3/1 -/-
timber truss fine_stone   7.0/2 7.0/2 6.0/2 -/-
timber truss coarse_stone 7.0/2 6.6/2 3.6/1 -/-
timber truss flat_rubble  4.0/1 3.6/1 -/-   -/-
timber beams fired_solid  4.0/1 4.0/1 3.6/1 3.3/1
timber beams sand_lime    4.0/1 4.0/1 3.6/1 3.0/1
timber beams adobe        4.0/1 4.0/1 3.3/1 -/-
timber beams fine_stone   4.0/1 4.0/1 3.6/1 -/-
earth  truss adobe        6.0/2 4.0/1 3.3/1
stone  truss fine_stone   7.0/2 7.0/2 6.6/2
stone  truss coarse_stone 7.0/2 6.6/2 3.6/1
stone  truss flat_rubble  3.6/1 3.6/1 -/-"""


@pytest.mark.parametrize("row", rows(HEIGHTS), ids=lambda row: " ".join(row[:3]))
def test_each_printed_height_and_count_of_storeys(row):
    kind, frame, material, *cells = row
    built = {"roof.frame": frame, "wall.material": material, "wall.bearing": True}
    limits = MODULES[kind].LIMITS
    for degree, cell in enumerate(cells, 6):
        house = answered(STANDARD, builder.layout([3], 5, [3], 3), built, {"site.intensity": degree})
        printed = [Fraction(each) for each in cell.replace("-", "0").split("/")]
        assert [value(limits.most_height, house), value(limits.most_storeys, house)] == printed


@pytest.mark.parametrize(("storeys", "level", "row"), [(1, "1", "only"), (2, "1", "lower"), (2, "2", "upper")])
def test_each_storey_takes_its_own_row(storeys, level, row):
    assert value(sizes.FLOOR, answered(STANDARD, {"house.storeys": storeys}), facts.STOREYS, level) == row
