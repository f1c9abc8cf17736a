from itertools import product

import pytest

from webapp.records.geo import convert, datum_named
from webapp.records.houses import DATUMS
from webapp.records.model import Position

# WGS84, GCJ-02 and BD-09: Beijing as the coordtransform library publishes it, the others computed by PRCoords 1.0.2.
SPOTS = [
    ((39.915, 116.404), (39.9164043, 116.4102445), (39.9226996, 116.4166272)),
    ((30.0, 103.0), (29.9972999, 103.0018123), (30.0031199, 103.0083618)),
    ((41.8, 123.4), (41.8024464, 123.4061465), (41.8081745, 123.4127554)),
    ((-33.87, 151.21),) * 3,
]


@pytest.mark.parametrize("wgs, gcj, baidu", SPOTS)
def test_every_datum_to_every_other(wgs, gcj, baidu):
    spot = {"WGS84": wgs, "CGCS2000": wgs, "GCJ-02": gcj, "BD-09": baidu}
    for source, target in product(DATUMS, repeat=2):
        found = convert(Position(*spot[source], 5.0, source), target)
        assert (found.latitude, found.longitude) == pytest.approx(spot[target], abs=2e-7)
        assert (found.datum, found.accuracy_m) == (target, 5.0)


def test_datums_by_their_everyday_names():
    names = ["wgs 84", "高德GPS", "bd09ll", "2000国家大地坐标系", "西安80"]
    assert [datum_named(name) for name in names] == ["WGS84", "GCJ-02", "BD-09", "CGCS2000", ""]
