"""The usual kinds of house in Liaoning's villages, from which a survey can start.

A type offers layout and materials for confirmation. It offers no condition, no strength, and no size of the plan.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from rules.engine import Text
from webapp.survey.placing import USUAL_BAY_M

TYPE = "type"  # the source of its unconfirmed answers
_DOOR = (1.0, 2.1)


class LocalType(NamedTuple):
    name: Text
    says: Text
    bays: int
    roof: dict[str, Any]
    storeys: int = 1
    system: str = "masonry"
    material: str = "fired_solid"
    thickness_mm: tuple[int, int] = (370, 240)  # outer, inner
    long_walls_bear: bool = False
    windows: tuple[tuple[float, float], tuple[float, float] | None] = ((1.5, 1.5), (1.2, 1.2))  # front, back

    def answers(self) -> dict[str, Any]:
        found = {"house.use": "dwelling", "house.system": self.system, "plan.facing": "south"}
        found |= {"plan.shape": "rectangle", "pier.inner_corner_m": "none"}
        return found | {"house.storeys": self.storeys, "plan.bays": self.bays} | self.roof | self._walls()

    def _walls(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        inner = [f"x{n}" for n in range(1, self.bays)]
        for level in range(1, self.storeys + 1):
            for place in ("left", *inner, "right", "front", "back"):
                own = {
                    "material": self.material,
                    "thickness_mm": self.thickness_mm[place in inner],
                    "bearing": self.long_walls_bear or place not in ("front", "back"),
                    "openings": "0.9x2.1@1.2" if place in inner else self._openings(level, place),
                    **({"present": True} if place in inner else {}),
                }
                found |= {f"wall.{name}@{level}-{place}": value for name, value in own.items()}
        return found

    def _openings(self, level: int, place: str) -> str:
        """One in the middle of each bay of a long wall. The door is in the second."""
        window = dict(zip(("front", "back"), self.windows, strict=True)).get(place)
        if window is None:
            return "none"
        sizes = [_DOOR if (level, place, n) == (1, "front", 1) else window for n in range(self.bays)]
        return "; ".join(f"{w:g}x{h:g}@{USUAL_BAY_M * (n + 0.5) - w / 2:.6g}" for n, (w, h) in enumerate(sizes))


def _roof(frame: str, form: str, covering: str, bed_mm: int, ceiling: str = "board") -> dict[str, Any]:
    named = {"frame": frame, "form": form, "covering": covering, "bed_mm": bed_mm, "ceiling": ceiling}
    return {f"roof.{name}": value for name, value in named.items()}


TYPES = {
    "tiled": LocalType(
        Text("四间砖瓦房", "Brick and tile"),
        Text("双坡瓦顶，硬山搁檩", "Four bays; purlins on the walls"),
        4,
        _roof("purlins_on_walls", "double", "flat_tile", 50),
    ),
    "arched": LocalType(
        Text("囤顶房", "Arched roof"),
        Text("三间，弧形泥顶", "Three bays; mud on beams"),
        3,
        _roof("beams", "arched", "mud", 150, "none") | {"roof.purlins_on_cross_walls": True},
        long_walls_bear=True,
    ),
    "flat": LocalType(
        Text("北京平", "Flat roof"),
        Text("三间，混凝土平顶", "Three bays; a concrete slab"),
        3,
        _roof("cast", "flat", "felt", 100, "none") | {"roof.slab_mm": 120},
        long_walls_bear=True,
    ),
    "planks": LocalType(
        Text("二层预制板房", "Two storeys"),
        Text("三间，砖墙、空心板", "Three bays; precast planks"),
        3,
        _roof("planks", "flat", "felt", 100, "none")
        | {"roof.slab_mm": 120, "floor.kind": "planks", "floor.slab_mm": 120},
        storeys=2,
    ),
    "adobe": LocalType(
        Text("土坯房", "Adobe"),
        Text("三间，双坡草顶", "Three bays; thatch"),
        3,
        _roof("purlins_on_walls", "double", "thatch", 50, "none"),
        system="earth",
        material="adobe",
        thickness_mm=(400, 300),
        windows=((1.2, 1.2), None),
    ),
}


def offered(type_id: str) -> dict[str, Any]:
    """Its answers as they are stored, by key; none for a type that is not known."""
    answers = TYPES[type_id].answers() if type_id in TYPES else {}
    return {key: {"value": value, "unconfirmed": TYPE} for key, value in answers.items()}
