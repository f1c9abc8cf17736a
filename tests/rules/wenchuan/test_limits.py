"""Each limit of the design clauses: on it, just past it and unanswered. The figures are from the printed clauses."""

import pytest

from rules.engine import YesNo
from rules.wenchuan_2008 import STANDARD
from tests.rules.designs import checked, drawn, outcome
from tests.rules.houses import ADVISORY, MET, NOT_APPLICABLE, NOT_MET, UNKNOWN

# A line without indent names an example and changes it. Each line under it: clause, verb, fact, met, missed.
LIMITS = """
brick
    5.1.2-2 shall wall.openings@1-x1 1.5x2 1.501x2
    5.2.2 shall parts.unanchored_height_mm 500 501
    5.2.3 should wall.openings@1-x1 1.5x2 1.501x2
    5.2.3 should wall.openings@1-front 1.65x1 1.651x1
    5.2.4 shall lintel.bearing_mm 240 239
    5.2.5 should opening.door_blocks 3 2
    5.2.5 should opening.window_blocks 2 1
    5.3.1-1 shall wall.unit_mpa 7.5 7.4
    5.3.1-1 shall footing.brick_mpa 7.5 7.4
    5.3.1-2 shall wall.mortar_mpa 2.5 2.4
    6.2.2-1 should footing.depth_mm 500 499
    6.2.4-1 shall footing.mortar_mpa 2.5 2.4
    6.2.4-1 shall footing.brick_mpa 10 9.9
    6.2.6 shall damp.below_floor_mm 60 59
    6.2.6 shall damp.below_floor_mm 60 61
    7.2.7 shall wall.thickness_mm@1-back 240 239
    7.3.1-1 shall ring.mortar_mpa 5 4.9
    7.3.1-2 should ring.layer_mm 30 29
    7.3.1-3 shall ring.bars 2 1
    7.3.1-3 shall ring.bar_mm 6 5.9
    7.3.8-2 should roof.pad_length_mm 300 299
    7.3.8-2 should roof.pad_width_mm 240 239
    7.3.8-2 should roof.pad_thickness_mm 30 29
    5.1.1 should plan.shape rectangle irregular
    5.1.2-5 shall roof.frame truss truss_without_chord
    5.1.3 shall house.system masonry mixed
    5.1.3 shall wall.material@1-back sand_lime adobe
    6.1.1 shall site.ground ordinary dangerous
    6.1.1 should site.ground ordinary unfavourable
    6.1.4 should site.special_soil treated untreated
    6.2.1 shall footing.material concrete weak
    6.2.3-4 shall footing.material split_cobble whole_cobble
    7.2.4-2 should roof.form double single
    7.2.4-2 should roof.covering small_tile slate
    7.2.5-1 shall ring.plinth concrete none
    7.2.5-1 shall ring.roof reinforced_brick timber
    7.3.4 shall lintel.kind precast plank
    7.3.8-1 shall roof.form double single
    7.3.8-3 shall roof.purlin_joint lapped loose
brick bay.width_m=4
    5.2.3 should wall.openings@1-front 1.8x1 1.801x1
brick wall.material=fly_ash footing.mortar_mpa=5
    5.3.1-1 shall wall.unit_mpa 15 14.9
    5.3.1-2 shall wall.mortar_mpa 5 4.9
    6.2.4-1 shall wall.mortar_mpa 5 5.1
brick roof.purlin_joint=spliced
    5.2.1 shall roof.purlin_bearing_mm 120 119
brick site.intensity=9
    5.2.2 shall parts.unanchored_height_mm 400 401
    5.2.4 shall lintel.bearing_mm 360 359
    7.2.5-2 shall ring.middle reinforced_brick none
    7.3.1-1 shall ring.mortar_mpa 7.5 7.4
brick site.soil=soft cushion.material=clay cushion.thickness_mm=200 cushion.bottom_margin_mm=500
    6.1.3-2 shall cushion.organic_percent 5 5.1
    6.1.3-3 should cushion.thickness_mm 3000 3001
    6.1.3-4 shall cushion.bottom_margin_mm 140 139
    6.1.3-4 should cushion.top_margin_mm 300 299
brick site.soil=saturated cushion.material=lime_earth cushion.thickness_mm=1000 cushion.top_margin_mm=300
    6.1.3-2 should cushion.lime_percent 20 19
    6.1.3-2 should cushion.lime_percent 30 31
    6.1.3-2 shall cushion.lime_grain_mm 5 5.1
    6.1.3-4 shall cushion.bottom_margin_mm 501 500
brick site.frost_depth_mm=800 footing.frost_protected=no
    6.2.2-2 should footing.depth_mm 800 799
brick site.water_highest_mm=700 site.water_lowest_mm=900
    6.2.2-3 should footing.depth_mm 699 700
    6.2.2-3 should footing.depth_mm 1100 1099
brick footing.material=lime_earth
    6.2.4-2 should footing.height_mm 300 299
    6.2.4-2 should footing.width_mm 700 699
brick damp.kind=mortar damp.thickness_mm=20 damp.sand_parts=2.5 damp.waterproofer_percent=5
    6.2.6 should damp.thickness_mm 20 19
    6.2.6 should damp.sand_parts 2.5 2.6
    6.2.6 should damp.waterproofer_percent 5 4.9
brick footing.material=flat_rubble footing.step_width_mm=100 footing.step_height_mm=300 footing.step_courses=2
    6.2.3-1 shall footing.height_mm 100 99
    6.2.3-1 should footing.step_width_mm 100 101
    6.2.3-1 shall footing.step_height_mm 150 149
    6.2.3-1 shall footing.step_courses 2 1
    6.2.3-2 shall footing.step_lap_percent 66.7 66.6
brick footing.material=dressed footing.step_width_mm=100 footing.step_height_mm=400 footing.step_courses=2
    6.2.3-1 should footing.step_width_mm 200 201
    6.2.3-3 shall footing.step_lap_percent 50 49.9
brick footing.material=dressed footing.step_height_mm=400 footing.step_courses=1
    6.2.3-1 should footing.step_width_mm 120 121
brick junction_tie.kind=none
    7.3.2 shall plan.depth_m 7.2 7.201
    7.3.2 shall bay.width_m@1 7.2 7.201
brick site.intensity=8
    7.2.4-3 shall roof.frame - purlins_on_walls
    7.3.1-1 shall ring.mortar_mpa 7.5 7.4
    7.3.2 shall junction_tie.spacing_mm 750 751
    7.3.2 shall junction_tie.bars 2 1
    7.3.2 shall junction_tie.diameter_mm 6 5.9
    7.3.2 should junction_tie.reach_mm 750 749
brick site.intensity=8 junction_tie.kind=mesh junction_tie.mesh_pitch_mm=200
    7.3.2 shall junction_tie.diameter_mm 4 3.9
    7.3.2 shall junction_tie.mesh_pitch_mm 200 201
brick partition.length_m=5.001 partition_tie.kind=bars partition_tie.spacing_mm=750 partition_tie.bars=2 \
partition_tie.diameter_mm=6 partition_tie.reach_mm=500
    7.3.3 shall partition_tie.spacing_mm 750 751
    7.3.3 shall partition_tie.bars 2 1
    7.3.3 shall partition_tie.diameter_mm 6 5.9
    7.3.3 should partition_tie.reach_mm 500 499
    7.3.3 shall partition.top_fixing_mm 1000 1001
    7.2.6-3 shall partition.top_fixing_mm 2000 none
brick partition_tie.kind=mesh partition_tie.spacing_mm=750 partition_tie.mesh_pitch_mm=200 \
partition_tie.diameter_mm=4 partition_tie.reach_mm=500 partition.top_fixing_mm=2000
    7.3.3 shall partition.length_m 5 5.001
brick lintel.kind=reinforced
    7.3.4-1 should lintel.bar_spacing_mm 100 101
    7.3.4-2 should lintel.layer_mm 30 29
    7.3.4-2 shall lintel.layer_mortar_mpa 5 4.9
    7.3.4-3 should lintel.masonry_mortar_mpa 5 4.9
    7.3.4-1 should lintel.bearing_mm 240 239
brick_two_storeys floor.beam_bearing_mm=240
    5.1.2-2 shall wall.openings@2-front 1.95x1*3 1.951x1*3
    5.2.1 shall roof.beam_bearing_mm 240 239
    5.2.1 shall floor.beam_bearing_mm 240 239
    5.2.1 shall floor.joist_bearing_mm 120 119
    5.1.2-1 shall wall.present@1-x1 yes no
    7.2.5-1 shall ring.floor reinforced_brick none
    7.2.8 should plan.depth_m 5.999 6
    7.3.5-1 should seat.plate_length_mm 500 499
    7.3.5-1 shall seat.plate_length_mm 500 none
    7.3.5-1 should seat.plate_width_mm 240 239
    7.3.5-1 should seat.plate_thickness_mm 60 59
    7.3.6-2 shall floor.joist_joint lapped loose
timber roof.purlin_joint=spliced
    5.2.1 shall roof.purlin_bearing_mm 60 59
    8.2.4 should roof.rise_m 1.732 1.733
    8.2.9 shall wall.bearing@1-left no yes
    8.2.10 shall wall.thickness_mm 180 179
    8.2.11 should post.tip_mm 150 149
    8.2.6 shall post.base plain none
    8.2.7 shall ring.roof timber none
    8.3.1 should post.base keyed plain
    8.3.1 shall post.base_depth_mm 200 199
    8.3.2 shall ring.bar_mm 6 5
    8.3.3-1 shall ring.post_tie_mm 6 5.9
    8.3.4 shall partition.top_fixing_mm 1000 1001
    8.3.5-1 should gable.anchors 5 4
    8.3.5-2 shall gable.anchor_length_mm 300 299
    8.3.11-1 should roof.dog_mm 8 7.9
timber house.storeys=2 wall.present@2-x1=no wall.present@2-x2=no floor.joist_joint=spliced
    5.2.1 shall floor.joist_on_beam_mm 60 59
timber house.eaves_height_m=2.2 gable.anchors=3
    8.3.5-1 should gable.anchors 3 2
    8.3.5-1 should roof.rise_m 1.4 1.401
timber site.intensity=8 house.eaves_height_m=2.2
    8.3.5-1 should gable.anchors 5 4
    8.3.11-1 should roof.dog_mm 10 9.9
    8.3.2 shall junction_tie.spacing_mm 750 751
timber site.intensity=9
    8.3.11-1 should roof.dog_mm 12 11.9
    8.2.7 shall ring.middle timber none
timber wall.material=adobe ring.roof=timber
    8.2.10 shall wall.thickness_mm 250 249
    8.2.5 shall plinth.above_ground_mm 1 0
    8.3.2 shall earth.mat_spacing_mm 500 501
timber wall.material=coarse_stone
    8.2.10 shall wall.thickness_mm 240 239
    8.3.2 shall ring.bar_mm 8 7.9
through_tenon tenon.joint=plain strap.thickness_mm=2 strap.bolts=2 strap.bolt_mm=12
    8.3.6-2 shall strap.thickness_mm 2 1.9
    8.3.6-2 shall strap.bolts 2 1
    8.3.6-2 shall strap.bolt_mm 12 11.9
    8.3.6-5 shall tenon.through_width_mm 50 49.9
    8.3.6-5 shall tenon.through_width_mm 60 60.1
    8.3.6-5 shall tenon.half_depth_mm 30 29.9
    8.3.6-5 shall tenon.half_depth_mm 60 60.1
through_tenon tenon.ties_spliced=yes strap.thickness_mm=2 strap.width_mm=60 strap.bolts=2 \
strap.bolt_mm=12 post.shape=square post.size_mm=180
    8.3.6-4 should strap.thickness_mm 2 1.9
    8.3.6-4 should strap.width_mm 60 59
    8.3.6-4 shall strap.bolts 2 1
    8.3.6-4 shall strap.bolt_mm 12 11.9
    8.3.6-5 shall tenon.through_width_mm 45 44.9
    8.3.6-5 shall tenon.through_width_mm 54 54.1
    8.3.6-5 shall tenon.half_depth_mm 30 29.9
    8.3.6-5 shall tenon.half_depth_mm 54 54.1
earth wall.buttress_depth_mm=none
    5.1.3 shall wall.material@1-back adobe rammed_earth
    6.2.5 shall plinth.above_ground_mm 500 499
    6.2.5 shall plinth.above_floor_mm 200 199
    9.2.2 shall wall.thickness_mm@1-x1 250 249
    9.2.2 shall wall.thickness_mm@1-left 250 249
    9.2.4 shall wall.openings@1-front 1.5x1 1.501x1
    9.2.6 should roof.rise_m 1.443 1.444
    9.2.8-1 shall ring.roof reinforced_brick mortar_band
    9.2.9-1 shall roof.eaves_ties 3 2
    9.2.10 should wall.thickness_mm@1-back 400 399
    9.2.10 should wall.thickness_mm@1-x1 250 249
    9.3.2-1 shall ring.mortar_mpa 5 4.9
    9.3.2-3 should ring.layer_mm 30 29
    9.3.2-2 shall ring.bar_mm 6 5.9
    9.3.2-5 shall ring.timber_depth_mm 40 39
    9.3.2-5 shall ring.timber_width_mm 120 119
    9.3.3 shall earth.mat_spacing_mm 500 501
    9.3.3 shall earth.mat_reach_mm 1000 999
    9.3.7-1 shall roof.pad_length_mm 400 399
    9.3.7-1 shall roof.pad_width_mm 200 199
    9.3.7-1 shall roof.pad_thickness_mm 60 59
    9.3.8 shall roof.rise_m 1.2 1.201
    9.3.11 shall gable.anchor_length_mm 300 299
earth site.intensity=8(0.30g) ring.middle=mortar_band
    9.2.4 shall wall.openings@1-front 1.2x1 1.201x1
    9.2.5-2 shall roof.frame - purlins_on_walls
    9.2.8-2 shall ring.middle timber reinforced_brick
    9.3.1 shall earth.corner_post_mm 120 119
    9.3.1 shall earth.corner_post_mm 120 none
    9.3.2-1 shall ring.mortar_mpa 7.5 7.4
    9.3.2-4 shall ring.band_mm 50 49
earth wall.material=rammed_earth rammed.jamb_mat_spacing_mm=500 rammed.jamb_mat_reach_mm=1000 \
rammed.dowel_spacing_mm=500 rammed.dowel_length_mm=400
    9.2.8-1 shall ring.roof timber reinforced_brick
    9.3.5 should rammed.jamb_mat_spacing_mm 500 501
    9.3.5 shall rammed.jamb_mat_reach_mm 1000 999
    9.3.9 shall rammed.dowel_spacing_mm 500 none
    9.3.9 should rammed.dowel_spacing_mm 500 501
    9.3.9 should rammed.dowel_length_mm 400 399
earth roof.frame=truss roof.beam_bearing_mm=370 wall.bearing=yes
    9.3.6-1 shall roof.beam_bearing_mm 370 369
    9.3.6-1 should seat.plate_width_mm 370 369
    9.3.6-1 shall wall.thickness_mm@1-back 370 369
earth house.storeys=2 wall.present@2-x1=no wall.present@2-x2=no wall.thickness_mm=400 roof.beam_bearing_mm=none
    9.3.6-1 shall floor.beam_bearing_mm 370 369
stone partition.length_m=3
    5.3.1-2 shall wall.mortar_mpa 2.5 2.4
    10.2.1-1 shall wall.thickness_mm@1-x1 240 239
    10.2.5-1 shall ring.roof mortar_band reinforced_brick
    10.2.7-1 should stone.width_mm 240 239
    10.2.7-1 should stone.height_mm 220 219
    10.2.7-1 should stone.length_mm 440 439
    10.2.7-1 should stone.length_mm 660 661
    10.2.8 should wall.thickness_mm@1-back 240 239
    10.3.1-1 shall ring.mortar_mpa 5 4.9
    10.3.1-2 should ring.band_mm 50 49
    10.3.2-2 shall junction_tie.spacing_mm 700 701
    10.3.2-2 shall junction_tie.bars 2 1
    10.3.2-2 shall junction_tie.diameter_mm 6 5.9
    10.3.2-2 should junction_tie.reach_mm 1000 999
    10.3.8 shall partition.top_fixing_mm 1000 1001
stone wall.material=flat_rubble wall.thickness_mm=400
    10.2.7-2 should rubble.thickness_mm 150 149
    10.2.8 should wall.thickness_mm@1-back 400 399
stone site.intensity=8 lintel.kind=reinforced
    10.2.4-2 shall roof.frame - purlins_on_walls
    10.2.5-2 shall ring.middle mortar_band none
    10.3.1-1 shall ring.mortar_mpa 7.5 7.4
    10.3.3-1 should lintel.bar_spacing_mm 100 101
    10.3.3-2 should lintel.layer_mm 40 39
    10.3.3-2 shall lintel.layer_mortar_mpa 5 4.9
    10.3.3-2 should lintel.bearing_mm 300 299
    10.3.3-3 should lintel.masonry_mortar_mpa 5 4.9
stone roof.frame=truss roof.beam_bearing_mm=240 seat.strengthening=none
    10.2.9 should plan.depth_m 4.8 4.801
    10.3.4-1 should seat.plate_width_mm 240 239
    10.3.7 shall gable.anchor_length_mm 300 299
stone roof.beam_bearing_mm=240 seat.strengthening=pilaster pilaster.width_mm=400 pilaster.depth_mm=200
    10.2.9 should pilaster.width_mm 400 399
    10.2.9 should pilaster.depth_mm 200 199
"""


def rows():
    name, given = None, {}
    for line in LIMITS.strip().splitlines():
        if line.startswith(" "):
            yield pytest.param(name, given, *line.split(), id=f"{name} {line.strip()}")
        else:
            name, *pairs = line.split()
            given = dict(pair.split("=") for pair in pairs)


def holds_then_misses(name, given, clause, key, on, past, miss=NOT_MET):
    assert outcome(drawn(name, given, {key: past}), clause, key) is miss
    if on != "-":
        assert outcome(drawn(name, given, {key: on}), clause, key) in (MET, NOT_APPLICABLE)
        assert outcome(drawn(name, given, {key: None}), clause, key) is UNKNOWN


@pytest.mark.parametrize(("name", "given", "clause", "verb", "key", "on", "past"), list(rows()))
def test_limit(name, given, clause, verb, key, on, past):
    holds_then_misses(name, given, clause, key, on, past, NOT_MET if verb == "shall" else ADVISORY)


ZONES = {6: ("6",), 7: ("7", "7(0.15g)"), 8: ("8", "8(0.30g)"), 9: ("9",)}
PIERS = """
brick  7.2.3  pier.bearing_m          800 800 1000 1300
brick  7.2.3  pier.bearing_end_m      800 800 1000 1300
brick  7.2.3  pier.non_bearing_end_m  800 800 800 1000
brick  7.2.3  pier.inner_corner_m     800 800 1200 1800
timber 8.2.3  pier.non_bearing_m      800 1000 1200 1500
timber 8.2.3  pier.non_bearing_end_m  800 1000 1000 1000
timber 8.2.3  pier.inner_corner_m     800 1000 1500 2000
earth  9.2.3  pier.bearing_m          1000 1200 1400
earth  9.2.3  pier.bearing_end_m      1000 1200 1400
earth  9.2.3  pier.non_bearing_end_m  1000 1000 1000
earth  9.2.3  pier.inner_corner_m     1000 1200 1500
stone  10.2.3 pier.bearing_m          1000 1000 1000
stone  10.2.3 pier.bearing_end_m      1000 1000 1200
stone  10.2.3 pier.non_bearing_end_m  1000 1000 1000
stone  10.2.3 pier.inner_corner_m     1000 1000 1200
"""


@pytest.mark.parametrize("line", PIERS.strip().splitlines())
def test_piers(line):
    name, clause, key, *figures = line.split()
    for degree, mm in enumerate(map(int, figures), 6):
        for zone in ZONES[degree]:
            holds_then_misses(name, {"site.intensity": zone}, clause, key, f"{mm} mm", f"{mm - 1} mm", ADVISORY)


@pytest.mark.parametrize(
    ("name", "clause", "intensity", "thickness", "bars", "diameter"),
    [
        *(
            ("earth", "9.3.2-2", degree, thickness, bars, 6)
            for thickness, row in ((400, "222"), (401, "223"), (600, "223"), (601, "234"))
            for degree, bars in zip("678", map(int, row), strict=True)
        ),
        *(
            ("stone", "10.3.1-3", degree, thickness, bars, diameter)
            for thickness, bars in ((300, 2), (301, 3))
            for degree, diameter in (("6", 8), ("7", 8), ("8", 10))
        ),
    ],
)
def test_ring_bars(name, clause, intensity, thickness, bars, diameter):
    given = {
        "site.intensity": intensity,
        "wall.thickness_mm@1-back": thickness,
        "ring.bars": bars,
        "ring.bar_mm": diameter,
    }
    holds_then_misses(name, given, clause, "ring.bars", bars, bars - 1)
    holds_then_misses(name, given, clause, "ring.bar_mm", diameter, diameter - 0.1)


@pytest.mark.parametrize("line", ["fine 2 10 3 5", "semi_fine 10 15 3 5", "coarse 20 20 5 7", "rough - 25 10 15"])
def test_table_10_2_7(line):
    grade, *figures = line.split()
    for key, most in zip(("face_hollow", "bed_hollow", "section_tolerance", "length_tolerance"), figures, strict=True):
        given = {"stone.dressing": grade, "stone.bed_hollow_mm": 1, "stone.section_tolerance_mm": 1}
        if most != "-":
            holds_then_misses("stone", given, "10.2.7-1", f"stone.{key}_mm", most, f"{most}.1")


def lintel(width, thickness, **answers):
    return {"wall.openings": f"{width}x1", "wall.thickness_mm": thickness} | {
        f"lintel.{k}": v for k, v in answers.items()
    }


@pytest.mark.parametrize(
    ("name", "clause", "material", "thickness", "width", "above", "bars", "diameter"),
    [
        ("brick", "7.3.4-1", "fired_solid", 240, 1.5, 0.5, 3, 6),
        ("brick", "7.3.4-1", "fired_solid", 240, 1.5, 0.499, 4, 6),
        ("brick", "7.3.4-1", "fired_solid", 240, 1.8, 0.6, 3, 6),
        ("brick", "7.3.4-1", "fired_solid", 240, 1.501, 0.301, 3, 8),
        ("stone", "10.3.3-1", "coarse_stone", 240, 1.5, 0.3, 4, 6),
        ("stone", "10.3.3-1", "coarse_stone", 240, 1.8, 0.9, 4, 6),
        ("stone", "10.3.3-1", "coarse_stone", 240, 1.8, 0.899, 4, 8),
        ("timber", "8.3.13-1", "fired_solid", 240, 1.5, 0.5, 2, 6),
        ("timber", "8.3.13-1", "fired_solid", 370, 1.5, 0.5, 3, 6),
        ("timber", "8.3.13-1", "fired_solid", 490, 1.5, 0.5, 3, 6),
        ("timber", "8.3.13-2", "fine_stone", 240, 1.5, 0.5, 2, 6),
        ("timber", "8.3.13-2", "flat_rubble", 400, 1.5, 0.5, 3, 6),
    ],
)
def test_lintel_bars(name, clause, material, thickness, width, above, bars, diameter):
    given = lintel(width, thickness, kind="reinforced", wall_above_m=above, bars=bars, bar_mm=diameter)
    given |= {"wall.material": material}
    holds_then_misses(name, given, clause, "lintel.bars", bars, bars - 1)
    holds_then_misses(name, given, clause, "lintel.bar_mm", diameter, diameter - 0.1)


@pytest.mark.parametrize(
    "line",
    [
        "timber 8.3.13-3 240 35 5 45 45 4 60",
        "timber 8.3.13-3 370 35 8 45 45 6 60",
        "timber 8.3.13-3 500 35 10 45 45 8 60",
        "timber 8.3.13-3 700 35 12 45 45 10 60",
        "earth 9.3.4-1 250 90 2 120 110 0 0",
        "earth 9.3.4-1 370 75 3 105 95 3 120",
        "earth 9.3.4-1 400 75 5 90 95 4 115",  # between two rows
        "earth 9.3.4-1 500 65 5 90 85 4 115",
        "earth 9.3.4-1 700 60 8 80 75 6 100",
    ],
)
def test_timber_lintels(line):
    name, clause, *figures = line.split()
    thickness, *sizes = map(int, figures)
    for width, (depth, poles, diameter) in ((1.2, sizes[:3]), (1.201, sizes[3:]), (1.5, sizes[3:])):
        holds_then_misses(
            name, lintel(width, thickness, kind="plank"), clause, "lintel.plank_depth_mm", depth, depth - 1
        )
        given = lintel(width, thickness, kind="poles", poles=poles or 9, pole_mm=diameter or 200)
        if poles:
            holds_then_misses(name, given, clause, "lintel.poles", poles, poles - 1)
            holds_then_misses(name, given, clause, "lintel.pole_mm", diameter, diameter - 1)
        else:
            assert outcome(drawn(name, given), clause) is NOT_MET


@pytest.mark.parametrize(
    ("name", "clause", "given"),
    [
        ("brick", "7.3.4-1", lintel(1.801, 240, kind="reinforced", wall_above_m=1, bars=9, bar_mm=12)),
        ("brick", "7.3.4-1", lintel(1.5, 240, kind="reinforced", wall_above_m=0.3, bars=9, bar_mm=12)),
        ("stone", "10.3.3-1", lintel(1.5, 240, kind="reinforced", wall_above_m=0.299, bars=9, bar_mm=12)),
        ("timber", "8.3.13-3", lintel(1.501, 240, kind="plank", plank_depth_mm=300)),
        ("earth", "9.3.4-1", lintel(1.2, 701, kind="plank", plank_depth_mm=300)),
    ],
)
def test_a_lintel_table_is_not_extrapolated(name, clause, given):
    found = checked(name, given)
    assert any(gap.reason == "off_table" for each in found.findings if each.clause == clause for gap in each.gaps)
    assert found.conclusion.id != "meets"


@pytest.mark.parametrize("name", ["brick", "brick_two_storeys", "timber", "through_tenon", "earth", "stone"])
def test_each_yes_or_no_detail_counts(name):
    asked = checked(name).asked
    details = [fact for fact in STANDARD.facts.values() if isinstance(fact, YesNo) and fact.sound is not None]
    for fact in (fact for fact in details if fact.id in asked and fact.id != "roof.purlins_project"):
        found = checked(name, {fact.id: not fact.sound})
        missed = [each for each in found.findings if fact in each.check.about and each.outcome in (NOT_MET, ADVISORY)]
        assert missed, fact.id
        advised = "incomplete" if fact.id == "house.stepped" else "meets"  # which waits for an engineer
        assert found.conclusion.id == ("revise" if any(each.check.binding for each in missed) else advised), fact.id
