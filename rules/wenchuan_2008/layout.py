"""Heights, spacing and piers (x.2.1 to x.2.3), which chapters 7 to 10 ask for in the same terms."""

from __future__ import annotations

from rules.capacity.agreement import answers_agree, trusses_rest_on_walls
from rules.capacity.piers import COUNTS_AS_CROSS_WALL
from rules.capacity.sizes import UNDERSTATED, Limits
from rules.capacity.spacing import largest_spacing
from rules.engine import Cases, Chapter, Expr, Missed, Number, Ruling, Table, Text, all_of, given, m, once
from rules.engine.risk import COLLAPSES
from rules.engine.units import M
from rules.facts import openings, plan, roof, site, wall
from rules.facts.plan import STOREYS, WALLS
from rules.wenchuan_2008 import rulings
from rules.wenchuan_2008.common import AIM, DEGREE, DESIGN, SOLID, need

_PIERS: dict[str, tuple[Number, str, str]] = {
    "pier": (openings.bearing_pier, "承重的窗间墙宜足够宽。", "Bearing wall between openings should be wide enough."),
    "other_pier": (openings.other_pier, "窗间墙宜足够宽。", "Wall between openings should be wide enough."),
    "end": (
        openings.bearing_end,
        "洞口宜远离承重外墙的尽端。",
        "Openings should keep away from the ends of bearing outer walls.",
    ),
    "other_end": (
        openings.other_end,
        "洞口宜远离非承重外墙的尽端。",
        "Openings should keep away from the ends of non-bearing outer walls.",
    ),
    "corner": (
        openings.inner_corner,
        "洞口宜远离内墙阳角。",
        "Openings should keep away from projecting inner corners.",
    ),
}


def chapter_for(system: str) -> Chapter:
    return Chapter(applies=given(DESIGN, site.system.is_(system)), passes=AIM)


def walls_bear(ch: Chapter, clause: str, materials: tuple[str, ...]) -> None:
    """The answers must show a house that its walls carry."""
    answers_agree(ch, clause, materials)
    trusses_rest_on_walls(ch, clause)
    ends, sides = (
        all_of(WALLS, ~(plan.OUTER & way & plan.TOP_STOREY) | wall.bearing) for way in (plan.CROSS, plan.LONG)
    )
    ch.agree(
        clause,
        Cases((roof.frame.is_("purlins_on_walls"), ends), (roof.TRUSSED, sides), otherwise=ends | sides),
        Text(
            "屋盖两端都要有墙承托：硬山搁檩的两道山墙、屋架下的前后墙，都是承重墙。",
            "A roof is carried at both ends. Both end walls bear under purlins, and both long walls under trusses.",
        ),
    )


def heights(ch: Chapter, clause: str, limits: Limits, *on_storeys: Ruling) -> None:
    ch.shall(
        f"{clause}-1",
        need(
            plan.storeys <= limits.most_storeys,
            "层数不得超过限值。",
            "The house must not have too many storeys.",
            advice=Text(
                "只建一层，或改用别的墙体材料。", "Build one storey, or choose another material for the walls."
            ),
        ),
    )
    ch.shall(
        f"{clause}-1",
        need(limits.height <= limits.most_height, "总高度不得超过限值。", "The house must not be too tall."),
    )
    ch.shall(
        f"{clause}-1",
        need(
            limits.height + UNDERSTATED <= limits.most_height,
            "各层层高之和也不得超过总高度限值。",
            "The storeys together must keep to that height too.",
            when=UNDERSTATED > m("0"),
        ),
    )
    ch.shall(
        f"{clause}-2",
        need(
            plan.storey_height <= limits.most_storey_height,
            "层高不得超过限值。",
            "A storey must not be too tall.",
            each=STOREYS,
        ),
        *on_storeys,
    )


def _thick_enough(thinnest: Expr) -> Expr:
    return once(given(SOLID, wall.thickness >= thinnest), per=WALLS)


def room_length(thinnest: Expr) -> Expr:
    """The largest distance between cross walls, whatever their openings."""
    return largest_spacing(_thick_enough(thinnest) & plan.wall_below)


def spacing(ch: Chapter, clause: str, limits: Limits, thinnest: Expr, *readings: Ruling) -> Expr:
    """Add the checks, and give the largest spacing between the cross walls that count."""
    thick_enough = _thick_enough(thinnest)
    largest = largest_spacing(given(thick_enough & plan.wall_below, COUNTS_AS_CROSS_WALL))
    near_enough = ch.shall(
        clause,
        need(
            largest <= limits.most_spacing,
            "抗震横墙的间距不得超过限值。",
            "Cross walls must not be too far apart.",
            each=STOREYS,
            advice=Text("加一道横墙，或缩小开间。", "Add a cross wall, or narrow the bays."),
        ),
        rulings.THIN_WALLS,
        rulings.OPENINGS,
        *readings,
    )
    ch.shall(
        clause,
        need(
            thick_enough,
            "山墙须达到抗震横墙的厚度。",
            "An end wall must be thick enough to count as a cross wall.",
            when=plan.OUTER & plan.CROSS,
            each=WALLS,
        ),
    )
    ch.rank(COLLAPSES, Missed([near_enough]))
    return largest


def piers(ch: Chapter, clause: str, cells: str) -> None:
    """The printed table, with a row for each of `_PIERS` that it has."""
    head, *rows = cells.strip().splitlines()
    for row in rows:
        name, figures = row.split(maxsplit=1)
        measured, zh, en = _PIERS[name]
        least = Table(Text(f"表 {clause}", f"Table {clause}"), columns=DEGREE, unit=M, cells=f"{head}\n{figures}")
        ch.should(clause, need(measured >= least, zh, en, when=measured.exists))
