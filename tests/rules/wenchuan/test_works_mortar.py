"""Appendix F, and quantities worked by hand."""

from fractions import Fraction

import pytest

from rules.engine import read_answers
from rules.examples.builder import layout, on_walls
from rules.liaoning_2021 import STANDARD
from rules.tables import OffTable
from rules.tables.mortar import mix_for, mixes
from rules.wenchuan_2008.works.quantities import Supplies, for_volume, for_walls

# For coarse, medium and fine sand: three weights, then the parts of the last two to one of cement.
PRINTED = """
F1 M1   195 1500 270 7.69 1.38 | 200 1450 300 7.25 1.50 | 205 1400 330 6.83 1.61
F1 M2.5 207 1500 270 7.25 1.30 | 213 1450 300 6.81 1.41 | 220 1400 330 6.36 1.50
F1 M5   253 1500 270 5.93 1.07 | 260 1450 300 5.58 1.15 | 268 1400 330 5.22 1.23
F1 M7.5 276 1500 270 5.43 0.98 | 285 1450 300 5.09 1.05 | 294 1400 330 4.76 1.12
F1 M10  305 1500 270 4.92 0.89 | 315 1450 300 4.60 0.95 | 325 1400 330 4.31 1.02
F1 M15  359 1500 270 4.18 0.75 | 370 1450 300 3.92 0.81 | 381 1400 330 3.67 0.87
F2 M1   157 173 1500 1.10 9.53 | 163 167 1450 1.02 8.87 | 169 161 1400 0.95 8.26
F2 M2.5 176 154 1500 0.88 8.52 | 183 147 1450 0.80 7.92 | 190 140 1400 0.74 7.40
F2 M5   204 126 1500 0.62 7.35 | 212 118 1450 0.56 6.84 | 220 110 1400 0.50 6.36
F2 M7.5 233 97 1500 0.42 6.44 | 242 88 1450 0.36 5.99 | 251 79 1400 0.31 5.58
F2 M10  261 69 1500 0.26 5.75 | 271 59 1450 0.22 5.35 | 281 49 1400 0.17 4.98
F3 M1   121 209 1500 1.73 12.40 | 125 205 1450 1.64 11.60 | 129 201 1400 1.56 10.86
F3 M2.5 135 195 1500 1.44 11.11 | 140 190 1450 1.36 10.36 | 145 185 1400 1.28 9.66
F3 M5   156 174 1500 1.12 9.62 | 162 168 1450 1.04 8.95 | 168 162 1400 0.96 8.33
F3 M7.5 178 152 1500 0.85 8.43 | 185 145 1450 0.78 7.84 | 192 138 1400 0.72 7.29
F3 M10  199 131 1500 0.66 7.54 | 207 123 1450 0.59 7.00 | 215 115 1400 0.53 6.51
""".strip().splitlines()
TABLES = {
    "F1": ("cement", "32.5", ["cement", "sand", "water"]),
    "F2": ("cement_lime", "32.5", ["cement", "lime", "sand"]),
    "F3": ("cement_lime", "42.5", ["cement", "lime", "sand"]),
}
SUPPLIES = Supplies("cement", Fraction("32.5"), "medium")


@pytest.mark.parametrize("row", PRINTED, ids=lambda row: row[:7])
def test_every_printed_row(row):
    table, grade, cells = row.split(maxsplit=2)
    kind, cement, materials = TABLES[table]
    for sand, cell in zip(("coarse", "medium", "fine"), cells.split("|"), strict=True):
        figures = [Fraction(each) for each in cell.split()]
        mix = mix_for(Fraction(grade[1:]), kind, Fraction(cement), sand)
        assert (mix.table, mix.kg) == (table, dict(zip(materials, figures[:3], strict=True)))
        assert list(mix.printed_parts.values()) == [1, *figures[3:]]
        assert list(mix.parts.values()) == pytest.approx([1, *figures[3:]], abs=0.035)


def test_there_is_no_other_mix():
    assert len(mixes()) == 3 * len(PRINTED) == 48


@pytest.mark.parametrize("asked, used", [("1", "1"), ("5", "5"), ("5.01", "7.5"), ("15", "15")])
def test_a_strength_between_rows_takes_the_stronger(asked, used):
    assert SUPPLIES.mix(Fraction(asked)).mortar_mpa == Fraction(used)


@pytest.mark.parametrize("grade", ["0.99", "15.01"])
def test_there_is_no_extrapolation(grade):
    with pytest.raises(OffTable, match="M1 to M15"):
        SUPPLIES.mix(Fraction(grade))


@pytest.mark.parametrize("volume, bags", [("2.5", 13), ("2.501", 14)])
def test_bags_round_up(volume, bags):
    assert for_volume(SUPPLIES, Fraction(5), Fraction(volume)).batches[0].bags == bags  # 260 kg × 2.5 = 13 × 50


def test_m1_is_said_to_be_too_weak_for_walls():
    weak, sound = (for_volume(SUPPLIES, Fraction(grade), Fraction(1)).notes for grade in ("1", "2.5"))
    assert ["5.3.1" in str(notes) for notes in (weak, sound)] == [True, False]


def walls(changes=()):
    house = layout([3, 4], 6, [3], 3.3) | {"roof.form": "double", "roof.rise_m": 1.5, "roof.frame": "truss"}
    for fact, value in {"material": "fired_solid", "thickness_mm": 240, "mortar_mpa": 5, "openings": "none"}.items():
        house |= on_walls(house, f"wall.{fact}", value)
    return read_answers(STANDARD, house | {"wall.openings@1-front": "1.5x2*2"} | dict(changes))


@pytest.mark.parametrize(
    "changes, face_m2",
    [
        ({}, 96 + 2 * 4.5 - 6),
        ({"roof.frame": "purlins_on_walls"}, 96 + 3 * 4.5 - 6),
        ({"roof.form": "flat"}, 96 - 6),
        ({"roof.rise_m": "1~2"}, 96 + 2 * 6 - 6),
        ({"wall.material@1-x1": "adobe"}, 78 + 2 * 4.5 - 6),
    ],
)
def test_walls_are_measured_with_gables_and_without_openings(changes, face_m2):
    found = for_walls(SUPPLIES, walls(changes))
    assert found.batches[0].kg["cement"] == pytest.approx(face_m2 * 0.24 * 0.25 * 260)
    assert "25% of the wall" in found.assumptions[1].en


def test_each_grade_is_a_batch_unless_one_is_given():
    house = walls({"wall.mortar_mpa@1-x1": 10})
    assert [(b.mix.mortar_mpa, float(b.volume_m3)) for b in for_walls(SUPPLIES, house).batches] == [
        (5, 4.86),
        (10, 1.08),
    ]
    assert [float(b.volume_m3) for b in for_walls(SUPPLIES, house, Fraction(10)).batches] == [5.94]


@pytest.mark.parametrize(
    "changes, cause",
    [
        *(({key: None}, key) for key in ("wall.thickness_mm@1-back", "wall.material@1-x1", "wall.present@1-x1")),
        *(({key: "cannot_tell"}, key) for key in ("wall.mortar_mpa@1-left", "roof.rise_m", "wall.openings@1-x1")),
        ({"plan.shape": "irregular"}, "not a rectangle"),
        ({"wall.material@1-x1": "concrete_block"}, "does not cover"),
        ({"wall.openings@1-x1": "4x3*2"}, "larger than the wall"),
    ],
)
def test_a_total_is_never_given_with_a_wall_missing(changes, cause):
    with pytest.raises(OffTable, match=cause):
        for_walls(SUPPLIES, walls(changes))
