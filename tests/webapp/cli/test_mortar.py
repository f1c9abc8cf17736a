"""Expected values are cells of appendix F, multiplied by hand."""

import json

import pytest

from rules.examples.builder import layout, on_walls
from tests.webapp.cli.running import anju, as_json

USUAL = {"mortar": "M5", "kind": "cement-lime", "cement": "32.5", "sand": "medium", "volume-m3": "2.5"}


def mortar(changes=()):
    given = USUAL | dict(changes)
    return ["calc", "mortar", *(f"--{name}={value}" for name, value in given.items() if value is not None)]


@pytest.mark.parametrize(
    "typed",
    [
        {},
        {"mortar": "ｍ５", "volume-m3": "2,5 m³", "kind": "Cement lime", "bag-kg": "50kg"},
        {"mortar": "4", "kind": "混合砂浆", "sand": "中砂", "cement": "32.5级", "volume-m3": "2.5方"},
    ],
)
def test_quantities_for_a_volume(typed):
    (batch,) = as_json(*mortar(typed))["batches"]
    assert (batch["table"], batch["mortar_mpa"], batch["cement_bags"]) == ("F2", 5, 11)
    assert batch["kg"] == {"cement": 530, "lime": 295, "sand": 3625}


def test_the_bag_and_the_waste_are_declared():
    found = as_json(*mortar({"bag-kg": 25, "waste-percent": "10%"}))
    assert (found["batches"][0]["kg"]["cement"], found["batches"][0]["cement_bags"]) == (583, 24)
    assert [each["en"] for each in found["assumptions"]] == [
        "A bag of cement is taken as 25 kg, and bags are rounded up.",
        "Waste is taken as 10%.",
    ]


@pytest.mark.parametrize("lang, words", [("en", "Bags of cement: 11"), ("zh", "水泥 11 袋")])
def test_it_reads_in_both_languages(lang, words):
    shown = anju(*mortar(), "--lang", lang).stdout
    assert words in shown
    assert "3625" in shown


def test_quantities_for_the_walls_of_a_survey_file(tmp_path):
    house = layout([4], 5, [3], 3.3) | {"roof.form": "flat"}
    for fact, value in {"material": "fired_solid", "thickness_mm": 240, "mortar_mpa": 5, "openings": "none"}.items():
        house |= on_walls(house, f"wall.{fact}", value)
    file = tmp_path / "house.json"
    file.write_text(json.dumps({"standard": "liaoning-2021", "answers": house}))
    (batch,) = as_json(*mortar({"walls": file, "mortar": None, "volume-m3": None}))["batches"]
    assert batch["volume_m3"] == pytest.approx(18 * 3 * 0.24 * 0.25)


@pytest.mark.parametrize(
    "typed, cause",
    [
        ({"mortar": "M15"}, "M1 to M10"),
        ({"mortar": "0.4"}, "M1 to M10"),
        ({"mortar": None}, "--mortar"),
        ({"kind": "cement", "cement": "42.5"}, "grade 32.5"),
        ({"kind": "mud"}, "cement_lime"),
        ({"sand": "sharp"}, "coarse, medium, fine"),
        ({"volume-m3": "0"}, "--volume-m3"),
        ({"volume-m3": "10001"}, "at most 10000"),
        ({"volume-m3": "some"}, "not a number"),
        ({"bag-kg": "0"}, "--bag-kg"),
        ({"waste-percent": "-1"}, "negative"),
        ({"walls": "house.json"}, "not both"),
        ({"walls": "no-such-house.json", "volume-m3": None}, "no such file"),
    ],
)
def test_bad_input_names_its_cause(typed, cause):
    result = anju(*mortar(typed), "--lang", "en", status=2)
    assert cause in result.stderr
