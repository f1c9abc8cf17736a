"""Positions in the datums that Chinese maps use.

GCJ-02 and BD-09 are deliberate shifts of WGS84. Their owners publish no formula; these are the ones in common use.
CGCS2000 and WGS84 agree far more closely than a phone can measure, and are taken as equal.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from math import atan2, cos, degrees, hypot, pi, radians, sin, sqrt

from webapp.records.model import Position

_Point = tuple[float, float]  # latitude, longitude
_KRASOVSKY_M, _KRASOVSKY_E2 = 6_378_245.0, 0.00669342162296594323
_NAMES = {
    "BD-09": "bd09(?!mc)|百度|baidu",
    "GCJ-02": "gcj|高德|腾讯|火星|国测局|amap|gaode|tencent",
    "CGCS2000": "cgcs|2000国家|国家2000|大地2000|^2000$|天地图|北斗|epsg4490",
    "WGS84": "wgs(19)?84|gps|^84$|epsg4326",
}


def datum_named(text: str) -> str:
    """The datum that words such as “gcj02” or “百度坐标” name, or "" if they name none."""
    words = re.sub(r"[\W_]", "", text.lower())
    return next((datum for datum, pattern in _NAMES.items() if re.search(pattern, words)), "")


def convert(position: Position, datum: str) -> Position:
    """The same spot in another datum. The result names its datum, so converting twice shifts once."""
    if position.datum == datum:
        return position
    point = position.latitude, position.longitude
    undone, done = _SHIFTS[position.datum], _SHIFTS[datum]
    if 0.8293 <= point[0] <= 55.8271 and 72.004 <= point[1] <= 137.8347:  # maps shift nothing far from China
        for shift in reversed(undone):
            point = _undo(shift, point)
        for shift in done:
            point = shift(point)
    return replace(position, latitude=round(point[0], 7), longitude=round(point[1], 7), datum=datum)


def _to_gcj(point: _Point) -> _Point:
    latitude, longitude = point
    x, y = longitude - 105, latitude - 35

    def waves(value: float, *terms: tuple[int, float]) -> float:
        return 2 / 3 * sum(height * sin(pi * value / length) for height, length in terms)

    ripple = waves(x, (20, 1 / 6), (20, 1 / 2))
    north = -100 + 2 * x + 3 * y + 0.2 * y * y + 0.1 * x * y + 0.2 * sqrt(abs(x))
    north += ripple + waves(y, (20, 1), (40, 3), (160, 12), (320, 30))
    east = 300 + x + 2 * y + 0.1 * x * x + 0.1 * x * y + 0.1 * sqrt(abs(x))
    east += ripple + waves(x, (20, 1), (40, 3), (150, 12), (300, 30))
    w = 1 - _KRASOVSKY_E2 * sin(radians(latitude)) ** 2
    meridian_m = _KRASOVSKY_M * (1 - _KRASOVSKY_E2) / w**1.5
    parallel_m = _KRASOVSKY_M / sqrt(w) * cos(radians(latitude))
    return latitude + degrees(north / meridian_m), longitude + degrees(east / parallel_m)


def _to_baidu(point: _Point) -> _Point:
    y, x = point
    radius = hypot(x, y) + 0.00002 * sin(radians(3000 * y))
    angle = atan2(y, x) + 0.000003 * cos(radians(3000 * x))
    return radius * sin(angle) + 0.006, radius * cos(angle) + 0.0065


def _undo(shift: Callable[[_Point], _Point], target: _Point) -> _Point:
    """A shift varies slowly from place to place, so each round gains about two digits."""
    point = target
    for _ in range(4):
        landed = shift(point)
        point = point[0] + target[0] - landed[0], point[1] + target[1] - landed[1]
    return point


_SHIFTS: dict[str, tuple[Callable[[_Point], _Point], ...]] = {
    "WGS84": (),
    "CGCS2000": (),
    "GCJ-02": (_to_gcj,),
    "BD-09": (_to_gcj, _to_baidu),
}
