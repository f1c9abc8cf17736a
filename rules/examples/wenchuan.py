"""Made-up designs for the Wenchuan guideline. None of them is to be built."""

from __future__ import annotations

from rules.engine import Text
from rules.engine.fact import Json
from rules.examples.builder import MadeUp, layout, on_walls
from rules.examples.liaoning import built_of
from rules.wenchuan_2008 import STANDARD

Answers = dict[str, Json]


def _of(prefix: str, **values: Json) -> Answers:
    return {f"{prefix}.{name}": value for name, value in values.items()}


def rings(kind: str) -> Answers:
    return _of("ring", plinth=kind, middle=kind, floor=kind, roof=kind)


# What most of these designs share. Each keeps only the answers that its own rules ask for.
USUAL: Answers = {
    "survey.purpose": "design",
    "house.use": "dwelling",
    **_of(
        "site",
        intensity="7",
        ground="favourable",
        soil="firm",
        on_rock=False,
        frost_depth_mm="none",
        water_highest_mm="none",
    ),
    "site.province": "other",
    "load.snow_kpa": 0.6,
    **_of("capacity", method="table", loads="standard"),
    **_of(
        "footing",
        material="brick",
        depth_mm=600,
        width_mm=700,
        height_mm=450,
        wall_mm=400,
        mortar_mpa=10,
        brick_mpa=15,
        step_width_mm="none",
    ),
    **_of("plinth", above_ground_mm=600, above_floor_mm=300),
    **_of("damp", kind="ring", below_floor_mm=60),
    **_of("pier", bearing_m=1.8, non_bearing_m=1.8, bearing_end_m=1.4, non_bearing_end_m=1.05, inner_corner_m="none"),
    **rings("reinforced_brick"),
    **_of(
        "ring",
        mortar_mpa=7.5,
        layer_mm=30,
        band_mm=50,
        bars=2,
        bar_mm=6,
        timber_depth_mm=50,
        timber_width_mm=150,
        post_tie_mm=6,
    ),
    **_of("junction_tie", kind="bars", spacing_mm=500, bars=2, diameter_mm=6, reach_mm=1000),
    **_of("earth", mat_spacing_mm=500, mat_reach_mm=1000, corner_post_mm=120),
    **_of("partition", length_m="none", top_fixing_mm=1000),
    **_of("lintel", kind="precast", bearing_mm=240),
    **_of("opening", door_blocks=3, window_blocks=2),
    "parts.unanchored_height_mm": "none",
    **_of(
        "roof",
        frame="purlins_on_walls",
        form="double",
        rise_m=1.4,
        attic=False,
        covering="flat_tile",
        bed_mm="none",
        ceiling="board",
    ),
    **_of("roof", beam_bearing_mm="none", purlin_joint="lapped_dogged", dog_mm=10, eaves_ties=3),
    **_of("roof", pad="timber", pad_length_mm=400, pad_width_mm=240, pad_thickness_mm=60),
    **_of("floor", kind="timber", joist_joint="lapped_dogged", joist_bearing_mm=240, beam_bearing_mm="none"),
    **_of("seat", plate_length_mm=500, plate_width_mm=370, plate_thickness_mm=60, strengthening="other"),
    **_of("gable", anchors=5, anchor_length_mm=350),
    **_of("post", tip_mm=180, base="keyed", base_depth_mm=250),
}


def brick() -> Answers:
    house = USUAL | layout([3.6, 3.3, 3.6], 6.0, [3.0], 3.3) | {"house.system": "masonry"}
    return built_of(house, "fired_solid", 240, 240, 2.5)


def brick_two_storeys(mortar: float = 7.5) -> Answers:
    """Trusses on the long walls, and the floor on the cross walls."""
    house = USUAL | layout([3.9, 3.9, 3.9], 6.0, [3.0, 3.0], 6.3) | {"house.system": "masonry", "site.intensity": "8"}
    house |= {
        "roof.frame": "truss",
        "roof.beam_bearing_mm": 240,
        "seat.strengthening": "none",
        "pier.bearing_end_m": 1.2,
    }
    house = built_of(house, "fired_solid", 240, 240, mortar, bearing=None)
    return (
        house
        | on_walls(house, "wall.bearing", True, storey=1)
        | on_walls(house, "wall.bearing", True, "long", storey=2)
        | on_walls(house, "wall.openings", "1.5x1.5*3", "front")
    )


def timber() -> Answers:
    house = USUAL | layout([3.6, 3.6, 3.6], 6.0, [3.0], 3.2) | {"house.system": "timber", "roof.frame": "truss"}
    return built_of(house, "fired_solid", 240, 240, 2.5, bearing=None)


def through_tenon() -> Answers:
    house = timber() | {"roof.frame": "through_tenon", "roof.covering": "small_tile", "capacity.method": "calculation"}
    house |= _of("post", shape="round", size_mm=200, mortised_end_mm=180)
    return house | _of("tenon", joint="dovetail", ties_spliced=False, through_width_mm=55, half_depth_mm="none")


def earth() -> Answers:
    house = USUAL | layout([3.6, 3.6, 3.6], 5.0, [2.6], 2.8) | {"house.system": "earth", "roof.rise_m": 1.15}
    house |= {"footing.material": "flat_rubble", "ring.middle": "timber", "ring.roof": "timber", "lintel.kind": "plank"}
    return built_of(house, "adobe", 400, 250, 1) | on_walls(house, "lintel.plank_depth_mm", 90)


def stone() -> Answers:
    house = USUAL | layout([3.6, 3.6, 3.6], 5.4, [3.0], 3.3) | {"house.system": "stone", "footing.material": "dressed"}
    house |= rings("mortar_band") | {"ring.bar_mm": 10, "footing.wall_mm": 240, "rubble.thickness_mm": 180}
    house |= _of("stone", dressing="coarse", width_mm=240, height_mm=220, length_mm=550, face_hollow_mm=15)
    house |= _of("stone", bed_hollow_mm=15, section_tolerance_mm=5, length_tolerance_mm=5)
    return built_of(house, "coarse_stone", 240, 240, 5)


class Example(MadeUp):
    standard = STANDARD


EXAMPLES = (
    Example("design-brick-meets", Text("三间砖木房设计", "a design for three brick bays"), brick),
    Example(
        "design-brick-two-storeys-revise",
        Text("砂浆偏弱的二层砖木房设计", "a design for two brick storeys in too weak a mortar"),
        lambda: brick_two_storeys(5),
    ),
    Example(
        "design-brick-thick-walls-incomplete",
        Text("表中查不到的三七墙设计", "a design whose thick outer walls are in no width table"),
        lambda: brick() | on_walls(brick(), "wall.thickness_mm", 370, "outer"),
    ),
    Example(
        "design-brick-slab-out-of-scope",
        Text("预制板屋面的砖房设计", "a design with a roof of precast planks"),
        lambda: brick() | {"roof.frame": "planks", "roof.form": "flat", "roof.slab_mm": 120},
    ),
    Example("design-truss-meets", Text("木柱木屋架房设计", "a design with posts and trusses"), timber),
    Example(
        "design-through-tenon-meets", Text("穿斗木构架房设计", "a design with through-tenon frames"), through_tenon
    ),
    Example(
        "design-post-and-beam-meets",
        Text("木柱木梁房设计", "a design with posts and beams"),
        lambda: timber() | {"roof.frame": "beams"},
    ),
    Example("design-earth-meets", Text("土坯房设计", "a design in adobe"), earth),
    Example("design-stone-meets", Text("料石房设计", "a design in dressed stone"), stone),
)
