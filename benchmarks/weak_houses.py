"""Made-up houses with faults drawn at random, for trying the planner. None of them exists."""

from __future__ import annotations

from random import Random

from rules.engine import Choice, Number, YesNo
from rules.engine.fact import Json
from rules.examples import liaoning
from rules.examples.builder import layout, on_walls, otherwise_sound, walls
from rules.liaoning_2021 import STANDARD

_KINDS = (liaoning.brick, liaoning.brick_two_storeys, liaoning.timber, liaoning.stone, liaoning.earth, liaoning.mixed)
_TOO_LITTLE: dict[str, Json] = {
    "pier.non_bearing_m": 0.5,
    "pier.non_bearing_end_m": 0.5,
    "lintel.bearing_mm": 120,
    "earth.corner_post_mm": "none",
    "gable.anchors": 1,
    "roof.purlin_joint": "loose",
    "roof.beam_bearing_mm": 120,
}


def weak_house(seed: int) -> dict[str, Json]:
    """Every question that a sound house is asked has an answer, though a few may be "cannot tell"."""
    random = Random(seed)
    house = _KINDS[seed % len(_KINDS)]()
    if house["house.system"] == "masonry":
        heights = [3.0] * house["house.storeys"]
        house |= layout([random.choice((3.3, 3.6))] * random.randint(3, 6), 6.6, heights, sum(heights) + 0.3)
        house = liaoning.built_of(house, "fired_solid", random.choice((240, 370)), 240, random.choice((0.4, 1, 2.5, 5)))
        house |= on_walls(house, "wall.openings", f"1.5x1.5*{house['plan.bays']}", "front")
        house |= {"pier.non_bearing_m": 1.5, "pier.non_bearing_end_m": 0.9}
    house["site.intensity"] = random.choice(("6", "7", "7(0.15g)", "7(0.15g)", "8"))
    house |= {"earth.corner_post_mm": 120, "capacity.method": random.choice(("calculation",) * 4 + ("table",))}
    if house["roof.frame"] == "purlins_on_walls" and random.random() < 0.3:
        house |= {"roof.frame": random.choice(("truss", "truss_without_chord")), "roof.beam_bearing_mm": 240}
        house |= on_walls(house, "wall.bearing", True, "long") | {"pier.bearing_m": 1.5, "pier.bearing_end_m": 1.2}
    house["mortar.source"] = random.choice(("tested", "tested", "estimated"))
    for inner in walls(house, "inner", storey=1):
        if random.random() < 0.3:
            house |= on_walls(house, "wall.present", False, inner.partition("-")[2])
    house |= otherwise_sound(STANDARD, house)
    open_to_fault = [key for key in house if _faults(key)]
    for key in random.sample(open_to_fault, random.randint(0, 6)):
        house[key] = "cannot_tell" if random.random() < 0.08 else random.choice(_faults(key))
    return house | otherwise_sound(STANDARD, house)


def by_tape_alone(seed: int) -> dict[str, Json]:
    """The same house with nothing tested or opened up, as most are surveyed."""
    house, mortar = weak_house(seed), ("0~1", "1~2.5")[seed // len(_KINDS) % 2]
    for key in house:
        fact = STANDARD.facts[key.partition("@")[0]]
        if fact.hidden or fact.id in ("ring.plinth", "walls.toothing", "wall.unit_mpa"):
            house[key] = "cannot_tell"
        elif fact.id == "wall.mortar_mpa":
            house[key] = mortar
    house["mortar.source"] = "estimated"
    return house | otherwise_sound(STANDARD, house)


def _faults(key: str) -> list[Json]:
    fact = STANDARD.facts[key.partition("@")[0]]
    if fact.id.startswith("ring.") and isinstance(fact, Choice):
        return ["none"]
    if fact.id in _TOO_LITTLE:
        return [_TOO_LITTLE[fact.id]]
    if fact.sound is None:
        return []
    if isinstance(fact, YesNo):
        return [not fact.sound]
    if isinstance(fact, Choice):
        return [each for each in fact.options if each != fact.sound]
    return [0.5, 2, 4, 8] if isinstance(fact, Number) else []
