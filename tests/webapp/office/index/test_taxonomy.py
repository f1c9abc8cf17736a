"""The expected strings are valid and canonical by GEM's own validator for version 3.3."""

import pytest

from rules.facts import roof, wall
from webapp.office.index.taxonomy import EXPOSURE_COLUMNS, exposure_row, taxonomy
from webapp.records.model import House, Position

BRICK = {
    "house.system": "masonry",
    "house.use": "dwelling",
    "house.storeys": 2,
    "wall.material@1-left": {"value": "fired_solid", "unconfirmed": "copied"},
    "wall.material@1-front": "adobe",
    "wall.bearing@1-front": False,
    "walls.tie_columns": False,
    "roof.form": "double",
    "roof.covering": "small_tile",
    "roof.frame": "truss",
    "floor.kind": "planks",
}


def walls(system, *materials):
    return {"house.system": system} | {f"wall.material@1-x{n}": each for n, each in enumerate(materials, 1)}


@pytest.mark.parametrize(
    "answers, expected",
    [
        (BRICK, "MUR+CLBRS/LWAL/H:2/RES/RSH2+RMT1+RWO/FC+FC4"),
        (walls("stone", "flat_rubble") | {"stone.mud_mortar": True}, "M+STRUB+MOM/LWAL"),
        (walls("stone"), "M+ST/LWAL"),
        (walls("earth", "rammed_earth"), "E+ETR/LWAL"),
        (walls("earth"), "LWAL"),
        (walls("timber", "adobe"), "W/LPB"),
        (walls("mixed", "fired_solid") | {"column.material": "timber"}, "HYB(M+CLBRS;W)"),
        (walls("mixed", "fired_solid"), "UNK"),
        (walls("masonry", "fired_solid", "cannot_tell"), "M/LWAL"),
        (walls("masonry", "fired_solid", {"any_of": ["adobe", "cavity"]}), "M/LWAL"),
        ({"house.system": {"any_of": ["stone", "earth"]}, "house.storeys": "1~2", "roof.form": "cannot_tell"}, "UNK"),
        ({}, "UNK"),
    ],
)
def test_strings(answers, expected):
    assert taxonomy(answers) == expected


@pytest.mark.parametrize(
    "built, expected",
    [
        ("１９８５年", "Y:1985"),
        ("1980年代", "Y:1980-1989"),
        ("1975~1980", "Y:1975-1980"),
        ("约1990", "YAPP:1990"),
        ("清代", "UNK"),
    ],
)
def test_year_built(built, expected):
    assert taxonomy({}, built) == expected


def test_every_option_of_the_facts_has_a_code():
    for fact in (roof.form, roof.covering, roof.frame):
        assert "UNK" not in {taxonomy({fact.id: option}) for option in fact.options}
    assert [each for each in wall.material.options if "+" not in taxonomy(walls("masonry", each))] == ["light"]


def test_an_exposure_row_is_in_wgs84_and_needs_a_position():
    house = House("a1", "示例县", "", "测试村", position=Position(29.9972999, 103.0018123, None, "GCJ-02"))
    row = dict(zip(EXPOSURE_COLUMNS, exposure_row(house, "W/LPB", "repair", 1), strict=True))
    assert (row.pop("lon"), row.pop("lat")) == pytest.approx((103, 30), abs=1e-6)
    assert list(row.values()) == ["a1", "W/LPB", 1, "示例县", "?", "测试村", "repair", 1]
    assert exposure_row(House("a2"), "UNK", "meets", 0) is None
