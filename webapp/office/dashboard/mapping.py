"""What the map draws, in the datum of its tiles."""

from __future__ import annotations

import os
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from sqlalchemy import ColumnElement

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.office.dashboard.filters import Filter
from webapp.office.index import counting
from webapp.office.index.counting import Place
from webapp.office.index.tables import ROWS, Row
from webapp.records import geo
from webapp.records.model import Position

MOST_HOUSES, MOST_NAMES = 500, 200
_DATUMS = ("WGS84", "CGCS2000", "GCJ-02")  # Baidu's tiles have a projection of their own


@dataclass(frozen=True)
class Tiles:
    url: str = ""
    origin: str = ""
    datum: str = "WGS84"
    credit: str = ""

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Tiles:
        url, datum, credit = (environment.get(f"ANJU_TILES{name}", "").strip() for name in ("", "_DATUM", "_CREDIT"))
        if not url:
            return cls()
        found = re.fullmatch(r"(https?://[\w.:\[\]-]+)/\S*", url, re.ASCII)
        if not found or {each.replace("-y", "y") for each in re.findall("{(.*?)}", url)} != {"x", "y", "z"}:
            why = Text(
                "ANJU_TILES 须写成 https://tiles.example.org/{z}/{x}/{y}.png 的样子。",
                "Write ANJU_TILES like https://tiles.example.org/{z}/{x}/{y}.png.",
            )
            raise Refused(why)
        if geo.datum_named(datum) not in _DATUMS:  # a guess would put every house hundreds of metres off
            why = Text(
                "请用 ANJU_TILES_DATUM 指明底图的坐标系：{datums}。",
                "ANJU_TILES_DATUM must name the tiles' datum: {datums}.",
            )
            raise Refused(why.format(datums=", ".join(_DATUMS)))
        return cls(url, found[1], geo.datum_named(datum), credit)

    def shift(self, latitude: float, longitude: float) -> tuple[float, float]:
        point = geo.convert(Position(latitude, longitude), self.datum)
        return point.latitude, point.longitude


def houses(store: Store, chosen: Filter, box: str, tiles: Tiles) -> list[Row]:
    """The most pressing in view, and one more if there are too many."""
    return chosen.rows(store, MOST_HOUSES + 1, ROWS.c.latitude.is_not(None), *(_in_view(box, tiles) if box else ()))


def centres(store: Store, chosen: Filter) -> dict[Place, tuple[float, float]]:
    """The middle of the houses of each county, township or village: with no tiles, these are the landmarks."""
    places = counting.narrowed(store, chosen.places)
    sums: Counter[tuple[Place, str]] = Counter()
    for each in counting.children(store, places, "centre"):
        sums[(*counting.common_part(places), each.value), each.status] += each.n
    sizes = Counter({name: n * counting.DEGREE for (name, what), n in sums.items() if what == "n"})
    return {name: (sums[name, "north"] / n, sums[name, "east"] / n) for name, n in sizes.most_common(MOST_NAMES)}


def _in_view(box: str, tiles: Tiles) -> list[ColumnElement[bool]]:
    if not re.fullmatch(r"-?[0-9]{1,5}(\.[0-9]+)?(,-?[0-9]{1,5}(\.[0-9]+)?){3}", box):
        raise Refused(
            Text("box 须为南、西、北、东四个度数。", "box must be south, west, north and east, in degrees."), "box"
        )
    south, west, north, east = map(float, box.split(","))
    low, high = (geo.convert(Position(*at, datum=tiles.datum), "WGS84") for at in ((south, west), (north, east)))
    return [
        ROWS.c.latitude.between(low.latitude, high.latitude),
        ROWS.c.longitude.between(low.longitude, high.longitude),
    ]
