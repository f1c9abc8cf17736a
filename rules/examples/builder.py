"""Writing a house's answers briefly: the plan once, then only what is particular."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from rules.engine import Standard, Text, assess, locate, read_answers
from rules.engine.fact import Json


def walls(answers: Mapping[str, Json], *places: str, storey: int | None = None) -> list[str]:
    """Wall ids by place (`left`, `x1`, `front`…) or group (`outer`, `inner`, `cross`, `long`); all if none is named."""
    inner = [f"x{n}" for n in range(1, answers["plan.bays"])]
    mid = ["mid"] if answers.get("plan.shape") == "inner_long_wall" else []
    groups = {
        "outer": ["left", "right", "front", "back"],
        "inner": inner + mid,
        "cross": ["left", *inner, "right"],
        "long": ["front", *mid, "back"],
    }
    chosen = [each for place in places or ("cross", "long") for each in groups.get(place, [place])]
    return [
        f"{level}-{place}"
        for level in ([storey] if storey else range(1, answers["house.storeys"] + 1))
        for place in chosen
    ]


def on_walls(
    answers: Mapping[str, Json], fact: str, value: Json, *places: str, storey: int | None = None
) -> dict[str, Json]:
    return {f"{fact}@{wall}": value for wall in walls(answers, *places, storey=storey)}


def layout(bays: Sequence[float], depth: float, storey_heights: Sequence[float], eaves: float) -> dict[str, Json]:
    """A rectangle with a cross wall on every bay line."""
    answers: dict[str, Json] = {
        "house.storeys": len(storey_heights),
        "plan.bays": len(bays),
        **{f"bay.width_m@{n}": width for n, width in enumerate(bays, 1)},
        "plan.depth_m": depth,
        "plan.shape": "rectangle",
        **{f"storey.height_m@{n}": height for n, height in enumerate(storey_heights, 1)},
        "house.eaves_height_m": eaves,
    }
    return answers | on_walls(answers, "wall.present", True, "inner")


def as_block(letter: str, answers: Mapping[str, Json]) -> dict[str, Json]:
    """A small house's answers as those of a further block."""
    return {f"{id}@{letter}{member}": value for key, value in answers.items() for id, _, member in [key.partition("@")]}


def placed(kind: str, side: str, corner: str, faces: str, offset: float = 0) -> dict[str, Json]:
    """A block that shares a wall with the main one, and is built, roofed and kept as that is."""
    where = {"kind": kind, "side": side, "corner": corner, "offset_m": offset, "faces": faces, "joint": "shared"}
    alike = dict.fromkeys(("same_walls", "same_roof", "same_state"), True)
    return {f"block.{name}": value for name, value in (where | alike).items()}


def otherwise_sound(standard: Standard, answers: Mapping[str, Json]) -> dict[str, Json]:
    """Answer "seen and sound" wherever that can be, and keep only what the rules ask for."""
    filled = dict(answers)
    while True:
        assessment = assess(standard, read_answers(standard, filled))
        sound = {key: locate(standard, key)[0].sound for key in assessment.unanswered}
        if not (new := {key: value for key, value in sound.items() if value is not None and key not in filled}):
            order = list(standard.facts)
            kept = (key for key in filled if key in assessment.asked and filled[key] is not None)
            return {key: filled[key] for key in sorted(kept, key=lambda key: order.index(key.partition("@")[0]))}
        filled |= new


@dataclass(frozen=True)
class MadeUp:
    """An example. Each standard's subclass names the standard."""

    standard: ClassVar[Standard]
    id: str
    title: Text
    build: Callable[[], dict[str, Json]]

    def answers(self) -> dict[str, Json]:
        return otherwise_sound(self.standard, self.build())

    def survey(self) -> dict[str, Json]:
        """The example as a survey file."""
        return {
            "standard": self.standard.id,
            "house": {"address": f"虚构示例：{self.title.zh}", "note": f"A made-up example: {self.title.en}."},
            "answers": self.answers(),
        }
