"""The expected strings are valid and canonical by GEM's own validator for version 3.3."""

import pytest

from rules.facts import roof, wall
from webapp.office.index.taxonomy import taxonomy

BRICK = {
    "house.system": "masonry",
    "house.use": "dwelling",
    "house.storeys": 2,
    "wall.material@1-left": {"value": "fired_solid", "unconfirmed": "copied"},
    "wall.material@1-front": "adobe",
    "wall.bearing@1-front": False,
    "ring.roof": "none",
    "roof.form": "double",
    "roof.covering": "small_tile",
    "roof.frame": "truss",
    "floor.kind": "planks",
}


def walls(system, *materials):
    return {"house.system": system} | {f"wall.material@1-x{n}": each for n, each in enumerate(materials, 1)}


ONE_WALL = walls("masonry", "fired_solid") | {"wall.bearing@1-x1": True}
DRY = walls("stone", "flat_rubble") | {"stone.mud_mortar": True, "wall.mortar_mpa@1-x1": 0}


@pytest.mark.parametrize(
    "answers, expected",
    [
        (BRICK, "MUR+CLBRS/LWAL/H:2/RES/RSH2+RMT1+RWO/FC+FC4"),
        (walls("stone", "flat_rubble") | {"stone.mud_mortar": True}, "M+STRUB+MOM/LWAL"),
        (DRY, "M+STRUB+MON/LWAL"),
        (DRY | {"wall.mortar_mpa@1-x2": 0.4}, "M+STRUB+MOM/LWAL"),
        (ONE_WALL | {"walls.tie_columns": False}, "M+CLBRS/LWAL"),
        (ONE_WALL | {"walls.tie_columns": True, "ring.roof": "none"}, "MUR+CLBRS/LWAL"),
        (ONE_WALL | {"ring.roof": "concrete"}, "MR+CLBRS+RCB/LWAL"),
        (ONE_WALL | {"ring.roof": "none", "added.ring_roof": "timber"}, "MR+CLBRS+RW/LWAL"),
        (ONE_WALL | {"ring.roof": "none", "wall.facing@1-x1": "both"}, "MR+CLBRS+RS/LWAL"),
        (ONE_WALL | {"ring.roof": "none", "wall.facing@1-x1": "both", "wall.bearing@1-x2": True}, "MUR+CLBRS/LWAL"),
        (ONE_WALL | {"added.ring_roof": "concrete", "added.tie_columns": True}, "MCF+CLBRS/LWAL"),
        (walls("earth", "rammed_earth") | {"ring.roof": "none"}, "EU+ETR/LWAL"),
        (walls("earth", "rammed_earth") | {"ring.roof": "timber"}, "ER+ETR/LWAL"),
        (walls("stone") | {"ring.roof": "mortar_band"}, "MR+ST+RS/LWAL"),
        (walls("masonry") | {"ring.roof": "concrete"}, "MR+RCB/LWAL"),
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
