"""Walls that are not of the house's own material. Each is held to its material's chapter, whether or not it bears."""

from rules.engine import Cases, Chapter, Expr, Missed, any_of, given
from rules.engine.risk import COLLAPSES
from rules.facts import plan, roof, site, wall
from rules.facts.plan import WALLS
from rules.liaoning_2021 import ch04_masonry, ch06_stone, ch07_earth, ch07_walls, rulings, stand_in, traditional
from rules.liaoning_2021.common import DEFECTS, REPAIR, STRENGTHEN, WHOLE_HOUSE, any_bearing, any_wall

_RESISTS = plan.OUTER | wall.bearing


def _chapter(kinds: tuple[str, ...], has_such_walls: Expr) -> Chapter:
    return Chapter(applies=given(site.system.is_(*kinds), has_such_walls))


# A mixed house borrows these itself where its brick bears.
brick = _chapter(
    ("stone", "earth", "mixed"),
    any_wall(*wall.BRICK_OR_BLOCK) & ~given(site.system.is_("mixed"), any_bearing(*wall.BRICK_OR_BLOCK)),
)
brick.borrow("2.0.5-4", ch04_masonry.ch.under("4.2.2"))
brick.borrow("2.0.5-2", ch04_masonry.ch.under("4.2.4", "4.2.5"))
brick.step("2.0.5", Missed(brick.under("2.0.5-4")), STRENGTHEN, WHOLE_HOUSE, rulings.WHOLE_HOUSE)
brick.rank(COLLAPSES, Missed(brick.under("2.0.5-4")))

stone = _chapter(("masonry", "earth"), any_wall(*wall.STONE))
stone.borrow("2.0.5-2", ch06_stone.ch.under("6.2.2", "6.2.3"))
stone.shall("2.0.5-2", traditional.WELL_LAID, rulings.ANY_DEFECT)

# An earth partition is no seismic wall in these houses.
earth = _chapter(("masonry", "stone", "mixed"), any_of(WALLS, wall.material.is_(*wall.EARTH) & _RESISTS))
earth.borrow("2.0.5-2", [ch07_walls.too_thin, ch07_walls.worn, *ch07_walls.ch.under("7.2.2", "7.2.4", "7.2.5")])
_EARTH_END = any_of(WALLS, wall.material.is_(*wall.EARTH) & plan.OUTER & plan.CROSS)
earth.borrow("2.0.5-2", ch07_earth.ch.under("7.2.9-4"), _EARTH_END & roof.TIMBER_ROOF)
_too_big = [
    earth.shall("2.0.5-3", stand_in.EARTH.storeys, rulings.OTHER_WALLS),
    earth.shall("2.0.5-3", stand_in.EARTH.spacing.only(_EARTH_END), rulings.OTHER_WALLS),
]
earth.step("2.0.5", Missed(_too_big), STRENGTHEN, WHOLE_HOUSE, rulings.WHOLE_HOUSE)
earth.rank(COLLAPSES, Missed(_too_big))
stand_in.says_where_looser(earth)

# Chapters 4 and 6 hold every wall to its own least thickness. Chapter 7 knows only earth, and chapter 8 only 240 mm.
_UNHELD = Cases(
    (site.system.is_("earth"), wall.material.is_(*wall.BRICK_OR_BLOCK, *wall.STONE)),
    otherwise=wall.material.is_(*wall.RUBBLE, *wall.EARTH),
)
thin = _chapter(("earth", "mixed"), any_of(WALLS, _UNHELD & _RESISTS))
thin.shall("2.0.5-2", stand_in.MASONRY.thickness.only(_UNHELD & _RESISTS))

CHAPTERS = (brick, stone, earth, thin)
for ch in CHAPTERS:
    ch.step("2.0.5-2", Missed(ch.checks), REPAIR, DEFECTS, rulings.OTHER_WALLS)
