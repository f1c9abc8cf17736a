"""A plain house on which single checks are tried."""

from functools import cache

from rules.engine import read_answers
from rules.examples.builder import layout
from rules.liaoning_2021 import STANDARD
from tests.rules.houses import changed


@cache
def sound(house):
    """The answers of a house that meets the standard."""
    return read_answers(STANDARD, changed(house))


# 9 m by 6 m and 3 m high, with cross walls that bear and one door.
BOX = layout([3, 3, 3], 6, [3], 3) | {"site.intensity": "7", "capacity.method": "calculation", "wall.openings": "none"}
BOX |= {"wall.openings@1-front": "1x2", "pier.bearing_m": "none", "pier.non_bearing_m": "none"}
BOX |= {"pier.bearing_end_m": 1, "pier.non_bearing_end_m": 1, "wall.bearing": False}
BOX |= {f"wall.bearing@1-{place}": True for place in ("left", "x1", "x2", "right")}
