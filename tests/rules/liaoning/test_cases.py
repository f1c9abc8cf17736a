"""Seven made-up houses and their variants. The expected results are model-labelled: no appraisal body issued them."""

from functools import partial

import pytest

from tests.rules.capacity.figures import of_floor, of_house, of_wall
from tests.rules.houses import (
    ADVISORY,
    MET,
    USUAL,
    WAIVED,
    built_of,
    changed,
    earth,
    layout,
    missed,
    on_walls,
    outcome,
    survey,
)

FRONT = "1.5x1.5*2; 1x2.1"
BY_TABLE = USUAL | {"house.system": "masonry", "capacity.method": "table"}
NO_LOADS = {"capacity.method": "table"}


def c1():
    house = built_of(BY_TABLE | layout([3.3] * 3, 6, [3], 3.3), "fired_solid", 240, 240, 2.5)
    return house | {"wall.openings@1-front": FRONT, "pier.non_bearing_end_m": 0.9, "roof.purlins_tied_down": False}


def c2(room=12.1):
    house = BY_TABLE | layout([room, 15.4 - room], 6, [3.3], 3.6) | {"roof.frame": "truss", "roof.beam_bearing_mm": 240}
    house |= {"pier.bearing_m": 1.2, "pier.bearing_end_m": 0.9, "pier.non_bearing_end_m": "none"}
    return built_of(house, "fired_solid", 240, 240, 5, "long") | on_walls(house, "wall.openings", "1.2x1.2*5", "long")


def c3():
    crushed = {"walls.crush_crack_mm": 12, "walls.crush_cracks": 3, "wall.crack_mm@1-x1": 12}
    parted = {"walls.junction_split": True, "wall.leaning@1-left": True}
    return earth() | layout([3.6] * 3, 5, [2.7], 3) | crushed | parted | {"house.hard_to_strengthen": True}


def c4():
    house = BY_TABLE | layout([3.6] * 3, 6, [3], 3.2) | {"house.system": "timber", "roof.frame": "truss"}
    house |= {"roof.rise_m": 1.5, "post.tip_mm": 180, "pier.non_bearing_end_m": 1.05, "ring.middle": "mortar_band"}
    house = built_of(house | {"ring.roof": "reinforced_brick"}, "fired_solid", 240, 240, 2.5, None)
    return house | {"wall.openings@1-front": FRONT, "frame.walls_tied_to_posts": False}


def c5():
    house = USUAL | layout([6.6, 6.6], 7.2, [3.3], 3.6) | {"house.system": "mixed", "roof.frame": "beams"}
    house |= {"column.material": "timber", "post.tip_mm": 180, "post.area_m2": 11.88, "walls.tie_columns": True}
    house |= {"roof.beam_bearing_mm": 240, "pier.non_bearing_end_m": 1.05}
    return built_of(house, "fired_solid", 240, 240, 5) | on_walls(house, "wall.openings", "1.2x1.2*4", "long")


def loaded(house, **loads):
    given = {"capacity.method": "calculation", "capacity.loads": "entered", "load.snow_kpa": 0.4}
    given |= {f"load.{name}_kpa": value for name, value in loads.items()}
    return house | given | on_walls(house, "wall.unit_weight_kn_m3", 19)


def c6():
    house = built_of(BY_TABLE | layout([3.3, 3.6, 3.9], 6, [3], 3.3), "fired_solid", 370, 240, 1)
    house |= {"wall.openings@1-front": FRONT, "pier.non_bearing_end_m": 0.9, "roof.rise_m": 1.5}
    house |= {"roof.bed_mm": "none"}
    return loaded(house, roof=1.5) | {"parts.unanchored_over_exit": True, "wall.crack_mm@1-back": 2}


def c7():
    house = built_of(BY_TABLE | layout([3.6, 4.2], 6, [3.3, 3], 6.5), "fired_solid", 240, 240, 2.5)
    house |= {"site.intensity": "8", "roof.frame": "planks", "floor.kind": "planks", "roof.form": "flat"}
    house |= {"wall.openings@1-front": "1x2.1; 1.8x1.5", "wall.openings@2-front": "1.5x1.5; 1.8x1.5"}
    house |= {"roof.slab_mm": 120, "floor.slab_mm": 120}
    return loaded(house, roof=4.5, floor=3.5, live=2) | {"pier.non_bearing_end_m": 1.05}


AT_6 = {"site.intensity": "6"}
TIED = {"frame.walls_tied_to_posts": True}
CHIMNEY = TIED | {"parts.unanchored_over_exit": True}
CASES = {
    "C1": (c1, {}, "meets", "4.2.13"),
    "C1a": (c1, {"ring.plinth": "none"}, "strengthen", "4.2.13-5 4.2.7-2"),
    "C2": (c2, {}, "strengthen", "4.2.13-1 4.2.12-3"),
    "C2a": (c2, AT_6, "strengthen", "4.2.13-1 4.2.12-3"),
    "C2b": (c2(12.099), AT_6, "repair", "4.2.14 4.2.1"),
    "C2c": (c2(11), {}, "meets", "4.2.13"),
    "C3": (c3, {}, "demolish", "7.2.18 7.2.18-1 7.2.18-2"),
    "C3a": (c3, {"house.hard_to_strengthen": False}, "strengthen", "7.2.18-1 7.2.18-2 ..."),
    "C3b": (c3, {"house.hard_to_strengthen": None}, "strengthen", "7.2.18-1 7.2.18-2 ..."),
    "C4": (c4, {}, "strengthen", "5.2.15-3 5.2.6-2"),
    "C4a": (c4, TIED, "meets", "5.2.14"),
    "C4b": (c4, CHIMNEY, "repair", "5.2.16 5.2.9-2"),
    "C4c": (c4, CHIMNEY | {"timber.rot": "local"}, "strengthen", "5.2.15-6 5.2.3-1 5.2.9-2"),
    "C5": (c5, {}, "meets", "8.2.2"),
    "C5a": (c5, {"bay.width_m@1": 6.7, "bay.width_m@2": 6.5}, "strengthen", "8.2.3-1 8.2.2-5"),
    "C5b": (c5, {"storey.height_m": 3.7, "house.eaves_height_m": 4}, "demolish", "8.2.3-2(1) 8.2.1-2"),
    "C6": (c6, {}, "repair", "4.2.14 4.2.3-4 4.2.8-2"),
    "C6a": (c6, {"parts.unanchored_over_exit": False, "wall.crack_mm": "none"}, "meets", "4.2.13"),
    "C6b": (c6, NO_LOADS, "incomplete", "4.2.14 4.2.3-4 4.2.8-2"),
    "C7": (c7, {}, "strengthen", "4.2.13-2 4.2.12 A.2.1"),
    "C7a": (c7, {"site.intensity": "7(0.15g)"}, "meets", "4.2.13"),
}


def case(name):
    return survey(*CASES[name][:2])


@pytest.mark.parametrize("name", CASES)
def test_conclusion_urgency_and_deciding_clauses(name):
    found, (conclusion, deciding) = case(name), CASES[name][2:]
    assert (found.conclusion.id, found.urgent) == (conclusion, name.startswith("C3"))
    if deciding.endswith("..."):  # the same damage also misses lesser items
        assert set(deciding.split()[:-1]) <= set(found.deciding)
    else:
        assert set(found.deciding) == set(deciding.split())


@pytest.mark.parametrize(
    "name, clause, expected",
    [
        ("C1", "4.2.9-1(4)", ADVISORY),
        ("C1", "4.2.12-1", MET),
        ("C3", "7.1.2", WAIVED),
        ("C4", "5.2.13-1", MET),
        ("C5", "8.1.2", WAIVED),
    ],
)
def test_findings_beside_the_conclusion(name, clause, expected):
    assert outcome(case(name), clause) is expected


@pytest.mark.parametrize("name", [name for name, each in CASES.items() if each[2] == "meets"])
def test_only_c1_passes_with_advice(name):
    advice = [each.clause for each in case(name).findings if each.outcome is ADVISORY]
    assert advice == (["4.2.9-1(4)"] if name == "C1" else [])


@pytest.mark.parametrize("name, lower, upper", [("C1", 4, 11), ("C4", 4, 9)])
def test_widths_allowed(name, lower, upper):
    [(_, result)] = case(name).sheet("width_table")
    assert [(each.lower_m, each.upper_m) for each in result.limits] == [(lower, upper)]


def test_what_is_said_beside_an_open_question():
    assert [any("emolition" in note.says.en for note in case(name).notes) for name in ("C3a", "C3b")] == [False, True]
    assert case("C6b").so_far.id == "repair"
    assert missed(case("C2b")) == {"4.2.1"}


# Wall, area m², stiffness m, share, shear kN, vertical load kN, stress MPa, zeta_N, capacity kN
WALLS = {
    "C6": """
        1-left   2.220  -       0.1528  34.90  111.7  0.05033  1.004   225.6
        1-x1     1.224  -       0.3194  72.98  92.44  0.07552  1.080   133.7
        1-x2     1.224  -       0.3472  79.32  95.50  0.07802  1.087   134.6
        1-right  2.220  -       0.1806  41.25  114.8  0.05171  1.009   226.5
        1-front  2.516  -       0.5000  114.2  90.69  0.03604  0.9590  272.8
        1-back   2.664  -       0.5000  114.2  98.70  0.03705  0.9623  289.8""",
    "C7": """
        1-left   1.440  0.1455  0.2908  162.6  226.6  0.1573   1.144   266.6
        1-x1     1.224  0.1236  0.3991  223.2  329.6  0.2693   1.321   261.8
        1-right  1.440  0.1455  0.3101  173.4  243.1  0.1689   1.164   271.2
        1-front  1.200  0.1212  0.4904  274.2  131.9  0.1099   1.060   230.1
        1-back   1.296  0.1309  0.5096  284.9  145.7  0.1124   1.065   249.6
        2-left   1.440  0.1600  0.2908  78.24  91.80  0.06375  0.9713  226.4
        2-x1     1.224  0.1360  0.3991  107.4  146.7  0.1199   1.078   213.6
        2-right  1.440  0.1600  0.3101  83.41  100.3  0.06963  0.9831  229.1
        2-front  1.080  0.1200  0.4773  128.4  42.07  0.03895  0.9201  179.7
        2-back   1.296  0.1440  0.5227  140.6  46.79  0.03610  0.9140  214.3""",
}


def close(*figures):
    return pytest.approx(list(figures), rel=0.001)


@pytest.mark.parametrize("name, scale, f_vm", [("C6", 1, 0.1190), ("C7", 1, 0.1904), ("C7a", 0.8, 0.1904)])
def test_every_wall_of_the_calculation(name, scale, f_vm):
    sheet = case(name).sheet("appendix_a")
    rows = [line.replace(" - ", " 0 ").split() for line in WALLS[name[:2]].strip().splitlines()]
    assert list(sheet.walls) == [row[0] for row in rows]
    for member, *cells in rows:
        area, stiffness, share, shear, load, stress, zeta, capacity = map(float, cells)
        result = sheet.walls[member]
        wall, strength = partial(of_wall, sheet, member), result.weakest
        assert [wall("area"), wall("share"), result.wall.shear] == close(area, share, shear * scale)
        assert not stiffness or [wall("stiffness")] == close(stiffness)
        assert [wall("vertical_load"), wall("vertical_load") / wall("area") / 1000] == close(load, stress)
        assert [strength.f_vm, strength.zeta_n, strength.capacity_kn] == close(f_vm, zeta, capacity)
        assert result.holds is (shear * scale <= capacity)


@pytest.mark.parametrize(
    "name, weight, storeys",
    [  # walls, floor or roof, G, H, F, V
        ("C6", 993.2, [(883.1, 110.2, 993.2, 3, 228.4, 228.4)]),
        ("C7", 1242, [(462.0, 210.6, 880.2, 3.3, 290.1, 559.1), (415.3, 220.0, 427.6, 6.3, 269.0, 269.0)]),
    ],
)
def test_weights_and_storey_shears(name, weight, storeys):
    sheet = case(name).sheet("appendix_a")
    assert [of_house(sheet, "equivalent_weight")] == close(weight)
    for level, expected in enumerate(storeys, 1):
        names = ("walls_weight", "floor_weight", "mass", "level", "force", "storey_shear")
        assert [of_floor(sheet, level, each) for each in names] == close(*expected)


@pytest.mark.parametrize("house", [c6, c7])
def test_the_width_table_does_not_reach_c6_or_c7(house):
    found = survey(changed(house, NO_LOADS))
    assert any(gap.why and "does not apply" in gap.why.en for gap in found.missing)
