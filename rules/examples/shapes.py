"""Made-up Liaoning houses that are not one plain box. None of them exists."""

from __future__ import annotations

from rules.engine import Text
from rules.examples.builder import as_block, layout, on_walls, placed
from rules.examples.liaoning import USUAL, Answers, Example, brick, built_of

MASONRY: Answers = USUAL | {"house.system": "masonry"}
FLAT: Answers = {"roof.form": "flat", "roof.covering": "felt", "roof.bed_mm": 100, "roof.slab_mm": 120}


def rooms(bays: list[float], depth: float, height: float, bearing: str = "cross", **openings: str) -> Answers:
    """One storey for a further block: its walls are blank, but for these and a door in each inner one."""
    block = layout(bays, depth, [height], round(height + 0.3, 2))
    block |= on_walls(block, "wall.bearing", False) | on_walls(block, "wall.bearing", True, bearing)
    block |= on_walls(block, "wall.openings", "none") | on_walls(block, "wall.openings", "0.9x2.1@1.2", "inner")
    return block | {f"wall.openings@1-{place}": each for place, each in openings.items()}


def _main(bays: list[float], heights: list[float], front: str, mortar: float = 2.5) -> Answers:
    house = MASONRY | layout(bays, 6.3, heights, round(sum(heights) + 0.3, 2))
    house = built_of(house, "fired_solid", 370, 240, mortar)
    back = "; ".join(f"1.2x1.2@{sum(bays[:n]) + width / 2 - 0.6:.2f}" for n, width in enumerate(bays))
    house |= on_walls(house, "wall.openings", "0.9x2.1@1.2", "inner") | on_walls(house, "wall.openings", back, "back")
    house = {key: value for key, value in house.items() if key == "pier.inner_corner_m" or not key.startswith("pier.")}
    return house | on_walls(house, "wall.openings", front, "front")


def l_plan() -> Answers:
    house = _main([3.6, 3.3, 3.3, 3.6], [3.0], "0.9x2.1@1.35; 1.5x1.5@4.5; 1x2.1@8.05; 1.5x1.5@11.25")
    wing = rooms([3.0, 3.0], 3.6, 2.8, front="1.2x1.4@1; 1x2.1@4") | {"roof.rise_m": 0.9}
    return house | as_block("b", placed("wing", "front", "start", "right") | wing)


def u_plan() -> Answers:
    front = "0.9x2.1@1.35; 1.5x1.5@4.5; 1x2.1@8.05; 1.5x1.5@11.1; 0.9x2.1@14.85"
    house = _main([3.6, 3.3, 3.3, 3.3, 3.6], [3.0], front) | FLAT | {"roof.frame": "cast"}
    west = rooms([3.0, 3.0], 3.6, 3.0, front="1.2x1.4@1; 1x2.1@4")
    east = rooms([3.6], 3.6, 3.0, front="1.2x1.4@1.2")
    return (
        house
        | as_block("b", placed("wing", "front", "start", "right") | west)
        | as_block("c", placed("wing", "front", "end", "left") | east)
    )


def lean_to() -> Answers:
    house = _main([3.6, 3.3, 3.6], [3.0], "1.5x1.5@1.05; 1x2.1@4.75; 1.5x1.5@7.95")
    house |= {"wall.openings@1-back": "0.9x2@1.35; 1.2x1.2@8.1", "wall.bearing@1-back": True}
    kitchen = rooms([3.6], 2.7, 2.2, "long", back="0.9x0.9@1.35")
    kitchen |= {key: value for key, value in USUAL.items() if key.startswith("roof.")}
    kitchen |= {"roof.frame": "beams", "roof.form": "single", "roof.rise_m": 0.6, "roof.covering": "steel_sheet"}
    kitchen |= {"roof.bed_mm": "none", "roof.beam_bearing_mm": 240, "roof.purlins_on_cross_walls": False}
    return house | as_block("b", placed("lean_to", "back", "start", "front") | kitchen | {"block.same_roof": False})


def set_back() -> Answers:
    house = _main([3.6, 3.6], [3.0, 3.0], "1.5x1.5@1.05; 1.5x1.5@4.65", mortar=5) | FLAT
    house |= {"roof.frame": "planks", "floor.kind": "planks", "floor.slab_mm": 120}
    house |= on_walls(house, "wall.openings", "0.9x2.1@1.2", "right")
    low = rooms([3.3, 3.6], 6.3, 3.0, front="1x2.1@1.15; 1.5x1.5@4.35", back="1.2x1.2@4.5")
    return house | as_block("b", placed("wing", "right", "start", "front") | low)


def stone_and_brick() -> Answers:
    house = brick() | {"rubble.thickness_mm": 180}
    base = {"material": "flat_rubble", "height_m": 0.9, "thickness_mm": 500, "mortar_mpa": 1, "below_sills": True}
    for name, value in base.items():
        house |= on_walls(house, f"wall.base_{name}", value, "outer")
    return house


def shop_front() -> Answers:
    house = _main([3.9, 3.9], [3.3, 3.0], "1.5x1.5@1.2; 1.5x1.5@5.1") | FLAT | {"site.intensity": "7(0.15g)"}
    house |= {"roof.frame": "cast", "floor.kind": "cast", "floor.slab_mm": 120}
    return house | {"wall.openings@1-front": "2.6x2.6@0.85; 2.6x2.6@4.35"}


EXAMPLES = (
    Example("l-plan", Text("带厢房的 L 形砖房", "an L-shaped brick house"), l_plan),
    Example("u-plan", Text("现浇平顶的三合院", "three brick wings under one cast roof"), u_plan),
    Example("lean-to", Text("后接厨房偏厦的砖房", "a brick house with a lean-to kitchen"), lean_to),
    Example("set-back", Text("局部二层的砖房", "a brick house with half an upper storey"), set_back),
    Example("stone-and-brick", Text("下石上砖的房屋", "stone up to the sills and brick above"), stone_and_brick),
    Example("shop-front", Text("底层开大门脸的二层住房", "a home over an open shop front"), shop_front),
)
