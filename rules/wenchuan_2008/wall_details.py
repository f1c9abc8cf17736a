"""Ring beams, ties and lintels, as chapters 7 to 10 ask for them with their own figures."""

from __future__ import annotations

import re
from functools import partial

from rules.engine import Cases, Checklist, Expr, Requirement, Table, Text, given, m, mm, mpa, once
from rules.engine.units import MM, ONE, Unit
from rules.facts import laying, openings, wall
from rules.facts.design import walls
from rules.facts.design.walls import Ties
from rules.facts.plan import WALLS
from rules.wenchuan_2008 import rulings
from rules.wenchuan_2008.common import ANY_BRICK, ANY_EARTH, ANY_STONE, AT_9, FROM_8, TWO_STOREYS, beyond, need

# 7.2.5-2, 9.2.8-2 and 10.2.5-2
MIDDLE_RING = once((AT_9 & ANY_BRICK) | (FROM_8 & (ANY_EARTH | ANY_STONE)))
_LEVELS = {
    "plinth": (laying.ring_plinth, None, Text("每道墙的基础顶部", "on top of every footing")),
    "floor": (laying.ring_floor, TWO_STOREYS, Text("楼盖处", "at the upper floor")),
    "roof": (laying.ring_roof, None, Text("墙顶", "at the wall tops")),
    "middle": (laying.ring_middle, MIDDLE_RING, Text("墙高中部", "halfway up the walls")),
}


def ring(level: str, *kinds: str) -> Requirement:
    fact, when, where = _LEVELS[level]
    listed = Text("或", " or ").join(fact.options[kind] for kind in kinds)
    return need(
        fact.is_(*kinds, *([] if kinds == ("timber",) else ["concrete"])),
        f"{where.zh}须设圈梁：{listed.zh}。",
        f"A ring beam must run {where.en}: {listed.en.lower()}.",
        when=when,
    )


def has_ring(*kinds: str) -> Expr:
    plinth, floor, top, middle = (fact.is_(*kinds) for fact, _, _ in _LEVELS.values())
    return once(plinth | top | given(TWO_STOREYS, floor) | given(MIDDLE_RING, middle))


BRICK_RING, BAND, TIMBER_RING = has_ring("reinforced_brick"), has_ring("mortar_band"), has_ring("timber")
MORTARED_RING = once(BRICK_RING | BAND)
BARRED_RING = once(MORTARED_RING | has_ring("concrete"))

RING_MORTAR = need(
    walls.ring_mortar >= Cases((FROM_8, mpa("7.5")), otherwise=mpa("5")),
    "圈梁的砂浆强度须足够。",
    "The ring beams' mortar must be strong enough.",
    when=MORTARED_RING,
)
RING_LAYER = need(
    walls.ring_layer >= mm("30"),
    "配筋砖圈梁的砂浆层要足够厚。",
    "A brick ring beam needs a thick enough mortar layer.",
    when=BRICK_RING,
)
BAND_THICKNESS = need(
    walls.band >= mm("50"), "配筋砂浆带要足够厚。", "A mortar band needs to be thick enough.", when=BAND
)
RING_LAPPED = need(
    walls.ring_lapped,
    "圈梁钢筋在转角和交接处须搭接。",
    "Ring beam bars must lap at corners and junctions.",
    when=BARRED_RING,
)


def ring_bars(number: Expr | int, diameter: Expr) -> Requirement:
    return need(
        (walls.ring_bars >= number) & (walls.ring_bar >= diameter),
        "圈梁须有足够的纵向钢筋。",
        "The ring beams must have enough bars.",
        when=BARRED_RING,
    )


def tied(
    ch: Checklist, clause: str, ties: Ties, where: Text, when: Expr, *, spacing: str, reach: str, mesh: bool
) -> None:
    kinds = ("bars", "mesh") if mesh else ("bars",)
    present = once(given(when, ties.kind.is_(*kinds)))
    zh, en = where.zh, where.en
    ch.shall(
        clause,
        need(ties.kind.is_(*kinds), f"{zh}须设拉结。", f"Steel ties are needed {en}.", when=when),
        rulings.STRICTER,
    )
    ch.shall(
        clause,
        need(
            ties.spacing <= mm(spacing), "拉结沿墙高不得过稀。", "The ties must be close enough together.", when=present
        ),
    )
    ch.shall(
        clause,
        need(
            (ties.bars >= 2) & (ties.diameter >= mm("6")),
            "用钢筋拉结的，根数和直径须足够。",
            "Ties of bars must have enough steel.",
            when=given(present, ties.kind.is_("bars")),
        ),
    )
    if mesh:
        ch.shall(
            clause,
            need(
                (ties.diameter >= mm("4")) & (ties.pitch <= mm("200")),
                "用网片拉结的，钢丝须足够粗、足够密。",
                "Ties of mesh must be heavy and close enough.",
                when=given(present, ties.kind.is_("mesh")),
            ),
        )
    ch.should(
        clause,
        need(
            ties.reach >= mm(reach),
            "拉结宜伸入墙内足够长，或伸到洞口边。",
            "The ties should reach far enough into the wall, or to an opening.",
            when=present,
        ),
    )


REINFORCED = once(walls.lintel.is_("reinforced"))
PLANK, POLES = once(walls.lintel.is_("plank")), once(walls.lintel.is_("poles"))
NO_LINTEL_ROW = beyond(
    "洞口宽度、墙厚或过梁上的墙高超出过梁表的范围；请改用预制过梁，或另行设计。",
    "The opening, the wall or the height above it is outside the lintel table. Use a precast lintel, or have one designed.",
)
MASONRY_LINTEL = need(
    walls.lintel.is_("precast", "reinforced"),
    "过梁须是预制钢筋混凝土或配筋砌体。",
    "Lintels must be precast concrete or reinforced masonry.",
)
LINTEL_PITCH = need(
    walls.lintel_pitch <= mm("100"),
    "过梁钢筋不宜过稀。",
    "A lintel's bars should be close enough together.",
    when=REINFORCED,
)
LINTEL_MORTAR = need(
    walls.lintel_mortar >= mpa("5"),
    "过梁底面砂浆层的强度须足够。",
    "The layer under a lintel must be strong enough.",
    when=REINFORCED,
)
MORTAR_ABOVE = need(
    walls.mortar_above >= mpa("5"),
    "过梁高度内的砂浆宜足够强。",
    "The masonry of a lintel should have strong enough mortar.",
    when=REINFORCED,
)
POLES_JOINED = need(
    walls.poles_joined, "过梁的各根木杆宜连成整体。", "A lintel's poles should be joined into one.", when=POLES
)
FULL_WIDTH = need(
    walls.full_width, "矩形木过梁要与墙同宽。", "A squared lintel needs to be as wide as the wall.", when=PLANK
)


def bar_tables(table: str, rows: Expr, columns: Expr, cells: str) -> tuple[Table, Table]:
    """The number and the diameter of a lintel's bars, from cells printed as 3φ6."""
    name = Text(f"表 {table}：{{what}}", f"Table {table}: {{what}}")
    part = partial(Table, rows=[rows], columns=columns, outside=NO_LINTEL_ROW)
    return (
        part(name.format(what=Text("根数", "bars")), cells=re.sub(r"φ\d+", "", cells)),
        part(name.format(what=Text("直径", "diameter")), unit=MM, cells=re.sub(r"\d+φ", "", cells)),
    )


def lintel_bars(number: Expr, diameter: Expr) -> Requirement:
    return need(
        (walls.lintel_bars >= number) & (walls.lintel_bar >= diameter),
        "配筋砌体过梁须有足够的钢筋。",
        "A reinforced masonry lintel must have enough bars.",
        when=REINFORCED,
    )


def lintel_layer(least: str) -> Requirement:
    return need(
        walls.lintel_layer >= mm(least),
        "过梁底面砂浆层宜足够厚。",
        "The layer under a lintel should be thick enough.",
        when=REINFORCED,
    )


def lintel_anchorage(least: str) -> Requirement:
    return need(
        openings.lintel_bearing >= mm(least),
        "过梁钢筋宜伸入支座足够长。",
        "A lintel's bars should run far enough into the wall.",
        when=REINFORCED,
    )


def timber_lintels(ch: Checklist, clause: str, table: str, cells: str) -> None:
    """Each row: wall thickness, then depth, poles and diameter for openings to 1.2 m, and the same to 1.5 m."""
    rows = [line.split() for line in cells.strip().splitlines()]
    sizes = [row[0] for row in rows]
    span = once(
        Cases((openings.widest <= m("1.2"), "1.2"), (openings.widest <= m("1.5"), "1.5"), otherwise=NO_LINTEL_ROW),
        per=WALLS,
    )
    above = once(Cases(*((wall.thickness <= mm(size), size) for size in sizes), otherwise=NO_LINTEL_ROW), per=WALLS)
    below = once(
        Cases(
            (wall.thickness > mm(sizes[-1]), NO_LINTEL_ROW),
            *((wall.thickness >= mm(size), size) for size in reversed(sizes)),
            otherwise=sizes[0],
        ),
        per=WALLS,
    )

    def column(n: int, thickness: Expr, unit: Unit) -> Expr:
        lines = "\n".join(f"{row[0]} {row[n]} {row[n + 3]}".replace("-", "?") for row in rows)
        return Table(
            Text(f"表 {table}", f"Table {table}"), rows=[thickness], columns=span, unit=unit, cells=f"1.2 1.5\n{lines}"
        )

    opened = openings.count >= 1
    enough_poles = (walls.poles >= column(2, above, ONE)) & (walls.pole >= column(3, above, MM))
    for dashed in (row[0] for row in rows if row[5] == "-"):
        enough_poles = ~(above.is_(dashed) & (openings.widest > m("1.2"))) & enough_poles
    solid = ~wall.material.is_("light")
    ch.shall(
        clause,
        need(
            walls.plank_depth >= column(1, below, MM),
            "矩形木过梁须足够高。",
            "A squared timber lintel must be deep enough.",
            when=given(PLANK, solid & opened),
            each=WALLS,
        ),
        rulings.LINTELS,
    )
    ch.shall(
        clause,
        need(
            enough_poles,
            "圆木过梁的根数和直径须足够。",
            "A lintel of poles must have enough of them, thick enough.",
            when=given(POLES, solid & opened),
            each=WALLS,
        ),
        rulings.LINTELS,
    )
